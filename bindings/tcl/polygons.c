/* Lists of points, and the hard modules that are polygons. */
#include "binding.h"

int get_points(Call *call, Tcl_Obj *list, const pef_point **points, size_t *count) {
    Tcl_Size length;
    Tcl_Obj *item;
    void *memory;
    TRY(Tcl_ListObjLength(call->interp, list, &length));
    TRY(borrow(call, (size_t)length, sizeof(pef_point), &memory));
    pef_point *all = memory;
    for (Tcl_Size index = 0; index < length; index++) {
        double point[2];
        TRY(Tcl_ListObjIndex(call->interp, list, index, &item));
        TRY(get_numbers(call, hold(call, item), 2, "{x y}", point));
        all[index] = (pef_point){point[0], point[1]};
    }
    *points = all;
    *count = (size_t)length;
    return TCL_OK;
}

Tcl_Obj *new_points(const pef_point *points, size_t count) {
    Tcl_Obj *list = Tcl_NewObj();
    for (size_t index = 0; index < count; index++)
        append(list, new_numbers(2, (double[]){points[index].x, points[index].y}));
    return list;
}

int set_polygon_method(Call *call) {
    uint32_t id;
    const pef_point *corners;
    size_t count;
    TRY(find_module(call, call->words[0], &id));
    TRY(get_points(call, call->words[1], &corners, &count));
    return check(call, pef_set_polygon(call->plan, id, corners, count));
}

int polygon_method(Call *call) {
    uint32_t id;
    size_t count;
    void *corners;
    TRY(find_module(call, call->words[0], &id));
    TRY(check(call, pef_get_polygon(call->plan, id, NULL, 0, &count)));
    TRY(borrow(call, count, sizeof(pef_point), &corners));
    TRY(check(call, pef_get_polygon(call->plan, id, corners, count, &count)));
    return answer(call, new_points(corners, count));
}

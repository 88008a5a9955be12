/* Buses, the sides that take their pins, and their routes. */
#include "binding.h"

/* In the order of their bits. */
static const char *const sides[] = {"left", "bottom", "right", "top", NULL};

int set_wires_method(Call *call) {
    uint32_t id = 0, wires = 0;
    TRY(get_net_id(call, call->words[0], &id));
    TRY(get_id(call, call->words[1], "number of wires", &wires));
    return check(call, pef_set_net_wires(call->plan, id, wires));
}

int wires_method(Call *call) {
    uint32_t id = 0, wires;
    TRY(get_net_id(call, call->words[0], &id));
    TRY(check(call, pef_get_net_wires(call->plan, id, &wires)));
    return answer(call, Tcl_NewWideIntObj(wires));
}

static int get_side(Call *call, Tcl_Obj *value, uint32_t *bit) {
    int index;
    TRY(Tcl_GetIndexFromObjStruct(call->interp, value, sides, sizeof *sides, "side", TCL_EXACT, &index));
    *bit = 1u << index;
    return TCL_OK;
}

int set_pin_sides_method(Call *call) {
    uint32_t id, all = 0;
    const uint32_t *bits;
    size_t count;
    TRY(find_module(call, call->words[0], &id));
    TRY(get_ids(call, call->words[1], get_side, &bits, &count));
    for (size_t index = 0; index < count; index++)
        all |= bits[index];
    return check(call, pef_set_pin_sides(call->plan, id, all));
}

int pin_sides_method(Call *call) {
    uint32_t id, all;
    TRY(find_module(call, call->words[0], &id));
    TRY(check(call, pef_get_pin_sides(call->plan, id, &all)));
    Tcl_Obj *list = Tcl_NewObj();
    for (int index = 0; sides[index]; index++)
        if (all >> index & 1)
            append(list, new_text(sides[index]));
    return answer(call, list);
}

int set_feedthrough_method(Call *call) {
    uint32_t id;
    double share = -1;
    TRY(find_module(call, call->words[0], &id));
    if (*Tcl_GetString(call->words[1]))
        TRY(Tcl_GetDoubleFromObj(call->interp, call->words[1], &share));
    return check(call, pef_set_feedthrough(call->plan, id, share));
}

int feedthrough_method(Call *call) {
    uint32_t id;
    double share;
    TRY(find_module(call, call->words[0], &id));
    TRY(check(call, pef_get_feedthrough(call->plan, id, &share)));
    return answer(call, share < 0 ? Tcl_NewObj() : Tcl_NewDoubleObj(share));
}

int routes_method(Call *call) {
    size_t count;
    TRY(check(call, pef_count_routes(call->plan, &count)));
    Tcl_Obj *list = hold(call, Tcl_NewObj());
    for (size_t index = 0; index < count; index++) {
        pef_route route = {.struct_size = sizeof route};
        void *points;
        TRY(check(call, pef_get_route(call->plan, index, &route)));
        TRY(borrow(call, route.point_count, sizeof(pef_point), &points));
        TRY(check(call, pef_get_route_points(call->plan, index, points, route.point_count)));
        Tcl_Obj *dict = Tcl_NewObj();
        put(dict, "net", Tcl_NewWideIntObj(route.net));
        put(dict, "to", new_module_name(call, route.to));
        put(dict, "wires", Tcl_NewWideIntObj(route.wires));
        put(dict, "points", new_points(points, route.point_count));
        append(list, dict);
    }
    return answer(call, list);
}

int add_route_method(Call *call) {
    uint32_t net = 0, to, wires = 0;
    const pef_point *points;
    size_t count;
    TRY(get_net_id(call, call->words[0], &net));
    TRY(find_module(call, call->words[1], &to));
    TRY(get_id(call, call->words[2], "number of wires", &wires));
    TRY(get_points(call, call->words[3], &points, &count));
    return check(call, pef_add_route(call->plan, net, to, wires, points, count));
}

int clear_routes_method(Call *call) {
    return check(call, pef_clear_routes(call->plan));
}

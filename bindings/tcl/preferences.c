/* Guides, floating pads and timing paths. */
#include "binding.h"

int set_guide_method(Call *call) {
    uint32_t id;
    Tcl_Size length;
    pef_rect guide;
    TRY(find_module(call, call->words[0], &id));
    TRY(Tcl_ListObjLength(call->interp, call->words[1], &length));
    if (length > 0)
        TRY(get_rect(call, call->words[1], &guide));
    return check(call, pef_set_guide(call->plan, id, length > 0 ? &guide : NULL));
}

int guide_method(Call *call) {
    uint32_t id;
    pef_rect guide;
    TRY(find_module(call, call->words[0], &id));
    TRY(check(call, pef_get_guide(call->plan, id, &guide)));
    return answer(call, guide.width > 0 ? new_rect(guide) : Tcl_NewObj());
}

int set_stretches_method(Call *call) {
    uint32_t id;
    Tcl_Size count;
    Tcl_Obj *item;
    void *memory;
    TRY(find_module(call, call->words[0], &id));
    TRY(Tcl_ListObjLength(call->interp, call->words[1], &count));
    TRY(borrow(call, (size_t)count, sizeof(pef_rect), &memory));
    pef_rect *stretches = memory;
    for (Tcl_Size index = 0; index < count; index++) {
        TRY(Tcl_ListObjIndex(call->interp, call->words[1], index, &item));
        TRY(get_rect(call, hold(call, item), &stretches[index]));
    }
    return check(call, pef_set_stretches(call->plan, id, stretches, (size_t)count));
}

int stretches_method(Call *call) {
    uint32_t id;
    size_t count;
    void *memory;
    TRY(find_module(call, call->words[0], &id));
    TRY(check(call, pef_count_stretches(call->plan, id, &count)));
    TRY(borrow(call, count, sizeof(pef_rect), &memory));
    TRY(check(call, pef_get_stretches(call->plan, id, memory, count)));
    return answer(call, new_rects(memory, count));
}

int add_timing_path_method(Call *call) {
    double criticality;
    Tcl_Size count;
    Tcl_Obj *item;
    void *memory;
    TRY(Tcl_GetDoubleFromObj(call->interp, call->words[1], &criticality));
    TRY(Tcl_ListObjLength(call->interp, call->words[0], &count));
    TRY(borrow(call, (size_t)count, sizeof(char *), &memory));
    const char **names = memory;
    for (Tcl_Size index = 0; index < count; index++) {
        TRY(Tcl_ListObjIndex(call->interp, call->words[0], index, &item));
        TRY(get_text(call, hold(call, item), &names[index]));
    }
    return check(call, pef_add_timing_path(call->plan, names, (size_t)count, criticality));
}

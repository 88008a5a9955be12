/* The outline and blockages. */
#include "binding.h"

int outline_method(Call *call) {
    pef_rect outline;
    TRY(check(call, pef_get_outline(call->plan, &outline)));
    return answer(call, new_rect(outline));
}

int set_outline_method(Call *call) {
    pef_rect outline;
    TRY(get_rect(call, call->words[0], &outline));
    return check(call, pef_set_outline(call->plan, &outline));
}

int add_blockage_method(Call *call) {
    pef_rect blockage;
    TRY(get_rect(call, call->words[0], &blockage));
    return check(call, pef_add_blockage(call->plan, &blockage));
}

int blockages_method(Call *call) {
    size_t count;
    void *memory;
    TRY(check(call, pef_count_blockages(call->plan, &count)));
    TRY(borrow(call, count, sizeof(pef_rect), &memory));
    TRY(check(call, pef_get_blockages(call->plan, memory, count)));
    return answer(call, new_rects(memory, count));
}

static int get_blockage_index(Call *call, Tcl_Obj *value, uint32_t *index) {
    return get_id(call, value, "blockage", index);
}

int remove_blockages_method(Call *call) {
    return remove_listed(call, get_blockage_index, pef_remove_blockages);
}

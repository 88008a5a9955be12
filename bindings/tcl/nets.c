/* Nets, which Tcl knows by id, since they need no name. */
#include "binding.h"

int get_net_id(Call *call, Tcl_Obj *value, uint32_t *id) {
    return get_id(call, value, "net", id);
}

/* Offsets are a list apart, so that a module's name is never itself parsed as a list. */
static int get_pins(Call *call, Tcl_Obj *offsets, Tcl_Size count, pef_pin *pins) {
    Tcl_Size offset_count = count;
    Tcl_Obj *item;
    if (offsets)
        TRY(Tcl_ListObjLength(call->interp, offsets, &offset_count));
    if (offset_count != count)
        return refuse(call, Tcl_ObjPrintf("the net has %ld modules but %ld offsets", (long)count,
                                          (long)offset_count));
    for (Tcl_Size index = 0; index < count; index++) {
        double offset[2] = {0, 0};
        TRY(Tcl_ListObjIndex(call->interp, call->words[1], index, &item));
        TRY(find_module(call, hold(call, item), &pins[index].module));
        if (offsets) {
            TRY(Tcl_ListObjIndex(call->interp, offsets, index, &item));
            TRY(get_numbers(call, hold(call, item), 2, "{dx dy}", offset));
        }
        pins[index].dx = offset[0];
        pins[index].dy = offset[1];
    }
    return TCL_OK;
}

int add_net_method(Call *call) {
    enum { OFFSETS, WEIGHT };
    static const char *const flags[] = {"-offsets", "-weight", NULL};
    Tcl_Obj *offsets = NULL;
    double weight = 1;
    for (int position = 2, flag; position < call->count; position += 2) {
        TRY(get_flag(call, position, flags, sizeof *flags, &flag));
        if (flag == OFFSETS)
            offsets = call->words[position + 1];
        else
            TRY(Tcl_GetDoubleFromObj(call->interp, call->words[position + 1], &weight));
    }
    const char *name;
    Tcl_Size count;
    void *pins;
    uint32_t id = 0;
    TRY(get_text(call, call->words[0], &name));
    TRY(Tcl_ListObjLength(call->interp, call->words[1], &count));
    TRY(borrow(call, (size_t)count, sizeof(pef_pin), &pins));
    TRY(get_pins(call, offsets, count, pins));
    TRY(check(call, pef_add_net(call->plan, name, weight, pins, (size_t)count, &id)));
    return answer(call, Tcl_NewWideIntObj(id));
}

int find_net_method(Call *call) {
    const char *name;
    uint32_t id;
    TRY(get_text(call, call->words[0], &name));
    TRY(check(call, pef_find_net(call->plan, name, &id)));
    return answer(call, Tcl_NewWideIntObj(id));
}

static Tcl_Obj *new_net(Call *call, const pef_net *net, const pef_pin *pins) {
    Tcl_Obj *dict = Tcl_NewObj(), *modules = Tcl_NewObj(), *offsets = Tcl_NewObj();
    for (const pef_pin *pin = pins; pin < pins + net->pin_count; pin++) {
        append(modules, new_module_name(call, pin->module));
        append(offsets, new_numbers(2, (double[]){pin->dx, pin->dy}));
    }
    put(dict, "name", new_text(net->name));
    put(dict, "weight", Tcl_NewDoubleObj(net->weight));
    put(dict, "modules", modules);
    put(dict, "offsets", offsets);
    return dict;
}

static int describe(Call *call, uint32_t id, Tcl_Obj **dict) {
    pef_net net = {.struct_size = sizeof net};
    void *pins;
    TRY(check(call, pef_get_net(call->plan, id, &net)));
    TRY(borrow(call, net.pin_count, sizeof(pef_pin), &pins));
    TRY(check(call, pef_get_pins(call->plan, id, pins, net.pin_count)));
    *dict = new_net(call, &net, pins);
    return TCL_OK;
}

int net_method(Call *call) {
    uint32_t id = 0;
    Tcl_Obj *dict;
    TRY(get_net_id(call, call->words[0], &id));
    TRY(describe(call, id, &dict));
    return answer(call, dict);
}

int nets_method(Call *call) {
    size_t count;
    TRY(check(call, pef_count_nets(call->plan, &count)));
    /* As the result, the list is freed if an error takes its place. */
    Tcl_Obj *list = Tcl_NewObj(), *dict;
    answer(call, list);
    for (uint32_t id = 0; id < count; id++) {
        TRY(describe(call, id, &dict));
        append(list, dict);
    }
    return TCL_OK;
}

int set_net_weight_method(Call *call) {
    uint32_t id = 0;
    double weight;
    TRY(get_net_id(call, call->words[0], &id));
    TRY(Tcl_GetDoubleFromObj(call->interp, call->words[1], &weight));
    return check(call, pef_set_net_weight(call->plan, id, weight));
}

int set_pins_method(Call *call) {
    static const char *const flags[] = {"-offsets", NULL};
    uint32_t id = 0;
    int flag;
    Tcl_Size count;
    void *pins;
    TRY(get_net_id(call, call->words[0], &id));
    if (call->count > 2)
        TRY(get_flag(call, 2, flags, sizeof *flags, &flag));
    TRY(Tcl_ListObjLength(call->interp, call->words[1], &count));
    TRY(borrow(call, (size_t)count, sizeof(pef_pin), &pins));
    TRY(get_pins(call, call->count > 2 ? call->words[3] : NULL, count, pins));
    return check(call, pef_set_pins(call->plan, id, pins, (size_t)count));
}

int remove_nets_method(Call *call) {
    return remove_listed(call, get_net_id, pef_remove_nets);
}

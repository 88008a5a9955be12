/* Constraints, which Tcl knows by id, like nets. */
#include "binding.h"

/* A bar stands between two sets, unless a module has that name. */
static int get_member(Call *call, Tcl_Obj *name, uint32_t *id) {
    const char *text = Tcl_GetString(name);
    if (text[0] != '|' || text[1] || pef_find_module(call->plan, text, id) == PEF_OK)
        return find_module(call, name, id);
    *id = PEF_NEXT_SET;
    return TCL_OK;
}

typedef pef_status Adder(pef_floorplan *, const char *, const char *, double, const uint32_t *, size_t, uint32_t *);

static int add(Call *call, IdReader *read, Adder *adder) {
    enum { NAME, WEIGHT };
    static const char *const flags[] = {"-name", "-weight", NULL};
    const char *kind, *name = NULL;
    double weight = 0;
    for (int position = 2, flag; position < call->count; position += 2) {
        TRY(get_flag(call, position, flags, sizeof *flags, &flag));
        if (flag == NAME)
            TRY(get_text(call, call->words[position + 1], &name));
        else
            TRY(Tcl_GetDoubleFromObj(call->interp, call->words[position + 1], &weight));
    }
    const uint32_t *members;
    size_t count;
    uint32_t id = 0;
    TRY(get_text(call, call->words[0], &kind));
    TRY(get_ids(call, call->words[1], read, &members, &count));
    TRY(check(call, adder(call->plan, name, kind, weight, members, count, &id)));
    return answer(call, Tcl_NewWideIntObj(id));
}

int add_constraint_method(Call *call) {
    return add(call, get_member, pef_add_constraint);
}

int add_net_constraint_method(Call *call) {
    return add(call, get_net_id, pef_add_net_constraint);
}

int add_constraints_method(Call *call) {
    const char *lines;
    TRY(get_text(call, call->words[0], &lines));
    return check(call, pef_add_constraints(call->plan, lines));
}

static int get_constraint_id(Call *call, Tcl_Obj *value, uint32_t *id) {
    return get_id(call, value, "constraint", id);
}

int remove_constraints_method(Call *call) {
    return remove_listed(call, get_constraint_id, pef_remove_constraints);
}

int constraint_region_method(Call *call) {
    uint32_t id = 0;
    pef_rect region;
    TRY(get_constraint_id(call, call->words[0], &id));
    TRY(check(call, pef_get_constraint_region(call->plan, id, &region)));
    return answer(call, new_rect(region));
}

/* Only a constraint on nets has that key. */
static int put_nets(Call *call, uint32_t id, Tcl_Obj *dict) {
    size_t count;
    void *ids;
    TRY(check(call, pef_get_constraint_nets(call->plan, id, NULL, 0, &count)));
    if (count == 0)
        return TCL_OK;
    TRY(borrow(call, count, sizeof(uint32_t), &ids));
    TRY(check(call, pef_get_constraint_nets(call->plan, id, ids, count, &count)));
    Tcl_Obj *nets = Tcl_NewObj();
    for (size_t index = 0; index < count; index++)
        append(nets, Tcl_NewWideIntObj(((const uint32_t *)ids)[index]));
    put(dict, "nets", nets);
    return TCL_OK;
}

int constraints_method(Call *call) {
    size_t count;
    TRY(check(call, pef_count_constraints(call->plan, &count)));
    Tcl_Obj *list = Tcl_NewObj();
    answer(call, list);
    for (uint32_t id = 0; id < count; id++) {
        pef_constraint constraint = {.struct_size = sizeof constraint};
        void *memory;
        TRY(check(call, pef_get_constraint(call->plan, id, &constraint)));
        TRY(borrow(call, constraint.module_count, sizeof(uint32_t), &memory));
        TRY(check(call, pef_get_constraint_modules(call->plan, id, memory, constraint.module_count)));
        Tcl_Obj *dict = Tcl_NewObj(), *modules = Tcl_NewObj();
        for (size_t index = 0; index < constraint.module_count; index++) {
            const uint32_t member = ((const uint32_t *)memory)[index];
            append(modules, member == PEF_NEXT_SET ? new_text("|") : new_module_name(call, member));
        }
        put(dict, "name", new_text(constraint.name));
        put(dict, "kind", new_text(constraint.kind));
        put(dict, "modules", modules);
        put(dict, "weight", Tcl_NewDoubleObj(constraint.weight));
        put(dict, "holds", Tcl_NewBooleanObj(constraint.holds));
        append(list, dict);
        TRY(put_nets(call, id, dict));
    }
    return TCL_OK;
}

/* Constraints, which Tcl knows by id, like nets. */
#include "binding.h"

int add_constraint_method(Call *call) {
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
    const uint32_t *modules;
    size_t count;
    uint32_t id = 0;
    TRY(get_text(call, call->words[0], &kind));
    TRY(get_ids(call, call->words[1], find_module, &modules, &count));
    TRY(check(call, pef_add_constraint(call->plan, name, kind, weight, modules, count, &id)));
    return answer(call, Tcl_NewWideIntObj(id));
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
        for (size_t index = 0; index < constraint.module_count; index++)
            append(modules, new_module_name(call, ((const uint32_t *)memory)[index]));
        put(dict, "name", new_text(constraint.name));
        put(dict, "kind", new_text(constraint.kind));
        put(dict, "modules", modules);
        put(dict, "weight", Tcl_NewDoubleObj(constraint.weight));
        put(dict, "holds", Tcl_NewBooleanObj(constraint.holds));
        append(list, dict);
    }
    return TCL_OK;
}

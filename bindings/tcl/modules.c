/* Modules, which Tcl knows by name. */
#include "binding.h"

/* The id is one that pef gave. */
static pef_module get_module(Call *call, uint32_t id) {
    pef_module module = {.struct_size = sizeof module, .name = ""};
    pef_get_module(call->plan, id, &module);
    return module;
}

int find_module(Call *call, Tcl_Obj *name, uint32_t *id) {
    const char *text;
    TRY(get_text(call, name, &text));
    return check(call, pef_find_module(call->plan, text, id));
}

Tcl_Obj *new_module_name(Call *call, uint32_t id) {
    return id == PEF_NO_MODULE ? Tcl_NewObj() : new_text(get_module(call, id).name);
}

static int add(Call *call, pef_module *module) {
    uint32_t id;
    TRY(get_text(call, call->words[0], &module->name));
    TRY(check(call, pef_add_module(call->plan, module, &id)));
    return answer(call, new_module_name(call, id));
}

int add_module_method(Call *call) {
    pef_module module = {.struct_size = sizeof module};
    TRY(apply_module_flags(call, &module));
    return add(call, &module);
}

int add_pad_method(Call *call) {
    double at[2];
    TRY(get_numbers(call, call->words[1], 2, "{x y}", at));
    pef_module pad = {.struct_size = sizeof pad, .shape = PEF_SHAPE_PAD, .placement = {.x = at[0], .y = at[1]}};
    return add(call, &pad);
}

int set_module_method(Call *call) {
    uint32_t id;
    TRY(find_module(call, call->words[0], &id));
    pef_module module = get_module(call, id);
    TRY(apply_module_flags(call, &module));
    return check(call, pef_set_module(call->plan, id, &module));
}

int remove_modules_method(Call *call) {
    return remove_listed(call, find_module, pef_remove_modules);
}

static Tcl_Obj *new_placement(pef_placement placement) {
    Tcl_Obj *dict = Tcl_NewObj();
    put(dict, "x", Tcl_NewDoubleObj(placement.x));
    put(dict, "y", Tcl_NewDoubleObj(placement.y));
    put(dict, "width", Tcl_NewDoubleObj(placement.width));
    put(dict, "height", Tcl_NewDoubleObj(placement.height));
    put(dict, "orientation", new_text(pef_orientation_name(placement.orientation)));
    return dict;
}

static void put_shape(Tcl_Obj *dict, const pef_module *module) {
    if (module->shape == PEF_SHAPE_HARD) {
        put(dict, "shape", new_text("hard"));
        put(dict, "width", Tcl_NewDoubleObj(module->width));
        put(dict, "height", Tcl_NewDoubleObj(module->height));
    } else if (module->shape == PEF_SHAPE_SOFT) {
        put(dict, "shape", new_text("soft"));
        put(dict, "area", Tcl_NewDoubleObj(module->area));
        put(dict, "min_aspect", Tcl_NewDoubleObj(module->min_aspect));
        put(dict, "max_aspect", Tcl_NewDoubleObj(module->max_aspect));
    } else {
        put(dict, "shape", new_text("pad"));
    }
}

int module_method(Call *call) {
    uint32_t id;
    TRY(find_module(call, call->words[0], &id));
    pef_module module = get_module(call, id);
    pef_halo halo = module.halo;
    Tcl_Obj *dict = Tcl_NewObj(), *orientations = Tcl_NewObj();
    for (uint32_t orientation = PEF_ORIENTATION_N; orientation <= PEF_ORIENTATION_FE; orientation++)
        if (module.orientations >> orientation & 1)
            append(orientations, new_text(pef_orientation_name(orientation)));
    put(dict, "name", new_text(module.name));
    put_shape(dict, &module);
    put(dict, "orientations", orientations);
    put(dict, "halo", new_numbers(4, (double[]){halo.left, halo.bottom, halo.right, halo.top}));
    put(dict, "fence", module.fence.width > 0 ? new_rect(module.fence) : Tcl_NewObj());
    put(dict, "fixed", Tcl_NewBooleanObj(module.flags & PEF_MODULE_FIXED));
    put(dict, "placement", module.flags & PEF_MODULE_PLACED ? new_placement(module.placement) : Tcl_NewObj());
    return answer(call, dict);
}

int modules_method(Call *call) {
    size_t count;
    TRY(check(call, pef_count_modules(call->plan, &count)));
    Tcl_Obj *names = Tcl_NewObj();
    for (uint32_t id = 0; id < count; id++)
        append(names, new_module_name(call, id));
    return answer(call, names);
}

int positions_method(Call *call) {
    size_t count;
    void *memory;
    TRY(check(call, pef_count_modules(call->plan, &count)));
    TRY(borrow(call, count, sizeof(pef_placement), &memory));
    pef_placement *positions = memory;
    TRY(check(call, pef_get_positions(call->plan, positions, count)));
    Tcl_Obj *dict = Tcl_NewObj();
    for (uint32_t id = 0; id < count; id++)
        Tcl_DictObjPut(NULL, dict, new_module_name(call, id), new_placement(positions[id]));
    return answer(call, dict);
}

/* The flags of add_module and set_module. */
#include <string.h>

#include "binding.h"

typedef struct {
    Call *call;
    pef_module *module;
    unsigned shapes;   /* A bit for each shape whose sizes were given. */
    int needs_position;
} Edit;

static int get_size(Edit *edit, Tcl_Obj *value, uint32_t shape, double *size) {
    edit->module->shape = shape;
    edit->shapes |= 1u << shape;
    return Tcl_GetDoubleFromObj(edit->call->interp, value, size);
}

static int set_width(Edit *edit, Tcl_Obj *value) {
    return get_size(edit, value, PEF_SHAPE_HARD, &edit->module->width);
}

static int set_height(Edit *edit, Tcl_Obj *value) {
    return get_size(edit, value, PEF_SHAPE_HARD, &edit->module->height);
}

static int set_area(Edit *edit, Tcl_Obj *value) {
    return get_size(edit, value, PEF_SHAPE_SOFT, &edit->module->area);
}

static int set_min_aspect(Edit *edit, Tcl_Obj *value) {
    return get_size(edit, value, PEF_SHAPE_SOFT, &edit->module->min_aspect);
}

static int set_max_aspect(Edit *edit, Tcl_Obj *value) {
    return get_size(edit, value, PEF_SHAPE_SOFT, &edit->module->max_aspect);
}

static int get_orientation(Call *call, Tcl_Obj *value, uint32_t *orientation) {
    for (*orientation = PEF_ORIENTATION_N; *orientation <= PEF_ORIENTATION_FE; ++*orientation)
        if (strcmp(Tcl_GetString(value), pef_orientation_name(*orientation)) == 0)
            return TCL_OK;
    return refuse(call, Tcl_ObjPrintf("bad orientation \"%s\": must be N, W, S, E, FN, FW, FS, or FE",
                                      Tcl_GetString(value)));
}

static int set_orientations(Edit *edit, Tcl_Obj *value) {
    Tcl_Size count;
    Tcl_Obj **names;
    uint32_t *set = &edit->module->orientations, orientation;
    TRY(Tcl_ListObjGetElements(edit->call->interp, value, &count, &names));
    if (count == 0)
        return refuse(edit->call, Tcl_NewStringObj("a module needs at least one orientation", -1));
    *set = 0;
    for (Tcl_Size index = 0; index < count; index++) {
        if (strcmp(Tcl_GetString(names[index]), "all") == 0) {
            *set |= PEF_ORIENTATIONS_ALL;
        } else if (strcmp(Tcl_GetString(names[index]), "mirrorings") == 0) {
            *set |= PEF_ORIENTATIONS_MIRRORINGS;
        } else {
            TRY(get_orientation(edit->call, names[index], &orientation));
            *set |= 1u << orientation;
        }
    }
    return TCL_OK;
}

static int set_orientation(Edit *edit, Tcl_Obj *value) {
    pef_placement old = edit->module->placement, *placement = &edit->module->placement;
    TRY(get_orientation(edit->call, value, &placement->orientation));
    /* The odd orientations exchange width and height. */
    if ((placement->orientation ^ old.orientation) & 1) {
        placement->width = old.height;
        placement->height = old.width;
    }
    edit->needs_position = 1;
    return TCL_OK;
}

static int set_at(Edit *edit, Tcl_Obj *value) {
    double corner[2];
    TRY(get_numbers(edit->call, value, 2, "{x y}", corner));
    edit->module->placement.x = corner[0];
    edit->module->placement.y = corner[1];
    edit->module->flags |= PEF_MODULE_PLACED;
    return TCL_OK;
}

static int get_entry(Call *call, Tcl_Obj *placement, const char *name, Tcl_Obj **entry) {
    Tcl_Obj *key = Tcl_NewStringObj(name, -1);
    Tcl_IncrRefCount(key);
    int code = Tcl_DictObjGet(call->interp, placement, key, entry);
    Tcl_DecrRefCount(key);
    TRY(code);
    return *entry ? TCL_OK : refuse(call, Tcl_ObjPrintf("the placement has no \"%s\"", name));
}

static int set_placement(Edit *edit, Tcl_Obj *value) {
    static const char *const keys[] = {"x", "y", "width", "height"};
    pef_placement *placement = &edit->module->placement;
    double *numbers[] = {&placement->x, &placement->y, &placement->width, &placement->height};
    Tcl_Size size;
    Tcl_Obj *entry;
    TRY(Tcl_DictObjSize(edit->call->interp, value, &size));
    if (size == 0) {
        *placement = (pef_placement){0};
        edit->module->flags &= ~(uint32_t)PEF_MODULE_PLACED;
        return TCL_OK;
    }
    for (int index = 0; index < 4; index++) {
        TRY(get_entry(edit->call, value, keys[index], &entry));
        TRY(Tcl_GetDoubleFromObj(edit->call->interp, entry, numbers[index]));
    }
    TRY(get_entry(edit->call, value, "orientation", &entry));
    edit->module->flags |= PEF_MODULE_PLACED;
    return get_orientation(edit->call, entry, &placement->orientation);
}

static int set_fixed(Edit *edit, Tcl_Obj *value) {
    int fixed;
    TRY(Tcl_GetBooleanFromObj(edit->call->interp, value, &fixed));
    if (!fixed && edit->module->shape == PEF_SHAPE_PAD)
        return refuse(edit->call, Tcl_ObjPrintf("pad '%s' must stay fixed", Tcl_GetString(edit->call->words[0])));
    edit->module->flags = (edit->module->flags & ~(uint32_t)PEF_MODULE_FIXED) | (fixed ? PEF_MODULE_FIXED : 0);
    return TCL_OK;
}

static int set_halo(Edit *edit, Tcl_Obj *value) {
    double sides[4];
    if (Tcl_GetDoubleFromObj(NULL, value, &sides[0]) == TCL_OK)
        sides[1] = sides[2] = sides[3] = sides[0];
    else
        TRY(get_numbers(edit->call, value, 4, "a margin or {left bottom right top}", sides));
    edit->module->halo = (pef_halo){sides[0], sides[1], sides[2], sides[3]};
    return TCL_OK;
}

static int set_fence(Edit *edit, Tcl_Obj *value) {
    edit->module->fence = (pef_rect){0};
    return *Tcl_GetString(value) ? get_rect(edit->call, value, &edit->module->fence) : TCL_OK;
}

static const struct {
    const char *name;
    int (*apply)(Edit *edit, Tcl_Obj *value);
} flags[] = {
    {"-area", set_area},
    {"-at", set_at},
    {"-fence", set_fence},
    {"-fixed", set_fixed},
    {"-halo", set_halo},
    {"-height", set_height},
    {"-max_aspect", set_max_aspect},
    {"-min_aspect", set_min_aspect},
    {"-orientation", set_orientation},
    {"-orientations", set_orientations},
    {"-placement", set_placement},
    {"-width", set_width},
    {NULL, NULL},
};

/* The flags follow the module's name. */
int apply_module_flags(Call *call, pef_module *module) {
    Edit edit = {call, module, 0, 0};
    for (int position = 1, index; position < call->count; position += 2) {
        TRY(get_flag(call, position, flags, sizeof *flags, &index));
        TRY(flags[index].apply(&edit, call->words[position + 1]));
    }
    const char *name = Tcl_GetString(call->words[0]);
    if (edit.shapes & (edit.shapes - 1))
        return refuse(call, Tcl_ObjPrintf("module '%s' is either hard (-width, -height) or soft (-area, "
                                          "-min_aspect, -max_aspect), not both", name));
    if (edit.needs_position && !(module->flags & PEF_MODULE_PLACED))
        return refuse(call, Tcl_ObjPrintf("module '%s' has no position: -orientation needs -at", name));
    return TCL_OK;
}

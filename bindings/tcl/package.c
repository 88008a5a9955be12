/* The package's commands, and the life of an object command. */
#include <limits.h>

#include "binding.h"

#define ANY INT_MAX

typedef struct {
    const char *name;
    Method *run;
    int least, most; /* Words after the name. */
    const char *usage;
} Entry;

static int destroy_method(Call *call) {
    if (call->object->command)
        Tcl_DeleteCommandFromToken(call->interp, call->object->command);
    return TCL_OK;
}

static Method clone_method, set_baseline_method;

static const Entry methods[] = {
    {"add_blockage", add_blockage_method, 1, 1, "rect"},
    {"add_constraint", add_constraint_method, 2, ANY, "kind modules ?-weight number? ?-name name?"},
    {"add_constraints", add_constraints_method, 1, 1, "lines"},
    {"add_module", add_module_method, 1, ANY, "name ?-option value ...?"},
    {"add_net", add_net_method, 2, ANY, "name modules ?-weight number? ?-offsets list?"},
    {"add_net_constraint", add_net_constraint_method, 2, ANY, "kind ids ?-weight number? ?-name name?"},
    {"add_pad", add_pad_method, 2, 2, "name {x y}"},
    {"add_route", add_route_method, 4, 4, "id to wires points"},
    {"add_timing_path", add_timing_path_method, 2, 2, "names criticality"},
    {"blockages", blockages_method, 0, 0, NULL},
    {"cancel", cancel_method, 0, 0, NULL},
    {"candidates", candidates_method, 0, 0, NULL},
    {"cget", cget_method, 1, 1, "-option"},
    {"choose_candidate", choose_candidate_method, 1, 1, "number"},
    {"clear_routes", clear_routes_method, 0, 0, NULL},
    {"clone", clone_method, 0, ANY, "?outline? ?-option value ...?"},
    {"configure", configure_method, 0, ANY, "?-option value ...?"},
    {"constraint_region", constraint_region_method, 1, 1, "id"},
    {"constraints", constraints_method, 0, 0, NULL},
    {"destroy", destroy_method, 0, 0, NULL},
    {"evaluate", evaluate_method, 0, 0, NULL},
    {"feedthrough", feedthrough_method, 1, 1, "name"},
    {"find_net", find_net_method, 1, 1, "name"},
    {"guide", guide_method, 1, 1, "name"},
    {"keep_to_technology", keep_to_technology_method, 0, 0, NULL},
    {"legalize", legalize_method, 0, 0, NULL},
    {"module", module_method, 1, 1, "name"},
    {"modules", modules_method, 0, 0, NULL},
    {"net", net_method, 1, 1, "id"},
    {"nets", nets_method, 0, 0, NULL},
    {"outline", outline_method, 0, 0, NULL},
    {"pin_sides", pin_sides_method, 1, 1, "name"},
    {"polygon", polygon_method, 1, 1, "name"},
    {"positions", positions_method, 0, 0, NULL},
    {"read_connections", read_connections_method, 1, 1, "path"},
    {"read_constraints", read_constraints_method, 1, 1, "path"},
    {"read_design", read_design_method, 1, 1, "path"},
    {"read_lef", read_lef_method, 1, 1, "path"},
    {"read_placement", read_placement_method, 1, 1, "path"},
    {"remove_blockages", remove_blockages_method, 1, 1, "indices"},
    {"remove_constraints", remove_constraints_method, 1, 1, "ids"},
    {"remove_modules", remove_modules_method, 1, 1, "names"},
    {"remove_nets", remove_nets_method, 1, 1, "ids"},
    {"routes", routes_method, 0, 0, NULL},
    {"run", run_method, 0, 0, NULL},
    {"run_global", run_global_method, 0, 0, NULL},
    {"run_incremental", run_incremental_method, 0, 0, NULL},
    {"set_baseline", set_baseline_method, 1, 1, "floorplan"},
    {"set_feedthrough", set_feedthrough_method, 2, 2, "name share"},
    {"set_guide", set_guide_method, 2, 2, "name rect"},
    {"set_module", set_module_method, 1, ANY, "name ?-option value ...?"},
    {"set_net_weight", set_net_weight_method, 2, 2, "id weight"},
    {"set_outline", set_outline_method, 1, 1, "rect"},
    {"set_pin_sides", set_pin_sides_method, 2, 2, "name sides"},
    {"set_pins", set_pins_method, 2, 4, "id modules ?-offsets list?"},
    {"set_polygon", set_polygon_method, 2, 2, "name corners"},
    {"set_stretches", set_stretches_method, 2, 2, "name rects"},
    {"set_tag", set_tag_method, 3, 3, "name key value"},
    {"set_wires", set_wires_method, 2, 2, "id wires"},
    {"statistics", statistics_method, 0, 0, NULL},
    {"stretches", stretches_method, 1, 1, "name"},
    {"tags", tags_method, 1, 1, "name"},
    {"unmet_preferences", unmet_preferences_method, 0, 0, NULL},
    {"violations", violations_method, 0, 0, NULL},
    {"wirelength", wirelength_method, 0, 0, NULL},
    {"wires", wires_method, 1, 1, "id"},
    {"write", write_method, 1, 3, "path ?-format name?"},
    {NULL, NULL, 0, 0, NULL},
};

static void release(Object *object) {
    if (--object->users > 0)
        return;
    for (int which = 0; which < SCRIPT_COUNT; which++)
        set_script(object, which, NULL);
    pef_destroy(object->plan);
    Tcl_Free((void *)object);
}

/* A script may delete the command while a method runs; the object then lasts until that returns. */
static void delete_object(void *data) {
    Object *object = data;
    object->command = NULL;
    pef_cancel(object->plan);
    release(object);
}

/* The first `skip` words name the entry. */
static int invoke(const Entry *entry, Tcl_Interp *interp, Object *object, int skip, int objc,
                  Tcl_Obj *const objv[]) {
    if (objc - skip < entry->least || objc - skip > entry->most) {
        Tcl_WrongNumArgs(interp, skip, objv, entry->usage);
        return TCL_ERROR;
    }
    Call call = begin_call(interp, object, objc - skip, objv + skip);
    return end_call(&call, entry->run(&call));
}

static int object_command(void *data, Tcl_Interp *interp, int objc, Tcl_Obj *const objv[]) {
    Object *object = data;
    int index;
    if (objc < 2) {
        Tcl_WrongNumArgs(interp, 1, objv, "method ?arg ...?");
        return TCL_ERROR;
    }
    TRY(Tcl_GetIndexFromObjStruct(interp, objv[1], methods, sizeof *methods, "method", TCL_EXACT, &index));
    object->users++;
    Tcl_Preserve(interp);
    int code = invoke(&methods[index], interp, object, 2, objc, objv);
    release(object);
    Tcl_Release(interp);
    return code;
}

/* The word is an object command, or empty for none. */
static int set_baseline_method(Call *call) {
    const char *name = Tcl_GetString(call->words[0]);
    Tcl_CmdInfo info;
    if (*name && !(Tcl_GetCommandInfo(call->interp, name, &info) && info.objProc == object_command))
        return refuse(call, Tcl_ObjPrintf("\"%s\" is not a floorplan", name));
    return check(call, pef_set_baseline(call->plan, *name ? ((Object *)info.objClientData)->plan : NULL));
}

/* A name is never used twice in an interpreter, so a stale one cannot reach another design. */
static Tcl_Obj *new_object_name(Tcl_Interp *interp) {
    long *made = Tcl_GetAssocData(interp, "pef", NULL);
    for (;;) {
        Tcl_Obj *name = Tcl_ObjPrintf("::pef::floorplan%ld", ++*made);
        if (!Tcl_FindCommand(interp, Tcl_GetString(name), NULL, 0))
            return name;
        Tcl_IncrRefCount(name);
        Tcl_DecrRefCount(name);
    }
}

/* An odd number of words starts with the outline, unless it is a flag that lacks its value. */
static int initialize(Call *call) {
    const char *first = call->count % 2 ? Tcl_GetString(call->words[0]) : NULL;
    if (first && !(first[0] == '-' && first[1] >= 'a' && first[1] <= 'z')) {
        TRY(set_outline_method(call));
        call->words++;
        call->count--;
    }
    return call->count ? configure_method(call) : TCL_OK;
}

/* Makes an object command that owns the call's handle. */
static int adopt(Call *call) {
    Object *object = call->object = (Object *)Tcl_Alloc(sizeof *object);
    *object = (Object){.plan = call->plan, .interp = call->interp, .users = 1};
    connect_scripts(object);
    if (initialize(call) == TCL_OK) {
        Tcl_Obj *name = new_object_name(call->interp);
        answer(call, name);
        object->command =
            Tcl_CreateObjCommand(call->interp, Tcl_GetString(name), object_command, object, delete_object);
    }
    if (object->command)
        return TCL_OK;
    release(object);
    return TCL_ERROR;
}

static int create_command(Call *call) {
    TRY(check(call, pef_create(NULL, &call->plan)));
    return adopt(call);
}

static int clone_method(Call *call) {
    TRY(check(call, pef_clone(call->object->plan, &call->plan)));
    return adopt(call);
}

static const Entry commands[] = {
    {"::pef::create", create_command, 0, ANY, "?outline? ?-option value ...?"},
    {"::pef::options", options_command, 0, 0, NULL},
    {"::pef::statistics", statistics_command, 0, 0, NULL},
};

static int plain_command(void *entry, Tcl_Interp *interp, int objc, Tcl_Obj *const objv[]) {
    return invoke(entry, interp, NULL, 1, objc, objv);
}

static void free_counter(void *counter, Tcl_Interp *interp) {
    (void)interp;
    Tcl_Free(counter);
}

const Stubs *stubs;

static int connect_stubs(Tcl_Interp *interp) {
    if (!interp->stubs || interp->stubs->magic != TCL_STUB_MAGIC) {
        interp->refusal = "this file of pef is for another major version of Tcl: use package require pef";
        interp->free_refusal = NULL;
        return TCL_ERROR;
    }
    stubs = interp->stubs;
    return Tcl_PkgRequireEx(interp, "Tcl", BY_VERSION("8.6", "9.0"), 0, NULL) ? TCL_OK : TCL_ERROR;
}

/* There is no Pef_SafeInit, as the package reads and writes files. */
__attribute__((visibility("default"))) int Pef_Init(Tcl_Interp *interp) {
    TRY(connect_stubs(interp));
    long *made = (long *)Tcl_Alloc(sizeof *made);
    *made = 0;
    Tcl_SetAssocData(interp, "pef", free_counter, made);
    for (const Entry *entry = commands; entry < commands + sizeof commands / sizeof *commands; entry++)
        Tcl_CreateObjCommand(interp, entry->name, plain_command, (void *)entry, NULL);
    return Tcl_PkgProvideEx(interp, "pef", PACKAGE_VERSION, NULL);
}

/* Reading and writing files. */
#include "binding.h"

/* The path as Tcl's own commands would take it, in the system's encoding. */
static int get_path(Call *call, const char **path) {
    const char *name = Tcl_GetString(call->words[0]);
    /* The native path lives in the value, so use one that no script can reach. */
    *path = *name ? Tcl_FSGetNativePath(hold(call, Tcl_NewStringObj(name, -1))) : NULL;
    return *path ? TCL_OK : refuse(call, Tcl_ObjPrintf("\"%s\" is not a path of the native file system", name));
}

static int read_file(Call *call, pef_status (*reader)(pef_floorplan *, const char *)) {
    const char *path;
    TRY(get_path(call, &path));
    return check_scripted(call, reader(call->plan, path));
}

int read_lef_method(Call *call) {
    return read_file(call, pef_read_lef);
}

int read_design_method(Call *call) {
    return read_file(call, pef_read_design);
}

int read_placement_method(Call *call) {
    return read_file(call, pef_read_placement);
}

int read_connections_method(Call *call) {
    return read_file(call, pef_read_connections);
}

int read_constraints_method(Call *call) {
    return read_file(call, pef_read_constraints);
}

int keep_to_technology_method(Call *call) {
    return check(call, pef_keep_to_technology(call->plan));
}

int write_method(Call *call) {
    static const char *const flags[] = {"-format", NULL};
    const char *path, *format = NULL;
    if (call->count > 1) {
        int flag;
        TRY(get_flag(call, 1, flags, sizeof *flags, &flag));
        TRY(get_text(call, call->words[2], &format));
    }
    TRY(get_path(call, &path));
    return check(call, pef_write(call->plan, path, format));
}

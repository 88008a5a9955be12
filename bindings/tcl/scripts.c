/* The -progress and -log scripts, which may do anything: fail, cancel, or delete the object or even
 * the interpreter. */
#include "binding.h"

/* A null or empty script removes the old one. */
void set_script(Object *object, int which, Tcl_Obj *script) {
    Tcl_Size length = 0;
    if (script)
        Tcl_ListObjLength(NULL, script, &length);
    Tcl_Obj *old = object->scripts[which];
    object->scripts[which] = length > 0 ? script : NULL;
    if (length > 0)
        Tcl_IncrRefCount(script);
    if (old)
        Tcl_DecrRefCount(old);
}

/* A new copy of the command prefix, or null if there is none to call. */
static Tcl_Obj *start_command(Object *object, int which) {
    if (!object->scripts[which] || !object->command || object->script_error)
        return NULL;
    return Tcl_DuplicateObj(object->scripts[which]);
}

static void evaluate(Object *object, Tcl_Obj *command, const char *context) {
    Tcl_IncrRefCount(command);
    int code = Tcl_EvalObjEx(object->interp, command, TCL_EVAL_GLOBAL);
    Tcl_DecrRefCount(command);
    if (code == TCL_ERROR) {
        Tcl_AppendObjToErrorInfo(object->interp, Tcl_ObjPrintf("\n    (pef %s script)", context));
        object->script_error = Tcl_SaveInterpState(object->interp, code);
    }
    if (code == TCL_ERROR || code == TCL_BREAK || Tcl_InterpDeleted(object->interp))
        pef_cancel(object->plan);
    Tcl_ResetResult(object->interp);
}

static int32_t on_progress(const pef_progress *progress, void *object) {
    Tcl_Obj *command = start_command(object, PROGRESS_SCRIPT);
    if (command) {
        Tcl_Obj *dict = Tcl_NewObj();
        put(dict, "stage", new_text(pef_stage_name(progress->stage)));
        put(dict, "fraction", Tcl_NewDoubleObj(progress->fraction));
        put(dict, "wirelength", Tcl_NewDoubleObj(progress->wirelength));
        put(dict, "overlap", Tcl_NewDoubleObj(progress->overlap));
        append(command, dict);
        evaluate(object, command, "-progress");
    }
    return 0;
}

static void on_log(uint32_t level, const char *message, void *object) {
    Tcl_Obj *command = start_command(object, LOG_SCRIPT);
    if (command) {
        append(command, new_text(level == PEF_LOG_WARNING ? "warning" : "info"));
        append(command, new_text(message));
        evaluate(object, command, "-log");
    }
}

void connect_scripts(Object *object) {
    pef_set_progress_callback(object->plan, on_progress, object);
    pef_set_log_callback(object->plan, on_log, object);
}

/* Like check, for a call that may have run scripts: a script's error comes first. */
int check_scripted(Call *call, pef_status status) {
    Tcl_InterpState error = call->object->script_error;
    call->object->script_error = NULL;
    return error ? Tcl_RestoreInterpState(call->interp, error) : check(call, status);
}

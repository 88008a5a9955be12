/* Options and statistics, from the library's own tables. */
#include <string.h>

#include "binding.h"

static const char *const script_flags[SCRIPT_COUNT] = {[PROGRESS_SCRIPT] = "-progress", [LOG_SCRIPT] = "-log"};

/* SCRIPT_COUNT if the flag is for one of the library's options. */
static int script_of(Tcl_Obj *flag) {
    int which = 0;
    while (which < SCRIPT_COUNT && strcmp(Tcl_GetString(flag), script_flags[which]) != 0)
        which++;
    return which;
}

static int get_option_name(Call *call, Tcl_Obj *flag, const char **name) {
    TRY(get_text(call, flag, name));
    if (*(*name)++ != '-')
        return refuse(call, Tcl_ObjPrintf("expected an -option but got \"%s\"", Tcl_GetString(flag)));
    return TCL_OK;
}

static pef_option_info option_info(size_t index) {
    pef_option_info info = {.struct_size = sizeof info};
    pef_get_option_info(index, &info);
    return info;
}

static pef_statistic_info statistic_info(size_t index) {
    pef_statistic_info info = {.struct_size = sizeof info};
    pef_get_statistic_info(index, &info);
    return info;
}

static Tcl_Obj *script_value(Call *call, int which) {
    return call->object->scripts[which] ? call->object->scripts[which] : Tcl_NewObj();
}

int cget_method(Call *call) {
    const char *name, *value;
    int which = script_of(call->words[0]);
    if (which < SCRIPT_COUNT)
        return answer(call, script_value(call, which));
    TRY(get_option_name(call, call->words[0], &name));
    TRY(check(call, pef_get_option(call->plan, name, &value)));
    return answer(call, new_text(value));
}

static int list_settings(Call *call) {
    Tcl_Obj *dict = Tcl_NewObj();
    for (size_t index = 0; index < pef_count_options(); index++) {
        const char *name = option_info(index).name, *value = "";
        pef_get_option(call->plan, name, &value);
        Tcl_DictObjPut(NULL, dict, Tcl_ObjPrintf("-%s", name), new_text(value));
    }
    for (int which = 0; which < SCRIPT_COUNT; which++)
        put(dict, script_flags[which], script_value(call, which));
    return answer(call, dict);
}

/* Sets the library's options on `plan`, and only checks that the scripts are lists. */
static int set_options(Call *call, pef_floorplan *plan) {
    for (Tcl_Obj *const *pair = call->words; pair < call->words + call->count; pair += 2) {
        const char *name, *value;
        Tcl_Size length;
        if (script_of(pair[0]) < SCRIPT_COUNT) {
            TRY(Tcl_ListObjLength(call->interp, pair[1], &length));
            continue;
        }
        TRY(get_option_name(call, pair[0], &name));
        TRY(get_text(call, pair[1], &value));
        TRY(check_on(call, plan, pef_set_option(plan, name, value)));
    }
    return TCL_OK;
}

int configure_method(Call *call) {
    if (call->count == 0)
        return list_settings(call);
    if (call->count % 2)
        return refuse(call, Tcl_ObjPrintf("value for \"%s\" missing", Tcl_GetString(call->words[call->count - 1])));
    /* A trial first, so that one bad value leaves all the options as they were. */
    pef_floorplan *trial = NULL;
    TRY(check_on(call, NULL, pef_create(NULL, &trial)));
    int code = set_options(call, trial);
    pef_destroy(trial);
    TRY(code);
    TRY(set_options(call, call->plan));
    for (Tcl_Obj *const *pair = call->words; pair < call->words + call->count; pair += 2)
        if (script_of(pair[0]) < SCRIPT_COUNT)
            set_script(call->object, script_of(pair[0]), pair[1]);
    return TCL_OK;
}

int statistics_method(Call *call) {
    Tcl_Obj *dict = Tcl_NewObj();
    for (size_t index = 0; index < pef_count_statistics(); index++) {
        const char *name = statistic_info(index).name;
        double value = 0;
        pef_get_statistic(call->plan, name, &value);
        put(dict, name, Tcl_NewDoubleObj(value));
    }
    return answer(call, dict);
}

int candidates_method(Call *call) {
    size_t count;
    TRY(check(call, pef_count_candidates(call->plan, &count)));
    Tcl_Obj *list = Tcl_NewObj();
    for (size_t candidate = 0; candidate < count; candidate++) {
        Tcl_Obj *dict = Tcl_NewObj();
        for (size_t index = 0; index < pef_count_statistics(); index++) {
            const char *name = statistic_info(index).name;
            double value = 0;
            pef_get_candidate_statistic(call->plan, candidate, name, &value);
            put(dict, name, Tcl_NewDoubleObj(value));
        }
        append(list, dict);
    }
    return answer(call, list);
}

int options_command(Call *call) {
    Tcl_Obj *dict = Tcl_NewObj();
    for (size_t index = 0; index < pef_count_options(); index++) {
        pef_option_info info = option_info(index);
        Tcl_Obj *row = Tcl_NewObj();
        put(row, "default", new_text(info.default_value));
        put(row, "values", new_text(info.values));
        put(row, "help", new_text(info.help));
        put(dict, info.name, row);
    }
    return answer(call, dict);
}

int statistics_command(Call *call) {
    Tcl_Obj *dict = Tcl_NewObj();
    for (size_t index = 0; index < pef_count_statistics(); index++) {
        pef_statistic_info info = statistic_info(index);
        Tcl_Obj *row = Tcl_NewObj();
        put(row, "help", new_text(info.help));
        put(dict, info.name, row);
    }
    return answer(call, dict);
}

/* Runs, and how good their result is. */
#include "binding.h"

static int finish(Call *call, pef_status status) {
    TRY(check_scripted(call, status));
    return statistics_method(call);
}

int run_method(Call *call) {
    return finish(call, pef_run(call->plan));
}

int run_global_method(Call *call) {
    return finish(call, pef_run_global(call->plan));
}

int legalize_method(Call *call) {
    return finish(call, pef_legalize(call->plan));
}

int run_incremental_method(Call *call) {
    return finish(call, pef_run_incremental(call->plan));
}

int evaluate_method(Call *call) {
    return finish(call, pef_evaluate(call->plan));
}

int choose_candidate_method(Call *call) {
    uint32_t number;
    TRY(get_id(call, call->words[0], "candidate", &number));
    TRY(check(call, pef_choose_candidate(call->plan, number)));
    return statistics_method(call);
}

int cancel_method(Call *call) {
    pef_cancel(call->plan);
    return TCL_OK;
}

int wirelength_method(Call *call) {
    double wirelength;
    TRY(check(call, pef_get_wirelength(call->plan, &wirelength)));
    return answer(call, Tcl_NewDoubleObj(wirelength));
}

static int list_violations(Call *call, pef_status (*counter)(const pef_floorplan *, size_t *),
                           pef_status (*getter)(const pef_floorplan *, size_t, pef_violation *)) {
    size_t count;
    TRY(check(call, counter(call->plan, &count)));
    /* As the result, the list is freed if an error takes its place. */
    Tcl_Obj *list = Tcl_NewObj();
    answer(call, list);
    for (size_t index = 0; index < count; index++) {
        pef_violation violation = {.struct_size = sizeof violation};
        TRY(check(call, getter(call->plan, index, &violation)));
        Tcl_Obj *dict = Tcl_NewObj();
        put(dict, "kind", new_text(pef_violation_name(violation.kind)));
        put(dict, "module", new_module_name(call, violation.module));
        put(dict, "other", new_module_name(call, violation.other));
        put(dict, "message", new_text(violation.message));
        append(list, dict);
    }
    return TCL_OK;
}

int violations_method(Call *call) {
    return list_violations(call, pef_count_violations, pef_get_violation);
}

int unmet_preferences_method(Call *call) {
    return list_violations(call, pef_count_unmet_preferences, pef_get_unmet_preference);
}

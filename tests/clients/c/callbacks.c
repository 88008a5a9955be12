/* What a callback, or another thread, may do to a handle during a run. */
#include <pthread.h>

#include "small_design.h"

static pthread_t main_thread;
static int calls;

static void *read_and_try_to_change(void *plan) {
    pef_module module = {.struct_size = sizeof module};
    OK(pef_get_module(plan, 0, &module));
    EXPECT(module.flags == 0 && count_of(pef_count_violations, plan) == MODULES);
    EXPECT(pef_set_module(plan, 0, &module) == PEF_ERROR_WRONG_ORDER);
    EXPECT(pef_run(plan) == PEF_ERROR_WRONG_ORDER);
    EXPECT(pef_read_design(plan, "any.aux") == PEF_ERROR_WRONG_ORDER);
    EXPECT(pef_set_progress_callback(plan, NULL, NULL) == PEF_ERROR_WRONG_ORDER);
    return NULL;
}

static void *cancel(void *plan) {
    pef_cancel(plan);
    return NULL;
}

static void on_another_thread(void *(*body)(void *), void *plan) {
    pthread_t thread;
    EXPECT(pthread_create(&thread, NULL, body, plan) == 0 && pthread_join(thread, NULL) == 0);
}

static enum { MEDDLE, RETURN_ONE, CANCEL, CANCEL_ELSEWHERE, DESTROY } scenario;

static int32_t on_progress(const pef_progress *progress, void *plan) {
    EXPECT(pthread_equal(pthread_self(), main_thread));
    EXPECT(progress->struct_size >= sizeof *progress && progress->fraction >= 0 && progress->fraction <= 1);
    if (calls++ == 0 && scenario == MEDDLE) {
        read_and_try_to_change(plan);
        on_another_thread(read_and_try_to_change, plan);
    }
    if (scenario == CANCEL)
        pef_cancel(plan);
    if (scenario == CANCEL_ELSEWHERE)
        on_another_thread(cancel, plan);
    if (scenario == DESTROY)
        pef_destroy(plan);
    return scenario == RETURN_ONE;
}

static void callbacks_during_a_run(void) {
    for (scenario = MEDDLE; scenario <= DESTROY; scenario++) {
        pef_floorplan *plan = small_design();
        calls = 0;
        OK(pef_set_progress_callback(plan, on_progress, plan));
        EXPECT(pef_run(plan) == (scenario == MEDDLE ? PEF_OK : PEF_ERROR_CANCELLED));
        EXPECT(scenario == MEDDLE ? calls >= 1 : calls == 1);
        if (scenario == DESTROY)
            continue;
        /* A cancelled run leaves the modules unplaced, and neither it nor a late cancel harms the next. */
        EXPECT(count_of(pef_count_violations, plan) == (scenario == MEDDLE ? 0 : MODULES));
        OK(pef_set_progress_callback(plan, NULL, NULL));
        pef_cancel(plan);
        OK(pef_run(plan));
        pef_destroy(plan);
    }
}

static void destroy_on_warning(uint32_t level, const char *message, void *plan) {
    if (level == PEF_LOG_WARNING) {
        EXPECT(strstr(message, "miscounted.blocks") && count_of(pef_count_modules, plan) == 1);
        calls++;
        pef_destroy(plan);
    }
}

static void put_file(const char *path, const char *text) {
    FILE *file = fopen(path, "w");
    EXPECT(file && fputs(text, file) >= 0 && fclose(file) == 0);
}

static void a_warning_while_reading(void) {
    put_file("miscounted.blocks", "UCSC blocks 1.0\nNumSoftRectangularBlocks : 2\nNumTerminals : 3\n"
                                  "a softrectangular 4 0.5 2\n");
    put_file("miscounted.nets", "UCLA nets 1.0\n");
    put_file("miscounted.pl", "UCLA pl 1.0\n");
    pef_floorplan *plan = small_design();
    calls = 0;
    OK(pef_set_option(plan, "whitespace", "1"));
    OK(pef_set_log_callback(plan, destroy_on_warning, plan));
    OK(pef_read_design(plan, "miscounted.blocks"));
    EXPECT(calls == 1);
}

static void out_of_time(void) {
    pef_floorplan *plan = small_design();
    double timed_out;
    OK(pef_set_option(plan, "time_limit", "1e-9"));
    pef_status status = pef_run(plan);
    OK(pef_get_statistic(plan, "timed_out", &timed_out));
    EXPECT(status == (timed_out ? PEF_OK : PEF_ERROR_TIME_LIMIT));
    EXPECT(count_of(pef_count_violations, plan) == (timed_out ? 0 : MODULES));
    pef_destroy(plan);
}

int main(void) {
    main_thread = pthread_self();
    callbacks_during_a_run();
    a_warning_while_reading();
    out_of_time();
    return 0;
}

/* Handles on threads with small stacks, and in the child of a fork, give what one alone gives. */
#define _POSIX_C_SOURCE 200809L
#include <limits.h>
#include <pthread.h>
#include <sys/wait.h>
#include <unistd.h>

#include "small_design.h"

enum { THREADS = 3, STACK_BYTES = 64 << 10 };

static double expected;

static void *run_save_and_read(void *path) {
    pef_floorplan *plan = small_design();
    double wirelength;
    OK(pef_run(plan));
    OK(pef_write(plan, path, "svg"));
    OK(pef_write(plan, path, "saved"));
    OK(pef_read_design(plan, path));
    OK(pef_get_wirelength(plan, &wirelength));
    EXPECT(wirelength == expected);
    pef_destroy(plan);
    return NULL;
}

static void on_small_stacks(void) {
    char paths[THREADS][8] = {"a.json", "b.json", "c.json"};
    pthread_t threads[THREADS];
    pthread_attr_t small;
    EXPECT(pthread_attr_init(&small) == 0);
    EXPECT(pthread_attr_setstacksize(&small, STACK_BYTES > PTHREAD_STACK_MIN ? STACK_BYTES : PTHREAD_STACK_MIN) == 0);
    for (int k = 0; k < THREADS; k++)
        EXPECT(pthread_create(&threads[k], &small, run_save_and_read, paths[k]) == 0);
    for (int k = 0; k < THREADS; k++)
        EXPECT(pthread_join(threads[k], NULL) == 0);
    pthread_attr_destroy(&small);
}

static void after_fork(void) {
    pef_floorplan *inherited = small_design();
    OK(pef_set_option(inherited, "threads", "2"));
    OK(pef_run_global(inherited));
    pid_t child = fork();
    EXPECT(child >= 0);
    double wirelength;
    OK(pef_legalize(inherited));
    OK(pef_get_wirelength(inherited, &wirelength));
    pef_destroy(inherited);
    EXPECT(wirelength == expected && one_round() == expected);
    int status = 0;
    if (child > 0)
        EXPECT(waitpid(child, &status, 0) == child && status == 0);
}

int main(void) {
    expected = one_round();
    on_small_stacks();
    after_fork();
    return 0;
}

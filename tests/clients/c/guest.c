/* pef leaves a host's floating-point environment and signals alone, and does not depend on them. */
#define _GNU_SOURCE
#include <dirent.h>
#include <fenv.h>
#include <math.h>
#include <signal.h>

#include "small_design.h"

enum { TRAPS = FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW | FE_UNDERFLOW };

/* fegetround may read the x87 unit alone. */
static int rounds_up(void) {
    volatile double one = 1, tiny = 1e-30;
    return one + tiny > one;
}

/* How many threads of pef there are. Each must block SIGINT. */
static int count_workers(void) {
    int workers = 0;
    DIR *tasks = opendir("/proc/self/task");
    for (struct dirent *task; (task = readdir(tasks));) {
        char path[300], line[200];
        unsigned long long blocked;
        snprintf(path, sizeof path, "/proc/self/task/%s/status", task->d_name);
        FILE *status = fopen(path, "r");
        if (status && fgets(line, sizeof line, status) && strstr(line, "pef-"))
            while (fgets(line, sizeof line, status))
                if (sscanf(line, "SigBlk: %llx", &blocked) == 1 && blocked) {
                    EXPECT(blocked >> (SIGINT - 1) & 1);
                    workers++;
                }
        if (status)
            fclose(status);
    }
    closedir(tasks);
    return workers;
}

static int32_t on_progress(const pef_progress *progress, void *workers) {
    (void)progress;
    EXPECT(rounds_up());
    *(int *)workers += count_workers();
    return 0;
}

int main(void) {
    pef_placement plain[MODULES], hosted[MODULES];
    pef_floorplan *plan = small_design();
    OK(pef_run(plan));
    OK(pef_get_positions(plan, plain, MODULES));

    int workers = 0;
    sigset_t blocked;
    fesetround(FE_UPWARD);
    feclearexcept(FE_ALL_EXCEPT);
    const int can_trap = feenableexcept(TRAPS) != -1;
    EXPECT(pef_set_outline(plan, &(pef_rect){0, 0, NAN, 1}) == PEF_ERROR_INVALID_ARGUMENT);
    OK(pef_set_progress_callback(plan, on_progress, &workers));
    OK(pef_run(plan));
    OK(pef_get_positions(plan, hosted, MODULES));
    for (int id = 0; id < MODULES; id++)
        EXPECT(hosted[id].x == plain[id].x && hosted[id].y == plain[id].y && hosted[id].width == plain[id].width);
    EXPECT(rounds_up() && !fetestexcept(TRAPS) && (!can_trap || fegetexcept() == TRAPS) && workers > 0);
    EXPECT(sigprocmask(SIG_BLOCK, NULL, &blocked) == 0 && !sigismember(&blocked, SIGINT));
    pef_destroy(plan);
}

/* Floorplans the design in the first file, and writes the second. */
#include <pef.h>
#include <stdio.h>

int main(int count, char **words) {
    pef_floorplan *plan = NULL;
    int failed = count != 3 || pef_create(NULL, &plan) || pef_read_design(plan, words[1]) || pef_run(plan)
        || pef_write(plan, words[2], NULL);
    if (failed)
        fprintf(stderr, "%s\n", pef_last_error(plan));
    pef_destroy(plan);
    return failed;
}

/* A client of release 1.1.0 that makes every call which 1.0 did not have. It is built with the frozen header
 * and run with today's library, and it must never need a change. */
#include "../clients/expect.h"
#include "frozen-1.1/pef.h"

#include <stdio.h>
#include <string.h>

#define OK(call) EXPECT((call) == PEF_OK)

static void prefer(pef_floorplan *plan) {
    const pef_rect region = {0, 0, 50, 50}, edge = {0, 0, 0, 60};
    pef_rect read;
    size_t count;
    OK(pef_set_guide(plan, 1, &region));
    EXPECT(pef_get_guide(plan, 1, &read) == PEF_OK && read.width == 50);
    OK(pef_set_stretches(plan, 3, &edge, 1));
    EXPECT(pef_count_stretches(plan, 3, &count) == PEF_OK && count == 1);
    EXPECT(pef_get_stretches(plan, 3, &read, 1) == PEF_OK && read.height == 60);
    OK(pef_add_timing_path(plan, (const char *[]){"m3", "m1", "m2"}, 3, 2));
}

static void constrain(pef_floorplan *plan) {
    pef_constraint constraint = {.struct_size = sizeof constraint};
    pef_violation unmet = {.struct_size = sizeof unmet};
    pef_placement at[4];
    uint32_t id, members[2];
    size_t count;
    FILE *file = fopen("frozen.constraints", "w");
    EXPECT(file && fputs("abut: m1 m2\n", file) >= 0 && fclose(file) == 0);
    EXPECT(pef_add_constraint(plan, "corner", "edge right top", 0, (uint32_t[]){0}, 1, &id) == PEF_OK && id == 0);
    OK(pef_add_constraints(plan, "prefer 2 edge left: m0"));
    OK(pef_read_constraints(plan, "frozen.constraints"));
    OK(pef_run(plan));
    EXPECT(pef_get_positions(plan, at, 4) == PEF_OK && at[0].x == 80 && at[0].y == 40);
    EXPECT(pef_count_constraints(plan, &count) == PEF_OK && count == 3);
    OK(pef_get_constraint(plan, 1, &constraint));
    EXPECT(!constraint.holds && constraint.weight == 2 && strcmp(constraint.kind, "edge left") == 0);
    EXPECT(pef_get_constraint_modules(plan, 2, members, 2) == PEF_OK && members[1] == 2);
    EXPECT(pef_count_unmet_preferences(plan, &count) == PEF_OK && count == 1);
    EXPECT(pef_get_unmet_preference(plan, 0, &unmet) == PEF_OK && unmet.kind == PEF_VIOLATION_CONSTRAINT);
}

static void edit_a_clone(const pef_floorplan *plan) {
    pef_floorplan *copy;
    uint32_t id;
    OK(pef_clone(plan, &copy));
    OK(pef_remove_constraints(copy, (uint32_t[]){0, 1}, 2));
    OK(pef_remove_modules(copy, (uint32_t[]){0}, 1));
    OK(pef_remove_nets(copy, (uint32_t[]){0}, 1));
    OK(pef_remove_blockages(copy, (uint32_t[]){0}, 1));
    OK(pef_set_pins(copy, 0, (pef_pin[]){{0, 0, 0}, {2, 0, 0}}, 2));
    EXPECT(pef_find_module(copy, "m1", &id) == PEF_OK && id == 0);
    OK(pef_set_baseline(copy, plan));
    OK(pef_set_option(copy, "record", "true"));
    OK(pef_run_incremental(copy));
    OK(pef_write(copy, "frozen.html", "html"));
    OK(pef_set_baseline(copy, NULL));
    pef_destroy(copy);
}

int main(void) {
    const pef_module block = {.struct_size = sizeof block, .width = 20, .height = 20};
    const pef_module pad = {.struct_size = sizeof pad, .shape = PEF_SHAPE_PAD};
    pef_floorplan *plan;
    OK(pef_create(&(pef_rect){0, 0, 100, 60}, &plan));
    OK(pef_set_option(plan, "effort", "low"));
    OK(pef_add_modules(plan, (pef_module[]){block, block, block, pad}, 4, NULL));
    OK(pef_add_blockage(plan, &(pef_rect){90, 0, 10, 10}));
    prefer(plan);
    constrain(plan);
    edit_a_clone(plan);
    pef_destroy(plan);
    return 0;
}

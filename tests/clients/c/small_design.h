/* A design for the C clients: a chain of hard and soft modules. */
#ifndef SMALL_DESIGN_H
#define SMALL_DESIGN_H

#include <pef.h>
#include <string.h>

#include "../expect.h"

enum { MODULES = 6 };

#define OK(call) EXPECT((call) == PEF_OK)

static inline pef_floorplan *small_design(void) {
    const pef_module hard = {.struct_size = sizeof hard, .width = 8, .height = 6};
    const pef_module soft = {
        .struct_size = sizeof soft, .shape = PEF_SHAPE_SOFT, .area = 50, .min_aspect = 0.5, .max_aspect = 2};
    pef_floorplan *plan;
    OK(pef_create(&(pef_rect){0, 0, 26, 20}, &plan));
    for (uint32_t id = 0; id < MODULES; id++) {
        OK(pef_add_module(plan, id % 2 ? &soft : &hard, NULL));
        OK(pef_add_net(plan, NULL, 1, (pef_pin[]){{id, 0, 0}, {id / 2, 0.25, 0}}, 2, NULL));
    }
    return plan;
}

static inline size_t count_of(pef_status (*count)(const pef_floorplan *, size_t *), const pef_floorplan *plan) {
    size_t number;
    OK(count(plan, &number));
    return number;
}

/* Creates, runs and destroys; returns the wirelength. */
static inline double one_round(void) {
    pef_floorplan *plan = small_design();
    double wirelength;
    OK(pef_run(plan));
    EXPECT(count_of(pef_count_violations, plan) == 0);
    OK(pef_get_wirelength(plan, &wirelength));
    pef_destroy(plan);
    return wirelength;
}

#endif

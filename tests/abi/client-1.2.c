/* A client of release 1.2.0 that makes every call which 1.1 did not have. It is built with the frozen header
 * and run with today's library, and it must never need a change. */
#include "../clients/expect.h"
#include "frozen-1.2/pef.h"

#include <stdio.h>
#include <string.h>

#define OK(call) EXPECT((call) == PEF_OK)

static void describe(pef_floorplan *plan) {
    const pef_point corners[] = {{0, 0}, {30, 0}, {30, 10}, {10, 10}, {10, 20}, {0, 20}};
    const char *key, *value;
    pef_point read[6];
    uint32_t number;
    double share;
    size_t count;
    FILE *file = fopen("frozen.csv", "w");
    EXPECT(file && fputs("from,to,wires\nm0,m1,8\n", file) >= 0 && fclose(file) == 0);
    OK(pef_read_connections(plan, "frozen.csv"));
    EXPECT(pef_get_net_wires(plan, 0, &number) == PEF_OK && number == 8);
    OK(pef_set_net_wires(plan, 0, 6));
    OK(pef_set_tag(plan, 1, "domain", "CPU"));
    EXPECT(pef_count_tags(plan, 1, &count) == PEF_OK && count == 1);
    EXPECT(pef_get_tag(plan, 1, 0, &key, &value) == PEF_OK && strcmp(value, "CPU") == 0);
    OK(pef_set_polygon(plan, 0, corners, 6));
    EXPECT(pef_get_polygon(plan, 0, read, 6, &count) == PEF_OK && count == 6 && read[3].y == 10);
    OK(pef_set_pin_sides(plan, 1, PEF_SIDE_LEFT | PEF_SIDE_TOP));
    EXPECT(pef_get_pin_sides(plan, 1, &number) == PEF_OK && number == (PEF_SIDE_LEFT | PEF_SIDE_TOP));
    OK(pef_set_feedthrough(plan, 2, 0));
    EXPECT(pef_get_feedthrough(plan, 2, &share) == PEF_OK && share == 0);
}

static void constrain_and_choose(pef_floorplan *plan) {
    pef_rect region;
    uint32_t net = 9;
    double wirelength, own;
    size_t count;
    OK(pef_add_constraint(plan, "", "distance at_least 5", 0, (uint32_t[]){0, PEF_NEXT_SET, 1}, 3, NULL));
    OK(pef_add_net_constraint(plan, "", "length 60", 0, (uint32_t[]){0}, 1, NULL));
    OK(pef_add_constraints(plan, "group: domain=CPU"));
    EXPECT(pef_get_constraint_nets(plan, 1, &net, 1, &count) == PEF_OK && count == 1 && net == 0);
    OK(pef_set_option(plan, "candidates", "2"));
    OK(pef_run(plan));
    EXPECT(pef_get_constraint_region(plan, 2, &region) == PEF_OK && region.width == 20);
    EXPECT(pef_count_candidates(plan, &count) == PEF_OK && count >= 1);
    OK(pef_get_candidate_statistic(plan, count - 1, "wirelength", &wirelength));
    OK(pef_choose_candidate(plan, count - 1));
    OK(pef_evaluate(plan));
    EXPECT(pef_get_wirelength(plan, &own) == PEF_OK && own == wirelength);
}

static void reroute(pef_floorplan *plan) {
    pef_route route = {.struct_size = sizeof route};
    pef_violation fault = {.struct_size = sizeof fault};
    pef_point points[64];
    size_t count;
    EXPECT(pef_count_routes(plan, &count) == PEF_OK && count >= 1);
    EXPECT(pef_get_route(plan, 0, &route) == PEF_OK && route.to == 1 && route.wires <= 6);
    OK(pef_get_route_points(plan, 0, points, 64));
    OK(pef_clear_routes(plan));
    EXPECT(pef_get_violation(plan, 0, &fault) == PEF_OK && fault.kind == PEF_VIOLATION_UNROUTED);
    OK(pef_add_route(plan, route.net, route.to, route.wires, points, route.point_count));
    EXPECT(pef_count_routes(plan, &count) == PEF_OK && count == 1);
}

int main(void) {
    const pef_module block = {.struct_size = sizeof block, .width = 20, .height = 20};
    pef_floorplan *plan;
    OK(pef_create(&(pef_rect){0, 0, 100, 60}, &plan));
    OK(pef_add_modules(plan, (pef_module[]){block, block, block}, 3, NULL));
    OK(pef_keep_to_technology(plan));
    OK(pef_set_option(plan, "wires_per_micron", "2"));
    OK(pef_set_option(plan, "effort", "low"));
    describe(plan);
    constrain_and_choose(plan);
    reroute(plan);
    pef_destroy(plan);
    return 0;
}

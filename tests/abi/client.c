/* A client of release 1.0.0 that makes every call. It is built with the frozen header and run
 * with today's library, and it must never need a change. */
#include "../clients/expect.h"
#include "frozen/pef.h"

#include <string.h>

#define OK(call) EXPECT((call) == PEF_OK)
#define SAME(a, b) EXPECT(strcmp(a, b) == 0)

static void build(pef_floorplan *plan) {
    const pef_module ram = {.struct_size = sizeof ram, .name = "ram", .width = 40, .height = 30,
                            .orientations = PEF_ORIENTATIONS_MIRRORINGS, .flags = PEF_MODULE_PLACED,
                            .halo = {1, 2, 3, 4}, .fence = {0, 0, 90, 70},
                            .placement = {.x = 5, .y = 6, .orientation = PEF_ORIENTATION_FS}};
    const pef_module others[] = {
        {.struct_size = sizeof ram, .name = "cpu", .shape = PEF_SHAPE_SOFT, .area = 1600, .min_aspect = 0.5,
         .max_aspect = 2, .flags = PEF_MODULE_PLACED, .placement = {.x = 30, .y = 10}},
        {.struct_size = sizeof ram, .shape = PEF_SHAPE_PAD, .placement = {.x = -1, .y = 40}},
    };
    const pef_pin pins[] = {{0, 0.5, 0.25}, {1, 0, 0}, {2, 0, 0}};
    uint32_t id;
    OK(pef_set_outline(plan, &(pef_rect){0, 0, 120, 80}));
    OK(pef_add_blockage(plan, &(pef_rect){110, 70, 10, 10}));
    EXPECT(pef_add_module(plan, &ram, &id) == PEF_OK && id == 0);
    EXPECT(pef_add_modules(plan, others, 2, &id) == PEF_OK && id == 1);
    EXPECT(pef_add_net(plan, "bus", 1, pins, 2, &id) == PEF_OK && id == 0);
    OK(pef_add_nets(plan, (const char *[]){"one", "clock"}, (double[]){1, 3}, (size_t[]){0, 1, 3}, 2, pins, 3, &id));
    EXPECT(id == 1);
    OK(pef_set_net_weight(plan, 0, 2));
}

static void read_back(const pef_floorplan *plan) {
    pef_module module = {.struct_size = sizeof module};
    pef_net net = {.struct_size = sizeof net};
    pef_violation violation = {.struct_size = sizeof violation};
    pef_pin pins[2];
    pef_rect rect;
    size_t count;
    uint32_t id;
    double wirelength;
    EXPECT(pef_get_outline(plan, &rect) == PEF_OK && rect.width == 120);
    EXPECT(pef_count_blockages(plan, &count) == PEF_OK && count == 1);
    EXPECT(pef_get_blockages(plan, &rect, 1) == PEF_OK && rect.x == 110);
    EXPECT(pef_count_modules(plan, &count) == PEF_OK && count == 3);
    EXPECT(pef_find_module(plan, "m2", &id) == PEF_OK && id == 2);
    OK(pef_get_module(plan, 0, &module));
    SAME(module.name, "ram");
    EXPECT(module.halo.right == 3 && module.fence.height == 70 && module.placement.width == 40);
    SAME(pef_orientation_name(module.placement.orientation), "FS");
    EXPECT(pef_count_nets(plan, &count) == PEF_OK && count == 3);
    EXPECT(pef_find_net(plan, "clock", &id) == PEF_OK && id == 2);
    EXPECT(pef_get_net(plan, id, &net) == PEF_OK && net.weight == 3 && net.pin_count == 2);
    EXPECT(pef_get_pins(plan, 0, pins, 2) == PEF_OK && pins[0].dy == 0.25 && pins[1].module == 1);
    /* The pins are at (45, 13.5), (50, 30) and (-1, 40). */
    EXPECT(pef_get_wirelength(plan, &wirelength) == PEF_OK && wirelength == 2 * (5 + 16.5) + 3 * (51 + 10));
    EXPECT(pef_count_violations(plan, &count) == PEF_OK && count == 1);
    OK(pef_get_violation(plan, 0, &violation));
    EXPECT(violation.kind == PEF_VIOLATION_OVERLAP && violation.other == 1 && strstr(violation.message, "cpu"));
    SAME(pef_violation_name(violation.kind), "overlap");
}

static int32_t on_progress(const pef_progress *progress, void *calls) {
    EXPECT(strcmp(pef_stage_name(progress->stage), "unknown") != 0);
    ++*(int *)calls;
    return 0;
}

static void on_log(uint32_t level, const char *message, void *unused) {
    EXPECT((level == PEF_LOG_WARNING || level == PEF_LOG_INFO) && *message && !unused);
}

static void run(pef_floorplan *plan) {
    pef_module ram = {.struct_size = sizeof ram};
    pef_placement positions[3];
    int calls = 0;
    size_t faults;
    OK(pef_set_progress_callback(plan, on_progress, &calls));
    OK(pef_set_log_callback(plan, on_log, NULL));
    pef_cancel(plan);
    OK(pef_run_global(plan));
    OK(pef_legalize(plan));
    OK(pef_run(plan));
    OK(pef_get_module(plan, 0, &ram));
    ram.flags |= PEF_MODULE_FIXED;
    ram.placement.x = ram.placement.y = 4;
    OK(pef_set_module(plan, 0, &ram));
    OK(pef_run_incremental(plan));
    OK(pef_set_progress_callback(plan, NULL, NULL));
    OK(pef_get_positions(plan, positions, 3));
    EXPECT(calls > 0 && positions[0].x == 4 && positions[2].x == -1);
    EXPECT(pef_count_violations(plan, &faults) == PEF_OK && faults == 0);
}

static void tables(pef_floorplan *plan) {
    pef_option_info option = {.struct_size = sizeof option};
    pef_statistic_info statistic = {.struct_size = sizeof statistic};
    const char *text;
    for (size_t index = 0; index < pef_count_options(); index++) {
        OK(pef_get_option_info(index, &option));
        OK(pef_set_option(plan, option.name, option.default_value));
        OK(pef_get_option(plan, option.name, &text));
        EXPECT(strcmp(text, option.default_value) == 0 && *option.values && *option.help);
    }
    for (size_t index = 0; index < pef_count_statistics(); index++) {
        OK(pef_get_statistic_info(index, &statistic));
        OK(pef_get_statistic(plan, statistic.name, &(double){0}));
    }
}

static void files(pef_floorplan *plan) {
    OK(pef_write(plan, "frozen.json", "saved"));
    OK(pef_write(plan, "frozen.pl", NULL));
    OK(pef_read_design(plan, "frozen.json"));
    OK(pef_read_placement(plan, "frozen.pl"));
    SAME(pef_status_name(pef_read_lef(plan, "missing.lef")), "io");
    EXPECT(strstr(pef_last_error(plan), "missing.lef"));
}

int main(void) {
    pef_floorplan *plan;
    EXPECT(pef_abi_version() == PEF_ABI_VERSION && strncmp(pef_version(), "1.", 2) == 0);
    OK(pef_create(NULL, &plan));
    build(plan);
    read_back(plan);
    run(plan);
    tables(plan);
    files(plan);
    pef_destroy(plan);
    return 0;
}

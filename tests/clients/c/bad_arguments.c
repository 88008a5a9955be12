/* Null, stale-sized and out-of-range arguments, and calls in the wrong order, get a status and a
 * message, and change nothing. */
#include <math.h>

#include "small_design.h"

static pef_floorplan *plan;

#define FAILS(status, call, words) EXPECT((call) == PEF_ERROR_##status && strstr(pef_last_error(plan), words))
#define INVALID(call, words) FAILS(INVALID_ARGUMENT, call, words)

static const pef_module block = {.struct_size = sizeof block, .name = "block", .width = 1, .height = 1};

static void without_a_handle(void) {
    size_t count;
    INVALID(pef_create(&(pef_rect){0, 0, NAN, 1}, &plan), "outline");
    INVALID(pef_create(NULL, NULL), "no floorplan");
    INVALID(pef_run(NULL), "no floorplan");
    INVALID(pef_add_module(NULL, &block, NULL), "no floorplan");
    INVALID(pef_count_nets(NULL, &count), "no floorplan");
    EXPECT(plan == NULL);
    pef_cancel(NULL);
    pef_destroy(NULL);
    pef_option_info info = {.struct_size = sizeof info};
    EXPECT(pef_get_option_info(pef_count_options(), &info) == PEF_ERROR_INVALID_ARGUMENT);
    EXPECT(pef_get_statistic_info(0, NULL) == PEF_ERROR_INVALID_ARGUMENT);
    EXPECT(strcmp(pef_status_name(-1), "unknown") == 0 && strcmp(pef_orientation_name(8), "unknown") == 0);
}

#define BAD_MODULE(status, change, words)                         \
    do {                                                          \
        pef_module module = block;                                \
        uint32_t id = 77;                                         \
        module.change;                                            \
        FAILS(status, pef_add_module(plan, &module, &id), words); \
        FAILS(status, pef_set_module(plan, 0, &module), words);   \
        EXPECT(id == 77);                                         \
    } while (0)

static void bad_modules(void) {
    BAD_MODULE(INVALID_ARGUMENT, struct_size = 0, "struct_size 0");
    BAD_MODULE(INVALID_ARGUMENT, struct_size -= 8, "struct_size");
    BAD_MODULE(INVALID_ARGUMENT, struct_size = 1u << 30, "struct_size");
    BAD_MODULE(INVALID_ARGUMENT, shape = 3, "shape 3");
    BAD_MODULE(INVALID_ARGUMENT, flags = 4, "flags");
    BAD_MODULE(INVALID_ARGUMENT, orientations = 256, "orientations");
    BAD_MODULE(INVALID_ARGUMENT, width = NAN, "'block' is NaN");
    BAD_MODULE(INVALID_ARGUMENT, halo.top = -1, "halo");
    BAD_MODULE(INVALID_ARGUMENT, fence.x = 3, "fence");
    BAD_MODULE(INVALID_ARGUMENT, name = "m1", "already");
    BAD_MODULE(INVALID_ARGUMENT, name = "caf\xe9", "UTF-8");
    BAD_MODULE(WRONG_ORDER, flags = PEF_MODULE_FIXED, "without a position");
    INVALID(pef_add_module(plan, NULL, NULL), "'module' is null");
    INVALID(pef_set_module(plan, MODULES, &block), "no module 6");
    INVALID(pef_add_modules(plan, (pef_module[]){block, block}, 2, NULL), "modules[1]");
    FAILS(LIMIT, pef_add_modules(plan, &block, SIZE_MAX, NULL), "limit");
    FAILS(NOT_FOUND, pef_find_module(plan, "block", &(uint32_t){0}), "'block'");
}

static void bad_nets(void) {
    const pef_pin pins[] = {{0, 0, 0}, {1, 0, 0}, {MODULES, 0, 0}};
    const char *names[] = {"first", "second"};
    INVALID(pef_add_net(plan, "n", 1, NULL, 2, NULL), "'pins' is null");
    INVALID(pef_add_net(plan, "n", 1, pins, 3, NULL), "module 6");
    INVALID(pef_add_net(plan, "n", INFINITY, pins, 2, NULL), "weight");
    FAILS(LIMIT, pef_add_net(plan, "n", 1, pins, SIZE_MAX, NULL), "limit");
    INVALID(pef_add_nets(plan, names, NULL, (size_t[]){0, 2, 3}, 2, pins, 3, NULL), "'second'");
    INVALID(pef_add_nets(plan, names, NULL, (size_t[]){0, 9, 2}, 2, pins, 2, NULL), "starts[1] is 9");
    INVALID(pef_add_nets(plan, names, NULL, (size_t[]){0, 1, 9}, 2, pins, 2, NULL), "from 0 to 9");
    INVALID(pef_add_nets(plan, names, NULL, NULL, 2, pins, 2, NULL), "'starts' is null");
    FAILS(LIMIT, pef_add_nets(plan, NULL, NULL, (size_t[]){0}, SIZE_MAX, NULL, 0, NULL), "limit");
    FAILS(NOT_FOUND, pef_find_net(plan, "first", &(uint32_t){0}), "'first'");
    INVALID(pef_set_net_weight(plan, MODULES, 1), "no net 6");
}

static void bad_requests(void) {
    pef_placement positions[MODULES] = {{.x = 77}};
    pef_violation violation = {.struct_size = sizeof violation};
    FAILS(WRONG_ORDER, pef_get_positions(plan, positions, MODULES), "no position");
    FAILS(WRONG_ORDER, pef_legalize(plan), "no position");
    FAILS(NOT_FOUND, pef_set_option(plan, "colour", "red"), "'colour'");
    INVALID(pef_set_option(plan, "threads", "0"), "'threads'");
    INVALID(pef_set_option(plan, "seed", NULL), "'value' is null");
    INVALID(pef_write(plan, "out", "gds"), "'gds'");
    INVALID(pef_read_design(plan, NULL), "'path' is null");
    FAILS(IO, pef_read_design(plan, "missing.aux"), "missing.aux");
    OK(pef_run(plan));
    INVALID(pef_get_positions(plan, positions, MODULES - 1), "room for 5");
    INVALID(pef_get_positions(plan, NULL, MODULES), "'positions' is null");
    INVALID(pef_get_violation(plan, 0, &violation), "no violation 0");
    INVALID(pef_get_wirelength(plan, NULL), "null");
    EXPECT(positions[0].x == 77);
    OK(pef_set_outline(plan, &(pef_rect){0, 0, 10, 10}));
    FAILS(INFEASIBLE, pef_run(plan), "area");
}

/* A struct from a later header works as long as its new fields are zero. */
static void newer_structs(void) {
    struct {
        pef_module known;
        double added;
    } newer[2] = {{block, 1}, {block, 0}};
    newer[0].known.struct_size = newer[1].known.struct_size = sizeof newer[0];
    newer[1].known.name = "other";
    INVALID(pef_add_modules(plan, &newer[0].known, 2, NULL), "lacks");
    OK(pef_get_module(plan, 0, &newer[0].known));
    EXPECT(newer[0].added == 0 && newer[0].known.struct_size == sizeof newer[0]);
    newer[0].known.name = "copy";
    OK(pef_add_modules(plan, &newer[0].known, 2, NULL));
    OK(pef_find_module(plan, "other", &(uint32_t){0}));
}

int main(void) {
    without_a_handle();
    plan = small_design();
    EXPECT(*pef_last_error(plan) == '\0');
    bad_modules();
    bad_nets();
    bad_requests();
    EXPECT(count_of(pef_count_modules, plan) == MODULES && count_of(pef_count_nets, plan) == MODULES);
    newer_structs();
    OK(pef_add_net(plan, NULL, 1, NULL, 0, NULL));
    OK(pef_add_nets(plan, NULL, NULL, NULL, 0, NULL, 0, NULL));
    OK(pef_add_modules(plan, NULL, 0, NULL));
    pef_destroy(plan);
    return 0;
}

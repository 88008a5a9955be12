/* A whole floorplan through the six calls and pef_destroy.
 * Build: cc six_calls.c $(pkg-config --cflags --libs pef) */
#include <pef.h>
#include <stdio.h>

enum { CPU, DSP, RAM, ROM, PLL, CLOCK, DDR, MODULE_COUNT };

/* Modules get their ids in the order they are added, so the enum above names them. */
static const pef_module modules[MODULE_COUNT] = {
    [CPU] = {.name = "cpu", .shape = PEF_SHAPE_SOFT, .area = 2400, .min_aspect = 0.5, .max_aspect = 2},
    [DSP] = {.name = "dsp", .shape = PEF_SHAPE_SOFT, .area = 1500, .min_aspect = 0.33, .max_aspect = 3},
    [RAM] = {.name = "ram", .width = 40, .height = 30, .orientations = PEF_ORIENTATIONS_MIRRORINGS,
             .halo = {1, 1, 1, 1}},
    [ROM] = {.name = "rom", .width = 15, .height = 35, .orientations = PEF_ORIENTATIONS_ALL},
    [PLL] = {.name = "pll", .width = 12, .height = 12, .flags = PEF_MODULE_PLACED | PEF_MODULE_FIXED,
             .placement = {.x = 0, .y = 68}},
    [CLOCK] = {.name = "clock", .shape = PEF_SHAPE_PAD, .placement = {.x = 0, .y = 74}},
    [DDR] = {.name = "ddr", .shape = PEF_SHAPE_PAD, .placement = {.x = 100, .y = 20}},
};

/* A pin is a module and an offset from its centre, in widths and heights. */
static const struct {
    const char *name;
    double weight;
    size_t pin_count;
    pef_pin pins[3];
} nets[] = {
    {"reference", 1, 2, {{CLOCK, 0, 0}, {PLL, -0.5, 0}}},
    {"clock_tree", 1, 3, {{PLL, 0.5, 0}, {CPU, 0, 0}, {DSP, 0, 0}}},
    {"data", 32, 3, {{CPU, 0, 0}, {DSP, 0, 0}, {RAM, 0.5, 0}}},
    {"boot", 8, 2, {{CPU, 0, 0}, {ROM, 0, 0.5}}},
    {"memory", 16, 2, {{DSP, 0, 0}, {DDR, 0, 0}}},
};

int main(void) {
    const pef_rect outline = {0, 0, 100, 80};
    pef_placement positions[MODULE_COUNT];
    pef_floorplan *plan = NULL;

    pef_status status = pef_create(&outline, &plan);
    for (size_t k = 0; status == PEF_OK && k < MODULE_COUNT; k++) {
        pef_module module = modules[k];
        module.struct_size = sizeof module;
        status = pef_add_module(plan, &module, NULL);
    }
    for (size_t k = 0; status == PEF_OK && k < sizeof nets / sizeof *nets; k++)
        status = pef_add_net(plan, nets[k].name, nets[k].weight, nets[k].pins, nets[k].pin_count, NULL);
    if (status == PEF_OK)
        status = pef_run_global(plan);
    if (status == PEF_OK)
        status = pef_legalize(plan);
    if (status == PEF_OK)
        status = pef_get_positions(plan, positions, MODULE_COUNT);
    pef_destroy(plan);

    if (status != PEF_OK) {
        fprintf(stderr, "floorplanning failed with status %d\n", (int)status);
        return 1;
    }
    for (size_t k = 0; k < MODULE_COUNT; k++) {
        const pef_placement at = positions[k];
        printf("%-6s at (%6.2f, %6.2f), %5.2f x %5.2f\n", modules[k].name, at.x, at.y, at.width, at.height);
    }
    return 0;
}

/* Builds the design of check.sh one item at a time, saves it, and runs it in two steps. */
#include "../c/small_design.h"

enum { BLOCKS = 24, PADS = 4, ALL = BLOCKS + PADS, NETS = 40 };

int main(void) {
    pef_floorplan *plan;
    OK(pef_create(&(pef_rect){-5, 10, 50, 45}, &plan));
    OK(pef_set_option(plan, "seed", "5"));
    OK(pef_add_blockage(plan, &(pef_rect){39, 10, 6, 6}));
    for (int k = 0; k < ALL; k++) {
        pef_module module = {.struct_size = sizeof module};
        if (k >= BLOCKS) {
            module.shape = PEF_SHAPE_PAD;
            module.placement = (pef_placement){.x = k % 2 * 50 - 5, .y = k * 10 - 225};
        } else if (k % 3) {
            module.shape = PEF_SHAPE_SOFT;
            module.area = 30 + 2 * k;
            module.min_aspect = 0.5;
            module.max_aspect = 3;
        } else {
            module.width = 5 + k % 5;
            module.height = 4 + k % 7;
            module.orientations = PEF_ORIENTATIONS_ALL;
            module.halo = (pef_halo){0.25, 0, 0.5, 0};
        }
        if (k == 0) {
            module.flags = PEF_MODULE_PLACED | PEF_MODULE_FIXED;
            module.placement = (pef_placement){.x = 0, .y = 12, .orientation = PEF_ORIENTATION_W};
        }
        if (k == 1)
            module.fence = (pef_rect){-5, 30, 25, 25};
        OK(pef_add_module(plan, &module, NULL));
    }
    for (uint32_t k = 0; k < NETS; k++) {
        const pef_pin pins[] = {{k % ALL, 0.25, -0.5}, {(k * 7 + 3) % ALL, 0, 0}, {k * k % ALL, 0, 0}};
        OK(pef_add_net(plan, NULL, 1 + k % 3, pins, 3, NULL));
    }
    OK(pef_write(plan, "design.json", NULL));
    OK(pef_run_global(plan));
    OK(pef_legalize(plan));
    OK(pef_write(plan, "c.pl", NULL));

    pef_placement positions[ALL];
    OK(pef_get_positions(plan, positions, ALL));
    for (const pef_placement *at = positions; at < positions + ALL; at++)
        printf("%.17g %.17g %.17g %.17g %s\n", at->x, at->y, at->width, at->height,
               pef_orientation_name(at->orientation));
    pef_destroy(plan);
    return 0;
}

/*
 * pef: a fixed-outline floorplanner.  SPDX-License-Identifier: MIT
 *
 * A whole job takes pef_create, pef_add_module, pef_add_net, pef_run_global, pef_legalize,
 * pef_get_positions and pef_destroy. Everything else is optional.
 *
 * Units      Lengths are in any one unit; a design read from DEF is in microns. y grows upwards.
 *
 * Errors     A call that fails returns a status other than PEF_OK, changes nothing, writes no output,
 *            and leaves a message for pef_last_error.
 *
 * Pointers   A pointer is null, or valid for what its type and count say. Null gets
 *            PEF_ERROR_INVALID_ARGUMENT, unless the array is empty or the function allows it.
 *            `capacity` counts elements, and must hold them all. Text is UTF-8; a path is any bytes.
 *
 * Ownership  pef copies what you pass, and keeps no pointer but a callback and its user data. You
 *            free the handle, with pef_destroy, and nothing else.
 *
 * Structs    One that starts with struct_size may gain fields. Zero it and set struct_size to its
 *            sizeof, for output too. The others are plain values, and never change.
 *
 * Threads    Handles are independent, and any thread may use one. Calls that take a const handle may
 *            overlap any call. A call that changes the handle fails with PEF_ERROR_WRONG_ORDER while
 *            another such call is under way. The message is one per handle, so threads that share a
 *            handle must take turns to use pef_last_error. pef's own threads end with the call that
 *            started them, so fork is safe between calls, and 64 KiB of stack is enough.
 *
 * Callbacks  They run on the thread that made the call. They may read the handle, which during a run
 *            is as it was before the run, and may cancel or destroy it. They must return: no longjmp,
 *            and no exception.
 */

#ifndef PEF_H
#define PEF_H

/* Generated from src/ffi by `make header`. */

#include <stddef.h>
#include <stdint.h>

/**
 * The version of this interface, which is also the number in the library's SONAME.
 */
#define PEF_ABI_VERSION 1

/**
 * As drawn (R0). Orientations have DEF's names and meanings.
 */
#define PEF_ORIENTATION_N 0

/**
 * A quarter turn anticlockwise (R90).
 */
#define PEF_ORIENTATION_W 1

/**
 * A half turn (R180).
 */
#define PEF_ORIENTATION_S 2

/**
 * A quarter turn clockwise (R270).
 */
#define PEF_ORIENTATION_E 3

/**
 * Left and right exchanged (MY).
 */
#define PEF_ORIENTATION_FN 4

/**
 * x and y exchanged (MXR90).
 */
#define PEF_ORIENTATION_FW 5

/**
 * Top and bottom exchanged (MX).
 */
#define PEF_ORIENTATION_FS 6

/**
 * x and y exchanged and both negated (MYR90).
 */
#define PEF_ORIENTATION_FE 7

/**
 * The set of the four orientations that keep width and height: N, S, FN and FS.
 */
#define PEF_ORIENTATIONS_MIRRORINGS 85

/**
 * The set of all eight orientations.
 */
#define PEF_ORIENTATIONS_ALL 255

/**
 * A block of a given width and height.
 */
#define PEF_SHAPE_HARD 0

/**
 * A block of a given area, whose width the floorplanner chooses.
 */
#define PEF_SHAPE_SOFT 1

/**
 * A point that nets connect to. It is always placed and fixed, and may lie outside the outline.
 */
#define PEF_SHAPE_PAD 2

/**
 * The module has a placement.
 */
#define PEF_MODULE_PLACED 1

/**
 * Runs keep the module's placement; it needs `PEF_MODULE_PLACED` too. A fixed module may overlap
 * other fixed modules and cross the outline.
 */
#define PEF_MODULE_FIXED 2

/**
 * Modules spread out, and may still overlap.
 */
#define PEF_STAGE_GLOBAL 0

/**
 * The overlap is removed.
 */
#define PEF_STAGE_LEGALIZE 1

/**
 * The legal floorplan is improved.
 */
#define PEF_STAGE_REFINE 2

/**
 * Something is wrong but harmless, or was not done as asked.
 */
#define PEF_LOG_WARNING 0

/**
 * What a call did.
 */
#define PEF_LOG_INFO 1

/**
 * The module has no position.
 */
#define PEF_VIOLATION_UNPLACED 0

/**
 * Two modules, or their halos, overlap.
 */
#define PEF_VIOLATION_OVERLAP 1

/**
 * The module or its halo crosses the outline.
 */
#define PEF_VIOLATION_OUTSIDE_OUTLINE 2

/**
 * The module or its halo crosses its fence.
 */
#define PEF_VIOLATION_OUTSIDE_FENCE 3

/**
 * The module or its halo overlaps a blockage.
 */
#define PEF_VIOLATION_ON_BLOCKAGE 4

/**
 * A hard module's size, or a soft module's area or aspect, is wrong.
 */
#define PEF_VIOLATION_WRONG_SHAPE 5

/**
 * The module's orientation is not allowed.
 */
#define PEF_VIOLATION_WRONG_ORIENTATION 6

/**
 * A macro of a DEF design is off the manufacturing grid.
 */
#define PEF_VIOLATION_OFF_GRID 7

/**
 * A constraint does not hold.
 */
#define PEF_VIOLATION_CONSTRAINT 8

/**
 * A bus has routes for more or fewer wires than it has.
 */
#define PEF_VIOLATION_UNROUTED 9

/**
 * A route ends, or enters a module, where it may have no pins.
 */
#define PEF_VIOLATION_WRONG_PIN 10

/**
 * A route is slanted, leaves the outline, or runs through a module that is closed to it.
 */
#define PEF_VIOLATION_WRONG_ROUTE 11

/**
 * A channel, a module or its side has more wires than room.
 */
#define PEF_VIOLATION_TOO_FULL 12

/**
 * Stands where there is no module's id.
 */
#define PEF_NO_MODULE 4294967295

/**
 * Stands between two sets in the modules of a constraint.
 */
#define PEF_NEXT_SET 4294967294

/**
 * The unrotated side of least x.
 */
#define PEF_SIDE_LEFT 1

/**
 * The unrotated side of least y.
 */
#define PEF_SIDE_BOTTOM 2

/**
 * The unrotated side of greatest x.
 */
#define PEF_SIDE_RIGHT 4

/**
 * The unrotated side of greatest y.
 */
#define PEF_SIDE_TOP 8

/**
 * A design, its options and its current placement.
 */
typedef struct pef_floorplan pef_floorplan;

/**
 * `PEF_OK`, or one of `PEF_ERROR_*`. Later versions may add errors.
 */
typedef int32_t pef_status;

/**
 * An axis-aligned rectangle.
 */
typedef struct pef_rect {
  /**
   * The left edge.
   */
  double x;
  /**
   * The bottom edge.
   */
  double y;
  /**
   * The extent along x.
   */
  double width;
  /**
   * The extent along y.
   */
  double height;
} pef_rect;

/**
 * Margins around a hard module, on its unrotated sides. A halo stays inside the outline and clear of
 * blockages, other modules and their halos.
 */
typedef struct pef_halo {
  /**
   * The margin on the side of least x.
   */
  double left;
  /**
   * The margin on the side of least y.
   */
  double bottom;
  /**
   * The margin on the side of greatest x.
   */
  double right;
  /**
   * The margin on the side of greatest y.
   */
  double top;
} pef_halo;

/**
 * Where a module is, without its halo.
 */
typedef struct pef_placement {
  /**
   * The left edge.
   */
  double x;
  /**
   * The bottom edge.
   */
  double y;
  /**
   * The extent along x, as placed; 0 for a pad.
   */
  double width;
  /**
   * The extent along y, as placed; 0 for a pad.
   */
  double height;
  /**
   * One of `PEF_ORIENTATION_*`.
   */
  uint32_t orientation;
} pef_placement;

/**
 * A block or a pad. Leave at zero what you do not need. The sizes of other shapes are ignored.
 */
typedef struct pef_module {
  /**
   * `sizeof(pef_module)`.
   */
  uint32_t struct_size;
  /**
   * One of `PEF_SHAPE_*`.
   */
  uint32_t shape;
  /**
   * Unique among modules. Null or empty gives "m" and the module's id.
   */
  const char *name;
  /**
   * Hard: the unrotated extent along x.
   */
  double width;
  /**
   * Hard: the unrotated extent along y.
   */
  double height;
  /**
   * Soft: width times height.
   */
  double area;
  /**
   * Soft: the least width / height.
   */
  double min_aspect;
  /**
   * Soft: the greatest width / height.
   */
  double max_aspect;
  /**
   * The orientations a run may choose from: a sum of `1 << PEF_ORIENTATION_*`, or one of
   * `PEF_ORIENTATIONS_*`. 0 stands for N alone.
   */
  uint32_t orientations;
  /**
   * A sum of `PEF_MODULE_*`.
   */
  uint32_t flags;
  /**
   * Hard: space kept free around the module.
   */
  struct pef_halo halo;
  /**
   * A region that the module, with its halo, must lie in. All zero for none.
   */
  struct pef_rect fence;
  /**
   * Read for a pad, and with `PEF_MODULE_PLACED`. Only a soft module's width and height are read;
   * if both are 0 it takes its squarest shape.
   */
  struct pef_placement placement;
} pef_module;

/**
 * A connection point on a module. Offsets are fractions of the unrotated size, from the centre, so
 * they follow reshaping and orientation: (0.5, 0) is the middle of the right edge.
 */
typedef struct pef_pin {
  /**
   * The id of a module or pad.
   */
  uint32_t module;
  /**
   * The offset along x, in widths.
   */
  double dx;
  /**
   * The offset along y, in heights.
   */
  double dy;
} pef_pin;

/**
 * A net, as `pef_get_net` describes it.
 */
typedef struct pef_net {
  /**
   * `sizeof(pef_net)`.
   */
  uint32_t struct_size;
  /**
   * How many pins `pef_get_pins` gives.
   */
  uint32_t pin_count;
  /**
   * Unique among nets, or empty. It lasts as long as the handle.
   */
  const char *name;
  /**
   * The factor on this net's length.
   */
  double weight;
} pef_net;

/**
 * How far a run has come.
 */
typedef struct pef_progress {
  /**
   * `sizeof(pef_progress)` in the library that is running.
   */
  uint32_t struct_size;
  /**
   * One of `PEF_STAGE_*`. Later versions may add stages.
   */
  uint32_t stage;
  /**
   * An estimate of how much of the stage is done, from 0 to 1.
   */
  double fraction;
  /**
   * The current wirelength; 0 until there is one.
   */
  double wirelength;
  /**
   * The current overlap, as a fraction of the movable area.
   */
  double overlap;
} pef_progress;

/**
 * Called as a run advances, and at least every 0.1 s. It returns 0 to go on, and anything else to cancel the
 * run.
 */
typedef int32_t (*pef_progress_callback)(const struct pef_progress *progress, void *user_data);

/**
 * Called with each message. `level` is one of `PEF_LOG_*`. The message has no final newline, and
 * lasts until the callback returns.
 */
typedef void (*pef_log_callback)(uint32_t level, const char *message, void *user_data);

/**
 * One broken rule.
 */
typedef struct pef_violation {
  /**
   * `sizeof(pef_violation)`.
   */
  uint32_t struct_size;
  /**
   * One of `PEF_VIOLATION_*`. Later versions may add kinds.
   */
  uint32_t kind;
  /**
   * The id of the module at fault.
   */
  uint32_t module;
  /**
   * The id of the second module of an overlap or a constraint, or `PEF_NO_MODULE`.
   */
  uint32_t other;
  /**
   * What is wrong, with names and numbers. It lasts until a call changes the handle.
   */
  const char *message;
} pef_violation;

/**
 * A constraint, without its modules.
 */
typedef struct pef_constraint {
  /**
   * `sizeof(pef_constraint)`.
   */
  uint32_t struct_size;
  /**
   * 0 if the current placement breaks it, and otherwise 1. Modules without a position break none.
   */
  uint32_t holds;
  /**
   * It may be empty. It lasts as long as the handle, and so does `kind`.
   */
  const char *name;
  /**
   * As `pef_add_constraint` takes it.
   */
  const char *kind;
  /**
   * 0 if it is required.
   */
  double weight;
  /**
   * How many modules `pef_get_constraint_modules` gives.
   */
  size_t module_count;
} pef_constraint;

/**
 * One row of the option table. The texts are static.
 */
typedef struct pef_option_info {
  /**
   * `sizeof(pef_option_info)`.
   */
  uint32_t struct_size;
  /**
   * The name, in lower case with underscores.
   */
  const char *name;
  /**
   * The value it starts with.
   */
  const char *default_value;
  /**
   * The values it takes, in words.
   */
  const char *values;
  /**
   * What it does.
   */
  const char *help;
} pef_option_info;

/**
 * One row of the table of statistics. The texts are static.
 */
typedef struct pef_statistic_info {
  /**
   * `sizeof(pef_statistic_info)`.
   */
  uint32_t struct_size;
  /**
   * The name, in lower case with underscores.
   */
  const char *name;
  /**
   * What it measures.
   */
  const char *help;
} pef_statistic_info;

/**
 * A point.
 */
typedef struct pef_point {
  /**
   * Its x.
   */
  double x;
  /**
   * Its y.
   */
  double y;
} pef_point;

/**
 * The way of some wires of a bus, from the module of its first pin to that of another.
 */
typedef struct pef_route {
  /**
   * `sizeof(pef_route)`.
   */
  uint32_t struct_size;
  /**
   * The id of the bus.
   */
  uint32_t net;
  /**
   * The id of the module or pad that it leads to.
   */
  uint32_t to;
  /**
   * How many of the bus's wires take it.
   */
  uint32_t wires;
  /**
   * How many points `pef_get_route_points` gives.
   */
  size_t point_count;
} pef_route;

/**
 * Success.
 */
#define PEF_OK 0

/**
 * A pointer is null, or a value is out of range, not finite or contradicts another.
 */
#define PEF_ERROR_INVALID_ARGUMENT 1

/**
 * The call needs something done first, such as a placement or the end of the call under way.
 */
#define PEF_ERROR_WRONG_ORDER 2

/**
 * No module, net, option or statistic has that name.
 */
#define PEF_ERROR_NOT_FOUND 3

/**
 * A file is malformed or ambiguous.
 */
#define PEF_ERROR_PARSE 4

/**
 * A file cannot be read or written.
 */
#define PEF_ERROR_IO 5

/**
 * The input is past one of the stated limits.
 */
#define PEF_ERROR_LIMIT 6

/**
 * It is proved that no legal floorplan exists.
 */
#define PEF_ERROR_INFEASIBLE 7

/**
 * No legal floorplan was found, though one may exist.
 */
#define PEF_ERROR_NO_LEGAL_RESULT 8

/**
 * The caller cancelled the call.
 */
#define PEF_ERROR_CANCELLED 9

/**
 * The time limit passed before there was a legal floorplan.
 */
#define PEF_ERROR_TIME_LIMIT 10

/**
 * A fault in pef. Please report it, with the message and the design in the format "saved".
 */
#define PEF_ERROR_INTERNAL 11

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

/**
 * Makes an empty design whose movable modules must lie in `outline`, and stores its handle in `*plan`.
 * `outline` may be null for a design that `pef_read_design` will replace; it is then 1 x 1.
 */
pef_status pef_create(const struct pef_rect *outline, struct pef_floorplan **plan);

/**
 * Stores in `*copy` a new handle with the same design, placement, options, statistics and LEF files, and no
 * callbacks. Ids are the same in both, and neither sees later changes to the other.
 */
pef_status pef_clone(const struct pef_floorplan *plan, struct pef_floorplan **copy);

/**
 * Frees a handle and every string it gave out. Null is ignored. From a callback, it cancels the call
 * under way: no further callback is made, and the handle is freed as that call returns.
 */
void pef_destroy(struct pef_floorplan *plan);

/**
 * The message of the last call that failed on `plan`, with names and numbers; empty if none has. It
 * lasts until the next call fails on `plan`. For a null `plan` it is a fixed text. Never null.
 */
const char *pef_last_error(const struct pef_floorplan *plan);

/**
 * The version of the library that is running, as "major.minor.patch". The text is static.
 */
const char *pef_version(void);

/**
 * The `PEF_ABI_VERSION` of the library that is running.
 */
uint32_t pef_abi_version(void);

/**
 * The name of a status, such as "not_found", or "unknown". The text is static.
 */
const char *pef_status_name(pef_status status);

/**
 * The DEF name of an orientation, such as "FS", or "unknown". The text is static.
 */
const char *pef_orientation_name(uint32_t orientation);

/**
 * Changes the outline. Modules stay where they are until the next run.
 */
pef_status pef_set_outline(struct pef_floorplan *plan, const struct pef_rect *outline);

/**
 * Gets the outline.
 */
pef_status pef_get_outline(const struct pef_floorplan *plan, struct pef_rect *outline);

/**
 * Adds a region that no movable module may overlap.
 */
pef_status pef_add_blockage(struct pef_floorplan *plan, const struct pef_rect *blockage);

/**
 * Gets the number of blockages.
 */
pef_status pef_count_blockages(const struct pef_floorplan *plan, size_t *count);

/**
 * Gets all blockages, in the order they were added.
 */
pef_status pef_get_blockages(const struct pef_floorplan *plan, struct pef_rect *blockages, size_t capacity);

/**
 * Removes `count` blockages, all or none, by their places in what `pef_get_blockages` gives.
 */
pef_status pef_remove_blockages(struct pef_floorplan *plan, const uint32_t *indices, size_t count);

/**
 * Adds a block or a pad. Modules get the ids 0, 1, 2 and so on; `id` may be null.
 */
pef_status pef_add_module(struct pef_floorplan *plan, const struct pef_module *module, uint32_t *id);

/**
 * Adds an array of modules, all or none. Each has its `struct_size` set. `first_id` may be null.
 */
pef_status pef_add_modules(struct pef_floorplan *plan,
                           const struct pef_module *modules,
                           size_t count,
                           uint32_t *first_id);

/**
 * Gets the number of modules, pads included.
 */
pef_status pef_count_modules(const struct pef_floorplan *plan, size_t *count);

/**
 * Gets the id of the module of that name, or fails with `PEF_ERROR_NOT_FOUND`.
 */
pef_status pef_find_module(const struct pef_floorplan *plan, const char *name, uint32_t *id);

/**
 * Gets a module with its current placement. Set `module->struct_size` first. The name lasts as long
 * as the handle.
 */
pef_status pef_get_module(const struct pef_floorplan *plan, uint32_t id, struct pef_module *module);

/**
 * Replaces a module; its pins stay. To fix, release, move, resize or constrain one, change what
 * `pef_get_module` gave and pass it here. A module with a new size and the same placement keeps its
 * centre.
 */
pef_status pef_set_module(struct pef_floorplan *plan, uint32_t id, const struct pef_module *module);

/**
 * Removes `count` modules and pads, all or none. Their pins leave their nets, which stay. Each other
 * module's id falls by the number of removed ids below it. The macros, clusters and ports of a DEF design
 * cannot be removed.
 */
pef_status pef_remove_modules(struct pef_floorplan *plan, const uint32_t *ids, size_t count);

/**
 * Adds a net. `weight` is the factor on its length, usually 1. A net of fewer than two pins has no
 * length. Nets get the ids 0, 1, 2 and so on; `name` and `id` may be null.
 */
pef_status pef_add_net(struct pef_floorplan *plan,
                       const char *name,
                       double weight,
                       const struct pef_pin *pins,
                       size_t pin_count,
                       uint32_t *id);

/**
 * Adds `count` nets, all or none. Net k has the pins from `pins[starts[k]]` up to but not including
 * `pins[starts[k + 1]]`, so `starts` has `count + 1` entries, rising from 0 to `pin_count`.
 * `names` and `weights` have `count` entries, or are null for no names and weights of 1.
 * `first_id` may be null.
 */
pef_status pef_add_nets(struct pef_floorplan *plan,
                        const char *const *names,
                        const double *weights,
                        const size_t *starts,
                        size_t count,
                        const struct pef_pin *pins,
                        size_t pin_count,
                        uint32_t *first_id);

/**
 * Gets the number of nets.
 */
pef_status pef_count_nets(const struct pef_floorplan *plan, size_t *count);

/**
 * Gets the id of the net of that name, or fails with `PEF_ERROR_NOT_FOUND`.
 */
pef_status pef_find_net(const struct pef_floorplan *plan, const char *name, uint32_t *id);

/**
 * Describes a net. Set `net->struct_size` first.
 */
pef_status pef_get_net(const struct pef_floorplan *plan, uint32_t id, struct pef_net *net);

/**
 * Gets all pins of the net `id`.
 */
pef_status pef_get_pins(const struct pef_floorplan *plan, uint32_t id, struct pef_pin *pins, size_t capacity);

/**
 * Changes the factor on a net's length.
 */
pef_status pef_set_net_weight(struct pef_floorplan *plan, uint32_t id, double weight);

/**
 * Replaces the pins of the net `id`. Its id, name and weight stay.
 */
pef_status pef_set_pins(struct pef_floorplan *plan,
                        uint32_t id,
                        const struct pef_pin *pins,
                        size_t pin_count);

/**
 * Removes `count` nets, all or none. Each other net's id falls by the number of removed ids below it.
 */
pef_status pef_remove_nets(struct pef_floorplan *plan, const uint32_t *ids, size_t count);

/**
 * Floorplans from scratch: `pef_run_global`, then `pef_legalize`. Success means that the result is legal.
 */
pef_status pef_run(struct pef_floorplan *plan);

/**
 * Global floorplanning alone: every module gets a position, with a little overlap left.
 */
pef_status pef_run_global(struct pef_floorplan *plan);

/**
 * Makes the placement legal. After `pef_run_global`, edits included, it also shortens the wires. On any
 * other placement it moves modules as little as it can, and every module must have a position.
 */
pef_status pef_legalize(struct pef_floorplan *plan);

/**
 * Runs again after a change. New and released modules go where their wires are short, and the others
 * stay nearly where they are. Success means that the result is legal.
 */
pef_status pef_run_incremental(struct pef_floorplan *plan);

/**
 * Gives the placement its statistics, legal or not, and warns of what later steps will stumble over. No
 * module moves, but the clusters of a DEF design settle around its macros, and its floating ports follow
 * them.
 */
pef_status pef_evaluate(struct pef_floorplan *plan);

/**
 * Makes the run under way on `plan` stop soon and fail with `PEF_ERROR_CANCELLED`. Call it from a
 * callback, another thread or a signal handler. With no run under way, or a null `plan`, it does nothing.
 */
void pef_cancel(struct pef_floorplan *plan);

/**
 * Gets the placements of all modules and pads, indexed by id. It fails with `PEF_ERROR_WRONG_ORDER`
 * while a module has none.
 */
pef_status pef_get_positions(const struct pef_floorplan *plan,
                             struct pef_placement *positions,
                             size_t capacity);

/**
 * Gets the weighted half-perimeter wirelength. Every module must have a position.
 */
pef_status pef_get_wirelength(const struct pef_floorplan *plan, double *wirelength);

/**
 * Sets the function that follows runs on `plan`; null removes it.
 */
pef_status pef_set_progress_callback(struct pef_floorplan *plan,
                                     pef_progress_callback callback,
                                     void *user_data);

/**
 * Sets the function that gets the messages of runs and of reading files; null removes it.
 */
pef_status pef_set_log_callback(struct pef_floorplan *plan, pef_log_callback callback, void *user_data);

/**
 * The name of a stage, such as "global", or "unknown". The text is static.
 */
const char *pef_stage_name(uint32_t stage);

/**
 * Gets how many legal floorplans the last run has kept: at most the option "candidates". Changing the
 * design drops them.
 */
pef_status pef_count_candidates(const struct pef_floorplan *plan, size_t *count);

/**
 * Gets a figure about a candidate, such as "wirelength". They count from 0, the best first.
 */
pef_status pef_get_candidate_statistic(const struct pef_floorplan *plan,
                                       size_t candidate,
                                       const char *name,
                                       double *value);

/**
 * Makes a candidate the placement, with its outline and its statistics. A run leaves candidate 0.
 */
pef_status pef_choose_candidate(struct pef_floorplan *plan, size_t candidate);

/**
 * Gets the number of rules that the current placement breaks, up to 10,000. It is legal if that is 0.
 */
pef_status pef_count_violations(const struct pef_floorplan *plan, size_t *count);

/**
 * Gets one of the violations, counting from 0. Set `violation->struct_size` first.
 */
pef_status pef_get_violation(const struct pef_floorplan *plan, size_t index, struct pef_violation *violation);

/**
 * Gets the number of preferred constraints that the current placement breaks. They do not make it illegal.
 */
pef_status pef_count_unmet_preferences(const struct pef_floorplan *plan, size_t *count);

/**
 * Gets one of them, counting from 0. Set `violation->struct_size` first.
 */
pef_status pef_get_unmet_preference(const struct pef_floorplan *plan,
                                    size_t index,
                                    struct pef_violation *violation);

/**
 * The name of a kind of violation, such as "overlap", or "unknown". The text is static.
 */
const char *pef_violation_name(uint32_t kind);

/**
 * Adds a constraint on `count` modules, which may be fixed ones. `name` is for messages, and may be null, as
 * may `id`. `kind` is one of these texts:
 *
 * - "edge" and some of "left", "bottom", "right" and "top": each module touches those edges of the outline.
 * - "abut": the modules form one piece, joined along edges.
 * - "same_shape": they have one width and one height.
 * - "align" and one of "left", "bottom", "right", "top", "center_x" and "center_y": they share that line.
 * - "mirror vertical" or "mirror horizontal": the first two, the next two and so on are symmetric about one
 *   axis.
 * - "array", or with a number of columns such as "array 4": they stand in rows and columns, in any order.
 *   With "ordered" after that they stand in their own order, row by row from the lower left.
 * - "edge left from 100 to 900": each touches that stretch of one edge.
 * - "distance at_least 400" or "distance at_most 400": between each of one set and each of another.
 * - "spacing 20": any two touch, or are at least this far apart.
 * - "least_size 300 200": each is at least this wide and this high.
 * - "group": the box around them holds no other module.
 * - "copies" or "copies shifted": the sets have one layout, which may be mirrored unless it is "shifted".
 *
 * `PEF_NEXT_SET` stands between the sets of a distance, and of copies.
 *
 * With a `weight` of 0 every legal floorplan keeps it. Any other makes it preferred: a run gives it up for a
 * module or pair if that saves more than `weight` percent of the wirelength.
 */
pef_status pef_add_constraint(struct pef_floorplan *plan,
                              const char *name,
                              const char *kind,
                              double weight,
                              const uint32_t *modules,
                              size_t count,
                              uint32_t *id);

/**
 * Adds a constraint on `count` nets. Its `kind` is "length" and the most that each half-perimeter may be.
 */
pef_status pef_add_net_constraint(struct pef_floorplan *plan,
                                  const char *name,
                                  const char *kind,
                                  double weight,
                                  const uint32_t *nets,
                                  size_t count,
                                  uint32_t *id);

/**
 * Adds constraints, all or none, from lines of the form `[prefer WEIGHT] KIND: NAMES`, such as
 * "prefer 2 abut: cpu cache?". In a name, `*` stands for any text and `?` for one letter.
 */
pef_status pef_add_constraints(struct pef_floorplan *plan, const char *lines);

/**
 * Removes constraints, all or none. Each other id falls by the number of removed ids below it.
 */
pef_status pef_remove_constraints(struct pef_floorplan *plan, const uint32_t *ids, size_t count);

/**
 * Gets the number of constraints.
 */
pef_status pef_count_constraints(const struct pef_floorplan *plan, size_t *count);

/**
 * Gets a constraint. Set `constraint->struct_size` first.
 */
pef_status pef_get_constraint(const struct pef_floorplan *plan,
                              uint32_t id,
                              struct pef_constraint *constraint);

/**
 * Gets the ids of a constraint's modules, as `pef_add_constraint` takes them.
 */
pef_status pef_get_constraint_modules(const struct pef_floorplan *plan,
                                      uint32_t id,
                                      uint32_t *modules,
                                      size_t capacity);

/**
 * Gets the ids of a constraint's nets, and their number. With a `capacity` of 0 it gets the number alone.
 */
pef_status pef_get_constraint_nets(const struct pef_floorplan *plan,
                                   uint32_t id,
                                   uint32_t *nets,
                                   size_t capacity,
                                   size_t *count);

/**
 * Gets the box around a constraint's modules and their halos. For a group it is the region.
 */
pef_status pef_get_constraint_region(const struct pef_floorplan *plan, uint32_t id, struct pef_rect *region);

/**
 * Reads a LEF file, for the DEF designs read after it. Read the technology first.
 */
pef_status pef_read_lef(struct pef_floorplan *plan, const char *path);

/**
 * Replaces the design by the one in a Bookshelf, DEF or saved file, whose name tells its format.
 * Set the options that apply on reading first. Warnings go to the log callback as the call ends.
 */
pef_status pef_read_design(struct pef_floorplan *plan, const char *path);

/**
 * Adds nets, all or none, from a spreadsheet with a list or a matrix of connections.
 */
pef_status pef_read_connections(struct pef_floorplan *plan, const char *path);

/**
 * Takes the positions of the design's modules from a `.pl`, CSV or DEF file.
 */
pef_status pef_read_placement(struct pef_floorplan *plan, const char *path);

/**
 * Adds the constraints of a file, all or none. `pef_add_constraints` describes its lines.
 */
pef_status pef_read_constraints(struct pef_floorplan *plan, const char *path);

/**
 * Has the "html" report show what has moved from the placement that `other` has now, and what that
 * gained. `other` may be `plan` itself, and null ends the comparison. Modules are matched by name.
 */
pef_status pef_set_baseline(struct pef_floorplan *plan, const struct pef_floorplan *other);

/**
 * Writes a file atomically. `format` is "pl", "bookshelf", "csv", "def", "openroad", "librelane", "svg",
 * "html", "report", "saved" (the design, its options and its placement, to replay), or for a plan of blocks
 * "lef", "guides" or "regions". If it is null or empty, the file's name tells it.
 */
pef_status pef_write(const struct pef_floorplan *plan, const char *path, const char *format);

/**
 * Makes runs keep to the sites, rows and tracks of the LEF files that were read, or without any to a grid of
 * 0.01, so that LEF and DEF can hold a plan of blocks as it is. Without this, writing those moves the blocks
 * onto that grid first, which a tight plan may not survive.
 */
pef_status pef_keep_to_technology(struct pef_floorplan *plan);

/**
 * Sets an option, such as "effort" to "high" or "time_limit" to "2.5". Numbers have a decimal point
 * in every locale.
 */
pef_status pef_set_option(struct pef_floorplan *plan, const char *name, const char *value);

/**
 * Gets the value of an option. The text lasts as long as the handle.
 */
pef_status pef_get_option(const struct pef_floorplan *plan, const char *name, const char **value);

/**
 * The number of options.
 */
size_t pef_count_options(void);

/**
 * Describes an option, counting from 0. Set `info->struct_size` first. The order may change between
 * versions.
 */
pef_status pef_get_option_info(size_t index, struct pef_option_info *info);

/**
 * Gets a figure about the last successful run, such as "total_seconds". All are 0 before the first.
 */
pef_status pef_get_statistic(const struct pef_floorplan *plan, const char *name, double *value);

/**
 * The number of statistics.
 */
size_t pef_count_statistics(void);

/**
 * Describes a statistic, counting from 0. Set `info->struct_size` first. The order may change between
 * versions.
 */
pef_status pef_get_statistic_info(size_t index, struct pef_statistic_info *info);

/**
 * Gives a module a region that it prefers to lie in, or with null or all zeros none. A guide outweighs the
 * module's wires, but not legality. `pef_set_module` keeps it.
 */
pef_status pef_set_guide(struct pef_floorplan *plan, uint32_t id, const struct pef_rect *guide);

/**
 * Gets a module's guide; all zeros for none.
 */
pef_status pef_get_guide(const struct pef_floorplan *plan, uint32_t id, struct pef_rect *guide);

/**
 * Lets a pad float: each run moves it to the point of these stretches that suits its nets best. A stretch is
 * a line, with a width or height of 0, or an area. With a `count` of 0 the pad stays where it is.
 * `pef_set_module` keeps the stretches.
 */
pef_status pef_set_stretches(struct pef_floorplan *plan,
                             uint32_t id,
                             const struct pef_rect *stretches,
                             size_t count);

/**
 * Gets the number of a pad's stretches.
 */
pef_status pef_count_stretches(const struct pef_floorplan *plan, uint32_t id, size_t *count);

/**
 * Gets all stretches of a pad.
 */
pef_status pef_get_stretches(const struct pef_floorplan *plan,
                             uint32_t id,
                             struct pef_rect *stretches,
                             size_t capacity);

/**
 * Makes runs keep a timing path short. `names` are the `count` modules along it; in a design read from DEF,
 * also standard cells. `criticality` is the weight of each step, where a net usually has 1. The steps become
 * nets without names.
 */
pef_status pef_add_timing_path(struct pef_floorplan *plan,
                               const char *const *names,
                               size_t count,
                               double criticality);

/**
 * Gives a module a tag that constraints can select by, as in `domain=CPU`. The `key` is one word in lower
 * case. A `value` that is null or empty removes the tag. `pef_set_module` keeps the tags.
 */
pef_status pef_set_tag(struct pef_floorplan *plan, uint32_t id, const char *key, const char *value);

/**
 * Gets the number of a module's tags.
 */
pef_status pef_count_tags(const struct pef_floorplan *plan, uint32_t id, size_t *count);

/**
 * Gets a module's tag by its place in the order of the keys. Both texts last as long as the handle.
 */
pef_status pef_get_tag(const struct pef_floorplan *plan,
                       uint32_t id,
                       size_t index,
                       const char **key,
                       const char **value);

/**
 * Makes a module a hard rectilinear polygon with these unrotated corners, and as large as the box around
 * them. Others may use its notches. With no corners it is that box again, and so it is once `pef_set_module`
 * changes its size.
 */
pef_status pef_set_polygon(struct pef_floorplan *plan,
                           uint32_t id,
                           const struct pef_point *corners,
                           size_t count);

/**
 * Gets a polygon's corners, from the lower left of its box, and their number; a rectangle has none. With a
 * `capacity` of 0 it gets the number alone.
 */
pef_status pef_get_polygon(const struct pef_floorplan *plan,
                           uint32_t id,
                           struct pef_point *corners,
                           size_t capacity,
                           size_t *count);

/**
 * Makes a net a bus of so many wires, or with 0 a plain net. Once the option "wires_per_micron" is set, a
 * run gives every bus pins and routes. The net's weight stays: it is usually the number of wires too.
 */
pef_status pef_set_net_wires(struct pef_floorplan *plan, uint32_t id, uint32_t wires);

/**
 * Gets the wires of a bus, or 0 for a plain net.
 */
pef_status pef_get_net_wires(const struct pef_floorplan *plan, uint32_t id, uint32_t *wires);

/**
 * Says on which sides buses may end or pass, as a sum of `PEF_SIDE_*`. At first they may on all.
 */
pef_status pef_set_pin_sides(struct pef_floorplan *plan, uint32_t id, uint32_t sides);

/**
 * Gets those sides.
 */
pef_status pef_get_pin_sides(const struct pef_floorplan *plan, uint32_t id, uint32_t *sides);

/**
 * Lets the buses of others pass through a module. A soft one grows by this `share` of the area that they
 * take in it; any other takes only 0. With -1 they may not pass, as at first.
 */
pef_status pef_set_feedthrough(struct pef_floorplan *plan, uint32_t id, double share);

/**
 * Gets that share, or -1.
 */
pef_status pef_get_feedthrough(const struct pef_floorplan *plan, uint32_t id, double *share);

/**
 * Gets the number of routes: those of the last run, or the caller's.
 */
pef_status pef_count_routes(const struct pef_floorplan *plan, size_t *count);

/**
 * Describes a route. Set `route->struct_size` first.
 */
pef_status pef_get_route(const struct pef_floorplan *plan, size_t index, struct pef_route *route);

/**
 * Gets a route's middle line, in horizontal and vertical steps. Its first and last point are the middles of
 * its pins. Between modules that abut it can be one point.
 */
pef_status pef_get_route_points(const struct pef_floorplan *plan,
                                size_t index,
                                struct pef_point *points,
                                size_t capacity);

/**
 * Adds a route of the caller's, to have it checked. A run replaces all routes, unless they are legal and no
 * module moves.
 */
pef_status pef_add_route(struct pef_floorplan *plan,
                         uint32_t net,
                         uint32_t to,
                         uint32_t wires,
                         const struct pef_point *points,
                         size_t count);

/**
 * Removes all routes.
 */
pef_status pef_clear_routes(struct pef_floorplan *plan);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* PEF_H */

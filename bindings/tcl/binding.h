/* What the files of the Tcl extension share. It uses pef through pef.h alone. */
#ifndef PEF_TCL_BINDING_H
#define PEF_TCL_BINDING_H

#include <pef.h>

#include "stubs.h"

enum { PROGRESS_SCRIPT, LOG_SCRIPT, SCRIPT_COUNT };

/* What stands behind an object command. */
typedef struct {
    pef_floorplan *plan;
    Tcl_Interp *interp;
    Tcl_Command command; /* Null once the command is deleted. */
    int users;           /* The command, and each of its methods under way. */
    Tcl_Obj *scripts[SCRIPT_COUNT];
    Tcl_InterpState script_error; /* From the script that failed, until the method returns. */
} Object;

/* The head of a borrowed array, aligned for any of them. */
typedef union Block {
    union Block *next;
    double alignment;
} Block;

/* One call of a command. */
typedef struct {
    Tcl_Interp *interp;
    Object *object;
    pef_floorplan *plan;
    int count; /* The words after the method's name. */
    Tcl_Obj *const *words;
    Tcl_Obj *held; /* A list of values that last until the call ends. */
    Block *blocks;
} Call;

typedef int Method(Call *call);

/* Returns from the enclosing function if a Tcl call fails. */
#define TRY(code)             \
    do {                      \
        if ((code) != TCL_OK) \
            return TCL_ERROR; \
    } while (0)

/* values.c: functions that return int return a Tcl code, and leave an error in the interpreter. */
Call begin_call(Tcl_Interp *interp, Object *object, int count, Tcl_Obj *const words[]);
int end_call(Call *call, int code);
Tcl_Obj *hold(Call *call, Tcl_Obj *value);
int borrow(Call *call, size_t count, size_t size, void **memory);
int answer(Call *call, Tcl_Obj *result);
int refuse(Call *call, Tcl_Obj *message);
int check_on(Call *call, const pef_floorplan *plan, pef_status status);
int check(Call *call, pef_status status);
int get_text(Call *call, Tcl_Obj *value, const char **text);
int get_numbers(Call *call, Tcl_Obj *list, int count, const char *form, double *numbers);
int get_rect(Call *call, Tcl_Obj *list, pef_rect *rect);
int get_flag(Call *call, int position, const void *table, size_t row_size, int *index);
typedef int IdReader(Call *call, Tcl_Obj *value, uint32_t *id);
int get_id(Call *call, Tcl_Obj *value, const char *what, uint32_t *id);
int get_ids(Call *call, Tcl_Obj *list, IdReader *read, const uint32_t **ids, size_t *count);
int remove_listed(Call *call, IdReader *read, pef_status (*remover)(pef_floorplan *, const uint32_t *, size_t));
Tcl_Obj *new_text(const char *text);
Tcl_Obj *new_numbers(int count, const double *numbers);
Tcl_Obj *new_rect(pef_rect rect);
Tcl_Obj *new_rects(const pef_rect *rects, size_t count);
void put(Tcl_Obj *dict, const char *key, Tcl_Obj *value);
void append(Tcl_Obj *list, Tcl_Obj *value);

/* module_flags.c */
int apply_module_flags(Call *call, pef_module *module);

/* modules.c */
int find_module(Call *call, Tcl_Obj *name, uint32_t *id);
Tcl_Obj *new_module_name(Call *call, uint32_t id);
Method add_module_method, add_pad_method, set_module_method, module_method, modules_method, positions_method;
Method remove_modules_method;

/* nets.c */
IdReader get_net_id;
Method add_net_method, find_net_method, net_method, nets_method, set_net_weight_method, set_pins_method;
Method remove_nets_method;

/* preferences.c */
Method set_guide_method, guide_method, set_stretches_method, stretches_method, add_timing_path_method;

/* constraints.c */
Method add_constraint_method, add_constraints_method, constraints_method, remove_constraints_method;
Method add_net_constraint_method, constraint_region_method;

/* regions.c */
Method outline_method, set_outline_method, add_blockage_method, blockages_method, remove_blockages_method;

/* options.c */
Method configure_method, cget_method, statistics_method, candidates_method, options_command, statistics_command;

/* scripts.c */
void connect_scripts(Object *object);
void set_script(Object *object, int which, Tcl_Obj *script);
int check_scripted(Call *call, pef_status status);

/* run.c */
Method run_method, run_global_method, legalize_method, run_incremental_method, evaluate_method, cancel_method;
Method choose_candidate_method, wirelength_method, violations_method, unmet_preferences_method;

/* files.c */
Method read_lef_method, read_design_method, read_placement_method, read_constraints_method, write_method;
Method read_connections_method, keep_to_technology_method;

/* tags.c */
Method set_tag_method, tags_method;

/* polygons.c */
int get_points(Call *call, Tcl_Obj *list, const pef_point **points, size_t *count);
Tcl_Obj *new_points(const pef_point *points, size_t count);
Method set_polygon_method, polygon_method;

/* buses.c */
Method set_wires_method, wires_method, set_pin_sides_method, pin_sides_method, set_feedthrough_method;
Method feedthrough_method, routes_method, add_route_method, clear_routes_method;

#endif

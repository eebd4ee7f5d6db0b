#include "output/results/belt_tables.h"

#include "machines/conveyor/belt_summary.h"
#include "output/results/cells.h"
#include "output/results/design_tables.h"

static const char *const KINDS[] = {"concave", "convex", "horizontal", "transition"};

static void print_station_of_line(FILE *file, const struct belt_design *design, enum belt_side side,
                                  double x) {
  struct station station = line_station(design->model, design->line, side == BELT_CARRY, x);
  write_design_number(file, station.tension);
  write_design_number(file, station.tension);
  write_design_number(file, station.sag);
}

static void print_station_of_state(FILE *file, const struct belt_design *design,
                                   enum belt_side side, int station) {
  for (int column = 0; column < 3; column++) {
    char key[64];
    format_text(key, sizeof key, "%s.%s.%d", BELT_SIDES[side], column < 2 ? "tension" : "sag",
                station);
    write_design_number(file, design_extreme(design, "conveyor", key, column == 0).value);
  }
}

static void print_stations(FILE *file, const void *context) {
  const struct belt_design *design = context;
  (void)fprintf(file, "%s\n", DESIGN_TABLES[STATION_TABLE].header);
  for (int side = BELT_CARRY; side <= BELT_RETURN; side++) {
    int count = design->conveyor->route->spacings[side] > 0 ? design->conveyor->station_count : 0;
    for (int station = 0; station < count; station++) {
      double x = station_x(design->model, design->conveyor, station);
      (void)fprintf(file, "%s,%d", BELT_SIDES[side], station);
      write_design_number(file, x);
      if (design->line) {
        print_station_of_line(file, design, side, x);
      } else {
        print_station_of_state(file, design, side, station);
      }
      (void)fputc('\n', file);
    }
  }
}

// The radius of a curve, or the length of a transition.
static double size_of(const struct belt_curve *curve) {
  return curve->kind == CURVE_TRANSITION ? curve->transition.length : curve->radius;
}

static void print_curve_table(FILE *file, const struct belt_design *design, int table) {
  const struct belt_route *route = design->conveyor->route;
  bool of_transitions = table == TRANSITION_TABLE;
  (void)fprintf(file, "%s\n", DESIGN_TABLES[table].header);
  for (int index = 0; index < route->curve_count; index++) {
    const struct belt_curve *curve = &route->curves[index];
    if ((curve->kind == CURVE_TRANSITION) != of_transitions) {
      continue;
    }
    (void)fprintf(file, "%s,%s", BELT_SIDES[curve->side], curve->name);
    if (!of_transitions) {
      (void)fprintf(file, ",%s", KINDS[curve->kind]);
      write_design_number(file, curve->from);
      write_design_number(file, curve->to);
    }
    struct curve_need need = design_curve_need(design, index);
    write_design_number(file, size_of(curve));
    write_design_number(file, need.size);
    (void)fprintf(file, ",%s", need.cause);
    for (int figure = 0; figure < (of_transitions ? CURVE_DRIFT_MIN : CURVE_FIGURES); figure++) {
      write_design_number(file, design_curve_figure(design, index, figure).value);
    }
    (void)fputc('\n', file);
  }
}

static void print_curves(FILE *file, const void *context) {
  print_curve_table(file, context, CURVE_TABLE);
}

static void print_transitions(FILE *file, const void *context) {
  print_curve_table(file, context, TRANSITION_TABLE);
}

static void print_sizing(FILE *file, const void *context) {
  const struct belt_design *design = context;
  const struct model *model = design->model;
  (void)fprintf(file, "%s\nbelt", DESIGN_TABLES[SIZING_TABLE].header);
  for (int of_running = 1; of_running >= 0; of_running--) {
    write_design_number(file, model->ropes->material.breaking_force /
                                  design_tension(design, of_running).value);
  }
  struct take_up_need need = design_take_up(design);
  write_design_number(file, need.force);
  (void)fprintf(file, ",%s", need.cause);
  write_design_number(file, design->line
                                ? line_power(model, design->line).motors
                                : design_extreme(design, "conveyor", "motor_power", false).value);
  write_design_number(file, design_fill(design).value);
  write_design_number(file, design_discharge(design).value);
  (void)fputc('\n', file);
}

bool write_belt_tables(struct folder *folder, struct belt_design design) {
  const struct belt_route *route = design.conveyor->route;
  int transitions = 0;
  for (int index = 0; index < route->curve_count; index++) {
    transitions += route->curves[index].kind == CURVE_TRANSITION;
  }
  return write_belt_pulleys(folder, design) &&
         write_design_table(folder, SIZING_TABLE, print_sizing, &design) &&
         write_design_table(folder, STATION_TABLE, print_stations, &design) &&
         (transitions == route->curve_count ||
          write_design_table(folder, CURVE_TABLE, print_curves, &design)) &&
         (transitions == 0 ||
          write_design_table(folder, TRANSITION_TABLE, print_transitions, &design));
}

static void put_figure(struct json_tree *tree, const char *owner, const char *key, double value) {
  char path[512];
  format_text(path, sizeof path, "%s.%s", owner, key);
  tree_number(tree, tree->root, path, value);
}

static void summarise_curve(struct json_tree *tree, const struct belt_design *design, int index) {
  const struct belt_curve *curve = &design->conveyor->route->curves[index];
  bool is_transition = curve->kind == CURVE_TRANSITION;
  for (int figure = 0; design->line && figure < CURVE_FIGURES; figure++) {
    put_figure(tree, curve->path, CURVE_FIGURE_NAMES[figure],
               design_curve_figure(design, index, figure).value);
  }
  struct curve_need need = design_curve_need(design, index);
  put_figure(tree, curve->path, is_transition ? "length" : "radius", size_of(curve));
  put_figure(tree, curve->path, is_transition ? "needed_length" : "needed_radius", need.size);
  char path[512];
  format_text(path, sizeof path, "%s.cause", curve->path);
  tree_text(tree, tree->root, path, need.cause);
}

void summarise_belt_design(struct json_tree *tree, struct belt_design design) {
  for (int index = 0; index < design.conveyor->route->curve_count; index++) {
    summarise_curve(tree, &design, index);
  }
  for (int index = 0; index < design.model->wheel_count; index++) {
    const char *name = design.model->wheels[index].name;
    struct worst_value resultant = design_resultant(&design, index);
    put_figure(tree, name, "resultant", design.line ? resultant.value : NAN);
    put_figure(tree, name, "resultant_angle", resultant_direction(resultant));
    put_figure(tree, name, "holdback_torque", design_holdback(&design, index).value);
    put_figure(tree, name, "peak_holdback_torque", design_holdback_peak(&design, index).value);
  }
  struct take_up_need need = design_take_up(&design);
  put_figure(tree, "tensioner", "least_force", need.force);
  tree_text(tree, tree->root, "tensioner.cause", need.cause);
  put_figure(tree, "conveyor", "fill", design_fill(&design).value);
  put_figure(tree, "conveyor", "discharge", design_discharge(&design).value);
}

#include "output/results/tramway_line.h"

#include "machines/tramway/hung_ropes.h"
#include "machines/tramway/track.h"
#include "output/results/design_tables.h"
#include "output/results/noting.h"
#include "output/results/tables.h"

enum { LEG_SAMPLES = 30 };

static cJSON *put_object(struct json_tree *tree, const char *group, const char *first,
                         const char *second) {
  char path[512];
  format_text(path, sizeof path, "%s.%s%s%s", group, first, *second ? "." : "", second);
  return tree_put(tree, tree->root, path, cJSON_CreateObject());
}

static void put_range(struct json_tree *tree, cJSON *object, const char *key, struct range range) {
  for (int end = 0; end < 2; end++) {
    char name[64];
    format_text(name, sizeof name, "%s_%s", key, end ? "max" : "min");
    tree_number(tree, object, name, end ? range.greatest : range.least);
  }
}

static void summarise_joint(struct json_tree *tree, const struct tramway_line *line, int side,
                            const struct joint *joint) {
  const struct bicable_design *design = &line->tramway->layout.design;
  if (joint->kind == JOINT_CARRIAGE) {
    const struct carrier *carrier =
        &line->model->carriers[line->tramway->first_carrier + joint->owner];
    tree_vector(tree, put_object(tree, "carriers", carrier->name, ""), "carriage",
                place_on_saddles(design, joint->ropes[TRACK].at));
  } else if (joint->kind != JOINT_STATION) {
    cJSON *object =
        put_object(tree, "towers", design->supports[joint->owner].name, SIDE_NAMES[side]);
    tree_vector(tree, object, "force", joint->ropes[HAUL].force);
    put_range(tree, object, "load", line->haul->envelope.towers[side][joint->owner - 1].load);
  }
}

static void summarise_track(struct json_tree *tree, const struct tramway_line *line, int side) {
  const struct load_path *path = line->path;
  const struct bicable_side *start = &path->start.sides[side];
  const struct joint *saddle = start->joints;
  for (const struct track_span *span = path->spans[side];
       span < path->spans[side] + path->span_count; span++) {
    cJSON *object = put_object(tree, "track", SIDE_NAMES[side], span->ends[1]->name);
    tree_number(tree, object, "tension_max", span->tension);
    tree_number(tree, object, "sag_max", span->sag);
    if (span->ends[1]->kind == JOINT_TOWER) {
      do {
        saddle++;
      } while (saddle->kind != JOINT_TOWER);
      object = put_object(tree, "towers", span->ends[1]->name, TRACK_NAMES[side]);
      tree_vector(tree, object, "force", saddle->ropes[TRACK].force);
      put_range(tree, object, "load", span->saddle_load);
    }
  }
  cJSON *rope = put_object(tree, "ropes", TRACK_NAMES[side], "");
  tree_number(tree, rope, "length", line->tramway->layout.design.ropes[TRACK].length);
  put_range(tree, rope, "tension", path->track_tensions[side]);
  if (line->tramway->layout.entry->track.tensioner.entry.given) {
    cJSON *object = put_object(tree, "wheels", TRACK_NAMES[side], "");
    tree_number(tree, object, "travel", start->track_travel);
    put_range(tree, object, "travel", path->track_travels[side]);
  }
}

static void summarise_stations(struct json_tree *tree, const struct tramway_line *line) {
  const struct line_design *design = &line->haul->design;
  const struct station_envelope *station = &line->haul->envelope.stations[design->drive_end];
  double in = tension_at_station(&line->path->start, design->drive_end, false);
  double out = tension_at_station(&line->path->start, design->drive_end, true);
  cJSON *drive = tree_put(tree, tree->root, "drive", cJSON_CreateObject());
  tree_number(tree, drive, "speed", design->speed);
  tree_number(tree, drive, "pull", in - out);
  tree_number(tree, drive, "power", (in - out) * design->speed);
  tree_number(tree, drive, "tension_in", in);
  tree_number(tree, drive, "tension_out", out);
  tree_number(tree, drive, "friction_used", friction_used(in, out, 0, PI));
  put_range(tree, drive, "pull", station->pull);
  cJSON *tensioner = tree_put(tree, tree->root, "tensioner", cJSON_CreateObject());
  tree_number(tree, tensioner, "travel", line->path->start.travel);
  put_range(tree, tensioner, "travel", line->haul->envelope.travel);
}

void summarise_tramway_line(struct json_tree *tree, struct tramway_line line) {
  for (int side = SIDE_UP; side <= SIDE_DOWN; side++) {
    const struct bicable_side *start = &line.path->start.sides[side];
    summarise_track(tree, &line, side);
    for (int index = 0; index < start->count; index++) {
      summarise_joint(tree, &line, side, &start->joints[index]);
    }
  }
  cJSON *haul = put_object(tree, "ropes", "haul", "");
  tree_number(tree, haul, "length", line.tramway->layout.design.ropes[HAUL].length);
  put_range(tree, haul, "tension", line.path->haul_tension);
  summarise_stations(tree, &line);
}

static void find_on_track(struct findings *findings, const struct tramway_line *line, int side) {
  const struct model *model = line->model;
  const struct rope *rope = &model->ropes[line->tramway->first_track + side];
  char name[32];
  format_text(name, sizeof name, "ropes.%s", rope->name);
  for (int index = 0; index < line->path->span_count; index++) {
    const struct track_span *span = &line->path->spans[side][index];
    find_strength(findings, rope,
                  finding_near(rope->track_count * span->tension, 0, name, span->tension_place));
    if (index < rope->passage_count) {
      const struct wheel *saddle =
          &model->wheels[model->passages[rope->first_passage + index].wheel];
      find_load(findings, FINDING_TOWER_LOAD, saddle,
                finding_at(span->saddle_load.least, 0, saddle->name));
      offer_finding(findings, FINDING_SADDLE_LOAD,
                    finding_at(span->saddle_load.greatest, 0, saddle->name));
      findings->holds_rope_down |= span->saddle_load.least <= 0;
    }
  }
  struct range travel = line->path->track_travels[side];
  for (const struct wheel *at = model->wheels; at < model->wheels + model->wheel_count; at++) {
    if (wheel_holds_end(at) && (at->centre.y > 0) == side) {
      find_travel(findings, at, finding_at(travel.least, 0, at->name),
                  finding_at(travel.greatest, 0, at->name));
    }
  }
}

static struct finding finding_in_row(const struct path_row *row, double value) {
  char name[32];
  format_text(name, sizeof name, "carriers.%d", row->carrier);
  return finding_near(value, 0, name, row->place);
}

void find_in_tramway_line(struct findings *findings, struct tramway_line line) {
  const struct load_path *path = line.path;
  const struct model *model = line.model;
  find_in_line(findings, model, line.haul);
  find_on_track(findings, &line, SIDE_UP);
  find_on_track(findings, &line, SIDE_DOWN);
  offer_finding(findings, FINDING_WHEEL_LOAD,
                finding_in_row(&path->heaviest, path->heaviest.wheel_load));
  for (const struct path_row *row = path->rows; row < path->rows + path->row_count; row++) {
    if (row->wheel_load < 0 && !findings->first_of_kind[INCIDENT_RIDER_LIFT].found) {
      report_if(findings, true, INCIDENT_RIDER_LIFT, finding_in_row(row, row->wheel_load));
    }
  }
  double least = smaller(path->slackest.haul_tensions[0], path->slackest.haul_tensions[1]);
  report_if(findings, least < line.tramway->layout.entry->carriers.track_brake.brake.slack_tension,
            INCIDENT_STEADY_TRACK_BRAKE, finding_in_row(&path->slackest, least));
  if (isfinite(path->clearance.height)) {
    find_clearance(
        findings, model,
        finding_near(path->clearance.height, 0, "clearance.rope", path->clearance.place));
  }
  static const enum finding_kind OF_THE_WIND[] = {
      FINDING_CLEARANCE,  FINDING_SAFETY_FACTOR, FINDING_TRACK_SAFETY_FACTOR,
      FINDING_SIDE_FORCE, FINDING_TOWER_LOAD,    FINDING_SADDLE_LOAD};
  bool has_wind = model->fluid.given && schedule_peak(&model->fluid.velocity) > 0;
  for (size_t index = 0; has_wind && index < sizeof OF_THE_WIND / sizeof *OF_THE_WIND; index++) {
    note_gap(findings, OF_THE_WIND[index], true,
             "a tramway's line calculation leaves out the wind");
  }
}

// `start` is the distance along the whole rope at the bottom, from which it runs up or, with `way`
// -1, down.
static void print_hung_rope(FILE *file, const struct tramway_line *line, int index, int rope,
                            double start, int way) {
  const struct bicable_side *side = &line->path->start.sides[index];
  const char *name = rope == TRACK ? TRACK_NAMES[index] : "haul";
  double reached = NAN;
  for (int count = 0; count < side->count; count++) {
    const struct rope_at_joint *end =
        &side->joints[way > 0 ? count : side->count - 1 - count].ropes[rope];
    for (int sample = count > 0 ? 1 : LEG_SAMPLES; end->touches && sample <= LEG_SAMPLES;
         sample++) {
      double distance =
          count > 0 ? reached + (end->distance - reached) * sample / LEG_SAMPLES : end->distance;
      struct hung_place place = hung_place_at(&line->tramway->layout.design, side, rope, distance);
      print_node(file, name, start + way * distance, place.position, vec_length(place.force));
    }
    reached = end->touches ? end->distance : reached;
  }
}

static void print_shape(FILE *file, const void *context) {
  const struct tramway_line *line = context;
  const struct bicable_design *design = &line->tramway->layout.design;
  (void)fputs(SHAPE_HEADER, file);
  print_hung_rope(file, line, SIDE_UP, TRACK, 0, 1);
  print_hung_rope(file, line, SIDE_DOWN, TRACK, 0, 1);
  print_hung_rope(file, line, SIDE_UP, HAUL, 0, 1);
  print_hung_rope(file, line, SIDE_DOWN, HAUL,
                  design->ropes[HAUL].length - wrap_length(design, &line->path->start, END_BOTTOM),
                  -1);
}

static void print_path(FILE *file, const void *context) {
  const struct load_path *path = context;
  (void)fputs("carrier,side,x_m,z_m,clearance_m,wheel_load_N,track_tension_N,haul_tension_below_N,"
              "haul_tension_above_N,drive_pull_N,track_travel_m,haul_travel_m\n",
              file);
  for (int pass = 0; pass < 2; pass++) {
    for (const struct path_row *row = path->rows; row < path->rows + path->row_count; row++) {
      if ((row->carrier > 0) != pass) {
        continue;
      }
      const double cells[] = {row->place.x,          row->place.z,       row->clearance,
                              row->wheel_load,       row->track_tension, row->haul_tensions[0],
                              row->haul_tensions[1], row->drive_pull,    row->travels[TRACK],
                              row->travels[HAUL]};
      (void)fprintf(file, "%d,%s", row->carrier, SIDE_NAMES[row->side]);
      print_design_cells(file, cells, sizeof cells / sizeof *cells);
    }
  }
}

static void print_track(FILE *file, const void *context) {
  const struct load_path *path = context;
  (void)fprintf(file, "%s\n", DESIGN_TABLES[TRACK_TABLE].header);
  for (int place = 0; place < 2 * path->span_count; place++) {
    int side = place / path->span_count;
    const struct track_span *span = &path->spans[side][place % path->span_count];
    (void)fprintf(file, "%s,%s,%s", span->ends[0]->name, span->ends[1]->name, SIDE_NAMES[side]);
    print_design_cells(
        file,
        (double[]){span->tension, span->sag, span->saddle_load.least, span->saddle_load.greatest},
        4);
  }
}

bool write_tramway_line(struct folder *folder, struct tramway_line line) {
  return folder_write(folder, "shape.csv", print_shape, &line) &&
         write_unless_foreign(folder, "path.csv", print_path, line.path) &&
         write_design_table(folder, TRACK_TABLE, print_track, line.path);
}

#include "output/results/design_tables.h"

#include "kernel/statics/holding.h"
#include "output/results/cells.h"
#include "output/results/ownership.h"

#include <fcntl.h>
#include <unistd.h>

#define FIBRE_COLUMNS                                                                              \
  "tension_min_N,tension_max_N,edge_min_N_m,edge_max_N_m,centre_min_N_m,centre_max_N_m"

const struct design_table DESIGN_TABLES[DESIGN_TABLE_COUNT] = {
    {"towers.csv", 2,
     "tower,side,kind,x_m,rollers,load_min_N,load_max_N,roller_load_min_N,roller_load_max_N,"
     "deflection_min_rad,deflection_max_rad,roller_deflection_max_rad,force_x_min_N,force_x_max_N,"
     "side_force_min_N,side_force_max_N,force_z_min_N,force_z_max_N"},
    {"spans.csv", 3,
     "from,to,side,tension_lower_min_N,tension_lower_max_N,tension_upper_min_N,tension_upper_max_N,"
     "angle_lower_min_rad,angle_lower_max_rad,angle_upper_min_rad,angle_upper_max_rad,sag_max_m,"
     "clearance_min_m"},
    {"pulleys.csv", 1,
     "pulley,role,tension_in_min_N,tension_in_max_N,tension_out_min_N,tension_out_max_N,"
     "force_x_min_N,force_x_max_N,torque_min_Nm,torque_max_Nm,motor_torque_min_Nm,"
     "motor_torque_max_Nm,power_min_W,power_max_W,friction_used_max,travel_min_m,travel_max_m,"
     "resultant_max_N,resultant_angle_rad,resultant_time_s,holdback_static_max_Nm,holdback_peak_"
     "max_Nm"},
    {"sizing.csv", 1,
     "part,running_safety_factor_min,transient_safety_factor_min,least_take_up_force_max_N,cause,"
     "motor_power_max_W,fill_max,discharge_max_kg"},
    {"curves.csv", 2,
     "side,curve,kind,from_m,to_m,radius_m,needed_radius_max_m,cause," FIBRE_COLUMNS
     ",drift_min_m,drift_max_m,idler_load_min_N,idler_load_max_N,side_force_max_N"},
    {"transitions.csv", 2, "side,transition,length_m,needed_length_max_m,cause," FIBRE_COLUMNS},
    {"stations.csv", 2, "side,station,x_m,tension_min_N,tension_max_N,sag_max"},
    {"track.csv", 3, "from,to,side,tension_max_N,sag_max_m,saddle_load_min_N,saddle_load_max_N"}};

static const struct range NO_VALUE = {NAN, NAN};

// One of the first three is given, and `extremes` goes with `channels`.
struct source {
  const struct ropeway_line *line;
  const struct belt_line *belt;
  const struct channels *channels;
  const struct extremes *extremes;
  const struct model *model;
  const struct belt_design *conveyor; // or NULL
};

struct pulley_row {
  struct range tension_in, tension_out, force, pull, motor_torque, power, travel;
  double friction_used;
};

bool write_design_table(struct folder *folder, int table, file_writer *write, const void *context) {
  return write_unless_foreign(folder, DESIGN_TABLES[table].file, write, context);
}

bool write_unless_foreign(struct folder *folder, const char *name, file_writer *write,
                          const void *context) {
  if (folder->path && faccessat(folder->descriptor, name, F_OK, AT_SYMLINK_NOFOLLOW) == 0 &&
      !bears_signature(folder, name)) {
    warn(folder->diagnostics,
         "%s in the results folder is not a result, so that design table is not written; choose "
         "another folder",
         name);
    return true;
  }
  return folder_write(folder, name, write, context);
}

void print_design_cells(FILE *file, const double *cells, size_t count) {
  for (size_t index = 0; index < count; index++) {
    write_design_number(file, cells[index]);
  }
  (void)fputc('\n', file);
}

static void print_range(FILE *file, struct range range) {
  write_design_number(file, range.least);
  write_design_number(file, range.greatest);
}

static struct range scaled(double factor, struct range range) {
  return factor < 0 ? (struct range){factor * range.greatest, factor * range.least}
                    : (struct range){factor * range.least, factor * range.greatest};
}

static struct range only(double value) {
  return (struct range){value, value};
}

static struct range range_of(const struct source *source, const char *owner, const char *key) {
  char name[512];
  format_text(name, sizeof name, "%s.%s", owner, key);
  int channel = channels_find(source->channels, name);
  return channel < 0 ? NO_VALUE
                     : (struct range){source->extremes->items[channel].least,
                                      source->extremes->items[channel].greatest};
}

// Along the line or across it, which are x and y only for a line that has no such result.
static struct range force_range(const struct source *source, const char *owner, bool across) {
  struct range own = range_of(source, owner, across ? "side_force" : "along_force");
  return isnan(own.least) ? range_of(source, owner, across ? "force.y" : "force.x") : own;
}

static struct range roller_range(const struct source *source, const struct wheel *tower) {
  struct range range = {INFINITY, -INFINITY};
  for (int index = 0; index < source->channels->count; index++) {
    const struct channel *channel = &source->channels->items[index];
    if (channel->role == ROLE_ROLLER_LOAD && &source->model->wheels[channel->subject] == tower) {
      range.least = smaller(range.least, source->extremes->items[index].least);
      range.greatest = larger(range.greatest, source->extremes->items[index].greatest);
    }
  }
  return range;
}

static struct tower_envelope tower_in_state(const struct source *source,
                                            const struct wheel *tower) {
  return (struct tower_envelope){.load = range_of(source, tower->name, "load"),
                                 .deflection = range_of(source, tower->name, "deflection"),
                                 .force = {force_range(source, tower->name, false),
                                           force_range(source, tower->name, true),
                                           range_of(source, tower->name, "force.z")}};
}

static int span_count(const struct source *source) {
  return source->line       ? source->line->solution.span_count
         : source->channels ? source->channels->spans.count
                            : 0;
}

static void print_tower(FILE *file, const struct source *source, int side, int index) {
  const struct wheel *wheel = source->line ? source->line->envelope.towers[side][index].wheel
                                           : source->channels->spans.sides[side][index].ends[1];
  struct tower_envelope tower =
      source->line ? source->line->envelope.towers[side][index] : tower_in_state(source, wheel);
  double rollers = wheel->roller_count > 0 ? (double)wheel->roller_count : NAN;
  (void)fprintf(file, "%s,%s,%s", support_name(wheel).text, SIDE_NAMES[side],
                tower_kind_name(wheel));
  write_design_number(file, support_chainage(source->model, index + 1, wheel));
  write_design_number(file, rollers);
  print_range(file, tower.load);
  print_range(file, source->line ? scaled(1 / rollers, tower.load) : roller_range(source, wheel));
  print_range(file, tower.deflection);
  write_design_number(file, larger(-tower.deflection.least, tower.deflection.greatest) / rollers);
  for (int axis = 0; axis < 3; axis++) {
    print_range(file, tower.force[axis]);
  }
  (void)fputc('\n', file);
}

static void print_towers(FILE *file, const void *context) {
  int count = span_count(context) - 1;
  (void)fprintf(file, "%s\n", DESIGN_TABLES[TOWER_TABLE].header);
  for (int place = 0; place < 2 * count; place++) {
    print_tower(file, context, place / count, place % count);
  }
}

static struct span_envelope span_in_state(const struct source *source, int side, int index) {
  char owner[64];
  format_text(owner, sizeof owner, "spans.%s.%d", SIDE_NAMES[side], index);
  return (struct span_envelope){
      .tension = {range_of(source, owner, "tension_lower"),
                  range_of(source, owner, "tension_upper")},
      .angle = {range_of(source, owner, "angle_lower"), range_of(source, owner, "angle_upper")},
      .sag = range_of(source, owner, "sag").greatest,
      .clearance = {.height = range_of(source, owner, "clearance").least}};
}

static void print_span(FILE *file, const struct source *source, int side, int index) {
  for (int end = 0; end < 2; end++) {
    (void)fprintf(file, "%s,",
                  source->line
                      ? source->line->design.supports[side][index + end].name
                      : support_name(source->channels->spans.sides[side][index].ends[end]).text);
  }
  (void)fputs(SIDE_NAMES[side], file);
  struct span_envelope span =
      source->line ? source->line->envelope.spans[side][index] : span_in_state(source, side, index);
  print_range(file, span.tension[0]);
  print_range(file, span.tension[1]);
  print_range(file, span.angle[0]);
  print_range(file, span.angle[1]);
  write_design_number(file, span.sag);
  write_design_number(file, span.clearance.height);
  (void)fputc('\n', file);
}

static void print_spans(FILE *file, const void *context) {
  int count = span_count(context);
  (void)fprintf(file, "%s\n", DESIGN_TABLES[SPAN_TABLE].header);
  for (int place = 0; place < 2 * count; place++) {
    print_span(file, context, place / count, place % count);
  }
}

static struct pulley_row pulley_in_line(const struct source *source, int end) {
  const struct line_design *design = &source->line->design;
  const struct station_envelope *station = &source->line->envelope.stations[end];
  const struct wheel *drive = &source->model->wheels[source->model->drive];
  return (struct pulley_row){station->tension_in,
                             station->tension_out,
                             station->force,
                             station->pull,
                             {line_drive_torque(drive, design, station->pull.least),
                              line_drive_torque(drive, design, station->pull.greatest)},
                             scaled(design->speed, station->pull),
                             source->line->envelope.travel,
                             station->friction_used};
}

static struct pulley_row pulley_in_belt(const struct source *source, int index) {
  const struct belt_line *line = source->belt;
  const struct belt_pulley *pulley = &line->pulleys[index];
  const struct wheel *wheel = &source->model->wheels[index];
  return (struct pulley_row){
      only(line->samples[pulley->first].tension),
      only(line->samples[pulley->last].tension),
      only(design_resultant(source->conveyor, index).place.x),
      only(pulley->pull),
      only((pulley->pull + pulley->inertia_force + dragging_force(wheel)) * wheel->radius),
      only(pulley->pull * line->speed),
      only(line->travel),
      pulley->friction_used};
}

static struct pulley_row pulley_in_state(const struct source *source, const char *name) {
  return (struct pulley_row){
      range_of(source, name, "tension_in"),   range_of(source, name, "tension_out"),
      force_range(source, name, false),       range_of(source, name, "pull"),
      range_of(source, name, "motor_torque"), range_of(source, name, "power"),
      range_of(source, name, "travel"),       range_of(source, name, "friction_used").greatest};
}

// A ropeway leaves these cells empty.
static void print_pulley_design(FILE *file, const struct belt_design *conveyor, int pulley) {
  if (!conveyor) {
    (void)fputs(",,,,,", file);
    return;
  }
  struct worst_value resultant = design_resultant(conveyor, pulley);
  write_design_number(file, resultant.value);
  write_design_number(file, resultant_direction(resultant));
  write_design_number(file, conveyor->watch ? resultant.time : NAN);
  write_design_number(file, design_holdback(conveyor, pulley).value);
  write_design_number(file, design_holdback_peak(conveyor, pulley).value);
}

static void print_pulley(FILE *file, const struct source *source, const struct wheel *wheel,
                         struct pulley_row row) {
  static const char *const ROLES[] = {"return", "drive", "tensioner", "drive and tensioner"};
  bool drives = wheel_is_driven(wheel) || wheel->follows;
  (void)fprintf(file, "%s,%s", wheel_own_name(wheel), ROLES[drives + 2 * wheel->slide.given]);
  print_range(file, row.tension_in);
  print_range(file, row.tension_out);
  print_range(file, row.force);
  print_range(file, scaled(wheel->radius, row.pull));
  print_range(file, drives ? row.motor_torque : NO_VALUE);
  print_range(file, row.power);
  write_design_number(file, row.friction_used);
  print_range(file, wheel->slide.given ? row.travel : NO_VALUE);
  print_pulley_design(file, source->conveyor, (int)(wheel - source->model->wheels));
  (void)fputc('\n', file);
}

static void print_pulleys(FILE *file, const void *context) {
  const struct source *source = context;
  const struct model *model = source->model;
  (void)fprintf(file, "%s\n", DESIGN_TABLES[PULLEY_TABLE].header);
  for (int end = END_BOTTOM; source->line && end <= END_TOP; end++) {
    print_pulley(file, source,
                 &model->wheels[model->ropes[model->rope_count - 1].stations[end].wheel],
                 pulley_in_line(source, end));
  }
  for (int index = 0; !source->line && index < model->wheel_count; index++) {
    const struct wheel *wheel = &model->wheels[index];
    if (wheel->tower < 0 && !wheel_holds_end(wheel)) {
      print_pulley(file, source, wheel,
                   source->belt ? pulley_in_belt(source, index)
                                : pulley_in_state(source, wheel->name));
    }
  }
}

static bool write_tables(struct folder *folder, struct source source) {
  bool has_spans = span_count(&source) > 0;
  return (!has_spans || (write_design_table(folder, TOWER_TABLE, print_towers, &source) &&
                         write_design_table(folder, SPAN_TABLE, print_spans, &source))) &&
         write_design_table(folder, PULLEY_TABLE, print_pulleys, &source);
}

bool write_line_tables(struct folder *folder, const struct model *model,
                       const struct ropeway_line *line) {
  return write_tables(folder, (struct source){.line = line, .model = model});
}

bool write_belt_pulleys(struct folder *folder, struct belt_design design) {
  return write_tables(folder, (struct source){NULL, design.line, design.channels, design.extremes,
                                              design.model, &design});
}

bool write_state_tables(struct folder *folder, const struct channels *channels,
                        const struct extremes *extremes) {
  return write_tables(
      folder,
      (struct source){.channels = channels, .extremes = extremes, .model = channels->model});
}

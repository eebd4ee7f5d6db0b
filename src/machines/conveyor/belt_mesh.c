#include "machines/conveyor/belt_mesh.h"

#include "base/limits.h"
#include "input/compile/mesh.h"
#include "input/compile/passages.h"
#include "kernel/statics/start_warnings.h"
#include "machines/conveyor/belt_checks.h"
#include "machines/conveyor/loading.h"
#include "machines/conveyor/long_zones.h"
#include "machines/conveyor/sides.h"

// Two straight elements take up as much belt as the parabola between two idlers, and lower its
// weight as far, if the node between them carries 1/sqrt(3) of the weight.
static const double MIDDLE_SHARE = 0.5773502691896258;

struct belt_compiler {
  const struct conveyor_entry *entry;
  const struct conveyor *conveyor;
  const struct stored_mesh *stored; // or NULL
  struct model *model;
  struct belt_line line; // of the case in which a run starts
  struct zoning zoning;
  bool joins_bays;
  double *stretching;     // m [wheel_count]
  double *least_tensions; // N [line.count]
  struct arena *arena;
  struct diagnostics *diagnostics;
};

static bool splice(struct belt_compiler *compiler) {
  struct model *model = compiler->model;
  struct belt_line *line = &compiler->line;
  if (!(schedule_before(&model->wheels[model->tensioner].slide.force, 0).x > 0)) {
    return fail_input(
        compiler->diagnostics,
        "conveyor.tensioner.force: give a force above 0 at time 0, in N, or a counterweight");
  }
  belt_line_solve(line, model, (struct belt_case){.reference = true});
  double spliced = belt_line_length(line);
  model->ropes->length = isnan(compiler->entry->length) ? spliced : compiler->entry->length;
  model->ropes->working_stretch = 1 + line->samples[line->pulleys[model->tensioner].first].tension /
                                          model->ropes->material.axial_stiffness;
  if (model->ropes->working_stretch > 1.2) {
    return fail_input(
        compiler->diagnostics,
        "conveyor.tensioner: stretches the belt by %.0f %%; check the force, and that EA is in N",
        100 * (model->ropes->working_stretch - 1));
  }
  return check_belt_line(line, model, FAILURE_INPUT, compiler->diagnostics) &&
         (fabs(model->ropes->length / spliced - 1) < 0.1 ||
          fail_input(compiler->diagnostics,
                     "conveyor.length: the loop takes about %.6g m; give that, or leave it out",
                     spliced));
}

// A motor on a curve runs at a speed that depends on its load, and what feeds put on the belt
// depends on that speed.
static void match_load_to_speed(struct belt_compiler *compiler) {
  struct model *model = compiler->model;
  for (int round = 0;
       round < 6 && model->feed_count > 0 && model->wheels[model->drive].torque_curve.given;
       round++) {
    belt_line_solve(&compiler->line, model, (struct belt_case){.running = true});
    if (compiler->line.settled && compiler->line.speed > 0) {
      lay_out_load(compiler->entry, model, compiler->line.speed);
    }
  }
}

// Leaves the line in the starting case. A belt that is slack there is meshed as if empty.
static void survey_cases(struct belt_compiler *compiler) {
  struct model *model = compiler->model;
  struct belt_line *line = &compiler->line;
  bool starts_running = model->settings.start == START_RUNNING;
  struct wheel *drive = &model->wheels[model->drive];
  double start_speed = drive->start_speed;
  for (int turn = 0; turn < 3; turn++) {
    drive->start_speed = turn == 1 && start_speed == 0 ? 1e-3 : start_speed;
    belt_line_solve(line, model,
                    (struct belt_case){.running = turn == 1 || (turn == 2 && starts_running),
                                       .for_seed = true});
    for (int place = 0; place < line->count; place++) {
      double *least = &compiler->least_tensions[place];
      *least = smaller(turn == 0 ? INFINITY : *least, line->samples[place].tension);
    }
    for (int strand = 0; strand < model->wheel_count; strand++) {
      double sum = 0;
      for (int place = strand_first(line, strand); place < strand_last(line, model, strand);
           place++) {
        const struct belt_sample *sample = &line->samples[place];
        sum += fabs(sample->tension) * (sample[1].distance - sample->distance);
        model->ropes->force_scale = larger(model->ropes->force_scale, sample->tension);
      }
      compiler->stretching[strand] =
          larger(compiler->stretching[strand], sum / model->ropes->material.axial_stiffness);
    }
  }
  if (!line->settled || sag_is_slack(line->sag)) {
    belt_line_solve(line, model, (struct belt_case){.reference = true});
  }
}

static bool allocate_loop(const struct belt_compiler *compiler, int count) {
  struct model *model = compiler->model;
  struct arena *arena = compiler->arena;
  model->element_count = model->ropes->element_count = count;
  model->block_count = model->first_rope_block + model->element_count;
  ALLOCATE(arena, model->tail, model->element_count);
  ALLOCATE(arena, model->head, model->element_count);
  ALLOCATE_ALIGNED(arena, model->laid_lengths.element, model->element_count, 0);
  ALLOCATE(arena, model->tail_share, model->element_count);
  ALLOCATE(arena, model->straight_position, model->block_count);
  if (!allocate_laying(model, arena)) {
    return fail_memory(compiler->diagnostics);
  }
  for (int element = 0; element < count; element++) {
    model->head[element] = model->first_rope_block + element;
    model->tail[(element + 1) % count] = model->head[element];
  }
  return true;
}

static bool allocate_mesh(struct belt_compiler *compiler) {
  double count = 0;
  for (int index = 0; index < compiler->zoning.count; index++) {
    count += compiler->zoning.zones[index].count;
  }
  if (!(count <= MOST_ELEMENTS && count >= 12)) {
    return fail_input(compiler->diagnostics,
                      "conveyor.element_length: the belt would have %.3g elements, and can have "
                      "from 12 to %d; change it, or the mesh",
                      count, MOST_ELEMENTS);
  }
  ALLOCATE(compiler->arena, compiler->model->ropes->marks, compiler->zoning.count + 1);
  if (zoning_has_long_elements(&compiler->zoning)) {
    ALLOCATE(compiler->arena, compiler->model->bays, (long)count);
  }
  return allocate_loop(compiler, (int)count);
}

static void make_elements(const struct belt_compiler *compiler) {
  struct model *model = compiler->model;
  struct rope *belt = model->ropes;
  const struct zone *zones = compiler->zoning.zones;
  int element = 0;
  for (const struct zone *zone = zones; zone < zones + compiler->zoning.count; zone++) {
    belt->marks[belt->mark_count++] =
        (struct mark){element, 0, (zone->from - zones->from) / belt_line_length(&compiler->line)};
    bool is_paired = zone->per_bay == 2 && strand_has_idlers(&model->strands[zone->strand]);
    for (int place = 0; place < (int)zone->count; place++, element++) {
      model->tail_share[element] = !is_paired ? 0.5 : place % 2 ? MIDDLE_SHARE : 1 - MIDDLE_SHARE;
      if (model->bays) {
        model->bays[element] = zone->bays;
      }
    }
  }
  belt->marks[belt->mark_count++] = (struct mark){element, 0, 1};
  rope_set_length(model, 0, belt->length);
  lump_ropes(model, &model->laid_lengths);
}

static int node_at_distance(const struct belt_compiler *compiler, double distance) {
  const struct zone *zones = compiler->zoning.zones;
  double length = belt_line_length(&compiler->line);
  distance -= length * floor((distance - zones->from) / length);
  int index = 0;
  while (index + 1 < compiler->zoning.count && distance > zones[index].to) {
    index++;
  }
  double place =
      zones[index].count * (distance - zones[index].from) / (zones[index].to - zones[index].from);
  return rope_wrap(compiler->model->ropes,
                   compiler->model->ropes->marks[index].node + (int)round(place));
}

static void make_belt_passage(const struct belt_compiler *compiler, int index, int node,
                              double element_length) {
  struct model *model = compiler->model;
  struct passage *passage = &model->passages[index];
  const struct wrap *wrap = &compiler->conveyor->wraps[index];
  *passage = (struct passage){.wheel = index,
                              .sense = 1,
                              .element_length = element_length,
                              .laid_wrap = wrap->angle,
                              .laid_node = node,
                              .has_fine_zone = model->ropes->flows};
  if (index == model->drive) { // the seed is laid from this node too, on either kind of mesh
    model->ropes->mesh_anchor = (struct mesh_anchor){
        model->ropes->flows, index, node, wrap_radial(wrap, model->wheels[index].axis, 0.5)};
  }
  fit_passage(model, passage);
  warn_of_coarse_mesh(model, passage, passage->laid_wrap, model->ropes->path,
                      compiler->diagnostics);
}

static void make_belt_passages(const struct belt_compiler *compiler) {
  struct model *model = compiler->model;
  for (int index = 0; index < model->wheel_count; index++) {
    int node = node_at_distance(compiler, pulley_distance(&compiler->line, index));
    make_belt_passage(compiler, index, node, model->laid_lengths.element[node]);
  }
}

// Rows of idlers start from here and run both ways: a node with one, or for a moving mesh an x.
struct row {
  int strand;
  int node;
  double x;
  double distance; // m, from the row's middle
};

// Moves to the next idler. Where fine elements do not make up a spacing, the bay is a little short.
static void step_row(const struct model *model, struct row *row, int way) {
  const struct strand *strand = &model->strands[row->strand];
  double spacing = strand->row.spacing / model->ropes->working_stretch;
  if (!model->ropes->flows) {
    double slope = track_at(&strand->row.track, row->x + way * strand->heading * spacing / 2).slope;
    row->x += way * strand->heading * strand->row.spacing / hypot(1, slope);
    row->distance += way * spacing;
    return;
  }
  double bay = 0;
  double next = model->laid_lengths.element[rope_element(model->ropes, row->node - (way < 0))];
  do {
    bay += next;
    row->node = rope_wrap(model->ropes, row->node + way);
    next = model->laid_lengths.element[rope_element(model->ropes, row->node - (way < 0))];
  } while (bay + next < 1.005 * spacing);
  row->distance += way * bay;
}

// Counts the idlers of a strand, and stores them too if there is room yet.
static void set_out_row(const struct belt_compiler *compiler, int index) {
  struct model *model = compiler->model;
  const struct strand *strand = &model->strands[index];
  const struct belt_line *line = &compiler->line;
  double from = line->samples[strand_first(line, index)].distance;
  double to = line->samples[strand_last(line, model, index)].distance;
  double origin = (from + to) / 2;
  for (const struct zone *zone = compiler->zoning.zones;
       zone < compiler->zoning.zones + compiler->zoning.count; zone++) {
    origin = zone->strand == index ? zone->from : origin;
  }
  double spare = (belt_line_length(line) - (to - from)) / 2 - 2 * strand->row.spacing;
  from -= smaller(spare, compiler->zoning.shifts[index]);
  to += smaller(spare, compiler->zoning.shifts[(index + 1) % model->wheel_count]);
  struct row row = {index, model->ropes->flows ? node_at_distance(compiler, origin) : -1,
                    (strand->ends[0].x + strand->ends[1].x) / 2, origin};
  while (row.distance > from) {
    step_row(model, &row, -1);
  }
  for (double behind = 0; row.distance < to;) {
    struct row here = row;
    step_row(model, &row, 1);
    double ahead = row.distance - here.distance;
    bool is_shared = element_is_long(model, rope_element(model->ropes, here.node)) ||
                     element_is_long(model, rope_element(model->ropes, here.node - 1));
    if (model->idlers) {
      double mass = strand->row.mass * (is_shared ? (behind + ahead) / 2 : ahead) *
                    model->ropes->working_stretch / strand->row.spacing;
      model->idlers[model->idler_count] = (struct idler){index, here.node, here.x, mass};
    }
    model->idler_count++;
    behind = ahead;
  }
}

static bool set_out_idlers(const struct belt_compiler *compiler) {
  struct model *model = compiler->model;
  for (int round = 0; round < 2; round++) {
    if (round > 0 && !ALLOCATE(compiler->arena, model->idlers, model->idler_count)) {
      return fail_memory(compiler->diagnostics);
    }
    model->idler_count = 0;
    for (int strand = 0; strand < model->strand_count; strand++) {
      if (strand_has_idlers(&model->strands[strand])) {
        set_out_row(compiler, strand);
      }
    }
  }
  return true;
}

// The checkpoint goes on to say at which nodes the pulleys are.
static bool take_stored_belt(const struct belt_compiler *compiler) {
  const struct stored_mesh *stored = compiler->stored;
  struct model *model = compiler->model;
  model->idler_count = stored->idler_count;
  if (!take_stored_marks(model->ropes, stored->ropes, compiler->arena) ||
      !ALLOCATE(compiler->arena, model->idlers, model->idler_count) ||
      (stored->bays && !ALLOCATE(compiler->arena, model->bays, model->ropes->element_count)) ||
      !allocate_loop(compiler, model->ropes->element_count)) {
    return fail_memory(compiler->diagnostics);
  }
  if (!rope_set_length(model, 0, model->ropes->length)) {
    return fail_input(
        compiler->diagnostics,
        "conveyor: the mesh of the checkpoint does not fit the belt; run the model from its start");
  }
  COPY(model->idlers, stored->idlers, model->idler_count);
  COPY(model->bays, stored->bays, stored->bays ? model->element_count : 0);
  COPY(model->tail_share, stored->tail_share, model->element_count);
  lump_ropes(model, &model->laid_lengths);
  for (int index = 0; index < model->wheel_count; index++) {
    make_belt_passage(compiler, index, 0, stored->pulley_elements[index]);
  }
  return true;
}

static bool mesh_belt(struct belt_compiler *compiler, struct arena *scratch) {
  if (!splice(compiler)) {
    return false;
  }
  match_load_to_speed(compiler);
  survey_cases(compiler);
  if (compiler->stored) {
    return take_stored_belt(compiler);
  }
  plan_zones(&compiler->zoning, compiler->entry, compiler->model, &compiler->line,
             compiler->stretching);
  if (compiler->joins_bays && !join_bays(&compiler->zoning, compiler->entry, compiler->model,
                                         &compiler->line, compiler->least_tensions, scratch)) {
    return fail_memory(compiler->diagnostics);
  }
  if (!allocate_mesh(compiler)) {
    return false;
  }
  make_elements(compiler);
  make_belt_passages(compiler);
  return set_out_idlers(compiler);
}

// Pulleys can make the return side far longer than the profile.
static bool check_idler_count(const struct model *model, struct diagnostics *diagnostics) {
  double count = 0;
  for (int index = head_pulley(model); index < model->wheel_count; index++) {
    const struct strand *strand = &model->strands[index];
    count += strand_has_idlers(strand)
                 ? fabs(strand->ends[1].x - strand->ends[0].x) / strand->row.spacing
                 : 0;
  }
  return count <= MOST_SIDE_IDLERS ||
         fail_input(diagnostics,
                    "conveyor.idlers.return.spacing: the return side would have %.3g idlers, and "
                    "can have at most %d; check it and the places of the pulleys, in m",
                    count, MOST_SIDE_IDLERS);
}

// A run goes on with the idlers that it had. In format 1, a strand that loops back had none.
static void keep_stored_rows(struct model *model, const struct stored_mesh *stored) {
  for (int index = head_pulley(model); index < model->strand_count; index++) {
    bool keeps = model->strands[index].heading < 0;
    for (int idler = 0; !stored->is_planned_again && idler < stored->idler_count; idler++) {
      keeps |= stored->idlers[idler].strand == index;
    }
    model->strands[index].row.track.corner_count *= keeps;
  }
}

bool compile_belt(const struct conveyor_entry *entry, const struct conveyor *conveyor,
                  const struct stored_mesh *stored, struct model *model, struct arena *arena,
                  struct diagnostics *diagnostics) {
  bool states_mesh = entry->moving || !isnan(entry->element_length);
  if (states_mesh && entry->bays_per_element > 1) {
    return fail_input(diagnostics, "conveyor.bays_per_element: an element_length or a moving mesh "
                                   "meshes every idler; remove this, or that");
  }
  struct belt_compiler compiler = {.entry = entry,
                                   .conveyor = conveyor,
                                   .stored = stored && !stored->is_planned_again ? stored : NULL,
                                   .joins_bays =
                                       !stored && !states_mesh && entry->bays_per_element != 1,
                                   .model = model,
                                   .arena = arena,
                                   .diagnostics = diagnostics};
  model->ropes->slide_wheel = model->tensioner;
  if (stored) {
    keep_stored_rows(model, stored);
  }
  if (!check_idler_count(model, diagnostics)) {
    return false;
  }
  struct arena scratch = {0};
  ALLOCATE(&scratch, compiler.stretching, model->wheel_count);
  ALLOCATE(&scratch, compiler.zoning.shifts, model->wheel_count);
  ALLOCATE(&scratch, compiler.zoning.zones, 2L * model->wheel_count);
  bool valid = belt_line_create(&compiler.line, model, conveyor, &scratch) &&
                       ALLOCATE(&scratch, compiler.least_tensions, compiler.line.count) &&
                       !scratch.exhausted
                   ? mesh_belt(&compiler, &scratch)
                   : fail_memory(diagnostics);
  arena_free(&scratch);
  return valid;
}

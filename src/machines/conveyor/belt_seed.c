#include "machines/conveyor/belt_seed.h"

#include "machines/conveyor/belt_checks.h"
#include "machines/conveyor/loading.h"

static const double PRESSED_IN = 1e-7; // m, so that statics starts with the idlers closed

static struct belt_sample blend_samples(const struct belt_line *line, double distance) {
  distance -= belt_line_length(line) * floor(distance / belt_line_length(line));
  const struct belt_sample *sample = &line->samples[belt_sample_at(line, distance)];
  double share = (distance - sample->distance) / (sample[1].distance - sample->distance);
  struct belt_sample blend = *sample;
  blend.distance = distance;
  blend.at = vec_blend(sample->at, sample[1].at, share);
  blend.tension += share * (sample[1].tension - sample->tension);
  blend.lift += share * (sample[1].lift - sample->lift);
  return blend;
}

struct seeding {
  struct model *model;
  const struct belt_line *line;
  double *distances; // m [element_count], of each node along the line
};

static void place_nodes(const struct seeding *seeding) {
  struct model *model = seeding->model;
  const struct belt_line *line = seeding->line;
  double distance = pulley_distance(line, model->drive);
  for (int place = 0; place < model->element_count; place++) {
    int node = rope_wrap(model->ropes, model->ropes->mesh_anchor.node + place);
    double length =
        model->laid_lengths.element[node] * belt_line_length(line) / model->ropes->length;
    struct belt_sample sample = blend_samples(line, distance);
    seeding->distances[node] = sample.distance;
    model->laid_position[model->tail[node]] = sample.at;
    model->laid_tension[node] = blend_samples(line, distance + length / 2).tension;
    for (int pulley = 0; pulley < model->wheel_count; pulley++) {
      if (fabs(sample.distance - pulley_distance(line, pulley)) <= length) {
        model->passages[pulley].laid_node = model->passages[pulley].straight_node = node;
      }
    }
    distance += length;
  }
}

// Hangs the nodes that lie between two supports, from `node` on, and returns the first beyond.
static int hang_bay(const struct seeding *seeding, const struct strand *strand, int node,
                    double from, double to) {
  struct model *model = seeding->model;
  for (; seeding->distances[node] >= from && seeding->distances[node] < to;
       node = rope_wrap(model->ropes, node + 1)) {
    double distance = seeding->distances[node];
    struct belt_sample sample = blend_samples(seeding->line, distance);
    vec3 *position = &model->laid_position[model->tail[node]];
    vec3 along = vec_unit(vec_subtract(strand->ends[1], strand->ends[0]));
    if (strand_has_idlers(strand)) {
      struct track_place track = track_at(&strand->row.track, position->x);
      position->z = sample.lift > 0 ? position->z : track.height - PRESSED_IN;
      along = vec_unit(vec(1, 0, track.slope));
    }
    double sag = sample.bend * (distance - from) * (to - distance) * element_share(model, node, 0);
    *position = vec_add_scaled(*position, sag, vec_unit(vec_across(model->gravity, along)));
  }
  return node;
}

static double idler_distance(const struct seeding *seeding, const struct idler *idler,
                             int *sample) {
  const struct belt_line *line = seeding->line;
  if (idler->node >= 0) {
    return seeding->distances[idler->node];
  }
  int heading = seeding->model->strands[idler->strand].heading;
  while (*sample + 1 < strand_last(line, seeding->model, idler->strand) &&
         heading * (line->samples[*sample + 1].at.x - idler->x) < 0) {
    ++*sample;
  }
  const struct belt_sample *at = &line->samples[*sample];
  return at->distance +
         (at[1].distance - at->distance) * (idler->x - at->at.x) / (at[1].at.x - at->at.x);
}

static void hang_strand(const struct seeding *seeding, int index) {
  const struct model *model = seeding->model;
  const struct strand *strand = &model->strands[index];
  int sample = strand_first(seeding->line, index);
  double from = seeding->line->samples[sample].distance;
  double end = seeding->line->samples[strand_last(seeding->line, model, index)].distance;
  int node = model->passages[index].laid_node;
  double middle = seeding->distances[node];
  for (int count = 0;
       count < model->element_count &&
       (index == 0 ? seeding->distances[node] >= middle : seeding->distances[node] < from);
       count++) {
    node = rope_wrap(model->ropes, node + 1);
  }
  for (int number = 0; number < model->idler_count; number++) {
    const struct idler *idler = &model->idlers[number];
    double to = idler->strand == index ? idler_distance(seeding, idler, &sample) : from;
    int before = rope_element(model->ropes, idler->node - 1);
    double bays = element_is_long(model, before) ? model->bays[before] : 1;
    if (to > from && to < end && to < from + 2 * bays * strand->row.spacing) {
      node = hang_bay(seeding, strand, node, from, to);
      from = to;
    }
  }
  hang_bay(seeding, strand, node, from, end);
}

bool seed_belt(struct model *model, const void *conveyor, bool running,
               struct diagnostics *diagnostics) {
  struct arena arena = {0};
  struct belt_line line;
  struct seeding seeding = {model, &line, NULL};
  bool seeded = (belt_line_create(&line, model, conveyor, &arena) &&
                 ALLOCATE(&arena, seeding.distances, model->element_count)) ||
                fail_memory(diagnostics);
  if (seeded) {
    belt_line_solve(&line, model, (struct belt_case){.running = running, .for_seed = true});
    seeded = check_belt_line(&line, model, FAILURE_SOLVE, diagnostics);
  }
  if (seeded) {
    place_nodes(&seeding);
    for (int strand = 0; strand < model->wheel_count; strand++) {
      hang_strand(&seeding, strand);
      const struct belt_pulley *pulley = &line.pulleys[strand];
      model->passages[strand].laid_ratio =
          pulley->friction_used > 0 ? sign_of(pulley->pull) * pulley->friction_used : 0;
    }
    if (running) {
      model->wheels[model->drive].start_speed = line.speed;
      warn_of_idle_feeds(model, line.speed, diagnostics);
    }
    model->laid_position[model->wheels[model->tensioner].block].at[WHEEL_TRAVEL] =
        model->wheels[model->tensioner].slide.lock_at < 0 ? 0 : line.travel;
    COPY(model->straight_position, model->laid_position, model->block_count);
  }
  arena_free(&arena);
  return seeded;
}

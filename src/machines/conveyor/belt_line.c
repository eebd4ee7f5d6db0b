#include "machines/conveyor/belt_line.h"

#include "base/root.h"
#include "kernel/elements/drives.h"
#include "kernel/measure/readings.h"
#include "machines/conveyor/free_spans.h"
#include "machines/conveyor/line_drags.h"

enum { WRAP_SAMPLES = 64, FREE_SAMPLES = 16, MOST_ROUNDS = 60 };

struct marching {
  struct belt_line *line;
  const struct model *model;
  const struct material *belt;
  struct belt_case which;
  double gravity;      // m/s^2
  double free_stretch; // by temperature
  double start;        // N, leaving the tail
  double total;        // N, of all drives
  double advantage;    // m of path for each m of travel
};

static int count_strand_samples(const struct strand *strand) {
  double run = fabs(strand->ends[1].x - strand->ends[0].x);
  return strand_has_idlers(strand) ? (int)ceil(run / strand->row.spacing) + FREE_SAMPLES
                                   : FREE_SAMPLES;
}

bool belt_line_create(struct belt_line *line, const struct model *model,
                      const struct conveyor *conveyor, struct arena *arena) {
  *line = (struct belt_line){.conveyor = conveyor};
  if (!ALLOCATE(arena, line->pulleys, model->wheel_count)) {
    return false;
  }
  for (int strand = 0; strand < model->wheel_count; strand++) {
    struct belt_pulley *next = &line->pulleys[(strand + 1) % model->wheel_count];
    next->first = line->count + count_strand_samples(&model->strands[strand]);
    line->count = next->last = next->first + WRAP_SAMPLES;
  }
  return ALLOCATE(arena, line->local_forces, model->drag_count + model->feed_count + 1L) &&
         ALLOCATE(arena, line->samples, ++line->count);
}

static vec3 pulley_shift(const struct marching *marching, int pulley) {
  const struct model *model = marching->model;
  bool moves = marching->which.for_seed && pulley % model->wheel_count == model->tensioner;
  return vec_scale(moves ? marching->line->travel : 0,
                   model->wheels[model->tensioner].slide.direction);
}

static void place_wrap(const struct marching *marching, int pulley) {
  const struct wheel *wheel = &marching->model->wheels[pulley];
  const struct wrap *wrap = &marching->line->conveyor->wraps[pulley];
  vec3 centre = vec_add(wheel->centre, pulley_shift(marching, pulley));
  for (int index = 0; index <= WRAP_SAMPLES; index++) {
    vec3 radial = wrap_radial(wrap, wheel->axis, (double)index / WRAP_SAMPLES);
    marching->line->samples[marching->line->pulleys[pulley].first + index].at =
        vec_add_scaled(centre, wheel->radius, radial);
  }
}

static void place_strand(const struct marching *marching, int index) {
  const struct model *model = marching->model;
  const struct strand *strand = &model->strands[index];
  int count = count_strand_samples(strand);
  struct belt_sample *samples = &marching->line->samples[strand_first(marching->line, index)];
  vec3 from = vec_add(strand->ends[0], pulley_shift(marching, index));
  vec3 to = vec_add(strand->ends[1], pulley_shift(marching, index + 1));
  for (int place = 0; place < count; place++) {
    vec3 at = vec_blend(from, to, (double)place / count);
    at.z =
        place > 0 && strand_has_idlers(strand) ? track_at(&strand->row.track, at.x).height : at.z;
    samples[place].at = at;
    samples[place].lift = 0;
    bool is_loaded =
        bulk_lies_on(&model->ropes->bulk, model->strands, index) && !marching->which.reference;
    samples[place].load = is_loaded ? strand_mean_load(&model->ropes->bulk, strand, at.x,
                                                       at.x + (to.x - from.x) / count)
                                    : 0;
  }
}

// N: what is left of the tension to carry weight with.
static double bearing_tension(const struct marching *marching, const struct belt_sample *sample) {
  double mass = marching->belt->mass_per_length + sample->load;
  return sample->tension - marching->which.for_seed * mass * square(marching->line->speed);
}

// A belt cannot curve upward more sharply than it hangs. With that curve taken off the heights, its
// shape is their upper hull. `lift` holds those heights meanwhile, and `distance` the hull's links.
static void lift_strand(const struct marching *marching, int index) {
  struct belt_sample *samples = &marching->line->samples[strand_first(marching->line, index)];
  int count = count_strand_samples(&marching->model->strands[index]);
  double slope = 0;
  double hanging = 0;
  for (int place = 0; place <= count; place++) {
    samples[place].lift = samples[place].at.z - hanging;
    int back = place - 1;
    while (back > 0) {
      int earlier = (int)samples[back].distance;
      if ((samples[back].lift - samples[earlier].lift) * (place - back) >
          (samples[place].lift - samples[back].lift) * (back - earlier)) {
        break;
      }
      back = earlier;
    }
    samples[place].distance = back;
    vec3 chord = vec_subtract(samples[place + 1].at, samples[place].at);
    double weight = (marching->belt->mass_per_length + samples[place].load) * marching->gravity;
    slope +=
        vec_dot(chord, chord) * weight / larger(bearing_tension(marching, &samples[place]), weight);
    hanging += slope;
  }
  for (int place = count; place > 0; place = (int)samples[place].distance) {
    int back = (int)samples[place].distance;
    for (int between = back + 1; between < place; between++) {
      double hull = samples[back].lift +
                    (samples[place].lift - samples[back].lift) * (between - back) / (place - back);
      samples[between].lift = hull - samples[between].lift;
      samples[between].at.z += samples[between].lift;
    }
    samples[place].lift = 0;
  }
  samples[0].lift = 0;
}

static void advance(const struct marching *marching, struct belt_sample *sample, double force,
                    double excess) {
  vec3 chord = vec_subtract(sample[1].at, sample->at);
  sample[1].tension =
      sample->tension + force +
      (marching->belt->mass_per_length + sample->load) * marching->gravity * chord.z +
      (marching->belt->mass_per_length + sample->load) * marching->which.acceleration *
          vec_length(chord);
  double strain =
      larger(0, sample->tension + sample[1].tension) / (2 * marching->belt->axial_stiffness);
  sample[1].distance =
      sample->distance + vec_length(chord) * (1 + excess) / (marching->free_stretch + strain);
}

// The idlers resist with a share of their load and of their own weight. A curve adds to that load.
static double resistance_of(const struct marching *marching, const struct strand *strand,
                            const struct belt_sample *sample, bool is_first) {
  vec3 chord = vec_subtract(sample[1].at, sample->at);
  if (!strand_has_idlers(strand) || sample->lift > 0) {
    return 0;
  }
  double turn = is_first
                    ? 0
                    : strand->heading * vec_angle_about(vec_subtract(sample->at, sample[-1].at),
                                                        chord, vec(0, 1, 0));
  double load =
      (marching->belt->mass_per_length + sample->load) * marching->gravity * fabs(chord.x) +
      turn * bearing_tension(marching, sample);
  return row_resistance(&strand->row, smaller(sample->at.x, sample[1].at.x),
                        larger(sample->at.x, sample[1].at.x)) *
         (larger(0, load) +
          strand->row.mass / strand->row.spacing * marching->gravity * vec_length(chord));
}

// N, against the belt's path: of the drags and feeds between a sample and the next.
static double local_resistance(const struct marching *marching, int strand, int place) {
  struct belt_line *line = marching->line;
  double force = line->speed == 0 ? 0 : resist_locally(line, marching->model, strand, place);
  line->local_resistance += sign_of(line->speed) * force;
  return force;
}

static void march_strand(const struct marching *marching, int index) {
  struct belt_line *line = marching->line;
  const struct strand *strand = &marching->model->strands[index];
  int first = strand_first(line, index);
  int last = strand_last(line, marching->model, index);
  double span = strand_has_idlers(strand)
                    ? strand->row.spacing
                    : vec_distance(line->samples[first].at, line->samples[last].at);
  bool is_free = is_free_span(marching->model, index);
  line->pulleys[index].free_sag = 0;
  for (int place = first; place < last; place++) {
    struct belt_sample *sample = &line->samples[place];
    vec3 chord = vec_subtract(sample[1].at, sample->at);
    double weight = (marching->belt->mass_per_length + sample->load) * marching->gravity;
    double sag = weight * span /
                 (8 * larger(bearing_tension(marching, sample), weight * span / (8 * SLACK_SAG)));
    sample->bend = sample->lift > 0 ? 0 : 8 * sag / span * fabs(chord.x) / vec_length(chord);
    if (is_free && !sag_is_slack(sag)) {
      sag *= fabs(chord.x) / vec_length(chord);
      line->pulleys[index].free_sag = larger(line->pulleys[index].free_sag, sag);
    }
    bool is_worst = sag_is_slack(sag) ? !sag_is_slack(line->sag) ||
                                            sample->tension < line->samples[line->slackest].tension
                                      : (strand_has_idlers(strand) || is_free) && sag > line->sag;
    if (is_worst) {
      line->sag = sag;
      line->slackest = place;
    }
    double resistance =
        line->speed == 0 ? 0 : resistance_of(marching, strand, sample, place == first);
    line->main_resistance += resistance;
    double idlers = strand_has_idlers(strand) && sample->lift == 0 ? strand->row.mass / span : 0;
    line->lift_force += sample->load * marching->gravity * chord.z;
    advance(marching, sample,
            idlers * line->acceleration * vec_length(chord) + sign_of(line->speed) * resistance +
                local_resistance(marching, index, place) +
                marching->belt->viscous_damping * line->speed * vec_length(chord),
            square(sample->bend * span) / 24);
  }
}

static void march(struct marching *marching) {
  struct belt_line *line = marching->line;
  const struct model *model = marching->model;
  line->main_resistance = line->local_resistance = line->lift_force = line->sag = 0;
  line->samples[0].tension = marching->start;
  line->samples[0].distance = 0;
  for (int strand = 0; strand < model->wheel_count; strand++) {
    march_strand(marching, strand);
    const struct belt_pulley *pulley = &line->pulleys[(strand + 1) % model->wheel_count];
    for (int place = pulley->first; place < pulley->last; place++) {
      advance(marching, &line->samples[place], -pulley->pull / WRAP_SAMPLES, 0);
    }
  }
}

// N: along the slide, of the belt on the take-up.
static double take_up_force(struct marching *marching) {
  const struct model *model = marching->model;
  const struct wheel *wheel = &model->wheels[model->tensioner];
  const struct wrap *wrap = &marching->line->conveyor->wraps[model->tensioner];
  const struct belt_pulley *pulley = &marching->line->pulleys[model->tensioner];
  double force = marching->belt->mass_per_length * marching->gravity * wheel->radius * wrap->angle *
                 wheel->slide.direction.z;
  marching->advantage = 0;
  for (int end = 0; end < 2; end++) {
    vec3 along = vec_cross(wheel->axis, wrap_radial(wrap, wheel->axis, end));
    double share = (end ? -1 : 1) * vec_dot(along, wheel->slide.direction);
    double flux =
        marching->which.for_seed * marching->belt->mass_per_length * square(marching->line->speed);
    force += share * (marching->line->samples[end ? pulley->last : pulley->first].tension - flux);
    marching->advantage += share;
  }
  return force;
}

// N, of a brake that drags on a pulley, and of its inertia.
static double dragging_pull(const struct marching *marching, int index) {
  const struct wheel *wheel = &marching->model->wheels[index];
  double braking = index == marching->model->drive
                       ? (marching->which.running ? dragging_force(wheel) : 0)
                       : sign_of(marching->line->speed) *
                             schedule_before(&wheel->brake_torque, 0).x / wheel->radius;
  return -braking - marching->line->pulleys[index].inertia_force;
}

// At rest and in braking, motors on a curve are off, and the main drive holds the belt.
static bool share_pull(struct marching *marching) {
  const struct model *model = marching->model;
  const struct wheel *main = &model->wheels[model->drive];
  struct belt_line *line = marching->line;
  double motors = marching->total;
  for (int index = 0; index < model->wheel_count; index++) {
    motors -= dragging_pull(marching, index);
  }
  bool is_powered = marching->which.running && line->acceleration * line->speed >= 0;
  if (is_powered && main->torque_curve.given) {
    double speed = shared_curve_speed(model, main, motors * main->radius, NULL, NULL);
    if (isnan(speed)) {
      return false;
    }
    line->speed = speed;
  }
  double *main_pull = &line->pulleys[model->drive].pull;
  double main_force = *main_pull - dragging_pull(marching, model->drive);
  double shares = 1;
  for (int index = 0; index < model->wheel_count; index++) {
    const struct wheel *wheel = &model->wheels[index];
    bool gives =
        wheel->follows && ((wheel->share > 0 && wheel->motor.switch_on == 0) || is_powered);
    double force = gives ? following_force(wheel, main_force, line->speed) : 0;
    line->pulleys[index].pull = wheel == main ? *main_pull : force + dragging_pull(marching, index);
    motors -= force;
    shares += wheel->share;
  }
  *main_pull += (motors - main_force) / shares;
  return true;
}

// Returns by how much the loop's tension does not close.
static double lay_loop(struct marching *marching) {
  struct belt_line *line = marching->line;
  const struct model *model = marching->model;
  for (int index = 0; index < model->wheel_count; index++) {
    place_wrap(marching, index);
  }
  for (int index = 0; index < model->wheel_count; index++) {
    place_strand(marching, index);
    if (strand_has_idlers(&model->strands[index])) {
      lift_strand(marching, index);
    }
  }
  line->settled = share_pull(marching); // an early round may ask for any pull
  march(marching);
  double gap = line->samples[line->count - 1].tension - marching->start;
  marching->total = gap;
  for (int index = 0; index < model->wheel_count; index++) {
    marching->total += line->pulleys[index].pull;
  }
  line->force = take_up_force(marching);
  return gap;
}

// With the take-up free under `force`. Returns its travel.
static double settle(double force, void *context) {
  struct marching *marching = context;
  struct belt_line *line = marching->line;
  double length = marching->model->ropes->length;
  for (int round = 0; round < MOST_ROUNDS; round++) {
    double gap = lay_loop(marching);
    double taken_up = marching->which.for_seed ? 0
                                               : line->travel * marching->advantage /
                                                     marching->model->ropes->working_stretch;
    double spare = marching->which.reference ? 0 : length - belt_line_length(line) - taken_up;
    if (round > 1 &&
        fabs(gap) + fabs(force - line->force) < 1e-10 * (force + fabs(marching->total)) &&
        fabs(spare) < 1e-10 * length) {
      break;
    }
    marching->start += (force - line->force) / marching->advantage;
    line->travel += round > 1 ? spare / marching->advantage : 0;
    line->travel = clamp(line->travel, -0.2 * length, 0.2 * length);
  }
  return line->travel;
}

// m: how far the take-up would go beyond where its lock, stops or spring put it under `force`.
static double excess_travel(double force, void *context) {
  const struct marching *marching = context;
  const struct slide *slide = &marching->model->wheels[marching->model->tensioner].slide;
  double lack = schedule_before(&slide->force, 0).x + marching->which.friction - force;
  double allowed = clamp(lack / larger(slide->stiffness, 1e-9), slide->stroke[0], slide->stroke[1]);
  return settle(force, context) - (slide->lock_at < 0 ? 0 : allowed);
}

void belt_line_solve(struct belt_line *line, const struct model *model, struct belt_case which) {
  const struct material *belt = &model->ropes->material;
  const struct slide *slide = &model->wheels[model->tensioner].slide;
  double force = schedule_before(&slide->force, 0).x + which.friction;
  struct marching marching = {
      line,
      model,
      belt,
      which,
      -model->gravity.z,
      1 + (which.reference ? 0 : belt->thermal_expansion * model->temperature_change),
      force / 2,
      0,
      2};
  line->speed = which.running ? model->wheels[model->drive].start_speed : 0;
  line->speed = which.acceleration == 0 ? line->speed : which.speed;
  line->acceleration = which.acceleration;
  for (int index = 0; index < model->wheel_count; index++) {
    const struct wheel *wheel = &model->wheels[index];
    bool is_turned = wheel->friction > 0 || index == model->drive;
    line->pulleys[index].inertia_force =
        is_turned * which.acceleration * wheel->inertia / square(wheel->radius);
  }
  line->travel = 0;
  line->settled = true;
  double travel = settle(force, &marching);
  bool is_held = slide->lock_at < 0 || slide->stiffness > 0 || travel < slide->stroke[0] ||
                 travel > slide->stroke[1];
  if (is_held && !which.reference) {
    double way = sign_of(travel - (slide->lock_at < 0 || slide->stiffness > 0
                                       ? 0
                                       : clamp(travel, slide->stroke[0], slide->stroke[1])));
    double near = force * (1 - 1e-9 * way);
    double far = near * (way > 0 ? 0.7 : 1.5);
    for (int round = 0; round < 20 && way * excess_travel(far, &marching) > 0; round++) {
      near = far;
      far *= way > 0 ? 0.7 : 1.5;
    }
    double miss = way == 0 ? 0
                           : excess_travel(find_root(excess_travel, &marching, smaller(near, far),
                                                     larger(near, far)),
                                           &marching);
    line->sag = fabs(miss) < 1e-4 ? line->sag : SLACK_SAG;
  }
  for (int index = 0; index < model->wheel_count; index++) {
    struct belt_pulley *pulley = &line->pulleys[index];
    double leaving = line->samples[pulley->last].tension;
    pulley->friction_used = friction_used(line->samples[pulley->first].tension, leaving,
                                          belt->mass_per_length * square(line->speed),
                                          line->conveyor->wraps[index].angle);
  }
}

int belt_sample_at(const struct belt_line *line, double distance) {
  int low = 0;
  int high = line->count - 1;
  while (high - low > 1) {
    int middle = low + (high - low) / 2;
    *(line->samples[middle].distance <= distance ? &low : &high) = middle;
  }
  return low;
}

// Only positions and stretches are judged. An impact makes velocities and damping forces jump by
// as much in any step, however short, so to judge those would drive the step to nothing.
#include "kernel/dynamics/step_error.h"

#include "kernel/dynamics/events.h"
#include "kernel/forces/transport.h"
#include "kernel/model/leads.h"

// Tension is judged by its means over so many sections of a rope. They show the waves that load a
// machine, and not the ringing of single elements.
enum { SECTIONS = 8 };

// Positions are judged against this share of a rope's length: about the stretch of a working rope.
static const double WORKING_STRAIN = 1e-3;
// m, in its place on a graded mesh: about the sag of a span, which does not grow with the line.
static const double WORKING_SAG = 1.5;
static const double WORKING_TURN = 0.1; // rad, likewise for rotations
static const double SOUND_SHARE = 0.6;  // of the coarse travel

// A travelling carrier ripples as it passes nodes, and that error does not add up.
static const double CARRIER_LEEWAY = 2;

double coarse_travel(const struct model *model, const struct passage *passage) {
  return passage->by_segments ? passage->element_length
                              : COARSE_TURN * model->wheels[passage->wheel].radius;
}

int block_on_wheel(const struct balance *balance, int passage_index) {
  const struct model *model = balance->model;
  const struct passage *passage = &model->passages[passage_index];
  const struct tracker *tracker = &balance->contacts.trackers[passage_index];
  return tracker->gap < passage->lead_gap
             ? rope_block(model, &model->ropes[passage->rope], tracker->node)
             : -1;
}

struct judgement {
  const struct scheme_step *step;
  const struct state *state;
  const struct balance *balance;
  const struct model *model;
  double tolerance;
  vec3 *errors; // m [block_count]
  struct step_error worst;
};

// For an error that grows as the step to the power `order`.
static void judge(struct judgement *judgement, double error, double allowed, int order, int block) {
  double needed = judgement->worst.fit; // the root is dear, and most errors are not the worst
  if (allowed >= error * (order == 1   ? needed
                          : order == 2 ? square(needed)
                                       : needed * square(needed))) {
    return;
  }
  double fit = error > 0 ? pow(allowed / error, 1.0 / order) : INFINITY;
  if (fit < judgement->worst.fit) {
    judgement->worst = (struct step_error){fit, block};
  }
}

// A position's local error is first x (v - v_start) + second x (v - v_predicted), where the
// prediction carries on the last step's change of velocity.
struct error_weights {
  double first, second; // s
  double trend;         // this step's length over the last one's
  int order;
};

// After a step h0, v - v_predicted = q''' h (h + h0) / 2. BDF2 errs by q''' weight h (h + h0) / 6,
// and the theta-method by q'' (theta - 1/2) h^2 + q''' h^3 / 12.
static struct error_weights weigh_errors(const struct scheme_step *step,
                                         const struct state *state) {
  if (state->last_step == 0) {
    return (struct error_weights){.first = step->length / 2, .order = 2};
  }
  double trend = step->length / state->last_step;
  if (step->memory > 0) {
    return (struct error_weights){.second = step->weight / 3, .trend = trend, .order = 3};
  }
  return (struct error_weights){.first = (step->theta - 0.5) * step->length,
                                .second = step->length * trend / (6 * (1 + trend)),
                                .trend = trend,
                                .order = 2};
}

static vec3 local_error(const struct error_weights *weights, vec3 last, vec3 start, vec3 end) {
  vec3 change = vec_subtract(end, start);
  return vec_add_scaled(vec_scale(weights->first + weights->second, change),
                        -weights->second * weights->trend, vec_subtract(start, last));
}

// Of the material, since the motion of a mesh in place is a free choice. What is held has none.
static void find_errors(struct judgement *judgement, const struct error_weights *weights) {
  const struct state *state = judgement->state;
  const struct balance *balance = judgement->balance;
  const struct model *model = judgement->model;
  for (int block = 0; block < model->block_count; block++) {
    vec3 error = local_error(weights, state->last_velocity[block], state->velocity[block],
                             scheme_end_velocity(judgement->step, balance, block));
    judgement->errors[block] = system_free_part(&balance->system, block, error);
  }
  for (const struct rope *rope = model->ropes; rope < model->ropes + model->rope_count; rope++) {
    for (int node = 0; rope->flows && node < rope_node_count(rope); node++) {
      int block = rope_block(model, rope, node);
      if (block >= model->first_rope_block) {
        vec3 error = local_error(weights, state->last_carried[block], state->carried[block],
                                 carried_velocity(state, balance, rope, node));
        judgement->errors[block] = vec_add(judgement->errors[block], error);
      }
    }
  }
}

// A rebound begins at the end of its step, so its lateness is a true error.
static bool may_rebound(const struct contact *contact, const struct model *model) {
  return contact_restitution(contact, model) > 0 && contact->start.status == CONTACT_OPEN;
}

// An obstacle puts a node exactly on its surface, however abruptly the node arrives. On a rim, slip
// is measured along the arc, so the turning is no error either.
static void excuse_contacts(struct judgement *judgement) {
  const struct contact_set *set = &judgement->balance->contacts;
  for (const struct contact *contact = set->items; contact < set->items + set->count; contact++) {
    bool touches = contact->status != CONTACT_OPEN || contact->start.status != CONTACT_OPEN;
    if (!touches || !contact_is_unilateral(contact) || may_rebound(contact, judgement->model)) {
      continue;
    }
    for (int index = 0; index <= contact->linked; index++) {
      vec3 *error = &judgement->errors[contact->blocks[index]];
      vec3 normal = vec_unit(contact->gradient[index].row[NORMAL]);
      *error = contact_is_on_rim(contact)
                   ? vec_zero()
                   : vec_add_scaled(*error, -vec_dot(*error, normal), normal);
    }
  }
}

// m, against which errors of position are judged.
static double working_move(const struct judgement *judgement, const struct rope *rope) {
  return rope_is_graded(rope)
             ? WORKING_SAG
             : WORKING_STRAIN * state_rope_length(judgement->state, judgement->model, rope);
}

// By the root mean square along the rope.
static void judge_shape(struct judgement *judgement, const struct rope *rope, int order) {
  const struct model *model = judgement->model;
  double sum = 0;
  double greatest = 0;
  int worst = model->tail[rope->first_element];
  for (int element = rope->first_element; element < rope->first_element + rope->element_count;
       element++) {
    int block = model->head[element];
    double part = judgement->state->lengths.element[element] *
                  vec_dot(judgement->errors[block], judgement->errors[block]);
    sum += part;
    worst = part > greatest ? block : worst;
    greatest = larger(greatest, part);
  }
  double length = state_rope_length(judgement->state, model, rope);
  judge(judgement, sqrt(sum / length), judgement->tolerance * working_move(judgement, rope), order,
        worst);
}

// A bogie has no mass, and only follows its carrier's grip.
static bool is_bogie(const struct model *model, int block) {
  int index = block < model->point_count ? model->points[block].rider : -1;
  const struct rider *rider = index >= 0 ? &model->riders[index] : rider_at_block(model, block);
  return rider && rider->carriage;
}

// Points, wheels and swinging carriers, each by itself. A battery's rollers only follow the rope.
static void judge_bodies(struct judgement *judgement, int order) {
  const struct model *model = judgement->model;
  double leeway = has_travelling_carriers(model) ? CARRIER_LEEWAY : 1;
  double move = 0;
  for (int index = 0; index < model->rope_count; index++) {
    move = larger(move, working_move(judgement, &model->ropes[index]));
  }
  for (int block = 0; block < model->first_rope_block && move > 0; block++) {
    const struct wheel *wheel = wheel_at_block(model, block);
    if (block_is_turn(model, block)) { // only as far as it has inertia
      vec3 error = judgement->errors[block];
      mat3 inertia = judgement->state->lengths.turn_inertia[block - first_turn_block(model)];
      error = mat_apply(mat_turn(turn_of(judgement->state->position, NULL, block), inertia), error);
      judge(judgement, vec_length(error) / mat_trace(inertia), judgement->tolerance * WORKING_TURN,
            order, block);
    } else if (wheel ? wheel->roller < 0 : !is_bogie(model, block)) {
      judge(judgement, vec_length(judgement->errors[block]),
            judgement->tolerance * move * (block >= model->first_body_block ? leeway : 1), order,
            block);
    }
  }
}

struct section {
  double length;    // m, unstretched
  double stretch;   // m, at the step's end
  double departure; // m, of that from the straight line through the two states before
};

static struct section measure_section(const struct judgement *judgement, const struct rope *rope,
                                      int first, int end) {
  const struct state *state = judgement->state;
  double trend = state->step_taken > 0 ? judgement->step->length / state->step_taken : 0;
  struct section section = {0};
  for (int element = first; element < end; element++) {
    double last =
        larger(tension_floor(rope), state->extension[element] - state->last_extending[element]);
    double start = larger(tension_floor(rope), state->extension[element]);
    double now = larger(tension_floor(rope),
                        judgement->balance->cables.chord[element] -
                            cable_free_length(state, rope, element, state->thermal_change));
    section.length += state->lengths.element[element];
    section.stretch += now;
    section.departure += now - start - trend * (start - last);
  }
  return section;
}

// s. A step shorter than a wave takes over an element only uncovers the mesh's own ringing, which
// in a rope that snaps taut would ask for shorter steps still. A rope of few elements is a spring,
// whose ringing is meant.
static double finest_wave_step(const struct rope *rope, double length) {
  double speed = sqrt(rope->material.axial_stiffness / rope->material.mass_per_length);
  double element = rope->spare_count > 0 ? rope_mean_element(rope) : length / rope->element_count;
  return smaller(element, length / 100) / speed;
}

// Sections have equal counts of elements, of which a winch's lead is one, or equal lengths if some
// elements are long.
static int section_start(const struct judgement *judgement, const struct rope *rope, int index,
                         int count) {
  int element = rope->first_element;
  if (index == 0 || index == count) {
    return element + (index > 0 ? rope->element_count : 0);
  }
  if (!judgement->model->bays) {
    int first = waiting_nodes(judgement->model, judgement->state, rope, 0);
    int end = rope->element_count - waiting_nodes(judgement->model, judgement->state, rope, 1);
    return element + first + (end - first) * index / count;
  }
  for (double left = rope->length * index / count; left > 0; element++) {
    left -= judgement->state->lengths.element[element];
  }
  return element;
}

// A swing of tension A at frequency w departs by A (w h)^2, and BDF2 errs by a third of that for
// each radian of the swing. This sees what positions cannot: the vibration of a stiff rope.
static void judge_tension(struct judgement *judgement, const struct rope *rope) {
  int count = rope->element_count < SECTIONS ? rope->element_count : SECTIONS;
  double strain = rope->force_scale / rope->material.axial_stiffness;
  double sum = 0;
  double greatest = 0;
  int worst = rope->first_element;
  for (int index = 0; index < count; index++) {
    int first = section_start(judgement, rope, index, count);
    int end = section_start(judgement, rope, index + 1, count);
    struct section section = measure_section(judgement, rope, first, end);
    if (first == end) {
      continue;
    }
    double part = square(section.departure) / section.length;
    strain = larger(strain, fabs(section.stretch) / section.length);
    sum += part;
    worst = part > greatest ? (first + end) / 2 : worst;
    greatest = larger(greatest, part);
  }
  double length = state_rope_length(judgement->state, judgement->model, rope);
  double error = sqrt(sum / length) / 3;
  double allowed = larger(judgement->tolerance * strain,
                          error * square(finest_wave_step(rope, length) / judgement->step->length));
  judge(judgement, error, allowed, 2, judgement->model->head[worst]);
}

// Of the nodes over the wheels, and of any grips that the flow takes along.
static void judge_travel(struct judgement *judgement) {
  const struct model *model = judgement->model;
  bool has_grips = has_travelling_carriers(model);
  for (int index = 0; index < model->passage_count; index++) {
    int block = block_on_wheel(judgement->balance, index);
    if (block >= 0) {
      double shift = has_grips ? judgement->balance->flows[model->passages[index].rope].shift : 0;
      judge(judgement, vec_length(judgement->balance->displacement[block]) + fabs(shift),
            SOUND_SHARE * coarse_travel(model, &model->passages[index]), 1, block);
    }
  }
  FOR_EACH_BODY (point, model) { // a steady spin shows no error, but hides a wobble
    int block = model->points[point].turn_block;
    judge(judgement, vec_length(judgement->balance->displacement[block]), SOUND_SHARE * COARSE_TURN,
          1, block);
  }
}

static void judge_trigger(const struct trigger *trigger, void *context) {
  struct judgement *judgement = context;
  if (trigger->start <= trigger->limit && trigger->value > trigger->limit) {
    judge(judgement, trigger->value - trigger->start,
          trigger->limit + judgement->tolerance * trigger->scale - trigger->start, 1,
          trigger->block);
  }
}

struct step_error estimate_step_error(const struct scheme_step *step, const struct state *state,
                                      const struct balance *balance, vec3 *errors) {
  const struct model *model = balance->model;
  struct judgement judgement = {
      step, state, balance, model, model->settings.step_tolerance, errors, {INFINITY, 0}};
  struct error_weights weights = weigh_errors(step, state);
  find_errors(&judgement, &weights);
  excuse_contacts(&judgement);
  for (const struct rope *rope = model->ropes; rope < model->ropes + model->rope_count; rope++) {
    judge_shape(&judgement, rope, weights.order);
    judge_tension(&judgement, rope);
  }
  judge_bodies(&judgement, weights.order);
  judge_travel(&judgement);
  visit_triggers(model, &balance->motion, judge_trigger, &judgement);
  return judgement.worst;
}

// Each half of a rail has a train of tyres that is driven from the rope beside it. It acts on the
// rope as a mass and a dry resistance, along the rail, at a place that stands still.
#include "kernel/forces/take_offs.h"

#include "base/rotation.h"
#include "kernel/forces/dry_spring.h"
#include "kernel/forces/step.h"

extern const struct force_module TAKE_OFF_FORCES;

static const double GIVE = 1e-3; // m of rope, before the tyres roll

// One take-off, within a solve.
struct gear {
  struct anchor anchor;
  double shift;       // m, that the flow of the step brings past it
  double flow_speed;  // m/s, likewise
  double known_speed; // m/s, as v_hat of the scheme
  struct dry_spring friction;
};

#define FOR_EACH_TAKE_OFF(index, model)                                                            \
  for (int(index) = 0; (index) < 2 * (model)->rail_count; (index)++)

static const struct rail *rail_of(const struct model *model, int take_off) {
  return &model->rails[take_off / 2];
}

static vec3 direction_of(const struct model *model, int take_off) {
  return rail_of(model, take_off)->directions[take_off % 2];
}

struct anchor anchor_abreast(const struct model *model, const struct motion *motion,
                             struct anchor start, vec3 point, vec3 direction) {
  const struct rope *rope = &model->ropes[start.rope];
  for (int count = 0, way = 0; count < rope->element_count; count++) {
    double reach = vec_dot(motion_chord(model, motion, start.element), direction);
    vec3 ahead = vec_subtract(point, motion_position(motion, model->tail[start.element]));
    start.share = reach > 0 ? vec_dot(ahead, direction) / reach : 0.5;
    int next = (start.share > 1) - (start.share < 0);
    if (next == 0 || next == -way) {
      break;
    }
    way = next;
    start.element = rope_element(rope, start.element - rope->first_element + way);
  }
  start.share = clamp(start.share, 0, 1);
  return start;
}

void add_anchor_stiffness(const struct model *model, struct system *system, struct anchor anchor,
                          mat3 stiffness) {
  double share = anchor.share;
  struct link *link = system_link(system, anchor.element);
  mat_accumulate(system_diagonal(system, model->tail[anchor.element]), square(1 - share),
                 &stiffness);
  mat_accumulate(system_diagonal(system, model->head[anchor.element]), square(share), &stiffness);
  mat_accumulate(&link->forward, share * (1 - share), &stiffness);
  mat_accumulate(&link->backward, share * (1 - share), &stiffness);
}

void add_anchor_coupling(const struct model *model, struct system *system, struct anchor anchor,
                         int block, mat3 coupling) {
  for (int end = 0; end < 2; end++) {
    mat3 own = mat_scale(end ? anchor.share : 1 - anchor.share, coupling);
    system_add_border(system, (end ? model->head : model->tail)[anchor.element], block,
                      (struct link){own, mat_transpose(own)});
  }
}

static void *create(struct balance *balance, struct arena *arena) {
  struct gear *gears = NULL;
  ALLOCATE(arena, gears, 2L * balance->model->rail_count);
  return gears;
}

static struct anchor seated(const struct model *model, const struct state *state, int index) {
  struct motion motion = motion_of_state(state);
  return anchor_abreast(model, &motion, state->take_offs[index].anchor,
                        rail_take_off(rail_of(model, index), index % 2),
                        direction_of(model, index));
}

// Each begins at the nearest element that runs its way.
static void take_shape(const struct model *model, struct state *state) {
  FOR_EACH_TAKE_OFF(index, model) {
    const struct rail *rail = rail_of(model, index);
    const struct rope *rope = &model->ropes[rail->rope];
    struct anchor nearest = anchor_at_start(model, rail->rope);
    double least = INFINITY;
    for (int element = rope->first_element; element < rope->first_element + rope->element_count;
         element++) {
      vec3 chord = vec_unit(element_chord(model, state->position, element));
      double distance =
          vec_distance(state->position[model->tail[element]], rail_take_off(rail, index % 2));
      if (distance < least && vec_dot(chord, direction_of(model, index)) > 0.7) {
        least = distance;
        nearest.element = element;
      }
    }
    state->take_offs[index] = (struct take_off){.anchor = nearest};
    state->take_offs[index].anchor = seated(model, state, index);
  }
}

static void set_gears(const struct state *state, struct balance *balance) {
  const struct model *model = balance->model;
  struct gear *gears = module_workspace(balance, &TAKE_OFF_FORCES);
  FOR_EACH_TAKE_OFF(index, model) {
    const struct rail *rail = rail_of(model, index);
    const struct take_off *own = &state->take_offs[index];
    const struct flow *flow = &balance->flows[rail->rope];
    gears[index] = (struct gear){.anchor = seated(model, state, index),
                                 .shift = rail->stretch * flow->shift,
                                 .flow_speed = rail->stretch * flow->speed,
                                 .known_speed = own->speed + balance->history.memory *
                                                                 (own->speed - own->last_speed),
                                 .friction = {.limit = rail->resistance}};
  }
}

static void begin_step(const struct scheme_step *step, const struct state *state,
                       struct balance *balance) {
  (void)step;
  set_gears(state, balance);
}

static struct gear *gear_of(const struct balance *balance, int index) {
  return (struct gear *)module_workspace(balance, &TAKE_OFF_FORCES) + index;
}

// m of rope that pass in the step.
static double travel(const struct balance *balance, const struct motion *motion, int index) {
  const struct gear *gear = gear_of(balance, index);
  return gear->shift + vec_dot(anchor_move(balance->model, motion, gear->anchor),
                               direction_of(balance->model, index));
}

static double end_speed(const struct balance *balance, const struct motion *motion, int index) {
  const struct model *model = balance->model;
  const struct gear *gear = gear_of(balance, index);
  vec3 velocity =
      vec_blend(motion_velocity(motion, model->tail[gear->anchor.element]),
                motion_velocity(motion, model->head[gear->anchor.element]), gear->anchor.share);
  return gear->flow_speed + vec_dot(velocity, direction_of(model, index));
}

// N against the rope, if the tyres stuck while so many metres of it pass.
static double sticking_force(const struct balance *balance, int index, double passed) {
  return balance->state->take_offs[index].resisting +
         rail_of(balance->model, index)->resistance / GIVE * passed;
}

static double resisting_force(const struct balance *balance, const struct motion *motion,
                              int index) {
  double force = sticking_force(balance, index, travel(balance, motion, index));
  return force - dry_spring_excess(&gear_of(balance, index)->friction, force);
}

static void add_residual(const struct balance *balance, const struct motion *motion, vec3 *force) {
  const struct model *model = balance->model;
  for (int index = 0; balance->task == TASK_STEP && index < 2 * model->rail_count; index++) {
    const struct gear *gear = gear_of(balance, index);
    double acceleration = motion->rate * (end_speed(balance, motion, index) - gear->known_speed);
    double against =
        rail_of(model, index)->inertia * acceleration + resisting_force(balance, motion, index);
    add_at_anchor(model, gear->anchor, vec_scale(-against, direction_of(model, index)), force);
  }
}

// Small motions leave the resistance out, as they do that of towers.
static void add_jacobian(struct balance *balance, struct jacobian_weights weights) {
  const struct model *model = balance->model;
  FOR_EACH_TAKE_OFF(index, model) {
    const struct rail *rail = rail_of(model, index);
    struct gear *gear = gear_of(balance, index);
    double force = sticking_force(balance, index, travel(balance, &balance->motion, index));
    gear->friction.linearised = force;
    bool sticks = balance->task == TASK_STEP && dry_spring_excess(&gear->friction, force) == 0;
    double along =
        weights.mass * rail->inertia + (sticks ? weights.stiffness * rail->resistance / GIVE : 0);
    add_anchor_stiffness(model, &balance->system, gear->anchor,
                         mat_axial(direction_of(model, index), along, 0));
  }
}

static void advance(struct balance *balance, const vec3 *correction, double share) {
  const struct model *model = balance->model;
  struct gear *gears = module_workspace(balance, &TAKE_OFF_FORCES);
  FOR_EACH_TAKE_OFF(index, model) {
    double further = share * vec_dot(anchor_blend(model, gears[index].anchor, correction),
                                     direction_of(model, index));
    dry_spring_advance(&gears[index].friction, rail_of(model, index)->resistance / GIVE * further);
  }
}

static void add_energy(const struct scheme_step *step, struct state *state,
                       const struct balance *balance) {
  (void)step;
  FOR_EACH_TAKE_OFF(index, balance->model) {
    state->energy.dissipated += resisting_force(balance, &balance->motion, index) *
                                travel(balance, &balance->motion, index);
  }
}

static void add_stored_energy(const struct model *model, const struct state *state,
                              struct stored_energy *energy) {
  FOR_EACH_TAKE_OFF(index, model) {
    energy->kinetic += rail_of(model, index)->inertia * square(state->take_offs[index].speed) / 2;
  }
}

static void commit(struct state *state, const struct balance *balance) {
  for (int index = 0; balance->task == TASK_STEP && index < 2 * balance->model->rail_count;
       index++) {
    state->take_offs[index] =
        (struct take_off){.anchor = gear_of(balance, index)->anchor,
                          .speed = end_speed(balance, &balance->motion, index),
                          .last_speed = state->take_offs[index].speed,
                          .resisting = resisting_force(balance, &balance->motion, index)};
  }
}

// An equilibrium has the resistance only if its rope runs.
static double add_static_loads(struct state *state, struct balance *balance,
                               struct static_loading loading, vec3 *load) {
  (void)loading;
  const struct model *model = balance->model;
  FOR_EACH_TAKE_OFF(index, model) {
    const struct rail *rail = rail_of(model, index);
    double speed = rail->stretch * state->flows[rail->rope].speed;
    struct take_off *own = &state->take_offs[index];
    *own = (struct take_off){seated(model, state, index), speed, speed,
                             sign_of(speed) * rail->resistance};
    add_at_anchor(model, own->anchor, vec_scale(-own->resisting, direction_of(model, index)), load);
  }
  return 0;
}

const struct force_module TAKE_OFF_FORCES = {
    .name = "Gears of stations",
    .applies = has_rails,
    .supports = {[WITH_THETA] = {"No"}, [WITH_FRAME] = {"No"}},
    .omits_numerical_loss = true,
    .add_residual = add_residual,
    .add_jacobian = add_jacobian,
    .add_stored_energy = add_stored_energy,
    .add_energy = add_energy,
    .begin_step = begin_step,
    .begin_statics = set_gears,
    .add_static_loads = add_static_loads,
    .take_shape = take_shape,
    .commit = commit,
    .create = create,
    .advance = advance,
};

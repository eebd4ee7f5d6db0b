#include "kernel/statics/start.h"

#include "kernel/contact/detection.h"
#include "kernel/contact/groove.h"
#include "kernel/dynamics/events.h"
#include "kernel/forces/bulk.h"
#include "kernel/forces/docking.h"
#include "kernel/forces/idler_inertia.h"
#include "kernel/measure/fine_zones.h"
#include "kernel/measure/fluid_readings.h"
#include "kernel/measure/point_forces.h"
#include "kernel/measure/stored_energy.h"
#include "kernel/statics/conditions.h"
#include "kernel/statics/groups.h"
#include "kernel/statics/holding.h"
#include "kernel/statics/parking.h"
#include "kernel/statics/relaxation.h"
#include "kernel/statics/running.h"
#include "kernel/statics/start_warnings.h"
#include "kernel/statics/static_loads.h"
#include "kernel/statics/winch_start.h"

struct starting {
  struct statics statics;
  enum start_purpose purpose;
  struct demands demands;
  struct overload overload;
  double *laid_lengths; // m [rope_count]
};

static void lay_again(struct starting *starting) {
  struct model *model = starting->statics.model;
  for (int rope = 0; rope < model->rope_count; rope++) {
    rope_set_length(model, rope, starting->laid_lengths[rope]);
  }
  state_take_lengths(starting->statics.state, model);
  statics_reset(&starting->statics);
}

// Sets masses, extensions and tensions to match the positions, with nothing in balance.
static void take_shape_as_it_is(struct statics *statics) {
  const struct model *model = statics->model;
  struct state *state = statics->state;
  state->thermal_change = model->temperature_change;
  weigh_state(statics);
  for (const struct rope *rope = model->ropes; rope < model->ropes + model->rope_count; rope++) {
    int end = rope->first_element + rope->element_count;
    for (int element = rope->first_element; element < end; element++) {
      state->extension[element] = vec_distance(state->position[model->head[element]],
                                               state->position[model->tail[element]]) -
                                  cable_free_length(state, rope, element, state->thermal_change);
      state->tension[element] = element_material(model, rope, element)->axial_stiffness *
                                larger(tension_floor(rope), state->extension[element]) /
                                state->lengths.element[element];
    }
  }
  CALL_FORCES(model, take_shape, model, state);
  for (int point = 0; point < model->point_count; point++) { // a free point starts by falling
    state->end_load[point] = model->points[point].held_axes ? state->end_load[point] : vec_zero();
  }
  read_point_forces(model, state, state->support_load);
}

static bool has_ground_friction(const struct model *model) {
  for (int ground = 0; ground < model->ground_count; ground++) {
    if (model->grounds[ground].friction > 0) {
      return true;
    }
  }
  return false;
}

// Without friction such a rope would slide to the bottom of any slope, however gentle.
static bool has_loose_rope(const struct statics *statics) {
  const struct model *model = statics->model;
  for (const struct rope *rope = model->ropes; rope < model->ropes + model->rope_count; rope++) {
    int block = rope_block(model, rope, 0);
    if (!group_has_anchor(model, statics->groups, block) &&
        !group_has_wheel(model, statics->groups, block)) {
      return true;
    }
  }
  return false;
}

bool all_lengths_given(const struct model *model) {
  for (const struct rope *rope = model->ropes; rope < model->ropes + model->rope_count; rope++) {
    if (rope->length_source == LENGTH_FROM_SLIDE || rope->seeks_tension) {
      return false;
    }
  }
  return true;
}

static void straighten(struct statics *statics) {
  const struct model *model = statics->model;
  COPY(statics->state->position, model->straight_position, model->block_count);
  for (int index = 0; index < model->passage_count; index++) {
    statics->balance->contacts.trackers[index].node = model->passages[index].straight_node;
  }
}

// A loose rope starts straight: friction would lock in the strains of a catenary pressed flat.
static bool try_relaxation(struct starting *starting) {
  struct statics *statics = &starting->statics;
  bool flows = false; // relaxation would bring the flow to rest
  for (int rope = 0; rope < statics->model->rope_count; rope++) {
    flows |= schedule_before(&statics->model->ropes[rope].transport_speed, 0).x != 0;
  }
  if (flows || is_hopeless(statics->model) || !all_lengths_given(statics->model) ||
      statics->balance->exhausted) {
    return false;
  }
  lay_again(starting);
  if (has_loose_rope(statics)) {
    straighten(statics);
  }
  take_shape_as_it_is(statics);
  starting->overload.passage = -1;
  return relax(statics->state, statics->balance);
}

// Outside a machine, a rope's stated tension holds under the loads, though others are spliced
// without them.
static bool meet_tensions_under_load(struct starting *starting) {
  struct statics *statics = &starting->statics;
  bool is_needed = false;
  for (int rope = 0; statics->unloaded && rope < statics->model->rope_count; rope++) {
    is_needed |= statics->model->ropes[rope].seeks_tension && !statics->model->machine;
  }
  statics->unloaded = false;
  return !is_needed ||
         meet_conditions(statics, (struct demands){true, starting->demands.drums_hold, true},
                         &starting->overload);
}

static bool try_conditions(struct starting *starting, bool drums_hold) {
  struct statics *statics = &starting->statics;
  lay_again(starting);
  lower_parked_masses(statics);
  starting->demands = (struct demands){!all_lengths_given(statics->model), drums_hold, false};
  statics->unloaded = statics->model->hints.spliced_unloaded && starting->demands.find_lengths;
  statics->descend_only = !drums_hold && has_idle_drums(statics);
  for (int rope = 0; rope < statics->model->rope_count; rope++) {
    statics->descend_only |= statics->model->ropes[rope].laid_loosely;
  }
  if (!meet_conditions(statics, starting->demands, &starting->overload)) {
    return false;
  }
  bool has_slides = false;
  for (int wheel = 0; wheel < statics->model->wheel_count; wheel++) {
    has_slides |= statics->model->wheels[wheel].slide.given;
  }
  bool again = starting->demands.find_lengths && (statics->unloaded || has_slides);
  bool met = meet_tensions_under_load(starting);
  starting->demands.find_lengths = false;
  if (!met || starting->purpose == FOR_CUTTING) {
    return met;
  }
  met = !again || meet_conditions(statics, starting->demands, &starting->overload);
  while (met && shift_hold(statics)) {
    met = meet_conditions(statics, starting->demands, &starting->overload);
  }
  return met;
}

// With the backstops engaged or, `with_brakes`, the named brakes too. False if there are none.
static bool try_reserves(struct starting *starting, bool with_brakes) {
  lay_again(starting);
  bool found = engage_reserves(&starting->statics, with_brakes) &&
               try_conditions(starting, false) &&
               (with_brakes || holds_suffice(&starting->statics));
  if (!found) {
    release_holds(&starting->statics);
  }
  return found;
}

// `has_masses`, if not NULL, learns whether any mass lies on rough ground, held by it or not.
static bool try_parking(struct starting *starting, double greatest_drop, bool *has_masses) {
  struct statics *statics = &starting->statics;
  bool parked = park_masses(statics, greatest_drop) && try_conditions(starting, false);
  while (parked && unpark_hanging_masses(statics)) {
    parked = any_mass_is_parked(statics) && try_conditions(starting, false);
  }
  parked = parked && parked_masses_hold(statics);
  if (has_masses) {
    *has_masses = any_mass_is_parked(statics);
  }
  CLEAR(statics->parked, statics->model->point_count);
  return parked;
}

// Friction is ignored where it can be, and brought in by stages where it cannot. A mass that is
// laid high above the ground is at first taken to hang.
static bool find_rest(struct starting *starting) {
  struct statics *statics = &starting->statics;
  statics_reset(statics);
  bool has_masses = false;
  bool parked = try_parking(starting, 0.1, &has_masses);
  bool rubs_first = has_masses || (has_ground_friction(statics->model) && has_loose_rope(statics));
  bool has_drums = has_idle_drums(statics);
  bool found = parked || (rubs_first && try_relaxation(starting)) ||
               try_reserves(starting, false) || try_conditions(starting, false) ||
               (has_drums && try_conditions(starting, true)) || try_reserves(starting, true) ||
               (!rubs_first && (try_parking(starting, 1, NULL) || try_relaxation(starting)));
  if (found) {
    diagnostics_clear_error(statics->diagnostics);
  }
  return found;
}

// Moves each wheel on a torque-speed curve to the speed at which the curve gives its present load.
static bool follow_curves(struct statics *statics, double *change) {
  struct model *model = statics->model;
  for (struct wheel *wheel = model->wheels; wheel < model->wheels + model->wheel_count; wheel++) {
    if (!wheel->torque_curve.given || wheel->follows) {
      continue;
    }
    double needed =
        (dragging_force(wheel) - wheel_spin(wheel, statics->state->support_load)) * wheel->radius;
    double speed = shared_curve_speed(model, wheel, needed, statics->state->velocity,
                                      statics->state->support_load);
    if (isnan(speed)) {
      return fail(statics->diagnostics, FAILURE_SOLVE,
                  "no steady running at time 0: %s needs %.6g N m, and its torque_curve never "
                  "falls through that; "
                  "extend the curve, or use simulation.start \"rest\"",
                  wheel->name, needed);
    }
    *change = larger(*change, fabs(speed - wheel->start_speed));
    wheel->start_speed = speed;
  }
  return true;
}

static bool find_running(struct starting *starting) {
  struct statics *statics = &starting->statics;
  if (!plan_running(statics)) {
    return true;
  }
  statics->running = true;
  release_holds(statics);
  set_running_velocities(statics);
  for (int index = 0; index < statics->model->rope_count; index++) {
    const struct material *material = &statics->model->ropes[index].material;
    double flux = material->mass_per_length * square(statics->motions[index].flow);
    double tension = statics->state->tension[statics->model->ropes[index].first_element];
    bool flies = statics->model->ropes[index].closed &&
                 flux > tension - tension_floor(&statics->model->ropes[index]);
    if (flies || flux > material->axial_stiffness / 2) {
      return fail(statics->diagnostics, FAILURE_SOLVE,
                  "no steady running at time 0: at this speed ropes.%s needs %.4g N of tension "
                  "just to turn, and has %.4g N at rest; lower "
                  "the speed or raise the tension",
                  statics->model->ropes[index].name, flux, tension);
    }
  }
  for (int round = 0; round < 50; round++) {
    double change = 0;
    follow_winches(statics);
    if (!meet_conditions(statics, starting->demands, &starting->overload) ||
        !follow_curves(statics, &change)) {
      return false;
    }
    if (change < 1e-7) {
      return true;
    }
    set_running_velocities(statics);
  }
  return fail(statics->diagnostics, FAILURE_SOLVE,
              "no steady running at time 0: the speed on a torque_curve does not settle; use "
              "simulation.start \"rest\"");
}

// A load that is dragged over hummocks has no steady motion, and the search for one may fail.
static bool rest_instead(struct starting *starting) {
  struct statics *statics = &starting->statics;
  struct model *model = statics->model;
  const struct rope *dragged = NULL;
  for (int rope = 0; statics->running && rope < model->rope_count; rope++) {
    bool is_pulled =
        statics->motions[rope].pulled_node >= 0 || vec_size(statics->motions[rope].translation) > 0;
    dragged = is_pulled ? &model->ropes[rope] : dragged;
  }
  if (!dragged || !has_ground_friction(model) || statics->balance->exhausted) {
    return false;
  }
  warn(statics->diagnostics,
       "no steady motion of ropes.%s over the ground was found, so it starts at rest",
       dragged->name);
  statics_stop(statics);
  return find_rest(starting);
}

// A length left to a tension is that of the equilibrium where there is one, else that which gives
// the tension on the straight path.
static void lay_straight(struct starting *starting) {
  struct statics *statics = &starting->statics;
  struct model *model = statics->model;
  if (!all_lengths_given(model) && !try_conditions(starting, false)) {
    diagnostics_clear_error(statics->diagnostics);
    for (int index = 0; index < model->rope_count; index++) {
      rope_set_length(model, index, model->ropes[index].straight_length);
    }
    state_take_lengths(statics->state, model);
  }
  statics_reset(statics);
  starting->overload.passage = -1;
  straighten(statics);
  take_shape_as_it_is(statics);
}

// Statics knows no sticking. Hand the run the statuses that the motion implies.
static void prepare_run(struct statics *statics) {
  const struct model *model = statics->model;
  struct state *state = statics->state;
  const struct contact_set *set = &statics->balance->contacts;
  for (struct contact *contact = set->items; contact < set->items + set->count; contact++) {
    if (contact->status == CONTACT_SLIPPING && fabs(contact->ratio) < contact->friction) {
      bool dragged =
          traits_of(contact)->has_cone && vec_size(state_velocity(state, contact->blocks[0])) > 0;
      contact->status =
          dragged ? CONTACT_OPEN : CONTACT_STUCK; // it will close in its own direction
    }
  }
  for (int index = 0; index < model->wheel_count; index++) {
    const struct wheel *wheel = &model->wheels[index];
    if (wheel_is_driven(wheel) && (statics->running || wheel_is_imposed(wheel, INFINITY, 0))) {
      state->velocity[wheel->block].at[WHEEL_SPIN] = wheel->start_speed;
    }
  }
  react_to_state(model, state);
}

// The stretch of a long belt makes its state of rest a poor seed for running, so that state is
// skipped if every rope can be laid as it runs.
static bool can_seed_running(const struct model *model) {
  bool is_driven = false;
  for (int index = 0; index < model->wheel_count; index++) {
    is_driven |= wheel_is_driven(&model->wheels[index]) && model->wheels[index].start_speed != 0;
  }
  bool is_seeded = true;
  for (int index = 0; index < model->rope_count; index++) {
    is_seeded &= model->ropes[index].seeder.lay != NULL;
  }
  return is_driven && is_seeded;
}

static bool lay_seeds(struct model *model, bool running, struct diagnostics *diagnostics) {
  for (int index = 0; index < model->rope_count; index++) {
    const struct seeder *seeder = &model->ropes[index].seeder;
    if (seeder->lay && !seeder->lay(model, seeder->context, running, diagnostics)) {
      return false;
    }
  }
  return true;
}

static bool find_lengths(struct starting *starting) {
  statics_reset(&starting->statics);
  if (starting->statics.model->settings.start != START_AS_LAID) {
    return find_rest(starting);
  }
  lay_straight(starting);
  return true;
}

static bool find_state(struct starting *starting) {
  struct statics *statics = &starting->statics;
  int kind = starting->purpose != FOR_A_RUN ? START_REST : statics->model->settings.start;
  bool seeded_running = kind == START_RUNNING && can_seed_running(statics->model);
  if (!lay_seeds(statics->model, seeded_running, statics->diagnostics)) {
    return false;
  }
  statics_reset(statics);
  if (kind == START_AS_LAID) {
    lay_straight(starting);
  } else {
    if (!(seeded_running || find_rest(starting)) ||
        (kind == START_RUNNING && !find_running(starting) && !rest_instead(starting)) ||
        !judge_start(statics, starting->overload,
                     starting->purpose != FOR_A_RUN && starting->demands.drums_hold)) {
      return false;
    }

    statics->state->counters.max_penetration =
        deepest_penetration(&statics->balance->contacts, &statics->balance->context);
  }
  return check_take_offs(statics->model, statics->state, statics->diagnostics) &&
         check_fine_zones(statics->model, statics->state, &statics->balance->contacts, 0,
                          statics->diagnostics);
}

// A straight path may just clear a wheel, off its middle. The rope is then seated where it lands.
static void open_missed_grooves(const struct model *model, struct state *state) {
  for (int index = 0; index < model->passage_count; index++) {
    const struct passage *passage = &model->passages[index];
    if (fabs(state->grooves[index].offset) > 0.01 * passage->groove_half_width) {
      state->grooves[index].lift = passage->lead_gap;
    }
  }
}

static void complete_state(struct starting *starting) {
  struct statics *statics = &starting->statics;
  if (starting->purpose == FOR_A_RUN) {
    prepare_run(statics);
  } else {
    warn_of_held_tow(statics->model, statics->diagnostics);
  }
  if (starting->purpose != FOR_A_RUN || statics->model->settings.start == START_RUNNING) {
    warn_of_held_clamps(statics->model, statics->diagnostics);
  }
  follow_grooves(statics->state, &statics->balance->contacts, &statics->balance->context, 0, 0);
  if (starting->purpose == FOR_A_RUN && statics->model->settings.start == START_AS_LAID) {
    open_missed_grooves(statics->model, statics->state);
  }
  follow_carriers(statics->model, statics->state, 0);
  CALL_FORCES(statics->model, complete_start, statics->model, statics->state,
              starting->purpose == FOR_A_RUN);
  watch_fluid(statics->model, statics->state, statics->diagnostics);
  if (statics->model->strand_count > 0) {
    find_idler_inertia(statics->model, statics->state, &statics->balance->contacts);
    begin_carrying_bulk(statics->model, statics->state, &statics->balance->contacts);
  }
  for (int index = 0; index < statics->model->wheel_count; index++) {
    const struct wheel *wheel = &statics->model->wheels[index];
    struct wheel_state *own = &statics->state->wheels[index];
    bool has_motor = wheel_is_driven(wheel) || wheel->follows;
    *(has_motor ? &own->motor_force : &own->brake_force) =
        has_motor || wheel_must_grip(wheel) ? -wheel_spin(wheel, statics->state->support_load) : 0;
    double drag = running_drag(statics, wheel);
    own->motor_force += drag;
    own->brake_force -= drag;
  }
  struct stored_energy energy = stored_energy(statics->model, statics->state);
  statics->state->energy =
      (struct energy_account){.initial = energy.kinetic + energy.elastic + energy.gravity};
}

bool find_start(struct model *model, struct state *state, struct balance *balance,
                enum start_purpose purpose, struct diagnostics *diagnostics) {
  struct arena arena = {0};
  struct starting starting = {.statics = {.model = model,
                                          .state = state,
                                          .balance = balance,
                                          .diagnostics = diagnostics,
                                          .is_parked = purpose == FOR_STATICS},
                              .purpose = purpose,
                              .overload = {-1, 0}};
  drives_reset(model, state);
  ALLOCATE(&arena, starting.laid_lengths, model->rope_count);
  bool found = statics_create(&starting.statics, &arena) || fail_memory(diagnostics);
  if (found) {
    for (int rope = 0; rope < model->rope_count; rope++) {
      starting.laid_lengths[rope] = model->ropes[rope].length;
    }
    found = purpose == FOR_CUTTING ? find_lengths(&starting) : find_state(&starting);
    if (found && purpose != FOR_CUTTING) {
      complete_state(&starting);
    }
    if (found && starting.statics.is_rough) {
      warn(diagnostics,
           "no exact equilibrium was found, as the moving mesh cogs on the idlers; the "
           "one used leaves up to 2e-4 of the rope's weight unbalanced");
    }
    found = balance->exhausted ? fail_memory(diagnostics) : found;
  }
  state->counters.newton_iterations = purpose != FOR_A_RUN ? balance->static_iterations : 0;
  balance->context.ratios = balance->context.flow_signs = NULL;
  balance->context.pins = NULL;
  statics_destroy(&starting.statics);
  arena_free(&arena);
  return found;
}

#include "kernel/dynamics/accidents.h"

#include "kernel/dynamics/accident_rules.h"
#include "kernel/measure/stored_energy.h"

// An accident sends out a front of tension. Steps begin at a share of the time that it takes over
// an element, and then stay below a share of the time that has passed.
static const double FIRST_SHARE = 0.25;
static const double LATER_SHARE = 1.0 / 300;
static const double FINEST_LENGTH = 1e-3; // of the rope: shorter elements ask for no shorter steps

static const struct accident_rules *const RULES_OF[] = {[ACCIDENT_FALL] = &FALL_RULES,
                                                        [ACCIDENT_CATCH] = &CATCH_RULES,
                                                        [ACCIDENT_IMPACT] = &IMPACT_RULES,
                                                        [ACCIDENT_SHEDDING] = &SHEDDING_RULES,
                                                        [ACCIDENT_BREAK] = &BREAK_RULES};

double next_accident_time(const struct model *model, const struct state *state) {
  double next = INFINITY;
  for (int index = 0; index < model->accident_count; index++) {
    double time = model->accidents[index].time;
    next = time > state->time && !state->accidents[index].has_happened ? smaller(next, time) : next;
  }
  return next;
}

static double total_energy(const struct model *model, const struct state *state) {
  struct stored_energy stored = stored_energy(model, state);
  return stored.kinetic + stored.elastic + stored.gravity;
}

static void let_happen(const struct occasion *occasion) {
  struct state *state = occasion->state;
  struct energy_account *account = &state->energy;
  double before = total_energy(occasion->model, state) - account->work;
  *occasion->own = (struct accident_state){.has_happened = true, .time = state->time};
  RULES_OF[occasion->accident->kind]->happen(occasion);
  double after = total_energy(occasion->model, state) - account->work;
  account->dissipated += before - after;
  occasion->own->dissipated = account->dissipated;
  occasion->own->imbalance = after + account->dissipated - account->initial;
  state->last_step = 0; // BDF2 restarts
}

void undergo_accidents(const struct model *model, struct state *state,
                       const struct contact_set *contacts, double margin) {
  for (int index = 0; index < model->accident_count; index++) {
    const struct accident *accident = &model->accidents[index];
    struct accident_state *own = &state->accidents[index];
    struct occasion occasion = {model, state, contacts->trackers, accident, own};
    if (own->has_happened) {
      continue;
    }
    if (accident->kind <= ACCIDENT_CATCH && carrier_is_docked(state, accident->carrier)) {
      own->time_left = INFINITY; // it waits until the carrier is back on its rope
      own->is_watched = false;
      continue;
    }
    own->time_left = !accident_has_set_time(accident)
                         ? RULES_OF[accident->kind]->time_left(&occasion)
                     : accident->time <= state->time + margin ? 0
                                                              : INFINITY;
    if (own->time_left <= 0) {
      let_happen(&occasion);
    }
  }
}

static double first_step(const struct model *model, const struct rope *rope) {
  double length = clamp(rope_mean_element(rope), FINEST_LENGTH * rope->length,
                        10 * FINEST_LENGTH * rope->length);
  double mass = rope->material.mass_per_length + rope->bulk.load;
  // A rope of next to no mass has no waves that matter.
  return larger(FIRST_SHARE * length * sqrt(mass / rope->material.axial_stiffness),
                1e-4 * model->settings.step);
}

double limit_for_accidents(const struct model *model, const struct state *state, double limit) {
  double longest = INFINITY;
  for (int index = 0; index < model->accident_count; index++) {
    const struct accident_state *own = &state->accidents[index];
    double first = first_step(model, &model->ropes[model->accidents[index].rope]);
    // Each step covers half of the time that seems to be left, since that is only an estimate.
    double wanted =
        own->has_happened ? LATER_SHARE * (state->time - own->time) : own->time_left / 2;
    longest = smaller(longest, larger(first, wanted));
  }
  double count = ceil((limit - state->time) / longest - 1e-6);
  return count > 1 ? state->time + (limit - state->time) / count : limit;
}

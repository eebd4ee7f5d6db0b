#include "kernel/forces/docking.h"

#include "base/limits.h"
#include "kernel/forces/take_offs.h"

// Entries and exits are numbered as the take-offs are.
static struct anchor mouth_anchor(const struct model *model, const struct motion *motion,
                                  int mouth) {
  const struct rail *rail = &model->rails[mouth / 2];
  return anchor_abreast(model, motion, motion->state->take_offs[mouth].anchor,
                        rail->mouths[mouth % 2], rail->directions[mouth % 2]);
}

double spread_carriers(const struct model *model, struct state *state) {
  const double *lengths = state->lengths.element;
  int rope = model->rails->rope;
  struct motion motion = motion_of_state(state);
  double mouths[2 * MOST_RAILS] = {0};
  for (int mouth = 0; mouth < 2 * model->rail_count; mouth++) {
    mouths[mouth] = anchor_distance(model, lengths, mouth_anchor(model, &motion, mouth));
  }
  struct circuit circuit = {model->rail_count, model->rails, model->ropes[rope].length, mouths};
  double furthest = 0;
  FOR_EACH_DETACHABLE(index, model) {
    const struct carrier *carrier = &model->carriers[index];
    struct circuit_place place =
        circuit_place_at(&circuit, circuit_start(&circuit, carrier->start, carrier->start_share));
    state->dockings[index] =
        (struct docking){place.rail, place.is_docked, place.progress, vec_zero()};
    if (!place.is_docked) {
      struct anchor *anchor = &state->carriers[index].anchor;
      vec3 before = anchor_blend(model, *anchor, state->position);
      *anchor = anchor_moved(model, lengths, anchor_at_start(model, rope), place.along_rope);
      furthest =
          larger(furthest, vec_distance(before, anchor_blend(model, *anchor, state->position)));
    }
  }
  return furthest;
}

// In elements, along the rope's path and perhaps round the loop.
static double elements_between(const struct model *model, struct anchor from, struct anchor to) {
  double count = to.element - from.element + to.share - from.share;
  return count < 0 ? count + model->ropes[from.rope].element_count : count;
}

// The rope's own order tells whether a carrier is still between two stations, however the line
// turns.
static void dock_if_arrived(const struct model *model, const struct motion *motion,
                            const struct anchor *mouths, struct anchor anchor,
                            struct docking *docking) {
  int previous = (docking->rail > 0 ? docking->rail : model->rail_count) - 1;
  struct anchor start = mouths[2 * previous + RAIL_EXIT];
  struct anchor end = mouths[2 * docking->rail + RAIL_ENTRY];
  if (elements_between(model, start, anchor) <= elements_between(model, start, end)) {
    return;
  }
  bool is_backward = elements_between(model, anchor, start) < elements_between(model, end, anchor);
  docking->rail = is_backward ? previous : docking->rail;
  const struct rail *rail = &model->rails[docking->rail];
  vec3 place =
      vec_add(anchor_blend(model, anchor, motion->origin), anchor_move(model, motion, anchor));
  docking->is_docked = true;
  docking->slope = rail->directions[is_backward];
  docking->progress = (is_backward ? rail->whole_progress : 0) +
                      vec_dot(vec_subtract(place, rail->mouths[is_backward]), docking->slope);
}

void hand_over_carriers(const struct model *model, const struct motion *motion,
                        struct state *state) {
  struct anchor mouths[2 * MOST_RAILS];
  for (int mouth = 0; mouth < 2 * model->rail_count; mouth++) {
    mouths[mouth] = mouth_anchor(model, motion, mouth);
  }
  FOR_EACH_DETACHABLE(index, model) {
    struct docking *docking = &state->dockings[index];
    struct anchor *anchor = &state->carriers[index].anchor;
    const struct rail *rail = &model->rails[docking->rail];
    if (state->carriers[index].has_fallen) {
      continue;
    }
    if (!docking->is_docked) {
      dock_if_arrived(model, motion, mouths, *anchor, docking);
    } else if (docking->progress < 0 || docking->progress > rail->whole_progress) {
      struct rail_point point = rail_at(rail, docking->progress);
      *anchor = anchor_abreast(model, motion, *anchor, point.position, rail->directions[point.end]);
      *docking = (struct docking){.rail = (docking->rail + point.end) % model->rail_count};
    }
  }
}

bool check_take_offs(const struct model *model, const struct state *state,
                     struct diagnostics *diagnostics) {
  for (const struct rail *rail = model->rails; rail < model->rails + model->rail_count; rail++) {
    const struct wheel *wheel =
        &model->wheels[model->ropes[rail->rope].stations[rail->support > 0].wheel];
    vec3 ahead =
        vec_subtract(wheel_centre(wheel, state->position), rail_take_off(rail, RAIL_ENTRY));
    if (rail->sides[RAIL_ENTRY] != rail->sides[RAIL_EXIT] &&
        vec_dot(ahead, rail->directions[RAIL_ENTRY]) < 0) {
      return fail(diagnostics, FAILURE_SOLVE,
                  "%s has travelled %.3g m at time %.6g s, into the coupling zones of its station; "
                  "limit the tensioner's stroke, or raise the length of the station '%s'",
                  wheel->name, wheel_travel(wheel, state->position), state->time, rail->name);
    }
  }
  return true;
}

// The incidents of carriages and their track brakes.
#include "kernel/forces/carriages.h"
#include "output/results/noting.h"

static bool haul_has_parted(const struct model *model, const struct state *state,
                            const struct carriage *carriage) {
  bool has_parted = false;
  for (int index = 0; index < model->accident_count; index++) {
    has_parted |= model->accidents[index].kind == ACCIDENT_BREAK &&
                  model->accidents[index].rope == model->carriers[carriage->carrier].rope &&
                  state->accidents[index].has_happened;
  }
  return has_parted;
}

// A brake that is too weak for the slope still holds for a moment, as the carriage turns back.
static bool is_unheld(const struct model *model, const struct state *state,
                      const struct carriage *carriage) {
  const struct carriage_state *own = &state->carriers[carriage->carrier].carriage;
  if (!haul_has_parted(model, state, carriage)) {
    return own->brake_time <= state->time && isinf(own->holding_since);
  }
  double mass = model->carriers[carriage->carrier].mass + state->payload[carriage->carrier];
  return isinf(own->holding_since) ||
         mass * fabs(vec_dot(model->gravity, carriage_direction(state, carriage))) >
             carriage->brake.force;
}

void find_at_carriages(struct findings *findings, const struct model *model,
                       const struct state *state) {
  FOR_EACH_CARRIAGE (carriage, model) {
    const struct carriage_state *own = &state->carriers[carriage->carrier].carriage;
    char name[64];
    format_text(name, sizeof name, "carriers.%s", model->carriers[carriage->carrier].name);
    if (!findings->state) {
      double tension = least_haul_tension(model, state, carriage);
      report_if(findings, own->coupling == 1 && tension < carriage->brake.slack_tension,
                INCIDENT_STEADY_TRACK_BRAKE, finding_at(tension, 0, name));
    } else if (own->coupling > 0) {
      bool brakes = own->brake_time <= state->time;
      double speed = fabs(carriage_distance(model, carriage, state->velocity));
      report_if(findings, brakes, INCIDENT_TRACK_BRAKE,
                finding_at(own->slide, own->brake_time, name));
      report_if(findings, is_unheld(model, state, carriage), INCIDENT_CARRIAGE_SLIDES,
                finding_at(speed, state->time, name));
    }
  }
}

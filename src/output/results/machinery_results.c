#include "output/results/machinery_results.h"

#include "kernel/elements/machinery.h"

void emit_rotor(struct emitter *emitter, int wheel) {
  const struct state *state = emitter->state;
  const struct wheel *own = &emitter->model->wheels[wheel];
  double speed = state->wheels[wheel].rotor_speed;
  if (wheel_has_clutch(own)) {
    emit(emitter, "clutch.rotor_speed", speed);
    emit(emitter, "clutch.overrun", larger(0, speed - wheel_spin(own, state->velocity)));
  } else if (wheel_has_coupling(own)) {
    double rim_speed = wheel_spin(own, state->velocity);
    double fill = motor_setting_at(emitter->model, state, wheel, state->time).fill;
    emit(emitter, "coupling.motor_speed", speed);
    emit(emitter, "coupling.loss",
         coupling_loss(own, coupling_torque(&own->motor, fill, speed, rim_speed), speed, rim_speed));
    emit(emitter, "coupling.heat", state->wheels[wheel].heat);
  }
}

void warn_of_backward_clutches(const struct model *model, const struct state *state,
                               struct diagnostics *diagnostics) {
  for (const struct wheel *at = model->wheels; at < model->wheels + model->wheel_count; at++) {
    if (wheel_has_clutch(at) && wheel_spin(at, state->position) < -0.1 * at->radius) {
      warn(diagnostics,
           "%s has turned backward, so its clutch has driven neither its rotor nor its load; if it "
           "should, reverse its axis and its sign in the path",
           at->name);
    }
  }
}

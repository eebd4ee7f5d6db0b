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
    emit(
        emitter, "coupling.loss",
        coupling_loss(own, coupling_torque(&own->motor, fill, speed, rim_speed), speed, rim_speed));
    emit(emitter, "coupling.heat", state->wheels[wheel].heat);
  }
}

static void warn_of_slip(const struct model *model, const struct state *state, int index,
                         struct diagnostics *diagnostics) {
  const struct wheel *wheel = &model->wheels[index];
  struct motor_setting setting = motor_setting_at(model, state, index, state->time);
  double speed = state->wheels[index].rotor_speed;
  double rim_speed = wheel_spin(wheel, state->velocity);
  double torque = coupling_torque(&wheel->motor, setting.fill, speed, rim_speed);
  if (state->time > wheel->motor.ready_at && setting.voltage > 0 && torque != 0 &&
      fabs(speed - rim_speed) > HOT_SLIP * fabs(speed)) {
    warn(diagnostics,
         "the coupling of %s still slips at the end, from %.3g to %.3g m/s, and turns %.4g W into "
         "heat; either its start is not over, or it is too small for this load",
         wheel->name, speed, rim_speed, coupling_loss(wheel, torque, speed, rim_speed));
  }
}

void warn_of_rotors(const struct model *model, const struct state *state,
                    struct diagnostics *diagnostics) {
  for (const struct wheel *at = model->wheels; at < model->wheels + model->wheel_count; at++) {
    if (wheel_has_coupling(at)) {
      warn_of_slip(model, state, (int)(at - model->wheels), diagnostics);
    } else if (wheel_has_clutch(at) && wheel_spin(at, state->position) < -0.1 * at->radius) {
      warn(diagnostics,
           "%s has turned backward, so its clutch has driven neither its rotor nor its load; if it "
           "should, reverse its axis and its sign in the path",
           at->name);
    }
  }
}

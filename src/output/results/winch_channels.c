#include "output/results/winch_channels.h"

#include "kernel/model/leads.h"

static void emit_winch(struct emitter *emitter, const struct winch *winch) {
  const struct model *model = emitter->model;
  const struct state *state = emitter->state;
  const struct wheel *drum = &model->wheels[winch->wheel];
  const struct wheel_state *own = &state->wheels[winch->wheel];
  const struct rope *rope = &model->ropes[winch->rope];
  double tension = node_tension(model, state, rope, winch->end * rope->element_count);
  double speed = wheel_spin(drum, state->velocity);
  emitter->channels->wheels[winch->wheel].pull = -tension;
  enter(emitter, "", drum->name);
  emit(emitter, "speed", speed);
  set_role(emitter, ROLE_RIM_SPEED, winch->wheel, vec_zero());
  emit_impulsive(emitter, "acceleration", own->acceleration);
  set_role(emitter, ROLE_ACCELERATION, winch->wheel, vec_zero());
  emit(emitter, "paid_out", state_of_winch(model, state, winch)->paid_out);
  emit(emitter, "tension", tension);
  emit(emitter, "power", -tension * speed);
  if (winch->has_radius) {
    emit_impulsive(emitter, "motor_torque", own->motor_force * drum->radius);
    emit_impulsive(emitter, "brake_torque", own->brake_force * drum->radius);
  }
}

void emit_winches(struct emitter *emitter) {
  FOR_EACH_WINCH (winch, emitter->model) {
    emit_winch(emitter, winch);
  }
}

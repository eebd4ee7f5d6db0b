#include "output/results/discharge.h"

void discharge_follow(struct discharge *discharge, const struct model *model,
                      const struct state *state, double rate, double step) {
  const struct wheel *drive = &model->wheels[model->drive];
  double set_speed = schedule_before(in_force(state, &drive->rim_speed), state->time).x;
  discharge->is_stopping = state->time > state->wheels[model->drive].trip_time ||
                           (set_speed >= 0 && set_speed < discharge->set_speed) ||
                           (discharge->is_stopping && set_speed <= 0);
  discharge->has_stopped |= discharge->is_stopping;
  discharge->mass =
      discharge->is_stopping ? discharge->mass + step * (discharge->rate + rate) / 2 : 0;
  if (discharge->mass > discharge->greatest) {
    discharge->greatest = discharge->mass;
    discharge->time = state->time;
  }
  discharge->rate = rate;
  discharge->set_speed = set_speed;
}

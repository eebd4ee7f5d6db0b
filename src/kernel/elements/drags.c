#include "kernel/elements/drags.h"

static double pulley_capacity(const struct drag *drag, const double tensions[2]) {
  double arriving = larger(0, tensions[0]);
  double leaving = larger(0, tensions[1]);
  vec3 resultant = vec_add_scaled(vec_add_scaled(drag->weight, -arriving, drag->place.along),
                                  leaving, drag->leaving);
  return drag->bending + drag->factor * (arriving + leaving) / 2 +
         drag->bearing * vec_length(resultant);
}

double drag_capacity(const struct model *model, const struct drag *drag,
                     const struct drag_conditions *conditions) {
  switch (drag->law) {
  case DRAG_CONSTANT:
    return drag->factor;
  case DRAG_LANDING: {
    double landing = model->feeds[drag->feed].speed;
    double sum = fabs(conditions->speed) + fabs(landing);
    return drag->factor * square(conditions->rate) *
           (sum > 0 ? fabs(conditions->speed - landing) / sum : 1);
  }
  case DRAG_SKIRTS:
    return drag->factor * square(smaller(conditions->load, drag->greatest_load));
  case DRAG_PULLEY:
    return pulley_capacity(drag, conditions->tensions);
  default:
    return conditions->force;
  }
}

double feed_rate(const struct model *model, const struct state *state, const struct feed *feed,
                 double time) {
  if (feed->transfer.given) {
    return state->transfer_rates[feed - model->feeds];
  }
  bool is_held_back = feed->drive >= 0 && (time > state->wheels[feed->drive].trip_time ||
                                           wheel_spin(&model->wheels[feed->drive],
                                                      state->velocity) < feed->least_speed);
  return is_held_back ? 0 : schedule_before(in_force(state, &feed->rate), time).x;
}

double steady_feed_rate(const struct feed *feed, double speed) {
  if (feed->transfer.given) {
    return feed->transfer.share * feed->transfer.laid_load * larger(0, speed);
  }
  return speed == 0 || (feed->drive >= 0 && speed < feed->least_speed)
             ? 0
             : schedule_before(&feed->rate, 0).x;
}

#include "kernel/forces/lead_in.h"

static const double REACH = 2;    // of m v^2 / T
static const double STEERING = 2; // the speed across the line falls as this power of the distance
static const double AHEAD = 0.9;  // the least cosine between the velocity and that line

// Keeps the nearer of two ways from the rider to a saddle, if that lies ahead.
static void offer_saddle(vec3 *nearest, vec3 way, vec3 velocity) {
  bool is_ahead = vec_dot(vec_unit(way), vec_unit(velocity)) > AHEAD;
  if (is_ahead && (vec_size(*nearest) == 0 || vec_length(way) < vec_length(*nearest))) {
    *nearest = way;
  }
}

// m, from the rider to the next saddle that stands still; or zero.
static vec3 way_to_saddle(const struct model *model, const struct state *state,
                          const vec3 *position, int index) {
  const struct rider *rider = &model->riders[index];
  const struct rope *rope = &model->ropes[rider->rope];
  vec3 velocity = state->velocity[rider->point];
  vec3 nearest = vec_zero();
  for (int mark = !rope->closed; mark < rope->mark_count - 1; mark++) {
    int point = rope_point_at_mark(model, rope, mark);
    if (point >= 0 && vec_size(state->velocity[point]) == 0) {
      offer_saddle(&nearest, vec_subtract(position[point], position[rider->point]), velocity);
    }
  }
  const vec3 *pulls = state->riders[index].pulls;
  vec3 forward = pulls[vec_dot(velocity, pulls[1]) > 0];
  for (int number = rope->first_passage; number < rope->first_passage + rope->passage_count;
       number++) {
    const struct passage *passage = &model->passages[number];
    const struct wheel *wheel = &model->wheels[passage->wheel];
    if (passage->by_segments && state->grooves[number].touching &&
        vec_size(wheel_centre_rate(wheel, position, state->velocity)) == 0) {
      vec3 top = vec_add_scaled(wheel_centre(wheel, position), passage->sense * wheel->radius,
                                vec_unit(vec_cross(forward, wheel->axis)));
      offer_saddle(&nearest, vec_subtract(top, position[rider->point]), velocity);
    }
  }
  return nearest;
}

void add_lead_in_dampers(const struct model *model, const struct state *state, const vec3 *position,
                         struct sym_array damping) {
  for (int index = 0; index < model->rider_count; index++) {
    int point = model->riders[index].point;
    vec3 way = way_to_saddle(model, state, position, index);
    double distance = vec_length(way);
    double speed = vec_length(state->velocity[point]);
    double tension = vec_length(state->riders[index].pulls[0]);
    double momentum = state->mass[point] * speed;
    // In the step that takes it over the saddle, the rider must be free to turn.
    if (distance > speed * state->step_taken && tension > 0 &&
        distance * tension < REACH * momentum * speed) {
      double nearness = 1 / distance - tension / (REACH * momentum * speed);
      sym_add_at(damping, point, sym_axial(vec_unit(way), 0, STEERING * momentum * nearness));
    }
  }
}

#include "kernel/elements/pipe.h"

// Darcy's factor is 64 / Re in laminar flow, and else Haaland's (1983).
static double friction_loss(const struct contents *contents, double speed) {
  if (contents->viscosity == 0 || speed == 0) {
    return 0;
  }
  double reynolds = contents->density * fabs(speed) * contents->bore / contents->viscosity;
  double factor =
      reynolds < 2300
          ? 64 / reynolds
          : 1 / square(1.8 * log10(pow(contents->roughness / (3.7 * contents->bore), 1.11) +
                                   6.9 / reynolds));
  return factor * contents->density * speed * fabs(speed) / (2 * contents->bore);
}

struct pipe_flow pipe_flow_at(const struct model *model, const struct rope *rope,
                              const struct motion *motion, double time) {
  double speed = schedule_before(&rope->contents.speed, time).x;
  return (struct pipe_flow){model,
                            rope,
                            motion,
                            speed,
                            0,
                            friction_loss(&rope->contents, speed),
                            schedule_before(&model->frame.spin, time)};
}

// J/kg, that gravity and the frame's spin give on the way to a place.
static double head_at(const struct pipe_flow *flow, vec3 place) {
  vec3 whirl = vec_cross(flow->frame_spin, vec_subtract(place, flow->model->frame.centre));
  return vec_dot(flow->model->gravity, place) + vec_dot(whirl, whirl) / 2;
}

double pipe_pressure(const struct pipe_flow *flow, vec3 place, double distance) {
  const struct rope *rope = flow->rope;
  const struct contents *contents = &rope->contents;
  int known = rope_block(flow->model, rope, contents->pressure_at_start ? 0 : rope->element_count);
  return contents->pressure +
         contents->density *
             (head_at(flow, place) - head_at(flow, motion_position(flow->motion, known))) -
         (flow->loss + contents->density * flow->speeding) *
             (contents->pressure_at_start
                  ? distance
                  : distance - state_rope_length(flow->motion->state, flow->model, rope));
}

static double fluid_mass(const struct pipe_flow *flow) {
  return flow->rope->contents.density * contents_area(&flow->rope->contents);
}

double pipe_relief(const struct pipe_flow *flow, vec3 place, double distance) {
  return contents_area(&flow->rope->contents) * pipe_pressure(flow, place, distance) +
         fluid_mass(flow) * square(flow->speed);
}

// N, with which an element's fluid pushes its tail (0) and its head (1) apart. At the pipe's ends
// the fluid passes on with its momentum, so that only its pressure acts there.
static void find_thrusts(const struct pipe_flow *flow, int index, double start, double thrusts[2]) {
  const struct model *model = flow->model;
  int element = flow->rope->first_element + index;
  vec3 middle = vec_blend(motion_position(flow->motion, model->tail[element]),
                          motion_position(flow->motion, model->head[element]), 0.5);
  double relief =
      pipe_relief(flow, middle, start + flow->motion->state->lengths.element[element] / 2);
  double flux = fluid_mass(flow) * square(flow->speed);
  thrusts[0] = relief - (index == 0 ? flux : 0);
  thrusts[1] = relief - (index + 1 == flow->rope->element_count ? flux : 0);
}

void pipe_add_residual(const struct pipe_flow *flow, int count, vec3 *force) {
  const struct model *model = flow->model;
  double mass = fluid_mass(flow);
  double start = 0;
  for (int index = 0; index < flow->rope->element_count; index++) {
    int element = flow->rope->first_element + index;
    int blocks[2] = {model->tail[element], model->head[element]};
    if (blocks[0] < count || blocks[1] < count) {
      double thrusts[2];
      find_thrusts(flow, index, start, thrusts);
      vec3 chord = motion_chord(model, flow->motion, element);
      vec3 swerving = vec_subtract(motion_velocity(flow->motion, blocks[1]),
                                   motion_velocity(flow->motion, blocks[0]));
      vec3 inertia =
          vec_add_scaled(vec_scale(mass * flow->speed, swerving), mass * flow->speeding / 2, chord);
      for (int end = 0; end < 2; end++) {
        if (blocks[end] < count) {
          force[blocks[end]] = vec_add_scaled(vec_subtract(force[blocks[end]], inertia),
                                              (end ? 1 : -1) * thrusts[end], vec_unit(chord));
        }
      }
    }
    start += flow->motion->state->lengths.element[element];
  }
}

void pipe_add_jacobian(const struct pipe_flow *flow, struct jacobian_weights weights,
                       struct system *system) {
  const struct model *model = flow->model;
  double inertia =
      fluid_mass(flow) * (weights.damping * flow->speed + weights.stiffness * flow->speeding / 2);
  double start = 0;
  for (int index = 0; index < flow->rope->element_count; index++) {
    int element = flow->rope->first_element + index;
    double thrusts[2];
    find_thrusts(flow, index, start, thrusts);
    vec3 chord = motion_chord(model, flow->motion, element);
    double turning = weights.stiffness / vec_length(chord);
    add_chord_jacobian(
        system, element,
        (mat3[]){mat_axial(vec_unit(chord), inertia, inertia + turning * thrusts[0]),
                 mat_axial(vec_unit(chord), inertia, inertia - turning * thrusts[1])});
    start += flow->motion->state->lengths.element[element];
  }
}

#include "kernel/statics/running.h"

#include "kernel/elements/transport.h"
#include "kernel/forces/grips.h"
#include "kernel/statics/groups.h"

// Stretched length over unstretched length.
static double stretch_of(const struct statics *statics, const struct rope *rope, int element) {
  return 1 + statics->state->tension[element] / rope->material.axial_stiffness +
         rope->material.thermal_expansion * statics->state->thermal_change;
}

// A rope sticks where it arrives on a wheel, so that is where the two speeds agree.
static double arriving_stretch(const struct statics *statics, int passage_index, double flow) {
  const struct rope *rope = &statics->model->ropes[statics->model->passages[passage_index].rope];
  const struct passage_reading *reading = &statics->readings[passage_index];
  return stretch_of(statics, rope,
                    rope_element(rope, flow >= 0 ? reading->first - 1 : reading->last));
}

double arriving_speed(const struct statics *statics, int passage_index) {
  const struct passage *passage = &statics->model->passages[passage_index];
  double flow = statics->motions[passage->rope].flow;
  double speed = passage->sense * flow * arriving_stretch(statics, passage_index, flow);
  return statics->winched ? speed + statics->winched_rims[passage_index] : speed;
}

static vec3 starting_velocity(const struct model *model, int point) {
  return schedule_before(&model->points[point].velocity, 0);
}

// A rope over wheels runs along itself if a drive or a moved end pulls it and no point stops it.
static void plan_flow(struct statics *statics, const struct rope *rope,
                      struct steady_motion *motion) {
  const struct model *model = statics->model;
  for (int index = rope->passage_count - 1; index >= 0; index--) {
    int passage = rope->first_passage + index;
    if (wheel_is_driven(&model->wheels[model->passages[passage].wheel])) {
      motion->drive = passage;
    }
  }
  for (int index = 0; index < rope->mark_count; index++) {
    int node = rope->marks[index].node;
    int block = rope_block(model, rope, node);
    if (block >= model->point_count || !point_holds_rope(statics, rope, node)) {
      continue;
    }
    vec3 velocity = starting_velocity(model, block);
    double along = fabs(vec_dot(velocity, node_tangent(model, statics->state, rope, node)));
    motion->drive = -1;
    motion->pulled_node = along > 0.95 * vec_length(velocity) ? node : -1;
    if (motion->pulled_node < 0) {
      return;
    }
  }
}

// Ropes without wheels move as a whole if every held point among them has the same velocity.
static void plan_translation(const struct statics *statics, const int *groups, int rope_index,
                             vec3 *translation) {
  const struct model *model = statics->model;
  int group = groups[rope_block(model, &model->ropes[rope_index], 0)];
  bool found = false;
  vec3 common = vec_zero();
  for (int point = 0; point < model->point_count; point++) {
    if (groups[point] == group && model->points[point].held_axes == ALL_AXES) {
      if (found && vec_distance(common, starting_velocity(model, point)) > 0) {
        return;
      }
      common = starting_velocity(model, point);
      found = true;
    }
  }
  *translation = common;
}

static double flow_of(const struct statics *statics, const struct rope *rope,
                      const struct steady_motion *motion) {
  const struct model *model = statics->model;
  if (motion->drive >= 0) {
    const struct passage *passage = &model->passages[motion->drive];
    double speed = passage->sense * model->wheels[passage->wheel].start_speed;
    return speed / arriving_stretch(statics, motion->drive, speed);
  }
  int node = motion->pulled_node;
  double transport = schedule_before(&rope->transport_speed, 0).x;
  return node < 0 ? transport
                  : transport + vec_dot(starting_velocity(model, rope_block(model, rope, node)),
                                        node_tangent(model, statics->state, rope, node)) /
                                    stretch_of(statics, rope, rope_element(rope, node));
}

static int end_node(const struct rope *rope, int end) {
  return end * rope->element_count;
}

// m/s, at a node of the mesh, for each m/s of flow past it.
static vec3 stretched_tangent(const struct statics *statics, const struct rope *rope, int node) {
  double stretch = (stretch_of(statics, rope, rope_element(rope, node - 1)) +
                    stretch_of(statics, rope, rope_element(rope, node))) /
                   2;
  return vec_scale(stretch, node_tangent(statics->model, statics->state, rope, node));
}

// Fits a flow and a translation to the velocities of the leading ends. Over wheels a rope can only
// flow, and a straight one is carried along. A bight does both, as a lift's travelling cable does.
static void follow_ends(const struct statics *statics, const struct rope *rope,
                        struct steady_motion *motion) {
  vec3 tangents[2];
  vec3 velocities[2];
  for (int end = 0; end < 2; end++) {
    tangents[end] = stretched_tangent(statics, rope, end_node(rope, end));
    velocities[end] =
        statics->state->velocity[rope_block(statics->model, rope, end_node(rope, end))];
  }
  int lead = motion->is_led[0] ? 0 : 1;
  vec3 turn = vec_subtract(tangents[1], tangents[0]);
  double flow = 0;
  motion->translation = vec_zero();
  if (rope->passage_count == 0 && vec_length(turn) < 1) {
    motion->translation = velocities[lead];
  } else if (rope->passage_count == 0 && motion->is_led[0] && motion->is_led[1]) {
    flow = vec_dot(vec_subtract(velocities[1], velocities[0]), turn) / vec_dot(turn, turn);
    motion->translation = vec_add_scaled(vec_blend(velocities[0], velocities[1], 0.5), -flow,
                                         vec_blend(tangents[0], tangents[1], 0.5));
  } else if (rope->passage_count > 0) {
    flow = vec_dot(velocities[lead], tangents[lead]) / vec_dot(tangents[lead], tangents[lead]);
  }
  motion->flow = schedule_before(&rope->transport_speed, 0).x + flow;
}

// Unstretched m/s through the mesh.
static double transport_of(const struct rope *rope, const struct steady_motion *motion) {
  return rope->transport_speed.given ? schedule_before(&rope->transport_speed, 0).x
                                     : rope->flows * motion->flow;
}

static vec3 node_velocity(const struct statics *statics, const struct rope *rope,
                          const struct steady_motion *motion, int node) {
  return vec_add_scaled(motion->translation, motion->flow - transport_of(rope, motion),
                        stretched_tangent(statics, rope, node));
}

static void move_rope(struct statics *statics, int index) {
  const struct model *model = statics->model;
  struct state *state = statics->state;
  const struct rope *rope = &model->ropes[index];
  struct steady_motion *motion = &statics->motions[index];
  if (motion->rank > 0) {
    follow_ends(statics, rope, motion);
  } else {
    motion->flow = flow_of(statics, rope, motion);
  }
  double transport = state->flows[index].speed = transport_of(rope, motion);
  for (int node = motion->is_led[0]; node < rope_node_count(rope) - motion->is_led[1]; node++) {
    int block = rope_block(model, rope, node);
    vec3 velocity = node_velocity(statics, rope, motion, node);
    int guides = block < model->point_count ? model->points[block].held_axes % ALL_AXES : 0;
    for (int axis = 0; axis < 3; axis++) {
      velocity.at[axis] = guides >> axis & 1 ? 0 : velocity.at[axis];
    }
    if (vec_size(velocity) > 0) {
      state->velocity[block] = velocity;
    }
    if (rope->flows && block >= model->first_rope_block) {
      struct stencil stencil = stencil_at(model, state, rope, node);
      state->carried[block] = vec_scale(transport, stencil_derivative(&stencil, state->position));
    }
  }
}

// Whether the rope, moving so, goes with all its points, to within a fleet angle.
static bool keeps_to_points(const struct statics *statics, const struct rope *rope,
                            const struct steady_motion *motion) {
  const struct model *model = statics->model;
  for (int index = 0; index < rope->mark_count; index++) {
    int node = rope->marks[index].node;
    int block = rope_block(model, rope, node);
    if (block >= model->point_count) {
      continue;
    }
    bool is_held = model->points[block].held_axes == ALL_AXES;
    vec3 wanted = is_held ? starting_velocity(model, block) : statics->state->velocity[block];
    vec3 own = node_velocity(statics, rope, motion, node);
    if ((is_held || vec_size(wanted) > 0) &&
        vec_distance(own, wanted) >
            0.35 * larger(vec_length(wanted), fabs(motion->flow - transport_of(rope, motion)))) {
      return false;
    }
  }
  return true;
}

// Sets an idle rope going if a point at one of its ends moves, and it can follow.
static bool plan_following(struct statics *statics, int index, int rank) {
  const struct model *model = statics->model;
  const struct rope *rope = &model->ropes[index];
  struct steady_motion motion = statics->motions[index];
  if (rope->closed || motion.drive >= 0 || motion.pulled_node >= 0 || motion.rank > 0 ||
      !group_has_wheel(model, statics->groups, rope_block(model, rope, 0))) {
    return false;
  }
  bool is_pulled = false;
  for (int end = 0; end < 2; end++) {
    int point = rope_block(model, rope, end_node(rope, end));
    bool moves = vec_size(statics->state->velocity[point]) > 0;
    motion.is_led[end] = moves || model->points[point].held_axes == ALL_AXES;
    is_pulled |= moves;
  }
  if (!is_pulled) {
    return false;
  }
  motion.rank = rank;
  follow_ends(statics, rope, &motion);
  if (!keeps_to_points(statics, rope, &motion)) {
    return false;
  }
  statics->motions[index] = motion;
  move_rope(statics, index);
  return true;
}

// A drive that hauls on an anchored rope would move a sliding wheel, and slides start at rest.
static bool drives_a_slide(const struct statics *statics, int index) {
  const struct model *model = statics->model;
  const struct rope *rope = &model->ropes[index];
  bool has_drive = false;
  bool has_slide = false;
  for (int passage = 0; passage < rope->passage_count; passage++) {
    const struct wheel *wheel =
        &model->wheels[model->passages[rope->first_passage + passage].wheel];
    has_drive |= wheel_is_driven(wheel) && wheel->start_speed != 0;
    has_slide |= wheel->slide.given || wheel_carrying_point(wheel) >= 0;
  }
  return has_drive && has_slide && statics->motions[index].drive < 0 &&
         statics->motions[index].flow == 0;
}

bool plan_running(struct statics *statics) {
  const struct model *model = statics->model;
  bool moving = false;
  for (int index = 0; index < model->rope_count; index++) {
    const struct rope *rope = &model->ropes[index];
    struct steady_motion *motion = &statics->motions[index];
    *motion = (struct steady_motion){.drive = -1, .pulled_node = -1};
    if (group_has_wheel(model, statics->groups, rope_block(model, rope, 0))) {
      plan_flow(statics, rope, motion);
    } else {
      plan_translation(statics, statics->groups, index, &motion->translation);
    }
    moving |= motion->pulled_node >= 0 || vec_size(motion->translation) > 0;
    move_rope(statics, index);
  }
  for (int rank = 1, before = 0; rank > before;) {
    before = rank;
    for (int index = 0; index < model->rope_count; index++) {
      rank += plan_following(statics, index, rank);
    }
  }
  bool has_tackle = false;
  for (int index = 0; index < model->rope_count; index++) {
    const struct steady_motion *motion = &statics->motions[index];
    bool is_tackle = drives_a_slide(statics, index);
    has_tackle |= is_tackle;
    if (!keeps_to_points(statics, &model->ropes[index], motion) || is_tackle) {
      warn(statics->diagnostics,
           "ropes.%s has no steady motion at the velocities of its points, and starts %s",
           model->ropes[index].name,
           motion->flow == 0 && vec_size(motion->translation) == 0 ? "at rest" : "with a jolt");
    }
  }
  for (int index = 0; index < model->rope_count; index++) {
    moving |= statics->motions[index].drive >= 0 && statics->motions[index].flow != 0;
  }
  // A tackle's drive holds it, where any other would only rub on a rope that cannot follow.
  for (int index = 0; index < model->wheel_count && !has_tackle; index++) {
    moving |= model->wheels[index].start_speed != 0;
  }
  return moving;
}

void set_running_velocities(struct statics *statics) {
  const struct model *model = statics->model;
  struct state *state = statics->state;
  CLEAR(state->velocity, model->block_count);
  for (int rank = 0, moved = 0; moved < model->rope_count; rank++) {
    for (int index = 0; index < model->rope_count; index++) {
      if (statics->motions[index].rank == rank) {
        move_rope(statics, index);
        moved++;
      }
    }
  }
  for (int block = 0; statics->winched && statics->running && block < model->block_count; block++) {
    state->velocity[block] = vec_add(state->velocity[block], statics->winched[block]);
  }
  for (int index = 0; index < model->passage_count; index++) {
    const struct wheel *wheel = &model->wheels[model->passages[index].wheel];
    if (wheel_is_free(wheel) && statics->readings[index].normal_load > 0) {
      state->velocity[wheel->block].at[WHEEL_SPIN] = arriving_speed(statics, index);
    }
  }
  for (const struct carrier *at = model->carriers; at < model->carriers + model->carrier_count;
       at++) {
    if (at->travels) {
      int index = (int)(at - model->carriers);
      state->velocity[at->block] =
          vec_add_scaled(anchor_blend(model, state->carriers[index].anchor, state->velocity),
                         state->flows[at->rope].speed, grip_tangent(model, state, index));
    }
    state->velocity[at->body] = state->velocity[at->block];
  }
}

double running_drag(const struct statics *statics, const struct wheel *wheel) {
  return statics->running ? dragging_force(wheel) : 0;
}

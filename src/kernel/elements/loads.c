#include "kernel/elements/loads.h"

#include "kernel/elements/transport.h"
#include "kernel/model/rail.h"

static vec3 sided(const struct state *state, const struct schedule *schedule, double time,
                  enum time_side side) {
  schedule = in_force(state, schedule);
  return side == JUST_BEFORE ? schedule_before(schedule, time) : schedule_after(schedule, time);
}

vec3 applied_load(const struct model *model, const struct state *state, int block, double time,
                  enum time_side side) {
  if (block < model->point_count) {
    return sided(state, &model->points[block].force, time, side);
  }
  const struct wheel *wheel = wheel_at_block(model, block);
  return !wheel ? vec_zero()
                : vec(sided(state, &wheel->torque, time, side).x / wheel->radius,
                      sided(state, &wheel->slide.force, time, side).x, 0);
}

FOR_EACH_PROCESSOR
void dead_loads(const struct model *model, const struct state *state, double time,
                enum time_side side, vec3 *load) {
  vec3 gravity = model->gravity;
  INDEPENDENT_ROUNDS
  for (long block = 0; block < model->block_count; block++) {
    vec_put(load, block,
            vec_scale(state->mass[block] - state->lengths.buoyant_mass[block], gravity));
  }
  for (int block = 0; block < model->first_rope_block; block++) {
    load[block] = vec_add(load[block], applied_load(model, state, block, time, side));
  }
  for (const struct point *at = model->points; at < model->points + model->point_count; at++) {
    if (at->moment.given) {
      load[at->turn_block] = sided(state, &at->moment, time, side);
    }
  }
}

struct damper {
  const struct model *model;
  const struct state *state;
  const struct rope *rope;
  const vec3 *origin, *displacement;
  struct sym_array damping;
};

// The heads of all but the last element.
FOR_EACH_PROCESSOR
static void damp_inner_nodes(struct damper damper, struct element_batch batch) {
  const double *lengths = &damper.state->lengths.element[batch.first];
  struct element_batch across = {batch.first, batch.count - 1, batch.tail, batch.head + 1,
                                 batch.rope};
  BATCH_ARRAY vec3 reaches[BATCH];
  batch_differences(&across, damper.origin, damper.displacement, reaches);
  INDEPENDENT_ROUNDS
  for (long index = 0; index < across.count; index++) {
    sym_put(damper.damping, batch.head + index,
            node_damping(&damper.rope->material, vec_at(reaches, index),
                         lengths[index] + lengths[index + 1]));
  }
}

// Several ropes can meet at a point.
static void damp_node(const struct damper *damper, int node) {
  struct stencil at = stencil_at(damper->model, damper->state, damper->rope, node);
  vec3 reach =
      vec_add(vec_subtract(damper->origin[at.next], damper->origin[at.previous]),
              vec_subtract(damper->displacement[at.next], damper->displacement[at.previous]));
  sym3 own = node_damping(&damper->rope->material, reach, at.span);
  sym_put(damper->damping, at.block,
          at.block < damper->model->point_count ? sym_add(sym_at(damper->damping, at.block), own)
                                                : own);
}

void set_rope_damping(const struct model *model, const struct state *state, const vec3 *origin,
                      const vec3 *displacement, struct sym_array damping) {
  sym_array_clear(damping, model->first_rope_block);
  for (const struct rope *rope = model->ropes; rope < model->ropes + model->rope_count; rope++) {
    struct damper damper = {model, state, rope, origin, displacement, damping};
    for (const struct element_batch *batch = rope->batches;
         batch < rope->batches + rope->batch_count; batch++) {
      damp_node(&damper, batch->first - rope->first_element);
      damp_inner_nodes(damper, *batch);
    }
    if (!rope->closed) {
      damp_node(&damper, rope->element_count);
    }
  }
}

static const struct station_zone *nearest_station(const struct model *model,
                                                  const struct state *state,
                                                  const struct rope *rope, vec3 position) {
  const struct station_zone *nearest = rope->stations;
  double least = INFINITY;
  for (const struct station_zone *at = rope->stations; at < rope->stations + rope->station_count;
       at++) {
    vec3 offset = vec_subtract(position, wheel_centre(&model->wheels[at->wheel], state->position));
    if (vec_dot(offset, offset) < least) {
      least = vec_dot(offset, offset);
      nearest = at;
    }
  }
  return nearest;
}

static struct boarding boarding_on_rail(const struct model *model, const struct docking *docking,
                                        const struct carrier *carrier) {
  const struct rail *rail = &model->rails[docking->rail];
  double before = carrier->payload[rail->sides[RAIL_ENTRY]];
  if (!docking->is_docked) {
    return (struct boarding){before, 0};
  }
  struct rail_point point = rail_at(rail, docking->progress);
  return (struct boarding){before +
                               point.boarded * (carrier->payload[rail->sides[RAIL_EXIT]] - before),
                           carrier->guided ? point.guidance : 0};
}

struct boarding carrier_boarding(const struct model *model, const struct state *state,
                                 const struct carrier *carrier, vec3 position) {
  const struct rope *rope = &model->ropes[carrier->rope];
  if (carrier->detaches) {
    return boarding_on_rail(model, &state->dockings[carrier - model->carriers], carrier);
  }
  if (carrier_has_carriage(carrier)) { // the up side lies at y below 0
    double share = share_on_line(&carrier->carriage.handover, position.x);
    return (struct boarding){share * carrier->payload[position.y > 0], square(1 - share)};
  }
  if (rope->station_count == 0) {
    return (struct boarding){0};
  }
  const struct station_zone *station = nearest_station(model, state, rope, position);
  if (model->plan) { // a line that turns may pass behind a station, or nearer to the other one
    int leg = plan_leg_at(model->plan, position);
    if (leg != station->leg) {
      bool is_on_right = plan_offset(model->plan, leg, position) < 0;
      return (struct boarding){
          carrier->payload[is_on_right ? rope->stations->leaving : rope->stations->arriving], 0};
    }
  }
  const struct wheel *wheel = &model->wheels[station->wheel];
  vec3 centre = wheel_centre(wheel, state->position);
  vec3 forward = station->forward;
  // The rope passes the wheel right-handed, so it leaves on the right of the line.
  double rightward = vec_dot(vec_subtract(position, centre), vec_cross(forward, wheel->axis));
  double behind = vec_dot(vec_subtract(centre, position), forward);
  double turned = 0.5 + atan2(rightward, larger(behind, 0)) / PI;
  double before = carrier->payload[station->arriving];
  return (struct boarding){before + turned * (carrier->payload[station->leaving] - before),
                           carrier->guided ? clamp(behind / (0.15 * wheel->radius), 0, 1) : 0};
}

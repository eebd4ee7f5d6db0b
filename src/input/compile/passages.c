#include "input/compile/passages.h"

#include "input/compile/carriers.h"
#include "kernel/contact/measure.h"
#include "kernel/statics/start_warnings.h"

// As the angle that one element subtends, in rad.
static const double COARSEST_FOR_NODES = 0.6;

bool touches_segments(double radius, double wrap, double element_length) {
  double turn = element_length / radius;
  return turn > COARSEST_FOR_NODES || (turn > 0.15 && wrap < turn / 2);
}

static int node_at_share(const struct model *model, const struct rope *rope, double share) {
  double remaining = share * rope->length;
  int node = 0;
  while (node < rope->element_count &&
         remaining > model->laid_lengths.element[rope->first_element + node] / 2) {
    remaining -= model->laid_lengths.element[rope->first_element + node++];
  }
  return rope_wrap(rope, node);
}

// m, of the elements that come to a wheel at that node.
static double element_length_at(const struct model *model, const struct route *route,
                                const struct rope *rope, int node) {
  return route->entry->in_place.given ? model->laid_lengths.element[rope_element(rope, node)]
                                      : rope_mean_element(rope);
}

// The wheels that a waypoint stands for are numbered from its own.
static int first_part(const struct wheel *wheel) {
  return wheel->roller_count > 0;
}

static int node_at_wheel(const struct model *model, const struct rope *rope,
                         const struct route *route, int index, int part, const vec3 *position) {
  const struct waypoint *waypoint = &route->waypoints[index];
  int middle =
      waypoint->passed_by ? -1 : node_at_share(model, rope, share_at_waypoint(route, index));
  if (part == 0 && middle >= 0) {
    return middle;
  }
  vec3 centre = part == 0 ? waypoint->centre : model->wheels[waypoint->wheel + part].centre;
  int nearest = middle;
  double least = INFINITY;
  int reach = middle < 0 ? rope->element_count
                         : (int)smaller(30 / element_length_at(model, route, rope, middle) + 2,
                                        rope->element_count / 2.0);
  for (int node = middle < 0 ? 0 : middle - reach; node <= middle + reach; node++) {
    double distance = vec_distance(position[rope_block(model, rope, node)], centre);
    nearest = distance < least ? node : nearest;
    least = smaller(least, distance);
  }
  return rope_wrap(rope, nearest);
}

// m. The default is that of a ropeway's sheaves, and narrower on a smaller wheel.
static double groove_width(const struct wheel *wheel, const struct rope *rope) {
  double diameter = rope->material.diameter - 2 * rope->ice.thickness;
  double for_rope = isnan(diameter) ? 0 : 3 * diameter;
  return wheel->groove_width > 0 ? wheel->groove_width
                                 : larger(for_rope, smaller(wheel->radius / 2, 0.1));
}

void fit_passage(const struct model *model, struct passage *passage) {
  double length = passage->element_length;
  double radius = model->wheels[passage->wheel].radius;
  passage->by_segments = touches_segments(radius, passage->laid_wrap, length);
  passage->contact_radius = radius;
  passage->leverage = 1;
  passage->groove_half_width =
      groove_width(&model->wheels[passage->wheel], &model->ropes[passage->rope]) / 2;
  passage->lead_gap = larger(radius / 2, 0.05 * length);
  double lead_in = length; // m of rope over which the groove takes hold
  if (!passage->by_segments) {
    // On this circle an element spans the same angle as its length of true rim, so the wrap holds
    // the right length of rope and runs at the right speed.
    passage->contact_radius = length / (2 * sin(length / (2 * radius)));
    // Friction at a node changes the tension by a little more. On a moving mesh the nodes that land
    // make up for that; on one in place, the wheel must take it.
    passage->leverage = model->ropes[passage->rope].flows ? 1 / cos(length / (2 * radius))
                                                          : passage->contact_radius / radius;
    passage->lead_gap = clamp(2 * square(length) / radius, 0.005 * radius, 0.3 * radius);
    lead_in = larger(length, 0.05 * radius);
  }
  passage->groove_compliance = square(lead_in) / (length * model->ropes[passage->rope].force_scale);
}

static struct passage make_passage(const struct model *model, int rope_index,
                                   const struct route *route, int index, int part) {
  const struct rope *rope = &model->ropes[rope_index];
  const struct waypoint *waypoint = &route->waypoints[index];
  const struct wheel *wheel = &model->wheels[waypoint->wheel + part];
  double wrap =
      larger(waypoint->wrap, 1e-12) / larger(1, model->wheels[waypoint->wheel].roller_count);
  struct passage passage = {
      .rope = rope_index,
      .wheel = waypoint->wheel + part,
      .sense = wheel->opposed ? -waypoint->sense : waypoint->sense,
      .laid_wrap = waypoint->passed_by || wheel->opposed ? 0 : wrap,
      .laid_node = node_at_wheel(model, rope, route, index, part, model->laid_position)};
  passage.element_length = element_length_at(model, route, rope, passage.laid_node);
  fit_passage(model, &passage);
  passage.has_fine_zone = route->entry->in_place.given && !passage.by_segments;
  return passage;
}

void anchor_mesh(struct model *model, struct rope *rope, int wheel_index) {
  const struct wheel *wheel = &model->wheels[wheel_index];
  int passage = rope->first_passage;
  while (model->passages[passage].wheel != wheel_index) {
    passage++;
  }
  int node = model->passages[passage].laid_node;
  vec3 radial = vec_subtract(model->laid_position[rope_block(model, rope, node)],
                             wheel_centre(wheel, model->laid_position));
  rope->mesh_anchor =
      (struct mesh_anchor){true, passage, node, vec_unit(vec_across(radial, wheel->axis))};
}

void make_passages(struct model *model, int rope_index, const struct route *route,
                   struct diagnostics *diagnostics) {
  struct passage *passage = &model->passages[model->ropes[rope_index].first_passage];
  for (int index = 0; index < route->count; index++) {
    if (route->waypoints[index].wheel < 0) {
      continue;
    }
    const struct wheel *wheel = &model->wheels[route->waypoints[index].wheel];
    for (int part = first_part(wheel); part <= wheel->attached_count; part++) {
      *passage = make_passage(model, rope_index, route, index, part);
      warn_of_coarse_mesh(model, passage, passage->laid_wrap, route->entry->entry.path,
                          diagnostics);
      passage++;
    }
  }
  if (route->entry->in_place.given) {
    anchor_mesh(model, &model->ropes[rope_index], route->entry->in_place.wheel);
  }
}

// m of rope from the rim to where the groove lets go, if the waypoint is a wheel and the mesh shows
// that.
static double lead_in_at(const struct model *model, const struct rope *rope,
                         const struct waypoint *waypoint) {
  const struct passage *passages = &model->passages[rope->first_passage];
  for (const struct passage *at = passages; at < passages + rope->passage_count; at++) {
    if (at->wheel == waypoint->wheel && model->wheels[at->wheel].tower < 0 &&
        at->element_length < at->contact_radius) {
      return sqrt(at->lead_gap * (2 * at->contact_radius + at->lead_gap));
    }
  }
  return 0;
}

double lead_into_grooves(const struct model *model, const struct rope *rope, struct route *route) {
  double length = route->length;
  for (int index = 0; index < route->count && !rope_is_rod(rope); index++) {
    int next = route_next(route, index);
    if (next >= 0 && !route->waypoints[index].passed_by) {
      route_bend_leg(route, index,
                     (double[]){lead_in_at(model, rope, &route->waypoints[index]),
                                lead_in_at(model, rope, &route->waypoints[next])});
    }
  }
  route_add_up(route);
  return route->length / length;
}

void find_straight_nodes(struct model *model, int rope_index, const struct route *route) {
  const struct rope *rope = &model->ropes[rope_index];
  struct passage *passage = &model->passages[rope->first_passage];
  for (int index = 0; index < route->count; index++) {
    if (route->waypoints[index].wheel < 0) {
      continue;
    }
    const struct wheel *wheel = &model->wheels[route->waypoints[index].wheel];
    for (int part = first_part(wheel); part <= wheel->attached_count; part++) {
      passage++->straight_node =
          node_at_wheel(model, rope, route, index, part, model->straight_position);
    }
  }
}

static void clear_wheel(const struct model *model, const struct passage *passage, int middle,
                        vec3 *position) {
  const struct rope *rope = &model->ropes[passage->rope];
  const struct wheel *wheel = &model->wheels[passage->wheel];
  vec3 centre = wheel_centre(wheel, position);
  double radius = passage->contact_radius;
  double length = passage->element_length;
  if (passage->by_segments) { // far enough out for its elements to clear the rim
    double kink = smaller(passage->laid_wrap, 2 * atan(length / (2 * radius)));
    radius = smaller(radius / cos(kink / 2), radius + length / 4);
  }
  int reach = (int)smaller(passage->laid_wrap * radius / length + 3, rope->element_count);
  for (int node = middle - reach; node <= middle + reach; node++) {
    int block = rope_block(model, rope, node);
    vec3 offset = vec_subtract(position[block], centre);
    vec3 radial = vec_across(offset, wheel->axis);
    if (block >= model->first_rope_block && vec_length(radial) < radius &&
        vec_distance(offset, radial) < wheel->radius) {
      position[block] =
          vec_add_scaled(position[block], radius - vec_length(radial), vec_unit(radial));
    }
  }
}

void clear_obstacles(const struct model *model, vec3 *position, bool straight) {
  for (int index = 0; index < model->passage_count; index++) {
    const struct passage *passage = &model->passages[index];
    clear_wheel(model, passage, straight ? passage->straight_node : passage->laid_node, position);
  }
  hang_carriers(model, position);
  for (int index = 0; index < model->ground_count; index++) {
    const struct ground *ground = &model->grounds[index];
    for (int block = 0; block < model->block_count; block++) {
      bool can_rise = block < model->point_count
                          ? !(model->points[block].held_axes & 4)
                          : block >= model->first_body_block && !block_is_turn(model, block) &&
                                !rider_at_block(model, block);
      int facet = ground_facet_at(ground, position[block].x);
      double gap = ground_gap(ground, facet, position[block]);
      position[block].z -= can_rise && gap < 0 ? gap / ground_normal(ground, facet).z : 0;
    }
  }
}

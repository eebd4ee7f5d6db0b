// The general laying knows nothing of carriages, and so the ropes are laid again, with their kinks.
#include "input/compile/passages.h"
#include "machines/tramway/hung_ropes.h"
#include "machines/tramway/tramway.h"

static struct hung_place place_on_bullwheel(const struct tramway *tramway, int end, double share) {
  const struct bicable_side *sides = tramway->start.sides;
  const struct rope_at_joint *from =
      station_end(&sides[end == END_TOP ? SIDE_UP : SIDE_DOWN], HAUL, end);
  const struct rope_at_joint *to =
      station_end(&sides[end == END_TOP ? SIDE_DOWN : SIDE_UP], HAUL, end);
  vec3 centre = vec_blend(from->at, to->at, 0.5);
  return (struct hung_place){
      vec_add(centre, vec_turn(vec_subtract(from->at, centre), vec(0, 0, 1), share * PI)),
      vec_blend(from->force, to->force, share)};
}

static struct hung_place place_on_loop(const struct tramway *tramway, double distance) {
  const struct bicable_design *design = &tramway->layout.design;
  for (int side = SIDE_UP;; side++) {
    const struct bicable_side *own = &tramway->start.sides[side];
    double length = last_end(own, HAUL)->distance;
    double wrap = wrap_length(design, &tramway->start, !side);
    if (distance <= length) {
      return hung_place_at(design, own, HAUL, side == SIDE_UP ? distance : length - distance);
    }
    if (distance <= length + wrap || side == SIDE_DOWN) {
      return place_on_bullwheel(tramway, !side, (distance - length) / wrap);
    }
    distance -= length + wrap;
  }
}

// `own` counts the two track ropes and then the haul rope.
static struct hung_place place_on_rope(const struct tramway *tramway, int own, double distance) {
  return own > SIDE_DOWN
             ? place_on_loop(tramway, distance)
             : hung_place_at(&tramway->layout.design, &tramway->start.sides[own], TRACK, distance);
}

static void lay_rope(const struct tramway *tramway, struct model *model, int own) {
  struct rope *rope = &model->ropes[tramway->first_track + own];
  double distance = 0;
  rope->force_scale = 0;
  rope->laid_loosely = false;
  for (int node = 0; node < rope_node_count(rope); node++) {
    int block = rope_block(model, rope, node);
    if (block >= model->point_count || model->points[block].held_axes == 0) {
      model->laid_position[block] = place_on_rope(tramway, own, distance).position;
    }
    if (node < rope->element_count) {
      int element = rope->first_element + node;
      double length = model->laid_lengths.element[element];
      model->laid_tension[element] =
          vec_length(place_on_rope(tramway, own, distance + length / 2).force);
      rope->force_scale = larger(rope->force_scale, model->laid_tension[element]);
      distance += length;
    }
  }
}

// The node nearest to the middle of the wrap: on a bullwheel its far side, and elsewhere the top.
static int node_on_wheel(const struct model *model, const struct passage *passage) {
  const struct rope *rope = &model->ropes[passage->rope];
  const struct wheel *wheel = &model->wheels[passage->wheel];
  vec3 aim = wheel_centre(wheel, model->laid_position);
  if (wheel->tower < 0) {
    aim.x += passage->wheel == rope->stations[END_TOP].wheel ? wheel->radius : -wheel->radius;
  }
  int nearest = 0;
  double least = INFINITY;
  for (int node = 0; node < rope_node_count(rope); node++) {
    double distance = vec_distance(model->laid_position[rope_block(model, rope, node)], aim);
    nearest = distance < least - 1e-6 ? node : nearest;
    least = smaller(least, distance);
  }
  return nearest;
}

static void find_passages_again(struct model *model, struct rope *rope) {
  for (struct passage *at = &model->passages[rope->first_passage];
       at < &model->passages[rope->first_passage + rope->passage_count]; at++) {
    at->laid_node = node_on_wheel(model, at);
    fit_passage(model, at);
  }
  if (rope->mesh_anchor.given) {
    anchor_mesh(model, rope, model->passages[rope->mesh_anchor.passage].wheel);
  }
}

static void seat_bogies(const struct tramway *tramway, struct model *model, int number,
                        int first_rider) {
  const struct bicable_design *design = &tramway->layout.design;
  struct carriage *carriage = &model->carriers[tramway->first_carrier + number].carriage;
  struct loop_place place = tramway->places[number];
  const struct bicable_side *side = &tramway->start.sides[place.side];
  double middle = coupling_at(&carriage->handover, place.x) > 0
                      ? hung_distance_at(design, side, TRACK, place.x)
                      : parking_near(&carriage->handover, place.x);
  carriage->first_rider = first_rider;
  for (int bogie = 0; bogie < carriage->bogie_count; bogie++) {
    struct rider *rider = &model->riders[first_rider + bogie];
    double distance = middle + (bogie - 0.5) * carriage->spacing;
    rider->carriage = carriage;
    rider->other_rope = tramway->first_track + !place.side;
    rider->ahead = -1; // the haul rope keeps carriages apart, and they watch for each other
    rider->rank = first_rider + bogie;
    model->laid_position[rider->block] = vec(distance, 0, 0);
    model->laid_position[rider->point] = hung_place_at(design, side, TRACK, distance).position;
  }
}

static void lay_slides(const struct tramway *tramway, struct model *model) {
  for (int index = 0; index < model->wheel_count; index++) {
    const struct wheel *wheel = &model->wheels[index];
    double *travel = &model->laid_position[wheel->block].at[wheel->travel_axis];
    if (wheel_holds_end(wheel)) {
      *travel = tramway->start.sides[wheel->centre.y > 0].track_travel;
    } else if (index == model->tensioner) {
      *travel = tramway->start.travel;
    }
  }
}

void complete_tramway(const struct tramway *tramway, struct model *model) {
  const struct tramway_entry *entry = tramway->layout.entry;
  int count = (int)entry->carriers.count;
  int bogies = model->carriers[tramway->first_carrier].carriage.bogie_count;
  if (isnan(model->limits.track_safety_factor)) {
    model->limits.track_safety_factor = model->limits.safety_factor;
  }
  lay_slides(tramway, model);
  for (int own = 0; own < 3; own++) {
    model->ropes[tramway->first_track + own].track_count = own < 2 ? (int)entry->track.ropes : 0;
    lay_rope(tramway, model, own);
  }
  for (int own = 0; own < 3; own++) {
    find_passages_again(model, &model->ropes[tramway->first_track + own]);
  }
  clear_obstacles(model, model->laid_position, false);
  for (int number = 0; number < count; number++) { // the bogies are the last riders
    seat_bogies(tramway, model, number, model->rider_count - (count - number) * bogies);
  }
}

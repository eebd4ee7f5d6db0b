#include "machines/tramway/hung_ropes.h"

static const vec3 ACROSS_LINE = {{0, 1, 0}};

// Turns the leg about its start, and lengthens it, until it ends where it should.
static bool hang_leg(struct catenary *leg, double tension) {
  vec3 chord = vec_subtract(leg->to, leg->from);
  double distance = vec_length(chord);
  double stretch = 1 + tension / leg->axial_stiffness;
  double angle = atan2(chord.z, chord.x) + leg->weight.z * chord.x / (2 * tension);
  leg->length = distance / stretch;
  for (int round = 0; round < 60 && tension > 0 && fabs(angle) < PI / 2; round++) {
    leg->start_force = vec(tension * cos(angle), 0, tension * sin(angle));
    vec3 miss = vec_subtract(leg->to, catenary_position(leg, leg->length));
    if (vec_length(miss) < 1e-9 + 1e-12 * distance) {
      return true;
    }
    vec3 onward = vec_scale(stretch, vec_unit(catenary_force(leg, leg->length)));
    double determinant = vec_dot(onward, chord);
    leg->length += vec_dot(miss, chord) / determinant;
    angle += (onward.x * miss.z - onward.z * miss.x) / determinant;
  }
  return tension > 0 && catenary_stretch(leg, tension);
}

static vec3 arriving_force(const struct rope_at_joint *from) {
  return catenary_force(&from->leg, from->leg.length);
}

struct sweep {
  const struct bicable_design *design;
  struct joint *joints;
  int rope;
  double way, acceleration; // along +x
  const double *unknowns;
  double first_tension; // N
};

static bool is_clamped(const struct joint *joint, int rope) {
  return joint->kind == (rope == TRACK ? JOINT_SLACK_CARRIER : JOINT_CARRIAGE);
}

// The joint before this one that the rope touches.
static int joint_before(const struct sweep *sweep, int index) {
  do {
    index--;
  } while (!sweep->joints[index].ropes[sweep->rope].touches);
  return index;
}

// A roller holds the haul rope back, and a carriage drags the track rope along. The haul rope's own
// inertia is taken up at the joints.
static bool hang_between(const struct sweep *sweep, int from, int to) {
  const struct bicable_rope *rope = &sweep->design->ropes[sweep->rope];
  const struct joint *joint = &sweep->joints[from];
  struct rope_at_joint *own = &sweep->joints[from].ropes[sweep->rope];
  own->next = to;
  own->leg = (struct catenary){
      .from = own->at,
      .to = sweep->joints[to].ropes[sweep->rope].at,
      .weight = vec(0, 0, -sweep->design->gravity * rope->mass_per_length / rope->free_stretch),
      .axial_stiffness = rope->axial_stiffness * rope->free_stretch};
  double inertia = sweep->rope == HAUL ? sweep->acceleration * rope->mass_per_length *
                                             vec_distance(own->leg.from, own->leg.to)
                                       : 0;
  if (from == 0) {
    return hang_leg(&own->leg, sweep->first_tension + inertia);
  }
  vec3 before = arriving_force(&sweep->joints[joint_before(sweep, from)].ropes[sweep->rope]);
  bool clamps = is_clamped(joint, sweep->rope);
  double tension = inertia + (clamps ? sweep->unknowns[joint->unknown + 1] : vec_length(before));
  if (!hang_leg(&own->leg, tension)) {
    return false;
  }
  own->turn = vec_angle_about(before, own->leg.start_force, ACROSS_LINE);
  bool resists = !clamps && (sweep->rope == HAUL || joint->kind == JOINT_CARRIAGE);
  double gain = resists * sweep->way * sweep->design->resistances[sweep->rope] * own->turn;
  return gain == 0 || hang_leg(&own->leg, tension * exp(gain));
}

// The haul rope leaves each roller that would have to pull it down.
static double hang_legs(const struct sweep *sweep, int count) {
  sweep->joints->ropes[sweep->rope].touches = true;
  for (int to = 1; to < count; to++) {
    sweep->joints[to].ropes[sweep->rope].touches = true;
    for (bool has_lifted = true; has_lifted;) {
      int from = joint_before(sweep, to);
      struct joint *joint = &sweep->joints[from];
      if (!hang_between(sweep, from, to)) {
        return joint->ropes[sweep->rope].at.x;
      }
      has_lifted = sweep->rope == HAUL && from > 0 && joint->kind != JOINT_CARRIAGE &&
                   joint->ropes[HAUL].turn < 0;
      joint->ropes[sweep->rope].touches = !has_lifted;
    }
  }
  return NAN;
}

static double cut_at(const struct bicable_design *design, const struct joint *joint, int rope) {
  return joint->kind == JOINT_TOWER ? design->supports[joint->owner].cuts[rope] : 0;
}

static void add_up(const struct sweep *sweep, int count) {
  int rope = sweep->rope;
  const struct bicable_rope *own = &sweep->design->ropes[rope];
  for (int index = 0; index < count; index++) {
    sweep->joints[index].ropes[rope].force = vec_zero();
  }
  sweep->joints->ropes[rope].distance = 0;
  for (int index = 0; index < count - 1; index = sweep->joints[index].ropes[rope].next) {
    struct rope_at_joint *from = &sweep->joints[index].ropes[rope];
    struct rope_at_joint *to = &sweep->joints[from->next].ropes[rope];
    double inertia =
        rope == HAUL ? sweep->acceleration * own->mass_per_length * vec_distance(from->at, to->at)
                     : 0;
    from->force = vec_add_scaled(vec_add(from->force, from->leg.start_force), -inertia,
                                 vec_unit(from->leg.start_force));
    to->force = vec_scale(-1, arriving_force(from));
    double cut = 0; // also of the arcs that it has left, so that its length does not jump
    for (int passed = index; passed < from->next; passed++) {
      cut += (cut_at(sweep->design, &sweep->joints[passed], rope) +
              cut_at(sweep->design, &sweep->joints[passed + 1], rope)) /
             2;
    }
    to->distance = from->distance + from->leg.length / own->free_stretch - cut;
  }
}

double hang_between_joints(const struct bicable_design *design, struct bicable_side *side,
                           int side_index, int rope, double tension, const double *unknowns) {
  double sign = side_index == SIDE_UP ? 1 : -1;
  struct sweep sweep = {
      design,   side->joints, rope, sign * design->way, sign * design->acceleration,
      unknowns, tension};
  double failure = hang_legs(&sweep, side->count);
  if (isnan(failure)) {
    add_up(&sweep, side->count);
  }
  return failure;
}

static vec3 outward_of(const struct bicable_support *tower) {
  return vec_cross(tower->bend.along, ACROSS_LINE);
}

vec3 saddle_centre(const struct bicable_support *tower) {
  return vec_add_scaled(tower->at, -tower->radii[TRACK] / cos(tower->bend.turn / 2),
                        outward_of(tower));
}

vec3 place_on_saddles(const struct bicable_design *design, vec3 place) {
  for (const struct bicable_support *at = design->supports;
       at < design->supports + design->support_count; at++) {
    if (at->kind != JOINT_TOWER || fabs(place.x - at->at.x) > at->radii[TRACK]) {
      continue;
    }
    vec3 radial = vec_across(vec_subtract(place, saddle_centre(at)), ACROSS_LINE);
    if (fabs(vec_angle_about(outward_of(at), radial, ACROSS_LINE)) < at->bend.turn / 2) {
      return vec_add_scaled(place, at->radii[TRACK] - vec_length(radial), vec_unit(radial));
    }
  }
  return place;
}

struct hung_place hung_place_at(const struct bicable_design *design,
                                const struct bicable_side *side, int rope, double distance) {
  const struct rope_at_joint *from = &side->joints->ropes[rope];
  while (from->next < side->count - 1 && side->joints[from->next].ropes[rope].distance < distance) {
    from = &side->joints[from->next].ropes[rope];
  }
  double along = from->leg.length * (distance - from->distance) /
                 (side->joints[from->next].ropes[rope].distance - from->distance);
  vec3 position = catenary_position(&from->leg, along);
  return (struct hung_place){rope == TRACK ? place_on_saddles(design, position) : position,
                             catenary_force(&from->leg, along)};
}

double hung_distance_at(const struct bicable_design *design, const struct bicable_side *side,
                        int rope, double x) {
  double range[2] = {0, last_end(side, rope)->distance};
  for (int halving = 0; halving < 50; halving++) {
    double middle = (range[0] + range[1]) / 2;
    range[hung_place_at(design, side, rope, middle).position.x > x] = middle;
  }
  return range[0];
}

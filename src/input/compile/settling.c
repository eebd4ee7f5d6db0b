#include "input/compile/settling.h"

#include "kernel/elements/fluid.h"
#include "kernel/linear/dense.h"

enum { MOST_FREEDOMS = 16, PASS_LIMIT = 40, HALVING_LIMIT = 20, ROUGH_ROUNDS = 3 };

// A stiff rope leaves Newton's method only a narrow curved valley, so it starts soft, with this
// strain under the greatest load, and stiffens in stages.
static const double FIRST_STRAIN = 0.02;
static const double STIFFENING = 20;

// One coordinate of a point, or the travel of a slide.
struct freedom {
  int point, axis, wheel; // `point` or `wheel` is -1
  double least, greatest; // m
};

struct settling {
  const struct model *model;
  int rope_count;              // of those that take part
  struct laying *layings;      // [rope_count], the model's own
  struct laying *trials;       // [rope_count], with copies of the routes and the ropes
  double **shares;             // [rope_count], as for lay_by_shares
  struct diagnostics *unheard; // a pose that cannot be laid is no fault of the model's
  struct arena *arena;
  int count;
  struct freedom freedoms[MOST_FREEDOMS];
  double load; // N, the greatest
  double size; // m, of the longest rope
};

struct pose {
  double place[MOST_FREEDOMS]; // m
  double force[MOST_FREEDOMS]; // N, out of balance
};

// Whether statics will leave the rope's wheels without friction.
static bool slides_freely(const struct model *model, const struct route *route) {
  bool is_anchored = false;
  bool may_be_held = false;
  for (const struct waypoint *at = route->waypoints; at < route->waypoints + route->count; at++) {
    const struct wheel *wheel = at->wheel < 0 ? NULL : &model->wheels[at->wheel];
    if (wheel && schedule_before(&wheel->torque, 0).x != 0) {
      return false;
    }
    is_anchored |= !wheel && model->points[at->point].held_axes == ALL_AXES;
    may_be_held |=
        wheel && (wheel_must_grip(wheel) || (wheel->inertia == 0 && wheel->friction > 0));
  }
  return is_anchored || !may_be_held;
}

static bool can_settle(const struct laying *laying) {
  const struct rope *rope = laying->rope;
  return rope->length_source == LENGTH_GIVEN && !rope->closed && !rope->flows &&
         !rope_is_rod(rope) && slides_freely(laying->model, laying->route);
}

static bool is_clear_of_grounds(const struct model *model, vec3 place) {
  for (const struct ground *at = model->grounds; at < model->grounds + model->ground_count; at++) {
    if (ground_gap(at, ground_facet_at(at, place.x), place) < 1e-6) {
      return false;
    }
  }
  return true;
}

static double applied_force(const struct model *model, const struct freedom *freedom,
                            double place) {
  if (freedom->wheel >= 0) {
    const struct slide *slide = &model->wheels[freedom->wheel].slide;
    return schedule_before(&slide->force, 0).x - slide->stiffness * place;
  }
  const struct point *point = &model->points[freedom->point];
  return vec_add_scaled(schedule_before(&point->force, 0), point->mass, model->gravity)
      .at[freedom->axis];
}

// False if there are too many.
static bool add_freedom(struct settling *settling, struct pose *pose, struct freedom freedom,
                        double place) {
  for (const struct freedom *at = settling->freedoms; at < settling->freedoms + settling->count;
       at++) {
    if (at->point == freedom.point && at->axis == freedom.axis && at->wheel == freedom.wheel) {
      return true;
    }
  }
  if (settling->count == MOST_FREEDOMS) {
    return false;
  }
  pose->place[settling->count] = place;
  settling->freedoms[settling->count++] = freedom;
  settling->load = larger(settling->load, fabs(applied_force(settling->model, &freedom, place)));
  return true;
}

// A point that is laid on a ground or rides on a rope is left to statics, which knows those.
static bool list_freedoms(struct settling *settling, const struct laying *laying,
                          struct pose *pose) {
  const struct model *model = settling->model;
  const struct route *route = laying->route;
  bool fits = true;
  for (const struct waypoint *at = route->waypoints; at < route->waypoints + route->count; at++) {
    if (at->wheel >= 0 && model->wheels[at->wheel].slide.given &&
        model->wheels[at->wheel].slide.lock_at >= 0) {
      const struct slide *slide = &model->wheels[at->wheel].slide;
      struct freedom travel = {-1, 0, at->wheel, slide->stroke[0], slide->stroke[1]};
      fits &= add_freedom(settling, pose, travel, laying->travel[at->wheel]);
    }
    int point = point_at_waypoint(model, at);
    for (int axis = 0; point >= 0 && model->points[point].rider < 0 && axis < 3; axis++) {
      struct freedom coordinate = {point, axis, -1, -INFINITY, INFINITY};
      vec3 place = laid_point_at(model, at);
      fits &= (model->points[point].held_axes >> axis & 1) ||
              (is_clear_of_grounds(model, place) &&
               add_freedom(settling, pose, coordinate, place.at[axis]));
    }
  }
  settling->size = larger(settling->size, laying->rope->length);
  settling->load = larger(settling->load, vec_length(laying->weight) * laying->rope->length);
  return fits;
}

// N/m: the rope's loads, spread over all of it, and the drag across the line between its ends.
static vec3 smeared_load(const struct laying *laying) {
  const struct route *route = laying->route;
  const struct rope *rope = laying->rope;
  const struct fluid *fluid = &laying->model->fluid;
  const struct rope_load_entry *loads = route->entry->loads.items;
  vec3 sum = vec_zero();
  for (const struct rope_load_entry *at = loads; at < loads + route->entry->loads.count; at++) {
    double loaded = fmin(at->load.to, rope->length) - at->load.from; // `to` may be NaN
    sum = vec_add_scaled(sum, larger(0, loaded) / rope->length,
                         schedule_before(&at->load.force_per_length, 0));
  }
  if (fluid->given && rope->material.diameter > 0) {
    vec3 from = route->waypoints->centre;
    vec3 to = route->waypoints[route->count - 1].centre;
    vec3 stream = vec_across(starting_flow(fluid, vec_blend(from, to, 0.5)),
                             vec_unit(vec_subtract(to, from)));
    double drag = fluid->density * rope->material.normal_drag * rope->material.diameter / 2;
    sum = vec_add_scaled(sum, drag * vec_length(stream), stream);
  }
  return sum;
}

static bool add_rope(struct settling *settling, const struct laying *own) {
  int index = settling->rope_count++;
  settling->layings[index] = *own;
  struct laying *trial = &settling->trials[index];
  struct waypoint *waypoints = NULL;
  *trial = *own;
  trial->diagnostics = settling->unheard;
  trial->weight = vec_add(own->weight, smeared_load(own));
  if (!ALLOCATE(settling->arena, trial->route, 1) || !ALLOCATE(settling->arena, trial->rope, 1) ||
      !ALLOCATE(settling->arena, waypoints, own->route->count) ||
      !ALLOCATE(settling->arena, settling->shares[index], own->route->count)) {
    return false;
  }
  *trial->rope = *own->rope;
  *trial->route = *own->route;
  trial->route->waypoints = waypoints;
  COPY(waypoints, own->route->waypoints, own->route->count);
  for (int item = 0, first = 0; item < own->route->count; item++) {
    if (waypoints[item].point >= 0) {
      settling->shares[index][first] =
          (waypoints[item].leg_start - waypoints[first].leg_start) / own->route->length;
      first = item;
    }
  }
  return true;
}

static bool moves(const struct settling *settling, const struct freedom *freedom,
                  const struct waypoint *waypoint) {
  return freedom->wheel >= 0 ? freedom->wheel == waypoint->wheel
                             : freedom->point == point_at_waypoint(settling->model, waypoint);
}

static bool is_free(const struct settling *settling, const struct waypoint *waypoint) {
  bool found = false;
  for (int index = 0; index < settling->count; index++) {
    found |= moves(settling, &settling->freedoms[index], waypoint);
  }
  return found;
}

static void place_waypoints(const struct settling *settling, const struct pose *pose,
                            struct route *route) {
  for (struct waypoint *at = route->waypoints; at < route->waypoints + route->count; at++) {
    for (int index = 0; index < settling->count; index++) {
      const struct freedom *freedom = &settling->freedoms[index];
      if (moves(settling, freedom, at) && freedom->wheel >= 0) {
        at->centre = wheel_centre_at(&settling->model->wheels[at->wheel], pose->place[index]);
      } else if (moves(settling, freedom, at)) {
        at->centre.at[freedom->axis] +=
            pose->place[index] - laid_point_at(settling->model, at).at[freedom->axis];
      }
    }
  }
}

static vec3 direction_of(const struct model *model, const struct freedom *freedom, double place) {
  if (freedom->wheel < 0) {
    return vec(freedom->axis == 0, freedom->axis == 1, freedom->axis == 2);
  }
  const struct wheel *wheel = &model->wheels[freedom->wheel];
  return wheel->mount.kind == MOUNT_ARM ? place_on_arm(wheel, place, 0).direction
                                        : wheel->slide.direction;
}

static void add_pull(const struct settling *settling, const struct waypoint *waypoint, vec3 pull,
                     struct pose *pose) {
  for (int index = 0; index < settling->count; index++) {
    const struct freedom *freedom = &settling->freedoms[index];
    if (moves(settling, freedom, waypoint)) {
      pose->force[index] +=
          vec_dot(pull, direction_of(settling->model, freedom, pose->place[index]));
    }
  }
}

// Sets the forces for the places. False if a rope cannot be laid there.
static bool weigh_pose(const struct settling *settling, struct pose *pose) {
  for (int index = 0; index < settling->count; index++) {
    pose->force[index] =
        applied_force(settling->model, &settling->freedoms[index], pose->place[index]);
  }
  for (int rope = 0; rope < settling->rope_count; rope++) {
    const struct laying *trial = &settling->trials[rope];
    struct route *route = trial->route;
    place_waypoints(settling, pose, route);
    if (!lay_by_shares(trial, settling->shares[rope], ROUGH_ROUNDS)) {
      return false;
    }
    for (int item = 0, next = 0; (next = route_next(route, item)) >= 0; item = next) {
      const struct waypoint *from = &route->waypoints[item];
      add_pull(settling, from,
               vec_add_scaled(from->leg.start_force, from->arc_length, trial->weight), pose);
      add_pull(settling, &route->waypoints[next],
               vec_scale(-1, catenary_force(&from->leg, from->leg.length)), pose);
    }
  }
  return true;
}

static bool is_at_stop(const struct settling *settling, const struct pose *pose, int index) {
  const struct freedom *freedom = &settling->freedoms[index];
  return pose->force[index] > 0 ? pose->place[index] >= freedom->greatest
                                : pose->place[index] <= freedom->least;
}

// Over the greatest load.
static double imbalance(const struct settling *settling, const struct pose *pose) {
  double sum = 0;
  for (int index = 0; index < settling->count; index++) {
    sum += is_at_stop(settling, pose, index) ? 0 : square(pose->force[index]);
  }
  return sqrt(sum) / settling->load;
}

// The shortest leg that has a moving end.
struct neck {
  double length;                        // m
  const struct waypoint *mover, *other; // its ends, or NULL
};

static struct neck find_neck(const struct settling *settling) {
  struct neck neck = {.length = INFINITY};
  for (int rope = 0; rope < settling->rope_count; rope++) {
    const struct route *route = settling->trials[rope].route;
    for (int item = 0, next = 0; (next = route_next(route, item)) >= 0; item = next) {
      const struct waypoint *ends[2] = {&route->waypoints[item], &route->waypoints[next]};
      double length = vec_distance(ends[0]->leg.from, ends[0]->leg.to);
      for (int end = 0; end < 2; end++) {
        if (length < neck.length && is_free(settling, ends[end])) {
          neck = (struct neck){length, ends[end], ends[!end]};
        }
      }
    }
  }
  return neck;
}

static bool has_collided(struct neck neck) {
  return neck.mover && neck.length < 0.1 * neck.other->radius;
}

// By differences, and symmetric. A slide at its stop is left out.
static bool find_stiffness(const struct settling *settling, const struct pose *pose,
                           double *matrix) {
  int count = settling->count;
  double nudge = 1e-8 * settling->size;
  for (int column = 0; column < count; column++) {
    struct pose nudged = *pose;
    nudged.place[column] += nudge;
    if (!weigh_pose(settling, &nudged)) {
      return false;
    }
    for (int row = 0; row < count; row++) {
      bool acts = !is_at_stop(settling, pose, row) && !is_at_stop(settling, pose, column);
      double half = acts ? (pose->force[row] - nudged.force[row]) / (2 * nudge) : 0;
      matrix[column * count + row] += half;
      matrix[row * count + column] += half;
    }
  }
  return true;
}

// Newton's step along each mode that is stiff, and downhill as far as the reach along the others,
// so that the balance is a stable one.
static bool find_step(const struct settling *settling, const struct pose *pose, double *step) {
  int count = settling->count;
  double reach = 0.4 * smaller(find_neck(settling).length, settling->size); // so as not to fold it
  double modes[MOST_FREEDOMS * MOST_FREEDOMS] = {0};
  double stiffness[MOST_FREEDOMS];
  if (!find_stiffness(settling, pose, modes) ||
      !dense_symmetric_eigenvalues(count, modes, stiffness, settling->arena)) {
    return false;
  }
  for (int mode = 0; mode < count; mode++) {
    const double *shape = &modes[(long)mode * count];
    double force = 0;
    for (int index = 0; index < count; index++) {
      force += is_at_stop(settling, pose, index) ? 0 : shape[index] * pose->force[index];
    }
    double least = (fabs(force) + 1e-3 * settling->load * imbalance(settling, pose)) / reach;
    for (int index = 0; index < count; index++) {
      step[index] += shape[index] * force / larger(stiffness[mode], least);
    }
  }
  return true;
}

static double downhill_slope(const struct settling *settling, const struct pose *pose,
                             const double *step) {
  double slope = 0;
  for (int index = 0; index < settling->count; index++) {
    slope += is_at_stop(settling, pose, index) ? 0 : pose->force[index] * step[index];
  }
  return slope;
}

// Takes the whole step unless that goes well past the least energy along it, and else bisects.
static bool take_step(const struct settling *settling, struct pose *pose, const double *step) {
  double slope = downhill_slope(settling, pose, step);
  double shares[2] = {0, 1};
  for (int halving = 0; halving < HALVING_LIMIT; halving++) {
    double share = halving == 0 ? 1 : (shares[0] + shares[1]) / 2;
    struct pose trial = *pose;
    for (int index = 0; index < settling->count; index++) {
      const struct freedom *freedom = &settling->freedoms[index];
      trial.place[index] =
          clamp(pose->place[index] + share * step[index], freedom->least, freedom->greatest);
    }
    double left = weigh_pose(settling, &trial) ? downhill_slope(settling, &trial, step) : NAN;
    if (left > -0.7 * slope && (halving == 0 || left < 0.7 * slope)) {
      *pose = trial;
      return true;
    }
    shares[!(left > 0)] = share;
  }
  return false;
}

// With no rope stiffer than `stiffness` N.
static bool balance_pose(const struct settling *settling, struct pose *pose, double stiffness,
                         double tolerance) {
  for (int rope = 0; rope < settling->rope_count; rope++) {
    settling->trials[rope].rope->material.axial_stiffness =
        smaller(stiffness, settling->layings[rope].rope->material.axial_stiffness);
  }
  bool goes_on = weigh_pose(settling, pose);
  for (int pass = 0; goes_on && pass < PASS_LIMIT; pass++) {
    if (imbalance(settling, pose) < tolerance) {
      return true;
    }
    double step[MOST_FREEDOMS] = {0};
    goes_on = find_step(settling, pose, step) && take_step(settling, pose, step) &&
              !has_collided(find_neck(settling));
  }
  return false;
}

static bool find_balance(const struct settling *settling, struct pose *pose) {
  double stiffest = 0;
  for (int rope = 0; rope < settling->rope_count; rope++) {
    stiffest = larger(stiffest, settling->layings[rope].rope->material.axial_stiffness);
  }
  bool is_near = weigh_pose(settling, pose) && imbalance(settling, pose) < 1e-3;
  double stiffness = is_near ? stiffest : settling->load / FIRST_STRAIN;
  while (stiffness < stiffest) {
    if (!balance_pose(settling, pose, stiffness, 1e-2)) {
      return false;
    }
    stiffness *= STIFFENING;
  }
  return balance_pose(settling, pose, stiffest, 1e-5) || imbalance(settling, pose) < 1e-3;
}

static bool is_worth_taking(const struct settling *settling, const struct pose *laid,
                            const struct pose *pose) {
  bool has_moved = false;
  for (int index = 0; index < settling->count; index++) {
    has_moved |= fabs(pose->place[index] - laid->place[index]) > 1e-5 * settling->size;
  }
  for (int rope = 0; rope < settling->rope_count; rope++) {
    const struct route *route = settling->trials[rope].route;
    for (const struct waypoint *at = route->waypoints; at < route->waypoints + route->count; at++) {
      if (point_at_waypoint(settling->model, at) >= 0 && is_free(settling, at) &&
          !is_clear_of_grounds(settling->model, laid_point_at(settling->model, at))) {
        return false;
      }
    }
  }
  return has_moved;
}

static void take_pose(const struct settling *settling, const struct pose *pose) {
  for (int index = 0; index < settling->count; index++) {
    if (settling->freedoms[index].wheel >= 0) {
      settling->trials->travel[settling->freedoms[index].wheel] = pose->place[index];
    }
  }
  for (int rope = 0; rope < settling->rope_count; rope++) {
    place_waypoints(settling, pose, settling->layings[rope].route);
    struct laying loaded = settling->layings[rope];
    loaded.weight = settling->trials[rope].weight;
    lay_by_shares(&loaded, settling->shares[rope], TANGENT_ROUNDS);
  }
}

// False if a rope that cannot take part would be moved, or there is nothing to do.
static bool gather_ropes(struct settling *settling, const struct laying *layings, int count,
                         struct pose *pose) {
  for (const struct laying *at = layings; at < layings + count; at++) {
    if (can_settle(at) && !(list_freedoms(settling, at, pose) && add_rope(settling, at))) {
      return false;
    }
  }
  bool has_wheels = false;
  for (const struct laying *at = layings; at < layings + count; at++) {
    has_wheels |= can_settle(at) && at->rope->passage_count > 0;
    for (int item = 0; !can_settle(at) && item < at->route->count; item++) {
      if (is_free(settling, &at->route->waypoints[item])) {
        return false;
      }
    }
  }
  return has_wheels && settling->count > 0 && settling->load > 0;
}

// Whether statics has no force that the catenaries lack.
static bool is_whole_truth(const struct settling *settling) {
  const struct model *model = settling->model;
  bool is_whole = model->ground_count == 0 && !model->fluid.given && model->carrier_count == 0 &&
                  model->rider_count == 0;
  for (const struct wheel *at = model->wheels; at < model->wheels + model->wheel_count; at++) {
    is_whole &= (at->friction == 0 || (at->inertia > 0 && !wheel_must_grip(at))) &&
                !at->slide.friction.given;
  }
  for (int rope = 0; rope < settling->rope_count; rope++) {
    is_whole &= settling->trials[rope].route->entry->loads.count == 0;
  }
  return is_whole;
}

static void settle(struct settling *settling, const struct pose *laid,
                   struct foreseen_collision *collision) {
  struct pose pose = *laid;
  if (has_collided(find_neck(settling))) {
    return;
  }
  if (find_balance(settling, &pose)) {
    if (is_worth_taking(settling, laid, &pose)) {
      take_pose(settling, &pose);
    }
    return;
  }
  struct neck neck = find_neck(settling);
  if (has_collided(neck) && is_whole_truth(settling)) {
    *collision =
        (struct foreseen_collision){true, neck.mover->point, neck.mover->wheel, neck.other->wheel};
  }
}

bool settle_layings(const struct laying *layings, int count, struct foreseen_collision *collision) {
  const struct model *model = layings->model;
  if (model->passage_count == 0 || model->body_count > 0 || model->frame.given) {
    return true;
  }
  struct arena arena = {0};
  struct settling settling = {.model = model, .arena = &arena};
  struct pose laid = {0};
  if (ALLOCATE(&arena, settling.layings, count) && ALLOCATE(&arena, settling.trials, count) &&
      ALLOCATE(&arena, settling.shares, count) && ALLOCATE(&arena, settling.unheard, 1) &&
      gather_ropes(&settling, layings, count, &laid)) {
    settle(&settling, &laid, collision);
  }
  bool has_memory = !arena.exhausted;
  arena_free(&arena);
  return has_memory || fail_memory(layings->diagnostics);
}

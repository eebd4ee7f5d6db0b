// Newton's method on the heights of the carriages and slack carriers, the tensions above them and
// at the bottom station, and the travels of the tensioners. The Jacobian is found by differences.
#include "machines/tramway/bicable_balance.h"

#include "machines/tramway/hung_ropes.h"

// The first unknowns of each side, and the last of all.
enum { TRACK_TENSION, HAUL_TENSION, TRACK_TRAVEL, SIDE_UNKNOWNS };

static const double LEAST_LEG = 0.25; // m, between a carriage and a support
static const double TOLERANCE = 1e-8; // of the track rope's tension

struct problem {
  const struct bicable_design *design;
  struct bicable_state *state;
  int count;
  int first[3];      // of each side's unknowns, and then the haul tensioner's travel
  double load_share; // of the carriages' masses
  double *unknowns, *misses, *trial, *trial_misses, *step; // [count]
  double *jacobian;                                        // [count x count], by rows
  double *factors;                                         // the same, with one more column
};

static double clear_of_supports(const struct bicable_design *design, double x) {
  for (int index = 0; index < design->support_count; index++) {
    double lead = x - design->supports[index].at.x;
    x += fabs(lead) < LEAST_LEG ? (lead < 0 ? -LEAST_LEG : LEAST_LEG) - lead : 0;
  }
  return x;
}

static void insert_joint(struct bicable_side *side, struct joint joint, vec3 at) {
  int place = side->count++;
  for (; place > 0 && side->joints[place - 1].ropes[TRACK].at.x > at.x; place--) {
    side->joints[place] = side->joints[place - 1];
  }
  joint.ropes[TRACK].at = at;
  side->joints[place] = joint;
}

static void list_joints(struct problem *problem, int index, const struct carriage_load *loads,
                        int load_count) {
  const struct bicable_design *design = problem->design;
  struct bicable_side *side = &problem->state->sides[index];
  vec3 across = vec(0, side_y(design, index), 0);
  for (int number = 0; number < design->support_count; number++) {
    const struct bicable_support *support = &design->supports[number];
    insert_joint(side,
                 (struct joint){.kind = support->kind, .owner = number, .mass = support->mass},
                 vec_add(support->at, across));
  }
  for (const struct carriage_load *load = loads; load < loads + load_count; load++) {
    if (load->side == index) {
      insert_joint(
          side, (struct joint){.kind = JOINT_CARRIAGE, .owner = load->carrier, .mass = load->mass},
          vec(clear_of_supports(design, load->x), across.y, 0));
    }
  }
  int next = problem->first[index] + SIDE_UNKNOWNS;
  for (struct joint *joint = side->joints; joint < side->joints + side->count; joint++) {
    joint->unknown = joint->kind >= JOINT_SLACK_CARRIER ? next : -1;
    next += joint->unknown < 0 ? 0 : 2;
  }
  problem->first[index + 1] = next;
}

static void place_joints(const struct problem *problem, int index, const double *unknowns) {
  const struct bicable_design *design = problem->design;
  struct bicable_side *side = &problem->state->sides[index];
  double travels[2] = {unknowns[problem->first[index] + TRACK_TRAVEL], unknowns[problem->first[2]]};
  side->track_travel = travels[TRACK];
  problem->state->travel = travels[HAUL];
  for (struct joint *joint = side->joints; joint < side->joints + side->count; joint++) {
    const struct bicable_support *support =
        &design->supports[joint->kind == JOINT_CARRIAGE ? 0 : joint->owner];
    vec3 at = joint->kind == JOINT_STATION
                  ? vec(support->at.x, side_y(design, index), support->at.z)
                  : joint->ropes[TRACK].at;
    at.z = joint->unknown < 0 ? at.z : unknowns[joint->unknown];
    joint->ropes[TRACK].at = at;
    joint->ropes[HAUL].at = vec(at.x, at.y, at.z - support->drop);
  }
  for (int rope = TRACK; rope <= HAUL; rope++) {
    const struct take_up *take_up = &design->ropes[rope].take_up;
    vec3 *end = &side->joints[take_up->end == END_BOTTOM ? 0 : side->count - 1].ropes[rope].at;
    *end = vec_add_scaled(*end, travels[rope], take_up->direction);
  }
}

// N/m: turns a length into a force of a fitting size.
static double give_of(const struct bicable_design *design, int rope) {
  return 0.1 * design->ropes[rope].axial_stiffness /
         vec_distance(design->supports->at, design->supports[design->support_count - 1].at);
}

// Sets two misses, in N: of the take-up's balance within its stroke, and of the rope's length.
static void miss_take_up(const struct bicable_design *design, int rope, double travel, vec3 force,
                         double length, double *balance, double *fit) {
  const struct bicable_rope *own = &design->ropes[rope];
  const struct take_up *take_up = &own->take_up;
  double give = give_of(design, rope);
  double outward = take_up->force - take_up->spring * travel + vec_dot(force, take_up->direction);
  bool is_cut = !isnan(own->length);
  *balance = is_cut ? clamp(outward, give * (take_up->stroke[0] - travel),
                            give * (take_up->stroke[1] - travel))
                    : outward;
  *fit = give * (is_cut ? length - own->length : travel);
}

static vec3 weight_and_inertia(const struct problem *problem, const struct joint *joint, int side) {
  const struct bicable_design *design = problem->design;
  if (joint->kind != JOINT_CARRIAGE) {
    return vec(0, 0, -joint->mass * design->gravity);
  }
  const struct rope_at_joint *track = &joint->ropes[TRACK];
  vec3 onward = vec_turn(vec_unit(track->leg.start_force), vec(0, 1, 0), -track->turn / 2);
  return vec_scale(problem->load_share * joint->mass,
                   vec_add_scaled(vec(0, 0, -design->gravity),
                                  (side == SIDE_UP ? -1 : 1) * design->acceleration, onward));
}

static bool miss_side(const struct problem *problem, int index, const double *unknowns,
                      double *misses) {
  const struct bicable_design *design = problem->design;
  struct bicable_side *side = &problem->state->sides[index];
  int first = problem->first[index];
  place_joints(problem, index, unknowns);
  for (int rope = TRACK; rope <= HAUL; rope++) {
    double x = hang_between_joints(design, side, index, rope, unknowns[first + rope], unknowns);
    if (!isnan(x)) {
      problem->state->failure = (struct bicable_failure){index, rope, x};
      return false;
    }
  }
  for (const struct joint *joint = side->joints; joint < side->joints + side->count; joint++) {
    if (joint->unknown >= 0) {
      vec3 force = vec_add(vec_add(joint->ropes[TRACK].force, joint->ropes[HAUL].force),
                           weight_and_inertia(problem, joint, index));
      misses[joint->unknown] = force.z;
      misses[joint->unknown + 1] = force.x;
    }
  }
  miss_take_up(design, TRACK, side->track_travel,
               station_end(side, TRACK, design->ropes[TRACK].take_up.end)->force,
               last_end(side, TRACK)->distance, &misses[first + TRACK_TENSION],
               &misses[first + TRACK_TRAVEL]);
  if (!isnan(design->top_tension)) {
    misses[first + TRACK_TENSION] = design->top_tension - vec_length(last_end(side, TRACK)->force);
  }
  return true;
}

double wrap_length(const struct bicable_design *design, const struct bicable_state *state,
                   int end) {
  const struct bicable_rope *haul = &design->ropes[HAUL];
  double tension = (vec_length(station_end(&state->sides[SIDE_UP], HAUL, end)->force) +
                    vec_length(station_end(&state->sides[SIDE_DOWN], HAUL, end)->force)) /
                   2;
  return PI * design->gauge / 2 / (haul->free_stretch + tension / haul->axial_stiffness);
}

double haul_length(const struct bicable_design *design, const struct bicable_state *state) {
  return last_end(&state->sides[SIDE_UP], HAUL)->distance +
         last_end(&state->sides[SIDE_DOWN], HAUL)->distance +
         wrap_length(design, state, END_BOTTOM) + wrap_length(design, state, END_TOP);
}

// The return wheel passes the tension on, but for what accelerates it.
static void miss_loop(const struct problem *problem, double *misses) {
  const struct bicable_design *design = problem->design;
  const struct bicable_side *sides = problem->state->sides;
  int end = design->ropes[HAUL].take_up.end;
  miss_take_up(design, HAUL, problem->state->travel,
               vec_add(station_end(&sides[SIDE_UP], HAUL, end)->force,
                       station_end(&sides[SIDE_DOWN], HAUL, end)->force),
               haul_length(design, problem->state), &misses[HAUL_TENSION],
               &misses[problem->first[2]]);
  end = !design->drive_end;
  misses[problem->first[SIDE_DOWN] + HAUL_TENSION] =
      vec_length(station_end(&sides[SIDE_UP], HAUL, end)->force) -
      vec_length(station_end(&sides[SIDE_DOWN], HAUL, end)->force) -
      (end == END_BOTTOM ? 1 : -1) * design->return_mass * design->acceleration;
}

// N, the size of all the misses; or infinity. With `only` a side, the other stays as it hangs.
static double find_misses(const struct problem *problem, const double *unknowns, double *misses,
                          int only) {
  for (int side = SIDE_UP; side <= SIDE_DOWN; side++) {
    if (only != !side && !miss_side(problem, side, unknowns, misses)) {
      return INFINITY;
    }
  }
  miss_loop(problem, misses);
  double sum = 0;
  for (int index = 0; index < problem->count; index++) {
    sum += square(misses[index]);
  }
  return isnan(sum) ? INFINITY : sqrt(sum);
}

// The ropes must hang as the unknowns say.
static bool find_jacobian(const struct problem *problem) {
  int count = problem->count;
  for (int column = 0; column < count; column++) {
    int side = column < problem->first[1] ? SIDE_UP : SIDE_DOWN;
    bool is_first = column == problem->first[1] || column == problem->first[2];
    double nudge = 1e-5 + 1e-7 * fabs(problem->unknowns[column]);
    COPY(problem->trial, problem->unknowns, count);
    COPY(problem->trial_misses, problem->misses, count);
    problem->trial[column] += nudge;
    if (isinf(find_misses(problem, problem->trial, problem->trial_misses, is_first ? -1 : side))) {
      return false;
    }
    for (int row = 0; row < count; row++) {
      problem->jacobian[row * count + column] =
          (problem->trial_misses[row] - problem->misses[row]) / nudge;
    }
  }
  return true;
}

// Gaussian elimination with partial pivoting. LAPACK would take longer to load than this to run.
static void find_step(const struct problem *problem) {
  long count = problem->count;
  long width = count + 1;
  double *rows = problem->factors;
  for (long row = 0; row < count; row++) {
    COPY(&rows[row * width], &problem->jacobian[row * count], count);
    rows[row * width + count] = -problem->misses[row];
  }
  for (long pivot = 0; pivot < count; pivot++) {
    long best = pivot;
    for (long row = pivot; row < count; row++) {
      best = fabs(rows[row * width + pivot]) > fabs(rows[best * width + pivot]) ? row : best;
    }
    for (long column = pivot; column < width; column++) {
      double held = rows[best * width + column];
      rows[best * width + column] = rows[pivot * width + column];
      rows[pivot * width + column] = held;
    }
    for (long row = 0; row < count; row++) {
      double factor = rows[row * width + pivot] / rows[pivot * width + pivot];
      for (long column = pivot; row != pivot && factor != 0 && column < width; column++) {
        rows[row * width + column] -= factor * rows[pivot * width + column];
      }
    }
  }
  for (long row = 0; row < count; row++) {
    problem->step[row] = rows[row * width + count] / rows[row * width + row];
  }
}

// Halves the step until it brings the misses below `bound`, and returns their size.
static double take_step(const struct problem *problem, double bound, int halvings) {
  for (int halving = 0; halving <= halvings; halving++) {
    for (int index = 0; index < problem->count; index++) {
      problem->trial[index] = problem->unknowns[index] + ldexp(problem->step[index], -halving);
    }
    double size = find_misses(problem, problem->trial, problem->trial_misses, -1);
    if (size < bound) {
      COPY(problem->unknowns, problem->trial, problem->count);
      COPY(problem->misses, problem->trial_misses, problem->count);
      return size;
    }
  }
  return INFINITY;
}

// A step may leave the misses greater for a while, as it crosses the curved valley of a stiff rope.
static bool iterate(const struct problem *problem) {
  for (int pass = 0; pass < 40; pass++) {
    double size = find_misses(problem, problem->unknowns, problem->misses, -1);
    double allowed = TOLERANCE * problem->unknowns[TRACK_TENSION];
    if (size < allowed * (pass < 20 ? 1 : 100)) {
      return true;
    }
    if (isinf(size) || !find_jacobian(problem)) {
      return false;
    }
    find_step(problem);
    size = take_step(problem, (pass < 6 ? 5 : 1) * size + 100 * allowed, 12);
    if (isinf(size)) {
      return false;
    }
    while (size >= allowed && isfinite(size)) { // while the same Jacobian serves
      find_step(problem);
      size = take_step(problem, size / 3, 0);
    }
  }
  return false;
}

static double guess_track_tension(const struct bicable_design *design) {
  const struct bicable_rope *track = &design->ropes[TRACK];
  double weight = track->mass_per_length * design->gravity;
  double rise = design->supports[design->support_count - 1].at.z - design->supports->at.z;
  return track->take_up.force - (track->take_up.end == END_TOP ? weight * rise : 0);
}

// m: on a taut string between the supports that stand still, under the loads of that span.
static double guess_height(const struct problem *problem, const struct bicable_side *side,
                           const struct joint *joint, double tension) {
  const struct bicable_design *design = problem->design;
  const struct joint *ends[2] = {joint, joint};
  for (int end = 0; end < 2; end++) {
    while (ends[end]->unknown >= 0) {
      ends[end] += end ? 1 : -1;
    }
  }
  vec3 from = ends[0]->ropes[TRACK].at;
  vec3 chord = vec_subtract(ends[1]->ropes[TRACK].at, from);
  double share = (joint->ropes[TRACK].at.x - from.x) / chord.x;
  double mass = design->ropes[TRACK].mass_per_length * vec_length(chord) * share * (1 - share) / 2;
  for (const struct joint *other = ends[0] + 1; other < ends[1]; other++) {
    double there = (other->ropes[TRACK].at.x - from.x) / chord.x;
    mass += problem->load_share * other->mass * smaller(share, there) * (1 - larger(share, there));
  }
  tension += design->ropes[TRACK].mass_per_length * design->gravity *
             (from.z + chord.z / 2 - side->joints->ropes[TRACK].at.z);
  return from.z + share * chord.z - mass * design->gravity * vec_length(chord) / tension;
}

// Sets the side's heights, and its tensions as if they began with those two. Returns the N by which
// the haul rope's has grown at the top.
static double guess_side(const struct problem *problem, int index, double haul_tension) {
  const struct bicable_design *design = problem->design;
  const struct bicable_side *side = &problem->state->sides[index];
  double *own = &problem->unknowns[problem->first[index]];
  own[TRACK_TENSION] = guess_track_tension(design);
  own[HAUL_TENSION] = haul_tension;
  own[TRACK_TRAVEL] = 0;
  double lifted = 0; // N, of the carriages so far
  double rise = 0;   // m
  for (const struct joint *joint = side->joints; joint < side->joints + side->count; joint++) {
    double z = joint->unknown < 0 ? joint->ropes[TRACK].at.z
                                  : guess_height(problem, side, joint, own[TRACK_TENSION]);
    rise = z - side->joints->ropes[TRACK].at.z;
    if (joint->kind == JOINT_CARRIAGE) {
      const struct bicable_support *above = design->supports + 1;
      while (above->at.x < joint->ropes[TRACK].at.x) {
        above++;
      }
      lifted += problem->load_share * joint->mass * design->gravity *
                vec_unit(vec_subtract(above->at, above[-1].at)).z;
    }
    if (joint->unknown >= 0) {
      int rope = joint->kind == JOINT_CARRIAGE ? HAUL : TRACK;
      problem->unknowns[joint->unknown] = z;
      problem->unknowns[joint->unknown + 1] =
          own[rope] + (rope == HAUL) * lifted +
          design->ropes[rope].mass_per_length * design->gravity * rise;
    }
  }
  return lifted + design->ropes[HAUL].mass_per_length * design->gravity * rise;
}

// The haul rope's tension is known at the tensioner as a sum, and at the return wheel as a
// difference.
static void guess(const struct problem *problem) {
  const struct bicable_design *design = problem->design;
  const struct take_up *take_up = &design->ropes[HAUL].take_up;
  double gains[2] = {guess_side(problem, SIDE_UP, 0), guess_side(problem, SIDE_DOWN, 0)};
  const struct bicable_support *lower =
      &design->supports[take_up->end == END_TOP ? design->support_count - 2 : 0];
  double sum = take_up->force / vec_unit(vec_subtract(lower[1].at, lower->at)).x -
               (take_up->end == END_TOP ? gains[0] + gains[1] : 0);
  double difference = design->drive_end == END_BOTTOM ? gains[1] - gains[0] : 0;
  guess_side(problem, SIDE_UP, (sum + difference) / 2);
  guess_side(problem, SIDE_DOWN, (sum - difference) / 2);
  problem->unknowns[problem->first[2]] = 0;
}

static bool load_by_stages(struct problem *problem, int stages) {
  problem->load_share = stages > 1 ? 0 : 1;
  CLEAR(problem->trial, problem->count);
  for (int side = SIDE_UP; side <= SIDE_DOWN; side++) {
    place_joints(problem, side, problem->trial);
  }
  guess(problem);
  bool is_solved = iterate(problem);
  for (int stage = 1; is_solved && stages > 1 && stage <= stages; stage++) {
    problem->load_share = (double)stage / stages;
    is_solved = iterate(problem);
  }
  return is_solved;
}

bool bicable_solve(const struct bicable_design *design, const struct carriage_load *loads,
                   int load_count, struct bicable_state *state, struct arena *arena) {
  struct problem problem = {.design = design, .state = state};
  *state = (struct bicable_state){.failure = {SIDE_UP, HAUL, NAN}};
  for (int side = SIDE_UP; side <= SIDE_DOWN; side++) {
    if (!ALLOCATE(arena, state->sides[side].joints, design->support_count + load_count)) {
      return false;
    }
    list_joints(&problem, side, loads, load_count);
  }
  long count = problem.count = problem.first[2] + 1;
  struct arena work = {0};
  ALLOCATE(&work, problem.unknowns, count);
  ALLOCATE(&work, problem.misses, count);
  ALLOCATE(&work, problem.trial, count);
  ALLOCATE(&work, problem.trial_misses, count);
  ALLOCATE(&work, problem.step, count);
  ALLOCATE(&work, problem.jacobian, count * count);
  ALLOCATE(&work, problem.factors, count * (count + 1));
  arena->exhausted |= work.exhausted;
  bool is_solved = !work.exhausted && (load_by_stages(&problem, 1) || load_by_stages(&problem, 12));
  arena_free(&work);
  return is_solved;
}

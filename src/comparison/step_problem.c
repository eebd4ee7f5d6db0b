#include "comparison/step_problem.h"

#include "kernel/linear/factoring.h"
#include "kernel/solver/correction.h"

#include <float.h>

struct problem_builder {
  struct problem *problem;
  const struct scheme_step *step;
  struct balance *balance;
  struct arena *arena;
  struct contact **contacts; // [count]
  double *spare;             // 1/kg [3 count]: the inverse of each row's spare mass, or 0
  int *freedom;              // [3 block_count]: each component's place in v, or -1 if locked
  vec3 *response;            // [block_count]
  sparse_matrix *entries;    // triplets, of W or of M
};

static bool row_moves(const struct contact *contact, const struct system *system, int row) {
  double size = 0;
  for (int index = 0; index < contact->block_count; index++) {
    size += vec_size(
        system_free_part(system, contact->blocks[index], contact->direction[index].row[row]));
  }
  return size > 1e-6;
}

static bool is_decided(const struct contact *contact, int row) {
  return delassus_decides_row(contact, row, SOLVER_NSN);
}

static bool fits_fclib(const struct contact *contact, const struct system *system) {
  if (traits_of(contact)->has_given_normal) {
    return contact->force.at[NORMAL] > 0 && row_moves(contact, system, ALONG);
  }
  return !traits_of(contact)->is_elastic && contact_is_unilateral(contact) &&
         row_moves(contact, system, NORMAL);
}

int count_step_contacts(const struct balance *balance) {
  const struct contact_set *set = &balance->contacts;
  int count = 0;
  bool loaded = false;
  for (const struct contact *contact = set->items; contact < set->items + set->count; contact++) {
    if (fits_fclib(contact, &balance->system)) {
      count++;
      loaded |= contact->force.at[NORMAL] > 0;
    }
  }
  return loaded ? count : 0;
}

static long interest(const struct contact *contact) {
  return (long)MOST_LOCAL_CONTACTS * contact->changes + (contact->status != CONTACT_OPEN);
}

// Keeps the stretch of contacts in which most statuses changed, or else most are closed.
static void keep_busiest_stretch(struct problem_builder *builder) {
  long sum = 0;
  long greatest = -1;
  int best = 0;
  for (int last = 0; last < builder->problem->count; last++) {
    int first = last + 1 - MOST_LOCAL_CONTACTS;
    sum += interest(builder->contacts[last]);
    sum -= first > 0 ? interest(builder->contacts[first - 1]) : 0;
    if (first >= 0 && sum > greatest) {
      greatest = sum;
      best = first;
    }
  }
  builder->contacts += best;
  builder->problem->count = MOST_LOCAL_CONTACTS;
}

static vec3 from_heading(vec3 rows, const double *heading) {
  return vec(rows.x, heading[0] * rows.y - heading[1] * rows.z,
             heading[1] * rows.y + heading[0] * rows.z);
}

// A run turns a ground's rows to lie along the slip, which would give the answer away.
static void turn_back(struct contact *contact) {
  const double *heading = contact->heading;
  mat3 rows = contact->direction[0];
  contact->direction[0] = mat_rows(
      rows.row[NORMAL],
      vec_add_scaled(vec_scale(heading[0], rows.row[ALONG]), -heading[1], rows.row[ACROSS]),
      vec_add_scaled(vec_scale(heading[1], rows.row[ALONG]), heading[0], rows.row[ACROSS]));
  contact->value = from_heading(contact->value, heading);
  contact->force = from_heading(contact->force, heading);
  contact->start.force = from_heading(contact->start.force, contact->start.heading);
}

static void choose_contacts(struct problem_builder *builder) {
  struct contact_set *set = &builder->balance->contacts;
  struct problem *problem = builder->problem;
  for (struct contact *contact = set->items; contact < set->items + set->count; contact++) {
    contact->delegated = false;
    if (fits_fclib(contact, &builder->balance->system)) {
      builder->contacts[problem->count++] = contact;
    }
  }
  if (problem->form == FORM_LOCAL && problem->count > MOST_LOCAL_CONTACTS) {
    keep_busiest_stretch(builder);
  }
  for (int index = 0; index < problem->count; index++) {
    struct contact *contact = builder->contacts[index];
    contact->delegated = true;
    if (traits_of(contact)->has_cone) {
      turn_back(contact);
    }
    COPY(contact->gradient, contact->direction, contact->block_count);
  }
}

// A brake's normal row has only its spare mass, so it yields the given force whatever else happens.
static void read_contact(const struct problem_builder *builder, int index) {
  const struct contact *contact = builder->contacts[index];
  struct problem *problem = builder->problem;
  double weight = builder->step->weight;
  problem->friction[index] = contact->friction;
  for (int row = 0; row < 3; row++) {
    int slot = 3 * index + row;
    bool decided = is_decided(contact, row);
    double give = row == NORMAL ? contact->give : (row == ALONG) * contact->give_along;
    bool moves = decided && row_moves(contact, &builder->balance->system, row);
    builder->spare[slot] = (moves ? give : 1 / contact->stiffness) / square(weight);
    if (decided) {
      problem->solution.velocity[slot] = contact->value.at[row] / weight;
      problem->solution.reaction[slot] = weight * contact->force.at[row];
      problem->guess.reaction[slot] = weight * contact->start.force.at[row];
    } else if (row == NORMAL) {
      problem->solution.reaction[slot] = weight * contact->force.at[row];
      problem->guess.reaction[slot] = problem->solution.reaction[slot];
    }
  }
}

static void apply_impulse(const struct problem_builder *builder, int slot, double impulse) {
  const struct contact *contact = builder->contacts[slot / 3];
  vec3 force = vec_zero();
  force.at[slot % 3] = is_decided(contact, slot % 3) ? impulse / square(builder->step->weight) : 0;
  contact_apply(contact, force, builder->response);
}

static void add_delassus_column(struct problem_builder *builder, int slot) {
  CLEAR(builder->response, builder->balance->model->block_count);
  const struct contact *pushed = builder->contacts[slot / 3];
  if (!is_decided(pushed, slot % 3)) {
    sparse_entries_add(&builder->entries, slot, slot, builder->spare[slot]);
    return;
  }
  apply_impulse(builder, slot, 1);
  system_solve(&builder->balance->system, builder->response);
  // An impulse dies away along a rope. What is below round-off would only fill the file.
  double least = 1e-2 * DBL_EPSILON * fabs(contact_rates(pushed, builder->response).at[slot % 3]);
  for (int index = 0; index < builder->problem->count; index++) {
    vec3 rates = contact_rates(builder->contacts[index], builder->response);
    for (int row = 0; row < 3; row++) {
      double value = is_decided(builder->contacts[index], row) ? rates.at[row] : 0;
      value += 3 * index + row == slot ? builder->spare[slot] : 0;
      sparse_entries_add(&builder->entries, 3 * index + row, slot, fabs(value) < least ? 0 : value);
    }
  }
}

static bool build_local(struct problem_builder *builder) {
  struct problem *problem = builder->problem;
  int size = 3 * problem->count;
  if (system_factor(&builder->balance->system) != FACTOR_DONE) {
    return false;
  }
  builder->entries = sparse_entries_create();
  for (int slot = 0; slot < size; slot++) {
    add_delassus_column(builder, slot);
  }
  if (!sparse_matrix_keep(&problem->delassus, size, size, &builder->entries, builder->arena)) {
    return false;
  }
  COPY(problem->free_velocity, problem->solution.velocity, size);
  sparse_matrix_apply(&problem->delassus, -1, problem->solution.reaction, problem->free_velocity);
  COPY(problem->guess.velocity, problem->free_velocity, size);
  sparse_matrix_apply(&problem->delassus, 1, problem->guess.reaction, problem->guess.velocity);
  return true;
}

static void add_mass_block(void *context, int row_block, int column_block, mat3 entry) {
  struct problem_builder *builder = context;
  for (int row = 0; row < 3; row++) {
    for (int column = 0; column < 3; column++) {
      int first = builder->freedom[3 * row_block + row];
      int second = builder->freedom[3 * column_block + column];
      if (first >= 0 && second >= 0) {
        sparse_entries_add(&builder->entries, first, second,
                           square(builder->step->weight) * entry.row[row].at[column]);
      }
    }
  }
}

// Returns the place of the first spare mass.
static int number_freedoms(const struct problem_builder *builder) {
  struct problem *problem = builder->problem;
  for (int block = 0; block < builder->balance->model->block_count; block++) {
    vec3 is_free = system_free_part(&builder->balance->system, block, vec(1, 1, 1));
    for (int axis = 0; axis < 3; axis++) {
      builder->freedom[3 * block + axis] = is_free.at[axis] > 0 ? problem->freedoms++ : -1;
    }
  }
  int first_spare = problem->freedoms;
  for (int slot = 0; slot < 3 * problem->count; slot++) {
    problem->freedoms += builder->spare[slot] > 0;
  }
  return first_spare;
}

static bool gather_matrices(struct problem_builder *builder, int spare) {
  struct problem *problem = builder->problem;
  sparse_matrix *rows = sparse_entries_create();
  builder->entries = sparse_entries_create();
  system_visit_entries(&builder->balance->system, add_mass_block, builder);
  for (int slot = 0; slot < 3 * problem->count; slot++) {
    const struct contact *contact = builder->contacts[slot / 3];
    for (int part = 0; part < 3 * contact->block_count && is_decided(contact, slot % 3); part++) {
      int place = builder->freedom[3 * contact->blocks[part / 3] + part % 3];
      if (place >= 0) {
        sparse_entries_add(&rows, place, slot,
                           contact->direction[part / 3].row[slot % 3].at[part % 3]);
      }
    }
    if (builder->spare[slot] > 0) {
      sparse_entries_add(&builder->entries, spare, spare, 1 / builder->spare[slot]);
      sparse_entries_add(&rows, spare++, slot, 1);
    }
  }
  int freedoms = problem->freedoms;
  bool done =
      sparse_matrix_keep(&problem->mass, freedoms, freedoms, &builder->entries, builder->arena);
  return sparse_matrix_keep(&problem->rows, freedoms, 3 * problem->count, &rows, builder->arena) &&
         done;
}

// The run's own velocities, and those that the guess would give instead.
static void find_motions(const struct problem_builder *builder, int spare) {
  const struct answer *solution = &builder->problem->solution;
  const struct answer *guess = &builder->problem->guess;
  for (int slot = 0; slot < 3 * builder->problem->count; slot++) {
    apply_impulse(builder, slot, guess->reaction[slot] - solution->reaction[slot]);
    if (builder->spare[slot] > 0) {
      solution->motion[spare] = builder->spare[slot] * solution->reaction[slot];
      guess->motion[spare++] = builder->spare[slot] * guess->reaction[slot];
    }
  }
  system_solve(&builder->balance->system, builder->response);
  for (int block = 0; block < builder->balance->model->block_count; block++) {
    vec3 velocity = scheme_end_velocity(builder->step, builder->balance, block);
    for (int axis = 0; axis < 3; axis++) {
      int place = builder->freedom[3 * block + axis];
      if (place >= 0) {
        solution->motion[place] = velocity.at[axis];
        guess->motion[place] = velocity.at[axis] + builder->response[block].at[axis];
      }
    }
  }
}

static bool build_global(struct problem_builder *builder) {
  struct problem *problem = builder->problem;
  int first_spare = number_freedoms(builder);
  ALLOCATE(builder->arena, problem->load, problem->freedoms);
  ALLOCATE(builder->arena, problem->solution.motion, problem->freedoms);
  ALLOCATE(builder->arena, problem->guess.motion, problem->freedoms);
  if (!gather_matrices(builder, first_spare) ||
      system_factor(&builder->balance->system) != FACTOR_DONE) {
    return false;
  }
  find_motions(builder, first_spare);
  sparse_matrix_apply(&problem->mass, 1, problem->solution.motion, problem->load);
  sparse_matrix_apply(&problem->rows, -1, problem->solution.reaction, problem->load);
  COPY(problem->free_velocity, problem->solution.velocity, 3L * problem->count);
  sparse_matrix_apply_transposed(&problem->rows, -1, problem->solution.motion,
                                 problem->free_velocity);
  COPY(problem->guess.velocity, problem->free_velocity, 3L * problem->count);
  sparse_matrix_apply_transposed(&problem->rows, 1, problem->guess.motion, problem->guess.velocity);
  return true;
}

bool build_step_problem(struct problem *problem, enum form form, const struct scheme_step *step,
                        struct balance *balance, struct arena *arena) {
  *problem = (struct problem){.form = form, .dimension = 3};
  struct problem_builder builder = {
      .problem = problem, .step = step, .balance = balance, .arena = arena};
  long most = balance->contacts.count;
  builder.contacts = arena_allocate(arena, most, sizeof(struct contact *));
  ALLOCATE(arena, builder.spare, 3 * most);
  ALLOCATE(arena, builder.freedom, 3L * balance->model->block_count);
  ALLOCATE(arena, builder.response, balance->model->block_count);
  ALLOCATE(arena, problem->friction, most);
  ALLOCATE(arena, problem->free_velocity, 3 * most);
  ALLOCATE(arena, problem->solution.reaction, 3 * most);
  ALLOCATE(arena, problem->solution.velocity, 3 * most);
  ALLOCATE(arena, problem->guess.reaction, 3 * most);
  ALLOCATE(arena, problem->guess.velocity, 3 * most);
  if (arena->exhausted) {
    return false;
  }
  choose_contacts(&builder);
  for (int index = 0; index < problem->count; index++) {
    read_contact(&builder, index);
  }
  CALL_FORCES(balance->model, take_cables, balance);
  balance_assemble(balance, SOLVER_NSN);
  CALL_FORCES(balance->model, return_cables, balance);
  return (form == FORM_LOCAL ? build_local(&builder) : build_global(&builder)) &&
         all_finite(problem->guess.velocity, 3L * problem->count) &&
         all_finite(problem->load, problem->freedoms);
}

// W from the chains' factors against solves of the whole system, and clusters against one problem.
#include "kernel/contact/delassus_block.h"
#include "kernel/contact/structured.h"
#include "kernel/linear/factoring.h"
#include "support/support.h"

#include <limits.h>

enum { CHOSEN = 14, SLOTS = 3 * CHOSEN };

// The last step's matrix once more, for another width of lanes, with the contacts' rows released.
static void rebuild(struct balance *balance, int lanes, struct system *system,
                    struct arena *arena) {
  struct system_layout layout = balance->system.layout;
  layout.most_lanes = lanes;
  assert_true(system_create(system, layout, arena));
  system->matrix.grounding = balance->system.matrix.grounding;
  system->matrix.springs = balance->system.matrix.springs;
  system->matrix.skews = balance->system.matrix.skews;
  system->locked = balance->system.locked;
  struct balance rebuilt = *balance;
  rebuilt.system = *system;
  CALL_FORCES(balance->model, add_jacobian, &rebuilt, step_weights(&balance->motion));
  *system = rebuilt.system;
  for (int index = 0; index < balance->contacts.count; index++) {
    struct contact contact = balance->contacts.items[index];
    contact_set_law(&contact, &balance->context);
    if (index % 4) { // the others stay in the matrix, and give it borders
      delassus_release_rows(&contact, SOLVER_NSN);
    }
    contact_add_jacobian(&contact, 1, system, balance->residual);
  }
  assert_int_equal(system_factor(system), FACTOR_DONE);
}

// The greatest error of an entry, over the greatest entry.
static double block_error(const struct delassus_rows *rows, struct system *system, vec3 *response,
                          const double *entries) {
  double error = 0;
  double greatest = 0;
  for (int column = 0; column < SLOTS; column++) {
    vec3 force = vec_zero();
    force.at[column % 3] = rows->wanted[column];
    CLEAR(response, system->layout.block_count);
    contact_apply(&rows->items[rows->members[column / 3]], force, response);
    system_solve(system, response);
    for (int row = 0; row < SLOTS; row++) {
      vec3 rates = contact_rates(&rows->items[rows->members[row / 3]], response);
      double expected = rows->wanted[row] ? rates.at[row % 3] : 0;
      double miss = fabs(entries[column * SLOTS + row] - expected);
      error = larger(error, miss);
      greatest = larger(greatest, fabs(expected));
    }
  }
  return error / greatest;
}

static void check_blocks(struct balance *balance, int lanes, uint64_t *seed) {
  struct arena arena = {0};
  struct system system;
  struct patch patch;
  rebuild(balance, lanes, &system, &arena);
  patch_create(&patch, system.layout.block_count, &arena);
  for (int round = 0; round < 2; round++) {
    int members[CHOSEN];
    bool wanted[SLOTS];
    double entries[SLOTS * SLOTS];
    for (int slot = 0; slot < SLOTS; slot++) {
      members[slot / 3] = (int)uniform(seed, 0, (double)balance->contacts.count);
      wanted[slot] = uniform(seed, 0, 1) < 0.7;
    }
    struct delassus_rows rows = {balance->contacts.items, members, wanted, CHOSEN};
    assert_true(delassus_form_block(&rows, &system, &patch, entries));
    assert_below(block_error(&rows, &system, balance->residual, entries), 1e-12);
  }
  patch_destroy(&patch);
  system_destroy(&system);
  arena_free(&arena);
}

TEST(w_from_the_chains_is_that_from_whole_solves_at_every_width) {
  const char *models[] = {"models/belt-drive.json", "models/serpentine.json",
                          "models/chairlift.json"};
  uint64_t seed = 17;
  for (int index = 0; index < 3; index++) {
    funis_simulation *simulation = started(models[index], "");
    assert_ok(simulation, funis_step(simulation));
    for (int lanes = 2; lanes <= 8; lanes *= 2) {
      check_blocks(&simulation->balance, lanes, &seed);
    }
    funis_destroy(simulation);
  }
}

// Takes some steps, and the same with all contacts as one cluster. Returns the greatest difference
// of a tension, over that tension.
static double difference_from_whole(funis_simulation *apart, funis_simulation *whole, int steps) {
  whole->balance.delassus.fewest_apart = INT_MAX;
  double difference = 0;
  for (int step = 0; step < steps; step++) {
    assert_ok(apart, funis_step(apart));
    assert_ok(whole, funis_step(whole));
    for (int element = 0; element < whole->model.element_count; element++) {
      difference = larger(difference,
                          fabs(apart->state.tension[element] / whole->state.tension[element] - 1));
    }
  }
  assert_int_equal(whole->balance.delassus.clusters.count, 1);
  funis_destroy(whole);
  return difference;
}

static const char NSN[] = "simulation.solver=siconos-nsn";

TEST(clusters_give_the_answer_of_the_whole_problem) {
  const char *models[] = {"models/belt-drive.json", "models/chairlift.json"};
  for (int index = 0; index < 2; index++) {
    const char *settings = text("%s%s", index ? MOVING_MESH : "", NSN);
    funis_simulation *apart = started(models[index], settings);
    assert_below(difference_from_whole(apart, started(models[index], settings), index ? 3 : 20),
                 1e-9);
    assert_above(apart->balance.delassus.clusters.count, index ? 10 : 2);
    assert_int_equal(apart->balance.delassus.fallbacks, 0);
    funis_destroy(apart);
  }
}

TEST(clusters_that_are_strongly_coupled_fall_back_on_the_whole_problem) {
  const char *pulled = "simulation.solver=siconos-nsn "
                       "points.heavy.force=[[0,[0,0,-3000]],[0.1,[0,0,-4000]]]";
  funis_simulation *apart = started("tests/models/drum.json", pulled);
  apart->balance.delassus.clusters.reach = 1e-9; // each node by itself
  assert_below(difference_from_whole(apart, started("tests/models/drum.json", pulled), 5), 1e-9);
  assert_above((double)apart->balance.delassus.fallbacks, 5);
  funis_destroy(apart);
}

TEST(the_limit_on_contacts_is_for_one_cluster) {
  const char *model = text(
      "{'materials': {'m': {'EA': 3e4, 'mass_per_length': 1}},"
      "'points': {'a': {'at': [0, 0, 0], 'fixed': true},"
      "'b': {'at': [1601, 0, 0], 'velocity': [0.5, 0, 0]}},"
      "'grounds': {'floor': {'height': 0, 'friction': 0.5}},"
      "'ropes': {'r': {'material': 'm', 'path': ['a', 'b'], 'length': 1600, 'elements': 1600}},"
      "'simulation': {'duration': 0.003, 'step': 0.001}}");
  funis_simulation *simulation = finished(model, NSN);
  const struct clusters *clusters = &simulation->balance.delassus.clusters;
  assert_above(clusters->starts[clusters->count], DELEGATION_LIMIT + 1);
  assert_near(result(simulation, "solver.retried_steps"), 0, 0);
  assert_below(result(simulation, "solver.max_penetration"), 1e-9);
  funis_destroy(simulation);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(w_from_the_chains_is_that_from_whole_solves_at_every_width),
      cmocka_unit_test(clusters_give_the_answer_of_the_whole_problem),
      cmocka_unit_test(clusters_that_are_strongly_coupled_fall_back_on_the_whole_problem),
      cmocka_unit_test(the_limit_on_contacts_is_for_one_cluster),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

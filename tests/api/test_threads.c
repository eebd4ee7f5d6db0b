// Two simulations in two threads, from loading to the last file, give the bits that each gives
// alone.
#include "support/support.h"

#include <pthread.h>
#include <stdlib.h>

struct job {
  const char *model;
  const char *overrides[3][2];
  char folder[1024];
  pthread_barrier_t *barrier; // NULL when alone
  funis_simulation *simulation;
  funis_status status;
};

// Lines the two up, so that the same stages overlap.
static void meet(const struct job *job) {
  if (job->barrier) {
    (void)pthread_barrier_wait(job->barrier);
  }
}

// Asserts nothing, since cmocka can only fail a test from its own thread.
static void *carry_out(void *argument) {
  struct job *job = argument;
  funis_simulation *simulation = job->simulation = funis_create();
  funis_status status = simulation ? FUNIS_OK : FUNIS_SYSTEM_ERROR;
  for (int index = 0; !status && index < 3 && job->overrides[index][0]; index++) {
    status = funis_override(simulation, job->overrides[index][0], job->overrides[index][1]);
  }
  meet(job);
  status = status ? status : funis_load_file(simulation, job->model);
  status = status ? status : funis_write_to(simulation, job->folder);
  status = status ? status : funis_start(simulation);
  meet(job);
  while (!status && funis_time(simulation) < funis_duration(simulation)) {
    status = funis_step(simulation);
  }
  meet(job);
  job->status = status ? status : funis_finish(simulation);
  return NULL;
}

static void assert_same_file(const struct job *first, const struct job *second, const char *name) {
  char *expected = read_file(text("%s/%s", first->folder, name));
  char *found = read_file(text("%s/%s", second->folder, name));
  assert_true(expected && found);
  assert_string_equal(found, expected);
  free(expected);
  free(found);
}

static void assert_as_alone(const struct job *shared) {
  struct job alone = *shared;
  alone.barrier = NULL;
  format_text(alone.folder, sizeof alone.folder, "%s", scratch_folder("threads-alone"));
  carry_out(&alone);
  const funis_simulation *expected = alone.simulation;
  const funis_simulation *found = shared->simulation;
  assert_ok(alone.simulation, alone.status);
  assert_ok(shared->simulation, shared->status);
  assert_memory_equal(found->state.position, expected->state.position,
                      (size_t)expected->model.block_count * sizeof(vec3));
  assert_memory_equal(found->channels.values, expected->channels.values,
                      (size_t)expected->channels.count * sizeof(double));
  assert_same_file(&alone, shared, "history.csv");
  assert_same_file(&alone, shared, "shape.csv");
  assert_same_file(&alone, shared, "model.json");
  funis_destroy(alone.simulation);
}

static void compare_side_by_side(struct job jobs[2]) {
  pthread_barrier_t barrier;
  pthread_t threads[2];
  assert_int_equal(pthread_barrier_init(&barrier, NULL, 2), 0);
  for (int index = 0; index < 2; index++) {
    jobs[index].barrier = &barrier;
    format_text(jobs[index].folder, sizeof jobs[index].folder, "%s",
                scratch_folder(index ? "threads-second" : "threads-first"));
    assert_int_equal(pthread_create(&threads[index], NULL, carry_out, &jobs[index]), 0);
  }
  for (int index = 0; index < 2; index++) {
    assert_int_equal(pthread_join(threads[index], NULL), 0);
  }
  assert_int_equal(pthread_barrier_destroy(&barrier), 0);
  assert_as_alone(&jobs[0]);
  assert_as_alone(&jobs[1]);
}

// This comes first, so that the two also race for the process's first call of Siconos.
TEST(two_models_on_the_siconos_route) {
  struct job jobs[2] = {
      {.model = "models/belt-drive.json",
       .overrides = {{"simulation.duration", "0.3"}, {"simulation.solver", "siconos-nsn"}}},
      {.model = "models/dragged-cable.json",
       .overrides = {{"simulation.duration", "0.3"}, {"simulation.solver", "siconos-nsn"}}}};
  compare_side_by_side(jobs);
  for (int index = 0; index < 2; index++) {
    assert_above(result(jobs[index].simulation, "solver.siconos_steps"), 10);
    funis_destroy(jobs[index].simulation);
  }
}

TEST(a_ropeway_beside_a_conveyor_that_has_a_thread_of_its_own) {
  struct job jobs[2] = {
      {.model = "models/chairlift.json", .overrides = {{"simulation.duration", "0.3"}}},
      {.model = "models/conveyor-overland.json",
       .overrides = {{"simulation.duration", "0.2"}, {"conveyor.bays_per_element", "1"}}}};
  compare_side_by_side(jobs);
  assert_true(jobs[1].simulation->model.element_count >= SHARED_ELEMENTS);
  funis_destroy(jobs[0].simulation);
  funis_destroy(jobs[1].simulation);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(two_models_on_the_siconos_route),
      cmocka_unit_test(a_ropeway_beside_a_conveyor_that_has_a_thread_of_its_own),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

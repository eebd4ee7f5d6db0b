// The chain solver against dense LAPACK, on random unsymmetric systems of every topology.
#include "support/support.h"

#include <lapacke.h>

enum { LOCKABLE = 5, MOST_LINKS = 400 };

struct sample {
  uint64_t seed;
  struct arena arena;
  int tail[MOST_LINKS], head[MOST_LINKS];
  struct system_layout layout;
  struct system system;
  double *dense; // by rows
};

// From one lockable block to another or, with `from` negative, a loop of plain nodes.
static void add_rope(struct sample *sample, int from, int to, int links) {
  int first = sample->layout.link_count;
  for (int index = 0; index < links; index++) {
    int link = sample->layout.link_count++;
    sample->tail[link] = index == 0 ? from : sample->head[link - 1];
    sample->head[link] = index + 1 < links || from < 0 ? sample->layout.block_count++ : to;
  }
  sample->tail[first] = from < 0 ? sample->head[first + links - 1] : from;
}

static mat3 random_block(struct sample *sample, int row, int column, double diagonal) {
  long size = 3L * sample->layout.block_count;
  mat3 block = mat_isotropic(diagonal);
  for (int down = 0; down < 3; down++) {
    for (int along = 0; along < 3; along++) {
      block.row[down].at[along] += uniform(&sample->seed, -1, 1);
      sample->dense[(3L * row + down) * size + 3L * column + along] += block.row[down].at[along];
    }
  }
  return block;
}

static struct link random_link(struct sample *sample, int first, int second, double diagonal) {
  mat3 forward = random_block(sample, first, second, diagonal);
  return (struct link){forward, random_block(sample, second, first, diagonal)};
}

static void fill(struct sample *sample) {
  struct system *system = &sample->system;
  long size = 3L * sample->layout.block_count;
  CLEAR(sample->dense, size * size);
  system_clear_borders(system);
  for (int block = 0; block < sample->layout.block_count; block++) {
    system->diagonal[block] = random_block(sample, block, block, block < LOCKABLE ? 200 : 46);
  }
  for (int link = 0; link < sample->layout.link_count; link++) {
    system->links[link] = random_link(sample, sample->tail[link], sample->head[link], -20);
  }
  for (int count = (int)uniform(&sample->seed, 0, 40); count > 0; count--) {
    int block = (int)uniform(&sample->seed, 0, sample->layout.block_count);
    int hub = (int)uniform(&sample->seed, 0, LOCKABLE);
    if (block != hub) {
      system_add_border(system, block, hub, random_link(sample, block, hub, 0));
    }
  }
  for (int block = 0; block < LOCKABLE; block++) {
    system->locked[block] = (unsigned char)clamp(uniform(&sample->seed, -4, 10), 0, ALL_AXES);
  }
}

static double solve_error(struct sample *sample) {
  int size = 3 * sample->layout.block_count;
  double *expected = NULL;
  double *found = NULL;
  lapack_int *pivots = NULL;
  ALLOCATE(&sample->arena, expected, size);
  ALLOCATE(&sample->arena, found, size);
  ALLOCATE(&sample->arena, pivots, size);
  for (long row = 0; row < size; row++) {
    expected[row] = found[row] = uniform(&sample->seed, -1, 1);
    if (row / 3 < LOCKABLE && sample->system.locked[row / 3] >> row % 3 & 1) {
      CLEAR(&sample->dense[row * size], size);
      sample->dense[row * size + row] = 1;
      expected[row] = 0;
    }
  }
  assert_int_equal(
      LAPACKE_dgesv(LAPACK_ROW_MAJOR, size, 1, sample->dense, size, pivots, expected, 1), 0);
  assert_int_equal(system_factor(&sample->system), FACTOR_DONE);
  system_solve(&sample->system, (vec3 *)found);
  double error = 0;
  for (int row = 0; row < size; row++) {
    error += fabs(found[row] - expected[row]);
  }
  return error / size;
}

static void create(struct sample *sample) {
  sample->layout = (struct system_layout){LOCKABLE, LOCKABLE, 0, sample->tail, sample->head};
  add_rope(sample, 0, 1, (int)uniform(&sample->seed, 1, 130));
  add_rope(sample, 1, 2, 1);
  add_rope(sample, 2, 2, (int)uniform(&sample->seed, 2, 20));
  add_rope(sample, -1, -1, (int)uniform(&sample->seed, 3, 110));
  add_rope(sample, 3, 0, 2);
  assert_true(system_create(&sample->system, sample->layout, &sample->arena));
  ALLOCATE(&sample->arena, sample->dense,
           9L * sample->layout.block_count * sample->layout.block_count);
}

TEST(agrees_with_dense_lapack_as_borders_and_locks_change) {
  for (uint64_t seed = 1; seed <= 8; seed++) {
    struct sample sample = {.seed = seed * 7919};
    create(&sample);
    for (int round = 0; round < 3; round++) {
      fill(&sample);
      assert_below(solve_error(&sample), 1e-14);
    }
    system_destroy(&sample.system);
    arena_free(&sample.arena);
  }
}

TEST(a_singular_system_is_reported) {
  struct sample sample = {.seed = 5};
  create(&sample);
  assert_int_equal(system_factor(&sample.system), FACTOR_SINGULAR);
  system_destroy(&sample.system);
  arena_free(&sample.arena);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(agrees_with_dense_lapack_as_borders_and_locks_change),
      cmocka_unit_test(a_singular_system_is_reported),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

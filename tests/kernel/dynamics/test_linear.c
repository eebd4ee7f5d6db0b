// The chain solver against dense LAPACK, on random unsymmetric systems of every topology.
#include "kernel/linear/factoring.h"
#include "kernel/linear/patch.h"
#include "support/support.h"

#include <lapacke.h>

// The last three lockable blocks have no links. The first of them has too many borders to be
// condensed.
enum { LOCKABLE = 7, GRIP = 5, CARRIER = 6, MOST_LINKS = 400 };

struct sample {
  uint64_t seed;
  int lanes;
  struct arena arena;
  int tail[MOST_LINKS], head[MOST_LINKS], cuts[2];
  struct system_layout layout;
  struct system system;
  struct sym_array skews[2];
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

static void enter(void *context, int row, int column, mat3 block) {
  struct sample *sample = context;
  long size = 3L * sample->layout.block_count;
  for (int down = 0; down < 3; down++) {
    for (int along = 0; along < 3; along++) {
      sample->dense[(3L * row + down) * size + 3L * column + along] += block.row[down].at[along];
    }
  }
}

static mat3 random_entries(struct sample *sample, double diagonal) {
  mat3 block = mat_isotropic(diagonal);
  for (int index = 0; index < 9; index++) {
    block.row[index / 3].at[index % 3] += uniform(&sample->seed, -1, 1);
  }
  return block;
}

static mat3 random_block(struct sample *sample, int row, int column) {
  mat3 block = random_entries(sample, 0);
  enter(sample, row, column, block);
  return block;
}

static struct link random_link(struct sample *sample, int first, int second) {
  mat3 forward = random_block(sample, first, second);
  return (struct link){forward, random_block(sample, second, first)};
}

// Springs everywhere, and unsymmetric terms at about half of the places.
static void fill(struct sample *sample) {
  struct system *system = &sample->system;
  long size = 3L * sample->layout.block_count;
  CLEAR(sample->dense, size * size);
  system_clear_added(system);
  system->matrix.skews = uniform(&sample->seed, 0, 1) < 0.5 ? sample->skews : NULL;
  for (int block = 0; block < sample->layout.block_count; block++) {
    sym3 grounding = sym_of(random_entries(sample, block < LOCKABLE ? 160 : 6));
    sym_put(system->matrix.grounding, block, grounding);
    enter(sample, block, block, mat_of(grounding));
    if (uniform(&sample->seed, 0, 1) < 0.5) {
      system_add_diagonal(system, block, random_block(sample, block, block));
    }
  }
  for (int link = 0; link < sample->layout.link_count; link++) {
    int ends[2] = {sample->tail[link], sample->head[link]};
    sym3 spring = sym_of(random_entries(sample, 20));
    sym_put(system->matrix.springs, link, spring);
    for (int pair = 0; pair < 4; pair++) {
      enter(sample, ends[pair / 2], ends[pair % 2], mat_scale(pair % 3 ? -1 : 1, mat_of(spring)));
    }
    for (int end = 0; end < 2 && system->matrix.skews; end++) {
      sym3 skew = sym_of(random_entries(sample, 0));
      sym_put(sample->skews[end], link, skew);
      enter(sample, ends[end], ends[!end], mat_scale(end ? -1 : 1, mat_of(skew)));
    }
    if (uniform(&sample->seed, 0, 1) < 0.5) {
      *system_link(system, link) = random_link(sample, ends[0], ends[1]);
    }
  }
  for (int count = (int)uniform(&sample->seed, 0, 40); count > 0; count--) {
    int block = (int)uniform(&sample->seed, 0, sample->layout.block_count);
    int hub = (int)uniform(&sample->seed, 0, GRIP);
    if (block != hub) {
      system_add_border(system, block, hub, random_link(sample, block, hub));
    }
  }
  int link = (int)uniform(&sample->seed, 0, sample->layout.link_count);
  const int neighbours[] = {sample->head[link], sample->tail[link], CARRIER, GRIP - 1};
  for (int index = 0; index < 4; index++) {
    system_add_border(system, neighbours[index], GRIP,
                      random_link(sample, neighbours[index], GRIP));
  }
  for (int block = 0; block < LOCKABLE; block++) {
    system->locked[block] = (unsigned char)clamp(uniform(&sample->seed, -4, 10), 0, ALL_AXES);
  }
}

static double solve_error(struct sample *sample, bool keeps_factors) {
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
  if (keeps_factors) {
    assert_int_equal(system_factor(&sample->system), FACTOR_DONE);
    system_solve(&sample->system, (vec3 *)found);
  } else {
    assert_int_equal(system_solve_once(&sample->system, (vec3 *)found), FACTOR_DONE);
  }
  double error = 0;
  for (int row = 0; row < size; row++) {
    error += fabs(found[row] - expected[row]);
  }
  return error / size;
}

static void create(struct sample *sample, int first_length) {
  sample->layout = (struct system_layout){.block_count = LOCKABLE,
                                          .lockable_count = LOCKABLE,
                                          .tail = sample->tail,
                                          .head = sample->head,
                                          .cut_count = 2,
                                          .cuts = sample->cuts,
                                          .most_lanes = sample->lanes,
                                          .first_condensable = GRIP - 1,
                                          .condensable_count = 3,
                                          .sorts_chains = first_length % 2};
  add_rope(sample, 0, 1, first_length);
  add_rope(sample, 1, 2, 1);
  add_rope(sample, 2, 2, (int)uniform(&sample->seed, 2, 20));
  add_rope(sample, -1, -1, (int)uniform(&sample->seed, 3, 110));
  add_rope(sample, 3, 0, 2);
  for (int index = 0; index < 2; index++) {
    sample->cuts[index] = (int)uniform(&sample->seed, 0, sample->layout.block_count);
  }
  assert_true(system_create(&sample->system, sample->layout, &sample->arena));
  for (int end = 0; end < 2; end++) {
    sym_array_create(&sample->skews[end], sample->layout.link_count, 0, &sample->arena);
  }
  ALLOCATE(&sample->arena, sample->dense,
           9L * sample->layout.block_count * sample->layout.block_count);
}

TEST(agrees_with_dense_lapack_as_borders_and_locks_change) {
  int condensed = 0;
  for (uint64_t seed = 1; seed <= 9; seed++) {
    struct sample sample = {.seed = seed * 7919, .lanes = 2 << seed % 3};
    create(&sample, (int)uniform(&sample.seed, 1, 130));
    for (int round = 0; round < 8; round++) {
      fill(&sample);
      assert_below(solve_error(&sample, round % 4 == 1), 1e-14);
      condensed += sample.system.condensation.blocks[1].count > 0;
    }
    system_destroy(&sample.system);
    arena_free(&sample.arena);
  }
  assert_above(condensed, 5);
}

// Beyond the stretches' rows, nothing of the solution may count.
static double stretch_error(struct sample *sample, const struct chain *stretches, int count) {
  long size = 3L * sample->layout.block_count;
  vec3 right[MOST_LINKS];
  vec3 found[MOST_LINKS];
  for (long index = 0; index < size; index++) {
    components(right)[index] = components(found)[index] = uniform(&sample->seed, -1, 1);
  }
  assert_true(system_solve_stretches(&sample->system, stretches, count, found));
  double worst = 0;
  for (const struct chain *at = stretches; at < stretches + count; at++) {
    worst = larger(worst, vec_size(found[at->hubs[0]]) + vec_size(found[at->hubs[1]]));
    for (long row = 3L * at->first_block; row < 3L * at->hubs[1]; row++) {
      double miss = components(right)[row];
      for (long column = 3L * at->first_block; column < 3L * at->hubs[1]; column++) {
        miss -= sample->dense[row * size + column] * components(found)[column];
      }
      worst = larger(worst, fabs(miss));
    }
  }
  return worst;
}

TEST(stretches_are_solved_between_held_ends) {
  for (int lanes = 2; lanes <= 8; lanes *= 2) {
    struct sample sample = {.seed = 3, .lanes = lanes};
    create(&sample, 240);
    fill(&sample);
    struct chain stretches[9];
    for (int index = 0, link = 1; index < 9; index++) {
      int count = index == 4 ? LONGEST_STRETCH - 1 : 1 + 2 * index;
      stretches[index] = (struct chain){
          count, sample.head[link], link, {sample.tail[link], sample.head[link + count]}};
      link += count + 1 + index % 2;
    }
    assert_below(stretch_error(&sample, stretches, 9), 1e-13);
    system_destroy(&sample.system);
    arena_free(&sample.arena);
  }
}

// Random loads on a few blocks, in every lane, against a solve of the whole system for each.
static double patch_error(struct sample *sample, struct patch *patch) {
  enum { CHOSEN = 6 };
  struct system *system = &sample->system;
  int blocks[CHOSEN];
  patch_empty(patch, system);
  for (int index = 0; index < CHOSEN; index++) {
    blocks[index] = (int)uniform(&sample->seed, 0, index ? sample->layout.block_count : LOCKABLE);
    patch_include(patch, system, blocks[index]);
  }
  assert_true(patch_complete(patch, system));
  assert_below(patch->slot_count, sample->layout.block_count - 1);
  patch_clear_loads(patch);
  vec3 expected[MOST_LANES][MOST_LINKS] = {0};
  for (int lane = 0; lane < patch->lanes; lane++) {
    for (int index = 0; index < 3 * CHOSEN; index++) {
      double load = uniform(&sample->seed, -1, 1);
      patch_values(patch, blocks[index / 3], index % 3)[lane] += load;
      expected[lane][blocks[index / 3]].at[index % 3] += load;
    }
    system_solve(system, expected[lane]);
  }
  patch_solve(patch, system);
  double error = 0;
  for (int lane = 0; lane < patch->lanes; lane++) {
    for (int index = 0; index < 3 * CHOSEN; index++) {
      error += fabs(patch_values(patch, blocks[index / 3], index % 3)[lane] -
                    expected[lane][blocks[index / 3]].at[index % 3]);
    }
  }
  return error / (3 * CHOSEN * patch->lanes);
}

TEST(a_patch_moves_as_in_the_whole_system) {
  for (uint64_t seed = 1; seed <= 12; seed++) {
    struct sample sample = {.seed = seed * 104729, .lanes = 2 << seed % 3};
    create(&sample, (int)uniform(&sample.seed, 100, 200));
    struct patch patch;
    patch_create(&patch, sample.layout.block_count, &sample.arena);
    for (int round = 0; round < 4; round++) {
      fill(&sample);
      assert_int_equal(system_factor(&sample.system), FACTOR_DONE);
      assert_below(patch_error(&sample, &patch), 1e-15);
    }
    patch_destroy(&patch);
    system_destroy(&sample.system);
    arena_free(&sample.arena);
  }
}

TEST(the_entries_shown_are_those_assembled) {
  struct sample sample = {.seed = 11};
  create(&sample, 50);
  fill(&sample);
  long count = 9L * sample.layout.block_count * sample.layout.block_count;
  for (long index = 0; index < count; index++) {
    sample.dense[index] *= -1;
  }
  system_visit_entries(&sample.system, enter, &sample);
  assert_below(batch_greatest(sample.dense, (int)count), 1e-13);
  system_destroy(&sample.system);
  arena_free(&sample.arena);
}

TEST(a_singular_system_is_reported) {
  struct sample sample = {.seed = 5};
  create(&sample, 50);
  assert_int_equal(system_factor(&sample.system), FACTOR_SINGULAR);
  system_destroy(&sample.system);
  arena_free(&sample.arena);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(agrees_with_dense_lapack_as_borders_and_locks_change),
      cmocka_unit_test(stretches_are_solved_between_held_ends),
      cmocka_unit_test(a_patch_moves_as_in_the_whole_system),
      cmocka_unit_test(the_entries_shown_are_those_assembled),
      cmocka_unit_test(a_singular_system_is_reported),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

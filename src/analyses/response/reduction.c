#include "analyses/response/reduction.h"

#include "kernel/linear/lapack.h"

struct reducer {
  struct reduction_order order;
  struct reduction *reduction;
  struct oscillator *oscillator;
  int blocks;
  vec3 *loads;      // N [term_count x block_count]: of each pair, U3(i, j), and of each input
  double *quartic;  // [pair_count^2]: U4 is the sum of this over the three pairings of four modes
  vec3 *work;       // [block_count]
  double *unknowns; // [3 x pencil size]
};

static vec3 *motion_of(const struct reducer *reducer, int term) {
  return &reducer->reduction->motions[(long)term * reducer->blocks];
}

static vec3 *load_of(const struct reducer *reducer, int term) {
  return &reducer->loads[(long)term * reducer->blocks];
}

static double work_of(const struct reducer *reducer, const vec3 *load, const vec3 *motion) {
  return blas.cblas_ddot(3 * reducer->blocks, const_components(load), 1, const_components(motion),
                         1);
}

// U(u, u) / 2 is the sum over the pairs of this times their product and U(i, j).
static double pair_weight(int first, int second) {
  return first == second ? 0.5 : 1;
}

static void project_pencil(const struct reducer *reducer) {
  const struct pencil *pencil = reducer->order.pencil;
  int size = reducer->oscillator->size;
  for (int row = 0; row < size; row++) {
    const struct mode *mode = &reducer->order.modes->items[reducer->order.kept[row]];
    for (int column = 0; column < size; column++) {
      const vec3 *other = motion_of(reducer, column);
      reducer->oscillator->damping[row * size + column] =
          pencil_product(pencil, pencil->damping, mode->shape, other);
      reducer->oscillator->stiffness[row * size + column] =
          pencil_product(pencil, pencil->following, mode->shape, other) +
          (row == column ? square(mode->angular_frequency) : 0);
    }
  }
}

static void project_input(const struct reducer *reducer, int input) {
  const struct reduction_order *order = &reducer->order;
  struct oscillator *oscillator = reducer->oscillator;
  int size = oscillator->size;
  vec3 *load = load_of(reducer, size + oscillator->pair_count + input);
  input_load(order->forcing, input, order->pencil->model, order->pencil->state, load);
  for (int column = 0; column < size; column++) {
    oscillator->input_force[input * size + column] =
        work_of(reducer, load, motion_of(reducer, column));
    for (int of_velocity = 0; of_velocity < 2; of_velocity++) {
      double *matrix = of_velocity ? oscillator->input_damping : oscillator->input_stiffness;
      input_resistance(order->forcing, input, order->pencil->model, order->pencil->state,
                       motion_of(reducer, column), of_velocity, reducer->work);
      for (int row = 0; row < size; row++) {
        matrix[(input * size + row) * size + column] =
            work_of(reducer, reducer->work, motion_of(reducer, row));
      }
    }
  }
}

// Differentiates the energy of bars.h three and four times along the modes.
static void expand_bar(const struct reducer *reducer, int index) {
  const struct bar *bar = &reducer->order.bars->items[index];
  int size = reducer->oscillator->size;
  int count = reducer->oscillator->pair_count;
  double along[MOST_MODES];
  vec3 across[MOST_MODES];
  double alongs[MOST_PAIRS];
  double acrosses[MOST_PAIRS];
  for (int second = 0; second < size; second++) {
    vec3 change = bar_change(bar, motion_of(reducer, second));
    along[second] = vec_dot(change, bar->direction);
    across[second] = vec_across(change, bar->direction);
    for (int first = 0; first <= second; first++) {
      int pair = pair_of(first, second);
      alongs[pair] = along[first] * along[second];
      acrosses[pair] = vec_dot(across[first], across[second]);
      vec3 pull =
          vec_add_scaled(vec_scale(along[first], across[second]), along[second], across[first]);
      pull = vec_scale(bar->free_force / square(bar->length),
                       vec_add_scaled(pull, acrosses[pair], bar->direction));
      vec3 *load = load_of(reducer, size + pair);
      load[bar->head] = vec_add(load[bar->head], pull);
      load[bar->tail] = vec_subtract(load[bar->tail], pull);
      reducer->reduction->tensions[(long)(size + pair) * reducer->order.bars->count + index] =
          pair_weight(first, second) * bar->stiffness * acrosses[pair] / bar->length;
    }
  }
  double factor = bar->free_force / (bar->length * square(bar->length));
  blas.cblas_dger(CblasRowMajor, count, count, factor, acrosses, 1, acrosses, 1, reducer->quartic,
                  count);
  blas.cblas_dger(CblasRowMajor, count, count, -2 * factor, alongs, 1, acrosses, 1,
                  reducer->quartic, count);
  blas.cblas_dger(CblasRowMajor, count, count, -2 * factor, acrosses, 1, alongs, 1,
                  reducer->quartic, count);
}

// Takes out of a motion or, with `is_load`, a load [pencil size] its part in one mode.
static void remove_mode(const struct reducer *reducer, const vec3 *shape, bool is_load,
                        double *vector) {
  const struct pencil *pencil = reducer->order.pencil;
  double *mode = reducer->unknowns + pencil->size;
  double *momentum = mode + pencil->size;
  pencil_gather(pencil, shape, mode);
  CLEAR(momentum, pencil->size);
  sparse_matrix_apply(pencil->mass, 1, mode, momentum);
  double part = blas.cblas_ddot(pencil->size, is_load ? mode : momentum, 1, vector, 1);
  blas.cblas_daxpy(pencil->size, -part, is_load ? momentum : mode, 1, vector, 1);
}

// A neutral mode has no static answer, and goes with the kept ones.
static void remove_kept_modes(const struct reducer *reducer, bool is_load, double *vector) {
  const struct modes *modes = reducer->order.modes;
  for (int index = 0; index < modes->count; index++) {
    if (modes->items[index].angular_frequency == 0) {
      remove_mode(reducer, modes->items[index].shape, is_load, vector);
    }
  }
  for (int mode = 0; mode < reducer->oscillator->size; mode++) {
    remove_mode(reducer, motion_of(reducer, mode), is_load, vector);
  }
}

// Sets the motion of each pair and input to R times its load. A trace of the mass keeps the
// stiffness regular where it has a neutral mode.
static bool solve_residuals(const struct reducer *reducer, struct diagnostics *diagnostics) {
  const struct pencil *pencil = reducer->order.pencil;
  const struct mode *lowest = reducer->order.modes->items;
  while (lowest->angular_frequency == 0) {
    lowest++;
  }
  double shift =
      lowest > reducer->order.modes->items ? 1e-3 * square(lowest->angular_frequency) : 0;
  struct sparse_factors factors = {0};
  bool factored =
      sparse_factor(&factors, (struct sparse_term[]){{1, pencil->stiffness}, {shift, pencil->mass}},
                    2, diagnostics);
  for (int term = reducer->oscillator->size; factored && term < reducer->reduction->term_count;
       term++) {
    pencil_gather(pencil, load_of(reducer, term), reducer->unknowns);
    remove_kept_modes(reducer, true, reducer->unknowns);
    sparse_solve(&factors, reducer->unknowns);
    remove_kept_modes(reducer, false, reducer->unknowns);
    pencil_scatter(pencil, reducer->unknowns, motion_of(reducer, term));
  }
  sparse_factors_destroy(&factors);
  return factored;
}

// An input's static motion changes the tensions, and so the stiffness: that is how a pull along a
// rope excites it parametrically.
static void condense(const struct reducer *reducer) {
  struct oscillator *oscillator = reducer->oscillator;
  int size = oscillator->size;
  int count = oscillator->pair_count;
  int width = 3 * reducer->blocks;
  blas.cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasTrans, count, count, width, -1,
                   components(load_of(reducer, size)), width, components(motion_of(reducer, size)),
                   width, 1, reducer->quartic, count);
  for (int row = 0; row < size; row++) {
    for (int column = 0; column < size; column++) {
      int term = size + pair_of(row, column);
      for (int input = 0; input < oscillator->input_count; input++) {
        oscillator->input_stiffness[(input * size + row) * size + column] +=
            work_of(reducer, load_of(reducer, term), motion_of(reducer, size + count + input));
      }
      if (column <= row) {
        blas.cblas_dscal(width, -pair_weight(row, column), components(motion_of(reducer, term)), 1);
      }
    }
  }
}

static void gather_tensors(const struct reducer *reducer) {
  struct oscillator *oscillator = reducer->oscillator;
  int size = oscillator->size;
  int count = oscillator->pair_count;
  int width = 3 * reducer->blocks;
  const double *quartic = reducer->quartic;
  blas.cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasTrans, count, size, width, 1,
                   components(load_of(reducer, size)), width, components(motion_of(reducer, 0)),
                   width, 0, oscillator->quadratic, size);
  for (int first = 0; first < size; first++) {
    for (int second = 0; second <= first; second++) {
      for (int third = 0; third < size; third++) {
        for (int fourth = 0; fourth <= third; fourth++) {
          int entry = pair_of(first, second) * count + pair_of(third, fourth);
          oscillator->cubic[entry] =
              pair_weight(third, fourth) *
              (quartic[entry] + quartic[pair_of(first, third) * count + pair_of(second, fourth)] +
               quartic[pair_of(first, fourth) * count + pair_of(second, third)]);
        }
      }
    }
  }
}

static void add_stretching(const struct reducer *reducer) {
  const struct bars *bars = reducer->order.bars;
  double *tension = reducer->reduction->tensions;
  for (int term = 0; term < reducer->reduction->term_count; term++) {
    for (const struct bar *bar = bars->items; bar < bars->items + bars->count; bar++) {
      *tension++ +=
          bar->stiffness * vec_dot(bar->direction, bar_change(bar, motion_of(reducer, term)));
    }
  }
}

// One mode often takes up the stretch that another makes. Linear damping alone would resist that,
// though no rope is strained; so it acts on the rate of the whole tension.
static bool add_axial_damping(const struct reducer *reducer, struct arena *arena) {
  const struct bars *bars = reducer->order.bars;
  struct oscillator *oscillator = reducer->oscillator;
  int terms = oscillator->size + oscillator->pair_count;
  for (int index = 0; index < bars->count; index++) {
    const struct bar *bar = &bars->items[index];
    const double *tensions = &reducer->reduction->tensions[index];
    if (bar->damping_time == 0) {
      continue;
    }
    if (!oscillator->viscous && !ALLOCATE(arena, oscillator->viscous, (long)terms * terms)) {
      return false;
    }
    blas.cblas_dger(CblasRowMajor, terms, terms, bar->damping_time / bar->stiffness, tensions,
                    bars->count, tensions, bars->count, oscillator->viscous, terms);
  }
  for (long row = 0; row < oscillator->size && oscillator->viscous; row++) {
    CLEAR(&oscillator->viscous[row * terms], oscillator->size);
  }
  return true;
}

// A pendulum would harden without this, and not soften: its bob rises at twice its frequency.
static bool add_inertia(const struct reducer *reducer, struct arena *arena) {
  const struct pencil *pencil = reducer->order.pencil;
  struct oscillator *oscillator = reducer->oscillator;
  int size = oscillator->size;
  int terms = size + oscillator->pair_count;
  int width = 3 * reducer->blocks;
  double *momenta = reducer->unknowns + pencil->size;
  if (!ALLOCATE(arena, oscillator->inertia, (long)terms * terms)) {
    return false;
  }
  for (int term = size; term < terms; term++) {
    pencil_gather(pencil, motion_of(reducer, term), reducer->unknowns);
    CLEAR(momenta, pencil->size);
    sparse_matrix_apply(pencil->mass, 1, reducer->unknowns, momenta);
    pencil_scatter(pencil, momenta, reducer->work);
    blas.cblas_dgemv(CblasRowMajor, CblasNoTrans, oscillator->pair_count, width, 1,
                     components(motion_of(reducer, size)), width, components(reducer->work), 1, 0,
                     &oscillator->inertia[term * terms + size], 1);
  }
  return true;
}

static bool derive_terms(const struct reducer *reducer, struct arena *arena,
                         struct diagnostics *diagnostics) {
  const struct reduction_order *order = &reducer->order;
  for (int mode = 0; mode < order->count; mode++) {
    COPY(motion_of(reducer, mode), order->modes->items[order->kept[mode]].shape, reducer->blocks);
  }
  project_pencil(reducer);
  for (int input = 0; input < order->forcing->count; input++) {
    project_input(reducer, input);
  }
  for (int index = 0; index < order->bars->count; index++) {
    if (!order->bars->items[index].rides) {
      expand_bar(reducer, index);
    }
  }
  if (order->condenses) {
    if (!solve_residuals(reducer, diagnostics)) {
      return false;
    }
    condense(reducer);
  }
  gather_tensors(reducer);
  add_stretching(reducer);
  return (add_axial_damping(reducer, arena) &&
          (!order->condenses || add_inertia(reducer, arena))) ||
         fail_memory(diagnostics);
}

bool reduce_model(const struct reduction_order *order, struct reduction *reduction,
                  struct arena *arena, struct diagnostics *diagnostics) {
  struct oscillator *oscillator = &reduction->oscillator;
  struct reducer reducer = {.order = *order,
                            .reduction = reduction,
                            .oscillator = oscillator,
                            .blocks = order->pencil->model->block_count};
  oscillator_create(oscillator, order->count, order->forcing->inputs, order->forcing->count, arena);
  long terms = reduction->term_count =
      order->count + oscillator->pair_count + order->forcing->count;
  ALLOCATE(arena, reduction->motions, terms * reducer.blocks);
  ALLOCATE(arena, reduction->tensions, terms * order->bars->count);
  struct arena scratch = {0};
  ALLOCATE(&scratch, reducer.loads, terms * reducer.blocks);
  ALLOCATE(&scratch, reducer.quartic, (long)oscillator->pair_count * oscillator->pair_count);
  ALLOCATE(&scratch, reducer.work, reducer.blocks);
  ALLOCATE(&scratch, reducer.unknowns, 3L * order->pencil->size);
  bool reduced = arena->exhausted || scratch.exhausted ? fail_memory(diagnostics)
                                                       : derive_terms(&reducer, arena, diagnostics);
  arena_free(&scratch);
  return reduced;
}

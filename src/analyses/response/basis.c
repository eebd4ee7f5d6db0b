#include "analyses/response/basis.h"

#include "kernel/linear/lapack.h"

enum { FIRST_SEARCH = 24, LAST_SEARCH = 192, FEWEST_KEPT = 6, MOST_KEPT = 16 };

// Quadratic forces have twice the forcing's frequency, so a mode follows them statically only if it
// lies beyond this many times the top of the sweep.
static const double STATIC_RATIO = 2.5;

struct chooser {
  const struct response_entry *wishes;
  const struct pencil *pencil;
  const struct forcing *forcing;
  struct basis *basis;
  struct arena *arena;
  struct diagnostics *diagnostics;
  bool has_all;     // the model has no further modes
  double *drives;   // [mode count]: the modal force, or 0 if it is round-off
  double *deflects; // m [mode count], statically under that force
};

double greatest_displacement(const struct model *model, const struct mode *mode) {
  double reach = 0;
  for (int block = 0; block < model->block_count; block++) {
    reach = block_is_wheel(model, block) ? reach : larger(reach, vec_length(mode->shape[block]));
  }
  return reach;
}

static bool weigh_modes(struct chooser *chooser) {
  const struct model *model = chooser->pencil->model;
  const struct modes *modes = &chooser->basis->modes;
  vec3 *load = NULL;
  if (!ALLOCATE(chooser->arena, chooser->drives, modes->count) ||
      !ALLOCATE(chooser->arena, chooser->deflects, modes->count) ||
      !ALLOCATE(chooser->arena, load, model->block_count)) {
    return fail_memory(chooser->diagnostics);
  }
  for (int input = 0; input < chooser->forcing->count; input++) {
    input_load(chooser->forcing, input, model, chooser->pencil->state, load);
    double whole = blas.cblas_dasum(3 * model->block_count, components(load), 1);
    for (int index = 0; index < modes->count; index++) {
      const struct mode *mode = &modes->items[index];
      double reach = greatest_displacement(model, mode);
      double force = fabs(
          blas.cblas_ddot(3 * model->block_count, components(load), 1, components(mode->shape), 1));
      force *= force > 1e-6 * whole * reach
                   ? input_size(&chooser->forcing->inputs[input], mode->angular_frequency)
                   : 0;
      chooser->drives[index] += force;
      chooser->deflects[index] +=
          mode->angular_frequency > 0 ? force * reach / square(mode->angular_frequency) : 0;
    }
  }
  return true;
}

static bool check_equilibrium(const struct chooser *chooser) {
  const struct modes *modes = &chooser->basis->modes;
  for (int index = 0; index < modes->count; index++) {
    const struct mode *mode = &modes->items[index];
    if (mode->angular_frequency == 0 && mode->growth_rate > 0) {
      return fail(chooser->diagnostics, FAILURE_SOLVE,
                  "the equilibrium is unstable: mode %d grows at %.3g 1/s without any forcing, so "
                  "there is no response about it; funis modes shows where",
                  index + 1, mode->growth_rate);
    }
    if (mode->angular_frequency == 0 && chooser->drives[index] > 0) {
      return fail(chooser->diagnostics, FAILURE_SOLVE,
                  "the equilibrium is neutral, and the forcing moves mode %d, which nothing "
                  "restores; hold what is free, or use run",
                  index + 1);
    }
  }
  return true;
}

static bool is_listed(const struct response_entry *wishes, int index) {
  const int *numbers = wishes->modes.items;
  for (int place = 0; place < wishes->modes.count; place++) {
    if (numbers[place] == index + 1) {
      return true;
    }
  }
  return false;
}

// The lowest mode between two frequencies that deflects by a good share of the most, or -1.
static int leading_within(const struct chooser *chooser, double least, double most) {
  const struct modes *modes = &chooser->basis->modes;
  double greatest = 0;
  for (int pass = 0; pass < 2; pass++) {
    for (int index = 0; index < modes->count; index++) {
      double frequency = mode_frequency(&modes->items[index]);
      if (frequency > least && frequency <= most &&
          (chooser->wishes->modes.count == 0 || is_listed(chooser->wishes, index))) {
        greatest = larger(greatest, chooser->deflects[index]);
        if (pass == 1 && chooser->deflects[index] >= 0.3 * greatest) {
          return index;
        }
      }
    }
  }
  return -1;
}

// The default range takes in the leading mode's resonance, its parametric one at twice that, and
// the frequency that the model has.
static bool choose_range(const struct chooser *chooser) {
  struct basis *basis = chooser->basis;
  const double *wished = chooser->wishes->frequencies;
  double own = chooser->forcing->frequency;
  bool is_given = isfinite(wished[1]);
  basis->leading = is_given ? leading_within(chooser, wished[0], wished[1])
                            : leading_within(chooser, 0, 4 * own);
  basis->leading = basis->leading < 0 ? leading_within(chooser, 0, INFINITY) : basis->leading;
  if (basis->leading < 0) {
    return fail_input(chooser->diagnostics,
                      "response.modes: names no mode that vibrates, among the %d found; funis "
                      "modes lists them",
                      basis->modes.count);
  }
  double leading = mode_frequency(&basis->modes.items[basis->leading]);
  double lowest = clamp(own > 0 ? own : leading, leading / 10, leading);
  basis->frequencies[0] = is_given ? wished[0] : lowest / 2;
  basis->frequencies[1] = is_given ? wished[1] : larger(2.5 * leading, 1.25 * own);
  return true;
}

// High modes can be lost in round-off where low ones are not, so it makes do with fewer, down to
// `needed`. Returns how many were asked for in the end, or 0.
static int find_up_to(const struct chooser *chooser, int count, int needed) {
  for (;; count = count / 2 > needed ? count / 2 : needed) {
    if (find_modes(chooser->pencil, MODES_STANDING, count, &chooser->basis->modes, chooser->arena,
                   chooser->diagnostics)) {
      return count;
    }
    if (count == needed || chooser->diagnostics->failure != FAILURE_SOLVE) {
      return 0;
    }
    diagnostics_clear_error(chooser->diagnostics);
  }
}

static bool search_modes(struct chooser *chooser) {
  struct basis *basis = chooser->basis;
  const int *numbers = chooser->wishes->modes.items;
  int needed = FEWEST_KEPT;
  for (int place = 0; place < chooser->wishes->modes.count; place++) {
    needed = numbers[place] > needed ? numbers[place] : needed;
  }
  for (int count = needed > FIRST_SEARCH ? needed : FIRST_SEARCH;;
       count = 3 * count < LAST_SEARCH ? 3 * count : LAST_SEARCH) {
    int asked = find_up_to(chooser, count, needed);
    if (asked == 0 || !weigh_modes(chooser) || !check_equilibrium(chooser) ||
        !choose_range(chooser)) {
      return false;
    }
    chooser->has_all = basis->modes.count < asked;
    double highest = mode_frequency(&basis->modes.items[basis->modes.count - 1]);
    if (basis->modes.count < count || count >= LAST_SEARCH ||
        highest > STATIC_RATIO * basis->frequencies[1]) {
      return true;
    }
  }
}

// m: the most by which a mode's own motion departs from its static share, within the sweep.
static double dynamic_part(const struct chooser *chooser, int index) {
  const struct basis *basis = chooser->basis;
  const struct mode *mode = &basis->modes.items[index];
  if (mode->angular_frequency == 0) {
    return 0;
  }
  double frequency = mode_frequency(mode);
  double ratio = clamp(frequency, basis->frequencies[0], basis->frequencies[1]) / frequency;
  double loss =
      pencil_product(chooser->pencil, chooser->pencil->damping, mode->shape, mode->shape) /
      mode->angular_frequency;
  return chooser->deflects[index] * square(ratio) /
         hypot(1 - square(ratio), ratio * larger(loss, 0.01));
}

static bool is_kept(const struct basis *basis, int index) {
  for (int place = 0; place < basis->count; place++) {
    if (basis->kept[place] == index) {
      return true;
    }
  }
  return false;
}

static void keep(struct basis *basis, int index) {
  int place = basis->count++;
  for (; place > 0 && basis->kept[place - 1] > index; place--) {
    basis->kept[place] = basis->kept[place - 1];
  }
  basis->kept[place] = index;
}

// All up to the static ratio, without parting two of nearly one frequency. False if too many.
static bool keep_lowest(struct basis *basis) {
  double last = 0;
  for (int index = 0; index < basis->modes.count; index++) {
    double frequency = mode_frequency(&basis->modes.items[index]);
    if (basis->count >= FEWEST_KEPT && index > basis->leading &&
        frequency > larger(STATIC_RATIO * basis->frequencies[1], 1.02 * last)) {
      break;
    }
    if (basis->count == MOST_KEPT) {
      basis->count = 0;
      return false;
    }
    if (frequency > 0) {
      keep(basis, index);
    }
    last = frequency;
  }
  return true;
}

// Those that resonate most, and the low ones of the leading mode's span, into which it may whirl.
static void keep_weightiest(const struct chooser *chooser) {
  struct basis *basis = chooser->basis;
  const struct mode *leading = &basis->modes.items[basis->leading];
  double unit = larger(dynamic_part(chooser, basis->leading), 1e-300);
  keep(basis, basis->leading);
  while (basis->count < MOST_KEPT) {
    int best = -1;
    double most = -1;
    for (int index = 0; index < basis->modes.count; index++) {
      const struct mode *mode = &basis->modes.items[index];
      if (mode->angular_frequency == 0 || is_kept(basis, index)) {
        continue;
      }
      double nearness = smaller(1, leading->angular_frequency / mode->angular_frequency);
      double share = mode->place.span == leading->place.span ? mode->place.in_span : 1e-3;
      double weight = dynamic_part(chooser, index) / unit + 0.3 * share * nearness;
      best = weight > most ? index : best;
      most = larger(most, weight);
    }
    keep(basis, best);
  }
}

static bool keep_listed(const struct chooser *chooser) {
  struct basis *basis = chooser->basis;
  const int *numbers = chooser->wishes->modes.items;
  for (int place = 0; place < chooser->wishes->modes.count; place++) {
    int index = numbers[place] - 1;
    const char *fault = index >= basis->modes.count ? "is more than the mesh has"
                        : is_kept(basis, index)     ? "is listed twice"
                        : basis->modes.items[index].angular_frequency == 0 ? "does not vibrate"
                                                                           : NULL;
    if (fault) {
      return fail_input(chooser->diagnostics, "response.modes: mode %d %s; take it out", index + 1,
                        fault);
    }
    keep(basis, index);
  }
  return true;
}

static void warn_of_omissions(const struct chooser *chooser) {
  const struct basis *basis = chooser->basis;
  const struct mode *items = basis->modes.items;
  double parts[2] = {0, 0}; // m, the greatest among the omitted modes and among the kept
  int worst = 0;
  int omitted = 0;
  double mesh_error = 0;
  for (int index = 0; index < basis->modes.count; index++) {
    bool kept = is_kept(basis, index);
    bool is_low = mode_frequency(&items[index]) <= basis->frequencies[1];
    double part = dynamic_part(chooser, index);
    worst = !kept && part > parts[0] ? index : worst;
    parts[kept] = larger(parts[kept], part);
    omitted += !kept && is_low && items[index].angular_frequency > 0;
    mesh_error = kept && is_low ? larger(mesh_error, items[index].mesh_error) : mesh_error;
  }
  if (parts[0] > 0.05 * parts[1]) {
    warn(chooser->diagnostics,
         "mode %d, at %.4g Hz, is left out, though it would move %.2g times as far as the most "
         "driven mode that is kept; list it in response.modes, or narrow response.frequencies",
         worst + 1, mode_frequency(&items[worst]), parts[0] / larger(parts[1], 1e-6 * parts[0]));
  }
  if (omitted > 0) {
    warn(chooser->diagnostics,
         "the reduced model leaves out %d of the modes below %.4g Hz, and cannot show their "
         "resonances or instabilities; response.modes chooses which are kept",
         omitted, basis->frequencies[1]);
  }
  double highest = mode_frequency(&items[basis->modes.count - 1]);
  if (!chooser->has_all && highest < basis->frequencies[1]) {
    warn(chooser->diagnostics,
         "only the modes up to %.4g Hz were sought, so the response beyond lacks its resonances; "
         "lower response.frequencies, or list higher modes in response.modes",
         highest);
  }
  if (mesh_error > 0.01) {
    warn(chooser->diagnostics,
         "the mesh lowers a resonance of the response by about %.2g %%; use more elements",
         100 * mesh_error);
  }
}

static bool check_wishes(const struct response_entry *wishes, struct diagnostics *diagnostics) {
  enum { HIGHEST_NUMBER = 1000 };
  const int *numbers = wishes->modes.items;
  for (int place = 0; place < wishes->modes.count; place++) {
    if (place == MOST_MODES || numbers[place] > HIGHEST_NUMBER) {
      return fail_input(diagnostics, "response.modes: list at most %d, among the lowest %d",
                        MOST_MODES, HIGHEST_NUMBER);
    }
  }
  const double *range = wishes->frequencies;
  return !isfinite(range[1]) ||
         (range[0] > 0 && range[1] > range[0] && range[1] <= 1e3 * range[0]) ||
         fail_input(diagnostics, "response.frequencies: give [least, greatest] in Hz, above 0, "
                                 "rising, and within a factor of 1000");
}

bool choose_basis(const struct response_entry *wishes, const struct pencil *pencil,
                  const struct forcing *forcing, struct basis *basis, struct arena *arena,
                  struct diagnostics *diagnostics) {
  struct chooser chooser = {.wishes = wishes,
                            .pencil = pencil,
                            .forcing = forcing,
                            .basis = basis,
                            .arena = arena,
                            .diagnostics = diagnostics};
  if (!check_wishes(wishes, diagnostics) || !search_modes(&chooser) || !keep_listed(&chooser)) {
    return false;
  }
  if (wishes->modes.count == 0 && !keep_lowest(basis)) {
    keep_weightiest(&chooser);
  }
  warn_of_omissions(&chooser);
  return true;
}

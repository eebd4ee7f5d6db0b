// What the tests share: comparisons, seeded random numbers, and short ways to drive the library.
#ifndef FUNIS_TESTS_SUPPORT_H
#define FUNIS_TESTS_SUPPORT_H

#include "api/simulation.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>

#undef fail // cmocka has its own
#include <cmocka.h>

#define TEST(name) static void name(void **unused __attribute__((unused)))

static const double G = 9.81;

// Overrides that put a shipped ropeway on a moving mesh, with fixed steps.
#define MOVING_MESH "ropeway.element_length=0.5 simulation.step=0.01 "

// The library's own `larger` and `smaller` drop a NaN at the next call, so that
// `worst = larger(worst, error)` would pass. In the tests they keep it. Do not use fmax or fmin.
#define larger larger_or_nan
#define smaller smaller_or_nan

// These fail on NaN. With FUNIS_SHOW set they print every figure, which the validation page quotes.
void check_between(double value, double low, double high, const char *text, const char *file,
                   int line);
#define assert_between(value, low, high) check_between(value, low, high, #value, __FILE__, __LINE__)
#define assert_near(value, expected, margin)                                                       \
  assert_between(value, (expected) - (margin), (expected) + (margin))
#define assert_relative(value, expected, share)                                                    \
  assert_near(value, expected, (share)*fabs((double)(expected)))
#define assert_below(value, limit) assert_between(value, -INFINITY, limit)
#define assert_above(value, limit) assert_between(value, limit, INFINITY)

void check_contains(const char *text, const char *part, const char *file, int line);
#define assert_contains(text, part) check_contains(text, part, __FILE__, __LINE__)

double uniform(uint64_t *seed, double low, double high);
double log_uniform(uint64_t *seed, double low, double high);

// Formats into one of a few rotating buffers, with ' turned into ".
const char *text(const char *format, ...) PRINTF_LIKE(1);

// `model` is a file, or JSON if it starts with a brace. `overrides` are PATH=VALUE, apart by
// spaces.
funis_simulation *try_load(const char *model, const char *overrides, funis_status *status);
funis_simulation *load(const char *model, const char *overrides);
funis_simulation *calculated(const char *model, const char *overrides);
funis_simulation *solved(const char *model, const char *overrides);
funis_simulation *started(const char *model, const char *overrides);
funis_simulation *finished(const char *model, const char *overrides);

void assert_ok(funis_simulation *simulation, funis_status status);
void step_to(funis_simulation *simulation, double time);

double result(funis_simulation *simulation, const char *name);
vec3 vector_result(funis_simulation *simulation, const char *name);

// Steps to `time`, and fills `means` with the means of the NULL-ended `names` on the way.
void step_averaging(funis_simulation *simulation, double time, const char *const *names,
                    double *means);

// The first warning that holds `part`, or NULL.
const char *warning_with(const funis_simulation *simulation, const char *part);

// Runs a model on both solvers, and returns the greatest difference in position or tension at any
// step, over the largest of its kind.
double route_difference(const char *model, const char *overrides, const char *solver);

// The same, and with `until_halved` only over the steps before either route first halves one.
struct route_comparison {
  double difference;
  long steps;
};
struct route_comparison compare_routes(const char *model, const char *overrides, const char *solver,
                                       bool until_halved);

// The whole of a file, to be freed; NULL if it cannot be read.
char *read_file(const char *path);

// A new empty folder under the build directory.
const char *scratch_folder(const char *name);
const char *build_folder(void);

#endif

#include "base/root.h"

#include "base/vector.h"

#include <float.h>

struct sample {
  double at, value;
};

// Ridders (1979): at least halves the bracket each round, and converges quadratically.
double find_root(scalar_function *function, void *context, double low, double high) {
  struct sample a = {low, function(low, context)};
  struct sample b = {high, function(high, context)};
  for (int round = 0; round < 100 && sign_of(a.value) * sign_of(b.value) < 0; round++) {
    struct sample middle = {(a.at + b.at) / 2, 0};
    middle.value = function(middle.at, context);
    double spread = sqrt(square(middle.value) - a.value * b.value);
    double share = spread > 0 && isfinite(spread) ? sign_of(a.value) * middle.value / spread : 0;
    struct sample guess = {middle.at + (middle.at - a.at) * share, 0};
    guess.value = function(guess.at, context);
    if (sign_of(guess.value) != sign_of(middle.value)) {
      a = middle;
    } else if (sign_of(guess.value) == sign_of(a.value)) {
      a = b;
    }
    b = guess;
    if (fabs(a.at - b.at) <= 4 * DBL_EPSILON * larger(1, fabs(b.at))) {
      break;
    }
  }
  return fabs(a.value) < fabs(b.value) ? a.at : b.at;
}

double find_root_near(scalar_function *function, void *context, double guess, double low,
                      double high) {
  struct sample last = {guess, NAN};
  for (int round = 0; round < 12 && guess > low && guess < high; round++) {
    struct sample now = {guess, function(guess, context)};
    // No secant can be drawn once only round-off is left.
    bool has_stalled = round > 1 && now.value == last.value &&
                       fabs(now.at - last.at) < 1e-11 * larger(1, fabs(guess));
    if (now.value == 0 || has_stalled) {
      return guess;
    }
    double step = round == 0 ? 1e-7 * (high - low)
                             : now.value * (now.at - last.at) / (last.value - now.value);
    // After a short secant, the error is far less than the step. A small step after a long secant
    // may only mean that the secant was steep.
    double scale = larger(1, fabs(guess));
    if (round > 1 && fabs(step) < 1e-12 * scale && fabs(now.at - last.at) < 1e-6 * scale) {
      return guess + step;
    }
    guess += step;
    last = now;
  }
  return find_root(function, context, low, high);
}

double find_minimum(scalar_function *function, void *context, double low, double high) {
  const double golden = 0.3819660112501051;
  struct sample best = {low + golden * (high - low), 0};
  best.value = function(best.at, context);
  for (int round = 0; round < 34; round++) {
    bool rightward = high - best.at > best.at - low;
    struct sample trial = {best.at + golden * ((rightward ? high : low) - best.at), 0};
    trial.value = function(trial.at, context);
    if (trial.value < best.value) {
      *(rightward ? &low : &high) = best.at;
      best = trial;
    } else {
      *(rightward ? &high : &low) = trial.at;
    }
  }
  return best.at;
}

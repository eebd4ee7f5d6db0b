#include "kernel/elements/sag.h"

// Of a bay's weight: half of the 1/sqrt(3) that hangs between its halves.
static const double SHEAR_SHARE = 0.2886751345948129;

// The chord is concave in the pull, so Newton's method rises to the root from 0.
double sag_pull(const struct sag_law *law, double chord) {
  double pull = 0;
  double change = INFINITY;
  for (int iteration = 0; iteration < 100 && change > 1e-12 * pull; iteration++) {
    struct sag_tangent tangent = sag_tangent_at(law, pull);
    change = (chord - tangent.slack_length) / tangent.compliance - pull;
    pull += change;
  }
  return pull;
}

// kg per unstretched m. What a bay takes up goes with the square of its weight, so this is the root
// mean square.
static double sagging_density(const struct state *state, const struct rope *rope, int element) {
  return sqrt(square(state_density(state, rope, element)) + state->load_variance[element]);
}

// m, unstretched.
static double bay_length(const struct model *model, const struct state *state, int element) {
  return state->lengths.element[element] / model->bays[element];
}

static double slope_cosine(vec3 chord) {
  return sqrt(larger(1e-6, 1 - square(chord.z) / vec_dot(chord, chord)));
}

double sag_shear(const struct model *model, const struct state *state, const struct rope *rope,
                 int element) {
  return SHEAR_SHARE * sagging_density(state, rope, element) * bay_length(model, state, element) *
         fabs(model->gravity.z) * slope_cosine(element_chord(model, state->position, element));
}

double sag_energy(const struct model *model, const struct state *state, const struct rope *rope,
                  int element) {
  return -sag_shear(model, state, rope, element) *
         sag_depths(sag_arc(state, rope, element), element_chord(model, state->position, element));
}

// A parabola sags by w a / (8 H), and the halves slope by p / H. The flow takes more of the tension
// in a bay that is heavier than the mean.
double sag_of_bay(const struct model *model, const struct state *state, const struct rope *rope,
                  int element, double load) {
  vec3 chord = element_chord(model, state->position, element);
  double slope = sag_depths(sag_arc(state, rope, element), chord) / vec_length(chord);
  double pull = sag_shear(model, state, rope, element) / larger(slope, 1e-12);
  double turning = (load - state->load[element]) * square(state->flows[rope - model->ropes].speed);
  return (rope->material.mass_per_length + load) * fabs(model->gravity.z) *
         bay_length(model, state, element) / (8 * larger(pull - turning, pull / 100));
}

// A string of length a has the frequency sqrt(H / rho) / (2 a), and H is rho g a / (8 sag).
double sag_flapping(const struct model *model, const struct state *state, const struct rope *rope,
                    int element) {
  double sag = sag_of_bay(model, state, rope, element, state->heaviest_load[element]);
  return sqrt(fabs(model->gravity.z) / (32 * sag * bay_length(model, state, element)));
}

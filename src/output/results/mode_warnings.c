#include "output/results/mode_results.h"

#include "kernel/elements/sag.h"

// Shares of a frequency.
static const double NEAR_FLAPPING = 0.5;
static const double NOTABLE_MESH_ERROR = 0.005;
static const double NOTABLE_WHEEL = 0.01;

static void warn_of_stability(const struct mode_results *results, struct diagnostics *diagnostics) {
  const struct mode *fastest = results->modes.items;
  int neutral = 0;
  for (int index = 0; index < results->modes.count; index++) {
    const struct mode *mode = &results->modes.items[index];
    fastest = mode->growth_rate > fastest->growth_rate ? mode : fastest;
    neutral += mode->angular_frequency == 0 && mode->growth_rate == 0;
  }
  if (fastest->growth_rate > 0) {
    const struct free_span *span = &results->modes.spans.items[fastest->place.span];
    warn(diagnostics,
         "the equilibrium is UNSTABLE: mode %d, between %s and %s, %s, doubling in %.3g s",
         (int)(fastest - results->modes.items) + 1, span->from, span->to,
         fastest->angular_frequency > 0 ? "flutters" : "runs away", log(2) / fastest->growth_rate);
  }
  if (neutral > 0) {
    warn(diagnostics,
         "the equilibrium is neutral: nothing resists %d of the modes, listed at 0 Hz, as far as "
         "this mesh can tell; shorter elements on wheels may show a slow drift",
         neutral);
  }
}

static void warn_of_mesh(const struct pencil *pencil, const struct modes *modes,
                         struct diagnostics *diagnostics) {
  for (int index = 0; index < modes->count; index++) {
    if (modes->items[index].mesh_error > NOTABLE_MESH_ERROR) {
      warn(diagnostics,
           "the mesh is too coarse for mode %d, whose frequency may be %.2g %% out; shorten "
           "the elements",
           index + 1, 100 * modes->items[index].mesh_error);
      break;
    }
  }
  const struct contact_set *set = pencil->contacts;
  for (const struct contact *contact = set->items; contact < set->items + set->count; contact++) {
    if (contact->kind == CONTACT_SEGMENT && contact->force.at[NORMAL] > 0) {
      warn(diagnostics,
           "%s is too small for the elements, so modes that slide over it are far too stiff; make "
           "the elements shorter than half its radius",
           pencil->model->wheels[pencil->model->passages[contact->owner].wheel].name);
    }
  }
}

// The bays of long elements do not flap, so their modes are missing, and those near them too high.
static void warn_of_long_elements(const struct pencil *pencil, const struct modes *modes,
                                  struct diagnostics *diagnostics) {
  const struct rope *lowest = NULL;
  double flapping = INFINITY;
  FOR_EACH_LONG_ELEMENT (rope, element, pencil->model) {
    double frequency = sag_flapping(pencil->model, pencil->state, rope, element);
    lowest = frequency < flapping ? rope : lowest;
    flapping = smaller(flapping, frequency);
  }
  if (lowest && modes->count > 0 &&
      modes->items[modes->count - 1].angular_frequency > NEAR_FLAPPING * 2 * PI * flapping) {
    warn(
        diagnostics,
        "ropes.%s flaps between its idlers from about %.2g Hz, and long elements leave those modes "
        "out; for them, set %s.bays_per_element to 1",
        lowest->name, flapping, lowest->path);
  }
}

// A wheel that turned with the rope would add its inertia to the mode's mass of 1 kg.
static void warn_of_idle_wheels(const struct pencil *pencil, const struct modes *modes,
                                struct diagnostics *diagnostics) {
  const struct model *model = pencil->model;
  const struct contact_set *set = pencil->contacts;
  for (const struct contact *contact = set->items; contact < set->items + set->count; contact++) {
    if (!contact_is_on_wheel(contact) || !(contact->force.at[NORMAL] * contact->friction > 0) ||
        contact->place != set->trackers[contact->owner].node) {
      continue;
    }
    const struct wheel *wheel = &model->wheels[model->passages[contact->owner].wheel];
    double mass =
        wheel->inertia / square(wheel->radius) + (wheel_has_clutch(wheel) ? wheel->rotor_mass : 0);
    double change = 0;
    for (const struct mode *mode = modes->items; mode < modes->items + modes->count; mode++) {
      double sliding = square(contact_rates(contact, mode->shape).at[ALONG]) +
                       square(contact_rates(contact, mode->quadrature).at[ALONG]);
      change = larger(change, 1 - 1 / sqrt(1 + sliding * mass));
    }
    if (change > NOTABLE_WHEEL) {
      warn(diagnostics,
           "friction is ignored, so %s does not turn with the rope; its inertia would lower a "
           "frequency by about %.2g %%. Set modes.friction to \"rolling\" to count it",
           wheel->name, 100 * change);
    }
  }
}

// Running at v takes the share rho v^2 / T from a span's frequency.
static void warn_of_running(const struct pencil *pencil, struct diagnostics *diagnostics) {
  const struct model *model = pencil->model;
  for (int index = 0; index < model->passage_count; index++) {
    const struct rope *rope = &model->ropes[model->passages[index].rope];
    const struct wheel *wheel = &model->wheels[model->passages[index].wheel];
    double flux = rope->material.mass_per_length * square(wheel->start_speed);
    double tension =
        pencil->state->tension[rope_element(rope, pencil->contacts->trackers[index].node)];
    if (!rope->flows && model->drive < 0 && wheel_is_driven(wheel) &&
        flux > NOTABLE_WHEEL * tension) {
      warn(diagnostics,
           "these are the modes of ropes.%s at rest; at the speed of %s they are about %.2g %% "
           "lower. Give the rope that transport_speed",
           rope->name, wheel->name, smaller(100, 100 * flux / tension));
    }
  }
}

void warn_of_modes(const struct pencil *pencil, const struct mode_results *results,
                   struct diagnostics *diagnostics) {
  const struct modes *modes = &results->modes;
  const struct resonances *resonances = &results->resonances;
  warn_of_stability(results, diagnostics);
  warn_of_mesh(pencil, modes, diagnostics);
  warn_of_long_elements(pencil, modes, diagnostics);
  warn_of_idle_wheels(pencil, modes, diagnostics);
  warn_of_running(pencil, diagnostics);
  if (modes->count < pencil->model->modes.count) {
    warn(diagnostics,
         "only %d modes are found: the mesh has no more, or they are damped too much "
         "to oscillate",
         modes->count);
  } else if (resonances->complete_to < resonances->line_speed) {
    warn(diagnostics,
         "the resonances are complete only up to %.3g m/s, and the line runs at %.3g; ask for more "
         "modes, up to %.3g Hz",
         resonances->complete_to, resonances->line_speed,
         pencil->model->modes.harmonics * resonances->line_speed / resonances->spacing);
  }
}

#include "input/compile/fluids.h"

#include "kernel/measure/fluid_readings.h"

// Short of the stall the moment rises with the angle, so bisection finds where it vanishes.
static bool find_swivel_angle(const char *path, struct foil *foil, double drag,
                              struct diagnostics *diagnostics) {
  if (!(foil->arm > 0)) {
    return fail_input(diagnostics,
                      "%s.arm: a fairing that swivels turns into the flow only if this is above 0; "
                      "give that, or the angle at which it is held",
                      path);
  }
  double bounds[2] = {-STALL_ANGLE, STALL_ANGLE};
  if (!(foil_moment(foil, drag, bounds[0]) < 0 && foil_moment(foil, drag, bounds[1]) > 0)) {
    return fail_input(diagnostics,
                      "%s.moment: the fairing would swivel by more than %g rad, and stall; give "
                      "less, or a longer arm",
                      path, STALL_ANGLE);
  }
  for (int round = 0; round < 64 && foil->moment != 0; round++) {
    foil->angle = (bounds[0] + bounds[1]) / 2;
    bounds[foil_moment(foil, drag, foil->angle) > 0] = foil->angle;
  }
  return true;
}

static bool take_foil(const struct material_entry *entry, struct material *material,
                      struct diagnostics *diagnostics) {
  const struct foil_entry *given = &entry->foil;
  struct foil *foil = &material->foil;
  if (entry->drag.entry.given || entry->vortices.entry.given) {
    return fail_input(diagnostics, "%s: is for a bare rope, and this one has a foil; remove one",
                      (entry->drag.entry.given ? entry->drag.entry : entry->vortices.entry).path);
  }
  *foil = given->foil;
  foil->given = true;
  material->normal_drag = given->normal_drag;
  material->skin_drag = given->tangential_drag;
  if (foil->twists && material->section.bending.y == 0) {
    return fail_input(
        diagnostics,
        "%s.twists: only a rod can twist; give the material EI and GJ, or let the fairing swivel",
        given->entry.path);
  }
  if (foil->twists && foil->arm < 0) {
    warn(diagnostics,
         "%s.arm: below 0 the twist diverges above some speed, and statics may then give "
         "an unstable equilibrium; check with modes",
         given->entry.path);
  }
  if (!isnan(foil->angle)) {
    return (!foil->twists && foil->arm == 0 && foil->moment == 0) ||
           fail_input(diagnostics,
                      "%s.angle: holds the fairing, so that arm, moment and twists "
                      "have no say; remove this, or them",
                      given->entry.path);
  }
  foil->angle = 0;
  return foil->twists ||
         find_swivel_angle(given->entry.path, foil, given->normal_drag, diagnostics);
}

bool take_wetting(const struct material_entry *entry, struct material *material,
                  struct diagnostics *diagnostics) {
  material->normal_drag = entry->drag.normal;
  material->skin_drag = PI * entry->drag.tangential;
  material->has_added_mass = !isnan(entry->added_mass);
  material->added_mass = material->has_added_mass ? entry->added_mass : 0;
  material->vortex_lift = entry->vortices.lift;
  material->strouhal = entry->vortices.strouhal;
  if (isnan(material->diameter) && (material->has_added_mass || entry->vortices.entry.given)) {
    return fail_input(diagnostics, "%s.%s: needs a diameter; add that", entry->entry.path,
                      material->has_added_mass ? "added_mass" : "vortices");
  }
  return !entry->foil.entry.given || take_foil(entry, material, diagnostics);
}

static void warn_of_wetted_rope(const struct model *model, const struct rope *rope,
                                struct diagnostics *diagnostics) {
  const struct material *material = &rope->material;
  const struct schedule *velocity = &model->fluid.velocity;
  if (isnan(material->diameter)) {
    warn(diagnostics,
         material->foil.given ? "the fluid does not buoy ropes.%s; give its material the diameter "
                                "of a circle with the foil's area"
                              : "the fluid does not act on ropes.%s; give its material a diameter",
         rope->name);
  }
  if (!material->has_added_mass && (velocity->row_count > 1 || velocity->frequency > 0) &&
      rope_buoyancy(model, rope) > 0.05 * material->mass_per_length) {
    warn(diagnostics,
         "the fluid's acceleration does not act on ropes.%s; give its material an added_mass, "
         "which is 1 for a round section",
         rope->name);
  }
}

// A step may take a rope's drag from its predicted shape if the rope is as heavy as metal in air,
// and its drag is too weak to move it far. Beyond 0.3 of the weight, long steps would throw a
// hanging rope from side to side; one over wheels is tauter.
static bool drag_may_lag(const struct model *model, const struct rope *rope) {
  const struct material *material = &rope->material;
  double drag = model->fluid.density * material->diameter / 2 *
                square(scheduled_flow_speed(model, NULL)) *
                larger(material->normal_drag, material->skin_drag);
  double weight = material->mass_per_length * vec_length(model->gravity);
  return rope_buoyancy(model, rope) <= 1e-3 * material->mass_per_length &&
         !(drag > (rope->passage_count > 0 ? 1 : 0.3) * weight);
}

void complete_fluid(struct model *model, struct diagnostics *diagnostics) {
  struct fluid *fluid = &model->fluid;
  for (const struct rope *rope = model->ropes; rope < model->ropes + model->rope_count; rope++) {
    const struct material *material = &rope->material;
    bool is_special = material->has_added_mass || material->vortex_lift > 0 || material->foil.given;
    if (!fluid->given) {
      if (is_special) {
        warn(diagnostics, "ropes.%s has no added mass or lift, as the model has no fluid; add one",
             rope->name);
      }
      continue;
    }
    warn_of_wetted_rope(model, rope, diagnostics);
    fluid->has_inertia |= material->has_added_mass;
    fluid->twists |= material->foil.twists;
    fluid->sheds |= material->vortex_lift > 0;
    fluid->is_implicit |= is_special || fluid->profile.given || !drag_may_lag(model, rope);
  }
}

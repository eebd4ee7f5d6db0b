#include "input/compile/carriers.h"

#include "input/schema/reader.h"
#include "kernel/model/anchor.h"

// A loaded hanger bounces at 100 rad/s, or faster if that would stretch it by more than the share
// below, with this ratio of damping.
static const double BOUNCE_FREQUENCY = 100;
static const double GREATEST_STRETCH = 1.0 / 3000;
static const double BOUNCE_DAMPING = 0.5;

// The two masses have the carrier's mass, centre of mass and inertia. Payload keeps the same
// shares, and so has the empty carrier's radius of gyration.
static void design_hanger(const struct carrier_entry *entry, struct carrier *carrier,
                          double gravity) {
  double length = entry->swing.hanger_length;
  double reach = length + entry->swing.inertia / (entry->mass * length);
  // A grip without mass could not leave its rope.
  reach = entry->may_fall ? larger(reach, 1.001 * length) : reach;
  carrier->swinging_share = length / reach;
  double mass =
      carrier->swinging_share * (entry->mass + larger(entry->payload[0], entry->payload[1]));
  double frequency = larger(BOUNCE_FREQUENCY, sqrt(gravity / (GREATEST_STRETCH * reach)));
  carrier->hanger = (struct hanger){.free_length = reach - gravity / square(frequency),
                                    .design_mass = mass,
                                    .stiffness = mass * square(frequency),
                                    .axial_damping = 2 * BOUNCE_DAMPING * mass * frequency,
                                    .swing_damping = entry->swing.damping / square(reach)};
}

static bool check_carrier(const struct carrier_entry *entry, const struct model *model,
                          struct diagnostics *diagnostics) {
  const char *path = entry->entry.path;
  const struct swing_keys *swing = &entry->swing;
  if (swing->hanger_length == 0 && (swing->inertia > 0 || swing->damping > 0)) {
    return fail_input(diagnostics,
                      "%s.%s: only a swinging carrier has this; add hanger_length, in m", path,
                      swing->inertia > 0 ? "inertia" : "swing_damping");
  }
  if (swing->hanger_length > 0 && (entry->mass == 0 || vec_size(model->gravity) == 0)) {
    return fail_input(
        diagnostics,
        "%s.hanger_length: a carrier needs mass and gravity to hang; add them, or remove this",
        path);
  }
  return true;
}

bool compile_carriers(const struct description *description, struct model *model,
                      struct arena *arena, struct diagnostics *diagnostics) {
  const struct carrier_entry *entries = description->carriers.items;
  model->carrier_count = description->carriers.count;
  model->first_rope_block = model->first_body_block;
  if (!ALLOCATE(arena, model->carriers, model->carrier_count)) {
    return fail_memory(diagnostics);
  }
  for (int index = 0; index < model->carrier_count; index++) {
    const struct carrier_entry *entry = &entries[index];
    struct carrier *carrier = &model->carriers[index];
    *carrier = (struct carrier){.name = entry->entry.name,
                                .rope = require_entry(description->ropes, sizeof(struct rope_entry),
                                                      entry->rope, entry->entry.path, "rope",
                                                      "rope", diagnostics),
                                .mass = entry->mass,
                                .payload = {entry->payload[0], entry->payload[1]},
                                .drag_area = entry->swing.drag_area,
                                .depth = entry->swing.depth,
                                .guided = entry->guided,
                                .detaches = entry->detaches,
                                .grip_capacity = entry->grip_capacity,
                                .length = entry->length,
                                .has_accident = entry->has_accident,
                                .is_debris = entry->is_debris,
                                .carriage = entry->carriage};
    if (carrier->rope < 0 || !check_carrier(entry, model, diagnostics)) {
      return false;
    }
    const struct rope_entry *rope =
        (const struct rope_entry *)description->ropes.items + carrier->rope;
    carrier->travels = rope_entry_flows(rope) || entry->may_fall;
    if (carrier->travels) {
      carrier->block = carrier->body = model->first_rope_block++;
    }
    if (entry->swing.hanger_length > 0) {
      design_hanger(entry, carrier, vec_length(model->gravity));
      carrier->body = model->first_rope_block++;
    }
  }
  return true;
}

void hang_carriers(const struct model *model, vec3 *position) {
  for (const struct carrier *at = model->carriers; at < model->carriers + model->carrier_count;
       at++) {
    if (at->travels) {
      position[at->block] = anchor_blend(model, starting_anchor(model, at), position);
    }
    if (carrier_swings(at)) {
      double stretch =
          at->swinging_share * at->mass * vec_length(model->gravity) / at->hanger.stiffness;
      position[at->body] = vec_add_scaled(position[at->block], at->hanger.free_length + stretch,
                                          vec_unit(model->gravity));
    }
  }
}

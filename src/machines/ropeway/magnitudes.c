#include "machines/ropeway/magnitudes.h"

#include "input/compile/magnitudes.h"

static void check_plausible_tower(struct diagnostics *diagnostics, const struct entry *entry,
                                  const struct tower_side *side) {
  warn_if_above(diagnostics, entry, "roller_radius", side->roller_radius, 5, "in m, not mm");
  warn_if_above(diagnostics, entry, "roller_stroke", side->roller_stroke, 5, "in m, not mm");
  warn_if_above(diagnostics, entry, "resistance", side->resistance, 0.2, "a share, not in %");
}

static void check_plausible_fleet(struct diagnostics *diagnostics, const struct fleet_entry *fleet,
                                  double mass_per_length) {
  static const char MASS[] = "in kg, not t";
  warn_if_below(diagnostics, &fleet->entry, "mass", fleet->mass, mass_per_length, MASS);
  warn_if_below(diagnostics, &fleet->payload.entry, "up", fleet->payload.up, mass_per_length, MASS);
  warn_if_below(diagnostics, &fleet->payload.entry, "down", fleet->payload.down, mass_per_length,
                MASS);
  warn_if_above(diagnostics, &fleet->entry, "hanger_length", fleet->swing.hanger_length, 50,
                "in m, not mm");
}

void warn_of_ropeway_magnitudes(const struct description *description,
                                const struct ropeway_entry *ropeway,
                                struct diagnostics *diagnostics) {
  const struct material_entry *entry = check_plausible_line(
      diagnostics, description, &ropeway->entry, ropeway->material, ropeway->resistance);
  if (!entry) {
    return;
  }
  double mass = entry->material.mass_per_length;
  double length = vec_distance(vec(ropeway->top.x, ropeway->top.y, ropeway->top.z),
                               vec(ropeway->bottom.x, ropeway->bottom.y, ropeway->bottom.z));
  const struct station_entry *driven = ropeway->drive.end ? &ropeway->top : &ropeway->bottom;
  double radius = ropeway->gauge / 2;
  // Waves run at 3000 m/s or more in a wire rope, and seem to at 100 if EA is in kN.
  warn_if_below(diagnostics, &entry->entry, "EA", entry->material.axial_stiffness, 300 * 300 * mass,
                "in N, not kN, and mass_per_length in kg/m");
  warn_if_above(diagnostics, &ropeway->entry, "gauge", ropeway->gauge, 50, "in m, not mm");
  warn_if_below(diagnostics, &ropeway->tensioner.entry, "force",
                schedule_peak(&ropeway->tensioner.slide.slide.force), 500 * mass, "in N, not kN");
  const struct station_entry *other = ropeway->drive.end ? &ropeway->bottom : &ropeway->top;
  double weakest = WEAKEST_BRAKE * (2 * length * mass * radius + driven->inertia / radius);
  check_plausible_drive(diagnostics, &ropeway->drive.entry, &ropeway->drive.wheel,
                        ropeway->drive.brakes, weakest);
  check_plausible_drive(diagnostics, &other->entry, &other->wheel, other->brakes, weakest);
  check_plausible_stroke(diagnostics, &ropeway->tensioner.entry,
                         ropeway->tensioner.slide.slide.stroke);
  check_plausible_friction(diagnostics, &ropeway->bottom.entry, ropeway->bottom.friction);
  check_plausible_friction(diagnostics, &ropeway->top.entry, ropeway->top.friction);
  check_plausible_fleet(diagnostics, &ropeway->carriers, mass);
  const struct tower_entry *towers = ropeway->towers.items;
  for (int index = 0; index < ropeway->towers.count; index++) {
    check_plausible_tower(diagnostics, &towers[index].entry, &towers[index].side);
    for (int side = 0; side < 2; side++) {
      check_plausible_tower(diagnostics, &towers[index].sides[side].entry,
                            &towers[index].sides[side].side);
    }
  }
  const struct limits_entry *limits = &description->limits;
  warn_if_below(diagnostics, &limits->entry, "tower_load", limits->limits.tower_load, 10 * mass,
                "in N, not kN");
  warn_if_below(diagnostics, &limits->entry, "roller_load", limits->limits.roller_load, 2 * mass,
                "in N, not kN");
}

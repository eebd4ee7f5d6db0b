#include "machines/conveyor/magnitudes.h"

#include "input/compile/magnitudes.h"
#include "machines/conveyor/loading.h"

static const double USUAL_BELT = 15; // kg/m2

void warn_of_conveyor_magnitudes(const struct description *description,
                                 const struct conveyor_entry *conveyor,
                                 struct diagnostics *diagnostics) {
  const struct material_entry *entry =
      check_plausible_line(diagnostics, description, &conveyor->entry,
                           conveyor->material ? conveyor->material : "", conveyor->resistance);
  if (!entry && !conveyor->belt.entry.given) {
    return;
  }
  double mass = entry ? entry->material.mass_per_length : USUAL_BELT * conveyor->belt.width;
  const vec3 *corners = conveyor->profile.items;
  double length = vec_distance(corners[0], corners[conveyor->profile.count - 1]);
  if (entry && length > 20) { // so long a belt has a carcass, in which waves run at 400 m/s or more
    warn_if_below(diagnostics, &entry->entry, "EA", entry->material.axial_stiffness,
                  100 * 100 * mass, "in N, not kN, and for the belt's whole width");
  }
  warn_if_above(diagnostics, &conveyor->head.entry, "radius", conveyor->head.radius, 10,
                "in m, not mm");
  warn_if_above(diagnostics, &conveyor->tail.entry, "radius", conveyor->tail.radius, 10,
                "in m, not mm");
  warn_if_above(diagnostics, &conveyor->entry, "load_per_length", conveyor->load, 30 * mass,
                "in kg/m, not t/h");
  warn_if_above(diagnostics, &conveyor->entry, "feed", schedule_peak(&conveyor->feed), 30 * mass,
                "in kg/m, not t/h");
  const struct feed_entry *feeds = conveyor->feeds.items;
  for (int index = 0; index < conveyor->feeds.count; index++) {
    warn_if_above(diagnostics, &feeds[index].entry, "rate", schedule_peak(&feeds[index].rate),
                  20 * mass * full_speed(&conveyor->drive.wheel), "in kg/s, not t/h");
  }
  warn_if_below(diagnostics, &conveyor->tensioner.entry, "force",
                schedule_peak(&conveyor->tensioner.slide.slide.force),
                20 * mass * conveyor->idlers.back.spacing, "in N, not kN");
  check_plausible_stroke(diagnostics, &conveyor->tensioner.entry,
                         conveyor->tensioner.slide.slide.stroke);
  check_plausible_friction(diagnostics, &conveyor->head.entry, conveyor->head.friction);
  check_plausible_friction(diagnostics, &conveyor->tail.entry, conveyor->tail.friction);
  const struct pulley_entry *pulleys = conveyor->pulleys.items;
  for (int index = 0; index < conveyor->pulleys.count; index++) {
    check_plausible_friction(diagnostics, &pulleys[index].entry, pulleys[index].friction);
  }
  const struct tripper_entry *trippers = conveyor->trippers.items;
  for (int index = 0; index < conveyor->trippers.count; index++) {
    check_plausible_friction(diagnostics, &trippers[index].upper.entry,
                             trippers[index].upper.friction);
    check_plausible_friction(diagnostics, &trippers[index].lower.entry,
                             trippers[index].lower.friction);
  }
  warn_if_below(diagnostics, &conveyor->tensioner.capstan.entry, "force",
                conveyor->tensioner.capstan.capstan.force,
                20 * mass * conveyor->idlers.back.spacing, "in N, not kN");
  double least = WEAKEST_BRAKE * 2 * length * mass * conveyor->head.radius;
  check_plausible_drive(diagnostics, &conveyor->drive.entry, &conveyor->drive.wheel,
                        conveyor->drive.brakes, least);
  const struct belt_drive_entry *drives = conveyor->drives.items;
  for (int index = 0; index < conveyor->drives.count; index++) {
    check_plausible_drive(diagnostics, &drives[index].entry, &drives[index].wheel,
                          drives[index].brakes, least);
  }
}

#include "machines/conveyor/trough_checks.h"

static bool check_rolls(const struct conveyor_entry *entry, enum belt_side side,
                        struct diagnostics *diagnostics) {
  const struct rolls_entry *rolls = side == BELT_CARRY ? &entry->trough.carry : &entry->trough.back;
  double wing = (entry->belt.width - rolls->middle_roll) / 2;
  bool has_curves = entry->curves.count > 0;
  if (has_curves && !(rolls->angle > 0)) {
    return fail_input(
        diagnostics,
        "conveyor.trough.%s: a flat belt cannot follow a horizontal curve, as nothing "
        "pushes it back when it drifts; give this side rolls at an angle",
        BELT_SIDES[side]);
  }
  if (!rolls->entry.given) {
    return true;
  }
  if (!(wing > 0)) {
    return fail_input(diagnostics, "%s.middle_roll: is as long as the belt is wide; give it in m",
                      rolls->entry.path);
  }
  return rolls->side_roll > wing || (isnan(rolls->side_roll) && !has_curves) ||
         fail_input(diagnostics,
                    "%s.side_roll: %s; give more than the %.4g m of belt that lie on each",
                    rolls->entry.path,
                    isnan(rolls->side_roll) ? "missing, and a horizontal curve needs it"
                                            : "too short for the belt",
                    wing);
}

static bool check_curves(const struct conveyor_entry *entry, struct diagnostics *diagnostics) {
  const struct curve_entry *curves = entry->curves.items;
  const vec3 *profile = entry->profile.items;
  double end = profile[entry->profile.count - 1].x;
  for (int index = 0; index < entry->curves.count; index++) {
    const struct curve_entry *own = &curves[index];
    if (!(own->from >= profile->x && own->to > own->from && own->to <= end)) {
      return fail_input(diagnostics,
                        "%s: does not lie on the profile; give from and a greater to between %.6g "
                        "and %.6g, as x in m",
                        own->entry.path, profile->x, end);
    }
    for (const struct curve_entry *other = curves; other < own; other++) {
      if (share_within(own->from, own->to, other->from, other->to) > 0) {
        return fail_input(diagnostics, "%s: overlaps '%s'; shorten one of them", own->entry.path,
                          other->entry.name);
      }
    }
  }
  return true;
}

static bool check_needs(const struct conveyor_entry *entry, const struct limits *limits,
                        const struct bulk *bulk, struct diagnostics *diagnostics) {
  static const char TROUGH[] = "conveyor.trough";
  static const char CURVES[] = "conveyor.curves";
  static const char DENSITY[] = "conveyor.bulk_density";
  bool has_trough = entry->trough.entry.given;
  bool has_curves = entry->curves.count > 0;
  bool has_density = !isnan(entry->bulk_density);
  bool is_loaded = bulk->load > 0 || bulk->section_count > 0 || bulk->travels;
  const struct {
    const char *key, *need;
    bool is_given, is_met;
  } rules[] = {{TROUGH, "conveyor.belt, for the width", has_trough, entry->belt.entry.given},
               {CURVES, TROUGH, has_curves, has_trough},
               {CURVES, DENSITY, has_curves && is_loaded, has_density},
               {"conveyor.transitions", TROUGH, entry->transitions.count > 0, has_trough},
               {"limits.tension_per_width", TROUGH, !isnan(limits->tension_per_width), has_trough},
               {"limits.fill", TROUGH, !isnan(limits->fill), has_trough},
               {"limits.fill", DENSITY, !isnan(limits->fill), has_density},
               {"limits.drift", CURVES, !isnan(limits->drift), has_curves},
               {"limits.side_force", CURVES, !isnan(limits->side_force), has_curves}};
  for (size_t index = 0; index < sizeof rules / sizeof *rules; index++) {
    if (rules[index].is_given && !rules[index].is_met) {
      return fail_input(diagnostics, "%s: needs %s; add that, or remove this", rules[index].key,
                        rules[index].need);
    }
  }
  return true;
}

bool check_trough(const struct conveyor_entry *entry, const struct limits *limits,
                  const struct bulk *bulk, struct diagnostics *diagnostics) {
  return check_needs(entry, limits, bulk, diagnostics) &&
         check_rolls(entry, BELT_CARRY, diagnostics) &&
         check_rolls(entry, BELT_RETURN, diagnostics) && check_curves(entry, diagnostics);
}

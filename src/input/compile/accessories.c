#include "input/compile/machinery.h"

static bool has_negative_entry(const struct schedule *curve) {
  bool any = false;
  for (int row = 0; row < curve->row_count; row++) {
    any |= curve->rows[row].time < 0 || curve->rows[row].value.x < 0;
  }
  return any;
}

static bool take_order(const struct order_entry *entry, struct engine_order *order,
                       struct diagnostics *diagnostics) {
  *order = entry->order;
  if (order->amplitude.given != (bool)isnan(entry->amplitude)) {
    return fail_input(diagnostics, "%s.amplitude: give either this or an amplitude_curve",
                      entry->entry.path);
  }
  if (!order->amplitude.given) {
    order->amplitude = schedule_constant(vec(entry->amplitude, 0, 0));
  }
  return !has_negative_entry(&order->amplitude) ||
         fail_input(diagnostics,
                    "%s.amplitude_curve: holds for both ways of turning; give no speed or share "
                    "below 0",
                    entry->entry.path);
}

static bool compile_orders(const struct wheel_entry *entry, struct wheel *wheel,
                           struct arena *arena, struct diagnostics *diagnostics) {
  if (!wheel->rim_speed.given || isfinite(wheel->torque_limit)) {
    return fail_input(diagnostics,
                      "%s.orders: vary an imposed speed; give a rim_speed, and no torque_limit",
                      entry->entry.path);
  }
  const struct order_entry *entries = entry->orders.items;
  if (!ALLOCATE(arena, wheel->orders, entry->orders.count)) {
    return fail_memory(diagnostics);
  }
  double sum = 0;
  for (int index = 0; index < entry->orders.count; index++) {
    if (!take_order(&entries[index], &wheel->orders[index], diagnostics)) {
      return false;
    }
    sum += schedule_peak(&wheel->orders[index].amplitude);
  }
  wheel->order_count = entry->orders.count;
  return sum < 1 || fail_input(diagnostics,
                               "%s.orders: their amplitudes add up to %g, which could turn the "
                               "wheel backward; give shares of the mean speed, not per cent",
                               entry->entry.path, sum);
}

static bool check_accessory(const struct wheel_entry *entry, struct diagnostics *diagnostics) {
  const struct wheel *wheel = &entry->wheel;
  const char *key = entry->clutch.entry.given ? "clutch" : "load_curve";
  if (wheel_is_driven(wheel) || wheel->inertia == 0) {
    return fail_input(diagnostics,
                      "%s.%s: is for a wheel that the rope turns; give it an inertia, in kg m2, "
                      "and no rim_speed or torque_curve",
                      entry->entry.path, key);
  }
  return !has_negative_entry(&wheel->load_curve) ||
         fail_input(diagnostics,
                    "%s.load_curve: always resists, whichever way the wheel turns; give no speed "
                    "or torque below 0",
                    entry->entry.path);
}

bool compile_accessories(const struct wheel_entry *entry, struct wheel *wheel, struct arena *arena,
                         struct diagnostics *diagnostics) {
  if (entry->groove_angle > 0) { // the flanks press with 1 / sin(half angle) of the radial load
    wheel->friction /= sin(entry->groove_angle / 2);
  }
  if (entry->clutch.entry.given) {
    wheel->rotor_mass = entry->clutch.inertia / square(wheel->radius);
  }
  bool is_accessory = entry->clutch.entry.given || wheel->load_curve.given;
  return (!is_accessory || check_accessory(entry, diagnostics)) &&
         (entry->orders.count == 0 || compile_orders(entry, wheel, arena, diagnostics));
}

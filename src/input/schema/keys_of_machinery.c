// The keys of what may lie behind a wheel's shaft.
#include "input/schema/key_rows.h"

// clang-format off
#define OWNER struct starter_entry
const struct key STARTER_KEYS[] = {
  {KEY("delay", delay, NUMBER, "s",
       "When the motor is switched on; the times of its schedules count from then"), NOT_NEGATIVE},
  {KEY("voltage", voltage, SCHEDULE, "",
       "Share of the full voltage, with whose square the torque goes"), BETWEEN(0, 1.5)},
  {KEY("rotor_resistance", rotor_resistance, SCHEDULE, "",
       "Of the rotor's circuit, over the rotor's own; each torque comes at so many times the slip"),
   BETWEEN(1, 1000)},
  {0}};
#undef OWNER

#define OWNER struct coupling_entry
const struct key COUPLING_KEYS[] = {
  {KEY("motor_inertia", motor_inertia, NUMBER, "kg m2",
       "Of all on the motor's side, at the wheel's shaft"), REQUIRED, POSITIVE},
  {KEY("slip_curve", slip_curve, CURVE, "1 and N m",
       "Its torque by slip when full, from [0, 0]; a slip of 1 is a standing wheel"), REQUIRED},
  {KEY("speed", speed, NUMBER, "m/s",
       "Of the motor, for which slip_curve holds; by default where its torque_curve gives nothing"),
   POSITIVE, OPEN},
  {KEY("fill", fill, SCHEDULE, "",
       "Share of that torque which it passes, by the time since the motor was switched on"),
   BETWEEN(0, 1)},
  {0}};
#undef OWNER

#define OWNER struct clutch_entry
const struct key CLUTCH_KEYS[] = {
  {KEY("inertia", inertia, NUMBER, "kg m2",
       "Of the rotor behind it, which bears the load_curve"), REQUIRED, POSITIVE},
  {0}};
#undef OWNER

#define OWNER struct order_entry
const struct key ORDER_KEYS[] = {
  {KEY("order", order.order, NUMBER, "", "Cycles in one turn of the wheel"),
   REQUIRED, BETWEEN(0.1, 100)},
  {KEY("amplitude", amplitude, NUMBER, "", "Share of the mean speed; give this or amplitude_curve"),
   BETWEEN(0, 1), OPEN},
  {KEY("amplitude_curve", order.amplitude, CURVE, "m/s and 1", "That share, by mean rim speed")},
  {KEY("phase", order.phase, NUMBER, "rad", "Of its sine at time 0"), BETWEEN(-7, 7)},
  {0}};
#undef OWNER
// clang-format on

// The keys of a conveyor's trough, transitions and horizontal curves.
#include "input/schema/key_rows.h"
#include "machines/conveyor/description.h"

// clang-format off
#define OWNER struct rolls_entry
static const struct key ROLL_KEYS[] = {
  {KEY("angle", angle, NUMBER, "rad", "Of the side rolls"), REQUIRED, BETWEEN(0, 1.05)},
  {KEY("middle_roll", middle_roll, NUMBER, "m", "Its length; 0 for a V of two rolls"), REQUIRED,
   BETWEEN(0, 10)},
  {KEY("side_roll", side_roll, NUMBER, "m", "The length of each, which horizontal curves need"),
   BETWEEN(0.01, 10), OPEN},
  {0}};
#undef OWNER

#define OWNER struct trough_entry
const struct key TROUGH_KEYS[] = {
  {KEY("carry", carry, OBJECT, "", "The rolls of the carrying side"), REQUIRED,
   .children = ROLL_KEYS},
  {KEY("return", back, OBJECT, "", "Those of the return side, which is otherwise flat"),
   .children = ROLL_KEYS},
  {KEY("surcharge", surcharge, NUMBER, "rad", "Slope of the bulk's surface at its sides"),
   BETWEEN(0.01, 0.8), .fallback = 0.26},
  {0}};
#undef OWNER

#define OWNER struct transition_entry
const struct key TRANSITION_KEYS[] = {
  {KEY("at", at, TEXT, "", "Name of the pulley; by default the transition's own name")},
  {KEY("side", side, CHOICE, "", "Whose trough it flattens"), .choices = BELT_SIDES},
  {KEY("length", transition.length, NUMBER, "m", "From the pulley to the first full trough"),
   REQUIRED, BETWEEN(0.05, 100)},
  {KEY("lift", transition.lift, NUMBER, "m", "Of the pulley's top above the middle roll"),
   BETWEEN(0, 2)},
  {KEY("spread", transition.spread, NUMBER, "m",
       "Further belt over which the edge's stretch evens out, as it does with steel cords"),
   BETWEEN(0, 100)},
  {0}};
#undef OWNER

#define OWNER struct curve_entry
const struct key CURVE_KEYS[] = {
  {KEY("from", from, NUMBER, "m", "The x at which it begins"), REQUIRED},
  {KEY("to", to, NUMBER, "m", "The x at which it ends"), REQUIRED},
  {KEY("radius", radius, NUMBER, "m", "In plan, to either hand"), REQUIRED, BETWEEN(1, 1e6)},
  {KEY("bank", banks[BELT_CARRY], NUMBER, "rad", "By which the inside of each idler set is raised"),
   BETWEEN(0, 0.35)},
  {KEY("return_bank", banks[BELT_RETURN], NUMBER, "rad", "Replaces that on the return side"),
   BETWEEN(0, 0.35), OPEN},
  {0}};
#undef OWNER
// clang-format on

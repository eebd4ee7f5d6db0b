// The keys of accidents and of gusts.
#include "input/schema/key_rows.h"

// clang-format off
#define OWNER struct break_entry
const struct key BREAK_KEYS[] = {
  {KEY("at", at, NUMBER, "m",
       "Unstretched distance from the path's start; without time, the only place that overload parts"),
   NOT_NEGATIVE, OPEN},
  {KEY("time", time, NUMBER, "s", "When it is cut there"), NOT_NEGATIVE, NEVER},
  {KEY("overload", overload, BOOLEAN, "", "It parts where its tension reaches breaking_force")},
  {0}};
#undef OWNER

static const char *const KINDS[] = {"fall", "catch", "impact", "shedding", NULL};

#define OWNER struct accident_entry
const struct key ACCIDENT_KEYS[] = {
  {KEY("kind", kind, CHOICE, "",
       "A carrier falls off or is caught, a mass lands on a rope, or ice drops off"),
   REQUIRED, .choices = KINDS},
  {KEY("time", time, NUMBER, "s", "When it happens; with tower, from when that catches"),
   NOT_NEGATIVE, OPEN},
  {KEY("carrier", carrier, TEXT, "", "Name of the one that falls or is caught")},
  {KEY("grip_force", grip_force, NUMBER, "N", "At which it falls, in place of a time"),
   POSITIVE, OPEN},
  {KEY("tower", tower, TEXT, "", "The tower or wheel that catches it, named as in the results")},
  {KEY("distance", distance, NUMBER, "m",
       "In which the catch stops it; by default a few centimetres"), POSITIVE, OPEN},
  {KEY("rope", rope, TEXT, "", "On which the mass lands; by default a ropeway's haul rope")},
  {KEY("at", at, NUMBER, "m", "Where, as unstretched distance from the path's start at time 0"),
   NOT_NEGATIVE, OPEN},
  {KEY("mass", mass, NUMBER, "kg", "That lands, and then stays on the rope"), POSITIVE, OPEN},
  {KEY("speed", speed, NUMBER, "m/s", "Downward, at which it lands; by default 0"),
   NOT_NEGATIVE, OPEN},
  {KEY("after", after, TEXT, "",
       "Only the span sheds that follows this tower or wheel along the rope")},
  {KEY("from", from, NUMBER, "m", "Or else the unstretched distance at which shedding begins"),
   NOT_NEGATIVE, OPEN},
  {KEY("to", to, NUMBER, "m", "At which it ends; by default with the rope"), POSITIVE, OPEN},
  {0}};
#undef OWNER

static const char *const SPECTRA[] = {"von_karman", "kaimal", NULL};

#define OWNER struct gust_entry
const struct key GUST_KEYS[] = {
  {KEY("intensity", intensity, NUMBER, "", "Standard deviation along the wind, over its speed"),
   REQUIRED, BETWEEN(0, 1)},
  {KEY("lateral", lateral, NUMBER, "", "That across the wind, over that along it"),
   BETWEEN(0, 2), .fallback = 0.8},
  {KEY("vertical", vertical, NUMBER, "", "Likewise upward"), BETWEEN(0, 2), .fallback = 0.5},
  {KEY("spectrum", spectrum, CHOICE, "", "Of all three"), .choices = SPECTRA},
  {KEY("length_scale", length_scale, NUMBER, "m",
       "Integral scale along the wind; the lateral gusts have 1/3 of it and the vertical 1/12"),
   BETWEEN(0.01, 1e4), .fallback = 100},
  {KEY("decay", decay, NUMBER, "",
       "Coherence is exp(-decay x frequency x distance / speed); with 0 a gust strikes the whole line"),
   BETWEEN(0, 100), .fallback = 10},
  {KEY("highest_frequency", highest_frequency, NUMBER, "Hz", "Faster gusts are left out"),
   BETWEEN(0.01, 1000), .fallback = 2},
  {KEY("rise_time", rise_time, NUMBER, "s", "Over which the gusts grow out of the steady wind"),
   NOT_NEGATIVE, .fallback = 2},
  {KEY("seed", seed, WHOLE_NUMBER, "", "The same one gives the same gusts"),
   BETWEEN(0, 1e9), .fallback = 1},
  {0}};
#undef OWNER
// clang-format on

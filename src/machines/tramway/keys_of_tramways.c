// The keys of the tramway block.
#include "base/limits.h"
#include "input/schema/key_rows.h"
#include "machines/tramway/description.h"

// clang-format off
#define OWNER struct station_entry
static const struct key TERMINAL_KEYS[] = {
  {KEY("x", x, NUMBER, "m", "Of the track ropes' ends, and of the bullwheel's centre"), REQUIRED},
  {KEY("z", z, NUMBER, "m", "Their height"), REQUIRED},
  {KEY("friction", friction, NUMBER, "", "Coulomb's coefficient of the bullwheel's groove"),
   NOT_NEGATIVE},
  {KEY("inertia", inertia, NUMBER, "kg m2", "Of all that turns with the bullwheel"), POSITIVE},
  {0}};
#undef OWNER

#define OWNER struct tensioner_entry
static const struct key TRACK_TENSIONER_KEYS[] = {
  {KEY("at", end, CHOICE, "", "The station at which the ropes' end slides, in line with them"),
   REQUIRED, .choices = ROPEWAY_ENDS},
  SLIDE_KEYS_BUT_DIRECTION(slide.),
  {0}};
#undef OWNER

#define OWNER struct track_entry
static const struct key TRACK_KEYS[] = {
  {KEY("material", material, TEXT, "", "Name of the material of one track rope"), REQUIRED},
  {KEY("ropes", ropes, WHOLE_NUMBER, "", "On each side"), BETWEEN(1, 2), .fallback = 1},
  {KEY("tension", tension, NUMBER, "N",
       "In each anchored rope at the top station, without carriers; give this, length or tensioner"),
   POSITIVE, OPEN},
  {KEY("length", length, NUMBER, "m", "Unstretched, of each rope"), POSITIVE, OPEN},
  {KEY("tensioner", tensioner, OBJECT, "", "Each side has one, which pulls all its track ropes"),
   .children = TRACK_TENSIONER_KEYS},
  {KEY("friction", friction, NUMBER, "", "Coulomb's coefficient on the saddles"), BETWEEN(0, 1)},
  {KEY("element_length", element_length, NUMBER, "m",
       "Unstretched; by default a tenth of the least saddle's radius, and at most 1/200 of the rope"),
   POSITIVE, OPEN},
  {0}};
#undef OWNER

#define OWNER struct saddle_entry
static const struct key SADDLE_KEYS[] = {
  {KEY("x", x, NUMBER, "m", "Where the empty track rope's tangents meet"), REQUIRED},
  {KEY("z", z, NUMBER, "m", "The height of that point"), REQUIRED},
  {KEY("radius", radius, NUMBER, "m", "Of the saddle; each tower needs it"), POSITIVE, OPEN},
  {KEY("friction", friction, NUMBER, "", "Replaces the track's"), BETWEEN(0, 1), OPEN},
  {KEY("rollers", rollers, WHOLE_NUMBER, "",
       "Puts the haul rope on a battery of so many, instead of an arc"),
   BETWEEN(1, MOST_ROLLERS), OPEN},
  {0}};
#undef OWNER

#define OWNER struct slack_carrier_entry
static const struct key SLACK_CARRIER_KEYS[] = {
  {KEY("x", x, NUMBER, "m", "Where it is clamped to the track ropes"), REQUIRED},
  {KEY("mass", mass, NUMBER, "kg", "With its roller"), NOT_NEGATIVE},
  {0}};
#undef OWNER

#define OWNER struct carriage_entry
static const struct key CARRIAGE_KEYS[] = {
  {KEY("wheels", wheels, WHOLE_NUMBER, "", "On each track rope; they share the load equally"),
   BETWEEN(1, 64), .fallback = 1},
  {KEY("wheelbase", wheelbase, NUMBER, "m", "From the first wheel to the last"), NOT_NEGATIVE},
  {KEY("resistance", resistance, NUMBER, "", "Share of its load that resists rolling"),
   BETWEEN(0, 1)},
  {0}};
#undef OWNER

#define OWNER struct track_brake_entry
static const struct key TRACK_BRAKE_KEYS[] = {
  {KEY("force", brake.force, NUMBER, "N", "That it can hold along the track, when closed"),
   REQUIRED, POSITIVE},
  {KEY("slack_tension", brake.slack_tension, NUMBER, "N",
       "Less than this in the haul rope, on either side of the carriage, sets it off"), POSITIVE},
  {KEY("at", brake.at, NUMBER, "s", "When it is set off, whatever the tension"),
   NOT_NEGATIVE, NEVER},
  {KEY("delay", brake.delay, NUMBER, "s", "From then until it begins to close"), NOT_NEGATIVE},
  {KEY("rise_time", brake.rise_time, NUMBER, "s", "In which it closes, evenly"), NOT_NEGATIVE},
  {0}};
#undef OWNER

#define OWNER struct cabins_entry
static const struct key CABIN_KEYS[] = {
  {KEY("count", count, WHOLE_NUMBER, "", "1 or 2, unless they circulate"),
   REQUIRED, BETWEEN(1, MOST_CARRIAGES)},
  {KEY("circulating", circulating, BOOLEAN, "",
       "They leave the line in each station, and come back on the other side")},
  {KEY("position", position, NUMBER, "m",
       "The x of carrier 0 on the up side at time 0; by default where the bottom station ends"),
   OPEN},
  {KEY("mass", mass, NUMBER, "kg", "Of an empty carrier, with its hanger and carriage"),
   REQUIRED, POSITIVE},
  SWING_KEYS,
  {KEY("payload", payload, OBJECT, "", "By the side that a carrier is on"),
   .children = ROPEWAY_PAYLOAD_KEYS},
  {KEY("carriage", carriage, OBJECT, "", "On which each runs"), .children = CARRIAGE_KEYS},
  {KEY("track_brake", track_brake, OBJECT, "",
       "Of each carriage: it clamps the track ropes, and cuts the motor"),
   .children = TRACK_BRAKE_KEYS},
  {0}};
#undef OWNER

#define OWNER struct tramway_entry
const struct key TRAMWAY_KEYS[] = {
  {KEY("material", material, TEXT, "", "Name of the material of the haul and counter ropes"),
   REQUIRED},
  {KEY("gauge", gauge, NUMBER, "m", "Between the two tracks; the bullwheels' diameter"),
   REQUIRED, POSITIVE},
  {KEY("resistance", resistance, NUMBER, "",
       "Share of a roller's load that opposes the haul rope's motion"), BETWEEN(0, 1)},
  {KEY("roller_drop", roller_drop, NUMBER, "m",
       "From the track rope down to the haul rope, on a tower or a slack carrier"),
   BETWEEN(0, 10), .fallback = 0.5},
  {KEY("groove_width", groove_width, NUMBER, "m",
       "Of the guides that lead a landing rope into a roller or onto a saddle"),
   POSITIVE, .fallback = 1},
  {KEY("station_length", station_length, NUMBER, "m",
       "Along x, from a bullwheel to where the line begins; by default 20, or a tenth of a short "
       "line"), POSITIVE, OPEN},
  {KEY("length", length, NUMBER, "m",
       "Unstretched, of the haul loop; by default what puts the tensioner at travel 0 without "
       "carriers"), POSITIVE, OPEN},
  {KEY("mesh", mesh, CHOICE, "", "Of the haul rope, as for a ropeway"), .choices = ROPEWAY_MESHES},
  {KEY("element_length", element_length, NUMBER, "m", "Of the haul rope, as for a ropeway"),
   POSITIVE, OPEN},
  {KEY("fine_length", fine_length, NUMBER, "m", "Likewise"), BETWEEN(1, 1e6), OPEN},
  {KEY("bottom", bottom, OBJECT, "", "The station with the lower x"),
   REQUIRED, .children = TERMINAL_KEYS},
  {KEY("top", top, OBJECT, "", "The other station"), REQUIRED, .children = TERMINAL_KEYS},
  {KEY("drive", drive, OBJECT, "", "What turns one bullwheel"),
   REQUIRED, .children = ROPEWAY_DRIVE_KEYS},
  {KEY("tensioner", tensioner, OBJECT, "", "What pulls one bullwheel outward"),
   REQUIRED, .children = ROPEWAY_TENSIONER_KEYS},
  {KEY("track", track, OBJECT, "", "The track ropes"), REQUIRED, .children = TRACK_KEYS},
  {KEY("towers", towers, COLLECTION, "", "By rising x"), EACH(saddle_entry, SADDLE_KEYS), OR_TABLE},
  {KEY("slack_carriers", slack_carriers, COLLECTION, "",
       "They hang on the track ropes of both sides, and bear the haul rope"),
   EACH(slack_carrier_entry, SLACK_CARRIER_KEYS)},
  {KEY("carriers", carriers, OBJECT, "", "The cabins"), REQUIRED, .children = CABIN_KEYS},
  {KEY("ice", ice, OBJECT, "", "A sleeve on all its ropes, with weight, mass and drag"),
   .children = ROPEWAY_ICE_KEYS},
  {KEY("break", parting, OBJECT, "", "Parts the haul or counter rope during a run, on a moving mesh"),
   .children = BREAK_KEYS},
  {KEY("terrain", terrain, PROFILE, "m", "The ground, for clearances only"), OR_TABLE},
  {0}};
#undef OWNER
// clang-format on

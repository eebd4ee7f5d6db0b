// The keys of the ropeway block.
#include "base/limits.h"
#include "input/schema/key_rows.h"
#include "machines/ropeway/description.h"

// clang-format off
static const char *const KINDS[] = {"auto", "support", "compression", "both", NULL};
static const char *const SIDES[] = {"up", "down", NULL};
const char *const ROPEWAY_MESHES[] = {"auto", "in_place", "moving", NULL};
const char *const ROPEWAY_ENDS[] = {"bottom", "top", NULL};

#define OWNER struct gearing_entry
static const struct key GEARING_KEYS[] = {
  {KEY("speed", speed, NUMBER, "m/s", "Of carriers on the platform; by default 0.3"),
   POSITIVE, OPEN},
  {KEY("acceleration", acceleration, NUMBER, "m/s2",
       "With which the conveyors brake and launch them; by default 1"), POSITIVE, OPEN},
  {KEY("inertia", inertia, NUMBER, "kg",
       "Of one station's conveyors without carriers, as a mass that moves with the rope"),
   NOT_NEGATIVE, OPEN},
  {KEY("resistance", resistance, NUMBER, "N", "Of one station's conveyors, as a force on the rope"),
   NOT_NEGATIVE, OPEN},
  {KEY("length", length, NUMBER, "m",
       "From the bullwheel or tower to where carriers leave the rope; by default the least"),
   POSITIVE, OPEN},
  {KEY("coupling_length", coupling_length, NUMBER, "m",
       "Over which the rail takes a carrier's weight; by default 1.5 s of rope, if there is room"),
   BETWEEN(0.1, 100), OPEN},
  {KEY("rope_speed", rope_speed, NUMBER, "m/s",
       "At which the gears give that speed and acceleration; by default the drive's greatest"),
   POSITIVE, OPEN},
  {0}};
#undef OWNER

#define OWNER struct station_entry
static const struct key STATION_KEYS[] = {
  {KEY("x", x, NUMBER, "m", "Centre of the bullwheel"), REQUIRED},
  {KEY("y", y, NUMBER, "m", "The same, in plan")},
  {KEY("z", z, NUMBER, "m", "Its height"), REQUIRED},
  {KEY("friction", friction, NUMBER, "", "Coulomb's coefficient of its groove"), NOT_NEGATIVE},
  {KEY("inertia", inertia, NUMBER, "kg m2",
       "Of all that turns with it; a return wheel without it turns almost freely"), POSITIVE},
  {KEY("brake_torque", wheel.brake_torque, SCHEDULE, "N m",
       "Of the return wheel: capacity of a dry brake, which acts also against the motor"),
   NOT_NEGATIVE},
  {KEY("backstop", wheel.backstop, BOOLEAN, "", "Keeps the return wheel from turning backward")},
  {KEY("brakes", brakes, COLLECTION, "",
       "Of the return wheel: dry brakes that are set off, and then cut the drive's motor"),
   EACH(brake_entry, BRAKE_KEYS)},
  {KEY("station", station, OBJECT, "", "What differs here from the line's stations"),
   .children = GEARING_KEYS},
  {0}};
#undef OWNER

#define OWNER struct drive_entry
const struct key ROPEWAY_DRIVE_KEYS[] = {
  {KEY("at", end, CHOICE, "", "The driven station"), REQUIRED, .choices = ROPEWAY_ENDS},
  {KEY("speed", wheel.rim_speed, SCHEDULE, "m/s",
       "Rim speed, positive when the up side runs to the top; give this or torque_curve")},
  MOTOR_AND_BRAKE_KEYS,
  {0}};
#undef OWNER

#define OWNER struct tensioner_entry
const struct key ROPEWAY_TENSIONER_KEYS[] = {
  {KEY("at", end, CHOICE, "", "The station whose bullwheel slides, horizontally and outward"),
   REQUIRED, .choices = ROPEWAY_ENDS},
  SLIDE_KEYS_BUT_DIRECTION(slide.),
  {0}};
#undef OWNER

#define TOWER_SIDE_KEYS                                                                            \
  {KEY("radius", side.radius, NUMBER, "m", "Of one arc; give this or rollers"), POSITIVE, OPEN},   \
  {KEY("rollers", side.rollers, WHOLE_NUMBER, "",                                                  \
       "Makes it a battery of so many rollers, whatever the radius"),                              \
   BETWEEN(1, MOST_ROLLERS), OPEN},                                                                \
  {KEY("roller_radius", side.roller_radius, NUMBER, "m",                                           \
       "To the rope's centre line; by default 0.2"), POSITIVE, OPEN},                              \
  {KEY("roller_spacing", side.roller_spacing, NUMBER, "m", "By default 2.25 radii"),               \
   POSITIVE, OPEN},                                                                                \
  {KEY("roller_mass", side.roller_mass, NUMBER, "kg",                                              \
       "With its share of the rockers; by default 500 kg/m2 times the radius squared"),            \
   POSITIVE, OPEN},                                                                                \
  {KEY("roller_stroke", side.roller_stroke, NUMBER, "m",                                           \
       "How far the rockers let a roller move; by default a tenth of the battery's length"),       \
   POSITIVE, OPEN},                                                                                \
  {KEY("roller_damping", side.roller_damping, NUMBER, "N s/m",                                     \
       "Of a roller's travel, for friction in the pivots; by default 6/s times roller_mass"),      \
   NOT_NEGATIVE, OPEN},                                                                            \
  {KEY("cant", side.cant, NUMBER, "rad",                                                           \
       "Its tilt from upright into a turn of the line; by default that of the empty line's load"), \
   BETWEEN(0, PI / 2 + 1e-3), OPEN},                                                               \
  {KEY("kind", side.kind, CHOICE, "",                                                              \
       "Under the rope, over it, or both; by default as the empty line needs"), .choices = KINDS}, \
  {KEY("resistance", side.resistance, NUMBER, "", "Replaces the line's"), BETWEEN(0, 1), OPEN}

#define OWNER struct tower_side_entry
static const struct key TOWER_SIDE[] = {
  {KEY("z", side.z, NUMBER, "m", "The height at which this side's tangents meet"), OPEN},
  TOWER_SIDE_KEYS,
  {0}};
#undef OWNER

#define OWNER struct tower_entry
static const struct key TOWER_KEYS[] = {
  {KEY("x", x, NUMBER, "m", "Where the tangents of the two spans meet"), REQUIRED},
  {KEY("z", side.z, NUMBER, "m", "The height of that point"), REQUIRED},
  {KEY("y", y, NUMBER, "m", "The place of that point in plan, midway between the sides")},
  TOWER_SIDE_KEYS,
  {KEY("station", station, OBJECT, "",
       "Makes it a mid-station, and has what differs from the line's stations"),
   .children = GEARING_KEYS},
  {KEY("up", sides[0], OBJECT, "", "What differs on the up side"), .children = TOWER_SIDE},
  {KEY("down", sides[1], OBJECT, "", "What differs on the down side"), .children = TOWER_SIDE},
  {0}};
#undef OWNER

#define OWNER struct payload_entry
const struct key ROPEWAY_PAYLOAD_KEYS[] = {
  {KEY("up", up, NUMBER, "kg", "In each carrier on the up side"), NOT_NEGATIVE},
  {KEY("down", down, NUMBER, "kg", "In each carrier on the down side"), NOT_NEGATIVE},
  {KEY("numbers", numbers, INTERVAL, "", "Only the carriers with these numbers take payload")},
  {KEY("every", every, WHOLE_NUMBER, "", "And of them only every so many, from the first"),
   POSITIVE, .fallback = 1},
  {0}};
#undef OWNER

#define OWNER struct fleet_entry
static const struct key FLEET_KEYS[] = {
  {KEY("spacing", spacing, NUMBER, "m",
       "Carriers are spread evenly, as near this as can be; give this or count"), POSITIVE, OPEN},
  {KEY("count", count, WHOLE_NUMBER, "", "On the whole loop: 1 or 2 for a reversible line"),
   BETWEEN(1, MOST_CARRIERS), OPEN},
  {KEY("mass", mass, NUMBER, "kg", "Of an empty carrier"), REQUIRED, NOT_NEGATIVE},
  {KEY("offset", offset, NUMBER, "m", "Of carrier 0, up the rope from the bottom station"),
   NOT_NEGATIVE},
  SWING_KEYS,
  {KEY("detachable", detachable, BOOLEAN, "", "The carriers leave the rope in the stations")},
  {KEY("grip_capacity", grip_capacity, NUMBER, "N",
       "Force along the rope beyond which a grip slips; without it none does"), POSITIVE},
  {KEY("length", length, NUMBER, "m", "Of a carrier: two that come closer than this collide"),
   POSITIVE, .fallback = 2},
  {KEY("free_in_stations", free_in_stations, BOOLEAN, "",
       "No rails hold the carriers upright round the bullwheels")},
  {KEY("payload", payload, OBJECT, "", "Boards and leaves round the bullwheels"),
   .children = ROPEWAY_PAYLOAD_KEYS},
  {0}};
#undef OWNER

#define OWNER struct ice_entry
const struct key ROPEWAY_ICE_KEYS[] = {
  {KEY("thickness", thickness, NUMBER, "m", "All round the rope"), REQUIRED, BETWEEN(0, 0.5)},
  {KEY("density", density, NUMBER, "kg/m3", "Of the ice"), REQUIRED, BETWEEN(10, 1000)},
  {0}};
#undef OWNER

#define OWNER struct spans_entry
static const struct key SPANS_KEYS[] = {
  {KEY("side", side, CHOICE, "", "Of the line"), REQUIRED, .choices = SIDES},
  {KEY("from", from, TEXT, "", "The tower or station at one end"), REQUIRED},
  {KEY("to", to, TEXT, "", "That at the other end"), REQUIRED},
  {0}};
#undef OWNER

#define OWNER struct haul_load_entry
static const struct key HAUL_LOAD_KEYS[] = {
  ROPE_LOAD_ROWS(plain.),
  {KEY("spans", spans, OBJECT, "", "Where it lies at time 0, in place of from and to"),
   .children = SPANS_KEYS},
  {0}};
#undef OWNER

#define OWNER struct ropeway_entry
const struct key ROPEWAY_KEYS[] = {
  {KEY("material", material, TEXT, "", "Name of the haul rope's material"), REQUIRED},
  {KEY("gauge", gauge, NUMBER, "m", "Between the two sides; the bullwheels' diameter"),
   REQUIRED, POSITIVE},
  {KEY("resistance", resistance, NUMBER, "",
       "Share of a tower's load that opposes the rope's motion"), BETWEEN(0, 1)},
  {KEY("groove_width", groove_width, NUMBER, "m", GROOVE_WIDTH_MEANING), POSITIVE},
  {KEY("length", length, NUMBER, "m",
       "Unstretched length of the loop; by default, what puts the tensioner at travel 0 with "
       "empty carriers"), POSITIVE, OPEN},
  {KEY("mesh", mesh, CHOICE, "",
       "Whether the rope flows through its mesh or takes it along; auto is in place unless "
       "element_length is given"), .choices = ROPEWAY_MESHES},
  {KEY("element_length", element_length, NUMBER, "m",
       "Unstretched. In place, at the wheels, and the longer ones of the spans change in "
       "proportion"), POSITIVE, OPEN},
  {KEY("fine_length", fine_length, NUMBER, "m",
       "In place, of the fine mesh on each side of a wheel; by default from the line's stretch "
       "and sag"), BETWEEN(1, 1e6), OPEN},
  {KEY("bottom", bottom, OBJECT, "", "The station at which the line starts"),
   REQUIRED, .children = STATION_KEYS},
  {KEY("top", top, OBJECT, "", "The other station"), REQUIRED, .children = STATION_KEYS},
  {KEY("drive", drive, OBJECT, "", "What turns one bullwheel"),
   REQUIRED, .children = ROPEWAY_DRIVE_KEYS},
  {KEY("tensioner", tensioner, OBJECT, "", "What pulls one bullwheel outward"),
   REQUIRED, .children = ROPEWAY_TENSIONER_KEYS},
  {KEY("towers", towers, COLLECTION, "", "In order from the bottom station"),
   EACH(tower_entry, TOWER_KEYS), OR_TABLE},
  {KEY("carriers", carriers, OBJECT, "", "Chairs or cabins"), .children = FLEET_KEYS},
  {KEY("stations", stations, OBJECT, "", "The conveyors of all stations, for detachable grips"),
   .children = GEARING_KEYS},
  {KEY("loads", loads, COLLECTION, "", "Forces spread along the haul rope, which move with it"),
   EACH(haul_load_entry, HAUL_LOAD_KEYS)},
  {KEY("ice", ice, OBJECT, "", "A sleeve on the haul rope, with weight, mass and drag"),
   .children = ROPEWAY_ICE_KEYS},
  {KEY("terrain", terrain, PROFILE, "m",
       "The ground by the distance along the line, for clearances only"), OR_TABLE},
  {KEY("chainage", chainage, NUMBER, "m",
       "The distance along the line at the bottom station; by default its x"), OPEN},
  {KEY("break", parting, OBJECT, "", "Parts the haul rope during a run, on a moving mesh"),
   .children = BREAK_KEYS},
  {0}};
#undef OWNER
// clang-format on

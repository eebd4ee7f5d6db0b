// The keys of the conveyor block.
#include "input/schema/key_rows.h"
#include "kernel/model/strand.h"
#include "machines/conveyor/belt.h"
#include "machines/conveyor/description.h"

// clang-format off
static const char *const SIDES[] = {"inside", "outside", NULL};
const char *const BELT_SIDES[] = {"carry", "return", NULL};
static const char *const PATTERNS[] = {"as_given", "empty", "full", "rises", "falls", NULL};
static const char *const MESHES[] = {"in_place", "moving", NULL};

#define PULLEY_KEYS                                                                                \
  {KEY("radius", radius, NUMBER, "m", "To the belt's centre line"), REQUIRED, POSITIVE},           \
  {KEY("friction", friction, NUMBER, "", "Coulomb's coefficient"), NOT_NEGATIVE},                  \
  {KEY("inertia", inertia, NUMBER, "kg m2",                                                        \
       "Of all that turns with it; without it, one that is not driven turns almost freely"), POSITIVE}, \
  {KEY("shaft_diameter", shaft_diameter, NUMBER, "m", "In its bearings; with it they resist"),     \
   POSITIVE},                                                                                      \
  {KEY("bearing_friction", bearing_friction, NUMBER, "", "Their coefficient of friction"),         \
   BETWEEN(0, 1), .fallback = 0.005},                                                              \
  {KEY("mass", mass, NUMBER, "kg", "Whose weight the bearings carry; it has no other effect"),     \
   NOT_NEGATIVE}

#define OWNER struct pulley_entry
static const struct key END_PULLEY_KEYS[] = {PULLEY_KEYS, {0}};
static const struct key RETURN_PULLEY_KEYS[] = {
  {KEY("x", x, NUMBER, "m", "Of its centre"), REQUIRED},
  {KEY("z", z, NUMBER, "m", "Of its centre"), REQUIRED, .replaced_by = "drop"},
  {KEY("side", outside, CHOICE, "",
       "Of the loop: head and tail are inside, a snub pulley outside"), REQUIRED, .choices = SIDES,
   .replaced_by = "drop"},
  {KEY("drop", drop, NUMBER, "m",
       "Makes it a gravity take-up: its centre hangs this far below the return side, between two "
       "bend pulleys"), POSITIVE},
  {KEY("bend_radius", bend_radius, NUMBER, "m", "Of those two; by default its own"), POSITIVE},
  {KEY("hangs_free", hangs_free, BOOLEAN, "", "The belt has no idlers from here to the next pulley")},
  PULLEY_KEYS,
  {0}};
#undef OWNER

#define OWNER struct idler_entry
static const struct key IDLER_KEYS[] = {
  {KEY("spacing", spacing, NUMBER, "m", "Along the belt"), REQUIRED, POSITIVE},
  {KEY("mass", mass, NUMBER, "kg", "Rotating mass of one set"), NOT_NEGATIVE},
  {KEY("resistance", resistance, NUMBER, "", "Replaces the conveyor's on this side"),
   BETWEEN(0, 1), OPEN},
  {0}};
#undef OWNER

#define OWNER struct idlers_entry
static const struct key IDLERS_KEYS[] = {
  {KEY("carry", carry, OBJECT, "", "Under the carrying side"), REQUIRED, .children = IDLER_KEYS},
  {KEY("return", back, OBJECT, "", "Under the return side"), REQUIRED, .children = IDLER_KEYS},
  {0}};
#undef OWNER

#define OWNER struct section_entry
static const struct key SECTION_KEYS[] = {
  {KEY("from", section.from, NUMBER, "m", "The x at which it begins"), REQUIRED},
  {KEY("to", section.to, NUMBER, "m", "The x at which it ends"), REQUIRED},
  {KEY("load_per_length", section.load, NUMBER, "kg/m", "Replaces the conveyor's here"),
   NOT_NEGATIVE, OPEN},
  {KEY("resistance", resistances[BELT_CARRY], NUMBER, "", "Replaces the carrying side's here"),
   BETWEEN(0, 1), OPEN},
  {KEY("return_resistance", resistances[BELT_RETURN], NUMBER, "",
       "Replaces the return side's here"), BETWEEN(0, 1), OPEN},
  {0}};
#undef OWNER

#define OWNER struct belt_entry
static const struct key BELT_KEYS[] = {
  {KEY("class", strength_class, TEXT, "",
       "Carcass and strength in N/mm, such as EP 800/4 or ST 1600"), REQUIRED},
  {KEY("width", width, NUMBER, "m", "Of the belt"), REQUIRED, BETWEEN(0.05, 10)},
  {KEY("thickness", thickness, NUMBER, "m", "With its covers; by default from the class"),
   BETWEEN(0.001, 0.1), OPEN},
  {KEY("bending_factor", bending_factor, NUMBER, "",
       "Scales its resistance to bending round the pulleys"), BETWEEN(0, 100), .fallback = 1},
  {0}};
#undef OWNER

#define OWNER struct skirts_entry
static const struct key SKIRT_KEYS[] = {
  {KEY("width", width, NUMBER, "m", "Between them"), REQUIRED, BETWEEN(0.02, 10)},
  {KEY("length", length, NUMBER, "m", "Beyond the stretch in which the bulk is accelerated"),
   NOT_NEGATIVE},
  {KEY("friction", friction, NUMBER, "", "Of the bulk on the skirts"), BETWEEN(0, 2),
   .fallback = 0.6},
  {KEY("belt_friction", belt_friction, NUMBER, "", "Of the bulk on the belt"), BETWEEN(0.05, 2),
   .fallback = 0.6},
  {0}};
#undef OWNER

#define OWNER struct feed_entry
static const struct key FEED_KEYS[] = {
  {KEY("x", x, NUMBER, "m", "Where the bulk lands on the carrying side"), REQUIRED},
  {KEY("rate", rate, SCHEDULE, "kg/s", "Throughput: tonnes an hour over 3.6"), REQUIRED,
   NOT_NEGATIVE},
  {KEY("speed", speed, NUMBER, "m/s", "Along the belt, with which it lands")},
  {KEY("length", length, NUMBER, "m", "Over which it lands; by default half an idler spacing"),
   BETWEEN(0.1, 100), OPEN},
  {KEY("interlocked", interlocked, BOOLEAN, "",
       "It is off once the main drive has tripped, and below 0.9 of full speed")},
  {KEY("skirts", skirts, OBJECT, "", "Boards that guide the bulk; they need bulk_density"),
   .children = SKIRT_KEYS},
  {0}};
#undef OWNER

#define OWNER struct tripper_entry
static const struct key TRIPPER_KEYS[] = {
  {KEY("x", x, NUMBER, "m", "Where the belt meets its upper pulley"), REQUIRED},
  {KEY("drop", drop, NUMBER, "m", "Height of the belt there above the profile"), REQUIRED, POSITIVE},
  {KEY("ramp", ramp, NUMBER, "m",
       "Length in x over which the belt rises; by default five drops, or what concave_radius needs"),
   POSITIVE, OPEN},
  {KEY("setback", setback, NUMBER, "m",
       "From x back to the lower pulley; by default the drop, or both diameters if more"),
   POSITIVE, OPEN},
  {KEY("upper", upper, OBJECT, "", "The pulley over which the bulk leaves"),
   REQUIRED, .children = END_PULLEY_KEYS},
  {KEY("lower", lower, OBJECT, "", "The pulley under which the belt regains the profile"),
   REQUIRED, .children = END_PULLEY_KEYS},
  {KEY("reloaded", reloaded, NUMBER, "", "Share of the bulk that lands again; the rest is discharged"),
   BETWEEN(0, 1), .fallback = 1},
  {KEY("speed", speed, NUMBER, "m/s", "Along the belt, with which it lands")},
  {KEY("skirts", skirts, OBJECT, "", "Boards that guide it there; they need bulk_density"),
   .children = SKIRT_KEYS},
  {0}};
#undef OWNER

#define OWNER struct cleaner_entry
static const struct key CLEANER_KEYS[] = {
  {KEY("at", at, TEXT, "", "The pulley just after which it scrapes; by default the head")},
  {KEY("area", area, NUMBER, "m2", "Of its blades on the belt"), REQUIRED, BETWEEN(0, 5)},
  {KEY("pressure", pressure, NUMBER, "Pa", "On that area"), REQUIRED, NOT_NEGATIVE},
  {KEY("friction", friction, NUMBER, "", "Of its blades"), BETWEEN(0, 2), .fallback = 0.6},
  {0}};
#undef OWNER

#define OWNER struct plough_entry
static const struct key PLOUGH_KEYS[] = {
  {KEY("x", x, NUMBER, "m", "Where it sweeps the return side"), REQUIRED},
  {KEY("force_per_width", force_per_width, NUMBER, "N/m", "Its drag, for each metre of belt.width"),
   NOT_NEGATIVE, .fallback = 1500},
  {0}};
#undef OWNER

#define OWNER struct belt_drag_entry
static const struct key BELT_DRAG_KEYS[] = {
  {KEY("x", x, NUMBER, "m", "Where it acts"), REQUIRED},
  {KEY("side", side, CHOICE, "", "On which it acts"), .choices = BELT_SIDES},
  {KEY("force", force, SCHEDULE, "N", "With which it resists, and up to which it holds the belt"),
   REQUIRED, NOT_NEGATIVE},
  {0}};
#undef OWNER

#define EFFICIENCY_KEY                                                                             \
  {KEY("efficiency", wheel.efficiency, NUMBER, "", "From the motor to the rim, for motor_power"),  \
   BETWEEN(0.05, 1), .fallback = 1}

#define OWNER struct belt_drive_entry
static const struct key BELT_DRIVE_KEYS[] = {
  {KEY("at", at, TEXT, "", "Name of a pulley"), REQUIRED},
  {KEY("speed", wheel.rim_speed, SCHEDULE, "m/s",
       "Rim speed, positive when the carrying side runs to the head; give this or torque_curve")},
  MOTOR_AND_BRAKE_KEYS,
  STARTING_KEYS,
  EFFICIENCY_KEY,
  {0}};
static const struct key FURTHER_DRIVE_KEYS[] = {
  {KEY("at", at, TEXT, "", "Name of a pulley"), REQUIRED},
  {KEY("share", wheel.share, NUMBER, "",
       "Its motor's pull over the main motor's; give this, torque_curve, or for brakes alone "
       "neither"), BETWEEN(0.01, 5)},
  MOTOR_AND_BRAKE_KEYS,
  STARTING_KEYS,
  EFFICIENCY_KEY,
  {0}};
#undef OWNER

#define OWNER struct capstan_entry
static const struct key CAPSTAN_KEYS[] = {
  {KEY("force", capstan.force, NUMBER, "N", "Dry friction that it adds to the travel"), REQUIRED,
   NOT_NEGATIVE},
  {KEY("delay", capstan.delay, NUMBER, "s", "From the trip until it begins to grip"), NOT_NEGATIVE},
  {KEY("rise_time", capstan.rise_time, NUMBER, "s", "From then to its full force"), NOT_NEGATIVE},
  {0}};
#undef OWNER

#define OWNER struct take_up_entry
static const struct key TAKE_UP_KEYS[] = {
  {KEY("at", at, TEXT, "", "Name of the pulley that moves, towards the middle of its wrap"),
   REQUIRED},
  SLIDE_KEYS_BUT_DIRECTION(slide.),
  {KEY("capstan", capstan, OBJECT, "", "A brake on the travel, set off when the main drive trips"),
   .children = CAPSTAN_KEYS},
  {0}};
#undef OWNER

#define OWNER struct conveyor_entry
const struct key CONVEYOR_KEYS[] = {
  {KEY("material", material, TEXT, "", "Name of the belt's material; without it, it is estimated from belt")},
  {KEY("belt", belt, OBJECT, "", "Its class and width; with it, bending round the pulleys resists"),
   .children = BELT_KEYS},
  {KEY("profile", profile, PROFILE, "m", "Corners of the carrying side, from tail to head"),
   REQUIRED, OR_TABLE},
  {KEY("concave_radius", concave_radius, NUMBER, "m",
       "Of the curves in hollows; by default 50 spacings"), POSITIVE, OPEN},
  {KEY("convex_radius", convex_radius, NUMBER, "m",
       "Of the curves over crests; by default 50 spacings"), POSITIVE, OPEN},
  {KEY("resistance", resistance, NUMBER, "",
       "Share of an idler's load and own weight that opposes the belt's motion"), BETWEEN(0, 1)},
  {KEY("tail", tail, OBJECT, "", "The pulley at the profile's start"),
   REQUIRED, .children = END_PULLEY_KEYS},
  {KEY("head", head, OBJECT, "", "The pulley at its end"), REQUIRED, .children = END_PULLEY_KEYS},
  {KEY("pulleys", pulleys, COLLECTION, "", "Of the return side, in order from head to tail"),
   EACH(pulley_entry, RETURN_PULLEY_KEYS)},
  {KEY("trippers", trippers, COLLECTION, "",
       "Pairs of pulleys in the carrying side, in order from tail to head; with a drive, boosters"),
   EACH(tripper_entry, TRIPPER_KEYS)},
  {KEY("idlers", idlers, OBJECT, "", "What the belt rests on"), REQUIRED, .children = IDLERS_KEYS},
  {KEY("trough", trough, OBJECT, "", "The rolls of the idlers; with it the belt's edges are judged"),
   .children = TROUGH_KEYS},
  {KEY("transitions", transitions, COLLECTION, "", "From the trough to a flat pulley"),
   EACH(transition_entry, TRANSITION_KEYS)},
  {KEY("curves", curves, COLLECTION, "", "In plan; x is then the distance along the route"),
   EACH(curve_entry, CURVE_KEYS)},
  {KEY("load_per_length", load, NUMBER, "kg/m", "On the carrying side; by default what the feeds put there"), NOT_NEGATIVE, OPEN},
  {KEY("load_pattern", load_pattern, CHOICE, "", "Which parts have their load at time 0"),
   .choices = PATTERNS},
  {KEY("bulk_density", bulk_density, NUMBER, "kg/m3", "Of the load, for skirts and troughs"),
   BETWEEN(10, 20000), OPEN},
  {KEY("sections", sections, COLLECTION, "", "Stretches with another load or resistance"),
   EACH(section_entry, SECTION_KEYS)},
  {KEY("feed", feed, SCHEDULE, "kg/m",
       "Put on at the tail; with it the load of time 0 travels off with the belt"), NOT_NEGATIVE},
  {KEY("feeds", feeds, COLLECTION, "", "Chutes, by throughput; with one the load travels too"),
   EACH(feed_entry, FEED_KEYS)},
  {KEY("cleaners", cleaners, COLLECTION, "", "Scrapers at the pulleys"),
   EACH(cleaner_entry, CLEANER_KEYS)},
  {KEY("ploughs", ploughs, COLLECTION, "", "Scrapers on the return side"),
   EACH(plough_entry, PLOUGH_KEYS)},
  {KEY("drags", drags, COLLECTION, "", "Dry drags, such as a jam or a blocked chute"),
   EACH(belt_drag_entry, BELT_DRAG_KEYS)},
  {KEY("drive", drive, OBJECT, "", "The main drive"), REQUIRED, .children = BELT_DRIVE_KEYS},
  {KEY("drives", drives, COLLECTION, "", "Motors and brakes on other pulleys"),
   EACH(belt_drive_entry, FURTHER_DRIVE_KEYS)},
  {KEY("tensioner", tensioner, OBJECT, "", "The take-up"), REQUIRED, .children = TAKE_UP_KEYS},
  {KEY("length", length, NUMBER, "m",
       "Unstretched length of the belt; by default, what puts the take-up at travel 0 when empty "
       "and at rest"), POSITIVE, OPEN},
  {KEY("mesh", moving, CHOICE, "", "Whether the belt flows through its mesh or takes it along"),
   .choices = MESHES},
  {KEY("element_length", element_length, NUMBER, "m",
       "Of a moving mesh; in place, the greatest"), POSITIVE, OPEN},
  {KEY("bays_per_element", bays_per_element, WHOLE_NUMBER, "",
       "The most idler spacings that one element spans; 1 meshes every idler. By default from the "
       "belt's length"), BETWEEN(1, MOST_BAYS), OPEN},
  {KEY("fine_length", fine_length, NUMBER, "m",
       "Of the fine mesh on each side of a pulley; by default from the belt's stretch"),
   BETWEEN(1, 1e6), OPEN},
  {KEY("break", parting, OBJECT, "", "Parts the belt during a run, and makes its mesh a moving one"),
   .children = BREAK_KEYS},
  {KEY("stations", stations, WHOLE_NUMBER, "", "Places on each side at which results are kept"),
   BETWEEN(2, MOST_STATIONS), .fallback = 21},
  {0}};
#undef OWNER
// clang-format on

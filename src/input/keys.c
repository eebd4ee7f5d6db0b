#include "input/keys.h"

#include "input/description.h"

// The tables are laid out by hand: each key's name, place, type and unit, then its meaning.
#define KEY(key_name, field, key_type, key_unit, key_meaning)                                      \
  .name = (key_name), .offset = offsetof(OWNER, field), .type = KEY_##key_type,                    \
  .unit = (key_unit), .meaning = (key_meaning)
#define REQUIRED .required = true
#define POSITIVE .range = RANGE_POSITIVE
#define NOT_NEGATIVE .range = RANGE_NOT_NEGATIVE
#define BETWEEN(least, most) .range = RANGE_BETWEEN, .low = (least), .high = (most)
#define OPEN .fallback = NAN
#define NEVER .fallback = INFINITY
#define EACH(item, keys) .children = (keys), .item_size = sizeof(struct item)

static const char *const STARTS[] = {"rest", "running", "as_laid", NULL};
static const char *const SCHEMES[] = {"bdf2", "theta", NULL};
static const char *const ENDS[] = {"bottom", "top", NULL};

// clang-format off
#define OWNER struct material_entry
static const struct key MATERIAL_KEYS[] = {
  {KEY("EA", material.axial_stiffness, NUMBER, "N", "Axial stiffness"), REQUIRED, POSITIVE},
  {KEY("mass_per_length", material.mass_per_length, NUMBER, "kg/m",
       "Mass per unstretched metre"), REQUIRED, POSITIVE},
  {KEY("axial_damping", material.axial_damping, NUMBER, "s",
       "Kelvin-Voigt time: tension is EA (strain + this x strain rate), and never negative"),
   NOT_NEGATIVE},
  {KEY("viscous_damping", material.viscous_damping, NUMBER, "N s/m2",
       "Drag per metre on the whole velocity; it resists hauling too"), NOT_NEGATIVE},
  {KEY("transverse_damping", material.transverse_damping, NUMBER, "N s/m2",
       "Drag per metre on the velocity across the rope; it damps spans and costs no pull"),
   NOT_NEGATIVE},
  {KEY("thermal_expansion", material.thermal_expansion, NUMBER, "1/K",
       "Free strain per kelvin of temperature_change")},
  {KEY("diameter", material.diameter, NUMBER, "m",
       "Has no effect on contact: radii are to the rope's centre line"), POSITIVE, OPEN},
  {KEY("breaking_force", material.breaking_force, NUMBER, "N",
       "A tension above it raises a warning; the rope does not break"), POSITIVE, OPEN},
  {0}};
#undef OWNER

#define OWNER struct point_entry
static const struct key POINT_KEYS[] = {
  {KEY("at", point.at, VECTOR, "m", "Position; for a free point, a first guess"), REQUIRED},
  {KEY("fixed", point.held_axes, AXES, "", "Which coordinates are held")},
  {KEY("mass", point.mass, NUMBER, "kg", "Point mass"), NOT_NEGATIVE},
  {KEY("force", point.force, VECTOR_SCHEDULE, "N", "Applied force")},
  {KEY("velocity", point.velocity, VECTOR_SCHEDULE, "m/s",
       "Moves the point, starting from at")},
  {KEY("release_at", point.release_at, NUMBER, "s",
       "When a fixed or moved point is let go"), NOT_NEGATIVE, NEVER},
  {0}};
#undef OWNER

#define SLIDE_KEYS_BUT_DIRECTION                                                                   \
  {KEY("force", slide.force, SCHEDULE, "N", "Force on the wheel along its travel"), REQUIRED},     \
  {KEY("mass", slide.mass, NUMBER, "kg",                                                           \
       "Moving mass, which has no weight; at least that of one element"), NOT_NEGATIVE},           \
  {KEY("damping", slide.damping, NUMBER, "N s/m", "Drag on the travel"), NOT_NEGATIVE},            \
  {KEY("stroke", slide.stroke, INTERVAL, "m", "Travel at the two end stops")}

#define OWNER struct slide_entry
static const struct key SLIDE_KEYS[] = {
  {KEY("direction", slide.direction, DIRECTION, "", "The way in which travel is positive"),
   REQUIRED},
  SLIDE_KEYS_BUT_DIRECTION,
  {0}};
#undef OWNER

#define OWNER struct wheel_entry
static const struct key WHEEL_KEYS[] = {
  {KEY("centre", wheel.centre, VECTOR, "m", "Position, at travel 0"), REQUIRED},
  {KEY("axis", wheel.axis, DIRECTION, "", "Axis of turning"), REQUIRED},
  {KEY("radius", wheel.radius, NUMBER, "m", "To the rope's centre line"), REQUIRED, POSITIVE},
  {KEY("friction", wheel.friction, NUMBER, "", "Coulomb's coefficient"), NOT_NEGATIVE},
  {KEY("restitution", wheel.restitution, NUMBER, "", "Newton's coefficient"), BETWEEN(0, 1)},
  {KEY("rim_speed", wheel.rim_speed, SCHEDULE, "m/s",
       "Imposed speed, positive right-handed about the axis")},
  {KEY("inertia", wheel.inertia, NUMBER, "kg m2",
       "Lets the wheel turn freely; with neither this nor rim_speed it does not turn"), POSITIVE},
  {KEY("torque", wheel.torque, SCHEDULE, "N m", "Applied about the axis; needs inertia")},
  {KEY("trip_at", wheel.trip_at, NUMBER, "s",
       "When rim_speed stops being imposed; needs inertia"), NOT_NEGATIVE, NEVER},
  {KEY("brake_torque", wheel.brake_torque, SCHEDULE, "N m",
       "Capacity of a dry brake, which acts while the wheel runs free"), NOT_NEGATIVE},
  {KEY("slide", slide, OBJECT, "", "Puts the wheel on a tensioner"), .children = SLIDE_KEYS},
  {0}};
#undef OWNER

#define OWNER struct ground_entry
static const struct key GROUND_KEYS[] = {
  {KEY("height", height, NUMBER, "m", "A level plane; give this or profile"), OPEN},
  {KEY("profile", profile, PROFILE, "m",
       "Corners by rising x; the same at every y, and level beyond its ends")},
  {KEY("friction", ground.friction, NUMBER, "", "Coulomb's coefficient"), NOT_NEGATIVE},
  {KEY("restitution", ground.restitution, NUMBER, "", "Newton's coefficient"), BETWEEN(0, 1)},
  {0}};
#undef OWNER

#define OWNER struct rope_entry
static const struct key ROPE_KEYS[] = {
  {KEY("material", material, TEXT, "", "Name of a material"), REQUIRED},
  {KEY("path", path, NAMES, "",
       "Points and wheels in order; a wheel is passed right-handed, or with a minus sign "
       "left-handed"), REQUIRED},
  {KEY("closed", closed, BOOLEAN, "", "A spliced loop")},
  {KEY("length", length, NUMBER, "m",
       "Unstretched length; give this or tension, unless a slide sets the tension"),
   POSITIVE, OPEN},
  {KEY("tension", tension, NUMBER, "N",
       "Tension at rest, at the first point or on leaving the first wheel"), NOT_NEGATIVE, OPEN},
  {KEY("elements", elements, WHOLE_NUMBER, "", "Number of elements"), BETWEEN(1, 1e7), OPEN},
  {KEY("element_length", element_length, NUMBER, "m", "Unstretched length of an element"),
   POSITIVE, OPEN},
  {0}};
#undef OWNER

#define OWNER struct carrier_entry
static const struct key CARRIER_KEYS[] = {
  {KEY("rope", rope, TEXT, "", "Name of the rope that it grips"), REQUIRED},
  {KEY("at", at, NUMBER, "m", "Unstretched distance from the path's start"),
   REQUIRED, NOT_NEGATIVE},
  {KEY("mass", carrier.mass, NUMBER, "kg", "Point mass at the grip"), REQUIRED, NOT_NEGATIVE},
  {0}};
#undef OWNER

#define OWNER struct station_entry
static const struct key STATION_KEYS[] = {
  {KEY("x", x, NUMBER, "m", "Centre of the bullwheel along the line"), REQUIRED},
  {KEY("z", z, NUMBER, "m", "Its height"), REQUIRED},
  {KEY("friction", friction, NUMBER, "", "Coulomb's coefficient of its groove"), NOT_NEGATIVE},
  {KEY("inertia", inertia, NUMBER, "kg m2",
       "Of all that turns with it; a return wheel without it turns almost freely"), POSITIVE},
  {0}};
#undef OWNER

#define OWNER struct drive_entry
static const struct key DRIVE_KEYS[] = {
  {KEY("at", end, CHOICE, "", "The driven station"), REQUIRED, .choices = ENDS},
  {KEY("speed", speed, SCHEDULE, "m/s",
       "Rim speed, positive when the up side runs to the top"), REQUIRED},
  {KEY("trip_at", trip_at, NUMBER, "s",
       "When the speed stops being imposed; needs the station's inertia"), NOT_NEGATIVE, NEVER},
  {KEY("brake_torque", brake_torque, SCHEDULE, "N m",
       "Capacity of a dry brake, which acts after trip_at"), NOT_NEGATIVE},
  {0}};
#undef OWNER

#define OWNER struct tensioner_entry
static const struct key TENSIONER_KEYS[] = {
  {KEY("at", end, CHOICE, "", "The station whose bullwheel slides, horizontally and outward"),
   REQUIRED, .choices = ENDS},
  SLIDE_KEYS_BUT_DIRECTION,
  {0}};
#undef OWNER

#define OWNER struct tower_entry
static const struct key TOWER_KEYS[] = {
  {KEY("x", x, NUMBER, "m", "Where the tangents of the two spans meet"), REQUIRED},
  {KEY("z", z, NUMBER, "m", "The height of that point"), REQUIRED},
  {KEY("radius", radius, NUMBER, "m", "Of the arc inscribed there"), REQUIRED, POSITIVE},
  {KEY("resistance", resistance, NUMBER, "", "Replaces the line's for this tower"),
   BETWEEN(0, 1), OPEN},
  {0}};
#undef OWNER

#define OWNER struct payload_entry
static const struct key PAYLOAD_KEYS[] = {
  {KEY("up", up, NUMBER, "kg", "In each carrier on the up side"), NOT_NEGATIVE},
  {KEY("down", down, NUMBER, "kg", "In each carrier on the down side"), NOT_NEGATIVE},
  {0}};
#undef OWNER

#define OWNER struct fleet_entry
static const struct key FLEET_KEYS[] = {
  {KEY("spacing", spacing, NUMBER, "m", "Carriers are spread evenly, as near this as can be"),
   REQUIRED, POSITIVE},
  {KEY("mass", mass, NUMBER, "kg", "Of an empty carrier"), REQUIRED, NOT_NEGATIVE},
  {KEY("offset", offset, NUMBER, "m", "Of carrier 0, up the rope from the bottom station"),
   NOT_NEGATIVE},
  {KEY("payload", payload, OBJECT, "", "Boards and leaves round the bullwheels"),
   .children = PAYLOAD_KEYS},
  {0}};
#undef OWNER

#define OWNER struct ropeway_entry
static const struct key ROPEWAY_KEYS[] = {
  {KEY("material", material, TEXT, "", "Name of the haul rope's material"), REQUIRED},
  {KEY("gauge", gauge, NUMBER, "m", "Between the two sides; the bullwheels' diameter"),
   REQUIRED, POSITIVE},
  {KEY("resistance", resistance, NUMBER, "",
       "Share of a tower's load that opposes the rope's motion"), BETWEEN(0, 1)},
  {KEY("length", length, NUMBER, "m",
       "Unstretched length of the loop; by default, what puts the tensioner at travel 0 with "
       "empty carriers"), POSITIVE, OPEN},
  {KEY("element_length", element_length, NUMBER, "m", "Unstretched length of an element"),
   POSITIVE, OPEN},
  {KEY("bottom", bottom, OBJECT, "", "The station with the lower x"),
   REQUIRED, .children = STATION_KEYS},
  {KEY("top", top, OBJECT, "", "The other station"), REQUIRED, .children = STATION_KEYS},
  {KEY("drive", drive, OBJECT, "", "What turns one bullwheel"), REQUIRED, .children = DRIVE_KEYS},
  {KEY("tensioner", tensioner, OBJECT, "", "What pulls one bullwheel outward"),
   REQUIRED, .children = TENSIONER_KEYS},
  {KEY("towers", towers, COLLECTION, "", "By rising x"), EACH(tower_entry, TOWER_KEYS)},
  {KEY("carriers", carriers, OBJECT, "", "Chairs or cabins"), .children = FLEET_KEYS},
  {0}};
#undef OWNER

#define OWNER struct simulation_entry
static const struct key SIMULATION_KEYS[] = {
  {KEY("duration", settings.duration, NUMBER, "s", "Of the run, which requires it"),
   POSITIVE, OPEN},
  {KEY("step", settings.step, NUMBER, "s", "Time step"), POSITIVE, OPEN},
  {KEY("output_interval", settings.output_interval, NUMBER, "s", "Between rows of the history"),
   POSITIVE, OPEN},
  {KEY("start", settings.start, CHOICE, "", "The state at time 0"), .choices = STARTS},
  {KEY("scheme", settings.scheme, CHOICE, "", "Of the time step"), .choices = SCHEMES},
  {KEY("theta", settings.theta, NUMBER, "", "Weight of the step's end in the theta scheme"),
   BETWEEN(0.5, 1), .fallback = 1},
  {KEY("force_window", settings.force_window, NUMBER, "s",
       "Contact forces in the extremes are means over this time"), NOT_NEGATIVE, .fallback = 0.1},
  {KEY("solver", settings.solver, CHOICE, "", "Of the contact problem"), .choices = SOLVER_NAMES},
  {KEY("tolerance", settings.tolerance, NUMBER, "",
       "Force that may stay unbalanced at a node, over its rope's greatest tension"),
   BETWEEN(1e-14, 1e-3), .fallback = 1e-8},
  {0}};
#undef OWNER

#define OWNER struct description
const struct key MODEL_KEYS[] = {
  {KEY("format", format, WHOLE_NUMBER, "", "Version of the model format"),
   POSITIVE, .fallback = MODEL_FORMAT},
  {KEY("title", title, TEXT, "", "Shown in summaries")},
  {KEY("gravity", gravity, VECTOR, "m/s2", "Acceleration of gravity"), .fallback = -9.81},
  {KEY("temperature_change", temperature_change, NUMBER, "K", "Acts with thermal_expansion")},
  {KEY("materials", materials, COLLECTION, "", "What ropes are made of"),
   REQUIRED, EACH(material_entry, MATERIAL_KEYS)},
  {KEY("points", points, COLLECTION, "", "Anchors, junctions, masses and moved ends"),
   EACH(point_entry, POINT_KEYS)},
  {KEY("wheels", wheels, COLLECTION, "", "Pulleys, sheaves, drums and shoes"),
   EACH(wheel_entry, WHEEL_KEYS)},
  {KEY("grounds", grounds, COLLECTION, "", "Surfaces that every rope and point can touch"),
   EACH(ground_entry, GROUND_KEYS)},
  {KEY("ropes", ropes, COLLECTION, "", "Ropes and belts"), EACH(rope_entry, ROPE_KEYS)},
  {KEY("carriers", carriers, COLLECTION, "", "Masses gripped to ropes"),
   EACH(carrier_entry, CARRIER_KEYS)},
  {KEY("ropeway", ropeway, OBJECT, "", "A monocable line along +x"), .children = ROPEWAY_KEYS},
  {KEY("simulation", simulation, OBJECT, "", "How to run the model"),
   .children = SIMULATION_KEYS},
  {0}};
// clang-format on

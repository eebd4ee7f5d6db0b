// The keys of points, wheels, grounds, ropes and carriers.
#include "base/limits.h"
#include "input/schema/key_rows.h"

// clang-format off
#define OWNER struct ring_entry
static const struct key RING_KEYS[] = {
  {KEY("radius", ring.radius, NUMBER, "m", "To the middle of its tube"), REQUIRED, POSITIVE},
  {KEY("tube_radius", ring.tube_radius, NUMBER, "m", "Of that tube"), REQUIRED, POSITIVE},
  {KEY("drag", drag, OBJECT, "", "Coefficients of the tube, as of a rope"), .children = DRAG_KEYS},
  {0}};
#undef OWNER

#define OWNER struct body_entry
static const struct key BODY_KEYS[] = {
  {KEY("mass", body.mass, NUMBER, "kg", "Besides the point's own"), REQUIRED, POSITIVE},
  {KEY("offset", body.offset, VECTOR, "m", "From the point to its centre of mass, by its own axes")},
  {KEY("inertia", body.inertia, VECTOR, "kg m2",
       "About its own axes through that centre; required unless a ring gives it")},
  {KEY("orientation", body.orientation, VECTOR, "rad",
       "Rotation vector that takes x, y and z to its own axes, as it is laid")},
  {KEY("spin", body.spin, VECTOR, "rad/s", "At the start of a run, by its own axes")},
  {KEY("drag_area", body.drag_area, NUMBER, "m2",
       "Area times coefficient of drag, at its centre and the same from all sides"), NOT_NEGATIVE},
  {KEY("volume", body.volume, NUMBER, "m3", "Buoyed at its centre; by default the ring's, or 0"),
   NOT_NEGATIVE, OPEN},
  {KEY("ring", ring, OBJECT, "", "A torus about its own z, round its centre"),
   .children = RING_KEYS},
  {0}};
#undef OWNER

#define OWNER struct wheel_entry
static const struct key WINCH_KEYS[] = {
  {KEY("speed", wheel.rim_speed, SCHEDULE, "m/s",
       "Unstretched rope that it pays out; negative to haul in")},
  {KEY("rope", wound, TEXT, "", "Name of the rope that it winds, if several end here")},
  {KEY("stored", stored, NUMBER, "m",
       "Rope on its drum at time 0, which has mass and can run out"), NOT_NEGATIVE, OPEN},
  {KEY("radius", wheel.radius, NUMBER, "m", "Of the rope on its drum; an inertia needs it"),
   POSITIVE},
  {KEY("inertia", wheel.inertia, NUMBER, "kg m2",
       "Of the bare drum and its drive; lets the rope turn it"), POSITIVE},
  {KEY("torque", wheel.torque, SCHEDULE, "N m",
       "Applied to the drum, negative to haul in; needs inertia")},
  MOTOR_AND_BRAKE_KEYS,
  {0}};
#undef OWNER

#define OWNER struct point_entry
const struct key POINT_KEYS[] = {
  {KEY("at", point.at, VECTOR, "m", "Position; for a free point, a first guess"), REQUIRED},
  {KEY("fixed", point.held_axes, AXES, "", "Which coordinates are held")},
  {KEY("mass", point.mass, NUMBER, "kg", "Point mass"), NOT_NEGATIVE},
  {KEY("body", body, OBJECT, "", "A rigid body: on a ball joint, or clamped to the rods here"),
   .children = BODY_KEYS},
  {KEY("force", point.force, VECTOR_SCHEDULE, "N", "Applied force")},
  {KEY("velocity", point.velocity, VECTOR_SCHEDULE, "m/s",
       "Moves the point, starting from at")},
  {KEY("waypoints", waypoints, WAYPOINTS, "s and m",
       "Moves it on the path of least snap through these. A row may go on with velocity, "
       "acceleration and jerk, which are otherwise zero at the ends; null leaves one free")},
  {KEY("release_at", point.release_at, NUMBER, "s",
       "When a fixed, moved or clamped point is let go"), NOT_NEGATIVE, NEVER},
  {KEY("direction", point.direction, DIRECTION, "",
       "Clamps a rod here, twist too: its tangent, in the sense of its path")},
  {KEY("spin", point.spin, VECTOR_SCHEDULE, "rad/s", "Turns that clamp")},
  {KEY("moment", point.moment, VECTOR_SCHEDULE, "N m", "Applied to the rod or the body here")},
  {KEY("welded", point.welded, BOOLEAN, "",
       "The rods that meet here turn as one, at the angles of their paths")},
  {KEY("rides", rides, TEXT, "", "Name of a rope on which it rolls; at is moved onto that rope")},
  {KEY("resistance", point.resistance, NUMBER, "", "Share of its load on that rope that resists rolling"),
   BETWEEN(0, 1)},
  {KEY("brake_force", point.brake_force, SCHEDULE, "N", "Capacity of a dry brake on that rope"),
   NOT_NEGATIVE},
  {KEY("brake_zone", point.brake_zone, CURVE, "m and N",
       "Further capacity of that brake, by distance along the rope; none beyond its rows"), NOT_NEGATIVE},
  {KEY("winch", winch, OBJECT, "",
       "Pays out and hauls in the rope that ends here. Its backstop lets it only haul in"),
   .children = WINCH_KEYS},
  {0}};
#undef OWNER

#define OWNER struct slide_entry
static const struct key SLIDE_KEYS[] = {
  {KEY("direction", slide.direction, DIRECTION, "", "The way in which travel is positive"),
   REQUIRED},
  SLIDE_KEYS_BUT_DIRECTION(),
  {0}};
#undef OWNER

#define OWNER struct arm_entry
static const struct key ARM_KEYS[] = {
  {KEY("pivot", pivot, VECTOR, "m", "A point of its axis, which is parallel to the wheel's"),
   REQUIRED},
  {KEY("inertia", inertia, NUMBER, "kg m2",
       "About the pivot, with the wheel's mass; it has no weight"), NOT_NEGATIVE},
  {KEY("torque", torque, SCHEDULE, "N m", "At angle 0, right-handed about the wheel's axis")},
  {KEY("stiffness", stiffness, NUMBER, "N m/rad",
       "Of a spring: the torque falls by this for each radian"), NOT_NEGATIVE},
  {KEY("damping", damping, NUMBER, "N m s", "Torque per rad/s"), NOT_NEGATIVE},
  {KEY("friction", friction, SCHEDULE, "N m", "Dry friction of the pivot"), NOT_NEGATIVE},
  {0}};
#undef OWNER

#define OWNER struct brake_entry
const struct key BRAKE_KEYS[] = {
  {KEY("torque", brake.torque, NUMBER, "N m", "Capacity when fully closed"), REQUIRED, POSITIVE},
  {KEY("at", brake.at, NUMBER, "s",
       "When it is set off; with neither this nor overspeed, when the motor is cut"),
   NOT_NEGATIVE, NEVER},
  {KEY("overspeed", brake.overspeed, NUMBER, "m/s", "Rim speed, either way, that sets it off"),
   POSITIVE, NEVER},
  {KEY("delay", brake.delay, NUMBER, "s", "From being set off to beginning to close"),
   NOT_NEGATIVE},
  {KEY("rise_time", brake.rise_time, NUMBER, "s", "Over which its capacity then rises"),
   NOT_NEGATIVE},
  {KEY("deceleration", brake.deceleration, NUMBER, "m/s2",
       "Regulates it to this ramp of speed, after which it holds fully"), POSITIVE},
  {0}};
#undef OWNER

#define OWNER struct wheel_entry
const struct key WHEEL_KEYS[] = {
  {KEY("centre", wheel.centre, VECTOR, "m", "Position, at travel 0"), REQUIRED},
  {KEY("axis", wheel.axis, DIRECTION, "", "Axis of turning"), REQUIRED},
  {KEY("radius", wheel.radius, NUMBER, "m", "To the rope's centre line"), REQUIRED, POSITIVE},
  {KEY("friction", wheel.friction, NUMBER, "", "Coulomb's coefficient"), NOT_NEGATIVE},
  {KEY("groove_width", wheel.groove_width, NUMBER, "m", GROOVE_WIDTH_MEANING), POSITIVE},
  {KEY("restitution", wheel.restitution, NUMBER, "", "Newton's coefficient"), BETWEEN(0, 1)},
  {KEY("rim_speed", wheel.rim_speed, SCHEDULE, "m/s",
       "Imposed speed, positive right-handed about the axis")},
  {KEY("inertia", wheel.inertia, NUMBER, "kg m2",
       "Lets the wheel turn freely; with neither this nor rim_speed it does not turn"), POSITIVE},
  {KEY("torque", wheel.torque, SCHEDULE, "N m", "Applied about the axis; needs inertia")},
  MOTOR_AND_BRAKE_KEYS,
  STARTING_KEYS,
  {KEY("orders", orders, COLLECTION, "", "Of an engine: ripples of rim_speed that repeat with its angle"),
   EACH(order_entry, ORDER_KEYS)},
  {KEY("load_curve", wheel.load_curve, CURVE, "m/s and N m",
       "An accessory's torque by rim speed, which resists either way; needs inertia")},
  {KEY("clutch", clutch, OBJECT, "", "A one-way clutch, by which it drives a rotor forward only"),
   .children = CLUTCH_KEYS},
  {KEY("groove_angle", groove_angle, NUMBER, "rad",
       "Between the flanks of a V groove; friction is divided by the sine of half of it"),
   BETWEEN(0.1, 3.15), OPEN},
  {KEY("slide", slide, OBJECT, "", "Puts the wheel on a tensioner"), .children = SLIDE_KEYS},
  {KEY("arm", arm, OBJECT, "", "Puts it on a pivot arm"), .children = ARM_KEYS},
  {KEY("on", on, TEXT, "", "Name of a point that carries it, as in a hook block")},
  {0}};
#undef OWNER

#define OWNER struct ground_entry
const struct key GROUND_KEYS[] = {
  {KEY("height", height, NUMBER, "m", "A level plane; give this or profile"), OPEN},
  {KEY("profile", profile, PROFILE, "m",
       "Corners by rising x; the same at every y, and level beyond its ends"), OR_TABLE},
  {KEY("friction", ground.friction, NUMBER, "", "Coulomb's coefficient"), NOT_NEGATIVE},
  {KEY("restitution", ground.restitution, NUMBER, "", "Newton's coefficient"), BETWEEN(0, 1)},
  {0}};
#undef OWNER

#define OWNER struct rope_load_entry
static const struct key ROPE_LOAD_KEYS[] = {
  ROPE_LOAD_ROWS(),
  {0}};
#undef OWNER

#define OWNER struct rod_section_entry
static const struct key ROD_SECTION_KEYS[] = {
  {KEY("from", from, NUMBER, "m", "Unstretched distance from the path's start at which it begins"),
   NOT_NEGATIVE},
  {KEY("to", to, NUMBER, "m", "At which it ends; by default with the rod"), POSITIVE, NEVER},
  {KEY("material", material, TEXT, "",
       "Whose stiffnesses, masses and diameter it has; by default the rod's own")},
  {KEY("end_material", end_material, TEXT, "", "Towards whose values those change linearly")},
  {KEY("curvature", curvature, VECTOR, "rad/m", "Added to that of the rod")},
  {0}};
#undef OWNER

static const char *const PIPE_ENDS[] = {"end", "start", NULL};

#define OWNER struct contents_entry
static const struct key CONTENTS_KEYS[] = {
  {KEY("density", contents.density, NUMBER, "kg/m3", "Of the fluid"), REQUIRED, NOT_NEGATIVE},
  {KEY("bore", contents.bore, NUMBER, "m", "Inner diameter"), REQUIRED, POSITIVE},
  {KEY("speed", contents.speed, SCHEDULE, "m/s", "Past the wall, positive along the path")},
  {KEY("pressure", contents.pressure, NUMBER, "Pa", "Over that outside, at pressure_at")},
  {KEY("pressure_at", contents.pressure_at_start, CHOICE, "", "Where on the path that is known"),
   .choices = PIPE_ENDS},
  {KEY("viscosity", contents.viscosity, NUMBER, "Pa s", "With it, friction lowers the pressure"),
   NOT_NEGATIVE},
  {KEY("roughness", contents.roughness, NUMBER, "m", "Of the wall"), NOT_NEGATIVE},
  {0}};
#undef OWNER

#define OWNER struct rope_entry
const struct key ROPE_KEYS[] = {
  {KEY("material", material, TEXT, "", "Name of a material"), REQUIRED},
  {KEY("path", turned_path, NAMES, "",
       "Points and wheels in order; a wheel is passed right-handed, or with a minus sign "
       "left-handed. {\"wheel\", \"turns\"} adds whole turns to its wrap"), REQUIRED},
  {KEY("closed", closed, BOOLEAN, "", "A spliced loop")},
  {KEY("length", length, NUMBER, "m",
       "Unstretched length; give this or tension, unless a slide sets the tension"),
   POSITIVE, OPEN},
  {KEY("tension", tension, NUMBER, "N",
       "Tension at rest, at the first point or on leaving the first wheel; only a rod's may be "
       "negative"), OPEN},
  {KEY("elements", elements, WHOLE_NUMBER, "", "Number of elements"),
   BETWEEN(1, MOST_ELEMENTS), OPEN},
  {KEY("element_length", element_length, NUMBER, "m", "Unstretched length of an element"),
   POSITIVE, OPEN},
  {KEY("transport_speed", transport_speed, SCHEDULE, "m/s",
       "Unstretched rope that flows along its path, through a mesh that stays in place")},
  {KEY("curvature", curvature, VECTOR, "rad/m",
       "Of a rod that is free of stress: its twist, and its turn about its width and its height")},
  {KEY("width_axis", width_axis, DIRECTION, "",
       "Of a rod's section at its start; by default its first wheel's axis, or level")},
  {KEY("sections", sections, COLLECTION, "", "Stretches of a rod that differ from the rest"),
   EACH(rod_section_entry, ROD_SECTION_KEYS)},
  {KEY("contents", contents, OBJECT, "", "Makes a rod a pipe with a fluid in it"),
   .children = CONTENTS_KEYS},
  {KEY("break", parting, OBJECT, "", "Parts the rope during a run"), .children = BREAK_KEYS},
  {KEY("loads", loads, COLLECTION, "", "Forces spread along the rope"),
   EACH(rope_load_entry, ROPE_LOAD_KEYS)},
  {0}};
#undef OWNER

#define OWNER struct carrier_entry
const struct key CARRIER_KEYS[] = {
  {KEY("rope", rope, TEXT, "", "Name of the rope that it grips"), REQUIRED},
  {KEY("at", at, NUMBER, "m", "Unstretched distance from the path's start"),
   REQUIRED, NOT_NEGATIVE},
  {KEY("mass", mass, NUMBER, "kg", "At the grip, unless it has a hanger"), REQUIRED, NOT_NEGATIVE},
  SWING_KEYS,
  {0}};
#undef OWNER
// clang-format on

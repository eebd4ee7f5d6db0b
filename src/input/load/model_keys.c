#include "input/load/model_keys.h"

#include "base/limits.h"
#include "input/schema/key_rows.h"

static const char *const STARTS[] = {"rest", "running", "as_laid", NULL};
static const char *const SCHEMES[] = {"bdf2", "theta", NULL};
static const char *const REDUCTIONS[] = {"condensed", "galerkin", NULL};

// clang-format off
#define OWNER struct probe_entry
static const struct key PROBE_KEYS[] = {
  {KEY("rope", rope, TEXT, "", "Name of a rope"), REQUIRED},
  {KEY("at", at, NUMBER, "m", "Unstretched distance from the path's start"),
   REQUIRED, NOT_NEGATIVE},
  {0}};
#undef OWNER

#define OWNER struct response_entry
static const struct key RESPONSE_KEYS[] = {
  {KEY("frequencies", frequencies, INTERVAL, "Hz",
       "Of the sweep; by default about the first mode that is driven, and the sine's own")},
  {KEY("modes", modes, ORDINALS, "",
       "Those to keep, by rising frequency; by default the ones that matter to the sweep")},
  {KEY("reduction", reduction, CHOICE, "", "Whether the other modes follow statically or are held"),
   .choices = REDUCTIONS},
  {KEY("harmonics", harmonics, WHOLE_NUMBER, "", "Of the forcing frequency, in each orbit"),
   BETWEEN(3, MOST_HARMONICS), .fallback = 7},
  {KEY("probes", probes, COLLECTION, "",
       "Where the motion is reported; by default at the quarters of the driven span"),
   EACH(probe_entry, PROBE_KEYS)},
  {0}};
#undef OWNER

#define OWNER struct fluid_entry
static const struct key FLUID_KEYS[] = {
  {KEY("density", fluid.density, NUMBER, "kg/m3", "Of the air or water"),
   NOT_NEGATIVE, .fallback = 1.225},
  {KEY("velocity", fluid.velocity, VECTOR_SCHEDULE, "m/s", "The wind or current")},
  {KEY("profile", fluid.profile, HEIGHTS, "",
       "By height in m: multiplies the level part of the velocity, and turns it about z in rad")},
  {KEY("gusts", gusts, OBJECT, "", "Turbulence that varies in time and along the line, in a run"),
   .children = GUST_KEYS},
  {0}};
#undef OWNER

#define OWNER struct spinning_entry
static const struct key FRAME_KEYS[] = {
  {KEY("spin", frame.spin, VECTOR_SCHEDULE, "rad/s", "Its angular velocity"), REQUIRED},
  {KEY("centre", frame.centre, VECTOR, "m", "A point of its axis")},
  {0}};
#undef OWNER

#define OWNER struct limits_entry
static const struct key LIMIT_KEYS[] = {
  {KEY("safety_factor", limits.safety_factor, NUMBER, "", "Least breaking_force over tension"),
   POSITIVE, OPEN},
  {KEY("track_safety_factor", limits.track_safety_factor, NUMBER, "",
       "The same for a tramway's track ropes, which safety_factor then leaves out"), POSITIVE, OPEN},
  {KEY("saddle_load", limits.saddle_load, NUMBER, "N", "Greatest on a tramway's saddle"),
   POSITIVE, OPEN},
  {KEY("wheel_load", limits.wheel_load, NUMBER, "N", "Greatest on a wheel of a tramway's carriage"),
   POSITIVE, OPEN},
  {KEY("friction_used", limits.friction_used, NUMBERS_BY_NAME, "",
       "Greatest on any wheel that drives, brakes or is loaded; or on each wheel that is named"),
   POSITIVE},
  {KEY("tower_load", limits.tower_load, NUMBER, "N",
       "Least on a tower that holds the rope from one side only"), NOT_NEGATIVE, OPEN},
  {KEY("roller_load", limits.roller_load, NUMBER, "N", "Least on a roller of such a tower"),
   NOT_NEGATIVE, OPEN},
  {KEY("greatest_roller_load", limits.greatest_roller_load, NUMBER, "N", "Greatest on any roller"),
   POSITIVE, OPEN},
  {KEY("side_force", limits.side_force, NUMBER, "N", "Greatest across the line on any tower or idler set"),
   POSITIVE, OPEN},
  {KEY("grip_pull", limits.grip_pull, NUMBER, "N", "Greatest along the rope at any grip"),
   POSITIVE, OPEN},
  {KEY("deceleration", limits.deceleration, NUMBER, "m/s2",
       "Greatest of any rim, carrier or rider, over force_window"), POSITIVE, OPEN},
  {KEY("least_deceleration", limits.least_deceleration, NUMBER, "m/s2",
       "Least mean of a stop, from the trip until the machine is at rest"), POSITIVE, OPEN},
  {KEY("speed", limits.speed, NUMBER, "m/s", "Greatest of any driven or braked rim, or of a rider"),
   POSITIVE, OPEN},
  {KEY("roll_back", limits.roll_back, NUMBER, "m",
       "Furthest that a rim may go back after a stop, or against its motor"), NOT_NEGATIVE, OPEN},
  {KEY("run_on", limits.run_on, NUMBER, "m",
       "Furthest that a rim may go on after its first standstill"), NOT_NEGATIVE, OPEN},
  {KEY("rope_slip", limits.rope_slip, NUMBER, "m",
       "Furthest that a rope may slide on a wheel that drives, brakes or is loaded"),
   NOT_NEGATIVE, OPEN},
  {KEY("swing", limits.swing, NUMBER, "rad", "Greatest, along or across the line"),
   BETWEEN(0, 3.15), OPEN},
  {KEY("sag", limits.sag, NUMBER, "", "Greatest of a conveyor's belt, over the idlers' spacing"),
   BETWEEN(1e-4, 0.5), OPEN},
  {KEY("lift", limits.lift, NUMBER, "m", "Greatest height of a conveyor's belt above an idler"),
   NOT_NEGATIVE, OPEN},
  {KEY("running_safety_factor", limits.running_safety_factor, NUMBER, "",
       "Least of a conveyor's belt in steady running"), POSITIVE, OPEN},
  {KEY("transient_safety_factor", limits.transient_safety_factor, NUMBER, "",
       "Least of a conveyor's belt in starts and stops"), POSITIVE, OPEN},
  {KEY("tension_per_width", limits.tension_per_width, NUMBER, "N/m",
       "Least at a belt's edge or centre, in curves and transitions"), OPEN},
  {KEY("drift", limits.drift, NUMBER, "m", "Greatest of a belt in a horizontal curve, either way"),
   POSITIVE, OPEN},
  {KEY("fill", limits.fill, NUMBER, "", "Greatest load of a belt, over what its trough holds"),
   POSITIVE, OPEN},
  {KEY("pulley_load", limits.pulley_load, NUMBER, "N", "Greatest resultant on a conveyor's pulley"),
   POSITIVE, OPEN},
  {KEY("holdback_torque", limits.holdback_torque, NUMBER, "N m",
       "Greatest on a conveyor's backstop, static or at its peak"), NOT_NEGATIVE, OPEN},
  {KEY("discharge", limits.discharge, NUMBER, "kg", "Most bulk that leaves a conveyor in a stop"),
   NOT_NEGATIVE, OPEN},
  {KEY("clearance", limits.clearance, NUMBER, "m",
       "Least height of rope and carriers over the terrain"), OPEN},
  {KEY("stroke", limits.stroke, INTERVAL, "m", "Within which every slide's travel must stay")},
  {0}};
#undef OWNER

#define OWNER struct line_entry
static const struct key LINE_KEYS[] = {
  {KEY("acceleration", acceleration, NUMBER, "m/s2",
       "Of a ropeway or a belt, along its running direction; negative in braking")},
  {0}};
#undef OWNER

static const char *const FRICTIONS[] = {"ignored", "rolling", "stuck", NULL};

#define OWNER struct modes_entry
static const struct key MODE_KEYS[] = {
  {KEY("count", settings.count, WHOLE_NUMBER, "", "How many of the lowest modes to find"),
   BETWEEN(1, MOST_FOUND_MODES), .fallback = 20},
  {KEY("friction", settings.friction, CHOICE, "",
       "With rolling, free wheels turn with the rope; with stuck, all friction holds"),
   .choices = FRICTIONS},
  {KEY("speeds", settings.speeds, WHOLE_NUMBER, "",
       "Steps of transport_speed in the Campbell diagram; 0 for none"),
   BETWEEN(0, MOST_CAMPBELL_SPEEDS), .fallback = 25},
  {KEY("highest_speed", settings.highest_speed, NUMBER, "m/s",
       "Of the Campbell diagram; by default beyond the speed of transverse waves"), POSITIVE, OPEN},
  {KEY("harmonics", settings.harmonics, WHOLE_NUMBER, "",
       "Of the rate at which a ropeway's carriers pass, to set against its modes"),
   BETWEEN(1, MOST_PASSING_HARMONICS), .fallback = 4},
  {0}};
#undef OWNER

#define OWNER struct simulation_entry
static const struct key SIMULATION_KEYS[] = {
  {KEY("duration", settings.duration, NUMBER, "s", "Of the run, which requires it"),
   POSITIVE, OPEN},
  {KEY("step", settings.step, NUMBER, "s", "Time step; with step_tolerance, the longest"),
   POSITIVE, OPEN},
  {KEY("step_tolerance", settings.step_tolerance, NUMBER, "",
       "Turns on error control: the relative error that each step may make, such as 1e-4"),
   BETWEEN(1e-8, 0.01), OPEN},
  {KEY("output_interval", settings.output_interval, NUMBER, "s", "Between rows of the history"),
   POSITIVE, OPEN},
  {KEY("frame_interval", settings.frame_interval, NUMBER, "s",
       "Between frames, or 0 for none; by default output_interval, and without that up to 200 frames"),
   NOT_NEGATIVE, OPEN},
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
  {KEY("threads", settings.threads, WHOLE_NUMBER, "",
       "The most to use. A second serves models of 8000 elements or more, with the same results"),
   BETWEEN(1, 1024), .fallback = 2},
  {0}};
#undef OWNER

#define OWNER struct whole_description
const struct key MODEL_KEYS[] = {
  {KEY("format", general.format, WHOLE_NUMBER, "", "Version of the model format"),
   POSITIVE, .fallback = MODEL_FORMAT},
  {KEY("title", general.title, TEXT, "", "Shown in summaries")},
  {KEY("gravity", general.gravity, VECTOR, "m/s2", "Acceleration of gravity"),
   .fallback = -9.81},
  {KEY("temperature_change", general.temperature_change, NUMBER, "K",
       "Acts with thermal_expansion")},
  {KEY("materials", general.materials, COLLECTION, "", "What ropes are made of"),
   REQUIRED, EACH(material_entry, MATERIAL_KEYS)},
  {KEY("points", general.points, COLLECTION, "", "Anchors, junctions, masses and moved ends"),
   EACH(point_entry, POINT_KEYS)},
  {KEY("wheels", general.wheels, COLLECTION, "", "Pulleys, sheaves, drums and shoes"),
   EACH(wheel_entry, WHEEL_KEYS)},
  {KEY("grounds", general.grounds, COLLECTION, "",
       "Surfaces that every rope and point can touch"),
   EACH(ground_entry, GROUND_KEYS)},
  {KEY("ropes", general.ropes, COLLECTION, "", "Ropes and belts"),
   EACH(rope_entry, ROPE_KEYS)},
  {KEY("carriers", general.carriers, COLLECTION, "", "Masses gripped to ropes"),
   EACH(carrier_entry, CARRIER_KEYS)},
  {KEY("accidents", general.accidents, COLLECTION, "", "What befalls carriers and spans during a run"),
   EACH(accident_entry, ACCIDENT_KEYS)},
  {KEY("ropeway", ropeway, OBJECT, "", "A monocable line"), .children = ROPEWAY_KEYS},
  {KEY("tramway", tramway, OBJECT, "", "A bicable line along +x"), .children = TRAMWAY_KEYS},
  {KEY("conveyor", conveyor, OBJECT, "", "A belt conveyor along +x"), .children = CONVEYOR_KEYS},
  {KEY("response", general.response, OBJECT, "",
       "The reduced model and its sweep, for funis response"),
   .children = RESPONSE_KEYS},
  {KEY("fluid", general.fluid, OBJECT, "",
       "Drags and buoys the ropes that have a diameter, and drags carriers"),
   .children = FLUID_KEYS},
  {KEY("frame", general.frame, OBJECT, "", "Spins the axes in which the model is given"),
   .children = FRAME_KEYS},
  {KEY("limits", general.limits, OBJECT, "", "What the results are checked against"),
   .children = LIMIT_KEYS},
  {KEY("as_built", as_built, OVERRIDES, "",
       "Overrides that give the model in which ropes are cut and towers are built")},
  {KEY("measured", measured, COLUMNS, "",
       "Values of results by time, with which a run is compared"), OR_TABLE},
  {KEY("line", general.line, OBJECT, "", "For funis line only"), .children = LINE_KEYS},
  {KEY("modes", general.modes, OBJECT, "", "How to find its modes"),
   .children = MODE_KEYS},
  {KEY("simulation", general.simulation, OBJECT, "", "How to run the model"),
   .children = SIMULATION_KEYS},
  {0}};
// clang-format on

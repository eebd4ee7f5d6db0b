// What the tables of keys are written with, and the rows that several of them share.
#ifndef FUNIS_SCHEMA_KEY_ROWS_H
#define FUNIS_SCHEMA_KEY_ROWS_H

#include "input/schema/description.h"
#include "input/schema/keys.h"

extern const struct key DRAG_KEYS[], MATERIAL_KEYS[], POINT_KEYS[], BRAKE_KEYS[], WHEEL_KEYS[],
    GROUND_KEYS[], ROPE_KEYS[], CARRIER_KEYS[];
extern const struct key STARTER_KEYS[], COUPLING_KEYS[], CLUTCH_KEYS[], ORDER_KEYS[];

extern const struct key BREAK_KEYS[], ACCIDENT_KEYS[], GUST_KEYS[];

// The tables are laid out by hand: each key's name, place, type and unit, then its meaning.
#define KEY(key_name, field, key_type, key_unit, key_meaning)                                      \
  .name = (key_name), .offset = offsetof(OWNER, field), .type = KEY_##key_type,                    \
  .unit = (key_unit), .meaning = (key_meaning)
#define REQUIRED .required = true
#define OR_REGIONS .replaced_by = "regions"
#define OR_TABLE .may_be_table = true
#define POSITIVE .range = RANGE_POSITIVE
#define NOT_NEGATIVE .range = RANGE_NOT_NEGATIVE
#define BETWEEN(least, most) .range = RANGE_BETWEEN, .low = (least), .high = (most)
#define OPEN .fallback = NAN
#define NEVER .fallback = INFINITY
#define EACH(item, keys) .children = (keys), .item_size = sizeof(struct item)

#define GROOVE_WIDTH_MEANING                                                                       \
  "A rope that lands outside it derails; by default half the radius, up to 0.1, or 3 rope "        \
  "diameters if more"

// clang-format off
// `in` is the place of the slide_entry within the owner.
#define SLIDE_KEYS_BUT_DIRECTION(in)                                                               \
  {KEY("force", in slide.force, SCHEDULE, "N",                                                     \
       "Along the travel, as from a hydraulic ram; give this or counterweight")},                  \
  {KEY("counterweight", in counterweight, NUMBER, "kg",                                            \
       "Pulls with its weight and adds to the moving mass"), POSITIVE},                            \
  {KEY("mass", in slide.mass, NUMBER, "kg",                                                        \
       "Moving mass, which has no weight; at least that of one element"), NOT_NEGATIVE},           \
  {KEY("damping", in slide.damping, NUMBER, "N s/m", "Drag on the travel"), NOT_NEGATIVE},         \
  {KEY("friction", in slide.friction, SCHEDULE, "N",                                               \
       "Dry friction of the travel, which sticks until the other forces exceed it"),               \
   NOT_NEGATIVE},                                                                                  \
  {KEY("stiffness", in slide.stiffness, NUMBER, "N/m",                                             \
       "Of a spring: the force falls by this for each metre of travel"), NOT_NEGATIVE},            \
  {KEY("winch_speed", in slide.winch_speed, NUMBER, "m/s",                                         \
       "Makes it a winch, which moves at this speed to restore the force"), POSITIVE},             \
  {KEY("winch_band", in slide.winch_band, NUMBER, "",                                              \
       "Share by which the force may stray before the winch starts"),                              \
   BETWEEN(0.001, 1), .fallback = 0.05},                                                           \
  {KEY("stroke", in slide.stroke, INTERVAL, "m", "Travel at the two end stops")},                  \
  {KEY("locked", in locked, BOOLEAN, "", "Stays at travel 0 once the force has set the length")},  \
  {KEY("lock_at", in slide.lock_at, NUMBER, "s", "When it locks, wherever it is then"),            \
   NOT_NEGATIVE, NEVER}

#define MOTOR_AND_BRAKE_KEYS                                                                       \
  {KEY("torque_limit", wheel.torque_limit, NUMBER, "N m",                                          \
       "The motor keeps its speed only within this torque, either way; needs inertia"),            \
   POSITIVE, NEVER},                                                                               \
  {KEY("torque_curve", wheel.torque_curve, CURVE, "m/s and N m",                                   \
       "A motor's torque by rim speed, instead of a speed; needs inertia")},                       \
  {KEY("trip_at", wheel.trip_at, NUMBER, "s", "When the motor is cut; needs inertia"),             \
   NOT_NEGATIVE, NEVER},                                                                           \
  {KEY("brake_torque", wheel.brake_torque, SCHEDULE, "N m",                                        \
       "Capacity of a dry brake, which acts unless the speed is imposed"), NOT_NEGATIVE},          \
  {KEY("backstop", wheel.backstop, BOOLEAN, "", "Keeps it from turning backward; needs inertia")}, \
  {KEY("brakes", brakes, COLLECTION, "", "Dry brakes that are set off, and then cut the motor"),   \
   EACH(brake_entry, BRAKE_KEYS)}

#define STARTING_KEYS                                                                              \
  {KEY("starter", starter, OBJECT, "", "When and how its motor starts from rest"),                 \
   .children = STARTER_KEYS},                                                                      \
  {KEY("coupling", coupling, OBJECT, "", "A fluid coupling after the motor of its torque_curve"),  \
   .children = COUPLING_KEYS}

#define ROPE_LOAD_ROWS(within)                                                                     \
  {KEY("force_per_length", within load.force_per_length, VECTOR_SCHEDULE, "N/m",                   \
       "On each unstretched metre; it keeps its direction"), REQUIRED},                            \
  {KEY("from", within load.from, NUMBER, "m",                                                      \
       "Unstretched distance from the path's start at which it begins"), NOT_NEGATIVE},            \
  {KEY("to", within load.to, NUMBER, "m", "At which it ends; by default with the rope"),           \
   POSITIVE, OPEN}

#define SWING_KEYS                                                                                 \
  {KEY("hanger_length", swing.hanger_length, NUMBER, "m",                                          \
       "From the grip to the centre of mass; with it the carrier swings"), NOT_NEGATIVE},          \
  {KEY("inertia", swing.inertia, NUMBER, "kg m2",                                                  \
       "Of the empty carrier about its centre of mass, for both swings"), NOT_NEGATIVE},           \
  {KEY("swing_damping", swing.damping, NUMBER, "N m s", "Moment per rad/s of swing"),              \
   NOT_NEGATIVE},                                                                                  \
  {KEY("drag_area", swing.drag_area, NUMBER, "m2", "Area times coefficient of drag"),              \
   NOT_NEGATIVE},                                                                                  \
  {KEY("depth", swing.depth, NUMBER, "m",                                                          \
       "From the centre of mass down to the underside, for clearance"), NOT_NEGATIVE}
// clang-format on

#endif

// The carriage on which a carrier runs along a track rope, while its grip holds the haul rope.
#ifndef FUNIS_MODEL_CARRIAGE_H
#define FUNIS_MODEL_CARRIAGE_H

#include "base/vector.h"

// It clamps the track rope, and cuts the drive's motor.
struct track_brake {
  double force;            // N, when fully closed; 0 if there is no brake
  double slack_tension;    // N: less than this in the haul rope, on either side, sets it off
  double at;               // s, when it is set off anyway; or infinity
  double delay, rise_time; // s
};

// Where carriers that circulate leave the line. Going into a station, a carrier gives up its mass
// over the first third of `length`, and lets go of the track rope over the second.
struct handover {
  double length;     // m, or 0 for carriers that stay on their rope
  double ends[2];    // m, the x of the two bullwheels
  double parking[2]; // m, unstretched, along the track rope: where its idle bogies wait
  double mass;       // kg, that an empty carrier gives up there
  double stiffness;  // N/m, of the rockers when they have half let go
};

// Its bogies are riders without mass, whose rockers share the load equally.
struct carriage {
  int bogie_count; // 1 or 2; 0 for a carrier that hangs on its grip alone
  int carrier;
  int first_rider;
  double spacing;     // m, unstretched, between the bogies
  double length;      // m, within which it runs into the next
  double wheel_count; // on all its track ropes
  double stiffness;   // N/m, between the bogies and the grip
  struct track_brake brake;
  struct handover handover;
};

struct carriage_state {
  double coupling;      // 0 to 1: how firmly the grip is tied to the bogies
  vec3 support;         // N, of the bogies on the grip
  double brake_time;    // s, when its brake is or was set off; or infinity
  double sliding_time;  // s, from then until it first stood still, or until now
  double slide;         // m, that it has gone along the track rope since then
  bool has_stopped;     // since then
  double holding_since; // s, since when the brake has held it still; or infinity
};

// 0 at either bullwheel, and 3 where the line begins.
static inline double handover_stage(const struct handover *handover, double x) {
  return handover->length > 0
             ? 3 * smaller(x - handover->ends[0], handover->ends[1] - x) / handover->length
             : INFINITY;
}

// The share of a carrier's mass that the line bears.
static inline double share_on_line(const struct handover *handover, double x) {
  double share = clamp(handover_stage(handover, x) - 2, 0, 1);
  return square(share) * (3 - 2 * share);
}

static inline double coupling_at(const struct handover *handover, double x) {
  return clamp(handover_stage(handover, x) - 1, 0, 1);
}

static inline double parking_near(const struct handover *handover, double x) {
  return handover->parking[2 * x > handover->ends[0] + handover->ends[1]];
}

// N, in a step that ends at `time`.
static inline double track_brake_capacity(const struct track_brake *brake, double set_off,
                                          double time) {
  double closing = time - set_off - brake->delay;
  return closing > 1e-12 ? brake->force * smaller(1, closing / brake->rise_time) : 0;
}

#endif

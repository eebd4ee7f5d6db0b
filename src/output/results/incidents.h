// What an engineer must not miss, whatever the limits, and how it is worded.
#ifndef FUNIS_RESULTS_INCIDENTS_H
#define FUNIS_RESULTS_INCIDENTS_H

#include "output/results/rules.h"

// Each has its row in INCIDENTS.
enum incident_kind {
  INCIDENT_ROPE_SLIP,
  INCIDENT_STEADY_SLIP,
  INCIDENT_RUNAWAY,
  INCIDENT_CREEPING_RUNAWAY,
  INCIDENT_STEADY_RUNAWAY,
  INCIDENT_STALL,
  INCIDENT_COUPLING_STALL,
  INCIDENT_STEADY_COUPLING_STALL,
  INCIDENT_STEADY_COUPLING_RUNAWAY,
  INCIDENT_STEADY_STALL,
  INCIDENT_DERAILMENT,
  INCIDENT_PULLED_OUT,
  INCIDENT_LEFT_ASIDE,
  INCIDENT_THROWN_OFF,
  INCIDENT_OVERLOAD,
  INCIDENT_BREAK,
  INCIDENT_CUT,
  INCIDENT_CUT_UNDER_LOAD,
  INCIDENT_FALL,
  INCIDENT_TORN_OFF,
  INCIDENT_CATCH,
  INCIDENT_IMPACT,
  INCIDENT_SHEDDING,
  INCIDENT_GROUNDING,
  INCIDENT_LIFT_OFF,
  INCIDENT_BELT_LIFT,
  INCIDENT_LEAVES_TROUGH,
  INCIDENT_DRIFTS_INWARD,
  INCIDENT_DRIFTS_OUTWARD,
  INCIDENT_BUCKLING,
  INCIDENT_SLACK,
  INCIDENT_SAGGING,
  INCIDENT_END_STOP,
  INCIDENT_ROLL_BACK,
  INCIDENT_LONG_ROLL_BACK,
  INCIDENT_OVERHAULED,
  INCIDENT_BRAKE_SLIPS,
  INCIDENT_RUN_ON,
  INCIDENT_LONG_RUN_ON,
  INCIDENT_NO_STOP,
  INCIDENT_WINCH_EMPTY,
  INCIDENT_WINCH_FULL,
  INCIDENT_OVERWIND,
  INCIDENT_GRIP_SLIP,
  INCIDENT_STEADY_GRIP_SLIP,
  INCIDENT_COLLISION,
  INCIDENT_RIDER_LIFT,
  INCIDENT_RIDER_END,
  INCIDENT_RIDER_CAUGHT,
  INCIDENT_RIDERS_MEET,
  INCIDENT_KINDS
};

struct incident_rule {
  const char *name;
  const char *text; // {where}, {value}, {reference} and {time} stand for those of the finding
  bool loses_control;
  enum finding_kind allowed_by; // the kind whose limit, if stated, judges it instead; or 0
};
extern const struct incident_rule INCIDENTS[INCIDENT_KINDS];

struct incident {
  enum incident_kind kind;
  struct finding finding;
};

void describe_incident(enum incident_kind kind, const struct finding *finding, char *text,
                       int size);

#endif

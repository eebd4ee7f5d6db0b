// The register of a model's schedules. The time step, the default step, funis_control, the response
// and the branching of a run all read it.
#ifndef FUNIS_MODEL_SCHEDULES_H
#define FUNIS_MODEL_SCHEDULES_H

#include "kernel/model/model.h"

enum schedule_owner { OF_MODEL, OF_WHEEL, OF_POINT, OF_ROPE_LOAD, OF_ROPE, OF_DRAG, OF_FEED };

// When a program may replace a schedule between steps.
enum control_rule {
  CONTROL_IF_GIVEN,
  CONTROL_ALWAYS,
  CONTROL_NEVER, // its rate of change exerts a force, which a constant would lack
  CONTROL_IN_FLUID,
  CONTROL_WHILE_MOVED,
  CONTROL_WHILE_DRIVEN,
  CONTROL_IF_FREE,
  CONTROL_IF_SLIDING
};

struct schedule_kind {
  size_t offset;       // in the owner's structure
  const char *key;     // from the owner's object in the model file
  int component_count; // 1 or 3
  enum control_rule control;
  const char *arm_key; // for a wheel on an arm, whose torque is scheduled as a force at its centre
  enum schedule_owner owner;
  bool is_never_negative;
  bool is_forcing;     // the response takes it as an input
  bool acts_gradually; // only its integral loads the model, so fixed steps need not follow it
};

// Goes through all schedules, given or not, until `kind` is NULL.
struct schedule_walk {
  const struct schedule_kind *kind;
  const struct schedule *schedule;
  int index, count; // of its owner, and of all such owners
  size_t stride;    // bytes, from one owner to the next
};

// Begins at the first kind after `kind` that has an owner, or with NULL at the first of all.
struct schedule_walk schedules_after(const struct model *model, const struct schedule_kind *kind);

static inline void next_schedule(const struct model *model, struct schedule_walk *walk) {
  if (++walk->index < walk->count) {
    walk->schedule = (const void *)((const char *)walk->schedule + walk->stride);
  } else {
    *walk = schedules_after(model, walk->kind);
  }
}

#define FOR_EACH_SCHEDULE(at, model)                                                               \
  for (struct schedule_walk(at) = schedules_after(model, NULL); (at).kind;                         \
       next_schedule(model, &(at)))

// Gives each its number, by which a state finds what replaces it.
void number_schedules(struct model *model);

// A schedule's dotted path is these three together, with a dot after an owner that is not "".
struct schedule_path {
  const char *group, *owner, *key;
};

struct schedule_path schedule_path(const struct model *model, const struct schedule_walk *at);

#endif

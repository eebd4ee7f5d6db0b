#include "kernel/model/schedules.h"

#define MODEL(member) .owner = OF_MODEL, .offset = offsetof(struct model, member)
#define WHEEL(member) .owner = OF_WHEEL, .offset = offsetof(struct wheel, member)
#define POINT(member) .owner = OF_POINT, .offset = offsetof(struct point, member)
#define ROPE_LOAD(member) .owner = OF_ROPE_LOAD, .offset = offsetof(struct rope_load, member)
#define ROPE(member) .owner = OF_ROPE, .offset = offsetof(struct rope, member)
#define DRAG(member) .owner = OF_DRAG, .offset = offsetof(struct drag, member)
#define FEED(member) .owner = OF_FEED, .offset = offsetof(struct feed, member)

static const struct schedule_kind SCHEDULE_KINDS[] = {
    {MODEL(fluid.velocity), "fluid.velocity", 3, .control = CONTROL_IN_FLUID},
    {MODEL(frame.spin), "frame.spin", 3, .control = CONTROL_NEVER},
    {WHEEL(rim_speed), "rim_speed", 1, .control = CONTROL_WHILE_DRIVEN},
    {WHEEL(torque), "torque", 1, .control = CONTROL_IF_FREE},
    {WHEEL(brake_torque), "brake_torque", 1, CONTROL_IF_FREE, .is_never_negative = true},
    {WHEEL(motor.voltage), "starter.voltage", 1, CONTROL_IF_GIVEN, .is_never_negative = true},
    {WHEEL(motor.rotor_resistance), "starter.rotor_resistance", 1, CONTROL_IF_GIVEN,
     .is_never_negative = true},
    {WHEEL(motor.fill), "coupling.fill", 1, CONTROL_IF_GIVEN, .is_never_negative = true},
    {WHEEL(slide.force), "slide.force", 1, CONTROL_IF_SLIDING, .arm_key = "arm.torque"},
    {WHEEL(slide.friction), "slide.friction", 1, CONTROL_IF_SLIDING, .arm_key = "arm.friction",
     .is_never_negative = true},
    {POINT(velocity), "velocity", 3, .control = CONTROL_WHILE_MOVED},
    {POINT(force), "force", 3, CONTROL_ALWAYS, .is_forcing = true},
    {POINT(moment), "moment", 3, .control = CONTROL_IF_GIVEN},
    {POINT(spin), "spin", 3, .control = CONTROL_IF_GIVEN},
    {POINT(brake_force), "brake_force", 1, CONTROL_IF_GIVEN, .is_never_negative = true},
    {ROPE_LOAD(force_per_length), "force_per_length", 3, CONTROL_ALWAYS, .is_forcing = true},
    {ROPE(transport_speed), "transport_speed", 1, CONTROL_IF_GIVEN, .is_forcing = true},
    {ROPE(contents.speed), "contents.speed", 1, .control = CONTROL_NEVER},
    {ROPE(bulk.feed), "feed", 1, CONTROL_IF_GIVEN, .is_never_negative = true,
     .acts_gradually = true},
    {DRAG(force), "force", 1, CONTROL_IF_GIVEN, .is_never_negative = true},
    {FEED(rate), "rate", 1, CONTROL_IF_GIVEN, .is_never_negative = true},
    {0}};

struct owners {
  void *first; // NULL for the model itself
  int count;
  size_t stride; // bytes
};

static struct owners owners_of(const struct model *model, enum schedule_owner owner) {
  switch (owner) {
  case OF_WHEEL:
    return (struct owners){model->wheels, model->wheel_count, sizeof *model->wheels};
  case OF_POINT:
    return (struct owners){model->points, model->point_count, sizeof *model->points};
  case OF_ROPE_LOAD:
    return (struct owners){model->rope_loads, model->rope_load_count, sizeof *model->rope_loads};
  case OF_ROPE:
    return (struct owners){model->ropes, model->rope_count, sizeof *model->ropes};
  case OF_DRAG:
    return (struct owners){model->drags, model->drag_count, sizeof *model->drags};
  case OF_FEED:
    return (struct owners){model->feeds, model->feed_count, sizeof *model->feeds};
  default:
    return (struct owners){NULL, 1, 0};
  }
}

struct schedule_walk schedules_after(const struct model *model, const struct schedule_kind *kind) {
  for (kind = kind ? kind + 1 : SCHEDULE_KINDS; kind->key; kind++) {
    struct owners owners = owners_of(model, kind->owner);
    if (owners.count > 0) {
      const char *first = owners.first ? owners.first : (const void *)model;
      return (struct schedule_walk){kind, (const void *)(first + kind->offset), 0, owners.count,
                                    owners.stride};
    }
  }
  return (struct schedule_walk){0};
}

void number_schedules(struct model *model) {
  FOR_EACH_SCHEDULE (at, model) {
    void *owners = owners_of(model, at.kind->owner).first;
    char *first = owners ? owners : model;
    struct schedule *schedule = (void *)(first + (size_t)at.index * at.stride + at.kind->offset);
    schedule->number = ++model->schedule_count;
  }
}

struct schedule_path schedule_path(const struct model *model, const struct schedule_walk *at) {
  const char *key = at->kind->key;
  switch (at->kind->owner) {
  case OF_WHEEL: {
    const struct wheel *wheel = &model->wheels[at->index];
    bool is_arm = at->kind->arm_key && wheel->mount.kind == MOUNT_ARM;
    key = at->schedule == &wheel->rim_speed ? wheel_speed_key(wheel) : key;
    return (struct schedule_path){"", wheel->name, is_arm ? at->kind->arm_key : key};
  }
  case OF_POINT:
    return (struct schedule_path){"points.", model->points[at->index].name, key};
  case OF_ROPE_LOAD:
    return (struct schedule_path){"", model->rope_loads[at->index].name, key};
  case OF_ROPE:
    return (struct schedule_path){"", model->ropes[at->index].path, key};
  case OF_DRAG:
    return (struct schedule_path){"", model->drags[at->index].name, key};
  case OF_FEED:
    return (struct schedule_path){"", model->feeds[at->index].name, key};
  default:
    return (struct schedule_path){"", "", key};
  }
}

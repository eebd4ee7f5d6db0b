#include "machines/conveyor/resistances.h"

#include "input/schema/reader.h"
#include "machines/conveyor/sides.h"

struct builder {
  const struct description *description;
  const struct conveyor_entry *entry;
  const struct wrap *wraps;
  struct model *model;
  struct diagnostics *diagnostics;
};

static void add_drag(const struct builder *builder, struct drag drag) {
  builder->model->drags[builder->model->drag_count++] = drag;
}

// Unit: the belt's direction where it meets a pulley (end 0) or leaves it (end 1).
static vec3 direction_at(const struct builder *builder, int pulley, int end) {
  vec3 axis = ((const struct wheel_entry *)builder->description->wheels.items)[pulley].wheel.axis;
  return vec_cross(axis, wrap_radial(&builder->wraps[pulley], axis, end));
}

// Of the strands of a side that pass x towards that side's end, the first.
static bool find_place(const struct builder *builder, const char *path, enum belt_side side,
                       double x, struct strand_place *place) {
  const struct model *model = builder->model;
  double way = side == BELT_CARRY ? 1 : -1;
  for (int index = side_first(model, side); index < side_end(model, side); index++) {
    const vec3 *ends = model->strands[index].ends;
    // A side reaches to the middle of the pulleys at its ends, and a little further.
    double slack =
        side == BELT_CARRY ? 0 : builder->entry->head.radius + builder->entry->tail.radius;
    if (way * (ends[1].x - ends[0].x) > fabs(ends[1].z - ends[0].z) / 2 &&
        way * (x - ends[0].x) >= -slack && way * (ends[1].x - x) >= -slack) {
      *place = (struct strand_place){index, vec(way, 0, 0), way * x, 0};
      return true;
    }
  }
  return fail_input(
      builder->diagnostics,
      "%s.x: the %s side does not pass there; give an x between two of its pulleys, in m", path,
      side == BELT_CARRY ? "carrying" : "return");
}

// The bulk lies between the skirts to the depth load / (density x width), and presses on both.
// While it is accelerated, over (v^2 - v0^2) / (2 g mu), it goes at the mean of the two speeds.
static bool add_skirts(const struct builder *builder, const struct skirts_entry *skirts,
                       int index) {
  double density = builder->entry->bulk_density;
  if (isnan(density)) {
    return fail_input(builder->diagnostics, "%s: needs conveyor.bulk_density; add it, in kg/m3",
                      skirts->entry.path);
  }
  struct strand_place place = builder->model->feeds[index].place;
  double factor = skirts->friction / (density * square(skirts->width));
  add_drag(builder, (struct drag){.name = skirts->entry.path,
                                  .place = place,
                                  .law = DRAG_LANDING,
                                  .factor = 2 * factor / skirts->belt_friction,
                                  .feed = index});
  // The load is read where all of it has landed.
  const struct strand *strand = &builder->model->strands[place.strand];
  place.at = larger(place.at, strand->ends[0].x + place.margin) +
             larger(skirts->length / 2, place.margin + strand->row.spacing);
  place.at = smaller(place.at, strand->ends[1].x - place.margin);
  add_drag(builder,
           (struct drag){.name = skirts->entry.path,
                         .place = place,
                         .law = DRAG_SKIRTS,
                         .factor = factor * -builder->description->gravity.z * skirts->length,
                         .greatest_load = density * square(skirts->width)});
  return true;
}

static bool add_constant_drag(const struct builder *builder, const char *path,
                              struct strand_place place, double force) {
  add_drag(builder,
           (struct drag){.name = path, .place = place, .law = DRAG_CONSTANT, .factor = force});
  return true;
}

static bool add_cleaner(const struct builder *builder, const struct cleaner_entry *cleaner) {
  int pulley = cleaner->at ? require_entry(builder->description->wheels, sizeof(struct wheel_entry),
                                           cleaner->at, cleaner->entry.path, "at", "pulley",
                                           builder->diagnostics)
                           : head_pulley(builder->model);
  return pulley >= 0 &&
         add_constant_drag(
             builder, cleaner->entry.path,
             (struct strand_place){pulley, direction_at(builder, pulley, 1), -INFINITY, 0},
             cleaner->area * cleaner->pressure * cleaner->friction);
}

static bool add_plough(const struct builder *builder, const struct plough_entry *plough) {
  const struct belt_entry *belt = &builder->entry->belt;
  struct strand_place place;
  return (belt->entry.given ||
          fail_input(builder->diagnostics,
                     "%s: needs the width of conveyor.belt; add that, or use drags",
                     plough->entry.path)) &&
         find_place(builder, plough->entry.path, BELT_RETURN, plough->x, &place) &&
         add_constant_drag(builder, plough->entry.path, place,
                           plough->force_per_width * belt->width);
}

static bool add_scheduled_drag(const struct builder *builder, const struct belt_drag_entry *given) {
  struct drag drag = {.name = given->entry.path, .force = given->force};
  bool is_placed =
      find_place(builder, given->entry.path, (enum belt_side)given->side, given->x, &drag.place);
  add_drag(builder, drag);
  return is_placed;
}

// It acts on the belt just before the pulley, so a drive's pull includes its own.
static void add_pulley_drag(const struct builder *builder, const struct carcass *carcass,
                            const struct pulley_entry *pulley, int index) {
  int count = builder->model->strand_count;
  double diameter = 2 * pulley->radius;
  struct drag drag = {
      .name = pulley->entry.path,
      .place = {(index + count - 1) % count, direction_at(builder, index, 0), INFINITY, 0},
      .law = DRAG_PULLEY,
      .factor = carcass->bending_share / diameter,
      .bending = carcass->bending_force / diameter,
      .bearing = pulley->bearing_friction * pulley->shaft_diameter / diameter,
      .leaving = direction_at(builder, index, 1),
      .weight = vec_scale(pulley->mass, builder->description->gravity)};
  if (drag.bending + drag.bearing > 0) {
    add_drag(builder, drag);
  }
}

static void warn_if_nothing_resists(const struct model *model, struct diagnostics *diagnostics) {
  bool resists = model->ropes->material.viscous_damping > 0;
  for (const struct strand *at = model->strands; at < model->strands + model->strand_count; at++) {
    resists |=
        strand_has_idlers(at) && row_resistance(&at->row, smaller(at->ends[0].x, at->ends[1].x),
                                                larger(at->ends[0].x, at->ends[1].x)) > 0;
  }
  if (!resists) {
    warn(diagnostics,
         "conveyor.resistance: the idlers have none, so the pull is too low and the belt "
         "coasts too far; 0.02 is usual");
  }
}

bool make_resistances(const struct description *description, const struct conveyor_entry *entry,
                      struct pulley_list pulleys, const struct carcass *carcass,
                      const struct wrap *wraps, struct model *model, struct arena *arena,
                      struct diagnostics *diagnostics) {
  struct builder builder = {description, entry, wraps, model, diagnostics};
  if (!ALLOCATE(arena, model->drags,
                2L * model->feed_count + entry->cleaners.count + entry->ploughs.count +
                    entry->drags.count + model->strand_count)) {
    return fail_memory(diagnostics);
  }
  const struct feed_entry *feeds = entry->feeds.items;
  const struct cleaner_entry *cleaners = entry->cleaners.items;
  const struct plough_entry *ploughs = entry->ploughs.items;
  const struct belt_drag_entry *drags = entry->drags.items;
  bool valid = true;
  for (int index = 0; valid && index < entry->feeds.count; index++) {
    valid = !feeds[index].skirts.entry.given || add_skirts(&builder, &feeds[index].skirts, index);
  }
  const struct tripper_entry *trippers = entry->trippers.items;
  for (int index = 0; valid && index < entry->trippers.count; index++) {
    valid = !trippers[index].skirts.entry.given ||
            add_skirts(&builder, &trippers[index].skirts, entry->feeds.count + index);
  }
  for (int index = 0; valid && index < entry->cleaners.count; index++) {
    valid = add_cleaner(&builder, &cleaners[index]);
  }
  for (int index = 0; valid && index < entry->ploughs.count; index++) {
    valid = add_plough(&builder, &ploughs[index]);
  }
  for (int index = 0; valid && index < entry->drags.count; index++) {
    valid = add_scheduled_drag(&builder, &drags[index]);
  }
  for (int index = 0; index < model->strand_count; index++) {
    add_pulley_drag(&builder, carcass, &pulleys.items[index], index);
  }
  warn_if_nothing_resists(model, diagnostics);
  return valid;
}

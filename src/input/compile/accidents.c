#include "input/compile/accidents.h"

#include "input/schema/reader.h"
#include "kernel/model/drums.h"

#include <string.h>

enum { SLOW_BELT = 50000 }; // elements

// Whether whatever travels on the rope falls with it. A loop that ends at no point is a machine.
static bool bears_load(const struct model *model, int index) {
  const struct rope *rope = &model->ropes[index];
  bool bears = rope_is_ridden(model, index);
  bool has_point = false; // or a carriage, which it only hauls
  for (int carrier = 0; carrier < model->carrier_count; carrier++) {
    bool *has = carrier_has_carriage(&model->carriers[carrier]) ? &has_point : &bears;
    *has |= model->carriers[carrier].rope == index && !model->carriers[carrier].is_debris;
  }
  for (int mark = 0; mark < rope->mark_count; mark++) {
    has_point |= rope_point_at_mark(model, rope, mark) >= 0;
  }
  return bears || !has_point;
}

static bool check_break(const struct break_entry *entry, const struct model *model,
                        const struct rope *rope, struct diagnostics *diagnostics) {
  const char *path = entry->entry.path;
  if (isnan(entry->at) && isfinite(entry->time)) {
    return fail_input(diagnostics, "%s.at: missing; add where the rope is cut, in m", path);
  }
  if (!isnan(entry->at) && !break_can_happen(entry)) {
    return fail_input(diagnostics, "%s.time: missing; add it, in s, or overload", path);
  }
  bool may_grow = winch_at_end(model, rope, 0) || winch_at_end(model, rope, 1);
  if (entry->at > 1.01 * rope->length && !may_grow) {
    return fail_input(diagnostics,
                      "%s.at: %g m is beyond the end of the rope; give less than its %.6g m", path,
                      entry->at, rope->length);
  }
  if (entry->overload && isnan(rope->material.breaking_force)) {
    return fail_input(diagnostics,
                      "%s.overload: the rope's material has no breaking_force; add it, in N", path);
  }
  return !rope_is_rod(rope) || !break_can_happen(entry) ||
         fail_input(diagnostics, "%s: a rod cannot part; remove this, or the material's EI", path);
}

// A rope that is cut may also part from overload, before that or after it.
static bool compile_break(const struct break_entry *entry, int rope, struct model *model,
                          struct diagnostics *diagnostics) {
  if (!entry->entry.given) {
    return true;
  }
  if (break_can_happen(entry) && model->ropes[rope].strand_count > 0 &&
      model->element_count > SLOW_BELT) {
    warn(diagnostics, "%s needs a moving mesh, here of %d elements, on which the run will be slow",
         entry->entry.path, model->element_count);
  }
  struct accident accident = {.kind = ACCIDENT_BREAK,
                              .path = entry->entry.path,
                              .rope = rope,
                              .time = entry->time,
                              .strength = INFINITY,
                              .passage = -1,
                              .at = entry->at,
                              .drops_load = bears_load(model, rope)};
  if (isfinite(entry->time)) {
    model->accidents[model->accident_count++] = accident;
    accident.at = NAN;
  }
  if (entry->overload) {
    accident.time = INFINITY;
    accident.strength = model->ropes[rope].material.breaking_force;
    model->accidents[model->accident_count++] = accident;
  }
  return check_break(entry, model, &model->ropes[rope], diagnostics);
}

enum mesh_need mesh_need_of_accidents(const struct description *description) {
  const struct accident_entry *entries = description->accidents.items;
  enum mesh_need need = ANY_MESH;
  for (const struct accident_entry *at = entries; at < entries + description->accidents.count;
       at++) {
    if (at->kind == ACCIDENT_SHEDDING && (at->after || at->from > 0 || at->to > 0)) {
      return MOVING_MESH_REQUIRED; // the bare stretch goes with the rope
    }
    need = at->kind == ACCIDENT_CATCH || at->kind == ACCIDENT_IMPACT ? MOVING_MESH_PREFERRED : need;
  }
  return need;
}

#define KIND(name) (1 << ACCIDENT_##name)

static bool check_keys(const struct accident_entry *entry, struct diagnostics *diagnostics) {
  const struct {
    const char *name;
    bool is_given;
    int taken_by, needed_by; // a bit for each kind
  } keys[] = {{"carrier", entry->carrier, KIND(FALL) | KIND(CATCH), KIND(FALL) | KIND(CATCH)},
              {"grip_force", !isnan(entry->grip_force), KIND(FALL), 0},
              {"tower", entry->tower, KIND(CATCH), 0},
              {"distance", !isnan(entry->distance), KIND(CATCH), 0},
              {"rope", entry->rope, KIND(IMPACT), 0},
              {"at", !isnan(entry->at), KIND(IMPACT), KIND(IMPACT)},
              {"mass", !isnan(entry->mass), KIND(IMPACT), KIND(IMPACT)},
              {"speed", !isnan(entry->speed), KIND(IMPACT), 0},
              {"after", entry->after, KIND(SHEDDING), 0},
              {"from", !isnan(entry->from), entry->after ? 0 : KIND(SHEDDING), 0},
              {"to", !isnan(entry->to), entry->after ? 0 : KIND(SHEDDING), 0},
              {"time", !isnan(entry->time), isnan(entry->grip_force) ? ~0 : 0,
               isnan(entry->grip_force) && !entry->tower ? ~0 : 0}};
  for (size_t index = 0; index < sizeof keys / sizeof *keys; index++) {
    if (keys[index].is_given ? !(keys[index].taken_by >> entry->kind & 1)
                             : keys[index].needed_by >> entry->kind & 1) {
      return fail_input(diagnostics, "%s.%s: %s", entry->entry.path, keys[index].name,
                        keys[index].is_given
                            ? "does not go with the kind or the other keys; remove it"
                            : "missing, and this kind needs it; add it");
    }
  }
  return true;
}

static bool add_debris(struct description *description, struct accident_entry *entry,
                       struct arena *arena, struct diagnostics *diagnostics) {
  struct list *list = &description->carriers;
  struct carrier_entry *carriers = NULL;
  if (find_entry(*list, sizeof *carriers, entry->entry.name) >= 0) {
    return fail_input(diagnostics, "%s: a carrier has this name too; rename one of them",
                      entry->entry.path);
  }
  if (!ALLOCATE(arena, carriers, list->count + 1L)) {
    return fail_memory(diagnostics);
  }
  COPY(carriers + 1, list->items, list->count); // a machine's own carriers stay the last
  if (list->count > 0 && carriers[list->count].detaches) {
    return fail_input(diagnostics,
                      "%s: the mass could not pass the stations of a detachable line; remove this, "
                      "or ropeway.carriers.detachable",
                      entry->entry.path);
  }
  carriers[0] = (struct carrier_entry){.entry = entry->entry,
                                       .rope = entry->rope ? entry->rope : "haul",
                                       .at = entry->at,
                                       .is_debris = true};
  *list = (struct list){list->count + 1, carriers};
  entry->carrier = entry->entry.name;
  return true;
}

static int find_carrier(const struct description *description, const struct accident_entry *entry,
                        struct diagnostics *diagnostics) {
  return require_entry(description->carriers, sizeof(struct carrier_entry), entry->carrier,
                       entry->entry.path, "carrier", "carrier", diagnostics);
}

bool prepare_accidents(struct description *description, struct arena *arena,
                       struct diagnostics *diagnostics) {
  struct accident_entry *entries = description->accidents.items;
  for (struct accident_entry *at = entries; at < entries + description->accidents.count; at++) {
    if (!check_keys(at, diagnostics) ||
        (at->kind == ACCIDENT_IMPACT && !add_debris(description, at, arena, diagnostics))) {
      return false;
    }
  }
  for (struct accident_entry *at = entries; at < entries + description->accidents.count; at++) {
    int carrier = at->carrier ? find_carrier(description, at, diagnostics) : 0;
    if (carrier < 0) {
      return false;
    }
    if (at->carrier) {
      struct carrier_entry *victim = (struct carrier_entry *)description->carriers.items + carrier;
      victim->has_accident = true;
      victim->may_fall |= at->kind == ACCIDENT_FALL;
    }
  }
  return true;
}

// The tower of which a passage's wheel is a part, or else that wheel.
static const struct wheel *support_of(const struct model *model, int passage) {
  const struct wheel *wheel = &model->wheels[model->passages[passage].wheel];
  return wheel->tower < 0 ? wheel : &model->wheels[wheel->tower];
}

// The middle one of the passages over the same support that begin with `first`.
static int middle_passage(const struct model *model, int first) {
  return first + support_of(model, first)->roller_count / 2;
}

// The rope's first passage over the support of that name, or -1 with an error.
static int find_support(const struct model *model, const struct rope *rope, const char *name,
                        const char *path, const char *key, struct diagnostics *diagnostics) {
  int end = rope->first_passage + rope->passage_count;
  for (int index = rope->first_passage; index < end; index++) {
    const struct wheel *wheel = support_of(model, index);
    if (strcmp(wheel->name, name) == 0) {
      return index;
    }
  }
  (void)fail_input(diagnostics,
                   "%s.%s: ropes.%s does not pass '%s'; name a tower or a wheel of it as the "
                   "results do, such as \"%s\"",
                   path, key, rope->name, name,
                   rope->passage_count > 0 ? support_of(model, end - 1)->name : "wheels.NAME");
  return -1;
}

static bool check_fall(const struct accident *accident, const struct model *model,
                       struct diagnostics *diagnostics) {
  const struct carrier *carrier = &model->carriers[accident->carrier];
  const char *obstacle = rope_is_rod(&model->ropes[accident->rope]) ? "the EI of its rope"
                         : model->settings.scheme == SCHEME_THETA && model->settings.theta != 1
                             ? "simulation.theta"
                         : carrier->mass == 0 ? "this, as it has no mass"
                                              : NULL;
  return !obstacle || fail_input(diagnostics, "%s: carriers.%s cannot fall; remove %s",
                                 accident->path, carrier->name, obstacle);
}

// Only a ropeway's haul rope, which is the last, can have ice.
static bool compile_shedding(const struct accident_entry *entry, const struct model *model,
                             struct accident *accident, struct diagnostics *diagnostics) {
  accident->rope = model->rope_count - 1;
  accident->from = isnan(entry->from) ? 0 : entry->from;
  accident->to = isnan(entry->to) ? INFINITY : entry->to;
  const struct rope *rope = &model->ropes[accident->rope];
  if (model->rope_count == 0 || !(rope->ice.thickness > 0)) {
    return fail_input(diagnostics, "%s: there is no ice to shed; add ropeway.ice", accident->path);
  }
  if (accident->from >= smaller(accident->to, rope->length)) {
    return fail_input(
        diagnostics,
        "%s.from: leaves no rope to shed; give less than to, and than the rope's %.6g m",
        accident->path, rope->length);
  }
  int first = entry->after
                  ? find_support(model, rope, entry->after, accident->path, "after", diagnostics)
                  : -1;
  if (first >= 0) {
    int next = first;
    while (support_of(model, next) == support_of(model, first)) {
      next = rope->first_passage + (next + 1 - rope->first_passage) % rope->passage_count;
    }
    accident->passage = middle_passage(model, first);
    accident->next_passage = middle_passage(model, next);
  }
  return first >= 0 || !entry->after;
}

static bool compile_accident(const struct description *description,
                             const struct accident_entry *entry, struct model *model,
                             struct diagnostics *diagnostics) {
  struct accident *accident = &model->accidents[model->accident_count++];
  *accident = (struct accident){.kind = entry->kind,
                                .path = entry->entry.path,
                                .time = !isnan(entry->time) ? entry->time
                                        : entry->tower      ? 0
                                                            : INFINITY,
                                .strength = isnan(entry->grip_force) ? INFINITY : entry->grip_force,
                                .passage = -1,
                                .distance = entry->distance,
                                .mass = entry->mass,
                                .speed = isnan(entry->speed) ? 0 : entry->speed};
  if (entry->kind == ACCIDENT_SHEDDING) {
    return compile_shedding(entry, model, accident, diagnostics);
  }
  accident->carrier = find_carrier(description, entry, diagnostics);
  accident->rope = model->carriers[accident->carrier].rope;
  if (entry->tower) {
    int first = find_support(model, &model->ropes[accident->rope], entry->tower, accident->path,
                             "tower", diagnostics);
    accident->passage = first < 0 ? -1 : middle_passage(model, first);
    return first >= 0;
  }
  return entry->kind != ACCIDENT_FALL || check_fall(accident, model, diagnostics);
}

bool compile_accidents(const struct description *description, const struct break_entry *belt,
                       struct model *model, struct arena *arena, struct diagnostics *diagnostics) {
  const struct rope_entry *ropes = description->ropes.items;
  bool valid =
      ALLOCATE(arena, model->accidents, 2L * model->rope_count + description->accidents.count) ||
      fail_memory(diagnostics);
  for (int rope = 0; valid && rope < model->rope_count; rope++) {
    valid = compile_break(belt ? belt : &ropes[rope].parting, rope, model, diagnostics);
  }
  const struct accident_entry *entries = description->accidents.items;
  for (int index = 0; valid && index < description->accidents.count; index++) {
    valid = compile_accident(description, &entries[index], model, diagnostics);
  }
  return valid;
}

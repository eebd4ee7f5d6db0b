#include "results/channels.h"

#include "analysis/energy.h"

#include <string.h>

// All the passages of one wheel together.
struct wheel_reading {
  vec3 force;        // N
  double pull;       // N
  int first_passage; // or -1
};

// The functions below name each result and give its value. They run once to count the channels,
// once to name them, and then at every step, so names and values cannot part ways.
struct emitter {
  struct channels *channels;
  const struct model *model;
  const struct state *state;
  const struct contact_set *contacts;
  struct arena *naming; // not NULL while naming
  const char *group, *member;
  int next;
};

static void emit_component(struct emitter *emitter, const char *key, double value, int component,
                           bool from_impulse) {
  int index = emitter->next++;
  if (emitter->channels->scratch) {
    emitter->channels->scratch[index] = value + 0.0; // no negative zero
  }
  if (emitter->naming) {
    const char *result =
        arena_text(emitter->naming, "%s%s.%s", emitter->group, emitter->member, key);
    const char *name =
        component < 0 ? result : arena_text(emitter->naming, "%s.%c", result, 'x' + component);
    emitter->channels->items[index] = (struct channel){result, name, component, from_impulse};
  }
}

static void emit(struct emitter *emitter, const char *key, double value) {
  emit_component(emitter, key, value, -1, false);
}

static void emit_impulsive(struct emitter *emitter, const char *key, double value) {
  emit_component(emitter, key, value, -1, true);
}

static void emit_vector(struct emitter *emitter, const char *key, vec3 value, bool from_impulse) {
  for (int component = 0; component < 3; component++) {
    emit_component(emitter, key, value.at[component], component, from_impulse);
  }
}

static void enter(struct emitter *emitter, const char *group, const char *member) {
  emitter->group = group;
  emitter->member = member;
}

static void emit_point(struct emitter *emitter, int point) {
  enter(emitter, "points.", emitter->model->points[point].name);
  emit_vector(emitter, "position", emitter->state->position[point], false);
  emit_vector(emitter, "velocity", emitter->state->velocity[point], false);
  emit_vector(emitter, "force", emitter->channels->point_forces[point], false);
}

static void emit_rope(struct emitter *emitter, const struct rope *rope) {
  const struct model *model = emitter->model;
  const struct state *state = emitter->state;
  double at_start = node_tension(model, state, rope, 0);
  double at_end = node_tension(model, state, rope, rope->element_count);
  double least = smaller(at_start, at_end);
  double greatest = larger(at_start, at_end);
  double lowest = state->position[rope_block(model, rope, 0)].z;
  for (int element = rope->first_element; element < rope->first_element + rope->element_count;
       element++) {
    least = smaller(least, state->tension[element]);
    greatest = larger(greatest, state->tension[element]);
    lowest = smaller(lowest, state->position[model->head[element]].z);
  }
  enter(emitter, "ropes.", rope->name);
  emit(emitter, "length", rope->length);
  emit(emitter, "tension_min", least);
  emit(emitter, "tension_max", greatest);
  emit(emitter, "lowest_z", lowest);
}

// Of the first rope on the wheel.
static double wheel_tension(const struct emitter *emitter, int wheel, bool leaving) {
  int passage = emitter->channels->wheels[wheel].first_passage;
  return passage < 0
             ? 0
             : passage_tension(emitter->model, emitter->state, &emitter->model->passages[passage],
                               &emitter->channels->readings[passage], leaving);
}

static void emit_wheel(struct emitter *emitter, int index) {
  const struct wheel *wheel = &emitter->model->wheels[index];
  const struct wheel_reading *reading = &emitter->channels->wheels[index];
  int block = wheel_block(emitter->model, index);
  enter(emitter, "", wheel->name);
  emit_vector(emitter, "force", reading->force, true);
  if (wheel->is_tower) {
    return;
  }
  emit_impulsive(emitter, "pull", reading->pull);
  emit(emitter, "rim_speed", emitter->state->velocity[block].at[WHEEL_SPIN]);
  emit(emitter, "tension_in", wheel_tension(emitter, index, false));
  emit(emitter, "tension_out", wheel_tension(emitter, index, true));
  emit(emitter, "slip_angle",
       reading->first_passage < 0 ? 0
                                  : emitter->channels->readings[reading->first_passage].slip_angle);
  emit(emitter, "travel", emitter->state->position[block].at[WHEEL_TRAVEL]);
}

static void emit_drive(struct emitter *emitter) {
  const struct model *model = emitter->model;
  const struct wheel_reading *wheel = &emitter->channels->wheels[model->drive];
  const struct passage_reading *reading = &emitter->channels->readings[wheel->first_passage];
  const struct rope *rope = &model->ropes[model->passages[wheel->first_passage].rope];
  vec3 velocity = emitter->state->velocity[rope_block(model, rope, reading->first)];
  double speed = emitter->state->velocity[wheel_block(model, model->drive)].at[WHEEL_SPIN];
  double tension_in = wheel_tension(emitter, model->drive, false);
  double tension_out = wheel_tension(emitter, model->drive, true);
  double used =
      friction_used(tension_in, tension_out,
                    rope->material.mass_per_length * vec_dot(velocity, velocity), reading->wrap);
  enter(emitter, "drive", "");
  emit(emitter, "speed", speed);
  emit_impulsive(emitter, "pull", wheel->pull);
  emit_impulsive(emitter, "power", wheel->pull * speed);
  emit(emitter, "tension_in", tension_in);
  emit(emitter, "tension_out", tension_out);
  // A slack side has no grip in reserve.
  emit(emitter, "friction_used", isnan(used) ? model->wheels[model->drive].friction : used);
}

static void emit_energy(struct emitter *emitter) {
  struct stored_energy stored = stored_energy(emitter->model, emitter->state);
  const struct energy_account *account = &emitter->state->energy;
  enter(emitter, "energy", "");
  emit(emitter, "kinetic", stored.kinetic);
  emit(emitter, "elastic", stored.elastic);
  emit(emitter, "gravity", stored.gravity);
  emit(emitter, "work", account->work);
  emit(emitter, "dissipated", account->dissipated);
  emit(emitter, "residual",
       stored.kinetic + stored.elastic + stored.gravity - account->initial - account->work +
           account->dissipated);
}

static void gather_readings(const struct emitter *emitter) {
  const struct model *model = emitter->model;
  struct channels *channels = emitter->channels;
  read_point_forces(model, emitter->state, channels->point_forces);
  read_passages(model, emitter->state, emitter->contacts, channels->readings);
  for (int wheel = 0; wheel < model->wheel_count; wheel++) {
    channels->wheels[wheel] = (struct wheel_reading){.first_passage = -1};
  }
  for (int passage = model->passage_count - 1; passage >= 0; passage--) {
    struct wheel_reading *wheel = &channels->wheels[model->passages[passage].wheel];
    wheel->force = vec_add(wheel->force, channels->readings[passage].force);
    wheel->pull += channels->readings[passage].pull;
    wheel->first_passage = passage;
  }
}

// Returns the number of channels.
static int emit_all(struct emitter emitter) {
  const struct model *model = emitter.model;
  gather_readings(&emitter);
  for (int point = 0; point < model->point_count; point++) {
    emit_point(&emitter, point);
  }
  for (int rope = 0; rope < model->rope_count; rope++) {
    emit_rope(&emitter, &model->ropes[rope]);
  }
  for (int wheel = 0; wheel < model->wheel_count; wheel++) {
    emit_wheel(&emitter, wheel);
  }
  for (const struct carrier *at = model->carriers; at < model->carriers + model->carrier_count;
       at++) {
    enter(&emitter, "carriers.", at->name);
    emit_vector(&emitter, "position", emitter.state->position[at->block], false);
  }
  if (model->drive >= 0) {
    emit_drive(&emitter);
  }
  if (model->tensioner >= 0) {
    enter(&emitter, "tensioner", "");
    emit(&emitter, "travel",
         emitter.state->position[wheel_block(model, model->tensioner)].at[WHEEL_TRAVEL]);
  }
  emit_energy(&emitter);
  return emitter.next;
}

bool channels_create(struct channels *channels, const struct model *model,
                     const struct state *state, const struct contact_set *contacts,
                     struct arena *arena) {
  *channels = (struct channels){.model = model};
  ALLOCATE(arena, channels->readings, model->passage_count);
  ALLOCATE(arena, channels->wheels, model->wheel_count);
  ALLOCATE(arena, channels->point_forces, model->point_count);
  if (arena->exhausted) {
    return false;
  }
  struct emitter emitter = {channels, model, state, contacts, NULL, "", "", 0};
  int count = emit_all(emitter);
  ALLOCATE(arena, channels->items, count);
  ALLOCATE(arena, channels->values, count);
  ALLOCATE(arena, channels->scratch, count);
  if (arena->exhausted) {
    return false;
  }
  emitter.naming = arena;
  channels->count = emit_all(emitter);
  return !arena->exhausted;
}

int channels_measure(struct channels *channels, const struct state *state,
                     const struct contact_set *contacts) {
  emit_all((struct emitter){channels, channels->model, state, contacts, NULL, "", "", 0});
  for (int index = 0; index < channels->count; index++) {
    if (!isfinite(channels->scratch[index])) {
      return index;
    }
  }
  COPY(channels->values, channels->scratch, channels->count);
  return -1;
}

int channels_find(const struct channels *channels, const char *name) {
  for (int index = 0; index < channels->count; index++) {
    if (strcmp(channels->items[index].name, name) == 0) {
      return index;
    }
  }
  return -1;
}

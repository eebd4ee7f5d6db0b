#include "analyses/response/forcing.h"

#include "kernel/elements/transport.h"
#include "kernel/forces/rope_loads.h"

#include <string.h>

struct survey {
  const struct model *model;
  struct forcing *forcing;
  struct arena *arena;
  struct diagnostics *diagnostics;
  const char *sine_key; // of the first sine
};

static bool changes_along(const struct schedule *schedule, vec3 direction) {
  vec3 start = schedule_before(schedule, 0);
  for (int row = 0; row < schedule->row_count; row++) {
    if (schedule->rows[row].time >= 0 &&
        vec_dot(direction, vec_subtract(schedule->rows[row].value, start)) != 0) {
      return true;
    }
  }
  return false;
}

static vec3 axis_vector(int axis) {
  return vec(axis == 0, axis == 1, axis == 2);
}

static bool is_ramp(const struct schedule *schedule) {
  return changes_along(schedule, axis_vector(0)) || changes_along(schedule, axis_vector(1)) ||
         changes_along(schedule, axis_vector(2));
}

static bool add_input(struct survey *survey, struct source_of_input source, struct input input) {
  struct forcing *forcing = survey->forcing;
  const struct schedule *schedule = input.schedule;
  if (forcing->count == MOST_INPUTS) {
    return fail_input(survey->diagnostics,
                      "%s: the response takes only %d varying components of loads; join some",
                      source.key, MOST_INPUTS);
  }
  forcing->sources[forcing->count] = source;
  forcing->inputs[forcing->count++] = input;
  if (!schedule_is_sine(schedule)) {
    forcing->last_change = fmax(forcing->last_change, schedule->rows[schedule->row_count - 1].time);
  } else if (!survey->sine_key) {
    survey->sine_key = source.key;
    forcing->frequency = schedule->frequency;
  } else if (schedule->frequency != forcing->frequency) {
    return fail_input(survey->diagnostics,
                      "%s.frequency: differs from that of %s, and the response sweeps all sines "
                      "together; give them one frequency, or use run",
                      source.key, survey->sine_key);
  }
  return true;
}

static bool take_load(struct survey *survey, struct source_of_input source,
                      const struct schedule *schedule) {
  if (schedule_is_sine(schedule)) {
    return add_input(survey, source,
                     (struct input){schedule, INPUT_VALUE, vec_unit(schedule->amplitude)});
  }
  bool taken = true;
  for (int axis = 0; axis < 3 && taken; axis++) {
    taken = !changes_along(schedule, axis_vector(axis)) ||
            add_input(survey, source, (struct input){schedule, INPUT_VALUE, axis_vector(axis)});
  }
  return taken;
}

static bool take_speed(struct survey *survey, struct source_of_input source,
                       const struct schedule *schedule) {
  for (int row = 0; row + 1 < schedule->row_count; row++) {
    const struct schedule_row *at = &schedule->rows[row];
    if (at->time >= 0 && at[1].time == at->time && at[1].value.x != at->value.x) {
      return fail_input(survey->diagnostics,
                        "%s: jumps at %g s, which sends a shock along the rope that the reduced "
                        "model cannot follow; make it a ramp, or use run",
                        source.key, at->time);
    }
  }
  bool taken = true;
  for (enum input_kind kind = INPUT_VALUE; kind <= INPUT_RATE && taken; kind++) {
    taken = add_input(survey, source, (struct input){schedule, kind, axis_vector(0)});
  }
  return taken;
}

// A machine's drive and tensioner go by the keys under which the model gives them.
static const char *path_in_file(const struct survey *survey, int wheel, struct schedule_path path) {
  const struct model *model = survey->model;
  const char *inner = strchr(path.key, '.');
  if (wheel >= 0 && wheel == (inner ? model->tensioner : model->drive)) {
    return inner ? arena_text(survey->arena, "%s.tensioner%s", model->machine, inner)
                 : arena_text(survey->arena, "%s.drive.%s", model->machine,
                              strcmp(path.key, "rim_speed") == 0 ? "speed" : path.key);
  }
  return arena_text(survey->arena, "%s%s%s%s", path.group, path.owner, *path.owner ? "." : "",
                    path.key);
}

static void leave_out(const struct survey *survey, int wheel, struct schedule_path path) {
  warn(survey->diagnostics, "%s is left out of the response, which keeps the state of time 0",
       path_in_file(survey, wheel, path));
}

// What changes the model though no schedule varies.
static void leave_out_events(const struct survey *survey) {
  const struct model *model = survey->model;
  for (int index = 0; index < model->wheel_count; index++) {
    if (isfinite(model->wheels[index].trip_at)) {
      leave_out(survey, index, (struct schedule_path){"", model->wheels[index].name, "trip_at"});
    }
  }
  for (const struct point *at = model->points; at < model->points + model->point_count; at++) {
    if (isfinite(at->release_at)) {
      leave_out(survey, -1, (struct schedule_path){"points.", at->name, "release_at"});
    }
    if (at->velocity.curves || vec_size(schedule_before(&at->velocity, 0)) > 0) {
      leave_out(survey, -1,
                (struct schedule_path){"points.", at->name,
                                       at->velocity.curves ? "waypoints" : "velocity"});
    }
  }
}

static bool is_idle_sine(const struct schedule *schedule, int held_axes) {
  bool is_idle = schedule_is_sine(schedule);
  for (int axis = 0; axis < 3; axis++) {
    is_idle &= schedule->amplitude.at[axis] == 0 || (held_axes >> axis & 1);
  }
  return is_idle;
}

// Of a schedule that varies.
static bool survey_schedule(struct survey *survey, const struct schedule_walk *at) {
  enum schedule_owner owner = at->kind->owner;
  int wheel = owner == OF_WHEEL ? at->index : -1;
  struct schedule_path path = schedule_path(survey->model, at);
  if (!at->kind->is_forcing && !schedule_is_sine(at->schedule)) {
    leave_out(survey, wheel, path);
    return true;
  }
  struct source_of_input source = {owner, at->index, path_in_file(survey, wheel, path)};
  if (!at->kind->is_forcing) {
    return fail_input(survey->diagnostics,
                      "%s: the response cannot take a sine here, only on a rope's loads, a "
                      "point's force or a span's transport_speed; make it constant, or use run",
                      source.key);
  }
  if (owner == OF_POINT && is_idle_sine(at->schedule, survey->model->points[at->index].held_axes)) {
    return fail_input(survey->diagnostics,
                      "%s: its sine acts only along axes that are held; free the point, or put "
                      "the force on another",
                      source.key);
  }
  return (owner == OF_ROPE ? take_speed : take_load)(survey, source, at->schedule);
}

static bool report_no_forcing(const struct survey *survey) {
  const struct model *model = survey->model;
  if (model->idler_count > 0) {
    return fail_input(survey->diagnostics,
                      "%s: the response has no forcing for one; use modes or run, or model "
                      "one bay as a rope with a transport_speed",
                      model->ropes[model->strands->rope].path);
  }
  const char *rope = model->machine ? model->machine : model->ropes->path;
  return fail_input(
      survey->diagnostics,
      "nothing forces the model; add a sine, as in --set '%s.loads.shaker.force_per_length="
      "{\"amplitude\": [0, 0, 1], \"frequency\": 0.5}', or put one on a point's force or a span's "
      "transport_speed. A ramp of any of these gives a transient",
      rope);
}

bool find_forcing(const struct model *model, struct forcing *forcing, struct arena *arena,
                  struct diagnostics *diagnostics) {
  *forcing = (struct forcing){.last_change = NAN};
  struct survey survey = {model, forcing, arena, diagnostics, NULL};
  leave_out_events(&survey);
  FOR_EACH_SCHEDULE (at, model) {
    bool is_towed = at.schedule->curves && strcmp(at.kind->key, "velocity") == 0; // told above
    bool varies = schedule_is_sine(at.schedule) || (is_ramp(at.schedule) && !is_towed);
    if (varies && !survey_schedule(&survey, &at)) {
      return false;
    }
  }
  return forcing->count > 0 || report_no_forcing(&survey);
}

// The square of the speed takes rho c^2 from the tension, and gives it back where rope joins or
// leaves.
static void resist_turning(const struct model *model, const struct state *state,
                           const struct rope *rope, const vec3 *motion, vec3 *resisting) {
  for (int node = 0; node < rope_node_count(rope); node++) {
    struct stencil at = stencil_at(model, state, rope, node);
    resisting[at.block] = vec_add_scaled(resisting[at.block], -density_step(state, rope, node),
                                         stencil_derivative(&at, motion));
  }
  for (int element = rope->first_element; element < rope->first_element + rope->element_count;
       element++) {
    vec3 flux = vec_scale(state_density(state, rope, element) / state->lengths.element[element],
                          element_chord(model, motion, element));
    resisting[model->tail[element]] = vec_add(resisting[model->tail[element]], flux);
    resisting[model->head[element]] = vec_subtract(resisting[model->head[element]], flux);
  }
}

// The material's acceleration has (dc/dt) q' + 2 c dq'/dt + c^2 q'' in it, and its velocity c q'.
// The last lies along the rope, so that transverse damping does not see it.
void input_resistance(const struct forcing *forcing, int input, const struct model *model,
                      const struct state *state, const vec3 *motion, bool of_velocity,
                      vec3 *resisting) {
  enum input_kind kind = forcing->inputs[input].kind;
  CLEAR(resisting, model->block_count);
  if (forcing->sources[input].owner != OF_ROPE || (of_velocity && kind != INPUT_VALUE)) {
    return;
  }
  const struct rope *rope = &model->ropes[forcing->sources[input].index];
  if (kind == INPUT_SQUARE) {
    resist_turning(model, state, rope, motion, resisting);
    return;
  }
  for (int node = 0; node < rope_node_count(rope); node++) {
    struct stencil at = stencil_at(model, state, rope, node);
    double factor = kind == INPUT_RATE ? state->mass[at.block]
                    : of_velocity      ? 2 * state->mass[at.block]
                                       : rope->material.viscous_damping * at.span / 2;
    if (at.block >= model->first_rope_block) {
      resisting[at.block] = vec_scale(factor, stencil_derivative(&at, motion));
    }
  }
}

// The terms of the flow are linear in the position, so the equilibrium's own shape gives their
// load.
void input_load(const struct forcing *forcing, int input, const struct model *model,
                const struct state *state, vec3 *load) {
  const struct source_of_input *source = &forcing->sources[input];
  vec3 direction = forcing->inputs[input].direction;
  input_resistance(forcing, input, model, state, state->position, false, load);
  for (int block = 0; block < model->block_count; block++) {
    load[block] = vec_scale(-1, load[block]);
  }
  if (source->owner == OF_POINT) {
    load[source->index] = direction;
  } else if (source->owner == OF_ROPE_LOAD) {
    rope_load_spread(model, state, &model->rope_loads[source->index], direction, model->block_count,
                     load);
  }
}

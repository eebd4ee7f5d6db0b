#include "output/results/summary.h"

#include "kernel/dynamics/energy.h"
#include "output/results/span_results.h"

struct json_tree summary_begin(const char *title, const char *analysis, const char *error,
                               const struct diagnostics *diagnostics) {
  struct json_tree tree = {cJSON_CreateObject(), false};
  tree_number(&tree, tree.root, "format", RESULTS_FORMAT);
  tree_text(&tree, tree.root, "status", error ? "failed" : "ok");
  if (error) {
    tree_text(&tree, tree.root, "error", error);
  }
  tree_text(&tree, tree.root, "title", title);
  tree_text(&tree, tree.root, "analysis", analysis);
  cJSON *warnings = tree_put(&tree, tree.root, "warnings", cJSON_CreateArray());
  for (int index = 0; index < diagnostics->warning_count; index++) {
    tree_text(&tree, warnings, NULL, diagnostics->warnings[index]);
  }
  return tree;
}

static cJSON *object_at(struct json_tree *tree, const char *group, const char *name) {
  char path[512];
  format_text(path, sizeof path, "%s.%s", group, name);
  return tree_put(tree, tree->root, path, cJSON_CreateObject());
}

static void summarise_rope(struct json_tree *tree, const struct model *model,
                           const struct rope *rope) {
  cJSON *object = object_at(tree, "ropes", rope->name);
  tree_number(tree, object, "length", rope->length);
  tree_number(tree, object, "mass", rope->length * rope->material.mass_per_length);
  tree_number(tree, object, "elements", rope->element_count - rope->spare_count);
  tree_number(tree, object, "element_length", rope_mean_element(rope));
  cJSON *wraps = tree_put(tree, object, "wraps", cJSON_CreateArray());
  for (int index = 0; index < rope->passage_count; index++) {
    const struct passage *passage = &model->passages[rope->first_passage + index];
    const struct wheel *wheel = &model->wheels[passage->wheel];
    if (wheel->opposed || wheel->roller > 0) { // a tower is listed once
      continue;
    }
    cJSON *wrap = tree_put(tree, wraps, NULL, cJSON_CreateObject());
    tree_text(tree, wrap, "wheel", wheel->name);
    tree_number(tree, wrap, "angle",
                passage->laid_wrap *
                    (wheel->roller < 0 ? 1 : model->wheels[wheel->tower].roller_count));
  }
}

void summarise_model(struct json_tree *tree, const struct model *model) {
  double point_mass = 0;
  double carrier_mass = 0;
  for (int index = 0; index < model->rope_count; index++) {
    summarise_rope(tree, model, &model->ropes[index]);
  }
  for (int index = 0; index < model->point_count; index++) {
    point_mass += model->points[index].mass;
  }
  for (int index = 0; index < model->carrier_count; index++) {
    carrier_mass += model->carriers[index].mass + model->carriers[index].carriage.handover.mass;
  }
  tree_number(tree, tree->root, "point_mass", point_mass);
  tree_number(tree, tree->root, "carrier_count", model->carrier_count);
  tree_number(tree, tree->root, "carrier_mass", carrier_mass);
  tree_number(tree, tree->root, "solver.nodes", model_node_count(model));
  tree_number(tree, tree->root, "simulation.duration", model->settings.duration);
  tree_number(tree, tree->root, "simulation.step", model->settings.step);
  tree_number(tree, tree->root, "simulation.output_interval", model->settings.output_interval);
}

void summarise_channels(struct json_tree *tree, const struct channels *channels) {
  cJSON *list = NULL;
  summarise_spans(tree, channels);
  for (int index = 0; index < channels->count; index++) {
    const struct channel *channel = &channels->items[index];
    if (is_of_span(channel)) {
      continue;
    }
    if (channel->component == 0) {
      list = tree_put(tree, tree->root, channel->result, cJSON_CreateArray());
    }
    bool is_item = channel->component >= 0;
    tree_number(tree, is_item ? list : tree->root, is_item ? NULL : channel->result,
                channels->values[index]);
  }
}

void summarise_extremes(struct json_tree *tree, const struct channels *channels,
                        const struct extremes *extremes) {
  cJSON *all = tree_put(tree, tree->root, "extremes", cJSON_CreateObject());
  for (int index = 0; index < channels->count; index++) {
    const struct extreme *extreme = &extremes->items[index];
    cJSON *object = cJSON_AddObjectToObject(all, channels->items[index].name);
    tree_number(tree, object, "min", extreme->least);
    tree_number(tree, object, "max", extreme->greatest);
    tree_number(tree, object, "time_of_min", extreme->time_of_least);
    tree_number(tree, object, "time_of_max", extreme->time_of_greatest);
    if (channels->items[index].role == ROLE_LEAST_TENSION) {
      tree_vector(tree, object, "place_of_min", extreme->place_of_least);
    } else if (channels->items[index].role == ROLE_GREATEST_TENSION) {
      tree_vector(tree, object, "place_of_max", extreme->place_of_greatest);
    }
    if (extreme->since > 0) {
      tree_number(tree, object, "since", extreme->since);
    }
  }
}

void summarise_solver(struct json_tree *tree, const struct model *model,
                      const struct counters *counters, double stepping_seconds) {
  cJSON *solver = tree_put(tree, tree->root, "solver", cJSON_CreateObject());
  tree_number(tree, solver, "nodes", model_node_count(model));
  tree_number(tree, solver, "step", model->settings.step);
  tree_number(tree, solver, "steps", (double)counters->steps);
  if (steps_are_controlled(&model->settings)) {
    tree_number(tree, solver, "rejected_steps", (double)counters->rejected_steps);
    tree_number(tree, solver, "inaccurate_steps", (double)counters->inaccurate_steps);
    tree_number(tree, solver, "shortest_step", counters->shortest_step);
    tree_number(tree, solver, "longest_step", counters->longest_step);
  }
  tree_number(tree, solver, "retried_steps", (double)counters->retried_steps);
  tree_number(tree, solver, "unconverged_steps", (double)counters->unconverged_steps);
  tree_number(tree, solver, "siconos_steps", (double)counters->siconos_steps);
  tree_number(tree, solver, "newton_passes", (double)counters->newton_iterations);
  tree_number(tree, solver, "max_penetration", counters->max_penetration);
  tree_number(tree, solver, "stepping_seconds", stepping_seconds);
  if (tree_find(tree->root, "energy.numerical")) {
    tree_put(tree, tree->root, "energy.numerical_is_independent",
             cJSON_CreateBool(numerical_loss_is_known(model)));
  }
}

// The stop of the main drive, or else the first of a whole machine, or else of a lone plain wheel.
static int braked_wheel(const struct model *model, const struct state *state,
                        const struct watch *watch) {
  if (model->drive >= 0 && watch->wheels[model->drive].braking.tripped) {
    return model->drive;
  }
  int tripped = -1;
  for (int index = 0; index < model->wheel_count; index++) {
    if (watch_leads_stop(watch, model, state, index)) {
      return index;
    }
    tripped = tripped < 0 && watch->wheels[index].braking.tripped ? index : tripped;
  }
  return model->drive < 0 ? tripped : -1;
}

void summarise_braking(struct json_tree *tree, const struct model *model, const struct state *state,
                       const struct watch *watch) {
  int wheel = braked_wheel(model, state, watch);
  if (wheel < 0) {
    return;
  }
  const struct braking *braking = &watch->wheels[wheel].braking;
  cJSON *object = tree_put(tree, tree->root, "braking", cJSON_CreateObject());
  tree_text(tree, object, "wheel", model->wheels[wheel].name);
  tree_number(tree, object, "trip_time", braking->trip_time);
  tree_number(tree, object, "trip_speed", braking->trip_speed);
  tree_put(tree, object, "stopped", cJSON_CreateBool(braking->stopped));
  if (braking->stopped) {
    tree_number(tree, object, "stop_time", braking->stop_time);
    tree_number(tree, object, "stop_distance", braking->stop_distance);
    tree_number(tree, object, "mean_deceleration",
                braking->stop_time > 0 ? fabs(braking->trip_speed) / braking->stop_time : 0);
  }
  bool at_rest = braking_is_at_rest(braking, watch->time);
  tree_put(tree, object, "at_rest", cJSON_CreateBool(at_rest));
  if (at_rest) {
    tree_number(tree, object, "rest_time", braking->rest_time);
    tree_number(tree, object, "rest_distance", braking->rest_distance);
  }
  tree_number(tree, object, "peak_deceleration", braking->peak_deceleration);
  tree_number(tree, object, "roll_back", braking->roll_back);
  tree_number(tree, object, "run_on", braking->run_on);
  double slip = watch->wheels[wheel].slip.distance;
  for (int index = 0; index < model->wheel_count; index++) {
    const struct wheel *other = &model->wheels[index];
    bool brakes_with_it = other->trips_leader && other->leader == wheel;
    slip = brakes_with_it ? larger(slip, watch->wheels[index].slip.distance) : slip;
  }
  tree_number(tree, object, "rope_slip", slip);
}

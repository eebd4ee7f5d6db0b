#include "kernel/elements/rigid_body.h"
#include "output/results/mode_results.h"

// The longer half axis of the ellipse that a place follows.
static double ellipse_reach(vec3 real, vec3 imaginary) {
  double difference = vec_dot(real, real) - vec_dot(imaginary, imaginary);
  return sqrt((vec_dot(real, real) + vec_dot(imaginary, imaginary) +
               hypot(difference, 2 * vec_dot(real, imaginary))) /
              2);
}

double mode_reach(const struct mode_results *results, const struct mode *mode) {
  const struct model *model = results->model;
  double reach = 0;
  for (int block = 0; block < model->block_count; block++) {
    bool counts =
        block_is_turn(model, block) ? mode->place.turning > 0.99 : !rider_at_block(model, block);
    reach = larger(reach, counts ? ellipse_reach(mode->shape[block], mode->quadrature[block]) : 0);
  }
  FOR_EACH_BODY (point, model) {
    reach = larger(
        reach, ellipse_reach(body_centre_motion(model, results->state, point, mode->shape),
                             body_centre_motion(model, results->state, point, mode->quadrature)));
  }
  return reach;
}

static void summarise_mode(struct json_tree *tree, cJSON *list, const struct mode_results *results,
                           int index) {
  const struct mode *mode = &results->modes.items[index];
  const struct free_span *span = &results->modes.spans.items[mode->place.span];
  cJSON *object = tree_put(tree, list, NULL, cJSON_CreateObject());
  double size = hypot(mode->angular_frequency, mode->growth_rate);
  tree_number(tree, object, "mode", index + 1);
  tree_number(tree, object, "frequency", mode->angular_frequency / (2 * PI));
  tree_number(tree, object, "growth_rate", mode->growth_rate);
  tree_number(tree, object, "damping_ratio", size > 0 ? -mode->growth_rate / size + 0.0 : 0);
  tree_number(tree, object, "modal_mass", 1 / square(mode_reach(results, mode)));
  tree_text(tree, object, "plane", plane_name(&mode->place));
  tree_text(tree, object, "span.rope", results->model->ropes[span->rope].name);
  tree_text(tree, object, "span.from", span->from);
  tree_text(tree, object, "span.to", span->to);
  tree_number(tree, object, "shares.span", mode->place.in_span);
  tree_number(tree, object, "shares.out_of_plane", mode->place.out_of_plane);
  tree_number(tree, object, "shares.along_rope", mode->place.along_rope);
  tree_number(tree, object, "shares.swinging", mode->place.swinging);
  tree_number(tree, object, "shares.wheels", mode->place.wheels);
  tree_number(tree, object, "shares.turning", mode->place.turning);
  tree_number(tree, object, "mesh_error", mode->mesh_error);
}

static void summarise_resonances(struct json_tree *tree, const struct resonances *resonances) {
  cJSON *passing = tree_put(tree, tree->root, "passing", cJSON_CreateObject());
  tree_number(tree, passing, "spacing", resonances->spacing);
  tree_number(tree, passing, "line_speed", resonances->line_speed);
  tree_number(tree, passing, "frequency", resonances->line_speed / resonances->spacing);
  tree_number(tree, passing, "complete_to", resonances->complete_to);
  cJSON *list = tree_put(tree, tree->root, "resonances", cJSON_CreateArray());
  for (int index = 0; index < resonances->count; index++) {
    cJSON *object = tree_put(tree, list, NULL, cJSON_CreateObject());
    tree_number(tree, object, "speed", resonances->items[index].speed);
    tree_number(tree, object, "mode", resonances->items[index].mode + 1);
    tree_number(tree, object, "harmonic", resonances->items[index].harmonic);
  }
}

static void summarise_campbell(struct json_tree *tree, const struct campbell *campbell) {
  static const char *const CAUSES[] = {[STEADY_DIVERGING] = "divergence",
                                       [STEADY_FLUTTERING] = "flutter",
                                       [STEADY_SLACK] = "slack",
                                       [STEADY_MISSING] = "no_steady_shape"};
  cJSON *object = tree_put(tree, tree->root, "campbell", cJSON_CreateObject());
  tree_number(tree, object, "highest_speed", campbell->highest_speed);
  if (!isnan(campbell->critical_speed)) {
    tree_number(tree, object, "critical_speed", campbell->critical_speed);
    tree_text(tree, object, "cause", CAUSES[campbell->cause]);
  }
}

void summarise_modes(struct json_tree *tree, const struct mode_results *results) {
  if (results->modes.count == 0) {
    return;
  }
  tree_put(tree, tree->root, "stable",
           cJSON_CreateBool(judge_modes(&results->modes) == STEADY_STABLE));
  cJSON *list = tree_put(tree, tree->root, "modes", cJSON_CreateArray());
  for (int index = 0; index < results->modes.count; index++) {
    summarise_mode(tree, list, results, index);
  }
  if (results->resonances.spacing > 0) {
    summarise_resonances(tree, &results->resonances);
  }
  if (results->campbell.rows) {
    summarise_campbell(tree, &results->campbell);
  }
}

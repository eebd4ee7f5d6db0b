#include "machines/conveyor/take_up_friction.h"

#include "machines/conveyor/belt_survey.h"

// Of the take-up's force, that is left where friction could hold all of it. The belt is then slack.
static const double LEAST_SHARE = 1e-3;

// N: the least tension for `way` -1, and the greatest for +1.
static double extreme_tension(const struct belt_line *line, int way) {
  double extreme = -INFINITY;
  for (const struct belt_sample *at = line->samples; at < line->samples + line->count; at++) {
    extreme = larger(extreme, way * at->tension);
  }
  return way * extreme;
}

bool bound_take_up_friction(const struct model *model, const struct conveyor *conveyor,
                            bool running, struct belt_line *line, struct arena *arena,
                            struct diagnostics *diagnostics) {
  const struct slide *slide = &model->wheels[model->tensioner].slide;
  double force = schedule_before(&slide->force, 0).x;
  double friction = schedule_before(&slide->friction, 0).x;
  if (friction == 0 || slide->lock_at < 0) {
    return true;
  }
  struct belt_line *bounds = NULL;
  if (!ALLOCATE(arena, bounds, 2) || !belt_line_create(&bounds[0], model, conveyor, arena) ||
      !belt_line_create(&bounds[1], model, conveyor, arena)) {
    return fail_memory(diagnostics);
  }
  for (int bound = 0; bound < 2; bound++) {
    double added = bound ? friction : -smaller(friction, (1 - LEAST_SHARE) * force);
    belt_line_solve(&bounds[bound], model,
                    (struct belt_case){.running = running,
                                       .friction = added,
                                       .acceleration = line->acceleration,
                                       .speed = line->speed});
    if (!bounds[bound].settled) {
      return fail_input(diagnostics,
                        "conveyor.tensioner.friction: with a force of %.6g N on the take-up the "
                        "motors cannot keep the belt running; lower it, or extend their curve",
                        force + added);
    }
    if (!survey_belt_line(&bounds[bound], model, arena)) {
      return fail_memory(diagnostics);
    }
  }
  line->bounds = bounds;
  warn(diagnostics,
       "friction lets the take-up rest under any force from %.6g to %.6g N, and so tensions lie "
       "from %.6g to %.6g N%s; the checks cover both ends, while the other results leave the "
       "friction out",
       bounds[0].force, bounds[1].force, extreme_tension(&bounds[0], -1),
       extreme_tension(&bounds[1], 1),
       sag_is_slack(bounds[0].sag) ? ", with the belt slack at the lower end" : "");
  return true;
}

void summarise_take_up_friction(struct json_tree *tree, const struct belt_line *line) {
  for (int bound = 0; line->bounds && bound < 2; bound++) {
    const struct belt_line *own = &line->bounds[bound];
    cJSON *object = tree_put(tree, tree->root, bound ? "tensioner.tightest" : "tensioner.slackest",
                             cJSON_CreateObject());
    tree_number(tree, object, "force", own->force);
    tree_number(tree, object, "travel", own->travel);
    tree_number(tree, object, "tension_min", extreme_tension(own, -1));
    tree_number(tree, object, "tension_max", extreme_tension(own, 1));
    tree_number(tree, object, "sag", own->sag);
  }
}

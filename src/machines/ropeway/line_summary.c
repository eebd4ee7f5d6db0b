#include "machines/ropeway/line_summary.h"

static void summarise_tower(struct json_tree *tree, const struct tower_envelope *tower,
                            vec3 force) {
  cJSON *object = tree_put(tree, tree->root, tower->wheel->name, cJSON_CreateObject());
  tree_vector(tree, object, "force", force);
  tree_text(tree, object, "kind", tower_kind_name(tower->wheel));
  tree_number(tree, object, "load_min", tower->load.least);
  tree_number(tree, object, "load_max", tower->load.greatest);
  if (tower->wheel->turns_line) {
    tree_number(tree, object, "cant", tower->wheel->cant);
    tree_number(tree, object, "lean_max", tower->lean);
  }
}

static void summarise_side(struct json_tree *tree, const struct ropeway_line *whole, int side) {
  const struct line_design *design = &whole->design;
  const struct line_solution *line = &whole->solution;
  char path[512];
  format_text(path, sizeof path, "spans.%s", SIDE_NAMES[side]);
  cJSON *spans = tree_put(tree, tree->root, path, cJSON_CreateArray());
  for (int index = 0; index + 1 < design->support_count; index++) {
    const struct line_span *span = &line->spans[side][index];
    cJSON *object = tree_put(tree, spans, NULL, cJSON_CreateObject());
    tree_text(tree, object, "from", design->supports[side][index].name);
    tree_text(tree, object, "to", design->supports[side][index + 1].name);
    tree_number(tree, object, "length", span->catenary.length / design->free_stretch);
    tree_number(tree, object, "tension_lower", vec_length(span->lower_force));
    tree_number(tree, object, "tension_upper", vec_length(span->upper_force));
    tree_number(tree, object, "sag", line_sag(span, &design->supports[side][index]));
    tree_number(tree, object, "sag_max", whole->envelope.spans[side][index].sag);
    tree_number(tree, object, "tension_max", whole->envelope.spans[side][index].peak_tension);
    if (index > 0) {
      summarise_tower(tree, &whole->envelope.towers[side][index - 1],
                      line_tower_force(line, side, index));
    }
  }
}

void summarise_line(struct json_tree *tree, const struct model *model,
                    const struct ropeway_line *whole) {
  const struct line_design *design = &whole->design;
  const struct line_solution *line = &whole->solution;
  summarise_side(tree, whole, SIDE_UP);
  summarise_side(tree, whole, SIDE_DOWN);
  struct line_drive drive = line_drive(design, line);
  cJSON *object = tree_put(tree, tree->root, "drive", cJSON_CreateObject());
  tree_number(tree, object, "speed", design->speed);
  tree_number(tree, object, "pull", drive.tension_in - drive.tension_out);
  tree_number(tree, object, "power", (drive.tension_in - drive.tension_out) * design->speed);
  tree_number(tree, object, "torque",
              line_drive_torque(&model->wheels[model->drive], design,
                                drive.tension_in - drive.tension_out));
  tree_number(tree, object, "tension_in", drive.tension_in);
  tree_number(tree, object, "tension_out", drive.tension_out);
  tree_number(tree, object, "friction_used", drive.friction_used);
  tree_number(tree, tree->root, "tensioner.travel", line->travel);
  tree_number(tree, tree->root, "tensioner.force", line->pull);
}

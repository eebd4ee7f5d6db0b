#include "output/report/scene.h"

#include "base/json_tree.h"
#include "kernel/model/rail.h"
#include "output/storage/frame.h"

enum { MOST_CORNERS = 8000, MOST_IDLERS = 10000, TRACK_SAMPLES = 8, TURN_SAMPLES = 12 };

static int drawn(struct json_tree *tree, const char *kind, int count) {
  if (count > MOST_DRAWN) {
    char path[32];
    format_text(path, sizeof path, "left_out.%s", kind);
    tree_number(tree, tree->root, path, count - MOST_DRAWN);
  }
  return count < MOST_DRAWN ? count : MOST_DRAWN;
}

static cJSON *put_list(struct json_tree *tree, cJSON *parent, const char *path) {
  return tree_put(tree, parent, path, cJSON_CreateArray());
}

static cJSON *put_named(struct json_tree *tree, cJSON *list, const char *name) {
  cJSON *object = tree_put(tree, list, NULL, cJSON_CreateObject());
  tree_text(tree, object, "name", name);
  return object;
}

// To a micrometre, which halves the file.
static double rounded(double length) {
  return round(length * 1e6) / 1e6;
}

static void put_place(struct json_tree *tree, cJSON *object, const char *path, vec3 place) {
  tree_vector(tree, object, path, vec(rounded(place.x), rounded(place.y), rounded(place.z)));
}

static void put_corner(struct json_tree *tree, cJSON *list, double x, double z) {
  tree_number(tree, list, NULL, rounded(x));
  tree_number(tree, list, NULL, rounded(z));
}

// Of too many corners the highest are kept, since those decide the clearance.
static void put_ground(struct json_tree *tree, cJSON *list, const struct ground *ground, int most) {
  int stride = ground->corner_count / most + 1;
  for (int first = 0; first < ground->corner_count; first += stride) {
    vec3 highest = ground->corners[first];
    for (int index = first; index < first + stride && index < ground->corner_count; index++) {
      highest = ground->corners[index].z > highest.z ? ground->corners[index] : highest;
    }
    put_corner(tree, list, highest.x, highest.z);
  }
}

static void put_plan(struct json_tree *tree, const struct line_plan *plan) {
  cJSON *list = put_list(tree, tree->root, "plan");
  for (const struct plan_corner *at = plan->corners; at <= plan->corners + plan->leg_count; at++) {
    cJSON *object = tree_put(tree, list, NULL, cJSON_CreateObject());
    put_place(tree, object, "at", at->at);
    tree_number(tree, object, "chainage", rounded(at->chainage));
    tree_number(tree, object, "turn", rounded(at->turn));
  }
}

// Each rail is a list of places from mouth to mouth.
static void put_rails(struct json_tree *tree, const struct model *model) {
  cJSON *list = put_list(tree, tree->root, "rails");
  for (const struct rail *rail = model->rails; rail < model->rails + model->rail_count; rail++) {
    cJSON *places = put_list(tree, list, NULL);
    double straight = rail->pieces->length;
    put_place(tree, places, NULL, rail->mouths[RAIL_ENTRY]);
    for (int sample = 0; sample <= TURN_SAMPLES; sample++) {
      double turned = (rail->path_length - 2 * straight) * sample / TURN_SAMPLES;
      put_place(tree, places, NULL, rail_position(rail, straight + turned));
    }
    put_place(tree, places, NULL, rail->mouths[RAIL_EXIT]);
  }
}

static void put_gaps(struct json_tree *tree, cJSON *object, const struct model *model,
                     const struct state *state, int rope) {
  cJSON *list = put_list(tree, object, "gaps");
  for (int index = 0; index < model->accident_count; index++) {
    const struct accident *accident = &model->accidents[index];
    const struct accident_state *own = &state->accidents[index];
    if (accident->kind == ACCIDENT_BREAK && accident->rope == rope && own->has_happened) {
      cJSON *gap = tree_put(tree, list, NULL, cJSON_CreateObject());
      tree_number(tree, gap, "time", own->time);
      tree_number(tree, gap, "element", own->element - model->ropes[rope].first_element);
      tree_number(tree, gap, "count", own->element_count);
    }
  }
}

// s. The mass of an impact is drawn once it has landed.
static double landing_time(const struct model *model, int carrier) {
  int index = 0;
  while (model->accidents[index].kind != ACCIDENT_IMPACT ||
         model->accidents[index].carrier != carrier) {
    index++;
  }
  return model->accidents[index].time;
}

static void put_ropes(struct json_tree *tree, const struct model *model,
                      const struct state *state) {
  cJSON *list = put_list(tree, tree->root, "ropes");
  for (int index = 0, count = drawn(tree, "ropes", model->rope_count); index < count; index++) {
    const struct rope *rope = &model->ropes[index];
    cJSON *object = put_named(tree, list, rope->name);
    tree_put(tree, object, "closed", cJSON_CreateBool(rope->closed));
    tree_number(tree, object, "length", rope->length);
    tree_number(tree, object, "breaking_force", rope->material.breaking_force);
    if (state && state->parted) {
      put_gaps(tree, object, model, state, index);
    }
  }
}

static cJSON *put_wheel(struct json_tree *tree, cJSON *list, const struct wheel *wheel,
                        const vec3 *position) {
  cJSON *object = put_named(tree, list, wheel->roller < 0 ? wheel->name : "");
  tree_text(tree, object, "kind",
            wheel_holds_end(wheel)    ? "slide"
            : wheel->roller >= 0      ? "roller"
            : wheel->roller_count > 0 ? "battery"
            : wheel->tower >= 0       ? "arc"
            : wheel->is_drum          ? "winch"
                                      : "wheel");
  put_place(tree, object, "centre", wheel_centre(wheel, position));
  put_place(tree, object, "axis", wheel->axis);
  tree_number(tree, object, "radius", wheel->radius);
  if (wheel->tower >= 0 && wheel_carrying_point(wheel) >= 0) { // a slack carrier's
    tree_number(tree, object, "hangs_from", wheel_carrying_point(wheel));
  }
  return object;
}

// A tower stands where the rope was laid on it, or at the middle of its rollers.
static void put_passage(struct json_tree *tree, cJSON *object, const struct model *model,
                        const struct passage *passage) {
  const struct wheel *wheel = &model->wheels[passage->wheel];
  const struct rope *rope = &model->ropes[passage->rope];
  tree_number(tree, object, "rope", passage->rope);
  if (wheel->tower >= 0 && wheel->roller < 0) {
    put_place(tree, object, "touch",
              model->laid_position[rope_block(model, rope, passage->laid_node)]);
    tree_number(tree, object, "wrap", passage->laid_wrap);
  }
}

static void put_wheels(struct json_tree *tree, const struct model *model, const vec3 *position) {
  cJSON *list = put_list(tree, tree->root, "wheels");
  int count = drawn(tree, "wheels", model->wheel_count);
  int passages[MOST_DRAWN] = {0}; // from 1
  for (int index = model->passage_count - 1; index >= 0; index--) {
    if (model->passages[index].wheel < count) {
      passages[model->passages[index].wheel] = index + 1;
    }
  }
  for (int index = 0; index < count && !tree->broken; index++) {
    const struct wheel *wheel = &model->wheels[index];
    cJSON *object = put_wheel(tree, list, wheel, position);
    if (wheel->roller_count > 0) {
      put_place(tree, object, "touch",
                vec_blend(wheel[1 + (wheel->roller_count - 1) / 2].centre,
                          wheel[1 + wheel->roller_count / 2].centre, 0.5));
    } else if (passages[index] > 0 && wheel->roller < 0) {
      put_passage(tree, object, model, &model->passages[passages[index] - 1]);
    }
  }
}

static void put_bodies(struct json_tree *tree, const struct model *model, const vec3 *position) {
  cJSON *carriers = put_list(tree, tree->root, "carriers");
  cJSON *points = put_list(tree, tree->root, "points");
  if (!position) {
    return;
  }
  for (int index = 0, count = drawn(tree, "carriers", model->carrier_count); index < count;
       index++) {
    const struct carrier *carrier = &model->carriers[index];
    cJSON *object = put_named(tree, carriers, carrier->name);
    put_place(tree, object, "grip", position[carrier->block]);
    put_place(tree, object, "centre", carrier_centre(carrier, position));
    tree_number(tree, object, "depth", carrier->depth);
    if (model->carriers[index].is_debris) {
      tree_number(tree, object, "lands_at", landing_time(model, index));
    }
  }
  for (int index = 0, count = drawn(tree, "points", model->point_count); index < count; index++) {
    cJSON *object = put_named(tree, points, model->points[index].name);
    put_place(tree, object, "at", position[index]);
    tree_put(tree, object, "held", cJSON_CreateBool(model->points[index].held_axes != 0));
    if (model->points[index].rider >= 0) {
      const struct rider *rider = &model->riders[model->points[index].rider];
      tree_number(tree, object, "rides", rider->rope);
      if (rider->carriage) {
        tree_number(tree, object, "bogie_of", rider->carriage->carrier);
        tree_number(tree, object, "crosses_to", rider->other_rope);
      }
    }
  }
}

static void put_rigid_bodies(struct json_tree *tree, const struct model *model,
                             const struct state *state) {
  int count = state ? drawn(tree, "bodies", model->body_count) : 0;
  cJSON *list = count > 0 ? put_list(tree, tree->root, "bodies") : NULL;
  for (int point = next_body(model, 0); count-- > 0; point = next_body(model, point + 1)) {
    cJSON *object = put_named(tree, list, model->points[point].name);
    tree_number(tree, object, "point", point);
    tree_number(tree, object, "radius", model->points[point].body.ring.radius);
    vec3 marks[BODY_MARKS];
    mark_body(model, state, point, marks);
    cJSON *places = put_list(tree, object, "marks");
    for (int mark = 0; mark < BODY_MARKS; mark++) {
      put_place(tree, places, NULL, marks[mark]);
    }
  }
}

static void put_track(struct json_tree *tree, cJSON *list, const struct track *track, int most) {
  int stride = track->corner_count * TRACK_SAMPLES / most + 1;
  for (int corner = 0; corner < track->corner_count; corner += stride) {
    bool is_curved = corner > 0 && corner + 1 < track->corner_count;
    for (int sample = 0; sample < (is_curved ? TRACK_SAMPLES : 1); sample++) {
      double share = is_curved ? 2.0 * sample / (TRACK_SAMPLES - 1) - 1 : 0;
      double x = track->corners[corner].x + share * track->reach[corner];
      put_corner(tree, list, x, track_at(track, x).height);
    }
  }
}

// Idlers that ride with a mesh in place have only their track to show.
static void put_idlers(struct json_tree *tree, const struct model *model) {
  cJSON *tracks = put_list(tree, tree->root, "tracks");
  cJSON *idlers = put_list(tree, tree->root, "idlers");
  if (model->strand_count > 0 && model->ropes->bulk.last_strand > 0) {
    tree_number(tree, tree->root, "carrying_tracks", model->ropes->bulk.last_strand + 1);
  }
  for (int strand = 0; strand < model->strand_count; strand++) {
    put_track(tree, put_list(tree, tracks, NULL), &model->strands[strand].row.track,
              MOST_CORNERS / model->strand_count + 1);
  }
  for (int index = 0; index < model->idler_count && model->idler_count <= MOST_IDLERS; index++) {
    const struct idler *idler = &model->idlers[index];
    const struct strand *strand = &model->strands[idler->strand];
    bool is_under_belt = (idler->x - strand->ends[0].x) * (idler->x - strand->ends[1].x) < 0;
    if (idler->node < 0 && is_under_belt) {
      put_corner(tree, idlers, idler->x, track_at(&strand->row.track, idler->x).height);
    }
  }
}

bool write_scene(struct folder *folder, const struct model *model, const struct state *state) {
  struct json_tree tree = {cJSON_CreateObject(), false};
  const vec3 *position = state ? state->position : NULL;
  tree_text(&tree, tree.root, "generator", "funis");
  tree_number(&tree, tree.root, "format", SCENE_FORMAT);
  tree_number(&tree, tree.root, "force_window", model->settings.force_window);
  put_ropes(&tree, model, state);
  put_wheels(&tree, model, position);
  put_bodies(&tree, model, position);
  put_rigid_bodies(&tree, model, state);
  put_idlers(&tree, model);
  if (model->rail_count > 0) {
    put_rails(&tree, model);
  }
  if (model->plan) {
    put_plan(&tree, model->plan);
  }
  put_ground(&tree, put_list(&tree, tree.root, "terrain"), &model->terrain, MOST_CORNERS);
  cJSON *grounds = put_list(&tree, tree.root, "grounds");
  for (int index = 0, count = drawn(&tree, "grounds", model->ground_count); index < count;
       index++) {
    put_ground(&tree, put_list(&tree, grounds, NULL), &model->grounds[index], MOST_CORNERS / count);
  }
  char *text = tree.broken ? NULL : cJSON_PrintUnformatted(tree.root);
  bool written =
      text ? folder_write_text(folder, SCENE_FILE, text) : fail_memory(folder->diagnostics);
  cJSON_free(text);
  cJSON_Delete(tree.root);
  return written;
}

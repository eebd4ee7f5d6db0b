#include "input/load/as_built.h"

#include "base/members.h"
#include "input/compile/regions.h"
#include "input/load/built_document.h"
#include "input/schema/reader.h"
#include "kernel/statics/start.h"
#include "machines/ropeway/built_line.h"

struct build {
  struct arena arena;
  cJSON *document;
  struct whole_description description;
  struct model model;
  struct conveyor conveyor;
  struct state state;
  struct balance balance;
  struct diagnostics diagnostics; // most of its warnings would repeat those of the model itself
};

static bool pass_on_failure(const struct build *build, struct diagnostics *diagnostics) {
  return fail(diagnostics, build->diagnostics.failure, "as_built: in the model as it is built, %s",
              build->diagnostics.message);
}

static bool load_build(struct build *build, const cJSON *document,
                       struct diagnostics *diagnostics) {
  build->document = built_document(document, NULL, diagnostics);
  return build->document && (load_model(build->document, NULL, &build->description, &build->model,
                                        &build->conveyor, &build->arena, &build->diagnostics) ||
                             pass_on_failure(build, diagnostics));
}

// A ropeway or tramway that stands alone takes only its reference line from the build, which then
// needs no mesh.
static bool read_build(struct build *build, const cJSON *document,
                       struct diagnostics *diagnostics) {
  struct whole_description *description = &build->description;
  build->document = built_document(document, NULL, diagnostics);
  if (!build->document) {
    return false;
  }
  bool valid = read_description(build->document, description, &build->arena, &build->diagnostics);
  const struct entry *line =
      description->tramway.entry.given ? &description->tramway.entry : &description->ropeway.entry;
  if (valid && line->given && !description->conveyor.entry.given &&
      description->general.ropes.count == 0) {
    build->model.machine = line->path;
    valid = measure_materials(&description->general, &build->arena, &build->diagnostics);
  } else if (valid) {
    valid = compile_description(description, NULL, &build->model, &build->conveyor, &build->arena,
                                &build->diagnostics);
  }
  return valid || pass_on_failure(build, diagnostics);
}

static bool cut_ropes(struct build *build, struct diagnostics *diagnostics) {
  struct model *model = &build->model;
  if (all_lengths_given(model)) {
    return true;
  }
  if (!state_create(&build->state, model, &build->arena) ||
      !balance_create(&build->balance, model, &build->state, &build->arena)) {
    return fail_memory(diagnostics);
  }
  build->diagnostics.warning_count = 0;
  if (!find_start(model, &build->state, &build->balance, FOR_CUTTING, &build->diagnostics)) {
    return pass_on_failure(build, diagnostics);
  }
  for (int index = 0; index < build->diagnostics.warning_count; index++) {
    warn(diagnostics, "as_built: %s", build->diagnostics.warnings[index]);
  }
  return true;
}

static void release(struct build *build) {
  balance_destroy(&build->balance);
  cJSON_Delete(build->document);
  arena_free(&build->arena);
}

static int built_rope(const struct build *build, const char *name) {
  return find_entry(build->description.general.ropes, sizeof(struct rope_entry), name);
}

static void warn_if_overruled(const char *path, const char *key, double stated, double built,
                              struct diagnostics *diagnostics) {
  if (!isnan(stated) && stated != built) {
    warn(diagnostics, "%s.%s has no effect, as the rope is cut as built", path, key);
  }
}

static void take_plain_lengths(const struct build *build, struct description *description,
                               struct diagnostics *diagnostics) {
  struct rope_entry *ropes = description->ropes.items;
  const struct rope_entry *built = build->description.general.ropes.items;
  for (struct rope_entry *rope = ropes; rope < ropes + description->ropes.count; rope++) {
    int index = built_rope(build, rope->entry.name);
    if (index < 0) {
      continue;
    }
    warn_if_overruled(rope->entry.path, "length", rope->length, built[index].length, diagnostics);
    warn_if_overruled(rope->entry.path, "tension", rope->tension, built[index].tension,
                      diagnostics);
    rope->length = build->model.ropes[index].length;
    rope->tension = NAN;
  }
}

static bool take_machine(struct build *build, struct whole_description *description,
                         struct diagnostics *diagnostics) {
  struct whole_description *built = &build->description;
  if (built->general.temperature_change != 0 &&
      built->general.temperature_change != description->general.temperature_change) {
    warn(diagnostics,
         "as_built: its temperature_change has no effect, as a %s is spliced at a change of 0; "
         "count each change from the temperature of splicing",
         build->model.machine);
  }
  if (build->conveyor.given) {
    warn_if_overruled("conveyor", "length", description->conveyor.length, built->conveyor.length,
                      diagnostics);
    description->conveyor.length = build->model.ropes->length;
    return true;
  }
  if (built->tramway.entry.given) {
    struct tramway_entry *own = &description->tramway;
    const struct track_entry *track = &built->tramway.track;
    warn_if_overruled("tramway", "length", own->length, built->tramway.length, diagnostics);
    warn_if_overruled("tramway.track", "length", own->track.length, track->length, diagnostics);
    warn_if_overruled("tramway.track", "tension", own->track.tension, track->tension, diagnostics);
    return take_built_tramway(&built->general, &built->tramway, own, &build->arena,
                              &build->diagnostics) ||
           pass_on_failure(build, diagnostics);
  }
  warn_if_overruled("ropeway", "length", description->ropeway.length, built->ropeway.length,
                    diagnostics);
  return take_built_line(&built->general, &built->ropeway, &description->ropeway, &build->arena,
                         diagnostics);
}

// A length that is chosen with the change of temperature undoes that.
static void warn_of_idle_temperature(const struct model *model, struct diagnostics *diagnostics) {
  for (const struct rope *rope = model->ropes; rope < model->ropes + model->rope_count; rope++) {
    bool is_cut_cold = rope->length_source == LENGTH_FROM_SLIDE ? !model->hints.spliced_unloaded
                                                                : rope->seeks_tension;
    if (is_cut_cold && !model->machine &&
        rope->material.thermal_expansion * model->temperature_change != 0) {
      warn(diagnostics,
           "temperature_change has no effect on %s, which is cut at that temperature; give it a "
           "length, or add \"as_built\": {\"temperature_change\": 0}",
           rope->path);
    }
  }
}

static bool apply_build(struct build *build, struct whole_description *description,
                        struct diagnostics *diagnostics) {
  if (build->description.ropeway.entry.given != description->ropeway.entry.given ||
      build->description.tramway.entry.given != description->tramway.entry.given ||
      build->conveyor.given != description->conveyor.entry.given) {
    return fail_input(diagnostics, "as_built: adds or removes a whole machine; override its keys");
  }
  if (build->model.machine ? !take_machine(build, description, diagnostics)
                           : !cut_ropes(build, diagnostics)) {
    return false;
  }
  take_plain_lengths(build, &description->general, diagnostics);
  if (build->description.general.temperature_change == description->general.temperature_change) {
    warn_of_idle_temperature(&build->model, diagnostics);
  }
  return true;
}

static bool take_build(const cJSON *document, struct whole_description *description,
                       struct arena *arena, struct diagnostics *diagnostics) {
  struct build *build = NULL;
  if (!description->as_built) {
    return true;
  }
  if (!ALLOCATE(arena, build, 1)) {
    return fail_memory(diagnostics);
  }
  bool taken =
      read_build(build, document, diagnostics) && apply_build(build, description, diagnostics);
  release(build);
  return taken;
}

bool load_model(const cJSON *document, const struct stored_mesh *stored,
                struct whole_description *description, struct model *model,
                struct conveyor *conveyor, struct arena *arena, struct diagnostics *diagnostics) {
  if (!read_description(document, description, arena, diagnostics) ||
      !take_build(document, description, arena, diagnostics) ||
      !compile_description(description, stored, model, conveyor, arena, diagnostics)) {
    return false;
  }
  warn_of_idle_temperature(model, diagnostics);
  return true;
}

static bool set_lengths(const struct build *build, struct model *model,
                        struct diagnostics *diagnostics) {
  for (int index = 0; index < model->rope_count; index++) {
    int built = built_rope(build, model->ropes[index].name);
    if (built >= 0 && !rope_set_length(model, index, build->model.ropes[built].length)) {
      return fail_input(diagnostics,
                        "as_built: ropes.%s is cut to %.6g m, which leaves no room for what is "
                        "gripped to it; move that",
                        model->ropes[index].name, build->model.ropes[built].length);
    }
  }
  lump_ropes(model, &model->laid_lengths);
  return true;
}

bool recut_ropeway(const cJSON *document, struct model *model, struct diagnostics *diagnostics) {
  if (!member_of(document, "as_built") || !member_of(document, "ropeway")) {
    return true;
  }
  struct arena arena = {0};
  struct build *build = NULL;
  if (!ALLOCATE(&arena, build, 1)) {
    return fail_memory(diagnostics);
  }
  bool is_cut = load_build(build, document, diagnostics) && cut_ropes(build, diagnostics) &&
                set_lengths(build, model, diagnostics);
  release(build);
  arena_free(&arena);
  return is_cut;
}

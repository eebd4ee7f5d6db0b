#include "input/load/load.h"

#include "base/limits.h"
#include "base/members.h"
#include "input/compile/accidents.h"
#include "input/compile/defaults.h"
#include "input/compile/gusts.h"
#include "input/compile/magnitudes.h"
#include "input/compile/parts.h"
#include "input/compile/regions.h"
#include "input/compile/ropes.h"
#include "input/compile/winches.h"
#include "input/schema/reader.h"
#include "kernel/model/batching.h"
#include "kernel/model/schedules.h"
#include "machines/conveyor/belt_mesh.h"
#include "machines/conveyor/conveyor.h"
#include "machines/conveyor/magnitudes.h"
#include "machines/ropeway/magnitudes.h"
#include "machines/ropeway/ropeway.h"

static bool check_format(const cJSON *document, struct diagnostics *diagnostics) {
  // A later format may have keys that are unknown here, which would hide the real cause.
  const cJSON *format = member_of(document, "format");
  if (cJSON_IsNumber(format) && format->valuedouble > MODEL_FORMAT) {
    return fail_input(diagnostics,
                      "format: %g is newer than the %d that this funis reads; upgrade funis",
                      format->valuedouble, MODEL_FORMAT);
  }
  if (member_of(document, "analysis") || member_of(document, "piles")) {
    bool is_study = member_of(document, "analysis");
    return fail_input(diagnostics, "%s: unknown key; if this is %s",
                      is_study ? "analysis" : "piles",
                      is_study ? "a study, give it to funis study"
                               : "a file of Siconos, convert it with funis import");
  }
  return true;
}

static bool check_section_count(const struct description *description,
                                struct diagnostics *diagnostics) {
  const struct material_entry *materials = description->materials.items;
  int count = 0;
  for (int index = 0; index < description->materials.count; index++) {
    count += materials[index].regions.count > 0;
  }
  return count <= MOST_MEASURED_SECTIONS ||
         fail_input(diagnostics,
                    "materials: %d have regions, and at most %d may; give the others the "
                    "stiffnesses that funis check finds for them",
                    count, MOST_MEASURED_SECTIONS);
}

static void warn_of_all_magnitudes(const struct whole_description *description,
                                   struct diagnostics *diagnostics) {
  warn_of_magnitudes(&description->general, diagnostics);
  if (description->ropeway.entry.given) {
    warn_of_ropeway_magnitudes(&description->general, &description->ropeway, diagnostics);
  }
  if (description->conveyor.entry.given) {
    warn_of_conveyor_magnitudes(&description->general, &description->conveyor, diagnostics);
  }
}

// A builder adds its machine's parts to the general ones, and gives them their roles in the model.
static bool expand_machine(struct whole_description *description, struct model *model,
                           struct conveyor *conveyor, struct arena *arena,
                           struct diagnostics *diagnostics) {
  struct ropeway_entry *ropeway = &description->ropeway;
  if (description->tramway.entry.given) {
    return (!(ropeway->entry.given || description->conveyor.entry.given) ||
            fail_input(diagnostics,
                       "tramway: a model has one machine at most; remove the others")) &&
           expand_tramway(&description->general, &description->tramway, model,
                          &description->built_tramway, arena, diagnostics);
  }
  if (description->conveyor.entry.given) {
    description->conveyor.moving |= break_can_happen(&description->conveyor.parting);
    return (!ropeway->entry.given || refuse_beside_conveyor(ropeway->entry.path, diagnostics)) &&
           expand_conveyor(&description->general, &description->conveyor, model, conveyor, arena,
                           diagnostics);
  }
  return !ropeway->entry.given ||
         expand_ropeway(&description->general, ropeway, model, arena, diagnostics);
}

// A belt's mesh follows its idlers and its line calculation, so its builder makes that too.
static bool make_ropes(const struct whole_description *description,
                       const struct stored_mesh *stored, struct model *model,
                       const struct conveyor *conveyor, struct arena *arena,
                       struct diagnostics *diagnostics) {
  const struct description *general = &description->general;
  return conveyor->given
             ? compile_belt(&description->conveyor, conveyor, stored, model, arena, diagnostics)
             : compile_ropes(general, stored, model, arena, diagnostics);
}

bool read_description(const cJSON *document, struct whole_description *description,
                      struct arena *arena, struct diagnostics *diagnostics) {
  CLEAR(description, 1);
  if (!check_format(document, diagnostics) ||
      !read_document(document, MODEL_KEYS, &description->general.entry, arena, diagnostics)) {
    return false;
  }
  warn_of_all_magnitudes(description, diagnostics);
  return true;
}

bool compile_description(struct whole_description *description, const struct stored_mesh *stored,
                         struct model *model, struct conveyor *conveyor, struct arena *arena,
                         struct diagnostics *diagnostics) {
  struct description *general = &description->general;
  *model = (struct model){.drive = -1, .tensioner = -1};
  *conveyor = (struct conveyor){0};
  if (!check_section_count(general, diagnostics) ||
      !measure_materials(general, arena, diagnostics) ||
      !expand_machine(description, model, conveyor, arena, diagnostics) ||
      !add_drums(general, model, arena, diagnostics) ||
      !prepare_accidents(general, arena, diagnostics) ||
      !compile_parts(general, model, arena, diagnostics) ||
      !make_ropes(description, stored, model, conveyor, arena, diagnostics) ||
      !compile_accidents(general, conveyor->given ? &description->conveyor.parting : NULL, model,
                         arena, diagnostics) ||
      !compile_gusts(&general->fluid.gusts, model, arena, diagnostics)) {
    return false;
  }
  if (description->tramway.entry.given) {
    complete_tramway(&description->built_tramway, model);
  }
  if (!model_find_batches(model, arena)) {
    return fail_memory(diagnostics);
  }
  number_schedules(model);
  complete_settings(model, diagnostics);
  return check_run_size(&general->simulation.settings, &model->settings, diagnostics) &&
         check_meshed_parts(model, arena, diagnostics) &&
         (!arena->exhausted || fail_memory(diagnostics));
}

#include "api/study_build.h"

#include "input/load/built_document.h"
#include "input/load/model_tables.h"
#include "input/load/overrides.h"
#include "input/schema/document.h"

#include <string.h>

static bool apply(cJSON *document, const char *file, const struct setting *settings, int count,
                  struct diagnostics *diagnostics) {
  bool valid = true;
  for (int index = 0; valid && index < count; index++) {
    valid =
        document_override(document, file, settings[index].key, settings[index].value, diagnostics);
  }
  return valid;
}

static bool check_own_settings(const struct settings_list *list, struct diagnostics *diagnostics) {
  for (int index = list->first_own; index < list->count; index++) {
    if (strncmp(list->items[index].key, "as_built", strlen("as_built")) == 0) {
      return fail_input(diagnostics,
                        "%s: sets as_built, but one build is to serve all cases; move it to set, "
                        "or remove the study's as_built",
                        list->items[index].origin);
    }
  }
  return true;
}

// NULL with an error.
static cJSON *find_overrides(const char *file, const struct settings_list *list,
                             struct diagnostics *diagnostics) {
  cJSON *base = document_read(file, "model", diagnostics);
  bool valid = base && apply(base, file, list->items, list->first_own, diagnostics);
  cJSON *own = valid ? cJSON_Duplicate(base, true) : NULL;
  valid =
      valid && (own || fail_memory(diagnostics)) &&
      apply(own, file, list->items + list->first_own, list->count - list->first_own, diagnostics) &&
      embed_tables(own, file, NULL, diagnostics) && embed_tables(base, file, NULL, diagnostics);
  cJSON *built = valid ? built_document(base, file, diagnostics) : NULL;
  cJSON *overrides = built ? overrides_towards(own, built) : NULL;
  if (built && !overrides) {
    (void)fail_memory(diagnostics);
  }
  cJSON_Delete(built);
  cJSON_Delete(own);
  cJSON_Delete(base);
  return overrides;
}

funis_status share_build(funis_simulation *simulation, const struct plan *plan,
                         const struct settings_list *list) {
  struct diagnostics *diagnostics = &simulation->diagnostics;
  cJSON *overrides =
      check_own_settings(list, diagnostics) ? find_overrides(plan->model, list, diagnostics) : NULL;
  char *text = overrides ? cJSON_PrintUnformatted(overrides) : NULL;
  funis_status status = text ? funis_override(simulation, "as_built", text)
                             : status_of(simulation, overrides && fail_memory(diagnostics));
  cJSON_free(text);
  cJSON_Delete(overrides);
  return status;
}

// The cases that a plan makes: each load case with each choice of swept values.
#ifndef FUNIS_STUDY_CASES_H
#define FUNIS_STUDY_CASES_H

#include "study/plan.h"

#include <cjson/cJSON.h>

enum { FINGERPRINT_SIZE = 17 }; // 16 hexadecimal digits

struct study_case {
  const char *name; // of its folder too, as in "up,speed=4"
  const struct load_case *load_case;
  const struct swept_value *values[MOST_SWEEPS];
  struct setting searched;            // in a trial of a search; otherwise its key is NULL
  struct case_build *build;           // as builds.h notes it, once the case is checked
  char fingerprint[FINGERPRINT_SIZE]; // of all that its results depend on
  bool is_wanted;                     // false if it is another shard's
  cJSON *outcome;                     // as outcome.h has it; NULL while the case is missing
};

// Returns `plan->case_count` cases, the last sweep varying fastest, or NULL with an error.
struct study_case *cases_create(const struct plan *plan, struct arena *arena,
                                struct diagnostics *diagnostics);

// A case's overrides, in the order in which they apply.
struct settings_list {
  int count;
  int first_given; // those from the command line come after the study's common ones
  int first_own;   // and before the case's own
  struct setting *items;
};

bool case_settings(const struct plan *plan, const struct study_case *item,
                   const struct load_case *given, struct settings_list *list, struct arena *arena);

// Refuses overrides that would quietly do nothing: one that a later one undoes, or the removal of a
// key that `base`, the model's document, does not have.
bool settings_check(const struct settings_list *list, const cJSON *base, const char *base_file,
                    struct diagnostics *diagnostics);

#endif

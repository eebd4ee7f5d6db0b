// A study's file, read and checked for its form.
#ifndef FUNIS_STUDY_PLAN_H
#define FUNIS_STUDY_PLAN_H

#include "base/limits.h"
#include "base/memory.h"

enum { STUDY_FORMAT = 1 };

enum study_analysis { STUDY_RUN, STUDY_STATIC, STUDY_LINE, STUDY_MODES };
extern const char *const STUDY_ANALYSES[]; // ends with NULL

// One override of the model.
struct setting {
  const char *key;    // a dotted path in the model
  const char *value;  // JSON
  const char *origin; // its place in the study, as in "cases.up"
};

struct load_case {
  const char *name; // "" for the model as it is, in a study without `cases`
  int setting_count;
  struct setting *settings;
};

struct swept_value {
  const char *label;
  double number; // NaN if the value goes by a name
  struct setting setting;
};

struct sweep {
  const char *name, *key;
  int count;
  struct swept_value *values;
};

// The key whose passing range is wanted.
struct searched {
  const char *key; // NULL without a search
  double from, to; // rising
  bool is_whole;   // it takes only whole numbers
};

enum study_build { BUILD_UNSTATED, BUILD_EACH, BUILD_ONCE };

struct plan {
  const char *title;       // "" if the model's serves
  const char *model;       // its path from the working folder
  const char *named_model; // the same as the study gives it, which no working folder changes
  enum study_analysis analysis;
  struct load_case common; // set before every load case
  int load_case_count;
  struct load_case *load_cases;
  int sweep_count;
  struct sweep sweeps[MOST_SWEEPS];
  enum study_build build;
  struct searched search;
  int result_count;
  const char *results[MOST_RESULTS]; // dotted names in a case's summary
  int case_count;                    // every load case with every choice of swept values
};

bool plan_read(struct plan *plan, const char *file, struct arena *arena,
               struct diagnostics *diagnostics);

#endif

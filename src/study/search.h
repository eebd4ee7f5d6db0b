// The range of one key in which every case passes. Evenly spaced values are tried first, and then
// the gaps in which an end of the range may lie are halved.
#ifndef FUNIS_STUDY_SEARCH_H
#define FUNIS_STUDY_SEARCH_H

#include "base/json_tree.h"
#include "study/cases.h"

enum { USUAL_TRIALS = 25, MOST_TRIALS = 100 };

// Every case of the plan at one value of the key.
struct trial {
  double value;
  struct study_case *cases;
};

struct search {
  int count;
  struct trial trials[MOST_TRIALS]; // by rising value
  bool is_finished;
};

// NaN if no more is needed. All trials so far must have ended.
double search_next_value(const struct plan *plan, const struct search *search);

// NULL with an error.
struct study_case *search_add_trial(const struct plan *plan, struct search *search, double value,
                                    struct arena *arena, struct diagnostics *diagnostics);

// These two are for a search that is finished.
void summarise_search(struct json_tree *tree, const struct plan *plan, const struct search *search);
void warn_of_search(const struct plan *plan, const struct search *search,
                    struct diagnostics *diagnostics);

#endif

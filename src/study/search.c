#include "study/search.h"

#include "base/members.h"
#include "input/text/numbers.h"
#include "study/case_list.h"
#include "study/outcome.h"

enum { FIRST_GAPS = 8 };
static const double PRECISION = 0.0025; // of an end, over its value
static const double FINEST_GAP = 1e-5;  // over the whole range, for an end near 0

// Stands for the check of a case that could not be solved.
static const char UNSOLVED[] = "solve";

// A check that fails in one case.
struct objection {
  int index;         // of the case
  const char *check; // NULL if there is none
};

static bool holds_in(const struct trial *trial, struct objection objection) {
  const struct study_case *item = &trial->cases[objection.index];
  bool holds = !case_is_ok(item) && objection.check == UNSOLVED;
  for (const cJSON *check = items_of(item->outcome, "checks"); check; check = check->next) {
    holds |= has_text(check, "name", objection.check) && !cJSON_IsTrue(member_of(check, "ok"));
  }
  return holds;
}

// How many trials in a row an objection holds in, from `first` on in steps of `way`.
static int persistence(const struct search *search, int first, int way,
                       struct objection objection) {
  int count = 0;
  for (int at = first; at >= 0 && at < search->count && holds_in(&search->trials[at], objection);
       at += way) {
    count++;
  }
  return count;
}

struct ranking {
  struct objection best;
  int count; // of trials in a row
  double utilisation;
};

static void offer(struct ranking *ranking, struct objection objection, int count,
                  double utilisation) {
  if (count > ranking->count || (count == ranking->count && utilisation > ranking->utilisation)) {
    *ranking = (struct ranking){objection, count, utilisation};
  }
}

// The objection in trial `first` that lasts longest towards `way`, and of those the gravest. With a
// `way` of 0 it is simply the gravest. A check called `other_than`, which may be NULL, is left out.
static struct ranking strongest(const struct plan *plan, const struct search *search, int first,
                                int way, const char *other_than) {
  struct ranking ranking = {0};
  for (int index = 0; index < plan->case_count; index++) {
    const struct study_case *item = &search->trials[first].cases[index];
    struct objection objection = {index, UNSOLVED};
    if (!case_is_ok(item) && other_than != UNSOLVED) {
      offer(&ranking, objection, way ? persistence(search, first, way, objection) : 1, 0);
    }
    for (const cJSON *check = items_of(item->outcome, "checks"); check; check = check->next) {
      objection.check = text_of(check, "name");
      if (!cJSON_IsTrue(member_of(check, "ok")) &&
          !(other_than && has_text(check, "name", other_than))) {
        offer(&ranking, objection, way ? persistence(search, first, way, objection) : 1,
              number_of(check, "utilisation"));
      }
    }
  }
  return ranking;
}

static bool passes(const struct plan *plan, const struct search *search, int trial) {
  return strongest(plan, search, trial, 0, NULL).count == 0;
}

// Rounded, since it names folders.
static double value_at(const struct searched *searched, double from, double to, double share) {
  double value = from + share * (to - from);
  double unit = searched->is_whole ? 1 : pow(10, floor(log10(to - from)) - 2);
  return round_to_digits(unit * round(value / unit), 12) + 0.0;
}

static bool is_tried(const struct search *search, double value) {
  bool found = false;
  for (int index = 0; index < search->count; index++) {
    found |= search->trials[index].value == value;
  }
  return found;
}

// Between two values that fail for wholly different reasons, some may pass.
static bool may_hold_end(const struct plan *plan, const struct search *search, int lower) {
  return !(passes(plan, search, lower) && passes(plan, search, lower + 1)) &&
         strongest(plan, search, lower, 1, NULL).count < 2;
}

static double next_in_gaps(const struct plan *plan, const struct search *search) {
  const struct searched *searched = &plan->search;
  for (int index = 0; index + 1 < search->count; index++) {
    double low = search->trials[index].value;
    double high = search->trials[index + 1].value;
    double middle = value_at(searched, low, high, 0.5);
    double enough =
        larger(PRECISION * smaller(smaller(fabs(low), fabs(high)), searched->to - searched->from),
               FINEST_GAP * (searched->to - searched->from));
    if (high - low > enough && middle > low && middle < high && may_hold_end(plan, search, index)) {
      return middle;
    }
  }
  return NAN;
}

double search_next_value(const struct plan *plan, const struct search *search) {
  const struct searched *searched = &plan->search;
  for (int index = 0; index <= FIRST_GAPS; index++) {
    double value = index == 0            ? searched->from
                   : index == FIRST_GAPS ? searched->to
                                         : value_at(searched, searched->from, searched->to,
                                                    (double)index / FIRST_GAPS);
    if (!is_tried(search, value)) {
      return value;
    }
  }
  return search->count < MOST_TRIALS ? next_in_gaps(plan, search) : NAN;
}

struct study_case *search_add_trial(const struct plan *plan, struct search *search, double value,
                                    struct arena *arena, struct diagnostics *diagnostics) {
  struct study_case *cases = cases_create(plan, arena, diagnostics);
  if (!cases) {
    return NULL;
  }
  cJSON number = {.type = cJSON_Number};
  char digits[64] = "";
  cJSON_SetNumberHelper(&number, value);
  (void)cJSON_PrintPreallocated(&number, digits, sizeof digits, false); // alike in every locale
  const char *text = arena_text(arena, "%s", digits);
  for (struct study_case *item = cases; item < cases + plan->case_count; item++) {
    item->name = arena_text(arena, "%s,%s", item->name, text);
    item->searched = (struct setting){plan->search.key, text, "search"};
  }
  int place = search->count++;
  for (; place > 0 && search->trials[place - 1].value > value; place--) {
    search->trials[place] = search->trials[place - 1];
  }
  search->trials[place] = (struct trial){value, cases};
  return !arena->exhausted || fail_memory(diagnostics) ? cases : NULL;
}

struct range {
  int first, last; // trials that pass, with all between them
  int count;       // of such ranges, of which this is the widest
};

static struct range widest_range(const struct plan *plan, const struct search *search) {
  const struct trial *trials = search->trials;
  struct range widest = {0};
  for (int first = 0, last = 0; first < search->count; first = ++last) {
    if (!passes(plan, search, first)) {
      continue;
    }
    while (last + 1 < search->count && passes(plan, search, last + 1)) {
      last++;
    }
    if (widest.count++ == 0 || trials[last].value - trials[first].value >
                                   trials[widest.last].value - trials[widest.first].value) {
      widest = (struct range){first, last, widest.count};
    }
  }
  return widest;
}

// Without the value, which the name of a trial's case ends in.
static void name_case(const struct search *search, struct objection objection,
                      char name[MESSAGE_SIZE]) {
  const char *whole = search->trials->cases[objection.index].name;
  format_text(name, MESSAGE_SIZE, "%.*s", (int)(strrchr(whole, ',') - whole), whole);
}

static void put_end(struct json_tree *tree, cJSON *parent, const char *key,
                    const struct search *search, int trial, struct objection objection) {
  const struct study_case *item = &search->trials[trial].cases[objection.index];
  char name[MESSAGE_SIZE];
  name_case(search, objection, name);
  cJSON *object = tree_put(tree, parent, key, cJSON_CreateObject());
  tree_text(tree, object, "case", name);
  tree_text(tree, object, "check", objection.check);
  tree_number(tree, object, "fails_at", search->trials[trial].value);
  if (!case_is_ok(item)) {
    tree_text(tree, object, "error", text_of(item->outcome, "error"));
  }
}

// An objection, with the trials in a row in which it holds.
struct obstacle {
  struct objection objection; // its check is NULL if there is none
  int first, last;
};

static struct obstacle obstacle_from(const struct plan *plan, const struct search *search,
                                     int trial, int way, const char *other_than) {
  struct objection objection = strongest(plan, search, trial, way, other_than).best;
  return objection.check
             ? (struct obstacle){objection, trial + 1 - persistence(search, trial, -1, objection),
                                 trial - 1 + persistence(search, trial, 1, objection)}
             : (struct obstacle){0};
}

// The first trial from one end in which every case is solved, or else that end.
static int first_solved(const struct plan *plan, const struct search *search, int end, int way) {
  for (int trial = end; trial >= 0 && trial < search->count; trial += way) {
    if (tally_cases(plan, search->trials[trial].cases).failed == 0) {
      return trial;
    }
  }
  return end;
}

// Two obstacles that meet. One that covers all values is reason enough, and may stand alone.
static void find_conflict(const struct plan *plan, const struct search *search,
                          struct obstacle *low, struct obstacle *high) {
  int bottom = first_solved(plan, search, 0, 1);
  int top = first_solved(plan, search, search->count - 1, -1);
  *low = obstacle_from(plan, search, bottom, 1, NULL);
  *high = obstacle_from(plan, search, top, -1, NULL);
  while (low->last + 1 < high->first) {
    *low = obstacle_from(plan, search, low->last + 1, 1, NULL);
  }
  if (low->last >= top) {
    struct obstacle whole = *low;
    struct obstacle below = obstacle_from(plan, search, bottom, 1, whole.objection.check);
    *high = obstacle_from(plan, search, top, -1, whole.objection.check);
    if (!high->objection.check && below.objection.check) {
      *low = below;
      *high = whole;
    }
  }
}

static void describe_obstacle(const struct search *search, struct obstacle obstacle,
                              char text[MESSAGE_SIZE]) {
  const char *check = obstacle.objection.check;
  char name[MESSAGE_SIZE];
  name_case(search, obstacle.objection, name);
  format_text(text, MESSAGE_SIZE, "%s fails in case %s from %.7g to %.7g",
              check == UNSOLVED ? "the solve" : check, name, search->trials[obstacle.first].value,
              search->trials[obstacle.last].value);
}

static void put_conflict(struct json_tree *tree, cJSON *object, const struct plan *plan,
                         const struct search *search) {
  struct obstacle low;
  struct obstacle high;
  char lower[MESSAGE_SIZE];
  char upper[MESSAGE_SIZE] = "";
  char text[3 * MESSAGE_SIZE];
  find_conflict(plan, search, &low, &high);
  describe_obstacle(search, low, lower);
  put_end(tree, object, "lower", search, low.last, low.objection);
  if (high.objection.check) {
    describe_obstacle(search, high, upper);
    put_end(tree, object, "upper", search, high.first, high.objection);
  }
  bool cover_all = low.first == 0 && (*upper ? high : low).last == search->count - 1;
  format_text(text, sizeof text, "No value passes: %s%s%s.%s", lower, *upper ? ", and " : "", upper,
              cover_all ? "" : " The other values fail for other reasons.");
  tree_text(tree, object, "conflict", text);
}

void summarise_search(struct json_tree *tree, const struct plan *plan,
                      const struct search *search) {
  struct range range = widest_range(plan, search);
  cJSON *object = tree_put(tree, tree->root, "search", cJSON_CreateObject());
  tree_text(tree, object, "key", plan->search.key);
  tree_number(tree, object, "from", plan->search.from);
  tree_number(tree, object, "to", plan->search.to);
  tree_number(tree, object, "trials", search->count);
  tree_put(tree, object, "found", cJSON_CreateBool(range.count > 0));
  if (range.count == 0) {
    put_conflict(tree, object, plan, search);
    return;
  }
  tree_number(tree, object, "least", search->trials[range.first].value);
  tree_number(tree, object, "greatest", search->trials[range.last].value);
  for (int end = 0; end < 2; end++) {
    int beyond = end ? range.last + 1 : range.first - 1;
    if (beyond >= 0 && beyond < search->count) {
      put_end(tree, object, end ? "upper" : "lower", search, beyond,
              strongest(plan, search, beyond, 0, NULL).best);
    }
  }
}

static void warn_of_gaps_in_checks(const struct plan *plan, const struct trial *trial,
                                   struct diagnostics *diagnostics) {
  for (int index = 0; index < plan->case_count; index++) {
    for (const cJSON *entry = items_of(trial->cases[index].outcome, "unchecked"); entry;
         entry = entry->next) {
      warn(diagnostics, "search: limits.%s is not fully checked in every case that passes: %s",
           text_of(entry, "name"), text_of(entry, "why"));
    }
  }
}

void warn_of_search(const struct plan *plan, const struct search *search,
                    struct diagnostics *diagnostics) {
  struct range range = widest_range(plan, search);
  if (range.count > 1) {
    warn(diagnostics,
         "search: the values that pass lie in %d separate ranges, and the widest is "
         "given; sweep the key to see them all",
         range.count);
  }
  if (!isnan(next_in_gaps(plan, search))) {
    warn(diagnostics,
         "search: stopped after %d values, so the range may be wider; narrow from "
         "and to",
         search->count);
  }
  for (int trial = range.first; range.count > 0 && trial <= range.last; trial++) {
    warn_of_gaps_in_checks(plan, &search->trials[trial], diagnostics);
  }
  for (const struct trial *trial = search->trials; trial < search->trials + search->count;
       trial++) {
    for (const struct study_case *item = trial->cases; item < trial->cases + plan->case_count;
         item++) {
      if (!case_is_ok(item)) {
        warn(diagnostics,
             "search: a value at which a case cannot be solved counts as failing, as "
             "in %s: %s",
             item->name, text_of(item->outcome, "error"));
        return;
      }
    }
  }
}

#include "study/outcome.h"

#include "base/members.h"
#include "base/printable.h"
#include "output/results/verdict.h"
#include "study/figures.h"

struct peak {
  double value; // N
  double time;  // s
  char where[256];
};

static void offer_tension(struct peak *peak, double value, double time, const char *kind,
                          const char *name) {
  if (value > peak->value) {
    peak->value = value;
    peak->time = time;
    format_text(peak->where, sizeof peak->where, "%s%s", kind, name);
  }
}

// A ropeway's line calculation has spans in place of ropes.
static struct peak greatest_tension(const cJSON *summary) {
  struct peak peak = {.value = -INFINITY};
  for (const cJSON *rope = items_of(summary, "ropes"); rope; rope = rope->next) {
    char column[256];
    format_text(column, sizeof column, "ropes.%s.tension_max", rope->string);
    const cJSON *extreme = member_of(member_of(summary, "extremes"), column);
    offer_tension(&peak, extreme ? number_of(extreme, "max") : number_of(rope, "tension_max"),
                  extreme ? number_of(extreme, "time_of_max") : 0, "ropes.", rope->string);
  }
  for (const cJSON *side = items_of(summary, "spans"); side; side = side->next) {
    for (const cJSON *span = side->child; span; span = span->next) {
      offer_tension(&peak, number_of(span, "tension_max"), 0, "spans.", side->string);
    }
  }
  return peak;
}

static void put_figure(struct json_tree *tree, cJSON *worst, int figure, double value,
                       const char *where, double time) {
  if (isfinite(value)) {
    cJSON *object = tree_put(tree, worst, figure_rule(figure)->name, cJSON_CreateObject());
    tree_number(tree, object, "value", value);
    tree_text(tree, object, "where", where);
    tree_number(tree, object, "time", time);
  }
}

static void put_worst(struct json_tree *tree, const cJSON *summary) {
  const cJSON *own = member_of(summary, "worst");
  cJSON *worst =
      tree_put(tree, tree->root, "worst", own ? cJSON_Duplicate(own, true) : cJSON_CreateObject());
  struct peak peak = greatest_tension(summary);
  put_figure(tree, worst, FIGURE_TENSION, peak.value, peak.where, peak.time);
  const cJSON *braking = member_of(summary, "braking");
  for (int figure = FIGURE_STOP_TIME; figure <= FIGURE_REST_DISTANCE; figure++) {
    put_figure(tree, worst, figure, number_of(braking, figure_rule(figure)->name),
               text_of(braking, "wheel"),
               number_of(braking, "trip_time") +
                   number_of(braking, figure < FIGURE_REST_TIME ? "stop_time" : "rest_time"));
  }
}

static cJSON *whole_or_none(struct json_tree tree) {
  if (tree.broken) {
    cJSON_Delete(tree.root);
  }
  return tree.broken ? NULL : tree.root;
}

cJSON *outcome_of_summary(const struct plan *plan, const cJSON *summary) {
  static const char *const LISTS[] = {"checks", "unchecked", "incidents", "warnings"};
  struct json_tree tree = {cJSON_CreateObject(), false};
  for (size_t index = 0; index < sizeof LISTS / sizeof *LISTS; index++) {
    const cJSON *list = member_of(summary, LISTS[index]);
    tree_put(&tree, tree.root, LISTS[index],
             list ? cJSON_Duplicate(list, true) : cJSON_CreateArray());
  }
  put_worst(&tree, summary);
  cJSON *lengths = tree_put(&tree, tree.root, "lengths", cJSON_CreateObject());
  for (const cJSON *rope = items_of(summary, "ropes"); rope; rope = rope->next) {
    tree_number(&tree, lengths, rope->string, number_of(rope, "length"));
  }
  name_governing_check(&tree, member_of(summary, "checks"));
  bool is_moving = cJSON_IsFalse(member_of(member_of(summary, "braking"), "at_rest"));
  tree_put(&tree, tree.root, "is_moving", cJSON_CreateBool(is_moving));
  cJSON *results = tree_put(&tree, tree.root, "results", cJSON_CreateObject());
  for (int index = 0; index < plan->result_count; index++) {
    const cJSON *found = tree_find(summary, plan->results[index]);
    double value = cJSON_IsBool(found) ? cJSON_IsTrue(found) : cJSON_GetNumberValue(found);
    tree.broken |=
        isfinite(value) && !cJSON_AddNumberToObject(results, plan->results[index], value);
  }
  return whole_or_none(tree);
}

cJSON *outcome_of_failure(const char *error, bool cut_short) {
  struct json_tree tree = {cJSON_CreateObject(), false};
  char text[MESSAGE_SIZE];
  format_text(text, sizeof text, "%s", error);
  make_printable(text);
  tree_text(&tree, tree.root, "error", text);
  tree_put(&tree, tree.root, "cut_short", cJSON_CreateBool(cut_short));
  return whole_or_none(tree);
}

bool case_is_ok(const struct study_case *item) {
  return item->outcome && !member_of(item->outcome, "error");
}

const char *case_status(const struct study_case *item) {
  return case_is_ok(item) ? "ok" : item->outcome ? "failed" : "missing";
}

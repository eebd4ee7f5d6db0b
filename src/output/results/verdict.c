#include "output/results/verdict.h"

#include "base/members.h"

#include <float.h>

static const double ROUND_OFF = 1e-9; // m, which passes a limit of no movement at all

static cJSON *put_finding(struct json_tree *tree, cJSON *object, const struct finding *finding) {
  tree_number(tree, object, "value", finding->value);
  tree_text(tree, object, "where", finding->where);
  tree_number(tree, object, "time", finding->time);
  return object;
}

static cJSON *put_named(struct json_tree *tree, cJSON *list, const char *name,
                        const struct finding *finding) {
  cJSON *object = tree_put(tree, list, NULL, cJSON_CreateObject());
  tree_text(tree, object, "name", name);
  return put_finding(tree, object, finding);
}

struct check {
  const char *name;
  struct finding finding;
  double limit, utilisation;
  bool ok, is_partial;
  const char *note; // or NULL
};

static void put_check(struct json_tree *tree, cJSON *checks, const struct check *check) {
  cJSON *object = put_named(tree, checks, check->name, &check->finding);
  tree_number(tree, object, "limit", check->limit);
  tree_put(tree, object, "ok", cJSON_CreateBool(check->ok));
  tree_number(tree, object, "utilisation", smaller(check->utilisation, DBL_MAX));
  if (check->is_partial) {
    tree_put(tree, object, "in_part", cJSON_CreateTrue());
  }
  if (check->note) {
    tree_text(tree, object, "note", check->note);
  }
}

// What fails a check whatever its value, or NULL.
static const char *spoiler_of(const struct findings *findings, enum finding_kind kind) {
  if (kind == FINDING_FRICTION_USED && findings->slipping.found) {
    return "the rope slips, so the wheel needs more friction than it has";
  }
  if (kind == FINDING_LEAST_DECELERATION && findings->has_spoilt_stop) {
    return "the rope has slipped";
  }
  if (kind == FINDING_CLEARANCE && findings->holds_rope_down) {
    return "the rope lifts off a tower, so it hangs otherwise";
  }
  return findings->gaps[kind].fails ? findings->gaps[kind].why : NULL;
}

// The finding that is set against the limit, with that as its reference.
static struct finding checked_finding(const struct limits *limits, const struct findings *findings,
                                      enum finding_kind kind) {
  if (kind != FINDING_FRICTION_USED) {
    struct finding finding = findings->worst[kind];
    finding.reference = limit_of(limits, kind);
    return finding;
  }
  const struct finding *nearest = &findings->friction;
  bool shows_slip = findings->slipping.found && isfinite(findings->slipping.reference) &&
                    nearest->value <= nearest->reference;
  return shows_slip ? findings->slipping : *nearest;
}

// A rope that is off its tower passes no limit on the load there.
static struct check judge(const struct limits *limits, const struct findings *findings,
                          enum finding_kind kind) {
  struct check check = {.name = RULES[kind].name,
                        .finding = checked_finding(limits, findings, kind),
                        .note = spoiler_of(findings, kind)};
  double value = check.finding.value;
  check.limit = check.finding.reference;
  value = check.limit == 0 && fabs(value) < ROUND_OFF ? 0 : value;
  bool is_off = (kind == FINDING_TOWER_LOAD || kind == FINDING_ROLLER_LOAD) && value <= 0;
  bool is_within = !is_off && (RULES[kind].is_least ? value >= check.limit : value <= check.limit);
  check.is_partial = *findings->gaps[kind].why;
  check.ok = is_within && !check.note;
  check.utilisation = utilisation_of(limits, kind, value, check.limit);
  check.utilisation =
      !check.ok && (check.utilisation <= 1 || isnan(value)) ? BEYOND_MEASURE : check.utilisation;
  return check;
}

static bool is_checked(const struct limits *limits, const struct findings *findings,
                       enum finding_kind kind) {
  return limit_is_stated(limits, kind) && checked_finding(limits, findings, kind).found;
}

// Its value is the number of kinds of incident that mean a loss of control, and it names the first.
static void put_control(struct json_tree *tree, cJSON *checks, const struct limits *limits,
                        const struct findings *findings) {
  char text[MESSAGE_SIZE];
  struct check check = {.name = CONTROL_CHECK, .utilisation = BEYOND_MEASURE, .note = text};
  int count = 0;
  for (int kind = 0; kind < INCIDENT_KINDS; kind++) {
    const struct incident_rule *rule = &INCIDENTS[kind];
    const struct finding *first = &findings->first_of_kind[kind];
    bool is_allowed = rule->allowed_by && is_checked(limits, findings, rule->allowed_by);
    if (first->found && rule->loses_control && !is_allowed &&
        (count++ == 0 || first->time < check.finding.time)) {
      check.finding = *first;
      describe_incident(kind, first, text, sizeof text);
    }
  }
  check.finding.value = count;
  if (count > 0) {
    put_check(tree, checks, &check);
  }
}

static void put_rest(struct json_tree *tree, cJSON *checks, const struct findings *findings) {
  struct check check = {.name = REST_CHECK,
                        .finding = findings->moving,
                        .utilisation = BEYOND_MEASURE,
                        .note = "the machine is not at rest when the run ends"};
  check.finding.value = fabs(check.finding.value);
  if (check.finding.found) {
    put_check(tree, checks, &check);
  }
}

void name_governing_check(struct json_tree *tree, const cJSON *checks) {
  const cJSON *governing = NULL;
  for (const cJSON *check = checks ? checks->child : NULL; check; check = check->next) {
    double utilisation = number_of(check, "utilisation");
    governing =
        isnan(utilisation) || utilisation < number_of(governing, "utilisation") ? governing : check;
  }
  if (governing) {
    tree_text(tree, tree->root, "governing_check", text_of(governing, "name"));
  }
}

void summarise_verdict(struct json_tree *tree, const struct model *model,
                       const struct findings *findings) {
  cJSON *checks = tree_put(tree, tree->root, "checks", cJSON_CreateArray());
  cJSON *worst = tree_put(tree, tree->root, "worst", cJSON_CreateObject());
  for (int kind = 0; kind < FINDING_COUNT; kind++) {
    const struct finding *finding = &findings->worst[kind];
    if (finding->found) {
      put_finding(tree, tree_put(tree, worst, RULES[kind].name, cJSON_CreateObject()), finding);
    }
    if (is_checked(&model->limits, findings, kind)) {
      struct check check = judge(&model->limits, findings, kind);
      put_check(tree, checks, &check);
    }
  }
  if (any_limit_is_stated(&model->limits)) {
    put_rest(tree, checks, findings);
    put_control(tree, checks, &model->limits, findings);
  }
  int failed = 0;
  for (const cJSON *check = items_of(tree->root, "checks"); check; check = check->next) {
    failed += !cJSON_IsTrue(member_of(check, "ok"));
  }
  tree_number(tree, tree->root, "failed_checks", failed);
  name_governing_check(tree, checks);
  cJSON *incidents = tree_put(tree, tree->root, "incidents", cJSON_CreateArray());
  for (const struct incident *incident = findings->incidents;
       incident < findings->incidents + findings->incident_count; incident++) {
    char text[MESSAGE_SIZE];
    describe_incident(incident->kind, &incident->finding, text, sizeof text);
    cJSON *object = put_named(tree, incidents, INCIDENTS[incident->kind].name, &incident->finding);
    tree_text(tree, object, "text", text);
  }
}

// Why a stated limit was not checked, or only in part; else NULL. A stroke is told of once.
static const char *why_unchecked(const struct model *model, const struct findings *findings,
                                 enum finding_kind kind) {
  const struct limits *limits = &model->limits;
  if (!limit_is_stated(limits, kind) || kind == FINDING_GREATEST_TRAVEL) {
    return NULL;
  }
  if ((kind == FINDING_SWING || kind == FINDING_GRIP_PULL) && model->carrier_count == 0) {
    return "the model has no carriers";
  }
  return !is_checked(limits, findings, kind) ? findings->absence
         : *findings->gaps[kind].why         ? findings->gaps[kind].why
                                             : NULL;
}

void summarise_unchecked(struct json_tree *tree, const struct model *model,
                         const struct findings *findings) {
  cJSON *list = tree_put(tree, tree->root, "unchecked", cJSON_CreateArray());
  for (int kind = 0; kind < FINDING_COUNT; kind++) {
    const char *why = why_unchecked(model, findings, kind);
    if (why) {
      cJSON *object = tree_put(tree, list, NULL, cJSON_CreateObject());
      tree_text(tree, object, "name", RULES[kind].key);
      tree_text(tree, object, "why", why);
      tree_put(tree, object, "in_part",
               cJSON_CreateBool(is_checked(&model->limits, findings, kind)));
    }
  }
}

void warn_of_findings(const struct model *model, const struct findings *findings, bool is_run,
                      struct diagnostics *diagnostics) {
  for (const struct incident *incident = findings->incidents;
       incident < findings->incidents + findings->incident_count; incident++) {
    char text[MESSAGE_SIZE];
    describe_incident(incident->kind, &incident->finding, text, sizeof text);
    warn(diagnostics, "%s", text);
  }
  for (int kind = 0; kind < FINDING_COUNT && is_run; kind++) {
    if (limit_is_stated(&model->limits, kind) && !is_checked(&model->limits, findings, kind)) {
      warn(diagnostics, "limits.%s is not checked, as %s", RULES[kind].key,
           kind == FINDING_GREATEST_TRAVEL ? findings->absence
                                           : why_unchecked(model, findings, kind));
    }
  }
}

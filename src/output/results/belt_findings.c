// The findings of a conveyor's design: its curves, its pulleys and its safety factors.
#include "output/results/noting.h"

static const double STANDING = 0.02; // of the drive's greatest speed

static struct finding finding_of(struct worst_value peak, const char *where) {
  return finding_at(peak.value, peak.time, where);
}

// The lesser or the greater of a figure of the edge and that of the centre.
static struct finding fibre_finding(const struct belt_design *design, int curve, bool is_least) {
  struct worst_value edge =
      design_curve_figure(design, curve, is_least ? CURVE_EDGE_MIN : CURVE_EDGE_MAX);
  struct worst_value centre =
      design_curve_figure(design, curve, is_least ? CURVE_CENTRE_MIN : CURVE_CENTRE_MAX);
  bool is_edge = is_least == (edge.value < centre.value);
  struct finding finding = finding_of(is_edge ? edge : centre, "");
  format_text(finding.where, sizeof finding.where, "the belt's %s in %s",
              is_edge ? "edge" : "centre", design->conveyor->route->curves[curve].path);
  return finding;
}

static void find_drift(struct findings *findings, const struct belt_design *design, int index) {
  const struct belt_route *route = design->conveyor->route;
  const struct belt_curve *curve = &route->curves[index];
  struct finding outward =
      finding_of(design_curve_figure(design, index, CURVE_DRIFT_MIN), curve->path);
  struct finding inward =
      finding_of(design_curve_figure(design, index, CURVE_DRIFT_MAX), curve->path);
  offer_size(findings, FINDING_DRIFT, outward, inward);
  inward.reference = outward.reference = trough_room(&route->troughs[curve->side]);
  report_if(findings, inward.value > inward.reference, INCIDENT_DRIFTS_INWARD, inward);
  report_if(findings, -outward.value > outward.reference, INCIDENT_DRIFTS_OUTWARD, outward);
  offer_finding(findings, FINDING_SIDE_FORCE,
                finding_of(design_curve_figure(design, index, CURVE_SIDE_FORCE), curve->path));
}

// Of the hollows of a troughed belt that lifts notably, those in which some idler has lost its
// load.
static void find_lift_from_trough(struct findings *findings, const struct belt_design *design,
                                  int index) {
  const struct belt_curve *curve = &design->conveyor->route->curves[index];
  struct worst_value load = design_curve_figure(design, index, CURVE_IDLER_LOAD_MIN);
  if (findings->first_of_kind[INCIDENT_BELT_LIFT].found && curve->kind == CURVE_CONCAVE &&
      load.value <= 0) {
    struct finding finding =
        finding_at(design_curve_need(design, index).size, load.time, curve->path);
    finding.reference = curve->radius;
    report_if(findings, true, INCIDENT_LEAVES_TROUGH, finding);
  }
}

static void find_in_curve(struct findings *findings, const struct belt_design *design, int index) {
  const struct belt_route *route = design->conveyor->route;
  if (!(route->troughs[route->curves[index].side].angle > 0)) {
    return;
  }
  struct finding tightest = fibre_finding(design, index, false);
  tightest.value *= route->troughs->width;
  find_strength(findings, design->model->ropes, tightest);
  struct finding slackest = fibre_finding(design, index, true);
  offer_finding(findings, FINDING_TENSION_PER_WIDTH, slackest);
  report_if(findings, slackest.value < 0, INCIDENT_BUCKLING, slackest);
  if (route->curves[index].kind == CURVE_HORIZONTAL) {
    find_drift(findings, design, index);
  }
  find_lift_from_trough(findings, design, index);
}

static void find_safety_factor(struct findings *findings, const struct belt_design *design,
                               bool of_running) {
  struct worst_value tension = design_tension(design, of_running);
  offer_finding(findings, of_running ? FINDING_RUNNING_SAFETY : FINDING_TRANSIENT_SAFETY,
                finding_near(design->model->ropes->material.breaking_force / tension.value,
                             tension.time, "ropes.belt", tension.place));
}

// A belt that is still moving may discharge more, and may yet load its backstop.
static void note_unfinished_stop(struct findings *findings, const struct belt_design *design) {
  const struct model *model = design->model;
  const struct wheel_watch *drive = &design->watch->wheels[model->drive];
  double fastest = design_extreme(design, "drive", "speed", false).value;
  bool is_over = drive->braking.tripped ? braking_is_at_rest(&drive->braking, design->watch->time)
                                        : fabs(drive->rim.speed) <= STANDING * fastest;
  if (design->watch->discharge.is_stopping && !is_over) {
    note_gap(findings, FINDING_DISCHARGE, true, "the run ends before the belt is at rest");
    note_gap(findings, FINDING_HOLDBACK, true, "the run ends before the belt is at rest");
  }
}

static void note_gaps(struct findings *findings, const struct belt_design *design) {
  static const enum finding_kind OF_FIBRES[] = {FINDING_SAFETY_FACTOR, FINDING_RUNNING_SAFETY,
                                                FINDING_TRANSIENT_SAFETY,
                                                FINDING_TENSION_PER_WIDTH};
  const char *bare = design->conveyor->route->bare_pulley;
  for (int index = 0; bare && index < 4; index++) {
    note_gap(findings, OF_FIBRES[index], false, "the pulley '%s' has no transition", bare);
  }
  for (int index = 0; index < design->model->wheel_count; index++) {
    if (design->model->wheels[index].backstop &&
        !(design->watch && design->watch->wheels[design->model->drive].braking.tripped)) {
      note_gap(findings, FINDING_HOLDBACK, false,
               "only a run with a trip gives the backstop's peak");
    }
  }
  if (!design->watch) {
    return;
  }
  note_unfinished_stop(findings, design);
  double since =
      design->extremes->items[channels_find(design->channels, "conveyor.holdback_force")].since;
  for (int kind = FINDING_RUNNING_SAFETY; since > 0 && kind <= FINDING_DISCHARGE; kind++) {
    note_gap(findings, kind, false, "the checkpoint at time %.6g s lacked some results", since);
  }
}

void find_in_belt_design(struct findings *findings, struct belt_design design) {
  const struct model *model = design.model;
  for (int index = 0; index < design.conveyor->route->curve_count; index++) {
    find_in_curve(findings, &design, index);
  }
  find_safety_factor(findings, &design, true);
  find_safety_factor(findings, &design, false);
  for (int index = 0; index < model->wheel_count; index++) {
    const char *name = model->wheels[index].name;
    offer_finding(findings, FINDING_PULLEY_LOAD,
                  finding_of(design_resultant(&design, index), name));
    offer_finding(findings, FINDING_HOLDBACK, finding_of(design_holdback(&design, index), name));
    offer_finding(findings, FINDING_HOLDBACK,
                  finding_of(design_holdback_peak(&design, index), name));
  }
  offer_finding(findings, FINDING_FILL, finding_of(design_fill(&design), "conveyor.carry"));
  offer_finding(findings, FINDING_DISCHARGE,
                finding_of(design_discharge(&design), "conveyor.carry"));
  note_gaps(findings, &design);
}

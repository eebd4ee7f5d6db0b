// The incidents that accidents are, and what they mean for the checks.
#include "output/results/noting.h"

static const double RESTING_SPEED = 0.05; // m/s

// A rider is at rest when it stands on its rope, however that sways.
static void require_rest(struct findings *findings, const struct model *model, int index) {
  const struct state *state = findings->state;
  const struct point *point = &model->points[index];
  if (point_held_axes(point, state->time) == ALL_AXES ||
      (point->mass == 0 && !point->body.given && point->rider < 0)) {
    return;
  }
  double speed = point->rider < 0 ? vec_length(state->velocity[index])
                                  : fabs(state->velocity[model->riders[point->rider].block].x);
  if (speed > larger(RESTING_SPEED, findings->moving.found ? fabs(findings->moving.value) : 0)) {
    findings->moving = finding_at(speed, state->time, "");
    model_describe_block(model, index, findings->moving.where, sizeof findings->moving.where);
  }
}

static void require_rest_of_loads(struct findings *findings, const struct model *model,
                                  const struct rope *rope) {
  for (int mark = 0; mark < rope->mark_count; mark++) {
    if (rope_point_at_mark(model, rope, mark) >= 0) {
      require_rest(findings, model, rope_point_at_mark(model, rope, mark));
    }
  }
  for (int index = rope->first_passage; index < rope->first_passage + rope->passage_count;
       index++) {
    int point = wheel_carrying_point(&model->wheels[model->passages[index].wheel]);
    if (point >= 0 && !model->wheels[model->passages[index].wheel].may_be_left) {
      require_rest(findings, model, point);
    }
  }
}

static void note_given_up(struct findings *findings, const struct model *model,
                          const struct rope *rope, double time) {
  static const enum finding_kind OF_WHEELS[] = {FINDING_FRICTION_USED, FINDING_ROPE_SLIP,
                                                FINDING_TOWER_LOAD,    FINDING_ROLLER_LOAD,
                                                FINDING_LEAST_TRAVEL,  FINDING_GREATEST_TRAVEL};
  for (size_t index = 0; rope->passage_count > 0 && index < sizeof OF_WHEELS / sizeof *OF_WHEELS;
       index++) {
    note_gap(findings, OF_WHEELS[index], false,
             "the wheels of ropes.%s are left out from its cut at time %.6g s", rope->name, time);
  }
  if (model->terrain.corner_count > 0) {
    note_gap(findings, FINDING_CLEARANCE, false, "ropes.%s is left out from its cut at time %.6g s",
             rope->name, time);
  }
}

static enum incident_kind incident_of(const struct accident *accident) {
  bool is_staged = accident_is_staged(accident);
  switch (accident->kind) {
  case ACCIDENT_FALL:
    return is_staged ? INCIDENT_FALL : INCIDENT_TORN_OFF;
  case ACCIDENT_CATCH:
    return INCIDENT_CATCH;
  case ACCIDENT_IMPACT:
    return INCIDENT_IMPACT;
  case ACCIDENT_SHEDDING:
    return INCIDENT_SHEDDING;
  default:
    return !is_staged             ? INCIDENT_BREAK
           : accident->drops_load ? INCIDENT_CUT_UNDER_LOAD
                                  : INCIDENT_CUT;
  }
}

static void find_accident(struct findings *findings, const struct model *model,
                          const struct accident *accident, const struct accident_state *own) {
  const struct rope *rope = &model->ropes[accident->rope];
  bool is_of_carrier = accident->kind == ACCIDENT_FALL || accident->kind == ACCIDENT_CATCH;
  char subject[128];
  format_text(subject, sizeof subject, is_of_carrier ? "carriers.%s" : "ropes.%s",
              is_of_carrier ? model->carriers[accident->carrier].name : rope->name);
  enum incident_kind kind = incident_of(accident);
  report_if(findings, true, kind, finding_near(own->value, own->time, subject, own->place));
  if (kind == INCIDENT_CUT) {
    require_rest_of_loads(findings, model, rope);
    note_given_up(findings, model, rope, own->time);
  }
}

void find_in_accidents(struct findings *findings, const struct model *model) {
  for (int index = 0; index < model->accident_count; index++) {
    const struct accident *accident = &model->accidents[index];
    const struct accident_state *own = &findings->state->accidents[index];
    if (own->has_happened) {
      find_accident(findings, model, accident, own);
    }
    for (int kind = 0; !own->has_happened && accident_is_staged(accident) && kind < FINDING_COUNT;
         kind++) {
      note_gap(findings, kind, false, "the run ends before %s happens", accident->path);
    }
  }
}

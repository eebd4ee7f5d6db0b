// The findings of the classical calculations.
#include "output/results/clearance.h"
#include "output/results/noting.h"

static const char NOT_IN_LINE[] = "the line calculation gives it no value; use run";

static void find_in_drive(struct findings *findings, const struct wheel *wheel, double pull,
                          double speed) {
  find_steady_motor(findings, wheel, pull, speed);
  if (speed != 0) {
    offer_finding(findings, FINDING_SPEED, finding_at(fabs(speed), 0, wheel->name));
  }
}

// Plain parts may stand beside a ropeway, and the calculation knows nothing of them.
static void note_other_parts(struct findings *findings, const struct model *model) {
  static const char WHY[] = "the line calculation leaves out";
  if (model->rope_count > 1) {
    note_gap(findings, FINDING_SAFETY_FACTOR, true, "%s ropes.%s", WHY, model->ropes->name);
  }
  const struct rope *haul = &model->ropes[model->rope_count - 1];
  for (int index = 0; index < haul->stations[END_BOTTOM].wheel; index++) {
    const struct wheel *wheel = &model->wheels[index];
    if (wheel_must_grip(wheel)) {
      note_gap(findings, FINDING_FRICTION_USED, true, "%s %s", WHY, wheel->name);
      note_gap(findings, FINDING_SPEED, true, "%s %s", WHY, wheel->name);
    }
    if (wheel->slide.given) {
      note_gap(findings, FINDING_LEAST_TRAVEL, true, "%s %s", WHY, wheel->name);
      note_gap(findings, FINDING_GREATEST_TRAVEL, true, "%s %s", WHY, wheel->name);
    }
  }
}

// A groove whose friction is not given cannot be judged.
static void find_in_line_drive(struct findings *findings, const struct model *model,
                               const struct line_design *design, const struct line_solution *line) {
  const struct wheel *wheel = &model->wheels[model->drive];
  struct line_drive drive = line_drive(design, line);
  if (wheel->friction > 0) {
    find_steady_grip(findings, model, wheel, drive.friction_used);
  } else if (isfinite(drive.friction_used)) {
    find_friction(findings, model, wheel, finding_at(drive.friction_used, 0, wheel->name), false);
  }
  find_in_drive(findings, wheel, drive.tension_in - drive.tension_out, design->speed);
}

// The towers are the wheels after the bullwheels, by rising x and then by side.
static void find_in_line_towers(struct findings *findings, const struct model *model,
                                const struct line_solution *line) {
  int site = 0;
  for (int index = 0; index < model->wheel_count; index++) {
    const struct wheel *tower = &model->wheels[index];
    if (tower->tower == index) {
      int side = site % 2;
      int support = 1 + site++ / 2;
      double load = tower->face * sign_of(line_turn(line, side, support)) *
                    vec_length(line_tower_force(line, side, support));
      find_load(findings, FINDING_TOWER_LOAD, tower, finding_at(load, 0, tower->name));
      struct finding roller =
          finding_at(tower->roller_count > 0 ? load / tower->roller_count : NAN, 0, tower->name);
      find_load(findings, FINDING_ROLLER_LOAD, tower, roller);
      roller.value = vec_length(line_tower_force(line, side, support)) / tower->roller_count;
      offer_finding(findings, FINDING_GREATEST_ROLLER_LOAD, roller);
    }
  }
}

// Carriers are smeared, so one is taken to hang at every place of the rope.
static void find_line_clearance(struct findings *findings, const struct model *model,
                                const struct line_solution *line) {
  enum { SAMPLES = 400 };
  struct clearance clearance = no_clearance();
  for (int place = 0; place < 2 * line->span_count; place++) {
    const struct catenary *span =
        &line->spans[place / line->span_count][place % line->span_count].catenary;
    vec3 from = span->from;
    clearance_offer(&clearance, &model->terrain, from);
    for (int sample = 1; sample <= SAMPLES; sample++) {
      vec3 to = catenary_position(span, span->length * sample / SAMPLES);
      clearance_offer_segment(&clearance, &model->terrain, from, to);
      from = to;
    }
  }
  const struct carrier *carrier =
      model->carrier_count > 0 ? &model->carriers[model->carrier_count - 1] : NULL;
  double drop =
      carrier ? carrier->swinging_share * carrier->hanger.free_length + carrier->depth : 0;
  find_clearance(findings, model,
                 finding_near(clearance.height - drop, 0,
                              carrier ? "clearance.carriers" : "clearance.rope", clearance.place));
}

void find_in_line(struct findings *findings, const struct model *model,
                  const struct line_design *design, const struct line_solution *line) {
  *findings = (struct findings){.absence = NOT_IN_LINE};
  struct finding tension = {0};
  for (int place = 0; place < 4 * line->span_count; place++) {
    const struct line_span *span = &line->spans[place % 2][place / 4];
    bool upper = place / 2 % 2;
    double value = vec_length(upper ? span->upper_force : span->lower_force);
    tension =
        is_new_maximum(value, tension.value)
            ? finding_near(value, 0, "ropes.haul", upper ? span->catenary.to : span->catenary.from)
            : tension;
  }
  find_strength(findings, &model->ropes[model->rope_count - 1], tension);
  find_in_line_drive(findings, model, design, line);
  note_other_parts(findings, model);
  struct finding travel = finding_at(line->travel, 0, model->wheels[model->tensioner].name);
  find_travel(findings, &model->wheels[model->tensioner], travel, travel);
  find_in_line_towers(findings, model, line);
  const struct finding *load = &findings->worst[FINDING_TOWER_LOAD];
  findings->holds_rope_down = load->found && load->value <= 0;
  if (model->terrain.corner_count > 0 &&
      (!findings->holds_rope_down || isfinite(model->limits.clearance))) {
    find_line_clearance(findings, model, line);
  }
}

void find_in_belt_line(struct findings *findings, const struct model *model,
                       const struct belt_line *line) {
  *findings = (struct findings){.absence = NOT_IN_LINE};
  const struct belt_sample *tightest = line->samples;
  const struct belt_sample *highest = line->samples;
  for (const struct belt_sample *at = line->samples; at < line->samples + line->count; at++) {
    tightest = is_new_maximum(at->tension, tightest->tension) ? at : tightest;
    highest = is_new_maximum(at->lift, highest->lift) ? at : highest;
  }
  find_strength(findings, model->ropes,
                finding_near(tightest->tension, 0, "ropes.belt", tightest->at));
  find_lift(findings, finding_near(highest->lift, 0, "ropes.belt", highest->at));
  find_sag(findings, finding_near(line->sag, 0, "ropes.belt", line->samples[line->slackest].at));
  for (int index = 0; index < model->wheel_count; index++) {
    find_steady_grip(findings, model, &model->wheels[index], line->pulleys[index].friction_used);
  }
  find_in_drive(findings, &model->wheels[model->drive], line->pulleys[model->drive].pull,
                line->speed);
  struct finding travel = finding_at(line->travel, 0, model->wheels[model->tensioner].name);
  find_travel(findings, &model->wheels[model->tensioner], travel, travel);
}

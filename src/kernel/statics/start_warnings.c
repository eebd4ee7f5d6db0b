#include "kernel/statics/start_warnings.h"

#include "kernel/model/riding.h"
#include "kernel/statics/holding.h"
#include "kernel/statics/running.h"
#include "kernel/statics/slid_start.h"

static const double COARSEST_WITHOUT_WARNING = 0.35; // rad, between two elements on a wheel
static const double SHORT_ARC = 0.002; // of a rope: a rider may cut the corner of such a saddle

static double kink_on_wheel(const struct model *model, const struct passage *passage, double wrap) {
  return smaller(passage->element_length / model->wheels[passage->wheel].radius, wrap);
}

static bool judge_friction(const struct statics *statics, struct overload overload,
                           bool must_hold) {
  const struct model *model = statics->model;
  if (overload.passage < 0) {
    return true;
  }
  const struct passage *passage = &model->passages[overload.passage];
  const struct wheel *wheel = &model->wheels[passage->wheel];
  char text[MESSAGE_SIZE / 2];
  format_text(text, sizeof text,
              "%s needs a friction of %.4g to hold ropes.%s at time 0, and has %.4g", wheel->name,
              overload.needed_friction, model->ropes[passage->rope].name, wheel->friction);
  if (must_hold) {
    return fail(statics->diagnostics, FAILURE_SOLVE,
                "no equilibrium: %s; run the model to see it slip", text);
  }
  warn(statics->diagnostics, "%s: the rope will slip", text);
  return true;
}

static void warn_of_untouched_wheels(const struct statics *statics) {
  const struct model *model = statics->model;
  for (int index = 0; index < model->passage_count; index++) {
    const struct passage *passage = &model->passages[index];
    const struct wheel *wheel = &model->wheels[passage->wheel];
    if (wheel->tower < 0 && statics->balance->contacts.trackers[index].gap > 1e-3 * wheel->radius &&
        statics->readings[index].normal_load == 0) {
      warn(statics->diagnostics,
           "ropes.%s does not touch %s at time 0; if it should, check the wheel's sign in the path",
           model->ropes[passage->rope].name, wheel->name);
    }
  }
}

void warn_of_coarse_mesh(const struct model *model, const struct passage *passage, double wrap,
                         const char *path, struct diagnostics *diagnostics) {
  const struct wheel *wheel = &model->wheels[passage->wheel];
  double kink = kink_on_wheel(model, passage, wrap);
  if (kink > COARSEST_WITHOUT_WARNING) {
    warn(diagnostics,
         "%s.element_length: the mesh is too coarse for %s. Elements of %.3g m kink by %.2g rad on "
         "it, so the rope cogs and its tension there may be wrong by %.0f %%; use at most %.2g m",
         path, wheel->name, passage->element_length, kink, 100 * (1 - cos(kink / 2)),
         0.2 * wheel->radius);
  } else if (passage->by_segments && rope_is_ridden(model, passage->rope) &&
             wrap * wheel->radius > SHORT_ARC * model->ropes[passage->rope].length) {
    warn(diagnostics,
         "%s.element_length: the mesh is too coarse for a point to ride along the arc of %s, so it "
         "turns sharply there and its forces are wrong; use at most %.2g m",
         path, wheel->name, 0.15 * wheel->radius);
  }
}

// The mesh was chosen, and judged, for the wraps as laid. Loads may have bent the rope further.
static void warn_of_grown_wraps(const struct statics *statics) {
  const struct model *model = statics->model;
  for (int index = 0; index < model->passage_count; index++) {
    const struct passage *passage = &model->passages[index];
    if (kink_on_wheel(model, passage, passage->laid_wrap) <= COARSEST_WITHOUT_WARNING) {
      char path[MESSAGE_SIZE / 4];
      format_text(path, sizeof path, "ropes.%s", model->ropes[passage->rope].name);
      warn_of_coarse_mesh(model, passage, statics->readings[index].wrap, path,
                          statics->diagnostics);
    }
  }
}

// Unless a running start has matched them, the rope and its drive go each at its own speed.
static void warn_of_unmatched_flow(const struct statics *statics) {
  const struct model *model = statics->model;
  for (int index = 0; index < model->passage_count; index++) {
    const struct passage *passage = &model->passages[index];
    const struct rope *rope = &model->ropes[passage->rope];
    const struct wheel *wheel = &model->wheels[passage->wheel];
    double speed = arriving_speed(statics, index);
    if (rope->transport_speed.given && wheel_is_driven(wheel) && speed != 0 &&
        statics->motions[passage->rope].drive < 0 && statics->readings[index].normal_load > 0 &&
        fabs(speed - wheel->start_speed) > 0.05 * fabs(speed)) {
      warn(
          statics->diagnostics,
          "ropes.%s.transport_speed takes the rope over %s at %.4g m/s at time 0, and its rim goes "
          "at %.4g m/s: the rope will slip; make the two agree",
          rope->name, wheel->name, speed, wheel->start_speed);
    }
  }
}

static void warn_of_slid_riders(const struct statics *statics) {
  const struct model *model = statics->model;
  for (int index = 0; index < model->rider_count; index++) {
    const struct rider *rider = &model->riders[index];
    double slid =
        fabs(statics->state->position[rider->block].x - model->laid_position[rider->block].x);
    if (static_brake_force(model, index) > 0 && slid > 1e-6 * model->ropes[rider->rope].length) {
      warn(statics->diagnostics,
           "points.%s.brake_force cannot hold the point where it is given, and it has slid %.3g m "
           "along ropes.%s by time 0; raise it, or hold the point with fixed and release_at",
           model->points[rider->point].name, slid, model->ropes[rider->rope].name);
    }
  }
}

bool judge_start(const struct statics *statics, struct overload overload, bool must_hold) {
  read_passages(statics->model, statics->state, &statics->balance->contacts, statics->readings);
  warn_of_untouched_wheels(statics);
  warn_of_grown_wraps(statics);
  warn_of_unmatched_flow(statics);
  warn_of_long_slides(statics);
  warn_of_slid_riders(statics);
  return judge_holds(statics) && judge_friction(statics, overload, must_hold);
}

void warn_of_held_clamps(const struct model *model, struct diagnostics *diagnostics) {
  for (const struct point *at = model->points; at < model->points + model->point_count; at++) {
    if (vec_size(schedule_before(&at->spin, 0)) > 0) {
      warn(diagnostics,
           "points.%s.spin is left out of the equilibrium, so a run starts with a jolt; for steady "
           "turning give frame.spin instead, or ramp the spin up from 0",
           at->name);
    }
  }
}

#include "machines/conveyor/belt_checks.h"

#include "kernel/elements/drives.h"
#include "kernel/elements/machinery.h"
#include "kernel/statics/holding.h"
#include "machines/conveyor/belt_survey.h"
#include "machines/conveyor/free_spans.h"
#include "machines/conveyor/loading.h"
#include "machines/conveyor/take_up_friction.h"

// N: what the motors on curves pull with when the belt runs at `speed`, with their helpers.
static double curves_pull(const struct model *model, double speed) {
  const struct wheel *main = &model->wheels[model->drive];
  double own = curve_torque(main, speed) / main->radius;
  double pull = own;
  for (const struct wheel *at = model->wheels; at < model->wheels + model->wheel_count; at++) {
    pull += at->follows ? following_force(at, own, speed) : 0;
  }
  return pull;
}

// A drive may be able to keep a load running that it cannot start.
static void warn_of_starting(const struct model *model, const struct belt_line *line,
                             struct diagnostics *diagnostics) {
  const struct wheel *main = &model->wheels[model->drive];
  double way = sign_of(line->speed);
  double least = INFINITY;
  for (int sample = 0; main->motor.curve.given && sample <= 80; sample++) {
    least = smaller(least, way * curves_pull(model, line->speed * sample / 100));
  }
  double needed = way * curves_pull(model, line->speed);
  if (least < needed) {
    warn(diagnostics,
         "conveyor.drive%s cannot start this load: on the way to full speed the pull falls to %.6g "
         "N, and running takes %.6g N",
         wheel_has_coupling(main) ? ".coupling" : "", least, needed);
  }
  for (const struct wheel *at = model->wheels; at < model->wheels + model->wheel_count; at++) {
    double motor_speed = fabs(steady_motor_speed(at, line->speed));
    double slip =
        1 - smaller(fabs(line->speed), motor_speed) / larger(fabs(line->speed), motor_speed);
    if (wheel_has_coupling(at) && slip > HOT_SLIP) {
      warn(diagnostics,
           "the coupling of %s slips by %.3g %% in steady running, and turns that share of the "
           "power into heat; it is too small for this load",
           at->name, 100 * slip);
    }
  }
}

bool check_belt_line(const struct belt_line *line, const struct model *model, enum failure failure,
                     struct diagnostics *diagnostics) {
  if (!line->settled && wheel_has_coupling(&model->wheels[model->drive])) {
    return fail(diagnostics, failure,
                "conveyor.drive.coupling: the motors and couplings give %.6g N at standstill, and "
                "at no speed the %.6g N that running takes; give a larger slip_curve or motor",
                curves_pull(model, 0),
                line->main_resistance + line->local_resistance + line->lift_force);
  }
  if (!line->settled) {
    return fail(diagnostics, failure,
                "conveyor.drive.torque_curve: the motors never give the %.6g N that steady running "
                "takes; extend the curve, or use simulation.start \"rest\"",
                line->main_resistance + line->local_resistance + line->lift_force);
  }
  return !sag_is_slack(line->sag) ||
         fail(diagnostics, failure,
              "conveyor.tensioner: a force of %.6g N leaves the belt slack near x = %.1f m at time "
              "0; raise the force or counterweight, or move the take-up towards the slack side",
              schedule_before(&model->wheels[model->tensioner].slide.force, 0).x,
              line->samples[line->slackest].at.x);
}

// A belt that stands at time 0 is taken at its full speed, where a start needs the most power.
static bool accelerate(struct belt_line *line, const struct model *model, double acceleration,
                       struct diagnostics *diagnostics) {
  double speed = line->speed == 0 ? full_speed(&model->wheels[model->drive]) : line->speed;
  if (speed == 0) {
    return fail_input(diagnostics,
                      "line.acceleration: the belt never runs; give conveyor.drive a speed");
  }
  belt_line_solve(line, model,
                  (struct belt_case){.running = true,
                                     .acceleration = sign_of(speed) * acceleration,
                                     .speed = speed});
  return line->settled ||
         fail_input(diagnostics,
                    "line.acceleration: the motors never give the pull that this takes, "
                    "by their torque_curve; lower it, or use run");
}

double line_motor_pull(const struct model *model, const struct belt_line *line) {
  const struct wheel *drive = &model->wheels[model->drive];
  double force = line->pulleys[model->drive].pull + line->pulleys[model->drive].inertia_force;
  if (line->acceleration * line->speed >= 0 || force * line->speed >= 0) {
    return force;
  }
  double torque = 0;
  for (int index = 0; index < drive->brake_count; index++) {
    torque += model->brakes[drive->first_brake + index].torque;
  }
  return sign_of(force) * larger(0, fabs(force) - torque / drive->radius);
}

static void warn_of_later_loads(const struct model *model, const struct belt_line *line,
                                struct diagnostics *diagnostics) {
  if (line->speed == 0 && schedule_peak(&model->wheels[model->drive].rim_speed) > 0) {
    warn(diagnostics, "the line calculation is of time 0, when the belt stands still; for running, "
                      "set conveyor.drive.speed to a number");
  }
  if (schedule_peak(&model->ropes->bulk.feed) > model->ropes->bulk.load) {
    warn(diagnostics, "the line calculation is of time 0, before the feed has arrived; for that "
                      "load, set conveyor.load_per_length");
  }
  for (const struct feed *at = model->feeds; at && at < model->feeds + model->feed_count; at++) {
    if (schedule_peak(&at->rate) > schedule_before(&at->rate, 0).x) {
      warn(diagnostics,
           "the line calculation is of time 0, before %s has its greatest rate; for that, give the "
           "rate as a number",
           at->name);
    }
  }
  warn_of_unlaid_load(model, line->speed, diagnostics);
  for (int index = 0; index < model->drag_count; index++) {
    const struct drag *drag = &model->drags[index];
    if (schedule_peak(&drag->force) > schedule_before(&drag->force, 0).x) {
      warn(diagnostics,
           "the line calculation is of time 0, before %s has its greatest force; for that, give "
           "the force as a number",
           drag->name);
    }
  }
}

bool calculate_belt_line(const struct model *model, const struct conveyor *conveyor,
                         double acceleration, struct belt_line *line, struct arena *arena,
                         struct diagnostics *diagnostics) {
  if (!belt_line_create(line, model, conveyor, arena)) {
    return fail_memory(diagnostics);
  }
  belt_line_solve(line, model, (struct belt_case){.running = true});
  if (!line->settled) {
    return check_belt_line(line, model, FAILURE_INPUT, diagnostics);
  }
  warn_of_starting(model, line, diagnostics);
  if (acceleration != 0 && !accelerate(line, model, acceleration, diagnostics)) {
    return false;
  }
  if (!survey_belt_line(line, model, arena)) {
    return fail_memory(diagnostics);
  }
  if (sag_is_slack(line->sag)) {
    warn(
        diagnostics,
        "a slack belt has no steady state, so these figures only show how much tension is lacking");
  }
  for (int index = 0; index < model->wheel_count; index++) {
    const struct wheel *wheel = &model->wheels[index];
    const struct belt_pulley *pulley = &line->pulleys[index];
    warn_of_free_span(model, index, pulley->free_sag, diagnostics);
    if (pulley->pull != 0 && !(pulley->friction_used <= wheel->friction)) {
      warn(diagnostics,
           "%s cannot pass on its pull of %.6g N with a friction of %.4g: the belt will slip",
           wheel->name, pulley->pull, wheel->friction);
    }
  }
  warn_of_later_loads(model, line, diagnostics);
  warn_of_idle_feeds(model, line->speed, diagnostics);
  const struct wheel *drive = &model->wheels[model->drive];
  if (!drive->torque_curve.given) {
    warn_of_weak_motor(
        drive, (line_motor_pull(model, line) + dragging_force(drive)) * drive->radius, diagnostics);
  }
  warn_of_weak_brakes(model, drive, line->lift_force, line->main_resistance, diagnostics);
  return bound_take_up_friction(model, conveyor, true, line, arena, diagnostics);
}

#include "input/compile/defaults.h"

#include "base/limits.h"
#include "input/compile/rigid_bodies.h"
#include "input/compile/winch_reach.h"
#include "input/compile/winches.h"
#include "kernel/dynamics/stepper.h"
#include "kernel/elements/machinery.h"
#include "kernel/measure/fluid_readings.h"
#include "kernel/model/leads.h"
#include "kernel/model/schedules.h"

// A mesh that passes over idlers rings at steps this many times shorter than its default.
static const double RINGING_RATIO = 3;

// A graded mesh in place sets no limit on the step, and the waves of a brake's first second need
// far shorter ones than the swinging that follows. So error control chooses them.
static const double GRADED_TOLERANCE = 1e-4;

// m: the radius at the bottom of the leg that leaves a waypoint, if machinery may run the rope
// round that bight by one of its ends, as a lift does its tail rope. Else infinity.
static double running_bight(const struct model *model, const struct route *route, int index) {
  const struct catenary *leg = &route->waypoints[index].leg;
  int next = route_next(route, index);
  if (model->passage_count == 0 || next < 0 || route->waypoints[index].passed_by) {
    return INFINITY;
  }
  bool can_move = false;
  for (int end = 0; end < 2; end++) {
    int point = route->waypoints[end ? next : index].point;
    can_move |= point >= 0 && model->points[point].held_axes != ALL_AXES;
  }
  bool dips = vec_dot(leg->start_force, leg->weight) > 0 &&
              vec_dot(catenary_force(leg, leg->length), leg->weight) < 0;
  return can_move && dips ? vec_length(vec_across(leg->start_force, vec_unit(leg->weight))) /
                                vec_length(leg->weight)
                          : INFINITY;
}

double default_element_length(const struct model *model, int rope_index,
                              const struct route *route) {
  const struct rope *rope = &model->ropes[rope_index];
  double own = rope->length + rope_reserve(model, rope, route);
  double longest = own;
  for (int index = 0; index < model->rope_count; index++) {
    longest = larger(longest, model->ropes[index].length);
  }
  // Statics is cheap, and the touchdown point on a ground is only known to within an element.
  bool finer = model->ground_count > 0 && isnan(model->settings.duration);
  double length =
      smaller(longest / (finer ? 1000 : 200), own / (rope_is_ridden(model, rope_index) ? 400 : 20));
  for (const struct carrier *at = model->carriers; at < model->carriers + model->carrier_count;
       at++) {
    if (at->rope == rope_index && at->has_accident) { // whose waves must stay sharp
      length = smaller(length, own / 800);
    }
  }
  for (int index = 0; index < route->count; index++) {
    const struct waypoint *waypoint = &route->waypoints[index];
    // Elements turn by 0.05 rad on a wheel, or on a long rope by 0.1. A roller that bends the rope
    // little is served as well by its one sliding contact.
    double fitting = clamp(own / 2000, 0.05 * waypoint->radius, 0.1 * waypoint->radius);
    bool is_roller = waypoint->wrap < 0.3 && fitting < length / 6;
    if (waypoint->wheel >= 0 && !is_roller) {
      length = smaller(length, larger(fitting, own / 50000));
    }
    length = smaller(length, larger(0.5 * running_bight(model, route, index), own / 2000));
  }
  return smaller(length, longest_winched_element(model, rope, route));
}

// The greatest of 1, 2 and 5 times a power of ten that does not exceed `value`.
static double round_down(double value) {
  double exponent = floor(log10(value) + 1e-9);
  double leading = value / pow(10, exponent) + 1e-9;
  double digit = leading >= 5 ? 5 : smaller(2, floor(leading));
  return exponent < 0 ? digit / pow(10, -exponent) : digit * pow(10, exponent);
}

// m/s: the fastest that any schedule drives the rope's material.
static double scheduled_speed(const struct model *model, const struct rope *rope) {
  double speed = 0;
  for (int index = 0; index < rope->passage_count; index++) {
    const struct wheel *wheel = &model->wheels[model->passages[rope->first_passage + index].wheel];
    speed = larger(speed, larger(fabs(wheel->start_speed), schedule_peak(&wheel->rim_speed)));
  }
  for (int end = 0; end < 2; end++) {
    const struct winch *winch = winch_at_end(model, rope, end);
    const struct wheel *drum = winch ? &model->wheels[winch->wheel] : NULL;
    speed = drum ? larger(speed, larger(fabs(drum->start_speed), schedule_peak(&drum->rim_speed)))
                 : speed;
  }
  for (int index = 0; index < rope->mark_count; index++) {
    int block = rope_block(model, rope, rope->marks[index].node);
    if (block < model->point_count) {
      speed = larger(speed, schedule_peak(&model->points[block].velocity));
    }
  }
  return speed;
}

// m/s: the part of that speed at which it flows through its mesh.
static double flow_speed(const struct model *model, const struct rope *rope) {
  if (!rope->flows) {
    return 0;
  }
  return rope->transport_speed.given ? schedule_peak(&rope->transport_speed)
                                     : scheduled_speed(model, rope);
}

// m/s: the rest, at which its nodes move.
static double driven_speed(const struct model *model, const struct rope *rope) {
  return larger(0, scheduled_speed(model, rope) - flow_speed(model, rope));
}

// A fortieth of a cycle of the vortices, at the greatest speed that the schedules show.
static double step_for_vortices(const struct model *model, const struct material *material) {
  return model->fluid.given && material->vortex_lift > 0
             ? material->diameter / (40 * material->strouhal * scheduled_flow_speed(model, NULL))
             : INFINITY;
}

static double step_for_rope(const struct model *model, const struct rope *rope) {
  double length = rope_mean_element(rope);
  // A twentieth of the time to fall the length of an element, about.
  double step = 0.07 * sqrt(length / vec_length(model->gravity));
  // A hundredth of the period of the rope as one taut string, there and back.
  double wave_speed = sqrt(rope->force_scale / rope->material.mass_per_length);
  double longest = 0;
  for (int index = 0; index < model->rope_count; index++) {
    longest = larger(longest, model->ropes[index].length);
  }
  FOR_EACH_WINCH (winch, model) {
    longest = larger(longest, model->ropes[winch->rope].length + scheduled_reach(model, winch));
  }
  step = smaller(step, 0.02 * longest / wave_speed);
  double speed = rope->passage_count > 0 ? driven_speed(model, rope) : 0;
  if (rope->flows && has_travelling_carriers(model)) { // which pass the nodes and the wheels
    speed += flow_speed(model, rope);
  }
  return smaller(step, 0.25 * length / speed);
}

// m/s: as fast as anything is driven, or as a fall from the top of its rope to the bottom, or its
// own force, could make a rider within the run.
static double rider_speed(const struct model *model, const struct rider *rider) {
  const struct point *point = &model->points[rider->point];
  const struct rope *rope = &model->ropes[rider->rope];
  double speed = schedule_peak(&point->velocity);
  for (int index = 0; index < model->rope_count; index++) {
    speed = larger(speed, driven_speed(model, &model->ropes[index]));
  }
  if (point->mass == 0 || (point_is_held_along(point) && isinf(point->release_at))) {
    return speed;
  }
  double least = INFINITY;
  double greatest = -INFINITY; // J/kg
  for (int node = 0; node < rope_node_count(rope); node++) {
    double potential = vec_dot(model->gravity, model->laid_position[rope_block(model, rope, node)]);
    least = smaller(least, potential);
    greatest = larger(greatest, potential);
  }
  double push = schedule_peak(&point->force) / point->mass;
  return larger(speed, smaller(sqrt(2 * (greatest - least + push * rope->length)),
                               (vec_length(model->gravity) + push) * model->settings.duration));
}

// An anchored mesh has only the waves of tension to follow, which are fastest without bulk.
static double step_for_anchored_mesh(const struct model *model, const struct rope *rope) {
  double mass = rope->material.mass_per_length;
  if (rope->strand_count > 0 && strand_has_idlers(&model->strands[rope->first_strand])) {
    const struct idler_row *row = &model->strands[rope->first_strand].row;
    mass += row->mass / row->spacing;
  }
  double round_trip = rope->length / sqrt(rope->material.axial_stiffness / mass);
  return larger(smaller(0.05, round_trip / 25), smaller(0.1, round_trip / 60));
}

// s, of the fastest engine order at the greatest speed; infinite if there is none.
static double fastest_order_period(const struct model *model) {
  double period = INFINITY;
  for (const struct wheel *at = model->wheels; at < model->wheels + model->wheel_count; at++) {
    period = smaller(period, shortest_order_period(at, schedule_peak(&at->rim_speed)));
  }
  return period;
}

static void warn_of_coarse_orders(const struct model *model, struct diagnostics *diagnostics) {
  double period = fastest_order_period(model);
  if (!steps_are_controlled(&model->settings) && model->settings.step > period / 20) {
    warn(diagnostics,
         "simulation.step is too coarse for an engine order of %.3g Hz, and damps the vibration "
         "that it causes; use at most %.2g s",
         1 / period, period / 40);
  }
}

static double default_step(const struct model *model) {
  const struct settings *settings = &model->settings;
  double step =
      has_graded_rope(model) ? INFINITY : settings->duration / (model->idler_count > 0 ? 20 : 1000);
  for (int index = 0; index < model->rope_count; index++) {
    const struct rope *rope = &model->ropes[index];
    step = smaller(step, rope->mesh_anchor.given ? step_for_anchored_mesh(model, rope)
                                                 : step_for_rope(model, rope));
    step = smaller(step, step_for_vortices(model, &rope->material));
  }
  for (int index = 0; index < model->carrier_count; index++) { // a hundredth of a swing
    double reach = model->carriers[index].hanger.free_length;
    step = reach > 0 ? smaller(step, 0.063 * sqrt(reach / vec_length(model->gravity))) : step;
  }
  for (const struct rider *at = model->riders; at < model->riders + model->rider_count; at++) {
    step = smaller(step, 0.5 * rope_mean_element(&model->ropes[at->rope]) / rider_speed(model, at));
  }
  step = smaller(step, smaller(step_for_bodies(model), fastest_order_period(model) / 40));
  if (model->fluid.gusts) {
    step = smaller(step, 0.05 / model->fluid.gusts->highest_frequency);
  }
  // Measured rows with noise must not shrink the step without end.
  double scheduled = INFINITY;
  FOR_EACH_SCHEDULE (at, model) {
    scheduled = at.kind->acts_gradually ? scheduled
                                        : smaller(scheduled, schedule_resolving_step(at.schedule));
  }
  step = round_down(clamp(scheduled, step / 100, step));
  double interval = settings->output_interval;
  return isnan(interval) ? step : interval / ceil(interval / step - 1e-9);
}

static void warn_of_ringing(const struct model *model, struct diagnostics *diagnostics) {
  const struct rope *rope = rope_on_standing_idlers(model);
  if (rope && model->settings.step < default_step(model) / RINGING_RATIO) {
    warn(diagnostics,
         "simulation.step is so short that the moving mesh rings as its nodes pass the idlers, and "
         "peak tensions may be far too high; shorten %s.element_length with it",
         rope->path);
  }
}

static void warn_of_dense_frames(const struct settings *settings, struct diagnostics *diagnostics) {
  if (settings->frame_interval > 0 && settings->frame_interval < (1 - 1e-6) * settings->step) {
    warn(diagnostics,
         "simulation.frame_interval is shorter than the step, so frames are %.3g s apart; give a "
         "simulation.step of at most %.3g s for more",
         settings->step, settings->frame_interval);
  }
}

// The step is shortened to divide the interval, so that landing on it lands on every output time.
static void complete_controlled_settings(struct model *model, struct diagnostics *diagnostics) {
  struct settings *settings = &model->settings;
  double sound = default_step(model);
  if (isnan(settings->output_interval)) {
    settings->output_interval =
        isnan(settings->step)
            ? round_down(settings->duration / 200)
            : settings->step * round_down(larger(1, settings->duration / (1000 * settings->step)));
  }
  double interval = settings->output_interval;
  double longest = smaller(isnan(settings->step) ? interval : settings->step, settings->duration);
  settings->step = interval / larger(1, ceil(interval / longest - 1e-9));
  settings->first_step = smaller(sound, settings->step);
  settings->shortest_step = settings->first_step / 1000;
  if (rope_on_standing_idlers(model)) {
    settings->shortest_step = smaller(sound / RINGING_RATIO, settings->step);
  }
  warn_of_ringing(model, diagnostics);
  warn_of_dense_frames(settings, diagnostics);
}

// A parted rope snaps taut again and again, which error control follows at twice the cost. Over
// wheels, under a rider or on a winch, it would cost far more.
static bool has_free_break(const struct model *model) {
  return model_has_accident(model, ACCIDENT_BREAK) &&
         model->passage_count + model->rider_count + model->winch_count == 0;
}

void complete_settings(struct model *model, struct diagnostics *diagnostics) {
  struct settings *settings = &model->settings;
  if (isnan(settings->duration)) {
    return;
  }
  warn_of_coarse_orders(model, diagnostics);
  if (isnan(settings->step) && !steps_are_controlled(settings) &&
      (has_graded_rope(model) || has_free_break(model))) {
    settings->step_tolerance = GRADED_TOLERANCE;
  }
  if (steps_are_controlled(settings)) {
    complete_controlled_settings(model, diagnostics);
    return;
  }
  if (isnan(settings->step)) {
    settings->step = default_step(model);
  }
  warn_of_ringing(model, diagnostics);
  warn_of_dense_frames(settings, diagnostics);
  if (isnan(settings->output_interval)) {
    double steps = larger(1, settings->duration / (1000 * settings->step));
    settings->output_interval = settings->step * round_down(steps);
  }
  for (int index = 0; index < model->passage_count; index++) {
    const struct passage *passage = &model->passages[index];
    if (warn_of_coarse_step(model, passage, driven_speed(model, &model->ropes[passage->rope]),
                            diagnostics)) {
      model->step_is_coarse = true;
      return;
    }
  }
}

// Under error control `step` is the longest, so these are the fewest steps.
bool check_run_size(const struct settings *given, const struct settings *settings,
                    struct diagnostics *diagnostics) {
  if (isnan(settings->duration)) {
    return true;
  }
  double steps = round(settings->duration / settings->step);
  double rows = round(settings->duration / larger(settings->step, settings->output_interval));
  bool follows_interval = settings->step == given->output_interval && settings->step != given->step;
  if (!(steps <= MOST_RUN_STEPS) && !follows_interval) {
    return fail_input(diagnostics,
                      "simulation.%s: the run would take %.3g steps of %.3g s, and can take at "
                      "most %d; give a longer step or a shorter duration",
                      isnan(given->step) ? "duration" : "step", steps, settings->step,
                      MOST_RUN_STEPS);
  }
  return rows <= MOST_HISTORY_ROWS ||
         fail_input(diagnostics,
                    "simulation.output_interval: the history would have %.3g rows, and can have at "
                    "most %d; give a longer interval, as the extremes cover every step anyway",
                    rows, MOST_HISTORY_ROWS);
}

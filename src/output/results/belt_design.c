#include "output/results/belt_design.h"

#include <string.h>

static const struct worst_value NOT_GIVEN = {.value = NAN, .time = NAN};
static const double SLIPPING = 0.98; // of a pulley's friction
static const double DEEP_SAG = 0.05; // at which sag, and not the belt, takes up a fall of tension

struct belt_design design_of_line(const struct model *model, const struct belt_line *line) {
  return (struct belt_design){.model = model, .conveyor = line->conveyor, .line = line};
}

struct belt_design design_of_state(const struct channels *channels, const struct extremes *extremes,
                                   const struct watch *watch) {
  return (struct belt_design){channels->model, channels->conveyor, NULL, channels, extremes, watch};
}

static struct worst_value peak_of(const struct extreme *extreme, bool is_least) {
  return is_least
             ? (struct worst_value){extreme->least, extreme->time_of_least, extreme->place_of_least}
             : (struct worst_value){extreme->greatest, extreme->time_of_greatest,
                                    extreme->place_of_greatest};
}

struct worst_value design_extreme(const struct belt_design *design, const char *owner,
                                  const char *key, bool is_least) {
  char name[512];
  format_text(name, sizeof name, "%s.%s", owner, key);
  int channel = channels_find(design->channels, name);
  return channel < 0 ? NOT_GIVEN : peak_of(&design->extremes->items[channel], is_least);
}

struct worst_value design_curve_figure(const struct belt_design *design, int curve,
                                       enum curve_figure figure) {
  const struct belt_route *route = design->conveyor->route;
  if (!curve_has_figure(route, &route->curves[curve], figure)) {
    return NOT_GIVEN;
  }
  if (design->line) {
    return (struct worst_value){.value = design->line->survey->curves[curve].values[figure]};
  }
  int channel = design->channels->curve_channels[curve];
  for (int earlier = 0; earlier < (int)figure; earlier++) {
    channel += curve_has_figure(route, &route->curves[curve], earlier);
  }
  return peak_of(&design->extremes->items[channel], curve_figure_is_least(figure));
}

static struct curve_reading curve_extremes(const void *context, int curve) {
  struct curve_reading reading;
  for (int figure = 0; figure < CURVE_FIGURES; figure++) {
    reading.values[figure] = design_curve_figure(context, curve, figure).value;
  }
  return reading;
}

struct worst_value design_tension(const struct belt_design *design, bool of_running) {
  const struct belt_line *line = design->line;
  if (!line) {
    struct worst_value peak = design_extreme(
        design, "conveyor", of_running ? "running_tension" : "transient_tension", false);
    return peak.value > 0 && (of_running || design->watch) ? peak : NOT_GIVEN;
  }
  struct worst_value peak = {.value = -INFINITY};
  for (const struct belt_sample *at = line->samples; at < line->samples + line->count; at++) {
    peak = at->tension > peak.value ? (struct worst_value){at->tension, 0, at->at} : peak;
  }
  raise_to_fibres(design->conveyor->route, line->survey->curves, &peak.value, &peak.place);
  return line->speed != 0 && of_running == (line->acceleration == 0) ? peak : NOT_GIVEN;
}

// N/m: what a fibre may carry at the curve's greatest tension. At its greatest in steady running,
// which is less, it must keep the factor for that.
static double allowed_per_width(const struct belt_design *design, int curve) {
  const struct limits *limits = &design->model->limits;
  const struct belt_route *route = design->conveyor->route;
  const struct belt_line *line = design->line;
  double strength = design->model->ropes->material.breaking_force;
  double greatest = design_curve_figure(design, curve, CURVE_TENSION_MAX).value;
  double running =
      line ? greatest * (line->acceleration == 0)
           : design_extreme(design, route->curves[curve].path, "running_tension", false).value;
  double allowed = strength / fmax(1, limits->safety_factor);
  if (running > 0) {
    allowed = fmin(allowed, strength / limits->running_safety_factor + greatest - running);
  }
  if (running < greatest) {
    allowed = fmin(allowed, strength / limits->transient_safety_factor);
  }
  return allowed / route->troughs->width;
}

struct curve_need design_curve_need(const struct belt_design *design, int curve) {
  const struct limits *limits = &design->model->limits;
  const struct belt_route *route = design->conveyor->route;
  struct curve_allowance allowed = {
      isnan(limits->tension_per_width) ? 0 : limits->tension_per_width,
      route->has_trough ? allowed_per_width(design, curve) : NAN, limits->drift};
  return need_of_curve(design->model, route, curve, allowed, curve_extremes, design);
}

struct worst_value design_resultant(const struct belt_design *design, int pulley) {
  const struct model *model = design->model;
  const struct wheel *wheel = &model->wheels[pulley];
  if (!design->line) {
    return design_extreme(design, wheel->name, "resultant", false);
  }
  const struct wrap *wrap = &design->conveyor->wraps[pulley];
  const struct belt_pulley *own = &design->line->pulleys[pulley];
  vec3 force = vec_scale(model->ropes->material.mass_per_length * wheel->radius * wrap->angle,
                         model->gravity);
  for (int end = 0; end < 2; end++) {
    double tension = design->line->samples[end ? own->last : own->first].tension;
    force = vec_add_scaled(force, end ? tension : -tension,
                           vec_cross(wheel->axis, wrap_radial(wrap, wheel->axis, end)));
  }
  return (struct worst_value){vec_length(force), 0, force};
}

struct worst_value design_holdback(const struct belt_design *design, int pulley) {
  const struct model *model = design->model;
  bool any_backstop = false;
  for (int index = 0; index < model->wheel_count; index++) {
    any_backstop |= model->wheels[index].backstop;
  }
  struct worst_value peak =
      design->line ? (struct worst_value){.value = design->line->survey->holdback_force}
                   : design_extreme(design, "conveyor", "holdback_force", false);
  peak.value = larger(0, peak.value) * model->wheels[pulley].radius;
  return (any_backstop ? model->wheels[pulley].backstop : pulley == model->drive) ? peak
                                                                                  : NOT_GIVEN;
}

struct worst_value design_holdback_peak(const struct belt_design *design, int pulley) {
  const struct wheel *wheel = &design->model->wheels[pulley];
  return design->watch && wheel->backstop
             ? design_extreme(design, wheel->name, "brake_torque", false)
             : NOT_GIVEN;
}

static struct worst_value heaviest_load(const struct belt_design *design) {
  return design->line ? (struct worst_value){.value = design->line->survey->heaviest_load}
                      : design_extreme(design, "conveyor", "heaviest_load", false);
}

struct worst_value design_fill(const struct belt_design *design) {
  const struct belt_route *route = design->conveyor->route;
  struct worst_value peak = heaviest_load(design);
  peak.value = route->has_trough ? peak.value / trough_capacity(route->troughs) : NAN;
  return peak;
}

struct worst_value design_discharge(const struct belt_design *design) {
  const struct discharge *discharge = design->watch ? &design->watch->discharge : NULL;
  return discharge && discharge->has_stopped
             ? (struct worst_value){.value = discharge->greatest, .time = discharge->time}
             : NOT_GIVEN;
}

// N, by which all tensions must rise. A belt that has slipped or sagged deeply hides part of that.
struct shortfall {
  double tension;
  bool is_hidden;
};

// The reserve is that at the pulley's own friction. A lower limit takes more, by at most what it
// does at the greatest pull.
static struct shortfall grip_shortfall(const struct belt_design *design, int pulley) {
  const struct wheel *wheel = &design->model->wheels[pulley];
  double wrap = design->conveyor->wraps[pulley].angle;
  double friction = fmin(wheel->friction,
                         number_for(&design->model->limits.friction_used, wheel_own_name(wheel)));
  const struct belt_line *line = design->line;
  if (line) {
    return (struct shortfall){-grip_reserve(line->samples[line->pulleys[pulley].first].tension,
                                            line->samples[line->pulleys[pulley].last].tension,
                                            friction, wrap),
                              false};
  }
  double pull = larger(design_extreme(design, wheel->name, "pull", false).value,
                       -design_extreme(design, wheel->name, "pull", true).value);
  return (struct shortfall){
      pull * (1 / expm1(friction * wrap) - 1 / expm1(wheel->friction * wrap)) -
          design_extreme(design, wheel->name, "grip_reserve", true).value,
      design_extreme(design, wheel->name, "friction_used", false).value >
          SLIPPING * wheel->friction};
}

static struct shortfall sag_shortfall(const struct belt_design *design, enum belt_side side) {
  const struct model *model = design->model;
  double mass = model->ropes->material.mass_per_length +
                (side == BELT_CARRY ? heaviest_load(design).value : 0);
  double needed = -model->gravity.z * mass * design->conveyor->route->spacings[side] /
                  (8 * (isnan(model->limits.sag) ? USUAL_SAG : model->limits.sag));
  if (design->line) {
    return (struct shortfall){needed - design->line->survey->least_tensions[side], false};
  }
  const char *owner = side == BELT_CARRY ? "conveyor.carry" : "conveyor.return";
  return (struct shortfall){needed -
                                design_extreme(design, owner, "effective_tension_min", true).value,
                            design_extreme(design, "conveyor", "sag", false).value > DEEP_SAG};
}

// More force on the take-up raises every tension alike. Only a run has felt its friction.
struct take_up_need design_take_up(const struct belt_design *design) {
  const struct model *model = design->model;
  struct take_up_need need = {0};
  struct shortfall worst = {-INFINITY, false};
  for (int index = 0; index < 2 + model->wheel_count; index++) {
    const struct wheel *wheel = index < 2 ? NULL : &model->wheels[index - 2];
    if (wheel ? !wheel_must_grip(wheel) || wheel->friction == 0
              : design->conveyor->route->spacings[index] == 0) {
      continue;
    }
    struct shortfall own = wheel ? grip_shortfall(design, index - 2) : sag_shortfall(design, index);
    worst.is_hidden |= own.is_hidden;
    if (own.tension > worst.tension) {
      worst.tension = own.tension;
      format_text(need.cause, sizeof need.cause, wheel ? "slip at %s" : "sag on the %s side",
                  wheel                 ? wheel_own_name(wheel)
                  : index == BELT_CARRY ? "carrying"
                                        : "return");
    }
  }
  const struct slide *slide = &model->wheels[model->tensioner].slide;
  double advantage = 2 * sin(design->conveyor->wraps[model->tensioner].angle / 2);
  double friction =
      design->watch || slide->lock_at < 0 ? 0 : schedule_before(&slide->friction, 0).x;
  need.force =
      larger(0, schedule_before(&slide->force, 0).x + friction + advantage * worst.tension);
  if (worst.is_hidden) {
    size_t length = strlen(need.cause);
    format_text(need.cause + length, (int)(sizeof need.cause - length), " (a lower bound)");
  }
  return need;
}

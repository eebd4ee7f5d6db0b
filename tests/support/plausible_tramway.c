// Tramways of 300 to 1500 m: to and fro or circulating, on anchored or tensioned track ropes.
#include "plausible.h"

enum { MOST_PLACES = 6 };

struct aerial {
  int count;                             // of places: the stations and the towers between
  double x[MOST_PLACES], z[MOST_PLACES]; // m
  bool circulates;
  int carriers, ropes;
  double carrier, payload[2];         // kg; up and down
  double track_tension, haul_tension; // N, of each rope at the bottom
  double track_mass, haul_mass;       // kg/m
};

// The slope falls at each tower, so that the track rope lies on every saddle.
static void draw_profile(struct machine *machine, struct aerial *line) {
  double length = draw_scale(machine, 300, 1500);
  double slope = draw(machine, 0.1, 0.7);
  line->count = (int)draw(machine, 2, MOST_PLACES);
  for (int place = 1; place < line->count; place++) {
    double span = length / (line->count - 1) * draw(machine, 0.5, 1.5);
    line->x[place] = line->x[place - 1] + span;
    line->z[place] = line->z[place - 1] + slope * span;
    slope -= draw(machine, 0.02, 0.15);
  }
}

// The track ropes bear 10 to 16 full carriers, and all ropes are sized for their greatest tension.
static void size_ropes(struct machine *machine, struct aerial *line) {
  double length = line->x[line->count - 1];
  double rise = larger(0, line->z[line->count - 1]);
  line->circulates = chance(machine, 0.4);
  line->carriers =
      line->circulates ? (int)draw(machine, 3, 3 + length / 150) : 1 + chance(machine, 0.8);
  line->ropes = 1 + chance(machine, 0.5);
  line->carrier = draw_scale(machine, 800, line->circulates ? 3500 : 8000);
  double full = draw(machine, 0.5, 1) * line->carrier;
  line->payload[0] = chance(machine, 0.7) ? full : 0;
  line->payload[1] = chance(machine, 0.4) ? full : 0;
  double weight = G * (line->carrier + full);
  double lifted = weight * (line->circulates ? 0.5 + line->carriers / 2.0 : 1) * 0.6;
  line->track_tension = draw(machine, 10, 16) * weight / line->ropes;
  line->track_mass = line->track_tension / (5e4 - G * rise);
  line->haul_tension = draw(machine, 1.2, 2) * lifted;
  line->haul_mass = (line->haul_tension + lifted) / (4.5e4 - G * rise);
}

static void put_material(struct machine *machine, const char *name, double mass, double modulus) {
  put(machine, "'%s':{'mass_per_length':%g,'diameter':%g,'EA':%g,'thermal_expansion':1.2e-5,", name,
      mass, sqrt(mass / 4500), modulus * mass / 8300);
  put(machine, "'axial_damping':%g,", draw_or_none(machine, 5e-4, 3e-3));
  put(machine, "'transverse_damping':%g}", draw_or_none(machine, 0.03, 0.2) * mass);
}

static void put_track(struct machine *machine, const struct aerial *line) {
  double top = line->track_tension + G * line->track_mass * line->z[line->count - 1];
  put(machine, "'track':{'material':'track','ropes':%d,'friction':%g,", line->ropes,
      draw_or_none(machine, 0.05, 0.15));
  if (chance(machine, 0.5)) {
    put(machine, "'tension':%g},\n", top);
  } else {
    bool at_top = chance(machine, 0.2);
    double force = line->ropes * (at_top ? top : line->track_tension);
    put(machine, "'tensioner':{'at':'%s','counterweight':%g,'damping':%g}},\n",
        at_top ? "top" : "bottom", force / G, draw_or_none(machine, 0.05, 0.3) * force);
  }
}

static void put_supports(struct machine *machine, const struct aerial *line) {
  double radius = larger(15, square(machine->speed) / 2.5) * draw(machine, 1, 1.3);
  bool has_rollers = chance(machine, 0.3);
  put(machine, "'towers':{");
  for (int tower = 1; tower < line->count - 1; tower++) {
    put(machine, "%s't%d':{'x':%g,'z':%g,'radius':%g%s}", tower > 1 ? "," : "", tower,
        line->x[tower], line->z[tower], radius, has_rollers ? ",'rollers':6" : "");
  }
  put(machine, "},\n'slack_carriers':{");
  double spacing = draw(machine, 150, 400);
  for (int span = 1, count = 0; span < line->count; span++) {
    int parts = (int)ceil((line->x[span] - line->x[span - 1]) / spacing);
    for (int part = 1; part < parts; part++, count++) {
      put(machine, "%s's%d':{'x':%g,'mass':%g}", count > 0 ? "," : "", count,
          line->x[span - 1] + (line->x[span] - line->x[span - 1]) * part / parts,
          5 * line->ropes * line->track_mass);
    }
  }
  put(machine, "},\n");
}

static void put_carriers(struct machine *machine, const struct aerial *line) {
  int wheels = line->carrier > 3000 ? 8 : chance(machine, 0.7) ? 4 : 1;
  double hanger = draw(machine, 3, 6);
  put(machine, "'carriers':{'count':%d,'circulating':%s,'mass':%g,'payload':{'up':%g,'down':%g},",
      line->carriers, line->circulates ? "true" : "false", line->carrier, line->payload[0],
      line->payload[1]);
  put(machine, "'position':%g,", draw(machine, 0.08, 0.35) * line->x[line->count - 1] + 5);
  put(machine, "'hanger_length':%g,'inertia':%g,", hanger,
      draw_or_none(machine, 1, 6) * line->carrier);
  put(machine, "'swing_damping':%g,'drag_area':%g,\n", draw_or_none(machine, 2, 10) * line->carrier,
      line->carrier / 300);
  put(machine, "'carriage':{'wheels':%d,'wheelbase':%g,'resistance':%g}},\n", wheels,
      0.5 * (wheels - 1), draw_or_none(machine, 0.01, 0.02));
}

void draw_tramway(struct machine *machine) {
  struct aerial line = {0};
  draw_profile(machine, &line);
  size_ropes(machine, &line);
  double length = line.x[line.count - 1];
  double rise = line.z[line.count - 1];
  machine->speed = smaller(draw(machine, 4, line.circulates ? 8 : 12), 0.4 * sqrt(length));
  put(machine, "'materials':{");
  put_material(machine, "track", line.track_mass, 1.6e11);
  put(machine, ",\n");
  put_material(machine, "haul", line.haul_mass, 1e11);
  put(machine, "},\n'temperature_change':%g,\n", chance(machine, 0.3) ? draw(machine, -25, 25) : 0);
  if (chance(machine, 0.25)) {
    put(machine, "'fluid':{'density':1.1,'velocity':[[0,[0,0,0]],[6,[0,%g,0]]]},\n",
        draw(machine, 8, 18));
  }
  double radius = draw(machine, 3, 6);
  double moving = 2 * line.haul_mass * hypot(length, rise) +
                  line.carriers * (line.carrier + (line.payload[0] + line.payload[1]) / 2);
  double machinery = draw(machine, 0.3, 1) * moving; // kg at the rim
  bool drives_top = chance(machine, 0.6);
  put(machine, "'tramway':{'material':'haul','gauge':%g,'resistance':0.02,\n", 2 * radius);
  put(machine, "'bottom':{'x':0,'z':0,'friction':0.3,'inertia':%g},\n",
      (drives_top ? 500 : machinery) * square(radius));
  put(machine, "'top':{'x':%g,'z':%g,'friction':0.3,'inertia':%g},\n", length, rise,
      (drives_top ? machinery : 500) * square(radius));
  put_track(machine, &line);
  put_supports(machine, &line);
  put_carriers(machine, &line);
  put(machine, "'tensioner':{'at':'bottom','counterweight':%g,'damping':%g},\n",
      2 * line.haul_tension / G, draw_or_none(machine, 0.1, 0.6) * line.haul_tension);
  struct duty duty = {.radius = radius, .moving_mass = moving + machinery + 500};
  duty.start_time = machine->speed / draw(machine, 0.7, 1);
  duty.stop_time = machine->speed / draw(machine, 1, 1.8);
  double imbalance =
      line.carriers == 1 ? 2 * (line.carrier + line.payload[0]) : line.payload[0] - line.payload[1];
  duty.pull = G * (0.02 * moving + imbalance * line.carriers / 2 * rise / hypot(length, rise));
  put(machine, "'drive':{'at':'%s',", drives_top ? "top" : "bottom");
  put(machine, "}},\n'simulation':{'duration':%g}}\n", put_duty(machine, "speed", duty));
}

// Lifts of 200 to 1500 m, on arcs or batteries, with chairs that swing or not. Some turn in plan,
// some brake their return wheel, and some have detachable grips.
#include "plausible.h"

enum { MOST_TOWERS = 32 };

struct lift {
  int count;                             // of places: the stations and the towers between
  double x[MOST_TOWERS], z[MOST_TOWERS]; // m
  double diameter;                       // m
  double rope_mass;                      // kg/m
  double spacing;                        // m
  double carrier, payload[2];            // kg; up and down
  double tension;                        // N, at the bottom
  int turning_tower;                     // or 0
  double heading, turn;                  // rad
  double return_brake;                   // m/s2 that it alone would give, or 0
  double station_speed, launch;          // m/s and m/s2; 0 with fixed grips
  double station_mass;                   // kg
};

static void draw_profile(struct machine *machine, struct lift *lift) {
  double length = draw_scale(machine, 200, 1500);
  double slope = draw(machine, 0, 0.45);
  double roughness = draw(machine, 0.02, 0.15);
  int last = 1;
  lift->x[1] = draw(machine, 12, 25);
  while (lift->x[last] < length) {
    double span = draw(machine, 50, smaller(180, length / 2));
    lift->x[last + 1] = lift->x[last] + span;
    lift->z[last + 1] = lift->z[last] + span * (slope + draw(machine, -roughness, roughness));
    last++;
  }
  lift->x[last + 1] = lift->x[last] + draw(machine, 12, 25);
  lift->z[last + 1] = lift->z[last];
  lift->count = last + 2;
}

// From a seed of its own, so that a lift is otherwise the same with these features and without.
static void draw_turn_and_brake(const struct machine *machine, struct lift *lift) {
  uint64_t seed = machine->seed ^ 0x5851F42D4C957F2DU;
  if (uniform(&seed, 0, 1) < 0.35 && lift->count > 4) {
    lift->turning_tower = (int)uniform(&seed, 2, lift->count - 2);
    lift->heading = uniform(&seed, -PI, PI);
    lift->turn = log_uniform(&seed, 0.15, 2) * (uniform(&seed, 0, 1) < 0.5 ? -1 : 1);
  }
  lift->return_brake = uniform(&seed, 0, 1) < 0.25 ? uniform(&seed, 0.1, 0.4) : 0;
}

// Likewise. The end spans grow to hold the conveyors, and a turn becomes an angle station.
static void draw_stations(const struct machine *machine, struct lift *lift) {
  uint64_t seed = machine->seed ^ 0xD1342543DE82EF95U;
  if (uniform(&seed, 0, 1) > 0.3) {
    return;
  }
  double speed = machine->speed;
  lift->station_speed = uniform(&seed, 1, 1.5) * larger(0.2, 2.5 * speed / lift->spacing);
  lift->launch = uniform(&seed, 0.8, 1.5);
  lift->station_mass = uniform(&seed, 0, 1) < 0.2 ? 0 : uniform(&seed, 500, 4000);
  double longer = square(speed) / (2 * lift->launch);
  for (int place = 1; place < lift->count; place++) {
    lift->x[place] += place < lift->count - 1 ? longer : 2 * longer;
  }
}

static void put_place(struct machine *machine, const struct lift *lift, int place) {
  double before = smaller(lift->x[place], lift->x[lift->turning_tower]);
  vec3 at = vec_add(
      vec_turn(vec(before, 0, 0), vec(0, 0, 1), lift->heading),
      vec_turn(vec(lift->x[place] - before, 0, 0), vec(0, 0, 1), lift->heading + lift->turn));
  put(machine, lift->turning_tower ? "'x':%.10g,'y':%.10g," : "'x':%g,'y':%g,", at.x, at.y);
  put(machine, "'z':%g,", lift->z[place]);
}

static void put_station(struct machine *machine, const struct lift *lift, int place, double inertia,
                        double brake_torque) {
  put(machine, "'%s':{", place == 0 ? "bottom" : "top");
  put_place(machine, lift, place);
  if (brake_torque > 0) {
    put(machine, "'brakes':{'second':{'torque':%g,'rise_time':0.3},", brake_torque);
    put(machine, "'safety':{'torque':%g,'overspeed':%g}},", brake_torque, 1.5 * machine->speed);
  }
  put(machine, "'friction':0.3,'inertia':%g},\n", inertia);
}

// kg/m, on one side
static double line_mass(const struct lift *lift, double payload) {
  return lift->rope_mass + (lift->carrier + payload) / lift->spacing;
}

// The least tension carries 15 to 30 full carriers, and the rope is chosen for the greatest.
static void size_rope(struct machine *machine, struct lift *lift) {
  double full = draw(machine, 0.6, 1.2) * lift->carrier;
  lift->payload[0] = chance(machine, 0.7) ? full : 0;
  lift->payload[1] = chance(machine, 0.4) ? full : 0;
  double factor = draw(machine, 4.2, 6);
  double carriers = draw(machine, 15, 30);
  double rise = larger(0, lift->z[lift->count - 1]);
  for (int round = 0; round < 8; round++) {
    lift->tension = G * larger(carriers * (lift->carrier + full), 600 * line_mass(lift, full));
    double greatest = lift->tension + G * line_mass(lift, full) * rise;
    lift->diameter = clamp(sqrt(factor * greatest / 7.8e8), 0.024, 0.064);
    lift->rope_mass = 3650 * square(lift->diameter);
  }
}

// N, of the rope on a tower, downward, by parabolas.
static double tower_load(const struct lift *lift, int tower, double payload) {
  double weight = G * line_mass(lift, payload);
  double tension = lift->tension + weight * lift->z[tower];
  double load = 0;
  for (int other = tower - 1; other <= tower + 1; other += 2) {
    double drop = lift->z[tower] - lift->z[other];
    double chord = hypot(lift->x[tower] - lift->x[other], drop);
    load += tension * drop / chord + weight * chord / 2;
  }
  return load;
}

static void put_towers(struct machine *machine, const struct lift *lift) {
  bool has_rollers = chance(machine, 0.5);
  double roller_radius = draw(machine, 0.16, 0.26);
  double arc_radius = draw(machine, 8, 20);
  machine->roller_radius = has_rollers ? roller_radius : 0;
  put(machine, "'towers':{");
  for (int tower = 1; tower < lift->count - 1; tower++) {
    double empty = tower_load(lift, tower, 0);
    double full = tower_load(lift, tower, larger(lift->payload[0], lift->payload[1]));
    bool is_light = empty * full < 0 || smaller(fabs(empty), fabs(full)) < G * lift->carrier;
    bool turns = tower == lift->turning_tower;
    put(machine, "%s\n't%d':{", tower > 1 ? "," : "", tower);
    put_place(machine, lift, tower);
    put(machine, "'kind':'%s',", is_light && !turns ? "both" : "auto");
    put(machine, "%s", turns && lift->launch > 0 ? "'station':{}," : "");
    if (turns && has_rollers && fabs(lift->turn) < 0.8) {
      put(machine, "'rollers':%g,'roller_radius':%g}", 2 * ceil(3 + 7 * fabs(lift->turn)),
          roller_radius);
    } else if (turns) {
      put(machine, "'radius':%g}", arc_radius / 2);
    } else if (has_rollers) {
      put(machine, "'rollers':%g,'roller_radius':%g}",
          2 * clamp(ceil(larger(fabs(empty), fabs(full)) / 12000), 2, 8), roller_radius);
    } else {
      put(machine, "'radius':%g}", arc_radius);
    }
  }
  put(machine, "},\n");
}

static void put_carriers(struct machine *machine, const struct lift *lift) {
  if (lift->launch > 0) {
    put(machine, "'stations':{'speed':%g,'acceleration':%g,'inertia':%g,'resistance':%g},\n",
        lift->station_speed, lift->launch, lift->station_mass, lift->station_mass / 2);
  }
  put(machine, "'carriers':{'spacing':%g,'mass':%g,'payload':{'up':%g,'down':%g}", lift->spacing,
      lift->carrier, lift->payload[0], lift->payload[1]);
  put(machine, ",'offset':%g", draw(machine, 0, lift->spacing));
  if (lift->launch > 0) { // a grip that holds a full carrier on a slope of a half
    put(machine, ",'detachable':true,'grip_capacity':%g", G * lift->carrier);
  }
  if (chance(machine, 0.6)) {
    put(machine, ",'hanger_length':%g", draw(machine, 2, 3.5));
    put(machine, ",'inertia':%g", draw(machine, 0.5, 1.5) * lift->carrier);
    put(machine, ",'swing_damping':%g,'drag_area':%g",
        draw_or_none(machine, 0.5, 3) * lift->carrier, lift->carrier / 180);
  }
  put(machine, "},\n");
}

static void put_tensioner(struct machine *machine, const struct lift *lift) {
  bool at_top = chance(machine, 0.3);
  double lifted = G * line_mass(lift, larger(lift->payload[0], lift->payload[1]));
  double force = 2 * (lift->tension + (at_top ? lifted * lift->z[lift->count - 1] : 0));
  put(machine, "'tensioner':{'at':'%s','damping':%g,", at_top ? "top" : "bottom",
      draw_or_none(machine, 0.05, 0.3) * force);
  if (chance(machine, 0.3)) {
    put(machine, "'counterweight':%g}", force / G);
  } else {
    put(machine, "'force':%g,'mass':%g,'stroke':[-2.5,2.5]}", force, draw(machine, 1000, 6000));
  }
}

static void put_material(struct machine *machine, const struct lift *lift) {
  double area = PI / 4 * square(lift->diameter);
  put(machine, "'materials':{'haul':{'mass_per_length':%g,'diameter':%g,'EA':%g,", lift->rope_mass,
      lift->diameter, draw(machine, 4.4e10, 7e10) * area);
  put(machine, "'thermal_expansion':1.2e-5,'axial_damping':%g,", draw_or_none(machine, 3e-4, 3e-3));
  put(machine, "'transverse_damping':%g}},\n", draw_or_none(machine, 0.1, 1));
  put(machine, "'temperature_change':%g,\n", chance(machine, 0.3) ? draw(machine, -25, 25) : 0);
  machine->weight_per_rope = G * lift->rope_mass;
  if (chance(machine, 0.2)) {
    put(machine, "'fluid':{'density':1.1,'velocity':[[0,[0,0,0]],[6,[0,%g,0]]]},\n",
        draw(machine, 8, 18));
    machine->weight_per_rope -= G * 1.1 * area;
  }
}

void draw_ropeway(struct machine *machine) {
  struct lift lift = {.carrier = draw_scale(machine, 100, 700)};
  lift.spacing = clamp(lift.carrier / draw(machine, 7, 14), 14, 90);
  draw_profile(machine, &lift);
  draw_turn_and_brake(machine, &lift);
  size_rope(machine, &lift);
  put_material(machine, &lift);
  machine->speed = draw(machine, 2, 6);
  draw_stations(machine, &lift);

  double length = lift.x[lift.count - 1];
  double rise = lift.z[lift.count - 1];
  double resistance = draw(machine, 0.02, 0.035);
  double radius = larger(40 * lift.diameter, draw(machine, 2, 3.2));
  double line = (line_mass(&lift, lift.payload[0]) + line_mass(&lift, lift.payload[1])) * length;
  double machinery = 1500 + draw(machine, 0.2, 0.8) * line; // kg at the rim
  bool drives_top = chance(machine, 0.6);
  put(machine, "'ropeway':{'material':'haul','gauge':%g,'resistance':%g,\n", 2 * radius,
      resistance);
  double brake = lift.return_brake * (line + machinery) * radius;
  put_station(machine, &lift, 0, (drives_top ? 1000 : machinery) * square(radius),
              drives_top ? brake : 0);
  put_station(machine, &lift, lift.count - 1, (drives_top ? machinery : 1000) * square(radius),
              drives_top ? 0 : brake);
  put_towers(machine, &lift);
  put_carriers(machine, &lift);
  put_tensioner(machine, &lift);
  struct duty duty = {.radius = radius, .moving_mass = line + machinery + 1000};
  duty.start_time = machine->speed / draw(machine, 0.4, 0.8);
  duty.stop_time = machine->speed / draw(machine, 0.6, 1.6);
  duty.pull = G * (resistance * line + (lift.payload[0] - lift.payload[1]) / lift.spacing * rise);
  put(machine, ",\n'drive':{'at':'%s',", drives_top ? "top" : "bottom");
  put(machine, "}},\n'simulation':{'duration':%g}}\n", put_duty(machine, "speed", duty));
}

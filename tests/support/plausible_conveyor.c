// Conveyors of 30 m to 3 km, rising or falling, with each kind of take-up.
#include "equipment.h"

static void draw_profile(struct machine *machine, struct belt *belt) {
  double length = draw_scale(machine, 30, 3000);
  double steepest = smaller(0.25, 70 / length);
  double slope = draw(machine, -0.6, 1) * steepest;
  belt->count = length < 150 ? 2 : (int)draw(machine, 2, MOST_CORNERS + 1);
  double part = length / (belt->count - 1);
  for (int corner = 1; corner < belt->count; corner++) {
    double bend = draw(machine, -1, 1) * smaller(0.05, part / 4000);
    belt->x[corner] = corner * part;
    belt->z[corner] = belt->z[corner - 1] + part * (slope + bend);
  }
}

static struct duty draw_duty(struct machine *machine, const struct belt *belt) {
  double length = belt->x[belt->count - 1];
  struct duty duty = {.radius = belt->radius};
  duty.moving_mass = (2 * belt->mass + belt->load + belt->idler_mass) * length;
  duty.pull = G * (belt->resistance * duty.moving_mass + belt->load * belt->z[belt->count - 1]);
  duty.start_time = larger(machine->speed / draw(machine, 0.15, 0.5), length / 60);
  duty.stop_time = larger(machine->speed / draw(machine, 0.2, 0.7), length / 150);
  return duty;
}

// Enough that the belt sags by 1 to 2 % wherever it is slackest, and grips with a margin while it
// starts and stops. Returns the greatest tension.
static double size_take_up(struct machine *machine, struct belt *belt, const struct duty *duty) {
  double spread = 0; // m, of the heights
  for (int corner = 0; corner < belt->count; corner++) {
    spread = larger(spread, fabs(belt->z[corner]));
  }
  double moving = belt->mass + belt->load;
  double for_sag = G * moving * belt->spacing / (8 * draw(machine, 0.01, 0.02)) +
                   moving * square(machine->speed);
  double hardest = fabs(duty->pull) +
                   duty->moving_mass * machine->speed / smaller(duty->start_time, duty->stop_time);
  belt->tension = for_sag + G * belt->mass * spread + draw(machine, 0.7, 1.2) * hardest;
  return belt->tension + hardest + G * belt->mass * spread;
}

// A loop of three pulleys, which hangs below the return side a few metres from the head.
static void put_loop(struct machine *machine, const struct belt *belt) {
  int last = belt->count - 1;
  double slope = (belt->z[last] - belt->z[last - 1]) / (belt->x[last] - belt->x[last - 1]);
  double depth = draw(machine, 6, 12);
  const char *names[] = {"bend_in", "take_up", "bend_out"};
  put(machine, "'pulleys':{");
  for (int index = 0; index < 3; index++) {
    double back = 12 + 2 * belt->radius * index;
    put(machine, "%s'%s':{'x':%g,'z':%g,'radius':%g,'side':'%s','friction':0.3,'inertia':%g}",
        index ? "," : "", names[index], belt->x[last] - back,
        belt->z[last] - back * slope - 3 * belt->radius - (index == 1 ? depth : 0), belt->radius,
        index == 1 ? "inside" : "outside", 600 * pow(belt->radius, 3));
  }
  put(machine, "},\n");
}

static void put_take_up(struct machine *machine, const struct belt *belt,
                        struct equipment *equipment) {
  double force = 2 * belt->tension;
  double way = draw(machine, 0, 5);
  bool hangs = way < 1.5 && belt->x[belt->count - 1] > 60 && !belt->drives_tail;
  if (hangs && equipment->given) {
    put(machine,
        "'pulleys':{'take_up':{'x':%g,'drop':%g,'radius':%g,'friction':0.3,'inertia':%g}},\n",
        belt->x[belt->count - 1] - 13, draw(machine, 8, 14), belt->radius,
        600 * pow(belt->radius, 3));
  } else if (hangs) {
    put_loop(machine, belt);
  }
  put(machine, "'tensioner':{'at':'%s','damping':%g,",
      hangs ? "take_up" : (belt->drives_tail ? "head" : "tail"),
      draw_or_none(machine, 0.03, 0.2) * force);
  if (way < 2.5) {
    put_capstan(machine, force, equipment);
    put(machine, "'counterweight':%g},\n", force / G);
  } else if (way < 3.5) {
    put(machine, "'force':%g,'mass':%g},\n", force, draw(machine, 500, 3000));
  } else if (way < 4.2) {
    put(machine, "'force':%g,'mass':1500,'winch_speed':%g},\n", 1.3 * force,
        draw(machine, 0.05, 0.2));
  } else {
    put(machine, "'force':%g,'locked':true},\n", 1.3 * force);
  }
}

static void put_line(struct machine *machine, const struct belt *belt, double greatest) {
  put(machine, "'conveyor':{'material':'belt','resistance':%g,'profile':[", belt->resistance);
  for (int corner = 0; corner < belt->count; corner++) {
    put(machine, "%s[%g,%g]", corner ? "," : "", belt->x[corner], belt->z[corner]);
  }
  // A hollow is wide enough for an empty belt, as far as its room allows.
  put(machine, "],'concave_radius':%g,'convex_radius':%g,\n",
      smaller(3500, 1.2 * greatest / (G * belt->mass)), draw(machine, 100, 600));
  put(machine, "'idlers':{'carry':{'spacing':%g,'mass':%g},", belt->spacing,
      0.7 * belt->idler_mass * belt->spacing);
  put(machine, "'return':{'spacing':%g,'mass':%g}},\n", 2.5 * belt->spacing,
      0.75 * belt->idler_mass * belt->spacing);
  put(machine, "'load_per_length':%g,", belt->load);
  if (chance(machine, 0.2)) {
    put(machine, "'feed':%g,", draw(machine, 0, 1) * belt->load * !belt->has_chutes);
  }
}

void draw_conveyor(struct machine *machine) {
  struct belt belt = {.mass = draw(machine, 10, 45)};
  belt.load = chance(machine, 0.15) ? 0 : draw(machine, 1, 5) * belt.mass;
  belt.idler_mass = draw(machine, 0.4, 0.9) * belt.mass;
  belt.spacing = draw(machine, 1, 2);
  belt.resistance = draw(machine, 0.014, 0.03);
  belt.radius = 0.2 + draw(machine, 0.006, 0.012) * belt.mass;
  draw_profile(machine, &belt);
  machine->speed = draw(machine, 1.5, 6);
  struct duty duty = draw_duty(machine, &belt);
  struct equipment equipment = draw_equipment(machine, &belt);
  belt.has_chutes = equipment.given;
  duty.pull += duty.pull < 0 ? 0 : equipment.pull;
  belt.drives_tail = duty.pull < 0;
  double greatest = size_take_up(machine, &belt, &duty);

  // At its greatest tension a steel cord stretches by 0.2 %, and a fabric by 1.5 %.
  put(machine, "'materials':{'belt':{'mass_per_length':%g,'EA':%g,", belt.mass,
      greatest / draw_scale(machine, 0.002, belt.x[belt.count - 1] > 600 ? 0.004 : 0.015));
  put(machine, "'axial_damping':%g}},\n", draw_or_none(machine, 0.002, 0.02));
  machine->weight_per_rope = G * belt.mass;
  put_line(machine, &belt, greatest);
  put_equipment(machine, &belt, &equipment);
  double machinery = 500 + draw(machine, 0.1, 0.6) * duty.moving_mass; // kg at the rim
  duty.moving_mass += machinery;
  for (int end = 0; end < 2; end++) {
    put(machine, "'%s':{", end ? "head" : "tail");
    put_bearings(machine, &belt, &equipment);
    put(machine, "'radius':%g,'friction':0.35,'inertia':%g},\n", belt.radius,
        (belt.drives_tail != end ? machinery : 600 * belt.radius) * square(belt.radius));
  }
  put_take_up(machine, &belt, &equipment);
  put(machine, "'drive':{'at':'%s',", belt.drives_tail ? "tail" : "head");
  double duration = equipment.is_coupled && !belt.drives_tail
                        ? put_coupled_duty(machine, duty, &equipment)
                        : put_duty(machine, "speed", duty);
  put(machine, "}},\n'simulation':{'duration':%g}}\n", duration);
}

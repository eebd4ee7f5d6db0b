#include "faulty.h"

const char *const FAULT_NAMES[FAULTS] = {"none",       "weak brake", "fading brake", "small motor",
                                         "icy groove", "storm",      "low tension"};

// What is left of a quantity that the fault `which` takes down to the share `least`.
static double left_by(const struct faulty *faulty, enum fault which, double least) {
  return faulty->fault == which ? pow(least, faulty->severity) : 1;
}

// N: the most that the drive must give, while it starts or stops.
static double hardest_pull(const struct faulty *faulty, struct duty duty) {
  return fabs(duty.pull) +
         duty.moving_mass * faulty->machine.speed / smaller(duty.start_time, duty.stop_time);
}

// A motor with a limit or a curve starts the machine, and a brake stops it and holds it against
// its load and the rebound. Returns the duration.
static double put_drive(struct faulty *faulty, const char *speed_key, struct duty duty) {
  struct machine *machine = &faulty->machine;
  double speed = machine->speed;
  double motor =
      1.4 * duty.radius * hardest_pull(faulty, duty) * left_by(faulty, SMALL_MOTOR, 0.08);
  faulty->has_curve = chance(machine, 0.3);
  if (faulty->has_curve) {
    put(machine, "'torque_curve':[[0,%g],[%g,%g],[%g,%g]],", motor, 0.97 * speed, motor,
        1.03 * speed, -motor);
  } else {
    put(machine, "'%s':[[0,0],[%g,%g]],'torque_limit':%g,", speed_key, duty.start_time, speed,
        motor);
  }
  double slowing = duty.moving_mass * speed / duty.stop_time;
  double brake = duty.radius * larger(slowing - duty.pull, 1.5 * fabs(duty.pull) + slowing / 2) *
                 left_by(faulty, WEAK_BRAKE, 0.08);
  double trip = faulty->trip_time = 2 * duty.start_time;
  double rise = 0.02 * duty.stop_time;
  faulty->radius = duty.radius;
  put(machine, "'trip_at':%g,", trip);
  if (faulty->fault == FADING_BRAKE || chance(machine, 0.3)) {
    double fading = trip + draw(machine, 0.5, 1.3) * duty.stop_time;
    put(machine, "'brake_torque':[[%g,0],[%g,%g],[%g,%g],[%g,%g]]", trip, trip + rise, brake,
        fading, brake, fading + 10 * rise, brake * left_by(faulty, FADING_BRAKE, 0.03));
  } else {
    put(machine, "'brakes':{'main':{'torque':%g,'rise_time':%g}}", brake, rise);
  }
  return trip + 2.2 * duty.stop_time;
}

static void put_ending(struct faulty *faulty, double duration, double step, bool is_step_chosen,
                       const char *limits) {
  put(&faulty->machine, "'limits':{'safety_factor':1.5%s},\n", limits);
  put(&faulty->machine, "'simulation':{'duration':%g,%s'output_interval':%g}}\n", duration,
      is_step_chosen ? "" : text("'step':%g,", step), 5 * step);
}

static void put_chairs(struct faulty *faulty, double spacing, double payload, bool is_loaded_up) {
  put(&faulty->machine, "'carriers':{'spacing':%g,'mass':150,'payload':{'%s':%g},", spacing,
      is_loaded_up ? "up" : "down", payload);
  put(&faulty->machine,
      "'hanger_length':2.4,'inertia':120,'swing_damping':400,'drag_area':1.5},\n");
}

static void draw_lift(struct faulty *faulty) {
  struct machine *machine = &faulty->machine;
  double length = draw(machine, 60, 110);
  double rise = draw(machine, 0.15, 0.35) * length;
  double spacing = draw(machine, 10, 16);
  double payload = draw(machine, 200, 400);
  bool is_loaded_up = chance(machine, 0.5);
  double machinery = draw(machine, 4000, 9000); // kg at the rim
  machine->speed = draw(machine, 1.5, 3);
  struct duty duty = {draw(machine, 2.5, 3.5), draw(machine, 2.5, 3.5), 2,
                      (8 + (300 + payload) / spacing) * length + machinery + 500,
                      (is_loaded_up ? G : -G) * payload / spacing * rise};
  bool is_in_place = fmod(floor(1000 * length), 3) > 0; // the default, for two in three
  faulty->drive = "top";
  faulty->other = "bottom";
  faulty->breaking_force = 5e5;
  put(machine, "'materials':{'haul':{'EA':4e7,'mass_per_length':4,'axial_damping':1e-3,");
  put(machine, "'transverse_damping':0.5,'diameter':0.033,'breaking_force':5e5}},\n");
  put(machine, "'fluid':{'velocity':[[1,[0,0,0]],[3,[0,%g,0]]]},\n",
      draw(machine, 5, 10) / left_by(faulty, STORM, 0.15));
  put(machine, "'ropeway':{'material':'haul','gauge':4,'resistance':0.02,%s\n",
      is_in_place ? "" : "'element_length':0.5,");
  put(machine, "'bottom':{'x':0,'z':0,'friction':0.3,'inertia':2000},\n");
  put(machine, "'top':{'x':%g,'z':%g,'friction':%g,'inertia':%g},\n", length, rise,
      0.3 * left_by(faulty, ICY_GROOVE, 0.02), 4 * machinery);
  put(machine, "'towers':{'a':{'x':12,'z':0,'radius':15},'b':{'x':%g,'z':%g,'radius':15}},\n",
      length - 12, rise);
  put(machine, "'terrain':[[2,-9],[12,-9],[%g,%g],[%g,%g]],\n", length - 12, rise - 9, length - 2,
      rise - 9);
  put_chairs(faulty, spacing, payload, is_loaded_up);
  put(machine, "'tensioner':{'at':'bottom','force':%g,'mass':1000,'damping':30000},\n",
      draw(machine, 1.5e5, 2e5) * left_by(faulty, LOW_TENSION, 0.15));
  put(machine, "'drive':{'at':'top',");
  double duration = put_drive(faulty, "speed", duty);
  put(machine, "}},\n");
  put_ending(faulty, duration, 0.025, is_in_place, text(",'swing':%g", SWING_LIMIT));
}

static void draw_belt_conveyor(struct faulty *faulty) {
  struct machine *machine = &faulty->machine;
  double length = draw(machine, 60, 200);
  bool rises = chance(machine, 0.5);
  double rise = (rises ? 1 : -1) * draw(machine, 0.08, 0.2) * length;
  double load = draw(machine, 50, 100);
  double moving = (2 * 15 + 15 + load) * length;
  machine->speed = draw(machine, 2, 4);
  struct duty duty = {draw(machine, 5, 8), draw(machine, 4, 7), 0.4, 1.4 * moving,
                      G * (0.02 * moving + load * rise)};
  double tension = 1.2 * hardest_pull(faulty, duty) + G * 15 * fabs(rise) + 12000;
  faulty->drive = rises ? "head" : "tail";
  faulty->other = rises ? "tail" : "head";
  faulty->breaking_force = 10 * tension;
  put(machine, "'materials':{'belt':{'EA':%g,'mass_per_length':15,'axial_damping':0.01,",
      draw(machine, 200, 600) * tension);
  put(machine, "'breaking_force':%g}},\n", faulty->breaking_force);
  put(machine, "'conveyor':{'material':'belt','resistance':0.02,'profile':[[0,0],[%g,%g]],\n",
      length, rise);
  put(machine, "'%s':{'radius':0.4,'friction':%g,'inertia':%g},\n", faulty->drive,
      0.35 * left_by(faulty, ICY_GROOVE, 0.15), 0.4 * moving * square(0.4));
  put(machine, "'%s':{'radius':0.4,'friction':0.3,'inertia':20},\n", faulty->other);
  put(machine, "'idlers':{'carry':{'spacing':1.5,'mass':15},'return':{'spacing':3,'mass':15}},\n");
  put(machine, "'load_per_length':%g,'feed':%g,", load, load / left_by(faulty, STORM, 0.12));
  put(machine, "'tensioner':{'at':'%s','force':%g,'mass':1500,'damping':20000},\n", faulty->other,
      2 * tension * left_by(faulty, LOW_TENSION, 0.2));
  put(machine, "'drive':{'at':'%s',", faulty->drive);
  double duration = put_drive(faulty, "speed", duty);
  put(machine, "}},\n");
  put_ending(faulty, duration, 0.025, false, "");
}

// Of plain parts. Its load is a torque either way, as of a winch that lifts or lowers.
static void draw_geared_belt(struct faulty *faulty) {
  struct machine *machine = &faulty->machine;
  double radius = draw_scale(machine, 0.08, 0.6);
  double tension = draw(machine, 4000, 10000) * radius;
  double grip = 2 * tension * tanh(0.5 * PI / 2);
  double turn = draw(machine, 0.3, 0.5); // s, of the wheels
  machine->speed = 2 * PI * radius / turn;
  struct duty duty = {draw(machine, 2, 3) * turn, draw(machine, 2, 3) * turn, radius, 0,
                      (chance(machine, 0.5) ? 1 : -1) * draw(machine, 0.12, 0.25) * grip};
  duty.moving_mass = draw(machine, 0.1, 0.2) * grip * 2 * turn / machine->speed;
  double surge = -duty.pull * radius / left_by(faulty, STORM, 0.12);
  faulty->drive = "motor";
  faulty->other = "load";
  faulty->breaking_force = 10 * tension;
  put(machine, "'gravity':[0,0,0],'materials':{'belt':{'EA':%g,'mass_per_length':%g,",
      200 * tension, radius);
  put(machine, "'axial_damping':2e-3,'breaking_force':%g}},\n", faulty->breaking_force);
  put(machine, "'ropes':{'belt':{'material':'belt','closed':true,'path':['motor','load'],");
  put(machine, "'tension':%g,'element_length':%g}},\n",
      tension * left_by(faulty, LOW_TENSION, 0.08), 0.2 * radius);
  put(machine, "'wheels':{'load':{'centre':[0,0,0],'axis':[0,1,0],'radius':%g,'friction':0.5,",
      radius);
  put(machine, "'inertia':%g,'torque':[[0,0],[%g,%g],[%g,%g],[%g,%g]]},\n",
      duty.moving_mass / 2 * square(radius), turn, -duty.pull * radius, duty.start_time,
      -duty.pull * radius, duty.start_time + turn, surge);
  put(machine, "'motor':{'centre':[%g,0,0],'axis':[0,1,0],'radius':%g,'friction':%g,'inertia':%g,",
      draw(machine, 4, 8) * radius, radius, 0.5 * left_by(faulty, ICY_GROOVE, 0.08),
      duty.moving_mass / 2 * square(radius));
  double duration = put_drive(faulty, "rim_speed", duty);
  put(machine, "}},\n");
  put_ending(faulty, duration, turn / 60, false, "");
}

void draw_faulty(struct faulty *faulty, int number) {
  int turn = number / MACHINE_KINDS % (FAULTS + 1); // sound ones have two turns
  *faulty = (struct faulty){.fault = (enum fault)(turn % FAULTS)};
  begin_machine(&faulty->machine, number);
  faulty->severity = faulty->fault == NO_FAULT ? 0 : draw(&faulty->machine, 0.3, 1);
  void (*const kinds[])(struct faulty *) = {draw_lift, draw_belt_conveyor, draw_geared_belt};
  kinds[faulty->machine.kind](faulty);
}

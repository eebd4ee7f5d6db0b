#include "equipment.h"

static double pick(struct equipment *equipment, double low, double high) {
  return uniform(&equipment->seed, low, high);
}

static double length_of(const struct belt *belt) {
  return belt->x[belt->count - 1];
}

static double width_of(const struct belt *belt) {
  return 0.5 + belt->mass / 35;
}

struct equipment draw_equipment(const struct machine *machine, const struct belt *belt) {
  struct equipment equipment = {.seed = machine->seed * 0x9E3779B97F4A7C15U + 1};
  equipment.given = pick(&equipment, 0, 1) < 0.5;
  if (equipment.given) {
    bool has_room = length_of(belt) / (belt->count - 1) > 200;
    equipment.drop = has_room && pick(&equipment, 0, 1) < 0.6
                         ? 4 * belt->radius + pick(&equipment, 0.5, 1.5)
                         : 0;
    equipment.drag = pick(&equipment, 0, 50) * belt->mass;
    equipment.is_coupled = pick(&equipment, 0, 1) < 0.4;
    double landing = belt->load * square(machine->speed);
    equipment.pull = 2.5 * landing + equipment.drag + 3500 * width_of(belt) +
                     (equipment.drop > 0) * (landing + G * belt->load * equipment.drop);
  }
  return equipment;
}

static void put_feeds(struct machine *machine, const struct belt *belt,
                      struct equipment *equipment) {
  double first = pick(equipment, 0.5, 1);
  double rate = belt->load * machine->speed;
  put(machine, "'bulk_density':%g,'feeds':{", pick(equipment, 800, 2200));
  put(machine, "'a':{'x':%g,'rate':%g,'interlocked':true,", pick(equipment, 1, 4), first * rate);
  put(machine, "'speed':%g,", pick(equipment, 0, 0.5) * machine->speed);
  put(machine, "'skirts':{'width':%g,'length':%g}},\n", 0.65 * width_of(belt),
      pick(equipment, 0, 5));
  put(machine, "'b':{'x':%g,'rate':%g,'interlocked':true}},\n",
      pick(equipment, 0.2, 0.3) * length_of(belt), (1 - first) * rate);
}

static void put_trough(struct machine *machine, const struct belt *belt,
                       struct equipment *equipment) {
  double width = width_of(belt);
  double length = length_of(belt);
  put(machine, "'trough':{'carry':{'angle':%g,'middle_roll':%g,'side_roll':%g},",
      pick(equipment, 0.35, 0.79), 0.38 * width, 0.46 * width);
  put(machine, "'return':{'angle':0.2,'middle_roll':0,'side_roll':%g}},\n", 0.65 * width);
  put(machine, "'transitions':{'tail':{'length':%g},'head':{'length':%g}},\n", 3 * width,
      4 * width);
  if (length > 300) {
    put(machine, "'curves':{'c':{'from':%g,'to':%g,'radius':%g,'bank':0.07}},\n", 0.1 * length,
        0.3 * length, larger(500, pick(equipment, 5, 15) * belt->tension / (G * belt->mass)));
  }
}

// Its ramp lies within the last straight of the profile.
static void put_tripper(struct machine *machine, const struct belt *belt,
                        struct equipment *equipment) {
  double straight = length_of(belt) - belt->x[belt->count - 2];
  put(machine, "'trippers':{'t':{'x':%g,'drop':%g,",
      length_of(belt) - pick(equipment, 0.2, 0.3) * straight, equipment->drop);
  put(machine, "'reloaded':%g,", pick(equipment, 0.5, 1));
  for (int end = 0; end < 2; end++) {
    put(machine, "'%s':{'radius':%g,'friction':0.35,'inertia':%g}%s", end ? "lower" : "upper",
        belt->radius, 600 * pow(belt->radius, 3), end ? "}},\n" : ",");
  }
  if (pick(equipment, 0, 1) < 0.5) {
    put(machine, "'drives':{'booster':{'at':'t_upper','share':%g}},\n", pick(equipment, 0.1, 0.3));
  }
}

void put_equipment(struct machine *machine, const struct belt *belt, struct equipment *equipment) {
  machine->is_equipped = equipment->given;
  if (!equipment->given) {
    return;
  }
  double length = length_of(belt);
  put(machine, "'belt':{'class':'%s','width':%g},\n", length > 600 ? "ST 2000" : "EP 1000/4",
      width_of(belt));
  put_feeds(machine, belt, equipment);
  put_trough(machine, belt, equipment);
  put(machine, "'cleaners':{'c':{'area':%g,'pressure':%g}},", 0.02 * width_of(belt),
      pick(equipment, 3e4, 1e5));
  put(machine, "'ploughs':{'v':{'x':%g}},\n", pick(equipment, 3, 8));
  put(machine, "'drags':{'d':{'x':%g,'force':%g}},\n", pick(equipment, 0.32, 0.4) * length,
      equipment->drag);
  put(machine, "'sections':{'s':{'from':%g,'to':%g,'resistance':%g}},\n", 0.1 * length,
      0.4 * length, pick(equipment, 0.8, 1.3) * belt->resistance);
  if (equipment->drop > 0) {
    put_tripper(machine, belt, equipment);
  }
}

void put_bearings(struct machine *machine, const struct belt *belt, struct equipment *equipment) {
  if (equipment->given) {
    put(machine, "'shaft_diameter':%g,'mass':%g,", pick(equipment, 0.3, 0.5) * belt->radius,
        3000 * belt->radius);
  }
}

void put_capstan(struct machine *machine, double weight, struct equipment *equipment) {
  if (equipment->given && pick(equipment, 0, 1) < 0.6) {
    put(machine, "'friction':%g,", pick(equipment, 0, 0.05) * weight);
    put(machine, "'capstan':{'force':%g,'rise_time':0.5},", pick(equipment, 0, 1) * weight);
  }
}

double put_coupled_duty(struct machine *machine, struct duty duty, struct equipment *equipment) {
  double idle = 1.06 * machine->speed;
  double torque = duty.radius * (duty.pull + duty.moving_mass * idle / duty.start_time) / 1.3;
  double delay = pick(equipment, 0, 2);
  double filling = pick(equipment, 3, 15);
  put(machine, "'torque_curve':[[0,%g],[%g,%g],[%g,%g],[%g,0],[%g,%g]],\n", 2.4 * torque,
      0.85 * idle, 3 * torque, 0.975 * idle, 1.2 * torque, idle, 1.1 * idle, -3 * torque);
  put(machine, "'starter':{'delay':%g,'voltage':[[0,%g],[2,1]]},", delay, pick(equipment, 0.5, 1));
  put(machine, "'coupling':{'motor_inertia':%g,",
      pick(equipment, 0.02, 0.1) * duty.moving_mass * square(duty.radius));
  put(machine, "'slip_curve':[[0,0],[0.03,%g],[0.12,%g],[1,%g]],", 1.2 * torque, 1.5 * torque,
      1.6 * torque);
  put(machine, "'fill':[[0,%g],[%g,1]]},\n", pick(equipment, 0.3, 1), filling);
  double trip = delay + filling + 1.6 * duty.start_time;
  put(machine, "'efficiency':0.95,'backstop':true,'trip_at':%g", trip);
  machine->is_coupled = true;
  return trip + 1.5 * duty.stop_time;
}

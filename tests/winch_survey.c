// Usage: winch_survey FIRST END [STRIDE]
// Runs winches drawn at random through start and stop, on the default mesh and step: a hanging
// load, one over a sheave, a hook block, and a carriage on a skyline. Fails if more than 1 % stop
// with a message, or if any that finishes breaks a law.
#include "base/clock.h"
#include "support/plausible.h"

#include <stdlib.h>

enum rigging { HANGING, OVER_SHEAVE, HOOK_BLOCK, SKYLINE, RIGGINGS };

struct hoist {
  double load, density; // kg, and kg/m of its rope
  double drop;          // m of rope that it can haul in
  double radius;        // m, of any sheave
  double pull;          // N, at the winch
};

static void put_sheave(struct machine *machine, const struct hoist *hoist, double z) {
  put(machine, "'wheels':{'s':{'centre':[0,0,%g],'axis':[0,1,0],'radius':%g,'friction':%g", z,
      hoist->radius, draw(machine, 0.1, 0.3));
  put(machine, ",'inertia':%g", draw(machine, 0.005, 0.03) * hoist->load * square(hoist->radius));
}

// Each of these puts all but the winch, and leaves the point `w` open for it.

static void put_hanging(struct machine *machine, struct hoist *hoist) {
  put(machine, "'ropes':{'r':{'material':'m','path':%s,'length':%g}},",
      chance(machine, 0.5) ? "['w','load']" : "['load','w']", hoist->drop);
  put(machine, "'points':{'load':{'at':[0,0,%g],'mass':%g,'force':[[0,[%g,0,0]],[0,[0,0,0]]]},",
      -hoist->drop, hoist->load, draw_or_none(machine, 0.05, 0.5) * hoist->load);
  put(machine, "'w':{'at':[0,0,0]");
}

static void put_over_sheave(struct machine *machine, struct hoist *hoist) {
  double reach = draw(machine, 0.2, 0.8) * hoist->drop;
  put_sheave(machine, hoist, 0);
  put(machine, "}},'ropes':{'r':{'material':'m','path':['w','s','load'],'length':%g}},",
      reach + PI / 2 * hoist->radius + hoist->drop);
  put(machine, "'points':{'load':{'at':[%g,0,%g],'mass':%g},'w':{'at':[%g,0,%g]", hoist->radius,
      -hoist->drop, hoist->load, -reach, hoist->radius);
}

static void put_hook_block(struct machine *machine, struct hoist *hoist) {
  put_sheave(machine, hoist, -hoist->drop / 2);
  put(machine, ",'on':'load'}},'ropes':{'r':{'material':'m','path':['d','-s','w'],'length':%g}},",
      hoist->drop + PI * hoist->radius);
  put(machine, "'points':{'load':{'at':[0,0,%g],'mass':%g},", -hoist->drop / 2, 2 * hoist->load);
  put(machine, "'d':{'at':[%g,0,0],'fixed':true},'w':{'at':[%g,0,0]", -hoist->radius,
      hoist->radius);
}

static void put_skyline(struct machine *machine, struct hoist *hoist) {
  double slope = draw(machine, 0.35, 0.7);
  double span = 4 * hoist->drop;
  put(machine, "'ropes':{'t':{'material':'track','path':['a','b'],'tension':%g},",
      draw(machine, 6, 10) * hoist->load * G);
  put(machine, "'r':{'material':'m','path':['w','load'],'length':%g}},", hoist->drop);
  put(machine, "'points':{'a':{'at':[0,0,0],'fixed':true},'b':{'at':[%g,0,%g],'fixed':true},",
      span * cos(slope), -span * sin(slope));
  put(machine, "'load':{'at':[%g,0,%g],'mass':%g,'rides':'t','resistance':%g},",
      hoist->drop * cos(slope), -hoist->drop * sin(slope), hoist->load,
      draw_or_none(machine, 0.005, 0.03));
  put(machine, "'w':{'at':[0,0,-0.5]");
  hoist->pull *= sin(slope + 0.1);
}

// It moves by less than half of what it could haul in.
static void draw_winch(struct machine *machine, int number) {
  begin_machine(machine, number);
  enum rigging rigging = number % RIGGINGS;
  struct hoist hoist = {.load = draw_scale(machine, 50, 20000), .radius = draw(machine, 0.2, 0.6)};
  hoist.density = draw(machine, 3e-4, 6e-4) * hoist.load;
  hoist.drop = rigging == HANGING || rigging == SKYLINE ? draw_scale(machine, 20, 200)
                                                        : draw(machine, 25, 50) * hoist.radius;
  hoist.pull = G * (hoist.load + hoist.density * hoist.drop);
  double stiffness = draw(machine, 0.8e7, 1.5e7) * hoist.density;
  double damping = draw_or_none(machine, 5e-4, 5e-3);
  put(machine, "'materials':{'m':{'EA':%g,'mass_per_length':%g,'axial_damping':%g},", stiffness,
      hoist.density, damping);
  put(machine, "'track':{'EA':%g,'mass_per_length':%g,'axial_damping':%g}},\n", 4 * stiffness,
      4 * hoist.density, damping);
  void (*const riggings[])(struct machine *, struct hoist *) = {put_hanging, put_over_sheave,
                                                                put_hook_block, put_skyline};
  riggings[rigging](machine, &hoist);

  double way = chance(machine, 0.5) ? 1 : -1;
  double speed = draw(machine, 0.1, 0.3) * sqrt(hoist.drop);
  double drum = draw(machine, 2, 8) * hoist.load; // kg at the rim, with the geared motor
  double ramp = draw(machine, 0.1, 0.2) * hoist.drop / speed;
  double braking = larger((drum + hoist.load) * speed / ramp + way * hoist.pull, 1.5 * hoist.pull);
  put(machine, ",'fixed':true,'winch':{'speed':[[0,0],[%g,%g]],'radius':0.4,'inertia':%g,", ramp,
      way * speed, 0.16 * drum);
  put(machine, "%s", chance(machine, 0.5) ? text("'stored':%g,", 2 * hoist.drop) : "");
  put(machine, "%s", chance(machine, 0.5) ? text("'torque_limit':%g,", 2 * braking) : "");
  put(machine, "'trip_at':%g,'brakes':{'b':{'torque':%g,'rise_time':%g%s}}}}},\n", 1.3 * ramp,
      0.4 * braking, draw_or_none(machine, 0.02, 0.2),
      chance(machine, 0.3) ? text(",'deceleration':%g", speed / ramp) : "");
  put(machine, "'simulation':{'duration':%g%s}}\n", 3 * ramp + 0.5,
      chance(machine, 0.2) ? ",'step_tolerance':1e-4" : "");
}

// What a finished run has broken, or NULL.
static const char *broken_law(funis_simulation *simulation, double *energy_miss) {
  *energy_miss =
      larger(result(simulation, "extremes.energy.residual.max"),
             -result(simulation, "extremes.energy.residual.min")) /
      (result(simulation, "extremes.energy.kinetic.max") + result(simulation, "energy.dissipated"));
  double gain = result(simulation, "ropes.r.length") -
                simulation->model.ropes[simulation->model.winches->rope].length;
  if (!(fabs(gain - result(simulation, "points.w.winch.paid_out")) < 1e-8)) {
    return "its rope's length misses what it has paid out";
  }
  if (simulation->state.winches->stop != WINCH_RUNS ||
      !simulation->watch.wheels[simulation->model.winches->wheel].braking.stopped) {
    return "its brake has not stopped it";
  }
  return *energy_miss < 0.03 ? NULL : "its energy does not balance";
}

int main(int count, char **arguments) {
  struct machine_range range = machine_range_of(count, arguments);
  int run = 0;
  int stopped = 0;
  int broken = 0;
  printf("number seconds   energy\n");
  for (int number = range.first; number < range.end; number += range.stride, run++) {
    struct machine machine;
    draw_winch(&machine, number);
    if (getenv("FUNIS_SHOW")) {
      (void)fputs(machine.json, stderr);
    }
    double start = processor_clock();
    funis_simulation *simulation = funis_create();
    funis_status status = funis_load_text(simulation, machine.json);
    status = status ? status : funis_start(simulation);
    while (!status && funis_time(simulation) < funis_duration(simulation)) {
      status = funis_step(simulation);
    }
    double energy_miss = NAN;
    const char *fault = status ? funis_error(simulation) : broken_law(simulation, &energy_miss);
    printf("%6d %7.1f %8.1e %s\n%s", number, processor_clock() - start, energy_miss,
           fault ? fault : "", fault ? machine.json : "");
    (void)fflush(stdout);
    stopped += status != FUNIS_OK;
    broken += fault && status == FUNIS_OK;
    funis_destroy(simulation);
  }
  printf("%d run, %d stopped with a message, %d broke a law\n", run, stopped, broken);
  return run == 0 || 100 * stopped > run || broken > 0;
}

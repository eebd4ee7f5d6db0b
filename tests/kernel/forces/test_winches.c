// Winches and turns on a drum: closed forms, the ends of the rope, and what is refused.
#include "support/judged.h"

// 100 kg on 20 m of rope of 0.5 kg/m.
static const char HANGING[] =
    "{'materials': {'m': {'EA': 1e7, 'mass_per_length': 0.5, 'axial_damping': 5e-3,"
    "  'breaking_force': 1e6}},"
    " 'points': {'top': {'at': [0, 0, 0], 'fixed': true, 'winch': {'speed': 0}},"
    "  'load': {'at': [0, 0, -20], 'mass': 100}},"
    " 'ropes': {'r': {'material': 'm', 'path': ['top', 'load'], 'length': 20, 'elements': 20}},"
    " 'limits': {'safety_factor': 2}, 'simulation': {'duration': 4, 'step': 0.01}}";
#define REVERSED "ropes.r.path=['load','top'] "
#define LIGHT "materials.m.mass_per_length=1e-3 "

// 300 kg hang from a sheave, which the rope wraps by a quarter turn.
static const char SHEAVE[] =
    "{'materials': {'m': {'EA': 1e7, 'mass_per_length': 0.01, 'axial_damping': 5e-3}},"
    " 'points': {'w': {'at': [-2, 0, 0.5], 'fixed': true, 'winch': {'speed': 1, 'stored': 12}},"
    "  'load': {'at': [0.5, 0, -2], 'mass': 300}},"
    " 'wheels': {'s': {'centre': [0, 0, 0], 'axis': [0, 1, 0], 'radius': 0.5, 'friction': 0.2}},"
    " 'ropes': {'r': {'material': 'm', 'path': ['w', 's', 'load'], 'length': 4.785,"
    "  'element_length': 0.05}},"
    " 'simulation': {'duration': 10, 'step': 0.01, 'start': 'running'}}";

static const char TACKLE[] =
    "{'materials': {'m': {'EA': 1e7, 'mass_per_length': 0.01, 'axial_damping': 5e-3}},"
    " 'points': {'dead': {'at': [-0.2, 0, 0], 'fixed': true},"
    "  'hook': {'at': [0, 0, -2.5], 'mass': 500},"
    "  'w': {'at': [0.2, 0, 0], 'fixed': true, 'winch': {'speed': -1, 'stored': 0}}},"
    " 'wheels': {'s': {'centre': [0, 0, -2], 'axis': [0, 1, 0], 'radius': 0.2, 'friction': 0.2,"
    "  'inertia': 0.02, 'on': 'hook'}},"
    " 'ropes': {'r': {'material': 'm', 'path': ['dead', '-s', 'w'], 'length': 4.63,"
    "  'element_length': 0.02}},"
    " 'simulation': {'duration': 4.1, 'step': 0.005, 'start': 'running'}}";

static double energy_miss(funis_simulation *simulation) {
  return larger(result(simulation, "extremes.energy.residual.max"),
                -result(simulation, "extremes.energy.residual.min"));
}

// K6. The action of the swing is kept, so its angle goes as the length to the power -3/4.
TEST(a_pendulum_that_is_wound_in_swings_wider) {
  funis_simulation *simulation =
      started(HANGING, LIGHT "points.top.winch={'speed':[[10,0],[20,-0.1],[160,-0.1],[170,0]],"
                             "'stored':0} points.load.force=[[0,[10,0,0]],[0,[0,0,0]]] "
                             "simulation={'duration':180,'step':0.02}");
  step_to(simulation, 90);
  assert_relative(result(simulation, "ropes.r.length"), 12.5, 1e-10);
  step_to(simulation, 170);
  double swing = 0;
  while (funis_time(simulation) < 175) {
    assert_ok(simulation, funis_step(simulation));
    vec3 place = vector_result(simulation, "points.load.position");
    swing = larger(swing, fabs(place.x / place.z));
  }
  assert_relative(result(simulation, "ropes.r.length"), 5, 1e-10);
  assert_relative(swing / (10 / (100 * G)), pow(4, 0.75), 0.005);
  funis_destroy(simulation);
}

// K8. The drum stands still, and only a brake's torque makes its slip an incident.
TEST(two_and_a_half_turns_hold_up_to_the_capstan_ratio) {
  static const char DRUM[] =
      "{'materials': {'m': {'EA': 1e7, 'mass_per_length': 1e-3, 'axial_damping': 1e-3}},"
      " 'wheels': {'d': {'centre': [0, 0, 0], 'axis': [0, 1, 0], 'radius': 0.2, 'friction': 0.15,"
      "  'rim_speed': 0}},"
      " 'points': {'a': {'at': [-0.2, 0, -1], 'mass': 10}, 'b': {'at': [0.2, 0, -1]}},"
      " 'ropes': {'r': {'material': 'm', 'path': ['a', {'wheel': 'd', 'turns': 2}, 'b'],"
      "  'length': 5.1416, 'element_length': 0.015}},"
      " 'simulation': {'duration': 1, 'step': 0.01}}";
  const double ratio = exp(0.15 * 5 * PI);
  const char *ways[] = {"", "wheels.d.axis=[0,-1,0] ropes.r.path.1.wheel=-d"};
  for (int way = 0; way < 2; way++) {
    funis_simulation *held = finished(DRUM, text("points.b.mass=%g %s", 9.8 * ratio, ways[way]));
    assert_below(vec_length(vector_result(held, "points.b.velocity")), 1e-8);
    assert_relative(result(held, "wheels.d.friction_used"), log(0.98 * ratio) / (5 * PI), 0.003);
    assert_string_equal(names_in(held, "incidents"), "");
    funis_destroy(held);
  }
  funis_simulation *slipping = finished(DRUM, text("points.b.mass=%g", 10.2 * ratio));
  double acceleration = -vector_result(slipping, "points.b.velocity").z; // over the one second
  assert_relative(1.02 * ratio * (G - acceleration) / (G + acceleration), ratio, 0.002);
  assert_string_equal(names_in(slipping, "incidents"), "rope_slip");
  funis_destroy(slipping);
}

TEST(a_winch_pays_out_fifty_times_its_rope_and_hauls_nearly_all_in) {
  for (int end = 0; end < 2; end++) {
    funis_simulation *simulation = started(
        HANGING, text("%s ropes.r.length=2 ropes.r.elements=2 simulation.duration=48 "
                      "points.top.winch.speed=[[0,0],[2,5],[20,5],[24,-5],[42.36,-5],[44.36,0]]",
                      end ? REVERSED : ""));
    step_to(simulation, 19);
    assert_relative(result(simulation, "ropes.r.length"), 92, 1e-10);
    assert_relative(result(simulation, "points.top.winch.tension"), G * (100 + 46), 1e-3);
    double stretch = G * (100 + 23) * 92 / 1e7;
    assert_near(vector_result(simulation, "points.load.position").z, -92 - stretch, 1e-4);
    step_to(simulation, 48);
    assert_relative(result(simulation, "ropes.r.length"), 0.2, 1e-8);
    assert_relative(vector_result(simulation, "points.top.force").z, -G * 100.1, 1e-6);
    assert_below(energy_miss(simulation) / (100 * G * 100), 1e-3);
    assert_string_equal(names_in(simulation, "incidents"), "");
    funis_destroy(simulation);
  }
}

#define BRAKED                                                                                     \
  "simulation.start=running points.top.winch={'speed':3,'radius':0.5,'inertia':50,'trip_at':1,"    \
  "'brakes':{'b':{'torque':1000}}} "

// The drum has 200 kg at its rim, and the brake 2000 N.
TEST(a_load_that_is_lowered_and_braked_stops_as_a_rigid_body_does) {
  const char *settings[] = {"simulation.step=0.002", "simulation.step_tolerance=1e-5",
                            "simulation.step=0.002 simulation.solver=siconos-nsn"};
  const double deceleration = (2000 - 100 * G) / 300;
  for (int index = 0; index < 3; index++) {
    funis_simulation *simulation =
        started(HANGING, text(LIGHT BRAKED "materials.m.EA=1e9 simulation.duration=2.5 %s",
                              settings[index]));
    step_to(simulation, 0.5);
    assert_relative(result(simulation, "points.top.winch.motor_torque"), -50 * G, 1e-3);
    step_to(simulation, 2.5);
    assert_relative(result(simulation, "braking.stop_time"), 3 / deceleration, 0.002);
    assert_relative(result(simulation, "braking.stop_distance"), 4.5 / deceleration, 0.002);
    assert_relative(result(simulation, "energy.dissipated"), 2000 * 4.5 / deceleration, 0.002);
    assert_string_equal(summary_words(simulation, "braking.wheel"), "points.top.winch");
    assert_string_equal(failed_checks(simulation), "");
    funis_destroy(simulation);
  }
}

TEST(a_weak_brake_or_motor_fails_the_verdict) {
  const char *faults[][2] = {
      {BRAKED "points.top.winch.brakes.b.torque=400", "runaway"},
      {"points.top.winch={'speed':[[0,0],[1,-1]],'radius':0.5,'inertia':50,'torque_limit':545}",
       "stall"},
      {"points.top.winch={'radius':0.5,'inertia':50,'brake_torque':400}", "roll_back"}};
  for (int index = 0; index < 3; index++) {
    funis_simulation *simulation = finished(HANGING, faults[index][0]);
    assert_contains(names_in(simulation, "incidents"), faults[index][1]);
    assert_contains(failed_checks(simulation), "control");
    funis_destroy(simulation);
  }
  funis_simulation *parked = load(HANGING, faults[2][0]);
  assert_int_equal(funis_solve_static(parked), FUNIS_SOLVE_FAILED);
  assert_contains(funis_error(parked), "points.top.winch cannot hold the load");
  funis_destroy(parked);
}

TEST(a_backstop_keeps_a_winch_from_paying_out) {
  funis_simulation *simulation =
      finished(HANGING, LIGHT "simulation.start=running points.top.winch={'speed':-2,'radius':0.5,"
                              "'inertia':50,'trip_at':1,'backstop':true}");
  assert_relative(result(simulation, "points.top.winch.paid_out"), -2 - 2 * 3 / G, 0.005);
  assert_relative(result(simulation, "points.top.winch.brake_torque"), -50 * G, 0.01);
  funis_destroy(simulation);
}

// All 105 m move together with the drum's 20 kg, so the length is a cosh. Rope that the model does
// not count leaves the drum's inertia as it is, and then v dv = rho g L dL / (M + rho L).
TEST(a_heavy_rope_pays_out_under_its_own_weight) {
  const char *free_drum = "points.load.mass=0 ropes.r.length=5 ropes.r.elements=5 "
                          "simulation={'duration':8,'step':0.005} "
                          "points.top.winch={'radius':0.5,'inertia':5}";
  funis_simulation *counted = finished(HANGING, text("%s points.top.winch.stored=100", free_drum));
  assert_relative(result(counted, "ropes.r.length"), 5 * cosh(8 * sqrt(0.5 * G / 72.5)), 1e-3);
  assert_below(energy_miss(counted) / result(counted, "energy.kinetic"), 2e-3);
  funis_destroy(counted);
  funis_simulation *plain = finished(HANGING, free_drum);
  double length = result(plain, "ropes.r.length");
  assert_above(length, 70);
  assert_relative(result(plain, "points.top.winch.speed"),
                  sqrt(2 * G * (length - 5 - 40 * log((40 + length) / 45))), 1e-3);
  assert_below(energy_miss(plain) / result(plain, "energy.kinetic"), 2e-3);
  funis_destroy(plain);
}

// The nodes that come to the wheel late have all come off the drum.
TEST(the_capstan_law_holds_at_a_wheel_as_the_rope_pays_out_and_comes_back) {
  funis_simulation *simulation =
      started(SHEAVE, "points.w.winch.speed=[[0,1],[6,1],[7,-1]] simulation.duration=12");
  const char *const names[] = {"wheels.s.tension_in", "wheels.s.tension_out", NULL};
  const double windows[][3] = {{0, 0.5, -1}, {5, 6, -1}, {11, 12, 1}};
  for (int index = 0; index < 3; index++) {
    double means[2];
    step_to(simulation, windows[index][0]);
    step_averaging(simulation, windows[index][1], names, means);
    assert_relative(means[0] / means[1], exp(windows[index][2] * 0.1 * PI), 0.003);
    assert_relative(means[1], 300 * G, 0.003);
  }
  assert_below(energy_miss(simulation) / result(simulation, "energy.dissipated"), 2e-3);
  funis_destroy(simulation);
}

TEST(a_hook_block_starts_and_rises_at_half_the_speed_until_it_meets_the_winch) {
  funis_simulation *simulation = started(TACKLE, "");
  assert_relative(vector_result(simulation, "points.hook.velocity").z, 0.5, 0.002);
  step_to(simulation, 3);
  assert_near(vector_result(simulation, "points.hook.position").z, -1, 0.003);
  assert_relative(result(simulation, "extremes.ropes.r.tension_max.max"), 250 * G, 0.01);
  assert_string_equal(names_in(simulation, "incidents"), "");
  step_to(simulation, 4.1);
  assert_contains(entry_text(simulation, "incidents", "out_of_rope", "text"), "into a wheel");
  funis_destroy(simulation);
}

// One winch feeds a span three times over, and the other takes it up: at a speed, or by a torque.
TEST(rope_passes_from_one_winch_to_another) {
  static const char SPAN[] =
      "{'materials': {'m': {'EA': 1e7, 'mass_per_length': 0.5, 'axial_damping': 1e-3}},"
      " 'points': {'a': {'at': [0, 0, 0], 'fixed': true, 'winch': {'speed': [[0, 0], [10, 2]]}},"
      "  'b': {'at': [20, 0, 0], 'fixed': true, 'winch': {'speed': [[0, 0], [10, -2]]}}},"
      " 'ropes': {'r': {'material': 'm', 'path': ['a', 'b'], 'tension': 500, 'elements': 20}},"
      " 'simulation': {'duration': 35, 'step': 0.02}}";
  const char *takers[] = {"", "points.b.winch={'radius':0.1,'inertia':0.01,'torque':-50}"};
  for (int index = 0; index < 2; index++) {
    funis_simulation *simulation = started(SPAN, takers[index]);
    double sag = -result(simulation, "ropes.r.lowest_z");
    double mean = 0;
    step_to(simulation, 15);
    step_averaging(simulation, 35, (const char *[]){"ropes.r.lowest_z", NULL}, &mean);
    assert_relative(-mean, sag, 0.01);
    assert_near(result(simulation, "points.b.winch.paid_out"), -60, 0.01);
    funis_destroy(simulation);
  }
}

TEST(a_winch_works_on_a_point_that_is_moved_or_free) {
  funis_simulation *moved = finished(
      HANGING, "points.top.fixed=false points.top.velocity=[1,0,2] points.top.winch.speed=0.5 "
               "simulation.start=running");
  assert_near(vec_distance(vector_result(moved, "points.load.position"), vec(4, 0, -14)), 0, 0.003);
  assert_relative(result(moved, "extremes.points.top.winch.tension.max"), G * 111, 1e-3);
  funis_destroy(moved);
  // The load climbs, and carries the rope that it winds up, so the top bears a constant weight.
  funis_simulation *climbing =
      finished(HANGING, "points.top.winch=null points.load.winch={'speed':[[0,0],[1,-2],[8,-2],"
                        "[9,0]],'stored':10} simulation.duration=12");
  assert_relative(vector_result(climbing, "points.top.force").z, -G * 115, 1e-4);
  assert_relative(result(climbing, "energy.work"), G * (105 * 16 + 8 * 8), 1e-3);
  funis_destroy(climbing);
}

// 1000 kg ride on a very taut rope at a slope of 3 in 4. With a second winch, the carriage also
// lowers 200 kg at 1 m/s.
TEST(a_winch_hauls_a_carriage_up_its_track) {
  static const char INCLINE[] =
      "{'materials': {'m': {'EA': 1e11, 'mass_per_length': 1, 'axial_damping': 1e-3},"
      "  'haul': {'EA': 1e7, 'mass_per_length': 1e-3, 'axial_damping': 0.05}},"
      " 'points': {'a': {'at': [0, 0, 0], 'fixed': true}, 'b': {'at': [80, 0, -60], 'fixed': true},"
      "  'w': {'at': [0, 0, 0], 'fixed': true, 'winch': {'speed': -5, 'stored': 0}},"
      "  'c': {'at': [64, 0, -48], 'mass': 1000, 'rides': 'track', 'resistance': 0.05}},"
      " 'ropes': {'track': {'material': 'm', 'path': ['a', 'b'], 'tension': 2e7, 'elements': 50},"
      "  'haul': {'material': 'haul', 'path': ['w', 'c'], 'length': 80, 'elements': 20}},"
      " 'simulation': {'duration': 14, 'step': 0.02, 'start': 'running'}}";
  funis_simulation *simulation = finished(INCLINE, "");
  assert_near(result(simulation, "points.c.along"), 10, 0.01);
  assert_relative(result(simulation, "points.w.winch.tension"), 1000 * G * (0.6 + 0.04), 0.003);
  funis_destroy(simulation);
  simulation = finished(
      INCLINE, "points.c.winch={'speed':1,'rope':'drop','stored':20} points.c.resistance=0 "
               "points.logs={'at':[64,0,-53],'mass':200} "
               "ropes.drop={'material':'haul','path':['c','logs'],'length':5}");
  assert_near(vec_distance(vector_result(simulation, "points.logs.position"), vec(8, 0, -25)), 0,
              0.02);
  assert_relative(result(simulation, "points.w.winch.tension"), 1200 * G * 0.6, 0.003);
  funis_destroy(simulation);
}

TEST(a_winch_that_runs_out_of_rope_jams_and_fails_the_verdict) {
  const struct {
    const char *overrides, *text;
    double paid_out;
  } trials[] = {{"points.top.winch={'speed':[[0,0],[1,1]],'stored':2}", "paid out all", 2},
                {"points.top.winch={'radius':0.5,'inertia':500,'stored':2}", "paid out all", 2},
                {"points.top.winch.speed=[[0,0],[1,-6]]", "hauled in all", -20},
                {REVERSED "points.top.winch.speed=[[0,0],[1,-6]] simulation.step_tolerance=1e-3",
                 "hauled in all", -20},
                {"points.top.winch.speed=[[0,0],[1,-2]] carriers.c={'rope':'r','at':5,'mass':9}",
                 "hauled in all", -5}};
  for (size_t index = 0; index < sizeof trials / sizeof *trials; index++) {
    funis_simulation *simulation = finished(HANGING, trials[index].overrides);
    assert_contains(entry_text(simulation, "incidents", "out_of_rope", "text"), trials[index].text);
    assert_contains(failed_checks(simulation), "control");
    assert_near(result(simulation, "points.top.winch.paid_out"), trials[index].paid_out, 0.021);
    assert_near(result(simulation, "points.top.winch.speed"), 0, 0);
    funis_destroy(simulation);
  }
  funis_simulation *overwound = finished(SHEAVE, "points.w.winch.speed=-1 simulation.duration=2.2");
  assert_contains(entry_text(overwound, "incidents", "out_of_rope", "text"), "into a wheel");
  assert_near(result(overwound, "points.w.winch.paid_out"), -2, 0.15);
  funis_destroy(overwound);
}

TEST(a_program_sets_the_speed_until_the_spare_nodes_are_gone) {
  funis_simulation *simulation = started(HANGING, "ropes.r.elements=200 simulation.duration=100");
  assert_ok(simulation, funis_control(simulation, "points.top.winch.speed", (double[]){0.5}, 1));
  step_to(simulation, 2);
  assert_relative(result(simulation, "ropes.r.length"), 21, 1e-10);
  assert_ok(simulation, funis_control(simulation, "points.top.winch.speed", (double[]){4}, 1));
  funis_status status = FUNIS_OK;
  while (status == FUNIS_OK && funis_time(simulation) < 100) {
    status = funis_step(simulation);
  }
  assert_int_equal(status, FUNIS_SOLVE_FAILED);
  assert_contains(funis_error(simulation), "points.top.winch.stored");
  funis_destroy(simulation);
}

// The load is on the 4 m at the free end throughout, and so is its whole force on the winch.
TEST(a_load_along_the_rope_moves_with_it) {
  funis_simulation *simulation =
      finished(HANGING, "ropes.r.loads.ice={'from':16,'force_per_length':[0,0,-50]} "
                        "points.top.winch.speed=2 simulation.start=running");
  assert_relative(result(simulation, "points.top.winch.tension"), G * 114 + 200, 1e-3);
  funis_destroy(simulation);
}

// A drum under a constant torque has 200 kg at its rim, and bounces against the load.
TEST(modes_hold_a_driven_drum_and_free_one_under_a_torque) {
  const char *winches[] = {"{'speed':1}", "{'radius':0.5,'inertia':50,'torque':-490.55}"};
  const double masses[] = {100, 100 * 200 / 300.0};
  for (int index = 0; index < 2; index++) {
    funis_simulation *simulation = load(
        HANGING, text("materials.m={'EA':1e4,'mass_per_length':5e-4} limits=null modes.count=4 "
                      "points.load.fixed=xy points.top.winch=%s",
                      winches[index]));
    assert_ok(simulation, funis_solve_modes(simulation));
    assert_relative(result(simulation, text("modes.%d.frequency", index)),
                    sqrt(500 / masses[index]) / (2 * PI), 1e-3);
    funis_destroy(simulation);
  }
}

TEST(what_no_winch_can_wind_is_refused_with_its_cause) {
  const char *faults[][3] = {
      {HANGING, "points.top.winch={}", "give a speed"},
      {HANGING, "points.top.winch.inertia=5", "winch.radius: missing"},
      {HANGING, "points.top.winch.trip_at=1", "add inertia"},
      {HANGING, "points.top.winch={'speed':1,'radius':1,'inertia':1,'backstop':true}", "haul in"},
      {HANGING, "points.far={'at':[1,0,0],'fixed':true,'winch':{'speed':1}}", "no rope ends here"},
      {HANGING, "ropes.s={'material':'m','path':['top','load'],'length':21}", "2 ends of rope"},
      {HANGING, "points.top.winch.rope=s", "winch.rope: there is no rope"},
      {HANGING, "materials.m.EI=1 materials.m.GJ=1", "bending stiffness"},
      {HANGING, "ropes.r.transport_speed=1", "mesh in place"},
      {HANGING, "points.c={'at':[0,0,-5],'rides':'r'}", "riding on it"},
      {HANGING, "ropes.r.path=['top','top.winch','load']", "not its drum"},
      {HANGING, "ropes.r.elements=1 points.load.winch.speed=1", "one for each winch"},
      {HANGING, "points.top.winch.stored=1e9", "give less as stored"},
      {HANGING, "points.load.brake_zone=[[0,1],[1,1]]", "brake_zone: only a point that rides"},
      {SHEAVE, "ropes.r.element_length=1", "from the next wheel"},
      {SHEAVE, "ropes.r.path.1={'wheel':'s','turns':1.5}", "whole count"},
      {SHEAVE, "ropes.r.path.1={'wheel':'s','turn':1}", "whole count"},
      {SHEAVE, "ropes.r.path.2={'wheel':'load','turns':1}", "only a wheel takes turns"}};
  for (size_t index = 0; index < sizeof faults / sizeof *faults; index++) {
    funis_status status = FUNIS_OK;
    funis_simulation *simulation = try_load(faults[index][0], faults[index][1], &status);
    assert_contains(funis_error(simulation), faults[index][2]);
    assert_int_equal(status, FUNIS_BAD_INPUT);
    funis_destroy(simulation);
  }
}

// A trolley of 100 kg falls 0.6 m for each metre, and the zone takes 3000 N from 30 m on.
TEST(a_brake_zone_stops_a_rider_where_its_work_equals_the_fall) {
  funis_simulation *simulation = finished(
      "{'materials': {'m': {'EA': 1e11, 'mass_per_length': 1, 'axial_damping': 1e-3}},"
      " 'points': {'a': {'at': [0, 0, 0], 'fixed': true}, 'b': {'at': [80, 0, -60], 'fixed': true},"
      "  'c': {'at': [8, 0, -6], 'mass': 100, 'rides': 'track', 'fixed': 'x', 'release_at': 0,"
      "   'brake_zone': [[30, 3000], [100, 3000]]}},"
      " 'ropes': {'track': {'material': 'm', 'path': ['a', 'b'], 'tension': 2e7, 'elements': 50}},"
      " 'simulation': {'duration': 4, 'step': 0.005}}",
      "");
  assert_relative(result(simulation, "points.c.along") - 30, 20 * 60 * G / (3000 - 60 * G), 0.003);
  funis_destroy(simulation);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_pendulum_that_is_wound_in_swings_wider),
      cmocka_unit_test(two_and_a_half_turns_hold_up_to_the_capstan_ratio),
      cmocka_unit_test(a_winch_pays_out_fifty_times_its_rope_and_hauls_nearly_all_in),
      cmocka_unit_test(a_load_that_is_lowered_and_braked_stops_as_a_rigid_body_does),
      cmocka_unit_test(a_weak_brake_or_motor_fails_the_verdict),
      cmocka_unit_test(a_backstop_keeps_a_winch_from_paying_out),
      cmocka_unit_test(a_heavy_rope_pays_out_under_its_own_weight),
      cmocka_unit_test(the_capstan_law_holds_at_a_wheel_as_the_rope_pays_out_and_comes_back),
      cmocka_unit_test(a_hook_block_starts_and_rises_at_half_the_speed_until_it_meets_the_winch),
      cmocka_unit_test(rope_passes_from_one_winch_to_another),
      cmocka_unit_test(a_winch_works_on_a_point_that_is_moved_or_free),
      cmocka_unit_test(a_winch_hauls_a_carriage_up_its_track),
      cmocka_unit_test(a_winch_that_runs_out_of_rope_jams_and_fails_the_verdict),
      cmocka_unit_test(a_program_sets_the_speed_until_the_spare_nodes_are_gone),
      cmocka_unit_test(a_load_along_the_rope_moves_with_it),
      cmocka_unit_test(modes_hold_a_driven_drum_and_free_one_under_a_torque),
      cmocka_unit_test(what_no_winch_can_wind_is_refused_with_its_cause),
      cmocka_unit_test(a_brake_zone_stops_a_rider_where_its_work_equals_the_fall),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

// Modes with closed contacts: sheaves, tensioners, ropeways and conveyors.
#include "support/vibrating.h"

#include <complex.h>
#include <stdlib.h>
#include <string.h>

// Two weights on 10 m of rope, over a frictionless wheel.
static const char WEIGHTS[] =
    "{'materials': {'m': {'EA': 1e8, 'mass_per_length': 2}},"
    "'points': {'a': {'at': [-0.5, 0, -4.2146018], 'mass': 10},"
    "'b': {'at': [0.5, 0, -4.2146018], 'mass': 10}},"
    "'wheels': {'w': {'centre': [0, 0, 0], 'axis': [0, 1, 0], 'radius': 0.5}},"
    "'ropes': {'r': {'material': 'm', 'path': ['a', 'w', 'b'], 'length': 10}}}";

static const char SHEAVE[] =
    "{'materials': {'m': {'EA': 1.5e6, 'mass_per_length': 5.56}},"
    "'points': {'a': {'at': [0, 0, 0], 'fixed': true}, 'b': {'at': [300, 0, 0], 'fixed': true}},"
    "'wheels': {'w': {'centre': [110, 0, -8], 'axis': [0, 1, 0], 'radius': 10}},"
    "'ropes': {'r': {'material': 'm', 'path': ['a', 'w', 'b'], 'length': 300.6, 'elements': 300}}}";

// The rope on the falling side adds 2 rho g to the pull for each metre. All of that comes from the
// curvature of the wheel.
TEST(a_rope_balanced_over_a_wheel_runs_away_on_any_mesh) {
  for (int elements = 200; elements < 220; elements += 3) {
    funis_simulation *simulation =
        vibrated(WEIGHTS, text("ropes.r.elements=%d modes.count=3", elements));
    assert_relative(mode_of(simulation, 0)->growth_rate, sqrt(2 * 2 * G / 40), 5e-3);
    assert_true(frequency(simulation, 0) == 0 && result(simulation, "stable") == 0);
    assert_non_null(warning_with(simulation, "UNSTABLE: mode 1"));
    funis_destroy(simulation);
  }
}

TEST(a_fast_runaway_is_found_beside_slower_modes) {
  funis_simulation *simulation = vibrated(
      WEIGHTS,
      "points.c={'at':[0,5,0],'fixed':true} points.d={'at':[3000,5,0],'fixed':true} "
      "ropes.q={'material':'m','path':['c','d'],'length':3100} ropes.r.elements=200 modes.count=2");
  assert_relative(mode_of(simulation, 0)->growth_rate, sqrt(2 * 2 * G / 40), 5e-3);
  funis_destroy(simulation);
}

// The wheel is a mass on the springs of two strands, and the curve's slope is its damper.
TEST(a_motor_on_a_curve_turns_with_its_belt) {
  funis_simulation *simulation = vibrated(
      "models/belt-drive.json",
      "wheels.driven={'centre':[0,0,0],'axis':[0,1,0],'radius':2.5,'friction':0.3,'rim_speed':0} "
      "wheels.driver.rim_speed=null wheels.driver.inertia=625000 materials.belt.axial_damping=0 "
      "wheels.driver.torque_curve=[[-1,25000],[1,-25000]] modes.count=1");
  double mass = 1e5 + 4 * (80.0 / 3 + 2.5 * PI);
  assert_relative(mode_of(simulation, 0)->angular_frequency, sqrt(2 * 4e7 * 1.0025 / 40 / mass),
                  5e-3);
  assert_relative(mode_of(simulation, 0)->growth_rate, -1e4 / (2 * mass), 5e-3);
  funis_destroy(simulation);
}

TEST(a_free_loop_is_neutral_and_not_unstable) {
  for (int index = 0; index < 8; index++) {
    funis_simulation *simulation = vibrated(
        "models/belt-drive.json",
        text("wheels.driver.rim_speed=null wheels.driven.torque=null wheels.driver.centre.2=%d "
             "ropes.belt.element_length=%g gravity.2=%g materials.belt.viscous_damping=%g "
             "modes.count=3",
             3 * index, 0.25 + 0.03 * index, index % 2 ? -G : 0, index < 4 ? 0 : 0.1));
    assert_true(frequency(simulation, 0) == 0 && mode_of(simulation, 0)->growth_rate == 0);
    assert_above(frequency(simulation, 1), 1.5);
    assert_non_null(warning_with(simulation, "nothing resists 1 of"));
    funis_destroy(simulation);
  }
}

// A weight hangs from a light rope that comes over a wheel from an anchor 10 m away.
TEST(a_wheel_slides_rolls_or_holds_as_its_friction_is_taken) {
  const char *common =
      "points.a={'at':[-10,0,0.5],'fixed':true} points.b.mass=100 points.b.fixed='xy' "
      "points.b.at.2=-5 ropes.r.length=15.7 materials.m.EA=1e5 modes.count=1 "
      "materials.m.mass_per_length=0.001 wheels.w.friction=0.5";
  const struct {
    const char *overrides;
    double mass, wrap_share; // kg; of the rope beyond the hanging part that stretches
  } cases[] = {{"wheels.w.inertia=25", 100, 1},
               {"wheels.w.inertia=25 modes.friction=rolling", 200, 1},
               {"modes.friction=stuck", 100, 0},
               {"wheels.w.rim_speed=0", 100, 0},
               {"wheels.w.inertia=25 wheels.w.brake_torque=50", 100, 0}};
  for (int index = 0; index < 5; index++) {
    funis_simulation *simulation = vibrated(WEIGHTS, text("%s %s", common, cases[index].overrides));
    double hanging = 15.7 - (10 + PI / 4) / (1 + 100 * G / 1e5);
    double expected = sqrt(1e5 / (cases[index].wrap_share > 0 ? 15.7 : hanging) / 100);
    if (cases[index].mass > 100) { // two masses on two springs
      double first = 1e5 / (15.7 - hanging - PI / 4) / 100;
      double second = 1e5 / hanging / 100;
      double half = first / 2 + second;
      expected = sqrt(half - sqrt(square(half) - first * second));
    }
    assert_relative(mode_of(simulation, 0)->angular_frequency, expected, 5e-3);
    assert_int_equal(warning_with(simulation, "\"rolling\"") != NULL, index == 0);
    funis_destroy(simulation);
  }
}

// Both strands stretch as the slide moves: its stiffness is 2 EA / L.
TEST(a_tensioner_bounces_on_its_two_strands) {
  funis_simulation *simulation =
      vibrated("models/belt-drive.json",
               "wheels.driven.torque=null ropes.belt.tension=null materials.belt.axial_damping=0 "
               "wheels.driven.slide={'direction':[-1,0,0],'force':2e5,'mass':1e5,'damping':2e4} "
               "modes.count=1");
  double mass = 1e5 + 4 * (80.0 / 3 + 2.5 * PI);
  double stiffness = 2 * 4e7 / ((40 + 1.25 * PI) / 1.0025);
  assert_relative(mode_of(simulation, 0)->angular_frequency, sqrt(stiffness / mass), 3e-3);
  assert_relative(mode_of(simulation, 0)->growth_rate, -1e4 / mass, 3e-3);
  assert_above(mode_of(simulation, 0)->place.wheels, 0.99);
  funis_destroy(simulation);
}

// An eigenvector's real part can be mere round-off, which must not be taken for its shape.
TEST(no_damped_mode_is_lost_beside_a_wheel) {
  funis_simulation *plain = vibrated(SHEAVE, "modes.count=30");
  for (int count = 5; count <= 30; count += 5) {
    funis_simulation *damped =
        vibrated(SHEAVE, text("modes.count=%d materials.m.axial_damping=1e-5", count));
    for (int index = 0; index < count; index++) {
      assert_relative(frequency(damped, index), frequency(plain, index), 1e-6);
    }
    funis_destroy(damped);
  }
  funis_destroy(plain);
}

// The frequency within 3 % of `guess` at which the signal's windowed spectrum peaks.
static double spectral_peak(const double *signal, int count, double step, double guess) {
  double best[2] = {0};
  for (int trial = -100; trial <= 100; trial++) {
    double tried = guess * (1 + 3e-4 * trial);
    double complex turn = cexp(2 * PI * I * tried * step);
    double complex sum = 0;
    for (int index = 0; index < count; index++) {
      sum = sum * turn + signal[index];
    }
    if (cabs(sum) > best[1]) {
      best[0] = tried;
      best[1] = cabs(sum);
    }
  }
  return best[0];
}

TEST(the_modes_over_a_sheave_are_the_spectrum_of_a_run) {
  enum { STEPS = 3000 };
  static double signals[2][STEPS];
  funis_simulation *modal = vibrated(SHEAVE, "modes.count=8");
  funis_simulation *run = started(
      SHEAVE,
      "points.b.fixed=null "
      "points.b.velocity=[[0,[0,0,0]],[0.3,[0.001,0.001,0.002]],[0.9,[-0.001,-0.001,-0.002]],"
      "[1.2,[0,0,0]]] simulation={'duration':150,'step':0.05,'scheme':'theta','theta':0.5}");
  vec3 rest = vector_result(run, "points.b.force");
  for (int step = 0; step < STEPS; step++) {
    assert_ok(run, funis_step(run));
    double window = square(sin(PI * step / STEPS));
    signals[0][step] = window * (result(run, "points.b.force.z") - rest.z);
    signals[1][step] = window * result(run, "points.b.force.y");
  }
  int compared = 0;
  for (int index = 0; index < 8; index++) {
    const struct mode_place *place = &mode_of(modal, index)->place;
    if (place->span == 1) {
      double expected = frequency(modal, index);
      double seen = spectral_peak(signals[is_out_of_plane(place)], STEPS, 0.05, expected);
      assert_relative(tan(PI * seen * 0.05) / (PI * 0.05), expected,
                      2e-3); // the midpoint rule's lag
      compared++;
    }
  }
  assert_above(compared, 4);
  funis_destroy(modal);
  funis_destroy(run);
}

// Out of plane a span is a string of beads between its towers, so Rayleigh's quotient on a sine is
// near, and above.
TEST(a_chairlift_has_its_lowest_modes_in_its_longest_span) {
  funis_simulation *simulation = vibrated("models/chairlift.json", MOVING_MESH "modes.count=6");
  const struct mode *sway = mode_of(simulation, mode_in(simulation, true, 0));
  const struct free_span *span = &simulation->modes->modes.spans.items[sway->place.span];
  assert_string_equal(span->from, "towers.p3.up");
  assert_string_equal(span->to, "towers.p4.up");
  assert_above(sway->place.in_span, 0.999);
  double stiffness = 0;
  double mass = 0;
  const struct model *model = &simulation->model;
  int count = span->last - span->first;
  for (int node = 0; node < count; node++) {
    int element = rope_element(model->ropes, span->first + node);
    stiffness += simulation->state.tension[element] / simulation->state.lengths.element[element] *
                 square(sin(PI * (node + 1) / count) - sin(PI * node / count));
    mass += simulation->state.mass[model->tail[element]] * square(sin(PI * node / count));
  }
  assert_relative(sway->angular_frequency, sqrt(stiffness / mass), 0.02);

  double spacing = result(simulation, "passing.spacing");
  assert_relative(spacing, model->ropes->length / model->carrier_count, 6e-3);
  assert_relative(result(simulation, "resonances.0.speed"), frequency(simulation, 0) * spacing / 4,
                  1e-12);
  assert_relative(result(simulation, "passing.frequency"), 4 / spacing, 1e-12);
  assert_non_null(warning_with(simulation, "complete only up to"));
  funis_destroy(simulation);
}

TEST(a_count_that_cuts_through_the_swings_of_the_chairs_is_met) {
  const char *model = "models/tutorial.json";
  funis_simulation *fewer = vibrated(model, "ropeway.tensioner.force=3e5 modes.count=5");
  funis_simulation *cut = vibrated(model, "ropeway.tensioner.force=3e5 modes.count=20");
  assert_int_equal(cut->modes->modes.count, 20);
  assert_relative(frequency(cut, 0), frequency(fewer, 0), 1e-8);
  funis_destroy(fewer);
  funis_destroy(cut);
}

// A belt that is held at its drive and locked at its tail is one bar, fixed at both ends.
static void check_bar(const char *overrides) {
  funis_simulation *simulation = vibrated(
      "{'materials': {'belt': {'EA': 1e7, 'mass_per_length': 20}}, 'conveyor': {'material': 'belt',"
      "'profile': [[0, 0], [500, 0]], 'resistance': 0.02, 'load_per_length': 0,"
      "'tail': {'radius': 0.5, 'friction': 0.35, 'inertia': 1},"
      "'head': {'radius': 0.5, 'friction': 0.35, 'inertia': 100},"
      "'idlers': {'carry': {'spacing': 1.2, 'mass': 12}, 'return': {'spacing': 2.4, 'mass': 24}},"
      "'drive': {'at': 'head', 'speed': 0},"
      "'tensioner': {'at': 'tail', 'force': 4e5, 'mass': 1000, 'locked': true}}}",
      text("modes.count=3 %s", overrides));
  double stretch = 1.02; // idlers are spaced along the stretched belt
  for (int index = 0; index < 3; index++) {
    assert_relative(frequency(simulation, index),
                    (index + 1) * sqrt(1e7 / (20 + 10 * stretch)) / (2 * 1001.6 / stretch), 5e-3);
    assert_above(mode_of(simulation, index)->place.along_rope, 0.99);
  }
  funis_destroy(simulation);
}

// With each radius the polygon of elements leaves the tail at another angle.
TEST(a_conveyor_rings_as_a_bar_with_its_idlers) {
  const double radii[] = {0.45, 0.5, 0.51, 0.6};
  for (int index = 0; index < 8; index++) {
    check_bar(text("conveyor.tail.radius=%g conveyor.bays_per_element=%s", radii[index / 2],
                   index % 2 ? "1" : "null"));
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_rope_balanced_over_a_wheel_runs_away_on_any_mesh),
      cmocka_unit_test(a_fast_runaway_is_found_beside_slower_modes),
      cmocka_unit_test(a_motor_on_a_curve_turns_with_its_belt),
      cmocka_unit_test(a_free_loop_is_neutral_and_not_unstable),
      cmocka_unit_test(a_wheel_slides_rolls_or_holds_as_its_friction_is_taken),
      cmocka_unit_test(a_tensioner_bounces_on_its_two_strands),
      cmocka_unit_test(no_damped_mode_is_lost_beside_a_wheel),
      cmocka_unit_test(the_modes_over_a_sheave_are_the_spectrum_of_a_run),
      cmocka_unit_test(a_chairlift_has_its_lowest_modes_in_its_longest_span),
      cmocka_unit_test(a_count_that_cuts_through_the_swings_of_the_chairs_is_met),
      cmocka_unit_test(a_conveyor_rings_as_a_bar_with_its_idlers),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

// Troughs, curves and transitions, a conveyor's design figures, and its line under acceleration.
#include "support/judged.h"
#include "support/support.h"

// Level and all but free of resistance, so that the belt has 400 kN throughout. Its modulus is
// 8000 N/mm.
static const char LEVEL[] =
    "{'materials': {'belt': {'EA': 9.6e6, 'mass_per_length': 30, 'axial_damping': 0.01}},"
    " 'conveyor': {'material': 'belt', 'belt': {'class': 'EP 3150/5', 'width': 1.2,"
    "  'bending_factor': 0}, 'profile': [[0, 0], [100, 0]], 'resistance': 1e-6,"
    "  'tail': {'radius': 0.5, 'friction': 0.35, 'inertia': 50},"
    "  'head': {'radius': 0.5, 'friction': 0.35, 'inertia': 400},"
    "  'idlers': {'carry': {'spacing': 2, 'mass': 20}, 'return': {'spacing': 4, 'mass': 16}},"
    "  'trough': {'carry': {'angle': 0.7853982, 'middle_roll': 0.436, 'side_roll': 0.6},"
    "   'return': {'angle': 0.26, 'middle_roll': 0, 'side_roll': 1.1}},"
    "  'transitions': {'head': {'length': 2}, 'tail': {'length': 3}}, 'bulk_density': 900,"
    "  'curves': {'bend': {'from': 30, 'to': 70, 'radius': 2000, 'bank': 0.1,"
    "   'return_bank': 0.35}}, 'drive': {'at': 'head', 'speed': 3},"
    "  'tensioner': {'at': 'tail', 'force': 800000, 'mass': 2000, 'damping': 20000}},"
    " 'simulation': {'start': 'running', 'duration': 0.3}}";
static const char CURVED[] = "models/conveyor-curved.json";
static const char PLANT[] = "models/conveyor-plant.json";
static const double WIDTH = 1.2, WING = 0.382, ANGLE = 0.7853982, BANK = 0.1, MODULUS = 8e6;

#define BEND "conveyor.carry.curves.bend."
#define CORNER "conveyor.carry.curves.corner1."
#define HEAD "conveyor.carry.transitions.head."
#define WIDE "conveyor.curves.bend.radius=8000 conveyor.curves.bend.return_bank=0.15 "

static double once(funis_simulation *simulation, const char *name) {
  double value = result(simulation, name);
  funis_destroy(simulation);
  return value;
}

static void assert_fails(funis_simulation *simulation, const char *checks, const char *incident,
                         const char *cause) {
  assert_string_equal(failed_checks(simulation), checks);
  assert_contains(entry_text(simulation, "incidents", incident, "text"), cause);
  funis_destroy(simulation);
}

TEST(d6_the_side_force_of_a_curve_and_the_edge_of_a_transition) {
  funis_simulation *analyses[] = {calculated(LEVEL, ""), solved(LEVEL, ""), finished(LEVEL, ""),
                                  started(LEVEL, "conveyor.mesh=moving")};
  for (int index = 0; index < 4; index++) {
    funis_simulation *own = analyses[index];
    double centre = result(own, HEAD "centre_tension_max");
    assert_relative(result(own, BEND "side_force"), 400, 2e-3);
    assert_relative(result(own, HEAD "edge_tension_max") - centre, 85.0e3, 1e-3);
    assert_relative(centre, (400e3 - WING * 85.0e3) / WIDTH, 2e-3);
    assert_relative(result(own, "worst.safety_factor.value"), 3150e3 / (centre + 85.0e3), 1e-3);
    funis_destroy(own);
  }
}

// N/m, outward, summed strip by strip across a belt with bulk that covers `wetted` m of each wing.
static double summed_restoring_force(double drift, double wetted, double *load) {
  enum { STRIPS = 6000 };
  double fold = WIDTH / 2 - WING;
  double reach = fold + wetted * cos(ANGLE);
  double force = 0;
  *load = 0;
  for (int strip = 0; strip < STRIPS; strip++) {
    double place = WIDTH * ((strip + 0.5) / STRIPS - 0.5);
    double on_wing = larger(0, fabs(place) - fold);
    double level = fabs(place) - on_wing * (1 - cos(ANGLE));
    double depth =
        (wetted - on_wing) * sin(ANGLE) + reach * tan(0.26) / 2 * (1 - square(level / reach));
    double mass = on_wing < wetted ? 900 * depth * (on_wing > 0 ? cos(ANGLE) : 1) : 0;
    double roll = fabs(place + drift) > fold ? sign_of(place + drift) * ANGLE : 0;
    force += (30 / WIDTH * sin(BANK + roll) + mass * tan(BANK + roll)) * cos(roll) * G;
    *load += mass * WIDTH / STRIPS;
  }
  return force * WIDTH / STRIPS;
}

TEST(the_belt_drifts_to_where_its_weight_balances_the_pull) {
  for (int loaded = 0; loaded < 2; loaded++) {
    double load = 0;
    (void)summed_restoring_force(0, 0.25 * loaded, &load);
    double drift =
        once(calculated(LEVEL, text(WIDE "conveyor.load_per_length=%.9g", load)), BEND "drift_max");
    assert_true(loaded ? drift < -0.01 : drift > 0.05);
    assert_relative(summed_restoring_force(drift, 0.25 * loaded, &load), (400e3 - 9 * load) / 8000,
                    5e-3);
  }
  double load = 0;
  (void)summed_restoring_force(0, (0.9 * WIDTH - 0.05 - 0.436) / 2, &load);
  assert_relative(once(calculated(LEVEL, "conveyor.load_per_length=100"), "conveyor.fill"),
                  100 / load, 1e-3);
}

TEST(a_vertical_curve_strains_the_edge_against_the_centre) {
  double centroid = square(WING) * sin(ANGLE) / WIDTH;
  for (int way = -1; way <= 1; way += 2) {
    funis_simulation *line = calculated(
        LEVEL, text("conveyor.curves=null conveyor.concave_radius=2000 conveyor.convex_radius=2000 "
                    "conveyor.profile=[[0,0],[50,0],[100,%g]]",
                    0.5 * way));
    double mean = result(line, CORNER "tension_max") / WIDTH;
    assert_relative(result(line, CORNER "radius"), 2000, 1e-9);
    assert_relative(result(line, CORNER "edge_tension_max") - mean,
                    -way * MODULUS * (WING * sin(ANGLE) - centroid) / 2000, 1e-6);
    assert_relative(result(line, CORNER "centre_tension_max") - mean,
                    way * MODULUS * centroid / 2000, 1e-6);
    assert_relative(result(line, CORNER "idler_load_max"), 2 * (30 * G - way * 400e3 / 2000), 0.01);
    assert_true(way < 0 || fabs(result(line, CORNER "needed_radius") * 30 * G / 400e3 - 1) < 1e-3);
    funis_destroy(line);
  }
}

// With the size that it is said to need, each is just at its limit.
TEST(the_needed_sizes_are_those_at_the_limits) {
  static const struct {
    const char *keys, *need, *key, *check;
  } CASES[] = {
      {"conveyor.load_pattern=empty conveyor.curves.bend.return_bank=0.1", BEND "needed_radius",
       "conveyor.curves.bend.radius", "drift"},
      {"", HEAD "needed_length", "conveyor.transitions.head.length", "running_safety_factor"},
      {"conveyor.transitions.head.spread=3", HEAD "needed_length",
       "conveyor.transitions.head.length", "running_safety_factor"},
      {"", CORNER "needed_radius", "conveyor.convex_radius", "running_safety_factor"},
      {"limits.running_safety_factor=2 conveyor.trough.return.angle=0.05 conveyor.curves=null "
       "limits.drift=null limits.tension_per_width=50000 conveyor.transitions.tail.length=8",
       CORNER "needed_radius", "conveyor.convex_radius", "tension_per_width"}};
  for (size_t index = 0; index < sizeof CASES / sizeof *CASES; index++) {
    double need = once(calculated(CURVED, CASES[index].keys), CASES[index].need);
    funis_simulation *line =
        calculated(CURVED, text("%s %s=%.9g", CASES[index].keys, CASES[index].key, need));
    assert_near(entry_number(line, "checks", CASES[index].check, "utilisation"), 1, 0.01);
    funis_destroy(line);
  }
}

TEST(a_curve_that_the_belt_cannot_follow_fails_the_verdict) {
  const char *only = "limits={'stroke':[-3,3]} simulation.duration=0.1";
  funis_simulation *(*const analyses[])(const char *, const char *) = {calculated, solved,
                                                                       finished};
  for (int index = 0; index < 3; index++) {
    assert_fails(analyses[index](CURVED, text("%s conveyor.curves.bend.radius=1000", only)),
                 "control", "mistracking", "inward in conveyor.");
  }
  assert_fails(calculated(CURVED, text("%s conveyor.curves.bend.bank=0.3", only)), "control",
               "mistracking", "bank the curve less");
  assert_fails(calculated(CURVED, text("%s conveyor.transitions.tail.length=1.5", only)), "control",
               "buckling", "centre in conveyor.carry.transitions.tail");
  assert_fails(calculated(CURVED, text("%s conveyor.concave_radius=100", only)), "control",
               "buckling", "edge in conveyor.carry.curves.corner2");
  const char *lifting = "conveyor.concave_radius=200 conveyor.load_pattern=empty";
  funis_simulation *line = calculated(CURVED, text("%s %s", only, lifting));
  assert_contains(entry_text(line, "checks", "control", "note"), "lifts out of its trough");
  funis_destroy(line);
  assert_fails(calculated(CURVED, text("%s %s limits.lift=1", only, lifting)), "", "lift_off",
               "off its idlers");
}

TEST(what_does_not_fit_is_refused_and_a_missing_transition_is_told_of) {
  static const char *const FAULTS[][2] = {
      {"conveyor.trough.return=null", "a flat belt cannot follow"},
      {"conveyor.trough.carry.side_roll=null", "side_roll: missing"},
      {"conveyor.trough.carry.side_roll=0.3", "too short"},
      {"conveyor.trough.carry.middle_roll=1", "middle_roll"},
      {"conveyor.trough=null", "needs conveyor.trough"},
      {"conveyor.belt=null", "needs conveyor.belt"},
      {"conveyor.curves.bend.to=1900", "does not lie on the profile"},
      {"conveyor.curves.more={'from':1400,'to':1600,'radius':5000}", "overlaps 'bend'"},
      {"conveyor.curves.corner1={'from':0,'to':100,'radius':5000}", "rename it"},
      {"conveyor.curves=null", "limits.drift: needs conveyor.curves"},
      {"conveyor.transitions.snub.length=2", "no trough of the carry side"},
      {"conveyor.transitions.head.lift=0.3", "above the belt's edges"}};
  for (size_t index = 0; index < sizeof FAULTS / sizeof *FAULTS; index++) {
    funis_status status = FUNIS_OK;
    funis_simulation *refused = try_load(CURVED, FAULTS[index][0], &status);
    assert_int_equal(status, FUNIS_BAD_INPUT);
    assert_contains(funis_error(refused), FAULTS[index][1]);
    funis_destroy(refused);
  }
  funis_simulation *line = calculated(CURVED, "conveyor.transitions.head=null");
  assert_non_null(warning_with(line, "'head' with no transition"));
  assert_near(entry_number(line, "checks", "running_safety_factor", "in_part"), 1, 0);
  funis_destroy(line);
}

TEST(the_line_and_a_steady_run_on_long_elements_agree) {
  static const char *const NAMES[] = {BEND "side_force",
                                      BEND "needed_radius",
                                      BEND "edge_tension_min",
                                      CORNER "edge_tension_max",
                                      "conveyor.carry.curves.corner2.needed_radius",
                                      "conveyor.return.curves.bend.side_force",
                                      HEAD "edge_tension_max",
                                      "wheels.head.resultant",
                                      "wheels.bend_in.resultant",
                                      "wheels.head.holdback_torque",
                                      "tensioner.least_force",
                                      "worst.running_safety_factor.value"};
  funis_simulation *line = calculated(CURVED, "conveyor.load_pattern=rises");
  funis_simulation *run = finished(CURVED, "conveyor.load_pattern=rises simulation.duration=0.5");
  for (size_t index = 0; index < sizeof NAMES / sizeof *NAMES; index++) {
    assert_relative(result(run, NAMES[index]), result(line, NAMES[index]), 0.01);
  }
  assert_near(result(run, BEND "drift_min"), result(line, BEND "drift_min"), 1e-3);
  assert_near(result(run, "wheels.bend_in.resultant_angle"),
              result(line, "wheels.bend_in.resultant_angle"), 0.01);
  assert_string_equal(names_in(run, "unchecked"), "transient_safety_factor");
  double in = result(line, "wheels.head.tension_in");
  double out = result(line, "wheels.head.tension_out");
  assert_relative(result(line, "wheels.head.resultant"),
                  sqrt(in * in + out * out - 2 * in * out * cos(line->conveyor.wraps[1].angle)),
                  1e-3);
  assert_relative(
      result(line, "wheels.head.holdback_torque"),
      0.4 * (result(line, "conveyor.lift_force") - result(line, "conveyor.main_resistance") / 2),
      5e-3);
  funis_destroy(line);
  funis_destroy(run);
}

TEST(the_least_take_up_force_just_meets_the_limit_that_sets_it) {
  static const char *const CASES[][3] = {{"", "friction_used", "slip at head"},
                                         {"limits.sag=0.003", "sag", "sag on the carrying side"}};
  for (int index = 0; index < 2; index++) {
    const char *slow = "conveyor.feeds=null conveyor.load_per_length=70 conveyor.drive.speed=1";
    funis_simulation *line = calculated(CURVED, text("%s %s", slow, CASES[index][0]));
    assert_string_equal(summary_words(line, "tensioner.cause"), CASES[index][2]);
    for (int round = 0; round < 2; round++) { // the resistances change a little with the tension
      double mass = once(line, "tensioner.least_force") / G;
      line = calculated(
          CURVED, text("%s %s conveyor.tensioner.counterweight=%.9g", slow, CASES[index][0], mass));
    }
    assert_near(entry_number(line, "checks", CASES[index][1], "utilisation"), 1, 0.01);
    funis_destroy(line);
  }
}

#define FULL "conveyor.feed=null conveyor.load_per_length=110 "
#define RUNNING FULL "simulation.start=running conveyor.drive.speed=2.5 simulation.duration=5 "

TEST(a_stop_has_its_discharge_its_holdback_and_its_own_safety_factor) {
  const char *limits = "limits={'discharge':100,'holdback_torque':5000,'pulley_load':1e6,"
                       "'running_safety_factor':5,'transient_safety_factor':50}";
  funis_simulation *run = finished(PLANT, text(RUNNING "conveyor.drive.trip_at=0.5 %s", limits));
  assert_relative(result(run, "conveyor.discharge"), 110 * result(run, "braking.stop_distance"),
                  0.02);
  assert_above(result(run, "wheels.head.peak_holdback_torque"),
               1.2 * result(run, "wheels.head.holdback_torque"));
  assert_string_equal(failed_checks(run), "transient_safety_factor holdback_torque discharge");
  assert_below(result(run, "worst.running_safety_factor.time"), 0.501);
  assert_above(result(run, "worst.transient_safety_factor.time"), 0.5);
  funis_destroy(run);

  const char *ramp = RUNNING "conveyor.drive.speed=[[0.5,2.5],[4.5,0]] limits.discharge=1000";
  assert_relative(once(finished(PLANT, ramp), "conveyor.discharge"), 110 * 5, 0.01);
  run = finished(PLANT, text("%s simulation.duration=1", ramp));
  assert_string_equal(failed_checks(run), "discharge");
  funis_destroy(run);
}

TEST(a_tripper_has_curves_and_discharges_what_is_not_reloaded) {
  static const char TRIPPER[] = "tests/models/tripper.json";
  const char *keys = "conveyor.trippers.mid.reloaded=0.4 conveyor.belt={'class':'EP800','width':1} "
                     "conveyor.trough.carry={'angle':0.5,'middle_roll':0.38} "
                     "conveyor.transitions.mid_upper.length=2 simulation.duration=1.2 "
                     "conveyor.drive.speed=[[0.1,3],[5.1,0]]";
  funis_simulation *line = calculated(TRIPPER, keys);
  funis_simulation *run = started(TRIPPER, keys);
  static const char *const NAMES[] = {"conveyor.carry.transitions.mid_upper.edge_tension_max",
                                      CORNER "needed_radius", "wheels.mid_lower.resultant"};
  for (int index = 0; index < 3; index++) {
    assert_relative(result(run, NAMES[index]), result(line, NAMES[index]), 0.01);
  }
  step_to(run, 1.1);
  assert_relative(once(run, "conveyor.discharge"), 100 * 2.7, 0.02);
  funis_destroy(line);
}

TEST(the_checks_cover_both_ends_of_a_take_ups_friction) {
  const char *keys = "line.acceleration=0.05";
  funis_simulation *line = calculated(CURVED, text("%s conveyor.tensioner.friction=9810", keys));
  assert_relative(result(line, "worst.transient_safety_factor.value"),
                  once(calculated(CURVED, text("%s conveyor.tensioner.counterweight=13000", keys)),
                       "worst.transient_safety_factor.value"),
                  1e-4);
  assert_relative(once(line, "tensioner.least_force"),
                  once(calculated(CURVED, keys), "tensioner.least_force") + 9810, 1e-9);
}

TEST(a_belt_that_has_slipped_only_bounds_its_take_up_force) {
  funis_simulation *run =
      finished(PLANT, RUNNING "conveyor.drive.speed=[[0,2.5],[0.1,4]] simulation.duration=0.3");
  assert_contains(summary_words(run, "tensioner.cause"), "(a lower bound)");
  funis_destroy(run);
}

TEST(an_accelerated_line_has_the_forces_of_a_slow_ramp) {
  static const char *const NAMES[] = {"drive.pull",
                                      "wheels.tail.pull",
                                      "conveyor.carry.tension.10",
                                      "conveyor.return.tension.10",
                                      "wheels.head.motor_torque",
                                      NULL};
  for (int way = -1; way <= 1; way += 2) {
    const char *keys = RUNNING "conveyor.drives.tail={'at':'tail','share':0.3} "
                               "materials.belt.EA=6e7 materials.belt.axial_damping=0.1";
    funis_simulation *line = calculated(PLANT, text("%s line.acceleration=%g", keys, 0.3 * way));
    funis_simulation *run =
        started(PLANT, text("%s simulation.duration=7 conveyor.drive.speed=[[0,%g],[7,%g]]", keys,
                            2.5 - 1.8 * way, 2.5 + 0.3 * way));
    double means[5];
    step_to(run, 5);
    step_averaging(run, 7, NAMES, means);
    for (int index = 0; index < 4; index++) {
      assert_relative(means[index], result(line, NAMES[index]), 0.01);
    }
    assert_relative(result(line, "conveyor.motor_power"), 1.3 * means[4] / 0.4 * 2.5, 0.01);
    assert_above(result(line, "worst.transient_safety_factor.value"), 1);
    funis_destroy(line);
    funis_destroy(run);
  }
}

TEST(a_start_that_the_motor_cannot_give_stalls_or_is_refused) {
  const char *weak = FULL "conveyor.drive.torque_limit=10000";
  assert_fails(calculated(PLANT, text("%s line.acceleration=0.3", weak)), "control", "stall",
               "which its motor does not give");
  funis_simulation *line = calculated(PLANT, text("%s line.acceleration=0.05", weak));
  assert_string_equal(failed_checks(line), "");
  assert_near(once(line, "drive.speed"), 2.5, 0);

  const char *curve = FULL "conveyor.drive.speed=null "
                           "conveyor.drive.torque_curve=[[0,10000],[2.4,10000],[2.5,0]]";
  assert_near(once(calculated(PLANT, text("%s line.acceleration=-1", curve)), "drive.speed"),
              once(calculated(PLANT, curve), "drive.speed"), 0);
  line = load(PLANT, text("%s line.acceleration=0.3", curve));
  assert_int_equal(funis_solve_line(line), FUNIS_BAD_INPUT);
  assert_contains(funis_error(line), "line.acceleration: the motors never give");
  funis_destroy(line);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(d6_the_side_force_of_a_curve_and_the_edge_of_a_transition),
      cmocka_unit_test(the_belt_drifts_to_where_its_weight_balances_the_pull),
      cmocka_unit_test(a_vertical_curve_strains_the_edge_against_the_centre),
      cmocka_unit_test(the_needed_sizes_are_those_at_the_limits),
      cmocka_unit_test(a_curve_that_the_belt_cannot_follow_fails_the_verdict),
      cmocka_unit_test(what_does_not_fit_is_refused_and_a_missing_transition_is_told_of),
      cmocka_unit_test(the_line_and_a_steady_run_on_long_elements_agree),
      cmocka_unit_test(the_least_take_up_force_just_meets_the_limit_that_sets_it),
      cmocka_unit_test(a_stop_has_its_discharge_its_holdback_and_its_own_safety_factor),
      cmocka_unit_test(a_tripper_has_curves_and_discharges_what_is_not_reloaded),
      cmocka_unit_test(the_checks_cover_both_ends_of_a_take_ups_friction),
      cmocka_unit_test(a_belt_that_has_slipped_only_bounds_its_take_up_force),
      cmocka_unit_test(an_accelerated_line_has_the_forces_of_a_slow_ramp),
      cmocka_unit_test(a_start_that_the_motor_cannot_give_stalls_or_is_refused),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

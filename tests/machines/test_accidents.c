// Carriers that fall or are caught, masses that land, and the verdicts on all accidents.
#include "support/judged.h"
#include "support/short_line.h"

// The massless carrier marks the rope. That is light, so that its sag does not stiffen it.
static const char SPAN[] =
    "{'materials': {'m': {'EA': 4e7, 'mass_per_length': 1, 'breaking_force': 1e6}},"
    " 'points': {'a': {'at': [0, 0, 0], 'fixed': true}, 'b': {'at': [200, 0, 0], 'fixed': true}},"
    " 'ropes': {'r': {'material': 'm', 'path': ['a', 'b'], 'tension': 2e5}},"
    " 'carriers': {'c': {'rope': 'r', 'at': 99.5, 'mass': 50},"
    "  'mark': {'rope': 'r', 'at': 99.5, 'mass': 0}},"
    " 'accidents': {'x': {'kind': 'fall', 'carrier': 'c', 'time': 0.0123}},"
    " 'simulation': {'duration': 0.6}}";

// Its spans are so taut that their sag takes up nothing of a wave.
static const char LINE[] =
    "{'materials': {'haul': {'EA': 4e7, 'mass_per_length': 4, 'breaking_force': 2e6}},"
    " 'ropeway': {'material': 'haul', 'gauge': 8,"
    "  'bottom': {'x': 0, 'z': 0, 'friction': 0.5}, 'top': {'x': 200, 'z': 0, 'friction': 0.5},"
    "  'drive': {'at': 'top', 'speed': 4}, 'tensioner': {'at': 'bottom', 'force': 8e5},"
    "  'towers': {'a': {'x': 100, 'z': 2, 'radius': 20}},"
    "  'carriers': {'count': 1, 'mass': 100, 'hanger_length': 2, 'offset': 98}},"
    " 'accidents': {'x': {'kind': 'catch', 'carrier': '0', 'tower': 'towers.a.up'}},"
    " 'simulation': {'start': 'running', 'duration': 2}}";

// A carriage on a track rope, whose haul rope runs over a wheel to an anchor and is cut.
static const char CARRIAGE[] =
    "{'materials': {'track': {'EA': 2e7, 'mass_per_length': 1, 'breaking_force': 4e5,"
    "   'axial_damping': 1e-3},"
    "  'haul': {'EA': 5e6, 'mass_per_length': 0.3, 'breaking_force': 5e4, 'axial_damping': 1e-3}},"
    " 'points': {'a': {'at': [0, 0, 0], 'fixed': true}, 'b': {'at': [100, 0, -30], 'fixed': true},"
    "  'w': {'at': [-3, 0, -5], 'fixed': true}, 'c': {'at': [30, 0, -9.5], 'mass': 300,"
    "   'rides': 'track', 'brake_force': [[0.5, 0], [0.6, 3000]]}},"
    " 'wheels': {'s': {'centre': [0, 0, 0], 'axis': [0, 1, 0], 'radius': 1, 'friction': 0.3,"
    "  'rim_speed': 0}},"
    " 'ropes': {'track': {'material': 'track', 'path': ['a', 'b'], 'tension': 1e5, 'elements': 40},"
    "  'haul': {'material': 'haul', 'path': ['w', 's', 'c'], 'length': 39.3, 'elements': 160,"
    "   'break': {'at': 1, 'time': 0.05}}},"
    " 'limits': {'safety_factor': 3, 'rope_slip': 0.01}, 'simulation': {'duration': 2}}";

static const char *const MESHES[] = {"moving", "in_place"};

static const struct extreme *extreme_of(const funis_simulation *run, const char *name) {
  return &run->extremes.items[channels_find(&run->channels, name)];
}

TEST(a_rope_rebounds_by_twice_the_deflection_of_the_mass_that_drops_off) {
  const char *const settings[] = {"", "carriers.c.hanger_length=2 simulation.step_tolerance=1e-4"};
  double deflection = 50 * G * 200 / (4 * 2e5);
  for (int index = 0; index < 2; index++) {
    funis_simulation *run = started(SPAN, settings[index]);
    double mark = result(run, "carriers.mark.position.z");
    double start = result(run, "carriers.c.position.z");
    step_to(run, 0.6);
    assert_relative(extreme_of(run, "carriers.mark.position.z")->greatest - mark, 2 * deflection,
                    0.01);
    assert_relative(start - result(run, "carriers.c.position.z"), G * square(0.6 - 0.0123) / 2,
                    1e-3);
    assert_below(fabs(result(run, "energy.residual")), 0.02 * 50 * G * deflection / 2);
    assert_near(entry_number(run, "incidents", "fall", "time"), 0.0123, 0);
    assert_contains(entry_text(run, "incidents", "fall", "where"), "carriers.c near (100.0, 0.0");
    funis_destroy(run);
  }
}

// The standing line has a massless carrier beside the one that falls.
TEST(so_does_a_ropeway_s_on_either_mesh) {
  for (int mesh = 0; mesh < 2; mesh++) {
    const char *line = text(
        "ropeway.mesh=%s ropeway.element_length=%g ropeway.drive.speed=0 simulation.start=rest "
        "ropeway.carriers.offset=45.5 carriers.mark={'rope':'haul','at':45.5,'mass':0} "
        "materials.haul.EA=4e6 "
        "ropeway.tensioner.lock_at=0 accidents.x={'kind':'fall','carrier':'0','time':0} "
        "simulation.duration=0.4",
        MESHES[mesh], mesh ? 0.1 : 0.2);
    funis_simulation *run = started(LINE, line);
    double x = result(run, "carriers.mark.position.x");
    double deflection = 100 * G * x * (100 - x) / (100 * result(run, "ropes.haul.tension_max"));
    double mark = result(run, "carriers.mark.position.z");
    step_to(run, 0.4);
    assert_relative(extreme_of(run, "carriers.mark.position.z")->greatest - mark, 2 * deflection,
                    0.02);
    funis_destroy(run);
  }
}

TEST(a_caught_carrier_raises_the_tension_ahead_by_its_speed_times_the_impedance) {
  funis_simulation *plain = started(
      SPAN,
      "gravity=[0,0,0] materials.m.mass_per_length=4 points.a={'at':[0,0,0],'velocity':[4,0,0]} "
      "points.b={'at':[200,0,0],'velocity':[4,0,0]} simulation.start=running "
      "accidents.x.kind=catch");
  step_to(plain, 0.04);
  assert_relative(extreme_of(plain, "ropes.r.tension_max")->greatest - 2e5, 50.6e3, 0.02);
  assert_relative(result(plain, "carriers.c.grip_pull"), -2 * 50.6e3, 0.01);
  assert_below(fabs(result(plain, "energy.residual")), 0.01 * result(plain, "energy.dissipated"));
  assert_near(result(plain, "energy.residual"), -result(plain, "energy.numerical"), 0.01);
  funis_destroy(plain);
  for (int mesh = 0; mesh < 2; mesh++) {
    funis_simulation *run =
        started(LINE, text("ropeway.mesh=%s simulation.output_interval=0.002", MESHES[mesh]));
    while (!run->state.accidents->has_happened) {
      assert_ok(run, funis_step(run));
    }
    double before = result(run, "wheels.top.tension_in");
    step_to(run, run->state.accidents->time + 0.026);
    assert_relative(result(run, "ropes.haul.tension_max") - before, 50.6e3, 0.02);
    assert_near(run->state.accidents->place.x, 100, 0.3);
    assert_near(entry_number(run, "incidents", "catch", "value"), 4, 0.04);
    assert_below(fabs(result(run, "energy.residual")), 0.01 * result(run, "energy.kinetic"));
    funis_destroy(run);
  }
}

// Until the echoes return the string is a damper of 2 sqrt(T rho), which stops the mass in m v / c.
TEST(a_mass_that_lands_on_a_string_is_slowed_by_its_impedance) {
  funis_simulation *run = finished(
      SPAN, "gravity=[0,0,0] carriers=null simulation.duration=0.4 "
            "accidents.x={'kind':'impact','rope':'r','at':99.5,'mass':100,'speed':5,'time':0.01}");
  double damping = 2 * sqrt(2e5 / 1.005);
  assert_relative(result(run, "carriers.x.position.z"),
                  -100 * 5 / damping * (1 - exp(-0.39 * damping / 100)), 0.01);
  assert_relative(result(run, "energy.work"), 100 * square(5) / 2, 1e-9);
  assert_below(fabs(result(run, "energy.residual")), 0.01 * result(run, "energy.work"));
  assert_near(entry_number(run, "incidents", "impact", "value"), 100, 0);
  funis_destroy(run);
}

#define ICE                                                                                        \
  "accidents=null ropeway.carriers=null materials.haul.diameter=0.03 "                             \
  "ropeway.ice={'thickness':0.03,'density':600} "

static double load_on_towers(funis_simulation *run, int axis) {
  static const char *const SUPPORTS[] = {"wheels.bottom", "towers.a.up", "wheels.top",
                                         "towers.a.down"};
  double sum = 0;
  for (int index = 0; index < 4; index++) {
    sum += vector_result(run, text("%s.force", SUPPORTS[index])).at[axis];
  }
  return sum;
}

// The rope is damped critically, and comes to rest as one that never had ice.
TEST(shed_ice_takes_its_weight_and_its_drag_along) {
  const char *calm = "materials.haul.viscous_damping=90 fluid.velocity=[0,10,0] "
                     "ropeway.drive.speed=0 simulation={'duration':1.5,'step':0.01}";
  for (int is_implicit = 0; is_implicit < 2; is_implicit++) {
    const char *wind = is_implicit ? "fluid.profile=[[0,1],[9,1]]" : "";
    funis_simulation *bare = solved(LINE, text(ICE "ropeway.ice=null %s %s", calm, wind));
    funis_simulation *run =
        finished(LINE, text(ICE "%s %s accidents.x={'kind':'shedding','time':0.01}", calm, wind));
    assert_relative(load_on_towers(run, 2), load_on_towers(bare, 2), 0.005);
    assert_relative(load_on_towers(run, 1), load_on_towers(bare, 1), 0.005);
    assert_relative(entry_number(run, "incidents", "shedding", "value"),
                    600 * PI * 0.03 * 0.06 * result(run, "ropes.haul.length"), 1e-9);
    funis_destroy(bare);
    funis_destroy(run);
  }
}

// Under a steady tension the middle of a span rises by twice the sag of the ice, w L^2 / 8 T.
TEST(a_span_that_sheds_its_ice_jumps_by_twice_the_sag_of_that) {
  funis_simulation *run = started(
      LINE, ICE
      "ropeway.drive.speed=0 simulation={'duration':0.4} materials.haul.EA=4e6 "
      "carriers={'up':{'rope':'haul','at':136.4,'mass':0},'down':{'rope':'haul','"
      "at':240,'mass':0}} ropeway.tensioner.lock_at=0 "
      "ropeway.top.x=300 ropeway.towers.b={'x':200,'z':2,'radius':20} ropeway.element_length=0.4 "
      "accidents.x={'kind':'shedding','time':0,'after':'towers.a.up'}");
  double ice = 600 * PI * 0.03 * 0.06 / 1.1; // kg on each stretched metre
  double up = result(run, "carriers.up.position.z");
  double down = result(run, "carriers.down.position.z");
  step_to(run, 0.4);
  assert_relative(extreme_of(run, "carriers.up.position.z")->greatest - up,
                  2 * ice * G * 1e4 / (8 * 4e5), 0.03);
  assert_near(extreme_of(run, "carriers.down.position.z")->greatest, down, 0.002);
  assert_near(run->state.accidents->place.x, 150, 5);
  assert_below(fabs(result(run, "energy.residual")),
               0.01 * extreme_of(run, "energy.kinetic")->greatest);
  funis_destroy(run);
}

// The rope runs on through the jaws, and then the other carrier falls.
TEST(a_caught_grip_slips_at_its_capacity) {
  funis_simulation *run = finished(
      LINE, "ropeway.carriers.grip_capacity=2e4 ropeway.carriers.count=2 simulation.duration=1 "
            "accidents={'x':{'kind':'catch','carrier':'0','time':0},'y':{'kind':'fall','carrier':'"
            "1','time':0.5}}");
  assert_true(run->model.has_flow);
  assert_relative(result(run, "carriers.0.grip_pull"), -2e4, 0.02);
  assert_relative(result(run, "carriers.0.grip_slip"), 4, 0.1);
  assert_relative(result(run, "carriers.1.acceleration.z"), -G, 0.01);
  funis_destroy(run);
}

static void assert_verdict(const char *model, const char *overrides, const char *failed) {
  funis_simulation *run = finished(model, overrides);
  assert_ok(run, funis_finish(run));
  assert_string_equal(failed_checks(run), failed);
  funis_destroy(run);
}

TEST(a_staged_cut_is_judged_by_what_follows) {
  funis_simulation *run = finished(CARRIAGE, "");
  assert_string_equal(failed_checks(run), "");
  assert_string_equal(names_in(run, "incidents"), "break");
  assert_contains(entry_text(run, "unchecked", "rope_slip", "why"), "from its cut at time 0.05 s");
  funis_destroy(run);
  assert_verdict(CARRIAGE, "points.c.brake_force=500", "at_rest");
  assert_verdict(CARRIAGE, "limits.safety_factor=4", "safety_factor");
  assert_verdict(CARRIAGE, "wheels.s.rim_speed=1 simulation.duration=0.1", "rope_slip at_rest");
  assert_verdict(
      CARRIAGE,
      "ropes.haul.break=null ropes.track.break={'at':90,'time':0} simulation.duration=0.01",
      "control");
  assert_verdict(SHORT_LINE,
                 "materials.haul.breaking_force=1e7 limits.safety_factor=2 "
                 "ropeway.break={'at':9,'time':0} simulation.duration=0.01",
                 "control");
}

TEST(a_rider_falls_with_its_parted_rope_or_off_the_end_of_it) {
  static const char ZIP[] =
      "{'materials': {'m': {'EA': 8e6, 'mass_per_length': 0.5}},"
      " 'points': {'a': {'at': [0, 0, 0], 'fixed': true}, 'b': {'at': [150, 0, -10], 'fixed': "
      "true},"
      "  'c': {'at': [30, 0, -3], 'mass': 90, 'rides': 'w', 'fixed': 'x', 'release_at': 0,"
      "   'resistance': 0.02}},"
      " 'ropes': {'w': {'material': 'm', 'path': ['a', 'b'], 'tension': 1e4}},"
      " 'simulation': {'duration': 1.6}}";
  const double cuts[] = {29, 32, 74, 140};
  for (int index = 0; index < 4; index++) {
    funis_simulation *run = finished(ZIP, text("ropes.w.break={'at':%g,'time':0.1}", cuts[index]));
    assert_relative(vector_result(run, "points.c.velocity").z, -G * 1.5, 0.08);
    bool runs_off = index < 2;
    if (runs_off) {
      assert_below(extreme_of(run, "energy.residual")->greatest, 0.01 * 90 * square(G * 1.5) / 2);
    }
    funis_destroy(run);
  }
}

TEST(what_a_force_brings_about_never_passes) {
  assert_verdict(SPAN, "limits.safety_factor=2 simulation.duration=0.05", "");
  assert_verdict(SPAN,
                 "limits.grip_pull=1e9 accidents=null materials.m.breaking_force=1.9e5 "
                 "ropes.r.break.overload=true simulation.duration=0.01",
                 "control");
  funis_simulation *run = finished(
      SPAN,
      "limits.safety_factor=2 points.b={'at':[200,0,0],'velocity':[[0,[0,0,0]],[0.2,[0,0,2]]]} "
      "accidents.x={'kind':'fall','carrier':'c','grip_force':700} simulation.step=0.01");
  assert_string_equal(failed_checks(run), "control");
  assert_relative(entry_number(run, "incidents", "fall", "value"), 700, 0.005);
  funis_destroy(run);
}

TEST(an_accident_that_is_left_out_or_not_resolved_is_told_of) {
  funis_simulation *run = finished(SPAN, "limits.safety_factor=2 simulation.duration=0.01");
  assert_non_null(warning_with(run, "accidents.x has not happened"));
  assert_contains(entry_text(run, "unchecked", "safety_factor", "why"),
                  "before accidents.x happens");
  funis_destroy(run);
  run = solved(SPAN, "");
  assert_non_null(warning_with(run, "accidents.x happens only in a run"));
  funis_destroy(run);
  // A mass falls for a second before a second rope snaps taut.
  const char *snap =
      "carriers=null accidents=null points.b={'at':[0,0,-5],'mass':100} ropes.r.elements=1 "
      "ropes.r.tension=null ropes.r.length=5 ropes.r.break={'at':1,'time':0} "
      "simulation.duration=1.2 "
      "ropes.s={'material':'m','path':['a','b'],'length':10,'elements':1}";
  for (int is_fine = 0; is_fine < 2; is_fine++) {
    run = finished(SPAN, text("%s simulation.step=%g", snap, is_fine ? 1e-4 : 0.01));
    assert_true((warning_with(run, "do not resolve what follows ropes.r.break") == NULL) ==
                is_fine);
    funis_destroy(run);
  }
}

TEST(an_accident_that_makes_no_sense_is_refused) {
  const char *const cases[][3] = {
      {SPAN, "accidents.x.carrier=d", "accidents.x.carrier"},
      {SPAN, "accidents.x.time=null", "accidents.x.time: missing"},
      {SPAN, "accidents.x.grip_force=1", "accidents.x.time: does not go with"},
      {SPAN, "accidents.x.mass=1", "accidents.x.mass: does not go with"},
      {SPAN, "accidents.x.carrier=mark", "it has no mass"},
      {SPAN, "simulation.scheme=theta simulation.theta=0.6", "remove simulation.theta"},
      {SPAN, "accidents.x={'kind':'impact','rope':'r','at':300,'mass':1,'time':0}",
       "accidents.x.at"},
      {LINE, "accidents.x={'kind':'shedding','time':0}", "no ice to shed"},
      {LINE, ICE "ropeway.mesh=in_place accidents.x={'kind':'shedding','time':0,'to':9}",
       "sheds from a part"},
      {LINE, "accidents.x.tower=a", "such as \"towers.a.down\""}};
  for (size_t index = 0; index < sizeof cases / sizeof *cases; index++) {
    funis_status status = FUNIS_OK;
    funis_simulation *run = try_load(cases[index][0], cases[index][1], &status);
    assert_int_equal(status, FUNIS_BAD_INPUT);
    assert_contains(funis_error(run), cases[index][2]);
    funis_destroy(run);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_rope_rebounds_by_twice_the_deflection_of_the_mass_that_drops_off),
      cmocka_unit_test(so_does_a_ropeway_s_on_either_mesh),
      cmocka_unit_test(a_caught_carrier_raises_the_tension_ahead_by_its_speed_times_the_impedance),
      cmocka_unit_test(a_mass_that_lands_on_a_string_is_slowed_by_its_impedance),
      cmocka_unit_test(shed_ice_takes_its_weight_and_its_drag_along),
      cmocka_unit_test(a_span_that_sheds_its_ice_jumps_by_twice_the_sag_of_that),
      cmocka_unit_test(a_caught_grip_slips_at_its_capacity),
      cmocka_unit_test(a_staged_cut_is_judged_by_what_follows),
      cmocka_unit_test(a_rider_falls_with_its_parted_rope_or_off_the_end_of_it),
      cmocka_unit_test(what_a_force_brings_about_never_passes),
      cmocka_unit_test(an_accident_that_is_left_out_or_not_resolved_is_told_of),
      cmocka_unit_test(an_accident_that_makes_no_sense_is_refused)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}

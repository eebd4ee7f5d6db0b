// Points that ride on ropes: closed forms, saddles of every kind, brakes, and what goes wrong.
#include "support/judged.h"

static const char ELLIPSE[] = "tests/models/rider-ellipse.json";
static const char STRING[] = "tests/models/rider-string.json";
static const char SKYLINE[] = "tests/models/rider-skyline.json";

// A very taut rope at a slope of 3 in 4, with a carriage of 1000 kg at 50 m along it.
static const char INCLINE[] =
    "{'materials': {'m': {'EA': 1e11, 'mass_per_length': 1, 'axial_damping': 1e-3}},"
    " 'points': {'a': {'at': [0, 0, 0], 'fixed': true}, 'b': {'at': [160, 0, -120], 'fixed': true},"
    "  'c': {'at': [40, 0, -30], 'mass': 1000, 'rides': 'track'}},"
    " 'ropes': {'track': {'material': 'm', 'path': ['a', 'b'], 'tension': 2e7, 'elements': 50}},"
    " 'simulation': {'duration': 3, 'step': 0.005}}";
static const double SINE = 0.6, COSINE = 0.8;

// A rope that turns by 0.2 rad at the origin, on the support `s` that the overrides give.
static const char CREST[] =
    "{'materials': {'m': {'EA': 2e7, 'mass_per_length': 1, 'transverse_damping': 2,"
    "   'axial_damping': 1e-3},"
    "  'line': {'EA': 1e9, 'mass_per_length': 1e-4, 'axial_damping': 0.05}},"
    " 'points': {'a': {'at': [-30, 0, 0], 'fixed': true}, 'b': {'at': [30, 0, -6], 'fixed': true},"
    "  'c': {'at': [-2, 0, 0], 'mass': 500, 'rides': 'track', 'fixed': 'x'}},"
    " 'ropes': {'track': {'material': 'm', 'path': ['a', 's', 'b'], 'length': 60.45,"
    "  'element_length': 0.5}}}";
#define CREST_WHEEL(radius, centre)                                                                \
  "wheels.s={'axis':[0,1,0],'radius':" radius ",'centre':" centre "} "
#define SMALL_WHEEL CREST_WHEEL("0.02", "[0,0,-0.02]")
#define LARGE_ARC CREST_WHEEL("8", "[-0.8,0,-8]")
#define FIXED_POINT "points.s={'at':[0,0,0],'fixed':true} "

// A long line draws the carriage of CREST at a speed, against a steady force.
static const char *drawn_at(double speed, double start, double duration) {
  return text("points.c={'at':[%g,0,0],'mass':500,'rides':'track','force':[-3000,0,0]} "
              "points.tug={'at':[%g,0,0],'velocity':[%g,0,0]} "
              "ropes.line={'material':'line','path':['c','tug'],'length':1000,'elements':1} "
              "simulation={'start':'running','duration':%g}",
              start, start + 1000, speed, duration);
}

static const struct extreme *extreme_of(funis_simulation *simulation, const char *name) {
  return &simulation->extremes.items[channels_find(&simulation->channels, name)];
}

static void assert_energy_closes(funis_simulation *simulation, double scale) {
  assert_near(result(simulation, "energy.residual"), -result(simulation, "energy.numerical"),
              1e-6 * scale);
}

TEST(a_free_rider_rolls_to_the_bottom_of_its_ellipse_on_any_mesh) {
  const char *meshes[] = {"", "ropes.track.elements=1", "ropes.track.elements=7",
                          "points.c.at=[99,0,0] ropes.track.elements=40"};
  for (int mesh = 0; mesh < 4; mesh++) {
    funis_simulation *simulation = solved(ELLIPSE, meshes[mesh]);
    assert_relative(vector_result(simulation, "points.c.position").x, 74.88, 5e-4);
    assert_relative(vector_result(simulation, "points.c.position").z, -15.050, 1e-4);
    assert_relative(result(simulation, "ropes.track.tension_max"), 2489, 1e-3);
    assert_relative(vec_length(vector_result(simulation, "points.b.force")), 2489, 1e-3);
    assert_relative(result(simulation, "points.c.load"), 100 * G, 1e-6);
    assert_relative(result(simulation, "points.c.along"), hypot(74.88, 15.05), 5e-4);
    assert_relative(result(simulation, "ropes.track.lowest_z"), -15.050, 1e-4);
    funis_destroy(simulation);
  }
}

// The ellipse has the half axes a and b, and the centre (50, -5).
TEST(a_rider_swings_along_its_ellipse_and_across_as_a_pendulum) {
  funis_simulation *simulation = load(ELLIPSE, "modes.count=2 ropes.track.elements=20");
  assert_ok(simulation, funis_solve_modes(simulation));
  double b_squared = 51 * 51 - (100 * 100 + 10 * 10) / 4.0;
  double depth = 15.050 - 5;
  double radius = 51 * 51 * b_squared / pow(depth, 3);
  double drop = 15.050 - 7.4865; // below the chord
  assert_relative(result(simulation, "modes.0.frequency"), sqrt(G / radius) / (2 * PI), 1e-3);
  assert_relative(result(simulation, "modes.1.frequency"), sqrt(G / drop) / (2 * PI), 1e-3);
  funis_destroy(simulation);
}

TEST(a_rider_that_is_let_go_passes_the_bottom_at_the_speed_of_its_fall) {
  const char *settings[] = {"", "ropes.track.elements=6 simulation.step=0.02",
                            "ropes.track.elements=50 simulation.step_tolerance=1e-3"};
  for (int index = 0; index < 3; index++) {
    funis_simulation *simulation =
        started(ELLIPSE, text("points.c.fixed=x points.c.release_at=0 simulation.duration=9 %s",
                              settings[index]));
    assert_relative(vector_result(simulation, "points.c.position").z, -6.510, 1e-3);
    while (vector_result(simulation, "points.c.position").x < 74.88) {
      assert_ok(simulation, funis_step(simulation));
    }
    assert_relative(vec_length(vector_result(simulation, "points.c.velocity")), 12.94, 1e-3);
    assert_energy_closes(simulation, 8400);
    assert_below(fabs(result(simulation, "energy.residual")), 1e-3 * 8400);
    funis_destroy(simulation);
  }
}

// A force to the side turns the plane of the ellipse about the chord, which here runs askew.
TEST(a_rider_hangs_in_the_plane_of_its_load) {
  funis_simulation *simulation =
      solved(ELLIPSE, "points.b.at=[60,80,0] points.c.force=[-400,300,0] ropes.track.elements=30");
  vec3 load = vec(-400, 300, -100 * G);
  vec3 bottom = vec_add_scaled(vec(30, 40, 0), sqrt(51 * 51 - 50 * 50), vec_unit(load));
  assert_below(vec_distance(vector_result(simulation, "points.c.position"), bottom), 0.005);
  assert_relative(result(simulation, "points.c.load"), vec_length(load), 1e-6);
  funis_destroy(simulation);
}

// Were the loads left at the nodes, each node would be a hollow that holds the rider.
TEST(a_light_rider_finds_the_middle_of_a_heavy_rope_between_two_nodes) {
  funis_simulation *simulation =
      solved(ELLIPSE, "points.b.at.2=0 points.c.mass=5 materials.cord.mass_per_length=3 "
                      "ropes.track.elements=9 ropes.track.loads.ice.force_per_length=[0,0,-40]");
  assert_near(result(simulation, "points.c.along"), 51, 1e-3);
  funis_destroy(simulation);
}

TEST(a_force_that_enters_a_string_sinks_in_proportion_to_time) {
  funis_simulation *simulation = started(STRING, "");
  double rate = 2000 * 40 / (1e5 * (1 + 40 / sqrt(1e5 / 4)));
  for (int second = 1; second <= 3; second++) {
    step_to(simulation, second);
    assert_relative(-vector_result(simulation, "points.c.position").z, rate * second, 0.01);
  }
  funis_destroy(simulation);
}

TEST(a_carriage_on_a_skyline_has_the_exact_sag_and_tensions) {
  funis_simulation *empty = solved(SKYLINE, "points.c=null points.winch=null ropes.haul=null");
  assert_relative(vec_length(vector_result(empty, "points.top.force")), 120.0e3, 0.003);
  funis_destroy(empty);
  const char *meshes[] = {"", "ropes.track.element_length=8"};
  for (int mesh = 0; mesh < 2; mesh++) {
    funis_simulation *simulation = solved(SKYLINE, meshes[mesh]);
    assert_near(vector_result(simulation, "points.c.position").x, 267, 0.02);
    assert_near(vector_result(simulation, "points.c.position").z, -100.257, 0.015);
    assert_relative(vec_length(vector_result(simulation, "points.top.force")), 146.60e3, 0.003);
    assert_relative(result(simulation, "ropes.haul.tension_max"), 9.05e3, 0.003);
    funis_destroy(simulation);
  }
}

#define LONG_HAUL                                                                                  \
  "ropes.track.element_length=3 materials.track.transverse_damping=4 "                             \
  "materials.track.axial_damping=0.005 materials.haul.EA=1e9 materials.haul.axial_damping=0.05 "   \
  "ropes.haul.length=988.6 "

// With the winch and the carriage where they are in the run.
static void compare_with_statics(funis_simulation *run) {
  vec3 winch = vector_result(run, "points.winch.position");
  vec3 place = vector_result(run, "points.c.position");
  funis_simulation *rest =
      solved(SKYLINE, text(LONG_HAUL "points.winch.at=[%.9g,0,%.9g] points.c.at=[%g,0,%g]", winch.x,
                           winch.z, place.x, place.z));
  assert_below(vec_distance(vector_result(rest, "points.c.position"), place), 0.02);
  assert_relative(result(run, "ropes.track.tension_max"), result(rest, "ropes.track.tension_max"),
                  0.01);
  funis_destroy(rest);
}

TEST(a_carriage_that_is_lowered_over_all_saddles_follows_its_static_path) {
  funis_simulation *run =
      started(SKYLINE, LONG_HAUL "points.c.at=[40,0,-6] points.winch={'at':[-900,0,300],"
                                 "'velocity':[[0,[0,0,0]],[20,[0.38,0,-0.128]]]} "
                                 "simulation={'duration':900,'step':0.1}");
  const double saddles[] = {53, 133, 206, 328};
  for (int saddle = 0; saddle < 4; saddle++) {
    double residuals[2];
    double works[2];
    for (int side = 0; side < 2; side++) {
      while (vector_result(run, "points.c.position").x < saddles[saddle] + (side ? 8 : -4)) {
        assert_ok(run, funis_step(run));
      }
      compare_with_statics(run);
      residuals[side] = result(run, "energy.residual");
      works[side] = result(run, "energy.work");
    }
    assert_below(fabs(residuals[1] - residuals[0]), 0.01 * fabs(works[1] - works[0]));
  }
  assert_energy_closes(run, 2e6);
  assert_above(extreme_of(run, "points.c.load")->least, 1e4);
  funis_destroy(run);
}

TEST(a_carriage_beside_a_saddle_is_the_same_on_a_coarse_mesh) {
  const double places[] = {-1.3, -0.4, -0.05, 0.05, 0.4, 1.3};
  for (int index = 0; index < 6; index++) {
    const char *place = text(SMALL_WHEEL "points.c.at.0=%g", places[index]);
    funis_simulation *fine = solved(CREST, text("%s ropes.track.element_length=0.1", place));
    place = text(SMALL_WHEEL "points.c.at.0=%g", places[index]);
    funis_simulation *coarse = solved(CREST, text("%s ropes.track.element_length=2", place));
    assert_near(vector_result(coarse, "points.c.position").z,
                vector_result(fine, "points.c.position").z, 0.002);
    assert_near(vector_result(coarse, "points.c.force").x, vector_result(fine, "points.c.force").x,
                0.002 * 500 * G);
    assert_relative(result(coarse, "ropes.track.tension_max"),
                    result(fine, "ropes.track.tension_max"), 0.003);
    funis_destroy(fine);
    funis_destroy(coarse);
  }
}

// On an arc of radius R the rope carries m (g cos a - v^2 / R), and the rider keeps to the circle.
TEST(a_rider_on_an_arc_is_lightened_by_its_speed) {
  const char *wheels[] = {"", "wheels.s.friction=0.15",
                          "wheels.s.friction=0.3 wheels.s.inertia=500"};
  for (int index = 0; index < 3; index++) {
    funis_simulation *simulation =
        started(CREST, text(LARGE_ARC "ropes.track.element_length=0.2 %s %s simulation.step=0.005",
                            wheels[index], drawn_at(2, -8, 6)));
    step_to(simulation, 3.45);
    double mean;
    step_averaging(simulation, 3.75, (const char *[]){"points.c.load", NULL}, &mean);
    assert_relative(mean, 500 * (G - 2 * 2 / 8.0), 0.01);
    assert_near(vec_distance(vector_result(simulation, "points.c.position"), vec(-0.8, 0, -8)), 8,
                1e-3);
    step_to(simulation, 6);
    assert_energy_closes(simulation, 3e4);
    funis_destroy(simulation);
  }
}

// Short steps resolve how the rider would miss a saddle of no length.
TEST(a_fast_rider_passes_a_point_and_a_small_wheel_and_is_told_to_lift_off) {
  const char *saddles[] = {FIXED_POINT, SMALL_WHEEL};
  for (int index = 0; index < 2; index++) {
    funis_simulation *simulation =
        finished(CREST, text("%s %s simulation.step=0.0005", saddles[index], drawn_at(8, -8, 1.5)));
    assert_near(vector_result(simulation, "points.c.position").x, 4, 0.05);
    assert_null(warning_with(simulation, "is caught"));
    assert_non_null(warning_with(simulation, index ? "lift" : "would lift off its rope"));
    assert_below(extreme_of(simulation, "energy.residual")->greatest, 0.01 * 500 * 8 * 8 / 2);
    funis_destroy(simulation);
  }
}

#define LOST_HAUL                                                                                  \
  "points.drum={'at':[0,0,0],'fixed':true,'release_at':0} materials.h={'EA':1e8,"                  \
  "'mass_per_length':1e-4} ropes.haul={'material':'h','path':['drum','c'],'length':50,"            \
  "'elements':1} points.c.brake_force=[[0,0],[1,0],[1,12000]] "

TEST(a_rope_brake_stops_a_runaway_carriage_as_it_would_a_rigid_body) {
  for (int rubs = 0; rubs < 2; rubs++) {
    funis_simulation *simulation =
        started(INCLINE, text(LOST_HAUL "points.c.resistance=%g", 0.05 * rubs));
    double start = result(simulation, "points.c.along");
    double gain = G * (SINE - 0.05 * rubs * COSINE);
    double distance = gain / 2 + square(gain) / (2 * (12 - gain));
    step_to(simulation, 1);
    assert_relative(vec_length(vector_result(simulation, "points.c.velocity")), gain, 0.005);
    step_to(simulation, 2.5);
    double stop = result(simulation, "points.c.along");
    assert_relative(stop - start, distance, 0.005);
    step_to(simulation, 3);
    assert_near(result(simulation, "points.c.along"), stop, 1e-9);
    assert_relative(result(simulation, "energy.dissipated"), 1000 * G * SINE * distance, 0.005);
    assert_energy_closes(simulation, 3e4);
    funis_destroy(simulation);
  }
}

TEST(the_limits_of_speed_and_deceleration_judge_a_rider) {
  const char *trials[][2] = {{"limits={'speed':6,'deceleration':6.3}", ""},
                             {"limits={'speed':5.7,'deceleration':6.3}", "speed"},
                             {"limits={'speed':6,'deceleration':5.9}", "deceleration"}};
  for (int index = 0; index < 3; index++) {
    funis_simulation *simulation = finished(INCLINE, text(LOST_HAUL "%s", trials[index][0]));
    assert_relative(entry_number(simulation, "checks", "speed", "value"), G * SINE, 0.005);
    assert_relative(entry_number(simulation, "checks", "deceleration", "value"), 12 - G * SINE,
                    0.02);
    assert_string_equal(failed_checks(simulation), trials[index][1]);
    funis_destroy(simulation);
  }
}

TEST(both_routes_agree_on_a_brake_and_on_an_arc) {
  assert_below(route_difference(INCLINE, LOST_HAUL "simulation.step=0.02", "siconos-nsn"), 1e-6);
  char settings[1024];
  format_text(settings, sizeof settings,
              LARGE_ARC "wheels.s.friction=0.15 %s simulation.step=0.01 points.c.resistance=0.02",
              drawn_at(2, -2, 1));
  assert_below(route_difference(CREST, settings, "siconos-nsn"), 1e-6);
}

TEST(a_brake_holds_in_statics_or_slides_until_it_can) {
  double weight = 1000 * G * SINE;
  funis_simulation *held = solved(INCLINE, text("points.c.brake_force=%g", 1.02 * weight));
  assert_near(vector_result(held, "points.c.position").x, 40, 0.02);
  assert_null(warning_with(held, "points.c"));
  funis_destroy(held);

  funis_simulation *lost = solved(INCLINE, text("points.c.brake_force=%g", 0.98 * weight));
  assert_non_null(warning_with(lost, "brake_force cannot hold"));
  assert_non_null(warning_with(lost, "reaches an end of its rope"));
  funis_destroy(lost);

  // The brake's force is the difference of the tensions at the two ends of the light rope.
  funis_simulation *slid = solved(ELLIPSE, "points.c.brake_force=100");
  assert_near(vec_length(vector_result(slid, "points.a.force")) -
                  vec_length(vector_result(slid, "points.b.force")),
              100, 0.2);
  assert_non_null(warning_with(slid, "brake_force cannot hold"));
  funis_destroy(slid);
}

TEST(a_held_rider_on_a_running_loop_feels_its_resistance) {
  funis_simulation *simulation = started(
      "{'materials': {'m': {'EA': 1e7, 'mass_per_length': 0.5, 'transverse_damping': 20}},"
      " 'wheels': {'a': {'centre': [0, 0, 0], 'axis': [0, 1, 0], 'radius': 1, 'friction': 0.5,"
      "   'rim_speed': 2},"
      "  'b': {'centre': [6, 0, 0], 'axis': [0, 1, 0], 'radius': 1, 'inertia': 5, 'friction': "
      "0.5}},"
      " 'points': {'c': {'at': [3, 0, 1], 'mass': 20, 'rides': 'r', 'fixed': 'x',"
      "  'resistance': 0.05}},"
      " 'ropes': {'r': {'material': 'm', 'path': ['a', 'b'], 'closed': true, 'tension': 1e4,"
      "  'element_length': 0.2}},"
      " 'simulation': {'start': 'running', 'duration': 4, 'step': 0.01}}",
      "");
  double start = result(simulation, "points.c.along");
  double length = result(simulation, "ropes.r.length");
  step_to(simulation, 1);
  double means[2];
  step_averaging(simulation, 4, (const char *[]){"points.c.force.x", "points.c.load", NULL}, means);
  assert_relative(means[1], 20 * G, 0.01);
  assert_near(result(simulation, "points.c.along"), start - 8 + length, 0.03);
  assert_near(means[0], 0.05 * 20 * G, 0.005 * 20 * G);
  funis_destroy(simulation);
}

TEST(riders_in_one_element_each_make_their_own_kink) {
  // Held at equal distances from the middle, the two hang at the depth of a trapezium.
  funis_simulation *simulation =
      solved(ELLIPSE, "points.b.at.2=0 ropes.track.elements=3 points.c.at.0=45 points.c.fixed=x "
                      "points.d={'at':[55,0,-5],'mass':100,'rides':'track','fixed':'x'}");
  assert_near(vector_result(simulation, "points.c.position").z, -sqrt(46 * 46 - 45 * 45), 0.003);
  assert_near(result(simulation, "points.d.along"), 56, 1e-3);
  funis_destroy(simulation);

  // Free, they roll together and hang like one of their whole mass.
  simulation = solved(ELLIPSE, "ropes.track.elements=30 points.c.mass=50 "
                               "points.d={'at':[30,0,-5],'mass':50,'rides':'track'}");
  assert_relative(vector_result(simulation, "points.d.position").x, 74.88, 5e-4);
  assert_relative(result(simulation, "ropes.track.tension_max"), 2489, 1e-3);
  funis_destroy(simulation);
}

static void assert_incident(const char *model, const char *overrides, const char *words) {
  funis_simulation *simulation =
      finished(model, text("%s materials.m.breaking_force=1e12 limits.safety_factor=1", overrides));
  assert_non_null(warning_with(simulation, words));
  assert_contains(funis_summary(simulation), "\"control\"");
  funis_destroy(simulation);
}

#define LET_GO "points.c.fixed=x points.c.release_at=0 "

TEST(a_rider_that_comes_to_grief_is_an_incident) {
  assert_incident(INCLINE, LET_GO "points.c.at=[150,0,-112.5]",
                  "points.c reaches an end of its rope at time 2.06");
  assert_incident(INCLINE,
                  LET_GO "points.d={'at':[44,0,-33],'mass':1000,'rides':'track',"
                         "'brake_force':2e4} simulation.duration=2",
                  "points.c runs into the next point on its rope at time 1.");
  assert_incident(INCLINE, "points.c.brake_force=2e4 points.c.force=[[0,[0,0,0]],[3,[0,0,12000]]]",
                  "would lift off its rope");
  assert_incident(CREST,
                  LET_GO "ropes.track.length=61.2 points.c.at.0=-5 points.c.force=[3e4,0,0] "
                         "points.s={'at':[0,0,0],'velocity':[0,0,1e-3]} "
                         "simulation={'duration':0.8,'step':0.001}",
                  "points.c is caught at a point");
}

TEST(riders_that_slip_past_each_other_have_met) {
  assert_incident(CREST,
                  FIXED_POINT LET_GO
                  "points.c.at.0=5 points.c.force=[3000,0,0] "
                  "points.d={'at':[12,0,0],'mass':300,'rides':'track','fixed':'x','release_at':0,"
                  "'force':[-3000,0,0]} simulation={'duration':1.3,'step':0.001}",
                  "points.c runs into the next point");
}

TEST(a_mesh_that_hides_the_arc_of_a_saddle_is_warned_of) {
  for (int coarse = 0; coarse < 2; coarse++) {
    funis_simulation *simulation =
        solved(CREST, text(LARGE_ARC "ropes.track.element_length=%d", coarse ? 5 : 1));
    assert_true(coarse == (warning_with(simulation, "ride along the arc of wheels.s") != NULL));
    funis_destroy(simulation);
  }
}

TEST(what_a_point_cannot_ride_on_is_refused) {
  const char *const trials[][2] = {
      {"points.c.rides=trak", "points.c.rides: there is no rope 'trak'; did you mean 'track'?"},
      {"points.a.rides=track", "points.a.rides: ropes.track has this point in its path"},
      {"materials.cord.EI=10 materials.cord.GJ=10", "points.c.rides: ropes.track is a rod"},
      {"ropes.track.transport_speed=1", "ropes.track flows through a mesh in place"},
      {"points.a.resistance=0.1", "points.a.resistance: only a point that rides"},
      {"points.a.brake_force=1", "points.a.brake_force: only a point that rides"},
      {"wheels.w={'centre':[50,0,0],'axis':[0,1,0],'radius':1,'on':'c'} "
       "ropes.track.path=['a','w','b']",
       "passes round a wheel that this point carries"}};
  for (size_t index = 0; index < sizeof trials / sizeof *trials; index++) {
    funis_status status = FUNIS_OK;
    funis_simulation *simulation = try_load(ELLIPSE, trials[index][0], &status);
    assert_int_equal(status, FUNIS_BAD_INPUT);
    assert_contains(funis_error(simulation), trials[index][1]);
    funis_destroy(simulation);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_free_rider_rolls_to_the_bottom_of_its_ellipse_on_any_mesh),
      cmocka_unit_test(a_rider_swings_along_its_ellipse_and_across_as_a_pendulum),
      cmocka_unit_test(a_rider_that_is_let_go_passes_the_bottom_at_the_speed_of_its_fall),
      cmocka_unit_test(a_rider_hangs_in_the_plane_of_its_load),
      cmocka_unit_test(a_light_rider_finds_the_middle_of_a_heavy_rope_between_two_nodes),
      cmocka_unit_test(a_force_that_enters_a_string_sinks_in_proportion_to_time),
      cmocka_unit_test(a_carriage_on_a_skyline_has_the_exact_sag_and_tensions),
      cmocka_unit_test(a_carriage_that_is_lowered_over_all_saddles_follows_its_static_path),
      cmocka_unit_test(a_carriage_beside_a_saddle_is_the_same_on_a_coarse_mesh),
      cmocka_unit_test(a_rider_on_an_arc_is_lightened_by_its_speed),
      cmocka_unit_test(a_fast_rider_passes_a_point_and_a_small_wheel_and_is_told_to_lift_off),
      cmocka_unit_test(a_rope_brake_stops_a_runaway_carriage_as_it_would_a_rigid_body),
      cmocka_unit_test(the_limits_of_speed_and_deceleration_judge_a_rider),
      cmocka_unit_test(both_routes_agree_on_a_brake_and_on_an_arc),
      cmocka_unit_test(a_brake_holds_in_statics_or_slides_until_it_can),
      cmocka_unit_test(a_held_rider_on_a_running_loop_feels_its_resistance),
      cmocka_unit_test(riders_in_one_element_each_make_their_own_kink),
      cmocka_unit_test(a_rider_that_comes_to_grief_is_an_incident),
      cmocka_unit_test(riders_that_slip_past_each_other_have_met),
      cmocka_unit_test(a_mesh_that_hides_the_arc_of_a_saddle_is_warned_of),
      cmocka_unit_test(what_a_point_cannot_ride_on_is_refused)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}

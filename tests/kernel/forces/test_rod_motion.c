// Rods in runs and in modes, at rest and in a frame that spins.
#include "support/cantilever.h"
#include "support/shell.h"

static const char WIRE[] = "models/swinging-wire.json";

TEST(a_hanging_wire_rope_has_its_known_frequencies) {
  const double cases[][4] = {{0, 0.46756, 1.43814, 3.41810}, {0.34, 0.40356, 1.83676, 4.03063}};
  for (int index = 0; index < 2; index++) {
    funis_simulation *simulation = vibrated(
        WIRE, text("points.end={'at':[1,0,-1],'mass':%g} ropes.wire.elements=100 modes.count=6",
                   cases[index][0]));
    for (int mode = 0; mode < 6; mode++) {
      assert_relative(frequency(simulation, mode), cases[index][1 + mode / 2], 1e-3);
    }
    assert_relative(result(simulation, "points.pin.force.z"), -G * (0.2502 + cases[index][0]),
                    1e-6);
    assert_null(funis_warning(simulation, 0));
    funis_destroy(simulation);
  }
}

TEST(a_released_wire_rope_swings_through_its_known_places) {
  const double tips[2][5][2] = {
      {{1.501, -0.216}, {1.410, -0.868}, {0.664, -1.492}, {-0.356, -1.585}, {-1.232, -1.002}},
      {{1.538, -0.394}, {1.060, -1.281}, {0.058, -1.665}, {-0.949, -1.355}, {-1.529, -0.428}}};
  for (int index = 0; index < 2; index++) {
    funis_simulation *simulation = started(WIRE, index ? "points.end.mass=0" : "");
    for (int sample = 0; sample < 5; sample++) {
      step_to(simulation, 0.2 * (sample + 1));
      assert_below(vec_distance(vector_result(simulation, "points.end.position"),
                                vec(tips[index][sample][0], 0, tips[index][sample][1])),
                   0.005);
    }
    funis_destroy(simulation);
  }
}

TEST(a_cantilever_bends_and_twists_at_its_frequencies_and_is_damped_in_proportion) {
  funis_simulation *simulation =
      vibrated(CANTILEVER, "materials.m.EI_lateral=4 materials.m.rotary_inertia=[0.01,0,0] "
                           "materials.m.bending_damping=1e-3 modes.count=4");
  const double expected[] = {3.5160153, 7.0320306, 5 * PI, 22.034492};
  for (int index = 0; index < 4; index++) {
    const struct mode *mode = mode_of(simulation, index);
    assert_relative(hypot(mode->angular_frequency, mode->growth_rate), expected[index], 1e-4);
    assert_relative(mode->growth_rate, -5e-4 * square(expected[index]), 1e-3);
    assert_near(mode->place.turning, index == 2, 1e-6);
  }
  assert_false(is_out_of_plane(&mode_of(simulation, 0)->place));
  assert_true(is_out_of_plane(&mode_of(simulation, 1)->place));
  funis_destroy(simulation);
}

// Turning the model fills the blocks of the sections' inertia off their diagonals.
TEST(undamped_modes_do_not_depend_on_where_a_rod_points) {
  const char *meshes[] = {"ropes.r.elements=8", "ropes.r.elements=60"};
  const char *sections[] = {"[0.02,0.003,0.01] materials.m.EI_lateral=4", "[0,0,0]"};
  for (int index = 0; index < 4; index++) {
    const char *rod = text("%s materials.m.EA=1e6 modes.count=8 materials.m.rotary_inertia=%s",
                           meshes[index / 2], sections[index % 2]);
    funis_simulation *along = vibrated(CANTILEVER, rod);
    funis_simulation *skew = vibrated(
        CANTILEVER, text("%s points.b.at=[0.48,0.6,0.64] points.a.direction=[0.48,0.6,0.64]", rod));
    for (int mode = 0; mode < 8; mode++) {
      assert_relative(frequency(skew, mode), frequency(along, mode), 1e-6);
    }
    funis_destroy(along);
    funis_destroy(skew);
  }
}

TEST(a_damped_cantilever_swings_through_its_known_peaks) {
  funis_simulation *simulation =
      finished(CANTILEVER, "materials.m={'EA':1e6,'GA':1e6,'EI':1e3,'GJ':1e3,'mass_per_length':1,'"
                           "rotary_inertia':[10,10,10],'viscous_damping':0.1} "
                           "ropes.r.length=10 ropes.r.elements=20 "
                           "points.b.force=[[0,[0,0,0]],[0.75,[0,37.5,0]],[1.5,[0,0,0]]] "
                           "simulation={'duration':7.6,'step':0.02}");
  assert_relative(result(simulation, "extremes.points.b.position.y.max"), 6.40, 0.01);
  assert_relative(result(simulation, "extremes.points.b.position.y.time_of_max"), 2.39, 0.01);
  assert_relative(result(simulation, "extremes.points.b.position.y.min"), -5.59, 0.01);
  assert_relative(result(simulation, "extremes.points.b.position.y.time_of_min"), 5.81, 0.01);
  assert_near(result(simulation, "points.b.position.y"), 0, 0.1);
  assert_below(fabs(result(simulation, "energy.residual")),
               0.01 * result(simulation, "energy.work"));
  funis_destroy(simulation);
}

static const char SPAGHETTI[] = "materials.m={'EA':1e4,'GA':1e4,'EI':500,'GJ':500,'mass_per_length'"
                                ":1,'rotary_inertia':[10,10,10]} "
                                "points.a={'at':[0,0,0],'force':[[2.5,[-4.8,-6.4,0]],[2.5,[0,0,0]]]"
                                ",'moment':[[2.5,[0,0,-80]],[2.5,[0,0,0]]]} "
                                "points.b.at.0=10 ropes.r.length=10 ropes.r.elements=10 "
                                "simulation={'duration':15,'step':0.05,'start':'as_laid'}";

TEST(flying_spaghetti_drifts_and_turns_as_it_should) {
  funis_simulation *simulation = started(CANTILEVER, SPAGHETTI);
  double angle = 0;
  vec3 before = vec(1, 0, 0);
  while (funis_time(simulation) < 15) {
    assert_ok(simulation, funis_step(simulation));
    vec3 chord = vec_subtract(node_position(simulation, 10), node_position(simulation, 0));
    angle += vec_angle_about(before, chord, vec(0, 0, 1));
    before = chord;
  }
  vec3 momentum = vec_zero();
  for (int block = 0; block < simulation->model.block_count; block++) {
    momentum =
        vec_add_scaled(momentum, simulation->state.mass[block], simulation->state.velocity[block]);
  }
  assert_below(vec_distance(momentum, vec(-12, -16, 0)), 1e-6);
  assert_near(angle / (2 * PI), -1.32, 0.02);
  funis_destroy(simulation);
}

// Smooth moments about all three axes, on a section that differs about each.
TEST(tumbling_converges_at_second_order_in_time) {
  const char *schemes[] = {"", "simulation.scheme=theta simulation.theta=0.5"};
  for (int scheme = 0; scheme < 2; scheme++) {
    vec3 ends[3];
    for (int index = 0; index < 3; index++) {
      funis_simulation *simulation =
          finished(CANTILEVER,
                   text("%s points.a.force=null "
                        "points.a.moment={'mean':[0,0,0],'amplitude':[90,40,-80],'frequency':0.1} "
                        "materials.m.rotary_inertia=[20,5,12] ropes.r.elements=4 "
                        "simulation.duration=3 simulation.step=%g %s",
                        SPAGHETTI, 0.01 / (1 << index), schemes[scheme]));
      ends[index] = vector_result(simulation, "points.b.rotation");
      assert_below(fabs(result(simulation, "energy.residual")),
                   0.01 * result(simulation, "energy.work"));
      funis_destroy(simulation);
    }
    assert_near(log2(vec_distance(ends[0], ends[1]) / vec_distance(ends[1], ends[2])), 2, 0.2);
  }
}

// The hub's rate is (pi / 15) (t - sin(2 pi t / 15) 15 / (2 pi)), and then pi.
static const char *hub_rates(void) {
  static char rows[4096];
  int used = snprintf(rows, sizeof rows, "[");
  for (int row = 0; row <= 100; row++) {
    used += snprintf(rows + used, sizeof rows - (size_t)used, "[%g,[0,0,%.9f]]%c", 0.15 * row,
                     PI * row / 100 - sin(2 * PI * row / 100) / 2, row < 100 ? ',' : ']');
  }
  return rows;
}

TEST(a_rotor_blade_spins_up_alike_on_a_turning_clamp_and_in_a_frame) {
  const char *blade =
      "materials.m={'EA':2.8e7,'GA':1e7,'EI':1.4e4,'GJ':1.4e4,'mass_per_length':1.2,'rotary_"
      "inertia':[1.2e-3,6e-4,6e-4]} "
      "ropes.r.length=10 ropes.r.elements=16 simulation={'duration':18,'step':0.01}";
  funis_simulation *runs[2];
  for (int index = 0; index < 2; index++) {
    runs[index] = finished(
        CANTILEVER, text("%s %s=%s", blade, index ? "frame.spin" : "points.a.spin", hub_rates()));
    assert_relative(result(runs[index], "extremes.ropes.r.moment_max.max"), 167.6, 0.01);
    assert_relative(vec_length(vector_result(runs[index], "points.a.force")), 592.2, 5e-3);
  }
  assert_relative(result(runs[0], "energy.kinetic"), 1974, 5e-3);
  assert_relative(result(runs[0], "energy.work"), 1974, 0.01);
  funis_destroy(runs[0]);
  funis_destroy(runs[1]);
}

// A square bar of steel, 3.31 mm thick, under a sudden end moment of 4 pi N m.
TEST(a_sudden_moment_rolls_a_bar_up_at_its_known_pace) {
  double area = square(0.00331);
  double moment = square(area) / 12;
  funis_simulation *simulation =
      finished(CANTILEVER, text("materials.m={'EA':%.9g,'GA':%.9g,'EI':%.9g,'GJ':1,'mass_per_"
                                "length':%.9g,'rotary_inertia':[0,%.9g,0],"
                                "'axial_damping':1e-6,'bending_damping':1e-6} "
                                "points.b.moment=[[0,[0,0,0]],[0,[0,%.17g,0]]] "
                                "ropes.r.elements=80 simulation={'duration':0.0064,'step':2e-5}",
                                200e9 * area, 79.3e9 * area, 200e9 * moment, 7850 * area,
                                7850 * moment, -4 * PI));
  double sum = 0;
  for (int node = 0; node <= 80; node++) {
    sum += (node % 80 ? 1 : 0.5) *
           square(vec_distance(node_position(simulation, node), vec(node / 80.0, 0, 0))) / 80;
  }
  assert_relative(sqrt(sum), 0.05183, 5e-3);
  assert_relative(result(simulation, "points.b.position.x") - 1, -0.1381, 0.01);
  assert_relative(result(simulation, "points.b.position.z"), 0.1487, 0.01);
  funis_destroy(simulation);
}

// Steel, 0.5 m in y and 0.25 m in z, which is its height as a section.
static const char BEAM[] =
    "materials.m={'EA':2.5e10,'GA':9.9125e9,'EI':1.3020833e8,'EI_lateral':5.2083333e8,'GJ':1.42e8,"
    "'mass_per_length':981.25,'rotary_inertia':[25.553,5.1107,20.443]} ropes.r.length=10 "
    "ropes.r.elements=60 modes.count=2";

TEST(a_spinning_beam_stretches_stiffens_and_bends_as_it_should) {
  const double cases[][6] = {{0, 12.80, 25.57, -0.5269, -2.9211, 47.37e6},
                             {10, 13.50, 27.79, -0.3973, -2.5483, 41.32e6}};
  for (int index = 0; index < 2; index++) {
    const double *row = cases[index];
    funis_simulation *simulation =
        vibrated(CANTILEVER, text("%s frame.spin=[0,%g,0]", BEAM, row[0]));
    assert_relative(mode_of(simulation, 0)->angular_frequency, row[1], 2e-3);
    assert_relative(mode_of(simulation, 1)->angular_frequency, row[2], 2e-3);
    assert_near(result(simulation, "points.b.position.x") - 10, index * 1.3085e-3, 2.6e-6);
    assert_near(result(simulation, "points.a.force.x"), index * 4907e3, 1e3);
    funis_destroy(simulation);
    simulation =
        solved(CANTILEVER, text("%s frame.spin=[0,%g,0] points.b.force=[0,-5e6,0]", BEAM, row[0]));
    assert_relative(result(simulation, "points.b.position.x") - 10, row[3], 2e-3);
    assert_relative(result(simulation, "points.b.position.y"), row[4], 2e-3);
    assert_relative(result(simulation, "ropes.r.moment_max"), row[5], 2e-3);
    funis_destroy(simulation);
  }
}

// Swinging in y draws the tip in and out along x, and Coriolis's force turns that into z.
TEST(coriolis_drives_a_spinning_beam_out_of_its_plane) {
  double sways[2];
  for (int index = 0; index < 2; index++) {
    funis_simulation *simulation = finished(
        CANTILEVER, text("%s ropes.r.elements=15 frame.spin=[0,%d,0] points.b.force=[0,-5e6,0] "
                         "ropes.r.loads.l.force_per_length={'mean':[0,0,0],'amplitude':[0,-48130,0]"
                         ",'frequency':4.074} "
                         "simulation={'duration':0.5,'step':0.0025}",
                         BEAM, 10 * index));
    sways[index] = result(simulation, "extremes.points.b.position.z.max");
    assert_below(fabs(result(simulation, "energy.residual")),
                 0.03 * result(simulation, "extremes.energy.kinetic.max"));
    funis_destroy(simulation);
  }
  assert_below(sways[0], 1e-9);
  assert_above(sways[1], 0.01);
}

// A chain whirled about its end swings across the plane at the rate of spin, and then sqrt(6) times
// that.
TEST(a_cable_spins_too) {
  funis_simulation *simulation =
      vibrated(CANTILEVER, "materials.m={'EA':1e6,'mass_per_length':1} points.a.direction=null "
                           "frame.spin=[0,0,2] modes.count=5");
  assert_relative(result(simulation, "points.a.force.x"), 2, 1e-5);
  assert_relative(result(simulation, "ropes.r.tension_max"), 2, 1e-5);
  assert_relative(mode_of(simulation, 1)->angular_frequency, 2, 1e-4);
  assert_relative(mode_of(simulation, 2)->angular_frequency, 2 * sqrt(5), 1e-3);
  assert_relative(mode_of(simulation, 3)->angular_frequency, 2 * sqrt(6), 1e-3);
  funis_destroy(simulation);
}

// A seat on a chain of 4 m from an arm: g tan a = W^2 (arm + 4 sin a). Other roots lie across the
// axis.
TEST(a_spinning_chain_flies_outward_from_any_guess) {
  const char *ride =
      "gravity.2=-9.81 materials.m={'EA':1e10,'mass_per_length':1e-4} points.a.direction=null "
      "points.b.mass=80 ropes.r.length=4 ropes.r.elements=10";
  uint64_t seed = 5;
  for (int index = 0; index < 12; index++) {
    double arm = index % 3 * 0.7;
    double angle = uniform(&seed, 0.4, 1.4);
    double spin = sqrt(G * tan(angle) / (arm + 4 * sin(angle)));
    funis_simulation *simulation =
        solved(CANTILEVER, text("%s frame.spin=[0,0,%.17g] points.a.at.0=%g points.b.at=[%g,%g,-2]",
                                ride, spin, arm, uniform(&seed, arm > 0 ? -3 : 0.5, 5), arm));
    assert_near(result(simulation, "points.b.position.x"), arm + 4 * sin(angle), 1e-4);
    assert_near(result(simulation, "points.b.position.z"), -4 * cos(angle), 1e-4);
    assert_null(funis_warning(simulation, 0));
    funis_destroy(simulation);
  }
  funis_simulation *plumb =
      solved(CANTILEVER, text("%s frame.spin=[0,0,3] points.b.at=[0,0,-4]", ride));
  assert_non_null(warning_with(plumb, "UNSTABLE"));
  funis_destroy(plumb);
}

TEST(a_start_that_a_clamp_does_not_fit_is_warned_of) {
  const char *cases[][2] = {{"points.a.spin=[0,0,4] simulation.start=running", "jolt"},
                            {"points.a.direction=[1,0,0.2] simulation.start=as_laid", "kinked"}};
  for (int index = 0; index < 2; index++) {
    funis_simulation *simulation =
        started(CANTILEVER, text("simulation.duration=1 ropes.r.elements=5 %s", cases[index][0]));
    assert_non_null(warning_with(simulation, cases[index][1]));
    funis_destroy(simulation);
  }
}

// A disc on a shaft, at 224 rad/s, is back at its full twist after ten periods.
TEST(the_default_step_follows_a_body_that_twists_a_rod) {
  funis_simulation *simulation =
      started(CANTILEVER, "materials.m.GJ=500 ropes.r.elements=2 simulation.duration=5 "
                          "points.b.body={'mass':50,'inertia':[0.01,0.5,0.5]} "
                          "points.b.moment=[[0,[1,0,0]],[0,[0,0,0]]]");
  step_to(simulation, 20 * PI / sqrt(500 / 0.01));
  assert_relative(result(simulation, "points.b.rotation.x"), 1.0 / 500, 0.01);
  funis_destroy(simulation);
}

// On a drum, a rod that is pulled round slips at the capstan's ratio, as a cable does.
TEST(a_rod_slides_over_a_drum_on_both_routes) {
  const char *overrides =
      "points.a={'at':[-1,0,-4],'fixed':'xy','force':[0,0,-2000]} "
      "points.b={'at':[1,0,-4],'velocity':[0,0,-0.2]} "
      "wheels.w={'centre':[0,0,0],'axis':[0,1,0],'radius':1,'friction':0.2} "
      "materials.m={'EA':1e7,'mass_per_length':1,'EI':20,'GJ':20,'axial_damping':1e-3,'bending_"
      "damping':1e-3} "
      "ropes.r={'material':'m','path':['a','w','b'],'length':11.14,'elements':110} "
      "simulation={'duration':0.1,'step':0.01,'start':'running'}";
  funis_simulation *simulation = started(CANTILEVER, overrides);
  double mean = 0;
  step_to(simulation, 0.5);
  step_averaging(simulation, 1.5, (const char *[]){"points.b.force.z", NULL}, &mean);
  assert_relative(mean, 2000 * exp(0.2 * PI), 0.03);
  funis_destroy(simulation);
  assert_below(route_difference(CANTILEVER, overrides, "siconos-nsn"), 1e-6);
}

TEST(a_run_with_a_rod_resumes_to_the_bit) {
  assert_script(
      scratch_folder("rod-resume"),
      "R=\"$F run models/swinging-wire.json --set materials.wire.bending_damping=1e-3 --set "
      "simulation.duration\"; "
      "$R=0.1 -o $D/whole && $R=0.05 -o $D/parts && $R=0.1 -o $D/parts --resume $D/parts && "
      "cmp $D/whole/history.csv $D/parts/history.csv && cmp $D/whole/sections.csv "
      "$D/parts/sections.csv");
}

TEST(error_control_follows_a_rod) {
  funis_simulation *simulation = finished(
      WIRE, "materials.wire.axial_damping=1e-3 simulation={'duration':0.4,'step_tolerance':1e-3}");
  assert_below(
      vec_distance(vector_result(simulation, "points.end.position"), vec(1.410, 0, -0.868)), 0.005);
  assert_below(result(simulation, "solver.steps"), 1000);
  funis_destroy(simulation);
}

// Besides the rod's moment, the clamp bears the damping of the half element that turns with it.
TEST(a_clamp_whose_spin_varies_bears_the_damping_of_that_spin) {
  funis_simulation *shaft =
      started("{'gravity': [0, 0, 0], 'materials': {'m': {'EA': 1e6, 'mass_per_length': 2, 'EI': "
              "1, 'GJ': 1,"
              "  'rotary_inertia': [0.1, 0.05, 0.05], 'viscous_damping': 6}},"
              " 'points': {'a': {'at': [0, 0, 0], 'fixed': true, 'direction': [1, 0, 0],"
              "  'spin': {'amplitude': [1, 0, 0], 'frequency': 2}}, 'b': {'at': [1, 0, 0]}},"
              " 'ropes': {'r': {'material': 'm', 'path': ['a', 'b'], 'length': 1, 'elements': 4}},"
              " 'simulation': {'duration': 1, 'step': 0.02, 'start': 'as_laid'}}",
              "");
  double damping = 6.0 / 2 * 0.1 * 0.125; // N m s
  for (int step = 0; step < 10; step++) {
    assert_ok(shaft, funis_step(shaft));
    double borne = shaft->state.support_load[shaft->model.points[0].turn_block].x;
    assert_near(borne - result(shaft, "points.a.moment.x"),
                -damping * sin(4 * PI * funis_time(shaft)), 1e-9);
  }
  funis_destroy(shaft);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_hanging_wire_rope_has_its_known_frequencies),
      cmocka_unit_test(a_released_wire_rope_swings_through_its_known_places),
      cmocka_unit_test(
          a_cantilever_bends_and_twists_at_its_frequencies_and_is_damped_in_proportion),
      cmocka_unit_test(undamped_modes_do_not_depend_on_where_a_rod_points),
      cmocka_unit_test(a_damped_cantilever_swings_through_its_known_peaks),
      cmocka_unit_test(flying_spaghetti_drifts_and_turns_as_it_should),
      cmocka_unit_test(tumbling_converges_at_second_order_in_time),
      cmocka_unit_test(a_rotor_blade_spins_up_alike_on_a_turning_clamp_and_in_a_frame),
      cmocka_unit_test(a_clamp_whose_spin_varies_bears_the_damping_of_that_spin),
      cmocka_unit_test(a_sudden_moment_rolls_a_bar_up_at_its_known_pace),
      cmocka_unit_test(a_spinning_beam_stretches_stiffens_and_bends_as_it_should),
      cmocka_unit_test(coriolis_drives_a_spinning_beam_out_of_its_plane),
      cmocka_unit_test(a_cable_spins_too),
      cmocka_unit_test(a_spinning_chain_flies_outward_from_any_guess),
      cmocka_unit_test(a_start_that_a_clamp_does_not_fit_is_warned_of),
      cmocka_unit_test(the_default_step_follows_a_body_that_twists_a_rod),
      cmocka_unit_test(a_rod_slides_over_a_drum_on_both_routes),
      cmocka_unit_test(a_run_with_a_rod_resumes_to_the_bit),
      cmocka_unit_test(error_control_follows_a_rod),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

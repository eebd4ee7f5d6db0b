// Free ropes in time: waves, swings, damping, and the order of the schemes.
#include "support/support.h"

static const char BAR[] =
    "{'gravity': [0, 0, 0], 'materials': {'m': {'EA': 1e6, 'mass_per_length': 1}},"
    " 'points': {'a': {'at': [0, 0, 0], 'fixed': true}, 'b': {'at': [100, 0, 0], 'velocity': [[0, "
    "[0, 0, 0]], [0, [1, 0, 0]]]}},"
    " 'ropes': {'r': {'material': 'm', 'path': ['a', 'b'], 'tension': 1000}}, 'simulation': "
    "{'duration': 0.15}}";

TEST(b7_a_sudden_pull_sends_a_step_of_tension_along_the_rope) {
  funis_simulation *bar = started(BAR, "");
  double force = 0;
  step_to(bar, 0.03);
  step_averaging(bar, 0.06, (const char *const[]){"points.b.force.x", NULL}, &force);
  assert_relative(-force - 1000, sqrt(1e6 * 1), 2e-2);
  while (result(bar, "points.a.force.x") < 2000) { // half of the doubled step at the fixed end
    assert_ok(bar, funis_step(bar));
  }
  assert_relative(funis_time(bar), 100 * sqrt(1 / 1e6), 2e-2);
  funis_destroy(bar);
}

TEST(b9_a_falling_cable_never_gains_energy) {
  const char *variants[] = {"", "materials.elastic.viscous_damping=0", "simulation.scheme=theta"};
  for (int index = 0; index < 3; index++) {
    funis_simulation *cable = started("models/falling-cable.json", variants[index]);
    double start = result(cable, "energy.elastic") + result(cable, "energy.gravity");
    double greatest = -INFINITY;
    while (funis_time(cable) < 2) {
      assert_ok(cable, funis_step(cable));
      greatest =
          larger(greatest, result(cable, "energy.kinetic") + result(cable, "energy.elastic") +
                               result(cable, "energy.gravity"));
    }
    assert_below(greatest - start, 0);
    funis_destroy(cable);
  }
}

// The test cable of Zhu and Meguid (2006), without its bending stiffness.
static const char SWING[] = "{'materials': {'m': {'EA': 1.03986e6, 'mass_per_length': 0.15}},"
                            " 'points': {'pin': {'at': [0, 0, 0], 'fixed': true}, 'tip': {'at': "
                            "[1.5, 0, 0], 'mass': 0.34, 'fixed': true, 'release_at': 0}},"
                            " 'ropes': {'r': {'material': 'm', 'path': ['pin', 'tip'], 'length': "
                            "1.668}}, 'simulation': {'duration': 1}}";

TEST(b9_the_released_tip_follows_its_tabulated_path) {
  const double path[5][2] = {
      {1.481, -0.211}, {1.366, -0.848}, {0.625, -1.469}, {-0.342, -1.563}, {-1.237, -1.042}};
  funis_simulation *cable = started(SWING, "");
  for (int index = 0; index < 5; index++) {
    step_to(cable, 0.2 * (index + 1));
    assert_below(vec_distance(vector_result(cable, "points.tip.position"),
                              vec(path[index][0], 0, path[index][1])),
                 0.01);
  }
  funis_destroy(cable);
}

enum { SAMPLES = 8000 };
static const double INTERVAL = 0.004; // s

static double spectral_power(const double *signal, double frequency) {
  double in_phase = 0;
  double quadrature = 0;
  for (int index = 0; index < SAMPLES; index++) {
    double windowed = signal[index] * square(sin(PI * index / SAMPLES));
    in_phase += windowed * cos(2 * PI * frequency * index * INTERVAL);
    quadrature += windowed * sin(2 * PI * frequency * index * INTERVAL);
  }
  return hypot(in_phase, quadrature);
}

// The peak of the pin's force within 5 % of each frequency, after a nudge of the pin.
static void check_frequencies(double mass, const double frequencies[3]) {
  static double signal[SAMPLES];
  funis_simulation *cable = started(
      SWING, text("points.tip={'at':[0,0,-1.668],'mass':%g} ropes.r.elements=80 simulation.step=%g "
                  "points.pin={'at':[0,0,0],'velocity':[[0,[0,0,0]],[0.05,[0.002,0,0]],[0.1,[0,0,0]"
                  "]]} simulation.duration=99",
                  mass, INTERVAL));
  for (int index = 0; index < SAMPLES; index++) {
    assert_ok(cable, funis_step(cable));
    signal[index] = result(cable, "points.pin.force.x");
  }
  for (int mode = 0; mode < 3; mode++) {
    double peak = 0;
    double strongest = 0;
    for (int trial = -100; trial <= 100; trial++) {
      double frequency = frequencies[mode] * (1 + trial / 2000.0);
      double power = spectral_power(signal, frequency);
      peak = power > strongest ? frequency : peak;
      strongest = larger(strongest, power);
    }
    assert_relative(peak, frequencies[mode], 5e-3);
  }
  funis_destroy(cable);
}

TEST(b9_a_hanging_cable_has_its_tabulated_frequencies) {
  check_frequencies(0, (const double[]){0.46410, 1.06530, 1.67005});
  check_frequencies(0.34, (const double[]){0.40344, 1.73572, 3.32696});
}

// One element as a spring of 100 N/m with 1 kg on its end, loaded suddenly by 1 N.
static const char SPRING[] =
    "{'gravity': [0, 0, 0], 'materials': {'m': {'EA': 100, 'mass_per_length': 2}},"
    " 'points': {'a': {'at': [0, 0, 0], 'fixed': true}, 'b': {'at': [1, 0, 0], 'force': [[0.0123, "
    "[5, 0, 0]], [0.0123, [6, 0, 0]]]}},"
    " 'ropes': {'r': {'material': 'm', 'path': ['a', 'b'], 'length': 1, 'elements': 1}}, "
    "'simulation': {'duration': 1}}";

static double spring_error(double step, double damping_ratio, const char *overrides) {
  funis_simulation *spring = started(SPRING, text("simulation.step=%g %s", step, overrides));
  double damped = 10 * sqrt(1 - square(damping_ratio));
  double worst = 0;
  while (funis_time(spring) < 1) {
    assert_ok(spring, funis_step(spring));
    double time = larger(0, funis_time(spring) - 0.0123);
    double swing = exp(-10 * damping_ratio * time) *
                   (cos(damped * time) + 10 * damping_ratio / damped * sin(damped * time));
    worst = larger(worst, fabs(result(spring, "points.b.position.x") - (1.06 - 0.01 * swing)));
  }
  funis_destroy(spring);
  return worst;
}

static double order_of(double damping_ratio, const char *overrides) {
  return log2(spring_error(0.001, damping_ratio, overrides) /
              spring_error(0.0005, damping_ratio, overrides));
}

TEST(the_schemes_have_their_order_through_a_jump_between_steps) {
  assert_near(order_of(0, ""), 2, 0.1);
  assert_near(order_of(0.1, "materials.m.axial_damping=0.02"), 2, 0.15);
  assert_near(order_of(0.1, "materials.m.viscous_damping=4"), 2, 0.15);
  assert_near(
      order_of(0.1, "materials.m.viscous_damping=4 simulation.scheme=theta simulation.theta=0.5"),
      2, 0.1);
  assert_near(order_of(0, "simulation.scheme=theta"), 1, 0.1);
}

TEST(the_energy_balance_closes_with_work_and_each_kind_of_damping) {
  funis_simulation *span =
      finished(BAR, "gravity=[0,0,-9.81] simulation.duration=6 simulation.step=0.002 "
                    "ropes.r.tension=2e4 ropes.r.elements=40 "
                    "materials.m.axial_damping=0.01 materials.m.viscous_damping=0.2 "
                    "materials.m.transverse_damping=0.3 "
                    "points.b.velocity={'amplitude':[0.2,0.3,1],'frequency':0.7}");
  assert_above(result(span, "energy.dissipated"), 100);
  assert_below(fabs(result(span, "energy.residual")), 1e-3 * result(span, "energy.work"));
  funis_destroy(span);
}

TEST(rest_stays_at_rest_whatever_the_step) {
  for (int power = -5; power <= 1; power += 3) {
    funis_simulation *span =
        started("models/sheave.json", text("simulation.duration=1000 simulation.step=1e%d", power));
    double tension = result(span, "ropes.cable.tension_max");
    step_to(span, 20 * pow(10, power));
    assert_relative(result(span, "ropes.cable.tension_max"), tension, 1e-8);
    funis_destroy(span);
  }
}

// No key does this, but the kernel must read the lengths from the state alone.
TEST(a_rope_lengthened_in_the_state_hangs_lower_and_weighs_more) {
  funis_simulation *hoist =
      load("{'materials': {'wire': {'EA': 1e5, 'mass_per_length': 2, 'axial_damping': 0.2}},"
           " 'points': {'top': {'at': [0, 0, 0], 'fixed': true}, 'hook': {'at': [0, 0, -10], "
           "'mass': 100}},"
           " 'ropes': {'fall': {'material': 'wire', 'path': ['top', 'hook'], 'length': 10, "
           "'elements': 10}},"
           " 'simulation': {'duration': 8, 'step': 0.01}}",
           "");
  assert_ok(hoist, funis_start(hoist));
  const struct model *model = &hoist->model;
  struct state *state = &hoist->state;
  for (int step = 1; step <= 200; step++) {
    for (int element = 0; element < model->element_count; element++) {
      state->lengths.element[element] = 1 + 0.001 * step;
    }
    state_follow_lengths(state, model);
    state_gather_masses(state, model);
    step_to(hoist, 0.01 * step);
  }
  step_to(hoist, 8);
  assert_relative(result(hoist, "points.top.force.z"), -(100 + 2 * 12) * G, 1e-6);
  assert_relative(result(hoist, "points.hook.position.z"), -12 * (1 + (100 + 12) * G / 1e5), 1e-6);
  assert_near(model->laid_lengths.element[0], 1, 0);
  assert_relative(result(hoist, "ropes.fall.length"), 12, 1e-12);

  struct undo undo = {0};
  assert_true(undo_create(&undo, model, state, &hoist->arena));
  for (int round = 0; round < 2; round++) { // one change is taken back, and the next stands
    assert_true(undo_save(&undo, model, state, &hoist->balance.contacts));
    state->lengths.element[0] += 1;
    state_follow_lengths(state, model);
    assert_true(undo_restore(&undo, model, state, &hoist->balance.contacts));
    assert_relative(state_rope_length(state, model, model->ropes), 12 + round, 1e-12);
    assert_relative(state->lengths.mass[0], 1.2 + round, 1e-12);
    state->lengths.element[0] += 1;
    state_follow_lengths(state, model);
  }
  undo_destroy(&undo);
  funis_destroy(hoist);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(b7_a_sudden_pull_sends_a_step_of_tension_along_the_rope),
      cmocka_unit_test(b9_a_falling_cable_never_gains_energy),
      cmocka_unit_test(b9_the_released_tip_follows_its_tabulated_path),
      cmocka_unit_test(b9_a_hanging_cable_has_its_tabulated_frequencies),
      cmocka_unit_test(the_schemes_have_their_order_through_a_jump_between_steps),
      cmocka_unit_test(the_energy_balance_closes_with_work_and_each_kind_of_damping),
      cmocka_unit_test(rest_stays_at_rest_whatever_the_step),
      cmocka_unit_test(a_rope_lengthened_in_the_state_hangs_lower_and_weighs_more)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}

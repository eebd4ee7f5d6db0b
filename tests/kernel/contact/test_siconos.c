// The adapter's guards, and the Siconos route against the structured one.
#include "support/support.h"

struct pair {
  double delassus[36], free_motion[6], friction[2], reaction[6];
  struct local_problem problem;
};

// Two coupled contacts with unequal friction, built from their answer: the first slips with
// r = (2, -0.6), u = (0, 0.5); the second sticks with r = (1, 0.1).
static const double ANSWER[6] = {2, -0.6, 0, 1, 0.1, 0};

static void make_pair(struct pair *pair, double scale, bool rubbing) {
  *pair = (struct pair){.friction = {rubbing ? 0.3 : 0, rubbing ? 0.15 : 0}};
  pair->free_motion[1] = rubbing ? 0.5 * scale : 0;
  for (int row = 0; row < 6; row++) {
    for (int column = 0; column < 6; column++) {
      bool coupled = row % 3 < 2 && column % 3 < 2;
      double entry = scale * (row == column ? 2 : 0.4 * coupled);
      pair->delassus[6 * column + row] = entry;
      pair->free_motion[row] -= rubbing || column % 3 == 0 ? entry * ANSWER[column] : 0;
    }
  }
  pair->problem =
      (struct local_problem){2, pair->delassus, pair->free_motion, pair->friction, pair->reaction};
}

TEST(every_solver_finds_the_answer_at_any_scale) {
  struct siconos *siconos = siconos_create();
  for (int solver = SOLVER_NSN; solver <= SOLVER_PGS; solver++) {
    for (int power = -12; power <= 6; power += 6) {
      struct pair pair;
      bool rubbing = siconos_handles_friction(solver);
      make_pair(&pair, pow(10, power), rubbing);
      assert_below(siconos_solve(siconos, solver, &pair.problem), 1e-9);
      for (int row = 0; row < 6; row++) {
        assert_near(pair.reaction[row], rubbing || row % 3 == 0 ? ANSWER[row] : 0, 1e-8);
      }
    }
  }
  siconos_destroy(siconos);
}

TEST(problems_that_would_abort_siconos_are_refused) {
  struct siconos *siconos = siconos_create();
  for (int solver = SOLVER_NSN; solver <= SOLVER_PGS; solver++) {
    struct pair pair;
    make_pair(&pair, 1, false);
    pair.free_motion[3] = NAN;
    assert_true(isinf(siconos_solve(siconos, solver, &pair.problem)));
    make_pair(&pair, 1, false);
    pair.delassus[0] = 0;
    assert_true(isinf(siconos_solve(siconos, solver, &pair.problem)));
    pair.problem.count = 0;
    assert_near(siconos_solve(siconos, solver, &pair.problem), 0, 0);
  }
  struct pair pair;
  make_pair(&pair, 1, true);
  assert_true(isinf(siconos_solve(siconos, SOLVER_PGS, &pair.problem)));
  assert_true(isinf(siconos_solve(siconos, SOLVER_STRUCTURED, &pair.problem)));
  siconos_destroy(siconos);
}

TEST(a_problem_without_an_answer_is_not_called_solved) {
  struct siconos *siconos = siconos_create();
  struct pair pair;
  make_pair(&pair, 1, false);
  pair.delassus[3] = pair.delassus[18] =
      -3; // each contact pushes the other in faster than itself out
  assert_above(siconos_solve(siconos, SOLVER_LEMKE, &pair.problem), 1e-3);
  siconos_destroy(siconos);
}

// u = W r + q
static void find_motion(const struct pair *pair, const double *free_motion, double *motion) {
  for (int row = 0; row < 6; row++) {
    motion[row] = free_motion[row];
    for (int column = 0; column < 6; column++) {
      motion[row] += pair->delassus[6 * column + row] * pair->reaction[column];
    }
  }
}

TEST(siconos_is_called_only_when_a_status_changes) {
  struct siconos *siconos = siconos_create();
  struct pair pair;
  make_pair(&pair, 1, true);
  COPY(pair.reaction, ANSWER, 6);
  double vectors[4][6];
  struct subproblem part = {.problem = pair.problem,
                            .motion = vectors[0],
                            .settled_motion = vectors[1],
                            .change = vectors[2],
                            .work = vectors[3],
                            .factors = (double[36]){0},
                            .modes = (struct row_mode[6]){{0}},
                            .pivots = (int[6]){0},
                            .mode_count = -1};
  // The second contact's gap grows: not at all, a little, and then until it opens.
  const double shifts[] = {0, 0.1, 0.2, 5};
  long calls = 0;
  for (int round = 0; round < 4; round++) {
    struct pair shifted;
    make_pair(&shifted, 1, true);
    shifted.free_motion[3] += shifts[round];
    find_motion(&pair, shifted.free_motion, part.motion);
    assert_true(subproblem_settle(&part, siconos, SOLVER_NSN, &calls));
    assert_int_equal(calls, round == 3);
    assert_below(siconos_solve(siconos, SOLVER_LEMKE, &shifted.problem), 1e-12);
    for (int row = 0; row < 6; row++) {
      assert_near(pair.reaction[row], shifted.reaction[row], 1e-11);
    }
  }
  siconos_destroy(siconos);
}

static const char DRUM[] = "tests/models/drum.json";

TEST(b10_belt_drive_is_the_same_on_both_routes) {
  assert_below(route_difference("models/belt-drive.json", "simulation.duration=1", "siconos-nsn"),
               1e-5);
  assert_below(route_difference("models/belt-drive.json", "simulation.duration=1", "siconos-lemke"),
               1e-5);
}

TEST(b10_drum_is_the_same_on_both_routes) {
  const char *slipping =
      "simulation.duration=1 points.heavy.force=[[0,[0,0,-3000]],[0.8,[0,0,-4907]]]";
  assert_below(route_difference(DRUM, slipping, "siconos-nsn"), 1e-5);
  assert_below(route_difference(DRUM, slipping, "siconos-lemke"), 1e-5);
  assert_below(route_difference(DRUM, slipping, "siconos-prox"), 1e-5);
}

TEST(b10_chairlift_is_the_same_on_both_routes) {
  assert_below(route_difference("models/chairlift.json", "simulation.duration=1", "siconos-nsn"),
               1e-5);
}

TEST(the_full_cone_on_the_ground_is_the_same_on_both_routes) {
  // Damped, since a slack cable that snaps taut without it amplifies round-off.
  const char *sideways = "materials.cord.axial_damping=1e-3 "
                         "points.pulled.velocity=[[0.1,[0,0,0]],[0.2,[0.3,0.4,0]]] "
                         "ropes.cable.elements=12 simulation.duration=0.4";
  assert_below(route_difference("models/dragged-cable.json", sideways, "siconos-nsn"), 1e-5);
  assert_below(route_difference("models/dragged-cable.json", sideways, "siconos-lemke"), 1e-5);
  assert_below(route_difference("models/dragged-cable.json", sideways, "siconos-nsgs"), 1e-5);
}

TEST(frictionless_contact_is_the_same_on_the_lcp_solvers) {
  const char *smooth = "grounds.floor.friction=0 ropes.cable.elements=12 simulation.duration=0.4";
  assert_below(route_difference("models/dragged-cable.json", smooth, "siconos-lcp-newton"), 1e-5);
  assert_below(route_difference("models/dragged-cable.json", smooth, "siconos-pgs"), 1e-5);
}

TEST(a_brake_is_the_same_on_both_routes) {
  const char *braked =
      "wheels.driver.trip_at=0 wheels.driver.inertia=500 wheels.driver.brake_torque=7e4 "
      "wheels.driven.torque=0 ropes.belt.element_length=0.7 simulation.duration=1.2";
  assert_below(route_difference("models/belt-drive.json", braked, "siconos-nsn"), 1e-5);
  assert_below(route_difference("models/belt-drive.json", braked, "siconos-lemke"), 1e-5);
}

// An undamped cable that lands and snaps taut makes the plain iteration cycle.
TEST(auto_hands_a_cycling_step_to_siconos) {
  funis_simulation *simulation =
      finished("models/dragged-cable.json", "simulation.step=0.005 ropes.cable.elements=320");
  assert_above(result(simulation, "solver.siconos_steps"), 1);
  assert_below(result(simulation, "solver.max_penetration"), 1e-9);
  funis_destroy(simulation);
}

TEST(a_small_model_settles_that_by_smoothing_instead) {
  funis_simulation *simulation = finished("models/dragged-cable.json", "simulation.step=0.005");
  assert_near(result(simulation, "solver.siconos_steps"), 0, 0);
  assert_near(result(simulation, "solver.retried_steps"), 0, 0);
  funis_destroy(simulation);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(every_solver_finds_the_answer_at_any_scale),
      cmocka_unit_test(problems_that_would_abort_siconos_are_refused),
      cmocka_unit_test(a_problem_without_an_answer_is_not_called_solved),
      cmocka_unit_test(siconos_is_called_only_when_a_status_changes),
      cmocka_unit_test(b10_belt_drive_is_the_same_on_both_routes),
      cmocka_unit_test(b10_drum_is_the_same_on_both_routes),
      cmocka_unit_test(b10_chairlift_is_the_same_on_both_routes),
      cmocka_unit_test(the_full_cone_on_the_ground_is_the_same_on_both_routes),
      cmocka_unit_test(frictionless_contact_is_the_same_on_the_lcp_solvers),
      cmocka_unit_test(a_brake_is_the_same_on_both_routes),
      cmocka_unit_test(auto_hands_a_cycling_step_to_siconos),
      cmocka_unit_test(a_small_model_settles_that_by_smoothing_instead),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

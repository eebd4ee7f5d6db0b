// Elements that span many idlers, against closed forms and against the mesh of every idler.
#include "kernel/dynamics/scheme.h"
#include "kernel/solver/correction.h"
#include "kernel/solver/residual.h"
#include "support/long_conveyor.h"
#include "support/support.h"

#define EMPTY "conveyor.load_per_length=0 conveyor.drive.trip_at=null "

static int count_long_elements(const funis_simulation *belt) {
  int count = 0;
  FOR_EACH_LONG_ELEMENT (rope, element, &belt->model) {
    count++;
  }
  return count;
}

// Of the carrying side.
static int element_at(const funis_simulation *belt, double x) {
  const struct model *model = &belt->model;
  int element = 0;
  while (!(belt->state.position[model->tail[element]].x <= x &&
           belt->state.position[model->head[element]].x > x)) {
    element++;
  }
  return element;
}

struct pair {
  funis_simulation *joined, *single;
};

static struct pair on_both_meshes(funis_simulation *(*analyse)(const char *, const char *),
                                  const char *overrides) {
  struct pair pair = {analyse(LONG_CONVEYOR, overrides),
                      analyse(LONG_CONVEYOR, text("%s conveyor.bays_per_element=1", overrides))};
  assert_above(count_long_elements(pair.joined), 100);
  assert_int_equal(count_long_elements(pair.single), 0);
  return pair;
}

#define assert_alike(pair, name, share)                                                            \
  assert_relative(result((pair).joined, name), result((pair).single, name), share)

static void destroy_pair(struct pair pair) {
  funis_destroy(pair.joined);
  funis_destroy(pair.single);
}

// The figures are those of the mesh of every idler.
TEST(d8_an_overland_conveyor_stops_as_with_every_idler) {
  funis_simulation *belt = finished("tests/models/overland-6km.json", "");
  assert_below(result(belt, "solver.nodes"), 2000);
  assert_relative(result(belt, "extremes.ropes.belt.tension_min.min"), 22.6e3, 0.02);
  assert_relative(result(belt, "extremes.tensioner.travel.min"), -3.04, 0.02);
  assert_relative(result(belt, "extremes.tensioner.travel.max"), 2.31, 0.02);
  assert_relative(result(belt, "braking.stop_time"), 19.75, 0.02);
  assert_relative(result(belt, "extremes.conveyor.sag.max"), 0.01619, 0.02);
  assert_near(result(belt, "energy.residual") / result(belt, "energy.dissipated"), 0, 1e-3);
  assert_null(funis_warning(belt, 0));
  funis_destroy(belt);
}

TEST(a_stated_mesh_is_kept) {
  const char *stated[] = {"conveyor.element_length=1", "conveyor.mesh=moving",
                          "conveyor.bays_per_element=1", "conveyor.profile=[[0,0],[400,0]]"};
  for (int index = 0; index < 4; index++) {
    funis_simulation *belt = load(LONG_CONVEYOR, stated[index]);
    assert_int_equal(count_long_elements(belt), 0);
    funis_destroy(belt);
  }
  funis_simulation *belt = load(LONG_CONVEYOR, "conveyor.bays_per_element=3");
  double most = 0;
  FOR_EACH_LONG_ELEMENT (rope, element, &belt->model) {
    most = larger(most, belt->model.bays[element]);
  }
  assert_near(most, 3, 0);
  funis_destroy(belt);
  funis_status status = FUNIS_OK;
  belt = try_load(LONG_CONVEYOR, "conveyor.bays_per_element=3 conveyor.element_length=1", &status);
  assert_int_equal(status, FUNIS_BAD_INPUT);
  assert_contains(funis_error(belt), "conveyor.bays_per_element");
  funis_destroy(belt);
}

TEST(bays_stay_single_at_pulleys_in_tight_hollows_and_under_a_deep_sag) {
  const struct {
    const char *overrides;
    double x;
    bool is_long;
  } places[] = {{"", 5, false},
                {"", 600, true},
                {"conveyor.concave_radius=150", 600, false},
                {"conveyor.concave_radius=150", 900, true},
                {"conveyor.tensioner.force=60000", 500, false},
                {"conveyor.tensioner.force=60000", 1400, true}};
  for (size_t index = 0; index < sizeof places / sizeof *places; index++) {
    funis_simulation *belt = solved(LONG_CONVEYOR, places[index].overrides);
    assert_int_equal(element_is_long(&belt->model, element_at(belt, places[index].x)),
                     places[index].is_long);
    funis_destroy(belt);
  }
}

// On coarser elements its short wrap would make it a roller, which the belt cuts into.
TEST(a_snub_pulley_keeps_its_fine_mesh) {
  funis_simulation *belt = load("models/conveyor-overland.json", "");
  assert_above(count_long_elements(belt), 100);
  for (int index = 0; index < belt->model.passage_count; index++) {
    assert_false(belt->model.passages[index].by_segments);
  }
  funis_destroy(belt);
}

// The load takes up L (w a)^2 / (24 T^2) more of the belt, of which the take-up gives half.
TEST(at_rest_the_sag_and_what_it_takes_up_are_those_of_parabolas) {
  funis_simulation *belt =
      solved(LONG_CONVEYOR, "conveyor.profile=[[0,0],[1500,0]] conveyor.tensioner.force=40000");
  assert_true(element_is_long(&belt->model, element_at(belt, 750)));
  assert_relative(result(belt, "conveyor.carry.sag.10"),
                  125 * G * 1.5 / (8 * result(belt, "conveyor.carry.tension.10")), 0.002);
  assert_relative(result(belt, "conveyor.return.sag.10"), 25 * G * 3 / (8 * 20000), 0.02);
  assert_relative(result(belt, "tensioner.travel"),
                  -750 * (square(125) - square(25)) *
                      square(G * 1.5 / result(belt, "conveyor.carry.tension.10")) / 24,
                  0.01);
  funis_destroy(belt);
}

// N: the force with which the law balances at the present displacement.
static double settled_pull(struct balance *balance, int element) {
  for (int iteration = 0; iteration < 30; iteration++) {
    balance_evaluate(balance, 1e-8);
    CLEAR(balance->correction, balance->model->block_count);
    balance_advance(balance, 1);
  }
  return balance->cables.tension[element];
}

TEST(the_jacobian_is_the_derivative_of_the_law) {
  funis_simulation *belt = started(LONG_CONVEYOR, "");
  step_to(belt, 0.05);
  struct balance *balance = &belt->balance;
  struct scheme_step step = scheme_plan(&belt->model, &belt->state, 0.1);
  scheme_begin_step(&step, &belt->state, balance);
  int element = element_at(belt, 300);
  vec3 along = vec_unit(element_chord(&belt->model, belt->state.position, element));
  const double nudge = 1e-7;
  for (int power = -4; power <= -1; power++) { // from a shallow sag to one of 6 %
    double pulls[3];
    for (int index = 0; index < 3; index++) {
      double move = (double[]){-nudge, nudge, 0}[index] - pow(10, power);
      balance->displacement[belt->model.head[element]] = vec_scale(move, along);
      pulls[index] = settled_pull(balance, element);
    }
    balance_assemble(balance, SOLVER_STRUCTURED);
    vec3 change = sym_apply(sym_at(balance->system.matrix.springs, element), along);
    assert_relative(vec_dot(change, along), (pulls[1] - pulls[0]) / (2 * nudge), 1e-5);
  }
  funis_destroy(belt);
}

TEST(a_loss_of_power_is_that_of_every_idler_on_both_routes) {
  struct pair pair = on_both_meshes(finished, "");
  assert_alike(pair, "extremes.ropes.belt.tension_min.min", 0.02);
  assert_alike(pair, "extremes.conveyor.sag.max", 0.02);
  assert_alike(pair, "extremes.tensioner.travel.min", 0.01);
  assert_alike(pair, "drive.speed", 0.005);
  assert_alike(pair, "energy.dissipated", 0.002);
  assert_near(result(pair.joined, "energy.residual") / result(pair.joined, "energy.dissipated"), 0,
              2e-3);
  assert_null(warning_with(pair.joined, "flaps"));
  destroy_pair(pair);
  assert_below(route_difference(LONG_CONVEYOR, "simulation.duration=0.8", "siconos-nsn"), 1e-6);
}

TEST(a_hollow_that_lifts_only_in_a_start_is_found) {
  struct pair pair =
      on_both_meshes(finished, EMPTY "conveyor.drive.speed=[[0,0],[3,4]] simulation.start=rest "
                                     "conveyor.concave_radius=420");
  assert_near(result(pair.joined, "extremes.conveyor.lift.min"), 0, 0);
  assert_alike(pair, "extremes.conveyor.lift.max", 0.02);
  assert_non_null(warning_with(pair.joined, "off its idlers"));
  destroy_pair(pair);
}

// The take-up's force grows fourfold, which the mesh does not foresee.
TEST(long_elements_lift_out_of_a_hollow_too) {
  struct pair pair = on_both_meshes(
      finished, EMPTY "conveyor.tensioner.force=[[0,1e5],[3,4e5]] conveyor.tensioner.damping=1e5 "
                      "conveyor.concave_radius=620");
  assert_true(element_is_long(&pair.joined->model, element_at(pair.joined, 600)));
  assert_alike(pair, "extremes.conveyor.lift.max", 0.03);
  assert_non_null(warning_with(pair.joined, "off its idlers"));
  destroy_pair(pair);
}

TEST(a_belt_that_sags_in_a_stop_far_from_any_pulley_fails_its_check_and_is_warned_of) {
  struct pair pair = on_both_meshes(
      finished, "conveyor.tensioner.force=90000 limits.sag=0.02 simulation.duration=7");
  assert_above(result(pair.joined, "extremes.conveyor.sag.max"), 0.035);
  assert_alike(pair, "extremes.conveyor.sag.max", 0.05);
  assert_alike(pair, "extremes.ropes.belt.tension_min.min", 0.05);
  const struct channels *channels = &pair.joined->channels;
  vec3 place =
      pair.joined->extremes.items[channels_find(channels, "conveyor.sag")].place_of_greatest;
  assert_between(place.x, 100, 1400);
  assert_above(result(pair.joined, "checks.0.utilisation"), 1.5);
  assert_non_null(warning_with(pair.joined, "set conveyor.bays_per_element to 1"));
  assert_null(warning_with(pair.single, "bays_per_element"));
  destroy_pair(pair);
}

TEST(a_belt_that_goes_slack_far_from_any_pulley_is_an_incident) {
  funis_simulation *belt =
      finished(LONG_CONVEYOR, "conveyor.tensioner.force=60000 conveyor.drive.brake_torque=30000 "
                              "conveyor.fine_length=20 simulation.duration=8");
  assert_above(result(belt, "extremes.conveyor.sag.max"), 0.1);
  assert_non_null(warning_with(belt, "goes slack"));
  funis_destroy(belt);
}

// The heap is a third of an element long, so the element's mean load would miss its sag.
TEST(a_heap_that_lies_or_travels_has_its_own_sag) {
  for (int is_fed = 0; is_fed < 2; is_fed++) {
    struct pair pair = on_both_meshes(
        finished,
        text(EMPTY "conveyor.sections.heap={'from':300,'to':304,'load_per_length':200} %s",
             is_fed ? "conveyor.feed=0" : ""));
    assert_relative(result(pair.joined, "conveyor.load"), 800, is_fed ? 0.15 : 0.002);
    assert_relative(
        result(pair.joined, "conveyor.sag"),
        225 * G * 1.5 / (8 * (result(pair.joined, "conveyor.carry.tension.4") - 225 * 16)), 0.02);
    assert_alike(pair, "extremes.conveyor.sag.max", 0.06); // single bays overshoot as it passes
    assert_relative(pair.joined->state.heaviest_load[element_at(pair.joined, is_fed ? 318 : 302)],
                    200, 0.01);
    destroy_pair(pair);
  }
}

TEST(a_front_of_load_travels_over_long_elements) {
  struct pair pair = on_both_meshes(finished, EMPTY
                                    "conveyor.feed=150 simulation.duration=25 simulation.step=0.1");
  assert_true(element_is_long(&pair.joined->model, element_at(pair.joined, 75)));
  assert_relative(result(pair.joined, "conveyor.load"), 150 * 4 * 25, 0.01);
  assert_alike(pair, "conveyor.carry.sag.1", 0.02);
  assert_above(result(pair.joined, "conveyor.carry.sag.1"),
               6 * result(pair.joined, "conveyor.carry.sag.2"));
  assert_alike(pair, "drive.pull", 0.005);
  assert_near(result(pair.joined, "energy.residual") / result(pair.joined, "energy.dissipated"), 0,
              2e-3);
  destroy_pair(pair);
}

static funis_simulation *vibrated(const char *model, const char *overrides) {
  funis_simulation *belt = load(model, overrides);
  assert_ok(belt, funis_solve_modes(belt));
  return belt;
}

// At this tension the sag gives as much as the belt stretches.
TEST(the_modes_are_those_of_every_idler_until_the_bays_would_flap) {
  struct pair pair = on_both_meshes(vibrated, "conveyor.tensioner.force=60000 modes.count=4");
  for (int index = 0; index < 4; index++) {
    assert_alike(pair, text("modes.%d.frequency", index), 0.005);
    assert_alike(pair, text("modes.%d.growth_rate", index), 0.02);
  }
  assert_null(warning_with(pair.joined, "flaps"));
  destroy_pair(pair);
  funis_simulation *belt = vibrated(LONG_CONVEYOR, "conveyor.tensioner.force=60000 modes.count=30");
  assert_non_null(warning_with(belt, "long elements leave those modes out"));
  funis_destroy(belt);
}

TEST(a_checkpoint_of_format_1_goes_on_with_every_idler) {
  const char *model = "tests/formats/1/conveyor-long/model.json";
  funis_simulation *whole = finished(model, "simulation.duration=1");
  funis_simulation *resumed = load(model, "simulation.duration=1");
  assert_ok(resumed, funis_resume(resumed, "tests/formats/1/conveyor-long"));
  step_to(resumed, 1);
  assert_above(count_long_elements(whole), 100);
  assert_int_equal(count_long_elements(resumed), 0);
  assert_relative(result(resumed, "drive.speed"), result(whole, "drive.speed"), 0.005);
  funis_destroy(whole);
  funis_destroy(resumed);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(d8_an_overland_conveyor_stops_as_with_every_idler),
      cmocka_unit_test(a_stated_mesh_is_kept),
      cmocka_unit_test(bays_stay_single_at_pulleys_in_tight_hollows_and_under_a_deep_sag),
      cmocka_unit_test(a_snub_pulley_keeps_its_fine_mesh),
      cmocka_unit_test(at_rest_the_sag_and_what_it_takes_up_are_those_of_parabolas),
      cmocka_unit_test(the_jacobian_is_the_derivative_of_the_law),
      cmocka_unit_test(a_loss_of_power_is_that_of_every_idler_on_both_routes),
      cmocka_unit_test(a_hollow_that_lifts_only_in_a_start_is_found),
      cmocka_unit_test(long_elements_lift_out_of_a_hollow_too),
      cmocka_unit_test(
          a_belt_that_sags_in_a_stop_far_from_any_pulley_fails_its_check_and_is_warned_of),
      cmocka_unit_test(a_belt_that_goes_slack_far_from_any_pulley_is_an_incident),
      cmocka_unit_test(a_heap_that_lies_or_travels_has_its_own_sag),
      cmocka_unit_test(a_front_of_load_travels_over_long_elements),
      cmocka_unit_test(the_modes_are_those_of_every_idler_until_the_bays_would_flap),
      cmocka_unit_test(a_checkpoint_of_format_1_goes_on_with_every_idler),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

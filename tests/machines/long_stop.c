// The chairlift's stops on two meshes, and the speed sweep.
#include "support/support.h"

static void compare(funis_simulation *in_place, funis_simulation *fine, const char *name,
                    double share) {
  check_between(result(in_place, name) / result(fine, name), 1 - share, 1 + share, name, __FILE__,
                __LINE__);
}

// The default settings, against a fine moving mesh with short steps.
static void check_stop(const char *model) {
  funis_simulation *in_place = started(model, "");
  double kinetic = result(in_place, "energy.kinetic");
  step_to(in_place, funis_duration(in_place));
  funis_simulation *fine = finished(model, "simulation.step=0.0025 ropeway.element_length=0.25");
  assert_true(in_place->model.has_flow && !fine->model.has_flow);
  const char *close[] = {"braking.stop_time", "braking.stop_distance",
                         "extremes.ropes.haul.tension_max.max", "extremes.tensioner.travel.min",
                         "extremes.tensioner.travel.max"};
  const char *near[] = {"worst.swing.value", "braking.peak_deceleration",
                        "worst.deceleration.value", "worst.friction_used.value"};
  for (size_t index = 0; index < sizeof close / sizeof *close; index++) {
    compare(in_place, fine, close[index], 0.01);
  }
  for (size_t index = 0; index < sizeof near / sizeof *near; index++) {
    compare(in_place, fine, near[index], 0.03);
  }
  for (int index = 0; index < fine->channels.count; index++) {
    const struct channel *channel = &fine->channels.items[index];
    if (channel->role == ROLE_TOWER_LOAD || channel->role == ROLE_ROLLER_LOAD) {
      compare(in_place, fine, text("extremes.%s.min", channel->name), 0.03);
      compare(in_place, fine, text("extremes.%s.max", channel->name), 0.03);
    }
  }
  double imbalance = larger(result(in_place, "extremes.energy.residual.max"),
                            -result(in_place, "extremes.energy.residual.min"));
  assert_below(imbalance / kinetic, 0.01);
  funis_destroy(in_place);
  funis_destroy(fine);
}

TEST(the_stop_loaded_up_is_converged) {
  check_stop("models/chairlift-stop-up.json");
}

TEST(the_stop_loaded_down_is_converged) {
  check_stop("models/chairlift-stop-down.json");
}

// A span that draws rope from a tensioner swings as a string of the smeared mass does.
TEST(the_span_pumps_when_chairs_pass_at_its_frequency) {
  funis_simulation *sweep = finished("models/speed-sweep.json", "");
  double speed = 3 + 3.5 / 600 * result(sweep, "extremes.ropes.haul.lowest_z.time_of_min");
  double spacing = result(sweep, "ropes.haul.length") / sweep->model.carrier_count;
  double frequency = sqrt(80000 / (4 + 780 / spacing)) / (2 * 165);
  assert_relative(speed / spacing, frequency, 0.15);
  funis_destroy(sweep);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(the_stop_loaded_up_is_converged),
      cmocka_unit_test(the_stop_loaded_down_is_converged),
      cmocka_unit_test(the_span_pumps_when_chairs_pass_at_its_frequency),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

// An overland conveyor with a break starts on its moving mesh as it does in place.
#include "support/judged.h"

TEST(kilometres_of_running_belt_can_part) {
  funis_simulation *whole = started("models/conveyor-overland.json", "");
  funis_simulation *cut = started(
      "models/conveyor-overland.json",
      "conveyor.break={'at':100,'time':0.002} simulation.duration=0.01 simulation.step=0.002");
  assert_relative(result(cut, "drive.pull"), result(whole, "drive.pull"), 0.01);
  assert_relative(result(cut, "drive.tension_in"), result(whole, "drive.tension_in"), 0.005);
  step_to(cut, 0.01);
  assert_contains(names_in(cut, "incidents"), "break");
  assert_contains(failed_checks(cut), "control");
  funis_destroy(whole);
  funis_destroy(cut);
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(kilometres_of_running_belt_can_part)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}

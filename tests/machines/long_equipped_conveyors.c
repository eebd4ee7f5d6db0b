// The line calculation against steady running, on random conveyors with all their equipment.
#include "support/plausible.h"

enum { CONVEYORS = 40 };

// A rise may cancel the resistances, so the pull is judged against those.
static void compare(const struct machine *machine) {
  const char *steady =
      text("%s conveyor.drive.trip_at=null conveyor.drive.brakes=null conveyor.feed=null "
           "conveyor.load_per_length=null simulation={'start':'running','duration':4}",
           machine->is_coupled ? "" : text("conveyor.drive.speed=%.17g", machine->speed));
  funis_simulation *line = calculated(machine->json, steady);
  funis_simulation *run = started(machine->json, steady);
  const char *const names[] = {"conveyor.power", "drive.tension_in", "drive.tension_out", NULL};
  double means[3] = {0};
  step_averaging(run, 4, names, means);
  double resisting =
      result(line, "conveyor.main_resistance") + result(line, "conveyor.local_resistance");
  double speed = result(line, "drive.speed");
  double power = result(line, "conveyor.power");
  assert_below(fabs(means[0] - power) / larger(fabs(power), resisting * speed), 0.01);
  // The line leaves out rho v^2, which adds to the tension unless the belt's length is fixed.
  bool is_locked = run->model.wheels[run->model.tensioner].slide.lock_at < 0;
  double flux = is_locked ? 0 : run->model.ropes->material.mass_per_length * square(speed);
  for (int side = 1; side <= 2; side++) {
    assert_below(fabs((means[side] - flux) / result(line, names[side]) - 1), 0.01);
  }
  funis_destroy(line);
  funis_destroy(run);
}

TEST(the_line_calculation_and_a_steady_run_agree) {
  for (int number = CONVEYOR, count = 0; count < CONVEYORS; number += MACHINE_KINDS) {
    struct machine machine;
    draw_machine(&machine, number);
    if (machine.is_equipped) {
      compare(&machine);
      count++;
    }
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(the_line_calculation_and_a_steady_run_agree),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

#include "circuit.h"

#include "support.h"

static const char CHAIRLIFT[] = "models/chairlift.json";

static double peak_load(funis_simulation *lift, int tower, const char *side) {
  return larger(fabs(result(lift, text("extremes.towers.p%d.%s.force.z.min", tower, side))),
                fabs(result(lift, text("extremes.towers.p%d.%s.force.z.max", tower, side))));
}

void check_chairlift_run(double duration) {
  funis_simulation *line = load(CHAIRLIFT, "");
  assert_ok(line, funis_solve_line(line));
  funis_simulation *lift = started(CHAIRLIFT, "");
  double pull = 0;
  step_averaging(lift, duration, (const char *const[]){"drive.pull", NULL}, &pull);
  assert_relative(pull, result(line, "drive.pull"), 3e-2);
  assert_near(result(lift, "solver.unconverged_steps"), 0, 0);
  assert_below(result(lift, "solver.max_penetration"), 1e-3);
  assert_below(fabs(result(lift, "energy.residual")), 1e-2 * result(lift, "energy.work"));
  assert_null(funis_warning(lift, 0));

  // The error of a step goes as its cube, so this halves the steps too.
  funis_simulation *finer = started(
      CHAIRLIFT,
      "ropeway.mesh=in_place ropeway.element_length=0.25 simulation.step_tolerance=1.25e-5");
  step_to(finer, duration);
  const char *peak = "extremes.ropes.haul.tension_max.max";
  assert_relative(result(finer, peak), result(lift, peak), 1e-2);
  double worst = 0;
  for (int tower = 0; tower < 8; tower++) {
    worst = larger(worst, fabs(peak_load(finer, tower, "up") / peak_load(lift, tower, "up") - 1));
    worst =
        larger(worst, fabs(peak_load(finer, tower, "down") / peak_load(lift, tower, "down") - 1));
  }
  assert_below(worst, 5e-2);
  funis_destroy(line);
  funis_destroy(lift);
  funis_destroy(finer);
}

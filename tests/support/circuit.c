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

  // These chairs have no hangers, so the two meshes differ in their shocks on the towers.
  funis_simulation *moving = started(CHAIRLIFT, MOVING_MESH);
  funis_simulation *finer = started(CHAIRLIFT, "simulation.step=0.005 ropeway.element_length=0.25");
  step_to(moving, duration);
  step_to(finer, duration);
  const char *peak = "extremes.ropes.haul.tension_max.max";
  assert_relative(result(finer, peak), result(lift, peak), 1e-2);
  double worst = 0;
  for (int tower = 0; tower < 8; tower++) {
    worst = larger(worst, fabs(peak_load(finer, tower, "up") / peak_load(moving, tower, "up") - 1));
    worst =
        larger(worst, fabs(peak_load(finer, tower, "down") / peak_load(moving, tower, "down") - 1));
  }
  assert_below(worst, 5e-2);
  funis_destroy(line);
  funis_destroy(lift);
  funis_destroy(moving);
  funis_destroy(finer);
}

// The skyline, the zip line and the friction hoist: converged, in balance, and failing if faulty.
#include "support/judged.h"

#include <string.h>

static const char SKYLINE[] = "models/skyline.json";
static const char ZIP_LINE[] = "models/zip-line.json";
static const char HOIST[] = "models/friction-hoist.json";

static void check_halving(const char *path, const char *stop_time) {
  funis_simulation *runs[2] = {finished(path, "")};
  const struct model *model = &runs[0]->model;
  char halved[MESSAGE_SIZE];
  format_text(halved, sizeof halved, "simulation.step=%g", model->settings.step / 2);
  for (const struct rope *rope = model->ropes; rope < model->ropes + model->rope_count; rope++) {
    int used = (int)strlen(halved);
    format_text(halved + used, (int)sizeof halved - used, " ropes.%s.elements=%d", rope->name,
                2 * (rope->element_count - rope->spare_count));
  }
  runs[1] = finished(path, halved);
  assert_relative(result(runs[0], stop_time), result(runs[1], stop_time), 0.01);
  for (const struct rope *rope = model->ropes; rope < model->ropes + model->rope_count; rope++) {
    char peak[MESSAGE_SIZE];
    format_text(peak, sizeof peak, "extremes.ropes.%s.tension_max.max", rope->name);
    assert_relative(result(runs[0], peak), result(runs[1], peak), 0.01);
  }
  double imbalance = larger(result(runs[0], "extremes.energy.residual.max"),
                            -result(runs[0], "extremes.energy.residual.min"));
  assert_below(imbalance / result(runs[0], "extremes.energy.kinetic.max"), 0.01);
  assert_string_equal(failed_checks(runs[0]), "");
  assert_string_equal(names_in(runs[0], "incidents"), "");
  funis_destroy(runs[0]);
  funis_destroy(runs[1]);
}

TEST(each_model_passes_and_is_converged) {
  check_halving(SKYLINE, "braking.stop_time");
  check_halving(ZIP_LINE, "extremes.points.trolley.along.time_of_max");
  check_halving(HOIST, "braking.stop_time");
}

TEST(each_faulty_variant_fails) {
  const char *faults[][4] = {
      {SKYLINE, "points.yarder.winch.brakes.band.torque=3000", "at_rest", "no_stop"},
      {SKYLINE, "points.yarder.winch.stored=100", "control", "out_of_rope"},
      {SKYLINE, "points.logs.mass=3200", "safety_factor", "runaway"},
      {ZIP_LINE, "points.rider.mass=130", "control", "end_stop"},
      {HOIST, "wheels.koepe.brakes.discs={'torque':2500000}", "deceleration", "rope_slip"},
      {HOIST, "wheels.koepe.friction=0.12", "control", "rope_slip"}};
  for (size_t index = 0; index < sizeof faults / sizeof *faults; index++) {
    funis_simulation *simulation = finished(faults[index][0], faults[index][1]);
    assert_contains(failed_checks(simulation), faults[index][2]);
    assert_contains(names_in(simulation, "incidents"), faults[index][3]);
    funis_destroy(simulation);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(each_model_passes_and_is_converged),
      cmocka_unit_test(each_faulty_variant_fails),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

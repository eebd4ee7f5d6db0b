// The line calculation against a long ramp in a run, and against statics on lines drawn at random.
#include "support/support.h"

#include <string.h>

static const char GONDOLA[] = "benchmarks/gondola-2300.json";

// The mean is over 72 m, one spacing of the cabins, at the end of a ramp of 20 s.
TEST(l2_the_pull_is_the_mean_of_a_long_ramp) {
  for (int way = -1; way <= 1; way += 2) {
    funis_simulation *line = calculated(GONDOLA, text("line.acceleration=%g", 0.3 * way));
    funis_simulation *run = started(
        GONDOLA, text("ropeway.drive={'at':'top','speed':[[0,%g],[20,%g]]} simulation.duration=20",
                      4.0 - 3 * way, 4.0 + 3 * way));
    double pull = 0;
    step_to(run, 2);
    step_averaging(run, 20, (const char *[]){"drive.pull", NULL}, &pull);
    assert_relative(result(line, "drive.pull"), pull, 0.04);
    funis_destroy(line);
    funis_destroy(run);
  }
}

enum { LINES = 20, TOWERS = 3, OFFSETS = 24, MODEL_SIZE = 2048 };

#define APPEND(model, ...)                                                                         \
  format_text((model) + strlen(model), MODEL_SIZE - (int)strlen(model), __VA_ARGS__)

// The rope leaves its stations level, as on a real line. Returns the carriers' spacing.
static double draw_line(uint64_t *seed, char *model) {
  double x = 0;
  double z = 0;
  double slope = uniform(seed, 0.3, 0.5);
  format_text(model, MODEL_SIZE, "{'ropeway':{'material':'haul','gauge':5,'towers':{");
  for (int tower = 0; tower <= TOWERS; tower++) {
    double run = uniform(seed, 35, 130);
    x += run;
    z += tower == 0 || tower == TOWERS ? 0 : run * slope;
    slope -= uniform(seed, -0.02, 0.06);
    if (tower < TOWERS) {
      APPEND(model, "%s't%d':{'x':%g,'z':%g,'%s':%d}", tower ? "," : "", tower, x, z,
             uniform(seed, 0, 1) < 0.6 ? "rollers" : "radius", (int)uniform(seed, 6, 12));
    }
  }
  double spacing = uniform(seed, 35, 90);
  APPEND(model, "},'bottom':{'x':0,'z':0,'friction':0.3},'top':{'x':%g,'z':%g,'friction':0.3},", x,
         z);
  APPEND(model, "'element_length':0.4,'tensioner':{'at':'%s','force':%g},",
         uniform(seed, 0, 1) < 0.5 ? "top" : "bottom", uniform(seed, 2.6e5, 4e5));
  APPEND(model, "'drive':{'at':'%s','speed':0},", uniform(seed, 0, 1) < 0.5 ? "top" : "bottom");
  APPEND(model, "'ice':{'thickness':%g,'density':700},", larger(0, uniform(seed, -0.03, 0.03)));
  APPEND(model, "'carriers':{'spacing':%g,'mass':400,'drag_area':3,'payload':{'up':%g}}},", spacing,
         uniform(seed, 0, 600));
  APPEND(model, "'fluid':{'velocity':[0,%g,0]},", larger(0, uniform(seed, -25, 25)));
  APPEND(model, "'materials':{'haul':{'EA':6e7,'mass_per_length':5.5,'diameter':0.038}}}");
  return spacing;
}

// How far the worst state of statics lies beyond the envelope.
struct excess {
  double load; // over the tower's greatest
  double sag;  // m
};

static void compare(funis_simulation *line, funis_simulation *rest, struct excess *excess) {
  for (int place = 0; place < 2 * TOWERS + 2; place++) {
    const char *side = place % 2 ? "down" : "up";
    excess->sag =
        larger(excess->sag, result(rest, text("spans.%s.%d.sag", side, place / 2)) -
                                result(line, text("spans.%s.%d.sag_max", side, place / 2)));
    if (place < 2 * TOWERS) {
      double load = result(rest, text("towers.t%d.%s.load", place / 2, side));
      double least = result(line, text("towers.t%d.%s.load_min", place / 2, side));
      double most = result(line, text("towers.t%d.%s.load_max", place / 2, side));
      excess->load = larger(excess->load, larger(load - most, least - load) / most);
    }
  }
}

TEST(statics_stays_within_the_envelope_at_every_offset) {
  struct excess excess = {0};
  uint64_t seed = 16;
  for (int index = 0; index < LINES; index++) {
    char model[MODEL_SIZE];
    double spacing = draw_line(&seed, model);
    funis_simulation *line = calculated(text("%s", model), "");
    for (int offset = 0; offset < OFFSETS; offset++) {
      funis_simulation *rest = solved(
          text("%s", model), text("ropeway.carriers.offset=%g", 1.1 * spacing * offset / OFFSETS));
      compare(line, rest, &excess);
      funis_destroy(rest);
    }
    funis_destroy(line);
  }
  assert_below(excess.load, 0.01);
  assert_below(excess.sag, 0.02);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(l2_the_pull_is_the_mean_of_a_long_ramp),
      cmocka_unit_test(statics_stays_within_the_envelope_at_every_offset),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

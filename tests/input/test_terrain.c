// Terrain that does not fit its line is doubted from the geometry alone.
#include "kernel/measure/clearance.h"
#include "support/support.h"

static const char LIFT[] = "models/tutorial.json";

// The tutorial's terrain, taken on to the stations.
static const double GROUND[][2] = {{0, -3},   {25, -3},  {60, 6},   {110, 23}, {170, 40},
                                   {230, 61}, {295, 78}, {335, 91}, {360, 98}};

struct slip {
  double x_scale, x_shift, z_scale, z_shift;
  const char *warning;
};

static funis_simulation *with_slip(const struct slip *slip) {
  enum { COUNT = sizeof GROUND / sizeof *GROUND };
  const char *rows = "";
  for (int index = 0; index < COUNT; index++) {
    const double *corner = GROUND[slip->x_scale < 0 ? COUNT - 1 - index : index];
    rows = text("%s%s[%g,%g]", rows, index ? "," : "", slip->x_scale * corner[0] + slip->x_shift,
                slip->z_scale * corner[1] + slip->z_shift);
  }
  return load(LIFT, text("ropeway.terrain=[%s]", rows));
}

TEST(a_wrong_unit_datum_origin_or_direction_is_warned_of) {
  static const struct slip SLIPS[] = {{3.2808, 0, 3.2808, 0, "if it were in feet"},
                                      {3.2808, 0, 1, 0, "if it were in feet"},
                                      {1, 0, 3.2808, 0, "above ropeway.towers.t4"},
                                      {0.001, 0, 1, 0, "covers 0 % of the line"},
                                      {1000, 0, 1000, 0, "below"},
                                      {1, 0, 0, 0, "104 m below ropeway.top"},
                                      {1, 0, 1, -50, "below even the lowest tower"},
                                      {1, 0, 1, 48, "above ropeway.towers.t1"},
                                      {1, 100, 1, 0, "leaves out 100 m at the bottom"},
                                      {-1, 360, 1, 0, "above ropeway.towers.t1"}};
  for (size_t index = 0; index < sizeof SLIPS / sizeof *SLIPS; index++) {
    funis_simulation *lift = with_slip(&SLIPS[index]);
    assert_contains(warning_with(lift, "ropeway.terrain"), SLIPS[index].warning);
    funis_destroy(lift);
  }
}

TEST(long_surveys_in_feet_and_missing_data_are_warned_of) {
  static const char *const TERRAINS[][2] = {
      {"[[-900,-10],[82,-10],[361,75],[755,200],[1181,322],[2500,322]]", "if it were in feet"},
      {"[[0,-3],[110,23],[150,-9999],[160,-9999],[230,61],[360,98]]", "missing data"}};
  for (size_t index = 0; index < sizeof TERRAINS / sizeof *TERRAINS; index++) {
    funis_simulation *lift = load(LIFT, text("ropeway.terrain=%s", TERRAINS[index][0]));
    assert_contains(warning_with(lift, "ropeway.terrain"), TERRAINS[index][1]);
    funis_destroy(lift);
  }
}

TEST(terrain_that_fits_is_left_in_peace) {
  static const char *const TERRAINS[] = {
      "[[25,-3],[110,23],[230,61],[335,91]]",
      "[[-900,-40],[18,-3],[110,23],[230,61],[360,98],[2500,400]]",
      "[[0,-3],[18,-3],[110,23],[150,-60],[190,-70],[230,61],[360,98]]"};
  for (size_t index = 0; index < sizeof TERRAINS / sizeof *TERRAINS; index++) {
    funis_simulation *lift = load(LIFT, text("ropeway.terrain=%s", TERRAINS[index]));
    assert_null(warning_with(lift, "ropeway.terrain"));
    assert_true(clearance_cover(&lift->model).is_enough);
    funis_destroy(lift);
  }
}

TEST(the_cover_says_what_the_clearance_leaves_out) {
  funis_simulation *lift = load(LIFT, "ropeway.terrain=[[25,-3],[60,6],[115,23]]");
  struct terrain_cover cover = clearance_cover(&lift->model);
  assert_near(cover.share, 0.25, 1e-15);
  assert_near(cover.left_out[0], 25, 0);
  assert_near(cover.left_out[1], 245, 0);
  assert_false(cover.is_enough);
  assert_non_null(warning_with(lift, "covers 25 % of the line, from x = 25 to 115"));
  funis_destroy(lift);
  // On a long line a small share is still several spans.
  struct ground terrain = {.corner_count = 2, .corners = (vec3[]){{{60, 0, 0}}, {{6500, 0, 0}}}};
  assert_false(cover_between(&terrain, 0, 7000).is_enough);
  assert_true(cover_between(&terrain, 0, 6600).is_enough);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_wrong_unit_datum_origin_or_direction_is_warned_of),
      cmocka_unit_test(long_surveys_in_feet_and_missing_data_are_warned_of),
      cmocka_unit_test(terrain_that_fits_is_left_in_peace),
      cmocka_unit_test(the_cover_says_what_the_clearance_leaves_out),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

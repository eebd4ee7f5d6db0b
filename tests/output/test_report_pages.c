// What a browser makes of report.html, on the screen and on paper. One browser looks at all the
// reports, and each test reads what it saw.
#include "support/shell.h"
#include "support/support.h"

#include <stdlib.h>
#include <string.h>

static char folder[1024];
static char *seen;

static const char *browse(void) {
  skip_under_sanitizers();
  if (!seen) {
    format_text(folder, sizeof folder, "%s", scratch_folder("report-pages"));
    assert_script(folder,
                  "rm -rf $D/* && tests/make_reports.sh $F $D >$D/log 2>&1 || ! tail $D/log");
    assert_script(folder,
                  "tests/browse_reports.sh $D lift,turn,belt,beltline,line,spans,net,modes,speeds,"
                  "beltcases,solvers,text,failed,tackle,study,study/cases/empty,search,conflict,"
                  "released,released-study,released-response >$D/seen");
    seen = read_file(text("%s/seen", folder));
    assert_non_null(seen);
  }
  return seen;
}

static int forget(void **unused __attribute__((unused))) {
  free(seen);
  return 0;
}

// `parts` must all be in the probe's line on the folder `name`, which must also print well.
static void assert_seen(const char *name, const char *const *parts) {
  static char line[1 << 16];
  const char *all = browse();
  const char *start = strstr(all, text("\n%s | ", name));
  if (!start) {
    fail_msg("nothing was seen of %s in: %s", name, all);
    return;
  }
  format_text(line, sizeof line, "%.*s", (int)strcspn(start + 1, "\n"), start + 1);
  for (; *parts; parts++) {
    assert_contains(line, *parts);
  }
  assert_contains(line, "injected=0 | undefined=false | round-off=false | faults on paper: none");
  assert_null(strstr(line, "incomplete"));
  assert_true(!strstr(line, "bad:") || !strstr(line, "good:"));
}
#define ASSERT_SEEN(name, ...) assert_seen(name, (const char *const[]){__VA_ARGS__, NULL})

TEST(the_verdict_the_motion_and_the_charts_are_shown) {
  const char *moves = "drawn=true | zooms=true | scrubs=true";
  ASSERT_SEEN("lift", moves, "t = 0.3 s | plays=true", "Peak speed 4.000 m/s", "Tower loads",
              "Envelope of haul over every step (kN)", "Tension over place and time",
              "Power of the drive (kW)", "Travel of the tensioner (m)", "Swing of carriers");
  ASSERT_SEEN("turn", moves, "Motion | Plan |", "haul rope at top bullwheel");
  ASSERT_SEEN("belt", moves, "plays=true", "Sag over idler spacing", "Energy, change since");
  ASSERT_SEEN("net", "neutral: Finished. Nothing was checked", "drawn=true", "Tension (kN)");
  ASSERT_SEEN("speeds", "drawn=true", "Critical speed 127.", "Campbell diagram");
  ASSERT_SEEN("solvers", "good: Finished. 2 of the 2 problems", "From a cold start");
  ASSERT_SEEN("text", "&lt;/script&gt;&lt;img src=x&gt;&lt;!--&lt;script&gt;", "caution: 1 warning",
              moves, "Greatest tension 2.");
  ASSERT_SEEN("failed", "bad: FAILED: the analysis did not finish");
}

TEST(the_governing_check_leads_with_its_margin_and_its_place) {
  ASSERT_SEEN("line", "bad: 1 of 7 checks FAILED: safety_factor",
              "The governing check is safety_factor: 4.5", "limit of 9.000, a margin of -4.4",
              "Where: haul rope at tower p7, up side.", "Utilisation; Where | safety_factor",
              "Overrides; limits.safety_factor = 9",
              "ropeway.tensioner; at bottom force 280 000 N");
  ASSERT_SEEN("lift", "in span p0–p1, ", "tower p2, down side, at 0.", "Least tension 13",
              "kN haul rope at tower p0, ", "filter=true");
  ASSERT_SEEN("belt", "belt on the return side at x = ");
}

TEST(a_place_leads_to_its_moment_and_the_picture_follows_a_moving_pulley) {
  ASSERT_SEEN("lift", "links=true");
  ASSERT_SEEN("belt", "links=true");
  ASSERT_SEEN("tackle", "pulley moves=true | follows=true");
}

TEST(a_conveyors_study_shows_its_tables_and_the_checks_that_some_cases_lack) {
  ASSERT_SEEN("beltcases", "running_safety_factor was checked in only 1 of them", "Sizing",
              "Curves", "Transitions", "Stations");
}

TEST(each_of_several_drives_is_named) {
  ASSERT_SEEN("beltline", "Power at tail pulley 399.7 kW", "Power at head pulley 799.5 kW",
              "Power of all drives 1199 kW");
}

TEST(the_resonance_nearest_to_the_line_speed_comes_first) {
  ASSERT_SEEN("modes", "drawn=true", "Lowest frequency 0.185", "Resonance nearest to 4 m/s 3.",
              "resonances in order=true");
}

TEST(a_plot_says_why_it_differs_from_the_extremes) {
  ASSERT_SEEN("text", "A ring lies beyond its line");
  ASSERT_SEEN("lift", "The limit of stroke_max, 1.2 m, is off the scale");
}

TEST(measurements_and_design_tables_are_shown) {
  ASSERT_SEEN("tackle", "points.haul.position.z, measured",
              "points.haul.position.z; 0.02500 m; 0.04000 m; 0.500 s",
              "model.json does not have the checksum");
  ASSERT_SEEN("search", "Tower; Side; Kind; Load min (kN); in case; Deflection (°)",
              "7; up; support; 1.50; 1; 5.73", "p1; down; both; 12.35; 2; 0.00;",
              "Tower; Side; Force", "Case 1: full,v=2 Case 2: empty");
  ASSERT_SEEN("spans", "Greatest tension 222.0 kN tower p3, down side",
              "The greatest tension is 222.0 kN and not 19");
}

TEST(a_study_lists_its_failures_first_and_names_its_cases) {
  ASSERT_SEEN(
      "study", "bad: 1 of 7 checks FAILED", "Where: case full, haul rope at tower p7, up",
      "Remarks | full; FAILED: safety_factor", "to cases/full/report.html#safety_factor",
      "empty; limits.safety_factor = 4.7 ropeway.carriers.payload = {\"up\":0, \"down\":0}");
  ASSERT_SEEN("study/cases/empty", "study/cases/empty | Case empty |", "to ../../report.html");
  ASSERT_SEEN("search", "with ropeway.tensioner.force from 210 kN to 275.5 kN",
              "The upper end is set by safety_factor in case full",
              "ropeway.drive.speed (m/s) | 3");
  ASSERT_SEEN("conflict", "bad: The search found no range", "This conflicts with that");
}

TEST(results_of_the_first_release_are_shown) {
  ASSERT_SEEN("released", "drawn=true", "do not say which model or version", "Tower loads");
  ASSERT_SEEN("released-study", "Cases");
  ASSERT_SEEN("released-response", "Frequency response");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(the_verdict_the_motion_and_the_charts_are_shown),
      cmocka_unit_test(the_governing_check_leads_with_its_margin_and_its_place),
      cmocka_unit_test(a_place_leads_to_its_moment_and_the_picture_follows_a_moving_pulley),
      cmocka_unit_test(a_conveyors_study_shows_its_tables_and_the_checks_that_some_cases_lack),
      cmocka_unit_test(each_of_several_drives_is_named),
      cmocka_unit_test(the_resonance_nearest_to_the_line_speed_comes_first),
      cmocka_unit_test(a_plot_says_why_it_differs_from_the_extremes),
      cmocka_unit_test(measurements_and_design_tables_are_shown),
      cmocka_unit_test(a_study_lists_its_failures_first_and_names_its_cases),
      cmocka_unit_test(results_of_the_first_release_are_shown),
  };
  return cmocka_run_group_tests(tests, NULL, forget);
}

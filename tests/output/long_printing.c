// Has Chromium print reports to PDF files. test_report_pages.c only measures their layout.
#include "support/shell.h"
#include "support/support.h"

TEST(the_same_sheets_of_a4_are_printed_from_any_window) {
  static const char *const NAMES[] = {"lift", "line", "modes", "belt", "tackle", "search"};
  char folder[1024];
  format_text(folder, sizeof folder, "%s", scratch_folder("printing"));
  assert_script(folder, "rm -rf $D/* && tests/make_reports.sh $F $D >$D/log 2>&1 || ! tail $D/log");
  for (size_t index = 0; index < sizeof NAMES / sizeof *NAMES; index++) {
    char script[512];
    format_text(script, sizeof script,
                "for W in 1024 1366 1920; do tests/browse_reports.sh $D %s $W >$D/$W || exit; "
                "done; cmp $D/1024 $D/1366 && cmp $D/1024 $D/1920 && cat $D/1024",
                NAMES[index]);
    assert_script(folder, script);
    assert_contains(script_output(), " /MediaBox [0 0 594.95996 841.9"); // A4, in points
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(the_same_sheets_of_a4_are_printed_from_any_window),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

// The libraries that are loaded on demand: that a plain run needs none, and the error for each.
#include "support/shell.h"
#include "support/support.h"

static char folder[1024];

// An empty file of the library's name comes first on the path, and cannot be loaded.
static int run_without(const char *libraries, const char *arguments) {
  format_text(folder, sizeof folder, "%s", scratch_folder("loading"));
  return run_script(folder,
                    text("rm -rf $D/*; mkdir $D/empty; for name in %s; do for file in $(grep -aoE "
                         "lib$name[.]so[.][0-9]+ $F); do : >$D/empty/$file; done; done; "
                         "LD_LIBRARY_PATH=$D/empty $F %s -o $D/out",
                         libraries, arguments));
}

TEST(a_plain_run_needs_none_of_them) {
  assert_int_equal(run_without("openblas lapacke arpack siconos_numerics hdf5_serial fclib",
                               "run models/shaken-span.json --set simulation.duration=0.1"),
                   0);
}

#define SHORT_DRUM "tests/models/drum.json --set simulation.duration=0.02 "

TEST(one_that_is_needed_and_missing_is_a_system_error_that_names_it) {
  static const char *const CASES[][2] = {
      {"siconos_numerics", "run " SHORT_DRUM "--set simulation.solver=siconos-nsn"},
      {"siconos_numerics", "solvers " SHORT_DRUM},
      {"fclib", "run " SHORT_DRUM "--dump-contacts $D/problems"},
      {"hdf5_serial", "solvers tests/formats/1/contacts"},
      {"arpack", "modes models/shaken-span.json"},
      {"openblas", "response tests/formats/1/response/model.json"},
      {"lapacke", "static models/towed-ring.json"},
      {"lapacke", "static tests/formats/1/ropeway/model.json"}};
  for (size_t index = 0; index < sizeof CASES / sizeof *CASES; index++) {
    if (run_without(CASES[index][0], CASES[index][1]) != 1) {
      fail_msg("%s did not end with a system error: %s", CASES[index][1], script_output());
    }
    assert_contains(script_output(), "cannot be loaded");
    assert_contains(script_output(),
                    text("install the package that has lib%s.so", CASES[index][0]));
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_plain_run_needs_none_of_them),
      cmocka_unit_test(one_that_is_needed_and_missing_is_a_system_error_that_names_it),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

// frames.h5 and frames.xdmf: their numbers, their bounds, and what is left when a run is cut off.
#include "output/storage/frame_reader.h"
#include "support/shell.h"
#include "support/support.h"

#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

#define READ "/usr/bin/python3 tests/read_frames.py "
#define SMALL_LINE "$F run tests/formats/1/model.json "

// A weight that bounces on a rope of two elements, with a row of the history at every second step.
#define BOUNCE "$F run tests/models/bounce.json "

static char folder[1024];
static struct frame_reader reader;
static struct diagnostics diagnostics;
static struct arena arena;

static int set_up(void **unused __attribute__((unused))) {
  format_text(folder, sizeof folder, "%s", scratch_folder("frames"));
  reader.file = -1;
  return 0;
}

static int tear_down(void **unused __attribute__((unused))) {
  frame_reader_close(&reader);
  arena_free(&arena);
  return 0;
}

static void open_frames(const char *parent) {
  assert_true(frame_reader_open(&reader, arena_text(&arena, "%s/frames.h5", parent), &diagnostics));
}

static struct arrays read_frame(int index) {
  struct arrays frame = frame_arrays(&reader.sizes);
  assert_true(arrays_allocate(&frame, &arena));
  assert_true(frame_reader_frame(&reader, index, &frame, FRAME_ARRAY_COUNT));
  return frame;
}

static struct arrays read_envelope(void) {
  struct arrays envelope = frame_envelope_arrays(&reader.sizes);
  assert_true(arrays_allocate(&envelope, &arena));
  assert_true(frame_reader_group(&reader, "envelope", &envelope));
  return envelope;
}

static const double *doubles(const struct arrays *arrays, int array) {
  return arrays->items[array].values;
}

TEST(h5py_and_meshio_read_the_numbers_of_the_other_files) {
  skip_under_sanitizers();
  assert_script(folder,
                SMALL_LINE "-o $D --set simulation.duration=0.53 "
                           "--set simulation.output_interval=0.05 >/dev/null && " READ "$D whole");
  assert_string_equal(script_output(), "12 1\n");
}

TEST(the_frames_open_after_a_kill_and_give_a_report) {
  skip_under_sanitizers();
  assert_script(folder, SMALL_LINE "-o $D --set simulation.duration=1e5 "
                                   "--set simulation.output_interval=0.01 & "
                                   "while kill -0 $! && ! grep -qs ^0.3, $D/history.csv; do "
                                   "sleep 0.001; done; kill -9 $!; wait; " READ "$D && "
                                   "$F report $D && grep -q 'was killed' $D/report.html");
  open_frames(folder);
  assert_above(reader.count, 30);
}

// The limit is in blocks of 512 bytes, and falls within a frame.
TEST(the_frames_before_a_full_disk_open) {
  assert_int_equal(run_script(folder,
                              "ulimit -f 500; " SMALL_LINE "-o $D --set "
                              "simulation.duration=9 --set simulation.output_interval=0.01"),
                   1);
  assert_contains(script_output(), "frames.h5: File too large");
  open_frames(folder);
  assert_between(reader.count, 10, 30);
  struct arrays last = read_frame(reader.count - 1);
  assert_near(*doubles(&last, FRAME_TIME), 0.01 * (reader.count - 1), 1e-12);
  assert_script(folder, "grep -c '<Time' $D/frames.xdmf");
  assert_int_equal(strtol(script_output(), NULL, 10), reader.count);
}

// The frames stop growing at 12.1 MB, so it is the history that meets this limit.
TEST(a_history_that_fills_the_disk_leaves_whole_rows_and_a_failed_report) {
  skip_under_sanitizers();
  assert_int_equal(run_script(folder,
                              "ulimit -f 24500; " BOUNCE "-o $D --set "
                              "simulation.duration=99 --set simulation.output_interval=0.001"),
                   1);
  assert_contains(script_output(), "history.csv: File too large");
  assert_script(folder, "test -z \"$(tail -c 1 $D/history.csv)\" && "
                        "grep -q '\"status\":\"failed\"' $D/report.html");
  open_frames(folder);
  assert_between(reader.count, MOST_FRAMES / 2.0, MOST_FRAMES + 1);
  assert_above((double)reader.stride, 8);
}

TEST(the_frame_after_a_lost_row_has_a_number_of_its_own) {
  funis_simulation *run = load("tests/models/bounce.json", "simulation.output_interval=0.001");
  assert_ok(run, funis_write_to(run, scratch_folder("frames")));
  assert_ok(run, funis_start(run));
  assert_ok(run, funis_step(run));
  int unwritable = open("tests/models/bounce.json", O_RDONLY);
  assert_true(dup2(unwritable, fileno(run->folder.history)) >= 0 && close(unwritable) == 0);
  assert_int_equal(funis_step(run), FUNIS_SYSTEM_ERROR);
  funis_destroy(run);
  open_frames(folder);
  assert_int_equal(reader.count, 3);
  assert_int_equal(reader.rows[2], 2);
}

// The first run ends off the stride and the second off the interval, and both leave a closing
// frame.
TEST(a_long_run_is_thinned_and_ends_the_same_when_resumed) {
  skip_under_sanitizers();
  assert_script(folder, BOUNCE
                "-o $D/whole --set simulation.duration=8.402 && " BOUNCE
                "-o $D/parts --set simulation.duration=8.194 && " BOUNCE
                "-o $D/parts --set simulation.duration=8.301 --resume $D/parts && " BOUNCE
                "-o $D/branch --set simulation.duration=8.402 --resume $D/parts && "
                "cmp $D/whole/frames.h5 $D/branch/frames.h5 && "
                "cmp $D/whole/frames.xdmf $D/branch/frames.xdmf && for run in whole branch; "
                "do sed 's/\"stepping_seconds\":[^,}]*//' $D/$run/report.html >$D/$run.html; "
                "done && cmp $D/whole.html $D/branch.html");
  open_frames(text("%s/whole", folder));
  assert_int_equal(reader.stride, 2);
  assert_int_equal(reader.count, 2102);
  for (int index = 0; index < reader.count; index += 191) {
    struct arrays frame = read_frame(index);
    assert_near(*doubles(&frame, FRAME_TIME), smaller(0.004 * index, 8.402), 1e-9);
  }
}

TEST(a_run_resumes_without_its_frames_but_not_with_damaged_ones) {
  assert_script(folder, BOUNCE "-o $D && truncate -s 140000 $D/frames.h5");
  const char *resume = BOUNCE "-o $D --resume $D --set simulation.duration=0.2";
  assert_int_equal(run_script(folder, resume), 2);
  assert_contains(script_output(), "frames.h5 is damaged");
  assert_script(folder, text("rm $D/frames.h5 && %s", resume));
  assert_contains(script_output(), "the frames begin after time 0.099 s");
  open_frames(folder);
  assert_int_equal(reader.rows[0], 50);
  assert_int_equal(reader.count, 51);
}

// Undamped, a force applied at once doubles the static tension; no frame is saved near that peak.
TEST(the_envelope_has_the_peak_between_two_frames) {
  assert_script(folder, BOUNCE "-o $D --set simulation.output_interval=0.1");
  open_frames(folder);
  assert_int_equal(reader.count, 2);
  struct arrays envelope = read_envelope();
  struct arrays last = read_frame(1);
  assert_relative(doubles(&envelope, ENVELOPE_GREATEST)[1], 100 + 2 * 1000, 0.01);
  assert_below(*(const float *)last.items[FRAME_TENSION].values, 500);
}

// The last of the frames is at `end`, and the others are `interval` apart.
static void assert_frames(const char *parent, int count, double interval, double end) {
  frame_reader_close(&reader);
  open_frames(parent);
  assert_int_equal(reader.count, count);
  for (int index = 0; index < count; index++) {
    struct arrays frame = read_frame(index);
    assert_near(*doubles(&frame, FRAME_TIME), index + 1 < count ? index * interval : end, 1e-9);
  }
}

#define SET " --set simulation."

TEST(frames_keep_their_own_interval_whatever_that_of_the_rows) {
  assert_script(folder, BOUNCE "-o $D/rows && " BOUNCE "-o $D" SET
                               "frame_interval=0.015 && cmp $D/history.csv $D/rows/history.csv");
  assert_frames(text("%s/rows", folder), 51, 0.002, 0.1);
  assert_frames(folder, 8, 0.015, 0.1);
  assert_script(folder, BOUNCE "-o $D" SET "frame_interval=0.005" SET "output_interval=0.05");
  assert_frames(folder, 21, 0.005, 0.1);
  assert_script(folder, BOUNCE "-o $D" SET "frame_interval=7");
  assert_frames(folder, 2, 7, 0.1);
  assert_script(folder, BOUNCE "-o $D" SET "frame_interval=1e-300");
  assert_contains(script_output(), "frames are 0.001 s apart");
  assert_frames(folder, 101, 0.001, 0.1);
  assert_int_equal(run_script(folder, BOUNCE "-o $D" SET "frame_interval=-1"), 2);
  assert_contains(script_output(), "simulation.frame_interval");
}

TEST(a_stated_interval_is_not_thinned_without_a_warning) {
  skip_under_sanitizers();
  assert_script(folder, BOUNCE "-o $D" SET "frame_interval=0.001" SET "duration=4.2" SET
                               "output_interval=1");
  assert_contains(script_output(), "so some are dropped");
}

TEST(by_default_there_are_only_enough_frames_for_an_animation) {
  assert_script(folder, BOUNCE "-o $D" SET "output_interval=null" SET "duration=0.96");
  assert_frames(folder, 121, 0.008, 0.96);
  assert_int_equal(reader.stride, 8);
  assert_int_equal(reader.rows[120], 960);
  assert_script(folder, BOUNCE "-o $D --resume $D" SET "frame_interval=0.01" SET "duration=1");
  frame_reader_close(&reader);
  open_frames(folder);
  assert_int_equal(reader.count, 120 + 5); // the earlier ones before the checkpoint, and all since
}

TEST(a_resumed_run_has_the_frames_of_an_unbroken_one_at_any_interval) {
  const char *const intervals[] = {"0.015", "0.001", "0"};
  for (int index = 0; index < 3; index++) {
    assert_script(folder, text("rm -rf $D/*; B='" BOUNCE SET
                               "frame_interval=%s'; $B -o $D/whole && $B -o $D/parts" SET
                               "duration=0.031 && "
                               "$B -o $D/parts --resume $D/parts" SET
                               "duration=0.06 && $B -o $D/branch --resume $D/parts && cmp "
                               "$D/whole/[ef]*.h5 $D/branch/[ef]*.h5",
                               intervals[index]));
    assert_null(strstr(script_output(), "is missing"));
  }
}

TEST(a_run_without_frames_keeps_its_envelope_and_its_report) {
  assert_script(folder, BOUNCE "-o $D && " BOUNCE "-o $D" SET
                               "frame_interval=0 && ! ls $D | grep frames && $F report $D && grep "
                               "-q '\"envelopes\":\\[\"' $D/report.html");
  assert_null(strstr(script_output(), "is missing"));
  assert_true(frame_reader_open(&reader, text("%s/" ENVELOPE_FILE, folder), &diagnostics));
  struct arrays envelope = read_envelope();
  assert_relative(doubles(&envelope, ENVELOPE_GREATEST)[1], 100 + 2 * 1000, 0.01);
  assert_int_equal(run_script(folder,
                              BOUNCE "-o $D/other" SET "frame_interval=0" SET
                                     "step=0.0005 && cp $D/other/envelope.h5 $D && $F report $D"),
                   2);
  assert_contains(script_output(), "envelope.h5 has changed");
}

TEST(frames_may_stop_and_begin_when_a_run_is_resumed) {
  assert_script(folder, BOUNCE
                "-o $D/own && " BOUNCE "-o $D/branch --resume $D/own" SET "frame_interval=0" SET
                "duration=0.2 && test ! -e $D/branch/frames.h5 && " BOUNCE
                "-o $D/own --resume $D/own" SET "frame_interval=0" SET "duration=0.2 && " BOUNCE
                "-o $D/branch --resume $D/branch" SET
                "duration=0.21 && test ! -e $D/branch/envelope.h5");
  assert_null(strstr(script_output(), "is missing"));
  assert_frames(text("%s/own", folder), 51, 0.002, 0.2);
  frame_reader_close(&reader);
  open_frames(text("%s/branch", folder));
  assert_int_equal(reader.count, 6);
  assert_int_equal(reader.rows[0], 100);
}

TEST(a_run_of_format_1_resumes_with_other_frames_or_none) {
  assert_script(folder, "for interval in 0 0.01; do cp -r tests/formats/1/fluid $D/$interval && "
                        "for out in branch $interval; do "
                        "$F run $D/$interval/model.json -o $D/$out --resume $D/$interval" SET
                        "frame_interval=$interval" SET
                        "duration=1 && $F report $D/$out || exit; done; done");
}

// Over more than a lap every element is on both sides, which differ by the torque over the radius.
TEST(the_envelope_of_a_loop_stays_in_place) {
  assert_script(folder, "$F run models/belt-drive.json -o $D --set wheels.driven.torque=-1e5 --set "
                        "wheels.driver.rim_speed=20 --set simulation.duration=5 --set "
                        "simulation.output_interval=1 --set ropes.belt.element_length=0.5");
  open_frames(folder);
  struct arrays envelope = read_envelope();
  const double *least = doubles(&envelope, ENVELOPE_LEAST);
  const double *greatest = doubles(&envelope, ENVELOPE_GREATEST);
  long one = reader.sizes.elements / 5;
  long other = one + reader.sizes.elements / 2;
  assert_below(greatest[one] - least[one], 8e3);
  assert_below(greatest[other] - least[other], 8e3);
  assert_relative(fabs(greatest[one] - greatest[other]), 1e5 / 2.5, 0.1);
}

TEST(the_stored_sample_of_format_1_is_read) {
  open_frames("tests/formats/1/frames");
  assert_int_equal(reader.count, 3);
  assert_int_equal(reader.sizes.nodes, 3);
  struct arrays frame = read_frame(2);
  assert_near(*doubles(&frame, FRAME_TIME), 0.004, 1e-15);
  // The weight has moved by F t^2 / 2 m, and a tenth more for the first step being of first order.
  assert_near(doubles(&frame, FRAME_POSITION)[6] - 1.01, 1000 * square(0.004) / 2 / 2.5, 4e-4);
  assert_script(folder, "cp tests/formats/1/frames/* $D && $F report $D && "
                        "grep -q '\"saved_frames\":3' $D/report.html");
}

#define FRAMES_TEST(name) cmocka_unit_test_setup_teardown(name, set_up, tear_down)

TEST(stored_arrays_are_found_by_name_in_any_order) {
  open_frames("tests/formats/1/frames");
  struct arrays all = frame_arrays(&reader.sizes);
  struct arrays some = {.items = {all.items[FRAME_TENSION], all.items[FRAME_TIME]}};
  assert_true(arrays_allocate(&all, &arena) && arrays_allocate(&some, &arena));
  assert_true(frame_reader_frame(&reader, 1, &all, FRAME_ARRAY_COUNT) &&
              frame_reader_frame(&reader, 1, &some, 2));
  assert_memory_equal(some.items[0].values, all.items[FRAME_TENSION].values,
                      (size_t)reader.sizes.nodes * sizeof(float));
  assert_memory_equal(some.items[1].values, all.items[FRAME_TIME].values, sizeof(double));
  assert_above(*(double *)some.items[1].values, 1e-9);
  some.items[1].name = "absent";
  assert_false(frame_reader_frame(&reader, 1, &some, 2));
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(stored_arrays_are_found_by_name_in_any_order),
      FRAMES_TEST(h5py_and_meshio_read_the_numbers_of_the_other_files),
      FRAMES_TEST(the_frames_open_after_a_kill_and_give_a_report),
      FRAMES_TEST(the_frames_before_a_full_disk_open),
      FRAMES_TEST(a_history_that_fills_the_disk_leaves_whole_rows_and_a_failed_report),
      FRAMES_TEST(the_frame_after_a_lost_row_has_a_number_of_its_own),
      FRAMES_TEST(a_long_run_is_thinned_and_ends_the_same_when_resumed),
      FRAMES_TEST(a_run_resumes_without_its_frames_but_not_with_damaged_ones),
      FRAMES_TEST(the_envelope_has_the_peak_between_two_frames),
      FRAMES_TEST(frames_keep_their_own_interval_whatever_that_of_the_rows),
      FRAMES_TEST(a_stated_interval_is_not_thinned_without_a_warning),
      FRAMES_TEST(by_default_there_are_only_enough_frames_for_an_animation),
      FRAMES_TEST(a_resumed_run_has_the_frames_of_an_unbroken_one_at_any_interval),
      FRAMES_TEST(a_run_without_frames_keeps_its_envelope_and_its_report),
      FRAMES_TEST(frames_may_stop_and_begin_when_a_run_is_resumed),
      FRAMES_TEST(a_run_of_format_1_resumes_with_other_frames_or_none),
      FRAMES_TEST(the_envelope_of_a_loop_stays_in_place),
      FRAMES_TEST(the_stored_sample_of_format_1_is_read),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

// A checkpoint finds its parts, results and members by name, and brings its own mesh.
#include "output/storage/archive.h"
#include "support/forging.h"
#include "support/level_conveyor.h"
#include "support/shell.h"
#include "support/support.h"

#include <stdlib.h>
#include <string.h>

static const char JUNCTION[] = "tests/models/resume-order.json";
static char folder[1024];

static void begin(void) {
  format_text(folder, sizeof folder, "%s", scratch_folder("stored-names"));
  assert_script(folder, "rm -rf $D/*");
}

static const char *within(const char *name) {
  return text("%s/%s", folder, name);
}

// Into `output`, from the start or from the checkpoint in `earlier`, both within the folder.
static funis_simulation *run_to_end(const char *model, const char *overrides, const char *output,
                                    const char *earlier) {
  funis_simulation *simulation = load(model, overrides);
  assert_ok(simulation, funis_write_to(simulation, within(output)));
  assert_ok(simulation,
            earlier ? funis_resume(simulation, within(earlier)) : funis_start(simulation));
  step_to(simulation, funis_duration(simulation));
  assert_ok(simulation, funis_finish(simulation));
  return simulation;
}

static void run(const char *model, const char *overrides, const char *output, const char *earlier) {
  funis_destroy(run_to_end(model, overrides, output, earlier));
}

// Apart from the clock, and from what says which model was given.
static void assert_same_files(const char *first, const char *second) {
  const char *filter = "sed /stepping_seconds/d\\;/provenance/,/overrides/d";
  assert_script(folder, text("cd $D; for f in history.csv shape.csv frames.h5 summary.json; do "
                             "%s %s/$f >one && %s %s/$f | cmp - one || exit; done",
                             filter, first, filter, second));
}

// Towers are listed by rising x, and so have only one order.
static void reverse_keys(cJSON *object) {
  bool moves = cJSON_IsObject(object) && !(object->string && strcmp(object->string, "towers") == 0);
  for (int index = cJSON_GetArraySize(object) - 1; index >= 0; index--) {
    cJSON *item = cJSON_GetArrayItem(object, index);
    reverse_keys(item);
    if (moves) {
      cJSON_AddItemToArray(object, cJSON_DetachItemViaPointer(object, item));
    }
  }
}

// The model of the run in `earlier`, with all its keys in the opposite order. To be freed.
static char *reversed_model(const char *earlier) {
  char *stored = read_file(text("%s/%s/model.json", folder, earlier));
  cJSON *model = cJSON_Parse(stored);
  reverse_keys(model);
  char *reversed = cJSON_PrintUnformatted(model);
  cJSON_Delete(model);
  free(stored);
  return reversed;
}

TEST(points_and_ropes_in_another_order_keep_their_own_states) {
  begin();
  run(JUNCTION, "", "broken", NULL);
  char *model = reversed_model("broken");
  funis_simulation *resumed = run_to_end(model, "simulation.duration=2", "broken", "broken");
  assert_near(result(resumed, "extremes.ropes.r1.tension_max.max"), 1057, 1);
  funis_destroy(resumed);
  free(model);
}

TEST(parts_of_every_kind_in_another_order_go_on_to_the_same_bits) {
  static const char *const CASES[][2] = {
      {JUNCTION, "grounds={'deep':{'height':-9},'near':{'height':-3.2,'friction':0.3}} "
                 "ropes.r1.loads={'a':{'force_per_length':[0,5,0]},"
                 "'b':{'force_per_length':[[0,[0,0,0]],[1,[9,0,0]]],'from':4}} "
                 "carriers={'c':{'rope':'r1','at':3,'mass':9,'hanger_length':1},"
                 "'d':{'rope':'r2','at':5,'mass':4}}"},
      {"tests/formats/1/checkpoint/model.json",
       "wheels.driver.brakes={'b':{'torque':4e4,'at':0.1},'a':{'torque':1e4,'at':0.35}}"},
      {"tests/formats/1/ropeway/model.json",
       "ropeway.towers={'mast':{'x':20,'z':5,'rollers':4},'arc':{'x':30,'z':6.2,'radius':10}}"}};
  for (int index = 0; index < 3; index++) {
    begin();
    run(CASES[index][0], text("%s simulation.duration=0.5", CASES[index][1]), "whole", NULL);
    run(CASES[index][0], text("%s simulation.duration=0.3", CASES[index][1]), "broken", NULL);
    char *model = reversed_model("broken");
    run(model, "simulation.duration=0.5", "broken", "broken");
    assert_same_files("whole", "broken");
    free(model);
  }
}

TEST(format_1_finds_its_parts_by_name_too) {
  for (int index = 0; index < 2; index++) {
    begin();
    assert_script(folder, text("cp -r tests/formats/1/%s $D/old", index ? "ropeway" : "fluid"));
    char *model = reversed_model("old");
    run(within("old/model.json"), "simulation.duration=0.7", "same", "old");
    run(model, "simulation.duration=0.7", "reversed", "old");
    assert_same_files("same", "reversed");
    free(model);
  }
}

static void assert_refused(const char *model, const char *earlier, const char *part) {
  funis_simulation *simulation = load(model, "");
  assert_int_equal(funis_resume(simulation, within(earlier)), FUNIS_BAD_INPUT);
  assert_contains(funis_error(simulation), part);
  funis_destroy(simulation);
}

TEST(another_order_is_refused_where_it_makes_another_model) {
  begin();
  run(LEVEL_CONVEYOR, text("%s simulation.duration=0.01", RETURN_PULLEYS), "old", NULL);
  forge_text(within("old"), "\"snub\":{", "\"xxxx\":{");
  forge_text(within("old"), "\"weight\":{", "\"snub\"  :{");
  assert_refused(within("old/model.json"), "old", "conveyor.pulleys: in another order");
}

// Hiding a key of the mesh from the checkpoint makes its mesh that of an earlier default.
TEST(a_run_keeps_its_mesh_when_the_default_has_changed) {
  static const struct {
    const char *sample, *hidden, *key;
  } CASES[] = {{"1/fluid", ",\"elements\":12", "ropes.leg.elements"},
               {"1/ropeway", ",\"element_length\":0.5", "ropeway.element_length"},
               {"2/fluid", ",\"elements\":12", "ropes.leg.elements"},
               {"2/ropeway", ",\"element_length\":0.5", "ropeway.element_length"},
               {"2/conveyor-in-place", ",\"fine_length\":1.5", "conveyor.fine_length"}};
  for (size_t index = 0; index < sizeof CASES / sizeof *CASES; index++) {
    begin();
    assert_script(folder, text("cp -r tests/formats/%s $D/old", CASES[index].sample));
    const char *unset = text("simulation.duration=0.7 %s=null", CASES[index].key);
    funis_simulation *fresh = load(within("old/model.json"), unset);
    run(within("old/model.json"), "simulation.duration=0.7", "given", "old");
    forge_text(within("old"), CASES[index].hidden,
               text("%*s", (int)strlen(CASES[index].hidden), ""));
    unset = text("simulation.duration=0.7 %s=null", CASES[index].key);
    funis_simulation *resumed = run_to_end(within("old/model.json"), unset, "default", "old");
    assert_int_not_equal(resumed->model.element_count, fresh->model.element_count);
    assert_same_files("given", "default");
    funis_destroy(resumed);
    funis_destroy(fresh);
  }
}

TEST(a_belt_of_format_1_is_refused_on_another_mesh) {
  begin();
  assert_script(folder, "cp -r tests/formats/1/conveyor-in-place $D/old && "
                        "sed -i /fine_length/d $D/old/model.json");
  forge_text(within("old"), ",\"fine_length\":1.5", "                  ");
  assert_refused(within("old/model.json"), "old", "in 'rest_length'");
}

// With so little tension the belt has no steady running, but its length is the checkpoint's.
TEST(format_1_goes_on_though_its_start_is_not_found_again) {
  begin();
  assert_script(folder, "cp -r tests/formats/1/checkpoint $D/old");
  forge_text(within("old"), "\"tension\":100000", "\"tension\":50    ");
  funis_simulation *whole = finished(within("old/model.json"), "simulation.duration=0.7");
  funis_simulation *resumed =
      load(within("old/model.json"), "simulation.duration=0.7 ropes.belt.tension=50");
  assert_ok(resumed, funis_resume(resumed, within("old")));
  assert_non_null(warning_with(resumed, "would not start the run"));
  step_to(resumed, 0.7);
  assert_relative(result(resumed, "wheels.driver.tension_in"),
                  result(whole, "wheels.driver.tension_in"), 0.01);
  funis_destroy(whole);
  funis_destroy(resumed);
}

TEST(the_warnings_of_the_start_are_kept_without_solving_it_again) {
  const char *model = "tests/formats/1/checkpoint/model.json";
  const char *idle = "wheels.aside={'centre':[20,0,9],'axis':[0,1,0],'radius':1} "
                     "ropes.belt.path=['driver','driven','-aside']";
  begin();
  run(model, idle, "old", NULL);
  funis_simulation *resumed = run_to_end(model, idle, "old", "old");
  assert_non_null(warning_with(resumed, "does not touch wheels.aside at time 0"));
  assert_int_equal(resumed->balance.static_iterations, 0);
  funis_destroy(resumed);
}

TEST(a_stored_mesh_is_not_trusted) {
  static const struct {
    const char *sample, *name;
    int place;
    double number;
  } FORGERIES[] = {{"fluid", "mesh.ropes.mark_count", 0, 99},
                   {"fluid", "mesh.marks.node", 1, 0},
                   {"fluid", "mesh.marks.node", 2, 1e9},
                   {"fluid", "mesh.marks.point", 1, 3},
                   {"fluid", "mesh.marks.point", 1, -1},
                   {"ropeway", "mesh.grips.mark", 0, 99},
                   {"ropeway", "built.passages.laid_node", 0, 1e6},
                   {"conveyor-in-place", "mesh.idlers.node", 0, 1e6},
                   {"conveyor-in-place", "mesh.idlers.strand", 0, 2},
                   {"conveyor-in-place", "contacts.kind", 0, 99}};
  for (size_t index = 0; index < sizeof FORGERIES / sizeof *FORGERIES; index++) {
    begin();
    assert_script(folder, text("cp -r tests/formats/2/%s $D/old", FORGERIES[index].sample));
    forge_number(within("old"), FORGERIES[index].name,
                 HDF5_DATASET_SIZE + 8L * FORGERIES[index].place, FORGERIES[index].number);
    assert_refused(within("old/model.json"), "old", "does not fit this model");
  }
}

static const char BELT[] = "tests/formats/1/checkpoint/model.json";
static const char *const NEW_RESULTS[] = {"wheels.driver.force.x", "ropes.belt.tension_min"};

// Makes the run in "old" that of a version without those results, which had others in their place.
static void forget_results(void) {
  forge_text(within("old"), NEW_RESULTS[0], "wheels.driver.other.x");
  forge_text(within("old"), NEW_RESULTS[1], "ropes.belt.another_one");
  assert_script(folder, "sed -i -e 1s/driver.force.x/driver.other.x/ "
                        "-e 1s/tension_min/another_one/ $D/old/history.csv");
  struct diagnostics diagnostics = {0};
  struct archive archive;
  double size = 0;
  assert_true(archive_begin_reading(&archive, within("old/checkpoint.h5"), &diagnostics));
  archive_numbers(&archive, "run.history_size", &size, 1);
  archive_end(&archive);
  char *history = read_file(within("old/history.csv"));
  struct checksum checksum = {0};
  checksum_add(&checksum, history, (long)size);
  free(history);
  forge_number(within("old"), "run.history_checksum", HDF5_DATASET_SIZE,
               checksum_number(&checksum));
}

// Cell for cell, but for the new columns in the first two rows.
static void assert_history_has_gaps(const char *name) {
  char *whole = read_file(within("whole/history.csv"));
  char *late = read_file(text("%s/%s/history.csv", folder, name));
  int gaps = 0;
  int row = 0;
  const char *other = late;
  for (const char *cell = whole; *cell;) {
    size_t length = strcspn(cell, ",\n") + 1;
    bool is_gap = strncmp(other, "NaN,", 4) == 0 && row <= 2;
    assert_true(is_gap || strncmp(cell, other, length) == 0);
    gaps += is_gap;
    row += cell[length - 1] == '\n';
    other += is_gap ? 4 : length;
    cell += length;
  }
  assert_int_equal(gaps, 4);
  assert_string_equal(other, "");
  free(whole);
  free(late);
}

TEST(a_result_that_the_checkpoint_lacks_begins_at_its_time) {
  begin();
  funis_simulation *whole = run_to_end(BELT, "simulation.duration=1", "whole", NULL);
  run(BELT, "", "old", NULL);
  forget_results();
  run(BELT, "simulation.duration=0.8", "branch", "old");
  funis_simulation *late = run_to_end(BELT, "simulation.duration=1", "old", "old");
  assert_contains(warning_with(late, "begin at time 0.49 s"), "lacks 2 of the results");
  assert_history_has_gaps("old");
  for (int index = 0; index < 2; index++) {
    const char *name = text("extremes.%s", NEW_RESULTS[index]);
    assert_near(result(late, text("%s.since", name)), 0.49, 1e-12);
    for (int end = 0; end < 2; end++) {
      assert_above(result(late, text("%s.time_of_%s", name, end ? "max" : "min")), 0.495);
      assert_between(result(late, text("%s.%s", name, end ? "max" : "min")),
                     result(whole, text("%s.min", name)) - 100,
                     result(whole, text("%s.max", name)) + 100);
    }
  }
  const char *kept = "extremes.wheels.driver.pull.max";
  assert_near(result(late, kept), result(whole, kept), 0);
  assert_script(folder, "$F report $D/old >/dev/null");
  assert_string_equal(script_output(), "");
  run(BELT, "simulation.duration=1", "branch", "branch");
  assert_same_files("old", "branch");
  funis_destroy(whole);
  funis_destroy(late);
}

TEST(a_run_that_was_stopped_as_its_history_gained_a_column_still_goes_on) {
  begin();
  run(BELT, "simulation.duration=1", "whole", NULL);
  run(BELT, "", "old", NULL);
  assert_script(folder, "sed -i -e 1s/,/,gained,/ -e 2,9s/,/,NaN,/ $D/old/history.csv");
  run(BELT, "simulation.duration=1", "branch", "old");
  assert_same_files("whole", "branch");
  assert_script(folder, "sed -i 2s/NaN,./NaN,7/ $D/old/history.csv");
  assert_int_equal(run_script(folder, text("$F run %s -o $D/old --resume $D/old", BELT)), 2);
  assert_contains(script_output(), "history.csv is missing, or has changed");
}

struct before {
  double speed;
  int kind;
};

struct after {
  int kind;
  double step_control, filled[2], kept;
};

TEST(members_are_found_by_their_stored_names_and_kinds_by_their_codes) {
  static const int OLD_CODES[] = {0, 1, 2, -1};
  static const int NEW_CODES[] = {7, 3, 5, 0, -1};
  static const struct field BEFORE[] = {FIELD(struct before, speed, DOUBLE, "speed"),
                                        FIELD(struct before, kind, INT, "kind", .codes = OLD_CODES),
                                        {0}};
  static const struct field AFTER[] = {
      FIELD(struct after, kind, INT, "kind", .codes = NEW_CODES),
      FIELD(struct after, step_control, DOUBLE, "speed", IF_ABSENT(0)),
      FIELD(struct after, filled, DOUBLE, "filled", IF_ABSENT(6)),
      FIELD(struct after, kept, DOUBLE, "kept", KEEP_IF_ABSENT),
      {0}};
  static const struct field NEEDED[] = {FIELD(struct after, kept, DOUBLE, "needed"), {0}};
  static struct diagnostics diagnostics;
  struct arena arena = {0};
  struct folder place;
  struct archive archive;
  begin();
  assert_true(folder_open(&place, folder, &arena, &diagnostics));
  for (int kind = 2; kind <= 3; kind++) { // the latter has no code
    assert_true(archive_begin_writing(&archive, &diagnostics));
    ARCHIVE_FIELDS(&archive, "part", BEFORE, (&(struct before){4, kind}), 1);
    assert_int_equal(archive_save(&archive, &place, "file", false), kind == 2);
    archive_end(&archive);
  }
  struct after found = {.kept = 9};
  assert_true(archive_begin_reading(&archive, within("file"), &diagnostics));
  ARCHIVE_FIELDS(&archive, "part", AFTER, &found, 1);
  assert_true(archive_is_sound(&archive));
  assert_true(found.kind == 5 && found.step_control == 4 && found.filled[1] == 6 &&
              found.kept == 9);
  ARCHIVE_FIELDS(&archive, "part", NEEDED, &found, 1);
  assert_string_equal(archive.fault, "part.needed");
  archive_end(&archive);
  folder_close(&place);
  arena_free(&arena);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(points_and_ropes_in_another_order_keep_their_own_states),
      cmocka_unit_test(parts_of_every_kind_in_another_order_go_on_to_the_same_bits),
      cmocka_unit_test(format_1_finds_its_parts_by_name_too),
      cmocka_unit_test(another_order_is_refused_where_it_makes_another_model),
      cmocka_unit_test(a_run_keeps_its_mesh_when_the_default_has_changed),
      cmocka_unit_test(a_belt_of_format_1_is_refused_on_another_mesh),
      cmocka_unit_test(format_1_goes_on_though_its_start_is_not_found_again),
      cmocka_unit_test(the_warnings_of_the_start_are_kept_without_solving_it_again),
      cmocka_unit_test(a_stored_mesh_is_not_trusted),
      cmocka_unit_test(a_result_that_the_checkpoint_lacks_begins_at_its_time),
      cmocka_unit_test(a_run_that_was_stopped_as_its_history_gained_a_column_still_goes_on),
      cmocka_unit_test(members_are_found_by_their_stored_names_and_kinds_by_their_codes),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

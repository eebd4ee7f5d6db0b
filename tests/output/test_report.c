// report.html: when it is written, and what it holds.
#include "output/report/outline.h"
#include "support/shell.h"
#include "support/support.h"

#include <stdlib.h>
#include <string.h>

#define BOUNCE "$F run tests/models/bounce.json "

static char folder[1024];

static int set_up(void **unused __attribute__((unused))) {
  format_text(folder, sizeof folder, "%s", scratch_folder("report"));
  return 0;
}

// The data of the folder's report, which must be under 10 MB.
static cJSON *read_data(void) {
  char *page = read_file(text("%s/report.html", folder));
  assert_non_null(page);
  assert_below((double)strlen(page), 10e6);
  const char *opening = "type=\"application/json\">";
  cJSON *data = cJSON_Parse(strstr(page, opening) + strlen(opening));
  assert_non_null(data);
  free(page);
  return data;
}

// To be freed.
static float *unpack(const cJSON *data, const char *path, long *count) {
  static const char DIGITS[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  const char *packed = cJSON_GetStringValue(tree_find(data, path));
  assert_non_null(packed);
  size_t size = strlen(packed) * 6 / 8;
  unsigned char *bytes = calloc(size + 4, 1);
  for (size_t index = 0; index < size; index++) {
    const char *pair = packed + 8 * index / 6;
    long bits = (strchr(DIGITS, pair[0]) - DIGITS) << 6 | (strchr(DIGITS, pair[1]) - DIGITS);
    bytes[index] = (unsigned char)(bits >> (4 - 8 * index % 6));
  }
  *count = (long)(size / sizeof(float));
  return (float *)(void *)bytes;
}

static void assert_range(const float *numbers, long count, long stride, double least,
                         double greatest) {
  double low = INFINITY;
  double high = -INFINITY;
  for (long index = 0; index < count; index += stride) {
    low = smaller(low, numbers[index]);
    high = larger(high, numbers[index]);
  }
  assert_relative(low, least, 1e-7);
  assert_relative(high, greatest, 1e-7);
}

TEST(every_command_writes_a_report_that_the_folder_alone_gives_again) {
  skip_under_sanitizers();
  const char *const commands[] = {"run tests/formats/1/model.json", "static tests/models/net.json",
                                  "line models/gondola.json", "line models/conveyor-plant.json",
                                  "solvers tests/formats/1/contacts --solvers siconos-nsn"};
  for (size_t index = 0; index < sizeof commands / sizeof *commands; index++) {
    char script[1024];
    format_text(script, sizeof script,
                "$F %s -o $D/%zu && mv $D/%zu $D/moved && cd $D/moved && mv report.html first && "
                "head -c 300 first | grep -q '<meta name=\"generator\" content=\"funis\">' && "
                "grep -q 'Permission is hereby granted' first && cd - && "
                "$F report $D/moved && cmp $D/moved/first $D/moved/report.html && rm -r $D/moved",
                commands[index], index, index);
    assert_script(folder, script);
  }
}

TEST(a_folder_from_before_there_were_frames_has_a_report) {
  assert_script(folder, "cp tests/formats/1/*.csv tests/formats/1/*.json $D && $F report $D");
  cJSON *data = read_data();
  assert_int_equal(cJSON_GetArraySize(tree_find(data, "frames")), 1);
  assert_contains(cJSON_GetStringValue(tree_find(data, "notes.1")), "There are no frames");
  cJSON_Delete(data);
}

TEST(the_inputs_are_listed_and_an_edited_model_is_noticed) {
  static const char *const EDITS[] = {"true", "sed -i s/301000/302000/ $D/model.json"};
  assert_script(folder, "$F static tests/models/tackle.json -o $D");
  for (int edit = 0; edit < 2; edit++) {
    assert_script(folder, text("%s && $F report $D", EDITS[edit]));
    cJSON *data = read_data();
    assert_int_equal(cJSON_IsTrue(tree_find(data, "inputs.as_solved")), edit == 0);
    assert_string_equal(cJSON_GetStringValue(tree_find(data, "inputs.parts.1.values.0.unit")), "N");
    cJSON_Delete(data);
  }
  assert_script(folder, "echo { >$D/model.json && $F report $D && "
                        "grep -q 'so the inputs are not listed' $D/report.html");
}

TEST(a_survey_table_in_the_folder_is_not_taken_for_a_design_table) {
  assert_script(folder, BOUNCE "-o $D && printf 'name,x_m,z_m\\na,1,2\\n' >$D/towers.csv && "
                               "$F report $D");
  cJSON *data = read_data();
  assert_null(tree_find(data, "tables"));
  cJSON_Delete(data);
}

TEST(a_damaged_folder_is_refused_and_keeps_its_report) {
  static const char *const CASES[][2] = {
      {"rm summary.json", "is not a folder of results"},
      {"truncate -s 200 summary.json", "summary.json is not whole JSON"},
      {"echo {} >summary.json", "summary.json is not one that funis wrote"},
      {"sed -i '2s/1/2/' summary.json", "has format 2"},
      {"rm history.csv", "history.csv is missing"},
      {"sed -i 9,99d history.csv", "ends before the time of the summary"},
      {"sed -i '5s/,/,x/' history.csv", "numbers in line 5"},
      {"sed -i '5s/,[^,]*$//' history.csv", "numbers in line 5"},
      {"sed -i '5s/^0/7/' history.csv", "goes back in time"},
      {"truncate -s -9 frames.h5", "frames.h5 is damaged"},
      {"dd if=/dev/zero of=frames.h5 bs=100 seek=5 count=9 conv=notrunc", "frames.h5 is damaged"},
      {"LC_ALL=C sed -i 's/\\x1f\\x00\\x04\\x00/\\x1f\\x00\\x04\\x01/g' frames.h5",
       "in its frames"},
      {"cp $OLDPWD/tests/formats/1/frames/frames.h5 .", "frames.h5 does not end at the time"},
      {"echo [ >report-scene.json", "report-scene.json is not whole JSON"},
      {"rm frames.h5; sed -i '3s/,/;/' shape.csv", "shape.csv does not have 5 numbers in line 3"}};
  assert_script(folder, BOUNCE "-o $D/sound");
  for (size_t index = 0; index < sizeof CASES / sizeof *CASES; index++) {
    char script[1024];
    format_text(script, sizeof script,
                "rm -rf $D/own; cp -r $D/sound $D/own; (cd $D/own; %s); $F report $D/own",
                CASES[index][0]);
    assert_int_equal(run_script(folder, script), 2);
    assert_contains(script_output(), CASES[index][1]);
    assert_script(folder, "cmp $D/sound/report.html $D/own/report.html");
  }
  assert_int_equal(run_script(folder, "$F report $D/none"), 2);
  assert_script(folder, "test ! -e $D/none");
}

static FILE *begin_table(const char *name, const char *header) {
  FILE *file = fopen(text("%s/%s", folder, name), "w");
  assert_non_null(file);
  assert_true(fputs(header, file) >= 0);
  return file;
}

TEST(a_long_history_and_a_large_shape_keep_their_peaks) {
  enum { COUNT = 200000 };
  assert_script(folder, BOUNCE "-o $D && rm $D/frames.h5 $D/checksums.json");
  FILE *history = begin_table("history.csv", "time,drive.pull\n");
  FILE *shape = begin_table("shape.csv", "rope,s,x,y,z,tension\n");
  for (int row = 0; row < COUNT; row++) {
    int value = row == 123457 ? 9000 : row == 123458 ? 7 : 1000 + row % 7 * 100;
    (void)fprintf(history, "%d,%d\n", row, value);
    (void)fprintf(shape, "cord,%d,%d,0,%d,%d\n", row, row, row % 5, value);
  }
  assert_int_equal(fclose(history) | fclose(shape), 0);
  assert_script(folder, "$F report $D");
  cJSON *data = read_data();
  long count = 0;
  float *samples = unpack(data, "histories.0.values", &count);
  assert_between((double)count, 1000, 2000);
  assert_range(samples, count, 1, 7, 9000);
  long pair = 2 * (123457 / (long)tree_find(data, "histories.0.stride")->valuedouble);
  assert_range(&samples[pair], 1, 1, 9000, 9000);
  free(samples);
  float *vertices = unpack(data, "frames.0.vertices", &count);
  assert_below((double)count / VERTEX_SIZE, 15005);
  assert_range(vertices + VERTEX_TENSION, count - VERTEX_TENSION, VERTEX_SIZE, 7, 9000);
  free(vertices);
  cJSON_Delete(data);
}

TEST(of_too_many_columns_the_drive_is_kept) {
  assert_script(folder, BOUNCE "-o $D && rm $D/checksums.json");
  FILE *history = begin_table("history.csv", "time");
  for (int row = -1; row < 100; row++) {
    (void)fputs(row < 0 ? "" : text("%d", row), history);
    for (int column = 0; column < 6000; column++) {
      (void)fprintf(history, row < 0 ? ",carriers.%d.grip_pull" : ",%d", column);
    }
    (void)fputs(row < 0 ? ",drive.pull\n" : ",1\n", history);
  }
  assert_int_equal(fclose(history), 0);
  assert_script(folder, "$F report $D");
  cJSON *data = read_data();
  assert_string_equal(cJSON_GetStringValue(tree_find(data, "histories.0.names.119")), "drive.pull");
  assert_int_equal(cJSON_GetArraySize(tree_find(data, "histories.0.times")), 100);
  assert_int_equal(cJSON_GetArraySize(tree_find(data, "histories.1.names")), 4000);
  cJSON_Delete(data);
}

TEST(an_outline_is_as_accurate_as_it_says) {
  enum { COUNT = 5000 };
  static float whole[COUNT][VERTEX_SIZE];
  static float kept[COUNT][VERTEX_SIZE];
  static float weights[COUNT];
  for (int index = 0; index < COUNT; index++) {
    float place = (float)index / 10;
    COPY(whole[index], ((float[]){place, 0, fabsf(sinf(place / 9)), 1e4F + place * place, place}),
         VERTEX_SIZE);
  }
  COPY(kept, whole, COUNT);
  struct outline outline = {kept, weights, COUNT, 0, 0};
  outline_simplify(&outline, 300);
  assert_between((double)outline.count, 200, 304);
  double misses[VERTEX_PLACE] = {0};
  for (int index = 0, next = 1; index < COUNT; index++) {
    next += kept[next][VERTEX_PLACE] < whole[index][VERTEX_PLACE];
    const float *from = kept[next - 1];
    const float *to = kept[next];
    float share =
        (whole[index][VERTEX_PLACE] - from[VERTEX_PLACE]) / (to[VERTEX_PLACE] - from[VERTEX_PLACE]);
    for (int part = 0; part < VERTEX_PLACE; part++) {
      float drawn = from[part] + share * (to[part] - from[part]);
      misses[part] = larger(misses[part], fabsf(drawn - whole[index][part]));
    }
  }
  assert_between(misses[VERTEX_Z], outline.position_error / 2, outline.position_error);
  assert_below(misses[VERTEX_TENSION], outline.tension_error);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test_setup(every_command_writes_a_report_that_the_folder_alone_gives_again,
                             set_up),
      cmocka_unit_test_setup(a_folder_from_before_there_were_frames_has_a_report, set_up),
      cmocka_unit_test_setup(the_inputs_are_listed_and_an_edited_model_is_noticed, set_up),
      cmocka_unit_test_setup(a_survey_table_in_the_folder_is_not_taken_for_a_design_table, set_up),
      cmocka_unit_test_setup(a_damaged_folder_is_refused_and_keeps_its_report, set_up),
      cmocka_unit_test_setup(a_long_history_and_a_large_shape_keep_their_peaks, set_up),
      cmocka_unit_test_setup(of_too_many_columns_the_drive_is_kept, set_up),
      cmocka_unit_test(an_outline_is_as_accurate_as_it_says),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

#include "support/studied.h"

#include "support/shell.h"
#include "support/support.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static char folder[1024];
static cJSON *summary;

int run_study(const char *model, const char *keys) {
  char top[1024];
  assert_non_null(getcwd(top, sizeof top));
  if (!*folder) {
    format_text(folder, sizeof folder, "%s", scratch_folder("studied"));
  }
  FILE *file = fopen(text("%s/study.json", folder), "w");
  assert_non_null(file);
  assert_true(fputs(text("{'model': '%s/%s', %s}", top, model, keys), file) >= 0);
  assert_int_equal(fclose(file), 0);
  int status = run_script(folder, "$F study $D/study.json -o $D/out");
  char *content = read_file(text("%s/out/summary.json", folder));
  cJSON_Delete(summary);
  summary = cJSON_Parse(content);
  free(content);
  return status;
}

double study_number(const char *path) {
  const cJSON *item = tree_find(summary, path);
  return cJSON_IsBool(item) ? cJSON_IsTrue(item) : cJSON_GetNumberValue(item);
}

const char *study_words(const char *path) {
  const char *found = cJSON_GetStringValue(tree_find(summary, path));
  return found ? found : "";
}

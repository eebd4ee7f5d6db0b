#include "study/gathered.h"

#include "base/members.h"
#include "output/results/cells.h"
#include "output/results/design_tables.h"
#include "output/results/ownership.h"
#include "study/record.h"

#include <fcntl.h>
#include <unistd.h>

static const char TABLE[] = "cases.csv";
static const char FIRST_COLUMNS[] = "case,status,load_case,";

static void write_text(FILE *file, const char *text) {
  write_text_cell(file, text);
  (void)fputc(',', file);
}

struct names {
  char at[MESSAGE_SIZE];
};

static struct names joined(const cJSON *first) {
  struct names names = {""};
  for (const cJSON *name = first; name; name = name->next) {
    int used = (int)strlen(names.at);
    format_text(names.at + used, MESSAGE_SIZE - used, "%s%s", used ? " " : "", name->valuestring);
  }
  return names;
}

static void write_row(FILE *file, const cJSON *summary, const cJSON *item) {
  const cJSON *figures = member_of(item, "figures");
  write_text(file, text_of(item, "name"));
  (void)fprintf(file, "%s,", text_of(item, "status"));
  write_text(file, text_of(item, "load_case"));
  for (const cJSON *value = items_of(item, "values"); value; value = value->next) {
    if (cJSON_IsNumber(value)) {
      (void)fprintf(file, "%.15g,", value->valuedouble);
    } else {
      write_text(file, value->valuestring);
    }
  }
  for (const cJSON *worst = items_of(summary, "worst"); worst; worst = worst->next) {
    write_number_cell(file, number_of(figures, worst->string));
  }
  for (const cJSON *result = items_of(summary, "results"); result; result = result->next) {
    write_number_cell(file, number_of(figures, text_of(result, "name")));
  }
  write_text(file, joined(items_of(item, "exceeded")).at);
  write_text(file, joined(items_of(item, "incidents")).at);
  write_number_cell(file, number_of(item, "warnings"));
  write_text(file, text_of(item, "error"));
  write_text(file, text_of(item, "governing_check"));
  write_number_cell(file, number_of(item, "utilisation"));
  write_text_cell(file, joined(items_of(item, "unchecked")).at);
  (void)fputc('\n', file);
}

static void write_rows(FILE *file, const void *context) {
  const cJSON *summary = context;
  (void)fputs(FIRST_COLUMNS, file);
  for (const cJSON *sweep = items_of(summary, "sweeps"); sweep; sweep = sweep->next) {
    (void)fprintf(file, "sweeps.%s,", text_of(sweep, "name"));
  }
  for (const cJSON *worst = items_of(summary, "worst"); worst; worst = worst->next) {
    (void)fprintf(file, "%s,", worst->string);
  }
  for (const cJSON *result = items_of(summary, "results"); result; result = result->next) {
    write_text(file, text_of(result, "name"));
  }
  (void)fputs("exceeded,incidents,warnings,error,governing_check,utilisation,unchecked\n", file);
  for (const cJSON *item = items_of(summary, "cases"); item; item = item->next) {
    write_row(file, summary, item);
  }
}

bool write_case_table(struct folder *folder, const cJSON *summary) {
  return folder_write(folder, TABLE, write_rows, summary);
}

// Whether the file begins with `start`, and has `mark` soon after.
static bool opens_with(const struct folder *folder, const char *name, const char *start,
                       const char *mark) {
  char opening[512] = "";
  int descriptor = openat(folder->descriptor, name, O_RDONLY | O_NONBLOCK | O_NOFOLLOW | O_CLOEXEC);
  bool is_read = descriptor >= 0 && read(descriptor, opening, sizeof opening - 1) > 0;
  if (descriptor >= 0) {
    close(descriptor);
  }
  return is_read && strncmp(opening, start, strlen(start)) == 0 && strstr(opening, mark);
}

static bool holds_study(const struct folder *folder) {
  cJSON *summary = read_json(folder->path, "summary.json", NULL);
  bool is_study = has_text(summary, "analysis", "study") && member_of(summary, "counts");
  cJSON_Delete(summary);
  return is_study;
}

// The summary goes last, since funis takes no file for its own without one.
void withdraw_gathered(const struct folder *folder) {
  if (!holds_study(folder)) {
    return;
  }
  if (opens_with(folder, "report.html", "", "<meta name=\"generator\" content=\"funis\">")) {
    (void)unlinkat(folder->descriptor, "report.html", 0);
  }
  if (opens_with(folder, TABLE, FIRST_COLUMNS, "")) {
    (void)unlinkat(folder->descriptor, TABLE, 0);
  }
  for (int table = 0; table < DESIGN_TABLE_COUNT; table++) {
    if (bears_signature(folder, DESIGN_TABLES[table].file)) {
      (void)unlinkat(folder->descriptor, DESIGN_TABLES[table].file, 0);
    }
  }
  if (bears_signature(folder, CHECKSUMS_FILE)) {
    (void)unlinkat(folder->descriptor, CHECKSUMS_FILE, 0);
  }
  (void)unlinkat(folder->descriptor, "summary.json", 0);
}

#include "output/report/design_tables.h"

#include <stdlib.h>
#include <string.h>

enum { LONGEST_TABLE = 400000 }; // bytes

static const char *const TABLES[] = {"towers",      "spans",    "pulleys", "sizing", "curves",
                                     "transitions", "stations", "track",   "path"};

// A survey table of the user's may have the same name, but has no column of forces.
static bool is_design_table(const char *text) {
  const char *unit = strstr(text, "_N");
  return unit && (size_t)(unit - text) < strcspn(text, "\n");
}

static void put_table(struct source *source, const char *name, char *text) {
  if (strlen(text) > LONGEST_TABLE) {
    text[LONGEST_TABLE] = '\0';
    char *end = strrchr(text, '\n');
    *(end ? end : text) = '\0';
    source_note(source, "Only the first rows of %s.csv are shown.", name);
  }
  tree_text(&source->data, source->data.root, arena_text(&source->arena, "tables.%s", name), text);
}

void add_design_tables(struct source *source) {
  for (size_t index = 0; index < sizeof TABLES / sizeof *TABLES; index++) {
    char *text = source_text(source, arena_text(&source->arena, "%s.csv", TABLES[index]));
    if (text && is_design_table(text)) {
      put_table(source, TABLES[index], text);
    }
    free(text);
  }
}

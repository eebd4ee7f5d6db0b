#include "output/report/design_tables.h"

#include <stdlib.h>
#include <string.h>

enum { LONGEST_TABLE = 400000 }; // bytes

// A survey table of the user's may have the same name, but has no column of forces.
static const struct {
  const char *name, *mark;
} TABLES[] = {{"towers", "_N"}, {"spans", "_m"}, {"pulleys", "_N"}};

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
    const char *file = arena_text(&source->arena, "%s.csv", TABLES[index].name);
    char *text = source_text(source, file);
    const char *mark = text ? strstr(text, TABLES[index].mark) : NULL;
    if (mark && (size_t)(mark - text) < strcspn(text, "\n")) {
      put_table(source, TABLES[index].name, text);
    }
    free(text);
  }
}

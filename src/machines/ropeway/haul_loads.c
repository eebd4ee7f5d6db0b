#include "machines/ropeway/haul_loads.h"

#include <string.h>

// -1, with an error, if the line has no support of that name.
static int find_support(const struct line_design *design, const struct spans_entry *spans,
                        const char *key, const char *name, struct diagnostics *diagnostics) {
  for (int index = 0; index < design->support_count; index++) {
    if (strcmp(design->supports[SIDE_UP][index].name, name) == 0) {
      return index;
    }
  }
  (void)fail_input(diagnostics,
                   "%s.%s: there is no tower '%.60s'; name a tower, \"bottom\" or \"top\"",
                   spans->entry.path, key, name);
  return -1;
}

static bool place_on_spans(const struct haul_load_entry *entry, const struct line_design *design,
                           double *const distances[2], struct rope_load *load,
                           struct diagnostics *diagnostics) {
  const struct spans_entry *spans = &entry->spans;
  if (load->from > 0 || !isnan(load->to)) {
    return fail_input(diagnostics, "%s: give spans, or from and to in m, not both",
                      entry->plain.entry.path);
  }
  int first = find_support(design, spans, "from", spans->from, diagnostics);
  int last = first < 0 ? -1 : find_support(design, spans, "to", spans->to, diagnostics);
  if (last < 0) {
    return false;
  }
  load->from = smaller(distances[spans->side][first], distances[spans->side][last]);
  load->to = larger(distances[spans->side][first], distances[spans->side][last]);
  return first != last ||
         fail_input(diagnostics, "%s.to: is the same as from; name the span's other end",
                    spans->entry.path);
}

bool place_haul_loads(const struct ropeway_entry *ropeway, const struct ropeway_line *line,
                      struct list *loads, struct arena *arena, struct diagnostics *diagnostics) {
  const struct haul_load_entry *entries = ropeway->loads.items;
  struct rope_load_entry *plain = NULL;
  double *distances[2];
  ALLOCATE(arena, plain, ropeway->loads.count);
  ALLOCATE(arena, distances[SIDE_UP], line->design.support_count);
  ALLOCATE(arena, distances[SIDE_DOWN], line->design.support_count);
  if (arena->exhausted) {
    return fail_memory(diagnostics);
  }
  line_distances(&line->design, &line->solution, distances);
  *loads = (struct list){ropeway->loads.count, plain};
  for (int index = 0; index < loads->count; index++) {
    plain[index] = entries[index].plain;
    if (entries[index].spans.entry.given &&
        !place_on_spans(&entries[index], &line->design, distances, &plain[index].load,
                        diagnostics)) {
      return false;
    }
  }
  return true;
}

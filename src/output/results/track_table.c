#include "output/results/track_table.h"

#include "output/results/design_tables.h"
#include "output/results/track_results.h"

struct track_table {
  const struct channels *channels;
  const struct extremes *extremes;
};

static const struct extreme *extreme_of(const struct track_table *table, const char *owner,
                                        const char *key) {
  char name[512];
  format_text(name, sizeof name, "%s.%s", owner, key);
  return &table->extremes->items[channels_find(table->channels, name)];
}

static void print_track(FILE *file, const void *context) {
  const struct track_table *table = context;
  const struct model *model = table->channels->model;
  (void)fprintf(file, "%s\n", DESIGN_TABLES[TRACK_TABLE].header);
  for (const struct rope *rope = model->ropes; rope < model->ropes + model->rope_count; rope++) {
    for (int span = 0; rope->track_count > 0 && span <= rope->passage_count; span++) {
      const struct wheel *saddle = saddle_above(model, rope, span);
      const struct extreme *load = saddle ? extreme_of(table, saddle->name, "load") : NULL;
      char owner[384];
      format_text(owner, sizeof owner, "track.%s.%s", side_of_track(model, rope),
                  name_above(model, rope, span).text);
      (void)fprintf(file, "%s,%s,%s", name_above(model, rope, span - 1).text,
                    name_above(model, rope, span).text, side_of_track(model, rope));
      print_design_cells(file,
                         (double[]){extreme_of(table, owner, "tension_max")->greatest,
                                    extreme_of(table, owner, "sag")->greatest,
                                    load ? load->least : NAN, load ? load->greatest : NAN},
                         4);
    }
  }
}

bool write_track_table(struct folder *folder, const struct channels *channels,
                       const struct extremes *extremes) {
  return !has_track_ropes(channels->model) ||
         write_design_table(folder, TRACK_TABLE, print_track,
                            &(struct track_table){channels, extremes});
}

// The summary, the findings and the tables of a tramway's line calculation.
#ifndef FUNIS_RESULTS_TRAMWAY_LINE_H
#define FUNIS_RESULTS_TRAMWAY_LINE_H

#include "base/json_tree.h"
#include "machines/tramway/load_path.h"
#include "output/results/findings.h"
#include "output/results/folder.h"

struct tramway_line {
  const struct tramway *tramway;
  const struct model *model;
  const struct load_path *path;
  const struct ropeway_line *haul;
};

void summarise_tramway_line(struct json_tree *tree, struct tramway_line line);
void find_in_tramway_line(struct findings *findings, struct tramway_line line);

// shape.csv, path.csv and track.csv.
bool write_tramway_line(struct folder *folder, struct tramway_line line);

#endif

#include "machines/ropeway/built_line.h"

#include "input/schema/reader.h"
#include "machines/ropeway/layout.h"
#include "machines/ropeway/towers.h"

static void take_tower(const struct ropeway_entry *built, const struct ropeway_line *line,
                       int index, struct tower_entry *tower, struct diagnostics *diagnostics) {
  for (int side = SIDE_UP; side <= SIDE_DOWN; side++) {
    struct tower_side *own = &tower->sides[side].side;
    int stated = own->kind == TOWER_AUTO ? tower->side.kind : own->kind;
    own->kind = tower_side_of(built, index, side).kind;
    own->built = tower_shape_on(line, index, side);
    if (stated != TOWER_AUTO && stated != own->kind) {
      warn(diagnostics, "%s.kind has no effect, as the tower is taken as built", tower->entry.path);
    }
  }
  tower->side.kind = TOWER_AUTO;
}

bool take_built_line(const struct description *description, struct ropeway_entry *built,
                     struct ropeway_entry *ropeway, struct arena *arena,
                     struct diagnostics *diagnostics) {
  struct ropeway_line line;
  if (!lay_out_plan(built, arena, diagnostics) ||
      !calculate_reference_line(description, built, &line, arena, diagnostics)) {
    return false;
  }
  ropeway->length =
      isnan(built->length) ? line_loop_length(&line.design, &line.solution) : built->length;
  if (line.rails.count > 0 && isnan(ropeway->stations.rope_speed) && geared_speed(built) > 0) {
    ropeway->stations.rope_speed = geared_speed(built);
  }
  struct tower_entry *towers = ropeway->towers.items;
  for (struct tower_entry *tower = towers; tower < towers + ropeway->towers.count; tower++) {
    int index = find_entry(built->towers, sizeof *tower, tower->entry.name);
    if (index >= 0) {
      take_tower(built, &line, index, tower, diagnostics);
    }
  }
  return true;
}

#include "kernel/statics/groups.h"

static int root_of(int *groups, int block) {
  while (groups[block] != block) {
    groups[block] = groups[groups[block]];
    block = groups[block];
  }
  return block;
}

void find_groups(const struct model *model, int *groups) {
  for (int block = 0; block < model->block_count; block++) {
    groups[block] = block;
  }
  for (int element = 0; element < model->element_count; element++) {
    int root = root_of(groups, model->tail[element]);
    groups[root_of(groups, model->head[element])] = root;
  }
  for (int block = 0; block < model->block_count; block++) {
    groups[block] = root_of(groups, block);
  }
}

bool group_has_wheel(const struct model *model, const int *groups, int block) {
  for (const struct rope *rope = model->ropes; rope < model->ropes + model->rope_count; rope++) {
    if (rope->passage_count > 0 && groups[rope_block(model, rope, 0)] == groups[block]) {
      return true;
    }
  }
  return false;
}

// A point that is only kept in a vertical plane anchors nothing.
bool group_has_anchor(const struct model *model, const int *groups, int block) {
  for (int point = 0; point < model->point_count; point++) {
    if (groups[point] == groups[block] && point_is_held_along(&model->points[point])) {
      return true;
    }
  }
  return false;
}

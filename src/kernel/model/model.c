#include "kernel/model/model.h"

#include "base/memory.h"

static double section_length(const struct mark *from, double length) {
  return from[1].fixed - from->fixed + (from[1].share - from->share) * length;
}

bool rope_set_length(struct model *model, int rope_index, double length) {
  struct rope *rope = &model->ropes[rope_index];
  for (int index = 0; index + 1 < rope->mark_count; index++) {
    if (!(section_length(&rope->marks[index], length) > 0)) {
      return false;
    }
  }
  rope->length = length;
  for (int index = 0; index + 1 < rope->mark_count; index++) {
    const struct mark *mark = &rope->marks[index];
    double each = section_length(mark, length) / (mark[1].node - mark->node);
    for (int node = mark->node; node < mark[1].node; node++) {
      model->laid_lengths.element[rope->first_element + node] = each;
    }
  }
  return true;
}

double material_buoyancy(const struct model *model, const struct material *material) {
  double diameter = material->diameter;
  return model->fluid.given && diameter > 0 ? model->fluid.density * PI * square(diameter) / 4 : 0;
}

double rope_buoyancy(const struct model *model, const struct rope *rope) {
  return material_buoyancy(model, &rope->material);
}

static void lump_turns(const struct model *model, const struct lengths *lengths) {
  CLEAR(lengths->turn_inertia, model->turn_count);
  CLEAR(lengths->turn_length, model->turn_count);
  for (struct rod_walk at = first_rod_element(model); at.rope; next_rod_element(model, &at)) {
    const struct rod_element *rod = &model->rods[at.element];
    double length = lengths->element[at.element];
    for (int end = 0; end < 2; end++) {
      int turn = rod->turns[end] - first_turn_block(model);
      mat3 inertia = mat_turn(rod->laid[end], mat_diagonal(rod->material->section.inertia));
      mat_accumulate(&lengths->turn_inertia[turn], length / 2, &inertia);
      lengths->turn_length[turn] = larger(lengths->turn_length[turn], length);
    }
  }
  FOR_EACH_BODY (point, model) {
    const struct rigid_body *body = &model->points[point].body;
    int turn = model->points[point].turn_block - first_turn_block(model);
    lengths->turn_inertia[turn] = mat_add(lengths->turn_inertia[turn], body_laid_inertia(body));
    lengths->turn_length[turn] = larger(lengths->turn_length[turn], body_reach(body));
  }
}

void lump_ropes(const struct model *model, const struct lengths *lengths) {
  lump_turns(model, lengths);
  CLEAR(lengths->buoyant_mass, model->block_count);
  CLEAR(lengths->node, model->block_count);
  CLEAR(lengths->mass, model->block_count);
  for (const struct rope *rope = model->ropes; rope < model->ropes + model->rope_count; rope++) {
    for (int index = 0; index < rope->element_count; index++) {
      int element = rope->first_element + index;
      const struct material *material = element_material(model, rope, element);
      for (int end = 0; end < 2; end++) {
        double half = lengths->element[element] * element_share(model, element, end);
        int block = (end ? model->head : model->tail)[element];
        lengths->node[block] += half;
        lengths->mass[block] += half * material->mass_per_length;
        lengths->buoyant_mass[block] += half * material_buoyancy(model, material);
      }
    }
  }
}

int model_node_count(const struct model *model) {
  return model->point_count + model->block_count - model->first_rope_block;
}

// The node whose section a turn block is, or else the point that turns with it.
static int node_of_turn(const struct model *model, int block) {
  for (struct rod_walk at = first_rod_element(model); at.rope; next_rod_element(model, &at)) {
    for (int end = 0; end < 2; end++) {
      if (model->rods[at.element].turns[end] == block) {
        return (end ? model->head : model->tail)[at.element];
      }
    }
  }
  int point = 0;
  while (point + 1 < model->point_count && model->points[point].turn_block != block) {
    point++;
  }
  return point;
}

void model_describe_block(const struct model *model, int block, char *text, int size) {
  block = block_is_turn(model, block) ? node_of_turn(model, block) : block;
  block = rider_at_block(model, block) ? rider_at_block(model, block)->point : block;
  if (block < model->point_count) {
    format_text(text, size, "points.%s", model->points[block].name);
    return;
  }
  if (block_is_wheel(model, block)) {
    format_text(text, size, "%s", model->wheels[model->block_wheel[block]].name);
    return;
  }
  for (int index = 0; index < model->carrier_count; index++) {
    const struct carrier *carrier = &model->carriers[index];
    if (block < model->first_rope_block && (carrier->body == block || carrier->block == block)) {
      format_text(text, size, "carriers.%s", model->carriers[index].name);
      return;
    }
  }
  for (const struct rope *rope = model->ropes; rope < model->ropes + model->rope_count; rope++) {
    double distance = 0;
    for (int node = 0; node < rope->element_count; node++) {
      if (rope_block(model, rope, node) == block) {
        format_text(text, size, "ropes.%s, %.6g m from its start", rope->name, distance);
        return;
      }
      distance += model->laid_lengths.element[rope->first_element + node];
    }
  }
}

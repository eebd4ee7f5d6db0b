#include "kernel/model/drums.h"

const struct winch *winch_at_end(const struct model *model, const struct rope *rope, int end) {
  FOR_EACH_WINCH (winch, model) {
    if (&model->ropes[winch->rope] == rope && winch->end == end) {
      return winch;
    }
  }
  return NULL;
}

double drum_rope_mass(const struct model *model, const struct winch *winch, double paid_out) {
  double stored = isnan(winch->stored) ? 0 : winch->stored;
  return model->ropes[winch->rope].material.mass_per_length * larger(0, stored - paid_out);
}

bool point_carries_drum(const struct model *model, const struct winch *winch) {
  const struct point *point = &model->points[winch->point];
  return point->held_axes != ALL_AXES || isfinite(point->release_at);
}

double unwound_length(const struct model *model, const struct rope *rope, int element) {
  int index = element - rope->first_element;
  for (int end = 0; end < 2; end++) {
    const struct winch *winch = winch_at_end(model, rope, end);
    if (winch && (end ? rope->element_count - 1 - index : index) <= winch->spare_count) {
      return rope_mean_element(rope);
    }
  }
  return model->laid_lengths.element[element];
}

double unwound_rope_length(const struct model *model, const struct rope *rope) {
  double length = 0;
  for (int index = 0; rope->spare_count > 0 && index < rope->element_count; index++) {
    length += unwound_length(model, rope, rope->first_element + index);
  }
  return rope->spare_count > 0 ? length : rope->length;
}

// The lead has `count` elements, each of which holds `amount`.
static void lump_lead(const struct model *model, const struct winch *winch, int count,
                      double *lumped, double amount) {
  CLEAR(&lumped[winch_block(model, winch, winch->end ? count - 1 : 1)], count - 1);
  lumped[winch->point] += amount * (count - 1) / 2;
  lumped[winch_block(model, winch, count)] += amount * (count - 1) / 2;
}

void lump_leads(const struct model *model, const struct winch_state *states,
                const struct lengths *lengths) {
  FOR_EACH_WINCH (winch, model) {
    const struct rope *rope = &model->ropes[winch->rope];
    const struct winch_state *own = &states[winch - model->winches];
    double each = lengths->element[winch_element(model, winch, 0)];
    double density = rope->material.mass_per_length;
    lump_lead(model, winch, own->wound, lengths->node, each);
    lump_lead(model, winch, own->wound, lengths->mass, each * density);
    lump_lead(model, winch, own->wound, lengths->buoyant_mass, each * rope_buoyancy(model, rope));
    if (point_carries_drum(model, winch)) {
      double mass = drum_rope_mass(model, winch, own->paid_out);
      lengths->mass[winch->point] += mass;
      lengths->buoyant_mass[winch->point] += mass * rope_buoyancy(model, rope) / density;
    }
  }
}

#include "kernel/model/leads.h"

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

static void lump_lead(const struct model *model, const struct winch *winch, struct lead lead,
                      double *lumped, double per_length) {
  int first_spare = winch_block(model, winch, winch->end ? lead.count - 1 : 1);
  double gain = per_length * (lead.length - lead.length / lead.count) / 2;
  CLEAR(&lumped[first_spare], lead.count - 1);
  lumped[winch->point] += gain;
  lumped[lead.tip] += gain;
}

void lump_leads(const struct model *model, struct state *state) {
  const struct lengths *lengths = &state->lengths;
  FOR_EACH_WINCH (winch, model) {
    const struct rope *rope = &model->ropes[winch->rope];
    struct lead lead = lead_of(model, state, winch);
    lump_lead(model, winch, lead, lengths->node, 1);
    lump_lead(model, winch, lead, lengths->mass, rope->material.mass_per_length);
    lump_lead(model, winch, lead, lengths->buoyant_mass, rope_buoyancy(model, rope));
    if (point_carries_drum(model, winch)) {
      double mass = drum_rope_mass(model, winch, state_of_winch(model, state, winch)->paid_out);
      lengths->mass[winch->point] += mass;
      lengths->buoyant_mass[winch->point] +=
          mass * rope_buoyancy(model, rope) / rope->material.mass_per_length;
    }
  }
}

int waiting_nodes(const struct model *model, const struct state *state, const struct rope *rope,
                  int end) {
  const struct winch *winch = winch_at_end(model, rope, end);
  return winch ? state_of_winch(model, state, winch)->wound - 1 : 0;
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

double end_element_length(const struct model *model, const struct state *state,
                          const struct rope *rope, int end) {
  const struct winch *winch = winch_at_end(model, rope, end);
  return winch ? lead_of(model, state, winch).length
               : state->lengths.element[rope_element(rope, end * rope->element_count)];
}

#include "analyses/vibration/resonance.h"

#include "kernel/model/rail.h"

#include <stdlib.h>

static int compare_speeds(const void *first, const void *second) {
  const struct resonance *a = first;
  const struct resonance *b = second;
  return a->speed != b->speed ? (int)sign_of(a->speed - b->speed) : a->mode - b->mode;
}

// The drive's speed is that of the rope as it is stretched there.
static double carrier_spacing(const struct pencil *pencil) {
  const struct model *model = pencil->model;
  for (int index = 0; index < model->passage_count; index++) {
    if (model->passages[index].wheel == model->drive) {
      const struct rope *rope = &model->ropes[model->passages[index].rope];
      int count = 0;
      for (int carrier = 0; carrier < model->carrier_count; carrier++) {
        count += model->carriers[carrier].rope == model->passages[index].rope;
      }
      int element = rope_element(rope, pencil->contacts->trackers[index].node);
      double stretch = vec_length(element_chord(model, pencil->state->position, element)) /
                       pencil->state->lengths.element[element];
      double circuit = rope->length + rails_detour(model->rails, model->rail_count);
      return count > 0 ? stretch * circuit / count : 0;
    }
  }
  return 0;
}

// Weight acts in a span's plane, so it does not drive the modes out of that.
bool find_resonances(const struct pencil *pencil, const struct modes *modes,
                     struct resonances *resonances, struct arena *arena) {
  const struct model *model = pencil->model;
  *resonances = (struct resonances){.spacing = carrier_spacing(pencil)};
  if (resonances->spacing == 0) {
    return true;
  }
  const struct wheel *drive = &model->wheels[model->drive];
  int harmonics = (int)model->modes.harmonics;
  resonances->line_speed = larger(fabs(drive->start_speed), schedule_peak(&drive->rim_speed));
  if (!ALLOCATE(arena, resonances->items, (long)harmonics * modes->count)) {
    return false;
  }
  for (int index = 0; index < modes->count; index++) {
    const struct mode *mode = &modes->items[index];
    double speed = mode->angular_frequency / (2 * PI) * resonances->spacing;
    resonances->complete_to = speed / harmonics;
    for (int harmonic = 1; harmonic <= harmonics && speed > 0 && !is_out_of_plane(&mode->place);
         harmonic++) {
      resonances->items[resonances->count++] =
          (struct resonance){speed / harmonic, index, harmonic};
    }
  }
  qsort(resonances->items, (size_t)resonances->count, sizeof *resonances->items, compare_speeds);
  return true;
}

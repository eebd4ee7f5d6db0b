#include "input/compile/rope_loads.h"

static bool check_stretch(const struct rope_load *load, const struct rope *rope,
                          struct diagnostics *diagnostics) {
  if (load->from >= rope->length) {
    return fail_input(diagnostics,
                      "%s.from: %g m is beyond the end of the rope; give less than its %.6g m",
                      load->name, load->from, rope->length);
  }
  if (isfinite(load->to) && load->to > 1.01 * rope->length) {
    warn(diagnostics, "%s.to: the rope is only %.6g m long, and the load ends there", load->name,
         rope->length);
  }
  return load->to > load->from ||
         fail_input(diagnostics, "%s.to: must be beyond from, which is %g m; raise it", load->name,
                    load->from);
}

bool compile_rope_loads(const struct description *description, struct model *model,
                        struct arena *arena, struct diagnostics *diagnostics) {
  const struct rope_entry *ropes = description->ropes.items;
  long count = 0;
  for (int index = 0; index < description->ropes.count; index++) {
    count += ropes[index].loads.count;
  }
  if (!ALLOCATE(arena, model->rope_loads, count)) {
    return fail_memory(diagnostics);
  }
  for (int index = 0; index < description->ropes.count; index++) {
    const struct rope_load_entry *entries = ropes[index].loads.items;
    for (int item = 0; item < ropes[index].loads.count; item++) {
      struct rope *rope = &model->ropes[index];
      struct rope_load *load = &model->rope_loads[model->rope_load_count++];
      *load = entries[item].load;
      load->name = entries[item].entry.path;
      load->rope = index;
      load->travels = ropes[index].in_place.given;
      load->to = isnan(load->to) ? INFINITY : load->to;
      if (!check_stretch(load, rope, diagnostics)) {
        return false;
      }
      double loaded = smaller(load->to, rope->length) - load->from;
      rope->force_scale = larger(rope->force_scale,
                                 loaded * vec_length(schedule_before(&load->force_per_length, 0)));
    }
  }
  return true;
}

#include "machines/ropeway/line_loads.h"

#include "machines/ropeway/stations.h"

#include <stdlib.h>

static const struct rope *haul_rope(const struct model *model) {
  return &model->ropes[model->rope_count - 1];
}

static int by_place(const void *first, const void *second) {
  return (int)sign_of(((const struct line_carrier *)first)->at -
                      ((const struct line_carrier *)second)->at);
}

static void list_carriers(struct line_loads *loads, const struct description *description,
                          const struct model *model) {
  double loop = loads->circuit_length;
  double start = model->rail_count > 0 ? circuit_start(&loads->circuit, 0, 0) : 0;
  const struct carrier_entry *entries = description->carriers.items;
  for (int index = 0; index < model->carrier_count; index++) {
    const struct carrier *carrier = &model->carriers[index];
    if (carrier->rope == model->rope_count - 1) {
      loads->carriers[loads->carrier_count++] = (struct line_carrier){
          .at = fmod(start + entries[index].at + (1 + entries[index].share) * loop, loop),
          .mass = {carrier->mass + carrier->payload[SIDE_UP],
                   carrier->mass + carrier->payload[SIDE_DOWN]},
          .drag_area = carrier->drag_area,
          .drop = entries[index].swing.hanger_length + carrier->depth};
    }
  }
  qsort(loads->carriers, (size_t)loads->carrier_count, sizeof *loads->carriers, by_place);
}

static void warn_if_stronger_later(const struct schedule *schedule, const char *path,
                                   struct diagnostics *diagnostics) {
  if (schedule_peak(schedule) > 1.001 * vec_length(schedule_before(schedule, 0))) {
    warn(diagnostics,
         "%s: the line calculation takes its value at time 0, and it is stronger later; give it "
         "as a constant, or use run",
         path);
  }
}

static void list_patches(struct line_loads *loads, const struct model *model, double loop,
                         struct diagnostics *diagnostics) {
  for (int index = 0; index < model->rope_load_count; index++) {
    const struct rope_load *load = &model->rope_loads[index];
    if (load->rope == model->rope_count - 1) {
      loads->patches[loads->patch_count++] = (struct line_patch){
          load->from, smaller(load->to, loop), schedule_before(&load->force_per_length, 0)};
      warn_if_stronger_later(&load->force_per_length, load->name, diagnostics);
    }
  }
}

static bool check_omissions(const struct description *description, const struct model *model,
                            struct diagnostics *diagnostics) {
  const struct rope *haul = haul_rope(model);
  if (description->frame.entry.given) {
    return fail_input(diagnostics, "frame: the line calculation cannot take it; use static or run");
  }
  if (model->fluid.given && haul->material.foil.given) {
    return fail_input(diagnostics,
                      "ropeway.material: the line calculation cannot take a foil; use static");
  }
  if (description->grounds.count > 0) {
    warn(diagnostics, "grounds: the line calculation lets the rope pass through them; use static");
  }
  if (description->temperature_change != 0 && haul->material.thermal_expansion == 0) {
    warn(diagnostics, "temperature_change: has no effect on the rope; give its material a "
                      "thermal_expansion, such as 1.2e-5");
  }
  if (rope_is_rod(haul)) {
    warn(diagnostics, "ropeway.material: the line calculation leaves out its EI; use static");
  }
  if (model->fluid.given) {
    warn_if_stronger_later(&model->fluid.velocity, "fluid.velocity", diagnostics);
  }
  return true;
}

bool line_loads_create(struct line_loads *loads, const struct description *description,
                       const struct model *model, struct line_design *design,
                       const struct line_solution *reference, struct arena *arena,
                       struct diagnostics *diagnostics) {
  *loads =
      (struct line_loads){.gravity = model->gravity,
                          .circuit = {model->rail_count, model->rails, design->loop_length, NULL}};
  ALLOCATE(arena, loads->circuit.mouths, 2L * model->rail_count);
  ALLOCATE(arena, loads->carriers, model->carrier_count);
  ALLOCATE(arena, loads->patches, model->rope_load_count);
  vec3 *smeared[2];
  for (int side = SIDE_UP; side <= SIDE_DOWN; side++) {
    ALLOCATE(arena, loads->spans[side], reference->span_count);
    ALLOCATE(arena, loads->supports[side], design->support_count);
    design->loads[side] = ALLOCATE(arena, smeared[side], reference->span_count);
  }
  if (arena->exhausted) {
    return fail_memory(diagnostics);
  }
  line_distances(design, reference, loads->supports);
  find_mouths(&loads->circuit, design, loads->supports, 0);
  loads->circuit_length =
      model->rail_count > 0 ? circuit_length(&loads->circuit) : design->loop_length;
  list_carriers(loads, description, model);
  list_patches(loads, model, design->loop_length, diagnostics);
  return check_omissions(description, model, diagnostics);
}

// N/m^2: the dynamic pressure of that flow, in its direction.
static vec3 pressure_of(const struct fluid *fluid, vec3 flow) {
  return vec_scale(fluid->density * vec_length(flow) / 2, flow);
}

// The drag is that of kernel/elements/fluid.c.
static struct span_loads load_span(const struct model *model, const struct line_design *design,
                                   int side, int span, double length) {
  const struct rope *haul = haul_rope(model);
  const struct material *material = &haul->material;
  const struct line_support *lower = &design->supports[side][span];
  vec3 chord = vec_subtract(lower[1].at, lower->at);
  vec3 forward = vec_scale(side == SIDE_UP ? 1 : -1, vec_unit(chord));
  struct span_loads loads = {.per_mass =
                                 vec_add_scaled(model->gravity, -design->acceleration, forward)};
  loads.on_rope = vec_add_scaled(vec_scale(material->mass_per_length, loads.per_mass),
                                 -rope_buoyancy(model, haul), model->gravity);
  if (!model->fluid.given) {
    return loads;
  }
  vec3 flow = vec_add_scaled(starting_flow(&model->fluid, vec_blend(lower->at, lower[1].at, 0.5)),
                             -design->speed, forward);
  loads.per_area = pressure_of(&model->fluid, flow);
  if (material->diameter > 0) {
    vec3 across = vec_across(flow, forward);
    vec3 drag =
        vec_add_scaled(vec_scale(material->normal_drag, pressure_of(&model->fluid, across)),
                       material->skin_drag, pressure_of(&model->fluid, vec_subtract(flow, across)));
    loads.on_rope =
        vec_add_scaled(loads.on_rope, material->diameter * vec_length(chord) / length, drag);
  }
  return loads;
}

// m, that the stretch of the loop from `from` to `to` has in common with a span.
static double overlap(const double span[2], double from, double to, double loop) {
  double common = 0;
  for (int lap = -1; lap <= 1; lap++) {
    common += larger(0, smaller(span[1], to + lap * loop) - larger(span[0], from + lap * loop));
  }
  return common;
}

// Each carrier is spread over the rope halfway to the next of its fleet, so that a partial load
// lies on the spans where it is. Without a fleet it is spread over one span's length.
static vec3 smear_span(const struct line_loads *loads, const struct span_loads *own, int side,
                       const double span[2], double spread, double density, double loop) {
  double length = span[1] - span[0];
  vec3 sum = own->on_rope;
  for (int index = 0; loads->circuit.rail_count == 0 && index < loads->carrier_count; index++) {
    const struct line_carrier *carrier = &loads->carriers[index];
    double share =
        density * overlap(span, carrier->at - spread / 2, carrier->at + spread / 2, loop) / length;
    sum = vec_add_scaled(sum, share * carrier->mass[side], own->per_mass);
    sum = vec_add_scaled(sum, share * carrier->drag_area, own->per_area);
  }
  for (int index = 0; index < loads->patch_count; index++) {
    const struct line_patch *patch = &loads->patches[index];
    sum = vec_add_scaled(sum, overlap(span, patch->from, patch->to, loop) / length, patch->force);
  }
  return sum;
}

void line_loads_smear(const struct line_loads *loads, const struct model *model, double fleet,
                      double spacing, struct line_design *design) {
  double loop = design->loop_length;
  double spread = loop / (fleet > 0 ? fleet : 2 * (design->support_count - 1));
  double density = 1 / (fleet > 0 ? spacing : spread);
  for (int place = 0; place < 2 * (design->support_count - 1); place++) {
    int side = place % 2;
    int index = place / 2;
    const double *ends = &loads->supports[side][index];
    double span[2] = {smaller(ends[0], ends[1]), larger(ends[0], ends[1])};
    loads->spans[side][index] = load_span(model, design, side, index, span[1] - span[0]);
    design->loads[side][index] =
        smear_span(loads, &loads->spans[side][index], side, span, spread, density, loop);
  }
}

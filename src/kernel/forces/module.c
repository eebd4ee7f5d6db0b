#include "kernel/forces/module.h"

// Transport follows the fluid, whose drag it carries along, and precedes the grips and the rods,
// which depend on the flow that it plans. Long elements come last, as they take the cables'
// finished law. Docked grips follow the others, as they hand carriers over once those are
// committed. Engine orders come first, as they complete the imposed motion.
// Winches follow the parted ropes, as they set their leads' laws anew.
#define MODULE_ROWS(ROW)                                                                           \
  ROW(ENGINE_ORDER_FORCES)                                                                         \
  ROW(ROTOR_FORCES)                                                                                \
  ROW(SLIDE_FORCES)                                                                                \
  ROW(HANGER_FORCES)                                                                               \
  ROW(BATTERY_FORCES)                                                                              \
  ROW(ROPE_LOAD_FORCES)                                                                            \
  ROW(GUST_FORCES)                                                                                 \
  ROW(FLUID_FORCES)                                                                                \
  ROW(TRANSPORT_FORCES)                                                                            \
  ROW(FEED_FORCES)                                                                                 \
  ROW(TAKE_OFF_FORCES)                                                                             \
  ROW(GRIP_FORCES)                                                                                 \
  ROW(GRIP_SLIP_FORCES)                                                                            \
  ROW(DOCKED_GRIP_FORCES)                                                                          \
  ROW(RIDER_FORCES)                                                                                \
  ROW(PARTED_ROPE_FORCES)                                                                          \
  ROW(WINCH_FORCES)                                                                                \
  ROW(CATCH_FORCES)                                                                                \
  ROW(CARRIAGE_FORCES)                                                                             \
  ROW(SLIDING_END_FORCES)                                                                          \
  ROW(ROD_FORCES)                                                                                  \
  ROW(ROTARY_INERTIA_FORCES)                                                                       \
  ROW(BODY_FORCES)                                                                                 \
  ROW(FRAME_FORCES)                                                                                \
  ROW(PIPE_FORCES)                                                                                 \
  ROW(LONG_ELEMENT_FORCES)

#define DECLARATION(module) extern const struct force_module module;
#define ADDRESS(module) &(module),
MODULE_ROWS(DECLARATION)
const struct force_module *const FORCE_MODULES[] = {MODULE_ROWS(ADDRESS) NULL};

const char ONLY_CABLES_RESPOND[] = "response: the reduced model is of cables alone, without EI, a "
                                   "body or a frame; remove those, or use run";
const char NEEDS_IMPLICIT_SCHEME[] =
    "simulation.theta: a pipe's contents and a spinning frame need 1; use that, or the scheme bdf2";

bool model_has_circumstance(const struct model *model, enum circumstance circumstance) {
  bool has[CIRCUMSTANCE_COUNT] = {[WITH_THETA] = model->settings.scheme == SCHEME_THETA &&
                                                 model->settings.theta != 1,
                                  [WITH_FLOW] = model->has_flow,
                                  [WITH_WHEELS] = model->wheel_count > 0,
                                  [WITH_CARRIERS] = model->carrier_count > 0,
                                  [WITH_FLUID] = model->fluid.given,
                                  [WITH_FRAME] = model->frame.given};
  for (int rope = 0; rope < model->rope_count; rope++) {
    has[WITH_LOOP] |= model->ropes[rope].closed;
  }
  return has[circumstance];
}

// Outright refusals come first, since mending a detail would not help against them.
bool check_support(const struct model *model, enum circumstance circumstance,
                   struct diagnostics *diagnostics) {
  FOR_EACH_FORCE (module, model) {
    if (module->supports[circumstance].refusal) {
      return fail_input(diagnostics, "%s", module->supports[circumstance].refusal);
    }
  }
  FOR_EACH_FORCE (module, model) {
    const struct compatibility *support = &module->supports[circumstance];
    if (support->check && !support->check(model, diagnostics)) {
      return false;
    }
  }
  return true;
}

bool choose_force_modules(struct model *model, struct arena *arena,
                          struct diagnostics *diagnostics) {
  model->forces = arena_allocate(arena, 1, sizeof FORCE_MODULES);
  if (!model->forces) {
    return fail_memory(diagnostics);
  }
  for (const struct force_module *const *module = FORCE_MODULES; *module; module++) {
    if ((*module)->applies(model)) {
      model->forces[model->force_count++] = *module;
    }
  }
  bool valid = true;
  for (enum circumstance at = 0; valid && at < CIRCUMSTANCE_COUNT; at++) {
    valid = !model_has_circumstance(model, at) || check_support(model, at, diagnostics);
  }
  return valid;
}

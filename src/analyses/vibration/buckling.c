#include "analyses/vibration/buckling.h"

#include "analyses/vibration/arpack_library.h"
#include "analyses/vibration/linearisation.h"
#include "analyses/vibration/modes.h"

// The modes say whether a loss of stiffness is real: a flow or a follower force can make up for it.
bool warn_of_buckling(const struct state *state, struct balance *balance,
                      struct diagnostics *diagnostics) {
  if (!may_buckle(balance->model) || balance->negative_pivots == 0) {
    return true;
  }
  if (vec_size(schedule_before(&balance->model->frame.spin, 0)) > 0) {
    warn(diagnostics, "the equilibrium may be UNSTABLE: it is no minimum of energy in the spinning "
                      "frame, so that at best Coriolis's forces hold it, which damping undoes; a "
                      "small load away from the axis gives the other shape");
    return true;
  }
  if (!load_arpack()) {
    return fail_to_load(diagnostics);
  }
  struct arena arena = {0};
  struct diagnostics *quiet = NULL;
  struct pencil pencil = {0};
  struct modes modes = {0};
  bool has_memory = ALLOCATE(&arena, quiet, 1) != NULL;
  bool is_known = has_memory && pencil_create(&pencil, state, balance, &arena, quiet) &&
                  find_modes(&pencil, MODES_TRUE, 4, &modes, &arena, quiet);
  bool grows = !is_known;
  for (int index = 0; index < modes.count; index++) {
    grows |= modes.items[index].growth_rate > 0 && modes.items[index].angular_frequency == 0;
  }
  has_memory = has_memory && quiet->failure != FAILURE_SYSTEM;
  if (has_memory && grows) {
    warn(diagnostics, "the equilibrium %s UNSTABLE, as %s", is_known ? "is" : "may be",
         balance->model->rods ? "a rod would buckle out of it; modes shows how, and a small load "
                                "that way gives the buckled shape"
                              : "a point that rides on a rope would roll away from it; hold that "
                                "point, or give it another at");
  }
  pencil_destroy(&pencil);
  arena_free(&arena);
  return has_memory || fail_memory(diagnostics);
}

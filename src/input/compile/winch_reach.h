// How much rope a winch may pay out in a run. The mesh needs spare nodes for that.
#ifndef FUNIS_COMPILE_WINCH_REACH_H
#define FUNIS_COMPILE_WINCH_REACH_H

#include "input/compile/route.h"

// m, if it keeps to its speed until the run and its schedule have both ended.
double scheduled_reach(const struct model *model, const struct winch *winch);

// m: that, or a generous estimate for a drum that its load may turn. The route must be laid.
double foreseen_reach(const struct model *model, const struct winch *winch,
                      const struct route *route);

#endif

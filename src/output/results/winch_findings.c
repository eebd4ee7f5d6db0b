// The incidents of winches that have run out of rope.
#include "output/results/noting.h"

#include "kernel/model/leads.h"

void find_at_winches(struct findings *findings, const struct model *model,
                     const struct state *state) {
  static const enum incident_kind KINDS[] = {[WINCH_EMPTY] = INCIDENT_WINCH_EMPTY,
                                             [WINCH_FULL] = INCIDENT_WINCH_FULL,
                                             [WINCH_OVERWOUND] = INCIDENT_OVERWIND};
  FOR_EACH_WINCH (winch, model) {
    const struct winch_state *own = state_of_winch(model, state, winch);
    report_if(findings, own->stop != WINCH_RUNS, KINDS[own->stop],
              finding_at(fabs(own->paid_out), own->stop_time, model->wheels[winch->wheel].name));
  }
}

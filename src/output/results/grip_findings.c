// The incidents of grips that slip, and of carriers that meet. Where one carrier has such an
// incident many do, so only the first or the worst is told of.
#include "kernel/forces/grips.h"
#include "output/results/noting.h"

void find_at_grips(struct findings *findings, const struct channels *channels,
                   const struct extremes *extremes, const struct state *state) {
  struct finding slip = {.time = INFINITY};
  struct finding pull = {0};
  struct finding gap = {0};
  for (int index = 0; index < channels->count; index++) {
    const struct channel *channel = &channels->items[index];
    const struct extreme *extreme = &extremes->items[index];
    if (channel->role == ROLE_GRIP_SLIP) {
      const struct carrier_state *own = &state->carriers[channel->subject];
      if (own->slip >= NOTABLE_GRIP_SLIP && own->slip_time < slip.time) {
        slip = finding_at(own->slip, own->slip_time, channel->owner);
      }
    } else if (channel->role == ROLE_GRIP_PULL && !findings->state) { // an equilibrium holds it
      double capacity = channels->model->carriers[channel->subject].grip_capacity;
      if (capacity > 0 && fabs(extreme->greatest) > larger(capacity, pull.value)) {
        pull = finding_near(fabs(extreme->greatest), 0, channel->owner, extreme->place_of_greatest);
      }
    } else if (channel->role == ROLE_CARRIER_GAP && extreme->least < gap.value) {
      gap = finding_near(extreme->least, extreme->time_of_least, channel->owner,
                         extreme->place_of_least);
    }
  }
  report_if(findings, slip.value > 0, INCIDENT_GRIP_SLIP, slip);
  report_if(findings, pull.value > 0, INCIDENT_STEADY_GRIP_SLIP, pull);
  report_if(findings, gap.value < 0, INCIDENT_COLLISION, gap);
}

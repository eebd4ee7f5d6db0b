#include "output/results/extremes.h"

#include "kernel/measure/cuts.h"

static struct extreme first_extreme(const struct channels *channels, int index, double time) {
  return (struct extreme){.least = channels->values[index],
                          .greatest = channels->values[index],
                          .time_of_least = time,
                          .time_of_greatest = time,
                          .place_of_least = channels->places[index],
                          .place_of_greatest = channels->places[index],
                          .since = time};
}

bool extremes_create(struct extremes *extremes, const struct channels *channels, double window,
                     struct arena *arena) {
  *extremes = (struct extremes){.window = window};
  ALLOCATE(arena, extremes->items, channels->count);
  ALLOCATE(arena, extremes->latest, channels->count);
  ALLOCATE(arena, extremes->impulsive, channels->count);
  ALLOCATE(arena, extremes->first_values, channels->count);
  if (arena->exhausted) {
    return false;
  }
  for (int index = 0; index < channels->count; index++) {
    double value = channels->values[index];
    extremes->items[index] = first_extreme(channels, index, 0);
    if (channels->items[index].from_impulse) {
      extremes->first_values[extremes->impulsive_count] = value;
      extremes->impulsive[extremes->impulsive_count++] = index;
    }
  }
  ALLOCATE(arena, extremes->impulses, extremes->impulsive_count);
  ALLOCATE(arena, extremes->ring_times, RING_SIZE);
  ALLOCATE(arena, extremes->ring_impulses, (long)RING_SIZE * extremes->impulsive_count);
  return !arena->exhausted;
}

static void offer(struct extremes *extremes, const struct channels *channels, int index,
                  double value) {
  struct extreme *extreme = &extremes->items[index];
  extremes->latest[index] = value;
  if (value < extreme->least) {
    extreme->least = value;
    extreme->time_of_least = extremes->time;
    extreme->place_of_least = channels->places[index];
  }
  if (value > extreme->greatest) {
    extreme->greatest = value;
    extreme->time_of_greatest = extremes->time;
    extreme->place_of_greatest = channels->places[index];
  }
}

static double *ring_row(const struct extremes *extremes, long sample) {
  return &extremes->ring_impulses[sample % RING_SIZE * extremes->impulsive_count];
}

static double ring_time(const struct extremes *extremes, long sample) {
  return extremes->ring_times[sample % RING_SIZE];
}

static void offer_means(struct extremes *extremes, const struct channels *channels, double time) {
  double opening = time - extremes->window;
  while (extremes->oldest < extremes->newest &&
         ring_time(extremes, extremes->oldest + 1) <= opening) {
    extremes->oldest++;
  }
  bool stored = extremes->oldest < extremes->newest;
  const double *early = ring_row(extremes, extremes->oldest);
  const double *late = stored ? ring_row(extremes, extremes->oldest + 1) : extremes->impulses;
  double early_time = ring_time(extremes, extremes->oldest);
  double late_time = stored ? ring_time(extremes, extremes->oldest + 1) : time;
  double share = (opening - early_time) / (late_time - early_time);
  for (int index = 0; index < extremes->impulsive_count; index++) {
    double before = opening < 0 ? opening * extremes->first_values[index]
                                : early[index] + share * (late[index] - early[index]);
    offer(extremes, channels, extremes->impulsive[index],
          (extremes->impulses[index] - before) / extremes->window);
  }
}

void extremes_begin_late(struct extremes *extremes, const struct channels *channels, int index) {
  extremes->items[index] = first_extreme(channels, index, extremes->time);
  extremes->items[index].is_provisional = true;
  extremes->latest[index] = channels->values[index];
}

void extremes_fill_window(struct extremes *extremes, int slot, double value) {
  extremes->first_values[slot] = value;
  extremes->impulses[slot] = value * extremes->time;
  for (long sample = 0; sample < RING_SIZE; sample++) {
    ring_row(extremes, sample)[slot] = value * ring_time(extremes, sample);
  }
}

// Leaves them so that the values about to be offered replace both ends.
static void drop_provisional(struct extremes *extremes, const struct channels *channels) {
  for (int slot = 0; slot < extremes->impulsive_count; slot++) {
    if (extremes->items[extremes->impulsive[slot]].is_provisional) {
      extremes_fill_window(extremes, slot, channels->values[extremes->impulsive[slot]]);
    }
  }
  for (struct extreme *at = extremes->items; at < extremes->items + channels->count; at++) {
    if (at->is_provisional) {
      *at = (struct extreme){.least = INFINITY, .greatest = -INFINITY, .since = at->since};
    }
  }
  extremes->has_provisional = false;
}

void extremes_add(struct extremes *extremes, const struct channels *channels, double time) {
  if (extremes->has_provisional) {
    drop_provisional(extremes, channels);
  }
  double step = time - extremes->time;
  bool within_step = extremes->window <= step;
  extremes->time = time;
  for (int index = 0; index < channels->count; index++) {
    if (within_step || !channels->items[index].from_impulse) {
      offer(extremes, channels, index, channels->values[index]);
    }
  }
  for (int index = 0; index < extremes->impulsive_count; index++) {
    extremes->impulses[index] += step * channels->values[extremes->impulsive[index]];
  }
  if (within_step) {
    extremes->oldest = extremes->newest;
  } else {
    offer_means(extremes, channels, time);
  }
  if (time - ring_time(extremes, extremes->newest) >= extremes->window / SAMPLES_PER_WINDOW) {
    extremes->newest++;
    extremes->ring_times[extremes->newest % RING_SIZE] = time;
    COPY(ring_row(extremes, extremes->newest), extremes->impulses, extremes->impulsive_count);
  }
}

static bool is_given_up(const struct model *model, const struct state *state,
                        const struct channel *channel) {
  switch (channel->role) {
  case ROLE_TOWER_LOAD:
  case ROLE_ROLLER_LOAD:
  case ROLE_TRAVEL:
  case ROLE_FRICTION_USED:
    return wheel_is_given_up(model, state, channel->subject);
  case ROLE_SWING:
    return state->carriers[channel->subject].has_fallen;
  default:
    return false;
  }
}

void extremes_keep_before_cuts(struct extremes *extremes, const struct channels *channels,
                               const struct state *state) {
  for (int index = 0; channels->model->accident_count > 0 && index < channels->count; index++) {
    struct extreme *own = &extremes->items[index];
    if (!own->is_kept && is_given_up(channels->model, state, &channels->items[index])) {
      own->is_kept = true;
      COPY(own->kept,
           ((double[]){own->least, own->time_of_least, own->greatest, own->time_of_greatest}), 4);
    }
  }
}

// A roller must bear the greatest load, whatever puts it there.
struct extreme judged_extreme(const struct extremes *extremes, const struct channels *channels,
                              int index) {
  struct extreme judged = extremes->items[index];
  if (judged.is_kept) {
    judged.least = judged.kept[0];
    judged.time_of_least = judged.kept[1];
  }
  if (judged.is_kept && channels->items[index].role != ROLE_ROLLER_LOAD) {
    judged.greatest = judged.kept[2];
    judged.time_of_greatest = judged.kept[3];
  }
  return judged;
}

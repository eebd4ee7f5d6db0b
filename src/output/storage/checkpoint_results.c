#include "output/storage/checkpoint_results.h"

#include "output/storage/format_1.h"

#include <stdlib.h>

// Of the lists of all channels, and of those that come from impulses.
static const char *const LISTS[] = {"channel_names", "window.names"};

static void archive_window(struct archive *archive, struct extremes *extremes) {
  static const struct field WINDOW[] = {FIELD(struct extremes, time, DOUBLE, "time"),
                                        FIELD(struct extremes, oldest, LONG, "oldest"),
                                        FIELD(struct extremes, newest, LONG, "newest"),
                                        {0}};
  ARCHIVE_FIELDS(archive, "window", WINDOW, extremes, 1);
  archive_require(archive, "window",
                  extremes->oldest >= 0 && extremes->newest >= extremes->oldest &&
                      extremes->newest - extremes->oldest <= RING_SIZE);
  archive_numbers(archive, "window.ring_times", extremes->ring_times, RING_SIZE);
}

#define EXTREME(...) FIELD(struct extreme, __VA_ARGS__)

// The arrays that have a place for each channel, or for each of those that come from impulses.
static void archive_by_channel(struct archive *archive, double *values, struct extremes *extremes,
                               int count) {
  static const struct field EACH[] = {
      EXTREME(least, DOUBLE, "least"),
      EXTREME(greatest, DOUBLE, "greatest"),
      EXTREME(time_of_least, DOUBLE, "time_of_least"),
      EXTREME(time_of_greatest, DOUBLE, "time_of_greatest"),
      EXTREME(place_of_least, DOUBLE, "place_of_least"),
      EXTREME(place_of_greatest, DOUBLE, "place_of_greatest"),
      EXTREME(since, DOUBLE, "since", IF_ABSENT(0)),
      EXTREME(is_provisional, BOOL, "is_provisional", IF_ABSENT(false)),
      EXTREME(is_kept, BOOL, "is_kept", IF_ABSENT(false)),
      EXTREME(kept, DOUBLE, "kept", KEEP_IF_ABSENT),
      {0}};
  archive_numbers(archive, "channels", values, count);
  ARCHIVE_FIELDS(archive, "extremes", EACH, extremes->items, count);
  archive_numbers(archive, "window.latest", extremes->latest, count);
  archive_numbers(archive, "window.first_values", extremes->first_values,
                  extremes->impulsive_count);
  archive_numbers(archive, "window.impulses", extremes->impulses, extremes->impulsive_count);
  archive_numbers(archive, "window.ring_impulses", extremes->ring_impulses,
                  (long)RING_SIZE * extremes->impulsive_count);
}

void store_channels(struct archive *archive, struct channels *channels, struct extremes *extremes) {
  for (int only_impulsive = 0; only_impulsive < 2; only_impulsive++) {
    struct name_text list = list_channels(channels, only_impulsive);
    archive->arena.exhausted |= list.exhausted;
    archive_put_text(archive, LISTS[only_impulsive], list.text ? list.text : "");
    free(list.text);
  }
  archive_window(archive, extremes);
  archive_by_channel(archive, channels->values, extremes, channels->count);
}

static struct name_list read_names(struct archive *archive, const struct channels *channels,
                                   bool only_impulsive) {
  struct name_list names;
  struct name_text old = {0};
  if (archive->format == 1) {
    old = list_format_1_channels(channels->model, channels->conveyor, only_impulsive);
    archive->arena.exhausted |= old.exhausted;
  }
  name_list_split(&names, old.text ? old.text : archive_get_text(archive, LISTS[only_impulsive]),
                  &archive->arena);
  free(old.text);
  return names;
}

static void restore_impulses(struct extremes *extremes, const struct channels *channels,
                             const struct extremes *stored, const struct name_list *names) {
  for (int slot = 0; slot < extremes->impulsive_count; slot++) {
    int channel = extremes->impulsive[slot];
    int from = name_list_find(names, channels->items[channel].name);
    if (from < 0) {
      extremes_fill_window(extremes, slot, channels->values[channel]);
      continue;
    }
    extremes->first_values[slot] = stored->first_values[from];
    extremes->impulses[slot] = stored->impulses[from];
    for (long row = 0; row < RING_SIZE; row++) {
      extremes->ring_impulses[row * extremes->impulsive_count + slot] =
          stored->ring_impulses[row * stored->impulsive_count + from];
    }
  }
}

struct name_list restore_channels(struct archive *archive, struct channels *channels,
                                  struct extremes *extremes) {
  struct name_list names = read_names(archive, channels, false);
  struct name_list impulsive = read_names(archive, channels, true);
  struct extremes stored = {.impulsive_count = impulsive.count};
  double *values = NULL;
  archive_require(archive, "window.impulses",
                  archive_count(archive, "window.ring_impulses") ==
                      (long)RING_SIZE * impulsive.count);
  if (archive_is_sound(archive) && ALLOCATE(&archive->arena, values, names.count) &&
      ALLOCATE(&archive->arena, stored.items, names.count) &&
      ALLOCATE(&archive->arena, stored.latest, names.count) &&
      ALLOCATE(&archive->arena, stored.first_values, impulsive.count) &&
      ALLOCATE(&archive->arena, stored.impulses, impulsive.count) &&
      ALLOCATE(&archive->arena, stored.ring_impulses, (long)RING_SIZE * impulsive.count)) {
    archive_window(archive, extremes);
    archive_by_channel(archive, values, &stored, names.count);
  }
  if (!archive_is_sound(archive) || !stored.ring_impulses) {
    return names;
  }
  for (int index = 0; index < channels->count; index++) {
    int from = name_list_find(&names, channels->items[index].name);
    if (from < 0) {
      extremes_begin_late(extremes, channels, index);
    } else {
      channels->values[index] = values[from];
      extremes->items[index] = stored.items[from];
      extremes->latest[index] = stored.latest[from];
    }
    extremes->has_provisional |= extremes->items[index].is_provisional;
  }
  restore_impulses(extremes, channels, &stored, &impulsive);
  return names;
}

#include "output/results/measured.h"

#include "base/members.h"
#include "input/text/suggestion.h"

static bool refuse_name(const char *name, const struct channels *channels,
                        struct diagnostics *diagnostics) {
  struct suggestion suggestion = {.wrong = name};
  for (int index = 0; index < channels->count; index++) {
    suggestion_offer(&suggestion, channels->items[index].name);
  }
  return fail_input(diagnostics,
                    "measured: the column '%.200s' is no result of this model, as history.csv "
                    "names them; %s",
                    name, suggestion_text(&suggestion));
}

static void warn_of_rows_outside(const cJSON *times, double duration,
                                 struct diagnostics *diagnostics) {
  int outside = 0;
  for (const cJSON *time = times->child; time; time = time->next) {
    outside += time->valuedouble < 0 || time->valuedouble > duration;
  }
  if (outside > 0) {
    warn(diagnostics,
         "measured: %d of its %d rows lie outside the run, from 0 to %g s, and are "
         "not compared",
         outside, cJSON_GetArraySize(times), duration);
  }
}

bool measured_begin(struct measured *measured, const cJSON *table, const struct channels *channels,
                    double time, struct arena *arena, struct diagnostics *diagnostics) {
  *measured = (struct measured){.next_time = items_of(table, "time"), .time = time};
  if (!table) {
    return true;
  }
  if (!ALLOCATE(arena, measured->items, cJSON_GetArraySize(table))) {
    return fail_memory(diagnostics);
  }
  for (const cJSON *column = table->child; column; column = column->next) {
    if (strcmp(column->string, "time") == 0) {
      continue;
    }
    int channel = channels_find(channels, column->string);
    if (channel < 0) {
      return refuse_name(column->string, channels, diagnostics);
    }
    measured->items[measured->count++] = (struct misfit){.name = column->string,
                                                         .channel = channel,
                                                         .next = column->child,
                                                         .last = channels->values[channel]};
  }
  warn_of_rows_outside(member_of(table, "time"), channels->model->settings.duration, diagnostics);
  measured_follow(measured, channels, time);
  return true;
}

static void compare(struct misfit *misfit, double value, double time) {
  double difference = fabs(value - misfit->next->valuedouble);
  misfit->squares += square(difference);
  if (misfit->rows++ == 0 || difference > misfit->worst) {
    misfit->worst = difference;
    misfit->time_of_worst = time;
  }
}

void measured_follow(struct measured *measured, const struct channels *channels, double time) {
  struct misfit *end = measured->count > 0 ? measured->items + measured->count : measured->items;
  for (; measured->next_time && measured->next_time->valuedouble <= time;
       measured->next_time = measured->next_time->next) {
    double at = measured->next_time->valuedouble;
    double share = time > measured->time ? (at - measured->time) / (time - measured->time) : 1;
    for (struct misfit *misfit = measured->items; misfit != end; misfit++) {
      if (at >= 0) {
        compare(misfit, misfit->last + share * (channels->values[misfit->channel] - misfit->last),
                at);
      }
      misfit->next = misfit->next->next;
    }
  }
  for (struct misfit *misfit = measured->items; misfit != end; misfit++) {
    misfit->last = channels->values[misfit->channel];
  }
  measured->time = time;
}

void summarise_measured(struct json_tree *tree, const struct measured *measured) {
  cJSON *all =
      measured->count > 0 ? tree_put(tree, tree->root, "measured", cJSON_CreateObject()) : NULL;
  for (int index = 0; index < measured->count; index++) {
    const struct misfit *misfit = &measured->items[index];
    cJSON *object = cJSON_AddObjectToObject(all, misfit->name);
    tree_number(tree, object, "rows", (double)misfit->rows);
    if (misfit->rows > 0) {
      tree_number(tree, object, "rms", sqrt(misfit->squares / (double)misfit->rows));
      tree_number(tree, object, "worst", misfit->worst);
      tree_number(tree, object, "time_of_worst", misfit->time_of_worst);
    }
  }
}

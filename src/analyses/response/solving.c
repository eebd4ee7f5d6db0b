#include "analyses/response/solving.h"

#include "analyses/response/cautions.h"
#include "kernel/linear/lapack_loading.h"

static const double ROUND_OFF = 1e-9; // m, of an amplitude

struct job {
  const struct description *description;
  const struct pencil *pencil;
  struct response *response;
  struct arena *arena;
  struct diagnostics *diagnostics;
};

static struct reduction_order order_for(const struct job *job, int count, const int *kept) {
  const struct response *response = job->response;
  return (struct reduction_order){.pencil = job->pencil,
                                  .bars = &response->bars,
                                  .forcing = &response->forcing,
                                  .modes = &response->basis.modes,
                                  .count = count,
                                  .kept = kept,
                                  .condenses =
                                      job->description->response.reduction == REDUCTION_CONDENSED};
}

static bool reduce(const struct job *job) {
  struct response *response = job->response;
  struct basis *basis = &response->basis;
  const struct model *model = job->pencil->model;
  const struct response_entry *wishes = &job->description->response;
  if (!choose_basis(wishes, job->pencil, &response->forcing, basis, job->arena, job->diagnostics)) {
    return false;
  }
  struct gauges *gauges = &response->gauges;
  *gauges =
      (struct gauges){.model = model, .reduction = &response->reduction, .bars = &response->bars};
  int span = basis->modes.items[basis->leading].place.span;
  if (!place_probes(job->description, model, job->pencil->state, &basis->modes.spans.items[span],
                    &gauges->probes, job->arena, job->diagnostics)) {
    return false;
  }
  if (!find_bars(job->pencil, &response->bars, job->arena)) {
    return fail_memory(job->diagnostics);
  }
  struct reduction_order order = order_for(job, basis->count, basis->kept);
  if (!reduce_model(&order, &response->reduction, job->arena, job->diagnostics)) {
    return false;
  }
  return (harmonics_create(&response->harmonics, &response->reduction.oscillator,
                           (int)wishes->harmonics, job->arena) &&
          gauges_create(gauges, job->pencil, basis, response->harmonics.sample_count,
                        job->arena)) ||
         fail_memory(job->diagnostics);
}

static bool judge_orbit(void *context, const double *orbit, double *readings) {
  struct response *response = context;
  read_orbit(&response->gauges, &response->harmonics, orbit, readings);
  return !is_out_of_reach(readings);
}

static bool sketch_leading_mode(const struct job *job) {
  struct response *response = job->response;
  const struct basis *basis = &response->basis;
  struct reduction_order order = order_for(job, 1, &basis->leading);
  struct reduction single;
  if (!reduce_model(&order, &single, job->arena, job->diagnostics)) {
    return false;
  }
  double greatest = 0;
  for (int index = 0; index < response->curve.count; index++) {
    greatest = larger(greatest, response->curve.points[index].readings[READING_MOTION]);
  }
  apply_multiple_scales(
      &single.oscillator,
      greatest_displacement(job->pencil->model, &basis->modes.items[basis->leading]),
      basis->frequencies, 1.5 * greatest, &response->scales);
  return true;
}

static bool sweep_sines(const struct job *job) {
  struct response *response = job->response;
  const struct basis *basis = &response->basis;
  double reach = greatest_displacement(job->pencil->model, &basis->modes.items[basis->leading]);
  struct sweep sweep = {.harmonics = &response->harmonics,
                        .frequencies = {basis->frequencies[0], basis->frequencies[1]},
                        .own_frequency = response->forcing.frequency,
                        .least_size = ROUND_OFF / larger(reach, 1e-6),
                        .judge = judge_orbit,
                        .context = response,
                        .reading_count = response->gauges.reading_count};
  if (!trace_curve(&sweep, &response->curve, job->arena)) {
    return fail_memory(job->diagnostics);
  }
  response->is_swept = true;
  return sketch_leading_mode(job) && judge_curve(response, job->diagnostics);
}

// Without a duration, it goes on for ten periods of the leading mode after the last ramp.
static bool follow_ramps(const struct job *job) {
  struct response *response = job->response;
  const struct settings *settings = &job->pencil->model->settings;
  double period = 1 / mode_frequency(&response->basis.modes.items[response->basis.leading]);
  bool is_timed = settings->duration > 0;
  return follow_transient(
      &response->gauges,
      is_timed ? settings->duration : response->forcing.last_change + 10 * period,
      is_timed && settings->output_interval > 0 ? settings->output_interval : period / 50,
      &response->transient, job->arena, job->diagnostics);
}

bool solve_response(const struct description *description, const struct pencil *pencil,
                    struct response *response, struct arena *arena,
                    struct diagnostics *diagnostics) {
  if (!load_lapack()) {
    return fail_to_load(diagnostics);
  }
  struct job job = {description, pencil, response, arena, diagnostics};
  response->is_reduced = reduce(&job);
  if (!response->is_reduced) {
    return false;
  }
  warn_of_reduction(pencil, response, diagnostics);
  return (response->forcing.frequency == 0 || sweep_sines(&job)) &&
         (isnan(response->forcing.last_change) || follow_ramps(&job));
}

// A simulation's results: by name, and as a summary.
#include "api/studying.h"
#include "input/text/names.h"
#include "input/text/suggestion.h"
#include "machines/conveyor/belt_summary.h"
#include "machines/conveyor/take_up_friction.h"
#include "machines/ropeway/line_summary.h"
#include "output/results/belt_tables.h"
#include "output/results/response_summary.h"
#include "output/results/section_summary.h"
#include "output/results/summary.h"

bool gather_findings(const funis_simulation *simulation, struct findings *findings) {
  if (simulation->has_line && simulation->conveyor.given) {
    find_in_belt_line(findings, &simulation->model, &simulation->belt_line);
  } else if (simulation->has_line && is_tramway(simulation)) {
    find_in_tramway_line(findings, tramway_line_of(simulation));
  } else if (simulation->has_line) {
    find_in_line(findings, &simulation->model, &simulation->line);
  } else if (simulation->has_state && simulation->analysis == ANALYSIS_RUN) {
    find_in_run(findings, &simulation->channels, &simulation->extremes, &simulation->watch,
                &simulation->state);
  } else if (simulation->has_state) {
    find_in_equilibrium(findings, &simulation->channels, &simulation->extremes, &simulation->state);
    find_at_friction_bounds(findings, &simulation->model, &simulation->belt_line);
  }
  bool is_found = simulation->has_line || simulation->has_state;
  if (is_found && simulation->conveyor.given) {
    find_in_belt_design(findings, belt_design_of(simulation));
  }
  return is_found;
}

// A verdict on the equilibrium alone would pass for one on the response.
static void summarise_judgement(struct json_tree *tree, const funis_simulation *simulation,
                                bool has_failed) {
  struct findings findings = {.absence = "a response checks no limits; use run"};
  bool is_judged = !simulation->response && gather_findings(simulation, &findings);
  if (has_failed) {
    findings_cut_short(&findings);
  }
  if (is_judged) {
    summarise_verdict(tree, &simulation->model, &findings);
  }
  if (is_judged || has_failed || simulation->response) {
    summarise_unchecked(tree, &simulation->model, &findings);
  }
}

static struct json_tree build_summary(const funis_simulation *simulation, bool for_disk) {
  static const char *const ANALYSES[] = {"check", "static", "line", "run", "modes", "response"};
  if (simulation->analysis == ANALYSIS_STUDY) {
    return summarise_study(simulation);
  }
  if (simulation->analysis == ANALYSIS_COMPARISON) {
    return summarise_comparison(simulation);
  }
  const char *error = *simulation->failure ? simulation->failure : NULL;
  if (!error && for_disk && simulation->phase != PHASE_DONE) {
    error = "not finished: the analysis is still going on, or was killed";
  }
  const struct model *model = &simulation->model;
  struct json_tree tree =
      summary_begin(model->title, ANALYSES[simulation->analysis], error, &simulation->diagnostics);
  if (simulation->analysis != ANALYSIS_CHECK) {
    summarise_provenance(&tree, funis_version(), &simulation->provenance, simulation->overrides);
  }
  summarise_judgement(&tree, simulation, error != NULL);
  if (simulation->has_state && simulation->analysis == ANALYSIS_RUN) {
    summarise_braking(&tree, model, &simulation->state, &simulation->watch);
    summarise_measured(&tree, &simulation->measured);
  }
  if (simulation->modes) {
    summarise_modes(&tree, simulation->modes);
  }
  if (simulation->response) {
    summarise_response(&tree, simulation->response);
  }
  if (simulation->analysis == ANALYSIS_CHECK) {
    summarise_model(&tree, model);
    summarise_sections(&tree, &simulation->description.general);
    tree_number(&tree, tree.root, "conveyor.curve_count",
                simulation->conveyor.given ? (double)simulation->conveyor.route->curve_count : NAN);
  } else if (simulation->has_line && simulation->conveyor.given) {
    summarise_belt_line(&tree, model, &simulation->belt_line);
  } else if (simulation->has_line && is_tramway(simulation)) {
    summarise_tramway_line(&tree, tramway_line_of(simulation));
  } else if (simulation->has_line) {
    summarise_line(&tree, model, &simulation->line);
  } else if (simulation->has_state) {
    tree_number(&tree, tree.root, "time", simulation->extremes.time);
    summarise_channels(&tree, &simulation->channels);
  }
  summarise_take_up_friction(&tree, &simulation->belt_line);
  if (simulation->conveyor.given && (simulation->has_line || simulation->has_state)) {
    summarise_belt_design(&tree, belt_design_of(simulation));
  }
  if (simulation->analysis != ANALYSIS_CHECK && simulation->analysis != ANALYSIS_LINE) {
    summarise_solver(&tree, model, &simulation->state.counters, simulation->stepping_seconds);
  }
  if (simulation->has_state) {
    summarise_extremes(&tree, &simulation->channels, &simulation->extremes);
  }
  return tree;
}

const char *summary_text(funis_simulation *simulation, bool for_disk) {
  struct json_tree tree = build_summary(simulation, for_disk);
  cJSON_free(simulation->summary_text);
  simulation->summary_text = tree.broken ? NULL : cJSON_Print(tree.root);
  cJSON_Delete(tree.root);
  return simulation->summary_text;
}

const char *funis_summary(funis_simulation *simulation) {
  return has_model(simulation) ? summary_text(simulation, false) : NULL;
}

static bool report_no_result(funis_simulation *simulation, const char *name) {
  struct suggestion suggestion = {.wrong = name};
  for (int index = 0; simulation->has_state && index < simulation->channels.count; index++) {
    suggestion_offer(&suggestion, simulation->channels.items[index].name);
  }
  return fail_input(
      &simulation->diagnostics, "there is no number called '%.200s' among the results; %s", name,
      suggestion.best ? suggestion_text(&suggestion) : "funis_summary shows what there is");
}

funis_status funis_result(funis_simulation *simulation, const char *name, double *value) {
  if (!has_model(simulation)) {
    return status_of(simulation, require_phase(simulation, PHASE_LOADED, __func__));
  }
  if (!name || !value) {
    return status_of(simulation,
                     fail_input(&simulation->diagnostics, "%s was given NULL", __func__));
  }
  char room[COMPOSED_SIZE];
  name = composed_name(name, room);
  int channel = simulation->has_state ? channels_find(&simulation->channels, name) : -1;
  if (channel >= 0) {
    *value = simulation->channels.values[channel];
    return FUNIS_OK;
  }
  struct json_tree tree = build_summary(simulation, false);
  const cJSON *item = tree_find(tree.root, name);
  bool found = item && (cJSON_IsNumber(item) || cJSON_IsBool(item));
  if (found) {
    *value = cJSON_IsBool(item) ? cJSON_IsTrue(item) : item->valuedouble;
  }
  cJSON_Delete(tree.root);
  return status_of(simulation, found || (tree.broken ? fail_memory(&simulation->diagnostics)
                                                     : report_no_result(simulation, name)));
}

#include "audit.h"

#include "kernel/model/rail.h"

#include <string.h>

static bool ends_with(const char *name, const char *end) {
  return strlen(name) >= strlen(end) && strcmp(name + strlen(name) - strlen(end), end) == 0;
}

// N, upward. Wheels and towers are read as a user would, but idlers have no results of their own.
static double reactions(const funis_simulation *simulation) {
  double sum = 0;
  const struct channels *channels = &simulation->channels;
  for (int index = 0; index < channels->count; index++) {
    sum -= ends_with(channels->items[index].name, ".force.z") ? channels->values[index] : 0;
  }
  const struct contact_set *set = &simulation->balance.contacts;
  for (const struct contact *at = set->items; at < set->items + set->count; at++) {
    for (int node = 0; at->kind == CONTACT_IDLER && node < at->block_count; node++) {
      sum += mat_apply_transposed(at->direction[node], at->force).z;
    }
  }
  return sum;
}

static double greatest_tension(funis_simulation *simulation) {
  return result(simulation, text("ropes.%s.tension_max", simulation->model.ropes->name));
}

// Of a carrier's weight. One in a station pulls on the rope through the gears, along the rail.
static double share_on_rope(const funis_simulation *simulation, int index) {
  if (!carrier_is_docked(&simulation->state, index)) {
    return 1;
  }
  const struct docking *docking = &simulation->state.dockings[index];
  const struct rail *rail = &simulation->model.rails[docking->rail];
  struct rail_point point = rail_at(rail, docking->progress);
  double rise = rail->directions[point.end].z;
  return point.hold * (1 - square(rise)) + docking->slope.z * rise;
}

static double weight_miss(const struct machine *machine, funis_simulation *simulation) {
  const struct model *model = &simulation->model;
  double mass = machine->kind == CONVEYOR ? result(simulation, "conveyor.load") : 0;
  for (int index = 0; index < model->carrier_count; index++) {
    mass += share_on_rope(simulation, index) *
            (model->carriers[index].mass + simulation->state.payload[index]);
  }
  double weight = machine->gravity * mass + machine->weight_per_rope * model->ropes->length;
  return fabs(reactions(simulation) - weight) / (weight + greatest_tension(simulation) / 10);
}

// N: how far any force pulls, leaves Coulomb's cone, or stays inside it while it slips.
static double cone_excess(const struct contact_set *set) {
  double excess = 0;
  for (const struct contact *at = set->items; at < set->items + set->count; at++) {
    double beyond = fabs(at->force.at[ALONG]) - at->friction * (at->force.at[NORMAL] + at->preload);
    if (contact_is_on_wheel(at) || (at->kind == CONTACT_IDLER && at->status != CONTACT_OPEN)) {
      excess = larger(excess, at->status == CONTACT_SLIPPING ? fabs(beyond) : beyond);
      excess = larger(excess, -at->force.at[NORMAL]);
    }
  }
  return excess;
}

static void watch_run(const struct machine *machine, funis_simulation *simulation,
                      struct audit *audit) {
  const char *speed = machine->kind == BELT_DRIVE ? "wheels.w0.rim_speed" : "drive.speed";
  double energy = 0;
  while (audit->status == FUNIS_OK && funis_time(simulation) < funis_duration(simulation)) {
    audit->status = funis_step(simulation);
    if (audit->status == FUNIS_OK) {
      double residual = result(simulation, "energy.residual");
      audit->energy_miss = larger(audit->energy_miss, fabs(residual));
      audit->energy_gain = larger(audit->energy_gain, residual);
      energy = larger(energy, result(simulation, "energy.kinetic") +
                                  result(simulation, "energy.dissipated"));
      audit->top_speed = larger(audit->top_speed, result(simulation, speed) / machine->speed);
      audit->cone_excess = larger(audit->cone_excess, cone_excess(&simulation->balance.contacts) /
                                                          greatest_tension(simulation));
    }
  }
  audit->energy_miss /= energy;
  audit->energy_gain /= energy;
  audit->nodes = result(simulation, "solver.nodes");
  audit->steps = result(simulation, "solver.steps");
  audit->retried_steps = result(simulation, "solver.retried_steps");
  audit->penetration = result(simulation, "solver.max_penetration");
}

struct audit audit_machine(const struct machine *machine) {
  funis_simulation *simulation = funis_create();
  struct audit audit = {.status = funis_load_text(simulation, machine->json)};
  audit.status = audit.status == FUNIS_OK ? funis_start(simulation) : audit.status;
  if (audit.status == FUNIS_OK) {
    audit.weight_miss = weight_miss(machine, simulation);
    watch_run(machine, simulation, &audit);
  }
  format_text(audit.error, sizeof audit.error, "%s", funis_error(simulation));
  funis_destroy(simulation);
  return audit;
}

const char *broken_law(const struct machine *machine, const struct audit *audit) {
  // A straight element cuts a roller by R d^2 / 8, and no roller here bends the rope by d = 0.15
  // rad.
  double depth = 1e-8 + machine->roller_radius * square(0.15) / 8;
  const struct {
    bool holds;
    const char *otherwise;
  } laws[] = {{audit->top_speed > 0.999, "it never reached its speed"},
              {audit->weight_miss < 1e-5, "its reactions miss its weight"},
              {audit->penetration < depth, "its rope enters a wheel"},
              {audit->cone_excess < 1e-6, "a force leaves the friction cone"},
              {audit->energy_miss < 0.03, "its energy does not balance"}};
  for (size_t index = 0; index < sizeof laws / sizeof *laws; index++) {
    if (!laws[index].holds) {
      return laws[index].otherwise;
    }
  }
  return NULL;
}

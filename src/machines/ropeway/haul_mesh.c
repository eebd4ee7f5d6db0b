#include "machines/ropeway/haul_mesh.h"

#include "input/compile/accidents.h"
#include "input/schema/reader.h"

static const double BULLWHEEL_TURN = 0.2; // rad, of one element
static const double COARSEST = 6;         // m
static const double DEEPEST_KINK = 0.15;  // m, under a carrier in the middle of an element

// The mesh allows for so many times the empty weight, so that ordinary load cases all get the same.
static const double USUAL_SURCHARGE = 3;

// Why this model cannot have a mesh in place, or NULL.
static const char *obstacle(const struct description *description,
                            const struct material_entry *material) {
  const struct settings *settings = &description->simulation.settings;
  if (settings->scheme == SCHEME_THETA && settings->theta != 1) {
    return "a simulation.theta below 1";
  }
  if (material->material.section.bending.y > 0 || material->section.bending > 0) {
    return "a rope with EI";
  }
  return description->fluid.entry.given && material->added_mass >= 0 ? "added mass" : NULL;
}

struct survey {
  double least_tension; // N
  double give;          // m, unstretched: the elastic stretch and the sag of the longer side
};

// `surcharge` is the weight of the line with its payload, over that without.
static struct survey survey_line(const struct ropeway_line *line, double surcharge) {
  struct survey survey = {INFINITY, 0};
  for (int side = SIDE_UP; side <= SIDE_DOWN; side++) {
    double give = 0;
    for (int index = 0; index < line->solution.span_count; index++) {
      const struct line_span *span = &line->solution.spans[side][index];
      double tension = smaller(vec_length(span->lower_force), vec_length(span->upper_force));
      double length = span->catenary.length;
      double turn = surcharge * vec_length(line->design.weight[side]) * length / tension;
      give += length * (tension / line->design.axial_stiffness + smaller(square(turn) / 24, 0.1));
      survey.least_tension = smaller(survey.least_tension, tension);
    }
    survey.give = larger(survey.give, give);
  }
  return survey;
}

// The nodes shift over the wheels as the stretch and the sag of the two sides change, and as the
// tensioner travels. The fine zones allow for all the stretch and sag that the line has.
static void choose_sizes(const struct description *description, const struct ropeway_entry *ropeway,
                         const struct ropeway_line *line, struct in_place_entry *plan) {
  const struct fleet_entry *fleet = &ropeway->carriers;
  double gravity = vec_length(description->gravity);
  double payload = larger(fleet->payload.up, fleet->payload.down);
  double heaviest = larger(USUAL_SURCHARGE * fleet->mass, fleet->mass + payload);
  const struct carrier_entry *others = description->carriers.items;
  for (int index = 0; index < description->carriers.count; index++) {
    heaviest = larger(heaviest, others[index].mass);
  }
  const struct accident_entry *accidents = description->accidents.items;
  for (int index = 0; index < description->accidents.count; index++) {
    heaviest = accidents[index].mass > heaviest ? accidents[index].mass : heaviest;
  }
  double loop = line_loop_length(&line->design, &line->solution);
  double payloads = fleet->entry.given ? payload * carrier_count(fleet, loop) : 0;
  double surcharge = 1 + payloads * gravity / (loop * vec_length(line->design.weight[SIDE_UP]));
  struct survey survey = survey_line(line, larger(USUAL_SURCHARGE, surcharge));
  double radius = ropeway->gauge / 2;
  double finest = BULLWHEEL_TURN * radius;
  double coarsest =
      smaller(COARSEST, 4 * DEEPEST_KINK * survey.least_tension / (heaviest * gravity));
  coarsest = smaller(coarsest, plan_length(ropeway->plan) / 50);
  plan->finest = isnan(ropeway->element_length) ? finest : ropeway->element_length;
  plan->coarsest = plan->finest * larger(1, coarsest / finest);
  plan->fine_length = isnan(ropeway->fine_length) ? radius + survey.give : ropeway->fine_length;
}

bool plan_haul_mesh(const struct description *description, const struct ropeway_entry *ropeway,
                    const struct ropeway_line *line, int drive, struct in_place_entry *plan,
                    struct diagnostics *diagnostics) {
  const struct material_entry *materials = description->materials.items;
  const char *why_not = obstacle(
      description,
      &materials[find_entry(description->materials, sizeof *materials, ropeway->material)]);
  why_not = break_can_happen(&ropeway->parting) ? "a break" : why_not;
  enum mesh_need need = mesh_need_of_accidents(description);
  why_not = need == MOVING_MESH_REQUIRED ? "ice that sheds from a part of the rope" : why_not;
  bool grips_travel = ropeway->carriers.detachable || ropeway->carriers.grip_capacity > 0;
  if (grips_travel && (break_can_happen(&ropeway->parting) || need == MOVING_MESH_REQUIRED)) {
    return fail_input(diagnostics,
                      "ropeway.carriers: grips that detach or slip need a mesh in place, which "
                      "does not work with %s; remove one of the two",
                      why_not);
  }
  if (ropeway->mesh == HAUL_MESH_IN_PLACE && why_not) {
    return fail_input(diagnostics,
                      "ropeway.mesh: a mesh in place does not work with %s; make it \"moving\"",
                      why_not);
  }
  plan->given = ropeway->mesh == HAUL_MESH_IN_PLACE ||
                (ropeway->mesh == HAUL_MESH_AUTO && !why_not &&
                 (grips_travel || (isnan(ropeway->element_length) && need == ANY_MESH)));
  if (plan->given) {
    plan->wheel = drive;
    choose_sizes(description, ropeway, line, plan);
  }
  return true;
}

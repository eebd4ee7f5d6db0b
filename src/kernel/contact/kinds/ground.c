// A node or a point on one facet of a ground, with the full cone of friction.
#include "kernel/contact/search.h"

static void want_facet(struct search *search, int ground_index, int facet, int block) {
  struct contact_key key = {CONTACT_GROUND, ground_index, facet, block};
  struct contact *contact = contact_set_find(search->set, key);
  if (!contact && (contact = contact_set_add(search->set, key))) {
    contact->friction = search->context->model->grounds[ground_index].friction;
  }
  if (contact) {
    contact->wanted = true;
  }
}

// Whether facets `left` and `left` + 1 form a hollow, in which a node can touch both.
static bool is_hollow(const struct ground *ground, int left) {
  return left >= 0 && left < ground->corner_count &&
         ground_normal(ground, left + 1).x < ground_normal(ground, left).x - 1e-9;
}

static void search_block(struct search *search, int ground_index, int block) {
  const struct contact_context *context = search->context;
  const struct ground *ground = &context->model->grounds[ground_index];
  vec3 position = context_position(context, block);
  int facet = ground_facet_at(ground, position.x);
  double reach = 0.01 * context->state->lengths.node[block] + 1e-9;
  if (!context->statics && ground_gap(ground, facet, position) > reach) {
    return;
  }
  want_facet(search, ground_index, facet, block);
  for (int other = facet - 1; ground->corner_count > 1 && other <= facet + 1; other += 2) {
    if (is_hollow(ground, other < facet ? other : facet) &&
        (context->statics || ground_gap(ground, other, position) < reach)) {
      want_facet(search, ground_index, other, block);
    }
  }
}

FLATTENED static void search_grounds(struct search *search) {
  const struct model *model = search->context->model;
  for (int ground = 0; ground < model->ground_count; ground++) {
    for (int block = 0; block < model->block_count; block++) {
      bool is_spare = block >= model->first_rope_block && search->context->mass[block] == 0;
      if (!is_spare && !block_is_wheel(model, block) && !block_is_turn(model, block) &&
          !rider_at_block(model, block)) {
        search_block(search, ground, block);
      }
    }
  }
}

// How much lower the facet lies at `x`, and through `slope` how much less it rises, when the crests
// at its ends are rounded by parabolas over `width` each way.
static double crest_rounding(const struct ground *ground, int facet, double x, double width,
                             double *slope) {
  double drop = 0;
  for (int corner = facet > 0 ? facet - 1 : 0; corner <= facet && corner < ground->corner_count;
       corner++) {
    vec3 left = ground_normal(ground, corner);
    vec3 right = ground_normal(ground, corner + 1);
    double bend = larger(0, right.x / right.z - left.x / left.z);
    double reach = width;
    for (int other = corner - 1; other <= corner + 1; other += 2) {
      if (other >= 0 && other < ground->corner_count) {
        reach = smaller(reach, fabs(ground->corners[other].x - ground->corners[corner].x) / 2);
      }
    }
    double inward = corner < facet ? 1 : -1;
    double within = clamp(reach - inward * (x - ground->corners[corner].x), 0, reach);
    drop += bend * square(within) / (4 * reach);
    *slope -= inward * bend * within / (2 * reach);
  }
  return drop;
}

FLATTENED static void measure_ground(struct contact *contact,
                                     const struct contact_context *context) {
  const struct ground *ground = &context->model->grounds[contact->owner];
  int block = contact->blocks[0];
  vec3 normal = ground_normal(ground, contact->place);
  vec3 slope = vec(normal.z, 0, -normal.x);
  vec3 along = vec_add_scaled(vec_scale(contact->heading[0], slope), contact->heading[1],
                              vec_cross(normal, slope));
  contact->gradient[0] = mat_rows(normal, along, vec_cross(normal, along));
  vec3 moved = context_displacement(context, block);
  contact->value = mat_apply(contact->gradient[0], context_end_motion(context, block));
  contact->value.at[NORMAL] =
      ground_gap(ground, contact->place, context->origin[block]) + vec_dot(moved, normal);
  double width = context->crest_rounding * context->state->lengths.node[block];
  if (width > 0) {
    double flattening = 0;
    contact->value.at[NORMAL] +=
        normal.z * crest_rounding(ground, contact->place, context_position(context, block).x, width,
                                  &flattening);
    contact->gradient[0].row[NORMAL].x += normal.z * flattening;
  }
  complete_flat_contact(contact, context);
}

static int count_facets(const struct model *model, const struct contact *contact) {
  return contact->owner < model->ground_count ? model->grounds[contact->owner].corner_count + 1 : 0;
}

static double ground_restitution(const struct contact *contact, const struct model *model) {
  return model->grounds[contact->owner].restitution;
}

const struct contact_traits GROUND_CONTACT = {.name = "ground",
                                              .is_unilateral = true,
                                              .has_cone = true,
                                              .search = search_grounds,
                                              .measure = measure_ground,
                                              .place_count = count_facets,
                                              .restitution = ground_restitution};

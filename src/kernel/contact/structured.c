#include "kernel/contact/structured.h"

#include "kernel/contact/coulomb.h"
#include "kernel/contact/smoothing.h"

double contact_rigidity(const struct contact *contact, const struct contact_context *context) {
  // Statics has no mass to keep soft modes clear of the round-off of a stiffer row.
  return (context->statics ? 1e4 : 1e6) * contact->stiffness;
}

static void hold_row(struct contact *contact, int row, double rigidity) {
  contact->offset.at[row] = contact->force.at[row];
  contact->rigidity.at[row] = rigidity;
}

void contact_set_law(struct contact *contact, const struct contact_context *context) {
  double rigid = contact_rigidity(contact, context);
  contact->offset = contact->rigidity = vec_zero();
  contact->coupling = 0;
  if (isfinite(contact->compliance)) {
    hold_row(contact, ACROSS, 1 / (contact->compliance + 1 / rigid));
  }
  if (contact->status == CONTACT_OPEN) {
    return;
  }
  hold_row(contact, NORMAL,
           traits_of(contact)->has_given_normal ? 0 : 1 / (contact->give + 1 / rigid));
  bool cone = traits_of(contact)->has_cone;
  if (contact->status == CONTACT_STUCK) {
    hold_row(contact, ALONG, 1 / (contact->give_along + 1 / rigid));
    if (cone) {
      hold_row(contact, ACROSS, rigid);
    }
    return;
  }
  contact->coupling = contact->ratio;
  contact->offset.at[ALONG] = contact->ratio * contact->preload;
  if (contact->smoothing > 0) {
    set_smoothed_law(contact, rigid);
    return;
  }
  double limit = fabs(contact->force.at[ALONG]);
  if (cone && limit > 0) { // the force turns with the direction of slip
    hold_row(contact, ACROSS, 1 / (fabs(contact->value.at[ALONG]) / limit + 1 / rigid));
  }
}

static vec3 apply_law(const struct contact *contact, vec3 value) {
  vec3 force = vec_subtract(contact->offset, vec_multiply(contact->rigidity, value));
  force.at[ALONG] += contact->coupling * force.at[NORMAL];
  return force;
}

FLATTENED vec3 contact_lawful_force(const struct contact *contact, const vec3 *correction) {
  return apply_law(contact, vec_add(contact->value, contact_rates(contact, correction)));
}

// A groove's compliance depends steeply on the gap. Once it has changed this much under load,
// Newton's method needs two more iterations.
static bool groove_has_changed(const struct contact *contact, const struct contact_context *context,
                               vec3 value) {
  double moved = fabs(value.at[NORMAL] - contact->value.at[NORMAL]);
  return contact->status == CONTACT_OPEN &&
         fabs(contact->force.at[ACROSS]) * moved >
             1e-6 * context->tension[contact->element] *
                 context->model->passages[contact->owner].lead_gap;
}

FLATTENED void contact_advance(struct contact *contact, const struct contact_context *context,
                               const vec3 *correction, double share) {
  vec3 value = vec_add(contact->value, contact_rates(contact, correction));
  contact->force = vec_blend(contact->force, apply_law(contact, value), share);
  if (contact->delegated) {
    contact_adopt_force(contact);
  }
  contact->unsettled = contact_is_on_rim(contact) && (contact_breaks_status(contact, value) ||
                                                      groove_has_changed(contact, context, value));
}

// Minus the change of the force on block `row` as the rows turn by one radian.
static inline vec3 turning_force(const struct contact *contact, int row) {
  const vec3 *direction = contact->direction[row].row;
  double friction = contact_is_on_rim(contact) ? contact->force.at[ALONG] : 0;
  vec3 turning = vec_add_scaled(vec_scale(-contact->force.at[NORMAL], direction[ALONG]), friction,
                                direction[NORMAL]);
  bool keeps_torque =
      (row == contact_node_count(contact) && contact->turns_wheel) ||
      (row > 0 && row == contact->block_count - 1 && traits_of(contact)->holds_rider);
  return vec(keeps_torque ? 0 : turning.x, turning.y, turning.z);
}

// Minus the derivative of the force on one block by the position of another is a sum of outer
// products: the first block's `pushes`, times the second's gradient, turn and shift.
struct pushes {
  vec3 rows[3], turning, shifting; // N/m
};

static struct pushes pushes_on(const struct contact *contact, double curvature, int row) {
  const vec3 *direction = contact->direction[row].row;
  vec3 pushed = vec_add_scaled(direction[NORMAL], contact->coupling, direction[ALONG]);
  struct pushes pushes = {{vec_scale(contact->rigidity.at[NORMAL], pushed),
                           vec_scale(contact->rigidity.at[ALONG], direction[ALONG]),
                           vec_scale(contact->rigidity.at[ACROSS], direction[ACROSS])},
                          vec_zero(),
                          vec_zero()};
  if (!contact_is_on_wheel(contact)) {
    return pushes;
  }
  pushes.turning = vec_scale(curvature, turning_force(contact, row));
  if (!contact_is_on_rim(contact) && contact->linked && row < 2) {
    vec3 carried = vec(contact->force.at[NORMAL], 0, contact->force.at[ACROSS]);
    mat3 on_rope = mat_add(contact->direction[0], contact->direction[1]);
    if (contact->kink_weight > 0) {
      on_rope = mat_add(on_rope, contact->direction[contact->block_count - 1]);
    }
    vec3 whole = mat_apply_transposed(on_rope, carried);
    pushes.shifting = vec_scale(row == 0 ? curvature : -curvature, whole);
  }
  return pushes;
}

static inline mat3 tangent(const struct contact *contact, const struct pushes *pushes, int column) {
  const vec3 *gradient = contact->gradient[column].row;
  mat3 block = mat_add_outer(mat_zero(), pushes->rows[NORMAL], gradient[NORMAL]);
  block = mat_add_outer(block, pushes->rows[ALONG], gradient[ALONG]);
  block = mat_add_outer(block, pushes->rows[ACROSS], gradient[ACROSS]);
  if (!contact_is_on_wheel(contact)) {
    return block;
  }
  block = mat_add_outer(block, pushes->turning, contact->turn[column]);
  return contact_is_on_rim(contact)
             ? block
             : mat_add_outer(block, pushes->shifting, contact->shift[column]);
}

static inline struct link tangent_link(const struct contact *contact, const struct pushes *pushes,
                                       int first, int second) {
  return (struct link){tangent(contact, &pushes[first], second),
                       tangent(contact, &pushes[second], first)};
}

// A bisecting normal turns with the elements on both sides of its node, and so does its reaction on
// the wheel's mount.
static void add_bending(const struct contact *contact, double curvature, struct system *system) {
  vec3 node = vec_scale(curvature, turning_force(contact, 0));
  mat3 *own = system_diagonal(system, contact->blocks[0]);
  for (int side = 0; side < 2; side++) {
    struct link *link = system_link(system, contact->bent[side]);
    mat3 *neighbour = side ? &link->forward : &link->backward;
    *neighbour = mat_add_outer(*neighbour, node, contact->bend[side]);
    *own = mat_add_outer(*own, node, vec_scale(-1, contact->bend[side]));
    int other = (side ? system->layout.head : system->layout.tail)[contact->bent[side]];
    for (int index = contact_node_count(contact); index < contact->block_count; index++) {
      int mount = contact->blocks[index];
      vec3 turning =
          system_free_part(system, mount, vec_scale(curvature, turning_force(contact, index)));
      if (vec_size(turning) > 0) {
        mat3 reaction = mat_add_outer(mat_zero(), turning, contact->bend[side]);
        system_add_border(system, other, mount, (struct link){mat_zero(), reaction});
        system_add_border(system, contact->blocks[0], mount,
                          (struct link){mat_zero(), mat_scale(-1, reaction)});
      }
    }
  }
}

FOR_EACH_PROCESSOR
void contact_add_jacobian(const struct contact *contact, double curvature, struct system *system,
                          vec3 *residual) {
  if (vec_size(contact->rigidity) + vec_size(contact->offset) + vec_size(contact->force) == 0) {
    return;
  }
  contact_apply(contact, vec_subtract(apply_law(contact, contact->value), contact->force),
                residual);
  int nodes = contact_node_count(contact);
  struct pushes pushes[MOST_CONTACT_BLOCKS];
  for (int index = 0; index < contact->block_count; index++) {
    int block = contact->blocks[index];
    pushes[index] = pushes_on(contact, curvature, index);
    if (system_is_immobile(system, block)) {
      continue;
    }
    system_add_diagonal(system, block, tangent(contact, &pushes[index], index));
    for (int other = 0; index >= nodes && other < index; other++) {
      system_add_border(system, contact->blocks[other], block,
                        tangent_link(contact, pushes, other, index));
    }
    if (index == nodes && vec_size(contact->path_curvature) > 0) {
      system_diagonal(system, block)->row[WHEEL_TRAVEL].at[WHEEL_TRAVEL] +=
          curvature * contact_path_stiffness(contact);
    }
  }
  if (contact->bent[0] >= 0) {
    add_bending(contact, curvature, system);
  }
  if (contact->linked) {
    struct link *link = system_link(system, contact->element);
    int head = system->layout.tail[contact->element] == contact->blocks[0];
    struct link added = tangent_link(contact, pushes, !head, head);
    link->forward = mat_add(link->forward, added.forward);
    link->backward = mat_add(link->backward, added.backward);
  }
}

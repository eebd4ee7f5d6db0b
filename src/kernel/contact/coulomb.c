#include "kernel/contact/coulomb.h"

#include <stdint.h>

enum { RESTLESS_CHANGES = 3 };
static const double UNSETTLED =
    1e100; // N: the residual norm of a contact whose status is known to be wrong

// The square of a smaller vector underflows, so it has no direction to turn the rows to.
static const double LEAST_DIRECTED = 1e-150;

static void set_status(struct contact *contact, enum contact_status status) {
  contact->changes += contact->status != status;
  contact->status = status;
}

static bool has_cone(const struct contact *contact) {
  return traits_of(contact)->has_cone;
}

static vec3 turn_rows(vec3 rows, vec3 towards) {
  return vec(rows.x, towards.y * rows.y + towards.z * rows.z,
             towards.y * rows.z - towards.z * rows.y);
}

// Makes the contact slip with its friction force along `force`, given by rows. On the ground the
// rows are turned so that ALONG lies that way, which makes the cone look like planar friction.
static void slip_towards(struct contact *contact, vec3 force) {
  set_status(contact, CONTACT_SLIPPING);
  if (!has_cone(contact) || vec_size(force) < LEAST_DIRECTED) {
    contact->ratio = force.at[ALONG] < 0 ? -contact->friction : contact->friction;
    return;
  }
  contact->ratio = contact->friction;
  if (force.at[ACROSS] == 0 && force.at[ALONG] > 0) { // as in any motion in a plane
    return;
  }
  vec3 towards = vec_unit(force);
  vec3 heading = vec_unit(
      turn_rows(vec(0, contact->heading[0], contact->heading[1]), vec(0, towards.y, -towards.z)));
  contact->heading[0] = heading.y;
  contact->heading[1] = heading.z;
  mat3 rows = contact->gradient[0];
  vec3 along = vec_add_scaled(vec_scale(towards.y, rows.row[ALONG]), towards.z, rows.row[ACROSS]);
  contact->gradient[0] = mat_rows(rows.row[NORMAL], along, vec_cross(rows.row[NORMAL], along));
  contact->direction[0] = contact->gradient[0];
  contact->value = turn_rows(contact->value, towards);
  contact->force = turn_rows(contact->force, towards);
}

static void close_contact(struct contact *contact) {
  vec3 slip = friction_rows(contact, contact->value);
  if (contact->friction > 0 && vec_size(slip) <= contact->noise) {
    set_status(contact, CONTACT_STUCK);
  } else {
    slip_towards(contact, vec_scale(-1, slip));
  }
}

static bool leaves_cone(const struct contact *contact) {
  return vec_length(friction_rows(contact, contact->force)) >
         contact->friction * (contact->force.at[NORMAL] + contact->preload);
}

static bool slip_reverses(const struct contact *contact, vec3 value) {
  return contact->ratio * value.at[ALONG] > contact->friction * contact->noise;
}

bool contact_breaks_status(const struct contact *contact, vec3 value) {
  if (contact->status == CONTACT_OPEN) {
    return value.at[NORMAL] < -contact->noise;
  }
  return contact->force.at[NORMAL] < 0 ||
         (contact->status == CONTACT_STUCK ? leaves_cone(contact) : slip_reverses(contact, value));
}

// A contact whose slip reverses sticks first: sent straight to the other side, it makes Newton
// cycle.
static void update_friction(struct contact *contact) {
  vec3 force = friction_rows(contact, contact->force);
  if (contact->smoothing > 0) { // it slips, with any ratio inside the cone
    double normal = contact->force.at[NORMAL];
    contact->status = CONTACT_SLIPPING;
    slip_towards(contact, force);
    contact->ratio *= normal > 0 ? smaller(1, vec_length(force) / (contact->friction * normal)) : 0;
  } else if (contact->status == CONTACT_STUCK) {
    if (leaves_cone(contact)) {
      slip_towards(contact, force);
    }
  } else if (slip_reverses(contact, contact->value)) {
    set_status(contact, CONTACT_STUCK);
  } else if (has_cone(contact)) {
    slip_towards(contact, vec_add_scaled(force, -contact->stiffness,
                                         friction_rows(contact, contact->value)));
  } else { // statics may have left it any ratio, even one beyond the cone
    contact->ratio = copysign(contact->friction, contact->ratio);
  }
}

// A flowing rope creeps on a rim by less than the error of the step's first guess. That guess would
// make the whole arc of slip stick, and it would then grow back by one node in each iteration.
static bool keeps_slipping(const struct contact *contact, const struct contact_context *context) {
  return context->iteration == 0 && context->flows && contact->status == CONTACT_SLIPPING &&
         contact_is_on_rim(contact) && fabs(contact->ratio) == contact->friction;
}

static void update_status(struct contact *contact, const struct contact_context *context) {
  bool prescribed = context->statics || contact->friction == 0;
  if (contact->status == CONTACT_OPEN) {
    if (traits_of(contact)->has_given_normal || contact->value.at[NORMAL] < -contact->noise) {
      close_contact(contact);
    }
  } else if (contact->force.at[NORMAL] < 0) {
    set_status(contact, CONTACT_OPEN);
  } else if (!prescribed && !keeps_slipping(contact, context)) {
    update_friction(contact);
  }
  if (prescribed && contact->status != CONTACT_OPEN) {
    contact->status = CONTACT_SLIPPING;
    contact->ratio = context->statics ? static_ratio(contact, context) : 0;
  }
}

static void project_force(struct contact *contact) {
  if (contact->status == CONTACT_OPEN) {
    contact->force.at[NORMAL] = contact->force.at[ALONG] = 0;
  } else if (contact->status == CONTACT_SLIPPING) {
    contact->force.at[ALONG] = contact->ratio * (contact->force.at[NORMAL] + contact->preload);
  }
  if (has_cone(contact) ? contact->status != CONTACT_STUCK : isinf(contact->compliance)) {
    contact->force.at[ACROSS] = 0;
  }
}

static double beyond_noise(const struct contact *contact, double length) {
  return larger(0, fabs(length) - contact->noise);
}

// The natural map of Alart and Curnier (1991), with the blocks' stiffness weighing lengths against
// forces, for a force that is already inside the cone.
static double residual_norm(const struct contact *contact) {
  double stiffness = contact->stiffness;
  double across = isinf(contact->compliance) ? 0
                                             : beyond_noise(contact, contact->value.at[ACROSS]) /
                                                   (contact->compliance + 1 / stiffness);
  if (contact->status == CONTACT_OPEN) {
    return across;
  }
  double normal = stiffness * beyond_noise(contact, contact->value.at[NORMAL]);
  double limit = fabs(contact->force.at[ALONG]);
  double friction = 0;
  if (contact->status == CONTACT_STUCK) {
    friction = stiffness * beyond_noise(contact, vec_size(friction_rows(contact, contact->value)));
  } else if (has_cone(contact) && limit > 0) {
    friction = beyond_noise(contact, contact->value.at[ACROSS]) * stiffness * limit /
               (limit + stiffness * fabs(contact->value.at[ALONG]));
  }
  return across + normal + friction;
}

// Neighbours that change status together can undo each other for ever. A contact that has changed
// often therefore changes again only on some iterations, picked by a hash so that neighbours
// differ.
static bool waits_its_turn(const struct contact *contact, const struct contact_context *context) {
  uint32_t draw =
      ((uint32_t)contact->blocks[0] * 2654435761U + (uint32_t)context->iteration * 2246822519U);
  draw = (draw ^ draw >> 15) * 3266489917U;
  if (context->statics || contact->delegated || contact->changes < RESTLESS_CHANGES || draw >> 31) {
    return false;
  }
  struct contact trial = *contact;
  update_status(&trial, context);
  return trial.status != contact->status;
}

FLATTENED double contact_classify(struct contact *contact, const struct contact_context *context) {
  if (waits_its_turn(contact, context)) {
    return UNSETTLED;
  }
  if (contact_is_unilateral(contact) || traits_of(contact)->has_given_normal) {
    update_status(contact, context);
  }
  project_force(contact);
  return residual_norm(contact);
}

void contact_adopt_force(struct contact *contact) {
  vec3 force = friction_rows(contact, contact->force);
  if (!(contact->force.at[NORMAL] > 0)) {
    set_status(contact, CONTACT_OPEN);
  } else if (vec_length(force) < (1 - 1e-9) * contact->friction * contact->force.at[NORMAL]) {
    set_status(contact, CONTACT_STUCK);
  } else {
    slip_towards(contact, force);
  }
}

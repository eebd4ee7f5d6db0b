// Closed contacts as constraints, with the curvature of what they touch (Bertrand 2022, 3.6).
#include "analyses/vibration/assembly.h"
#include "kernel/measure/readings.h"

// A rigid row is this many times as stiff as the elements at its node.
static const double RIGIDITY = 1e4;

static bool is_closed(const struct contact *contact) {
  return contact && contact_is_unilateral(contact) && contact->status != CONTACT_OPEN &&
         contact->force.at[NORMAL] > 0;
}

bool contact_sticks(const struct model *model, const struct contact *contact, bool by_friction) {
  if (!is_closed(contact) || !(contact->friction > 0)) {
    return false;
  }
  bool sticks = by_friction || contact->ratio != 0;
  if (!contact_is_on_wheel(contact)) {
    return sticks || model->modes.friction == FRICTION_STUCK;
  }
  const struct passage *passage = &model->passages[contact->owner];
  const struct wheel *wheel = &model->wheels[passage->wheel];
  bool is_dragged = schedule_before(&model->ropes[passage->rope].transport_speed, 0).x != 0;
  return sticks || wheel_holds_still(wheel) || wheel->torque_curve.given || wheel->follows ||
         (wheel->inertia > 0 ? model->modes.friction != FRICTION_IGNORED
                             : model->modes.friction == FRICTION_STUCK && !is_dragged);
}

struct row {
  vec3 parts[MOST_CONTACT_BLOCKS]; // by block
};

static struct row row_of(const struct contact *contact, const mat3 *rows, int row) {
  struct row own = {0};
  for (int index = 0; index < contact->block_count; index++) {
    own.parts[index] = rows[index].row[row];
  }
  return own;
}

static void assemble_spring(struct assembly *assembly, sparse_matrix *entries,
                            const struct contact *contact, struct row row, double stiffness) {
  for (int first = 0; first < contact->block_count; first++) {
    for (int second = 0; second < contact->block_count; second++) {
      assemble_block(
          assembly, entries, contact->blocks[first], contact->blocks[second],
          mat_add_outer(mat_zero(), vec_scale(stiffness, row.parts[first]), row.parts[second]));
    }
  }
}

// `give` is in m/N.
static void assemble_row(struct assembly *assembly, const struct contact *contact, struct row row,
                         double give) {
  double least_give = 1 / (RIGIDITY * contact->stiffness);
  assemble_spring(assembly, assembly->pencil->stiffness, contact, row, 1 / (give + least_give));
  if (give < least_give) {
    assemble_spring(assembly, assembly->pencil->rows, contact, row, 1 / (give + least_give));
  }
}

struct wrap_end {
  double pressure;        // N, that the free elements at a node add to its contact
  double stiffness_error; // N/m
  double false_stiffness; // N/m, from a bay beside the wheel
};

// m from a contact on a rim to the next support `way` along the rope, if that is an idler which
// rides with a node. Else infinity.
static double bay_beside(const struct pencil *pencil, const struct contact *contact,
                         const struct rope *rope, int way) {
  const struct contact_set *set = pencil->contacts;
  const struct contact *nearest = NULL;
  int fewest = rope->element_count;
  for (const struct contact *at = set->items; at < set->items + set->count; at++) {
    int apart = rope_wrap(rope, way * (at->place - contact->place));
    bool supports = is_closed(at) && at->blocks[0] >= pencil->model->first_rope_block &&
                    (contact_is_on_rim(at) || at->kind == CONTACT_IDLER) &&
                    rope_of_node(pencil->model, at->blocks[0]) == rope - pencil->model->ropes;
    if (supports && apart > 0 && apart < fewest) {
      nearest = at;
      fewest = apart;
    }
  }
  const vec3 *position = pencil->state->position;
  return nearest && nearest->kind == CONTACT_IDLER && !nearest->linked
             ? vec_distance(position[nearest->blocks[0]], position[contact->blocks[0]])
             : INFINITY;
}

// A real rope leaves a wheel at a tangent. A polygon misses that by an angle a, and presses on the
// rim with T a, which would make it cog as it slides. What it leaves in its span is about T a^2 /
// L. That is too much where the span is only a bay, so there it is taken out.
static struct wrap_end measure_wrap_end(const struct pencil *pencil,
                                        const struct contact *contact) {
  const struct model *model = pencil->model;
  const struct passage *passage = &model->passages[contact->owner];
  const struct rope *rope = &model->ropes[passage->rope];
  vec3 normal = contact->gradient[0].row[NORMAL];
  struct wrap_end end = {0};
  for (int way = -1; way <= 1; way += 2) {
    int node = rope_wrap(rope, contact->place + way);
    struct contact_key key = {CONTACT_RIM, contact->owner, node, rope_block(model, rope, node)};
    if (rope_has_node(rope, node) && !is_closed(contact_set_find(pencil->contacts, key))) {
      int element = rope_element(rope, way < 0 ? node : contact->place);
      double length = pencil->state->lengths.element[element];
      double tension = effective_tension(model, pencil->state, rope, element);
      double density = state_density(pencil->state, rope, element) - rope_buoyancy(model, rope);
      double miss = vec_dot(element_direction(model, pencil->state, element), normal);
      if (rope->strand_count > 0) {
        end.false_stiffness += tension * square(miss) / bay_beside(pencil, contact, rope, way);
      }
      end.pressure -= way * tension * miss + density * length / 2 * vec_dot(model->gravity, normal);
      end.stiffness_error += tension * square(length / passage->contact_radius / 2) *
                             (rope->passage_count + 1) / rope->length;
    }
  }
  return end;
}

// 1/m: positive where an idler's track is hollow.
static double track_curvature(const struct pencil *pencil, const struct contact *contact) {
  const struct model *model = pencil->model;
  const struct idler_row *row = &model->strands[model->idlers[contact->owner].strand].row;
  double x = pencil->state->position[contact->blocks[0]].x;
  double half = row->spacing / 2;
  return (sin(atan(track_at(&row->track, x + half).slope)) -
          sin(atan(track_at(&row->track, x - half).slope))) /
         row->spacing;
}

// A node that slides along a curved support is pushed on, or back, as the normal turns.
static void assemble_curvature(struct assembly *assembly, const struct contact *contact) {
  const struct pencil *pencil = assembly->pencil;
  struct row sliding = row_of(contact, contact->gradient, ALONG);
  double stiffness = 0;
  if (contact_is_on_rim(contact)) {
    bool holds_rider = traits_of(contact)->holds_rider;
    struct wrap_end end = holds_rider ? (struct wrap_end){0} : measure_wrap_end(pencil, contact);
    if (holds_rider) {
      sliding.parts[contact->block_count - 1] = vec_zero();
    }
    stiffness = (end.pressure - contact->force.at[NORMAL]) /
                    pencil->model->passages[contact->owner].contact_radius -
                end.false_stiffness;
    if (contact->turns_wheel) {
      sliding.parts[contact_node_count(contact)].at[WHEEL_SPIN] = 0;
    }
    assemble_spring(assembly, pencil->stiffness_error, contact, sliding, end.stiffness_error);
  } else if (contact->kind == CONTACT_IDLER) {
    stiffness = contact->force.at[NORMAL] * track_curvature(pencil, contact);
  }
  assemble_spring(assembly, pencil->stiffness, contact, sliding, stiffness);
}

// On a rim the groove holds along the axis; its gradient has the fading of the lead-in as well.
static struct row groove_row(const struct contact *contact) {
  if (!contact_is_on_rim(contact)) {
    return row_of(contact, contact->direction, ACROSS);
  }
  struct row row = row_of(contact, contact->gradient, ACROSS);
  double fading = vec_dot(row.parts[0], contact->gradient[0].row[NORMAL]);
  for (int index = 0; index < contact->block_count; index++) {
    row.parts[index] =
        vec_add_scaled(row.parts[index], -fading, contact->gradient[index].row[NORMAL]);
  }
  return row;
}

static void assemble_contact(struct assembly *assembly, const struct contact *contact,
                             bool by_friction) {
  if (contact_is_on_wheel(contact) && isfinite(contact->compliance)) {
    assemble_row(assembly, contact, groove_row(contact), contact->compliance);
  }
  if (contact->block_count > contact_node_count(contact) && vec_size(contact->path_curvature) > 0) {
    int block = contact->blocks[contact_node_count(contact)];
    assemble_block(assembly, assembly->pencil->stiffness, block, block,
                   mat_diagonal(vec(0, contact_path_stiffness(contact), 0)));
  }
  if (!is_closed(contact)) {
    return;
  }
  // A roller or a standing idler pushes along the bisector of the kink, which is smooth.
  const mat3 *rows = contact_is_on_rim(contact) ? contact->gradient : contact->direction;
  assemble_row(assembly, contact, row_of(contact, rows, NORMAL), contact->give);
  assemble_curvature(assembly, contact);
  if (contact_sticks(assembly->pencil->model, contact, by_friction)) {
    assemble_row(assembly, contact, row_of(contact, contact->gradient, ALONG), contact->give_along);
    if (traits_of(contact)->has_cone) {
      assemble_row(assembly, contact, row_of(contact, contact->gradient, ACROSS), 0);
    }
  }
}

void assemble_contacts(struct assembly *assembly, bool by_friction) {
  const struct contact_set *set = assembly->pencil->contacts;
  for (const struct contact *contact = set->items; contact < set->items + set->count; contact++) {
    assemble_contact(assembly, contact, by_friction);
  }
}

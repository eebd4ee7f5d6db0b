#include "output/storage/checkpoint_mesh.h"

#include "base/limits.h"
#include "kernel/model/leads.h"
#include "output/storage/format_1.h"

// The marks of all ropes are stored as one list.
static void archive_marks(struct archive *archive, struct stored_mesh *mesh, int rope_count,
                          struct stored_mark *marks, long count) {
  static const struct field ROPE[] = {FIELD(struct stored_rope, mark_count, INT, "mark_count"),
                                      {0}};
  static const struct field MARK[] = {FIELD(struct stored_mark, mark.node, INT, "node"),
                                      FIELD(struct stored_mark, mark.fixed, DOUBLE, "fixed"),
                                      FIELD(struct stored_mark, mark.share, DOUBLE, "share"),
                                      FIELD(struct stored_mark, point, INT, "point"),
                                      {0}};
  ARCHIVE_FIELDS(archive, "mesh.ropes", ROPE, mesh->ropes, rope_count);
  ARCHIVE_FIELDS(archive, "mesh.marks", MARK, marks, count);
  for (struct stored_rope *rope = mesh->ropes; rope < mesh->ropes + rope_count; rope++) {
    archive_require(archive, "mesh.ropes", rope->mark_count >= 2 && rope->mark_count <= count);
    if (*archive->fault) {
      return;
    }
    rope->marks = marks;
    marks += rope->mark_count;
    count -= rope->mark_count;
  }
}

static void archive_attachments(struct archive *archive, struct stored_mesh *mesh,
                                const struct model *model, long element_count) {
  static const struct field GRIP[] = {{.size = sizeof(int), .type = FIELD_INT, .name = "mark"},
                                      {0}};
  static const struct field IDLER[] = {FIELD(struct idler, strand, INT, "strand"),
                                       FIELD(struct idler, node, INT, "node"),
                                       FIELD(struct idler, x, DOUBLE, "x"),
                                       FIELD(struct idler, mass, DOUBLE, "mass"),
                                       {0}};
  static const struct field BAYS[] = {{.size = sizeof(int), .type = FIELD_INT, .name = "bays"},
                                      {0}};
  ARCHIVE_FIELDS(archive, "mesh.grips", GRIP, mesh->grip_marks, model->carrier_count);
  if (model->tail_share) {
    archive_numbers(archive, "mesh.tail_share", mesh->tail_share, element_count);
  }
  if (model->strand_count > 0) {
    archive_numbers(archive, "mesh.pulley_elements", mesh->pulley_elements, model->passage_count);
    ARCHIVE_FIELDS(archive, "mesh.idlers", IDLER, mesh->idlers, mesh->idler_count);
  }
  if (mesh->bays) {
    ARCHIVE_FIELDS(archive, "mesh.elements", BAYS, mesh->bays, element_count);
  }
}

// NULL without memory.
static struct stored_mesh *create_mesh(struct archive *archive, const struct model *model) {
  struct stored_mesh *mesh = NULL;
  bool is_made = ALLOCATE(&archive->arena, mesh, 1) &&
                 ALLOCATE(&archive->arena, mesh->ropes, model->rope_count) &&
                 ALLOCATE(&archive->arena, mesh->grip_marks, model->carrier_count) &&
                 ALLOCATE(&archive->arena, mesh->pulley_elements, model->passage_count);
  return is_made ? mesh : NULL;
}

void store_mesh(struct archive *archive, const struct model *model) {
  long count = 0;
  for (int rope = 0; rope < model->rope_count; rope++) {
    count += model->ropes[rope].mark_count;
  }
  struct stored_mesh *mesh = create_mesh(archive, model);
  struct stored_mark *marks = NULL;
  if (!mesh || !ALLOCATE(&archive->arena, marks, count)) {
    return;
  }
  for (int index = 0, next = 0; index < model->rope_count; index++) {
    const struct rope *rope = &model->ropes[index];
    mesh->ropes[index].mark_count = rope->mark_count;
    for (int mark = 0; mark < rope->mark_count; mark++) {
      marks[next++] =
          (struct stored_mark){rope->marks[mark], rope_point_at_mark(model, rope, mark)};
    }
  }
  for (int index = 0; index < model->carrier_count; index++) {
    const struct carrier *carrier = &model->carriers[index];
    mesh->grip_marks[index] = rope_mark_at(&model->ropes[carrier->rope], carrier->node);
  }
  for (int index = 0; index < model->passage_count; index++) {
    mesh->pulley_elements[index] = model->passages[index].element_length;
  }
  mesh->tail_share = model->tail_share;
  mesh->bays = model->bays;
  mesh->idler_count = model->idler_count;
  mesh->idlers = model->idlers;
  archive_marks(archive, mesh, model->rope_count, marks, count);
  archive_attachments(archive, mesh, model, model->element_count);
}

// The marks must run from end to end, and meet the rope's points in their order.
static bool rope_fits(const struct stored_rope *stored, const struct model *model,
                      const struct rope *rope) {
  const struct stored_mark *first = stored->marks;
  const struct stored_mark *last = first + stored->mark_count - 1;
  bool fits = first->mark.node == 0 && first->mark.fixed == 0 && first->mark.share == 0 &&
              last->mark.fixed == 0 && last->mark.share == 1 &&
              last->mark.node >= (rope->closed ? 3 : 1) &&
              first->point == rope_point_at_mark(model, rope, 0) &&
              last->point == rope_point_at_mark(model, rope, rope->mark_count - 1);
  int own = rope_next_point_mark(model, rope, 0);
  for (const struct stored_mark *at = first + 1; fits && at <= last; at++) {
    fits = at->mark.node > at[-1].mark.node;
    if (at->point != -1 && at < last) {
      fits &= own < rope->mark_count - 1 && at->point == rope_point_at_mark(model, rope, own);
      own = rope_next_point_mark(model, rope, own);
    }
  }
  return fits && own == rope->mark_count - 1;
}

static int stored_element_count(const struct stored_rope *rope) {
  return rope->marks[rope->mark_count - 1].mark.node;
}

static bool idlers_fit(const struct stored_mesh *mesh, const struct model *model) {
  for (int index = 0; index < mesh->idler_count; index++) {
    const struct idler *idler = &mesh->idlers[index];
    if (!is_below(idler->strand, model->strand_count) ||
        !strand_has_idlers(&model->strands[idler->strand])) {
      return false;
    }
    int rope = model->strands[idler->strand].rope;
    if (model->ropes[rope].flows ? !is_below(idler->node, stored_element_count(&mesh->ropes[rope]))
                                 : idler->node != -1) {
      return false;
    }
  }
  return true;
}

static bool pulley_elements_fit(const struct stored_mesh *mesh, const struct model *model) {
  bool fits = true;
  for (int index = 0; index < model->passage_count; index++) {
    double length = model->ropes[model->passages[index].rope].length;
    fits &= mesh->pulley_elements[index] > 1e-9 * length && mesh->pulley_elements[index] < length;
  }
  return fits;
}

static bool mesh_fits(const struct stored_mesh *mesh, const struct model *model,
                      long element_count) {
  bool fits = element_count <= 2L * MOST_ELEMENTS;
  long count = 0;
  for (int index = 0; index < model->rope_count; index++) {
    const struct stored_rope *rope = &mesh->ropes[index];
    fits &= rope_fits(rope, model, &model->ropes[index]);
    count += stored_element_count(rope);
  }
  for (int index = 0; index < model->carrier_count; index++) {
    fits &= is_below(mesh->grip_marks[index], mesh->ropes[model->carriers[index].rope].mark_count);
  }
  for (long element = 0; mesh->bays && element < element_count; element++) {
    fits &= model->has_flow && is_below(mesh->bays[element], MOST_BAYS + 1);
  }
  return fits && count == element_count && idlers_fit(mesh, model) &&
         (model->strand_count == 0 || pulley_elements_fit(mesh, model));
}

static void read_as_stored(struct archive *archive, struct stored_mesh *mesh,
                           const struct model *model, long element_count) {
  long count = archive_count(archive, "mesh.marks.node");
  struct stored_mark *marks = NULL;
  mesh->idler_count = (int)archive_count(archive, "mesh.idlers.node");
  bool has_bays = model->strand_count > 0 && !archive_lacks(archive, "mesh.elements.bays");
  if (ALLOCATE(&archive->arena, marks, count) &&
      (!has_bays || ALLOCATE(&archive->arena, mesh->bays, element_count)) &&
      ALLOCATE(&archive->arena, mesh->idlers, mesh->idler_count) &&
      ALLOCATE(&archive->arena, mesh->tail_share, model->tail_share ? element_count : 0)) {
    archive_marks(archive, mesh, model->rope_count, marks, count);
    archive_attachments(archive, mesh, model, element_count);
  }
}

const struct stored_mesh *read_mesh(struct archive *archive, const struct model *model) {
  long element_count = archive_count(archive, "rest_length");
  struct stored_mesh *mesh = create_mesh(archive, model);
  if (mesh && archive->format > 1) {
    read_as_stored(archive, mesh, model, element_count);
  } else if (!mesh || !rebuild_format_1_mesh(archive, model, mesh)) {
    return NULL;
  }
  archive_require(archive, "mesh",
                  archive_is_sound(archive) && mesh_fits(mesh, model, element_count));
  return archive_is_sound(archive) ? mesh : NULL;
}

#define KEPT(structure, member, type, name) FIELD(structure, member, type, name, KEEP_IF_ABSENT)

bool lacks_graded_mesh(struct archive *archive, const struct model *model) {
  return has_graded_rope(model) && archive_count(archive, "built.anchors.node") == 0;
}

// Only places and sizes. The laws of a later version apply from the checkpoint on.
static void archive_layout(struct archive *archive, struct model *model) {
  static const struct field PASSAGE[] = {
      KEPT(struct passage, sense, INT, "sense"),
      KEPT(struct passage, by_segments, BOOL, "by_segments"),
      KEPT(struct passage, contact_radius, DOUBLE, "contact_radius"),
      KEPT(struct passage, laid_wrap, DOUBLE, "laid_wrap"),
      KEPT(struct passage, laid_node, INT, "laid_node"),
      {0}};
  static const struct field WHEEL[] = {
      KEPT(struct wheel, centre, DOUBLE, "centre"),
      KEPT(struct wheel, radius, DOUBLE, "radius"),
      KEPT(struct wheel, face, INT, "face"),
      KEPT(struct wheel, slide.direction, DOUBLE, "slide_direction"),
      KEPT(struct wheel, start_speed, DOUBLE, "start_speed"),
      {0}};
  static const struct field POINT[] = {KEPT(struct point, given_turn, DOUBLE, "given_turn"), {0}};
  static const struct field ROD[] = {KEPT(struct rod_element, laid, DOUBLE, "laid"), {0}};
  static const struct field BELT[] = {KEPT(struct rope, working_stretch, DOUBLE, "stretch"),
                                      KEPT(struct rope, mesh_anchor.node, INT, "anchor_node"),
                                      {0}};
  static const struct field ANCHOR[] = {KEPT(struct rope, mesh_anchor.node, INT, "node"),
                                        KEPT(struct rope, mesh_anchor.home, DOUBLE, "home"),
                                        {0}};
  ARCHIVE_FIELDS(archive, "built.anchors", ANCHOR, model->ropes,
                 has_graded_rope(model) ? model->rope_count : 0);
  ARCHIVE_FIELDS(archive, "built.passages", PASSAGE, model->passages, model->passage_count);
  ARCHIVE_FIELDS(archive, "built.wheels", WHEEL, model->wheels, model->wheel_count);
  ARCHIVE_FIELDS(archive, "built.points", POINT, model->points, model->point_count);
  ARCHIVE_FIELDS(archive, "built.rods", ROD, model->rods, model->rods ? model->element_count : 0);
  ARCHIVE_FIELDS(archive, "built.conveyor", BELT, model->ropes,
                 model->strand_count > 0 ? model->rope_count : 0);
  for (const struct passage *at = model->passages; at < model->passages + model->passage_count;
       at++) {
    const struct rope *rope = &model->ropes[at->rope];
    double arc = at->laid_wrap * at->contact_radius;
    archive_require(archive, "built",
                    (at->sense == 1 || at->sense == -1) && model->wheels[at->wheel].radius > 0 &&
                        at->contact_radius > 0 && arc >= 0 && arc < 100 * rope->length &&
                        is_below(at->laid_node, rope_node_count(rope)));
  }
  for (const struct rope *at = model->ropes; at < model->ropes + model->rope_count; at++) {
    archive_require(archive, "built", is_below(at->mesh_anchor.node, at->element_count));
  }
}

static void archive_winches(struct archive *archive, const struct model *model,
                            struct state *state) {
  static const struct field FIELDS[] = {FIELD(struct winch_state, wound, INT, "wound"),
                                        FIELD(struct winch_state, paid_out, DOUBLE, "paid_out"),
                                        FIELD(struct winch_state, stop, INT, "stop"),
                                        FIELD(struct winch_state, stop_time, DOUBLE, "stop_time"),
                                        {0}};
  ARCHIVE_FIELDS(archive, "winches", FIELDS, state->winches, model->winch_count);
  FOR_EACH_WINCH (winch, model) {
    const struct rope *rope = &model->ropes[winch->rope];
    const struct winch_state *own = state_of_winch(model, state, winch);
    const struct winch *other = winch_at_end(model, rope, !winch->end);
    long others = other ? state_of_winch(model, state, other)->wound : 0;
    bool fits = own->wound > 0 && others >= 0 && own->wound + others <= rope->element_count &&
                is_below(own->stop, WINCH_OVERWOUND + 1);
    for (int count = 1; fits && count < own->wound; count++) {
      fits = winch_block(model, winch, count) >= model->first_rope_block;
    }
    archive_require(archive, "winches", fits);
  }
}

// The run goes on as if its ropes had been laid as they are now. But a winch lets elements off at
// the lengths that they had at time 0, so its rope keeps those.
static void take_settled(struct archive *archive, struct model *model, struct state *state) {
  for (int index = 0; index < model->rope_count; index++) {
    struct rope *rope = &model->ropes[index];
    if (winch_at_end(model, rope, 0) || winch_at_end(model, rope, 1)) {
      archive_require(archive, "ropes", rope_set_length(model, index, rope->length));
    } else {
      rope->length += state->paid_out[index];
      COPY(&model->laid_lengths.element[rope->first_element],
           &state->lengths.element[rope->first_element], rope->element_count);
    }
  }
  if (!*archive->fault) {
    state_follow_lengths(state, model);
  }
}

void archive_settled(struct archive *archive, struct model *model, struct state *state) {
  static const struct field ROPE[] = {FIELD(struct rope, length, DOUBLE, "length"),
                                      KEPT(struct rope, force_scale, DOUBLE, "force_scale"),
                                      {0}};
  ARCHIVE_FIELDS(archive, "ropes", ROPE, model->ropes, model->rope_count);
  archive_numbers(archive, "rest_length", state->lengths.element, model->element_count);
  if (!archive_lacks(archive, "paid_out")) {
    archive_numbers(archive, "paid_out", state->paid_out, model->rope_count);
  }
  archive_layout(archive, model);
  if (model->winch_count > 0) {
    archive_winches(archive, model, state);
  }
  if (archive->is_read) {
    take_settled(archive, model, state);
  }
}

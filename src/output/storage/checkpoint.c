#include "output/storage/checkpoint.h"

#include "kernel/model/rail.h"
#include <limits.h>
#include <stdlib.h>

static bool is_sign(int number) {
  return number >= -1 && number <= 1;
}

struct storing {
  struct archive *archive;
  struct state *state;
};

static void archive_array(const struct state_array *array, void *context) {
  const struct storing *storing = context;
  long count = array->count > 0 ? array->count * (long)(array->item_size / sizeof(double)) : 0;
  if (array->stored_as) {
    archive_numbers(storing->archive, array->stored_as, state_array_items(storing->state, array),
                    count);
  }
}

#define STATE(...) FIELD(struct state, __VA_ARGS__)

#define GROOVE(...) FIELD(struct groove_state, __VA_ARGS__)

static void archive_grooves(struct archive *archive, struct groove_state *grooves, int count) {
  static const struct field FIELDS[] = {GROOVE(lift, DOUBLE, "lift", IF_ABSENT(0)),
                                        GROOVE(seat, DOUBLE, "seat", IF_ABSENT(0)),
                                        GROOVE(beside, BOOL, "beside", IF_ABSENT(false)),
                                        GROOVE(derailed, BOOL, "derailed", IF_ABSENT(false)),
                                        GROOVE(pulled_out, BOOL, "pulled_out", IF_ABSENT(false)),
                                        GROOVE(time, DOUBLE, "time", IF_ABSENT(0)),
                                        GROOVE(offset, DOUBLE, "offset", IF_ABSENT(0)),
                                        GROOVE(gap, DOUBLE, "gap", IF_ABSENT(0)),
                                        GROOVE(touching, BOOL, "touching", IF_ABSENT(false)),
                                        GROOVE(force, DOUBLE, "force", IF_ABSENT(0)),
                                        GROOVE(stiffness, DOUBLE, "stiffness", IF_ABSENT(0)),
                                        {0}};
  ARCHIVE_FIELDS(archive, "grooves", FIELDS, grooves, count);
}

static void archive_riders(struct archive *archive, const struct model *model,
                           struct rider_state *riders) {
  static const struct field FIELDS[] = {
      FIELD(struct rider_state, pulls, DOUBLE, "pulls"),
      FIELD(struct rider_state, force, DOUBLE, "force"),
      FIELD(struct rider_state, node_forces, DOUBLE, "node_forces"),
      FIELD(struct rider_state, element, INT, "element"),
      FIELD(struct rider_state, load, DOUBLE, "load"),
      FIELD(struct rider_state, weight_energy, DOUBLE, "weight_energy"),
      FIELD(struct rider_state, end_time, DOUBLE, "end_time"),
      FIELD(struct rider_state, caught_time, DOUBLE, "caught_time"),
      FIELD(struct rider_state, meet_time, DOUBLE, "meet_time"),
      FIELD(struct rider_state, has_crossed, BOOL, "has_crossed", IF_ABSENT(false)),
      {0}};
  ARCHIVE_FIELDS(archive, "riders", FIELDS, riders, model->rider_count);
  for (int index = 0; index < model->rider_count; index++) {
    archive_require(archive, "riders", is_below(riders[index].element, model->element_count));
  }
}

static void archive_accidents(struct archive *archive, const struct model *model,
                              struct state *state) {
  static const struct field FIELDS[] = {
      FIELD(struct accident_state, has_happened, BOOL, "has_happened"),
      FIELD(struct accident_state, time, DOUBLE, "time"),
      FIELD(struct accident_state, value, DOUBLE, "value"),
      FIELD(struct accident_state, place, DOUBLE, "place"),
      FIELD(struct accident_state, velocity, DOUBLE, "velocity"),
      FIELD(struct accident_state, direction, DOUBLE, "direction"),
      FIELD(struct accident_state, stopping_time, DOUBLE, "stopping_time"),
      FIELD(struct accident_state, imbalance, DOUBLE, "imbalance"),
      FIELD(struct accident_state, dissipated, DOUBLE, "dissipated"),
      FIELD(struct accident_state, is_watched, BOOL, "is_watched"),
      FIELD(struct accident_state, element, INT, "element"),
      FIELD(struct accident_state, element_count, INT, "element_count"),
      {0}};
  ARCHIVE_FIELDS(archive, "accidents", FIELDS, state->accidents, model->accident_count);
  for (int index = 0; index < model->accident_count; index++) {
    const struct accident_state *own = &state->accidents[index];
    bool fits = is_below(own->element, model->element_count) &&
                is_below(own->element_count, model->element_count - own->element + 1L);
    archive_require(archive, "accidents", fits);
    for (int count = 0; fits && state->parted && count < own->element_count; count++) {
      state->parted[own->element + count] = true;
    }
    if (own->has_happened && model->accidents[index].kind == ACCIDENT_FALL) {
      state->carriers[model->accidents[index].carrier].has_fallen = true;
    }
  }
}

static void archive_stations(struct archive *archive, const struct model *model,
                             struct state *state) {
  static const struct field DOCKING[] = {FIELD(struct docking, rail, INT, "rail"),
                                         FIELD(struct docking, is_docked, BOOL, "is_docked"),
                                         FIELD(struct docking, progress, DOUBLE, "progress"),
                                         FIELD(struct docking, slope, DOUBLE, "slope"),
                                         {0}};
  static const struct field TAKE_OFF[] = {FIELD(struct take_off, anchor.element, INT, "element"),
                                          FIELD(struct take_off, anchor.share, DOUBLE, "share"),
                                          FIELD(struct take_off, speed, DOUBLE, "speed"),
                                          FIELD(struct take_off, last_speed, DOUBLE, "last_speed"),
                                          FIELD(struct take_off, resisting, DOUBLE, "resisting"),
                                          {0}};
  ARCHIVE_FIELDS(archive, "dockings", DOCKING, state->dockings, model->carrier_count);
  ARCHIVE_FIELDS(archive, "take_offs", TAKE_OFF, state->take_offs, 2L * model->rail_count);
  for (int index = 0; index < model->carrier_count; index++) {
    archive_require(archive, "dockings",
                    is_below(state->dockings[index].rail, model->rail_count) &&
                        state->dockings[index].is_docked <= model->carriers[index].detaches);
  }
  const struct rope *rope = &model->ropes[model->rails->rope];
  for (int index = 0; index < 2 * model->rail_count; index++) {
    struct anchor *anchor = &state->take_offs[index].anchor;
    anchor->rope = model->rails->rope;
    archive_require(archive, "take_offs",
                    is_below(anchor->element - rope->first_element, rope->element_count));
  }
}

static void archive_carriers(struct archive *archive, const struct model *model,
                             struct state *state) {
  static const struct field CARRIER[] = {
      FIELD(struct carrier_state, velocity, DOUBLE, "velocity"),
      FIELD(struct carrier_state, acceleration, DOUBLE, "acceleration"),
      FIELD(struct carrier_state, grip_force, DOUBLE, "grip_force"),
      FIELD(struct carrier_state, anchor.element, INT, "element", IF_ABSENT(0)),
      FIELD(struct carrier_state, anchor.share, DOUBLE, "share", IF_ABSENT(0)),
      FIELD(struct carrier_state, kink, DOUBLE, "kink", KEEP_IF_ABSENT),
      FIELD(struct carrier_state, felt_tension, DOUBLE, "felt_tension", IF_ABSENT(0)),
      FIELD(struct carrier_state, felt_kink, DOUBLE, "felt_kink", KEEP_IF_ABSENT),
      FIELD(struct carrier_state, tie_force, DOUBLE, "tie_force", KEEP_IF_ABSENT),
      FIELD(struct carrier_state, slip, DOUBLE, "slip", IF_ABSENT(0)),
      FIELD(struct carrier_state, slip_time, DOUBLE, "slip_time", IF_ABSENT(0)),
      {0}};
  ARCHIVE_FIELDS(archive, "carriers", CARRIER, state->carriers, model->carrier_count);
  for (int index = 0; index < model->carrier_count; index++) {
    const struct carrier *carrier = &model->carriers[index];
    const struct rope *rope = &model->ropes[carrier->rope];
    struct anchor *anchor = &state->carriers[index].anchor;
    anchor->rope = carrier->rope;
    archive_require(archive, "carriers",
                    !carrier->travels ||
                        is_below(anchor->element - rope->first_element, rope->element_count));
  }
  if (model->rail_count > 0) {
    archive_stations(archive, model, state);
  }
}

#define CARRIAGE(member, type) FIELD(struct carrier_state, carriage.member, type, #member)

static void archive_carriages(struct archive *archive, struct carrier_state *carriers, int count) {
  static const struct field FIELDS[] = {
      CARRIAGE(coupling, DOUBLE),      CARRIAGE(support, DOUBLE),
      CARRIAGE(brake_time, DOUBLE),    CARRIAGE(sliding_time, DOUBLE),
      CARRIAGE(slide, DOUBLE),         CARRIAGE(has_stopped, BOOL),
      CARRIAGE(holding_since, DOUBLE), {0}};
  ARCHIVE_FIELDS(archive, "carriages", FIELDS, carriers, count);
}

void archive_state(struct archive *archive, const struct model *model, struct state *state) {
  static const struct field WHOLE[] = {
      STATE(time, DOUBLE, "time"),
      STATE(thermal_change, DOUBLE, "thermal_change"),
      STATE(step_taken, DOUBLE, "step_taken"),
      STATE(last_step, DOUBLE, "last_step"),
      STATE(energy.initial, DOUBLE, "energy.initial"),
      STATE(energy.work, DOUBLE, "energy.work"),
      STATE(energy.dissipated, DOUBLE, "energy.dissipated"),
      STATE(energy.numerical, DOUBLE, "energy.numerical"),
      STATE(counters.steps, LONG, "counters.steps"),
      STATE(counters.retried_steps, LONG, "counters.retried_steps"),
      STATE(counters.unconverged_steps, LONG, "counters.unconverged_steps"),
      STATE(counters.newton_iterations, LONG, "counters.newton_passes"),
      STATE(counters.siconos_steps, LONG, "counters.siconos_steps"),
      STATE(counters.max_penetration, DOUBLE, "counters.max_penetration"),
      STATE(counters.rejected_steps, LONG, "counters.rejected_steps"),
      STATE(counters.inaccurate_steps, LONG, "counters.inaccurate_steps"),
      STATE(counters.shortest_step, DOUBLE, "counters.shortest_step"),
      STATE(counters.longest_step, DOUBLE, "counters.longest_step"),
      {0}};
  static const struct field FLOW[] = {FIELD(struct flow, speed, DOUBLE, "speed"),
                                      FIELD(struct flow, shift, DOUBLE, "shift"),
                                      FIELD(struct flow, total, DOUBLE, "total"),
                                      {0}};
  ARCHIVE_FIELDS(archive, "state", WHOLE, state, 1);
  archive_carriers(archive, model, state);
  ARCHIVE_FIELDS(archive, "flows", FLOW, state->flows, model->rope_count);
  if (model->turn_count > 0 || model->frame.given) {
    static const struct field ROD[] = {
        FIELD(struct rod_state, strain, DOUBLE, "strain"),
        FIELD(struct rod_state, last_straining, DOUBLE, "last_straining"),
        FIELD(struct rod_state, stress, DOUBLE, "stress"),
        {0}};
    ARCHIVE_FIELDS(archive, "rods", ROD, state->rods, state->rods ? model->element_count : 0);
  }
  if (model->rider_count > 0) {
    archive_riders(archive, model, state->riders);
  }
  if (model->accident_count > 0) {
    archive_accidents(archive, model, state);
  }
  if (model->rider_count > 0 && model->riders[model->rider_count - 1].carriage) {
    archive_carriages(archive, state->carriers, model->carrier_count);
  }
  archive_grooves(archive, state->grooves, model->passage_count);
  visit_state_arrays(model, state, archive_array, &(struct storing){archive, state});
  if (model->fluid.has_inertia) {
    archive_numbers(archive, "stream", state->stream.at, 3);
    archive_numbers(archive, "last_stream", state->last_stream.at, 3);
  }
}

void archive_wheels(struct archive *archive, struct wheel_state *wheels, int count) {
  static const struct field FIELDS[] = {
      FIELD(struct wheel_state, trip_time, DOUBLE, "trip_time"),
      FIELD(struct wheel_state, acceleration, DOUBLE, "acceleration"),
      FIELD(struct wheel_state, winch_way, INT, "winch_way"),
      FIELD(struct wheel_state, motor_force, DOUBLE, "motor_force"),
      FIELD(struct wheel_state, brake_force, DOUBLE, "brake_force"),
      FIELD(struct wheel_state, rotor_speed, DOUBLE, "rotor_speed", IF_ABSENT(0)),
      FIELD(struct wheel_state, last_rotor_speed, DOUBLE, "last_rotor_speed", IF_ABSENT(0)),
      FIELD(struct wheel_state, heat, DOUBLE, "coupling_heat", IF_ABSENT(0)),
      FIELD(struct wheel_state, mean_arc, DOUBLE, "mean_arc", IF_ABSENT(0)),
      {0}};
  ARCHIVE_FIELDS(archive, "wheels", FIELDS, wheels, count);
  for (int index = 0; index < count; index++) {
    archive_require(archive, "wheels", is_sign(wheels[index].winch_way));
  }
}

void archive_brakes(struct archive *archive, struct brake_state *brakes, int count) {
  static const struct field FIELDS[] = {FIELD(struct brake_state, set_off, DOUBLE, "set_off"),
                                        FIELD(struct brake_state, ramp_speed, DOUBLE, "ramp_speed"),
                                        FIELD(struct brake_state, holding, BOOL, "holding"),
                                        {0}};
  ARCHIVE_FIELDS(archive, "brakes", FIELDS, brakes, count);
}

// Files hold the places in this list, so a new status goes last.
static const int STATUS_CODES[] = {CONTACT_OPEN, CONTACT_STUCK, CONTACT_SLIPPING, -1};

#define CONTACT(...) FIELD(struct contact, __VA_ARGS__)

// What outlasts a step. The rest is found afresh in the next.
static const struct field CONTACT_FIELDS[] = {
    CONTACT(kind, INT, "kind"),
    CONTACT(owner, INT, "owner"),
    CONTACT(place, INT, "place"),
    CONTACT(element, INT, "element"),
    CONTACT(block_count, INT, "block_count"),
    {.offset = offsetof(struct contact, blocks),
     .size = 3 * sizeof(int),
     .name = "blocks",
     .type = FIELD_INT},
    CONTACT(blocks[3], INT, "fourth_block", IF_ABSENT(0)),
    CONTACT(linked, BOOL, "linked"),
    CONTACT(turns_wheel, BOOL, "turns_wheel"),
    CONTACT(side, INT, "side"),
    CONTACT(status, INT, "status", .codes = STATUS_CODES),
    CONTACT(force, DOUBLE, "force"),
    CONTACT(friction, DOUBLE, "friction"),
    CONTACT(preload, DOUBLE, "preload"),
    CONTACT(ratio, DOUBLE, "ratio"),
    CONTACT(heading, DOUBLE, "heading"),
    CONTACT(exerted, DOUBLE, "exerted"),
    CONTACT(held_normal, DOUBLE, "held_normal"),
    CONTACT(held_share, DOUBLE, "held_share"),
    CONTACT(kink_share, DOUBLE, "kink_share", IF_ABSENT(0)),
    CONTACT(kink_weight, DOUBLE, "kink_weight", IF_ABSENT(0)),
    CONTACT(held_tension, DOUBLE, "held_tension"),
    CONTACT(give, DOUBLE, "give"),
    {0}};

static bool contact_fits(const struct contact *contact, const struct model *model) {
  bool fits = is_below(contact->kind, CONTACT_KIND_COUNT) && contact->owner >= 0 &&
              is_below(contact->place, traits_of(contact)->place_count(model, contact)) &&
              is_below(contact->block_count - contact_node_count(contact),
                       MOST_CONTACT_BLOCKS - contact->linked) &&
              is_below(contact->element, model->element_count) && is_sign(contact->side);
  for (int index = 0; index < MOST_CONTACT_BLOCKS; index++) {
    fits &= is_below(contact->blocks[index], model->block_count);
  }
  return fits;
}

static void restore_contacts(struct archive *archive, const struct model *model,
                             struct contact_set *set) {
  long count = archive_count(archive, "contacts.kind");
  struct contact *stored = calloc((size_t)count + 1, sizeof *stored);
  bool restored = stored;
  archive_require_memory(archive, "contacts", stored);
  if (stored) {
    ARCHIVE_FIELDS(archive, "contacts", CONTACT_FIELDS, stored, count);
  }
  contact_set_reset(set, model);
  for (long index = 0; restored && !*archive->fault && index < count; index++) {
    struct contact *from = &stored[index];
    struct contact_key key = {from->kind, from->owner, from->place, from->blocks[0]};
    bool is_new = contact_fits(from, model) && !contact_set_find(set, key);
    struct contact *contact = is_new ? contact_set_add(set, key) : NULL;
    if (contact) {
      from->next = contact->next;
      COPY(from->bent, contact->bent, 2);
      *contact = *from;
    }
    restored = contact;
  }
  archive->arena.exhausted |= set->exhausted;
  archive_require(archive, "contacts", restored);
  free(stored);
}

void archive_contacts(struct archive *archive, const struct model *model, struct contact_set *set) {
  static const struct field TRACKER[] = {
      FIELD(struct tracker, node, INT, "node"),
      FIELD(struct tracker, gap, DOUBLE, "gap"),
      FIELD(struct tracker, is_split, BOOL, "is_split", IF_ABSENT(false)),
      {0}};
  if (archive->is_read) {
    restore_contacts(archive, model, set);
  } else {
    ARCHIVE_FIELDS(archive, "contacts", CONTACT_FIELDS, set->items, set->count);
  }
  ARCHIVE_FIELDS(archive, "trackers", TRACKER, set->trackers, model->passage_count);
  ARCHIVE_FIELDS(archive, "idler_trackers", TRACKER, set->idler_trackers, model->idler_count);
  for (int index = 0; index < model->passage_count; index++) {
    const struct rope *rope = &model->ropes[model->passages[index].rope];
    archive_require(archive, "trackers",
                    is_below(set->trackers[index].node, rope_node_count(rope)));
  }
  for (int index = 0; index < model->idler_count; index++) {
    int node = set->idler_trackers[index].node;
    const struct rope *rope = &model->ropes[model->strands[model->idlers[index].strand].rope];
    archive_require(archive, "idler_trackers", node == -1 || is_below(node, rope->element_count));
  }
}

void archive_stepper(struct archive *archive, struct stepper *stepper) {
  static const struct field FIELDS[] = {
      FIELD(struct stepper, grid_steps, LONG, "grid_steps"),
      FIELD(struct stepper, warned_of_step, BOOL, "warned_of_step"),
      FIELD(struct stepper, step_control.wanted, DOUBLE, "pace.wanted"),
      FIELD(struct stepper, step_control.growth, DOUBLE, "pace.growth"),
      {0}};
  ARCHIVE_FIELDS(archive, "stepper", FIELDS, stepper, 1);
  archive_require(archive, "stepper", stepper->grid_steps >= 0);
}

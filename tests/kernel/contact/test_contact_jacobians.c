// The gradients and Jacobians of every kind of contact, on every mount, against central
// differences.
#include "kernel/contact/detection.h"
#include "kernel/contact/measure.h"
#include "kernel/contact/structured.h"
#include "support/short_line.h"
#include "support/support.h"

static const double NUDGE = 1e-7; // m

// A skew rope over a large braked wheel, a roller, a sharply wrapped pin and a slope.
static const char MODEL[] =
    "{'materials': {'m': {'EA': 1e5, 'mass_per_length': 1}},"
    " 'points': {'a': {'at': [-14, 1, -1.2], 'fixed': true}, 'b': {'at': [12, 0, -4], 'fixed': "
    "true},"
    "  'c': {'at': [0, 0, 9], 'fixed': true}},"
    " 'wheels': {'large': {'centre': [0, 0, 0], 'axis': [0, 1, 0], 'radius': 2, 'friction': 0.3,"
    "   'inertia': 5, 'brake_torque': 1e3},"
    "  'roller': {'centre': [5, 0, 1.5], 'axis': [0, 1, 0], 'radius': 0.1, 'friction': 0.2},"
    "  'pin': {'centre': [10, 0, 0.7], 'axis': [0, 1, 0], 'radius': 0.05, 'friction': 0.2}},"
    " 'grounds': {'g': {'profile': [[-20, -4], [-8, 0.4], [0, -9]], 'friction': 0.5}},"
    " 'ropes': {'r': {'material': 'm', 'path': ['a', 'large', 'roller', 'pin', 'b'], 'length': "
    "29.8, 'element_length': 0.4}},"
    " 'simulation': {'duration': 1, 'step': 0.01}}";

static const char *const SETTINGS[][2] = {
    {MODEL, "wheels.large.slide={'direction':[0.2,0,1],'force':900,'friction':50,'stroke':[-1,1]}"},
    {MODEL, "wheels.large.arm={'pivot':[1,0,0.5],'torque':900,'stiffness':1e5} "
            "wheels.roller.arm={'pivot':[5.3,0,1.4],'stiffness':1e4} "
            "wheels.pin.arm={'pivot':[10.2,0,0.8],'stiffness':1e4}"},
    {MODEL, "wheels.large.on=c wheels.roller.on=c wheels.pin.on=c"},
    {SHORT_LINE,
     "ropeway.mesh=in_place ropeway.top.x=900 ropeway.towers.a={'x':400,'z':1,'rollers':6} "
     "ropeway.towers.b.x=500 ropeway.carriers={'spacing':1.1,'mass':2}"},
    {MODEL, "points.p={'at':[-0.5,0,2],'mass':3,'rides':'r','fixed':'x','resistance':0.1} "
            "points.q={'at':[-0.3,0,2],'mass':3,'rides':'r','fixed':'x','brake_force':5} "
            "points.u={'at':[-0.1,0,2],'mass':3,'rides':'r','fixed':'x'}"},
    {"models/serpentine.json", ""},
    {"models/conveyor-plant.json", "conveyor.mesh=in_place"},
    {"tests/models/plant-143.json", ""},
    {"models/conveyor-plant.json", "conveyor.mesh=moving"}};

// A step as posed, with every block moved a little at random and free to move further.
static void disturb(funis_simulation *simulation, struct pin *pin) {
  struct balance *balance = &simulation->balance;
  const struct model *model = &simulation->model;
  struct scheme_step step = scheme_plan(model, &simulation->state, model->settings.step);
  scheme_begin_step(&step, &simulation->state, balance);
  uint64_t seed = 3;
  for (int block = 0; block < model->block_count; block++) {
    for (int axis = 0; axis < 3; axis++) {
      balance->displacement[block].at[axis] = uniform(&seed, -1e-6, 1e-6);
    }
  }
  *pin = (struct pin){rope_block(model, model->ropes, model->passages->laid_node),
                      model->passages->wheel, vec(0, 0, 1), vec(0.6, 0, 0.8)};
  balance->context.pins = pin;
  balance->context.pin_count = 1;
  assert_true(detect_contacts(&balance->contacts, &balance->context));
  CLEAR(balance->system.locked, model->first_body_block);
}

// The change of a contact's values and directions for each metre that one component moves.
static struct contact difference(const struct contact *contact, struct balance *balance, int index,
                                 int axis) {
  struct contact ends[2] = {*contact, *contact};
  double *component = &balance->displacement[contact->blocks[index]].at[axis];
  double kept = *component;
  for (int end = 0; end < 2; end++) {
    *component = kept + (end ? NUDGE : -NUDGE);
    contact_measure(&ends[end], &balance->context);
  }
  *component = kept;
  ends[1].value = vec_scale(0.5 / NUDGE, vec_subtract(ends[1].value, ends[0].value));
  for (int block = 0; block < contact->block_count; block++) {
    ends[1].direction[block] =
        mat_scale(0.5 / NUDGE, mat_subtract(ends[1].direction[block], ends[0].direction[block]));
  }
  return ends[1];
}

struct errors {
  int count, grooves;
  double rows[3];  // of the gradients
  double jacobian; // 1/m, for each newton
};

// A groove is loaded by half of what its offset asks, as on the way to a solution.
static void check_gradients(struct contact contact, struct balance *balance,
                            struct errors *errors) {
  contact.force.at[ACROSS] = 0;
  contact_measure(&contact, &balance->context);
  bool has_third = isfinite(contact.compliance) || traits_of(&contact)->has_cone;
  if (has_third && contact_is_on_wheel(&contact) && contact.value.at[NORMAL] > 1e-4) {
    contact.force.at[ACROSS] = -0.5 * contact.value.at[ACROSS] / contact.compliance;
    contact_measure(&contact, &balance->context);
    errors->grooves++;
  }
  for (int index = 0; index < contact.block_count; index++) {
    for (int axis = 0; axis < 3; axis++) {
      vec3 slope = difference(&contact, balance, index, axis).value;
      for (int row = NORMAL; row <= (has_third ? ACROSS : ALONG); row++) {
        errors->rows[row] = larger(errors->rows[row],
                                   fabs(slope.at[row] - contact.gradient[index].row[row].at[axis]));
      }
    }
  }
}

struct gathering {
  const struct contact *contact;
  mat3 blocks[MOST_CONTACT_BLOCKS][MOST_CONTACT_BLOCKS];
};

static void gather(void *context, int row_block, int column_block, mat3 entry) {
  struct gathering *gathering = context;
  const struct contact *contact = gathering->contact;
  for (int row = 0; row < contact->block_count; row++) {
    for (int column = 0; column < contact->block_count; column++) {
      if (contact->blocks[row] == row_block && contact->blocks[column] == column_block) {
        gathering->blocks[row][column] = mat_add(gathering->blocks[row][column], entry);
      }
    }
  }
}

// With no rigidity in the law, all that is left in the matrix is the turning of a constant force.
static void check_jacobian(struct contact contact, struct balance *balance, struct errors *errors) {
  contact.force = vec(1, contact_is_on_rim(&contact) ? 0.3 : 0, 0);
  contact_measure(&contact, &balance->context);
  contact.rigidity = vec_zero();
  system_clear_added(&balance->system);
  contact_add_jacobian(&contact, 1, &balance->system, balance->residual);
  struct gathering found = {&contact, {{mat_zero()}}};
  system_visit_entries(&balance->system, gather, &found);
  for (int column = 0; column < contact.block_count; column++) {
    for (int axis = 0; axis < 3; axis++) {
      struct contact slope = difference(&contact, balance, column, axis);
      for (int row = 0; row < contact.block_count; row++) {
        vec3 change = mat_apply_transposed(slope.direction[row], contact.force);
        for (int part = 0; part < 3; part++) {
          errors->jacobian =
              larger(errors->jacobian,
                     fabs(change.at[part] + found.blocks[row][column].row[part].at[axis]));
        }
      }
    }
  }
}

static void check_model(const char *model, const char *overrides, struct errors *by_kind) {
  funis_simulation *simulation = started(model, overrides);
  struct balance *balance = &simulation->balance;
  struct pin pin;
  disturb(simulation, &pin);
  sym_array_clear(balance->system.matrix.springs, simulation->model.element_count);
  sym_array_clear(balance->system.matrix.grounding, simulation->model.block_count);
  balance->system.matrix.skews = NULL;
  for (int index = 0; index < balance->contacts.count; index++) {
    const struct contact *contact = &balance->contacts.items[index];
    by_kind[contact->kind].count++;
    check_gradients(*contact, balance, &by_kind[contact->kind]);
    if (contact->status != CONTACT_OPEN) {
      check_jacobian(*contact, balance, &by_kind[contact->kind]);
    }
  }
  funis_destroy(simulation);
}

// A kind that none of the models has fails, so a new one must be added to them.
TEST(every_kind_of_contact_has_the_derivatives_of_its_rows_and_forces) {
  struct errors by_kind[CONTACT_KIND_COUNT] = {{0}};
  for (size_t index = 0; index < sizeof SETTINGS / sizeof *SETTINGS; index++) {
    check_model(SETTINGS[index][0], SETTINGS[index][1], by_kind);
  }
  for (const struct errors *errors = by_kind; errors < by_kind + CONTACT_KIND_COUNT; errors++) {
    assert_above(errors->count, 1);
    assert_below(errors->rows[NORMAL], 1e-7);
    assert_below(errors->rows[ALONG], 1e-7);
    // A groove's gradient leaves out the rope's slope across the wheel, which here is of this size.
    assert_below(errors->rows[ACROSS], 2e-5);
    assert_below(errors->jacobian, 1e-7);
  }
  assert_above(by_kind[CONTACT_RIM].grooves, 1);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(every_kind_of_contact_has_the_derivatives_of_its_rows_and_forces)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}

// The Jacobian of every force module, against central differences of its residual.
#include "base/rotation.h"
#include "support/detachable_line.h"
#include "support/short_line.h"
#include "support/short_tramway.h"
#include "support/support.h"

#include <string.h>

enum { MOST_BLOCKS = 1024 };

static const char SPAN[] =
    "{'materials': {'m': {'EA': 1e6, 'mass_per_length': 4, 'diameter': 0.05}},"
    " 'points': {'a': {'at': [0, 0, 0], 'fixed': true}, 'b': {'at': [3, 1, -6], 'fixed': true}},"
    " 'ropes': {'r': {'material': 'm', 'path': ['a', 'b'], 'length': 7, 'elements': 5}},"
    " 'simulation': {'duration': 1, 'step': 0.25}}";

// A free body with a slow spin, so that inertia does not hide the other terms.
static const char BODY[] =
    "{'gravity': [0, 1, -9], 'materials': {'m': {'EA': 1e8, 'mass_per_length': 1e-12}},"
    " 'fluid': {'velocity': [4, -3, 2], 'profile': [[-5, 0.2, 0], [5, 2, 0.5]]},"
    " 'points': {'top': {'at': [0, 0, 1], 'fixed': true}, 'joint': {'at': [0, 0, 0], 'body': {"
    "  'mass': 2, 'offset': [0, 0, -0.5], 'inertia': [0.1, 0.2, 0.25], 'spin': [0.01, 0.03, 0.02],"
    "  'orientation': [0.3, 0.5, 1], 'drag_area': 0.1,"
    "  'ring': {'radius': 0.6, 'tube_radius': 0.1, 'drag': {'tangential': 0.2}}}}},"
    " 'ropes': {'r': {'material': 'm', 'path': ['top', 'joint'], 'length': 100, 'elements': 1}},"
    " 'simulation': {'start': 'as_laid', 'scheme': 'theta', 'theta': 0.7, 'duration': 1,"
    "  'step': 0.2}}";

#define CURRENT                                                                                    \
  "fluid={'density':1000,'velocity':[[0,[0.3,0.1,0.1]],[1,[1,0.6,0]]],"                            \
  "'profile':[[-9,0.2,1],[1,1]]} "
#define ROD "materials.m.EI=100 materials.m.GJ=100 points.a.direction=[3,1,-6] "
#define FITTED                                                                                     \
  "simulation.start=rest ropeway.towers.a.rollers=5 "                                              \
  "ropeway.carriers={'count':3,'mass':200,'hanger_length':2,'inertia':50}"

struct trial {
  const char *module, *model, *overrides;
  double time;       // s, at which the step begins
  double move, turn; // m and rad: the size of the random displacement at which to differentiate
  bool stands_still; // there
  double tolerance;
};

static const struct trial TRIALS[] = {
    {"Springs and dampers of slides", SHORT_LINE, FITTED, 0, 0.01, 0, false, 1e-8},
    // The Jacobian leaves out some of how the damper's force turns, which is zero at rest.
    {"Hangers of swinging carriers", SHORT_LINE, FITTED, 0, 1e-4, 0, true, 1e-6},
    {"Fluid couplings and one-way clutches", "models/conveyor-coupling.json",
     "conveyor.drive.coupling.slip_curve=[[0,0],[0.03,6500],[2,12000]]", 1, 0.01, 0, false, 1e-5},
    {"Fluid couplings and one-way clutches", "models/belt-drive.json",
     "wheels.driven.clutch.inertia=100 wheels.driven.load_curve=[[0,0],[9,1e4]] "
     "wheels.driven.torque=null wheels.driver.rim_speed=-5",
     0.02, 1e-4, 0, false, 1e-5},
    {"Carriages on track ropes", SHORT_TRAMWAY, EIGHT_WHEELS, 0, 0.01, 0, false, 1e-7},
    {"Carriages on track ropes", SHORT_TRAMWAY,
     EIGHT_WHEELS CIRCULATING "tramway.carriers.position=10 tramway.carriers.count=3", 0, 0.01, 0,
     false, 1e-7},
    {"Carriages on track ropes", SHORT_TRAMWAY, CIRCULATING "tramway.carriers.position=2", 0, 0.01,
     0, false, 1e-7},
    {"Tensioners of track ropes", SHORT_TRAMWAY, TRACK_WEIGHT, 0, 0.01, 0, false, 1e-7},
    {"Roller batteries", SHORT_LINE, FITTED, 0, 0.01, 0, false, 1e-8},
    {"Wind and water", SPAN,
     CURRENT
     "materials.m.added_mass=1 materials.m.vortices.lift=0.5 materials.m.drag.tangential=0.1",
     0.25, 0.2, 0, false, 1e-8},
    {"Wind and water", SPAN,
     CURRENT "materials.m.added_mass=1 simulation.scheme=theta simulation.theta=0.6", 0.25, 0.2, 0,
     false, 1e-8},
    {"Wind and water", SPAN,
     CURRENT ROD
     "materials.m.foil={'chord':0.1,'normal_drag':0.1,'arm':0.05,'moment':0.01,'twists':true}",
     0.25, 0.2, 0.2, false, 1e-8},
    {"Wind and water", SPAN,
     CURRENT "ropes.r.transport_speed=0.5 "
             "materials.m.foil={'chord':0.1,'normal_drag':0.1,'tangential_drag':0.1,'angle':0.05}",
     0.25, 0.2, 0, false, 1e-8},
    {"A mesh in place", SPAN, "ropes.r.transport_speed=2 materials.m.transverse_damping=3", 0.25,
     0.2, 0, false, 1e-8},
    {"Carriers on a mesh in place", SHORT_LINE, "ropeway.mesh=in_place", 0.1, 0.01, 0, false, 1e-8},
    // The first sticks and the second rolls.
    {"Gears of stations", DETACHABLE_LINE,
     "ropeway.drive.speed=0 ropeway.stations.rope_speed=3 simulation.step=0.01", 0.1, 1e-4, 0,
     false, 1e-8},
    {"Gears of stations", DETACHABLE_LINE, "simulation.step=0.01", 0.1, 1e-3, 0, false, 1e-8},
    // Carrier 0 is in a coupling zone.
    {"Carriers in stations", DETACHABLE_LINE,
     ANGLE_STATION "ropeway.carriers.offset=5 simulation.step=0.01", 0.1, 0.01, 0, false, 1e-8},
    {"Grips that can slip", SHORT_LINE, "ropeway.mesh=in_place ropeway.carriers.grip_capacity=1",
     0.1, 0.01, 0, false, 1e-8},
    // The Jacobian leaves out how the sag of a piece changes with its tension and its slope.
    {"Points that ride on ropes", SPAN,
     "materials.m.axial_damping=0.01 ropes.r.length=6.2 ropes.r.elements=3 "
     "points.c={'at':[1.3,0.4,-2.5],'mass':9,'rides':'r','fixed':'x'} "
     "points.d={'at':[1.7,0.6,-3.5],'mass':5,'rides':'r','fixed':'z'}",
     0.25, 0.01, 0, false, 1e-6},
    {"Winches", SPAN,
     "materials.m.axial_damping=0.01 materials.m.EA=2e3 ropes.r.length=5.5 points.a.fixed=z "
     "points.a.mass=1e3 "
     "points.a.winch={'radius':1,'inertia':900,'brake_torque':1e3,'stored':3} "
     "points.b.winch.speed=-0.2 simulation.start=as_laid",
     0.25, 0.01, 0, false, 1e-6},
    {"Carriers that are caught", SHORT_LINE, "accidents.x={'kind':'catch','carrier':'1','time':0}",
     0.02, 0.01, 0, false, 1e-8},
    {"Rods", SPAN,
     ROD "materials.m.EI_lateral=300 materials.m.GA=1e4 materials.m.bending_damping=0.1 "
         "ropes.r.curvature=[0.1,0.05,0]",
     0.25, 0.2, 0.2, false, 1e-8},
    // The Jacobian is of first order in a step's rotation and in a flow, so both are small here.
    {"Rotary inertia of rods and bodies", SPAN,
     ROD "materials.m.rotary_inertia=[3,1,2] frame.spin=[0,0,0.5] ropes.r.transport_speed=0.01",
     0.25, 0.2, 0.003, false, 1e-5},
    {"Rotary inertia of rods and bodies", BODY, "", 0, 0.3, 0.003, false, 1e-5},
    {"Rigid bodies", BODY, "", 0, 0.3, 0.003, false, 1e-5},
    {"A spinning frame", SPAN, "frame.spin=[[0,[0,0,0.5]],[1,[0.2,0,1]]] ropes.r.transport_speed=1",
     0.25, 0.2, 0, false, 1e-8},
    {"A spinning frame", "tests/models/spinning-slide.json",
     "simulation={'duration':1,'step':0.01} ropes.r.element_length=0.2", 0, 0.01, 0, false, 1e-8},
    // The Jacobian leaves out the change of pressure with height, so there is no gravity here.
    {"The contents of pipes", SPAN,
     ROD "gravity=[0,0,0] ropes.r.length=6.7 "
         "ropes.r.contents={'density':1000,'bore':0.04,'pressure':1e4,'speed':[[0,1],[1,3]]}",
     0.25, 0.2, 0.2, false, 1e-8},
};

static vec3 random_vector(uint64_t *seed, double size) {
  double x = uniform(seed, -size, size);
  double y = uniform(seed, -size, size);
  return vec(x, y, uniform(seed, -size, size));
}

static void add_forces(const struct force_module *module, struct balance *balance, vec3 *force) {
  const struct model *model = balance->model;
  if (module->add_residual) {
    module->add_residual(balance, &balance->motion, force);
  }
  for (int index = 0; module->add_batch_residual && index < model->batch_count; index++) {
    const struct element_batch *batch = &model->batches[index];
    struct batch_forces forces = {0};
    module->add_batch_residual(balance, batch, &forces);
    force[batch->tail] = vec_add(force[batch->tail], forces.tail);
    for (int node = 0; node < batch->count; node++) {
      force[batch->head + node] = vec_add(force[batch->head + node], forces.heads[node]);
    }
  }
}

// Leaves only the module's terms in the system. Those of a batch residual are its skews.
static void assemble(const struct force_module *module, struct balance *balance) {
  static const vec3 NO_CORRECTION[MOST_BLOCKS];
  struct system *system = &balance->system;
  sym_array_clear(system->matrix.grounding, system->layout.block_count);
  sym_array_clear(system->matrix.springs, system->layout.link_count);
  system->matrix.skews = module->add_batch_residual ? system->matrix.skews : NULL;
  system_clear_added(system);
  if (module->take_cables) {
    module->take_cables(balance);
  }
  add_forces(module, balance, balance->residual);
  for (int round = 0; module->advance && round < 8; round++) {
    module->advance(balance, NO_CORRECTION, 1); // brings its own unknowns up to their law
    add_forces(module, balance, balance->residual);
  }
  if (module->add_jacobian) {
    module->add_jacobian(balance, step_weights(&balance->motion));
  }
}

struct product {
  const vec3 *move;
  vec3 *sum;
};

static void multiply_entry(void *context, int row, int column, mat3 entry) {
  struct product *product = context;
  product->sum[row] = vec_add(product->sum[row], mat_apply(entry, product->move[column]));
}

// The error of the Jacobian's product with `move`, over the size of that product; 0 if both are 0.
static double error_along(const struct force_module *module, struct balance *balance,
                          const vec3 *move, bool *acts) {
  const double nudge = 1e-5;
  const struct model *model = balance->model;
  static vec3 base[MOST_BLOCKS], product[MOST_BLOCKS], forces[2][MOST_BLOCKS];
  COPY(base, balance->displacement, model->block_count);
  CLEAR(product, model->block_count);
  system_visit_entries(&balance->system, multiply_entry, &(struct product){move, product});
  for (int way = 0; way < 2; way++) {
    for (int block = 0; block < model->block_count; block++) {
      vec3 change = vec_scale(way ? nudge : -nudge, move[block]);
      balance->displacement[block] = block_is_turn(model, block)
                                         ? rotation_compose(change, base[block])
                                         : vec_add(base[block], change);
    }
    CLEAR(forces[way], model->block_count);
    add_forces(module, balance, forces[way]);
  }
  COPY(balance->displacement, base, model->block_count);
  double size = 0;
  double error = 0;
  for (int block = 0; block < model->block_count; block++) {
    vec3 miss = vec_add_scaled(product[block], 0.5 / nudge,
                               vec_subtract(forces[1][block], forces[0][block]));
    size += vec_size(system_free_part(&balance->system, block, product[block]));
    error += vec_size(system_free_part(&balance->system, block, miss));
  }
  *acts |= size > 0;
  return error == 0 ? 0 : error / size;
}

// Each axis of the moves and of the turns is tried apart, so that large terms hide no small ones.
static void check_trial(const struct force_module *module, const struct trial *trial) {
  funis_simulation *simulation = started(trial->model, trial->overrides);
  const struct model *model = &simulation->model;
  struct balance *balance = &simulation->balance;
  assert_true(module->applies(model) && model->block_count <= MOST_BLOCKS);
  step_to(simulation, trial->time);
  struct scheme_step step =
      scheme_plan(model, &simulation->state, trial->time + model->settings.step);
  scheme_begin_step(&step, &simulation->state, balance);
  uint64_t seed = 7;
  for (int block = 0; block < model->block_count; block++) {
    vec3 offset = random_vector(&seed, block_is_turn(model, block) ? trial->turn : trial->move);
    balance->displacement[block] = system_free_part(&balance->system, block, offset);
    balance->drift[block] =
        trial->stands_still ? balance->displacement[block] : balance->drift[block];
  }
  assemble(module, balance);
  bool acts = false;
  for (int part = 0; part < 6; part++) {
    static vec3 move[MOST_BLOCKS];
    for (int block = 0; block < model->block_count; block++) {
      move[block] = vec_zero();
      move[block].at[part % 3] =
          block_is_turn(model, block) == part / 3 ? uniform(&seed, -1, 1) : 0;
      move[block] = system_free_part(&balance->system, block, move[block]);
    }
    double error = error_along(module, balance, move, &acts);
    check_between(error, 0, trial->tolerance, module->name, __FILE__, __LINE__);
  }
  assert_true(acts);
  funis_destroy(simulation);
}

// A module whose force depends on the motion fails until it has a trial.
TEST(every_module_s_jacobian_is_the_derivative_of_its_residual) {
  size_t tried = 0;
  for (const struct force_module *const *module = FORCE_MODULES; *module; module++) {
    size_t earlier = tried;
    for (size_t index = 0; index < sizeof TRIALS / sizeof *TRIALS; index++) {
      if (strcmp(TRIALS[index].module, (*module)->name) == 0) {
        check_trial(*module, &TRIALS[index]);
        tried++;
      }
    }
    if (tried == earlier &&
        ((*module)->add_residual || (*module)->add_batch_residual || (*module)->add_jacobian)) {
      fail_msg("no trial has the module '%s'", (*module)->name);
    }
  }
  assert_int_equal(tried, sizeof TRIALS / sizeof *TRIALS);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(every_module_s_jacobian_is_the_derivative_of_its_residual)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}

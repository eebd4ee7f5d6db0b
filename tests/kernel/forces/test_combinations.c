// Tries each cell of docs/combinations.md on a small model.
#include "support/long_conveyor.h"
#include "support/support.h"

#include <string.h>

// The module and the circumstance both go on the rope `r`, unless a trial moves one of them to `s`.
static const char MODEL[] =
    "{'materials': {'m': {'EA': 1e6, 'mass_per_length': 1, 'diameter': 0.04, 'viscous_damping': 1},"
    "  'plain': {'EA': 1e6, 'mass_per_length': 1, 'diameter': 0.04, 'viscous_damping': 1}},"
    " 'points': {'a': {'at': [0, 0, 0], 'fixed': true}, 'b': {'at': [10, 0, 0], 'fixed': true},"
    "  'c': {'at': [0, 5, 0], 'fixed': true}, 'd': {'at': [10, 5, 0], 'fixed': true}},"
    " 'ropes': {'r': {'material': 'm', 'path': ['a', 'b'], 'tension': 2000, 'element_length': 1},"
    "  's': {'material': 'plain', 'path': ['c', 'd'], 'tension': 2000, 'element_length': 1}},"
    " 'modes': {'count': 2}, 'simulation': {'duration': 0.02, 'step': 0.01}}";

#define ROD "materials.m.EI=10 materials.m.GJ=10 "
#define PIPE ROD "ropes.r.contents={'density':1000,'bore':0.02,'speed':1}"
#define BODY "points.b.body={'mass':2,'offset':[0,0,-0.5],'inertia':[0.1,0.2,0.25]}"
#define HANGER "carriers.chair={'rope':'r','at':4,'mass':5,'hanger_length':1}"
#define FLOW "ropes.r.transport_speed=1"
#define WIND "fluid.velocity=[0,2,0]"
#define FRAME "frame.spin=[0,0,0.1]"
#define WHEEL "wheels.w={'centre':[5,0,-1.9],'axis':[0,1,0],'radius':2} ropes.r.path=['a','w','b']"
#define SIDE_WHEEL                                                                                 \
  "wheels.side={'centre':[5,5,-1.9],'axis':[0,1,0],'radius':2} ropes.s.path=['c','side','d'] "
#define CARRIER "carriers.load={'rope':'r','at':6,'mass':5}"
#define TRAMWAY                                                                                    \
  "materials.haul={'EA':4e7,'mass_per_length':4,'viscous_damping':1} "                             \
  "tramway={'material':'haul','gauge':4,'bottom':{'x':0,'z':20},'top':{'x':30,'z':20},"            \
  "'drive':{'at':'top','speed':0},'tensioner':{'at':'bottom','force':1e5,'mass':1000},"            \
  "'track':{'material':'haul','element_length':2,'tensioner':{'at':'top','force':1e5}},"           \
  "'carriers':{'count':1,'mass':100,'position':15}}"

static const char SHAKER[] =
    "ropes.r.loads.shaker.force_per_length={'amplitude':[0,0,0.1],'frequency':0.5} "
    "response={'frequencies':[0.49,0.51],'harmonics':3}";

#define SMALL_LIFT                                                                                 \
  "materials.haul={'EA':4e7,'mass_per_length':4,'viscous_damping':1} "                             \
  "ropeway={'material':'haul','gauge':4,'bottom':{'x':0,'z':20},'top':{'x':12,'z':20},"            \
  "'drive':{'at':'top','speed':0},'tensioner':{'at':'bottom','force':1e5,'mass':1000},"            \
  "'stations':{'rope_speed':1,'speed':0.5,'inertia':100},'mesh':'in_place','element_length':0.5,"  \
  "'carriers':{'count':3,'mass':50,'detachable':true,'grip_capacity':900}}"

static const char *const EXAMPLES[][2] = {
    {"Springs and dampers of slides",
     "wheels.sprung={'centre':[5,5,-1.9],'axis':[0,1,0],'radius':2} "
     "ropes.s.path=['c','sprung','d'] "
     "wheels.sprung.slide={'direction':[0,0,1],'mass':1,'force':10,'stiffness':1e5,'damping':10}"},
    {"Engine orders",
     SIDE_WHEEL "wheels.side.rim_speed=1 wheels.side.orders.a={'order':2,'amplitude':0.1}"},
    {"Fluid couplings and one-way clutches",
     SIDE_WHEEL "wheels.side.inertia=1 wheels.side.clutch.inertia=1"},
    {"Hangers of swinging carriers", HANGER},
    {"Roller batteries",
     "materials.haul={'EA':4e7,'mass_per_length':4,'viscous_damping':1} "
     "ropeway={'material':'haul','gauge':4,'element_length':0.5,"
     "'bottom':{'x':0,'z':20},'top':{'x':12,'z':20},'drive':{'at':'top','speed':0},"
     "'tensioner':{'at':'bottom','force':1e5,'mass':1000},"
     "'towers':{'t':{'x':6,'z':20.2,'rollers':2}}}"},
    {"Carriages on track ropes", TRAMWAY},
    {"Tensioners of track ropes", TRAMWAY},
    {"Loads along ropes", "ropes.r.loads.ice.force_per_length=[0,0,-2]"},
    {"Wind and water", WIND},
    {"A mesh in place", FLOW},
    {"Carriers on a mesh in place", FLOW " " HANGER},
    {"Gears of stations", SMALL_LIFT},
    {"Grips that can slip", SMALL_LIFT},
    {"Carriers in stations", SMALL_LIFT},
    {"Points that ride on ropes", "points.trolley={'at':[3,0,0],'mass':5,'rides':'r','fixed':'x'}"},
    {"Winches", "points.c.winch.speed=-0.01"},
    {"Ropes that part", "ropes.r.break={'at':2.5,'time':0.01}"},
    {"Carriers that are caught",
     HANGER " accidents.x={'kind':'catch','carrier':'chair','time':0.01}"},
    {"Gusts", "fluid.gusts.intensity=0.2 " WIND},
    {"Rods", ROD},
    {"Rotary inertia of rods and bodies", ROD},
    {"Rigid bodies", BODY},
    {"A spinning frame", FRAME},
    {"The contents of pipes", PIPE}};

static const char *const CIRCUMSTANCES[CIRCUMSTANCE_COUNT] = {
    [WITH_MODES] = "",
    [WITH_RESPONSE] = SHAKER,
    [WITH_THETA] = "simulation.scheme=theta simulation.theta=0.6",
    [WITH_FLOW] = FLOW,
    [WITH_WHEELS] = WHEEL,
    [WITH_CARRIERS] = CARRIER,
    [WITH_LOOP] =
        "points.e={'at':[5,-5,0],'fixed':true} ropes.r.path=['a','b','e'] ropes.r.closed=true",
    [WITH_FLUID] = WIND,
    [WITH_FRAME] = FRAME};

// Only a conveyor has these modules, and that is a loop on wheels with a mesh in place already.
static const char OF_CONVEYORS[] = "Long elements over idlers";
static const char FEEDS[] = "Feeds of bulk";
static const char *const CONVEYOR_CIRCUMSTANCES[CIRCUMSTANCE_COUNT] = {
    [WITH_MODES] = "modes.count=2",
    [WITH_RESPONSE] = "response={'frequencies':[0.49,0.51]}",
    [WITH_THETA] = "simulation.scheme=theta simulation.theta=0.6",
    [WITH_FLOW] = "",
    [WITH_WHEELS] = "",
    [WITH_CARRIERS] = "carriers.load={'rope':'belt','at':6,'mass':5}",
    [WITH_LOOP] = "",
    [WITH_FLUID] = WIND,
    [WITH_FRAME] = FRAME};

// A cell with a limit has further overrides that stay within it, unless nothing does, and some that
// go beyond it.
struct limit {
  const char *module;
  enum circumstance circumstance;
  const char *within, *beyond, *message;
};

#define FLOW_ELSEWHERE "ropes.r.transport_speed=null ropes.s.transport_speed=1"

static const struct limit LIMITS[] = {
    {"Engine orders", WITH_RESPONSE, NULL, "", "cannot take an engine's orders"},
    {"Fluid couplings and one-way clutches", WITH_RESPONSE, NULL, "",
     "cannot follow a fluid coupling"},
    {"Roller batteries", WITH_FRAME, NULL, "", "frame: a model that spins can have no ropeway"},
    {"Wind and water", WITH_RESPONSE, "", "materials.m.vortices.lift=0.3",
     "ropes.r: the response cannot follow the lift"},
    {"Wind and water", WITH_FLOW, "", "materials.m.added_mass=1", "cannot have added mass"},
    {"Wind and water", WITH_FRAME, NULL, "", "frame: a model that spins can have no fluid"},
    {"A mesh in place", WITH_RESPONSE, WHEEL, WHEEL " ropes.r.transport_speed=[[0,1],[1,2]]",
     "cannot vary the speed"},
    {"A mesh in place", WITH_THETA, NULL, "", "simulation.theta: a mesh in place needs 1"},
    {"Carriers on a mesh in place", WITH_THETA, NULL, "", "a mesh in place needs 1"},
    {"Carriers on a mesh in place", WITH_FLOW, "", ROD,
     "a rod's mesh in place cannot take carriers"},
    {"A mesh in place", WITH_FLUID, "", "materials.m.added_mass=1", "cannot have added mass"},
    {"Gears of stations", WITH_THETA, NULL, "", "a mesh in place does not work with"},
    {"Gears of stations", WITH_FRAME, NULL, "", "a model that spins can have no ropeway"},
    {"Grips that can slip", WITH_THETA, NULL, "", "a mesh in place does not work with"},
    {"Grips that can slip", WITH_FRAME, NULL, "", "a model that spins can have no ropeway"},
    {"Carriers in stations", WITH_THETA, NULL, "", "a mesh in place does not work with"},
    {"Carriers in stations", WITH_FRAME, NULL, "", "a model that spins can have no ropeway"},
    {OF_CONVEYORS, WITH_RESPONSE, NULL, "", "conveyor: the response has no forcing"},
    {OF_CONVEYORS, WITH_THETA, NULL, "", "simulation.theta: a mesh in place needs 1"},
    {OF_CONVEYORS, WITH_CARRIERS, NULL, "", "carriers: a conveyor stands alone"},
    {OF_CONVEYORS, WITH_FLUID, NULL, "", "fluid: a conveyor stands alone"},
    {OF_CONVEYORS, WITH_FRAME, NULL, "", "frame: a model that spins can have no ropeway"},
    {FEEDS, WITH_RESPONSE, NULL, "", "conveyor: the response has no forcing"},
    {FEEDS, WITH_THETA, NULL, "conveyor.mesh=moving", "simulation.theta: feeds need 1"},
    {FEEDS, WITH_CARRIERS, NULL, "", "carriers: a conveyor stands alone"},
    {FEEDS, WITH_FLUID, NULL, "", "fluid: a conveyor stands alone"},
    {FEEDS, WITH_FRAME, NULL, "", "frame: a model that spins can have no ropeway"},
    {"Points that ride on ropes", WITH_RESPONSE, NULL, "", "cannot follow a point that rides"},
    {"Points that ride on ropes", WITH_THETA, NULL, "", "a point that rides on a rope needs 1"},
    {"Points that ride on ropes", WITH_FLOW, FLOW_ELSEWHERE, "", "on which nothing can ride"},
    {"Winches", WITH_RESPONSE, NULL, "", "cannot follow a winch"},
    {"Winches", WITH_THETA, NULL, "", "a winch needs 1"},
    {"Winches", WITH_FLOW, "", FLOW_ELSEWHERE, "has a mesh in place"},
    {"Carriages on track ropes", WITH_RESPONSE, NULL, "", "cannot follow a point that rides"},
    {"Carriages on track ropes", WITH_THETA, NULL, "", "a point that rides on a rope needs 1"},
    {"Carriages on track ropes", WITH_FRAME, NULL, "", "a model that spins can have no"},
    {"Tensioners of track ropes", WITH_RESPONSE, NULL, "", "cannot follow a point that rides"},
    {"Tensioners of track ropes", WITH_THETA, NULL, "", "a point that rides on a rope needs 1"},
    {"Tensioners of track ropes", WITH_FRAME, NULL, "", "a model that spins can have no"},
    {"Ropes that part", WITH_FLOW, FLOW_ELSEWHERE, "", "through its mesh cannot part"},
    {"Gusts", WITH_FRAME, NULL, "", "can have no fluid"},
    {"Rods", WITH_RESPONSE, NULL, "", "of cables alone"},
    {"Rods", WITH_FLOW, "", "ropes.r.sections.end.from=8", "ropes.r.sections: a rod that travels"},
    {"Rods", WITH_FLOW, "", "ropes.r.tension=null ropes.r.length=10.1 ropes.r.curvature=[0,0.01,0]",
     "ropes.r.curvature: a rod that travels"},
    {"Rotary inertia of rods and bodies", WITH_RESPONSE, NULL, "", "of cables alone"},
    {"Rigid bodies", WITH_MODES, "", "points.b.body.spin=[0,0,1]", "points.b.body.spin: modes"},
    {"Rigid bodies", WITH_RESPONSE, NULL, "", "of cables alone"},
    {"Rigid bodies", WITH_FRAME, NULL, "", "points.b.body: a spinning frame cannot hold"},
    {"A spinning frame", WITH_RESPONSE, NULL, "", "of cables alone"},
    {"A spinning frame", WITH_THETA, NULL, "", "a spinning frame need 1"},
    {"A spinning frame", WITH_FLUID, NULL, "", "can have no fluid"},
    {"The contents of pipes", WITH_RESPONSE, NULL, "", "of cables alone"},
    {"The contents of pipes", WITH_THETA, NULL, "", "a pipe's contents and"},
    {"The contents of pipes", WITH_FLOW, FLOW_ELSEWHERE, "",
     "ropes.r.contents: a pipe can be neither closed nor travelling; remove transport_speed"},
    {"The contents of pipes", WITH_LOOP,
     "ropes.r.closed=false ropes.s.path=['c','d','e'] ropes.s.closed=true", "", "remove closed"}};

static const char *example_of(const struct force_module *module) {
  for (size_t index = 0; index < sizeof EXAMPLES / sizeof *EXAMPLES; index++) {
    if (strcmp(EXAMPLES[index][0], module->name) == 0) {
      return EXAMPLES[index][1];
    }
  }
  fail_msg("no example has the module '%s'", module->name);
  return "";
}

// Loads and analyses the cell's model. It must succeed if `refusal` is NULL, and else be refused
// so.
static void try_analysis(const struct force_module *module, enum circumstance circumstance,
                         const char *more, funis_status (*analyse)(funis_simulation *),
                         const char *refusal) {
  const char *conveyor = strcmp(module->name, OF_CONVEYORS) == 0 ? LONG_CONVEYOR
                         : strcmp(module->name, FEEDS) == 0      ? "tests/models/plant-143.json"
                                                                 : NULL;
  funis_status status = FUNIS_OK;
  funis_simulation *simulation =
      conveyor
          ? try_load(conveyor,
                     text("simulation.duration=0.05 simulation.output_interval=null %s %s",
                          CONVEYOR_CIRCUMSTANCES[circumstance], more),
                     &status)
          : try_load(MODEL, text("%s %s %s", example_of(module), CIRCUMSTANCES[circumstance], more),
                     &status);
  if (status == FUNIS_OK) {
    assert_true(module->applies(&simulation->model));
    assert_true(circumstance <= WITH_RESPONSE ||
                model_has_circumstance(&simulation->model, circumstance));
    status = analyse(simulation);
  }
  if (status != (refusal ? FUNIS_BAD_INPUT : FUNIS_OK)) {
    fail_msg("%s, with '%s %s': status %d, %s", module->name, CIRCUMSTANCES[circumstance], more,
             status, funis_error(simulation));
  }
  if (refusal) {
    assert_contains(funis_error(simulation), refusal);
  }
  funis_destroy(simulation);
}

static funis_status run_to_end(funis_simulation *simulation) {
  funis_status status = funis_start(simulation);
  while (status == FUNIS_OK && simulation->state.time < simulation->model.settings.duration) {
    status = funis_step(simulation);
  }
  return status;
}

static void try_model(const struct force_module *module, enum circumstance circumstance,
                      const char *more, const char *refusal) {
  if (circumstance <= WITH_RESPONSE) {
    try_analysis(module, circumstance, more,
                 circumstance == WITH_MODES ? funis_solve_modes : funis_solve_response, refusal);
  } else {
    try_analysis(module, circumstance, more, funis_solve_static, refusal);
    try_analysis(module, circumstance, more, run_to_end, refusal);
  }
}

static void try_cell(const struct force_module *module, enum circumstance circumstance) {
  const char *stated = module->supports[circumstance].limit;
  bool is_tried = false;
  for (const struct limit *limit = LIMITS; limit < LIMITS + sizeof LIMITS / sizeof *LIMITS;
       limit++) {
    if (limit->circumstance == circumstance && strcmp(limit->module, module->name) == 0) {
      assert_true(stated && (strcmp(stated, "No") == 0) == !limit->within);
      try_model(module, circumstance, limit->beyond, limit->message);
      if (limit->within) {
        try_model(module, circumstance, limit->within, NULL);
      }
      is_tried = true;
    }
  }
  if (!stated) {
    try_model(module, circumstance, "", NULL);
  } else if (!is_tried) {
    fail_msg("no trial has the limit '%s' of '%s'", stated, module->name);
  }
}

TEST(each_module_works_with_what_it_says_and_is_refused_with_the_rest) {
  for (const struct force_module *const *module = FORCE_MODULES; *module; module++) {
    for (enum circumstance circumstance = 0; circumstance < CIRCUMSTANCE_COUNT; circumstance++) {
      try_cell(*module, circumstance);
    }
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(each_module_works_with_what_it_says_and_is_refused_with_the_rest)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}

// The register of schedules, and the replacing of each by funis_control.
#include "kernel/model/schedules.h"
#include "support/support.h"

#include <string.h>

static const char BELT[] = "models/belt-drive.json";
static const char COUPLED[] = "models/conveyor-coupling.json";
static const char SPAN[] =
    "{'materials': {'m': {'EA': 1e6, 'mass_per_length': 4, 'diameter': 0.05}},"
    " 'points': {'a': {'at': [0, 0, 0], 'fixed': true}, 'b': {'at': [3, 1, -6], 'mass': 5}},"
    " 'ropes': {'r': {'material': 'm', 'path': ['a', 'b'], 'length': 7, 'elements': 5}},"
    " 'simulation': {'duration': 1, 'step': 0.02, 'start': 'as_laid'}}";

#define ROD "materials.m.EI=100 materials.m.GJ=100 points.a.direction=[3,1,-6] "
#define WATER "fluid={'density':1000,'velocity':[0.3,0,0]} "
#define SLIDE "wheels.driven.slide={'direction':[-1,0,0],'force':2e5,'mass':100} "

struct trial {
  const char *model, *overrides, *path;
  double value[3];
};

static const struct trial TRIALS[] = {
    {SPAN, WATER, "fluid.velocity", {0, 1, 0}},
    {SPAN,
     WATER "materials.m.added_mass=1 materials.m.vortices.lift=0.5 simulation.step_tolerance=1e-2",
     "fluid.velocity",
     {0, 1, 0}},
    {SPAN,
     WATER "simulation.scheme=theta simulation.theta=0.6 "
           "points.b.body={'mass':2,'inertia':[1,1,1],'drag_area':1}",
     "fluid.velocity",
     {0, 1, 0}},
    {"tests/models/gust.json", "", "fluid.velocity", {0, 9, 0}},
    {BELT, "", "wheels.driver.rim_speed", {4.9}},
    {BELT,
     "wheels.driver.inertia=3000 wheels.driver.torque_limit=1e5",
     "wheels.driver.rim_speed",
     {4}},
    {BELT, "", "wheels.driven.torque", {-3e4}},
    {BELT, "", "wheels.driven.brake_torque", {3e4}},
    {COUPLED, "conveyor.drive.starter.voltage=1", "wheels.head.starter.voltage", {0.8}},
    {COUPLED,
     "conveyor.drive.starter.rotor_resistance=1",
     "wheels.head.starter.rotor_resistance",
     {9}},
    {COUPLED, "", "wheels.head.coupling.fill", {0.9}},
    {BELT, SLIDE, "wheels.driven.slide.force", {2.1e5}},
    {BELT, SLIDE "wheels.driven.slide.winch_speed=0.1", "wheels.driven.slide.force", {3e5}},
    {BELT, SLIDE, "wheels.driven.slide.friction", {1e3}},
    {SPAN, "points.b.velocity=[0,0,0]", "points.b.velocity", {0, 1, 0}},
    {SPAN, "points.a.winch.speed=0", "points.a.winch.speed", {-1}},
    {SPAN, "points.a.winch={'radius':1,'inertia':1}", "points.a.winch.brake_torque", {100}},
    {SPAN, "", "points.b.force", {0, 100, 0}},
    {"tests/models/rider-ellipse.json",
     "points.c.brake_force=1000 ropes.track.elements=10 simulation={'duration':1,'step':0.01}",
     "points.c.brake_force",
     {10}},
    {SPAN, ROD "points.b.moment=[0,0,0]", "points.b.moment", {0, 10, 0}},
    {SPAN, ROD "points.a.spin=[0,0,0]", "points.a.spin", {0, 0.1, 0}},
    {SPAN,
     "ropes.r.loads.ice.force_per_length=[0,0,-1]",
     "ropes.r.loads.ice.force_per_length",
     {0, 5, 0}},
    {SPAN, "points.b.fixed=true ropes.r.transport_speed=0.1", "ropes.r.transport_speed", {0.2}},
    {"tests/models/belt-runaway.json", "", "conveyor.feed", {10}},
    {"tests/models/plant-143.json", "", "conveyor.feeds.chute.rate", {100}},
    {"tests/models/plant-143.json",
     "conveyor.drags.jam={'x':70,'force':0}",
     "conveyor.drags.jam.force",
     {3000}}};

enum { TRIAL_COUNT = sizeof TRIALS / sizeof *TRIALS };

static bool ends_with(const char *path, const char *key) {
  size_t length = strlen(key);
  return strlen(path) >= length && strcmp(path + strlen(path) - length, key) == 0;
}

static struct schedule_walk find(const struct model *model, const char *path) {
  FOR_EACH_SCHEDULE (at, model) {
    struct schedule_path own = schedule_path(model, &at);
    if (strcmp(path, text("%s%s%s%s", own.group, own.owner, *own.owner ? "." : "", own.key)) == 0) {
      return at;
    }
  }
  fail_msg("%s is not in the register", path);
  return schedules_after(model, NULL);
}

static funis_simulation *controlled(const struct trial *trial) {
  funis_simulation *simulation = started(trial->model, trial->overrides);
  struct schedule_walk at = find(&simulation->model, trial->path);
  struct schedule before = *at.schedule;
  assert_ok(simulation,
            funis_control(simulation, trial->path, trial->value, at.kind->component_count));
  assert_true(at.schedule->given == before.given && at.schedule->rows == before.rows);
  assert_near(vec_distance(at.schedule->mean, before.mean), 0, 0);
  return simulation;
}

static void take_steps(funis_simulation *simulation, int count) {
  for (int step = 0; step < count; step++) {
    assert_ok(simulation, funis_step(simulation));
  }
}

static bool results_agree(const funis_simulation *first, const funis_simulation *second) {
  bool agree = first->channels.count == second->channels.count;
  for (int index = 0; agree && index < first->channels.count; index++) {
    agree = first->channels.values[index] == second->channels.values[index];
  }
  return agree;
}

// Any code that still read the model's schedule would meet a NaN.
TEST(a_control_replaces_its_schedule_everywhere_and_leaves_the_model_alone) {
  for (const struct trial *trial = TRIALS; trial < TRIALS + TRIAL_COUNT; trial++) {
    funis_simulation *runs[] = {controlled(trial), controlled(trial),
                                started(trial->model, trial->overrides)};
    const struct schedule *found = find(&runs[1]->model, trial->path).schedule;
    struct schedule *spoilt = NULL;
    copy_items(&spoilt, &found, 1, sizeof(void *));
    *spoilt = (struct schedule){
        .given = found->given, .number = found->number, .mean = vec(NAN, NAN, NAN)};
    for (int run = 0; run < 3; run++) {
      take_steps(runs[run], 20);
    }
    assert_string_equal(
        results_agree(runs[0], runs[1]) && !results_agree(runs[0], runs[2]) ? "" : trial->path, "");
    for (int run = 0; run < 3; run++) {
      funis_destroy(runs[run]);
    }
  }
}

// `path` is that of the table's object, without the names of parts.
static void assert_registered(const struct model *model, const struct key *keys, const char *path) {
  for (const struct key *key = keys; key && key->name; key++) {
    char own[MESSAGE_SIZE];
    format_text(own, sizeof own, "%s.%s", path, key->name);
    bool is_known = (key->type != KEY_SCHEDULE && key->type != KEY_VECTOR_SCHEDULE) ||
                    strstr(path, ".drive") || strstr(path, ".tensioner") ||
                    strstr(path, ".winch"); // these become wheels'
    FOR_EACH_SCHEDULE (at, model) {
      is_known |=
          ends_with(own, at.kind->key) || (at.kind->arm_key && ends_with(own, at.kind->arm_key));
    }
    assert_string_equal(is_known ? "" : own, "");
    assert_registered(model, key->children, own);
  }
}

TEST(every_schedule_has_a_row_and_every_row_a_trial) {
  funis_simulation *parts =
      load("tests/models/sliding-pulley.json", "ropes.r.loads.ice.force_per_length=[0,0,-1]");
  struct model all = parts->model; // with an owner of every kind
  all.drag_count = all.feed_count = 1;
  all.drags = &(struct drag){0};
  all.feeds = &(struct feed){0};
  assert_registered(&all, MODEL_KEYS, "");
  FOR_EACH_SCHEDULE (at, &all) {
    bool is_tried = at.kind->control == CONTROL_NEVER;
    for (int trial = 0; trial < TRIAL_COUNT; trial++) {
      is_tried |= ends_with(TRIALS[trial].path, at.kind->key);
    }
    assert_string_equal(is_tried ? "" : at.kind->key, "");
  }
  funis_destroy(parts);
}

// The wheel has no torque in the file, and so would not have to grip.
TEST(a_controlled_torque_is_judged_like_one_from_the_file) {
  const char *limited =
      "wheels.driven.torque=null wheels.driven.friction=0.02 limits.rope_slip=0.01";
  const char *keys[] = {"wheels.driven.torque", "wheels.driven.brake_torque"};
  for (int index = 0; index < 2; index++) {
    funis_simulation *runs[] = {started(BELT, limited),
                                started(BELT, text("%s %s=[[0,0],[0,1e5]]", limited, keys[index]))};
    assert_ok(runs[0], funis_control(runs[0], keys[index], &(double){1e5}, 1));
    take_steps(runs[0], 50);
    take_steps(runs[1], 50);
    assert_above(result(runs[0], "worst.rope_slip.value"), 0.1);
    assert_relative(result(runs[0], "worst.rope_slip.value"),
                    result(runs[1], "worst.rope_slip.value"), 1e-6);
    assert_near(result(runs[0], "failed_checks"), result(runs[1], "failed_checks"), 0);
    funis_destroy(runs[0]);
    funis_destroy(runs[1]);
  }
}

// A body's spin is its state at the start, though a clamp's and a frame's are schedules.
TEST(a_branch_may_change_only_a_true_schedule) {
  const char *body =
      "points.b.body={'mass':2,'inertia':[1,1,1],'spin':[0,0,1]} simulation.duration=0.1";
  funis_simulation *first = load(SPAN, body);
  const char *folder = scratch_folder("schedules-branch");
  assert_ok(first, funis_write_to(first, folder));
  assert_ok(first, funis_start(first));
  take_steps(first, 5);
  assert_ok(first, funis_finish(first));
  funis_simulation *spun = load(SPAN, text("%s points.b.body.spin=[0,0,2]", body));
  assert_int_equal(funis_resume(spun, folder), FUNIS_BAD_INPUT);
  assert_contains(funis_error(spun), "points.b.body.spin: differs");
  funis_simulation *pulled = load(SPAN, text("%s points.b.force=[[1,[0,0,0]],[2,[1,0,0]]]", body));
  assert_ok(pulled, funis_resume(pulled, folder));
  funis_destroy(first);
  funis_destroy(spun);
  funis_destroy(pulled);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_control_replaces_its_schedule_everywhere_and_leaves_the_model_alone),
      cmocka_unit_test(every_schedule_has_a_row_and_every_row_a_trial),
      cmocka_unit_test(a_controlled_torque_is_judged_like_one_from_the_file),
      cmocka_unit_test(a_branch_may_change_only_a_true_schedule)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}

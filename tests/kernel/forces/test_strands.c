// What builders may set on any rope or wheel, though no key gives it to a plain one: rows of
// idlers, bulk and leaders. Each model has an unrelated rope and wheel first, so that no number is
// 0.
#include "support/support.h"

static const double SPACING = 1.5; // m

#define BYSTANDER                                                                                  \
  "{'materials': {'cord': {'EA': 1e6, 'mass_per_length': 0.5},"                                    \
  "               'band': {'EA': 1e7, 'mass_per_length': 2, 'axial_damping': 0.005}},"             \
  " 'points': {'a': {'at': [0, 9, 0], 'fixed': true}, 'b': {'at': [8, 9, 0], 'fixed': true},"      \
  "            'east': {'at': [30, 5, 0], 'fixed': true}, 'west': {'at': [0, 5, 0], 'fixed': "     \
  "true}},"                                                                                        \
  " 'simulation': {'start': 'running', 'duration': 4, 'step': 0.005},"                             \
  " 'ropes': {'other': {'material': 'cord', 'path': ['a', 'shoe', 'b'], 'tension': 500},"
#define SHOE "'shoe': {'centre': [4, 9, 0], 'axis': [0, 1, 0], 'radius': 0.5}"

static const char SPAN[] =
    BYSTANDER "  'band': {'material': 'band', 'path': ['east', 'west'], 'length': 29.94,"
              "           'elements': 120}},"
              " 'wheels': {" SHOE "}}";

// The upper strand is at z = 0, and both wheels turn so that it runs towards falling x.
static const char LOOP[] =
    BYSTANDER "  'band': {'material': 'band', 'path': ['east_drum', 'west_drum'], 'closed': true,"
              "           'tension': 20000, 'element_length': 0.05}},"
              " 'wheels': {" SHOE ","
              "  'west_drum': {'centre': [0, 0, -0.5], 'axis': [0, -1, 0], 'radius': 0.5,"
              "                'friction': 0.4, 'inertia': 5, 'rim_speed': 2},"
              "  'east_drum': {'centre': [30, 0, -0.5], 'axis': [0, -1, 0], 'radius': 0.5,"
              "                'friction': 0.4, 'inertia': 5}}}";
enum { WEST_DRUM = 1, EAST_DRUM = 2 };

// Puts level idlers under the second rope, from x = 30 back to 0. Returns that rope.
static struct rope *add_row(funis_simulation *simulation, int from_passage, int to_passage) {
  enum { COUNT = 19 };
  static vec3 corners[2] = {{.x = 0}, {.x = 30}};
  static double reach[2];
  struct model *model = &simulation->model;
  assert_non_null(ALLOCATE(&simulation->arena, model->strands, 1));
  assert_non_null(ALLOCATE(&simulation->arena, model->idlers, COUNT));
  *model->strands = (struct strand){
      .rope = 1,
      .passages = {from_passage, to_passage},
      .ends = {corners[1], corners[0]},
      .heading = -1,
      .row = {.track = {2, corners, reach}, .spacing = SPACING, .resistance = 0.05}};
  for (int index = 0; index < COUNT; index++) {
    model->idlers[index] = (struct idler){.node = -1, .x = 30 - SPACING * (index + 1)};
  }
  model->idler_count = COUNT;
  model->strand_count = model->ropes[1].strand_count = 1;
  return &model->ropes[1];
}

static double idler_load(const funis_simulation *simulation, int idler) {
  const struct contact_set *set = &simulation->balance.contacts;
  assert_true(set->idler_trackers[idler].roller >= 0);
  return set->items[set->idler_trackers[idler].roller].force.at[NORMAL];
}

// kg, on the elements whose tails lie beyond `x`.
static double bulk_beyond(const funis_simulation *simulation, double x) {
  const struct model *model = &simulation->model;
  double mass = 0;
  for (int element = 0; element < model->element_count; element++) {
    bool is_beyond = simulation->state.position[model->tail[element]].x > x;
    mass +=
        is_beyond * simulation->state.load[element] * simulation->state.lengths.element[element];
  }
  return mass;
}

TEST(idlers_under_an_open_rope_each_carry_one_spacing_of_it_and_its_bulk) {
  funis_simulation *span = load(SPAN, "");
  struct load_section heap = {.from = 15, .to = 30, .load = 40};
  add_row(span, -1, -1)->bulk =
      (struct bulk){.given = true, .load = 10, .section_count = 1, .sections = &heap};
  assert_ok(span, funis_solve_static(span));
  // The margin is the rope's strain, as these loads are for each unstretched metre.
  assert_relative(idler_load(span, 4), (2 + 40) * G * SPACING, 0.003);
  assert_relative(idler_load(span, 14), (2 + 10) * G * SPACING, 0.003);
  assert_relative(bulk_beyond(span, -1), 15 * (40 + 10), 0.003);
  funis_destroy(span);
}

// The polygon of elements cogs on the wheels, so only the mean pull is that of the resistance.
TEST(idlers_resist_the_motion_of_their_own_rope) {
  funis_simulation *loop = load(LOOP, "");
  add_row(loop, 1, 2)->bulk = (struct bulk){.given = true, .load = 30};
  assert_ok(loop, funis_start(loop));
  const struct contact_set *set = &loop->balance.contacts;
  assert_near(set->items[set->idler_trackers[9].roller].ratio, -0.05, 1e-12);
  double pull = 0;
  step_averaging(loop, 2, (const char *[]){"wheels.west_drum.pull", NULL}, &pull);
  assert_relative(pull, 0.05 * (2 + 30) * G * 19 * SPACING, 0.02);
  funis_destroy(loop);
}

TEST(fed_bulk_travels_with_its_strand) {
  funis_simulation *loop = load(LOOP, "");
  add_row(loop, 1, 2)->bulk = (struct bulk){.given = true,
                                            .travels = true,
                                            .feed = schedule_constant(vec(30, 0, 0)),
                                            .cell_length = 0.05};
  assert_ok(loop, funis_start(loop));
  step_to(loop, 4);
  // It has come 8 m. The margin is two elements.
  assert_near(bulk_beyond(loop, -1), 30 * 8, 30 * 0.1);
  assert_true(bulk_beyond(loop, 21.5) == bulk_beyond(loop, -1));
  funis_destroy(loop);
}

TEST(a_motor_takes_its_share_of_its_leaders_pull_and_trips_with_it) {
  funis_simulation *loop =
      load(LOOP, "materials.band.viscous_damping=5 wheels.west_drum.trip_at=3");
  struct wheel *helper = &loop->model.wheels[EAST_DRUM];
  helper->leader = WEST_DRUM;
  helper->follows = true;
  helper->share = 0.5;
  assert_ok(loop, funis_start(loop));
  double drag = 5 * 2 * (60 + PI);
  assert_relative(result(loop, "wheels.east_drum.pull") / result(loop, "wheels.west_drum.pull"),
                  0.5, 1e-4);
  double pulls[2]; // means, with a margin for what the cogging of the mesh adds
  step_to(loop, 2);
  step_averaging(loop, 3, (const char *[]){"wheels.west_drum.pull", "wheels.east_drum.pull", NULL},
                 pulls);
  assert_relative(pulls[0], drag * 2 / 3, 0.02);
  assert_relative(pulls[1], drag / 3, 0.02);
  step_to(loop, 3.1);
  assert_true(loop->state.wheels[EAST_DRUM].trip_time == 3);
  assert_near(loop->state.wheels[EAST_DRUM].motor_force, 0, 1e-9);
  funis_destroy(loop);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(idlers_under_an_open_rope_each_carry_one_spacing_of_it_and_its_bulk),
      cmocka_unit_test(idlers_resist_the_motion_of_their_own_rope),
      cmocka_unit_test(fed_bulk_travels_with_its_strand),
      cmocka_unit_test(a_motor_takes_its_share_of_its_leaders_pull_and_trips_with_it)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}

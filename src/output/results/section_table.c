#include "output/results/section_table.h"

#include "base/decimal.h"
#include "kernel/measure/rod_readings.h"

struct rods_at {
  const struct model *model;
  const struct state *state;
};

static void print_vector(FILE *file, vec3 value, int first) {
  for (int axis = first; axis < 3; axis++) {
    print_cell(file, value.at[axis] + 0.0, 12);
  }
}

static void print_sections(FILE *file, const void *context) {
  const struct rods_at *at = context;
  const struct model *model = at->model;
  (void)fputs("rope,s,tangent_x,tangent_y,tangent_z,width_x,width_y,width_z,shear_width,"
              "shear_height,torque,moment_width,moment_height,pressure\n",
              file);
  for (const struct rope *rope = model->ropes; rope < model->ropes + model->rope_count; rope++) {
    double distance = 0;
    for (int node = 0; rope_is_rod(rope) && node < rope_node_count(rope); node++) {
      struct section_reading section = read_section(model, at->state, rope, node);
      (void)fprintf(file, "%s,%.12g", rope->name, distance);
      print_vector(file, quaternion_apply(section.frame, vec(1, 0, 0)), 0);
      print_vector(file, quaternion_apply(section.frame, vec(0, 1, 0)), 0);
      print_vector(file, section.shear, 1);
      print_vector(file, section.moment, 0);
      (void)fprintf(
          file, ",%.12g\n",
          rope->contents.given ? read_pipe(model, at->state, rope, node, distance).pressure : 0);
      distance += at->state->lengths.element[rope_element(rope, node)];
    }
  }
}

bool write_sections(struct folder *folder, const struct model *model, const struct state *state) {
  return !model->rods ||
         folder_write(folder, SECTIONS_FILE, print_sections, &(struct rods_at){model, state});
}

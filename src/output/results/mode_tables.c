#include "base/decimal.h"
#include "kernel/elements/rigid_body.h"
#include "output/results/mode_results.h"

struct shape_printer {
  FILE *file;
  int number;
  const struct mode *mode;
  double scale;
};

// Round-off is not spelt out.
static void print_motion(const struct shape_printer *printer, vec3 motion) {
  for (int axis = 0; axis < 3; axis++) {
    double value = printer->scale * motion.at[axis];
    if (fabs(value) < 1e-12) {
      (void)fputs(",0", printer->file);
    } else {
      print_cell(printer->file, value, 8);
    }
  }
}

static void print_place(const struct shape_printer *printer, double distance, vec3 position,
                        vec3 real, vec3 imaginary) {
  (void)fprintf(printer->file, ",%d", printer->number);
  print_cell(printer->file, distance, 10);
  for (int axis = 0; axis < 3; axis++) {
    print_cell(printer->file, position.at[axis] + 0.0, 10);
  }
  print_motion(printer, real);
  print_motion(printer, imaginary);
  (void)fputc('\n', printer->file);
}

static void print_ropes(const struct shape_printer *printer, const struct mode_results *results) {
  const struct model *model = results->model;
  for (const struct rope *rope = model->ropes; rope < model->ropes + model->rope_count; rope++) {
    double distance = 0;
    for (int node = 0; node < rope_node_count(rope); node++) {
      int block = rope_block(model, rope, node);
      (void)fprintf(printer->file, "ropes.%s", rope->name);
      print_place(printer, distance, results->state->position[block], printer->mode->shape[block],
                  printer->mode->quadrature[block]);
      distance += results->state->lengths.element[rope_element(rope, node)];
    }
  }
}

static void print_bodies(const struct shape_printer *printer, const struct mode_results *results) {
  const struct model *model = results->model;
  const struct mode *mode = printer->mode;
  const vec3 *position = results->state->position;
  for (const struct carrier *at = model->carriers; at < model->carriers + model->carrier_count;
       at++) {
    (void)fprintf(printer->file, "carriers.%s", at->name);
    print_place(printer, 0, carrier_centre(at, position), carrier_centre(at, mode->shape),
                carrier_centre(at, mode->quadrature));
  }
  for (const struct rider *at = model->riders; at < model->riders + model->rider_count; at++) {
    (void)fprintf(printer->file, "points.%s", model->points[at->point].name);
    print_place(printer, position[at->block].x, position[at->point], mode->shape[at->point],
                mode->quadrature[at->point]);
  }
  FOR_EACH_BODY (point, model) {
    struct body_pose pose = body_pose_in(model, results->state, point);
    vec3 centre = vec_add(pose.place, pose.arm);
    int turn = model->points[point].turn_block;
    (void)fprintf(printer->file, "points.%s.body", model->points[point].name);
    print_place(printer, 0, centre, body_centre_motion(model, results->state, point, mode->shape),
                body_centre_motion(model, results->state, point, mode->quadrature));
    (void)fprintf(printer->file, "points.%s.rotation", model->points[point].name);
    print_place(printer, 0, centre, mode->shape[turn], mode->quadrature[turn]);
  }
  for (const struct wheel *at = model->wheels; at < model->wheels + model->wheel_count; at++) {
    if (at->slide.given && at->roller < 0) {
      (void)fputs(at->name, printer->file);
      print_place(printer, 0, wheel_centre(at, position),
                  wheel_centre_rate(at, position, mode->shape),
                  wheel_centre_rate(at, position, mode->quadrature));
    }
  }
}

static void print_shapes(FILE *file, const void *context) {
  const struct mode_results *results = context;
  (void)fputs(MODE_SHAPES_HEADER "\n", file);
  for (int index = 0; index < results->modes.count; index++) {
    const struct mode *mode = &results->modes.items[index];
    struct shape_printer printer = {file, index + 1, mode, 1 / mode_reach(results, mode)};
    print_ropes(&printer, results);
    print_bodies(&printer, results);
  }
}

static void print_campbell(FILE *file, const void *context) {
  const struct campbell *campbell = context;
  (void)fputs("plane,speed,mode,frequency,growth_rate\n", file);
  for (const struct campbell_row *row = campbell->rows; row < campbell->rows + campbell->count;
       row++) {
    for (int index = 0; index < row->count; index++) {
      const struct campbell_mode *mode = &row->modes[index];
      (void)fprintf(file, "%s,%.10g,%d,%.10g,%.10g\n", mode->plane, row->speed, index + 1,
                    mode->frequency, mode->growth_rate);
    }
  }
}

bool write_mode_tables(struct folder *folder, const struct mode_results *results) {
  return results->modes.count == 0 ||
         (folder_write(folder, MODE_SHAPES_FILE, print_shapes, results) &&
          (results->campbell.count == 0 ||
           folder_write(folder, CAMPBELL_FILE, print_campbell, &results->campbell)));
}

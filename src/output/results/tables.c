#include "output/results/tables.h"

#include "base/decimal.h"

enum { WIDEST_NUMBER = 24, SAMPLES_PER_SPAN = 40 };
const char SHAPE_HEADER[] = "rope,s,x,y,z,tension\n";

static void print_header(FILE *file, const void *context) {
  const struct channels *channels = context;
  (void)fputs("time", file);
  for (int index = 0; index < channels->count; index++) {
    (void)fprintf(file, ",%s", channels->items[index].name);
  }
  (void)fputc('\n', file);
}

bool reserve_history_row(struct folder *folder, const struct channels *channels,
                         struct arena *arena, struct diagnostics *diagnostics) {
  folder->row_buffer_size = (size_t)(channels->count + 200) * WIDEST_NUMBER;
  folder->row_buffer = arena_allocate(arena, (long)folder->row_buffer_size, 1);
  return folder->row_buffer || fail_memory(diagnostics);
}

bool write_history_header(struct folder *folder, const struct channels *channels,
                          struct arena *arena, struct diagnostics *diagnostics) {
  return reserve_history_row(folder, channels, arena, diagnostics) &&
         folder_append_history(folder, print_header, channels);
}

struct row {
  const struct channels *channels;
  double time;
};

static void print_row(FILE *file, const void *context) {
  const struct row *row = context;
  char time[DECIMAL_SIZE];
  (void)format_decimal(time, row->time, 14);
  (void)fputs(time, file);
  for (int index = 0; index < row->channels->count; index++) {
    print_cell(file, row->channels->values[index], 15);
  }
  (void)fputc('\n', file);
}

bool write_history_row(struct folder *folder, const struct channels *channels, double time) {
  return folder_append_history(folder, print_row, &(struct row){channels, time});
}

void print_node(FILE *file, const char *rope, double distance, vec3 position, double tension) {
  (void)fputs(rope, file);
  print_cell(file, distance, 15);
  for (int axis = 0; axis < 3; axis++) {
    print_cell(file, position.at[axis] + 0.0, 15);
  }
  print_cell(file, tension, 15);
  (void)fputc('\n', file);
}

struct shape {
  const struct model *model;
  const struct state *state;
};

static void print_shape(FILE *file, const void *context) {
  const struct shape *shape = context;
  const struct model *model = shape->model;
  (void)fputs(SHAPE_HEADER, file);
  for (const struct rope *rope = model->ropes; rope < model->ropes + model->rope_count; rope++) {
    double distance = 0;
    for (int node = 0; node < rope_node_count(rope); node++) {
      print_node(file, rope->name,
                 node == rope->element_count ? state_rope_length(shape->state, model, rope)
                                             : distance,
                 shape->state->position[rope_block(model, rope, node)],
                 node_tension(model, shape->state, rope, node));
      distance += shape->state->lengths.element[rope_element(rope, node)];
    }
  }
}

bool write_shape(struct folder *folder, const struct model *model, const struct state *state) {
  return folder_write(folder, "shape.csv", print_shape, &(struct shape){model, state});
}

struct line_shape {
  const struct line_design *design;
  const struct line_solution *line;
};

static void print_line_shape(FILE *file, const void *context) {
  const struct line_shape *shape = context;
  const struct line_design *design = shape->design;
  int span_count = design->support_count - 1;
  double start = 0;
  (void)fputs(SHAPE_HEADER, file);
  for (int place = 0; place < 2 * span_count; place++) {
    bool up = place < span_count;
    const struct catenary *span =
        &shape->line->spans[up ? SIDE_UP : SIDE_DOWN][up ? place : 2 * span_count - 1 - place]
             .catenary;
    double length = span->length / design->free_stretch;
    for (int sample = 0; sample <= SAMPLES_PER_SPAN; sample++) {
      double share = (double)sample / SAMPLES_PER_SPAN;
      double along = (up ? share : 1 - share) * span->length;
      print_node(file, "haul", start + share * length, catenary_position(span, along),
                 vec_length(catenary_force(span, along)));
    }
    start += length + (place == span_count - 1 ? PI * design->gauge / 2 : 0);
  }
}

bool write_line_shape(struct folder *folder, const struct line_design *design,
                      const struct line_solution *line) {
  return folder_write(folder, "shape.csv", print_line_shape, &(struct line_shape){design, line});
}

static void print_belt_shape(FILE *file, const void *context) {
  const struct belt_line *line = context;
  (void)fputs(SHAPE_HEADER, file);
  for (const struct belt_sample *at = line->samples; at < line->samples + line->count; at++) {
    print_node(file, "belt", at->distance, at->at, at->tension);
  }
}

bool write_belt_shape(struct folder *folder, const struct belt_line *line) {
  return folder_write(folder, "shape.csv", print_belt_shape, line);
}

#include "input/schema/s_curve.h"

enum { PIECES = 4 }; // of a ramp, with which the cosine's series errs by 4e-12 of the change

// The Taylor series of from + change x (1 - cos x) / 2 about the start of a piece.
static struct schedule_curve eased_piece(vec3 from, vec3 change, int piece) {
  struct schedule_curve curve = {
      {vec_add_scaled(from, (1 - cos(PI * piece / PIECES)) / 2, change)}};
  double factor = -0.5;
  for (int power = 1; power < CURVE_TERMS; power++) {
    factor *= PI / PIECES / power;
    curve.terms[power] = vec_scale(factor * cos(PI * piece / PIECES + power * PI / 2), change);
  }
  return curve;
}

bool ease_schedule(struct schedule *schedule, struct arena *arena) {
  const struct schedule_row *given = schedule->rows;
  int ramps = schedule->row_count - 1;
  if (!ALLOCATE(arena, schedule->rows, (long)PIECES * ramps + 1) ||
      !ALLOCATE(arena, schedule->curves, (long)PIECES * ramps + 1)) {
    return false;
  }
  int count = 0;
  for (const struct schedule_row *row = given; row < given + ramps; row++) {
    vec3 change = vec_subtract(row[1].value, row->value);
    double span = row[1].time - row->time;
    for (int piece = 0; piece < (span > 0 ? PIECES : 1); piece++) {
      schedule->curves[count] = eased_piece(row->value, change, piece);
      schedule->rows[count] = (struct schedule_row){row->time + span * piece / PIECES,
                                                    schedule->curves[count].terms[0]};
      count++;
    }
  }
  schedule->rows[count] = given[ramps];
  schedule->row_count = count + 1;
  return true;
}

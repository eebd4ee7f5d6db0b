// The ropes at one time as lines of few vertices, which keep their shape and their tension.
#ifndef FUNIS_REPORT_OUTLINE_H
#define FUNIS_REPORT_OUTLINE_H

enum { VERTEX_X, VERTEX_Y, VERTEX_Z, VERTEX_TENSION, VERTEX_PLACE, VERTEX_SIZE };

// In m and N. Ropes follow each other, and each starts with its only vertex at place 0. Where a
// rope has parted, the vertex beyond the gap has the place of that before it.
struct outline {
  float (*vertices)[VERTEX_SIZE];
  float *weights; // scratch, one for each vertex
  long count;
  double position_error, tension_error; // m, N: the most that simplifying has lost
};

// Leaves at most `budget` vertices, and four more for each rope: its ends, and those of its least
// and greatest tension.
void outline_simplify(struct outline *outline, long budget);

#endif

// The mesh of an earlier run, which a model takes in place of the one that it would be given now.
#ifndef FUNIS_COMPILE_STORED_MESH_H
#define FUNIS_COMPILE_STORED_MESH_H

#include "kernel/model/model.h"

struct stored_mark {
  struct mark mark;
  int point; // that lies there, or -1
};

struct stored_rope {
  int mark_count;
  struct stored_mark *marks;
};

struct stored_mesh {
  struct stored_rope *ropes; // [rope_count]
  int *grip_marks;           // [carrier_count], of each one's own rope

  // Of a rope that has strands.
  double *tail_share;      // [element_count]
  int *bays;               // [element_count], or NULL without long elements
  double *pulley_elements; // m [wheel_count], their length
  int idler_count;
  struct idler *idlers;
  bool is_planned_again; // all else is empty: format 1 had the mesh of every idler, and kept none
};

#endif

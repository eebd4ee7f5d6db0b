// The places along a line that a table gives, and the columns that they come from.
#ifndef FUNIS_TEXT_COURSE_H
#define FUNIS_TEXT_COURSE_H

#include "base/vector.h"
#include "input/text/table.h"

struct course {
  struct column *x, *y, *z; // among the table's
  double line_start;        // m: the x of the line's first station, or NaN if it has none
  bool may_turn;            // the rows are towers, whose y may be their place in plan
  bool has_plan;            // a station states its y, so theirs is
  vec3 stations[2];         // m, in plan, if it may turn

  // Set by the reader:
  bool is_in_plan; // x and y are the places themselves, and a y that is not given is NaN
  vec3 *places;    // m [row_count], in the order of the file; x is the distance along the line
  int *lines;      // [row_count], in the file
  bool falls;      // the rows go by falling x, or in plan from the top station
};

#endif

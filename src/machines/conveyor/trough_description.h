// A conveyor's trough, transitions and horizontal curves, as its file gives them.
#ifndef FUNIS_CONVEYOR_TROUGH_DESCRIPTION_H
#define FUNIS_CONVEYOR_TROUGH_DESCRIPTION_H

#include "input/schema/description.h"
#include "input/schema/keys.h"
#include "machines/conveyor/trough.h"

extern const struct key TROUGH_KEYS[], TRANSITION_KEYS[], CURVE_KEYS[];
extern const char *const BELT_SIDES[];

struct rolls_entry {
  struct entry entry;
  double angle, middle_roll;
  double side_roll; // NaN if absent
};

struct trough_entry {
  struct entry entry;
  struct rolls_entry carry, back;
  double surcharge;
};

struct transition_entry {
  struct entry entry;
  const char *at; // or NULL
  int side;       // enum belt_side
  struct transition transition;
};

struct curve_entry {
  struct entry entry;
  double from, to, radius;
  double banks[2]; // by side; that of the return side is NaN if absent
};

#endif

// What a real conveyor has besides its belt, drawn at random.
#ifndef FUNIS_TESTS_EQUIPMENT_H
#define FUNIS_TESTS_EQUIPMENT_H

#include "plausible.h"

enum { MOST_CORNERS = 5 };

struct belt {
  int count;                               // of corners
  double x[MOST_CORNERS], z[MOST_CORNERS]; // m
  double mass, load, idler_mass;           // kg/m
  double spacing;                          // m, of the carrying idlers
  double resistance;
  bool drives_tail, has_chutes;
  double tension; // N, at the take-up
  double radius;  // m, of the pulleys
};

// It has a seed of its own, so that the conveyors without it stay as they are.
struct equipment {
  uint64_t seed;
  bool given, is_coupled;
  double drop; // m, of a tripper; or 0
  double drag; // N
  double pull; // N, that all of it adds at most
};

struct equipment draw_equipment(const struct machine *machine, const struct belt *belt);

// These append keys of the conveyor, of an end pulley and of its take-up, each with its comma.
void put_equipment(struct machine *machine, const struct belt *belt, struct equipment *equipment);
void put_bearings(struct machine *machine, const struct belt *belt, struct equipment *equipment);
void put_capstan(struct machine *machine, double weight, struct equipment *equipment);

// Appends the keys of a motor that starts through a fluid coupling, and trips. Returns the
// duration, in s.
double put_coupled_duty(struct machine *machine, struct duty duty, struct equipment *equipment);

#endif

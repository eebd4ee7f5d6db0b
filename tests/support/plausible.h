// Machines drawn at random, but sized as an engineer would. Each starts from rest, runs and stops,
// and leaves its mesh, step and solver to the defaults.
#ifndef FUNIS_TESTS_PLAUSIBLE_H
#define FUNIS_TESTS_PLAUSIBLE_H

#include "support.h"

enum machine_kind { ROPEWAY, CONVEYOR, BELT_DRIVE, MACHINE_KINDS };

struct machine {
  enum machine_kind kind;
  uint64_t seed;
  char json[16384];
  bool is_equipped;       // a conveyor with chutes, cleaners and the like
  bool is_coupled;        // its motor starts it through a fluid coupling, and sets no speed
  double speed;           // m/s, of the drive once it has started
  double weight_per_rope; // N per unstretched metre, less buoyancy
  double gravity;         // m/s2
  double roller_radius;   // m, or 0 without batteries
};

// The same number always gives the same machine, and the kinds take turns.
void draw_machine(struct machine *machine, int number);

struct machine_range {
  int first, end, stride;
};

// From a program's arguments FIRST END [STRIDE].
struct machine_range machine_range_of(int count, char **arguments);

// Sets its kind and seed, and opens its JSON.
void begin_machine(struct machine *machine, int number);

// For the three kinds.
void draw_ropeway(struct machine *machine);
void draw_conveyor(struct machine *machine);
void draw_belt_drive(struct machine *machine);

// Of a survey of their own.
void draw_tramway(struct machine *machine);

// Writes its model into the build folder, and says so.
void save_machine(const struct machine *machine, const char *kind, int number);

// Appends to the JSON, with ' for ".
void put(struct machine *machine, const char *format, ...) PRINTF_LIKE(2);

struct duty {
  double start_time, stop_time; // s
  double radius;                // m, of the driving wheel
  double moving_mass;           // kg, of all that moves, at the rim
  double pull;                  // N, of the drive in steady motion
};

// Appends the keys of a drive: a ramp up, and one of four ways to stop. Returns the duration, in s.
double put_duty(struct machine *machine, const char *speed_key, struct duty duty);

static inline double draw(struct machine *machine, double low, double high) {
  return uniform(&machine->seed, low, high);
}

static inline double draw_scale(struct machine *machine, double low, double high) {
  return log_uniform(&machine->seed, low, high);
}

static inline bool chance(struct machine *machine, double share) {
  return draw(machine, 0, 1) < share;
}

// As a user who leaves a key out one time in four.
static inline double draw_or_none(struct machine *machine, double low, double high) {
  return chance(machine, 0.25) ? 0 : draw_scale(machine, low, high);
}

#endif

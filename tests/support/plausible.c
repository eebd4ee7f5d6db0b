#include "plausible.h"

#include <stdlib.h>
#include <string.h>

void put(struct machine *machine, const char *format, ...) {
  char *end = machine->json + strlen(machine->json);
  size_t room = sizeof machine->json - (size_t)(end - machine->json);
  va_list arguments;
  va_start(arguments, format);
  int length = vsnprintf(end, room, format, arguments);
  va_end(arguments);
  assert_in_range(length, 0, room - 1);
  for (char *quote = strchr(end, '\''); quote; quote = strchr(quote, '\'')) {
    *quote = '"';
  }
}

double put_duty(struct machine *machine, const char *speed_key, struct duty duty) {
  double trip = duty.start_time * draw(machine, 1.2, 1.6);
  double way = draw(machine, 0, 4);
  put(machine, "'%s':[[0,0],[%g,%g]", speed_key, duty.start_time, machine->speed);
  if (way < 1) { // by the motor
    put(machine, ",[%g,%g],[%g,0]]", trip, machine->speed, trip + duty.stop_time);
    return trip + 1.3 * duty.stop_time;
  }
  // A brake must also hold the load with a margin, so a machine that pulls hard stops sooner.
  double slowing = duty.moving_mass * machine->speed / duty.stop_time;
  double torque = duty.radius * larger(slowing - duty.pull, 1.3 * fabs(duty.pull));
  double delay = draw(machine, 0, 0.05) * duty.stop_time;
  double rise = draw(machine, 0, 0.1) * duty.stop_time;
  put(machine, "],'trip_at':%g,", trip);
  if (way < 2 && duty.pull > slowing / 2) { // by its load
    put(machine, "'backstop':true");
    return trip + 1.5 * duty.stop_time * slowing / duty.pull;
  }
  put(machine, "'brakes':{'main':{'delay':%g,'rise_time':%g,", delay, rise);
  if (way < 3) {
    put(machine, "'torque':%g}}", torque);
  } else {
    put(machine, "'torque':%g,'deceleration':%g}}", 1.3 * torque, machine->speed / duty.stop_time);
  }
  return trip + delay + rise + 1.4 * duty.stop_time;
}

struct machine_range machine_range_of(int count, char **arguments) {
  int numbers[3] = {0, 0, 1};
  for (int index = 1; index < count && index <= 3; index++) {
    numbers[index - 1] = (int)strtol(arguments[index], NULL, 10);
  }
  return (struct machine_range){numbers[0], numbers[2] > 0 ? numbers[1] : 0, numbers[2]};
}

void begin_machine(struct machine *machine, int number) {
  *machine = (struct machine){.kind = (enum machine_kind)(number % MACHINE_KINDS), .gravity = G};
  // Neighbouring seeds of a linear generator would give draws that march in step.
  machine->seed = (uint64_t)(number + 1) * 0x9E3779B97F4A7C15U;
  machine->seed = (machine->seed ^ machine->seed >> 31) * 0xBF58476D1CE4E5B9U;
  machine->seed ^= machine->seed >> 29;
  put(machine, "{'title':'Machine %d',\n", number);
}

void save_machine(const struct machine *machine, const char *kind, int number) {
  const char *path = text("%s/%s-%d.json", build_folder(), kind, number);
  FILE *file = fopen(path, "w");
  bool saved = file && fputs(machine->json, file) >= 0;
  saved = file && fclose(file) == 0 && saved;
  printf("  %s %s\n", saved ? "saved as" : "cannot write", path);
}

void draw_machine(struct machine *machine, int number) {
  begin_machine(machine, number);
  void (*const kinds[])(struct machine *) = {draw_ropeway, draw_conveyor, draw_belt_drive};
  kinds[machine->kind](machine);
}

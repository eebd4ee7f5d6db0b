// Usage: accident_survey FIRST END [STRIDE]
// Runs short ropeways, each with one accident and some with gusts, on the default mesh and step.
// Fails if more than 1 % stop, or if any hides its accident or a gap in its energy balance. With
// FUNIS_SHOW it prints each model.
#include "base/clock.h"
#include "support/judged.h"
#include "support/plausible.h"

#include <stdlib.h>
#include <string.h>

static const char *const INCIDENT_NAMES[] = {"fall", "catch", "impact", "shedding", "break"};

// Returns its length, in m.
static double put_line(struct machine *machine) {
  double length = draw(machine, 60, 140);
  double slope = draw(machine, 0, 0.4);
  put(machine, "'materials':{'haul':{'EA':%g,'mass_per_length':%g,'diameter':0.035,",
      draw(machine, 3e7, 8e7), draw(machine, 3, 6));
  put(machine, "'axial_damping':%g}},\n", draw_or_none(machine, 3e-4, 3e-3));
  put(machine, "'ropeway':{'material':'haul','gauge':6,'resistance':0.03,'ice':{'thickness':0.02,");
  put(machine, "'density':600},");
  put(machine, "'bottom':{'x':0,'z':0,'friction':0.3,'inertia':9000},");
  put(machine, "'top':{'x':%g,'z':%g,'friction':0.3,'inertia':90000},\n", length, slope * length);
  put(machine, "'towers':{'a':{'x':%g,'z':%g,%s}},\n", length / 2,
      slope * length / 2 + draw(machine, 1, 2.5),
      chance(machine, 0.5) ? "'radius':12" : "'rollers':4");
  put(machine, "'carriers':{'count':%d,'mass':%g,'drag_area':1,'offset':%g,'hanger_length':%g},\n",
      (int)draw(machine, 2, 8), draw(machine, 100, 400), length / 2 * hypot(1, slope) - 1,
      draw_or_none(machine, 2, 3));
  put(machine, "'tensioner':{'at':'bottom','force':%g,'mass':2000,'damping':2e4,'stroke':[-2,2]},",
      draw(machine, 1.5e5, 4e5));
  put(machine, "'drive':{'at':'top','speed':%g,'trip_at':0.5,'brakes':{'b':{'torque':6e4}}}",
      draw(machine, 2, 5));
  return length;
}

static void draw_accident(struct machine *machine, int number) {
  begin_machine(machine, number);
  double length = put_line(machine);
  double time = draw(machine, 0, 0.3);
  double at = draw(machine, 0, 2 * length);
  int kind = number % 5;
  if (kind == ACCIDENT_BREAK) {
    put(machine, ",'break':{'at':%g,'time':%g}},\n", at, time);
  } else {
    put(machine, "},\n'accidents':{'x':{'kind':'%s',", INCIDENT_NAMES[kind]);
    if (kind == ACCIDENT_IMPACT) {
      put(machine, "'at':%g,'mass':%g,'speed':%g,", at, draw(machine, 50, 800),
          draw(machine, 0, 12));
    } else if (kind == ACCIDENT_SHEDDING) {
      put(machine, "%s", chance(machine, 0.5) ? "'after':'towers.a.up'," : "");
    } else {
      put(machine, "'carrier':'%d',", chance(machine, 0.5));
    }
    put(machine, "'time':%g}},\n", time);
  }
  if (chance(machine, 0.3)) {
    put(machine,
        "'fluid':{'velocity':[0,%g,0],'gusts':{'intensity':0.2,'rise_time':0.5,'seed':%d}},",
        draw(machine, 5, 18), number);
  }
  put(machine, "'simulation':{'start':'running','duration':1.2}}\n");
}

// Returns what is wrong with a finished run, or NULL. `miss` is over the energy that has moved.
static const char *find_fault(funis_simulation *run, int number, double *miss) {
  const struct extreme *kinetic =
      &run->extremes.items[channels_find(&run->channels, "energy.kinetic")];
  *miss = result(run, "energy.residual") / (kinetic->greatest + result(run, "energy.dissipated"));
  if (!strstr(names_in(run, "incidents"), INCIDENT_NAMES[number % 5])) {
    return "the accident is no incident";
  }
  bool has_warned = warning_with(run, "do not resolve") || warning_with(run, "has gained");
  return fabs(*miss) < 0.05 || has_warned ? NULL : "the energy balance is open, with no warning";
}

int main(int count, char **arguments) {
  struct machine_range range = machine_range_of(count, arguments);
  int total = 0;
  int stopped = 0;
  int faulty = 0;
  printf("number kind      seconds   energy\n");
  for (int number = range.first; number < range.end; number += range.stride, total++) {
    struct machine machine;
    draw_accident(&machine, number);
    double start = processor_clock();
    funis_status status = FUNIS_OK;
    funis_simulation *run = try_load(machine.json, "", &status);
    status = status ? status : funis_start(run);
    while (!status && funis_time(run) < funis_duration(run)) {
      status = funis_step(run);
    }
    status = status ? status : funis_finish(run);
    double miss = NAN;
    const char *fault = status ? funis_error(run) : find_fault(run, number, &miss);
    printf("%6d %-9s %7.1f %8.1e %s\n%s", number, INCIDENT_NAMES[number % 5],
           processor_clock() - start, miss, fault ? fault : "",
           getenv("FUNIS_SHOW") ? machine.json : "");
    (void)fflush(stdout);
    stopped += status != FUNIS_OK;
    faulty += fault && !status;
    funis_destroy(run);
  }
  printf("%d run, %d stopped with a message, %d misled\n", total, stopped, faulty);
  return total == 0 || 100 * stopped > total || faulty > 0;
}

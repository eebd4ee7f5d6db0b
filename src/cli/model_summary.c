#include "cli/model_summary.h"

#include "cli/printing.h"

#include <math.h>
#include <stdio.h>

static void print_rope_summary(const cJSON *summary, const cJSON *rope) {
  printf("  %-12s length %.6g m, mass %.6g kg, %.0f elements of %.4g m\n", rope->string,
         number(rope, "length"), number(rope, "mass"), number(rope, "elements"),
         number(rope, "element_length"));
  const cJSON *wrap = NULL;
  cJSON_ArrayForEach(wrap, member(rope, "wraps")) {
    double angle = number(wrap, "angle");
    if (angle > 0) {
      printf("    wraps %s by %.3f rad\n", in_own_words(summary, words(wrap, "wheel")).at, angle);
    } else {
      printf("    runs clear of %s\n", words(wrap, "wheel"));
    }
  }
}

// Rounded by the section's size, so that the mesh's error does not pass for an offset.
static void print_centre(const cJSON *section, const char *key, const char *label) {
  double unit = 1e-4 * pow(10, floor(log10(sqrt(number(section, "area")))));
  double place[2];
  for (int axis = 0; axis < 2; axis++) {
    double value = cJSON_GetNumberValue(cJSON_GetArrayItem(member(section, key), axis));
    place[axis] = fabs(value) < 5 * unit ? 0 : unit * round(value / unit);
  }
  printf("    %-15s [%.8g, %.8g] m\n", label, place[0], place[1]);
}

static void print_section(const cJSON *summary, const cJSON *section) {
  (void)summary;
  printf("  %-12s area %.6g m2, %.6g kg/m, EA %.6g N\n", section->string, number(section, "area"),
         number(section, "mass_per_length"), number(section, "EA"));
  printf("    EI %.6g, EI_lateral %.6g, GJ %.4g N m2, principal axes at %.4g rad\n",
         number(section, "EI"), number(section, "EI_lateral"), number(section, "GJ"),
         number(section, "principal_angle"));
  print_centre(section, "centroid", "centroid");
  print_centre(section, "shear_centre", "shear centre");
  print_centre(section, "centre_of_mass", "centre of mass");
}

void print_model_summary(const cJSON *summary, const char *file) {
  const cJSON *simulation = member(summary, "simulation");
  printf("The model is valid: %.0f nodes.\n", number(member(summary, "solver"), "nodes"));
  print_rows(summary, member(summary, "ropes"),
             member(summary, "conveyor") ? "Belt, as first laid" : "Ropes, as first laid",
             print_rope_summary);
  print_rows(summary, member(summary, "materials"), "Sections, from their regions", print_section);
  printf("\n");
  if (number(summary, "carrier_count") > 0) {
    printf("Carriers      %.0f, together %.6g kg empty\n", number(summary, "carrier_count"),
           number(summary, "carrier_mass"));
  }
  if (number(summary, "point_mass") > 0) {
    printf("Point masses  %.6g kg\n", number(summary, "point_mass"));
  }
  if (isnan(number(simulation, "duration"))) {
    printf("Run           none: simulation.duration is not given\n");
  } else {
    printf("Run           %g s with a step of %g s, saved every %g s\n",
           number(simulation, "duration"), number(simulation, "step"),
           number(simulation, "output_interval"));
  }
  if (file) {
    printf("\nThe model is in %s; review the values that it assumes.\n", file);
  }
}

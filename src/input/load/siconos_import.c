#include "input/load/siconos_import.h"

#include "base/members.h"
#include "input/load/overrides.h"
#include "input/schema/description.h"
#include "input/text/numbers.h"
#include "kernel/statics/catenary.h"

#include <stdlib.h>

static const double GRAVITY = 9.81; // m/s^2, fixed in that format

// What a run needs and the format lacks.
static const struct assumption {
  const char *path, *value;
} ASSUMPTIONS[] = {{"materials.haul.axial_damping", "0.001"},
                   {"materials.haul.transverse_damping", "0.5"},
                   {"ropeway.resistance", "0"},
                   {"ropeway.bottom.friction", "0.3"},
                   {"ropeway.bottom.inertia", "6000"},
                   {"ropeway.top.friction", "0.3"},
                   {"ropeway.top.inertia", "60000"},
                   {"ropeway.drive.at", "top"},
                   {"ropeway.drive.speed", "4"},
                   {"ropeway.tensioner.at", "bottom"},
                   {"ropeway.tensioner.mass", "3000"},
                   {"ropeway.tensioner.damping", "50000"},
                   {"simulation.start", "running"},
                   {"simulation.duration", "60"}};

struct importer {
  cJSON *model;
  struct diagnostics *diagnostics;
  bool failed; // the first error stands, and later calls do nothing
};

struct support {
  vec3 at;
  double radius, gauge; // m; the gauge is 0 where the file leaves it out
};

// `old_name` may be NULL. With NaN as the `fallback` the key is required.
static double take(struct importer *importer, const cJSON *object, const char *path,
                   const char *name, const char *old_name, double fallback) {
  const cJSON *item = member_of(object, name);
  item = item || !old_name ? item : member_of(object, old_name);
  double value = item ? cJSON_GetNumberValue(item) : fallback;
  if (!isfinite(value) && !importer->failed) {
    const char *text = cJSON_GetStringValue(item);
    const char *fault = text ? fault_of_quoted_number(text) : NULL;
    importer->failed = !fail_input(
        importer->diagnostics,
        "%s.%s: %s; a Siconos ropeway file gives it as a number, in SI units", path, name,
        fault  ? fault
        : item ? "not a number"
               : "missing");
  }
  return value;
}

static void put_text(struct importer *importer, const char *path, const char *value) {
  importer->failed =
      importer->failed || !document_set(importer->model, path, value, importer->diagnostics);
}

static void put(struct importer *importer, const char *object, const char *key, double value) {
  char path[128];
  format_text(path, sizeof path, "%s.%s", object, key);
  cJSON *number = cJSON_CreateNumber(value);
  char *text = number ? cJSON_PrintUnformatted(number) : NULL;
  importer->failed = importer->failed || !(text || fail_memory(importer->diagnostics));
  put_text(importer, path, text);
  cJSON_free(text);
  cJSON_Delete(number);
}

static struct support take_support(struct importer *importer, const cJSON *object,
                                   const char *path) {
  struct support support = {0};
  for (int axis = 0; axis < 3; axis++) {
    support.at.at[axis] =
        take(importer, object, path, (const char *[]){"x", "y", "z"}[axis], NULL, NAN);
  }
  support.radius = take(importer, object, path, "R", NULL, NAN);
  support.gauge =
      take(importer, object, path, "dUp", NULL, 0) + take(importer, object, path, "dDown", NULL, 0);
  return support;
}

static int compare_supports(const void *first, const void *second) {
  return (int)sign_of(((const struct support *)first)->at.x -
                      ((const struct support *)second)->at.x);
}

// Fills `supports` from the lower station to the upper one.
static void take_supports(struct importer *importer, const cJSON *source, struct support *supports,
                          int count) {
  supports[0] = take_support(importer, member_of(source, "stationDown"), "stationDown");
  supports[count - 1] = take_support(importer, member_of(source, "stationUp"), "stationUp");
  for (int index = 1; index < count - 1; index++) {
    char path[32];
    format_text(path, sizeof path, "piles.%d", index - 1);
    supports[index] =
        take_support(importer, cJSON_GetArrayItem(member_of(source, "piles"), index - 1), path);
  }
  if (!importer->failed) {
    qsort(supports + 1, (size_t)count - 2, sizeof *supports, compare_supports);
  }
}

static void put_supports(struct importer *importer, const struct support *supports, int count) {
  double gauge = supports[0].radius + supports[count - 1].radius;
  put(importer, "ropeway", "gauge", gauge);
  for (int index = 0; index < count && !importer->failed; index++) {
    const struct support *support = &supports[index];
    bool is_station = index == 0 || index == count - 1;
    char path[64];
    format_text(path, sizeof path, "ropeway.towers.p%d", index - 1);
    const char *own = is_station ? index == 0 ? "ropeway.bottom" : "ropeway.top" : path;
    put(importer, own, "x", support->at.x);
    put(importer, own, "z", support->at.z);
    if (!is_station) {
      put(importer, own, "radius", support->radius);
    }
    if (fabs(support->at.y - supports[0].at.y) > 1e-3) {
      importer->failed = !fail_input(
          importer->diagnostics,
          "%s: y is %g at x = %g and %g at the lower station; the import needs a line "
          "that is straight in plan, so give all one y, and add the turns to the model",
          is_station ? "stationUp" : "piles", support->at.y, support->at.x, supports[0].at.y);
    }
    if (fabs((is_station ? 2 * support->radius : support->gauge) - gauge) > 1e-3) {
      warn(importer->diagnostics, "assumed ropeway.gauge = %g throughout, where the file's varies",
           gauge);
    }
  }
}

// The file smears its carriers, so each has the mass of one spacing of that load.
static double put_carriers(struct importer *importer, const cJSON *carriers) {
  double density = take(importer, carriers, "carriers", "linearDensity", "rho", 0);
  if (!(density > 0)) {
    return 0;
  }
  double spacing = take(importer, carriers, "carriers", "distanceBetweenCarriers", "d", NAN);
  double share = take(importer, carriers, "carriers", "d_start", NULL, -1);
  double offset = take(importer, carriers, "carriers", "firstCarrierInitialPosition", NULL,
                       share <= 1 ? share * spacing : -1);
  put(importer, "ropeway.carriers", "spacing", spacing);
  put(importer, "ropeway.carriers", "mass", density * spacing);
  put(importer, "ropeway.carriers", "offset", larger(0, offset));
  warn(importer->diagnostics,
       "assumed ropeway.carriers.mass = %g, the smeared load times the spacing, with no payload or "
       "hanger; "
       "the file's own carriers.mass has no effect in Siconos",
       density * spacing);
  if (!(offset > 0) && share != 0) {
    warn(importer->diagnostics,
         "assumed ropeway.carriers.offset = 0, where Siconos picks one at random");
  }
  return density;
}

// T0 is along the rope, and a tensioner pulls horizontally.
static void put_rope(struct importer *importer, const cJSON *source,
                     const struct support *supports) {
  const char *path = member_of(source, "cable") ? "cable" : "mechanicalProperties";
  double stiffness = take(importer, member_of(source, path), path, "EA", NULL, NAN);
  double density = take(importer, member_of(source, path), path, "linearDensity", "rho", NAN);
  double tension = take(importer, member_of(source, path), path, "T0", NULL, NAN);
  put(importer, "materials.haul", "EA", stiffness);
  put(importer, "materials.haul", "mass_per_length", density);
  density += put_carriers(importer, member_of(source, "carriers"));
  struct catenary span = {
      supports[0].at, supports[1].at, vec(0, 0, -GRAVITY * density), stiffness, 0, vec_zero()};
  if (!importer->failed &&
      !(stiffness > 0 && density > 0 && tension > 0 && catenary_stretch(&span, tension))) {
    importer->failed = !fail_input(
        importer->diagnostics,
        "%s: T0 cannot carry the first span; give T0 in N, and EA and the density above 0", path);
  }
  put(importer, "ropeway.tensioner", "force", 2 * span.start_force.x);
}

cJSON *import_siconos(const cJSON *source, struct diagnostics *diagnostics) {
  if (!cJSON_IsArray(member_of(source, "piles"))) {
    diagnostics_set_error(
        diagnostics, FAILURE_INPUT,
        "piles: missing or not a list, so this is no Siconos ropeway file; give one");
    return NULL;
  }
  int count = cJSON_GetArraySize(member_of(source, "piles")) + 2;
  struct support *supports = calloc((size_t)count, sizeof *supports);
  struct importer importer = {cJSON_CreateObject(), diagnostics, false};
  if (supports && importer.model &&
      cJSON_AddNumberToObject(importer.model, "format", MODEL_FORMAT)) {
    put_text(&importer, "title", "Ropeway imported from Siconos");
    put_text(&importer, "materials", "{}");
    put_text(&importer, "ropeway.material", "haul");
    take_supports(&importer, source, supports, count);
    put_supports(&importer, supports, count);
    put_rope(&importer, source, supports);
  } else {
    importer.failed = !fail_memory(diagnostics);
  }
  for (size_t index = 0; index < sizeof ASSUMPTIONS / sizeof *ASSUMPTIONS && !importer.failed;
       index++) {
    put_text(&importer, ASSUMPTIONS[index].path, ASSUMPTIONS[index].value);
    warn(diagnostics, "assumed %s = %s", ASSUMPTIONS[index].path, ASSUMPTIONS[index].value);
  }
  free(supports);
  if (importer.failed) {
    cJSON_Delete(importer.model);
    return NULL;
  }
  return importer.model;
}

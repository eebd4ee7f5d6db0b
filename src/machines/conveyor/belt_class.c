#include "machines/conveyor/belt_class.h"

#include "input/compile/materials.h"

#include <stdlib.h>
#include <strings.h>

static const double RUBBER_DENSITY = 1100; // kg/m3
static const double USUAL_DAMPING = 0.01;  // s

// Typical values. The thickness is covers + rise x strength^power, with the strength in N/mm.
static const struct family {
  const char *letters;
  double modulus;             // over the strength
  double covers, rise, power; // m, m and none
  double cords;               // kg/m2 for each N/mm, beyond the rubber that they replace
  double bending, stiffness;  // ISO 5048's: the resistance is bending B (stiffness + 0.01 T/B) d/D
} FAMILIES[] = {{"EP", 10, 0.008, 5e-6, 1, 0, 9, 140},
                {"ST", 72, 0.012, 1.4e-4, 0.5, 4e-3, 12, 200}};

// Sets the strength in N/mm. NULL if the text is no class.
static const struct family *read_class(const char *text, double *strength) {
  for (size_t index = 0; index < sizeof FAMILIES / sizeof *FAMILIES; index++) {
    if (strncasecmp(text, FAMILIES[index].letters, 2) == 0) {
      char *rest = NULL;
      *strength = (double)strtol(text + 2 + (text[2] == '-'), &rest, 10);
      return *strength >= 50 && *strength <= 20000 && (*rest == '\0' || *rest == '/')
                 ? &FAMILIES[index]
                 : NULL;
    }
  }
  return NULL;
}

static void estimate_material(const struct belt_entry *belt, const struct family *family,
                              double strength, double thickness, struct material *material,
                              struct diagnostics *diagnostics) {
  *material = (struct material){
      .axial_stiffness = family->modulus * 1e3 * strength * belt->width,
      .mass_per_length = belt->width * (RUBBER_DENSITY * thickness + family->cords * strength),
      .axial_damping = USUAL_DAMPING,
      .breaking_force = NAN};
  warn(diagnostics,
       "conveyor.belt: its class suggests %.3g kg/m and an EA of %.3g N, which are used; for a "
       "final design give the maker's figures as conveyor.material",
       material->mass_per_length, material->axial_stiffness);
}

static bool take_given_material(const struct description *description,
                                const struct conveyor_entry *entry, struct material *material,
                                struct diagnostics *diagnostics) {
  return take_material(description, entry->material, entry->entry.path, material, diagnostics) &&
         (!(material->section.bending.y > 0) ||
          fail_input(diagnostics, "conveyor.material: a conveyor's belt cannot have EI; remove "
                                  "that, or model the belt as a rope over wheels"));
}

bool take_belt(const struct description *description, const struct conveyor_entry *entry,
               struct material *material, struct carcass *carcass,
               struct diagnostics *diagnostics) {
  const struct belt_entry *belt = &entry->belt;
  *carcass = (struct carcass){0};
  if (entry->material && !take_given_material(description, entry, material, diagnostics)) {
    return false;
  }
  if (!belt->entry.given) {
    return entry->material ||
           fail_input(diagnostics, "conveyor.material: missing; name one of the materials, or give "
                                   "conveyor.belt with its class and width");
  }
  double strength = 0;
  const struct family *family = read_class(belt->strength_class, &strength);
  if (!family) {
    return fail_input(
        diagnostics,
        "conveyor.belt.class: '%.40s' is not known; give EP for fabric or ST for steel "
        "cord, and the whole belt's strength in N/mm, as in \"EP 800/4\"",
        belt->strength_class);
  }
  double thickness = isnan(belt->thickness)
                         ? family->covers + family->rise * pow(strength, family->power)
                         : belt->thickness;
  if (!entry->material) {
    estimate_material(belt, family, strength, thickness, material, diagnostics);
  }
  if (isnan(material->breaking_force)) {
    material->breaking_force = 1e3 * strength * belt->width;
  }
  double scale = belt->bending_factor * family->bending * thickness;
  *carcass = (struct carcass){scale * family->stiffness * belt->width, 0.01 * scale};
  return true;
}

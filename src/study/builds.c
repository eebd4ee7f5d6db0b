#include "study/builds.h"

#include "base/members.h"
#include "input/text/headings.h"
#include "study/outcome.h"
#include "study/record.h"

// Moving the carriers along a rope changes the length that is found for it by less than this share.
static const double SAME_LENGTH = 1e-5;

static const char MEND[] = "add \"as_built\": true for one installation in all cases, or false to "
                           "build each anew";

struct built_part {
  const char *name;
  double length;    // m, of a rope as it is laid; NaN for a tower
  const char *kind; // of a tower
};

struct case_build {
  char request[FINGERPRINT_SIZE]; // of the case's own overrides that ask for a length or a kind
  int count;
  struct built_part *parts;
};

static void note_request(struct case_build *build, const struct setting *setting) {
  const char *dot = setting->key ? strrchr(setting->key, '.') : NULL;
  if ((dot && is_listed("|.length|.tension|.kind|", dot)) ||
      (setting->key && strncmp(setting->key, "as_built", strlen("as_built")) == 0)) {
    fingerprint_add(build->request, setting->key);
    fingerprint_add(build->request, setting->value);
  }
}

bool note_build(struct study_case *item, const struct model *model, struct arena *arena) {
  static const char *const KINDS[] = {"a compression tower", "of both kinds", "a support"};
  int count = model->rope_count;
  for (int index = 0; index < model->wheel_count; index++) {
    count += model->wheels[index].tower == index;
  }
  struct case_build *build = ALLOCATE(arena, item->build, 1);
  if (!build || !ALLOCATE(arena, build->parts, count)) {
    return false;
  }
  for (int index = 0; index < model->wheel_count; index++) {
    const struct wheel *wheel = &model->wheels[index];
    if (wheel->tower == index) {
      build->parts[build->count++] =
          (struct built_part){arena_text(arena, "%s", wheel->name), NAN, KINDS[wheel->face + 1]};
    }
  }
  for (const struct rope *rope = model->ropes; rope < model->ropes + model->rope_count; rope++) {
    build->parts[build->count++] =
        (struct built_part){arena_text(arena, "%s", rope->name), rope->length, NULL};
  }
  for (int index = 0; index < item->load_case->setting_count; index++) {
    note_request(build, &item->load_case->settings[index]);
  }
  for (int sweep = 0; sweep < MOST_SWEEPS && item->values[sweep]; sweep++) {
    note_request(build, &item->values[sweep]->setting);
  }
  note_request(build, &item->searched);
  return !arena->exhausted;
}

// Statics settles a length that was only estimated when the rope was laid.
static double length_in(const struct study_case *item, const struct built_part *rope) {
  double found = number_of(member_of(item->outcome, "lengths"), rope->name);
  return isnan(found) ? rope->length : found;
}

struct told {
  bool of_kind, of_length;
};

static void compare_part(const struct study_case *item, const struct built_part *own,
                         const struct study_case *other, struct told *told,
                         struct diagnostics *diagnostics) {
  const struct built_part *part = other->build->parts;
  const struct built_part *end = part + other->build->count;
  while (part < end && strcmp(part->name, own->name) != 0) {
    part++;
  }
  if (part < end && own->kind != part->kind && !told->of_kind) {
    told->of_kind = true;
    warn(diagnostics, "the cases differ in the kind of a tower: %s is %s in %s, and %s in %s; %s",
         own->name, part->kind, other->name, own->kind, item->name, MEND);
  }
  if (part < end && !own->kind && !told->of_length &&
      fabs(length_in(item, own) / length_in(other, part) - 1) > SAME_LENGTH) {
    told->of_length = true;
    warn(diagnostics,
         "the cases differ in rope length: ropes.%s is cut to %.7g m in %s, and to "
         "%.7g m in %s; %s",
         own->name, length_in(other, part), other->name, length_in(item, own), item->name, MEND);
  }
}

static bool are_comparable(const struct study_case *item, const struct study_case *other) {
  return case_is_ok(other) && strcmp(item->build->request, other->build->request) == 0;
}

bool warn_of_builds(const struct plan *plan, const struct study_case *cases,
                    const struct study_case *others, struct diagnostics *diagnostics) {
  struct told told = {0};
  for (int index = 0; plan->build == BUILD_UNSTATED && index < plan->case_count; index++) {
    const struct study_case *item = &cases[index];
    int first = case_is_ok(item) ? 0 : plan->case_count;
    while (first < plan->case_count && !are_comparable(item, &others[first])) {
      first++;
    }
    for (int part = 0; first < plan->case_count && part < item->build->count; part++) {
      compare_part(item, &item->build->parts[part], &others[first], &told, diagnostics);
    }
  }
  return told.of_kind || told.of_length;
}

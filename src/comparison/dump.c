#include "comparison/dump.h"

#include "base/clock.h"
#include "base/isolation.h"
#include "comparison/fclib_library.h"
#include "comparison/fclib_writer.h"
#include "comparison/step_problem.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { DUMP_FORMAT = 1, SERIES_BYTES = 8000000 };

static const char SIGNATURE[] = "funis contact problem, format ";
static const char *const ENDINGS[FORM_COUNT] = {"-local.hdf5", "-global.hdf5"};

static bool has_dump_name(const struct dump *dump, const char *name) {
  size_t length = strlen(dump->stem);
  if (strncmp(name, dump->stem, length) != 0 || name[length] != '-') {
    return false;
  }
  size_t digits = strspn(name + length + 1, "0123456789");
  const char *ending = name + length + 1 + digits;
  return digits > 0 &&
         (strcmp(ending, ENDINGS[FORM_LOCAL]) == 0 || strcmp(ending, ENDINGS[FORM_GLOBAL]) == 0);
}

// HDF5 stores a text as it is, so no foreign file has to be parsed.
static bool has_signature(const struct dump *dump, const char *name) {
  struct stat status;
  if (fstatat(dump->folder.descriptor, name, &status, AT_SYMLINK_NOFOLLOW) != 0 ||
      !S_ISREG(status.st_mode) || status.st_size > SERIES_BYTES) {
    return false;
  }
  int descriptor = openat(dump->folder.descriptor, name, O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) {
    return false;
  }
  size_t matched = 0;
  char text[4096];
  for (ssize_t length; SIGNATURE[matched] && (length = read(descriptor, text, sizeof text)) > 0;) {
    for (ssize_t index = 0; index < length && SIGNATURE[matched]; index++) {
      matched = text[index] == SIGNATURE[matched] ? matched + 1 : text[index] == SIGNATURE[0];
    }
  }
  close(descriptor);
  return !SIGNATURE[matched];
}

// Left there, they would pass for problems of this run, and the folder would grow with every run.
static void remove_earlier_files(const struct dump *dump) {
  DIR *listing = opendir(dump->folder.path);
  if (!listing) {
    return;
  }
  for (const struct dirent *entry; (entry = readdir(listing));) {
    if (has_dump_name(dump, entry->d_name) && has_signature(dump, entry->d_name)) {
      (void)unlinkat(dump->folder.descriptor, entry->d_name, 0);
    }
  }
  closedir(listing);
}

static const char *stem_of(const char *file, struct arena *arena) {
  const char *slash = file ? strrchr(file, '/') : NULL;
  const char *name = slash ? slash + 1 : file;
  if (!name || *name == '.') {
    return "model";
  }
  const char *dot = strrchr(name, '.');
  long length = dot ? dot - name : (long)strlen(name);
  return arena_text(arena, "%.*s", (int)(length < 100 ? length : 100), name);
}

bool dump_open(struct dump *dump, const char *path, const struct state *state, struct arena *arena,
               struct diagnostics *diagnostics) {
  *dump = (struct dump){.state = state,
                        .stem = stem_of(diagnostics->source, arena),
                        .passes = state->counters.newton_iterations,
                        .period = -1};
  if (arena->exhausted) {
    return fail_memory(diagnostics);
  }
  if (!load_fclib()) {
    return fail_to_load(diagnostics);
  }
  if (!folder_open(&dump->folder, path, arena, diagnostics)) {
    return false;
  }
  remove_earlier_files(dump);
  return true;
}

void dump_close(struct dump *dump) {
  if (!dump) {
    return;
  }
  if (dump->folder.path && dump->solves > 0 && dump->period < 0) {
    warn(dump->folder.diagnostics,
         "no contact problems were dumped, as no wheel, ground, end stop or brake had a force");
  }
  folder_close(&dump->folder);
}

enum verdict { VERDICT_UNWRITTEN, VERDICT_WRITTEN, VERDICT_TOO_LARGE, VERDICT_SINGULAR };

struct order {
  struct dump *dump;
  const struct scheme_step *step;
  struct balance *balance;
  enum sample sample;
  enum form form;
  long room; // bytes
  char draft[PATH_MAX];
  enum verdict *verdict; // shared with the child
};

static void describe(struct problem *problem, const struct order *order, struct arena *arena) {
  const struct dump *dump = order->dump;
  const char *title = order->balance->model->title;
  problem->title =
      arena_text(arena, "%.300s at %.9g s", *title ? title : dump->stem, order->step->end_time);
  problem->description = arena_text(
      arena,
      "%s%d. The step of %.9g s that ends at %.9g s, linearised about its solution; it took %ld "
      "Newton passes, and is the %s of its period. It has %d of the step's %d contacts. Impulses "
      "are forces times %.17g s. SI units. The solution is the one that the run found, and the "
      "guess holds the forces of the step before.",
      SIGNATURE, DUMP_FORMAT, order->step->length, order->step->end_time, dump->most_passes,
      order->sample == SAMPLE_FIRST ? "first" : "hardest", problem->count,
      count_step_contacts(order->balance), order->step->weight);
  problem->remarks = "M and W are tangents that include stiffness and are in general not "
                     "symmetric. W can be singular. On a wheel friction is planar, and the second "
                     "tangent is coupled to nothing.";
}

static void write_draft(void *context) {
  const struct order *order = context;
  struct arena arena = {0};
  struct problem problem;
  if (!build_step_problem(&problem, order->form, order->step, order->balance, &arena)) {
    *order->verdict = arena.exhausted ? VERDICT_UNWRITTEN : VERDICT_SINGULAR;
  } else if (fclib_size(&problem) > order->room) {
    *order->verdict = VERDICT_TOO_LARGE;
  } else {
    describe(&problem, order, &arena);
    bool written = unlink(order->draft) == 0 && write_fclib(&problem, order->draft, &arena);
    *order->verdict = written ? VERDICT_WRITTEN : VERDICT_UNWRITTEN;
  }
  arena_free(&arena);
}

static bool report(const struct dump *dump, const char *cause) {
  return fail(
      dump->folder.diagnostics, FAILURE_SYSTEM,
      "cannot write a contact problem into %s: %s; free some space or choose another folder",
      dump->folder.path, cause);
}

// The name is claimed first, so that the draft never replaces somebody else's file.
static bool publish(const struct order *order, struct series *series) {
  struct dump *dump = order->dump;
  int folder = dump->folder.descriptor;
  char name[DUMP_NAME_SIZE];
  format_text(name, sizeof name, "%s-%07ld%s", dump->stem, dump->solves, ENDINGS[order->form]);
  int claim = openat(folder, name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
  if (claim < 0 && errno == EEXIST) {
    warn(dump->folder.diagnostics,
         "%s/%s is not from funis, so it is kept and that contact problem is not dumped",
         dump->folder.path, name);
    return true;
  }
  if (claim < 0) {
    return report(dump, strerror(errno));
  }
  close(claim);
  struct stat status;
  if (stat(order->draft, &status) != 0 || renameat(AT_FDCWD, order->draft, folder, name) != 0) {
    int cause = errno;
    (void)unlinkat(folder, name, 0);
    return report(dump, strerror(cause));
  }
  if (*series->last) {
    (void)unlinkat(folder, series->last, 0);
  }
  format_text(series->last, DUMP_NAME_SIZE, "%s", name);
  series->last_bytes = status.st_size;
  return true;
}

static bool settle(const struct order *order, struct series *series) {
  struct diagnostics *diagnostics = order->dump->folder.diagnostics;
  switch (*order->verdict) {
  case VERDICT_WRITTEN:
    return publish(order, series);
  case VERDICT_TOO_LARGE:
    if (series->bytes == 0) {
      warn(diagnostics,
           "contact problems are dumped in local form only, as a global one would take over %d MB",
           SERIES_BYTES / 1000000);
    }
    return true;
  case VERDICT_SINGULAR:
    warn(diagnostics, "some contact problems are not dumped, as their matrix is singular once the "
                      "contacts are taken out");
    return true;
  default:
    return report(order->dump, "the disk is full, or memory is short");
  }
}

// A series that has run ahead of its allowance sits periods out, so large files stay spread.
static bool save(struct order *order) {
  struct dump *dump = order->dump;
  struct series *series = &dump->series[order->sample][order->form];
  if (series->bytes > (long)SERIES_BYTES / DUMP_PERIODS * dump->period) {
    return true;
  }
  order->room = SERIES_BYTES - series->bytes;
  format_text(order->draft, PATH_MAX, "%s/.contacts-XXXXXX", dump->folder.path);
  int descriptor = mkstemp(order->draft);
  if (descriptor < 0) {
    return report(dump, strerror(errno));
  }
  close(descriptor);
  struct diagnostics *diagnostics = dump->folder.diagnostics;
  struct isolated child;
  order->verdict = shared_allocate(sizeof *order->verdict);
  bool saved = (order->verdict || fail_memory(diagnostics)) &&
               isolate(write_draft, order, INFINITY, &child, diagnostics) && settle(order, series);
  shared_free(order->verdict, sizeof *order->verdict);
  (void)unlink(order->draft);
  return saved;
}

static void begin_period(struct dump *dump, int period) {
  dump->period = period;
  for (int sample = 0; sample < SAMPLE_COUNT; sample++) {
    for (int form = 0; form < FORM_COUNT; form++) {
      struct series *series = &dump->series[sample][form];
      *series = (struct series){.bytes = series->bytes + series->last_bytes};
    }
  }
}

void dump_observe(void *observer, const struct scheme_step *step, struct balance *balance) {
  struct dump *dump = observer;
  long passes =
      dump->state->counters.newton_iterations - dump->passes; // with those of failed tries
  dump->passes += passes;
  dump->solves++;
  double middle = (step->end_time - step->length / 2) / balance->model->settings.duration;
  int period = (int)clamp(DUMP_PERIODS * middle, 0, DUMP_PERIODS - 1);
  bool is_first = period > dump->period;
  int count = is_first || passes > dump->most_passes ? count_step_contacts(balance) : 0;
  if (count == 0 || dump->failed) {
    return;
  }
  double start = wall_clock();
  if (is_first) {
    begin_period(dump, period);
  }
  dump->most_passes = passes;
  if (count > MOST_LOCAL_CONTACTS) {
    warn(dump->folder.diagnostics,
         "local contact problems are dumped with only %d of their contacts; global ones have all",
         MOST_LOCAL_CONTACTS);
  }
  struct order order = {.dump = dump,
                        .step = step,
                        .balance = balance,
                        .sample = is_first ? SAMPLE_FIRST : SAMPLE_HARDEST};
  for (int form = 0; form < FORM_COUNT && !dump->failed; form++) {
    order.form = (enum form)form;
    dump->failed = !save(&order);
  }
  dump->seconds += wall_clock() - start;
}

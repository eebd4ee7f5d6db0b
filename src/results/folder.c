#include "results/folder.h"

#include <errno.h>
#include <fcntl.h>
#include <locale.h>
#include <stdio_ext.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static const char HISTORY[] = "history.csv";

static bool report(const struct folder *folder, const char *name, int cause) {
  return fail(folder->diagnostics, FAILURE_SYSTEM,
              "cannot write %s/%s: %s; free some space or choose another folder", folder->path,
              name, strerror(cause));
}

static void make_folders(char *path) {
  for (char *slash = strchr(path + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
    *slash = '\0';
    (void)mkdir(path, 0777); // opening the folder tells whether this mattered
    *slash = '/';
  }
}

static FILE *open_in(const struct folder *folder, const char *name, bool writing) {
  int flags = writing ? O_WRONLY | O_CREAT | O_TRUNC : O_RDONLY | O_NONBLOCK;
  int descriptor = openat(folder->descriptor, name, flags | O_CLOEXEC, 0666);
  FILE *file = descriptor < 0 ? NULL : fdopen(descriptor, writing ? "w" : "r");
  if (descriptor >= 0 && !file) {
    close(descriptor);
  }
  return file;
}

static bool starts_with(const struct folder *folder, const char *name, const char *opening) {
  char start[64] = "";
  FILE *file = open_in(folder, name, false);
  bool matches =
      file && fgets(start, sizeof start, file) && strncmp(start, opening, strlen(opening)) == 0;
  if (file) {
    (void)fclose(file);
  }
  return matches;
}

void folder_remove_earlier_tables(const struct folder *folder) {
  if (starts_with(folder, "summary.json", "{")) {
    if (starts_with(folder, HISTORY, "time,")) {
      (void)unlinkat(folder->descriptor, HISTORY, 0);
    }
    if (starts_with(folder, "shape.csv", "rope,s,")) {
      (void)unlinkat(folder->descriptor, "shape.csv", 0);
    }
  }
}

bool folder_open(struct folder *folder, const char *path, struct arena *arena,
                 struct diagnostics *diagnostics) {
  size_t size = strlen(path) + 1;
  char *own = arena_allocate(arena, (long)size, 1);
  if (!own) {
    return fail_memory(diagnostics);
  }
  memcpy(own, path, size);
  if (*own) {
    make_folders(own);
  }
  int cause = mkdir(own, 0777) == 0 || errno == EEXIST ? 0 : errno;
  int descriptor = open(own, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (descriptor < 0) {
    return fail(diagnostics, FAILURE_SYSTEM,
                "cannot use '%s' for results: %s; choose another folder", path,
                strerror(cause ? cause : errno));
  }
  *folder = (struct folder){.path = own, .descriptor = descriptor, .diagnostics = diagnostics};

  return true;
}

void folder_close(struct folder *folder) {
  if (folder->history) {
    (void)fclose(folder->history); // every row was flushed, and checked, as it was written
  }
  if (folder->path) {
    close(folder->descriptor);
  }
  *folder = (struct folder){0};
}

bool folder_holds(const struct folder *folder, const char *name, const char *other) {
  struct stat first;
  struct stat second;
  return folder->path && other && fstatat(folder->descriptor, name, &first, 0) == 0 &&
         stat(other, &second) == 0 && first.st_dev == second.st_dev &&
         first.st_ino == second.st_ino;
}

// Returns 0 or the cause of failure.
static int write_through(FILE *file, file_writer *write, const void *context) {
  locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
  if (!plain) {
    return ENOMEM;
  }
  locale_t usual = uselocale(plain);
  errno = 0;
  write(file, context);
  int cause = fflush(file) == 0 && !ferror(file) ? 0 : errno + EIO * (errno == 0);
  uselocale(usual);
  freelocale(plain);
  return cause;
}

bool folder_write(struct folder *folder, const char *name, file_writer *write,
                  const void *context) {
  if (!folder->path) {
    return true;
  }
  char draft[512];
  format_text(draft, sizeof draft, ".%s.part", name);
  FILE *file = open_in(folder, draft, true);
  if (!file) {
    return report(folder, name, errno);
  }
  int cause = write_through(file, write, context);
  if (fclose(file) != 0 ||
      (cause == 0 && renameat(folder->descriptor, draft, folder->descriptor, name) != 0)) {
    cause = cause ? cause : errno;
  }
  if (cause != 0) {
    (void)unlinkat(folder->descriptor, draft, 0);
  }
  return cause == 0 || report(folder, name, cause);
}

static void write_text(FILE *file, const void *text) {
  (void)fprintf(file, "%s\n", (const char *)text);
}

bool folder_write_text(struct folder *folder, const char *name, const char *text) {
  return folder_write(folder, name, write_text, text);
}

bool folder_append_history(struct folder *folder, file_writer *write, const void *context) {
  if (!folder->path) {
    return true;
  }
  if (!folder->history) {
    folder->history = open_in(folder, HISTORY, true);
    if (!folder->history) {
      return report(folder, HISTORY, errno);
    }
    if (folder->row_buffer) {
      (void)setvbuf(folder->history, folder->row_buffer, _IOFBF, folder->row_buffer_size);
    }
  }
  int cause = write_through(folder->history, write, context);
  if (cause == 0) {
    folder->history_size = ftell(folder->history);
    return true;
  }
  __fpurge(folder->history);
  bool whole = ftruncate(fileno(folder->history), folder->history_size) == 0;
  return report(folder, whole ? HISTORY : "history.csv (its last row may be cut short)", cause);
}

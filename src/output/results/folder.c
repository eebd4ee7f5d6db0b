#include "output/results/folder.h"

#include "base/files.h"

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

static FILE *open_in(const struct folder *folder, const char *name, int flags) {
  int descriptor = openat(folder->descriptor, name, flags | O_WRONLY | O_CLOEXEC, 0666);
  FILE *file = descriptor < 0 ? NULL : fdopen(descriptor, "w");
  if (descriptor >= 0 && !file) {
    close(descriptor);
  }
  return file;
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

// Returns 0 or the cause of failure. Not every file system can do this.
static int settle(FILE *file) {
  return fsync(fileno(file)) == 0 || errno == EINVAL ? 0 : errno;
}

static bool replace(struct folder *folder, const char *name, file_writer *write,
                    const void *context, bool durably) {
  if (!folder->path) {
    return true;
  }
  char draft[512];
  format_text(draft, sizeof draft, ".%s.part", name);
  FILE *file = open_in(folder, draft, O_CREAT | O_TRUNC);
  if (!file) {
    return report(folder, name, errno);
  }
  char buffer[1 << 16];
  (void)setvbuf(file, buffer, _IOFBF, sizeof buffer);
  int cause = write_through(file, write, context);
  if (cause == 0 && durably) {
    cause = folder->history ? settle(folder->history) : 0;
    cause = cause ? cause : settle(file);
  }
  if (fclose(file) != 0 ||
      (cause == 0 && renameat(folder->descriptor, draft, folder->descriptor, name) != 0)) {
    cause = cause ? cause : errno;
  }
  if (cause != 0) {
    (void)unlinkat(folder->descriptor, draft, 0);
  }
  return cause == 0 || report(folder, name, cause);
}

bool folder_write(struct folder *folder, const char *name, file_writer *write,
                  const void *context) {
  return replace(folder, name, write, context, false);
}

bool folder_write_durably(struct folder *folder, const char *name, file_writer *write,
                          const void *context) {
  return replace(folder, name, write, context, true);
}

static void write_text(FILE *file, const void *text) {
  (void)fprintf(file, "%s\n", (const char *)text);
}

bool folder_write_text(struct folder *folder, const char *name, const char *text) {
  return folder_write(folder, name, write_text, text);
}

bool folder_open_history(struct folder *folder, long size) {
  folder->history = open_in(folder, HISTORY, O_CREAT);
  if (folder->history && folder->row_buffer) {
    (void)setvbuf(folder->history, folder->row_buffer, _IOFBF, folder->row_buffer_size);
  }
  folder->history_size = size;
  return (folder->history && ftruncate(fileno(folder->history), size) == 0 &&
          fseek(folder->history, size, SEEK_SET) == 0) ||
         report(folder, HISTORY, errno);
}

static bool sum_file(struct checksum *checksum, int folder, const char *path, long end) {
  long size = 0;
  int file = open_plain_file(folder, path, &size);
  bool is_read = file >= 0 && checksum_add_file(checksum, file, end);
  if (file >= 0) {
    close(file);
  }
  return is_read;
}

bool folder_sum_history(struct folder *folder) {
  return sum_file(&folder->history_checksum, folder->descriptor, HISTORY, folder->history_size) ||
         fail(folder->diagnostics, FAILURE_SYSTEM,
              "cannot read %s/%s back: %s; leave it in place while the run goes on", folder->path,
              HISTORY, strerror(errno));
}

bool verify_history(const char *file, long size, double expected, struct checksum *found,
                    struct diagnostics *diagnostics) {
  *found = (struct checksum){0};
  return (size > 0 && sum_file(found, AT_FDCWD, file, size) &&
          checksum_number(found) == expected) ||
         fail_input(diagnostics,
                    "%s is missing, or has changed since the checkpoint beside it, or is of "
                    "another run; restore it from a copy, or run the model from its start",
                    file);
}

struct excerpt {
  FILE *file;
  long size;
};

static void copy_excerpt(FILE *file, const void *context) {
  const struct excerpt *excerpt = context;
  char piece[1 << 16];
  size_t got = 1;
  for (size_t left = (size_t)excerpt->size; left > 0 && got > 0; left -= got) {
    got = fread(piece, 1, left < sizeof piece ? left : sizeof piece, excerpt->file);
    (void)fwrite(piece, 1, got, file);
  }
}

bool folder_continue_history(struct folder *folder, const char *earlier, long size) {
  if (!folder_holds(folder, HISTORY, earlier)) {
    struct excerpt excerpt = {fopen(earlier, "rbe"), size};
    bool copied = excerpt.file && folder_write(folder, HISTORY, copy_excerpt, &excerpt);
    bool is_read = excerpt.file && (!copied || ftell(excerpt.file) == size);
    if (excerpt.file) {
      (void)fclose(excerpt.file);
    }
    if (!is_read || !copied) {
      return !is_read &&
             fail(folder->diagnostics, FAILURE_SYSTEM, "cannot read %s; try again", earlier);
    }
  }
  return folder_open_history(folder, size);
}

bool folder_append_history(struct folder *folder, file_writer *write, const void *context) {
  if (!folder->path) {
    return true;
  }
  if (!folder->history && !folder_open_history(folder, 0)) {
    return false;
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

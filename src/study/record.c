#include "study/record.h"

#include "base/json_tree.h"
#include "base/members.h"
#include "input/schema/document.h"
#include "study/outcome.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

static const char RECORD[] = "case.json";
_Static_assert((int)FINGERPRINT_SIZE == CHECKSUM_TEXT_SIZE, "a fingerprint is a checksum");

void fingerprint_add(char fingerprint[FINGERPRINT_SIZE], const char *text) {
  struct checksum checksum = {0};
  checksum_add(&checksum, fingerprint, (long)strlen(fingerprint));
  checksum_add(&checksum, text, (long)strlen(text));
  checksum_text(&checksum, fingerprint);
}

const char *case_folder(const char *study_folder, const struct study_case *item,
                        struct arena *arena) {
  return arena_text(arena, "%s/%s/%s", study_folder, item->searched.key ? "search" : "cases",
                    item->name);
}

cJSON *read_json(const char *folder, const char *name, char *fingerprint) {
  struct diagnostics *ignored = calloc(1, sizeof *ignored);
  struct arena arena = {0};
  char *text =
      ignored ? read_text_file(arena_text(&arena, "%s/%s", folder, name), name, ignored) : NULL;
  if (text && fingerprint) {
    fingerprint_add(fingerprint, text);
  }
  cJSON *json = cJSON_Parse(text);
  free(text);
  free(ignored);
  arena_free(&arena);
  return json;
}

bool record_check_format(const struct study_case *item, const char *study_folder,
                         struct diagnostics *diagnostics) {
  struct arena arena = {0};
  const char *folder = case_folder(study_folder, item, &arena);
  cJSON *record = read_json(folder, RECORD, NULL);
  double format = number_of(record, "format");
  bool is_known = !(format > STUDY_FORMAT) ||
                  fail_input(diagnostics,
                             "%s/%s has format %g, and this funis reads %d; use a newer one, or "
                             "choose another folder",
                             folder, RECORD, format, STUDY_FORMAT);
  cJSON_Delete(record);
  arena_free(&arena);
  return is_known;
}

bool record_read(const struct plan *plan, struct study_case *item, const char *study_folder) {
  struct arena arena = {0};
  const char *folder = case_folder(study_folder, item, &arena);
  cJSON *record = read_json(folder, RECORD, NULL);
  char fingerprint[FINGERPRINT_SIZE] = "";
  cJSON *summary = has_text(record, "model", item->fingerprint)
                       ? read_json(folder, "summary.json", fingerprint)
                       : NULL;
  bool is_current = summary && has_text(record, "summary", fingerprint);
  if (is_current) {
    item->outcome = has_text(summary, "status", "ok") && !member_of(record, "error")
                        ? outcome_of_summary(plan, summary)
                        : outcome_of_failure(text_of(record, "error"), false);
  }
  bool read = !arena.exhausted && (!is_current || item->outcome);
  cJSON_Delete(summary);
  cJSON_Delete(record);
  arena_free(&arena);
  return read;
}

// A lock of fcntl reaches other machines over NFS. The descriptor is left open to hold it. Where
// the file system has no locks the case still runs, as shards never share one.
void record_lock(const struct folder *folder) {
  int descriptor = openat(folder->descriptor, ".case.lock", O_WRONLY | O_CREAT | O_CLOEXEC, 0666);
  struct flock whole = {.l_type = F_WRLCK, .l_whence = SEEK_SET};
  while (descriptor >= 0 && fcntl(descriptor, F_SETLKW, &whole) != 0 && errno == EINTR) {
  }
}

// An empty file is what a power cut can leave of a record.
bool record_withdraw(const struct folder *folder) {
  struct stat file;
  if (fstatat(folder->descriptor, RECORD, &file, 0) != 0) {
    return true;
  }
  cJSON *record = read_json(folder->path, RECORD, NULL);
  bool is_ours = file.st_size == 0 || (*text_of(record, "model") && *text_of(record, "summary"));
  cJSON_Delete(record);
  if (!is_ours) {
    return fail(folder->diagnostics, FAILURE_SYSTEM,
                "%s/%s was not written by funis; move it, or choose another folder", folder->path,
                RECORD);
  }
  return unlinkat(folder->descriptor, RECORD, 0) == 0 ||
         fail(folder->diagnostics, FAILURE_SYSTEM,
              "cannot replace %s/%s: %s; choose another folder", folder->path, RECORD,
              strerror(errno));
}

bool record_write(struct folder *folder, const struct study_case *item, const char *error) {
  char fingerprint[FINGERPRINT_SIZE] = "";
  cJSON_Delete(read_json(folder->path, "summary.json", fingerprint));
  struct json_tree tree = {cJSON_CreateObject(), false};
  tree_number(&tree, tree.root, "format", STUDY_FORMAT);
  tree_text(&tree, tree.root, "model", item->fingerprint);
  tree_text(&tree, tree.root, "summary", *fingerprint ? fingerprint : "none");
  if (*error) {
    tree_text(&tree, tree.root, "error", error);
  }
  char *text = tree.broken ? NULL : cJSON_Print(tree.root);
  bool written = text ? folder_write_text(folder, RECORD, text) : fail_memory(folder->diagnostics);
  cJSON_free(text);
  cJSON_Delete(tree.root);
  return written;
}

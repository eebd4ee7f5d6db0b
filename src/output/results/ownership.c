#include "output/results/ownership.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

enum { OPENING_SIZE = 512 };

// clang-format off
const struct signature SIGNATURES[] = {
  {CHECKSUMS_FILE, "{\n\t\"generator\":\t\"funis\"", "", FATE_REMOVED, VOUCHER_NONE},
  {"summary.json", "{\n\t\"format\":\t", "\n\t\"status\":\t", FATE_REPLACED, VOUCHER_NEEDED},
  {"model.json", "{\n\t\"", "", FATE_REPLACED, VOUCHER_NONE},
  {"model-as-run.json", "{\n\t\"", "", FATE_REMOVED, VOUCHER_NONE},
  {"history.csv", "time,", "", FATE_CONTINUED, VOUCHER_NEEDED},
  {"shape.csv", "rope,s,x,y,z,tension\n", "", FATE_REMOVED, VOUCHER_NEEDED},
  {"towers.csv", "tower,side,kind,x_m,rollers,load_min_N,", "", FATE_REMOVED, VOUCHER_IF_THERE},
  {"spans.csv", "from,to,side,tension_lower_min_N,", "", FATE_REMOVED, VOUCHER_IF_THERE},
  {"pulleys.csv", "pulley,role,tension_in_min_N,", "", FATE_REMOVED, VOUCHER_IF_THERE},
  {"sizing.csv", "part,running_safety_factor_min,", "", FATE_REMOVED, VOUCHER_IF_THERE},
  {"curves.csv", "side,curve,kind,from_m,to_m,radius_m,needed_", "", FATE_REMOVED, VOUCHER_IF_THERE},
  {"transitions.csv", "side,transition,length_m,needed_", "", FATE_REMOVED, VOUCHER_IF_THERE},
  {"stations.csv", "side,station,x_m,tension_min_N,", "", FATE_REMOVED, VOUCHER_IF_THERE},
  {"track.csv", "from,to,side,tension_max_N,", "", FATE_REMOVED, VOUCHER_IF_THERE},
  {"path.csv", "carrier,side,x_m,z_m,clearance_m,", "", FATE_REMOVED, VOUCHER_IF_THERE},
  {"report.html", "", "<meta name=\"generator\" content=\"funis\">", FATE_REMOVED, VOUCHER_NONE},
  {"report-scene.json", "{\"generator\":\"funis\"", "", FATE_REMOVED, VOUCHER_IF_THERE},
  {"frames.xdmf", "", "funis", FATE_CONTINUED, VOUCHER_NONE},
  {"frames.h5", "\x89HDF", "", FATE_CONTINUED, VOUCHER_IF_THERE},
  {"envelope.h5", "\x89HDF", "", FATE_REMOVED, VOUCHER_IF_THERE},
  {"checkpoint.h5", "\x89HDF", "", FATE_CONTINUED, VOUCHER_NONE},
  {"mode-shapes.csv", "part,mode,s,", "", FATE_REMOVED, VOUCHER_NEEDED},
  {"campbell.csv", "plane,speed,mode,", "", FATE_REMOVED, VOUCHER_NEEDED},
  {"response.csv", "frequency,branch,stable,multiplier,", "", FATE_REMOVED, VOUCHER_NEEDED},
  {"multiple-scales.csv", "frequency,branch,stable,amplitude\n", "", FATE_REMOVED, VOUCHER_NEEDED},
  {"transient.csv", "time,valid,displacement,", "", FATE_REMOVED, VOUCHER_NEEDED},
  {"sections.csv", "rope,s,tangent_x,", "", FATE_REMOVED, VOUCHER_NONE},
  {"cases.csv", "case,status,load_case,", "", FATE_REMOVED, VOUCHER_NONE},
  {"solvers.csv", "", "", FATE_REMOVED, VOUCHER_NONE},
  {"profiles.csv", "start,solver,", "", FATE_REMOVED, VOUCHER_NONE},
  {"profiles.svg", "<", "", FATE_REMOVED, VOUCHER_NONE},
  {NULL, "", "", FATE_REPLACED, VOUCHER_NONE}};
// clang-format on

// An empty file is one that was cut off at its birth.
bool bears_signature(const struct folder *folder, const char *name) {
  const struct signature *signature = SIGNATURES;
  while (signature->name && strcmp(signature->name, name) != 0) {
    signature++;
  }
  char opening[OPENING_SIZE + 1] = "";
  int descriptor = openat(folder->descriptor, name, O_RDONLY | O_NONBLOCK | O_NOFOLLOW | O_CLOEXEC);
  ssize_t size = descriptor < 0 ? -1 : read(descriptor, opening, OPENING_SIZE);
  if (descriptor >= 0) {
    close(descriptor);
  }
  return (size == 0 && folder->had_summary) ||
         (size > 0 && strncmp(opening, signature->start, strlen(signature->start)) == 0 &&
          strstr(opening, signature->mark));
}

static bool is_ours(const struct folder *folder, const char *name) {
  return folder->had_summary && bears_signature(folder, name);
}

static bool may_replace(const struct folder *folder, const char *name) {
  struct stat status;
  return fstatat(folder->descriptor, name, &status, AT_SYMLINK_NOFOLLOW) != 0 ||
         is_ours(folder, name) ||
         fail_input(folder->diagnostics,
                    "%s/%s does not look like a result of funis%s, and would be overwritten; move "
                    "it, or choose another folder",
                    folder->path, name,
                    folder->had_summary || strcmp(name, "summary.json") == 0
                        ? ""
                        : ", as no sound summary.json is beside it");
}

bool folder_claim(struct folder *folder, const char *const *names) {
  if (flock(folder->descriptor, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
    return fail(folder->diagnostics, FAILURE_SYSTEM,
                "another funis is writing to %s; wait for it, or choose another folder",
                folder->path);
  }
  folder->had_summary = bears_signature(folder, "summary.json");
  for (; *names; names++) {
    if (!may_replace(folder, *names)) {
      return false;
    }
  }
  return may_replace(folder, CHECKSUMS_FILE);
}

void folder_remove_earlier(const struct folder *folder, bool resumes) {
  for (const struct signature *signature = SIGNATURES; signature->name; signature++) {
    bool goes = signature->fate == FATE_REMOVED || (signature->fate == FATE_CONTINUED && !resumes);
    if (goes && is_ours(folder, signature->name) &&
        !folder_holds(folder, signature->name, folder->diagnostics->source)) {
      (void)unlinkat(folder->descriptor, signature->name, 0);
    }
  }
}

#include "output/report/source.h"

#include "input/text/text_file.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

const char *source_path(struct source *source, const char *name) {
  return arena_text(&source->arena, "%s/%s", source->folder, name);
}

bool source_has(struct source *source, const char *name) {
  struct stat status;
  return stat(source_path(source, name), &status) == 0 && S_ISREG(status.st_mode);
}

char *source_text(struct source *source, const char *name) {
  if (!source_has(source, name)) {
    return NULL;
  }
  struct diagnostics unheard = {0};
  errno = 0;
  char *text = read_text_file(source_path(source, name), name, &unheard);
  source->data.broken |= !text && errno == ENOMEM;
  return text;
}

cJSON *source_read_optional(struct source *source, const char *name) {
  char *text = source_text(source, name);
  errno = 0;
  cJSON *object = text ? cJSON_ParseWithOpts(text, NULL, true) : NULL;
  source->data.broken |= !object && errno == ENOMEM;
  free(text);
  if (!cJSON_IsObject(object)) {
    cJSON_Delete(object);
    return NULL;
  }
  return object;
}

bool source_refuse(const struct source *source, const char *name, const char *fault) {
  return fail_input(source->diagnostics,
                    "%s/%s %s, so these results are damaged; run the analysis again",
                    source->folder, name, fault);
}

void source_note(struct source *source, const char *format, ...) {
  char text[MESSAGE_SIZE];
  va_list arguments;
  va_start(arguments, format);
  (void)vsnprintf(text, sizeof text, format, arguments);
  va_end(arguments);
  tree_text(&source->data, source->notes, NULL, text);
}

void source_pack(struct source *source, cJSON *parent, const char *key, const float *numbers,
                 long count) {
  static const char DIGITS[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  const unsigned char *bytes = (const unsigned char *)numbers;
  size_t size = (size_t)count * sizeof *numbers;
  char *text = malloc(size / 3 * 4 + 5);
  if (!text) {
    source->data.broken = true;
    return;
  }
  char *next = text;
  unsigned bits = 0;
  int bit_count = 0;
  for (size_t index = 0; index < size; index++) {
    bits = bits << 8 | bytes[index];
    for (bit_count += 8; bit_count >= 6; bit_count -= 6) {
      *next++ = DIGITS[bits >> (bit_count - 6) & 63];
    }
  }
  if (bit_count > 0) {
    *next++ = DIGITS[bits << (6 - bit_count) & 63];
  }
  *next = '\0';
  tree_text(&source->data, parent, key, text);
  free(text);
}

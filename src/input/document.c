#include "input/document.h"

#include "base/memory.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LARGEST_FILE = 256 << 20, NAME_SIZE = 256 };

static void report_syntax(const char *text, const char *fault, struct diagnostics *diagnostics) {
  int line = 1;
  const char *line_start = text;
  for (const char *at = text; at < fault && *at; at++) {
    if (*at == '\n') {
      line++;
      line_start = at + 1;
    }
  }
  bool at_end = fault[strspn(fault, " \t\r\n")] == '\0';
  diagnostics_set_error(diagnostics, FAILURE_INPUT, "line %d, column %d: %s", line,
                        (int)(fault - line_start) + 1,
                        at_end ? "the JSON ends too soon; close every brace, bracket and quote"
                               : "not valid JSON; look just before there for a missing or extra "
                                 "comma, quote or bracket");
}

cJSON *document_parse(const char *text, struct diagnostics *diagnostics) {
  const char *fault = text;
  cJSON *document = cJSON_ParseWithOpts(text, &fault, true);
  if (!document) {
    report_syntax(text, fault ? fault : text, diagnostics);
  } else if (!cJSON_IsObject(document)) {
    diagnostics_set_error(diagnostics, FAILURE_INPUT, "a model is one JSON object; put it in { }");
    cJSON_Delete(document);
    return NULL;
  }
  return document;
}

static bool read_stream(FILE *stream, const char *subject, char **text,
                        struct diagnostics *diagnostics) {
  long size = 0;
  long capacity = 0;
  size_t got = 0;
  do {
    if (!buffer_reserve(text, &capacity, size + 65536, 1)) {
      return fail_memory(diagnostics);
    }
    got = fread(*text + size, 1, (size_t)(capacity - size - 1), stream);
    size += (long)got;
  } while (got > 0 && size <= LARGEST_FILE);
  (*text)[size] = '\0';
  if (ferror(stream)) {
    return fail_input(diagnostics, "cannot read %s: %s; name a plain file", subject,
                      strerror(errno));
  }
  if (size > LARGEST_FILE) {
    return fail_input(diagnostics, "%s is larger than %d MB; name the right file", subject,
                      LARGEST_FILE >> 20);
  }
  if ((long)strlen(*text) < size) {
    return fail_input(diagnostics, "%s is not plain text; save it as UTF-8", subject);
  }
  return size > 0 || fail_input(diagnostics, "%s is empty; name the right file", subject);
}

char *read_text_file(const char *file, const char *subject, struct diagnostics *diagnostics) {
  FILE *stream = fopen(file, "rb");
  if (!stream) {
    diagnostics_set_error(diagnostics, FAILURE_INPUT, "cannot open %s: %s; check the path", subject,
                          strerror(errno));
    return NULL;
  }
  char *text = NULL;
  if (!read_stream(stream, subject, &text, diagnostics)) {
    free(text);
    text = NULL;
  }
  (void)fclose(stream);
  return text;
}

cJSON *document_read(const char *file, struct diagnostics *diagnostics) {
  char *text = read_text_file(file, "the model", diagnostics);
  cJSON *document = text ? document_parse(text, diagnostics) : NULL;
  free(text);
  return document;
}

static cJSON *child_of(cJSON *parent, const char *name) {
  if (!cJSON_IsArray(parent)) {
    return cJSON_GetObjectItemCaseSensitive(parent, name);
  }
  char *end = NULL;
  long index = strtol(name, &end, 10);
  bool valid = *end == '\0' && index >= 0 && index < cJSON_GetArraySize(parent);
  return valid ? cJSON_GetArrayItem(parent, (int)index) : NULL;
}

static bool put_value(cJSON *parent, const char *name, const char *value) {
  cJSON *item = cJSON_ParseWithOpts(value, NULL, true);
  item = item ? item : cJSON_CreateString(value);
  cJSON *old = child_of(parent, name);
  if (cJSON_IsNull(item)) {
    cJSON_Delete(item);
    cJSON_Delete(old ? cJSON_DetachItemViaPointer(parent, old) : NULL);
    return true;
  }
  bool placed = false;
  if (item && cJSON_IsArray(parent)) {
    placed = cJSON_ReplaceItemViaPointer(parent, old, item);
  } else if (item) {
    placed = old ? cJSON_ReplaceItemInObjectCaseSensitive(parent, name, item)
                 : cJSON_AddItemToObject(parent, name, item);
  }
  if (!placed) {
    cJSON_Delete(item);
  }
  return placed;
}

bool document_set(cJSON *document, const char *path, const char *value,
                  struct diagnostics *diagnostics) {
  cJSON *parent = document;
  for (const char *rest = path;;) {
    int length = (int)strcspn(rest, ".");
    int done = (int)(rest - path) - 1;
    char name[NAME_SIZE];
    if (length == 0 || length >= NAME_SIZE) {
      return fail_input(diagnostics, "cannot set '%s'; give a dotted path such as simulation.step",
                        path);
    }
    format_text(name, length + 1, "%s", rest);
    cJSON *child = child_of(parent, name);
    if (cJSON_IsArray(parent) && !child) {
      return fail_input(diagnostics, "cannot set %s: %.*s is a list of %d; number its items from 0",
                        path, done, path, cJSON_GetArraySize(parent));
    }
    if (!cJSON_IsArray(parent) && !cJSON_IsObject(parent)) {
      return fail_input(diagnostics, "cannot set %s: %.*s is a single value; set that as a whole",
                        path, done, path);
    }
    if (rest[length] == '\0') {
      return put_value(parent, name, value) || fail_memory(diagnostics);
    }
    parent = child ? child : cJSON_AddObjectToObject(parent, name);
    if (!parent) {
      return fail_memory(diagnostics);
    }
    rest += length + 1;
  }
}

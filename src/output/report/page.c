#include "output/report/page.h"

#include "output/report/assets.h"

#include <string.h>

// By the generator funis knows its own file. The policy keeps the page off the network.
static const char OPENING[] =
    "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
    "<meta name=\"generator\" content=\"funis\">\n"
    "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
    "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; "
    "script-src 'unsafe-inline'; style-src 'unsafe-inline'\">\n"
    "<title>funis report</title>\n";

struct page {
  const char *data;
  const char *const *scripts;
};

// In JSON a '<' can only be inside a string, and without one no text can end the script element.
static void print_data(FILE *file, const char *json) {
  (void)fputs("<script id=\"data\" type=\"application/json\">", file);
  while (*json) {
    size_t length = strcspn(json, "<");
    (void)fwrite(json, 1, length, file);
    json += length;
    if (*json) {
      (void)fputs("\\u003c", file);
      json++;
    }
  }
  (void)fputs("</script>\n", file);
}

static void print_script(FILE *file, const char *name) {
  (void)fprintf(file, "<script>\n%s</script>\n", asset_text(name));
}

static void print_page(FILE *file, const void *context) {
  const struct page *page = context;
  (void)fprintf(file,
                "%s<style>\n%s\n%s</style>\n</head>\n<body>\n<main></main>\n"
                "<noscript>This report needs JavaScript. Its figures are in summary.json."
                "</noscript>\n<!--\n%s-->\n",
                OPENING, asset_text("dygraph.min.css"), asset_text("page.css"),
                asset_text("dygraphs-licence.txt"));
  print_data(file, page->data);
  print_script(file, "dygraph.min.js");
  print_script(file, "page.js");
  print_script(file, "tables.js");
  print_script(file, "paper.js");
  print_script(file, "chart.js");
  for (const char *const *name = page->scripts; *name; name++) {
    print_script(file, *name);
  }
  (void)fputs("</body>\n</html>\n", file);
}

bool write_page(struct folder *folder, const cJSON *data, const char *const *scripts) {
  if (!folder->path) {
    return true;
  }
  for (const char *const *name = scripts; *name; name++) {
    if (!asset_text(*name)) {
      return fail(folder->diagnostics, FAILURE_SYSTEM,
                  "this build lacks the report's %s; build funis again", *name);
    }
  }
  char *json = cJSON_PrintUnformatted(data);
  bool written =
      json ? folder_write(folder, "report.html", print_page, &(struct page){json, scripts})
           : fail_memory(folder->diagnostics);
  cJSON_free(json);
  return written;
}

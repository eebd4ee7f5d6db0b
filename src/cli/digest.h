// The short readable form of a summary.
#ifndef FUNIS_CLI_DIGEST_H
#define FUNIS_CLI_DIGEST_H

#include <stdbool.h>

// Prints to standard output. False without memory.
bool print_digest(const char *summary_json, const char *folder);

#endif

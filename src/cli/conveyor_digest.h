// The part of the readable summary that tells of a conveyor's belt, pulleys and design figures.
#ifndef FUNIS_CLI_CONVEYOR_DIGEST_H
#define FUNIS_CLI_CONVEYOR_DIGEST_H

#include <cjson/cJSON.h>

// After a run each figure is the worst of all steps.
void print_conveyor(const cJSON *summary);

#endif

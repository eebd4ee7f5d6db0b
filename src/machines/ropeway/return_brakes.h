// Brakes on the bullwheel that does not drive.
#ifndef FUNIS_ROPEWAY_RETURN_BRAKES_H
#define FUNIS_ROPEWAY_RETURN_BRAKES_H

#include "machines/ropeway/description.h"

bool check_return_brakes(const struct ropeway_entry *ropeway, struct diagnostics *diagnostics);

// Gives the return wheel its station's brakes. It and the drive then trip each other.
void fit_return_brakes(const struct ropeway_entry *ropeway, struct wheel_entry *wheel);

#endif

// The checks on a running chairlift, shared by a short test and the whole circuit.
#ifndef FUNIS_TESTS_CIRCUIT_H
#define FUNIS_TESTS_CIRCUIT_H

// Runs the chairlift for `duration` s, and again with half the step and half the elements.
void check_chairlift_run(double duration);

#endif

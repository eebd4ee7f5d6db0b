// Runs a study through the program, and reads its summary.
#ifndef FUNIS_TESTS_STUDIED_H
#define FUNIS_TESTS_STUDIED_H

// `model` is a path from the top of the sources, and `keys` are the study's others, with ' for ".
// Every study of a test program writes into the same folder. Returns the exit status.
int run_study(const char *model, const char *keys);

// Of the last study: NaN or "" if absent. True counts as 1.
double study_number(const char *path);
const char *study_words(const char *path);

#endif

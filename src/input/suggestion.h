// Finds what a misspelt name was meant to be.
#ifndef FUNIS_INPUT_SUGGESTION_H
#define FUNIS_INPUT_SUGGESTION_H

struct suggestion {
  const char *wrong;
  const char *best;
  int distance;
  int offered;
  char all[400]; // the first candidates, for when none is near
  char text[512];
};

void suggestion_offer(struct suggestion *suggestion, const char *candidate);

// "did you mean 'x'?", or "use one of: a, b, c".
const char *suggestion_text(struct suggestion *suggestion);

#endif

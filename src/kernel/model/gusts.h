// Turbulence on a wind, as a sum of harmonics whose phases wander from station to station along the
// line. It is a function of place and time, and has no state.
#ifndef FUNIS_MODEL_GUSTS_H
#define FUNIS_MODEL_GUSTS_H

#include "base/vector.h"

enum gust_spectrum { GUSTS_VON_KARMAN, GUSTS_KAIMAL };
enum { GUST_HARMONICS = 128, MOST_GUST_STATIONS = 401 };

// Along the wind, across it or upward, as a share of the wind's speed.
struct gust_component {
  double frequencies[GUST_HARMONICS]; // rad/s
  float *amplitudes; // [GUST_HARMONICS][2][station_count], of the cosine and the sine
};

struct gusts {
  double speed;             // m/s, of the wind to which the spectrum and the coherence are scaled
  double highest_frequency; // Hz
  double rise_time;         // s
  int axis;                 // along which the stations lie
  int station_count;        // at least 2
  double first, spacing;    // m
  struct gust_component components[3];
};

#endif

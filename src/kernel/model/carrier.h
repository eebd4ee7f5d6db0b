// A carrier, gripped to a rope, and the hanger on which it may swing.
#ifndef FUNIS_MODEL_CARRIER_H
#define FUNIS_MODEL_CARRIER_H

#include "kernel/model/carriage.h"

struct hanger {
  double free_length;                  // m, from the grip to the swinging mass
  double design_mass;                  // kg, that swings when loaded
  double stiffness;                    // N/m
  double axial_damping, swing_damping; // N s/m
};

// A rigid carrier moves exactly like two masses: one at the grip and one at its centre of
// percussion.
struct carrier {
  const char *name;
  int rope, node; // the node only if it does not travel
  bool travels;   // through a mesh in place; or it is to fall, and so needs a grip of its own
  double start, start_share; // where it does so from: m, plus a share of the rope's length
  int block;                 // the grip
  int body;                  // the swinging mass, or the grip again
  double swinging_share;     // of the mass; also where the centre of mass lies, from grip to body
  double mass;               // kg
  double payload[2];         // kg, between which its rope's stations change it
  double drag_area;          // m^2, times the coefficient of drag
  double depth;              // m, from the centre of mass to the underside
  bool guided;               // held upright in stations
  bool detaches;             // in stations, where it runs on the model's rails
  double grip_capacity;      // N along the rope, beyond which its grip slips; 0 if that cannot
  double length;             // m, along the line; 0 if it can never meet another
  bool has_accident;         // it is to fall, be caught or be struck
  bool is_debris;            // it has no mass until that of an impact lands there
  struct hanger hanger;
  struct carriage carriage;
};

static inline bool carrier_has_carriage(const struct carrier *carrier) {
  return carrier->carriage.bogie_count > 0;
}

static inline bool carrier_swings(const struct carrier *carrier) {
  return carrier->swinging_share > 0;
}

#endif

// The cross-section of a belt that lies on three rolls, or on two if the middle one has no length.
// In a horizontal curve "inward" is towards the centre, and a drift is measured along the rolls.
#ifndef FUNIS_CONVEYOR_TROUGH_H
#define FUNIS_CONVEYOR_TROUGH_H

struct trough {
  double width;       // m, of the belt
  double angle;       // rad, of the side rolls
  double middle_roll; // m
  double side_roll;   // m, or NaN
  double surcharge;   // rad, of the bulk's surface where it meets the belt
  double density;     // kg/m3 of the bulk, or NaN
};

// m: the width of belt on each side roll, while it is centred.
static inline double trough_wing(const struct trough *trough) {
  return (trough->width - trough->middle_roll) / 2;
}

// m: the drift at which an edge reaches the end of its roll.
static inline double trough_room(const struct trough *trough) {
  return trough->side_roll - trough_wing(trough);
}

// kg/m that it holds, with a margin of free belt at each edge.
double trough_capacity(const struct trough *trough);

// What presses a metre of belt into a set of idlers.
struct trough_loading {
  double bank;        // rad, by which the inside of the set is raised
  double belt_weight; // N/m, with what a vertical curve adds to it or takes from it
  double bulk_weight; // N/m
  double load;        // kg/m, of bulk
};

// N/m, outward: with which these weights push back a belt that has drifted inward by `drift` m.
double trough_restoring_force(const struct trough *trough, struct trough_loading loading,
                              double drift);

// m: the drift at which that balances an inward `force` in N/m. At most half the belt's width.
double trough_drift(const struct trough *trough, struct trough_loading loading, double force);

// The strain is linear between these places, so its extremes are at them.
enum { OUTER_EDGE, OUTER_FOLD, INNER_FOLD, INNER_EDGE, FIBRE_COUNT };

// m, from the centroid of the belt's section.
struct fibres {
  double inward[FIBRE_COUNT], up[FIBRE_COUNT];
};

struct fibres trough_fibres(const struct trough *trough, double bank, double drift);

// From the trough to a flat pulley.
struct transition {
  double length; // m
  double lift;   // m, of the pulley's top above the middle roll
  double spread; // m of further belt, over which the edge's stretch evens out
};

// By how much the edge is strained more than the centre.
double transition_strain(const struct trough *trough, struct transition transition);

#endif

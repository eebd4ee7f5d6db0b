// The elements that hold riders, split into straight pieces between their nodes and those riders.
// Private to the force module of riders.
#ifndef FUNIS_FORCES_RIDDEN_ELEMENTS_H
#define FUNIS_FORCES_RIDDEN_ELEMENTS_H

#include "kernel/elements/cable_piece.h"
#include "kernel/forces/balance.h"
#include "kernel/model/riding.h"

// The force on a rider's distance jumps at a node that carries a load. Where it points to the node
// from both sides the rider stays there, and Newton's method would cross to and fro for ever.
struct seat {
  int node, way; // the block that the rider crossed last, or -1, and +1 if that was forward
  int reversals; // at that node
  int times;     // that it has been seated there
  int side;      // +1 or -1 while it is held at its element's head or tail; else 0
  int age;       // iterations since it was put there
};

// A rider within one solve.
struct ride {
  struct anchor start, anchor; // at no displacement, and at the present one
  vec3 pulls[2];               // N: the unknown forces of the pieces before it and after it
  int pieces[2];               // those pieces
  vec3 beside[2];              // N, of a small wheel under each, as far as that acts on the rider
  double drive;                // N, on its distance
  double braking;              // N, the part of that which its brake gives in statics
  bool is_held;                // its distance, in this iteration
  struct seat seat;
};

struct ridden_element {
  int element;
  struct element_law law;
  vec3 weight; // N per unstretched m
  int first_piece, piece_count;
};

struct ridden_piece {
  const struct ridden_element *owner;
  int blocks[2]; // at its ends, in the direction of the rope
  int riders[2]; // there, or -1 for a node
  struct cable_piece cable;
};

struct riding {
  struct ride *rides; // [rider_count]
  int *order;         // [rider_count]: the riders by element, and along each
  int element_count, piece_count;
  struct ridden_element *elements; // [rider_count]
  struct ridden_piece *pieces;     // [2 x rider_count]
  bool has_cables;                 // those elements' own cables are switched off
  bool is_tied;                    // the riders were last tied to the straight elements
};

extern const struct force_module RIDER_FORCES;

static inline struct riding *riding_of(const struct balance *balance) {
  return module_workspace(balance, &RIDER_FORCES);
}

struct riding *riding_create(struct balance *balance, struct arena *arena);

// Begins a solve from the state, once the cables' laws have been set afresh.
void riding_begin(struct riding *riding, struct balance *balance);

// Finds the riders' anchors and kinks at the present displacement.
void riding_locate(struct riding *riding, struct balance *balance);

// Switches off the cables of the elements that now hold riders, and switches the others on.
void riding_take_cables(struct riding *riding, struct balance *balance);

// Switches all on, each with the length of its path and its mean tension.
void riding_return_cables(struct riding *riding, struct balance *balance);

// Sets the pieces of the elements that have been taken, for a motion.
void riding_measure(struct riding *riding, const struct balance *balance,
                    const struct motion *motion);

// N: the tension as a vector, right before (side 0) or after (side 1) a rider.
vec3 riding_pull(const struct riding *riding, int rider, int side);

// Adds minus the derivative of the force on `row` by `column`, for blocks of one element.
void riding_add_entry(struct balance *balance, int element, int row, int column, mat3 entry);

// Unstretched m.
static inline double piece_length(const struct ridden_piece *piece) {
  return piece->cable.share * piece->owner->law.length;
}

// N, on the block at one end. Each end carries half of the piece's weight, and a node is relieved
// of the half element that is lumped there; or else each node would make a hollow for the rider.
static inline vec3 piece_end_force(const struct ridden_piece *piece, int end) {
  double length = piece_length(piece) - (piece->riders[end] < 0 ? piece->owner->law.length : 0);
  return vec_add_scaled(vec_scale(end ? -1 : 1, piece->cable.force), length / 2,
                        piece->owner->weight);
}

#endif

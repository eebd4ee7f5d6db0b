// The compiled model: ropes, points, wheels and grounds, meshed and numbered.
//
// Every unknown belongs to a block of three. Blocks are the points, the wheels, the swinging masses
// and travelling grips of carriers, the distances of riders, the turns of rods' sections, and then
// the ropes' own nodes.
#ifndef FUNIS_MODEL_MODEL_H
#define FUNIS_MODEL_MODEL_H

#include "kernel/model/accident.h"
#include "kernel/model/carrier.h"
#include "kernel/model/drag.h"
#include "kernel/model/ground.h"
#include "kernel/model/mount.h"
#include "kernel/model/point.h"
#include "kernel/model/rider.h"
#include "kernel/model/rope.h"
#include "kernel/model/settings.h"
#include "kernel/model/strand.h"
#include "kernel/model/winch.h"

#include <stddef.h>

// Where the ropes, hung as catenaries, find no balance: they drag one part into another.
struct foreseen_collision {
  bool is_found;
  int point, wheel; // the part that is dragged; one of them is -1
  int obstacle;     // a wheel
};

// What a builder knows of its machine that helps to find an equilibrium.
struct statics_hints {
  bool spliced_unloaded;  // lengths are found without payload, wind, ice and change of temperature
  bool laid_in_balance;   // the parts are given where the catenaries balance them
  bool may_cog;           // the polygon of elements may cog on a wheel, as the rope is so long
  bool may_cog_on_idlers; // likewise on standing idlers, where no exact balance may exist
  bool ties_nodes;        // Newton's method must begin with the nodes on wheels tied to them
};

// The unstretched lengths of the ropes, and the masses that follow from them.
struct lengths {
  double *element;      // m [element_count]
  double *node;         // m [block_count], of the rope lumped at each block
  double *mass;         // kg [block_count], of that rope
  double *buoyant_mass; // kg [block_count], of the fluid that it displaces
  mat3 *turn_inertia;   // kg m^2 [turn_count], in the axes as laid
  double *turn_length;  // m [turn_count], of the longest element or body there
};

struct model {
  const char *title;
  vec3 gravity;              // m/s^2
  double temperature_change; // K
  struct fluid fluid;
  struct spinning_frame frame;
  struct ground terrain;        // only measured against; no corners if there is none
  const struct line_plan *plan; // of a line of towers, or NULL if that runs along x
  struct limits limits;
  struct settings settings;
  struct mode_settings modes;

  int point_count, wheel_count, ground_count, rope_count, passage_count, carrier_count;
  struct point *points;
  struct wheel *wheels;
  struct ground *grounds;
  struct rope *ropes;
  struct passage *passages;
  struct carrier *carriers;
  int brake_count, battery_count;
  int body_count; // of the points that have a rigid body
  struct brake *brakes;
  struct battery *batteries;
  int rail_count;
  const struct rail *rails; // of the stations of detachable carriers, along their rope
  int rider_count;
  struct rider *riders;
  int winch_count;
  struct winch *winches;
  int rope_load_count, accident_count;
  struct rope_load *rope_loads;
  struct accident *accidents;
  int strand_count, idler_count;
  struct strand *strands; // by rope
  struct idler *idlers;   // by strand, in the direction of the rope's path
  int drag_count, feed_count;
  struct drag *drags;
  struct feed *feeds;
  int schedule_count; // given or not
  int force_count;
  const struct force_module **forces; // those that apply to this model, and then NULL

  int drive, tensioner; // the wheels reported under these names, or -1
  const char *machine;  // the key under which the model gives those two, for messages; or NULL
  struct statics_hints hints;

  struct foreseen_collision collision;

  bool has_flow;       // through any rope's mesh
  bool step_is_coarse; // for a wheel, and the user has been warned

  int first_body_block, first_rope_block, block_count, element_count;
  int turn_count;           // the blocks before first_rope_block that are turns
  struct rod_element *rods; // [element_count], or NULL without a rod
  int batch_count;
  struct element_batch *batches; // of all ropes
  int *block_wheel;              // [first_body_block], for wheel_at_block
  vec3 *wheel_mass;              // kg [first_body_block], by component; at the rim for turning
  int *tail, *head;              // [element_count], blocks
  struct lengths laid_lengths;   // at the start; a run reads those of its state
  double *tail_share;            // [element_count], of its mass; NULL for halves
  int *bays;                     // [element_count], spanned by a long element, or 0; NULL for none
  vec3 *laid_position;           // m [block_count], hanging as catenaries: the seed of statics
  double *laid_tension;          // N [element_count]
  vec3 *straight_position;       // m [block_count], the path as given
};

static inline bool block_is_wheel(const struct model *model, int block) {
  return block >= model->point_count && block < model->first_body_block;
}

// The wheel of a block, or the first of its rollers; NULL for any other block.
static inline const struct wheel *wheel_at_block(const struct model *model, int block) {
  return block_is_wheel(model, block) ? &model->wheels[model->block_wheel[block]] : NULL;
}

// The first passage of a rope round a wheel, or -1.
static inline int first_passage_of(const struct model *model, int wheel) {
  for (int index = 0; index < model->passage_count; index++) {
    if (model->passages[index].wheel == wheel) {
      return index;
    }
  }
  return -1;
}

// The first rope whose nodes pass over standing idlers, or NULL.
static inline const struct rope *rope_on_standing_idlers(const struct model *model) {
  for (int index = 0; index < model->rope_count; index++) {
    if (rope_passes_idlers(&model->ropes[index])) {
      return &model->ropes[index];
    }
  }
  return NULL;
}

static inline int count_travelling_bulks(const struct model *model) {
  int count = 0;
  for (int index = 0; index < model->rope_count; index++) {
    count += model->ropes[index].bulk.travels;
  }
  return count;
}

static inline bool has_graded_rope(const struct model *model) {
  for (int index = 0; index < model->rope_count; index++) {
    if (rope_is_graded(&model->ropes[index])) {
      return true;
    }
  }
  return false;
}

static inline bool has_track_ropes(const struct model *model) {
  return model->rope_count > 1 && model->ropes[model->rope_count - 2].track_count > 0;
}

static inline bool has_travelling_carriers(const struct model *model) {
  for (int index = 0; index < model->carrier_count; index++) {
    if (model->carriers[index].travels) {
      return true;
    }
  }
  return false;
}

static inline bool model_has_accident(const struct model *model, enum accident_kind kind) {
  bool found = false;
  for (int index = 0; index < model->accident_count; index++) {
    found |= model->accidents[index].kind == kind;
  }
  return found;
}

// m/s2 before time 0, with the centrifugal part of a spinning frame.
static inline vec3 apparent_gravity(const struct model *model, vec3 place) {
  vec3 spin = schedule_before(&model->frame.spin, 0);
  return vec_subtract(model->gravity,
                      vec_cross(spin, vec_cross(spin, vec_subtract(place, model->frame.centre))));
}

// Whether statics may meet equilibria that are no minima of the energy.
static inline bool may_buckle(const struct model *model) {
  return model->rods || model->frame.given || model->rider_count > 0;
}

static inline int first_turn_block(const struct model *model) {
  return model->first_rope_block - model->turn_count;
}

static inline bool block_is_turn(const struct model *model, int block) {
  return block >= first_turn_block(model) && block < model->first_rope_block;
}

// The rider whose distance a block is, or NULL.
static inline const struct rider *rider_at_block(const struct model *model, int block) {
  int index = model->rider_count > 0 ? block - model->riders->block : -1;
  return index >= 0 && index < model->rider_count ? &model->riders[index] : NULL;
}

static inline bool rope_is_ridden(const struct model *model, int rope) {
  bool found = false;
  for (int index = 0; index < model->rider_count; index++) {
    found |= model->riders[index].rope == rope;
  }
  return found;
}

// The first point from `point` on that has a rigid body, or point_count.
static inline int next_body(const struct model *model, int point) {
  point = model->body_count > 0 ? point : model->point_count;
  while (point < model->point_count && !model->points[point].body.given) {
    point++;
  }
  return point;
}

#define FOR_EACH_BODY(point, model)                                                                \
  for (int(point) = next_body(model, 0); (point) < (model)->point_count;                           \
       (point) = next_body(model, (point) + 1))

// Only its stiffnesses, masses and diameter differ from those of the rope's own.
static inline const struct material *element_material(const struct model *model,
                                                      const struct rope *rope, int element) {
  INDEX_WITHIN(element, rope->first_element, rope->first_element + rope->element_count);
  return rope_is_rod(rope) && model->rods ? model->rods[element].material : &rope->material;
}

// Goes through the elements of all rods, until `rope` is NULL.
struct rod_walk {
  const struct rope *rope;
  int element;
};

static inline struct rod_walk rod_walk_from(const struct model *model, const struct rope *rope) {
  for (; model->rods && rope < model->ropes + model->rope_count; rope++) {
    if (rope_is_rod(rope)) {
      return (struct rod_walk){rope, rope->first_element};
    }
  }
  return (struct rod_walk){NULL, 0};
}

static inline struct rod_walk first_rod_element(const struct model *model) {
  return rod_walk_from(model, model->ropes);
}

static inline void next_rod_element(const struct model *model, struct rod_walk *walk) {
  if (++walk->element == walk->rope->first_element + walk->rope->element_count) {
    *walk = rod_walk_from(model, walk->rope + 1);
  }
}

// The block of `node`; beyond an end, the nearest.
static inline int rope_block(const struct model *model, const struct rope *rope, int node) {
  bool at_end = !rope->closed && node >= rope->element_count;
  return (at_end ? model->head : model->tail)[rope_element(rope, node)];
}

// Or -1.
static inline int rope_point_at_mark(const struct model *model, const struct rope *rope, int mark) {
  int block = rope_block(model, rope, rope->marks[mark].node);
  return block < model->point_count ? block : -1;
}

// The first mark after `mark` that has a point, or else the last.
static inline int rope_next_point_mark(const struct model *model, const struct rope *rope,
                                       int mark) {
  for (mark++; mark < rope->mark_count - 1; mark++) {
    if (rope_point_at_mark(model, rope, mark) >= 0) {
      return mark;
    }
  }
  return rope->mark_count - 1;
}

// The rope of a block from first_rope_block on.
static inline int rope_of_node(const struct model *model, int block) {
  INDEX_WITHIN(block, model->first_rope_block, model->block_count);
  int rope = 0;
  for (int count = model->rope_count; count > 1; count -= count / 2) {
    rope += model->ropes[rope + count / 2].first_node <= block ? count / 2 : 0;
  }
  return rope;
}

// Whether an element can be part of a longer batch.
static inline bool element_steps_on(const struct model *model, int element) {
  return model->tail[element] >= model->first_rope_block &&
         model->head[element] == model->tail[element] + 1;
}

// Head less tail, in any array [block_count].
static inline vec3 element_chord(const struct model *model, const vec3 *blocks, int element) {
  INDEX_WITHIN(element, 0, model->element_count);
  return vec_subtract(blocks[model->head[element]], blocks[model->tail[element]]);
}

static inline double element_share(const struct model *model, int element, int end) {
  double share = model->tail_share ? model->tail_share[element] : 0.5;
  return end ? 1 - share : share;
}

// A long element lies on idlers for two bays or more, and has their sag in its law.
static inline bool element_is_long(const struct model *model, int element) {
  return model->bays && model->bays[element] > 0;
}

#define FOR_EACH_LONG_ELEMENT(own, element, model)                                                 \
  for (const struct rope *(own) = (model)->ropes; (own) < (model)->ropes + (model)->rope_count;    \
       (own)++)                                                                                    \
    for (int(element) = (own)->first_element;                                                      \
         (element) < (own)->first_element + (own)->element_count; (element)++)                     \
      if (element_is_long(model, element))

// kg per unstretched m: the fluid that the rope displaces.
double material_buoyancy(const struct model *model, const struct material *material);
double rope_buoyancy(const struct model *model, const struct rope *rope);

// Spaces the nodes evenly between the marks. Fails, changing nothing, if marks would cross.
bool rope_set_length(struct model *model, int rope_index, double length);

// Recomputes the rest of `lengths` from those of the elements.
void lump_ropes(const struct model *model, const struct lengths *lengths);

// The nodes of all ropes, a junction counted once, and any other points.
int model_node_count(const struct model *model);

// Names a block for a message: "point 'a'", or "rope 'haul', 312.5 m from its start".
void model_describe_block(const struct model *model, int block, char *text, int size);

#endif

#include "kernel/forces/bulk.h"

#include "kernel/contact/strand_range.h"
#include "kernel/elements/sag.h"

// A walk along the elements of a loaded strand, from the middle of one wrap to that of the next.
struct walk {
  const struct model *model;
  const struct state *state;
  const struct rope *rope;
  const struct strand *strand;
  double ahead; // s: the nodes are taken where they will be after this time
  struct strand_range range;
  int heading;
  double low, high; // m, the least and the greatest x of the strand
  int place, element;
  double from, to; // m, the least and the greatest x of the element
  double material; // m: where the element's tail is on the rope itself, not reduced to one loop
};

static struct walk begin_walk(const struct model *model, const struct state *state,
                              const struct contact_set *contacts, int index, double ahead) {
  const struct strand *strand = &model->strands[index];
  const struct rope *rope = &model->ropes[strand->rope];
  const struct flow *flow = &state->flows[strand->rope];
  struct walk walk = {.model = model,
                      .state = state,
                      .rope = rope,
                      .strand = strand,
                      .ahead = ahead,
                      .range = strand_range_of(model, contacts, strand, state->position, NULL),
                      .heading = strand->heading,
                      .place = -1,
                      .material = -flow->total - ahead * flow->speed};
  walk.low = walk.range.ends[walk.heading < 0];
  walk.high = walk.range.ends[walk.heading > 0];
  for (int node = 0; node < walk.range.first; node++) {
    walk.material += state->lengths.element[rope->first_element + node];
  }
  return walk;
}

// The next strand on which the bulk lies, or one beyond its last.
static int next_loaded(const struct model *model, const struct bulk *bulk, int strand) {
  do {
    strand++;
  } while (strand <= bulk->last_strand && !bulk_lies_on(bulk, model->strands, strand));
  return strand;
}

// Declares `strand`.
#define FOR_EACH_LOADED(model, bulk)                                                               \
  for (int strand = (bulk)->strand; strand <= (bulk)->last_strand;                                 \
       strand = next_loaded(model, bulk, strand))

static inline double x_ahead(const struct walk *walk, int block) {
  return walk->state->position[block].x + walk->ahead * walk->state->velocity[block].x;
}

// Goes to the next element. False if that lies beyond the strand.
static inline bool walk_on(struct walk *walk) {
  const struct model *model = walk->model;
  walk->material += walk->place < 0 ? 0 : walk->state->lengths.element[walk->element];
  if (++walk->place >= walk->range.count) {
    return false;
  }
  walk->element =
      walk->rope->first_element + rope_wrap(walk->rope, walk->range.first + walk->place);
  double tail = x_ahead(walk, model->tail[walk->element]);
  double head = x_ahead(walk, model->head[walk->element]);
  walk->from = walk->heading > 0 ? tail : head;
  walk->to = walk->heading > 0 ? head : tail;
  return true;
}

// kg/m, as the model lays it out at the element.
static inline double laid_load(const struct walk *walk) {
  return strand_mean_load(&walk->rope->bulk, walk->strand,
                          clamp(walk->from, walk->low, walk->high - 1e-3),
                          clamp(walk->to, walk->low + 1e-3, walk->high));
}

// kg per unstretched m of the element, of which only the part between the wheels has `load`.
static inline double element_load(const struct walk *walk, double load) {
  return walk->rope->working_stretch * share_within(walk->from, walk->to, walk->low, walk->high) *
         load;
}

// The loads of the bays of a long element, in kg per unstretched m.
struct bay_loads {
  int count;
  double sum, squares, heaviest;
};

static void add_bay(struct bay_loads *loads, double load) {
  *loads = (struct bay_loads){loads->count + 1, loads->sum + load, loads->squares + square(load),
                              larger(loads->heaviest, load)};
}

// Returns the mean.
static double take_bay_loads(struct state *state, int element, struct bay_loads loads) {
  double mean = loads.sum / loads.count;
  state->load_variance[element] = larger(0, loads.squares / loads.count - square(mean));
  state->heaviest_load[element] = loads.heaviest;
  return mean;
}

static struct bay_loads laid_bay_loads(const struct walk *walk) {
  const struct bulk *bulk = &walk->rope->bulk;
  int count = bulk->section_count > 0 ? walk->model->bays[walk->element] : 1;
  double run = (walk->to - walk->from) / count;
  struct bay_loads loads = {0};
  for (int bay = 0; bay < count; bay++) {
    double from = walk->from + bay * run;
    add_bay(&loads,
            walk->rope->working_stretch * strand_mean_load(bulk, walk->strand, from, from + run));
  }
  return loads;
}

static void spread_on_strand(struct walk walk, struct state *state) {
  while (walk_on(&walk)) {
    state->load[walk.element] = element_is_long(walk.model, walk.element)
                                    ? take_bay_loads(state, walk.element, laid_bay_loads(&walk))
                                    : element_load(&walk, laid_load(&walk));
  }
}

void spread_bulk(const struct model *model, struct state *state,
                 const struct contact_set *contacts) {
  for (int rope = 0; rope < model->rope_count; rope++) {
    if (model->ropes[rope].bulk.given) {
      CLEAR(&state->load[model->ropes[rope].first_element], model->ropes[rope].element_count);
      FOR_EACH_LOADED (model, &model->ropes[rope].bulk) {
        spread_on_strand(begin_walk(model, state, contacts, strand, 0), state);
      }
    }
  }
}

// One rope's share of the state's cells.
struct cells {
  double *loads; // kg/m [count]
  int count;
  double per_metre;
};

static struct cells cells_of(const struct model *model, const struct state *state, int rope) {
  int before = 0;
  int shares = 1;
  for (int other = 0; other < model->rope_count; other++) {
    before += other < rope && model->ropes[other].bulk.travels;
    shares += other != rope && model->ropes[other].bulk.travels;
  }
  int count = state->cell_count / shares;
  double *loads = &state->cells[(long)before * count];
  return (struct cells){loads, count, count / model->ropes[rope].length};
}

// The numbers go on round the loop in both directions.
static double *cell_at(const struct cells *cells, long number) {
  long index = number % cells->count;
  return &cells->loads[index < 0 ? index + cells->count : index];
}

// In these two, `from` and `to` are in unstretched m along the rope itself.
static void fill_cells(const struct cells *cells, double from, double to, double load) {
  long last = (long)floor(cells->per_metre * to);
  for (long number = (long)floor(cells->per_metre * from); number <= last; number++) {
    *cell_at(cells, number) = load;
  }
}

static double mean_of_cells(const struct cells *cells, double from, double to) {
  double start = cells->per_metre * from;
  double end = cells->per_metre * to;
  double load = 0;
  for (long number = (long)floor(start), last = (long)floor(end); number <= last; number++) {
    load += *cell_at(cells, number) * share_within(start, end, (double)number, (double)number + 1);
  }
  return load;
}

double material_at(const struct model *model, const struct state *state, int rope, int element,
                   double share) {
  double material = share * state->lengths.element[element] - state->flows[rope].total;
  for (int earlier = model->ropes[rope].first_element; earlier < element; earlier++) {
    material += state->lengths.element[earlier];
  }
  return material;
}

// The share that lands before `place`, of an even spread of half-width `reach` whose middle moves
// evenly from -`sweep` to `sweep`. Taken exactly, a steady feed makes an even load at any step.
static double landed_before(double place, double reach, double sweep) {
  double sum = 0;
  for (int corner = 0; corner < 4; corner++) {
    double ways[2] = {corner % 2 ? -1 : 1, corner / 2 ? -1 : 1};
    sum += ways[0] * ways[1] * square(larger(0, place + ways[0] * reach + ways[1] * sweep));
  }
  return place < reach + sweep ? sum / (8 * reach * sweep) : 1;
}

void land_bulk(const struct model *model, struct state *state, int rope, double from, double to,
               double reach, double mass) {
  struct cells cells = cells_of(model, state, rope);
  double middle = (from + to) / 2;
  double sweep = larger(fabs(to - from) / 2, 1e-3 * reach);
  double load = mass * cells.per_metre / model->ropes[rope].working_stretch;
  double before = 0;
  for (long number = (long)floor(cells.per_metre * (middle - reach - sweep)); before < 1;
       number++) {
    double after = landed_before((double)(number + 1) / cells.per_metre - middle, reach, sweep);
    *cell_at(&cells, number) += load * (after - before);
    before = after;
  }
}

double arriving_bulk(const struct model *model, const struct state *state, int rope,
                     double material) {
  struct cells cells = cells_of(model, state, rope);
  return *cell_at(&cells, (long)floor(cells.per_metre * material) - 1);
}

// What is left in the cell at the place lies on the part of it that has yet to pass.
double take_bulk(const struct model *model, struct state *state, int rope, double from, double to) {
  struct cells cells = cells_of(model, state, rope);
  double start = cells.per_metre * from;
  double end = cells.per_metre * to;
  double taken = 0;
  for (long number = (long)ceil(start) - 1; end < start && (double)number + 1 > end; number--) {
    double *load = cell_at(&cells, number);
    double left = *load * larger(0, end - (double)number) / smaller(1, start - (double)number);
    taken += *load - left;
    *load = left;
  }
  return taken * model->ropes[rope].working_stretch / cells.per_metre;
}

static struct bay_loads fed_bay_loads(const struct walk *walk, const struct cells *cells) {
  int count = walk->model->bays[walk->element];
  double length = walk->state->lengths.element[walk->element] / count;
  struct bay_loads loads = {0};
  for (int bay = 0; bay < count; bay++) {
    double from = walk->material + bay * length;
    add_bay(&loads, walk->rope->working_stretch * mean_of_cells(cells, from, from + length));
  }
  return loads;
}

// Under a feed the load rises within an element. With the element's mean, the cells that have yet
// to pass the feed would start too full, and become a heap.
static void fill_each_cell(const struct walk *walk, const struct cells *cells) {
  double start = cells->per_metre * walk->material;
  double count = cells->per_metre * walk->state->lengths.element[walk->element];
  double run = (walk->to - walk->from) / count;
  for (long number = (long)floor(start); (double)number < start + count; number++) {
    double passed = (double)number - start;
    struct walk part = *walk;
    part.from = walk->from + run * (walk->heading > 0 ? passed : count - 1 - passed);
    part.to = part.from + run;
    *cell_at(cells, number) = laid_load(&part);
  }
}

// A long element gives each bay its own load, so that the edge of a section stays sharp.
static void fill_element(const struct walk *walk, const struct cells *cells) {
  int count = element_is_long(walk->model, walk->element) ? walk->model->bays[walk->element] : 1;
  double length = walk->state->lengths.element[walk->element] / count;
  double run = (walk->to - walk->from) / count;
  for (int bay = 0; bay < count; bay++) {
    struct walk part = *walk;
    int place = walk->heading > 0 ? bay : count - 1 - bay;
    part.from += place * run;
    part.to -= (count - 1 - place) * run;
    double from = walk->material + bay * length;
    fill_cells(cells, from, from + length, laid_load(&part));
  }
}

// The bulk that is on its way over the wheel, so that a steady start has no gap in its load.
static void fill_transfer(const struct model *model, struct state *state,
                          const struct contact_set *contacts, const struct transfer *transfer) {
  struct walk walk = begin_walk(model, state, contacts, transfer->source.strand, 0);
  if (walk.rope->bulk.travels) {
    int rope = walk.strand->rope;
    struct cells cells = cells_of(model, state, rope);
    struct strand_seat seat =
        find_strand_seat(model, contacts, &transfer->source, state->position, NULL);
    double end = material_at(model, state, rope, seat.element, seat.share);
    end += end < walk.material ? walk.rope->length : 0;
    fill_cells(&cells, walk.material, end, transfer->laid_load);
    double place = cells.per_metre * end;
    *cell_at(&cells, (long)floor(place)) *= place - floor(place);
  }
}

void begin_carrying_bulk(const struct model *model, struct state *state,
                         const struct contact_set *contacts) {
  for (int rope = 0; rope < model->rope_count; rope++) {
    if (model->ropes[rope].bulk.travels) {
      struct cells cells = cells_of(model, state, rope);
      FOR_EACH_LOADED (model, &model->ropes[rope].bulk) {
        for (struct walk walk = begin_walk(model, state, contacts, strand, 0); walk_on(&walk);) {
          bool is_fed = model->feed_count > 0 && walk.to > walk.from;
          (is_fed ? fill_each_cell : fill_element)(&walk, &cells);
        }
      }
    }
  }
  for (int index = 0; index < model->feed_count; index++) {
    if (model->feeds[index].transfer.given) {
      fill_transfer(model, state, contacts, &model->feeds[index].transfer);
    }
  }
}

// Bulk joins and leaves at the rope's own speed, so it exerts no force but brings its energy along.
static inline void set_load(const struct model *model, struct state *state, int element,
                            double load) {
  double mass = (load - state->load[element]) * state->lengths.element[element];
  state->load[element] = load;
  for (int end = 0; end < 2 && mass != 0; end++) {
    int block = (end ? model->head : model->tail)[element];
    double part = mass * element_share(model, element, end);
    vec3 velocity = state_velocity(state, block);
    state->mass[block] += part;
    state->energy.work +=
        part * (vec_dot(velocity, velocity) / 2 - vec_dot(model->gravity, state->position[block]));
  }
}

// On a long element the bulk joins where the bays hang, below the nodes.
static void set_bay_loads(const struct walk *walk, struct state *state, struct bay_loads loads) {
  int element = walk->element;
  if (loads.heaviest == state->heaviest_load[element] &&
      loads.sum / loads.count == state->load[element]) {
    return;
  }
  double before = sag_energy(walk->model, state, walk->rope, element);
  set_load(walk->model, state, element, take_bay_loads(state, element, loads));
  state->energy.work += sag_energy(walk->model, state, walk->rope, element) - before;
}

// Cells are filled as they come round the first wheel, and emptied round the last. At the wheels
// between, a transfer empties them.
static void carry_fed_bulk(struct walk *walk, struct state *state, const struct cells *cells) {
  const struct model *model = walk->model;
  const struct rope *rope = walk->rope;
  const struct passage *passage = &model->passages[walk->strand->passages[0]];
  double radius = model->wheels[passage->wheel].radius;
  vec3 velocity = state_velocity(state, rope_block(model, rope, walk->range.first));
  double reach = 2 * walk->ahead * vec_length(velocity) + radius;
  double leaving = walk->material + (radius * passage->laid_wrap - rope->length / cells->count) / 2;
  if (walk->strand == &model->strands[rope->bulk.strand]) {
    fill_cells(cells, walk->material - reach, leaving,
               schedule_after(in_force(state, &rope->bulk.feed), state->time).x);
  }
  while (walk_on(walk)) {
    if (element_is_long(model, walk->element)) {
      set_bay_loads(walk, state, fed_bay_loads(walk, cells));
      continue;
    }
    double load = mean_of_cells(cells, walk->material,
                                walk->material + state->lengths.element[walk->element]);
    set_load(model, state, walk->element, element_load(walk, load));
  }
  if (walk->strand == &model->strands[rope->bulk.last_strand]) {
    fill_cells(cells, walk->material, walk->material + reach, 0);
  }
}

static void carry_laid_bulk(struct walk *walk, struct state *state) {
  while (walk_on(walk)) {
    if (element_is_long(walk->model, walk->element)) {
      set_bay_loads(walk, state, laid_bay_loads(walk));
    } else {
      set_load(walk->model, state, walk->element, element_load(walk, laid_load(walk)));
    }
  }
}

// From the end of a walk to where the strand `next` begins, the rope is empty.
static void empty_beyond(const struct walk *walk, struct state *state,
                         const struct contact_set *contacts, const struct strand *next) {
  const struct rope *rope = walk->rope;
  int end = strand_range_of(walk->model, contacts, next, state->position, NULL).first;
  end += end <= walk->range.first ? rope->element_count : 0;
  for (int node = walk->range.first + walk->range.count; node < end; node++) {
    set_load(walk->model, state,
             rope->first_element + (node < rope->element_count ? node : node - rope->element_count),
             0);
  }
}

void carry_bulk(const struct model *model, struct state *state, const struct contact_set *contacts,
                double length) {
  for (int index = 0; index < model->rope_count; index++) {
    const struct bulk *bulk = &model->ropes[index].bulk;
    if (!bulk->given) {
      continue;
    }
    FOR_EACH_LOADED (model, bulk) {
      struct walk walk = begin_walk(model, state, contacts, strand, length);
      if (bulk->travels) {
        struct cells cells = cells_of(model, state, index);
        carry_fed_bulk(&walk, state, &cells);
      } else {
        carry_laid_bulk(&walk, state);
      }
      int next = strand < bulk->last_strand ? next_loaded(model, bulk, strand) : bulk->strand;
      empty_beyond(&walk, state, contacts, &model->strands[next]);
    }
  }
}

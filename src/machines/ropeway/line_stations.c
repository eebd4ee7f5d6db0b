#include "machines/ropeway/line_stations.h"

static const double SAMPLE_LENGTH = 0.1; // m of the circuit

// m round the loop, so far inside a mouth.
static double inside_mouth(const struct circuit *circuit, int rail, int end, double inside) {
  return circuit->mouths[2 * rail + end] +
         (end == RAIL_ENTRY ? inside : -inside) / circuit->rails[rail].stretch;
}

// The law is that of kernel/forces/docked_grips.c.
struct station_force docked_force(const struct line_loads *loads, const struct line_design *design,
                                  const struct circuit *circuit, const struct line_carrier *carrier,
                                  struct circuit_place place) {
  const struct rail *rail = &circuit->rails[place.rail];
  struct rail_point point = rail_at(rail, place.progress);
  const struct span_loads *span = &loads->spans[rail->sides[point.end]][rail_span(rail, point.end)];
  double mass = carrier->mass[rail->sides[RAIL_ENTRY]];
  mass += point.boarded * (carrier->mass[rail->sides[RAIL_EXIT]] - mass);
  vec3 fall = vec_add_scaled(vec_add_scaled(loads->gravity, -design->acceleration, point.slope),
                             -square(design->speed), rail_bend(rail, place.progress));
  vec3 force = vec_add_scaled(vec_scale(mass, fall), carrier->drag_area, span->per_area);
  vec3 direction = rail->directions[point.end];
  double inside = smaller(place.progress, rail->whole_progress - place.progress);
  return (struct station_force){
      inside_mouth(circuit, place.rail, point.end, smaller(inside, rail->coupling)),
      vec_add_scaled(vec_scale(point.hold, vec_across(force, direction)),
                     vec_dot(force, point.slope), direction)};
}

struct station_force conveyor_force(const struct line_design *design, const struct circuit *circuit,
                                    int rail, int end) {
  const struct rail *own = &circuit->rails[rail];
  double against =
      line_heading(design, SIDE_UP) * own->resistance + own->inertia * design->acceleration;
  return (struct station_force){inside_mouth(circuit, rail, end, own->coupling),
                                vec_scale(-against, own->directions[end])};
}

struct span_place {
  int side, span;
  double share; // of the span, from its lower end
};

static struct span_place place_in_span(const struct line_loads *loads, int span_count, double at) {
  int side = at <= loads->supports[SIDE_UP][span_count] ? SIDE_UP : SIDE_DOWN;
  const double *ends = loads->supports[side];
  int span = 0;
  while (span < span_count - 1 && (side == SIDE_UP ? at > ends[span + 1] : at < ends[span + 1])) {
    span++;
  }
  return (struct span_place){side, span, (at - ends[span]) / (ends[span + 1] - ends[span])};
}

static bool is_station(const struct rail *rails, int count, int support) {
  bool found = false;
  for (int index = 0; index < count; index++) {
    found |= rails[index].support == support;
  }
  return found;
}

static vec3 chord_of(const struct line_design *design, int side, int span) {
  return vec_subtract(design->supports[side][span + 1].at, design->supports[side][span].at);
}

// A span from a station has its carriers near its other end. Across its chord it gets the even load
// that gives the tower there the same force.
static void smear_force(const struct line_loads *loads, struct line_design *design,
                        struct span_place place, vec3 force) {
  const struct circuit *circuit = &loads->circuit;
  int from_station = is_station(circuit->rails, circuit->rail_count, place.span) -
                     is_station(circuit->rails, circuit->rail_count, place.span + 1);
  vec3 across = vec_across(force, vec_unit(chord_of(design, place.side, place.span)));
  const double *ends = &loads->supports[place.side][place.span];
  vec3 *load = &design->loads[place.side][place.span];
  *load = vec_add_scaled(*load, 1 / fabs(ends[1] - ends[0]),
                         vec_add_scaled(force, from_station * (2 * place.share - 1), across));
}

// Each carrier is spread over the circuit halfway to the next.
static void smear_carrier(const struct line_loads *loads, struct line_design *design,
                          const struct line_carrier *carrier) {
  double spread = loads->circuit_length / loads->carrier_count;
  int count = (int)smaller(1e6, ceil(spread / SAMPLE_LENGTH));
  for (int sample = 0; sample < count; sample++) {
    struct circuit_place place =
        circuit_place_at(&loads->circuit, carrier->at + spread * ((sample + 0.5) / count - 0.5));
    struct station_force own = place.is_docked
                                   ? docked_force(loads, design, &loads->circuit, carrier, place)
                                   : (struct station_force){.at = place.along_rope};
    struct span_place where = place_in_span(loads, design->support_count - 1, own.at);
    if (!place.is_docked) {
      own.force = hanging_force(&loads->spans[where.side][where.span], carrier, where.side);
    }
    smear_force(loads, design, where, vec_scale(1.0 / count, own.force));
  }
}

void smear_detachable(const struct line_loads *loads, struct line_design *design) {
  for (int index = 0; index < loads->carrier_count; index++) {
    smear_carrier(loads, design, &loads->carriers[index]);
  }
  for (int index = 0; index < 2 * loads->circuit.rail_count; index++) {
    struct station_force own = conveyor_force(design, &loads->circuit, index / 2, index % 2);
    smear_force(loads, design, place_in_span(loads, design->support_count - 1, own.at), own.force);
  }
}

// As above. Along the chord the weight stays, since the gears pass it on to the rope.
bool unload_station_spans(const struct line_rails *rails, vec3 carriers_weight,
                          struct line_design *design, struct arena *arena) {
  for (int side = SIDE_UP; side <= SIDE_DOWN; side++) {
    if (!ALLOCATE(arena, design->loads[side], design->support_count - 1)) {
      return false;
    }
    for (int span = 0; span < design->support_count - 1; span++) {
      design->loads[side][span] = design->weight[side];
    }
  }
  for (int mouth = 0; mouth < 2 * rails->count; mouth++) {
    const struct rail *rail = &rails->items[mouth / 2];
    int side = rail->sides[mouth % 2];
    int span = rail_span(rail, mouth % 2);
    vec3 chord = chord_of(design, side, span);
    double bare = vec_distance(rail->mouths[mouth % 2], design->supports[side][rail->support].at) -
                  rail->coupling / 2;
    design->loads[side][span] =
        vec_add_scaled(design->loads[side][span], -square(bare) / vec_dot(chord, chord),
                       vec_across(carriers_weight, vec_unit(chord)));
  }
  return true;
}

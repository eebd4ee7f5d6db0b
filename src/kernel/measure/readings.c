#include "kernel/measure/readings.h"

#include "kernel/contact/wheel_geometry.h"
#include "kernel/forces/carriages.h"
#include "kernel/forces/grips.h"
#include "kernel/model/leads.h"
#include "kernel/model/riding.h"

#include <limits.h>

vec3 element_direction(const struct model *model, const struct state *state, int element) {
  return vec_unit(
      vec_subtract(state->position[model->head[element]], state->position[model->tail[element]]));
}

vec3 node_tangent(const struct model *model, const struct state *state, const struct rope *rope,
                  int node) {
  return vec_unit(vec_add(element_direction(model, state, rope_element(rope, node - 1)),
                          element_direction(model, state, rope_element(rope, node))));
}

vec3 tangent_at_carrier(const struct model *model, const struct state *state, int index) {
  const struct carrier *carrier = &model->carriers[index];
  if (carrier_has_carriage(carrier) && state->carriers[index].carriage.coupling == 1) {
    double way = state->position[carrier->block].y < 0 ? 1 : -1; // the haul rope goes up and back
    return vec_scale(way, carriage_direction(state, &carrier->carriage));
  }
  return carrier->travels ? vec_unit(grip_tangent(model, state, index))
                          : node_tangent(model, state, &model->ropes[carrier->rope], carrier->node);
}

double node_tension(const struct model *model, const struct state *state, const struct rope *rope,
                    int node) {
  int before = rope_element(rope, node - 1);
  int after = rope_element(rope, node);
  if (rope->closed || (node > 0 && node < rope->element_count)) {
    double share = state->lengths.element[before] /
                   (state->lengths.element[before] + state->lengths.element[after]);
    return state->tension[before] + share * (state->tension[after] - state->tension[before]);
  }
  if (rope_is_rod(rope)) { // its end elements' tensions are carried on in a straight line
    int inner = rope_element(rope, node == 0 ? 1 : node - 2);
    return state->tension[after] +
           (state->tension[after] - state->tension[inner]) * state->lengths.element[after] /
               (state->lengths.element[after] + state->lengths.element[inner]);
  }
  int point = rope_block(model, rope, node);
  double mass =
      rope->material.mass_per_length * end_element_length(model, state, rope, node > 0) / 2;
  vec3 pull = vec_scale(node == 0 ? state->tension[after] : -state->tension[after],
                        element_direction(model, state, after));
  pull = vec_add(pull, kink_force(model, state, after, node != 0));
  return state->tension[after] > 0
             ? vec_length(vec_add_scaled(pull,
                                         mass / larger(mass, state_end_mass(state, model, point)),
                                         vec_add(state->end_load[point], state->outer_load[point])))
             : 0;
}

void follow_carriers(const struct model *model, struct state *state, double length) {
  for (int index = 0; index < model->carrier_count; index++) {
    const struct carrier *carrier = &model->carriers[index];
    struct carrier_state *own = &state->carriers[index];
    vec3 velocity = carrier_centre(carrier, state->velocity);
    own->acceleration =
        vec_scale(length > 0 ? 1 / length : 0, vec_subtract(velocity, own->velocity));
    own->velocity = velocity;
    vec3 stream = schedule_before(in_force(state, &model->fluid.velocity), state->time);
    stream = with_gust(state, carrier->body, stream);
    vec3 flow = fluid_at_height(&model->fluid, stream, carrier_centre(carrier, state->position).z);
    vec3 wind = vec_subtract(flow, velocity);
    double drag =
        model->fluid.given ? model->fluid.density * carrier->drag_area * vec_length(wind) / 2 : 0;
    own->grip_force = vec_add_scaled(vec_scale(carrier->mass + state->payload[index],
                                               vec_subtract(model->gravity, own->acceleration)),
                                     drag, wind);
    own->grip_force = vec_add(own->grip_force, own->carriage.support);
    own->grip_force = own->has_fallen ? vec_zero() : vec_add(own->grip_force, own->catch_force);
  }
}

// On a loop, the number for `node` that is nearest to `centre`.
static int near_node(const struct rope *rope, int node, int centre) {
  int count = rope->element_count;
  return rope->closed ? centre + rope_wrap(rope, node - centre + count / 2) - count / 2 : node;
}

// The share of the wrap that one contact stands for.
static double contact_angle(const struct contact *contact, const struct contact_context *context) {
  const struct passage *passage = &context->model->passages[contact->owner];
  double angle = turning_angle(context, passage, contact->place);
  if (!contact_is_on_rim(contact)) {
    angle += turning_angle(context, passage, contact->place + 1);
  }
  return larger(0, passage->sense * angle) * (contact->kind == CONTACT_SEGMENT ? 0.5 : 1);
}

static void add_contact(struct passage_reading *reading, const struct contact *contact,
                        const struct contact_context *context, int centre) {
  for (int index = 0; index < contact->block_count; index++) {
    if (contact_block_is_on_rope(contact, index)) {
      reading->force = vec_subtract(
          reading->force, mat_apply_transposed(contact->direction[index], contact->exerted));
    }
  }

  reading->normal_load += contact->exerted.at[NORMAL];
  const struct passage *passage = &context->model->passages[contact->owner];
  const struct wheel *wheel = &context->model->wheels[passage->wheel];
  reading->pull += contact->exerted.at[ALONG] * passage->leverage;
  if (contact->status == CONTACT_OPEN || wheel->tower >= 0 || traits_of(contact)->holds_rider) {
    return;
  }
  int node = near_node(&context->model->ropes[passage->rope], contact->place, centre);
  reading->first = node < reading->first ? node : reading->first;
  node += !contact_is_on_rim(contact);
  reading->last = node > reading->last ? node : reading->last;
  double angle = contact_angle(contact, context);
  reading->wrap += angle;
  reading->slip_speed = smaller(
      reading->slip_speed, contact->status == CONTACT_STUCK ? 0 : fabs(contact->value.at[ALONG]));
  if (contact->status == CONTACT_SLIPPING && fabs(contact->value.at[ALONG]) > 1e-12) {
    reading->slip_angle += angle;
  }
}

void read_passages(const struct model *model, const struct state *state,
                   const struct contact_set *set, struct passage_reading *readings) {
  struct contact_context context = {.model = model, .state = state, .origin = state->position};
  for (int index = 0; index < model->passage_count; index++) {
    readings[index] =
        (struct passage_reading){.first = INT_MAX, .last = INT_MIN, .slip_speed = INFINITY};
  }
  for (const struct contact *contact = set->items; contact < set->items + set->count; contact++) {
    if (contact_is_on_wheel(contact) && vec_size(contact->exerted) > 0) {
      add_contact(&readings[contact->owner], contact, &context, set->trackers[contact->owner].node);
    }
  }
  for (int index = 0; index < model->passage_count; index++) {
    bool slips = isfinite(readings[index].slip_speed) && state->step_taken > 0;
    readings[index].slip_speed = slips ? readings[index].slip_speed / state->step_taken : 0;
    if (readings[index].first == INT_MAX) {
      readings[index].first = readings[index].last = set->trackers[index].node;
    }
  }
}

// The free element's tension, carried by the rope's weight to the height where it touches the rim.
double passage_tension(const struct model *model, const struct state *state,
                       const struct passage *passage, const struct passage_reading *reading,
                       bool leaving) {
  const struct rope *rope = &model->ropes[passage->rope];
  const struct wheel *wheel = &model->wheels[passage->wheel];
  int element = rope_element(rope, leaving ? reading->last : reading->first - 1);
  double tension = state->tension[element];
  if (tension == 0 || reading->normal_load == 0) {
    return tension;
  }
  vec3 direction = element_direction(model, state, element);
  vec3 middle =
      vec_blend(state->position[model->tail[element]], state->position[model->head[element]], 0.5);
  vec3 centre = wheel_centre(wheel, state->position);
  double to_rim = vec_dot(vec_subtract(centre, middle), direction);
  return larger(0, tension - rope->material.mass_per_length * to_rim *
                                 vec_dot(model->gravity, direction));
}

double friction_used(double tension_in, double tension_out, double momentum_flux, double wrap) {
  return smaller(tension_in, tension_out) > momentum_flux && wrap > 0
             ? fabs(log((tension_in - momentum_flux) / (tension_out - momentum_flux))) / wrap
             : NAN;
}

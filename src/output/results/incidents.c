#include "output/results/incidents.h"

#include "base/text.h"

#include <string.h>

static const char ROLLS_BACK[] =
    "{where} is not held after its stop, and has rolled back {value} m by time {time} s";
static const char RUNS_ON[] = "{where} goes on after its stop, by {value} m at time {time} s";

// Besides the finding's members, a text may show the value as a {force}, a {percent} or a {depth},
// and a curve's {radius} with the one that is {needed}.
// clang-format off
const struct incident_rule INCIDENTS[INCIDENT_KINDS] = {
  [INCIDENT_ROPE_SLIP] = {"rope_slip",
    "the rope slips on {where} by {value} m, from time {time} s; the wheel's speed is then not the "
    "rope's", .loses_control = true, .allowed_by = FINDING_ROPE_SLIP},
  [INCIDENT_STEADY_SLIP] = {"rope_slip",
    "{where} cannot grip its rope in this state with its friction of {reference}",
    .loses_control = true},
  [INCIDENT_RUNAWAY] = {"runaway",
    "{where} runs away from {reference} m/s, and reaches {value} m/s at time {time} s",
    .loses_control = true, .allowed_by = FINDING_SPEED},
  [INCIDENT_CREEPING_RUNAWAY] = {"runaway",
    "{where} is not held to {reference} m/s, and is still gathering speed at {value} m/s at time "
    "{time} s", .loses_control = true, .allowed_by = FINDING_SPEED},
  [INCIDENT_STEADY_RUNAWAY] = {"runaway",
    "{where} runs away, as holding it back takes {force} N m, which its motor does not give",
    .loses_control = true},
  [INCIDENT_STALL] = {"stall",
    "{where} cannot reach its speed of {reference} m/s, and is {value} m/s from it at time {time} s",
    .loses_control = true},
  [INCIDENT_COUPLING_STALL] = {"stall",
    "{where} cannot reach its speed, as its fluid coupling passes only {force} N m at time {time} s, "
    "with the motor at {reference} m/s; what slips becomes heat", .loses_control = true},
  [INCIDENT_STEADY_COUPLING_STALL] = {"stall",
    "{where} reaches only {value} m/s, as its fluid coupling passes the load only with the motor at "
    "{reference} m/s", .loses_control = true},
  [INCIDENT_STEADY_COUPLING_RUNAWAY] = {"runaway",
    "{where} runs away to {value} m/s, as its fluid coupling does not hold it to the motor's "
    "{reference} m/s", .loses_control = true},
  [INCIDENT_STEADY_STALL] = {"stall",
    "{where} stalls, as its load takes {force} N m, which its motor does not give",
    .loses_control = true},
  [INCIDENT_DERAILMENT] = {"derailment",
    "the rope derails from {where} at time {time} s, and lands {value} m beside the middle of its "
    "groove", .loses_control = true},
  [INCIDENT_PULLED_OUT] = {"derailment",
    "the rope is pulled off {where} at time {time} s, at a fleet angle of over {value} rad; funis "
    "still holds it there, but no real groove would", .loses_control = true},
  [INCIDENT_LEFT_ASIDE] = {"derailment",
    "the rope has been off {where} and outside its groove since time {time} s, and is {value} m to "
    "the side", .loses_control = true},
  [INCIDENT_THROWN_OFF] = {"derailment",
    "the turn of the line would throw the rope off {where} at time {time} s, as the load leans "
    "{value} rad out of the groove; turn less there, load the tower more, or change its cant",
    .loses_control = true},
  [INCIDENT_OVERLOAD] = {"overload",
    "{where} reaches {force} N at time {time} s, above its breaking_force", .loses_control = true},
  [INCIDENT_BREAK] = {"break",
    "{where} parts from overload at time {time} s, under {force} N", .loses_control = true},
  [INCIDENT_CUT] = {"break", .text = "{where} is cut at time {time} s, under {force} N"},
  [INCIDENT_CUT_UNDER_LOAD] = {"break",
    "{where} is cut at time {time} s, under {force} N, and lets go of all that it carries",
    .loses_control = true},
  [INCIDENT_FALL] = {"fall", .text = "{where} falls off its rope at time {time} s"},
  [INCIDENT_TORN_OFF] = {"fall",
    "{where} is torn off its rope at time {time} s, by {force} N", .loses_control = true},
  [INCIDENT_CATCH] = {"catch", .text = "{where} is caught at time {time} s, at {value} m/s"},
  [INCIDENT_IMPACT] = {"impact", .text = "{force} kg land on {where} at time {time} s"},
  [INCIDENT_SHEDDING] = {"shedding", .text = "{where} sheds {force} kg of ice at time {time} s"},
  [INCIDENT_GROUNDING] = {"grounding",
    "{where} is {depth} m below the terrain at time {time} s", .loses_control = true},
  [INCIDENT_LIFT_OFF] = {"lift_off", .text = "the rope lifts off {where} at time {time} s"},
  [INCIDENT_BELT_LIFT] = {"lift_off",
    .text = "{where} lifts {value} m off its idlers at time {time} s"},
  [INCIDENT_LEAVES_TROUGH] = {"lift_off",
    "the belt lifts out of its trough in {where} at time {time} s; that hollow has a radius of "
    "{radius} m, and needs {needed} m", .loses_control = true, .allowed_by = FINDING_LIFT},
  [INCIDENT_DRIFTS_INWARD] = {"mistracking",
    "the belt's tension pulls it {value} m inward in {where} at time {time} s, and its rolls end at "
    "{reference} m; widen the curve, or bank it more", .loses_control = true},
  [INCIDENT_DRIFTS_OUTWARD] = {"mistracking",
    "the belt's weight takes it {depth} m outward in {where} at time {time} s, and its rolls end at "
    "{reference} m; bank the curve less", .loses_control = true},
  [INCIDENT_BUCKLING] = {"buckling",
    "{where} buckles at time {time} s, as its tension would be {force} N/m; make the bend gentler, "
    "or raise the belt's tension", .loses_control = true, .allowed_by = FINDING_TENSION_PER_WIDTH},
  [INCIDENT_SLACK] = {"slack", .text = "{where} goes slack at time {time} s"},
  [INCIDENT_SAGGING] = {"slack",
    .text = "{where} goes slack, and sags by {percent} % of the spacing at time {time} s; a real "
            "belt spills or folds there"},
  [INCIDENT_END_STOP] = {"end_stop",
    .text = "{where} is at its end stop, travel {value} m, at time {time} s"},
  [INCIDENT_ROLL_BACK] = {"roll_back", .text = ROLLS_BACK},
  [INCIDENT_LONG_ROLL_BACK] = {"roll_back", ROLLS_BACK,
    .loses_control = true, .allowed_by = FINDING_ROLL_BACK},
  [INCIDENT_OVERHAULED] = {"roll_back",
    .text = "{where} is dragged back against its motor, by {value} m at time {time} s"},
  [INCIDENT_BRAKE_SLIPS] = {"roll_back",
    "{where} slips through its brake from standstill, by {value} m at time {time} s",
    .loses_control = true, .allowed_by = FINDING_ROLL_BACK},
  [INCIDENT_RUN_ON] = {"run_on", .text = RUNS_ON},
  [INCIDENT_LONG_RUN_ON] = {"run_on", RUNS_ON, .loses_control = true, .allowed_by = FINDING_RUN_ON},
  [INCIDENT_NO_STOP] = {"no_stop",
    .text = "{where} has not stopped, and runs at {value} m/s at time {time} s"},
  [INCIDENT_WINCH_EMPTY] = {"out_of_rope",
    "{where} has paid out all the {value} m on its drum at time {time} s; the results from then on "
    "are those of a jammed drum", .loses_control = true},
  [INCIDENT_WINCH_FULL] = {"out_of_rope",
    "{where} has hauled in all the {value} m that it can at time {time} s; the results from then "
    "on are those of a jammed drum", .loses_control = true},
  [INCIDENT_OVERWIND] = {"out_of_rope",
    "{where} hauls a block or its rope's end into a wheel at time {time} s; the results from then "
    "on are those of a jammed drum", .loses_control = true},
  [INCIDENT_GRIP_SLIP] = {"grip_slip",
    "the grip of {where} slips along the rope by {value} m, from time {time} s",
    .loses_control = true},
  [INCIDENT_STEADY_GRIP_SLIP] = {"grip_slip",
    "the grip of {where} slips, as it must hold {force} N, above its grip_capacity",
    .loses_control = true},
  [INCIDENT_COLLISION] = {"collision",
    "{where} runs into the carrier ahead, and overlaps it by {depth} m at time {time} s; funis "
    "lets them pass through each other", .loses_control = true},
  [INCIDENT_TRACK_BRAKE] = {"track_brake",
    .text = "the track brake of {where} is set off at time {time} s, and it goes {value} m further"},
  [INCIDENT_STEADY_TRACK_BRAKE] = {"track_brake",
    "the haul rope has only {force} N at {where} in this state, which would set off the track brake",
    .loses_control = true},
  [INCIDENT_CARRIAGE_SLIDES] = {"no_stop",
    "{where} is not held on its track ropes, and moves at {value} m/s at time {time} s",
    .loses_control = true},
  [INCIDENT_RIDER_LIFT] = {"lift_off",
    "{where} would lift off its rope at time {time} s, as its load is {force} N; funis still holds "
    "it there", .loses_control = true},
  [INCIDENT_RIDER_END] = {"end_stop",
    "{where} reaches an end of its rope at time {time} s; the results from then on are those of a "
    "rigid stop", .loses_control = true},
  [INCIDENT_RIDER_CAUGHT] = {"end_stop",
    "{where} is caught at a point or a small wheel on its rope at time {time} s; to let it pass at "
    "this speed, make that a wheel of larger radius", .loses_control = true},
  [INCIDENT_RIDERS_MEET] = {"collision",
    "{where} runs into the next point on its rope at time {time} s", .loses_control = true}};
// clang-format on

// Writes what the field at the start of `pattern` stands for.
static void fill_field(const char *pattern, const struct finding *finding, char *text, int size) {
  const struct {
    const char *name;
    int digits;
    double value;
  } numbers[] = {{"{value}", 3, finding->value},      {"{reference}", 3, finding->reference},
                 {"{time}", 4, finding->time},        {"{force}", 6, finding->value},
                 {"{radius}", 5, finding->reference}, {"{needed}", 5, finding->value},
                 {"{depth}", 3, -finding->value},     {"{percent}", 3, 100 * finding->value}};
  format_text(text, size, "%s", finding->where);
  for (size_t index = 0; index < sizeof numbers / sizeof *numbers; index++) {
    if (strncmp(pattern, numbers[index].name, strlen(numbers[index].name)) == 0) {
      format_text(text, size, "%.*g", numbers[index].digits, numbers[index].value);
    }
  }
}

void describe_incident(enum incident_kind kind, const struct finding *finding, char *text,
                       int size) {
  int used = 0;
  for (const char *pattern = INCIDENTS[kind].text; *pattern; used = (int)strlen(text)) {
    size_t length = strcspn(pattern, "{");
    if (length > 0) {
      format_text(text + used, size - used, "%.*s", (int)length, pattern);
    } else {
      fill_field(pattern, finding, text + used, size - used);
      length = strcspn(pattern, "}") + 1;
    }
    pattern += length;
  }
}

// Checks and worst values, as the reports of a model and of a study both show them. A check goes by
// the name that it has in the summary, in cases.csv and at the terminal.
/* global page */
/* exported findings */
"use strict";

const findings = {
  BEYOND_MEASURE: 1000, // the utilisation of a failure that no ratio can express
  // What each is, and how it must stand to its limit.
  KINDS: {
    safety_factor: ["strength over tension", "≥"],
    track_safety_factor: ["strength over tension", "≥"],
    saddle_load: ["greatest on a saddle", "≤"],
    wheel_load: ["greatest on a carriage's wheel", "≤"],
    friction_used: ["greatest on a wheel", "≤"],
    tower_load: ["least on a tower", "≥"],
    roller_load: ["least on a roller", "≥"],
    deceleration: ["greatest of a rim or carrier", "≤"],
    least_deceleration: ["mean of the stop", "≥"],
    swing: ["greatest of a carrier", "≤"],
    sag: ["greatest, over idler spacing", "≤"],
    clearance: ["least over the terrain", "≥"],
    stroke_min: ["least travel", "≥"],
    stroke_max: ["greatest travel", "≤"],
    greatest_roller_load: ["greatest on a roller", "≤"],
    side_force: ["greatest across the line", "≤"],
    grip_pull: ["greatest along the rope", "≤"],
    lift: ["greatest off the idlers", "≤"],
    speed: ["greatest of a rim", "≤"],
    roll_back: ["back after the stop", "≤"],
    run_on: ["forward after the stop", "≤"],
    rope_slip: ["furthest on a wheel", "≤"],
    running_safety_factor: ["in steady running", "≥"],
    transient_safety_factor: ["in starts and stops", "≥"],
    tension_per_width: ["least at an edge or centre", "≥"],
    drift: ["greatest in a curve", "≤"],
    fill: ["greatest of the trough", "≤"],
    pulley_load: ["greatest resultant", "≤"],
    holdback_torque: ["static or at its peak", "≤"],
    discharge: ["bulk in a stop", "≤"],
    at_rest: ["speed when the run ends", "="],
    control: ["kinds of loss of control", "="],
    tension: ["greatest in a rope", "≤"]
  },
  HEADINGS: ["Check", "Verdict", "Value", "Limit", "Margin", "Utilisation"],

  unitOf: ({name, unit}) => unit ? unit.replace("s2", "s²") : page.unitOf(name),
  senseOf: ({name, sense}) =>
    findings.KINDS[name]?.[1] || {least: "≥", greatest: "≤"}[sense] || "",

  title: (name) => page.add(null, "span", name,
    page.add(null, "span.note.below", findings.KINDS[name]?.[0] || "")),

  // The governing check comes first, and then the others by falling utilisation. The results of the
  // first release have none, and there the failures come first.
  ranked(checks, governing) {
    const rank = (check) => check.name === governing ? Infinity
      : check.utilisation ?? Number(!check.ok);
    return [...checks].sort((one, other) => rank(other) - rank(one));
  },

  // Value, limit and margin have one unit and the same decimals, enough to tell them apart.
  amounts(check, fails) {
    const {name, value, limit} = check;
    const size = page.range([value, limit].map(Math.abs))[1];
    let format = name === "control" ? {text: page.whole}
      : page.format(findings.unitOf(check), size);
    const isAlike = () => value !== limit && format.text(value) === format.text(limit);
    for (let digits = 5; digits <= (fails ? 17 : 7) && isAlike(); digits++) {
      format = page.format(findings.unitOf(check), size, digits);
    }
    const sense = findings.senseOf(check);
    const margin = {"≥": value - limit, "≤": limit - value}[sense];
    const text = (amount) => page.withUnit(format, amount);
    return {
      value: text(value),
      limit: `${sense}\u00a0${text(limit)}`,
      margin: text(fails && margin >= 0 ? NaN : margin) // it has failed for another reason
    };
  },

  // A failure never rounds down to 1.
  utilisation(value) {
    const shown = value > 1 ? Math.max(value, 1.001) : value;
    return Number.isFinite(value) && value !== findings.BEYOND_MEASURE ? shown.toFixed(3) : "–";
  },

  gauge({utilisation}, fails) {
    const bar = page.add(null, fails ? "div.bar.gauge.over" : "div.bar.gauge");
    page.add(bar, "div").style.width = `${100 * Math.min(1, utilisation || 0)}%`;
    return page.add(null, "span", findings.utilisation(utilisation), bar);
  },

  // The cells below HEADINGS.
  cells(check, verdict, fails) {
    const {value, limit, margin} = findings.amounts(check, fails);
    return [findings.title(check.name), verdict,
      ...[value, limit + (check.limit_varies ? "*" : ""), margin, findings.gauge(check, fails)]
        .map((text) => ({text, kind: "number"}))];
  },

  // `place` is a list of texts and links, and `note` the check's own with its place named.
  governs(check, fails, place, note) {
    const {value, limit, margin} = findings.amounts(check, fails);
    const used = findings.utilisation(check.utilisation);
    return page.add(null, "span", "The governing check is ", page.add(null, "b", check.name),
      `: ${value} against a limit of ${limit.slice(2)}`,
      margin === "–" ? "" : `, a margin of ${margin}`,
      used === "–" ? "" : ` and a utilisation of ${used}`, ". Where: ", ...place,
      note ? `; ${note}.` : ".");
  }
};

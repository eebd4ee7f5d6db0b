// Every result by its dotted name, with its extremes, and the table of them all.
/* global page, paper, tables */
/* exported results */
"use strict";

const results = {
  isRun: page.data.summary.analysis === "run",

  // Names to {min, max, time_of_min, time_of_max}. A line calculation has only values.
  all: (() => {
    const summary = page.data.summary;
    const found = new Map(Object.entries(summary.extremes || {}));
    const gather = (name, item) => {
      if (typeof item === "number") {
        found.set(name, {min: item, max: item});
      } else if (item && typeof item === "object") {
        Object.entries(item).forEach(([key, member]) =>
          gather(`${name}.${/\.force$/.test(name) ? "xyz"[key] : key}`, member));
      }
    };
    for (const group of ["ropes", "wheels", "towers", "drive", "tensioner", "conveyor"]) {
      gather(group, summary.extremes ? undefined : summary[group]);
    }
    return found;
  })(),

  named: (pattern) => [...results.all.keys()].filter((name) => pattern.test(name)),
  least: (name) => (results.all.get(name) || {}).min,
  greatest: (name) => (results.all.get(name) || {}).max,

  // The extreme that is further from zero.
  peak(name) {
    return -results.least(name) > results.greatest(name) ? results.least(name)
      : results.greatest(name);
  },

  // The dotted names of the wheels that have a motor. A line calculation marks them by the tension
  // that they need.
  drives: () => !results.all.has("drive.pull") ? []
    : results.named(/^wheels\..*\.(motor_torque|least_tension)$/)
      .filter((name) => /tension$/.test(name) || results.peak(name) !== 0)
      .map((name) => name.replace(/\.\w+$/, "")),

  // For each unit, the one format of all its results. Lengths are given to the millimetre at least.
  formats() {
    const sizes = new Map();
    for (const name of results.all.keys()) {
      const unit = page.unitOf(name);
      sizes.set(unit, Math.max(sizes.get(unit) || 0, Math.abs(results.peak(name)) || 0));
    }
    return new Map([...sizes].map(([unit, size]) => [unit,
      page.format(unit, Math.min(size, {m: 99, J: 9.9e4}[unit] || Infinity), 5)]));
  },

  // A result that stays the same has no time of its own, whatever its round-off does.
  row(name, formats) {
    const {min, max, time_of_min: early, time_of_max: late} = results.all.get(name);
    const format = formats.get(page.unitOf(name));
    const [least, greatest] = [min, max].map((value) => page.withUnit(format, value));
    const when = (time) => page.time(least === greatest ? NaN : time);
    return [{text: name, kind: "key"},
      ...(results.isRun ? [least, when(early), greatest, when(late)] : [greatest])
        .map((text) => ({text, kind: "number"}))];
  },

  // What is printed is a whole list, which says what it holds: the names that were sought, or else
  // all but those of the many towers, carriers and stations, if that leaves few enough.
  show() {
    const MOST_ROWS = 300;
    const MOST_PRINTED = 100;
    if (results.all.size === 0) {
      return;
    }
    const section = page.section("All results", results.isRun ? "Over every step." : "");
    const controls = page.add(section, "div.controls");
    const filter = page.add(page.add(controls, "label", "Names with "), "input");
    const count = page.add(controls, "span.note");
    const scope = page.add(section, "p.note.lead.paper-only");
    const place = page.add(section, "div");
    const formats = results.formats();
    const fill = () => {
      const sought = filter.value.trim().toLowerCase();
      const names = [...results.all.keys()].filter((name) => name.toLowerCase().includes(sought));
      const main = names.filter((name) => !/^(towers|carriers|conveyor\.\w+)\..*\./.test(name));
      const shown = !paper.isOn ? names.slice(0, MOST_ROWS) : sought ? names
        : main.length <= MOST_PRINTED ? main : [];
      count.textContent = `${shown.length} of ${results.all.size} shown`;
      scope.textContent = sought ? `Those whose names contain “${sought}”.`
        : main.length < names.length ? "Without those of towers, carriers and belt stations." : "";
      section.classList.toggle("screen-only", shown.length === 0);
      place.replaceChildren();
      tables.add(place, results.isRun ? ["Result", "Least", "When", "Greatest", "When"]
        : ["Result", "Value"], shown.map((name) => results.row(name, formats)));
    };
    filter.addEventListener("input", fill);
    paper.onLayout(fill);
    fill();
  }
};

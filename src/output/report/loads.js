// The loads on towers, and the spans of a line calculation.
/* global chart, design, histories, page, results, tables */
/* exported loads */
"use strict";

const loads = {
  // A line calculation gives only the force, whose size is then the load.
  ofTower(tower) {
    const size = Math.hypot(...[..."xyz"].map((axis) => results.peak(`${tower}.force.${axis}`)));
    return results.all.get(`${tower}.load`) ||
      {min: size, max: size};
  },

  bar({min, max}, full) {
    const bar = page.add(null, "div.bar");
    const from = results.isRun ? min : 0;
    Object.assign(page.add(bar, "div").style,
      {left: `${99 * from / full}%`, width: `${99 * (max - from) / full}%`});
    return bar;
  },

  rangeCell(name, factor) {
    const ends = [results.least(name), results.greatest(name)].map((value) =>
      Number.isFinite(value) ? (Math.round(100 * value * factor) / 100 + 0).toFixed(2) : "–");
    return {text: results.isRun ? ends.join(" … ") : ends[0], kind: "number"};
  },

  // A tower is marked if it loses its load, or fails the model's limit.
  loadCells(load) {
    const checks = page.data.summary.checks || [];
    const check = checks.find(({name}) => name === "tower_load");
    const isLow = load.min <= 0 || (check && !check.ok && load.min < check.limit);
    const least = {text: (load.min / 1e3).toFixed(2), kind: isLow ? "number.caution" : "number"};
    return results.isRun ? [least, {text: (load.max / 1e3).toFixed(2), kind: "number"}] : [least];
  },

  showTable(section, towers) {
    page.add(section, "p.note.lead", "In kN. The force is that of the rope on the tower, so a " +
      "positive z pulls the tower up. Towers of kind “both” are not in the check." +
      (results.isRun ? " Ranges are over every step, of means over the force window." : ""));
    const found = towers.map(loads.ofTower);
    const full = page.range(found.map(({max}) => max))[1] || 1;
    tables.add(section, ["Tower", ...results.isRun ? ["Least load", "Greatest load"] : ["Load"],
      `0 to ${page.quantity(full, "N")}`, "Force x", "Force y", "Force z"],
    towers.map((tower, index) => [tower.replace(/^towers\./, "").replace(/\.(\w+)$/, "\u00a0$1"),
      ...loads.loadCells(found[index]), loads.bar(found[index], full),
      ...[..."xyz"].map((axis) => loads.rangeCell(`${tower}.force.${axis}`, 1e-3))]));
  },

  // A design table takes the place of this one.
  showTowers() {
    const towers = [...new Set(results.named(/^towers\..*\.(load|force\.z)$/)
      .map((name) => name.replace(/\.(load|force\.z)$/, "")))];
    if (towers.length === 0 || (design.texts.towers && !results.isRun)) {
      return;
    }
    const section = page.section("Tower loads");
    if (!design.texts.towers) {
      loads.showTable(section, towers);
    }
    const names = towers.map((tower) => `${tower}.load`)
      .filter((name) => histories.columns.has(name));
    if (names.length > 0) {
      const least = names.map(results.least);
      histories.addChoice(section, "History of", names,
        Math.max(0, least.indexOf(page.range(least)[0])), {limits: ["tower_load"]});
    }
  },

  // The rows of a tramway's path.csv for carrier 0 on the up side, by rising x.
  path: () => design.records("path").filter(({carrier, side}) => carrier === "0" && side === "up")
    .sort((one, other) => one.x_m - other.x_m),

  showPath() {
    const rows = loads.path();
    if (rows.length === 0) {
      return;
    }
    const section = page.section("The load's path", "Of carrier 0 on the up side, with no " +
      "friction on the saddles. path.csv also has the carrier opposite.");
    const plots = [
      ["Clearance under the cabin", "m", ["clearance_m"]],
      ["Tension of each track rope at the carriage", "N", ["track_tension_N"]],
      ["Haul rope", "N", ["haul_tension_below_N", "haul_tension_above_N", "drive_pull_N"]],
      ["Travel of the tensioners", "m", ["track_travel_m", "haul_travel_m"]]];
    for (const [title, unit, keys] of plots) {
      const given = rows.filter((row) => row[keys[0]] !== "");
      if (given.length > 1) {
        chart.draw(page.add(section, "div"), {
          title, unit, xLabel: "x (m)", x: given.map((row) => Number(row.x_m)),
          series: keys.map((key) => ({
            name: key.replace(/_\w$/, "").replace(/_/g, " "),
            values: given.map((row) => Number(row[key]))
          }))
        });
      }
    }
  },

  // Each analysis gives some of these columns.
  showSpans() {
    const spans = Object.entries(page.data.summary.spans || {}).flatMap(([side, list]) =>
      Array.isArray(list) ? list.map((span) => ({side, ...span})) : []);
    const columns = [["side", "Side"], ["from", "From"], ["to", "To"],
      ["length", "Unstretched length", "m"], ["tension_lower", "Lower tension", "N"],
      ["tension_upper", "Upper tension", "N"], ["sag", results.isRun ? "Last sag" : "Sag", "m"],
      ["sag_max", "Greatest sag", "m"]].filter(([key]) => spans.some((span) => key in span));
    if (spans.length > 0 && !design.texts.spans) {
      tables.add(page.section("Spans"), columns.map(([, text, unit]) => ({text, unit})),
        spans.map((span) => columns.map(([key]) => span[key])));
    }
  }
};

// The curve of a nonlinear response, and its transient.
/* global chart, page, tables */
/* exported response */
"use strict";

const response = {
  found: page.data.summary.response,
  LINES: {
    stable: {name: "stable", colour: "#0072b2"},
    unstable: {name: "unstable", colour: "#d55e00", dashed: true},
    invalid: {name: "beyond the reduced model", colour: "#9aa3ad"},
    scales: {name: "multiple scales, one mode", colour: "#009e73"}
  },
  CAUSES: {
    fold: "Beyond a fold",
    branching: "Whirls or branches off",
    period_doubling: "Parametric resonance",
    quasi_periodic: "Beats"
  },

  // The columns of a table by their names, or null.
  table(key) {
    const columns = (page.data.response || {})[key];
    return columns
      ? Object.fromEntries(columns.map(({name, values}) => [name, page.unpack(values)])) : null;
  },

  unitOf: (name) => name === "multiplier" ? "" : /(^|\.)tension(_m..)?$/.test(name) ? "N" : "m",

  // Those of the equilibrium would understate the tensions.
  figures() {
    const {amplitude = [], tension_min: low = [], tension_max: high = []} =
      response.table("curve") || {};
    const {transient = {}} = response.found;
    return [
      ["Greatest amplitude on the curve", page.range(amplitude)[1], "m"],
      ["Greatest displacement in the transient", transient.displacement, "m"],
      ["Greatest tension found", page.range([...high, transient.tension_max])[1], "N"],
      ["Least tension found", page.range([...low, transient.tension_min])[0], "N"]];
  },

  // Strokes each run of like points as one path, or its dashes would start afresh at every point.
  stroke(context, graph, {frequency, branch, stable, valid}, values, factor, only) {
    const styleOf = (row) => `${stable[row]} ${valid && valid[row]} ${branch[row]}`;
    for (let first = 0, last = 0; first < values.length; first = last) {
      context.beginPath();
      for (; last < values.length && styleOf(last) === styleOf(first); last++) {
        context.lineTo(...graph.toDomCoords(frequency[last], values[last] * factor));
      }
      if (last < values.length && branch[last] === branch[first]) {
        context.lineTo(...graph.toDomCoords(frequency[last], values[last] * factor));
      }
      const {stable: solid, unstable, invalid} = response.LINES;
      context.strokeStyle = (only || (!valid[first] ? invalid : stable[first] ? solid : unstable))
        .colour;
      context.lineWidth = only ? 1 : 2;
      context.setLineDash(stable[first] ? [] : [6, 4]);
      context.stroke();
    }
  },

  // The curve turns back on itself, which dygraphs cannot draw; it lends its axes and its zoom.
  drawCurve(parent, curve, name) {
    const scales = name === "amplitude" ? response.table("scales") : null;
    const unit = response.unitOf(name);
    const [least, greatest] = page.range(curve[name]);
    const values = [/^tension/.test(name) ? least : 0, greatest];
    const {factor} = page.scale(unit, Math.max(-least, greatest));
    const lines = Object.entries(response.LINES).filter(([key]) =>
      key === "scales" ? scales : key !== "invalid" || curve.valid.includes(0));
    chart.draw(parent, {
      title: name === "amplitude" ? "Greatest amplitude" : name,
      unit,
      xLabel: "Frequency of the forcing (Hz)",
      x: response.found.frequencies,
      series: lines.map(([, line]) => ({...line, values})),
      options: {
        strokeWidth: 0,
        drawPoints: false,
        highlightCircleSize: 0,
        highlightCallback: null,
        underlayCallback(context, box, graph) {
          context.save();
          context.beginPath();
          context.rect(box.x, box.y, box.w, box.h);
          context.clip();
          context.fillStyle = "#ffe9b3";
          for (const {from, to} of response.found.no_stable_orbit) {
            const left = graph.toDomXCoord(from);
            context.fillRect(left, box.y, Math.max(1, graph.toDomXCoord(to) - left), box.h);
          }
          if (scales) {
            response.stroke(context, graph, scales, scales.amplitude, factor,
              response.LINES.scales);
          }
          response.stroke(context, graph, curve, curve[name], factor);
          context.restore();
        }
      }
    });
  },

  showTables(section) {
    const {peaks, unstable, modes} = response.found;
    const hertz = (text) => ({text, unit: "Hz", digits: 5});
    if (peaks.length > 0) {
      tables.add(section, [hertz("Peak at"), {text: "Amplitude", unit: "m"},
        {text: "Greatest tension", unit: "N"}, "Orbit", "Where"],
      peaks.map((peak) => [peak.frequency, peak.amplitude, peak.tension_max,
        !peak.valid ? {text: "beyond the reduced model", kind: "caution"}
          : peak.stable ? "stable" : {text: "unstable", kind: "caution"}, peak.where]));
    }
    if (unstable.length > 0) {
      tables.add(section, [hertz("Unstable from"), hertz("To"), "Cause", "Mode", "Multiplier"],
        unstable.map(({from, to, kind, mode, multiplier}) =>
          [from, to, response.CAUSES[kind], mode, multiplier]));
    }
    tables.add(section, ["Mode kept", hertz("Frequency"), "Damping ratio", "Plane"],
      modes.map((mode) => [mode.number, mode.frequency, mode.damping_ratio, mode.plane]));
  },

  showCurve(curve) {
    const section = page.section("Frequency response",
      "Periodic orbits under the model's sines. Amplitudes are half of the " +
      "range. No stable orbit was found in a shaded band.",
      "Drag to zoom; double-click to go back.");
    const names = ["amplitude", ...Object.keys(curve).filter((name) =>
      !["frequency", "branch", "stable", "valid", "amplitude"].includes(name))];
    const controls = page.add(section, "div.controls");
    const holder = page.add(section, "div.tall");
    const draw = (index) => {
      holder.replaceChildren();
      response.drawCurve(holder, curve, names[index]);
    };
    page.select(controls, "Show", names, draw);
    draw(0);
    response.showTables(section);
  },

  showTransient(transient) {
    const charts = page.add(page.section("Transient of the reduced model",
      "Displacements are from the equilibrium."), "div.charts");
    const broken = transient.valid.indexOf(0);
    const plots = [["Greatest displacement", "m", /^displacement$/], ["Tension", "N", /^tension/],
      ...[..."zyx"].map((axis) => [`Probes, ${axis}`, "m", new RegExp(`^probes\\..*\\.${axis}$`)])];
    const figures = plots.map(([title, unit, pattern]) => ({
      title,
      unit,
      xLabel: "Time (s)",
      x: transient.time,
      marks: broken < 0 ? [] : [{x: transient.time[broken], name: "beyond the reduced model"}],
      series: Object.entries(transient).filter(([name]) => pattern.test(name))
        .map(([name, values]) => ({name: name.replace(/^probes\.|\.[xyz]$/g, ""), values}))
    }));
    figures.filter(({series}) => series.some(({values}) => values.some((v) => Math.abs(v) > 1e-12)))
      .forEach((figure) => chart.draw(charts, figure));
  },

  show() {
    const [curve, transient] = ["curve", "transient"].map(response.table);
    if (curve) {
      response.showCurve(curve);
    }
    if (transient) {
      response.showTransient(transient);
    }
  }
};

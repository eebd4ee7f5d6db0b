// The plots of a study's figures over its sweeps.
/* global chart, inputs, page */
/* exported sweeps */
"use strict";

const sweeps = {
  MOST_CURVES: 7, // beyond so many load cases, their worst alone is drawn

  // For each curve and each of the sweep's `values`, the cases that are there.
  groups(sweep, values, cases) {
    const isFolded = new Set(cases.map((item) => item.load_case)).size > sweeps.MOST_CURVES;
    const places = new Map(values.map((value, index) => [value, index]));
    const curves = new Map();
    for (const item of cases) {
      const name = isFolded ? "all load cases" : item.load_case || "the model";
      if (!curves.has(name)) {
        curves.set(name, values.map(() => []));
      }
      curves.get(name)[places.get(item.values[sweep.name])].push(item);
    }
    return [...curves];
  },

  // The worst of a group is not known if one of its cases lacks the figure.
  extreme(group, name, sense) {
    const values = group.map((item) => item.figures ? item.figures[name] : NaN);
    return values.every(Number.isFinite) ? page.range(values)[sense === "least" ? 0 : 1] : NaN;
  },

  series(curves, figure) {
    return curves.flatMap(([name, groups], index) => {
      const isRange = !figure.sense && groups.some((group) => group.length > 1);
      return (isRange ? ["greatest", "least"] : [figure.sense]).map((sense) => ({
        name: isRange ? `${name}, ${sense}` : name,
        values: groups.map((group) => sweeps.extreme(group, figure.name, sense)),
        colour: chart.COLOURS[index % chart.COLOURS.length],
        dashed: isRange && sense === "least"
      }));
    });
  },

  // Named values stand side by side as points, since nothing lies between them.
  drawPlots(parent, sweep, cases, figures) {
    const isNumeric = sweep.values.every(Number.isFinite);
    const values = isNumeric ? [...sweep.values].sort((a, b) => a - b) : sweep.values;
    const curves = sweeps.groups(sweep, values, cases);
    const apart = {
      strokeWidth: 0,
      pointSize: 4,
      dateWindow: [-0.3, values.length - 0.5],
      axes: {
        x: {ticker: () => [], drawGrid: false},
        y: {axisLabelFormatter: (value) => page.number(value, 7), axisLabelWidth: 58}
      }
    };
    // Where there are checks, the other figures are plotted on the screen alone.
    const isPrinted = ({check, sense}) => check || !sense || !figures.some((one) => one.check);
    const holder = (figure) => page.add(parent, isPrinted(figure) ? "div" : "div.screen-only");
    const isAllZero = ({name, unit}) =>
      cases.every((item) => page.isZero(item.figures?.[name] ?? 0, unit));
    return figures.filter((one) => !isAllZero(one)).map((figure) => chart.draw(holder(figure), {
      title: figure.name,
      unit: figure.unit,
      xLabel: inputs.unitOf(sweep.key) ? `${sweep.key} (${inputs.unitOf(sweep.key)})` : sweep.key,
      x: isNumeric ? values : values.map((_, index) => index),
      series: sweeps.series(curves, figure),
      marks: isNumeric ? [] : values.map((value, x) => ({x, name: String(value)})),
      levels: figure.check && !figure.check.limit_varies
        ? [{value: figure.check.limit, name: "limit"}] : [],
      options: {drawPoints: true, ...isNumeric ? {pointSize: 2} : apart}
    }));
  },

  // `figures` are [{name, unit, sense, check}].
  show(figures) {
    const {sweeps: all, cases} = page.data.summary;
    const section = page.section("Over the sweeps",
      "A point is the worst of the cases that it stands for. " +
      "It is left out if one of them failed, is missing or lacks the figure. " +
      "A figure that is always 0 has no plot.");
    const controls = page.add(section, "div.controls");
    const scope = page.add(section, "p.note.lead.paper-only");
    const area = page.add(section, "div.charts");
    const held = new Map();
    const selects = new Map();
    let over = all.find(({values}) => values.every(Number.isFinite)) || all[0];
    let graphs = [];
    const draw = () => {
      graphs.forEach((graph) => graph.destroy());
      area.replaceChildren();
      selects.forEach((select, sweep) => {
        select.parentElement.hidden = sweep === over;
      });
      scope.textContent = [...held].filter(([sweep, index]) => sweep !== over && index >= 0)
        .map(([sweep, index]) => `Only where ${sweep.name} is ${sweep.values[index]}.`).join(" ");
      const isChosen = (item) => [...held].every(([sweep, index]) =>
        sweep === over || index < 0 || item.values[sweep.name] === sweep.values[index]);
      graphs = sweeps.drawPlots(area, over, cases.filter(isChosen), figures);
    };
    page.select(controls, "Plot over", all.map(({name}) => name), (index) => {
      over = all[index];
      draw();
    }).selectedIndex = all.indexOf(over);
    for (const sweep of all) {
      selects.set(sweep, page.select(controls, sweep.name,
        ["worst of all", ...sweep.values.map(String)], (index) => {
          held.set(sweep, index - 1);
          draw();
        }));
    }
    draw();
  }
};

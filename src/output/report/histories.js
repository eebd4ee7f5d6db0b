// Results against time.
/* global chart, page, results */
/* exported histories */
"use strict";

const histories = {
  MOST_CURVES: 6,
  columns: new Map(), // names to {stride, times, values}

  load() {
    for (const {stride, times, names, values} of page.data.histories || []) {
      const numbers = page.unpack(values);
      names.forEach((name, index) => histories.columns.set(name,
        {stride, times, values: numbers.subarray(index * times.length).subarray(0, times.length)}));
    }
  },

  swing: (name) => results.greatest(name) - results.least(name) || 0,

  // Of too many that match, the largest. A chart has one list of times, which is the largest's.
  choose(pattern, {mustVary, isChange}) {
    const names = [...histories.columns.keys()].filter((name) => pattern.test(name) &&
      (!mustVary || histories.swing(name) > 1e-9 * (1 + Math.abs(results.peak(name)))));
    const size = isChange ? histories.swing : (name) => Math.abs(results.peak(name)) || 0;
    const stride = (name) => histories.columns.get(name).stride;
    const kept = [...names].sort((one, other) => size(other) - size(one))
      .filter((name, _, sorted) => stride(name) === stride(sorted[0]))
      .slice(0, histories.MOST_CURVES);
    return {names: names.filter((name) => kept.includes(name)), count: names.length};
  },

  // `limits` names the checks whose limits are drawn.
  draw(parent, title, names, {limits = [], isChange = false} = {}) {
    const {checks = [], braking} = page.data.summary;
    const columns = names.map((name) => histories.columns.get(name));
    const base = (index) => isChange ? columns[index].values.find(Number.isFinite) : 0;
    return chart.draw(parent, {
      title,
      unit: page.unitOf(names[0]),
      xLabel: "Time (s)",
      x: columns[0].times,
      series: names.map((name, index) =>
        ({name, values: columns[index].values.map((value) => value - base(index))})),
      points: names.flatMap((name, series) => {
        const extreme = results.all.get(name) || {};
        return [[extreme.time_of_min, extreme.min], [extreme.time_of_max, extreme.max]]
          .map(([x, value]) => ({x, value: value - base(series), series}));
      }),
      levels: checks.filter(({name}) => limits.includes(name))
        .map(({limit}) => ({value: limit, name: "limit"})),
      marks: !braking ? [] : [{x: braking.trip_time, name: "trip"},
        ...braking.stopped ? [{x: braking.trip_time + braking.stop_time, name: "stop"}] : []]
    });
  },

  // A list of names, and the chart of the one that is chosen.
  addChoice(parent, label, names, first, options) {
    const controls = page.add(parent, "div.controls");
    const place = page.add(parent, "div");
    let graph = null;
    const draw = (index) => {
      if (graph) {
        graph.destroy();
      }
      place.replaceChildren();
      graph = histories.draw(place, names[index], [names[index]], options);
    };
    page.select(controls, label, names, draw).selectedIndex = first;
    draw(first);
  },

  // Each is a title, the pattern of its results, and options.
  plan() {
    const varying = {mustVary: true};
    const strokes = {limits: ["stroke_min", "stroke_max"]};
    const machinery = histories.columns.has("drive.speed") ? [
      ["Speed of the drive", /^drive\.speed$/],
      ["Pull of the drive", /^drive\.pull$/],
      ["Power of the drive", /^drive\.power$/],
      ["Tension at the drive", /^drive\.tension_/],
      ["Friction used at the drive", /^drive\.friction_used$/, {limits: ["friction_used"]}],
      ["Torque of motors and brakes", /^wheels\..*_torque$/, varying],
      ["Travel of the tensioner", /^tensioner\.travel$/, strokes],
      ["Force on the tensioner", /^tensioner\.force$/]
    ] : [
      ["Speed of the rims", /^wheels\..*\.rim_speed$/],
      ["Pull of the wheels", /^wheels\..*\.pull$/],
      ["Friction used", /^wheels\..*\.friction_used$/, {...varying, limits: ["friction_used"]}],
      ["Slipping arc", /^wheels\..*\.slip_angle$/, varying],
      ["Travel of the slides", /^wheels\..*\.travel$/, {...varying, ...strokes}],
      ["Movement of points", /^points\..*\.position\.[xyz]$/, {...varying, isChange: true}],
      ["Force on points", /^points\..*\.force\.[xyz]$/, varying],
      ["Lowest height", /^ropes\..*\.lowest_z$/, varying]];
    return [
      ["Least and greatest tension", /^ropes\..*\.tension_m(in|ax)$/],
      ...machinery,
      ["Load of riders on their ropes", /^points\.[^.]*\.load$/],
      ["Swing of carriers", /^carriers\..*\.swing_/, varying],
      ["Tilt of bodies", /^points\..*\.body\.tilt$/, varying],
      ["Clearance", /^clearance\./, {limits: ["clearance"]}],
      ["Sag over idler spacing", /^conveyor\.sag$/, {limits: ["sag"]}],
      ["Energy, change since the start", /^energy\.(?!residual|numerical)/, {isChange: true}],
      ["Energy that the balance misses", /^energy\.residual$/]];
  },

  show() {
    if (histories.columns.size === 0) {
      return;
    }
    const isReduced = page.data.histories.some(({stride}) => stride > 1);
    const period = page.quantity((page.data.scene || {}).force_window, "s");
    const section = page.section("Histories",
      "Lines join the saved rows" + (isReduced ? ", reduced to their peaks and troughs" : "") +
      ". Rings mark the extremes over every step, which for contact forces are means over the " +
      `force window${page.data.scene ? ` of ${period}` : ""}. ` +
      "Drag to zoom; double-click to return.");
    const grid = page.add(section, "div.charts");
    for (const [title, pattern, options = {}] of histories.plan()) {
      const {names, count} = histories.choose(pattern, options);
      if (names.length > 0) {
        const share = count > names.length ? `, ${names.length} of ${count} by size` : "";
        histories.draw(grid, title + share, names, options);
      }
    }
    histories.addChoice(section, "Any result", [...histories.columns.keys()], 0);
  }
};

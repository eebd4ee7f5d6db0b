// Results against time.
/* global chart, page, results, tables */
/* exported histories */
"use strict";

const histories = {
  MOST_CURVES: 6,
  columns: new Map(), // names to {stride, times, values}
  measured: new Map(), // names, and "time", to values

  load() {
    for (const {name, values} of page.data.measured?.columns || []) {
      histories.measured.set(name, page.unpack(values));
    }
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
      (!mustVary || !page.isZero(histories.swing(name), page.unitOf(name))));
    const size = isChange ? histories.swing : (name) => Math.abs(results.peak(name)) || 0;
    const stride = (name) => histories.columns.get(name).stride;
    const kept = [...names].sort((one, other) => size(other) - size(one))
      .filter((name, _, sorted) => stride(name) === stride(sorted[0]))
      .slice(0, histories.MOST_CURVES);
    return {names: names.filter((name) => kept.includes(name)), count: names.length};
  },

  // Says why, if a line and the rings of its extremes differ by enough to be seen.
  disagreements(names, unit) {
    const pairs = names.filter((name) => results.all.has(name)).map((name) => ({
      line: page.range(histories.columns.get(name).values),
      rings: [results.least(name), results.greatest(name)]
    }));
    const [low, high] = chart.padded(page.range(pairs.flatMap(({line, rings}) =>
      [...line, ...rings])), unit);
    const passes = (one, other) => Math.max(other[0] - one[0], one[1] - other[1]) >
      0.01 * (high - low);
    const window = page.quantity(page.data.scene?.force_window, "s");
    return [
      ...pairs.some(({line, rings}) => passes(line, rings)) ? ["A line passes its ring: the line " +
        `is of single steps, and the rings, which the checks use, are means over ${window}.`] : [],
      ...pairs.some(({line, rings}) => passes(rings, line))
        ? ["A ring lies beyond its line: that extreme fell between two saved rows."] : []];
  },

  // Adds the measurements of the plot's results, within the run. They have times of their own, so
  // each series is null at those of the other kind.
  overlay(plot, names) {
    const times = histories.measured.get("time") || [];
    const measured = names.filter((name) => histories.measured.has(name));
    const rows = [...plot.x.map((x, row) => ({x, row, isRun: true})),
      ...Array.from(times, (x, row) => ({x, row, isRun: false}))
        .filter(({x}) => x >= plot.x[0] && x <= plot.x[plot.x.length - 1])]
      .sort((one, other) => one.x - other.x);
    const spread = (values, ofRun) => rows.map(({row, isRun}) =>
      isRun === ofRun && (ofRun || Number.isFinite(values[row])) ? values[row] : null);
    const stride = page.data.measured?.stride;
    return measured.length === 0 ? plot : {
      ...plot,
      x: rows.map(({x}) => x),
      series: [...plot.series.map((one) => ({...one, values: spread(one.values, true)})),
        ...measured.map((name) => ({name: `${name}, measured`, dashed: true,
          colour: names.length > 1 ? chart.COLOURS[names.indexOf(name)] : "#000000",
          values: spread(histories.measured.get(name), false)}))],
      notes: [...plot.notes, ...stride > 1 ? [`One measurement in ${stride} is drawn.`] : []]
    };
  },

  // `limits` names the checks whose limits are drawn.
  draw(parent, title, names, {limits = [], isChange = false} = {}) {
    const {checks = [], braking} = page.data.summary;
    const columns = names.map((name) => histories.columns.get(name));
    const base = (index) => isChange ? columns[index].values.find(Number.isFinite) : 0;
    return chart.draw(parent, histories.overlay({
      title,
      unit: page.unitOf(names[0]),
      xLabel: "Time (s)",
      x: columns[0].times,
      series: names.map((name, index) =>
        ({name, values: columns[index].values.map((value) => value - base(index))})),
      notes: histories.disagreements(names, page.unitOf(names[0])),
      points: names.flatMap((name, series) => {
        const extreme = results.all.get(name) || {};
        return [[extreme.time_of_min, extreme.min], [extreme.time_of_max, extreme.max]]
          .map(([x, value]) => ({x, value: value - base(series), series}));
      }),
      levels: checks.filter(({name}) => limits.includes(name))
        .map(({name, limit}) => ({value: limit, name: `limit of ${name}`})),
      marks: !braking ? [] : [{x: braking.trip_time, name: "trip"},
        ...braking.stopped ? [{x: braking.trip_time + braking.stop_time, name: "stop"}] : []]
    }, isChange ? [] : names));
  },

  showMeasured() {
    const misfits = Object.entries(page.data.summary.measured || {});
    if (misfits.length === 0) {
      return;
    }
    const drawn = misfits.map(([name]) => name)
      .filter((name) => histories.columns.has(name) && histories.measured.has(name));
    const section = page.section("Against the measurements", drawn.length === misfits.length ? ""
      : "Measurements that the stored model does not hold are not drawn.");
    tables.add(section, ["Result", "Root mean square of the difference", "Worst difference", "At"],
      misfits.map(([name, {rms, worst, time_of_worst: time}]) => {
        const format = page.format(page.unitOf(name), worst);
        return [name, ...[page.withUnit(format, rms), page.withUnit(format, worst), page.time(time)]
          .map((text) => ({text, kind: "number"}))];
      }));
    const grid = page.add(section, "div.charts");
    drawn.forEach((name) => histories.draw(grid, name, [name]));
  },

  // A list of names, and the chart of the one that is chosen, whose holder is returned.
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
    page.select(controls, label, names, (index) => {
      place.className = "";
      draw(index);
    }).selectedIndex = first;
    draw(first);
    return place;
  },

  // Each is a title, the pattern of its results, and options.
  plan() {
    const varying = {mustVary: true};
    const strokes = {limits: ["stroke_min", "stroke_max"]};
    const drives = results.drives();
    const noun = drives.length > 1 ? "each drive" : "the drive";
    const ofDrives = (own, ofWheel = own) => ({test: (name) => drives.length > 1
      ? drives.some((drive) => name.startsWith(`${drive}.${ofWheel}`))
      : name.startsWith(`drive.${own}`)});
    const machinery = histories.columns.has("drive.speed") ? [
      [`Speed of ${noun}`, ofDrives("speed", "rim_speed")],
      [`Pull of ${noun}`, ofDrives("pull")],
      [`Power of ${noun}`, ofDrives("power")],
      [`Tension at ${noun}`, ofDrives("tension_")],
      [`Friction used at ${noun}`, ofDrives("friction_used"), {limits: ["friction_used"]}],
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
      ["Speed of the winches, paying out", /\.winch\.speed$/],
      ["Tension at the winches", /\.winch\.tension$/],
      ["Rope paid out", /\.winch\.paid_out$/],
      ["Torque of the winches' motors and brakes", /\.winch\..*_torque$/, varying],
      ...machinery,
      ...page.data.summary.track ? [
        ["Travel of the track's tensioners", /^wheels\.track_(up|down)\.travel$/, strokes],
        ["Speed of the carriages", /^carriers\.[^.]*\.speed$/],
        ["Load of a carriage's wheel", /^carriers\..*\.wheel_load$/, {limits: ["wheel_load"]}],
        ["Least haul tension at the carriages", /^carriers\..*\.haul_tension$/]
      ] : [["Load of riders on their ropes", /^points\.[^.]*\.load$/]],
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
      `force window${page.data.scene ? ` of ${period}` : ""}.`,
      "Drag to zoom; double-click to return.");
    const grid = page.add(section, "div.charts");
    for (const [title, pattern, options = {}] of histories.plan()) {
      const {names, count} = histories.choose(pattern, options);
      if (names.length > 0) {
        const share = count > names.length ? `, ${names.length} of ${count} by size` : "";
        histories.draw(grid, title + share, names, options);
      }
    }
    histories.addChoice(section, "Any result", [...histories.columns.keys()], 0)
      .className = "screen-only";
  }
};

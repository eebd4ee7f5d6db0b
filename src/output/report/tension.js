// Tension along a rope: its envelope, and its map over place and time.
/* global chart, design, drawing, film, leastBy, page, paper */
/* exported tension */
"use strict";

const tension = {
  PLACE: "Unstretched distance along the path (m)",

  // The table of spans covers every place of single carriers, which a line's shape does not.
  // A tramway's summary has the same for each of its ropes.
  extremeOfSpans(end, rope) {
    const {track, ropes = {}} = page.data.summary;
    const ends = track ? Object.keys(ropes).filter((name) => !rope || name === rope).map((name) =>
      ({value: ropes[name][`tension_${end}`], place: {subject: `ropes.${name}`}}))
      : design.records("spans").flatMap((span) =>
        [["lower", span.from], ["upper", span.to]].map(([which, name]) => ({
          value: parseFloat(span[`tension_${which}_${end}_N`]),
          place: {subject: /^(top|bottom)$/.test(name) ? `wheels.${name}`
            : `towers.${name}.${span.side}`}
        }))).filter(({value}) => Number.isFinite(value));
    return leastBy(ends, ({value}) => end === "min" ? value : -value);
  },

  // The least or the greatest tension of all, by its `end`, with its place and time. Results of the
  // first release did not keep the place, which only a still shape can then give.
  extreme(end) {
    const sign = end === "min" ? 1 : -1;
    const kept = page.data.tension?.[end];
    if (kept && (kept.position || page.data.summary.analysis === "run")) {
      return {...kept, place: {subject: kept.name.replace(/\.\w+$/, ""), position: kept.position}};
    }
    const ofSpans = page.data.summary.analysis === "line" && tension.extremeOfSpans(end);
    if (ofSpans) {
      return ofSpans;
    }
    const vertex = leastBy((film.frames[0]?.ropes || []).flatMap((vertices, rope) =>
      vertices.map((one) => ({...one, rope}))), (one) => sign * one.tension);
    return vertex && {
      value: kept?.value ?? vertex.tension,
      place: {subject: `ropes.${film.ropeName(vertex.rope)}`, position: vertex.at}
    };
  },

  // Says why, if the tensions that are reported for a rope lie beyond the `range` of its plot.
  disagreements(rope, range) {
    const {extremes = {}, analysis} = page.data.summary;
    const reported = ["min", "max"].map((end) => analysis === "line"
      ? tension.extremeOfSpans(end, film.ropeName(rope))?.value
      : extremes[`ropes.${film.ropeName(rope)}.tension_${end}`]?.[end]);
    const ofLine = page.data.summary.track ? "this plot has the carriers at one place"
      : "this plot spreads the carriers evenly along the rope";
    const cause = analysis === "line" ? ofLine
      : analysis === "run" && !page.data.envelopes ? "this plot is of the last state alone"
        : "it is that at one point, and this plot is of means over elements";
    return reported.flatMap((value, end) => Math.abs(value - range[end]) > 2e-3 * Math.abs(range[1])
      ? [`The ${["least", "greatest"][end]} tension is ${page.amount(value, "N")} and not ` +
        `${page.amount(range[end], "N")}: ${cause}.`] : []);
  },

  drawStill(parent, rope) {
    const vertices = film.frames[0].ropes[rope];
    return chart.draw(parent, {
      title: "Tension",
      unit: "N",
      xLabel: tension.PLACE,
      x: vertices.map((vertex) => vertex.place),
      series: [{name: film.ropeName(rope), values: vertices.map((vertex) => vertex.tension)}],
      marks: film.marks(rope),
      notes: tension.disagreements(rope, page.range(vertices.map((vertex) => vertex.tension)))
    });
  },

  drawEnvelope(parent, rope) {
    const bins = page.unpack(page.data.envelopes[rope]);
    const part = (offset) => bins.filter((_, index) => index % 3 === offset);
    const ends = part(0);
    const places = [0, ...ends.map((end, bin) => (end + (ends[bin - 1] || 0)) / 2),
      ends[ends.length - 1]];
    const toBothEnds = (values) => [values[0], ...values, values[values.length - 1]];
    const [first, last] = [film.frames[0], film.frames[film.frames.length - 1]];
    const state = (frame, colour) => ({
      name: `at ${page.time(frame.time)}`,
      values: film.tensionsAt(frame.ropes[rope], places),
      colour,
      dashed: true
    });
    const strength = (film.scene.ropes[rope] || {}).breaking_force;
    return chart.draw(parent, {
      title: `Envelope of ${film.ropeName(rope)} over every step`,
      unit: "N",
      xLabel: tension.PLACE,
      x: places,
      series: [{name: "greatest", values: toBothEnds(part(2)), colour: "#d55e00"},
        {name: "least", values: toBothEnds(part(1)), colour: "#0072b2"},
        ...(first === last ? [] : [state(first, "#000000")]), state(last, "#009e73")],
      marks: film.marks(rope),
      notes: tension.disagreements(rope, [page.range(part(1))[0], page.range(part(2))[1]]),
      levels: page.range(part(2))[1] > strength / 1.5
        ? [{value: strength, name: "breaking force"}] : []
    });
  },

  // A row for each frame. Where vertices share a column, it takes the one that strays furthest from
  // the first frame, so that a narrow peak is not lost between two pixels.
  sample(rope, width, isChange) {
    const start = film.frames[0].ropes[rope];
    const length = start[start.length - 1].place;
    const places = Array.from({length: width}, (_, column) => length * (column + 0.5) / width);
    const base = film.tensionsAt(start, places);
    return film.frames.map((frame) => {
      const vertices = frame.ropes[rope];
      const row = film.tensionsAt(vertices, places).map((value, column) => value - base[column]);
      const before = film.tensionsAt(start, vertices.map((vertex) => vertex.place));
      vertices.forEach((vertex, index) => {
        const column = Math.min(width - 1, Math.floor(width * vertex.place / length));
        const change = vertex.tension - before[index];
        row[column] = Math.abs(change) > Math.abs(row[column]) ? change : row[column];
      });
      return isChange ? row : row.map((change, column) => change + base[column]);
    });
  },

  // The few columns on a driven wheel would otherwise leave the spans without colour.
  reachOfColours(rows) {
    const peaks = Float64Array.from(rows[0], (_, column) =>
      Math.max(...rows.map((row) => Math.abs(row[column])))).sort();
    const usual = peaks[Math.floor(0.98 * peaks.length)];
    const greatest = peaks[peaks.length - 1];
    return Math.max(Math.min(greatest, 1.25 * usual), 1e-4 * film.tensionRange[1], 1e-6);
  },

  // Returns what the reader should know of the colours.
  drawMap(canvas, rope, isChange) {
    const {context, box} = drawing.begin(canvas, paper.isOn ? 300 : 380);
    const width = Math.round(box.width);
    const rows = tension.sample(rope, width, isChange);
    const found = page.range(rows.flatMap(page.range));
    const reach = tension.reachOfColours(rows);
    const range = isChange ? [-reach, reach] : drawing.spread(found);
    const stops = isChange ? drawing.SIGNED : drawing.RISING;
    const palette = Array.from({length: 256}, (_, index) => drawing.blend(stops, index / 255));
    const shade = (value) =>
      Math.min(255, Math.max(0, Math.round(255 * (value - range[0]) / (range[1] - range[0])) || 0));
    const image = new ImageData(width, rows.length);
    image.data.fill(255);
    rows.forEach((row, frame) => row.forEach((value, column) => image.data.set(
      palette[shade(value)], 4 * (frame * width + column))));
    const sheet = Object.assign(page.add(null, "canvas"), {width, height: rows.length});
    sheet.getContext("2d").putImageData(image, 0, 0);
    const times = film.frames.map((frame) => frame.time);
    const span = [times[0], times[times.length - 1]];
    const edge = (before, after) => Math.round(box.y + box.height *
      (span[1] - (times[Math.max(0, before)] + times[Math.min(times.length - 1, after)]) / 2) /
      (span[1] - span[0]));
    context.imageSmoothingEnabled = false;
    times.forEach((_, frame) => context.drawImage(sheet, 0, frame, width, 1, box.x,
      edge(frame, frame + 1), box.width, edge(frame - 1, frame) - edge(frame, frame + 1)));
    const vertices = film.frames[0].ropes[rope];
    const length = vertices[vertices.length - 1].place;
    const labels = film.marks(rope).map(({name, x}) =>
      ({text: name, x: box.x + box.width * x / length, y: box.y - 8}));
    labels.forEach(({x}) => context.fillRect(x, box.y - 5, 1, 5));
    drawing.labels(context, labels);
    drawing.axes(context, box, {label: tension.PLACE, range: [0, length]},
      {label: "Time (s)", range: span});
    drawing.colourBar(context, box, stops, range, isChange ? "Change of tension" : "Tension");
    return found[0] >= range[0] && found[1] <= range[1] ? "" : "The darkest colours also stand " +
      `for more: from ${page.quantity(found[0], "N")} to ${page.quantity(found[1], "N")}.`;
  },

  // Returns a function that draws the map of a rope.
  addMap() {
    const section = page.section("Tension over place and time",
      "From the frames of the animation. What happens between them is in the envelope.");
    let shown = 0;
    const draw = (rope = shown) => {
      shown = rope;
      note.textContent = tension.drawMap(canvas, rope, choice.selectedIndex === 0);
    };
    const choice = page.select(page.add(section, "div.controls"), "Show",
      ["change since the first frame", "tension"], () => draw());
    const canvas = page.add(section, "canvas.drawing");
    const note = page.add(section, "p.note");
    paper.onLayout(() => draw());
    return draw;
  },

  // Opens on the rope with the greatest tension.
  show() {
    const ropes = film.frames[0].ropes;
    const envelopes = page.data.envelopes;
    const section = page.section("Tension along the rope",
      !envelopes || film.scene.wheels.length === 0 ? ""
      : "On a loop the places stand still and the rope passes through them; on an open rope they " +
        "move with it. Wheels are marked where they are " +
        `at ${page.quantity(film.frames[0].time, "s")}.`);
    const peaks = ropes.map((rope, index) => page.range(envelopes
      ? page.unpack(envelopes[index]).filter((_, place) => place % 3 === 2)
      : rope.map((vertex) => vertex.tension))[1]);
    const controls = page.add(section, "div.controls");
    const place = page.add(section, "div.tall");
    const drawMap = film.frames.length > 1 ? tension.addMap() : () => {};
    let graph = null;
    const draw = (rope) => {
      if (graph) {
        graph.destroy();
      }
      place.replaceChildren();
      graph = (envelopes ? tension.drawEnvelope : tension.drawStill)(place, rope);
      drawMap(rope);
    };
    const tautest = Math.max(0, peaks.indexOf(page.range(peaks)[1]));
    if (ropes.length > 1) {
      page.select(controls, "Rope", ropes.map((_, rope) =>
        `${film.ropeName(rope)}, up to ${page.quantity(peaks[rope], "N")}`), draw)
        .selectedIndex = tautest;
    }
    draw(tautest);
  }
};

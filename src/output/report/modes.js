// The modes: their table and motion, the Campbell diagram, and a ropeway's resonances.
/* global Player, chart, distance, film, page, tables */
/* exported modes */
"use strict";

const modes = {
  list: page.data.summary.modes || [],
  PHASES: 24,
  PLANES: {in: "in plane", out: "out of plane", mixed: "mixed"},
  CAUSES: {
    divergence: "a mode runs away",
    flutter: "a mode flutters",
    slack: "the flow takes all the tension to turn",
    no_steady_shape: "no steady shape is found"
  },

  spanName({span}) {
    const ends = [span.from, span.to].map((name) => name.replace(/^\w+\./, ""));
    const side = ends.map((name) => /\.(up|down)$/.exec(name)).find(Boolean);
    const names = ends.map((name) => name.replace(/\.(up|down)$/, ""));
    return !side ? ends.join("–") // as elsewhere, a ropeway's span is named from its lower end
      : `${(side[1] === "up" ? names : names.reverse()).join("–")},\u00a0${side[1]}\u00a0side`;
  },

  // Those nearest to the line speed come first.
  resonances() {
    const {passing = {}, resonances = []} = page.data.summary;
    const gap = ({speed}) => Math.abs(speed - Math.abs(passing.line_speed));
    return [...resonances].sort((one, other) => gap(one) - gap(other));
  },

  figures() {
    const {campbell = {}, passing = {}} = page.data.summary;
    const nearest = passing.line_speed ? modes.resonances().slice(0, 1) : [];
    return [
      ...nearest.map(({speed, mode, harmonic}) =>
        [`Resonance nearest to ${page.quantity(Math.abs(passing.line_speed), "m/s")}`, speed, "m/s",
          `harmonic ${harmonic} on mode ${mode}, span ${modes.spanName(modes.list[mode - 1])}`]),
      ["Lowest frequency", (modes.list[0] || {}).frequency, "Hz"],
      ["Critical speed", campbell.critical_speed, "m/s"],
      ["Carriers pass at", passing.frequency, "Hz"]];
  },

  // The places at rest, each with its row in a mode's motions, by the name of their part.
  unpackParts() {
    const numbers = page.unpack(page.data.mode_places);
    const parts = new Map(page.data.mode_parts.map((name) => [name, []]));
    for (let row = 0; 5 * row < numbers.length; row++) {
      parts.get(page.data.mode_parts[numbers[5 * row]]).push({
        row,
        place: numbers[5 * row + 1],
        at: page.data.origin.map((origin, axis) => origin + numbers[5 * row + 2 + axis])
      });
    }
    return parts;
  },

  // A frame's ropes as lists of those places, with their tension at rest.
  placeRopes(rest, parts) {
    const ropes = [...parts].filter(([name]) => name.startsWith("ropes."));
    return ropes.slice(0, rest.ropes.length).map(([, places], index) => {
      const tensions = film.tensionsAt(rest.ropes[index], places.map(({place}) => place));
      const vertices = places.map((vertex, node) => ({...vertex, tension: tensions[node]}));
      return (film.scene.ropes[index] || {}).closed ? [...vertices, vertices[0]] : vertices;
    });
  },

  // Returns a function that gives the frames of one period of a mode, with its reach in m.
  animate(rest) {
    const parts = modes.unpackParts();
    const ropes = modes.placeRopes(rest, parts);
    const nodes = ropes.flat();
    const nearest = (at) => nodes.reduce((best, node) =>
      distance(node.at, at) < distance(best.at, at) ? node : best);
    const named = (name) => (parts.get(name) || [{}])[0].row;
    const rows = {
      grips: rest.grips.map((at) => nearest(at).row),
      points: rest.points.map((at, point) =>
        named(`points.${film.scene.points[point].name}`) ?? nearest(at).row),
      carriers: film.scene.carriers.map(({name}) => named(`carriers.${name}`)),
      wheels: film.scene.wheels.map(({name}) => named(name))
    };
    return (index, reach) => {
      const motions = page.unpack(page.data.mode_motions[index]);
      return Array.from({length: modes.PHASES + 1}, (_, step) => {
        const phase = 2 * Math.PI * step / modes.PHASES;
        const [real, imaginary] = [reach * Math.cos(phase), -reach * Math.sin(phase)];
        const move = (at, row) => row === undefined ? at : at.map((part, axis) =>
          part + real * motions[6 * row + axis] + imaginary * motions[6 * row + 3 + axis]);
        const moveMarks = (marks, body) => {
          const [centre, turn] = ["body", "rotation"].map((part) =>
            move([0, 0, 0], named(`points.${film.scene.bodies[body].name}.${part}`)));
          return marks.map((at) => at.map((part, axis) => {
            const [next, last] = [(axis + 1) % 3, (axis + 2) % 3];
            return part + centre[axis] + turn[next] * (at[last] - marks[0][last]) -
              turn[last] * (at[next] - marks[0][next]);
          }));
        };
        return {
          ...rest,
          marks: rest.marks.map(moveMarks),
          time: step / modes.PHASES,
          position_error: 0,
          ropes: ropes.map((rope) => rope.map((node) => ({...node, at: move(node.at, node.row)}))),
          ...Object.fromEntries(Object.entries(rows).map(([kind, list]) =>
            [kind, rest[kind].map((at, body) => move(at, list[body]))]))
        };
      });
    };
  },

  // Sway of a model that is seen from the side shows in the plan, or from the end if it is upright.
  viewOf(mode, fitting, [length, , height]) {
    if (mode.plane === "in") {
      return fitting;
    }
    return mode.plane === "mixed" || fitting !== 0 ? 3 : length > height ? 1 : 2;
  },

  // The motion at its greatest reach along each rope, as the parts along it, across it and upward.
  drawProfile(parent, index) {
    const motions = page.unpack(page.data.mode_motions[index]);
    const {rope} = modes.list[index].span;
    const nodes = modes.unpackParts().get(`ropes.${rope}`) || [];
    const parts = nodes.map(({row}, node) => {
      const [from, to] = [nodes[node - 1] || nodes[node], nodes[node + 1] || nodes[node]];
      const chord = to.at.map((part, axis) => part - from.at[axis]);
      const move = Array.from(motions.subarray(6 * row, 6 * row + 3));
      const length = Math.hypot(...chord) || 1;
      const along = move.reduce((sum, part, axis) => sum + part * chord[axis], 0) / length;
      return [along, ...move.map((part, axis) => part - along * chord[axis] / length)];
    });
    parent.replaceChildren();
    chart.draw(parent, {
      title: `Mode ${modes.list[index].mode} along ${rope}, for a reach of 1`,
      unit: "",
      xLabel: "Unstretched distance along the path (m)",
      x: nodes.map(({place}) => place),
      series: ["along", "across, in x", "across, in y", "across, in z"].map((name, part) =>
        ({name, values: parts.map((list) => list[part])}))
    });
  },

  showMotion() {
    const rest = film.frames[0];
    const framesOf = modes.animate(rest);
    const sizes = [0, 1, 2].map((axis) => {
      const [least, greatest] = page.range(rest.ropes.flat().map(({at}) => at[axis]));
      return greatest - least;
    });
    const size = Math.max(...sizes);
    const reaches = [0.0003, 0.003, 0.01, 0.03, 0.1].map((share) =>
      Number((share * size).toPrecision(1)));
    film.frames = framesOf(0, reaches[2]);
    const player = new Player("Shapes of the modes");
    player.stage.ghost = rest.ropes;
    const profile = page.add(player.note.parentNode, "div");
    const choose = (isNew) => {
      const mode = modes.list[choice.selectedIndex];
      if (isNew) { // much motion along a rope would only throw it off its wheels
        reach.selectedIndex = mode.shares.along_rope > 0.9 ? 0 : 3;
        modes.drawProfile(profile, choice.selectedIndex);
      }
      player.subject = `Mode ${choice.value}, drawn with a reach of ${reach.value}. `;
      film.frames = framesOf(choice.selectedIndex, reaches[reach.selectedIndex]);
      if (isNew) {
        player.setView(modes.viewOf(mode, player.fittingView([rest]), sizes), 1);
      }
      player.show();
    };
    const choice = page.select(player.choices, "Mode",
      modes.list.slice(0, page.data.mode_motions.length).map((mode) =>
        `${mode.mode}: ${page.quantity(mode.frequency, "Hz")}, ` +
        `${modes.PLANES[mode.plane]}, ${modes.spanName(mode)}`),
      () => choose(true));
    const reach = page.select(player.choices, "Drawn with a reach of",
      reaches.map((length) => page.quantity(length, "m")), () => choose(false));
    choose(true);
  },

  showTable() {
    const percent = (share) => Math.round(100 * share);
    const turns = modes.list.some((mode) => mode.shares.turning > 0);
    const shares = ["span", "along_rope", "swinging", "wheels", ...turns ? ["turning"] : []];
    tables.add(page.section("Modes", "The last columns are per cent of the kinetic energy: in " +
      "that span, along the rope, in the swing of carriers, and in wheels." +
      (turns ? " Turning is that of rods' sections and of rigid bodies." : "")),
      ["Mode", {text: "Frequency", unit: "Hz", digits: 5}, {text: "Growth rate", unit: "1/s"},
        "Plane", "Rope", "Span", "In span", "Along", "Swing", "Wheels",
        ...turns ? ["Turning"] : []],
      modes.list.map((mode) => [
        mode.mode, mode.frequency,
        mode.growth_rate > 0 ? {text: `${page.number(mode.growth_rate)} UNSTABLE`, kind: "bad"}
          : mode.growth_rate,
        mode.plane, mode.span.rope, modes.spanName(mode),
        ...shares.map((key) => percent(mode.shares[key]))]));
  },

  // Each curve is the n-th mode in the plane, or out of it, so that the two kinds may cross.
  campbellCurves() {
    const numbers = page.unpack(page.data.campbell);
    const speeds = [];
    const curves = new Map();
    let ranks = [0, 0];
    for (let row = 0; row < numbers.length; row += 5) {
      const [speed, mode, frequency, growth, isOut] = numbers.subarray(row, row + 5);
      if (mode === 1) {
        speeds.push(speed);
        ranks = [0, 0];
      }
      const name = `${isOut ? "out" : "in"} ${++ranks[isOut]}`;
      if (!curves.has(name)) {
        curves.set(name, {name, dashed: isOut === 1, rank: ranks[isOut], points: []});
      }
      curves.get(name).points[speeds.length - 1] = [frequency, growth];
    }
    return {speeds, curves: [...curves.values()].filter(({rank}) => rank <= 7)};
  },

  showCampbell() {
    const {critical_speed: critical, highest_speed: highest, cause} = page.data.summary.campbell;
    const section = page.section("Campbell diagram", cause
      ? `Beyond the critical ${page.quantity(critical, "m/s", 5)}, ${modes.CAUSES[cause]}.`
      : page.data.summary.status === "ok"
        ? `There is no critical speed up to ${page.quantity(highest, "m/s")}.`
        : "It is cut short.");
    const {speeds, curves} = modes.campbellCurves();
    const changes = curves.some(({points}) => points.some(([, growth]) => growth !== 0));
    const plots = [["Frequency", "Hz"], ...changes ? [["Growth rate", "1/s"]] : []];
    plots.forEach(([title, unit], column) =>
      chart.draw(section, {
        title,
        unit,
        xLabel: "Speed of the flow (m/s)",
        x: speeds,
        series: curves.map(({name, dashed, rank, points}) => ({
          name,
          dashed,
          colour: chart.COLOURS[rank - 1],
          values: speeds.map((_, row) => (points[row] || [])[column])
        })),
        marks: cause ? [{x: critical, name: "critical"}] : []
      }));
  },

  showResonances() {
    const {passing} = page.data.summary;
    const resonances = modes.resonances();
    const lineSpeed = Math.abs(passing.line_speed);
    const section = page.section("Resonance with passing carriers",
      `Carriers are ${page.quantity(passing.spacing, "m")} apart. A mode resonates where a ` +
      "harmonic of their passing meets its frequency. The list is complete up to " +
      `${page.quantity(passing.complete_to, "m/s", 3)}, and begins nearest to the line speed.`);
    const highest = lineSpeed > 0 ? 1.5 * lineSpeed : passing.complete_to;
    const near = resonances.filter(({speed}) => speed <= highest);
    const [, harmonics] = page.range([1, ...resonances.map(({harmonic}) => harmonic)]);
    chart.draw(section, {
      title: "Frequency of passing, and the modes that it meets",
      unit: "Hz",
      xLabel: "Line speed (m/s)",
      x: [0, highest],
      series: Array.from({length: harmonics}, (_, index) =>
        ({name: `harmonic ${index + 1}`, values: [0, (index + 1) * highest / passing.spacing]})),
      points: near.map(({speed, mode, harmonic}) =>
        ({x: speed, value: modes.list[mode - 1].frequency, series: harmonic - 1})),
      marks: [{x: lineSpeed, name: "line speed"}],
      options: {drawPoints: false}
    });
    const offset = (speed) => lineSpeed > 0 ? 100 * (speed / lineSpeed - 1) : NaN;
    tables.add(section, [{text: "Resonates at", unit: "m/s"},
      {text: "From the line speed", unit: "%", digits: 3}, "Harmonic", "Mode",
      {text: "Frequency", unit: "Hz"}, "Span"],
    near.map(({speed, mode, harmonic}) => [speed, offset(speed), harmonic, mode,
      modes.list[mode - 1].frequency, modes.spanName(modes.list[mode - 1])]));
  },

  show() {
    if (page.data.summary.passing) {
      modes.showResonances();
    }
    modes.showMotion();
    modes.showTable();
    if (page.data.campbell) {
      modes.showCampbell();
    }
  }
};

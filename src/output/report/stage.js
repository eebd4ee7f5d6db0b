// Draws one frame, in a parallel projection: ground, rails, wheels, ropes, carriers and points.
/* global drawing, film, loads */
/* exported Stage, dot */
"use strict";

const dot = (one, other) => one[0] * other[0] + one[1] * other[1] + one[2] * other[2];
const cross = ([x, y, z], [u, v, w]) => [y * w - z * v, z * u - x * w, x * v - y * u];
const shifted = (place, factor, way) => place.map((part, axis) => part + factor * way[axis]);
const unit = (way) => way.map((part) => part / (Math.hypot(...way) || 1));

// Corners [x, z, x, z, ...] as positions.
const cornersOf = (list) =>
  Array.from({length: list.length / 2}, (_, index) => [list[2 * index], 0, list[2 * index + 1]]);

// Places round a rigid body's ring, from its centre and the tips of its own x and y.
const ringOf = ({radius}, [centre, ...tips]) => Array.from({length: 49}, (_, index) =>
  tips.reduce((place, tip, axis) => shifted(place,
    radius * Math.cos(Math.PI * (index / 24 - axis / 2)), shifted(tip, -1, centre)), centre));

class Stage {
  constructor(canvas) {
    this.canvas = canvas;
    this.height = 400;
    this.view = Stage.VIEWS[0];
    this.stretch = 1; // of the upright scale
    this.side = 0; // the sign of the y that is shown, or 0 for all
    this.centre = [0, 0]; // m, in the view
    this.scale = 1; // pixels for each metre across
    this.ghost = []; // ropes to draw faintly, behind those of the frame
    this.mark = null; // a position to ring
    this.terrain = cornersOf(film.scene.terrain);
    this.path = loads.path().map((row) => [Number(row.x_m), 0, Number(row.z_m)]);
  }

  // A view along the line or across it shows a line that turns as if it were straight.
  seen(place, view = this.view) {
    return view.lineLabel ? film.plan.unroll(place) : place;
  }

  // The ranges, across and up, of all that moves or stands in any frame.
  extent(view = this.view, frames = film.frames) {
    const ranges = [[Infinity, -Infinity], [Infinity, -Infinity]];
    const includeSeen = (place, reach = 0) => ranges.forEach((range, index) => {
      const value = dot(place, index === 0 ? view.right : view.up);
      range[0] = Math.min(range[0], value - reach);
      range[1] = Math.max(range[1], value + reach);
    });
    const include = (place) => includeSeen(this.seen(place, view));
    for (const frame of frames) {
      frame.ropes.forEach((rope) => rope.forEach((vertex) => include(vertex.at)));
      [...frame.carriers, ...frame.points].forEach((place) => include(place));
      film.scene.bodies.forEach((body, index) =>
        ringOf(body, frame.marks[index]).forEach((place) => include(place)));
    }
    film.scene.wheels.forEach((wheel) => {
      if (wheel.kind === "wheel") {
        this.arc(wheel, wheel.centre, 0, 2 * Math.PI).forEach((place) => include(place));
      }
    });
    const [from, to] = ranges[0];
    if (view.showsGround) {
      this.terrain.filter(([x]) => x >= from && x <= to).forEach((place) => includeSeen(place));
    }
    return ranges;
  }

  fit([across, up]) {
    const box = drawing.box(this.canvas, this.height);
    this.centre = [(across[0] + across[1]) / 2, (up[0] + up[1]) / 2];
    this.scale = Math.min((box.width - 60) / (across[1] - across[0]),
      (box.height - 50) / (this.stretch * (up[1] - up[0])), 1e6);
  }

  project(place) {
    return this.projectSeen(this.seen(place));
  }

  projectSeen(place) {
    const {box, centre, scale, view} = this;
    return [box.x + box.width / 2 + scale * (dot(place, view.right) - centre[0]),
      box.y + box.height / 2 - scale * this.stretch * (dot(place, view.up) - centre[1])];
  }

  isShown(place) {
    return this.side === 0 || film.plan.unroll(place)[1] * this.side >= 0;
  }

  // With `areSeen` the places are already in the view's coordinates, as the terrain's are.
  trace(places, areSeen = false) {
    this.context.beginPath();
    places.forEach((place) =>
      this.context.lineTo(...areSeen ? this.projectSeen(place) : this.project(place)));
  }

  stroke(places, colour, width, areSeen = false) {
    this.trace(places, areSeen);
    this.context.strokeStyle = colour;
    this.context.lineWidth = width;
    this.context.stroke();
  }

  fill(colour) {
    this.context.fillStyle = colour;
    this.context.fill();
  }

  label(text, place, rise = 9) {
    const [x, y] = this.project(place);
    const box = this.box;
    if (x > box.x && x < box.x + box.width && y > box.y && y < box.y + box.height) {
      this.labels.push({text, x, y: y - rise});
    }
  }

  // Angles are right-handed about the axis, and for a tower from where the rope touches it.
  arc(wheel, centre, from, to) {
    const hint = wheel.touch ? shifted(wheel.touch, -1, wheel.centre)
      : Math.abs(wheel.axis[0]) < 0.9 ? [1, 0, 0] : [0, 1, 0];
    const second = unit(cross(wheel.axis, hint));
    const first = cross(second, wheel.axis);
    const pixels = wheel.radius * this.scale * this.stretch;
    const count = Math.ceil(Math.min(720, 12 + 2 * (to - from) * Math.sqrt(pixels)));
    return Array.from({length: count + 1}, (_, index) => {
      const angle = from + (to - from) * index / count;
      return shifted(shifted(centre, wheel.radius * Math.cos(angle), first),
        wheel.radius * Math.sin(angle), second);
    });
  }

  // A ground is level beyond its corners; terrain ends with them.
  drawGround(corners, isEndless) {
    const reach = this.box.width / this.scale;
    const [first, last] = [corners[0], corners[corners.length - 1]];
    const line = !isEndless ? corners : [
      [Math.min(first[0], this.centre[0] - reach), 0, first[2]], ...corners,
      [Math.max(last[0], this.centre[0] + reach), 0, last[2]]];
    this.trace(line, true);
    for (const end of [line[line.length - 1], line[0]]) {
      this.context.lineTo(this.projectSeen(end)[0], this.height);
    }
    this.fill("#e9e4d6");
    this.stroke(line, "#9a8c68", 1, true);
  }

  drawSurroundings() {
    const {grounds, tracks, idlers} = film.scene;
    if (this.terrain.length > 0) {
      this.drawGround(this.terrain, false);
    }
    grounds.filter((list) => list.length > 0 && !film.plan.isGiven).forEach((list) =>
      this.drawGround(cornersOf(list), true));
    tracks.forEach((track) => this.stroke(cornersOf(track), "#aab2bc", 1));
    this.context.fillStyle = "#6b7580";
    for (const [x, y] of cornersOf(idlers).map((place) => this.project(place))) {
      this.context.fillRect(x - 1, y + 2, 2, 4);
    }
  }

  // The rails of stations are broad bands behind the rope, wide enough to show on a whole line.
  drawRails() {
    for (const rail of film.scene.rails) {
      this.stroke(rail.filter((place) => this.isShown(place)), "#9fd0c6",
        Math.max(9, Math.min(16, 0.8 * this.scale)));
    }
  }

  drawMast(place) {
    const top = this.seen(place);
    const after = this.terrain.findIndex(([x]) => x >= top[0]);
    if (after > 0 && this.view.showsGround) {
      const [from, to] = [this.terrain[after - 1], this.terrain[after]];
      const height = from[2] + (to[2] - from[2]) * (top[0] - from[0]) / (to[0] - from[0]);
      this.stroke([top, [top[0], top[1], height]], "#8a94a0", 2, true);
    } else if (this.view.showsGround) {
      this.stroke([top, shifted(top, -12 / (this.scale * this.stretch), [0, 0, 1])], "#8a94a0", 2,
        true);
    }
  }

  // A drum on its frame, large enough to be seen at any scale. Its spoke turns as it winds.
  drawWinch(winch, centre, angle) {
    const [x, y] = this.project(centre);
    const reach = Math.max(8, winch.radius * this.scale);
    const {context} = this;
    context.fillStyle = "#55606c";
    context.fillRect(x - reach, y + reach - 1, 2 * reach, 3);
    context.beginPath();
    context.arc(x, y, reach, angle, angle + 2 * Math.PI);
    context.lineTo(x, y);
    this.fill("#e0b45c");
    context.strokeStyle = "#55606c";
    context.lineWidth = 1.5;
    context.stroke();
  }

  // A track rope's counterweight, or the frame of a slack carrier.
  drawFitting(place, size) {
    const [x, y] = this.project(place);
    this.context.fillStyle = "#55606c";
    this.context.fillRect(x - size, y, 2 * size, 2 * size);
  }

  drawWheel(wheel, centre, angle) {
    const name = film.wheelName(wheel).replace(/\.(track_)?(up|down)$/, "");
    if (wheel.kind === "slide") {
      this.drawFitting(centre, 5);
      return;
    }
    if (wheel.touch && "hangs_from" in wheel) {
      const place = shifted(wheel.touch, 1, shifted(centre, -1, wheel.centre));
      this.drawFitting(place, 2.5);
      this.label(name, place);
      return;
    }
    if (wheel.touch) {
      this.drawMast(wheel.touch);
      this.label(name, wheel.touch);
      if (wheel.kind === "arc") {
        const reach = Math.abs(wheel.wrap || 0) / 2 + 0.04;
        this.stroke(this.arc(wheel, centre, -reach, reach), "#b4bcc6", 7);
      }
      return;
    }
    const rim = this.arc(wheel, centre, angle, angle + 2 * Math.PI);
    this.trace(rim);
    this.fill("#c9d0d899");
    this.stroke(rim, "#55606c", 1);
    if (wheel.kind === "wheel") {
      this.stroke([centre, rim[0]], "#55606c", 1);
      this.drawMast(this.terrain.length > 0 ? centre : [NaN, NaN, NaN]);
      const top = Math.min(...rim.map((place) => this.project(place)[1]));
      this.label(film.wheelName(wheel), centre, this.project(centre)[1] - top + 8);
    }
  }

  // The far half is drawn first. A segment is cut where its tension changes colour.
  drawRopes(frame, range) {
    const ropes = film.kinkedRopes(frame);
    const away = cross(this.view.up, this.view.right);
    const middle = dot(this.seen(frame.ropes[0][0].at), away) + 1e-3;
    const share = (vertex) => (vertex.tension - range[0]) / (range[1] - range[0]);
    this.context.lineCap = "round";
    for (const isFar of [true, false]) {
      for (const rope of ropes) {
        for (let index = 1; index < rope.length; index++) {
          const [from, to] = [rope[index - 1], rope[index]];
          const isOnSide = (dot(this.seen(to.at), away) > middle) === isFar;
          if (isOnSide && !to.endsGap && this.isShown(to.at)) {
            const pieces = 1 + Math.floor(24 * Math.abs(share(to) - share(from)));
            const chord = shifted(to.at, -1, from.at);
            for (let piece = 0; piece < pieces; piece++) {
              const own = share(from) + (share(to) - share(from)) * (piece + 0.5) / pieces;
              this.stroke([piece, piece + 1].map((end) => shifted(from.at, end / pieces, chord)),
                drawing.colour(drawing.RISING, own), 2.5);
            }
          }
        }
      }
    }
  }

  drawRigidBodies(frame) {
    film.scene.bodies.forEach((body, index) => {
      const ring = ringOf(body, frame.marks[index]);
      const [x, y] = this.project(frame.marks[index][0]);
      const point = frame.points[body.point] || frame.marks[index][0];
      [0, 12, 24, 36].forEach((corner) => this.stroke([point, ring[corner]], "#55606c", 1));
      this.stroke(ring, "#1b7a6a", 3);
      this.context.fillStyle = "#1b7a6acc";
      this.context.fillRect(x - 3, y - 3, 6, 6);
    });
  }

  // A bar joins the bogies of a carriage to its grip, unless they wait in a station.
  drawBogie(frame, point, index) {
    const [at, grip] = [frame.points[index], frame.grips[point.bogie_of]];
    if (grip && this.isShown(at) && Math.abs(at[0] - grip[0]) + Math.abs(at[1] - grip[1]) < 5) {
      const radius = Math.max(2, Math.min(12, 0.25 * this.scale));
      const [x, y] = this.project(at);
      this.stroke([at, grip], drawing.INK, Math.max(2, radius / 2));
      this.context.beginPath();
      this.context.arc(x, y - radius, radius, 0, 2 * Math.PI);
      this.fill(drawing.INK);
    }
  }

  drawBodies(frame) {
    this.drawRigidBodies(frame);
    film.scene.carriers.forEach((carrier, index) => {
      const [grip, centre] = [frame.grips[index], frame.carriers[index]];
      if (this.isShown(grip) && !((frame.time ?? 0) <= carrier.lands_at)) {
        const [x, y] = this.project(centre);
        const reach = Math.max(2.5, Math.min(60, (carrier.depth || 0) * this.scale));
        this.stroke([grip, centre], drawing.INK, 1);
        this.context.fillStyle = "#1b7a6acc";
        this.context.fillRect(x - reach, y - reach, 2 * reach, 2 * reach);
        if (this.scale > 8) {
          this.label(carrier.name, centre, -reach - 13);
        }
      }
    });
    const labelCount = this.labels.length;
    film.scene.points.forEach((point, index) => {
      if ("bogie_of" in point) {
        this.drawBogie(frame, point, index);
        return;
      }
      if (/^track_(up|down)_(bottom|top)$/.test(point.name) ||
        film.scene.wheels.some((wheel) => wheel.hangs_from === index)) {
        return;
      }
      this.context.beginPath();
      this.context.arc(...this.project(frame.points[index]), 3.5, 0, 2 * Math.PI);
      this.fill(point.held ? drawing.INK : "#fff");
      this.context.strokeStyle = drawing.INK;
      this.context.lineWidth = 1;
      this.context.stroke();
      this.label(point.name, frame.points[index]);
    });
    if (this.labels.length - labelCount > 60) { // the names would hide a net
      this.labels.length = labelCount;
    }
  }

  draw(frame) {
    Object.assign(this, drawing.begin(this.canvas, this.height), {labels: []});
    const {context, box, view} = this;
    const range = drawing.spread(film.tensionRange);
    context.save();
    context.rect(box.x, box.y, box.width, box.height);
    context.clip();
    if (view.showsGround) {
      this.drawSurroundings();
    }
    this.drawRails();
    film.scene.wheels.forEach((wheel, index) => {
      const angle = frame.angles ? frame.angles[index] : 0;
      if (wheel.kind === "winch") {
        this.drawWinch(wheel, frame.wheels[index], angle);
      } else if (wheel.kind === "wheel" || this.isShown(wheel.centre)) {
        this.drawWheel(wheel, frame.wheels[index], angle);
      }
    });
    this.ghost.forEach((rope) => this.stroke(rope.map(({at}) => at), "#aab2bc", 1));
    if (view.showsGround && this.path.length > 0) {
      context.setLineDash([4, 4]);
      this.stroke(this.path, "#1b7a6a", 1);
      context.setLineDash([]);
    }
    this.drawRopes(frame, range);
    this.drawBodies(frame);
    if (this.mark) {
      context.beginPath();
      context.arc(...this.project(this.mark), 14, 0, 2 * Math.PI);
      Object.assign(context, {strokeStyle: "#b3261e", lineWidth: 2}).stroke();
    }
    drawing.labels(context, this.labels);
    context.restore();
    const around = (centre, reach) => [centre - reach, centre + reach];
    const stretched = this.stretch === 1 ? "" : `, stretched ${this.stretch} times`;
    drawing.axes(context, box,
      {
        label: (film.plan.isGiven && view.lineLabel) || view.labels[0],
        range: around(this.centre[0], box.width / 2 / this.scale)
      },
      {
        label: view.labels[1] + stretched,
        range: around(this.centre[1], box.height / 2 / this.scale / this.stretch)
      });
    drawing.colourBar(context, box, drawing.RISING, range, "Tension");
  }
}

Stage.VIEWS = [
  {
    name: "Side",
    right: [1, 0, 0],
    up: [0, 0, 1],
    labels: ["x (m)", "z (m)"],
    lineLabel: "Distance along the line (m)",
    showsGround: true
  },
  {name: "Plan", right: [1, 0, 0], up: [0, 1, 0], labels: ["x (m)", "y (m)"]},
  {
    name: "End",
    right: [0, 1, 0],
    up: [0, 0, 1],
    labels: ["y (m)", "z (m)"],
    lineLabel: "To the left of the line (m)"
  },
  {
    name: "Oblique",
    right: unit([2, 1, 0]),
    up: unit([-1, 2, 5]),
    labels: ["Across the view (m)", "Up the view (m)"]
  }];

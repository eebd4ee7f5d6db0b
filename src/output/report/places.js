// Names the `where` of a finding as an engineer would: by tower, span, pulley or side of the belt.
/* global LinePlan */
/* exported Places, distance, leastBy */
"use strict";

const NEAR = /^(.*) near \((\S+), (\S+), (\S+)\)$/;
const TOWER_REACH = 1; // m along the line, beyond the end of a battery or a shoe

const distance = (one, other) => Math.hypot(...one.map((part, axis) => part - other[axis]));
const leastBy = (list, measure) =>
  list.reduce((best, item) => measure(item) < measure(best) ? item : best, list[0]);
const lastName = ({name}) => name.replace(/^\w+\./, "").replace(/\.(track_)?(up|down)$/, "");
const metres = (value) => `${(Math.round(10 * value) / 10 + 0).toFixed(1)}\u00a0m`;
const ordinal = (count) =>
  count + ((count % 100 < 11 || count % 100 > 13) && ["", "st", "nd", "rd"][count % 10] || "th");

class Places {
  constructor({wheels = [], tracks = [], points = [], plan, carrying_tracks = 1} = {}) {
    this.plan = new LinePlan(plan);
    this.towers = []; // each with its half length; a battery's rollers follow it in the list
    for (const wheel of wheels) {
      const last = this.towers[this.towers.length - 1];
      if (wheel.touch) {
        this.towers.push({...wheel, reach: wheel.radius * Math.abs(wheel.wrap || 0) / 2});
      } else if (wheel.kind === "roller" && last) {
        last.reach = Math.max(last.reach,
          Math.abs(this.plan.unroll(wheel.centre)[0] - this.plan.unroll(last.touch)[0]));
      }
    }
    this.wheels = wheels.filter(({kind}) => kind === "wheel");
    this.tracks = tracks;
    this.carryingTracks = carrying_tracks;
    this.anchors = points.filter(({held}) => held);
  }

  // The subject's dotted name, and its position if that is given.
  static parse(where = "") {
    const match = NEAR.exec(where);
    return match ? {subject: match[1], position: match.slice(2).map(Number)} : {subject: where};
  }

  wheel(name) {
    if (this.towers.length > 0 && /^(top|bottom)$/.test(name)) {
      return `${name} bullwheel`;
    }
    return this.tracks.length > 0 ? `${name} pulley` : `wheel ${name}`;
  }

  subject(subject) {
    const forms = [
      [/^towers\.(.*)\.(up|down)(?:\.rollers\.(\d+))?$/, (name, side, roller) =>
        `tower ${name}, ${side} side${roller ? `, ${ordinal(Number(roller) + 1)} roller` : ""}`],
      [/^towers\.(.*)\.track_(up|down)$/, (name, side) => `saddle of tower ${name}, ${side} side`],
      [/^ropes\.track_(up|down)$/, () => "track rope"],
      [/^wheels\.track_(up|down)$/, (side) => `track's tensioner, ${side} side`],
      [/^(the rope on )?wheels\.(.*)$/, (rope, name) => (rope || "") + this.wheel(name)],
      [/^carriers\.(.*)\.swing_(\w+)$/, (name, way) => `carrier ${name} (swing ${way})`],
      [/^clearance\.(\w+)$/, (kind) => kind === "rope" ? "under the rope" : "under a carrier"],
      [/^(.*)conveyor\.(carry|return)\.(curve|transition)s\.(.*)$/, (part, side, kind, name) =>
        `${part}${kind} ${name}, ${side === "carry" ? "carrying" : side} side`],
      [/^conveyor\.carry$/, () => "carrying side"],
      [/^spans\.(up|down)$/, (side) => `${side} side`],
      [/^ropes\.(haul|belt)$/, (name) => name === "haul" ? "haul rope" : name],
      [/^(the rope on )?points\.(.*)\.winch$/, (rope, name) => `${rope || ""}winch ${name}`],
      [/^(carrier|point|rope)s\.(.*)$/, (kind, name) => `${kind} ${name}`]];
    const [pattern, form] = forms.find(([one]) => one.test(subject)) || [/(.*)/, String];
    return form(...pattern.exec(subject).slice(1));
  }

  // Null off the ends of the line.
  onRopeway(position) {
    const sideOf = ({name}) => name.split(/[._]/).pop();
    const [x, left] = this.plan.unroll(position);
    const side = this.plan.isGiven ? left < 0 ? "up" : "down"
      : sideOf(leastBy(this.towers, ({touch}) => distance(touch, position)));
    const marks = [...this.towers.filter((tower) => sideOf(tower) === side),
      ...this.wheels.filter(({name}) => /^wheels\.(top|bottom)$/.test(name))]
      .map((mark) => ({...mark, x: this.plan.unroll(mark.touch || mark.centre)[0]}))
      .sort((one, other) => one.x - other.x);
    const tower = leastBy(marks, (mark) => Math.abs(mark.x - x));
    if (tower.touch && Math.abs(tower.x - x) <= tower.reach + TOWER_REACH) {
      return `at tower ${lastName(tower)}, ${side} side`;
    }
    const next = marks.findIndex((mark) => mark.x > x);
    return next < 1 ? null : `in span ${lastName(marks[next - 1])}–${lastName(marks[next])}, ` +
      `${side} side, ${metres(x - marks[next - 1].x)} from ${lastName(marks[next - 1])}`;
  }

  // The first tracks are those of the carrying side, and the others return. Null if it is on none.
  onConveyor([x, , z]) {
    const gaps = this.tracks.map((track) => {
      const next = track.findIndex((value, index) => index % 2 === 0 && index > 0 && value >= x);
      const [x0, z0, x1, z1] = next < 0 ? [] : track.slice(next - 2, next + 2);
      return x >= x0 - 0.1 ? Math.abs(z0 + (z1 - z0) * (x - x0) / (x1 - x0) - z) : Infinity;
    });
    const least = Math.min(...gaps);
    const side = gaps.indexOf(least) < this.carryingTracks ? "carrying" : "return";
    return least < 1 ? `on the ${side} side at x\u00a0=\u00a0${metres(x)}` : null;
  }

  // A position comes rounded to 0.1 m, so a small wheel is named only if no other is as near.
  position(position) {
    const gap = ({centre, radius}) => distance(centre, position) - 1.15 * radius;
    const wheels = this.wheels.filter((wheel) => gap(wheel) < 0.1);
    const anchors = this.anchors.filter(({at}) => distance(at, position) < 0.09);
    if (wheels.length + anchors.length === 1) {
      return wheels.length > 0 ? `at ${this.wheel(lastName(wheels[0]))}`
        : `at point ${anchors[0].name}`;
    }
    return (this.towers.length > 0 ? this.onRopeway(position) : this.onConveyor(position)) ||
      `near (${position.map((part) => metres(part).slice(0, -2)).join(", ")})\u00a0m`;
  }

  name({subject, position}) {
    return this.subject(subject) + (position ? ` ${this.position(position)}` : "");
  }

  // An incident's sentence or a check's note, with its place named.
  inSentence({note = "", text = note, where}) {
    return where ? text.replace(where, () => this.name(Places.parse(where))) : text;
  }
}

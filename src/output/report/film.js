// The scene and its frames, unpacked, in the model's coordinates.
/* global LinePlan, distance, page */
/* exported film */
"use strict";

const film = {
  plan: new LinePlan(page.data.scene?.plan),
  scene: {
    ropes: (page.data.rope_names || []).map((name) => ({name})),
    rails: [],
    wheels: [], carriers: [], points: [], terrain: [], grounds: [], tracks: [], idlers: [],
    bodies: [], ...page.data.scene
  },

  // Each has `time`, `ropes` as lists of {at, tension, place}, and the places of the bodies.
  frames: [],

  unpackRopes(text) {
    const numbers = page.unpack(text);
    const ropes = [];
    for (let index = 0; index < numbers.length; index += 5) {
      if (numbers[index + 4] === 0) {
        ropes.push([]);
      }
      ropes[ropes.length - 1].push({
        at: page.data.origin.map((origin, axis) => origin + numbers[index + axis]),
        tension: numbers[index + 3],
        place: numbers[index + 4],
        endsGap: numbers[index + 4] > 0 && numbers[index + 4] - numbers[index - 1] < 1e-30
      });
    }
    return ropes;
  },

  unpackBodies(text) {
    const {wheels, carriers, points, bodies} = film.scene;
    const numbers = text ? page.unpack(text) : null;
    let next = 0;
    const places = (list, key) => list.map((body) =>
      numbers ? page.data.origin.map((origin) => origin + numbers[next++]) : body[key]);
    return {
      wheels: places(wheels, "centre"),
      grips: places(carriers, "grip"),
      carriers: places(carriers, "centre"),
      points: places(points, "at"),
      marks: bodies.map(({marks}) => places(marks.map((at) => ({at})), "at")),
      angles: numbers ? numbers.subarray(next) : null
    };
  },

  load() {
    film.frames = (page.data.frames || []).map((frame) =>
      ({...frame, ropes: film.unpackRopes(frame.vertices), ...film.unpackBodies(frame.bodies)}));
    film.tensionRange = page.range(film.frames.flatMap((frame) =>
      page.range(frame.ropes.flat().map((vertex) => vertex.tension))));
  },

  // The longest side of the box round the ropes, in m.
  size() {
    const vertices = film.frames.length > 0 ? film.frames[0].ropes.flat() : [];
    return Math.max(...[0, 1, 2].map((axis) => page.range(vertices.map(({at}) => at[axis])))
      .map(([least, greatest]) => greatest - least));
  },

  ropeName: (rope) => (film.scene.ropes[rope] || {name: `rope ${rope}`}).name,
  wheelName: (wheel) => wheel.name.replace(/^(wheels|towers)\./, ""),

  // A frame's ropes, each led through the points that ride on it by the shortest detour.
  kinkedRopes(frame) {
    const ropes = [...frame.ropes];
    film.scene.points.forEach((own, point) => {
      const at = frame.points[point];
      const isAcross = "crosses_to" in own && at[1] * ropes[own.rides][0].at[1] < 0;
      const rides = isAcross ? own.crosses_to : own.rides;
      const rope = ropes[rides];
      if (rope) {
        const detours = rope.slice(1).map((to, index) =>
          distance(rope[index].at, at) + distance(at, to.at) - distance(rope[index].at, to.at));
        const next = detours.indexOf(Math.min(...detours)) + 1;
        const hasFallen = rope.some(({endsGap}) => endsGap) &&
          detours[next - 1] > rope[rope.length - 1].place / 200;
        ropes[rides] = hasFallen ? rope
          : [...rope.slice(0, next), {...rope[next], at}, ...rope.slice(next)];
      }
    });
    return ropes;
  },

  // The tension of a rope's vertices at rising places.
  tensionsAt(vertices, places) {
    let index = 1;
    return places.map((place) => {
      while (index < vertices.length - 1 && vertices[index].place < place) {
        index++;
      }
      const [from, to] = [vertices[index - 1], vertices[index] || vertices[0]];
      const share = (place - from.place) / (to.place - from.place || 1);
      return from.tension + share * (to.tension - from.tension);
    });
  },

  // The place on a rope, given by its vertices, that is nearest to a position.
  placeNear(vertices, position) {
    let best = {distance: Infinity, place: 0};
    for (let index = 1; index < vertices.length; index++) {
      const [from, to] = [vertices[index - 1], vertices[index]];
      let along = 0;
      let length = 0;
      let away = 0;
      for (let axis = 0; axis < 3; axis++) {
        along += (to.at[axis] - from.at[axis]) * (position[axis] - from.at[axis]);
        length += (to.at[axis] - from.at[axis]) ** 2;
        away += (position[axis] - from.at[axis]) ** 2;
      }
      const share = Math.min(1, Math.max(0, along / length || 0));
      const distance = away - 2 * share * along + share * share * length;
      if (distance < best.distance) {
        best = {distance, place: from.place + share * (to.place - from.place)};
      }
    }
    return best.place;
  },

  // The middle of a rope's longest stretch on a wheel, or else its nearest place.
  placeOnWheel(vertices, centre, radius) {
    let longest = [0, 0];
    let from = null;
    for (const {at, place} of vertices) {
      const isOn = Math.hypot(...at.map((part, axis) => part - centre[axis])) < 1.02 * radius;
      from = !isOn ? null : from === null ? place : from;
      longest = isOn && place - from > longest[1] - longest[0] ? [from, place] : longest;
    }
    return longest[1] > 0 ? (longest[0] + longest[1]) / 2 : film.placeNear(vertices, centre);
  },

  // Where a rope meets its wheels and towers in the first frame: [{x, name}], wheels first.
  marks(rope) {
    const first = film.frames[0];
    const haul = first.ropes.length - 1;
    return film.scene.wheels.flatMap((wheel, index) =>
      wheel.kind === "roller" || (wheel.kind === "battery" ? haul : wheel.rope) !== rope ? [] : [{
        name: film.wheelName(wheel),
        isTower: Boolean(wheel.touch),
        x: wheel.touch ? film.placeNear(first.ropes[rope], wheel.touch)
          : film.placeOnWheel(first.ropes[rope], first.wheels[index], wheel.radius)
      }]).sort((one, other) => one.isTower - other.isTower);
  }
};

// Links from a finding to its place and moment in the animation.
/* global Places, film, page */
/* exported moments */
"use strict";

const moments = {
  places: new Places(page.data.scene),
  player: null,
  linked: new Map(), // the fragments of addresses, to what they show

  // What the picture should follow, as Player.follow takes it; null if it is not drawn.
  target({subject, position}) {
    const {wheels, carriers, points} = film.scene;
    const isOf = (prefix) => ({name}) =>
      `${subject.replace(/^the rope on /, "")}.`.startsWith(`${prefix}${name}.`);
    const wheel = wheels.find((one) => one.name && isOf("")(one));
    const carrier = carriers.findIndex(isOf("carriers."));
    const point = points.findIndex(isOf("points."));
    if (wheel) {
      return {wheel};
    }
    if (carrier >= 0 || point >= 0) {
      return {at: (frame) => carrier >= 0 ? frame.carriers[carrier] : frame.points[point]};
    }
    return position ? {at: () => position} : null;
  },

  // The place and time in words, which are a link to `#key` if there is a picture to show them in.
  link(key, place, time, text = moments.places.name(place)) {
    const isRun = page.data.summary.analysis === "run" && Number.isFinite(time);
    const target = moments.target(place);
    if (film.frames.length === 0 || page.data.mode_motions || !(target || isRun)) {
      return text;
    }
    const link = Object.assign(page.add(null, "a", text), {href: `#${key}`});
    moments.linked.set(key, {target, time: isRun ? time : NaN, name: moments.places.name(place)});
    link.addEventListener("click", () => moments.go(key));
    return link;
  },

  ofFinding(key, finding) {
    const place = finding.place || Places.parse(finding.where);
    const when = page.data.summary.analysis === "run" && Number.isFinite(finding.time)
      ? `, at\u00a0${page.time(finding.time)}` : "";
    return moments.link(key, place, finding.time, moments.places.name(place) + when);
  },

  go(key) {
    if (moments.player && moments.linked.has(key)) {
      moments.player.showMoment(moments.linked.get(key));
      moments.player.section.scrollIntoView();
    }
  },

  // A study's report leads here with the name of a check in the address.
  followAddress() {
    const go = () => moments.go(location.hash.slice(1));
    window.addEventListener("hashchange", go);
    go();
  }
};

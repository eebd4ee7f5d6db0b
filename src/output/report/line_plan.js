// A ropeway's centre line in plan, and the coordinates in which it is straight.
/* exported LinePlan */
"use strict";

class LinePlan {
  // Without corners the line runs along x, and places stay as they are.
  constructor(corners = []) {
    this.isGiven = corners.length > 1;
    this.turns = corners.some(({turn}) => Math.abs(turn) > 1e-3);
    this.legs = corners.slice(1).map((end, index) => {
      const {at: [x, y], chainage} = corners[index];
      const length = Math.hypot(end.at[0] - x, end.at[1] - y);
      return {x, y, chainage, length, cos: (end.at[0] - x) / length, sin: (end.at[1] - y) / length};
    });
  }

  // [distance along the line, distance to its left, z]. Round the outside of a turn the first is
  // that of the corner.
  unroll(place) {
    let [least, unrolled] = [Infinity, place];
    this.legs.forEach(({x, y, chainage, length, cos, sin}, index) => {
      const along = (place[0] - x) * cos + (place[1] - y) * sin;
      const left = (place[1] - y) * cos - (place[0] - x) * sin;
      const within = Math.min(length, Math.max(0, along));
      const apart = Math.hypot(along - within, left);
      const isBeyond = along < 0 ? index === 0 : index === this.legs.length - 1; // a station
      if (apart < least) {
        least = apart;
        unrolled = [chainage + (isBeyond ? along : within),
          isBeyond ? left : Math.sign(left) * apart, place[2]];
      }
    });
    return unrolled;
  }
}

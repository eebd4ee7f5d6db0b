// What the pictures on a canvas share: its size, axes, and the colours of tension.
/* global page, paper */
/* exported drawing */
"use strict";

const drawing = {
  INK: "#1c2430",
  // Lightness rises evenly, and stops short of what is faint on white.
  RISING: [[20, 20, 130], [110, 20, 165], [190, 55, 130], [235, 110, 75], [250, 180, 40]],
  SIGNED: [[20, 70, 150], [115, 170, 215], [247, 247, 247], [235, 140, 100], [165, 20, 30]],

  // Red, green and blue at a share of the way along the stops.
  blend(stops, share) {
    const place = Math.min(1, Math.max(0, share || 0)) * (stops.length - 1);
    const stop = Math.min(stops.length - 2, Math.floor(place));
    return stops[stop].map((part, index) =>
      Math.round(part + (place - stop) * (stops[stop + 1][index] - part)));
  },

  colour: (stops, share) => `rgb(${drawing.blend(stops, share)})`,

  // Round-off on a constant is not spread over all the colours.
  spread([least, greatest]) {
    const width = Math.max(greatest - least, 1e-3 * Math.abs(greatest), 1e-6);
    return [least, least + width];
  },

  // Clears the canvas, at the screen's resolution. Returns its context and the box of the plot.
  begin(canvas, height) {
    const width = canvas.clientWidth;
    const ratio = paper.resolution();
    canvas.width = width * ratio;
    canvas.height = height * ratio;
    canvas.style.height = `${height}px`;
    const context = canvas.getContext("2d");
    context.scale(ratio, ratio);
    context.font = "12px sans-serif";
    return {context, box: drawing.box(canvas, height)};
  },

  box: (canvas, height) =>
    ({x: 68, y: 22, width: Math.max(50, canvas.clientWidth - 160), height: height - 62}),

  // Round values within a range, about `count` of them.
  ticks([from, to], count) {
    const rough = (to - from) / Math.max(2, count);
    const power = 10 ** Math.floor(Math.log10(rough));
    const step = power * [1, 2, 5, 10].find((factor) => factor * power >= 0.8 * rough);
    const first = Math.ceil(from / step - 1e-9);
    const length = Math.floor(to / step + 1e-9) - first + 1;
    return Array.from({length: length || 0}, (_, index) => (first + index) * step);
  },

  text(context, text, x, y, align = "center", colour = drawing.INK) {
    context.fillStyle = colour;
    context.textAlign = align;
    context.fillText(text, x, y);
  },

  uprightText(context, text, x, y) {
    context.save();
    context.translate(x, y);
    context.rotate(-Math.PI / 2);
    drawing.text(context, text, 0, 0);
    context.restore();
  },

  // Each axis is {label, range}; the upright one rises.
  axes(context, box, across, up) {
    const bottom = box.y + box.height;
    const share = (value, [from, to]) => (value - from) / (to - from);
    for (const value of drawing.ticks(across.range, box.width / 90)) {
      const x = box.x + box.width * share(value, across.range);
      drawing.text(context, page.number(value, 10), x, bottom + 17);
      context.fillRect(x, bottom, 1, 5);
    }
    for (const value of drawing.ticks(up.range, box.height / 50)) {
      const y = bottom - box.height * share(value, up.range);
      drawing.text(context, page.number(value, 10), box.x - 8, y + 4, "right");
      context.fillRect(box.x - 5, y, 5, 1);
    }
    context.lineWidth = 1;
    context.strokeStyle = "#8a94a0";
    context.strokeRect(box.x, box.y, box.width, box.height);
    drawing.text(context, across.label, box.x + box.width / 2, bottom + 35);
    drawing.uprightText(context, up.label, 12, box.y + box.height / 2);
  },

  // `range` is in N.
  colourBar(context, box, stops, range, title) {
    const scale = page.scale("N", Math.max(-range[0], range[1]));
    const [from, to] = range.map((value) => value * scale.factor);
    const left = box.x + box.width + 12;
    for (let row = 0; row < box.height; row++) {
      context.fillStyle = drawing.colour(stops, 1 - row / box.height);
      context.fillRect(left, box.y + row, 12, 1.5);
    }
    for (const value of drawing.ticks([from, to], box.height / 50)) {
      const y = box.y + box.height * (to - value) / (to - from);
      drawing.text(context, page.number(value, 7), left + 17, y + 4, "left");
      context.fillRect(left + 12, y, 3, 1);
    }
    drawing.uprightText(context, `${title} (${scale.unit})`, left + 75, box.y + box.height / 2);
  },

  // Writes labels [{text, x, y}], leaving out any that would lie over an earlier one.
  labels(context, labels) {
    const taken = [];
    for (const {text, x, y} of labels) {
      const reach = context.measureText(text).width / 2 + 3;
      if (!taken.some((other) =>
        Math.abs(other.x - x) < other.reach + reach && Math.abs(other.y - y) < 14)) {
        taken.push({x, y, reach});
        drawing.text(context, text, x, y, "center", "#39434f");
      }
    }
  }
};

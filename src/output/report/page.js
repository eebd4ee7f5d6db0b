// What every report is built from. Text only ever enters the page as text nodes.
/* exported page */
"use strict";

const page = {
  data: JSON.parse(document.getElementById("data").textContent),
  main: document.querySelector("main"),

  // Appends an element. `tag` may carry classes, as in "td.number.bad"; `contents` are texts and
  // elements.
  add(parent, tag, ...contents) {
    const [name, ...classes] = tag.split(".");
    const element = document.createElement(name);
    element.classList.add(...classes);
    element.append(...contents);
    if (parent) {
      parent.append(element);
    }
    return element;
  },

  heading(title, subtitle) {
    document.title = `${title} – funis`;
    page.add(page.main, "h1", title);
    page.add(page.main, "p.note", subtitle);
  },

  // `kind` is "good", "caution", "bad" or "neutral".
  banner(kind, headline, ...details) {
    const banner = page.add(page.main, `div.banner.${kind}`, page.add(null, "strong", headline));
    details.forEach((detail) => page.add(banner, "p", detail));
    return banner;
  },

  // A `hint` says how to work the controls, and is not printed.
  section(title, note, hint = "") {
    const section = page.add(page.main, "section", page.add(null, "h2", title));
    if (note || hint) {
      page.add(section, "p.note.lead", note || "", page.add(null, "span.screen-only", ` ${hint}`));
    }
    return section;
  },

  notes(notes) {
    notes.forEach((note) => page.add(page.main, "p.note", note));
  },

  count: (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`,

  // A labelled list to choose from; `choose` gets the index.
  select(parent, label, names, choose) {
    const select = page.add(page.add(parent, "label", `${label} `), "select");
    names.forEach((name) => page.add(select, "option", name));
    select.addEventListener("change", () => choose(select.selectedIndex));
    return select;
  },

  number(value, digits = 4) {
    if (!Number.isFinite(value)) {
      return "–";
    }
    const size = Math.abs(value);
    const rounded = Number(value.toPrecision(digits));
    return size !== 0 && (size < 1e-4 || size >= 1e9) ? rounded.toExponential() : String(rounded);
  },

  // The multiple of an SI unit that suits values up to `size`.
  scale(unit, size) {
    if (!["N", "W", "J", "N m"].includes(unit) || !(size >= 1e3)) {
      return {unit, factor: 1};
    }
    return size >= 1e7 ? {unit: `M${unit}`, factor: 1e-6} : {unit: `k${unit}`, factor: 1e-3};
  },

  quantity(value, unit, digits = 4) {
    const scale = page.scale(unit, Math.abs(value));
    const text = page.number(value * scale.factor, digits);
    return Number.isFinite(value) && scale.unit ? `${text} ${scale.unit}` : text;
  },

  // A smaller value in each unit gets no more decimals than this one, so round-off shows as zero.
  leastSizes: {"N": 1, "N m": 1, "W": 1, "J": 1, "m": 0.1, "m/s": 0.1, "m/s²": 0.1, "rad": 0.1,
    "rad/s": 0.1, "°": 10, "kg": 0.001, "1/s": 0.001, "s": 1e-6, "Hz": 1e-6, "": 0.01},

  // Fits those to the model's greatest tension, in N, and to its size, in m.
  setScale(tension, size) {
    for (const unit of tension > 0 ? ["N", "N m", "W", "J"] : []) {
      page.leastSizes[unit] = 1e-3 * tension;
    }
    page.leastSizes.m = size > 0 ? Math.min(1, 1e-3 * size) : page.leastSizes.m;
  },

  // One unit and one number of decimals, which give `digits` figures to a value of `size`.
  format(unit, size, digits = 4) {
    const least = page.leastSizes[unit] ?? 1e-6;
    const reach = Number((size > least ? size : least).toPrecision(digits));
    const scale = page.scale(unit, reach);
    const decimals = digits - 1 - Math.floor(Math.log10(reach * scale.factor) + 1e-9);
    const text = (value) => !Number.isFinite(value) ? "–" : (value * scale.factor)
      .toFixed(Math.max(0, Math.min(30, decimals))).replace(/^-(?=[0.]*$)/, "");
    return {...scale, text};
  },

  whole: (value) => Number.isFinite(value) ? String(value) : "–",

  withUnit: ({text, unit}, value) =>
    Number.isFinite(value) && unit ? `${text(value)}\u00a0${unit}` : text(value),

  isZero: (value, unit) => Number(page.format(unit, 0).text(value)) === 0,

  // A result with four figures, where `quantity` is for a number that was chosen.
  amount: (value, unit) => page.isZero(value, unit) ? `0\u00a0${unit}`.trim()
    : page.withUnit(page.format(unit, Math.abs(value)), value),

  // All times have the same decimals, which suit the latest.
  time(value) {
    const {time, worst = {}} = page.data.summary;
    const latest = time || page.range(Object.values(worst).map((one) => one.time))[1];
    return page.withUnit(page.format("s", latest > 0 ? latest : 1, latest >= 1 ? 4 : 3), value);
  },

  // The unit of a result or a check, by its dotted name; "" for a ratio.
  unitOf(name) {
    const key = name.replace(/\.([xyz]|\d+)$/, "").split(".").pop();
    const units = [
      [/^energy\./.test(name), "J"],
      [name === "conveyor.load" || key === "discharge", "kg"],
      [key === "heaviest_load", "kg/m"],
      [/^(edge|centre)_tension|^tension_per_width$/.test(key), "N/m"],
      [/^(resultant|grip_reserve)$/.test(key), "N"],
      [/^drift|radius$|^needed_length$/.test(key), "m"],
      [/^conveyor\.(carry|return)\.x\b|^(clearance|spans)\b(?!.*(tension|angle))/.test(name), "m"],
      [/^track\..*\.sag|\.carriage\b|\.track_brake\.slide$/.test(name), "m"],
      [/torque|^moment/.test(key), "N m"],
      [/tension|force$|pull$|load(_min|_max)?$|^rollers$|resistance$/.test(key), "N"],
      [/\.body\.(centre|drag|spin)\b/.test(name), {centre: "m", drag: "N", spin: "rad/s"}[key]],
      [/power$/.test(key), "W"],
      [/celeration$/.test(key), "m/s²"],
      [/speed$|^velocity$/.test(key) || name === "at_rest", "m/s"],
      [/^swing|^angle|angle$|^deflection$|^tilt$|^rotation$|^attack_max$|^lean|^cant$/.test(key),
        "rad"],
      [/time$|seconds$/.test(key), "s"],
      [/^(position|along|length|lowest_z|travel|lift|roll_back|run_on|rope_slip)$/.test(key), "m"],
      [/^stroke|distance$|^paid_out$/.test(key), "m"]];
    return (units.find(([applies]) => applies) || [true, ""])[1];
  },

  // Numbers that were packed as base 64 of little-endian floats.
  unpack(text) {
    const characters = atob(text);
    const bytes = new Uint8Array(characters.length);
    for (let index = 0; index < bytes.length; index++) {
      bytes[index] = characters.charCodeAt(index);
    }
    return new Float32Array(bytes.buffer);
  },

  // The least and greatest finite value.
  range(values) {
    let least = Infinity;
    let greatest = -Infinity;
    for (const value of values) {
      if (Number.isFinite(value)) {
        least = Math.min(least, value);
        greatest = Math.max(greatest, value);
      }
    }
    return [least, greatest];
  }
};

// A report with a part missing must not pass for a whole one.
window.addEventListener("error", (event) => {
  page.main.prepend(page.banner("bad", "This report is incomplete",
    `It could not be drawn (${event.message}). Read summary.json instead.`));
});

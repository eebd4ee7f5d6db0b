// The design tables, shown by their headings alone: a column's name ends with its unit.
/* global page, tables */
/* exported design */
"use strict";

const design = {
  texts: page.data.tables || {},
  TITLES: {
    sizing: ["Sizing", "The take-up's least force keeps the belt from slipping and sagging. "],
    towers: ["Towers", "A force is that of the rope on the tower, so a positive z pulls it up. " +
      (page.data.scene?.plan ? "Here x is along the line, and the side force to its left. " : "")],
    track: ["Track ropes", "A tension is that of each rope, and the saddle is at the span's " +
      "upper end. The towers and spans are the haul rope's. "],
    spans: ["Spans", ""],
    pulleys: ["Pulleys", ""],
    curves: ["Curves", "Edge and centre give the tension per width. A drift is positive inward. "],
    transitions: ["Transitions", "Edge and centre give the tension per width. "],
    stations: ["Stations", ""]
  },
  UNITS: {
    N: "N", Nm: "N m", N_m: "N/mm", W: "W", rad: "°", m: "m", m_s: "m/s", m_s2: "m/s²", s: "s",
    kg: "kg"
  },
  UNIT_AT_END: /_(m_s2|m_s|N_m|Nm|N|W|rad|m|s|kg)$/,

  // A cell in quotes may hold commas, as the name of a case does.
  parse: (text) => text.split(/\r?\n/).filter(Boolean).map((line) =>
    [...`${line},`.matchAll(/(?:"((?:[^"]|"")*)"|([^,]*)),/g)]
      .map(([, quoted, plain]) => plain ?? quoted.replace(/""/g, "\""))),

  // The rows of a table as objects, or none.
  records(name) {
    const [names, ...rows] = design.parse(design.texts[name] || "");
    return rows.map((row) => Object.fromEntries(names.map((key, index) => [key, row[index]])));
  },

  // The heading of a column, with a function that reads its cells. `cite` gives the cell of a case.
  column(name, cells, isKey, cite) {
    if (/_case$/.test(name)) {
      return {text: "in case", staysWithLast: true, read: (cell) => cell && cite(cell)};
    }
    const [ending = "", suffix] = design.UNIT_AT_END.exec(name) || [];
    const words = name.slice(0, name.length - ending.length).replace(/_/g, " ");
    const isNumeric = !isKey && cells.every((cell) => !Number.isNaN(Number(cell)));
    const factor = {rad: 180 / Math.PI, N_m: 1e-3}[suffix] || 1;
    return {
      text: words.replace(/^[a-z](?=\w)/, (letter) => letter.toUpperCase()),
      unit: isNumeric ? design.UNITS[suffix] : "",
      read: (cell) => !isNumeric ? cell : cell === "" ? NaN : factor * Number(cell)
    };
  },

  // Columns with the same unit get the same decimals: lengths of a line to the millimetre, and its
  // forces to 10 N.
  precision(unit, values) {
    const size = page.range(values.map(Math.abs))[1];
    return unit === "m" && size >= 1 ? {size: 99, digits: 5} : {size, digits: size >= 1e5 ? 5 : 4};
  },

  // The columns that name the place are those before the first with a unit, and at most three. A
  // least value stays beside its greatest.
  showTable(section, text, cite) {
    const [names, ...rows] = design.parse(text);
    const keyCount = Math.max(1, Math.min(3,
      names.findIndex((name) => design.UNIT_AT_END.test(name) || /^kind|_min$/.test(name))));
    const isEmpty = (name) => rows.every((row) => !row[names.indexOf(name.replace(/_case$/, ""))]);
    const columns = names.flatMap((name, index) => {
      const cells = rows.map((row) => row[index] ?? "");
      const column = design.column(name, cells, index < keyCount, cite);
      const follows = /^(cause|resultant_[at])/.test(name) ||
        (/_max/.test(name) && names.includes(name.replace("_max", "_min")));
      return index >= keyCount && isEmpty(name) ? []
        : [{staysWithLast: follows, ...column, cells: cells.map(column.read),
          standsAlone: names.includes("curve") && /^(idler_load|side_force)/.test(name)}];
    });
    // The forces on idlers are far smaller than the tensions beside them.
    const precision = ({unit, standsAlone}) => !unit ? {} : design.precision(unit, columns
      .filter((column) => column.unit === unit && column.standsAlone === standsAlone)
      .flatMap(({cells}) => cells));
    tables.addSplit(section, columns.map((column) => ({...column, ...precision(column)})),
      rows.map((_, row) => columns.map(({cells}) => cells[row])), keyCount);
  },

  // An envelope cites its cases by number, which keeps it narrow. `link(name, text)` leads to one.
  show(scope = "", link = (name, text) => text) {
    const numbers = new Map();
    for (const [name, [title, note]] of Object.entries(design.TITLES)) {
      if (design.texts[name]) {
        const section = page.section(title, `${scope}${note}${name}.csv has the same in SI units.`);
        const key = page.add(section, "p.note.lead");
        const cited = new Set();
        design.showTable(section, design.texts[name], (one) => {
          numbers.set(one, numbers.get(one) || numbers.size + 1);
          cited.add(one);
          return link(one, String(numbers.get(one)));
        });
        [...numbers].filter(([one]) => cited.has(one)).forEach(([one, number]) =>
          key.append(page.add(null, "span.input", `Case ${number}: `, link(one, one)), " "));
      }
    }
  }
};

// The design tables, shown by their headings alone: a column's name ends with its unit.
/* global page, tables */
/* exported design */
"use strict";

const design = {
  texts: page.data.tables || {},
  TITLES: {towers: "Towers", spans: "Spans", pulleys: "Pulleys"},
  UNITS: {N: "N", Nm: "N m", W: "W", rad: "°", m: "m", m_s: "m/s", m_s2: "m/s²", s: "s", kg: "kg"},
  UNIT_AT_END: /_(m_s2|m_s|Nm|N|W|rad|m|s|kg)$/,

  // A cell in quotes may hold commas, as the name of a case does.
  parse: (text) => text.split(/\r?\n/).filter(Boolean).map((line) =>
    [...`${line},`.matchAll(/(?:"((?:[^"]|"")*)"|([^,]*)),/g)]
      .map(([, quoted, plain]) => plain ?? quoted.replace(/""/g, "\""))),

  // The heading of a column, with a function that reads its cells. `link` gives that of a case.
  column(name, cells, isKey, link) {
    if (/_case$/.test(name)) {
      return {text: "in case", staysWithLast: true, read: (cell) => cell && link(cell)};
    }
    const [ending = "", suffix] = design.UNIT_AT_END.exec(name) || [];
    const words = name.slice(0, name.length - ending.length).replace(/_/g, " ");
    const isNumeric = !isKey && cells.every((cell) => !Number.isNaN(Number(cell)));
    const factor = suffix === "rad" ? 180 / Math.PI : 1;
    return {
      text: words.replace(/^[a-z](?=\w)/, (letter) => letter.toUpperCase()),
      unit: isNumeric ? design.UNITS[suffix] : "",
      read: (cell) => !isNumeric ? cell : cell === "" ? NaN : factor * Number(cell)
    };
  },

  // The columns that name the place are those before the first with a unit, and at most three.
  // Columns with the same unit get the same decimals.
  showTable(section, text, link) {
    const [names, ...rows] = design.parse(text);
    const keyCount = Math.max(1, Math.min(3,
      names.findIndex((name) => design.UNIT_AT_END.test(name) || /^kind/.test(name))));
    const columns = names.map((name, index) =>
      design.column(name, rows.map((row) => row[index] ?? ""), index < keyCount, link));
    const cells = rows.map((row) => columns.map(({read}, index) => read(row[index] ?? "")));
    const sizeOf = (unit) => page.range(cells.flatMap((row) =>
      row.filter((_, index) => columns[index].unit === unit).map(Math.abs)))[1];
    tables.addSplit(section, columns.map((column) => !column.unit ? column
      : {...column, size: sizeOf(column.unit), digits: column.unit === "°" ? 4 : 5}),
    cells, keyCount);
  },

  show(scope = "", link = String) {
    for (const [name, title] of Object.entries(design.TITLES)) {
      if (design.texts[name]) {
        design.showTable(page.section(title, `${scope}${name}.csv has the same in SI units.`),
          design.texts[name], link);
      }
    }
  }
};

// Tables, whose columns of numbers have one unit and even decimals, and which fit a sheet of paper.
/* global page */
/* exported tables */
"use strict";

const tables = {
  // In pixels, on paper: the width between the margins, a letter, and the padding of a cell.
  WIDTH: 670,
  LETTER: 6.7,
  PADDING: 11,
  LONGEST_WORD: 26, // letters; a longer one may be broken anywhere

  // A heading is a text, or {text, unit, digits, size} above numbers in SI units; `size` stands in
  // for the greatest of them. A cell is a text, an element, a number, or {text, kind} or
  // {value, kind} with a class such as "bad".
  column(heading, cells) {
    const {text, unit = "", digits = 4} = typeof heading === "string" ? {text: heading} : heading;
    const styled = cells.map((cell) => typeof cell === "number" ? {value: cell}
      : cell instanceof Node || typeof cell !== "object" ? {text: cell ?? ""} : cell);
    const values = styled.map(({value}) => value).filter(Number.isFinite);
    const format = !unit && values.every(Number.isInteger) ? {factor: 1, text: page.whole}
      : page.format(unit, Math.min(heading.size ?? page.range(values.map(Math.abs))[1],
        unit === "m" ? 99 : Infinity), digits); // a length is given to the centimetre at least
    const shown = styled.map((cell) => "value" in cell
      ? {text: format.text(cell.value), kind: ["number", cell.kind].filter(Boolean).join(".")}
      : cell);
    return {
      title: format.unit ? `${text} (${format.unit.replace(" ", "\u00a0")})` : text,
      isNumeric: shown.some(({kind}) => /number/.test(kind)),
      staysWithLast: heading.staysWithLast,
      cells: shown
    };
  },

  columns: (headings, rows) =>
    headings.map((heading, index) => tables.column(heading, rows.map((row) => row[index]))),

  lettersOf: ({text}) => text instanceof Node ? text.textContent : String(text),
  longestWord: (text) => page.range(text.split(" ").map((word) => word.length))[1],

  addCell(line, tag, cell) {
    const isLong = tables.longestWord(tables.lettersOf(cell)) > tables.LONGEST_WORD;
    page.add(line, [tag, cell.kind, isLong && "breaks"].filter(Boolean).join("."), cell.text);
  },

  draw(parent, columns, scrolls) {
    const frame = page.add(parent, scrolls ? "div.scroll.long" : "div.scroll");
    const table = page.add(frame, "table");
    const head = page.add(page.add(table, "thead"), "tr");
    const body = page.add(table, "tbody");
    columns.forEach(({title, isNumeric}) =>
      tables.addCell(head, "th", {text: title, kind: isNumeric && "number"}));
    columns[0].cells.forEach((_, row) => {
      const line = page.add(body, "tr");
      columns.forEach(({cells}) => tables.addCell(line, "td", cells[row].text instanceof Node &&
        cells[row].text.parentNode ? {...cells[row], text: cells[row].text.cloneNode(true)}
        : cells[row]));
    });
    frame.classList.toggle("short", body.children.length <= 12);
    return table;
  },

  // A long table scrolls on the screen, unless it `staysOpen`.
  add(parent, headings, rows, staysOpen = false) {
    return tables.draw(parent, tables.columns(headings, rows), rows.length > 60 && !staysOpen);
  },

  // A heading may wrap between its words, and a cell should not.
  widthOf({title, cells}) {
    const letters = page.range([tables.longestWord(title) * 1.1, title.length / 3,
      ...cells.map((cell) => tables.lettersOf(cell).length)])[1];
    return tables.PADDING + tables.LETTER * Math.min(letters, tables.LONGEST_WORD);
  },

  // As many tables as the columns need, each with the first `keyCount` again. A heading with
  // `staysWithLast` is not parted from the one before it.
  addSplit(parent, headings, rows, keyCount) {
    const columns = tables.columns(headings, rows);
    const keys = columns.slice(0, keyCount);
    const width = (list) => list.reduce((sum, column) => sum + tables.widthOf(column), 0);
    const groups = [];
    columns.slice(keyCount).forEach((column) => column.staysWithLast && groups.length > 0
      ? groups[groups.length - 1].push(column) : groups.push([column]));
    const parts = [[]];
    for (const group of groups) {
      const last = parts[parts.length - 1];
      if (last.length > 0 && width([...keys, ...last, ...group]) > tables.WIDTH) {
        parts.push(group);
      } else {
        last.push(...group);
      }
    }
    parts.forEach((part) => tables.draw(parent, [...keys, ...part], rows.length > 60));
  }
};

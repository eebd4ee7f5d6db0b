// Where the results come from: the program, the model, its overrides and its main inputs.
/* global page, tables */
/* exported inputs */
"use strict";

const inputs = {
  found: page.data.inputs || {parts: []},

  // As it would be written in a model, with room to wrap.
  text: (value) => typeof value === "string" ? value
    : typeof value === "number" ? String(value).replace(/^-?\d{5,}/, (whole) =>
      whole.replace(/\B(?=(\d{3})+$)/g, "\u202f"))
      : JSON.stringify(value).replace(/"/g, "").replace(/[,:]/g, "$& "),

  // Of a key, by its dotted path; "" if the model does not state it.
  unitOf(path) {
    const units = inputs.found.parts.flatMap((part) => part.values
      .filter(({key}) => path === (part.path ? `${part.path}.${key}` : key)));
    return (units[0]?.unit || "").replace("s2", "s²");
  },

  // Inputs keep all their digits, and the model's SI units.
  value({key, value, unit, count}) {
    const isSchedule = Array.isArray(value?.[0]) || typeof value === "string";
    const shown = unit.replace(/2\b/, "²").replace(/3\b/, "³").replace(/ /g, "\u00a0");
    const text = count !== undefined ? `${count} rows`
      : inputs.text(value) + (!shown ? "" : isSchedule ? ` (${shown})` : `\u00a0${shown}`);
    return page.add(null, "span.input", page.add(null, "span.note", `${key} `), text);
  },

  // A study runs each of its cases on one thread, which changes no result.
  overrides(list, skipped = []) {
    const shown = list.map((text) => /^([^=]*)=?(.*)$/s.exec(text))
      .filter(([, key]) => ![...skipped, "simulation.threads"].includes(key));
    return shown.length === 0 ? "none" : page.add(null, "div", ...shown.map(([, key, value]) =>
      page.add(null, "div", `${key} = ${value.replace(/,(?=\S)/g, ", ")}`)));
  },

  showProvenance({provenance}) {
    const section = page.section("Provenance",
      provenance ? "" : "These results do not say which model or version of funis gave them.");
    if (provenance) {
      const {version, model_file: file, model_checksum: checksum, overrides = []} = provenance;
      tables.add(section, ["", ""], [["Solved by", `funis ${version}`],
        ["Model", file || "given as text"], ["Checksum", checksum],
        ...provenance.case ? [["Case", provenance.case]] : [],
        ["Overrides", inputs.overrides(overrides)]]).tHead.remove();
    }
  },

  // `scope` is a sentence on whose inputs these are.
  show(scope = "") {
    const {parts, file, as_solved: isAsSolved, left_out: leftOut} = inputs.found;
    const rows = parts.map(({path, values}) => [path || "model", values.filter(({key}) =>
      path || !["format", "title"].includes(key))]).filter(([, values]) => values.length > 0);
    if (rows.length === 0) {
      return;
    }
    const section = page.section("Inputs", `${scope} As stated in ${file}, overrides included. ` +
      "Keys that are not listed have their defaults." +
      (leftOut > 0 ? ` But ${leftOut} more parts are only in that file.` : ""));
    if (!isAsSolved) {
      page.add(section, "p.doubt", `${file} does not have the checksum of the model that was ` +
        "solved. It has been edited since, or it names tables in other files.");
    }
    tables.add(section, ["Part", "Values"], rows.map(([path, values]) => [{text: path, kind: "key"},
      page.add(null, "div", ...values.flatMap((value) => [inputs.value(value), " "]))]));
  }
};

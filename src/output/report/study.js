// The report of a study, drawn from its summary.
/* global Places, design, findings, inputs, page, paper, sweeps, tables */
"use strict";

const study = {
  summary: page.data.summary,

  amount: (value, unit) => ({text: page.amount(value, unit), kind: "number"}),

  // With a `key`, it leads to that finding's moment in the case's animation.
  link(name, key, text = name) {
    const link = page.add(null, "a", text);
    link.href = `cases/${encodeURIComponent(name)}/report.html${key ? `#${key}` : ""}`;
    return link;
  },

  // A place without coordinates needs only the kind of machine, which any case's scene gives.
  places(finding) {
    const scenes = page.data.scenes;
    return new Places(scenes[finding.case] ||
      (Places.parse(finding.where).position ? {} : Object.values(scenes)[0]));
  },

  place(name, finding) {
    const time = study.summary.case_analysis === "run"
      ? `, at\u00a0${page.time(finding.time)}` : "";
    return study.link(finding.case, name,
      study.places(finding).name(Places.parse(finding.where)) + time);
  },

  // Every key figure and named result that some case has.
  figures() {
    const {worst, results, checks} = study.summary;
    return [
      ...Object.entries(worst).map(([name, finding]) => ({
        name,
        unit: findings.unitOf({name, ...finding}),
        sense: finding.sense,
        check: checks.find((check) => check.name === name)
      })),
      ...results.filter(({cases}) => cases > 0).map(({name}) =>
        ({name, unit: page.unitOf(name.replace(/^extremes\.|\.(min|max)$/g, ""))}))];
  },

  showVerdict() {
    const {status, error, complete, counts, checks, incidents, warnings} = study.summary;
    const {unchecked = [], governing_check: name} = study.summary;
    const governing = checks.filter((check) => check.name === name).map((check) =>
      findings.governs(check, check.exceeded_in > 0,
        ["case ", study.link(check.case), ", ", study.place(name, check)],
        study.places(check).inSentence(check)));
    const exceeded = checks.filter((check) => check.exceeded_in > 0);
    const isWhole = complete && status === "ok";
    if (!isWhole) {
      page.banner("bad", complete ? "INCOMPLETE: the study has not ended"
        : `INCOMPLETE: of ${page.count(counts.cases, "case")}, ${counts.failed} failed and ` +
          `${counts.missing} missing`,
      "The envelope leaves such cases out, and the worst may be among them.", error || "");
    }
    if (exceeded.length > 0) {
      page.banner("bad", `${exceeded.length} of ${page.count(checks.length, "check")} FAILED`,
        ...governing, ...exceeded.map((check) => `${check.name} fails in ${check.exceeded_in} of ` +
          `${page.count(counts.cases, "case")}, and is worst in ${check.case}.`));
    } else if (isWhole && checks.length === 0) {
      page.banner("neutral", "Nothing was checked", "State limits in the model to have checks.");
    } else if (isWhole) {
      const partial = checks.filter((check) => check.cases < counts.cases);
      const doubts = partial.length + unchecked.length + incidents.length + warnings.length;
      page.banner(doubts > 0 ? "caution" : "good",
        `No limit is exceeded in ${page.count(counts.cases, "case")}`, ...governing,
        ...partial.map((check) =>
          `But ${check.name} was checked in only ${check.cases} of them.`),
        warnings.length > 0 ? `See the ${page.count(warnings.length, "warning")} below.` : "");
    }
    if (incidents.length > 0) {
      page.banner("caution", "Incidents", ...incidents.map((incident) => page.add(null, "span",
        `${incident.name}, in ${page.count(incident.cases, "case")}. In `,
        study.link(incident.case, `incident-${incident.name}`),
        `, ${study.places(incident).inSentence(incident)}.`)));
    }
  },

  showUnchecked() {
    const {unchecked = []} = study.summary;
    if (unchecked.length > 0) {
      page.banner("caution", `${page.count(unchecked.length, "limit")} not checked in full`,
        ...unchecked.map((entry) => page.add(null, "span",
          `${entry.name}, in ${page.count(entry.cases, "case")}. In `,
          study.link(entry.case), `, ${entry.why}.`)));
    }
  },

  showSearch() {
    const {search} = study.summary;
    if (!search) {
      return;
    }
    const key = search.key || "the value";
    const scope = "The rest of this report is for the value that the model states.";
    if (!search.found) {
      page.banner("bad", `The search found no range of ${key} in which every case passes`,
        search.conflict || "", scope);
      return;
    }
    const value = (end) => page.quantity(search[end], inputs.unitOf(key), 6);
    const bound = (word, end) => !end?.check ? `The ${word} end is that of the range searched.`
      : `The ${word} end is set by ${end.check} in case ${end.case}.`;
    page.banner("neutral", `Every case passes with ${key} from ${value("least")} to ` +
      `${value("greatest")}`, bound("lower", search.lower), bound("upper", search.upper), scope);
  },

  showPassing() {
    const {passing} = study.summary;
    if (!Array.isArray(passing)) {
      return;
    }
    const section = page.section("Swept values at which every load case passes",
      passing.length === 0 ? "There are none." : "");
    const keys = Object.keys(passing[0] || {});
    if (keys.length > 0) {
      tables.addSplit(section,
        keys.map((key) => inputs.unitOf(key) ? `${key} (${inputs.unitOf(key)})` : key),
        passing.map((values) => keys.map((key) => inputs.text(values[key] ?? ""))), 1);
    }
  },

  // Where a governing value comes from, and over how many cases if not all.
  origin(name, finding) {
    const {counts} = study.summary;
    const remarks = [...finding.note ? [study.places(finding).inSentence(finding)] : [],
      ...finding.cases < counts.cases
        ? [`found in ${finding.cases} of ${counts.cases} cases`] : []];
    return page.add(null, "span", page.add(null, "b", study.link(finding.case)),
      page.add(null, "span.below", study.place(name, finding)),
      ...remarks.map((remark) => page.add(null, "span.below.doubt", remark)));
  },

  verdictOf(check) {
    if (check.exceeded_in > 0) {
      return {text: `FAILED in\u00a0${check.exceeded_in}`, kind: "bad"};
    }
    return check.ok ? {text: "passed", kind: "good"} : {text: "open", kind: "caution"};
  },

  scope: () => study.summary.complete ? "" : ", of the solved cases alone",

  showChecks() {
    const {checks, governing_check: governing} = study.summary;
    if (checks.length > 0) {
      tables.add(page.section(`Checks${study.scope()}`,
        "A case that fails a check governs before any other, and then the greatest utilisation." +
        (checks.some((one) => one.limit_varies) ? " A limit with * differs between cases." : "")),
      [...findings.HEADINGS, "Governing case and place"],
      findings.ranked(checks, governing).map((check) => [
        ...findings.cells(check, study.verdictOf(check), check.exceeded_in > 0),
        study.origin(check.name, check)]));
    }
  },

  showEnvelope() {
    const {checks, worst, results, counts} = study.summary;
    const scope = study.scope();
    const others = Object.entries(worst).filter(([name, {value, cases}]) => !checks.some((check) =>
      check.name === name && check.value === value && check.cases === cases));
    if (others.length > 0) {
      tables.add(page.section(`Worst figures${scope}`),
        ["Name", "Value", "Governing case and place"], others.map(([name, finding]) =>
          [findings.title(name), study.amount(finding.value, findings.unitOf({name, ...finding})),
            finding.value === 0 && finding.sense === "greatest" ? ""
              : study.origin(name, finding)]));
    }
    if (results.length > 0) {
      const units = new Map(study.figures().map(({name, unit}) => [name, unit]));
      const end = (result, key) => result.cases === 0 ? ["", ""]
        : [study.amount(result[key], units.get(result.name)), study.link(result[`case_of_${key}`])];
      tables.add(page.section(`Named results${scope}`),
        ["Result", "Least", "In", "Greatest", "In", "Cases"], results.map((result) =>
          [result.name, ...end(result, "min"), ...end(result, "max"), {
            text: `${result.cases} of ${counts.cases}`,
            kind: result.cases < counts.cases ? "number.caution" : "number"
          }]));
    }
  },

  // A case that is missing or was cut short has no report of its present model.
  nameOf: (item) => item.status === "missing" || item.cut_short ? item.name : study.link(item.name),

  row(item) {
    const isOk = item.status === "ok";
    const remarks = isOk ? [...item.incidents] : [];
    if (item.unchecked && item.unchecked.length > 0) {
      remarks.push(`${item.unchecked.length}\u00a0unchecked`);
    }
    if (isOk && item.warnings > item.incidents.length) {
      remarks.push(page.count(item.warnings, "warning"));
    }
    const hasChecks = study.summary.checks.some(({name}) => isOk && name in item.figures);
    const outcome = !isOk ? {text: item.status === "failed" ? "NOT SOLVED" : "MISSING", kind: "bad"}
      : item.exceeded.length > 0 ? {text: `FAILED: ${item.exceeded.join(", ")}`, kind: "bad"}
        : hasChecks ? {text: "passed", kind: "good"} : "solved";
    return [study.nameOf(item), outcome, item.governing_check || "",
      {text: findings.utilisation(item.utilisation), kind: "number"},
      remarks.length > 0 ? {text: remarks.join(", "), kind: "caution"} : ""];
  },

  showCases() {
    const rank = ({status, exceeded, utilisation = 0}) =>
      status !== "ok" ? 1e300 : exceeded.length > 0 ? 1 + utilisation : 0;
    const cases = [...study.summary.cases].sort((one, other) => rank(other) - rank(one));
    tables.add(page.section("Cases", "Those that fail come first.",
      "Each name leads to the case's own report."),
    ["Case", "Verdict", "Governing check", "Utilisation", "Remarks"], cases.map(study.row),
    cases.some(rank));
  },

  showFigures() {
    const figures = study.figures();
    const cell = (item, name) => item.status !== "ok" ? NaN
      : {value: item.figures[name], kind: item.exceeded.includes(name) ? "bad" : ""};
    if (figures.length > 0) {
      tables.addSplit(page.section("Figures of each case", "cases.csv has the same in SI units."),
        ["Case", ...figures.map(({name, unit}) => ({text: name, unit}))],
        study.summary.cases.map((item) =>
          [study.nameOf(item), ...figures.map(({name}) => cell(item, name))]), 1);
    }
  },

  showLoadCases() {
    const swept = study.summary.sweeps.map(({key}) => key);
    const section = page.section("What the cases change");
    const rows = [
      ...Object.entries(page.data.load_cases).map(([name, overrides]) =>
        [name || "all cases", overrides ? inputs.overrides(overrides, swept) : "not recorded"]),
      ...study.summary.sweeps.flatMap(({name, key, values}) =>
        values.every((value) => page.data.named_values[`${name}=${value}`])
          ? values.map((value) => [`${name}=${value}`, inputs.overrides(
            page.data.named_values[`${name}=${value}`].filter((one) => one.startsWith(`${key}=`)))])
          : [[`sweep ${name}`, `${key} = ${values.join(", ")}`]])];
    tables.add(section, ["Load case or sweep", "Overrides"], rows);
    const names = new Set(study.summary.cases.map((item) => item.load_case || ""));
    const lacking = names.size - Object.keys(page.data.load_cases).length;
    page.notes(lacking > 0 ? [`Not listed: ${page.count(lacking, "further load case")}.`] : []);
  },

  show() {
    const {title, counts, cases, warnings, case_analysis: analysis} = study.summary;
    page.heading(title || "Study",
      `A study of ${page.count(counts.cases, "case")}, each by funis ${analysis}`);
    paper.setFooter(title || "Study", study.summary.provenance);
    page.setScale(study.summary.worst.tension?.value);
    study.showVerdict();
    study.showSearch();
    if (counts.failed > 0) {
      tables.add(page.section("Cases that were not solved"), ["Case", "Cause"],
        cases.filter((item) => item.status === "failed").map((item) =>
          [study.nameOf(item), item.error]));
    }
    study.showChecks();
    study.showUnchecked();
    if (warnings.length > 0) {
      const list = page.add(page.section("Warnings"), "ul");
      warnings.forEach((warning) => page.add(list, "li", warning));
    }
    study.showPassing();
    study.showCases();
    study.showEnvelope();
    inputs.showProvenance(study.summary);
    study.showLoadCases();
    design.show(`The envelope${study.scope() || " of all cases"}. `,
      (name, text) => study.link(name, "", text));
    if (study.summary.sweeps.length > 0 && counts.ok > 0) {
      sweeps.show(study.figures());
    }
    study.showFigures();
    inputs.show(`Those of the case ${page.data.inputs_case}.`);
    page.notes(page.data.notes);
    paper.addSignatures();
  }
};

study.show();

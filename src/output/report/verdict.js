// The opening of a report: whether the analysis ended well, its checks, warnings and key figures.
/* global Places, findings, moments, page, tables */
/* exported verdict */
"use strict";

const verdict = {
  summary: page.data.summary,
  GRAVE: ["overload", "grounding", "runaway", "stall", "derailment", "rope_slip", "mistracking",
    "buckling"],

  // Shows the banner of an analysis that did not come to its end, and tells whether there is one.
  showFailure() {
    const {status, error, time, analysis} = verdict.summary;
    if (status !== "ok") {
      const reach = analysis === "run" && Number.isFinite(time)
        ? [`The checks and extremes cover only the first ${page.quantity(time, "s", 6)}.`] : [];
      page.banner("bad", "FAILED: the analysis did not finish", error || "", ...reach);
    }
    return status !== "ok";
  },

  showHeadline() {
    const {checks = [], incidents = [], warnings = [], unchecked = []} = verdict.summary;
    const failed = checks.filter((check) => !check.ok);
    const governing = checks.filter(({name}) => name === verdict.summary.governing_check)
      .map((check) => findings.governs(check, !check.ok, [moments.ofFinding(check.name, check)],
        moments.places.inSentence(check)));
    const ofAll = `of ${page.count(checks.length, "check")}`;
    if (failed.length > 0) {
      page.banner("bad", `${failed.length} ${ofAll} FAILED: ` +
        failed.map(({name}) => name).join(", "), ...governing);
      return;
    }
    const doubts = incidents.length + warnings.length + unchecked.length;
    const isClean = checks.length > 0 && doubts === 0 && verdict.summary.stable !== false;
    page.banner(isClean ? "good" : "neutral", checks.length === 0
      ? "Finished. Nothing was checked against a limit"
      : `Finished. ${checks.length} ${ofAll} passed`, ...governing,
    ...doubts > 0 ? ["Read the notices below before using these results."] : []);
  },

  showOutcome() {
    const {incidents = [], warnings = [], unchecked = []} = verdict.summary;
    if (verdict.summary.stable === false) {
      page.banner("bad", "The equilibrium is UNSTABLE");
    }
    const hasFailed = verdict.showFailure();
    if (!hasFailed) {
      verdict.showHeadline();
    }
    if (incidents.length > 0) {
      const isGrave = incidents.some(({name}) => verdict.GRAVE.includes(name));
      page.banner(isGrave ? "bad" : "caution", page.count(incidents.length, "incident"),
        ...incidents.map((incident) => moments.link(`incident-${incident.name}`,
          Places.parse(incident.where), incident.time,
          `${incident.name}: ${moments.places.inSentence(incident)}`)));
    }
    verdict.showChecks();
    if (unchecked.length > 0 && !hasFailed) {
      page.banner("caution", `${page.count(unchecked.length, "limit")} not checked in full`,
        ...unchecked.map(({name, why, in_part: inPart}) =>
          `${name}${inPart ? ", in part" : ""}: ${why}`));
    }
    verdict.showWarnings(warnings.filter((text) => !incidents.some((one) => one.text === text)));
  },

  showWarnings(warnings) {
    if (warnings.length > 0) {
      page.banner("caution", page.count(warnings.length, "warning"), ...warnings);
    }
  },

  outcomeCell(check) {
    if (!check.ok) {
      return {text: "FAILED", kind: "bad"};
    }
    return check.in_part ? {text: "in\u00a0part", kind: "caution"} : {text: "passed", kind: "good"};
  },

  showChecks() {
    const {checks = [], governing_check: governing} = verdict.summary;
    if (checks.length > 0) {
      tables.add(page.main, [...findings.HEADINGS, "Where"],
        findings.ranked(checks, governing).map((check) => [
          ...findings.cells(check, verdict.outcomeCell(check), !check.ok),
          page.add(null, "span", moments.ofFinding(check.name, check),
            check.note ? `; ${moments.places.inSentence(check)}` : "")]));
    }
  },

  showWorst() {
    const {checks = [], worst = {}} = verdict.summary;
    const rows = Object.entries(worst).filter(([name]) => !checks.some((one) => one.name === name))
      .map(([name, finding]) => [findings.title(name),
        {text: page.amount(finding.value, page.unitOf(name)), kind: "number"},
        page.isZero(finding.value, page.unitOf(name)) ? "" : moments.ofFinding(name, finding)]);
    if (rows.length > 0) {
      tables.add(page.section("Worst values without a limit"), ["Name", "Value", "Where"], rows);
    }
  },

  // `figures` are [label, value, unit, remark]; those without a value are left out.
  showFigures(figures) {
    const shown = figures.filter((figure) => Number.isFinite(figure[1]));
    const row = shown.length > 0 && page.add(page.section("Key figures"), "div.figures");
    for (const [label, value, unit, remark = ""] of shown) {
      page.add(row, "div", page.add(null, "span.note", label),
        page.add(null, "b", page.amount(value, unit)), page.add(null, "span.note", remark));
    }
  }
};

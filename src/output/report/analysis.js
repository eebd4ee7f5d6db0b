// The report of a run, of statics or of a line calculation, part by part.
/* global showPlan */
/* global Player, design, film, histories, inputs, loads, modes, moments, page, paper, response */
/* global results, tension, verdict */
"use strict";

function subtitle({analysis, time, solver = {}}) {
  const kind = {
    run: "Run",
    static: "Equilibrium at rest",
    line: "Line calculation",
    modes: "Modes about the equilibrium",
    response: "Nonlinear response about the equilibrium"
  }[analysis];
  return [
    analysis === "run" && time >= 0 ? `Run to ${page.quantity(time, "s", 6)}` : kind,
    ...solver.nodes ? [`${solver.nodes} nodes`] : [],
    ...solver.steps ? [page.count(solver.steps, "step")] : [],
    ...solver.retried_steps ? [`${solver.retried_steps} retried`] : []].join(", ");
}

// The cases of a study share their model's title, which may describe none of them.
function showHeading(summary) {
  const title = summary.title || summary.provenance?.model_file.split("/").pop() ||
    "Untitled model";
  const name = summary.provenance?.case;
  page.heading(name ? `Case ${name}` : title, subtitle(summary));
  paper.setFooter(name ? `Case ${name}` : title, summary.provenance);
  if (name) {
    page.add(page.main, "p.note", `The model “${title}”, changed by this case's overrides. `,
      Object.assign(page.add(null, "a.screen-only", "Back to the study"),
        {href: "../../report.html"}));
  }
}

// With several drives each is named, and their powers are summed where they fall at one time.
function driveFigures() {
  const peak = (label) => results.isRun ? `Peak ${label.toLowerCase()}` : label;
  const drives = results.drives();
  if (drives.length < 2) {
    return [[peak("Drive pull"), results.peak("drive.pull"), "N"],
      [peak("Drive power"), results.peak("drive.power"), "W"]];
  }
  const total = drives.reduce((sum, drive) => sum + results.peak(`${drive}.power`), 0);
  return [
    ...drives.flatMap((drive) => [["Pull", "N"], ["Power", "W"]].map(([label, unit]) =>
      [`${peak(label)} at ${moments.places.subject(drive)}`,
        results.peak(`${drive}.${label.toLowerCase()}`), unit])),
    ["Power of all drives", results.isRun ? NaN : total, "W"]];
}

function keyFigures({braking = {}, analysis}) {
  if (response.found) {
    return response.figures();
  }
  const stop = braking.at_rest === false ? "first standstill" : "stop";
  const isStill = analysis === "static" || analysis === "modes";
  const placing = design.texts.path ? "carriers where they start" : "carriers spread evenly";
  const remark = analysis === "line" && design.texts.spans ? placing : "";
  const ofTension = (label, key, extreme) =>
    extreme ? [[label, extreme.value, "N", moments.ofFinding(key, extreme)]] : [];
  return [
    ...modes.figures(),
    ...ofTension("Greatest tension", "tension", tension.extreme("max")),
    ...ofTension("Least tension", "least-tension", tension.extreme("min")),
    [results.isRun ? "Peak speed" : "Speed", isStill ? NaN : results.peak("drive.speed"), "m/s"],
    ...driveFigures().filter(([, , unit]) => !isStill || unit !== "W")
      .map((figure) => [...figure, remark]),
    [results.isRun ? "Peak tensioner travel" : "Tensioner travel", results.peak("tensioner.travel"),
      "m", remark],
    [`Time to ${stop}`, braking.stop_time, "s"],
    [`Distance to ${stop}`, braking.stop_distance, "m"],
    ["Time to rest", braking.rest_time, "s"],
    ["Distance to rest", braking.rest_distance, "m"]];
}

function showAnalysis(summary) {
  showHeading(summary);
  film.load();
  histories.load();
  page.setScale(tension.extreme("max")?.value, film.size());
  verdict.showOutcome();
  verdict.showFigures(keyFigures(summary));
  page.notes([
    ...summary.braking?.at_rest === false ? ["The machine is not at rest when the run ends."] : [],
    ...page.data.notes, ...Object.entries(film.scene.left_out || {})
      .map(([kind, count]) => `The last ${count} ${kind} are not drawn.`)]);
  verdict.showWorst();
  inputs.showProvenance(summary);
  histories.showMeasured();
  response.show();
  if (page.data.mode_motions) {
    modes.show();
  } else if (film.frames.length > 0) {
    moments.player = new Player();
    showPlan();
    tension.show();
  }
  loads.showPath();
  loads.showTowers();
  loads.showSpans();
  design.show();
  histories.show();
  inputs.show();
  results.show();
  paper.addSignatures();
  moments.followAddress();
}

showAnalysis(page.data.summary);

// The report of a comparison of contact solvers.
/* global page, tables, verdict */
"use strict";

const LEAGUES = {cold: "From a cold start", warm: "From a warm start", run: "In whole runs"};
const figure = (value, digits = 3) => ({text: page.number(value, digits), kind: "number"});
const tally = (count, kind) => ({text: String(count), kind: count ? `number.${kind}` : "number"});

function showRanking(title, standings) {
  tables.add(page.section(title, "Best first. Medians are of the problems solved; the ratio is " +
    "to the quickest solver of each."),
  ["Solver", "Solved", "Gave up", "False success", "Timed out", "Crashed or exited",
    "Median time (s)", "Median ratio", "Least residual"],
  standings.map((one) => [one.name, {text: `${one.converged} of ${one.tried}`, kind: "number"},
    tally(one.gave_up, "caution"), tally(one.false_success, "bad"), tally(one.timed_out, "caution"),
    tally(one.crashed + one.exited, "bad"), figure(one.median_seconds), figure(one.median_ratio),
    figure(one.least_residual, 2)]));
}

function showProblems(problems) {
  const names = [...new Set(problems.flatMap(({solvers}) => solvers.map(({name}) => name)))];
  const cell = (trial) => !trial ? "" : trial.converged ? figure(trial.seconds)
    : {text: trial.outcome.replace("_", " "), kind: "caution"};
  tables.addSplit(page.section("Problems", "Seconds from a cold start, or why there is no " +
    "answer. solvers.csv has every trial, and profiles.svg the performance profiles."),
  ["File", "Contacts", ...names],
  problems.map(({file, contacts, solvers}) => [file, figure(contacts, 9),
    ...names.map((name) => cell(solvers.find((trial) => trial.name === name)))]), 1);
}

function showComparison({title, tolerance, warnings = [], ranking = {}, problems = []}) {
  page.heading(title, `Tolerance ${page.number(tolerance)}`);
  const unsolved = problems.filter(({solvers}) => !solvers.some((trial) => trial.converged));
  if (!verdict.showFailure()) {
    page.banner(unsolved.length > 0 ? "caution" : "good", "Finished. " +
      `${problems.length - unsolved.length} of the ${page.count(problems.length, "problem")} ` +
      "listed solved by at least one solver");
  }
  verdict.showWarnings(warnings);
  page.notes(page.data.notes);
  for (const [league, standings] of Object.entries(ranking)) {
    if (standings.length > 0) {
      showRanking(LEAGUES[league] || league, standings);
    }
  }
  showProblems(problems);
}

showComparison(page.data.summary);

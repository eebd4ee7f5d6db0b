// A still picture from above, of a ropeway that turns.
/* global Stage, drawing, film, page, paper */
/* exported showPlan */
"use strict";

function showPlan() {
  if (!film.plan.turns || film.frames.length === 0) {
    return;
  }
  const section = page.section("Plan");
  const stage = new Stage(page.add(section, "canvas.drawing"));
  stage.view = Stage.VIEWS[1];
  const frame = film.frames[0];
  const extent = stage.extent(stage.view, [frame]);
  const [across, up] = extent.map(([from, to]) => to - from);
  const draw = () => {
    stage.height = Math.round(Math.min(paper.isOn ? 400 : 520,
      Math.max(240, 120 + drawing.box(stage.canvas, 0).width * up / across)));
    stage.fit(extent);
    stage.draw(frame);
  };
  paper.onLayout(draw);
  draw();
  const towers = film.scene.wheels.filter(({touch, name}) => touch && name.endsWith(".up"));
  const turns = film.scene.plan.flatMap(({turn}, index) =>
    Math.abs(turn) > 1e-3 && towers[index - 1]
      ? [`${turn > 0 ? "left" : "right"} by ${page.number(Math.abs(turn) * 180 / Math.PI, 3)}° ` +
        `at ${film.wheelName(towers[index - 1]).replace(/\.up$/, "")}`] : []);
  page.add(section, "p.note.caption", `Towards the top, the line turns ${turns.join(", ")}.`);
}

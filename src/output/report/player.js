// The picture of the model and its controls: time, view and zoom.
/* global Stage, dot, drawing, film, leastBy, page, paper */
/* exported Player */
"use strict";

const STRETCHES = [1, 2, 5, 10, 20, 50, 100];

class Player {
  // With the title of a `cycle`, the frames are one period, which is played over and over.
  constructor(cycle) {
    const isMoving = film.frames.length > 1;
    const section = page.section(cycle || (isMoving ? "Motion" : "Shape"));
    this.section = section;
    this.index = 0;
    this.target = null; // {at, reach, wheel}: what the picture follows, if not the whole
    this.moment = null; // {name, time}: the finding that is ringed
    this.subject = ""; // what is shown, for a reader who cannot see the controls
    this.isCycle = Boolean(cycle);
    this.choices = cycle ? page.add(section, "div.controls") : null;
    const controls = page.add(section, "div.controls");
    this.stage = new Stage(page.add(section, "canvas.drawing.movable"));
    this.addViewControls(controls);
    if (isMoving) {
      this.addTimeControls(page.add(section, "div.controls"));
    }
    this.note = page.add(section, "p.note.caption");
    this.listenToPointer(this.stage.canvas);
    paper.onLayout(() => this.show());
    this.setView(this.fittingView());
  }

  // From the side, unless the model lies in another plane or in none.
  fittingView(frames = film.frames) {
    const size = ([from, to]) => to - from;
    const [x, z] = this.stage.extent(Stage.VIEWS[0], frames).map(size);
    const y = size(this.stage.extent(Stage.VIEWS[1], frames)[1]);
    if (film.plan.isGiven || y < 0.15 * Math.max(x, z)) {
      return 0;
    }
    return z < 0.01 * Math.min(x, y) ? 1 : x < 0.01 * y ? 2 : 3;
  }

  // A long, flat line is stretched upward until its profile can be seen.
  setView(view, stretch) {
    const stage = this.stage;
    stage.view = Stage.VIEWS[view];
    this.extent = stage.extent();
    const [across, up] = this.extent;
    this.slope = (up[1] - up[0]) / (across[1] - across[0]) || 0;
    const suited = this.target || this.slope > 0.08 || this.slope === 0 ? 1
      : STRETCHES.find((one) => one * this.slope > 0.12);
    stage.stretch = stretch || suited || STRETCHES[STRETCHES.length - 1];
    this.magnification = 1;
    this.pan = [0, 0]; // m, in the view
    this.viewChoice.selectedIndex = view;
    this.stretchChoice.selectedIndex = STRETCHES.indexOf(stage.stretch);
    this.show();
  }

  // The picture is framed anew each time, so it keeps to its target in any frame, view and window.
  frameStage(frame) {
    const {stage, target} = this;
    const width = drawing.box(stage.canvas, 0).width;
    stage.height = Math.round(Math.min(paper.isOn ? 400 : 520,
      Math.max(300, 120 + width * this.slope * stage.stretch)));
    stage.fit(!target ? this.extent : [stage.view.right, stage.view.up].map((way) => {
      const middle = dot(stage.seen(target.at(frame)), way);
      return [middle - target.reach, middle + target.reach];
    }));
    stage.scale *= this.magnification;
    stage.centre = stage.centre.map((part, axis) => part + this.pan[axis]);
    stage.mark = this.moment && target ? target.at(frame) : null;
  }

  // Follows a {wheel}, to scale and facing it, or what is {at} a place in each frame. Null shows
  // the whole.
  follow(target, view = this.fittingView()) {
    const wheel = target?.wheel;
    const index = film.scene.wheels.indexOf(wheel);
    const [x, y, z] = wheel ? wheel.axis.map(Math.abs) : [];
    this.target = !wheel ? target && {...target, reach: Math.min(12, film.size() / 4) || 1} : {
      at: (frame) => wheel.touch || frame.wheels[index],
      reach: wheel.touch ? 4 : 1.4 * wheel.radius
    };
    if (this.zoomChoice) {
      this.zoomChoice.selectedIndex = target && !wheel ? -1 : this.wheels.indexOf(wheel) + 1;
    }
    this.setView(!wheel ? view
      : z > Math.max(x, y) ? 1 : x > y && !film.plan.isGiven ? 2 : 0);
  }

  showWhole(view) {
    this.moment = null;
    this.follow(null, view);
  }

  // Goes to the frame nearest to a finding's time, and rings its place.
  showMoment({target, time, name}) {
    if (this.slider) {
      this.pause();
      this.index = film.frames.indexOf(leastBy(film.frames, (one) => Math.abs(one.time - time)));
    }
    this.moment = {name, time};
    this.follow(target);
  }

  // Keeps still what is `offset` pixels from the middle.
  zoom(factor, offset = [0, 0]) {
    const stage = this.stage;
    const scale = Math.min(1e6, Math.max(1e-4, stage.scale * factor));
    const change = 1 / stage.scale - 1 / scale;
    this.pan = [this.pan[0] + offset[0] * change, this.pan[1] - offset[1] * change / stage.stretch];
    this.magnification *= scale / stage.scale;
    this.show();
  }

  addViewControls(controls) {
    const view = () => this.viewChoice.selectedIndex;
    const wheels = film.scene.wheels.filter((wheel) => wheel.kind !== "roller");
    this.wheels = wheels;
    this.viewChoice = page.select(controls, "View", Stage.VIEWS.map(({name}) => name),
      (index) => this.setView(index));
    this.stretchChoice = page.select(controls, "Upright scale",
      STRETCHES.map((stretch) => `× ${stretch}`),
      (index) => this.setView(view(), STRETCHES[index]));
    if (wheels.some((wheel) => wheel.touch)) {
      page.select(controls, "Side", ["both", "up", "down"], (index) => {
        this.stage.side = [0, -1, 1][index];
        this.show();
      });
    }
    if (wheels.length > 0) {
      this.zoomChoice = page.select(controls, "Zoom to",
        ["the whole", ...wheels.map(film.wheelName)], (index) => {
          this.moment = null;
          this.follow(index === 0 ? null : {wheel: wheels[index - 1]});
        });
    }
    page.add(controls, "button", "Closer").addEventListener("click", () => this.zoom(2));
    page.add(controls, "button", "Further").addEventListener("click", () => this.zoom(0.5));
    page.add(controls, "button", "Fit").addEventListener("click", () => this.showWhole(view()));
  }

  addTimeControls(controls) {
    const last = film.frames.length - 1;
    this.button = page.add(controls, "button", "Play");
    this.slider = Object.assign(page.add(controls, "input"),
      {type: "range", min: 0, max: last, value: 0, ariaLabel: "Time"});
    this.clock = page.add(controls, "output");
    // The usual speed shows the whole in about ten seconds.
    const length = film.frames[last].time - film.frames[0].time;
    const speeds = this.isCycle ? [0.2, 0.5, 1]
      : [...new Set([1, ...[60, 30, 10, 3].map((seconds) =>
        Number((length / seconds).toPrecision(1)))])].sort((one, other) => one - other);
    const choice = page.select(controls, "Speed", speeds.map((speed) => `× ${speed}`), (index) => {
      this.speed = speeds[index];
    });
    this.speed = this.isCycle ? 0.5 : Number((length / 10).toPrecision(1));
    choice.selectedIndex = speeds.indexOf(this.speed);
    this.button.addEventListener("click", () => this.timer ? this.pause() : this.play());
    this.slider.addEventListener("input", () => {
      this.pause();
      this.show(Number(this.slider.value));
    });
  }

  play() {
    const last = film.frames.length - 1;
    this.show(this.index === last ? 0 : this.index);
    let time = film.frames[this.index].time;
    let before = Date.now();
    this.button.textContent = "Pause";
    this.timer = setInterval(() => {
      time += this.speed * (Date.now() - before) / 1000;
      before = Date.now();
      let index = this.index;
      while (index < last && film.frames[index + 1].time <= time) {
        index++;
      }
      if (index > this.index) {
        this.show(index);
      }
      if (index === last && this.isCycle) {
        time = this.index = 0;
      } else if (index === last) {
        this.pause();
      }
    }, 16);
  }

  pause() {
    clearInterval(this.timer);
    this.timer = null;
    this.button.textContent = "Play";
  }

  // The wheel alone is left to scroll the page.
  listenToPointer(canvas) {
    const stage = this.stage;
    const offset = (event) => [event.offsetX - stage.box.x - stage.box.width / 2,
      event.offsetY - stage.box.y - stage.box.height / 2];
    canvas.addEventListener("wheel", (event) => {
      if (event.ctrlKey || event.metaKey) {
        event.preventDefault();
        this.zoom(event.deltaY < 0 ? 1.25 : 0.8, offset(event));
      }
    }, {passive: false});
    canvas.addEventListener("dblclick", (event) => this.zoom(3, offset(event)));
    canvas.addEventListener("pointermove", (event) => {
      if (event.buttons === 1) {
        this.pan[0] -= event.movementX / stage.scale;
        this.pan[1] += event.movementY / stage.scale / stage.stretch;
        this.show();
      }
    });
  }

  show(index = this.index) {
    const frame = film.frames[index];
    this.index = index;
    this.frameStage(frame);
    this.stage.draw(frame);
    if (this.slider) {
      this.slider.value = index;
      this.clock.textContent = this.isCycle ? `${Math.round(360 * frame.time)}°`
        : `t = ${page.quantity(frame.time, "s", 6)}`;
    }
    this.caption(frame);
  }

  caption(frame) {
    const {moment, stage} = this;
    const when = this.isCycle || !Number.isFinite(frame.time) ? "" : ` at ${page.time(frame.time)}`;
    const side = ["Up side", "", "Down side"][stage.side + 1];
    const found = !moment ? "" : ` ${this.target ? "Ringed: " : ""}${moment.name}` +
      (Number.isFinite(moment.time) ? `, worst at ${page.time(moment.time)}.` : ".");
    const share = this.slider && !this.isCycle
      ? ` ${film.frames.length} of ${page.data.saved_frames} frames.` : "";
    const accuracy = frame.position_error === 0 ? ""
      : ` Drawn to within ${page.quantity(frame.position_error, "m", 2)} and ` +
        `${page.quantity(frame.tension_error, "N", 2)}.`;
    this.note.replaceChildren(
      `${this.subject}${stage.view.name} view${when}.${side && ` ${side} only.`}`,
      page.add(null, "b", found), page.add(null, "span.screen-only",
        `${accuracy}${share} Drag to move; double-click, or scroll with Ctrl, to zoom.`));
  }
}

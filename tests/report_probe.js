// Opens the report of each folder named in the address, works its controls, and writes one line of
// what a reader would then see, on the screen and on paper.
"use strict";

// The slow trials are made on these alone.
const THOROUGH = ["lift", "belt", "search"];

function colourCount(canvas) {
  const {data} = canvas.getContext("2d").getImageData(70, 24, canvas.width - 170, 200);
  return new Set(new Uint32Array(data.buffer)).size;
}

function change(control, event, values) {
  Object.assign(control, values).dispatchEvent(new Event(event));
}

async function tryPlayer(page, canvas, plays) {
  const slider = page.querySelector("input[type=range]");
  const button = (text) =>
    [...page.querySelectorAll("button")].find((one) => one.innerText === text);
  const changes = (act) => {
    const before = canvas.toDataURL();
    act();
    return canvas.toDataURL() !== before;
  };
  const seen = [`zooms=${changes(() => button("Closer").click())}`];
  button("Fit").click();
  if (slider) {
    seen.push(`scrubs=${changes(() => change(slider, "input", {value: slider.max}))}`,
      page.querySelector("output").innerText);
  }
  if (plays) {
    button("Play").click();
    const start = slider.value;
    await new Promise((resolve) => setTimeout(resolve, 2500));
    seen.push(`plays=${start === "0" && slider.value > 0}`);
    button("Pause").click();
  }
  return seen;
}

// A page's constants are not members of its window, so a script of its own hands them over.
function playerOf(page) {
  page.head.append(Object.assign(page.createElement("script"),
    {textContent: "window.probed = {player: moments.player, film, linked: moments.linked};"}));
  return page.defaultView.probed;
}

// Each link must lead to the frame nearest to its time, and ring its place in the middle.
function tryLinks(page, {player, film, linked}) {
  const links = [...page.querySelectorAll("a[href^='#']")];
  return links.length > 0 && links.every((link) => {
    link.addEventListener("click", (event) => event.preventDefault());
    link.click();
    const {time, target} = linked.get(link.hash.slice(1));
    const miss = (frame) => Math.abs(frame.time - time) || 0;
    return film.frames.every((frame) => miss(frame) >= miss(film.frames[player.index])) &&
      (!target || isInMiddle(player.stage, player.stage.mark));
  });
}

function isInMiddle(stage, place) {
  const {x, y, width, height} = stage.box;
  const [across, down] = stage.project(place);
  return Math.hypot(across - x - width / 2, down - y - height / 2) < 1;
}

// The first wheel must stay large and in the middle as it moves, and as view and window change.
function tryZoom(frame, {player, film}) {
  const places = film.frames.map(({wheels}) => wheels[0]);
  const lifts = places.map((place) => Math.abs(place[2] - places[0][2]));
  const holds = (act) => {
    act();
    return isInMiddle(player.stage, places[player.index]) &&
      player.stage.scale * film.scene.wheels[0].radius > 60;
  };
  const follows = [
    () => change(player.zoomChoice, "change", {selectedIndex: 1}),
    () => change(player.slider, "input", {value: lifts.indexOf(Math.max(...lifts))}),
    () => change(player.viewChoice, "change", {selectedIndex: 3}),
    () => resize(frame, 700)].every(holds);
  return [`pulley moves=${Math.max(...lifts) > 0.1}`, `follows=${follows}`];
}

function resize(frame, width) {
  frame.width = width;
  frame.getBoundingClientRect();
  frame.contentWindow.dispatchEvent(new Event("resize"));
}

function tryFilter(page) {
  const filter = page.querySelector("label input");
  const count = (value) => {
    change(filter, "input", {value});
    return filter.closest("section").querySelectorAll("tbody tr").length;
  };
  const counts = ["TENSION_m", "tension_m", ""].map(count);
  return counts[0] > 0 && counts[0] === counts[1] && counts[1] < counts[2];
}

// What is wrong with the page as it is laid out for a sheet with 180 mm between its margins.
function faultsOnPaper(page) {
  const WIDTH = 180 / 25.4 * 96;
  const shown = (selector) =>
    [...page.querySelectorAll(selector)].filter((one) => one.getClientRects().length > 0);
  const rules = {
    "cut off": ["main, table, canvas, p, .scroll, .legend, .figures", (one, box) =>
      box.right > WIDTH || one.scrollWidth > one.clientWidth + 1 ||
      (one.matches(".scroll") && one.scrollHeight > one.clientHeight + 1)],
    "squeezed": ["canvas", (one, box) => box.width < 0.95 * WIDTH ||
      Math.abs(one.width / one.height * box.height / box.width - 1) > 0.01],
    "blank": ["canvas", (one) => colourCount(one) < 3],
    "a control": ["button, select, input", () => true]
  };
  return Object.entries(rules).flatMap(([fault, [selector, isFaulty]]) =>
    shown(selector).filter((one) => isFaulty(one, one.getBoundingClientRect()))
      .map((one) => `${fault}: ${one.tagName} ${one.textContent.slice(0, 40)}`));
}

function tryPrinting(frame, widths) {
  const heights = new Set();
  const faults = widths.flatMap((width) => {
    frame.width = width;
    frame.contentWindow.dispatchEvent(new Event("beforeprint"));
    const found = faultsOnPaper(frame.contentDocument);
    heights.add(frame.contentDocument.querySelector("main").offsetHeight);
    frame.contentWindow.dispatchEvent(new Event("afterprint"));
    return found;
  });
  return [...new Set(faults), ...heights.size > 1 ? ["depends on the window"] : []];
}

// The banners, key figures, headings, notes and links, and the first rows of each table.
function read(page) {
  const all = (selector, parent = page) => [...parent.querySelectorAll(selector)];
  const words = (one) => one.innerText.replace(/\s+/g, " ");
  const rows = (table) => all("tr", table).slice(0, 9).map((row) => [...row.cells].map(words));
  const offsets = all("table").map(rows).find(([head]) => /^Resonates/.test(head[0]))?.slice(1)
    .map((row) => Math.abs(row[1]));
  return [
    ...all(".banner").map((banner) => `${banner.classList[1]}: ${words(banner)}`),
    ...all(".figures div, h2, figcaption, .legend, .remark, .lead, .doubt").map(words),
    ...all("table").flatMap(rows).map((row) => row.join("; ")),
    ...all("a:not([href^='#'])").slice(0, 4).map((link) => `to ${link.getAttribute("href")}`),
    ...offsets
      ? [`resonances in order=${offsets.every((one, at) => !(one < offsets[at - 1]))}`] : []
  ].filter(Boolean);
}

async function describe(name) {
  const frame = Object.assign(document.createElement("iframe"),
    {src: `${name}/report.html`, width: 1000, height: 200});
  await new Promise((resolve) =>
    document.body.appendChild(frame).addEventListener("load", resolve));
  const page = frame.contentDocument;
  const canvas = page.querySelector("canvas.movable");
  const line = [name, page.querySelector("h1").textContent, ...read(page)];
  const results = [...page.querySelectorAll("td.number, .figures b")];
  const hasRoundOff = name !== "solvers" &&
    results.some((one) => /\de-\d|-0\.0*(\s|$)/.test(one.textContent));
  const isThorough = THOROUGH.includes(name);
  const faults = tryPrinting(frame, isThorough ? [1024, 1366, 1920] : [1366]);
  if (canvas) {
    line.push(`drawn=${colourCount(canvas) > 20}`, ...await tryPlayer(page, canvas, isThorough));
  }
  if (canvas && isThorough) {
    line.push(`links=${tryLinks(page, playerOf(page))}`, `filter=${tryFilter(page)}`);
  }
  if (name === "tackle") {
    line.push(...tryZoom(frame, playerOf(page)));
  }
  for (const select of page.querySelectorAll("select")) {
    change(select, "change", {selectedIndex: select.length - 1});
  }
  line.push(page.querySelector(".banner").firstChild.textContent, // an error would stand first
    `injected=${page.querySelectorAll("img, #injected").length}`,
    `undefined=${/undefined|NaN|\[object/.test(page.querySelector("main").textContent)}`,
    `round-off=${hasRoundOff}`, `faults on paper: ${faults.join(", ") || "none"}`);
  frame.remove();
  return line.join(" | ");
}

(async () => {
  const lines = [];
  for (const name of location.hash.slice(1).split(",")) {
    lines.push(await describe(name).catch((error) => `${name} | ${error}`));
  }
  document.body.textContent = `\n${lines.join("\n")}\n`;
})();

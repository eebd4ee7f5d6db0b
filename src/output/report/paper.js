// Printing. A canvas does not follow a style sheet, so just before the page is printed it is given
// the paper's width, and each picture is drawn again.
/* global page */
/* exported paper */
"use strict";

const paper = {
  isOn: false,
  redraws: [],

  // `redraw` is called whenever the page's width has changed.
  onLayout: (redraw) => paper.redraws.push(redraw),

  // Dots of a canvas for each pixel.
  resolution: () => paper.isOn ? 2 : window.devicePixelRatio,

  layOut(isOn = paper.isOn) {
    paper.isOn = isOn;
    document.documentElement.classList.toggle("paper", isOn);
    paper.redraws.forEach((redraw) => redraw());
  },

  // The foot of each sheet says which results it belongs to.
  setFooter(title, {version, model_checksum: checksum} = {}) {
    const name = title.length > 110 ? `${title.slice(0, 110)}…` : title;
    const text = version ? `${name} · funis ${version} · model ${checksum}` : name;
    document.documentElement.style.setProperty("--footer",
      JSON.stringify(text.replace(/\s/g, " ")));
  },

  addSignatures() {
    page.add(page.main, "div.signatures.paper-only", ...["Prepared", "Checked"].map((step) =>
      page.add(null, "div.note", `${step} by: name, date and signature`)));
  }
};

window.addEventListener("beforeprint", () => paper.layOut(true));
window.addEventListener("afterprint", () => paper.layOut(false));
window.addEventListener("resize", () => paper.layOut());

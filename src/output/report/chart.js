// Line charts, drawn by dygraphs. That takes its labels as markup, so it is given none of ours.
/* global Dygraph, page, paper */
/* exported chart */
"use strict";

const chart = {
  // The colours of Okabe and Ito (2008), without their yellow, which is faint on white.
  COLOURS: ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#000000", "#e69f00", "#56b4e9"],

  drawn: [], // {area, graph}

  colour(series, index) {
    return series.colour || chart.COLOURS[index % chart.COLOURS.length];
  },

  // Appends a figure and returns its Dygraph. The plot has:
  //   title, unit     of the values, which are in SI units
  //   xLabel, x       the axis with its unit, and its rising values
  //   series          [{name, values, colour, dashed}]; NaN leaves a gap, and null is bridged
  //   marks, levels   optional upright lines [{x, name}] and level ones [{value, name}]
  //   points          optional rings [{x, value, series}], by the index of their series
  //   notes           optional sentences, to stand below it
  //   options         optional, for dygraphs
  draw(parent, plot) {
    const range = chart.range(plot);
    const scale = page.scale(plot.unit, Math.max(-range[0], range[1]));
    const figure = page.add(parent, "figure");
    page.add(figure, "figcaption", scale.unit ? `${plot.title} (${scale.unit})` : plot.title);
    const showValues = chart.legend(figure, plot, scale);
    const area = page.add(figure, "div.plot");
    page.add(figure, "div.axis", plot.xLabel);
    const notes = [...plot.notes || [], ...(plot.levels || [])
      .filter(({value}) => value < range[0] || value > range[1]).map(({name, value}) =>
        `The ${name}, ${page.quantity(value, plot.unit)}, is off the scale.`)];
    page.add(figure, "div.note.remark", notes.join(" "));
    const rows = Array.from(plot.x, (x, row) => [x, ...plot.series.map(({values}) =>
      values[row] === null ? null : values[row] * scale.factor)]);
    const label = (value) => page.number(value, 7);
    const graph = new Dygraph(area, rows, {
      labels: ["x", ...plot.series.map((_, index) => `s${index}`)],
      colors: plot.series.map(chart.colour),
      series: Object.fromEntries(plot.series.map(({dashed}, index) =>
        [`s${index}`, {strokePattern: dashed ? [6, 4] : null}])),
      pixelRatio: paper.resolution(),
      legend: "never",
      connectSeparatedPoints: true,
      strokeWidth: 1.5,
      drawPoints: rows.length < 3,
      gridLineColor: "#e4e7eb",
      axisLabelFontSize: 12,
      xRangePad: 4,
      valueRange: chart.padded(range, plot.unit).map((value) => value * scale.factor),
      axes: {
        x: {axisLabelFormatter: label, pixelsPerLabel: 60, drawGrid: !(plot.marks?.length > 2)},
        y: {axisLabelFormatter: label, axisLabelWidth: 58, pixelsPerLabel: 20}
      },
      highlightCallback: (event, x, points, row) => showValues(row),
      unhighlightCallback: () => showValues(-1),
      underlayCallback: (context, box, graph) => chart.annotate(context, box, graph, plot, scale),
      ...plot.options
    });
    chart.drawn.push({area, graph});
    return graph;
  },

  resizeAll() {
    chart.drawn = chart.drawn.filter(({area}) => area.isConnected);
    for (const {graph} of chart.drawn) {
      graph.updateOptions({pixelRatio: paper.resolution()}, true);
      graph.resize();
    }
  },

  // A level so far off that it would flatten the curves is left out of sight.
  range({series, points = [], levels = []}) {
    const [least, greatest] = page.range([...series.flatMap(({values}) => page.range(values)),
      ...points.map(({value}) => value)]);
    const reach = Math.max(3 * (greatest - least), 0.25 * Math.abs(greatest));
    return page.range([least, greatest, ...levels.map(({value}) => value)
      .filter((value) => value > least - reach && value < greatest + reach)]);
  },

  // Round-off on a constant is not blown up to look like a signal.
  padded([least, greatest], unit) {
    const margin = Math.max(0.08 * (greatest - least), 1e-4 * Math.abs(greatest),
      1e-2 * (page.leastSizes[unit] ?? 1e-4));
    return least <= greatest ? [least - margin, greatest + margin] : [0, 1];
  },

  // Returns a function that shows the values of a row, or none for -1.
  legend(figure, plot, scale) {
    const legend = page.add(figure, "div.legend");
    const readings = plot.series.map((series, index) => {
      const swatch = page.add(null, series.dashed ? "i.dashed" : "i");
      swatch.style.borderColor = chart.colour(series, index);
      return page.add(page.add(legend, "span", swatch, series.name), "b");
    });
    const place = page.add(legend, "span");
    return (row) => {
      place.textContent = row < 0 ? "" : `at ${page.number(plot.x[row], 6)}`;
      readings.forEach((reading, index) => {
        const value = (plot.series[index].values[row] ?? NaN) * scale.factor;
        reading.textContent = row < 0 ? "" : ` ${page.number(value, 5)}`;
      });
    };
  },

  annotate(context, box, graph, plot, scale) {
    context.save();
    context.font = "11px sans-serif";
    const taken = []; // earlier marks have the first claim on room for their names
    for (const mark of plot.marks || []) {
      const x = graph.toDomXCoord(mark.x);
      if (x >= box.x && x <= box.x + box.w) {
        context.fillStyle = "#b4bcc6";
        context.fillRect(x, box.y, 1, box.h);
        context.fillStyle = "#55606c";
        const width = context.measureText(mark.name).width;
        const left = Math.min(x + 3, box.x + box.w - width);
        if (taken.every(([from, to]) => left > to + 4 || left + width < from - 4)) {
          context.fillText(mark.name, left, box.y + 10);
          taken.push([left, left + width]);
        }
      }
    }
    context.fillStyle = "#b3261e";
    for (const level of plot.levels || []) {
      const y = graph.toDomYCoord(level.value * scale.factor);
      context.fillRect(box.x, y, box.w, 1);
      context.fillText(level.name, box.x + 6, y + (y + 14 > box.y + box.h ? -4 : 12));
    }
    for (const point of plot.points || []) {
      context.strokeStyle = chart.colour(plot.series[point.series], point.series);
      context.beginPath();
      context.arc(...graph.toDomCoords(point.x, point.value * scale.factor), 4, 0, 2 * Math.PI);
      context.stroke();
    }
    context.restore();
  }
};

paper.onLayout(chart.resizeAll);

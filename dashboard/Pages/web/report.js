import { byId, html } from "./dom.js";
import { figureCharts } from "./figure-charts.js";
import { unmountRemoved } from "./plotting.js";
import { OVER_TIME, timeCharts } from "./time-charts.js";

/**
 * @typedef {import("./figure-charts.js").Measure} Measure
 * @typedef {import("./figure-charts.js").Chart} Chart
 * @type {{figures: Measure[], plots: import("./figure-charts.js").Family[], timelines: import("./time-charts.js").Timeline[]}}
 */
const charts = JSON.parse(byId("trace", HTMLScriptElement).text);

const DRAWN_AT_ONCE = 24;

/** A large experiment has hundreds of charts, so each is drawn only as it comes near, or for printing. @type {Map<Element, () => void>} */
const undrawn = new Map();
const nearness = new IntersectionObserver((changes) => changes.forEach((change) => change.isIntersecting && drawNow(change.target)), {
  rootMargin: "1500px",
});
addEventListener("beforeprint", () => [...undrawn.keys()].forEach(drawNow));

/** @param {Element} box */
function drawNow(box) {
  if (box.isConnected) undrawn.get(box)?.();
  undrawn.delete(box);
  nearness.unobserve(box);
}

/** @param {Chart} chart */
function framed({ title, legend, draw }) {
  const box = html("div", { class: "plot", role: "img", "aria-label": title });
  undrawn.set(box, () => draw(box));
  nearness.observe(box);
  return html("figure", {}, html("h4", {}, title), box, html("figcaption", { class: "legend" }, ...legend));
}

/** Charts of whichever measures are ticked. @param {Measure[]} measures @param {string[]} shown @param {(measure: Measure) => Chart[]} chartsOf */
function chooser(measures, shown, chartsOf) {
  const grid = html("div", { class: "plots" });
  const boxes = measures.map(({ name }) => Object.assign(html("input", { type: "checkbox" }), { checked: shown.includes(name) }));
  function fill() {
    grid.replaceChildren(
      ...measures
        .filter((_, k) => boxes[k].checked)
        .flatMap(chartsOf)
        .map(framed),
    );
    unmountRemoved();
  }
  const choices = html("div", { class: "choices" }, ...measures.map(({ name }, k) => html("label", {}, boxes[k], name)));
  choices.addEventListener("change", fill);
  fill();
  return [choices, grid];
}

const lineNames = charts.plots.flatMap(({ facets }) => facets.flatMap(({ lines }) => lines.map((line) => line.name)));
const protocolNames = charts.timelines.flatMap(({ runs }) => runs.map((run) => run.name));
const allNames = [...new Set([...protocolNames, ...lineNames])];
for (const family of charts.plots) {
  // A protocol has one colour on the whole page. Other lines take theirs afresh.
  const own = [...new Set(family.facets.flatMap(({ lines }) => lines.map((line) => line.name)))];
  const names = own.every((name) => protocolNames.includes(name)) ? allNames : own;
  document
    .getElementById("plots")
    ?.append(
      html("h3", {}, `By ${family.axis}`),
      ...chooser(charts.figures, family.shown, (figure) => figureCharts(family, figure, names)),
    );
}

document
  .getElementById("timelines")
  ?.append(...chooser(OVER_TIME, ["throughput"], (measure) => charts.timelines.flatMap((each) => timeCharts(each, measure, allNames))));

// The first ones do not wait to be seen, so that a screenshot or a preview has them.
[...undrawn.keys()].slice(0, DRAWN_AT_ONCE).forEach(drawNow);

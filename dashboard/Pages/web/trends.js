import { count, html } from "./dom.js";
import { isFault } from "./frame.js";
import { axis, drawMarks, fromZero, lineStyle, mount } from "./plotting.js";

/** @typedef {{t: number, throughput: number, waitingMs?: number, overtakes?: number, lagMs: number}} Point */

/** @type {[title: string, key: keyof Point, unit: string][]} */
const TRENDS = [
  ["Throughput", "throughput", "a second"],
  ["Mean waiting time", "waitingMs", "ms"],
  ["Overtakes", "overtakes", "a second"],
  ["Monitor lag", "lagMs", "ms"],
];

const LEAST_SECONDS = 5;

/** While a run goes on, the figure above a chart is of so many last seconds. */
const HEADLINE_SECONDS = 1;

/** They are made once, and given new data with each frame. @type {{card: HTMLElement, latest: HTMLElement, scope: HTMLElement, plot: uPlot}[]} */
let trends = [];

/** @type {import("./plotting.js").Mark[]} */
let marks = [];

/** How much time the charts cover. */
let seconds = LEAST_SECONDS;

/** @param {HTMLElement} section @param {import("./frame.js").Frame} frame @param {import("./frame.js").Live} live */
export function showTrends(section, frame, { series, incidents, elapsed, title }) {
  if (trends.length === 0) trends = TRENDS.map(([name]) => makeTrend(section, name));
  marks = incidents.map((incident) => ({
    ...incident,
    isFault: isFault(incident),
    forSeconds: Math.min(incident.forSeconds ?? 0, elapsed - incident.seconds),
  }));
  seconds = frame.isLast ? (series.at(-1)?.t ?? elapsed) : Math.max(elapsed, LEAST_SECONDS);
  for (const [k, [, key, unit]] of TRENDS.entries()) {
    const { card, latest, scope, plot } = trends[k];
    const value = overall(series, key, frame.isLast ? 0 : (series.at(-1)?.t ?? 0) - HEADLINE_SECONDS);
    card.hidden = (key === "overtakes" && (!frame.isLock || frame.isReal)) || (key === "waitingMs" && frame.countsSteps);
    latest.textContent = value === undefined ? "–" : `${count(value)} ${unit}`;
    scope.textContent = (frame.isLast ? (key === "lagMs" ? ", at most" : ", whole run") : "") + (title ? `, ${title}` : "");

    // Each point stands for the interval that it ends, so the first is also drawn at the start.
    const points = series.length > 0 ? [{ ...series[0], t: 0 }, ...series] : [];
    plot.setData([points.map((point) => point.t), points.map((point) => point[key] ?? null)]);
  }
}

/**
 * Since a time: the mean of a rate over time, of a wait over operations, or the greatest lag.
 * @param {Point[]} series @param {keyof Point} key @param {number} since
 */
function overall(series, key, since) {
  const points = series.map((point, k) => ({ ...point, length: point.t - (series[k - 1]?.t ?? 0) })).filter(({ t }) => t > since);
  if (key === "lagMs") return points.length > 0 ? Math.max(...points.map(({ lagMs }) => lagMs)) : undefined;
  let [sum, weights] = [0, 0];
  for (const point of points) {
    const weight = point.length * (key === "waitingMs" ? point.throughput : 1);
    [sum, weights] = [sum + weight * (point[key] ?? 0), weights + weight];
  }
  return weights > 0 ? sum / weights : undefined;
}

/** @param {HTMLElement} section @param {string} title */
function makeTrend(section, title) {
  const [latest, box] = [html("b"), html("div", { class: "trend", role: "img", "aria-label": `${title} over time` })];
  const scope = html("span");
  const card = section.appendChild(html("div", { class: "card" }, html("span", { class: "quiet" }, title, scope), latest, box));
  const plot = mount(
    box,
    {
      height: 84,
      padding: [6, 10, 0, 0],
      cursor: { show: false },
      scales: {
        x: { time: false, range: () => [0, seconds || LEAST_SECONDS] },
        y: { range: (_, __, most) => fromZero(most) },
      },
      axes: [
        axis({ size: 22, values: (_, ticks) => ticks.map((tick) => `${tick} s`) }),
        axis({
          size: 44,
          space: 20,
          values: (_, ticks) => ticks.map((tick) => tick.toLocaleString("en", { notation: "compact", maximumSignificantDigits: 3 })),
        }),
      ],
      series: [{}, { stroke: lineStyle(0).stroke, width: 1.5, spanGaps: true, points: { show: false } }],
      hooks: { draw: [(self) => drawMarks(self, marks, false)] },
    },
    [[], []],
  );
  return { card, latest, scope, plot };
}

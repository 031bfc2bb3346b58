import { count, html } from "./dom.js";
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

/** They are made once, and given new data with each frame. @type {{card: HTMLElement, latest: HTMLElement, plot: uPlot}[]} */
let trends = [];

/** @type {import("./plotting.js").Mark[]} */
let marks = [];

/** @param {HTMLElement} section @param {Point[]} series @param {{seconds: number, kind: string}[]} incidents @param {boolean} hasOvertakes */
export function showTrends(section, series, incidents, hasOvertakes) {
  if (trends.length === 0) trends = TRENDS.map(([title]) => makeTrend(section, title));
  marks = incidents.map(({ seconds, kind }) => ({ seconds, kind, isFault: true }));
  for (const [k, [, key, unit]] of TRENDS.entries()) {
    const last = series.at(-1)?.[key];
    trends[k].card.hidden = key === "overtakes" && !hasOvertakes;
    trends[k].latest.textContent = last === undefined ? "–" : `${count(last)} ${unit}`;
    trends[k].plot.setData([series.map((point) => point.t), series.map((point) => point[key] ?? null)]);
  }
}

/** @param {HTMLElement} section @param {string} title */
function makeTrend(section, title) {
  const [latest, box] = [html("b"), html("div", { class: "trend", role: "img", "aria-label": `${title} over time` })];
  const card = section.appendChild(html("div", { class: "card" }, html("span", { class: "quiet" }, title), latest, box));
  const plot = mount(
    box,
    {
      height: 96,
      padding: [6, 10, 0, 0],
      cursor: { show: false },
      scales: {
        x: { time: false, range: (_, first, last) => [first ?? 0, Math.max(last ?? 0, (first ?? 0) + LEAST_SECONDS)] },
        y: { range: (_, __, most) => fromZero(most) },
      },
      axes: [axis({ size: 22, values: (_, ticks) => ticks.map((tick) => `${tick} s`) }), axis({ size: 44, space: 20 })],
      series: [{}, { stroke: lineStyle(0).stroke, width: 1.5, points: { show: false } }],
      hooks: { draw: [(self) => drawMarks(self, marks, false)] },
    },
    [[], []],
  );
  return { card, latest, plot };
}

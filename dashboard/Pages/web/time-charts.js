import { html } from "./dom.js";
import { axis, drawMarks, fromZero, lineStyle, mount } from "./plotting.js";

/**
 * @typedef {{name: string, interval: number, values: Record<string, (number | null)[]>, marks: import("./plotting.js").Mark[]}} Course
 * @typedef {{title: string, runs: Course[]}} Timeline
 */

/** @type {import("./figure-charts.js").Measure[]} */
export const OVER_TIME = [
  { name: "throughput", title: "Throughput", unit: "/s" },
  { name: "waiting", title: "Longest wait so far", unit: "ms" },
  { name: "messages", title: "Messages", unit: "/s" },
  { name: "alive", title: "Processes alive", unit: "" },
];

/**
 * A line for each run of one setting, in the colour of its protocol.
 * @param {Timeline} timeline
 * @param {import("./figure-charts.js").Measure} measure
 * @param {string[]} names
 * @returns {import("./figure-charts.js").Chart[]}
 */
export function timeCharts({ title, runs: all }, measure, names) {
  const runs = all.filter((run) => run.values[measure.name].some((value) => value !== null));
  const protocols = [...new Set(runs.map((run) => run.name))];
  const marks = runs.flatMap((run) => run.marks);

  /** @type {uPlot | undefined} */
  let plot;

  /** @type {string | undefined} */
  let alone;
  const legend = protocols.map((name) => {
    const entry = html("button", { type: "button", title: "Show it alone, or all again" }, lineStyle(names.indexOf(name)).swatch, name);
    entry.addEventListener("click", () => {
      alone = alone === name ? undefined : name;
      for (const [k, run] of runs.entries()) plot?.setSeries(k + 1, { show: (alone ?? run.name) === run.name });
      for (const [k, other] of legend.entries()) other.classList.toggle("faded", (alone ?? protocols[k]) !== protocols[k]);
    });
    return entry;
  });

  /** @param {HTMLElement} box */
  function draw(box) {
    const tables = runs.map(({ interval, values }) => {
      const own = values[measure.name];
      return /** @type {uPlot.AlignedData} */ ([own.map((_, k) => (k + 0.5) * interval), own]);
    });
    const lines = runs.map(({ name }) => {
      const { stroke, dash } = lineStyle(names.indexOf(name));
      return { stroke, dash, width: 1.2, alpha: runs.length > protocols.length ? 0.65 : 1, points: { show: false } };
    });
    const shownMarks = () => (alone ? runs.filter((run) => run.name === alone).flatMap((run) => run.marks) : marks);
    plot = mount(
      box,
      {
        height: 230,
        padding: [18, 8, 0, 0],
        scales: { x: { time: false, range: (_, __, most) => [0, most ?? 1] }, y: { range: (_, __, most) => fromZero(most) } },
        axes: [
          axis({ label: "seconds", size: 26 }),
          axis({ label: measure.unit, ...(measure.name === "alive" && { incrs: [1, 2, 5, 10, 20] }) }),
        ],
        series: [{}, ...lines],
        hooks: { draw: [(self) => drawMarks(self, shownMarks(), true)] },
      },
      uPlot.join(tables),
    );
  }

  return runs.length === 0 ? [] : [{ title: [measure.title, title].filter(Boolean).join(": "), legend, draw }];
}

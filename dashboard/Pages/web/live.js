import { badge, byId, count, html, legend, svg } from "./dom.js";
import { drawTimeline } from "./timeline.js";
import { verdictTile } from "./verdicts.js";

/**
 * @typedef {{t: number, throughput: number, waitingMs?: number, overtakes?: number, lagMs: number}} Point
 * @typedef {object} Live
 * @property {number} elapsed
 * @property {number} operations
 * @property {number} overlappingReads
 * @property {string[]} silos
 * @property {number} targets
 * @property {{silo: string, section: string, operations: number}[]} processes
 * @property {{silo: string, name: string, value: string, writers: number[]}[]} registers
 * @property {number} moreRegisters
 * @property {{t: number, p: number, s: string, op?: string}[]} timeline
 * @property {Point[]} series
 * @property {{seconds: number, kind: string, message: string, silo?: string, gap?: boolean}[]} incidents
 * @typedef {{unreachedAccesses: string[], unreachedLabels: string[], unreachedOperations: string[]}} Coverage
 * @typedef {import("./story.js").Violation} Violation
 * @typedef {import("./verdicts.js").PropertyVerdict} PropertyVerdict
 * @typedef {{engine: string, verdict: string, reason?: string, violation?: Violation, error?: Violation, coverage?: Coverage, notes: string[], properties: Record<string, PropertyVerdict>}} Report
 * @typedef {object} Frame
 * @property {string} key
 * @property {string} engine
 * @property {string} protocol
 * @property {boolean} isLock
 * @property {boolean} isReal
 * @property {string[]} properties
 * @property {string} command
 * @property {import("./form.js").Choices} form
 * @property {string} [starter]
 * @property {string} [cell]
 * @property {Live} [live]
 * @property {Report} [report]
 * @property {string} [error]
 * @property {boolean} hasTrace
 * @property {string} [whyNoTrace]
 * @property {boolean} isLast
 */

/** @type {[title: string, key: keyof Point, unit: string][]} */
const CHARTS = [
  ["Throughput", "throughput", "a second"],
  ["Mean waiting time", "waitingMs", "ms"],
  ["Overtakes", "overtakes", "a second"],
  ["Monitor lag", "lagMs", "ms"],
];

/** @param {Frame} frame */
export function showFrame(frame) {
  const { live, report } = frame;
  const reads = frame.isReal ? "" : ` · ${count(live?.overlappingReads ?? 0)} ${frame.form.memory ? "stale" : "overlapping"} reads`;
  const figures = live ? ` · ${live.elapsed.toFixed(1)} s · ${count(live.operations)} ${frame.isLock ? "entries" : "calls"}${reads}` : "";
  const state = report
    ? badge(report.error ? "error" : report.verdict)
    : badge("running", frame.error ? "failed" : live ? "running" : "working");
  byId("status", HTMLElement).replaceChildren(`${frame.protocol} `, state, html("span", { class: "quiet" }, figures));
  const command = byId("command", HTMLElement);
  if (command.textContent !== frame.command) command.textContent = frame.command;
  byId("origin", HTMLElement).textContent = frame.starter
    ? `Started by ${frame.starter}${frame.cell ? `, as a cell of ${frame.cell}` : ""}.`
    : "";
  byId("tiles", HTMLElement).replaceChildren(...frame.properties.map((name) => tile(name, frame)));
  byId("remarks", HTMLElement).replaceChildren(...(report ? remarks(report) : []).map((text) => html("li", {}, text)));
  byId("live", HTMLElement).hidden = !live;
  if (!live) return;
  const shared = live.timeline.some((change) => change.s === "shared") ? ["shared"] : [];
  byId("legend", HTMLElement).replaceChildren(
    ...(frame.isLock ? legend("doorway", "waiting", "critical", ...shared, "exit") : legend("in-call")),
  );
  drawTimeline(byId("timeline", HTMLCanvasElement), live, Number(byId("window", HTMLSelectElement).value));
  byId("incidents", HTMLElement).replaceChildren(
    ...live.incidents.slice(-5).map((each) => html("li", {}, `▼ ${each.seconds.toFixed(1)} s: ${each.message}`)),
  );
  byId("charts", HTMLElement).replaceChildren(
    ...CHARTS.filter(([, key]) => (frame.isLock && !frame.isReal) || key !== "overtakes").map((each) => chart(live.series, ...each)),
  );
  byId("silos", HTMLElement).replaceChildren(...live.silos.map((name) => silo(name, live, frame.isReal)));
}

/** What the tiles do not say. @param {Report} report */
function remarks({ reason, error, properties, coverage, notes }) {
  const missed = Object.entries({
    "not reached": coverage?.unreachedAccesses ?? [],
    "not marked": coverage?.unreachedLabels ?? [],
    "not called": coverage?.unreachedOperations ?? [],
  });
  return [
    ...(reason && !error && !Object.values(properties).some(({ detail }) => detail === reason) ? [reason] : []),
    ...missed.flatMap(([what, names]) => (names.length > 0 ? [`${what}: ${names.join(", ")}`] : [])),
    ...notes,
  ];
}

/** @param {string} name @param {Frame} frame */
function tile(name, { report, live }) {
  const final = report?.properties[name];
  const soFar = !live ? "no verdict yet" : /^(deadlock|lockout)-freedom$/.test(name) ? "no deadlock so far" : "no violation so far";
  return final ? verdictTile(name, final) : html("div", { class: "tile" }, name, badge("running", soFar));
}

/** @param {Point[]} series @param {string} title @param {keyof Point} key @param {string} unit */
function chart(series, title, key, unit) {
  const points = series.flatMap((point) => {
    const value = point[key];
    return value === undefined ? [] : [{ t: point.t, value }];
  });
  const [top, last] = [Math.max(0, ...points.map((point) => point.value)), series.at(-1)?.[key]];
  const [start, span] = [series[0]?.t ?? 0, Math.max(5, (series.at(-1)?.t ?? 0) - (series[0]?.t ?? 0))];
  const line = points.map(({ t, value }) => `${((t - start) / span) * 100},${39 - (value / (top || 1)) * 37}`).join(" ");
  return html(
    "div",
    { class: "card" },
    html("span", { class: "quiet" }, title),
    html("b", {}, last === undefined ? "–" : `${count(last)} ${unit}`),
    svg("svg", { viewBox: "0 0 100 40", preserveAspectRatio: "none" }, svg("polyline", { points: line })),
    html("span", { class: "quiet" }, `0 to ${count(top)}, over ${count(span)} s`),
  );
}

/** @param {string} name @param {Live} live @param {boolean} isReplaced */
function silo(name, live, isReplaced) {
  // A silo of real code is replaced by one of the same name.
  const since = live.incidents.map((each) => each.silo === name && each.kind === "restart").lastIndexOf(true);
  const down = live.incidents
    .slice(isReplaced ? since + 1 : 0)
    .some((each) => each.silo === name && (each.gap || ["kill-silo", "lost-silo", "lost-register"].includes(each.kind)));
  const processes = live.processes.flatMap((process, id) =>
    process.silo === name ? [html("span", { class: `chip ${process.section}` }, `p${id} ${process.section.padEnd(11)}`)] : [],
  );
  const registers = live.registers
    .filter((register) => register.silo === name)
    .map(({ name: register, value, writers }) =>
      html(
        "span",
        {
          class: writers.length > 0 ? "chip writing" : "chip",
          title: writers.length > 0 ? `being written by process ${writers.join(" and ")}` : "",
        },
        `${register} = ${value.padEnd(5)} ${writers.length > 0 ? "✎" : " "}`,
      ),
    );
  return html(
    "div",
    { class: down ? "card down" : "card" },
    html("h2", {}, name, down && (isReplaced ? " is down" : " is down; its registers have moved")),
    html("div", { class: "chips" }, ...processes),
    html("div", { class: "chips" }, ...registers),
    live.moreRegisters > 0 && html("p", { class: "quiet" }, `${count(live.moreRegisters)} of the run's registers are not shown`),
  );
}

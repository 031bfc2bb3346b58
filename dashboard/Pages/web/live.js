import { badge, byId, count, html, legend } from "./dom.js";
import { drawTimeline } from "./timeline.js";
import { showTrends } from "./trends.js";
import { verdictTile } from "./verdicts.js";

/**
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
 * @property {import("./trends.js").Point[]} series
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
  showTrends(byId("charts", HTMLElement), live.series, live.incidents, frame.isLock && !frame.isReal);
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

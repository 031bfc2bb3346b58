import { badge, byId, counted, html } from "./dom.js";
import { isFault } from "./frame.js";
import { showScene } from "./scene.js";
import { showTrends } from "./trends.js";
import { verdictTile } from "./verdicts.js";

/**
 * @typedef {import("./frame.js").Frame} Frame
 * @typedef {import("./frame.js").Report} Report
 */

const MOST_FAULTS_TOLD = 3;

/** @param {Frame} frame */
export function showFrame(frame) {
  const { live, report } = frame;
  byId("status", HTMLElement).replaceChildren(`${frame.protocol} `, state(frame), html("span", { class: "quiet" }, figures(frame)));
  const command = byId("command", HTMLElement);

  // A line may break between words, and not after the dashes of a flag.
  if (command.textContent !== frame.command)
    command.replaceChildren(...frame.command.split(/( )/).map((word) => (word === " " ? word : html("span", {}, word))));
  byId("origin", HTMLElement).textContent = frame.starter
    ? `Started by ${frame.starter}${frame.cell ? `, as a cell of ${frame.cell}` : ""}.`
    : "";
  byId("tiles", HTMLElement).replaceChildren(...frame.properties.map((name) => tile(name, frame)));
  const incidents = report?.engine === "run" ? (report.incidents ?? []) : frame.injected?.length && frame.injected;
  byId("suffered", HTMLElement).textContent = incidents ? suffered(incidents) : "";
  byId("remarks", HTMLElement).replaceChildren(...(report ? remarks(report) : []).map((text) => html("li", {}, text)));
  byId("live", HTMLElement).hidden = !live;
  if (!live) return;
  showScene(frame, live);
  showTrends(byId("charts", HTMLElement), frame, live);
}

/** @param {Frame} frame */
function state({ report, error, live, isAbandoned }) {
  if (report) return badge(report.error ? "error" : report.verdict);
  if (error) return isAbandoned ? badge("abandoned") : badge("error");
  return badge("running", live ? "running" : "working");
}

/** Once there is a report, its own. @param {Frame} frame */
function figures({ live, report, isLock, isReal, countsSteps, form }) {
  const known = report?.engine === "run" ? report.stats : live && { ...live, seconds: live.elapsed };
  if (!known) return "";
  const done = isLock ? counted(known.operations ?? 0, "entry", "entries") : counted(known.operations ?? 0, "call");
  const parts = [
    `${known.seconds.toFixed(1)} s`,
    countsSteps ? known.steps !== undefined && counted(known.steps, "step") : done,
    !isReal && counted(known.overlappingReads ?? 0, form.memory ? "stale read" : "overlapping read"),
    known.disturbedMessages && counted(known.disturbedMessages, "disturbed message"),
  ];
  return parts.map((part) => (part ? ` · ${part}` : "")).join("");
}

/** What a verdict has been reached under. @param {import("./frame.js").Incident[]} incidents */
function suffered(incidents) {
  const faults = incidents.filter(isFault);
  const told = faults.slice(0, MOST_FAULTS_TOLD).map(({ message, seconds }) => `at ${seconds.toFixed(1)} s, ${message}`);
  if (faults.length > told.length) told.push(`and ${faults.length - told.length} more`);
  const others = incidents.filter((incident) => !isFault(incident)).map(({ kind }) => kind);
  const counts = [...new Set(others)].map((kind) => `${kind} (${others.filter((other) => other === kind).length})`);
  const injected = faults.length === 0 ? "No fault was injected." : `Under ${counted(faults.length, "fault")}: ${told.join("; ")}.`;
  return counts.length === 0 ? injected : `${injected} Other incidents: ${counts.join(", ")}.`;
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
function tile(name, { report, live, isLast }) {
  const final = report?.properties[name];
  const soFar = isLast
    ? "no verdict"
    : !live
      ? "no verdict yet"
      : /^(deadlock|lockout)-freedom$/.test(name)
        ? "no deadlock so far"
        : "no violation so far";
  return final ? verdictTile(name, final) : html("div", { class: "tile" }, name, badge("running", soFar));
}

import { showActivity } from "./activity.js";
import { byId, html } from "./dom.js";
import { isFault, stretchesOf } from "./frame.js";
import { showSilos } from "./silos.js";
import { drawTimeline, timelineLegend } from "./timeline.js";

// Which part of a run is on show. While it goes on that is its latest; afterwards it can be wound back.

/**
 * @typedef {import("./frame.js").Frame} Frame
 * @typedef {import("./frame.js").Live} Live
 * @typedef {import("./timeline.js").Span} Span
 * @typedef {{around: number} | {end: number}} Place
 */

const USUAL_SECONDS = 4;
const CHANGES_BEFORE_VIOLATION = 24;

/** The share of the width that is left after a run's last step, so that the last sections have some length. */
const MARGIN = 0.06;

/** The share of the width that comes before a chosen incident. */
const LEAD = 0.25;

const [width, position, toEnd, list] = [
  byId("window", HTMLSelectElement),
  byId("position", HTMLInputElement),
  byId("to-end", HTMLButtonElement),
  byId("incidents", HTMLElement),
];

/** @type {{frame: Frame, live: Live} | undefined} */
let shown;

/** Where the visitor has wound the run to: an incident's time, or the time at which the picture ends. @type {Place | undefined} */
let chosen;

/** @param {Place | undefined} place */
function windTo(place) {
  chosen = place;
  redraw();
}

width.addEventListener("change", redraw);
position.addEventListener("input", () => windTo({ end: position.valueAsNumber }));
toEnd.addEventListener("click", () => windTo(undefined));
window.addEventListener("resize", redraw);
matchMedia("(prefers-color-scheme: dark)").addEventListener("change", redraw);
new MutationObserver(redraw).observe(document.documentElement, { attributeFilter: ["data-theme"] });

/** @param {Frame} frame @param {Live} live */
export function showScene(frame, live) {
  if (frame.key !== shown?.frame.key) chosen = undefined;
  shown = { frame, live };
  listIncidents(frame, live);
  redraw();
}

function redraw() {
  if (!shown) return;
  const { frame, live } = shown;
  const failure = frame.report?.violation ?? frame.report?.error;
  const instance = (!chosen && live.failing) || live;
  const span = spanOf(frame, instance);
  byId("instance", HTMLElement).textContent = instance.title ? `of ${instance.title}` : "";
  byId("legend", HTMLElement).replaceChildren(...timelineLegend(frame, instance));
  byId("rewind", HTMLElement).hidden = !frame.isLast;
  Object.assign(position, { max: live.elapsed, value: instance === live ? span.to : live.elapsed });
  [toEnd.textContent, toEnd.disabled] = [failure ? "To the failure" : "To the end", !chosen];
  drawTimeline(byId("timeline", HTMLCanvasElement), instance, span, frame.isLast);
  showActivity(byId("activity", HTMLElement), frame, instance, span);
  showSilos(byId("silos", HTMLElement), frame, live.failing ?? live, live);
}

/** The span's end lies a little after the run's, if that is in it. @param {Frame} frame @param {Live} live @returns {Span} */
function spanOf(frame, live) {
  const hasFailed = live.culprits !== undefined;
  const asked = Number(width.value);
  if (!frame.isLast) {
    // A quick run keeps less than the usual seconds. The width then goes by halves, so that it does not change with every frame.
    const kept = live.timelineFrom > 0 ? 2 ** Math.floor(Math.log2(Math.max(1e-3, live.elapsed - live.timelineFrom))) : USUAL_SECONDS;
    const seconds = asked || Math.min(USUAL_SECONDS, kept);
    return ending(live.elapsed, seconds);
  }

  if (!chosen) {
    const last = hasFailed ? live.timelineTo : live.elapsed;
    const first = hasFailed ? (live.timeline.at(-CHANGES_BEFORE_VIOLATION)?.t ?? 0) : Math.max(live.timelineFrom, last - USUAL_SECONDS);
    const seconds = asked || Math.max(1e-3, last - first) / (1 - MARGIN);
    return ending(last + MARGIN * seconds, seconds);
  }

  if ("end" in chosen) return ending(chosen.end, asked || Math.min(USUAL_SECONDS, live.elapsed));
  const { around } = chosen;
  const kept = Math.max(0, ...stretchesOf(live).map(({ from, to }) => (from <= around && around <= to ? to - from : 0)));
  const seconds = asked || Math.min(USUAL_SECONDS, kept || USUAL_SECONDS);
  return ending(around + (1 - LEAD) * seconds, seconds);
}

/** @param {number} end @param {number} seconds @returns {Span} */
function ending(end, seconds) {
  const from = Math.max(0, end - seconds);
  return { from, to: from + seconds };
}

/** The list is left alone while it is right, as it may be scrolled or under the pointer. @param {Frame} frame @param {Live} live */
function listIncidents(frame, { incidents }) {
  const contents = JSON.stringify([frame.key, frame.isLast, incidents]);
  if (list.dataset.contents === contents) return;
  list.dataset.contents = contents;
  const items = incidents.map((incident) => {
    const text = `${isFault(incident) ? "▼" : "▽"} ${incident.seconds.toFixed(1)} s: ${incident.message}`;
    const button = html("button", { type: "button", title: "Show it on the timeline" }, text);
    button.addEventListener("click", () => windTo({ around: incident.seconds }));
    return html("li", { class: isFault(incident) ? "fault" : "" }, frame.isLast ? button : text);
  });
  list.replaceChildren(...items);
  list.scrollTop = frame.isLast ? 0 : list.scrollHeight;
}

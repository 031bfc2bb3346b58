import { svg } from "./dom.js";

/**
 * @typedef {object} Flight A message's way. Its steps are given by their numbers, and one that was in flight at the start was sent at 0.
 * @property {number} from
 * @property {number} to
 * @property {string} text
 * @property {number} sent
 * @property {number} [ended]
 * @property {"received" | "copied" | "lost" | "vanished" | "in-flight"} fate
 */

/** A crowded diagram shows only so many arrows, the latest ones. */
const MOST_ARROWS = 150;

/** The length and half the width of an arrow's head, and how high a message to its own sender flies. */
const [HEAD, BARB, HOP] = [8, 3.5, 22];

/** The messages that are on their way during some of the steps from `start` up to `end`. @param {import("./trace.js").TraceView} view @param {number} start @param {number} end */
export function flightsDuring({ flights = [], first }, start, end) {
  return flights.filter(({ sent, ended = Infinity }) => sent - first < end && ended - first >= start);
}

/** What is in flight after a step, in words. @param {import("./trace.js").Trace} trace @param {number} step */
export function describeFlights(trace, step) {
  const open = flightsDuring(trace.view, step + 1, step + 1);
  const each = [...new Set(open.map((flight) => JSON.stringify([flight.sent, flight.from, flight.to, flight.text])))]
    .map((key) => JSON.parse(key))
    .map(([, from, to, text]) => `${text} from ${from} to ${to}`);
  return each.length === 0 ? "No message is in flight" : `In flight: ${each.slice(0, 12).join("; ")}${each.length > 12 ? "; …" : ""}`;
}

/** An arrow for each message in sight. One that never arrives stops halfway, with a cross if it is gone. @param {import("./diagram.js").Diagram} diagram */
export function drawFlights(diagram) {
  const { view } = diagram.trace;
  const inSight = flightsDuring(view, diagram.start, diagram.end).filter(
    ({ from, to }) => diagram.processes.includes(from) && diagram.processes.includes(to),
  );
  return inSight.slice(-MOST_ARROWS).flatMap((flight) => {
    const [sent, ended] = [flight.sent - view.first, (flight.ended ?? Infinity) - view.first];
    const [x1, y1] = [diagram.x(sent), diagram.y(diagram.processes.indexOf(flight.from))];
    const arrives = ended < diagram.end && ["received", "copied"].includes(flight.fate);
    const lane = diagram.y(diagram.processes.indexOf(flight.to));
    const x2 = ended >= diagram.end ? diagram.right : ended === sent ? x1 + HOP : diagram.x(ended);
    const y2 = arrives ? lane : flight.from === flight.to ? y1 - HOP / 2 : (y1 + lane) / 2;
    const [bendX, bendY] = [(x1 + x2) / 2, flight.from === flight.to ? y1 - HOP : (y1 + y2) / 2];
    const isGone = ended < diagram.end && !arrives;
    const look = ["flight", arrives || isGone ? flight.fate : "in-flight", [sent, ended].includes(diagram.cursor) ? "current" : ""];
    const title = svg("title", {}, `${flight.text} from ${flight.from} to ${flight.to}: ${flight.fate.replace("-", " ")}`);
    return svg(
      "g",
      { class: look.join(" ").trim() },
      title,
      svg("path", { class: "way", d: `M${x1} ${y1}Q${bendX} ${bendY} ${x2} ${y2}` }),
      arrives && svg("path", { d: headAt(x2, y2, Math.atan2(y2 - bendY, x2 - bendX)) }),
      isGone && svg("path", { class: "way cross", d: `M${x2 - 4} ${y2 - 4}l8 8m0 -8l-8 8` }),
    );
  });
}

/** @param {number} x @param {number} y @param {number} angle */
function headAt(x, y, angle) {
  const [along, across] = [Math.cos(angle), Math.sin(angle)];
  const [tipX, tipY] = [x - 3 * along, y - 3 * across];
  const [backX, backY] = [tipX - HEAD * along, tipY - HEAD * across];
  return `M${tipX} ${tipY}L${backX + BARB * across} ${backY - BARB * along}L${backX - BARB * across} ${backY + BARB * along}z`;
}

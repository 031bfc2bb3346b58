import { count, svg } from "./dom.js";

/** @typedef {import("./bars.js").KeyBars} KeyBars */

const [LANE, BAR, TOP, LETTER, MOST_LANES, MOST_BARS] = [34, 18, 22, 6.7, 60, 1500];

/** @param {string} text @param {number} room */
function fitted(text, room) {
  const letters = Math.floor(room / LETTER);
  return text.length <= letters ? text : letters < 4 ? "" : `${text.slice(0, letters - 1)}…`;
}

/**
 * Draws the calls between two places as bars, with a lane for each process that has one there. So its size does not depend on that of the
 * history. Returns the picture, and how many bars it had no room for.
 * @param {KeyBars} bars
 * @param {{from: number, to: number, width: number}} window
 * @param {Map<number, string>} marked The bars that a violation cites, each with its role.
 */
export function drawCalls(bars, { from, to, width }, marked) {
  const steps = bars.stepsBetween(from, to);
  const near = new Set([...bars.between(from, to), ...steps.map((step) => step.bar)]);
  const wanted = [...near]
    .map((bar) => ({ bar, ...bars.about(bar) }))
    .sort((a, b) => Number(marked.has(b.bar)) - Number(marked.has(a.bar)));
  const names = [...new Set(wanted.map((call) => call.process))]
    .slice(0, MOST_LANES)
    .sort((a, b) => a.localeCompare(b, "en", { numeric: true }));
  const calls = wanted.filter((call) => names.includes(call.process)).slice(0, MOST_BARS);
  const left = Math.min(width / 4, 16 + LETTER * Math.max(2, ...names.map((name) => name.length)));
  const x = (/** @type {number} */ place) => left + ((Math.min(to, Math.max(from, place)) - from) / (to - from)) * (width - left - 2);
  const y = (/** @type {string} */ process) => TOP + LANE * names.indexOf(process) + LANE / 2;
  const height = TOP + LANE * names.length;
  const picture = svg("svg", { class: "calls", width, height, role: "img", "aria-label": "The calls of each process, in order of time" });
  for (const name of names)
    picture.append(
      svg("line", { class: "grid", x1: left, x2: width, y1: y(name), y2: y(name) }),
      svg("text", { x: left - 8, y: y(name), class: "end" }, svg("title", {}, name), fitted(name, left - 8) || name),
    );

  for (const { bar, begin, end, process, label, style, line } of calls) {
    const [start, length, role] = [x(begin), Math.max(3, x(end) - x(begin)), marked.get(bar)];
    const about = [`process ${process}: ${label}`, line > 0 && `line ${count(line)}`, role].filter(Boolean).join("; ");
    picture.append(
      svg(
        "g",
        { class: role === undefined ? style : `${style} cited`, "data-about": about },
        svg("title", {}, about),
        svg("rect", { x: start, y: y(process) - BAR / 2, width: length, height: BAR, rx: 3 }),
        svg("text", { x: start + 3, y: y(process) + 1 }, fitted(label, length - 4)),
      ),
    );
  }

  // A call of unknown outcome may take effect after its bar. Under skew any may seem to, so those are kept within theirs.
  const dots = steps.flatMap(({ bar, number, at }) => {
    const { end, style, process, label } = bars.about(bar);
    const spot = { cx: x(style === "unknown" ? at : Math.min(at, end)), cy: y(process) + BAR / 2 };
    return names.includes(process) ? [{ ...spot, about: `number ${count(number)} in the order: ${label}` }] : [];
  });
  picture.append(
    svg("polyline", { class: "order", points: dots.map(({ cx, cy }) => `${cx},${cy}`).join(" ") }),
    ...dots.map(({ cx, cy, about }) => svg("circle", { class: "point", cx, cy, r: 3.5, "data-about": about }, svg("title", {}, about))),
    ...faultsBetween(bars, from, to).map(({ place, text }, k, all) =>
      svg(
        "g",
        { class: "fault", "data-about": `fault: ${text}` },
        svg("title", {}, text),
        svg("line", { x1: x(place), x2: x(place), y1: 14, y2: height }),
        svg("text", { x: x(place) - 4, y: 8 }, `▼ ${fitted(text, x(all[k + 1]?.place ?? to) - x(place) - 12)}`),
      ),
    ),
  );
  return { picture, leftOut: near.size - calls.length };
}

/** At most one for each place, which then speaks for all that are there. @param {KeyBars} bars @param {number} from @param {number} to */
function faultsBetween(bars, from, to) {
  /** @type {Map<number, string[]>} */
  const texts = new Map();
  for (const { at, text } of bars.view.faults) {
    const place = bars.placeOf(at);
    if (place >= from && place <= to) texts.set(place, [...(texts.get(place) ?? []).slice(-3), text]);
  }
  return [...texts].sort(([a], [b]) => a - b).map(([place, all]) => ({ place, text: all.join("; ") }));
}

/** The whole of a key in one strip, with its faults and cited calls. @param {KeyBars} bars @param {Iterable<number>} cited */
export function drawOverview(bars, cited) {
  const mark = (/** @type {string} */ kind, /** @type {number[]} */ places) =>
    [...new Set(places.map((place) => Math.round((1000 * Math.max(0, place)) / bars.length)))].map((x) =>
      svg("line", { class: kind, x1: x, x2: x, y1: 0, y2: 10 }),
    );
  const ofKey = [...cited].filter((bar) => bars.view.keys[bar] === bars.key);
  return svg(
    "svg",
    { class: "overview", viewBox: "0 0 1000 10", preserveAspectRatio: "none", "aria-hidden": "true" },
    ...mark(
      "fault",
      bars.view.faults.map(({ at }) => bars.placeOf(at)),
    ),
    ...mark(
      "cited",
      ofKey.map((bar) => bars.about(bar).begin),
    ),
  );
}

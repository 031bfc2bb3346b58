import { html, legend, THICKNESS } from "./dom.js";
import { isFault, processTitle, stretchesOf } from "./frame.js";
import { ink, lineStyle } from "./plotting.js";

/**
 * @typedef {import("./frame.js").Live} Live
 * @typedef {import("./frame.js").Change} Change
 * @typedef {{from: number, to: number}} Span
 */

const [LEFT, TOP, BOTTOM] = [78, 20, 20];
const COLOURS = new Map([
  ["doorway", "warn"],
  ["in-call", "warn"],
  ["critical", "accent"],
  ["shared", "shared"],
  ["exit", "exit"],
]);

/** A monitor is always a little behind. A gap is shown only once it is longer than this many seconds. */
const USUAL_LAG = 0.3;

/** The labels of the run on show, each with the number of its colour. @type {{key: string, numbers: Map<string, number>}} */
let labels = { key: "", numbers: new Map() };

/** @param {import("./frame.js").Frame} frame @param {Live} live */
export function timelineLegend(frame, live) {
  if (frame.isLock) {
    const shared = live.timeline.some((change) => change.s === "shared") ? ["shared"] : [];
    return legend(...(frame.isReal ? [] : ["doorway"]), "waiting", "critical", ...shared, "exit");
  }

  if (!frame.countsSteps) return legend("in-call");
  if (labels.key !== frame.key) labels = { key: frame.key, numbers: new Map() };
  for (const { text } of live.timeline) if (text && !labels.numbers.has(text)) labels.numbers.set(text, labels.numbers.size);
  return [...labels.numbers].slice(0, 12).map(([label, number]) => {
    const swatch = html("span", { class: "swatch active" });
    swatch.style.background = lineStyle(number).stroke();
    return html("span", {}, swatch, label);
  });
}

/** A lane for each process. On a canvas, as there can be thousands of intervals a frame. @param {HTMLCanvasElement} canvas @param {Live} live @param {Span} span @param {boolean} isOver */
export function drawTimeline(canvas, live, span, isOver) {
  const lane = Math.max(11, Math.min(30, 260 / live.processes.length));
  const [width, height] = [canvas.clientWidth, TOP + lane * live.processes.length + BOTTOM];
  [canvas.width, canvas.height, canvas.style.height] = [width * devicePixelRatio, height * devicePixelRatio, `${height}px`];
  canvas.setAttribute("aria-label", `What each process did from ${span.from.toFixed(2)} s to ${span.to.toFixed(2)} s`);
  const pen = canvas.getContext("2d");
  if (!pen || width <= LEFT) return;
  pen.scale(devicePixelRatio, devicePixelRatio);
  [pen.font, pen.textBaseline] = [`${Math.min(12, lane - 1)}px system-ui, sans-serif`, "middle"];
  const picture = new Picture(pen, span, width, height, lane);
  picture.axes(live);

  // Up to the present, or past the end, the processes are drawn as they were last seen.
  const known = stretchesOf(live);
  const latest = known[known.length - 1];
  const isBehind = !live.culprits && live.elapsed - latest.to > USUAL_LAG;
  if (!isBehind) latest.to = live.culprits ? span.to : live.elapsed;
  picture.gaps(known, latest.from, "not kept");
  if (isBehind) picture.gap(latest.to, live.elapsed, isOver ? "never judged" : "not judged yet");
  for (const stretch of known) picture.intervals(stretch, live.processes.length);
  picture.culprits(live);
  picture.incidents(live.incidents, live.elapsed);
}

class Picture {
  /** @param {CanvasRenderingContext2D} pen @param {Span} span @param {number} width @param {number} height @param {number} lane */
  constructor(pen, span, width, height, lane) {
    this.pen = pen;
    this.span = span;
    this.width = width;
    this.height = height;
    this.lane = lane;
  }

  /** @param {number} time */
  x(time) {
    const { from, to } = this.span;
    return LEFT + Math.min(1, Math.max(0, (time - from) / (to - from))) * (this.width - LEFT - 1);
  }

  /** @param {number} process */
  y(process) {
    return TOP + (process + 0.5) * this.lane;
  }

  /** @param {Live} live */
  axes(live) {
    const { pen, span } = this;
    for (const process of live.processes.keys()) {
      pen.fillStyle = ink("line");
      pen.fillRect(LEFT, this.y(process), this.width - LEFT, 1);
      pen.fillStyle = ink("quiet");
      pen.fillText(processTitle(live, process), 0, this.y(process), LEFT - 4);
    }

    const least = ((span.to - span.from) * 80) / (this.width - LEFT);
    const power = 10 ** Math.floor(Math.log10(least));
    const step = power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
    for (let tick = Math.ceil(span.from / step) * step; this.x(tick) < this.width - 44; tick += step)
      pen.fillText(`| ${+tick.toFixed(5)} s`, this.x(tick) - 1, this.height - 8);
  }

  /** Whatever none of the stretches covers, before a time. @param {import("./frame.js").Stretch[]} stretches @param {number} end @param {string} words */
  gaps(stretches, end, words) {
    let covered = 0;
    for (const { from, to } of [...stretches].sort((a, b) => a.from - b.from)) {
      if (from > covered && from <= end) this.gap(covered, from, words);
      covered = Math.max(covered, to);
    }
  }

  /** @param {number} from @param {number} to @param {string} words */
  gap(from, to, words) {
    const { pen } = this;
    const [left, length] = [this.x(from), this.x(to) - this.x(from)];
    pen.fillStyle = ink("page");
    pen.fillRect(left, TOP, length, this.height - TOP - BOTTOM);
    pen.fillStyle = ink("quiet");
    const room = length - pen.measureText(words).width;
    if (room > 4) pen.fillText(words, left + room / 2, this.height / 2);
  }

  /** @param {import("./frame.js").Stretch} stretch @param {number} processes */
  intervals({ from, to, changes }, processes) {
    // Backwards, so that each interval knows where it ends.
    /** @type {{t: number, result?: string}[]} */
    const ends = Array(processes).fill({ t: to });
    for (const change of [...changes].reverse()) {
      const [start, end] = [Math.max(from, change.t), ends[change.p]];
      if (end.t >= this.span.from && start <= this.span.to && end.t >= from) this.interval(change, start, end);
      ends[change.p] = change;
    }
  }

  /** @param {Change} change @param {number} start @param {{t: number, result?: string}} end */
  interval({ p, s, text }, start, end) {
    const { pen } = this;
    const [left, length, thickness] = [this.x(start), this.x(end.t) - this.x(start), (THICKNESS.get(s) ?? 0) * this.lane];
    pen.fillStyle = s === "active" ? lineStyle(labels.numbers.get(text ?? "") ?? 0).stroke() : ink(COLOURS.get(s) ?? "quiet");
    pen.fillRect(left, this.y(p) - thickness / 2, Math.max(1, length - (length > 4 && text ? 1 : 0)), thickness);
    const words = s === "crashed" ? "✕ crashed" : s === "halted" ? "finished" : end.result ? `${text} = ${end.result}` : text;
    if (!words || pen.measureText(words).width > length - 4) return;
    const isInside = thickness >= 11;
    pen.fillStyle = ink(s === "crashed" ? "bad" : isInside ? "card" : "quiet");
    pen.fillText(words, left + 2, this.y(p) - (isInside ? -1 : Math.min(9, this.lane / 2)));
  }

  /** Frames where the processes of a failure stood when it showed. @param {Live} live */
  culprits({ culprits, timeline, timelineTo }) {
    if (timelineTo > this.span.to) return;
    Object.assign(this.pen, { strokeStyle: ink("bad"), lineWidth: 2 });
    for (const process of culprits ?? []) {
      const left = this.x(timeline.filter((change) => change.p === process).at(-1)?.t ?? 0);
      this.pen.strokeRect(left, this.y(process) - this.lane / 2 + 2, this.width - 1 - left, this.lane - 4);
    }
  }

  /** @param {import("./frame.js").Incident[]} incidents @param {number} now */
  incidents(incidents, now) {
    const { pen, span } = this;
    /** @type {[from: number, to: number][]} */
    const taken = [];
    for (const incident of [...incidents.filter(isFault), ...incidents.filter((each) => !isFault(each))]) {
      const { seconds, kind, forSeconds = 0 } = incident;
      if (seconds > span.to || seconds + forSeconds < span.from) continue;
      const [left, label] = [this.x(seconds), `${isFault(incident) ? "▼" : "▽"} ${kind}`];
      [pen.fillStyle, pen.globalAlpha] = [ink(isFault(incident) ? "bad" : "quiet"), 0.1];
      pen.fillRect(left, TOP - 6, this.x(Math.min(now, seconds + forSeconds)) - left, this.height - TOP - BOTTOM + 6);
      pen.globalAlpha = 1;
      if (seconds >= span.from) pen.fillRect(left, TOP - 6, 1.5, this.height - TOP - BOTTOM + 6);
      const length = pen.measureText(label).width;
      const start = Math.min(left - 5, this.width - length);
      if (taken.some(([from, to]) => start < to && start + length > from)) continue;
      pen.fillText(label, start, 7);
      taken.push([start, start + length + 4]);
    }
  }
}

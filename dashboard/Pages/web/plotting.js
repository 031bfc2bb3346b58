import { html } from "./dom.js";

// What all charts share. uPlot draws them, on canvases, which know nothing of the page's colours or width unless they are told.

/** @typedef {{seconds: number, kind: string, isFault: boolean, forSeconds?: number}} Mark */

const LINE_COLOURS = 8;
const SHAPES = ["●", "■", "▲", "◆"];
const DASHES = [[], [7, 4], [2, 3], [10, 3, 2, 3]];

/** @type {Map<HTMLElement, uPlot>} */
const plots = new Map();

/** @type {Map<string, string>} */
const inks = new Map();

const widths = new ResizeObserver((changes) => {
  for (const { target, contentRect } of changes) {
    const plot = plots.get(/** @type {HTMLElement} */ (target));
    if (plot && contentRect.width > 0) plot.setSize({ width: contentRect.width, height: plot.height });
  }
});

function recolour() {
  inks.clear();
  for (const plot of plots.values()) plot.redraw(false);
}

matchMedia("(prefers-color-scheme: dark)").addEventListener("change", recolour);
new MutationObserver(recolour).observe(document.documentElement, { attributeFilter: ["data-theme"] });

/** One of the style sheet's colours, as it now is. @param {string} name */
export function ink(name) {
  if (!inks.has(name)) {
    const probe = document.body.appendChild(html("span"));
    probe.style.color = `var(--${name})`;
    inks.set(name, getComputedStyle(probe).color);
    probe.remove();
  }
  return inks.get(name) ?? "";
}

/** How the line with this number is drawn. Once the colours are used up they come again, with dashes and other marks. @param {number} number */
export function lineStyle(number) {
  const [colour, pattern] = [`series-${number % LINE_COLOURS}`, Math.floor(number / LINE_COLOURS) % DASHES.length];
  const swatch = html("span", {}, SHAPES[pattern], html("span", { class: `stroke pattern-${pattern}` }));
  swatch.style.color = `var(--${colour})`;
  return { stroke: () => ink(colour), pattern, dash: DASHES[pattern].map((length) => length * devicePixelRatio), swatch };
}

/** @param {number} value */
export function brief(value) {
  return value.toLocaleString("en", { maximumSignificantDigits: 3, notation: Math.abs(value) >= 1e5 ? "compact" : "standard" });
}

/** @param {uPlot.Axis} own @returns {uPlot.Axis} */
export function axis(own = {}) {
  const lines = { stroke: () => ink("line"), width: 1 };
  return {
    stroke: () => ink("quiet"),
    font: "11px system-ui, sans-serif",
    labelFont: "12px system-ui, sans-serif",
    labelSize: 16,
    grid: lines,
    ticks: { ...lines, size: 4 },
    values: (_, ticks) =>
      ticks.map((tick) =>
        tick === null ? "" : tick.toLocaleString("en", { maximumSignificantDigits: 6, notation: tick >= 1e5 ? "compact" : "standard" }),
      ),
    ...own,
  };
}

/** From 0 to a round number above this one. @param {number | null} most @returns {uPlot.Range.MinMax} */
export function fromZero(most) {
  return [0, uPlot.rangeNum(0, most || 1, 0.05, true)[1]];
}

/** @param {HTMLElement} box @param {Omit<uPlot.Options, "width">} options @param {uPlot.AlignedData} data */
export function mount(box, options, data) {
  const cursor = { y: false, points: { show: false }, drag: { x: false, y: false } };
  const plot = new uPlot({ width: box.clientWidth || 200, legend: { show: false }, cursor, ...options }, data, box);
  plots.set(box, plot);
  widths.observe(box);
  return plot;
}

/** Frees the charts whose boxes have left the page. */
export function unmountRemoved() {
  for (const [box, plot] of plots) {
    if (box.isConnected) continue;
    widths.unobserve(box);
    plots.delete(box);
    plot.destroy();
  }
}

/** Draws faults as upright lines, and what came of them as fainter ones. @param {uPlot} plot @param {Mark[]} marks @param {boolean} isLabelled */
export function drawMarks(plot, marks, isLabelled) {
  const { ctx, bbox } = plot;
  const placed = marks
    .map((mark) => ({ ...mark, x: plot.valToPos(mark.seconds, "x", true) }))
    .filter(({ x }) => x >= bbox.left && x <= bbox.left + bbox.width)
    .sort((a, b) => Number(b.isFault) - Number(a.isFault) || a.x - b.x);

  /** @type {[from: number, to: number][]} */
  const labels = [];
  ctx.save();
  Object.assign(ctx, { font: `${11 * devicePixelRatio}px system-ui, sans-serif`, textAlign: "left", textBaseline: "bottom" });
  for (const { x, kind, isFault, seconds, forSeconds } of placed) {
    ctx.strokeStyle = ctx.fillStyle = ink(isFault ? "bad" : "quiet");
    if (forSeconds) {
      ctx.globalAlpha = 0.1;
      ctx.fillRect(x, bbox.top, Math.min(bbox.left + bbox.width, plot.valToPos(seconds + forSeconds, "x", true)) - x, bbox.height);
      ctx.globalAlpha = 1;
    }

    ctx.lineWidth = devicePixelRatio;
    ctx.setLineDash((isFault ? [5, 3] : [1, 4]).map((length) => length * devicePixelRatio));
    ctx.stroke(new Path2D(`M${x} ${bbox.top}v${bbox.height}`));
    const text = `${isFault ? "▼" : "▽"} ${kind}`;
    const length = ctx.measureText(text).width;
    const from = Math.min(x - 5 * devicePixelRatio, ctx.canvas.width - length);
    if (!isLabelled || labels.some(([left, right]) => from < right && from + length > left)) continue;
    labels.push([from, from + length + 4]);
    ctx.fillText(text, from, bbox.top - 2);
  }
  ctx.restore();
}

import { html } from "./dom.js";
import { axis, brief, fromZero, ink, lineStyle, mount } from "./plotting.js";

/**
 * @typedef {{name: string, title: string, unit: string}} Measure
 * @typedef {{mean: number, interval?: [number, number], runs?: number[], isDoubtful: boolean}} Point
 * @typedef {{name: string, points: Record<string, (Point | null)[] | undefined>}} Line
 * @typedef {{axis: string, values: string[], shown: string[], isLogarithmic?: boolean, facets: {title: string, lines: Line[]}[]}} Family
 * @typedef {{title: string, legend: HTMLElement[], draw: (box: HTMLElement) => void}} Chart
 * @typedef {{points: (Point | null)[], name: string, places: number[], style: ReturnType<typeof lineStyle>}} PlacedLine
 */

/** Values further apart than this get a logarithmic scale, on which the lesser ones are not flattened. */
const WIDEST_LINEAR = 30;

/** The bearings of the corners of each mark: a circle, a square, a triangle and a diamond. */
const CORNERS = [[], [45, 135, 225, 315], [0, 120, 240], [0, 90, 180, 270]];

/** One chart for each facet, all on one scale. @param {Family} family @param {Measure} figure @param {string[]} names Those of all lines. @returns {Chart[]} */
export function figureCharts(family, figure, names) {
  const places = placesOf(family.values);
  const sorted = [...places].sort((a, b) => a - b);
  const gap = sorted.length < 2 ? 1 : Math.min(...sorted.slice(1).map((place, k) => place - sorted[k]));
  const all = family.facets
    .flatMap(({ lines }) => lines.flatMap((line) => line.points[figure.name] ?? []))
    .filter((point) => point !== null);
  if (all.length === 0) return [];
  const scale = scaleFor(all, family.isLogarithmic);
  const isOrdered = family.values.every((value) => /^[\w:]*\d[\d.]*[a-z]*$/.test(value)) && !["seed", "protocol"].includes(family.axis);
  return family.facets.flatMap((facet) => {
    const own = facet.lines.filter((line) => line.points[figure.name]?.some((point) => point));

    // Lines stand a little aside, so that their error bars do not hide each other.
    const step = Math.min(gap / 14, (0.4 * gap) / own.length);
    const lines = own.map(({ name, points }, k) => ({
      name,
      points: points[figure.name] ?? [],
      places: places.map((place) => place + (k - (own.length - 1) / 2) * step),
      style: lineStyle(names.indexOf(name)),
    }));
    const readings = lines.map(() => html("b"));
    const legend = lines.map(({ name, style }, k) => html("span", {}, name && style.swatch, name, " ", readings[k]));

    /** @param {uPlot} plot */
    function read(plot) {
      const left = plot.cursor.left ?? -1;
      const distances = places.map((place) => Math.abs(plot.valToPos(place, "x") - left));
      const nearest = left < 0 ? -1 : distances.indexOf(Math.min(...distances));
      for (const [k, line] of lines.entries()) readings[k].textContent = reading(line.points[nearest]);
    }

    /** @param {HTMLElement} box */
    function draw(box) {
      const tables = lines.map((line) => {
        const order = places.map((_, k) => k).sort((a, b) => places[a] - places[b]);
        return /** @type {uPlot.AlignedData} */ ([order.map((k) => line.places[k]), order.map((k) => line.points[k]?.mean ?? null)]);
      });
      const options = {
        height: 230,
        scales: {
          x: { time: false, range: /** @type {uPlot.Range.MinMax} */ ([sorted[0] - gap / 2, sorted[sorted.length - 1] + gap / 2]) },
          y: scale,
        },
        axes: [
          bottomAxis(family, places, box.clientWidth),
          axis({ label: [figure.unit, scale.distr === 3 && "logarithmic"].filter(Boolean).join(", ") }),
        ],
        series: [
          {},
          ...lines.map(({ style }) => ({ stroke: style.stroke, dash: style.dash, width: isOrdered ? 1.5 : 0, points: { show: false } })),
        ],
        hooks: { draw: [(/** @type {uPlot} */ plot) => lines.forEach((line) => drawPoints(plot, line))], setCursor: [read] },
      };
      mount(box, options, uPlot.join(tables));
    }

    return lines.length === 0 ? [] : [{ title: [figure.title, facet.title].filter(Boolean).join(": "), legend, draw }];
  });
}

/** Numbers stand where their values put them, on a logarithmic axis if they double and double again. Anything else is evenly spaced. @param {string[]} values */
function placesOf(values) {
  const numbers = values.map(Number);
  if (!numbers.every(Number.isFinite)) return values.map((_, k) => k);
  const [least, most] = [Math.min(...numbers), Math.max(...numbers)];
  const isSparse = least > 0 && most / least >= 8 && most - least > 1.5 * numbers.length;
  return isSparse ? numbers.map(Math.log2) : numbers;
}

/** @param {Point[]} points @param {boolean | undefined} isAsked @returns {uPlot.Scale} */
function scaleFor(points, isAsked) {
  const means = points.map((point) => point.mean);
  const seen = points.flatMap((point) => point.runs ?? [point.mean]);
  const [least, most] = [Math.min(...seen), Math.max(...seen)];

  // The interval of two or three runs can be so wide that it would flatten all else. It then runs off the chart.
  const top = Math.min(1.5 * most, Math.max(most, ...points.map((point) => point.interval?.[1] ?? 0)));
  const isLogarithmic = least > 0 && (isAsked ?? Math.max(...means) / Math.min(...means) > WIDEST_LINEAR);
  return isLogarithmic ? { distr: 3, range: uPlot.rangeLog(least / 1.1, top * 1.1, 10, false) } : { range: fromZero(top) };
}

/** A label for each value, or for as many as there is room for. @param {Family} family @param {number[]} places @param {number} width */
function bottomAxis({ axis: name, values }, places, width) {
  const room = (width - 70) / values.length;
  const longest = 6.5 * Math.max(...values.map((value) => value.length));
  const isSlanted = longest > room && values.some((value) => !Number.isFinite(Number(value)));
  const every = Math.ceil((isSlanted ? 16 : longest + 8) / room);
  return axis({
    label: name,
    splits: () => places,
    values: () => values.map((value, k) => (k % every === 0 ? value : "")),
    grid: { show: false },
    rotate: isSlanted ? 25 : 0,
    size: isSlanted ? Math.min(100, 24 + 0.45 * longest) : 26,
  });
}

/** The mean with its error bar, and a faint dot for each run. A mean that has a caveat is hollow. @param {uPlot} plot @param {PlacedLine} line */
function drawPoints(plot, { points, places, style }) {
  const { ctx, bbox } = plot;
  const pixel = devicePixelRatio;
  const y = (/** @type {number} */ value) => plot.valToPos(Math.max(value, (plot.scales.y.min ?? 0) / 2), "y", true);

  /** @param {number} x @param {number} value @param {number} radius */
  function dot(x, value, radius) {
    const [path, r] = [new Path2D(), radius * pixel];
    const corners = CORNERS[style.pattern];
    if (corners.length === 0) path.arc(x, y(value), r, 0, 2 * Math.PI);
    for (const degrees of corners)
      path.lineTo(x + 1.3 * r * Math.sin((degrees * Math.PI) / 180), y(value) - 1.3 * r * Math.cos((degrees * Math.PI) / 180));
    path.closePath();
    return path;
  }

  ctx.save();
  const within = new Path2D();
  within.rect(bbox.left, bbox.top - 5 * pixel, bbox.width, bbox.height + 10 * pixel);
  ctx.clip(within);
  ctx.setLineDash([]);
  Object.assign(ctx, { strokeStyle: style.stroke(), lineWidth: 1.3 * pixel });
  for (const [k, point] of points.entries()) {
    if (!point) continue;
    const x = plot.valToPos(places[k], "x", true);
    Object.assign(ctx, { fillStyle: style.stroke(), globalAlpha: 0.35 });
    for (const value of point.runs ?? []) ctx.fill(dot(x, value, 2));
    Object.assign(ctx, { fillStyle: point.isDoubtful ? ink("card") : style.stroke(), globalAlpha: 1 });
    if (point.interval) {
      const [low, high] = point.interval.map(y);
      ctx.stroke(new Path2D(`M${x} ${low}V${high}M${x - 3 * pixel} ${low}h${6 * pixel}M${x - 3 * pixel} ${high}h${6 * pixel}`));
    }
    const mean = dot(x, point.mean, 3.2);
    ctx.fill(mean);
    ctx.stroke(mean);
  }
  ctx.restore();
}

/** @param {Point | null | undefined} point */
function reading(point) {
  return !point ? "" : brief(point.mean) + (point.interval ? ` (${point.interval.map(brief).join(" to ")})` : "");
}

/**
 * @typedef {{process: string, text: string, file?: string, line?: number, endLine?: number, role?: string, traceId?: string, spanId?: string}} CitedCall
 * @typedef {{property: string, message: string, calls: CitedCall[]}} CallViolation
 * @typedef {{operations: number, spans?: number, keys?: number, unknownOutcomes?: number}} CallStats
 * @typedef {{fault: string, verdict: string, detail: string, command?: string}} FaultTrial
 * @typedef {object} CallReport
 * @property {FaultTrial[]} [trials]
 * @property {string} protocol
 * @property {string} verdict
 * @property {number} processes
 * @property {Record<string, import("./verdicts.js").PropertyVerdict>} properties
 * @property {CallViolation} [violation]
 * @property {CallViolation[]} [otherViolations]
 * @property {CallStats} stats
 * @property {string[]} notes
 * @typedef {object} HistoryView The class of this name in C# says what each column means.
 * @property {CallReport} report
 * @property {string[]} strings
 * @property {number[]} begins
 * @property {number[]} lengths
 * @property {number[]} processes
 * @property {number[]} keys
 * @property {number[]} labels
 * @property {number[]} styles
 * @property {number[]} lines
 * @property {{at: number, text: string}[]} faults
 * @property {number[][]} orders
 * @property {number[][]} cited
 * @property {number} [culprit]
 * @property {import("./holders.js").KeyHolders[]} [holders]
 */

const STYLES = ["ok", "failed", "unknown", "held", "shared"];

/** The bars of one key of a history. A bar is its number in the columns of the view. */
export class KeyBars {
  /** @param {HistoryView} view @param {number} key */
  constructor(view, key) {
    this.view = view;
    this.key = key;
    /** @type {number[]} */
    this.all = [];
    view.keys.forEach((each, bar) => each === key && this.all.push(bar));

    // The moments of other keys would only leave gaps, so those of this one are ranked again.
    const moments = new Int32Array(2 * this.all.length);
    this.all.forEach((bar, k) => ([moments[2 * k], moments[2 * k + 1]] = [view.begins[bar], view.begins[bar] + view.lengths[bar]]));
    this.moments = moments.sort().filter((moment, k) => k === 0 || moment !== moments[k - 1]);
    this.order = view.orders.find((order) => view.keys[order[0]] === key) ?? [];
    this.points = this.#pointsOfOrder();
  }

  /** How many moments there are. */
  get length() {
    return this.moments.length;
  }

  /** The place of a moment of the whole history among those of this key. One that falls between two is halfway. @param {number} moment */
  placeOf(moment) {
    let [low, high] = [0, this.moments.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.moments[middle] < moment) low = middle + 1;
      else high = middle;
    }
    return this.moments[low] === moment ? low : low - 0.5;
  }

  /** @param {number} bar */
  about(bar) {
    const { begins, lengths, strings, processes, labels, styles, lines } = this.view;
    return {
      begin: this.placeOf(begins[bar]),
      end: this.placeOf(begins[bar] + lengths[bar]),
      process: strings[processes[bar]],
      label: strings[labels[bar]],
      style: STYLES[styles[bar]],
      line: lines[bar],
    };
  }

  /** The bars that reach between two places. @param {number} from @param {number} to */
  between(from, to) {
    const { begins, lengths } = this.view;
    const [first, last] = [this.moments[Math.max(0, Math.floor(from))], this.moments[Math.min(this.length - 1, Math.ceil(to))]];
    return this.all.filter((bar) => begins[bar] <= last && begins[bar] + lengths[bar] >= first);
  }

  /** The steps of the order that lie between two places. @param {number} from @param {number} to */
  stepsBetween(from, to) {
    const steps = [];
    for (let k = this.points.findIndex((point) => point >= from); k >= 0 && this.points[k] <= to; k++)
      steps.push({ bar: this.order[k], number: k + 1, at: this.points[k] });
    return steps;
  }

  /** Each call of the order takes effect as early as it can. Those that would share a moment divide the time up to the next. */
  #pointsOfOrder() {
    const points = Float64Array.from(this.order, (bar) => this.placeOf(this.view.begins[bar]));
    for (let first = 0, next = 1; first < points.length; first = next++) {
      const moment = points[first];
      while (points[next] <= moment) next++;
      for (let k = first; k < next; k++) points[k] = moment + (k - first + 1) / (next - first + 1);
    }
    return points;
  }
}

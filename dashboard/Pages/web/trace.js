import { staysIn } from "./buffers.js";

/**
 * @typedef {object} TraceView A trace as the server sends it. Most columns hold positions in `strings`.
 * @property {string} protocol
 * @property {number} processes
 * @property {string[]} [processNames] What the protocol calls them, if not by their numbers.
 * @property {string} verdict
 * @property {string} [property]
 * @property {string} message
 * @property {string} [beginning]
 * @property {number[]} culprits
 * @property {{first: number, last: number}} [loop]
 * @property {number} first
 * @property {string[]} strings
 * @property {Record<string, number[]>} columns
 * @property {Record<string, string>} sources
 * @property {number} [mostInside] How many may share the lock, if it has that mode.
 * @property {import("./flights.js").Flight[]} [flights] The messages, if the protocol has a network.
 */

/** @typedef {{action: string, register: string, text: string}} Access */

/** @typedef {{first: number, last: number, text: string}} Call */

/** The actions that are no steps of a process's main routine. */
const OF_MEDIUM = ["flush", "receive", "receive-copy", "lose", "alarm", "tick"];

/** What stands between a register and the text of an action on it. @param {string} action */
export const sign = (action) => (["read", "update", "swap", "compare-and-swap", "add"].includes(action) ? "=" : ":=");

/** What a store buffer had to do with an action. @param {string} action @param {string} mark "stale", "buffered" or nothing */
export const bufferRemark = (action, mark) => (mark === "buffered" && action === "read" ? " (own buffer)" : mark && ` (${mark})`);

/** Answers questions about any step, most of them in time that does not grow with the trace. Steps are counted from 0 here. */
export class Trace {
  /** @param {TraceView} view */
  constructor(view) {
    this.view = view;
    this.length = view.columns.process.length;
    /** @type {number[][]} */
    this.stepsOf = Array.from({ length: view.processes }, () => []);
    view.columns.process.forEach((process, step) => this.stepsOf[process].push(step));
    /** By process, once they have been asked for. @type {Call[][]} */
    this.calls = [];
    this.stays = view.strings.includes("buffered") ? staysIn(this) : [];
  }

  /** @param {number} step */
  process(step) {
    return this.view.columns.process[step];
  }

  /** @param {number} process */
  title(process) {
    return `process ${this.view.processNames?.[process] ?? process}`;
  }

  /** Who takes a step. @param {number} step */
  mover(step) {
    return this.get("action", step) === "tick" ? "the clock" : this.title(this.process(step));
  }

  /** The message that a step receives or loses, or nothing. @param {number} step */
  message(step) {
    return /^(receive|lose)/.test(this.get("action", step)) ? this.get("text", step).replace(/ from \d+$/, "") : "";
  }

  /** The same where there is little room. @param {number} process */
  tag(process) {
    const name = this.view.processNames?.[process] ?? `${process}`;
    return /^\d+$/.test(name) ? `p${name}` : name;
  }

  /** @param {"action" | "register" | "text" | "at" | "before" | "after" | "during" | "section" | "parts" | "buffer"} column @param {number} step */
  get(column, step) {
    return this.view.strings[this.view.columns[column][step]];
  }

  /** What a step does to registers. Of an atomic block, that is its last write to each, or else its read. @param {number} step @returns {Access[]} */
  accesses(step) {
    const own = { action: this.get("action", step), register: this.get("register", step), text: this.get("text", step) };
    /** @type {Access[]} */
    const all = this.get("parts", step) ? JSON.parse(this.get("parts", step)) : [own];
    const writesLast = [...all.filter(({ action }) => action === "read"), ...all.filter(({ action }) => action !== "read")];
    return [...new Map(writesLast.filter(({ register }) => register).map((access) => [access.register, access])).values()];
  }

  /** Whether those in their critical sections after this step may not be there together. @param {number} step */
  isCrowded(step) {
    const sections = this.stepsOf.map((_, process) => this.get("section", this.latest(process, step)));
    const [alone, shared] = ["critical", "shared"].map((name) => sections.filter((section) => section === name).length);
    return alone > 0 ? alone + shared > 1 : shared > (this.view.mostInside ?? 1);
  }

  /** @param {number} step */
  flickers(step) {
    return this.view.columns.overlapped[step] === 1;
  }

  /** The last step of a process that is not after `step`, or -1. @param {number} process @param {number} step */
  latest(process, step) {
    const own = this.stepsOf[process];
    let [low, high] = [0, own.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (own[middle] <= step) low = middle + 1;
      else high = middle;
    }
    return low === 0 ? -1 : own[low - 1];
  }

  /** The same, without the steps that the medium takes. @param {number} process @param {number} step */
  latestOwn(process, step) {
    let own = this.latest(process, step);
    while (own >= 0 && OF_MEDIUM.includes(this.get("action", own))) own = this.latest(process, own - 1);
    return own;
  }

  /**
   * A process's calls that have a step from `start` up to `end`, each with its first step and words such as "dequeue() = 3".
   * @param {number} process @param {number} start @param {number} end
   */
  callsOf(process, start, end) {
    this.calls[process] ??= this.allCallsOf(process);
    return this.calls[process].filter(({ first, last }) => first < end && last >= start);
  }

  /** @param {number} process */
  allCallsOf(process) {
    /** @type {Call[]} */
    const calls = [];
    for (const step of this.stepsOf[process]) {
      // Where a process has handlers, a call begins after its step's action.
      const called = `${this.get("before", step)}; ${this.get("after", step)}`.match(/(?:^|; )call (.*?\))(?:; |$)/)?.[1];
      if (called) calls.push({ first: step, last: this.length, text: called });
      const pending = calls.at(-1);
      if (pending?.last === this.length && (/(^|; )time-out /.test(this.get("after", step)) || this.get("action", step) === "crash"))
        [pending.last, pending.text] = [step, `${pending.text} = ?`];
      const [open, returned] = [calls.at(-1), this.get("after", step).match(/(?:^|; )return \S+?( = .*?)?(?:; |$)/)];
      if (open && returned) [open.last, open.text] = [step, open.text + (returned[1] ?? "")];
    }
    return calls;
  }

  /** Whether a write is still open after this step of its process. @param {number} step */
  leavesWriteOpen(step) {
    return ["begin-write", "store"].includes(this.get("action", step));
  }

  /** @param {number} step */
  describe(step) {
    const [action, register, text] = [this.get("action", step), this.get("register", step), this.get("text", step)];
    const what = register && text ? `${action} ${register} ${sign(action)} ${text}` : `${action} ${register || text}`.trim();
    const remark = this.flickers(step) ? " (it overlaps a write)" : bufferRemark(action, this.get("buffer", step));
    return [this.get("before", step), what + remark, this.get("after", step)].filter(Boolean).join("; ");
  }
}

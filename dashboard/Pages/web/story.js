import { count, html } from "./dom.js";
import { bufferRemark, sign } from "./trace.js";

/**
 * @typedef {{n: number, process: number, processName?: string, action: string, register?: string, text?: string, from?: number, stale?: boolean, buffered?: boolean, at?: string, before?: string[], after?: string[]}} Step
 * @typedef {{step: Step, times: number, followsGap?: boolean, repeat?: {lines: number, times: number}}} Line
 * @typedef {{message: string, story: Line[], stepsLeftOut: number, loop?: {first: number, last: number}}} Violation
 */

/** A counterexample as its report tells it, where there is no trace to step through. @param {Violation} violation @param {string} why */
export function story({ message, story: lines, stepsLeftOut, loop }, why) {
  const remark = (/** @type {string} */ text) => html("tr", {}, html("td", { colspan: 4, class: "quiet" }, text));
  const rows = lines.flatMap(({ step, times, followsGap, repeat }) => {
    const action = [
      step.action,
      step.register,
      step.register && step.text && sign(step.action),
      step.text,
      step.from !== undefined && `from ${step.from}`,
      bufferRemark(step.action, step.stale ? "stale" : step.buffered ? "buffered" : "").trim(),
      times > 1 && `(${count(times)} times)`,
    ];
    const words = [...(step.before ?? []), action.filter(Boolean).join(" "), ...(step.after ?? [])].join("; ");
    return [
      followsGap && remark("some steps are left out"),
      html(
        "tr",
        {},
        ...[count(step.n), step.action === "tick" ? "the clock" : `process ${step.processName ?? step.process}`, words, step.at].map(
          (cell) => html("td", {}, cell),
        ),
      ),
      repeat && remark(`the last ${repeat.lines} lines come ${count(repeat.times)} more times`),
    ];
  });
  const notes = [
    loop && (loop.last < loop.first ? "From there on, no process need move." : `Steps ${loop.first} to ${loop.last} can repeat for ever.`),
    stepsLeftOut > 0 && `${count(stepsLeftOut)} steps are not told.`,
    `There is no viewer, as ${why}.`,
  ];
  return [
    html("p", { class: "finding" }, message),
    html("p", { class: "quiet" }, notes.filter(Boolean).join(" ")),
    html("div", { class: "scroll" }, html("table", { class: "list story" }, ...rows)),
  ];
}

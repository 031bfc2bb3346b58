/** @typedef {{process: number, register: string, text: string, from: number, to: number}} Stay A write, from its step to its flush. */

/** How long each buffered write of a trace waits. One that is never flushed stays to the end. @param {import("./trace.js").Trace} trace */
export function staysIn(trace) {
  /** @type {Stay[]} */
  const stays = [];
  /** @type {Stay[][]} */
  const waiting = trace.stepsOf.map(() => []);
  for (let step = 0; step < trace.length; step++) {
    const [process, action, register] = [trace.process(step), trace.get("action", step), trace.get("register", step)];
    if (action === "write" && trace.get("buffer", step)) {
      const stay = { process, register, text: trace.get("text", step), from: step, to: trace.length };
      stays.push(stay);
      waiting[process].push(stay);
    } else if (action === "flush" || action === "crash") {
      const ended = action === "crash" ? waiting[process] : waiting[process].filter((stay) => stay.register === register).slice(0, 1);
      for (const stay of ended) stay.to = step;
      waiting[process] = waiting[process].filter((stay) => !ended.includes(stay));
    }
  }
  return stays;
}

/** What the buffers hold after a step, in words. @param {import("./trace.js").Trace} trace @param {number} step */
export function describeBuffers(trace, step) {
  const held = trace.stays.filter(({ from, to }) => from <= step && step < to);
  const each = [...new Set(held.map(({ process }) => process))]
    .sort((a, b) => a - b)
    .map((process) => {
      const writes = held
        .filter((stay) => stay.process === process)
        .map(({ register, text }) => (text ? `${register} := ${text}` : register));
      return `${trace.title(process)} has ${writes.join(", ")}`;
    });
  return each.length > 0 ? `In the buffers: ${each.join("; ")}` : "The buffers are empty";
}

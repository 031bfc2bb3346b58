import { svg, THICKNESS } from "./dom.js";
import { drawFlights } from "./flights.js";

/** @typedef {import("./trace.js").Trace} Trace */

const [LEFT, TOP, LANE, NARROWEST, WIDEST, STAY] = [92, 40, 34, 38, 70, 8];

/** The width of a letter, and that to which columns grow so that values fit. */
const [LETTER, WIDEST_FOR_VALUES] = [6.8, 180];

/** Of a long trace, only the values of so many last steps decide the width of a column. */
const STEPS_MEASURED = 200;

/** A longer message is cut short, as an arrow says little unless both of its ends are in sight. */
const LONGEST_MESSAGE = 10;

/** A space-time diagram of the few steps around one: time runs to the right, with a lane for each process and register in sight. */
export class Diagram {
  /** @param {Trace} trace @param {number} width @param {number} cursor */
  constructor(trace, width, cursor) {
    const narrowest = Math.min(WIDEST_FOR_VALUES, Math.max(NARROWEST, LETTER * (longestValue(trace) + 1)));
    const room = Math.max(4, Math.floor((width - LEFT) / narrowest) - 1);
    this.trace = trace;

    // Arrows need room between the lanes.
    this.lane = trace.view.flights ? 2 * LANE : LANE;
    this.cursor = cursor;

    // The view moves by half its width at a time, so that it stands still during most steps.
    const stride = Math.ceil(room / 2);
    this.end = Math.min(trace.length, Math.max(room, trace.length - Math.floor((trace.length - 1 - cursor) / stride) * stride));
    this.start = Math.max(0, this.end - room);
    this.column = Math.max(1, Math.min(Math.max(WIDEST, narrowest), (width - LEFT - 2) / (this.end - this.start + 1)));
    this.steps = Array.from({ length: this.end - this.start }, (_, k) => this.start + k);
    const all = trace.stepsOf.map((_, process) => process);
    const matter = new Set([...this.steps.map((step) => trace.process(step)), ...trace.view.culprits.slice(0, 4)]);
    this.processes = all.length <= 6 ? all : all.filter((process) => matter.has(process));
    this.stays = trace.stays.filter(({ process, from, to }) => from < this.end && to >= this.start && this.processes.includes(process));
    const accesses = [...this.steps.flatMap((step) => trace.accesses(step)), ...this.stays];
    this.registers = [...new Set(accesses.map(({ register }) => register))].sort((a, b) => a.localeCompare(b, "en", { numeric: true }));
    this.right = this.x(this.end) + this.column / 2;
    this.bottom = this.y(this.processes.length + this.registers.length - 1) + this.lane / 2;
  }

  /** @param {number} step */
  x(step) {
    return Math.max(LEFT, LEFT + (step - this.start + 0.5) * this.column);
  }

  /** @param {number} lane */
  y(lane) {
    return TOP + (lane + 0.5) * this.lane + (lane >= this.processes.length ? 12 : 0);
  }

  /** @param {number} x */
  stepAt(x) {
    return this.start + Math.floor((x - LEFT) / this.column);
  }

  draw() {
    const names = [...this.processes.map((process) => this.trace.title(process)), ...this.registers];
    return svg(
      "svg",
      { class: "diagram", width: this.right + 2, height: this.bottom + 6, role: "img", "aria-label": "Space-time diagram" },
      svg("rect", {
        class: "cursor",
        x: this.x(this.cursor) - this.column / 2,
        y: TOP - 18,
        width: this.column,
        height: this.bottom - TOP + 18,
      }),
      ...names.flatMap((name, lane) => [
        svg("line", { class: "grid", x1: LEFT, x2: this.right, y1: this.y(lane), y2: this.y(lane) }),
        svg(
          "text",
          { class: "end", x: LEFT - 8, y: this.y(lane) },
          clip(name.replace(/^critical-section$/, "guarded data"), 12),
          svg("title", {}, name),
        ),
      ]),
      ...this.processes.flatMap((process, lane) => this.intervals(process, lane)),
      ...this.processes.flatMap((process, lane) => this.calls(process, lane)),
      ...this.stays.map((stay) => this.stay(stay)),
      ...this.overlap(),
      ...this.loop(),
      ...drawFlights(this),
      ...this.steps.flatMap((step) => this.access(step)),
    );
  }

  /** A process's sections, and its open writes on their registers' lanes. @param {number} process @param {number} lane */
  intervals(process, lane) {
    const own = [this.trace.latest(process, this.start - 1), ...this.steps.filter((step) => this.trace.process(step) === process)].filter(
      (step) => step >= 0,
    );
    return own.flatMap((step, k) => {
      const [x, section] = [this.x(step), this.trace.get("section", step)];
      const [width, height] = [(k + 1 < own.length ? this.x(own[k + 1]) : this.right) - x, (THICKNESS.get(section) ?? 0) * (LANE - 6)];
      const register = this.trace.leavesWriteOpen(step) ? this.laneOf(step) : -1;
      return [
        svg("rect", { class: section, x, y: this.y(lane) - height / 2, width, height }, svg("title", {}, section)),
        register >= 0 && svg("rect", { class: "write", x, y: this.y(register) - 5, width, height: 10, rx: 3 }),
      ];
    });
  }

  /** Above each of a process's calls in sight, its name, its argument and its result. @param {number} process @param {number} lane */
  calls(process, lane) {
    const calls = this.trace.callsOf(process, this.start, this.end);
    return calls.map(({ first, text }, k) => {
      const x = Math.max(LEFT, this.x(first) - this.column / 2 + 4);
      const room = (k + 1 < calls.length ? this.x(calls[k + 1].first) - this.column / 2 : this.right) - x;
      return svg(
        "text",
        { class: "call", x, y: this.y(lane) - 13 },
        clip(asTuples(text), Math.floor(room / LETTER)),
        svg("title", {}, text),
      );
    });
  }

  /** A write that waits in its buffer, just above its register's lane. @param {import("./buffers.js").Stay} stay */
  stay({ process, register, from, to }) {
    const [x, y] = [this.x(from), this.y(this.processes.length + this.registers.indexOf(register))];
    return svg(
      "rect",
      { class: "stay", x, y: y - STAY - 2, width: (to < this.end ? this.x(to) : this.right) - x, height: STAY, rx: 3 },
      svg("title", {}, `in the buffer of ${this.trace.title(process)}`),
    );
  }

  /** @param {number} step */
  laneOf(step) {
    const index = this.registers.indexOf(this.trace.get("register", step));
    return index < 0 ? -1 : this.processes.length + index;
  }

  /** @param {number} step */
  access(step) {
    const { trace } = this;
    const [x, from, action] = [this.x(step), this.y(this.processes.indexOf(trace.process(step))), trace.get("action", step)];
    const mark = trace.get("buffer", step);
    const message = trace.message(step);
    const [number, style] = [String(trace.view.first + step), trace.flickers(step) ? "flicker" : mark || "arrow"];
    const isInCall = trace.get("during", step) === "in-call";
    const isNamed = !["read", "write", "begin-write", "store", "end-write", "update", "reset", "lost", "step", "wait", "receive"].includes(
      action,
    );
    const name = mark === "stale" ? mark : mark && action === "read" ? "own" : isNamed && action.replace("compare-and-swap", "CAS");
    const label = (number.length <= 4 || step % 2 === this.cursor % 2) && svg("text", { class: "middle faint", x, y: TOP - 9 }, number);
    if (action === "tick")
      return [
        label,
        svg("line", { class: "tick", x1: x, x2: x, y1: TOP + 12, y2: this.bottom }, svg("title", {}, "tick")),
        svg("text", { class: "middle faint", x, y: TOP + 4 }, "tick"),
      ];
    return [
      label,
      action !== "lose" && svg("circle", { class: style, cx: x, cy: from, r: 3 }, svg("title", {}, trace.describe(step))),
      message &&
        svg(
          "text",
          { class: "middle message", x, y: from + (isInCall && name ? 34 : 22) },
          clip(message, Math.floor(this.column / LETTER)),
          svg("title", {}, message),
        ),
      name && svg("text", { class: `middle ${mark === "stale" ? mark : "faint"}`, x, y: from + (isInCall ? 13 : -12) }, name),
      ...trace.accesses(step).flatMap((access) => this.arrow(access, x, from, style)),
    ];
  }

  /** @param {import("./trace.js").Access} access @param {number} x @param {number} from @param {string} style */
  arrow({ action, register, text }, x, from, style) {
    const lane = this.y(this.processes.length + this.registers.indexOf(register));

    // What goes to the buffer, or comes from it, stops short of the register.
    const [to, reads] = [style === "buffered" ? lane - STAY - 2 : lane, action === "read"];
    const [tip, back] = reads ? [from + 4, from + 11] : [to - 1, to - 8];
    return [
      svg("line", { class: `${style}${reads ? " read" : ""}`, x1: x, x2: x, y1: from, y2: to }),
      svg("path", { class: style, d: `M${x} ${tip}L${x - 3} ${back}h6z` }),
      svg(
        "text",
        { class: `middle ${["flicker", "stale"].includes(style) ? style : ""}`, x, y: lane + 13 },
        (style === "flicker" ? "~" : "") + clip(valueOf(action, text), Math.floor(this.column / LETTER)),
        svg("title", {}, text),
      ),
    ];
  }

  /** Where processes are in their critical sections that may not be there together. */
  overlap() {
    const crowded = this.steps.filter((step) => this.trace.isCrowded(step));
    const height = this.processes.length * this.lane;
    return [
      ...crowded.map((step) =>
        svg("rect", {
          class: "overlap",
          x: this.x(step),
          y: TOP,
          width: (step + 1 === this.end ? this.right : this.x(step + 1)) - this.x(step),
          height,
        }),
      ),
      crowded.length > 0 &&
        svg(
          "text",
          { class: "end alarm", x: this.right, y: 9 },
          `${this.trace.view.mostInside ? "too many" : "two"} in the critical section`,
        ),
    ];
  }

  loop() {
    const { loop, first } = this.trace.view;
    if (!loop || loop.last < loop.first || loop.last - first < this.start || loop.first - first >= this.end) return [];
    const [from, to] = [
      Math.max(LEFT, this.x(loop.first - first) - this.column / 2),
      this.x(Math.min(loop.last - first, this.end)) + this.column / 2,
    ];
    return [
      svg("rect", { class: "loop", x: from, y: TOP - 20, width: to - from, height: this.bottom - TOP + 24, rx: 6 }),
      svg("text", { x: from, y: 9 }, `↻ steps ${loop.first} to ${loop.last} repeat`),
    ];
  }
}

/** What stands below an access. @param {string} action @param {string} text */
function valueOf(action, text) {
  return action === "end-write" && !text.includes("leaving")
    ? ""
    : asTuples(text)
        .replace(", unchanged", " kept")
        .replace(/.*leaving | -> /, "→");
}

/** Whether half a page would show too few of its steps. @param {Trace} trace */
export function needsWideColumns(trace) {
  return LETTER * longestValue(trace) > WIDEST;
}

/** @param {Trace} trace */
function longestValue(trace) {
  const last = Array.from({ length: Math.min(STEPS_MEASURED, trace.length) }, (_, k) => trace.length - 1 - k);
  const values = last.flatMap((step) => trace.accesses(step)).map(({ action, text }) => valueOf(action, text).length);
  return Math.max(0, ...values, ...last.map((step) => Math.min(LONGEST_MESSAGE, trace.message(step).length)));
}

/** @param {string} text @param {number} most */
function clip(text, most) {
  return text.length <= most ? text : `${text.slice(0, Math.max(0, most - 1))}…`;
}

/** A column has no room for the names in a record, which the line below the diagram gives. @param {string} text */
function asTuples(text) {
  return text
    .replace(/\w+ \{ \w+ = /g, "(")
    .replace(/, \w+ = /g, ", ")
    .replace(/ \}/g, ")");
}

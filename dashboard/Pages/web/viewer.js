import { badge, count, html, legend } from "./dom.js";
import { describeBuffers } from "./buffers.js";
import { Diagram, needsWideColumns } from "./diagram.js";
import { describeFlights } from "./flights.js";
import { Trace } from "./trace.js";

/**
 * Shows a trace in `root`, to be stepped through beside its source. Returns a function that takes it away again.
 * @param {HTMLElement} root
 * @param {import("./trace.js").TraceView} view
 * @param {HTMLElement[]} actions
 */
export function showTrace(root, view, actions = []) {
  const trace = new Trace(view);
  const [picture, now, file, source] = [
    html("div"),
    html("p", { class: "now", "aria-live": "polite" }),
    html("h2"),
    html("div", { class: "source" }),
  ];
  const slider = html("input", { type: "range", min: 0, max: trace.length - 1, "aria-label": "Step" });
  const [back, forth] = [html("button", { type: "button" }, "← Back"), html("button", { type: "button" }, "Next →")];
  const buffers = trace.stays.length > 0 && html("p", { class: "buffers" });
  const network = view.flights && html("p", { class: "buffers" });
  const hasRegisters = view.columns.register.some(Boolean) || view.columns.parts.some(Boolean) || !network;
  const isLock = !view.strings.includes("in-call");
  root.replaceChildren(
    html(
      "div",
      { class: "bar" },
      html(
        "h2",
        {},
        `${view.protocol} `,
        badge(
          view.property === "error" ? "error" : view.verdict,
          view.verdict === "violated" ? `violates ${view.property}` : (view.property ?? view.verdict),
        ),
        view.verdict === "holds" && html("span", { class: "basis" }, " sampled: this one execution"),
      ),
      ...actions,
    ),
    html(
      "p",
      { class: "finding" },
      `${view.message.replace(/^[a-z](?=[a-z]*[ :])/, (first) => first.toUpperCase())}.`,
      view.beginning && html("span", { class: "quiet" }, ` It begins with ${view.beginning}.`),
    ),
    trace.length === 0
      ? html("p", { class: "quiet" }, "There is no step to show.")
      : html(
          "div",
          { class: needsWideColumns(trace) ? "viewer wide" : "viewer" },
          html(
            "div",
            { class: "stack" },
            html("div", { class: "bar" }, back, slider, forth),
            picture,
            now,
            buffers,
            network,
            html(
              "p",
              { class: "legend" },
              ...(isLock ? legend("doorway", "waiting", "critical", ...(view.mostInside ? ["shared"] : []), "exit") : legend("in-call")),
              hasRegisters && html("span", {}, "↑ read"),
              hasRegisters && html("span", {}, buffers ? "↓ write, boxed until its flush" : "↓ write, boxed while open"),
              hasRegisters && html("span", {}, buffers ? "a stale read missed one" : "~ flickering read"),
              network && html("span", {}, "↘ message, dashed if still in flight"),
              network && html("span", {}, "× lost, or its receiver crashed"),
            ),
            html("p", { class: "quiet" }, "Keys: ← → step, Page Up and Page Down go further, Home and End."),
          ),
          html("div", {}, file, source),
        ),
  );
  let cursor = trace.length - 1;

  /** @param {number} step */
  function moveTo(step) {
    if (trace.length === 0) return;
    cursor = Math.min(Math.max(step, 0), trace.length - 1);
    const diagram = new Diagram(trace, picture.clientWidth, cursor);
    const drawing = diagram.draw();
    drawing.addEventListener("click", (click) => moveTo(diagram.stepAt(click.clientX - drawing.getBoundingClientRect().left)));
    picture.replaceChildren(drawing);
    slider.value = String(cursor);
    now.textContent = `Step ${count(view.first + cursor)} of ${count(view.first + trace.length - 1)}, ${trace.mover(cursor)}: ${trace.describe(cursor)}`;
    if (buffers) buffers.textContent = describeBuffers(trace, cursor);
    if (network) network.textContent = describeFlights(trace, cursor);
    showSource(trace, cursor, file, source);
  }

  const done = new AbortController();
  const jumps = new Map([
    ["ArrowLeft", -1],
    ["ArrowRight", 1],
    ["PageUp", -10],
    ["PageDown", 10],
    ["Home", -Infinity],
    ["End", Infinity],
  ]);
  document.addEventListener(
    "keydown",
    (press) => {
      const jump = jumps.get(press.key);
      if (!jump || press.altKey || press.target instanceof HTMLInputElement || press.target instanceof HTMLSelectElement) return;
      press.preventDefault();
      moveTo(cursor + jump);
    },
    done,
  );
  window.addEventListener("resize", () => moveTo(cursor), done);
  slider.addEventListener("input", () => moveTo(slider.valueAsNumber));
  back.addEventListener("click", () => moveTo(cursor - 1));
  forth.addEventListener("click", () => moveTo(cursor + 1));
  moveTo(cursor);
  return () => {
    done.abort();
    root.replaceChildren();
  };
}

/**
 * The file of the step at the cursor, with the line of each process's latest step marked.
 * @param {Trace} trace @param {number} cursor @param {HTMLElement} heading @param {HTMLElement} pane
 */
function showSource(trace, cursor, heading, pane) {
  const sites = trace.stepsOf.map((_, process) => trace.get("at", trace.latestOwn(process, cursor)) ?? "");
  const here = trace.get("at", cursor);
  const name = (here || sites.find(Boolean) || "").replace(/:\d+$/, "");
  const elsewhere = sites.flatMap((site, process) => (site && !site.startsWith(`${name}:`) ? [`${trace.tag(process)} is at ${site}`] : []));
  heading.replaceChildren(
    name || "Source",
    html("span", { class: "quiet" }, elsewhere.length > 0 ? ` ${elsewhere.slice(0, 3).join(", ")}` : ""),
  );
  if (!Object.hasOwn(trace.view.sources, name)) {
    pane.replaceChildren(
      html(
        "p",
        { class: "quiet" },
        name ? " Its source did not travel with the protocol's assembly." : " This step has no line of its own.",
      ),
    );
    return;
  }

  pane.replaceChildren(
    ...trace.view.sources[name].split("\n").map((text, index) => {
      const site = `${name}:${index + 1}`;
      const who = sites.flatMap((other, process) => (other === site ? [trace.tag(process)] : []));
      const label = who.length > 2 ? `${who[0]} +${who.length - 1}` : who.join(" ") || String(index + 1);
      return html(
        "div",
        { class: site === here ? "marked current" : who.length > 0 ? "marked" : "" },
        html("span", { class: "who", title: who.join(" ") }, label),
        text,
      );
    }),
  );
  const current = pane.querySelector(".current");
  if (current instanceof HTMLElement) pane.scrollTop = current.offsetTop - pane.clientHeight / 2;
}

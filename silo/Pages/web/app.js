import { byId, html } from "./dom.js";
import { showFrame } from "./live.js";
import { showTrace } from "./viewer.js";

/**
 * @typedef {{name: string, kind: string, summary: string, flaw?: string, properties: string[], processes: {least: number, most: number, default: number}}} Protocol
 * @typedef {{protocols: Protocol[], cluster: string, isolate: boolean, isShared: boolean, latest?: number}} Setup
 */

const FAULTS = [
  ["Partition a silo", "partition@0s+2s"],
  ["Stop a process", "stop-process@0s"],
  ["Drop 20%", "drop:20%@0s+3s"],
  ["Duplicate 20%", "duplicate:20%@0s+3s"],
  ["Kill a silo", "kill-silo@0s"],
  ["Pause a silo", "pause-silo@0s"],
  ["Add a silo", "add-silo@0s"],
  ["Random faults", "random@0s"],
];

const form = byId("choices", HTMLFormElement);
const [error, viewer, stop, open, slow] = [
  byId("error", HTMLElement),
  byId("viewer", HTMLElement),
  byId("stop", HTMLButtonElement),
  byId("open", HTMLButtonElement),
  byId("slow", HTMLSelectElement),
];

/** The run on show. @type {{path: string, events: EventSource, frame?: import("./live.js").Frame, closeTrace?: () => void} | undefined} */
let shown;

/** @param {string} path @param {object} [body] */
async function call(path, body) {
  const response = await fetch(
    path,
    body && { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) },
  ).catch(() => Promise.reject(new Error("the dashboard does not answer. Is doorway still running?")));
  const text = await response.text();
  if (!response.ok) throw new Error(text.startsWith("{") ? JSON.parse(text).error : `the dashboard answered ${response.status}`);
  return text ? JSON.parse(text) : undefined;
}

/** @param {string} [message] */
function complain(message) {
  [error.textContent, error.hidden] = [message ?? "", !message];
}

/** Does something that a person asked for, and shows them why if it fails. @param {() => Promise<unknown>} action */
function attempt(action) {
  complain();
  action().catch((/** @type {Error} */ failure) => complain(failure.message));
}

/** @param {string} name */
function field(name) {
  return /** @type {HTMLInputElement} */ (form.elements.namedItem(name));
}

/** @param {Setup} setup */
function chooseProtocol(setup) {
  const protocol = setup.protocols.find((each) => each.name === field("protocol").value);
  if (!protocol) return;
  Object.assign(field("processes"), { min: protocol.processes.least, max: protocol.processes.most, value: protocol.processes.default });
  field("property").replaceChildren(
    html("option", { value: "" }, "its claims"),
    ...protocol.properties.map((name) => html("option", { value: name }, name)),
  );
  Object.assign(field("fault"), { value: "", disabled: protocol.kind !== "lock" });
  byId("summary", HTMLElement).textContent = protocol.summary + (protocol.flaw ? ` Flawed: ${protocol.flaw}.` : "");
}

/** @param {Setup} setup */
function enableControls(setup) {
  const running = Boolean(shown?.frame?.live && !shown.frame.isLast);
  [slow.disabled, stop.hidden] = [!running, shown?.frame?.isLast !== false];
  open.hidden = !shown?.frame?.hasTrace || !viewer.hidden;
  for (const button of byId("faults", HTMLElement).querySelectorAll("button"))
    button.disabled =
      !running || (/^(kill|pause)/.test(button.value) && !setup.isolate) || (button.value.startsWith("add") && setup.isShared);
}

async function openTrace() {
  const run = shown;
  const view = run && (await call(`${run.path}/view`));
  if (!run || run !== shown) return;
  const shrink = html("button", { type: "button", id: "shrink" }, "Shrink");
  shrink.hidden = !view.property || Boolean(view.loop);
  shrink.addEventListener("click", () =>
    attempt(async () => {
      [shrink.disabled, shrink.textContent] = [true, "Shrinking…"];
      const notes = await call(`${run.path}/shrink`, {});
      await openTrace();
      viewer.querySelector("#shrink")?.replaceWith(html("span", { class: "quiet" }, notes.join("; ")));
    }),
  );
  run.closeTrace?.();
  [viewer.hidden, open.hidden] = [false, true];
  run.closeTrace = showTrace(viewer, view, [
    shrink,
    html("a", { class: "button", href: `${run.path}/trace` }, "Download the trace"),
    html("a", { class: "button", href: `${run.path}/view.html` }, "Download this view"),
  ]);
}

/** @param {Setup} setup @param {number} id */
function watch(setup, id) {
  shown?.events.close();
  shown?.closeTrace?.();
  const path = `/api/runs/${id}`;
  const run = (shown = /** @type {NonNullable<typeof shown>} */ ({ path, events: new EventSource(`${path}/events`) }));
  [byId("empty", HTMLElement).hidden, byId("run", HTMLElement).hidden, viewer.hidden, slow.value] = [true, false, true, "0"];
  run.events.addEventListener("message", (message) => {
    /** @type {import("./live.js").Frame} */
    const frame = (run.frame = JSON.parse(message.data));
    showFrame(frame);
    enableControls(setup);
    if (!frame.isLast) return;
    run.events.close();
    if (frame.hasTrace && (frame.error || frame.report?.verdict === "violated")) attempt(openTrace);
    if (frame.error) complain(frame.error);
  });
  run.events.addEventListener("error", () => {
    run.events.close();
    complain("the run can no longer be followed. Is doorway still running? If so, reload the page.");
  });
}

/** @param {Setup} setup @param {string} engine */
async function start(setup, engine) {
  const chosen = Object.fromEntries([...new FormData(form)].filter(([, value]) => value !== ""));
  const { id } = await call("/api/runs", { ...chosen, engine, processes: Number(chosen.processes) });
  const before = shown;
  watch(setup, id);
  if (before && !before.frame?.isLast) await call(`${before.path}/stop`, {});
}

async function begin() {
  /** @type {Setup} */
  const setup = await call("/api/setup");
  byId("cluster", HTMLElement).textContent = `on ${setup.cluster}`;
  byId("fault-note", HTMLElement).textContent = setup.isolate ? "" : "Killing or pausing a silo needs --isolate.";
  field("protocol").replaceChildren(
    ...setup.protocols.map(({ name, flaw }) => html("option", { value: name }, flaw ? `${name} (flawed)` : name)),
  );
  field("protocol").addEventListener("change", () => chooseProtocol(setup));
  form.addEventListener("submit", (submit) => {
    submit.preventDefault();
    attempt(() => start(setup, submit.submitter?.getAttribute("value") ?? "run"));
  });
  for (const [id, protocol] of [
    ["show-bakery", "bakery"],
    ["show-violation", "bakery-no-flag"],
  ]) {
    byId(id, HTMLElement).addEventListener("click", () => {
      form.reset();
      field("protocol").value = protocol;
      chooseProtocol(setup);
      attempt(() => start(setup, "run"));
    });
  }

  const order = (/** @type {string} */ what, /** @type {object} */ body) => attempt(() => call(`${shown?.path}/${what}`, body));
  byId("faults", HTMLElement).replaceChildren(
    ...FAULTS.map(([label, value]) => {
      const button = html("button", { type: "button", value }, label);
      button.addEventListener("click", () => order("inject", { value }));
      return button;
    }),
  );
  stop.addEventListener("click", () => order("stop", {}));
  slow.addEventListener("change", () => order("slow", { value: slow.value }));
  open.addEventListener("click", () => attempt(openTrace));
  const redraw = () => shown?.frame && showFrame(shown.frame);
  byId("window", HTMLElement).addEventListener("change", redraw);
  window.addEventListener("resize", redraw);
  byId("theme", HTMLElement).addEventListener("click", () => {
    const { dataset } = document.documentElement;
    dataset.theme =
      (dataset.theme ?? (matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light")) === "dark" ? "light" : "dark";
    redraw();
  });
  chooseProtocol(setup);
  enableControls(setup);
  document.body.dataset.ready = "";
  if (setup.latest) watch(setup, setup.latest);
}

attempt(begin);

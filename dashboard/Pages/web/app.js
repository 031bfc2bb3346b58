import { attempt, call, complain } from "./api.js";
import { followCluster } from "./cluster.js";
import { byId, count, html } from "./dom.js";
import { enableFaults, prepareFaults } from "./faults.js";
import { fillForm, form, prepareForm, readForm } from "./form.js";
import { prepareHistoryForm } from "./history-form.js";
import { showHistory } from "./history.js";
import { showFrame } from "./live.js";
import { story } from "./story.js";
import { showTrace } from "./viewer.js";

/**
 * @typedef {import("./api.js").Setup} Setup
 * @typedef {import("./live.js").Frame} Frame
 */

const [viewer, stop, open, slow, file] = [
  byId("viewer", HTMLElement),
  byId("stop", HTMLButtonElement),
  byId("open", HTMLButtonElement),
  byId("slow", HTMLSelectElement),
  byId("file", HTMLInputElement),
];

/** The run on show. @type {{path: string, events?: EventSource, frame?: Frame, closeTrace?: () => void} | undefined} */
let shown;

/** The run that this page started last. @type {string | undefined} */
let started;

async function openTrace() {
  const run = shown;
  const view = run && (await call(`${run.path}/view`));
  if (!run || run !== shown) return;
  run.closeTrace?.();
  [viewer.hidden, open.hidden] = [false, true];
  const downloads = [
    html("a", { class: "button", href: `${run.path}/trace` }, run.frame?.isReal ? "Download the history" : "Download the trace"),
    html("a", { class: "button", href: `${run.path}/view.html` }, "Download this view"),
  ];
  if (run.frame?.isReal) {
    const picture = html("div");
    viewer.replaceChildren(picture, html("p", {}, ...downloads));
    showHistory(picture, view);
    return;
  }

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
  run.closeTrace = showTrace(viewer, view, [shrink, ...downloads]);
}

/** @param {Setup} setup @param {Frame} frame */
function show(setup, frame) {
  showFrame(frame);
  enableFaults(setup, frame);
  [stop.hidden, open.hidden] = [frame.isLast || Boolean(frame.starter), !frame.hasTrace || !viewer.hidden];
  if (!frame.isLast) return;
  const failure = frame.report?.violation ?? frame.report?.error;
  if (frame.hasTrace && (failure || frame.error || frame.isReal || frame.engine === "replay")) attempt(openTrace);
  if (frame.error) complain(frame.error);
  if (!failure || !frame.whyNoTrace) return;
  viewer.replaceChildren(...story(failure, frame.whyNoTrace));
  viewer.hidden = false;
}

/** Shows a run, or none. @param {Setup} setup @param {string | number} [name] */
async function watch(setup, name) {
  shown?.events?.close();
  shown?.closeTrace?.();
  const run = (shown = /** @type {NonNullable<typeof shown>} */ ({ path: `/api/runs/${name}` }));
  [byId("empty", HTMLElement).hidden, byId("run", HTMLElement).hidden, viewer.hidden, slow.value] = [Boolean(name), true, true, "0"];
  enableFaults(setup);
  if (!name) return;
  /** @type {Frame} */
  const first = await call(run.path);
  if (run !== shown) return;
  history.replaceState(null, "", `/runs/${first.key}`);
  [byId("run", HTMLElement).hidden, run.path] = [false, `/api/runs/${first.key}`];
  if (first.key !== started) fillForm(setup, first.form);
  show(setup, (run.frame = first));
  if (first.isLast) return;
  const events = (run.events = new EventSource(`${run.path}/events`));
  events.addEventListener("message", (message) => {
    /** @type {Frame} */
    const frame = (run.frame = JSON.parse(message.data));
    if (frame.isLast) events.close();
    show(setup, frame);
  });
  events.addEventListener("error", () => {
    events.close();
    complain("the run can no longer be followed. Is doorway still running? If so, reload the page.");
  });
}

/** @param {Setup} setup @param {string} key */
function visit(setup, key) {
  history.pushState(null, "", `/runs/${key}`);
  window.scrollTo(0, 0);
  return watch(setup, key);
}

function keyInAddress() {
  return location.pathname.match(/^\/runs\/(\w+)/)?.[1];
}

/** A new run takes the place of the one on show, if this page started that too. @param {Setup} setup @param {string} engine */
async function start(setup, engine) {
  const { key } = await call("/api/runs", { ...readForm(), engine });
  const replaced = shown?.frame && shown.frame.key === started && !shown.frame.isLast ? shown.path : undefined;
  started = key;
  await Promise.all([visit(setup, key), replaced && call(`${replaced}/stop`, {})]);
}

/** @param {Setup} setup */
async function openFile(setup) {
  const chosen = file.files?.[0];
  file.value = "";
  if (!chosen) return;
  if (chosen.size > setup.mostTraceBytes)
    throw new Error(`a trace can have at most ${count(setup.mostTraceBytes / 2 ** 20)} MiB here; shrink it, or use doorway replay --html`);
  await visit(setup, (await call("/api/traces", chosen)).key);
}

async function begin() {
  /** @type {Setup} */
  const setup = await call("/api/setup");
  byId("cluster", HTMLElement).textContent = `on ${setup.cluster}`;
  prepareForm(setup);
  prepareHistoryForm(setup);
  form.addEventListener("submit", (submit) => {
    submit.preventDefault();
    attempt(() => start(setup, submit.submitter?.getAttribute("value") ?? "run"));
  });
  for (const [id, protocol] of [
    ["show-bakery", "bakery"],
    ["show-violation", "bakery-no-flag"],
  ]) {
    byId(id, HTMLElement).addEventListener("click", () => {
      fillForm(setup, { protocol });
      attempt(() => start(setup, "run"));
    });
  }

  const order = (/** @type {string} */ what, /** @type {object} */ body) => attempt(() => call(`${shown?.path}/${what}`, body));
  prepareFaults((value) => order("inject", { value }));
  stop.addEventListener("click", () => order("stop", {}));
  slow.addEventListener("change", () => order("slow", { value: slow.value }));
  open.addEventListener("click", () => attempt(openTrace));
  byId("choose-file", HTMLElement).addEventListener("click", () => file.click());
  file.addEventListener("change", () => attempt(() => openFile(setup)));
  byId("to-list", HTMLElement).addEventListener("click", () => byId("overview", HTMLElement).scrollIntoView());
  window.addEventListener("popstate", () => attempt(() => watch(setup, keyInAddress())));
  const redraw = () => shown?.frame && showFrame(shown.frame);
  byId("window", HTMLElement).addEventListener("change", redraw);
  window.addEventListener("resize", redraw);
  byId("theme", HTMLElement).addEventListener("click", () => {
    const { dataset } = document.documentElement;
    dataset.theme =
      (dataset.theme ?? (matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light")) === "dark" ? "light" : "dark";
    redraw();
  });
  void followCluster((key) => attempt(() => visit(setup, key)));
  await watch(setup, keyInAddress() ?? setup.latest).finally(() => (document.body.dataset.ready = ""));
}

attempt(begin);

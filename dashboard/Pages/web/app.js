import { attempt, call, complain } from "./api.js";
import { followCluster } from "./cluster.js";
import { byId, count, html } from "./dom.js";
import { offerFaults, prepareFaults } from "./faults.js";
import { fillForm, form, prepareForm, readForm } from "./form.js";
import { knowAftermath } from "./frame.js";
import { prepareHistoryForm } from "./history-form.js";
import { showHistory } from "./history.js";
import { showFrame } from "./live.js";
import { story } from "./story.js";
import { showTrace } from "./viewer.js";

/**
 * @typedef {import("./api.js").Setup} Setup
 * @typedef {import("./frame.js").Frame} Frame
 */

const [viewer, stop, open, file] = [
  byId("viewer", HTMLElement),
  byId("stop", HTMLButtonElement),
  byId("open", HTMLButtonElement),
  byId("file", HTMLInputElement),
];

/** The run on show. @type {{path: string, events?: EventSource, frame?: Frame, closeTrace?: () => void} | undefined} */
let shown;

/** The run that this page started last. @type {string | undefined} */
let started;
let isStarting = false;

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

/** @param {Frame} frame */
function show(frame) {
  showFrame(frame);
  offerFaults(frame);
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
  [byId("empty", HTMLElement).hidden, byId("run", HTMLElement).hidden, viewer.hidden] = [Boolean(name), true, true];
  if (!name) return;
  /** @type {Frame} */
  const first = await call(run.path);
  if (run !== shown) return;
  history.replaceState(null, "", `/runs/${first.key}`);
  [byId("run", HTMLElement).hidden, run.path] = [false, `/api/runs/${first.key}`];
  if (first.key !== started) fillForm(setup, first.form);
  show((run.frame = first));
  if (first.isLast) return;
  const events = (run.events = new EventSource(`${run.path}/events`));
  events.addEventListener("message", (message) => {
    /** @type {Frame} */
    const frame = (run.frame = JSON.parse(message.data));
    if (frame.isLast) events.close();
    show(frame);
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
  if (isStarting) return;
  isStarting = true;
  try {
    const replaces = shown?.frame?.key === started ? started : undefined;
    const { key } = await call("/api/runs", { ...readForm(), engine, replaces });
    await visit(setup, (started = key));
  } finally {
    isStarting = false;
  }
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
  knowAftermath(setup.aftermath);
  prepareForm(setup);

  // The second click of a double click would start a second run.
  for (const button of document.querySelectorAll("aside button"))
    button.addEventListener("click", (click) => {
      if (/** @type {MouseEvent} */ (click).detail <= 1) return;
      click.preventDefault();
      click.stopImmediatePropagation();
    });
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
  prepareFaults((what, value) => order(what, { value }));
  stop.addEventListener("click", () => order("stop", {}));
  open.addEventListener("click", () => attempt(openTrace));
  byId("choose-file", HTMLElement).addEventListener("click", () => file.click());
  file.addEventListener("change", () => attempt(() => openFile(setup)));
  byId("to-list", HTMLElement).addEventListener("click", () => byId("overview", HTMLElement).scrollIntoView());
  window.addEventListener("popstate", () => attempt(() => watch(setup, keyInAddress())));
  void followCluster(setup, (key) => attempt(() => visit(setup, key)));
  await watch(setup, keyInAddress() ?? setup.latest).finally(() => (document.body.dataset.ready = ""));
}

attempt(begin);

import { byId, html } from "./dom.js";
import { processTitle } from "./frame.js";

/**
 * @typedef {import("./frame.js").Control} Control
 * @typedef {import("./frame.js").Frame} Frame
 */

const aims = { silo: byId("aim-silo", HTMLSelectElement), process: byId("aim-process", HTMLSelectElement) };
const [place, slow, buttons] = [byId("aim-place", HTMLSelectElement), byId("slow", HTMLSelectElement), byId("faults", HTMLElement)];

/** @type {(what: string, value: string) => void} */
let order = () => {};

/** @type {Frame | undefined} */
let shown;

/** The slowdown that the run last had, in milliseconds. @type {number | undefined} */
let slowdown;

/** @param {typeof order} send */
export function prepareFaults(send) {
  order = send;
  slow.addEventListener("change", () => order("slow", slow.value));
  place.addEventListener("change", () => shown && offerFaults(shown));
}

/** As `--inject` has it. An aimed fault's target is the process that it waits for. @param {Control} control */
function spell({ kind, target, amount, length }) {
  const chosen = target && aims[place.value ? "process" : target].value;
  return `${kind}${chosen ? `:${chosen}` : ""}${amount}@${place.value || "0s"}${length}`;
}

/** Offers what can be done to the run on show. @param {Frame} frame */
export function offerFaults(frame) {
  if (frame.key !== shown?.key) [slowdown, place.value, aims.silo.value, aims.process.value] = [undefined, "", "", ""];
  shown = frame;
  const { live } = frame;
  const steering = frame.isLast ? undefined : frame.steering;
  byId("controls", HTMLElement).hidden = !steering;
  byId("fault-note", HTMLElement).textContent = note(frame, steering?.controls ?? []);
  if (!steering || !live) return;
  const hasCrashed = (/** @type {number} */ process) => !frame.isReal && live.processes[process].section === "crashed";
  offer(
    aims.silo,
    "any",
    live.silos.slice(0, live.targets).map((name, k) => [String(k), name, live.down.includes(name)]),
  );
  offer(
    aims.process,
    "any",
    live.processes.map((_, k) => [String(k), processTitle(live, k), hasCrashed(k)]),
  );
  offer(
    place,
    "now",
    steering.places.map((name) => [name, `at ${name}`, false]),
  );
  aims.silo.disabled = Boolean(place.value);
  aims.silo.closest("label")?.toggleAttribute("hidden", live.targets === 0);
  slow.closest("label")?.toggleAttribute("hidden", !steering.canSlow);
  if (slowdown !== live.slowdownMs) showSlowdown((slowdown = live.slowdownMs));
  if (buttons.dataset.run !== frame.key) buttons.replaceChildren(...steering.controls.map(button));
  buttons.dataset.run = frame.key;
  for (const [k, each] of buttons.querySelectorAll("button").entries()) {
    const { bar, target } = steering.controls[k];
    each.disabled = Boolean(bar) || (!target && Boolean(place.value));
  }
}

/** @param {Control} control */
function button(control) {
  const made = html("button", { type: "button", value: control.kind, title: control.bar ?? "" }, control.label);
  made.addEventListener("click", ({ detail }) => detail <= 1 && order("inject", spell(control)));
  return made;
}

/** @param {number} milliseconds */
function showSlowdown(milliseconds) {
  const value = milliseconds > 0 ? `${milliseconds}ms` : "0";
  if (![...slow.options].some((option) => option.value === value)) slow.append(html("option", {}, value));
  slow.value = value;
}

/** @param {Frame} frame @param {Control[]} controls */
function note({ isLast, starter, waiting }, controls) {
  if (isLast) return "";
  if (starter) return "This run was started elsewhere, and can only be watched.";
  if (waiting.length > 0) return `Yet to strike: ${waiting.join(", ")}.`;
  const bar = controls.find((control) => control.bar)?.bar;
  return bar ? `Not here: ${bar}.` : "";
}

/**
 * Left alone while it is right, as it may be open. A choice that is no longer there gives way to the first.
 * @param {HTMLSelectElement} select @param {string} first @param {[value: string, name: string, isGone: boolean][]} choices
 */
function offer(select, first, choices) {
  if (select.dataset.choices === String(choices)) return;
  select.dataset.choices = String(choices);
  const kept = choices.find(([value, , isGone]) => value === select.value && !isGone)?.[0] ?? "";
  const options = choices.map(([value, name, isGone]) =>
    html("option", isGone ? { value, disabled: "" } : { value }, isGone ? `${name} (down)` : name),
  );
  select.replaceChildren(html("option", { value: "" }, first), ...options);
  select.value = kept;
}

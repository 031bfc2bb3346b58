import { count, html } from "./dom.js";

/**
 * @typedef {import("./frame.js").Frame} Frame
 * @typedef {import("./frame.js").Live} Live
 */

/** A card for each silo, with the processes and registers of an `instance` of the `run`. @param {HTMLElement} section @param {Frame} frame @param {Live} instance @param {Live} run */
export function showSilos(section, frame, instance, run) {
  section.replaceChildren(...instance.silos.map((name) => siloCard(name, frame, instance, run)));
}

/** @param {string} name @param {Frame} frame @param {Live} instance @param {Live} run */
function siloCard(name, frame, instance, run) {
  const isDown = run.down.includes(name);
  const isPaused = run.incidents.some(
    ({ kind, silo, seconds, forSeconds = 0 }) => kind === "pause-silo" && silo === name && run.elapsed < seconds + forSeconds,
  );
  const processes = instance.processes.flatMap(({ silo, section, name: own }, id) => {
    // The monitor learns of a death only when the cluster does.
    const state = isDown && section !== "halted" && section !== "crashed" ? "down" : section;
    return silo === name ? [html("span", { class: `chip ${state}` }, `p${own ?? id} ${state.padEnd(11)}`)] : [];
  });

  // A register that is not durable has no value after its silo, whether or not anybody has missed it yet.
  const areGone = isDown && !frame.form.durable;
  const registers = instance.registers.filter(({ silo }) => silo === name);
  const fate =
    registers.length === 0 || !isDown
      ? ""
      : areGone
        ? "Its registers have lost their values."
        : "Its registers are durable, and live on elsewhere.";
  const lost = instance.incidents.filter(({ silo, register }) => silo === name && register).map(({ register }) => register);
  return html(
    "div",
    { class: isDown || isPaused ? "card down" : "card" },
    html("h2", {}, name, isDown ? " is down" : isPaused && " is paused"),
    fate && html("p", { class: "quiet" }, fate, lost.length > 0 && ` The loss of ${lost.join(", ")} mattered.`),
    html("div", { class: "chips" }, ...processes),
    html(
      "div",
      { class: "chips" },
      ...registers.map((register) => (areGone ? html("span", { class: "chip" }, register.name) : registerChip(register))),
    ),
    instance.moreRegisters > 0 && html("p", { class: "quiet" }, `${count(instance.moreRegisters)} of the run's registers are not shown`),
  );
}

/** @param {Live["registers"][number]} register */
function registerChip({ name, value, writers }) {
  const isWritten = writers.length > 0;
  return html(
    "span",
    { class: isWritten ? "chip writing" : "chip", title: isWritten ? `being written by process ${writers.join(" and ")}` : "" },
    `${name} = ${value.padEnd(5)} ${isWritten ? "✎" : " "}`,
  );
}

import { byId, html } from "./dom.js";

/** @type {[label: string, kind: string, aim: "silo" | "process" | "", rest: string][]} */
const FAULTS = [
  ["Partition a silo", "partition", "silo", "@0s+2s"],
  ["Stop a process", "stop-process", "process", "@0s"],
  ["Pause a process", "pause-process", "process", "@0s+2s"],
  ["Drop 20%", "drop", "silo", ":20%@0s+3s"],
  ["Duplicate 20%", "duplicate", "silo", ":20%@0s+3s"],
  ["Kill a silo", "kill-silo", "silo", "@0s"],
  ["Pause a silo", "pause-silo", "silo", "@0s"],
  ["Add a silo", "add-silo", "", "@0s"],
  ["Random faults", "random", "", "@0s"],
];

const aims = { silo: byId("aim-silo", HTMLSelectElement), process: byId("aim-process", HTMLSelectElement) };

/** @param {(fault: string) => void} inject */
export function prepareFaults(inject) {
  byId("faults", HTMLElement).replaceChildren(
    ...FAULTS.map(([label, kind, aim, rest]) => {
      const button = html("button", { type: "button", value: kind }, label);
      button.addEventListener("click", () => inject(`${kind}${aim && aims[aim].value ? `:${aims[aim].value}` : ""}${rest}`));
      return button;
    }),
  );
}

/** Offers what can be done to the run on show. @param {import("./api.js").Setup} setup @param {import("./live.js").Frame} [frame] */
export function enableFaults(setup, frame) {
  const live = frame && !frame.isLast && !frame.starter && !frame.isReal ? frame.live : undefined;
  byId("slow", HTMLSelectElement).disabled = !live;
  offerAims(aims.silo, live?.silos.slice(0, live.targets) ?? []);
  offerAims(aims.process, live?.processes.map((_, id) => `process ${id}`) ?? []);
  for (const button of byId("faults", HTMLElement).querySelectorAll("button"))
    button.disabled =
      !live || (/^(kill|pause)-silo/.test(button.value) && !setup.isolate) || (button.value === "add-silo" && setup.isShared);
  byId("fault-note", HTMLElement).textContent = frame?.starter
    ? "This run was started elsewhere, and can only be watched."
    : frame?.isReal
      ? "The faults of real code are named with --inject, or left to the adversary."
      : setup.isolate
        ? ""
        : "Killing or pausing a silo needs --isolate.";
}

/** Left alone while it is right, as it may be open. @param {HTMLSelectElement} select @param {string[]} names */
function offerAims(select, names) {
  select.disabled = names.length === 0;
  if (select.dataset.names === String(names)) return;
  select.dataset.names = String(names);
  select.replaceChildren(html("option", { value: "" }, "any"), ...names.map((name, value) => html("option", { value }, name)));
}

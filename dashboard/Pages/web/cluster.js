import { call } from "./api.js";
import { badge, byId, count, counted, html } from "./dom.js";

/**
 * @typedef {{name: string, address: string, state: string, load?: {cpuPercent: number, memoryBytes: number, grains: number}}} Silo
 * @typedef {{key: string, protocol: string, engine: string, processes: number, cell?: string, starter: string, began: string, seconds: number, state: string}} Run
 * @typedef {{silos: Silo[], runs: Run[], trouble?: string}} Overview
 */

const PERIOD = 1000;

/** Rows are kept, so that a link does not vanish under the pointer. @type {Map<string, HTMLTableRowElement>} */
let rows = new Map();

/** Keeps the lists of silos and runs up to date. @param {import("./api.js").Setup} setup @param {(key: string) => void} open */
export async function followCluster(setup, open) {
  for (; ; await new Promise((wake) => setTimeout(wake, PERIOD))) {
    if (document.hidden) continue;
    /** @type {Overview} */
    const { silos, runs, trouble } = await call("/api/cluster").catch((failure) => ({ silos: [], runs: [], trouble: failure.message }));
    const up = counted(
      silos.filter(({ name, state }) => state === "active" && name !== "tool").length,
      setup.isolate ? "isolated silo" : "silo",
    );
    byId("cluster", HTMLElement).textContent = setup.isShared ? `on ${setup.cluster}, with ${up} up` : `on ${up}`;
    byId("trouble", HTMLElement).textContent = trouble ?? "";
    byId("roster", HTMLElement).replaceChildren(...silos.map(siloRow));
    byId("no-runs", HTMLElement).hidden = runs.length > 0;
    rows = new Map(runs.map((run) => [run.key, runRow(run, open)]));
    const [list, wanted] = [byId("runs", HTMLElement), [...rows.values()]];
    if (list.children.length !== wanted.length || wanted.some((row, k) => row !== list.children[k])) list.replaceChildren(...wanted);
  }
}

/** @param {import("./dom.js").Child[]} cells */
function row(...cells) {
  return html("tr", {}, ...cells.map((cell) => html("td", {}, cell)));
}

/** @param {Silo} silo */
function siloRow({ name, address, state, load }) {
  const figures = load ? [`${count(load.cpuPercent)}%`, `${count(load.memoryBytes / 2 ** 20)} MB`, count(load.grains)] : ["", "", ""];
  return row(name, badge(state === "active" ? "holds" : state === "dead" ? "violated" : "inconclusive", state), ...figures, address);
}

/** @param {Run} run @param {(key: string) => void} open */
function runRow(run, open) {
  const kept = rows.get(run.key) ?? newRow(run, open);
  kept.cells[2].replaceChildren(badge(run.state));
  kept.cells[3].textContent = `${count(run.seconds)} s`;
  kept.classList.toggle("current", location.pathname === `/runs/${run.key}`);
  return kept;
}

/** @param {Run} run @param {(key: string) => void} open */
function newRow({ key, protocol, engine, processes, cell, starter, began }, open) {
  const link = html("a", { href: `/runs/${key}` }, protocol);
  link.addEventListener("click", (click) => {
    if (click.ctrlKey || click.metaKey || click.shiftKey) return;
    click.preventDefault();
    open(key);
  });
  const what = html(
    "span",
    {},
    `${engine}, ${counted(processes, "process", "processes")}`,
    cell && html("span", { class: "quiet" }, ` · cell of ${cell}`),
  );
  return row(link, what, "", "", new Date(began).toLocaleString(undefined, { dateStyle: "short", timeStyle: "medium" }), starter);
}

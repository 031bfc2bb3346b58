import { html } from "./dom.js";
import { processTitle, stretchesOf } from "./frame.js";
import { holdersTable } from "./holders.js";

const MOST_TOLD = 6;
const MOST_PROCESSES = 16;

/**
 * What a timeline has no room for: who holds a real lock, or each process's last calls or labels within the span.
 * @param {HTMLElement} card @param {import("./frame.js").Frame} frame @param {import("./frame.js").Live} live @param {import("./timeline.js").Span} span
 */
export function showActivity(card, frame, live, span) {
  const { changes = [] } =
    stretchesOf(live)
      .filter(({ from, to }) => from <= span.to && to >= span.from)
      .at(-1) ?? {};
  card.hidden = !live.holders && !live.timeline.some(({ text }) => text);
  if (live.holders)
    card.replaceChildren(html("h2", {}, "Holders"), holdersTable(live.holders, frame.isLast ? "Held at the end by" : "Held by"));
  if (live.holders || card.hidden) return;
  const rows = live.processes.slice(0, MOST_PROCESSES).map((_, process) => {
    const own = changes.filter(({ p, t }) => p === process && t <= span.to);
    const told = deeds(own).slice(-MOST_TOLD).reverse();
    return html("div", { class: "deeds" }, html("span", { class: "quiet" }, processTitle(live, process)), ...told);
  });
  const title = frame.isLock || frame.countsSteps ? "Labels" : "Calls";
  card.replaceChildren(html("h2", {}, title, html("span", { class: "quiet" }, " the latest first")), ...rows);
}

/** One process's calls with their results, or its labels. @param {import("./frame.js").Change[]} changes */
function deeds(changes) {
  const last = changes.slice(-4 * MOST_TOLD);
  return last.flatMap(({ s, text, op }, k) => {
    const next = last.at(k + 1);
    if (s === "crashed" || s === "halted") return [html("span", { class: "chip ended" }, s === "crashed" ? s : "finished")];
    if (!text || (!op && next?.text === text)) return [];
    const outcome = next?.result ? ` = ${next.result}` : op && next?.result === undefined ? " …" : "";
    return [html("span", { class: next ? "chip" : "chip open" }, text + outcome)];
  });
}

import { count, html } from "./dom.js";

/** @typedef {{key: string, holders: string[], holds: number, waiting?: string[], conflicts?: number}} KeyHolders */

/** A row for each lock. @param {KeyHolders[]} keys @param {string} heldBy The title of the column of holders. */
export function holdersTable(keys, heldBy) {
  /** @type {[title: string, text: (key: KeyHolders) => string | undefined][]} */
  const possible = [
    ["Key", ({ key }) => key || "(none)"],
    [heldBy, ({ holders }) => holders.join("; ") || "nobody"],
    ["Waiting", ({ waiting }) => waiting && (waiting.join(", ") || "nobody")],
    ["Holds", ({ holds }) => count(holds)],
    ["Conflicts", ({ conflicts }) => (conflicts === undefined ? undefined : count(conflicts))],
  ];
  const columns = possible.filter(([, text]) => keys.some((key) => text(key) !== undefined));
  const rows = keys.map((key) =>
    html("tr", { class: key.conflicts ? "broken" : "" }, ...columns.map(([, text]) => html("td", {}, text(key)))),
  );
  const head = html("tr", {}, ...columns.map(([title]) => html("th", {}, title)));
  return html("div", { class: "scroll" }, html("table", { class: "list holders" }, head, ...rows));
}

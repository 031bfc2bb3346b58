import { badge, html } from "./dom.js";

/** @typedef {{verdict: string, detail: string, basis?: string, bounds?: string[]}} PropertyVerdict */

/** A property with its verdict, the basis of that, and the detail. @param {string} name @param {PropertyVerdict} judged */
export function verdictTile(name, { verdict, detail, basis, bounds }) {
  const ground = html("span", { class: "basis" }, bounds ? `bounded by ${bounds.join(" and ")}` : (basis ?? ""));
  return html(
    "div",
    { class: "tile" },
    name,
    html("span", { class: "verdict" }, badge(verdict, verdict.replace("-", " ")), " ", ground),
    html("span", { class: "quiet" }, detail),
  );
}

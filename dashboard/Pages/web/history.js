import { CallBrowser } from "./call-browser.js";
import { badge, count, html } from "./dom.js";
import { holdersTable } from "./holders.js";
import { verdictTile } from "./verdicts.js";

/** @typedef {import("./bars.js").HistoryView} HistoryView */

/** The browser that each place on the page has, which outlasts a new report on the same bars. @type {WeakMap<HTMLElement, CallBrowser>} */
const browsers = new WeakMap();

/** Shows the verdicts on a history or on spans in `root`, with the calls that they rest on. @param {HTMLElement} root @param {HistoryView} view */
export function showHistory(root, view) {
  const { report } = view;
  const violations = [report.violation ?? [], report.otherViolations ?? []].flat();
  const kept = browsers.get(root);
  const isSame = kept && String([kept.view.strings, kept.view.labels, kept.view.cited]) === String([view.strings, view.labels, view.cited]);
  const browser = isSame ? kept : view.begins.length > 0 ? new CallBrowser(view, rolesOf(violations, view.cited)) : undefined;
  const summary = html(
    "div",
    { class: "stack" },
    html("h2", {}, `${report.protocol} `, badge(report.verdict), html("span", { class: "quiet" }, figures(report))),
    html("div", { class: "tiles" }, ...Object.entries(report.properties).map(([name, verdict]) => verdictTile(name, verdict))),
    report.trials && trialTable(report.trials),
    view.holders && view.holders.length > 0 && holdersTable(view.holders, "Last held by"),
    ...report.notes.map((note) => html("p", { class: "quiet" }, note)),
    // An overlap breaks two properties, and is shown once.
    ...violations.map(
      (violation, k) =>
        violations.findIndex(({ message }) => message === violation.message) === k && citations(violation, view.cited[k], browser),
    ),
  );
  if (isSame) {
    root.firstElementChild?.replaceWith(summary);
    return;
  }

  root.replaceChildren(
    summary,
    ...(browser ? [browser.element, ...key(view)] : [html("p", { class: "quiet" }, "There is no call to show.")]),
  );
  if (!browser) return;
  browsers.set(root, browser);
  const first = view.culprit ?? (report.stats.spans === undefined ? 0 : view.begins.length - 1);
  browser.show([first, ...(view.cited[0] ?? []).filter((bar) => bar >= 0)]);
}

/** @param {import("./bars.js").FaultTrial[]} trials */
function trialTable(trials) {
  const head = html("tr", {}, ...["Fault", "Verdict", "What came of it"].map((title) => html("th", {}, title)));
  const rows = trials.map(({ fault, verdict, detail, command }) =>
    html(
      "tr",
      {},
      html("td", {}, html("code", { title: command ?? "" }, fault)),
      html("td", {}, badge(verdict, verdict.replace("-", " "))),
      html("td", {}, detail),
    ),
  );
  return html("div", { class: "scroll" }, html("table", { class: "list trials" }, head, ...rows));
}

/** @param {import("./bars.js").CallViolation[]} violations @param {number[][]} cited */
function rolesOf(violations, cited) {
  const roles = violations.flatMap(({ calls }, k) => calls.map(({ role }, j) => /** @type {const} */ ([cited[k][j], role ?? ""])));
  return new Map(roles.filter(([bar]) => bar >= 0).reverse());
}

/** @param {import("./bars.js").CallReport} report */
function figures({ processes, stats, properties }) {
  const parts = {
    spans: stats.spans,
    ["exclusion" in properties || stats.spans !== undefined ? "entries" : "ok"]: stats.operations,
    "of unknown outcome": stats.unknownOutcomes || undefined,
    processes,
    keys: (stats.keys ?? 0) > 1 ? stats.keys : undefined,
  };
  return Object.entries(parts)
    .map(([what, amount]) => (amount === undefined ? "" : ` · ${count(amount)} ${what}`))
    .join("");
}

/** @param {import("./bars.js").CallViolation} violation @param {number[]} bars @param {CallBrowser} [browser] */
function citations({ property, calls }, bars, browser) {
  const rows = calls.map(({ file, line, endLine, traceId, process, text, role }, k) => {
    const place = html("button", { type: "button" }, file ? `${file}:${line}${endLine ? `-${endLine}` : ""}` : `trace ${traceId}`);
    place.disabled = !browser || bars[k] < 0;
    place.addEventListener("click", () => browser?.show([bars[k]]));
    return html("tr", {}, ...[place, process, text, role].map((cell) => html("td", {}, cell)));
  });
  const head = html("tr", {}, ...["Where", "Process", "Call", "Why it matters"].map((title) => html("th", {}, title)));
  return html(
    "div",
    { class: "scroll" },
    html("h2", {}, `The calls that break ${property}`),
    html("table", { class: "list cited" }, head, ...rows),
  );
}

/** @param {HistoryView} view */
function key({ styles, orders, faults, cited, report }) {
  const names = [report.stats.spans === undefined ? "ok" : "waiting", "failed", "outcome unknown", "surely inside", "inside, shared"];
  const classes = ["ok", "failed", "unknown", "critical", "shared"];
  const used = [...new Set(styles)].sort();
  return [
    html(
      "p",
      { class: "legend" },
      ...used.map((style) => html("span", {}, html("span", { class: `swatch ${classes[style]}` }), names[style])),
      cited.length > 0 && html("span", {}, html("span", { class: "swatch cited" }), "cited above"),
      orders.length > 0 && html("span", {}, "● where a call takes effect, in the longest order that fits"),
      faults.length > 0 && html("span", {}, "▼ fault"),
    ),
    html(
      "p",
      { class: "quiet" },
      "Widths show the order of moments, and not their times. Keys, in the picture: ← →, Page Up, Page Down, Home and End.",
    ),
  ];
}

import { attempt, call } from "./api.js";
import { byId, count, html } from "./dom.js";
import { showHistory } from "./history.js";

/** @typedef {{name: string, help: string, isSwitch: boolean, choices: string[]}} HistoryField */

/** @param {HistoryField} field */
function control({ name, help, isSwitch, choices }) {
  if (isSwitch) return html("label", { class: "switch", title: help }, html("input", { type: "checkbox", name, value: "true" }), name);
  const options = ["", ...choices].map((choice) => html("option", {}, choice));
  return html("label", { title: help }, name, choices.length > 0 ? html("select", { name }, ...options) : html("input", { name }));
}

/** Lets a visitor have a file of calls or spans judged. @param {import("./api.js").Setup} setup */
export function prepareHistoryForm({ historySettings, spanSettings, mostTraceBytes }) {
  const [card, form, file, shown] = [
    byId("history", HTMLElement),
    byId("history-form", HTMLFormElement),
    byId("history-file", HTMLInputElement),
    byId("history-view", HTMLElement),
  ];
  byId("history-fields", HTMLElement).replaceChildren(...historySettings.map(control));
  byId("span-fields", HTMLElement).replaceChildren(...spanSettings.map(control));
  byId("choose-history", HTMLElement).addEventListener("click", () => (card.hidden = !card.hidden));
  async function judge() {
    const chosen = file.files?.[0];
    if (!chosen) return;
    if (chosen.size > mostTraceBytes)
      throw new Error(
        `a history can have at most ${count(mostTraceBytes / 2 ** 20)} MiB here; compress it with gzip, or use doorway judge --html`,
      );
    const given = [...new FormData(form)].flatMap(([name, value]) => (typeof value === "string" && value.trim() ? [[name, value]] : []));
    const view = await call(`/api/histories?${new URLSearchParams([...given, ["name", chosen.name]])}`, chosen);
    const place = html("div");
    shown.replaceChildren(place);
    showHistory(place, view);
  }

  form.addEventListener("submit", (submit) => {
    submit.preventDefault();
    shown.replaceChildren(html("p", { class: "quiet" }, "Judging…"));
    attempt(() => judge().catch((/** @type {Error} */ failure) => (shown.replaceChildren(), Promise.reject(failure))));
  });
}

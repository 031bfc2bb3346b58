import { byId } from "./dom.js";

/**
 * @typedef {{name: string, default: number, defaultOnlyInCheck: boolean, least: number, most: number, meaning: string}} Parameter
 * @typedef {object} Protocol
 * @property {string} name
 * @property {string} kind
 * @property {string} summary
 * @property {string[]} fenceSites
 * @property {string} [flaw]
 * @property {string[]} properties
 * @property {{least: number, most: number, default: number}} processes
 * @property {Parameter[]} parameters
 * @property {{name: string, kind: string}[]} registers
 * @typedef {object} Setting A row of the table of settings. `FormField` says what each member means.
 * @property {string} name
 * @property {string} help
 * @property {"text" | "number" | "switch" | "list" | "file"} form
 * @property {string} group
 * @property {string[]} choices
 * @property {number} [least]
 * @property {number} [most]
 * @property {string} [default]
 * @property {string} [preset]
 * @property {boolean} isDrawn
 * @property {string} [goesWith]
 * @property {string[]} [protocols]
 * @property {Record<string, string[]>} [suggestions]
 * @typedef {import("./history-form.js").HistoryField} HistoryField
 * @typedef {{protocols: Protocol[], settings: Setting[], historySettings: HistoryField[], spanSettings: HistoryField[], aftermath: string[], cluster: string, isolate: boolean, isShared: boolean, latest?: number, mostTraceBytes: number}} Setup
 */

/** Asks the dashboard. With a body it is an order, and a file is sent as it is. @param {string} path @param {object} [body] */
export async function call(path, body) {
  const isFile = body instanceof File;
  const response = await fetch(
    path,
    body && {
      method: "POST",
      headers: { "Content-Type": isFile ? "application/jsonl" : "application/json" },
      body: isFile ? body : JSON.stringify(body),
    },
  ).catch(() => Promise.reject(new Error("the dashboard does not answer. Is doorway still running?")));
  const text = await response.text();
  if (!response.ok) throw new Error(text.startsWith("{") ? JSON.parse(text).error : `the dashboard answered ${response.status}`);
  return text ? JSON.parse(text) : undefined;
}

/** @param {string} [message] */
export function complain(message) {
  const error = byId("error", HTMLElement);
  [error.textContent, error.hidden] = [message ?? "", !message];
}

/** Does something that a person asked for, and shows them why if it fails. @param {() => Promise<unknown>} action */
export function attempt(action) {
  complain();
  action().catch((/** @type {Error} */ failure) => complain(failure.message));
}

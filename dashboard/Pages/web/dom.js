// Everything on a page is built here, from nodes and text. No string is ever parsed as markup, so no name can become any.

/** @typedef {Node | string | false | null | undefined} Child */

/**
 * @template {Element} T
 * @param {T} element
 * @param {Record<string, string | number>} attributes
 * @param {Child[]} children
 */
function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  for (const child of children) if (child) element.append(child);
  return element;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string | number>} attributes
 * @param {Child[]} children
 */
export function html(tag, attributes = {}, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {Child[]} children
 */
export function svg(tag, attributes = {}, ...children) {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} type
 */
export function byId(id, type) {
  const element = document.getElementById(id);
  if (element instanceof type) return element;
  throw new Error(`the page has no #${id}`);
}

/** @param {string} verdict @param {string} words */
export function badge(verdict, words = verdict) {
  return html("span", { class: `badge ${verdict}` }, words);
}

/** @param {number} value */
export function count(value) {
  return value.toLocaleString("en", { maximumFractionDigits: value < 10 ? 1 : 0 });
}

/** Such as "1 entry" or "2 entries". @param {number} amount @param {string} one @param {string} many */
export function counted(amount, one, many = `${one}s`) {
  return `${count(amount)} ${amount === 1 ? one : many}`;
}

/** How thick a section is drawn, as a share of its lane, so that shape tells them apart as well as colour. */
export const THICKNESS = new Map([
  ["doorway", 0.4],
  ["waiting", 0.12],
  ["critical", 0.8],
  ["shared", 0.8],
  ["exit", 0.58],
  ["in-call", 0.4],
  ["active", 0.6],
  ["resetting", 0.25],
  ["malfunctioning", 0.25],
]);

/** @param {string[]} sections */
export function legend(...sections) {
  return sections.map((section) =>
    html(
      "span",
      {},
      html("span", { class: `swatch ${section}` }),
      section === "critical" ? "critical section" : section.replace("-", " a "),
    ),
  );
}

import { byId, html } from "./dom.js";

/**
 * @typedef {import("./api.js").Setup} Setup
 * @typedef {import("./api.js").Setting} Setting
 * @typedef {{protocol: string, parameters?: Record<string, number>, families?: Record<string, string>} & Record<string, unknown>} Choices
 */

const [PARAMETER, FAMILY] = ["parameter:", "family:"];

export const form = byId("choices", HTMLFormElement);

/** @param {string} name */
function field(name) {
  return /** @type {HTMLInputElement} */ (form.elements.namedItem(name));
}

/** The settings that have one field each. The parameters have one for each that the protocol declares. @param {Setup} setup */
function plainSettings(setup) {
  return setup.settings.filter(({ name }) => name !== "parameters");
}

/** @param {Setting} setting */
function control({ name, form, choices, least, most, preset, default: usual = "" }) {
  if (form === "switch") return html("input", { name, type: "checkbox" });
  if (form === "file") return html("textarea", { name, rows: 3, placeholder: `Paste its text, in place of ${usual}` });
  if (choices.length > 0) {
    const others = choices.filter((choice) => preset || choice !== usual);
    const options = others.map((choice) => html("option", choice === preset ? { selected: "" } : {}, choice));
    return html("select", { name }, !preset && html("option", { value: "" }, usual || "any"), ...options);
  }

  // A number without an upper limit is a text, which keeps all its digits.
  const range = least === undefined || most === undefined ? undefined : { type: "number", min: least, max: most };
  return html("input", { name, placeholder: usual, value: preset ?? "", ...range });
}

/** @param {Setting} setting */
function labelled(setting) {
  const { name, help, form, choices, suggestions } = setting;
  const words = name.charAt(0).toUpperCase() + name.slice(1).replaceAll("-", " ");
  const input = control(setting);
  const title = form === "list" && choices.length === 0 ? `${help} Join several with &.` : help;
  if (suggestions) input.setAttribute("list", `suggested-${name}`);
  const content = form === "switch" ? [input, words] : [words, input];
  return html("label", { title, class: form }, ...content, suggestions && html("datalist", { id: `suggested-${name}` }));
}

/** @param {Setup} setup */
export function prepareForm(setup) {
  field("protocol").replaceChildren(
    ...setup.protocols.map(({ name, flaw }) => html("option", { value: name }, flaw ? `${name} (flawed)` : name)),
  );
  for (const setting of plainSettings(setup)) byId(`group-${setting.group}`, HTMLElement).append(labelled(setting));
  field("protocol").addEventListener("change", () => offer(setup));

  form.addEventListener("change", () => showDependants(setup));

  // A browser cannot point at a wrong value that is folded away.
  form.addEventListener("invalid", ({ target }) => unfold(/** @type {Element} */ (target)), true);
  offer(setup);
}

/** @param {Element} input */
function unfold(input) {
  input.closest("details")?.setAttribute("open", "");
}

/** Shows these choices, and the defaults for all others. A protocol that the dashboard lacks changes nothing. @param {Setup} setup @param {Choices} choices */
export function fillForm(setup, choices) {
  if (!setup.protocols.some(({ name }) => name === choices.protocol)) return;
  form.reset();
  for (const fold of form.querySelectorAll("details")) fold.open = false;
  field("protocol").value = choices.protocol;
  offer(setup);
  const values = new Map([
    ...plainSettings(setup).map(({ name, isDrawn }) => /** @type {const} */ ([name, isDrawn ? undefined : choices[name]])),
    ...Object.entries(choices.parameters ?? {}).map(([name, value]) => /** @type {const} */ ([PARAMETER + name, value])),
    ...Object.entries(choices.families ?? {}).map(([name, kind]) => /** @type {const} */ ([FAMILY + name, kind])),
  ]);
  for (const [name, value] of values) {
    const input = field(name);
    if (value === undefined || value === false || !input || input.value === String(value)) continue;
    if (value === true) input.checked = true;
    else input.value = String(value);
    unfold(input);
  }

  showDependants(setup);
}

/** Shows a setting that goes with another only while that one is given. @param {Setup} setup */
function showDependants(setup) {
  for (const { name, goesWith } of setup.settings) if (goesWith) enable(field(name), field(goesWith).value !== "");
}

/** A field that is disabled is not sent. @param {HTMLInputElement} input @param {boolean} isEnabled */
function enable(input, isEnabled) {
  input.disabled = !isEnabled;
  input.closest("label")?.toggleAttribute("hidden", !isEnabled);
}

/** What the form says, as the dashboard takes it. */
export function readForm() {
  const given = [...new FormData(form)].filter(([, value]) => value !== "");
  /** @param {string} prefix */
  const group = (prefix) =>
    Object.fromEntries(given.filter(([name]) => name.startsWith(prefix)).map(([name, value]) => [name.slice(prefix.length), value]));
  return {
    ...Object.fromEntries(given.filter(([name]) => !name.startsWith(PARAMETER) && !name.startsWith(FAMILY))),
    parameters: group(PARAMETER),
    families: group(FAMILY),
  };
}

/** Shows a setting only for a protocol that takes it, and forgets a value that was meant for another. @param {Setting} setting @param {string} protocol */
function fit({ name, protocols, suggestions }, protocol) {
  const input = field(name);
  enable(input, protocols?.includes(protocol) !== false);
  if (input.type === "checkbox") input.checked &&= !protocols;
  else if (protocols || suggestions) input.value = "";
  if (suggestions)
    byId(`suggested-${name}`, HTMLElement).replaceChildren(...(suggestions[protocol] ?? []).map((value) => html("option", {}, value)));
}

/** The fields that depend on the protocol. @param {Setup} setup */
function offer(setup) {
  const protocol = setup.protocols.find((each) => each.name === field("protocol").value);
  if (!protocol) return;
  for (const setting of plainSettings(setup)) fit(setting, protocol.name);
  showDependants(setup);
  const module = byId("module", HTMLDetailsElement);
  module.open = module.querySelector(":enabled") !== null;
  module.hidden = !module.open;

  // A module's constants decide how many processes it has.
  const { least, most, default: usual } = protocol.processes;
  Object.assign(field("processes"), { min: least, max: most, value: usual });
  enable(field("processes"), module.hidden === true);
  const kinds = setup.settings.find(({ name }) => name === "registers")?.choices ?? [];
  byId("summary", HTMLElement).textContent = protocol.summary + (protocol.flaw ? ` Flawed: ${protocol.flaw}.` : "");
  byId("parameters", HTMLElement).replaceChildren(
    ...protocol.parameters.map((parameter) =>
      html(
        "label",
        { title: parameter.meaning },
        parameter.name,
        html("input", {
          name: PARAMETER + parameter.name,
          type: "number",
          min: parameter.least,
          max: parameter.most,
          placeholder: `${parameter.default}${parameter.defaultOnlyInCheck ? " in a check" : ""}`,
        }),
      ),
    ),
  );
  byId("kinds", HTMLElement).replaceChildren(
    ...protocol.registers.map(({ name, kind }) =>
      html(
        "label",
        { title: `assumed ${kind}` },
        name,
        html(
          "select",
          { name: FAMILY + name },
          html("option", { value: "" }, "as above"),
          ...kinds.map((each) => html("option", {}, each)),
        ),
      ),
    ),
  );
}

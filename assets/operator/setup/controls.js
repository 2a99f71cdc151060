// Controls that start from a field of the draft and write to it.

import { field, html, options } from "../dom.js";

/** @import { Attributes, Choice } from "../dom.js" */
/** @import { Draft } from "./draft.js" */

/**
 * @param {Draft} draft
 * @param {keyof Setup} name
 * @param {Attributes} attributes
 * @param {(input: HTMLInputElement) => unknown} read
 */
function bound(draft, name, attributes, read) {
  const input = html("input", { id: name, autocomplete: "off", spellcheck: "false", ...attributes });
  input.addEventListener("input", () => draft.change({ [name]: read(input) }));
  return input;
}

/**
 * @param {Draft} draft
 * @param {"participant" | "photodiode" | "triggerChannel"} name
 * @param {Attributes} attributes
 */
export function textInput(draft, name, attributes = {}) {
  return bound(draft, name, { value: draft.setup[name], ...attributes }, ({ value }) => value.trim());
}

/**
 * @param {Draft} draft
 * @param {"channels" | "renames" | "lslPeers" | "triggers"} name
 */
export function listInput(draft, name) {
  return bound(draft, name, { value: draft.setup[name]?.join(", ") },
    ({ value }) => value.split(",").map((item) => item.trim()).filter(Boolean));
}

/**
 * @param {Draft} draft
 * @param {"distanceCm" | "screenWidthCm" | "brightnessCdM2" | "mostTargets"} name
 * @param {Attributes} attributes
 */
export function numberInput(draft, name, attributes) {
  const all = { type: "number", step: "any", value: draft.setup[name] || "", ...attributes };
  return bound(draft, name, all, ({ value }) => Number(value));
}

/**
 * @param {Draft} draft
 * @param {"fullscreen" | "lslDiscover" | "acceptFlicker" | "faint"} name
 */
export function checkbox(draft, name) {
  const box = bound(draft, name, { type: "checkbox" }, ({ checked }) => checked);
  draft.watch(() => {
    box.checked = Boolean(draft.setup[name]);
  });
  return box;
}

/**
 * A list of choices whose last one opens a field for anything else.
 * @param {Draft} draft
 * @param {"source" | "video"} name
 * @param {{label: string, other: string, hint: string}} words
 * @param {Choice[]} choices
 */
export function openChoice(draft, name, words, choices) {
  const select = html("select", { id: `${name}-choice` });
  const input = bound(draft, name, { required: true }, ({ value }) => value.trim());
  const typed = field(words.other, input, words.hint);
  let wishesToType = false; // so that choices which arrive late do not take the field away
  input.addEventListener("focus", () => {
    wishesToType = true;
  });
  /** @param {boolean} isTyped */
  const reveal = (isTyped) => {
    typed.hidden = input.disabled = !isTyped;
  };
  /** @param {Choice[]} offered */
  const offer = (offered) => {
    const value = draft.setup[name];
    const index = offered.findIndex(([known]) => known === value);
    const isTyped = index < 0 || wishesToType;
    select.replaceChildren(...options([...offered, ["", `${words.other}…`]]));
    select.selectedIndex = isTyped ? offered.length : index;
    if (isTyped && !input.value) input.value = value;
    reveal(isTyped);
  };
  select.addEventListener("change", () => {
    wishesToType = select.selectedIndex === select.length - 1;
    reveal(wishesToType);
    draft.change({ [name]: wishesToType ? input.value.trim() : select.value });
  });
  offer(choices);
  return { list: field(words.label, select), select, typed, offer };
}

// BrainFlow's boards in the list of amplifiers, and the field for a board's parameters.

import { field, html } from "../dom.js";
import { counted } from "../words.js";

/** @import { Choice } from "../dom.js" */
/** @import { Draft } from "./draft.js" */

const prefix = "brainflow:";

/**
 * @param {Choices} choices
 * @returns {Choice[]}
 */
export function boardChoices({ brainflow }) {
  if (!brainflow.boards) return [[prefix, "BrainFlow's boards (not installed)"]];
  return brainflow.boards.map(({ name, channels, rateHz }) => {
    const about = channels > 0 ? ` (${counted(channels, "channel")}, ${rateHz} Hz)` : "";
    return [prefix + name, `BrainFlow: ${name}${about}`];
  });
}

/**
 * Shows while a board is chosen from the list.
 * @param {Draft} draft
 * @param {Choices} choices
 * @param {HTMLSelectElement} list
 */
export function boardParameters(draft, { brainflow }, list) {
  const input = html("input", {
    id: "board-parameters", autocomplete: "off", spellcheck: "false",
    placeholder: "Such as serial_port=/dev/ttyUSB0",
  });
  const element = brainflow.boards
    ? field("The board's parameters", input, `With commas, any of ${brainflow.parameters}.`)
    : html("small", { id: "no-brainflow" }, `Not available, since ${brainflow.problem}.`);
  input.addEventListener("input", () => {
    draft.change({ source: [list.value, input.value.trim()].filter(Boolean).join(",") });
  });
  const show = () => {
    element.hidden = !list.value.startsWith(prefix);
    if (draft.setup.source === list.value) input.value = "";
  };
  draft.watch(show);
  return { element, show };
}

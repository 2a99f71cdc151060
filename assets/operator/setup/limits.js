// The card that bounds what the participant can change, for a layout that lets them.

import { card, field, html, tick } from "../dom.js";

/** @import { Draft } from "./draft.js" */

const share = { scale: 100, min: 20, max: 100 };

/**
 * A field's number is its limit times the scale.
 * @type {{name: Exclude<keyof Limits, "noRecalibration">, label: string, hint?: string, scale: number,
 *   min: number, max: number, needs: "canRest" | "hasSettings"}[]}
 */
const numbers = [
  {
    name: "restAfterSeconds", label: "Rest after (s)", hint: "With no choice",
    scale: 1, min: 15, max: 86400, needs: "canRest",
  },
  {
    name: "mostFalseCommands", label: "Highest speed", hint: "False commands an hour",
    scale: 1, min: 0.25, max: 600, needs: "hasSettings",
  },
  { name: "leastContrast", label: "Least contrast (%)", ...share, needs: "hasSettings" },
  { name: "mostVolume", label: "Highest volume (%)", ...share, needs: "hasSettings" },
];

/**
 * @param {Draft} draft
 * @param {Choices} choices
 */
export function limitsCard(draft, choices) {
  /** @param {Limits} changes */
  const write = (changes) => draft.change({ limits: { ...draft.setup.limits, ...changes } });
  const fields = numbers.map(({ name, label, hint, scale, min, max, needs }) => {
    const scaled = (value = 0) => (value ? Number((value * scale).toFixed(3)) : "");
    const input = html("input", {
      id: name, type: "number", step: "any", min, max,
      value: scaled(draft.setup.limits?.[name]), placeholder: scaled(choices.limits[name]),
    });
    input.addEventListener("input", () => {
      if (input.validity.valid) write({ [name]: Number(input.value) / scale });
    });
    return { input, needs, element: field(label, input, hint) };
  });
  const box = html("input", {
    id: "recalibration", type: "checkbox", checked: !draft.setup.limits?.noRecalibration,
  });
  box.addEventListener("input", () => write({ noRecalibration: !box.checked }));
  const recalibration = tick(box, "May calibrate again by themselves");
  const element = card("Participant's limits",
    html("div", { class: "even" }, ...fields.map((each) => each.element)), recalibration);

  draft.watch(() => {
    const { preview } = draft;
    for (const each of fields) each.element.hidden = each.input.disabled = !preview?.[each.needs];
    recalibration.hidden = !preview?.hasSettings;
    element.hidden = !preview?.hasSettings && !preview?.canRest;
  });
  return element;
}

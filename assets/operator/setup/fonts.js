// The warning that the participant's window cannot draw some of a layout's characters.

import { fill, html } from "../dom.js";
import { callout } from "../icons.js";

/** @import { Draft } from "./draft.js" */

/** @param {Draft} draft */
export function fontWarning(draft) {
  const element = html("div", { id: "font-warning", role: "alert", hidden: true });
  draft.watch(() => {
    const warning = draft.preview?.fontWarning ?? "";
    const missing = draft.preview?.missingCharacters ?? [];
    element.hidden = !warning;
    fill(element, [warning, missing], () => [callout("poor", "A font is missing",
      html("p", {}, warning),
      html("details", {}, html("summary", {}, "Each missing character"),
        html("ul", {}, ...missing.map((text) => html("li", {}, text)))))]);
  });
  return element;
}

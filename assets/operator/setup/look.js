// The forms in which a layout is easier on the eyes.

import { field, html, options, tick } from "../dom.js";
import { checkbox } from "./controls.js";
import { Layout } from "./layout.js";

/** @import { Draft } from "./draft.js" */

/** @param {Draft} draft */
export function lookFields(draft) {
  const select = html("select", { id: "texture" },
    ...options([["", "As in the layout"], ["ricker", "Ricker patches"], ["gabor", "Gabor patches"]]));
  select.value = draft.setup.texture ?? "";
  select.addEventListener("change", () => draft.change({ texture: select.value }));
  const texture = field("Texture", select);
  const faint = tick(checkbox(draft, "faint"), html("strong", {}, "Faint form: "),
    "under the flash limits, but slower");
  const element = html("div", { class: "look" }, faint, texture);

  let [parsed, isCoded] = ["", false];
  draft.watch(() => {
    const { layout, source, texture: chosen } = draft.setup;
    if (layout !== parsed) [parsed, isCoded] = [layout, new Layout(layout).paradigm === "cvep"];
    element.hidden = source.startsWith("replay:");
    texture.hidden = !isCoded && !chosen; // one that is in force must stay within reach
  });
  return element;
}

// Opens a communication board from a file, and splits it to suit the participant.

import { openBoard } from "../api.js";
import { button, field, html } from "../dom.js";
import { sentence } from "../words.js";
import { numberInput } from "./controls.js";

/** @import { Editor } from "./editor.js" */

/** @param {Editor} editor */
export function boardFields(editor) {
  const { draft } = editor;
  const picker = html("input", { id: "board-file", type: "file", accept: ".obf,.obz", hidden: true });
  const open = button({ id: "open-board" }, "Open a board (.obf, .obz)…", () => picker.click());
  const outcome = html("div", { id: "board-outcome", class: "stack", role: "status" });
  const most = numberInput(draft, "mostTargets", { min: 4, max: 64, step: 1 });
  const mostField = field("Most targets on a page", most);
  let toldOf = ""; // the layout's name when the outcome was told
  /** @param {string[]} sentences */
  const tell = (...sentences) => {
    toldOf = draft.setup.layoutName;
    outcome.replaceChildren(...sentences.map((text) => html("small", {}, text)));
  };

  picker.addEventListener("change", async () => {
    const file = picker.files?.[0];
    if (!file) return;
    open.disabled = true;
    tell(`Opening ${file.name}…`);
    try {
      const { xml, notices } = await openBoard(file, draft.setup);
      draft.change({ layout: xml, layoutName: file.name });
      editor.turnTo(0);
      tell(`Opened ${file.name}.`, ...notices ?? []);
    } catch (error) {
      tell();
      const headline = html("strong", {}, `${file.name} was not opened. `);
      outcome.append(html("p", {}, headline, sentence(error)));
    }
    [open.disabled, picker.value] = [false, ""];
  });
  draft.watch(() => {
    const { splitFor } = editor.layout;
    mostField.hidden = !splitFor && !draft.setup.mostTargets;
    most.placeholder = splitFor;
    if (draft.setup.layoutName !== toldOf) tell();
    // The editor must have the pages that the participant will see.
    const split = draft.isRated && !draft.error && draft.preview?.splitLayout;
    if (split && split !== draft.setup.layout) queueMicrotask(() => draft.change({ layout: split }));
  });
  return [html("div", { class: "row" }, mostField, open, picker), outcome];
}

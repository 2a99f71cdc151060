// The texts from which the speller learns the participant's own words.

import { saveWordList } from "../api.js";
import { button, fill, html, setText } from "../dom.js";
import { sentence } from "../words.js";

/** @import { Draft } from "./draft.js" */

/** @param {Draft} draft */
export function wordListsSection(draft) {
  const summary = html("summary");
  const list = html("div", { class: "entries" });
  const picker = html("input", {
    id: "word-list-file", type: "file", accept: ".txt,text/plain", multiple: true, hidden: true,
  });
  const outcome = html("small", { id: "word-list-outcome", role: "status" },
    "Plain text with names and words that this person uses, such as their own letters.");
  const paths = () => draft.setup.wordLists ?? [];

  picker.addEventListener("change", async () => {
    const files = [...picker.files ?? []];
    picker.value = "";
    const told = [];
    for (const file of files) {
      try {
        const { path, warning } = await saveWordList(file);
        draft.change({ wordLists: [...new Set([...paths(), path])] });
        told.push(warning || `Added ${file.name}.`);
      } catch (error) {
        told.push(sentence(error));
      }
      setText(outcome, told.join(" "));
    }
  });

  /** @param {string} path */
  function row(path) {
    const name = path.split(/[/\\]/).at(-1);
    return html("div", { class: "row" }, html("p", { title: path }, name),
      button({ "aria-label": `Remove ${name}` }, "Remove",
        () => draft.change({ wordLists: paths().filter((other) => other !== path) })));
  }

  const element = html("details", { id: "word-lists" }, summary,
    html("div", { class: "stack" }, list, outcome,
      html("div", { class: "row" }, button({}, "Add a file…", () => picker.click()), picker)));
  draft.watch(() => {
    element.hidden = !draft.preview?.pages.some(({ writes }) => writes) && paths().length === 0;
    setText(summary, `Word lists (${paths().length || "none"})`);
    fill(list, paths(), () => paths().map(row));
  });
  return element;
}

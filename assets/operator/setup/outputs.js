// The card that lists where commands go.

import { button, card, field, html, options, setText } from "../dom.js";
import { pagesWithOutputs } from "../words.js";

/** @import { Choice } from "../dom.js" */
/** @import { Draft } from "./draft.js" */

/**
 * @param {Draft} draft
 * @param {Choices} choices
 */
export function outputsCard(draft, choices) {
  const list = html("div", { id: "outputs", class: "stack" });
  /** @type {Set<() => string>} each gives one output, as the flag --output takes it */
  const readers = new Set();
  const write = () => draft.change({ outputs: [...new Set([...readers].map((read) => read()))] });

  /** @param {string} output */
  function add(output) {
    const [kind, ...rest] = output.split(":");
    const { title: name, example } = choices.outputs.find((known) => known.name === kind) ??
      { title: kind, example: rest.join(":") };
    const place = html("input", {
      value: rest.join(":"), placeholder: `Such as ${example}`, required: true, spellcheck: "false",
    });
    const read = () => (example ? `${kind}:${place.value.trim()}` : kind);
    const row = html("div", { class: "row" },
      example ? field(name, place) : html("p", {}, name),
      button({ "aria-label": `Remove: ${name}` }, "Remove", () => {
        readers.delete(read);
        row.remove();
        write();
        choice.focus();
      }));
    readers.add(read);
    list.append(row);
    return place;
  }

  /** @type {Choice[]} */
  const names = choices.outputs.map(({ name, title }) => [name, title]);
  const choice = html("select", { "id": "output-kind", "aria-label": "Output to add" },
    ...options([["", "Choose one to add…"], ...names]));
  const addChosen = button({ id: "add-output" }, "Add", () => {
    if (!choice.value) {
      choice.focus();
      return;
    }
    add(choice.value).focus();
    choice.value = "";
    write();
  });
  draft.setup.outputs?.forEach(add);
  list.addEventListener("input", write);
  const note = html("small");
  draft.watch(() => {
    const pages = draft.preview?.pages ?? [];
    const own = pagesWithOutputs(pages, draft.setup.outputs);
    const more = own
      ? ` Even then it gets commands only while the participant is on ${own}.`
      : " No page of this layout sends it commands.";
    const usual = "An added output is idle until you arm it, under Use.";
    setText(note, pages.length > 1 ? usual + more : usual);
  });
  return card("Outputs", list, html("div", { class: "row" }, choice, addChosen), note);
}

// The participant's care phrases. They are the layout's own until the first change.

import { button, html, setText, tick } from "../dom.js";

/** @import { Draft } from "./draft.js" */

const [mostPhrases, mostCharacters] = [100, 120];

/** @param {Draft} draft */
export function phrasesSection(draft) {
  const summary = html("summary");
  const list = html("div", { class: "entries" });
  /** @type {Phrase[]} what the rows show */
  let shown = [];

  /** @param {Phrase[]} phrases */
  function write(phrases) {
    shown = phrases;
    draft.change({ phrases });
  }

  /** @param {Phrase[]} phrases */
  function build(phrases) {
    shown = phrases;
    list.replaceChildren(...phrases.map(row));
  }

  /**
   * @param {Phrase} phrase
   * @param {number} index
   */
  function row({ text, urgent }, index) {
    const input = html("input", {
      "value": text, "maxlength": mostCharacters, "autocomplete": "off", "dir": "auto",
      "aria-label": `Phrase ${index + 1}`,
    });
    const box = html("input", { type: "checkbox", checked: urgent });
    const remove = button({ "aria-label": `Remove phrase ${index + 1}` }, "Remove", () => {
      write(shown.filter((_, at) => at !== index));
      build(shown);
      (list.children[index]?.querySelector("button") ?? add).focus();
    });
    const element = html("div", { class: "row" }, input, tick(box, "Urgent"), remove);
    element.addEventListener("input", () =>
      write(shown.map((old, at) => (at === index ? { text: input.value, urgent: box.checked } : old))));
    return element;
  }

  const add = button({ id: "add-phrase" }, "Add a phrase", () => {
    write([...shown, { text: "", urgent: false }]);
    build(shown);
    list.lastElementChild?.querySelector("input")?.focus();
  });
  const restore = button({ id: "restore-phrases" }, "Back to the layout's own",
    () => draft.change({ phrases: undefined }));
  const element = html("details", { id: "phrases" }, summary,
    html("div", { class: "stack" },
      html("small", {}, "Each is spoken at once, and an urgent one also calls. Once you change any, " +
        "they stay as you wrote them in every language."),
      list, html("div", { class: "row" }, add, restore)));

  draft.watch(() => {
    const own = draft.setup.phrases;
    const phrases = own ?? (draft.isRated ? draft.preview?.phrases ?? [] : shown);
    if (JSON.stringify(phrases) !== JSON.stringify(shown)) build(phrases);
    element.hidden = !draft.preview?.pages.some(({ name }) => name === "phrases") && !draft.error ||
      !own && shown.length === 0;
    restore.hidden = !own;
    add.disabled = shown.length >= mostPhrases;
    const written = shown.filter(({ text }) => text.trim());
    const urgent = written.filter((phrase) => phrase.urgent);
    setText(summary, `Care phrases (${written.length}, of which ${urgent.length} urgent)`);
  });
  return element;
}

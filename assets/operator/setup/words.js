// The card for the participant's language, speller, voice, word lists and care phrases.

import { fetchWords } from "../api.js";
import { card, field, fill, html, options, setText } from "../dom.js";
import { callout } from "../icons.js";
import { sentence } from "../words.js";
import { phrasesSection } from "./phrases.js";
import { voiceFields } from "./voice.js";
import { wordListsSection } from "./wordlists.js";

/** @import { Choice } from "../dom.js" */
/** @import { Draft } from "./draft.js" */

const inEnglish = new Intl.DisplayNames(["en"], { type: "language" });

/** @param {Catalogue} catalogue */
function nameOf({ tag, name }) {
  const english = inEnglish.of(tag);
  return english === name ? name : `${english} (${name})`;
}

/**
 * @param {Draft} draft
 * @param {Catalogue[]} languages
 */
function languageField(draft, languages) {
  /** @type {Choice[]} */
  const named = languages.map((each) => [each.tag, nameOf(each)]);
  const { language = "" } = draft.setup;
  if (language && !named.some(([tag]) => tag === language)) named.push([language, language]);
  const select = html("select", { id: "language" }, ...options([["", "As in the layout"], ...named]));
  select.value = language;
  const chosen = () => languages.find(({ tag }) => tag === select.value);
  select.addEventListener("change", () =>
    draft.change({ language: select.value, catalogue: chosen()?.source ?? "", voice: "" }));
  // The user's own file may have been made or corrected since the set-up was.
  const source = chosen()?.source;
  if (source && source !== draft.setup.catalogue) draft.change({ catalogue: source });
  return field("Language", select);
}

/** @param {Draft} draft */
function spellerField(draft) {
  const select = html("select", { id: "speller" },
    ...options([["", "As in the layout"], ["full", "Full"], ["few", "Few targets"]]));
  select.value = draft.setup.speller ?? "";
  select.addEventListener("change", () => draft.change({ speller: select.value }));
  const element = field("Speller", select);
  draft.watch(() => {
    element.hidden = !draft.preview?.speller;
  });
  return element;
}

/**
 * @param {Draft} draft
 * @param {Choices} choices
 */
export function wordsCard(draft, choices) {
  const voice = voiceFields(draft);
  const note = html("small", { id: "translation", hidden: true });
  const problems = html("div", { id: "word-problems", class: "stack", role: "status" });
  let asked = "";

  /** @param {Words} words */
  function show(words) {
    voice.offer(words);
    setText(note, `Translation: ${words.note} This page stays in English.`);
    note.hidden = !words.note;
    fill(problems, words.problems, () => (words.problems ?? []).map((text) => callout("fair", text)));
  }

  const element = card("Words and voice",
    html("div", { class: "even" }, languageField(draft, choices.languages), spellerField(draft)), note,
    ...voice.elements, problems, html("div", {}, wordListsSection(draft), phrasesSection(draft)));
  element.id = "words";
  draft.watch(async () => {
    const { language, catalogue, voice: id, wordLists, phrases, layoutName } = draft.setup;
    const question = JSON.stringify([language, catalogue, id, wordLists, phrases, layoutName]);
    if (draft.error) {
      asked = "";
      show({ voices: null, automatic: "", note: "", problems: null });
    }
    if (!draft.isRated || draft.error || question === asked) return;
    asked = question;
    const words = await fetchWords(draft.setup).catch((error) =>
      ({ voices: null, automatic: "", note: "", problems: [sentence(error)] }));
    if (question === asked) show(words);
  });
  return element;
}

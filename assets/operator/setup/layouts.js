// The card in which a layout is chosen, changed and saved.

import { fetchChoices, Refusal, saveLayout } from "../api.js";
import { button, field, fill, html, options, setText } from "../dom.js";
import { counted, sentence } from "../words.js";
import { boardFields } from "./board.js";
import { Editor } from "./editor.js";
import { mostTargets } from "./layout.js";
import { targetFields } from "./target.js";

/** @import { Choice } from "../dom.js" */
/** @import { Draft } from "./draft.js" */

/**
 * @param {Draft} draft
 * @param {Choices} choices
 */
function layoutList(draft, choices) {
  const select = html("select", { "id": "layout", "aria-label": "Layout" });
  /** @type {Partial<Setup>} kept, so that a look at another layout loses no work */
  let unsaved = {};
  select.addEventListener("change", () => {
    const chosen = choices.layouts?.[Number(select.value)];
    draft.change(chosen ? { layout: chosen.xml, layoutName: chosen.name } : unsaved);
  });
  draft.watch(() => {
    const { layout, layoutName } = draft.setup;
    const layouts = choices.layouts ?? [];
    const index = layouts.findIndex(({ name, xml }) => name === layoutName && xml === layout);
    if (index < 0) unsaved = { layout, layoutName };
    /** @type {Choice[]} */
    const named = layouts.map(({ name, builtIn }, i) =>
      [String(i), builtIn ? `${name} (built in)` : name]);
    if (unsaved.layout) named.push(["-1", `${unsaved.layoutName || "Layout"} (changed, not saved)`]);
    fill(select, named, () => options(named));
    select.value = String(index);
  });
  return select;
}

/**
 * @param {Draft} draft
 * @param {Choices} choices gains the saved layout
 */
function saver(draft, choices) {
  const name = html("input", { id: "layout-name", maxlength: 48, autocomplete: "off" });
  const outcome = html("div", { id: "saved", class: "row", role: "status" });
  /** @param {import("../dom.js").Child[]} children */
  const say = (...children) => outcome.replaceChildren(...html("p", {}, ...children).childNodes);

  /** @param {boolean} replace */
  async function save(replace) {
    const [layoutName, sent] = [name.value.trim(), draft.setup.layout];
    try {
      await saveLayout(layoutName, sent, replace);
      choices.layouts = (await fetchChoices()).layouts;
      const saved = choices.layouts?.find((layout) => !layout.builtIn && layout.name === layoutName);
      draft.change(saved && draft.setup.layout === sent ? { layoutName, layout: saved.xml } : {});
      say(`Saved as “${layoutName}”.`);
    } catch (error) {
      const isTaken = error instanceof Refusal && error.status === 409;
      say(html("p", {}, sentence(error)), isTaken && button({}, "Replace it", () => save(true)));
    }
  }
  name.addEventListener("input", () => say());
  const saveButton = button({ id: "save-layout" }, "Save", () => save(false));
  return [html("div", { class: "row" }, field("Save this layout as", name), saveButton), outcome];
}

/** @param {Editor} editor */
function countInput(editor) {
  const { draft } = editor;
  const count = html("input", {
    id: "count", type: "number", min: 2, max: mostTargets, required: true,
  });
  count.addEventListener("change", async () => {
    if (!count.reportValidity()) return;
    const wanted = Number(count.value);
    await draft.settled();
    const preview = editor.shown;
    if (!preview || wanted === editor.layout.targets.length) return;
    editor.edit((layout) => layout.setCount(wanted, preview));
  });
  const show = () => {
    if (count !== document.activeElement) count.value = String(editor.layout.targets.length);
  };
  count.addEventListener("blur", show);
  return { count, show };
}

/**
 * @param {Draft} draft
 * @param {Choices} choices
 */
export function layoutCard(draft, choices) {
  const editor = new Editor(draft);
  const fields = targetFields(editor);
  const { count, show: showCount } = countInput(editor);
  const caption = html("small");
  const description = html("p", { id: "description" });
  const selected = html("select", { id: "selected" });
  const page = html("select", { "id": "edited-page", "aria-label": "Page" });
  const arrange = button({}, "Arrange in a grid", async () => {
    await draft.settled();
    const preview = editor.shown;
    if (preview) editor.edit((layout) => layout.arrange(preview));
  });
  const details = html("details", { id: "editor" }, html("summary", {}, "Change the targets"),
    html("div", { class: "stack" },
      html("div", { class: "triple" },
        field("Number of targets", count), arrange, field("Selected target", selected)),
      fields.element, ...saver(draft, choices)));

  function show() {
    const { targets, pageNames } = editor.layout;
    page.hidden = pageNames.length < 2;
    fill(page, pageNames, () =>
      options(pageNames.map((name, index) => [String(index), `Page: ${name}`])));
    page.value = String(editor.layout.page);
    count.min = page.hidden ? "2" : "1";
    showCount();
    setText(description, editor.layout.description);
    description.hidden = !editor.layout.description;
    /** @type {Choice[]} */
    const names = targets.map((target, index) =>
      [String(index), target.getAttribute("label") || (target.getAttribute("id") ?? "")]);
    fill(selected, names, () => options(names));
    selected.value = String(editor.selected);
    if (targets.length > 0) fields.show();
    const { widthCm = 0, heightCm = 0 } = draft.preview ?? {};
    setText(caption, `${counted(targets.length, "target")} in a window of ${widthCm.toFixed(0)} × ` +
      `${heightCm.toFixed(0)} cm. Drag one, or select it and use the arrow keys.`);
  }
  selected.addEventListener("change", () => editor.select(Number(selected.value)));
  page.addEventListener("change", () => {
    editor.turnTo(Number(page.value));
    show();
  });
  editor.onSelect = () => {
    details.open = true;
    show();
  };
  draft.watch(show);

  return html("section", { class: "card layout" },
    html("header", {}, html("h2", {}, "Layout"), layoutList(draft, choices), page), description,
    html("div", { class: "stage" }, editor.screen.element, caption), ...boardFields(editor),
    details);
}

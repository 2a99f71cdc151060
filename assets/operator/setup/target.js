// The fields of the selected target.

import { field, fill, html, options, tick } from "../dom.js";

/** @import { Choice } from "../dom.js" */
/** @import { Editor } from "./editor.js" */
/** @import { Layout, Unit } from "./layout.js" */

/** @type {Choice[]} */
const icons = [
  ["", "None"], ["arrow-up", "Arrow up"], ["arrow-down", "Arrow down"], ["arrow-left", "Arrow left"],
  ["arrow-right", "Arrow right"], ["stop", "Stop sign"], ["house", "House"], ["pencil", "Pencil"],
  ["bubble", "Bubble"], ["wheel", "Wheel"], ["bell", "Bell"], ["moon", "Moon"], ["sun", "Sun"],
  ["sliders", "Sliders"], ["plus", "Plus"], ["minus", "Minus"], ["monitor", "Monitor"],
  ["keyboard", "Keyboard"],
];
/** @type {Choice[]} */
const functions = [
  ["", "Nothing"], ["call", "Call for help"], ["rest", "Rest"], ["recalibrate", "Calibrate again"],
  ["faster", "Faster"], ["slower", "Slower"], ["stronger", "More contrast"],
  ["fainter", "Less contrast"], ["louder", "Louder"], ["quieter", "Quieter"],
];
/** @type {Choice[]} */
const actions = [
  ["", "None"], ["forward", "Forward"], ["backward", "Backward"], ["left", "Turn left"],
  ["right", "Turn right"],
];
/** @type {Choice[]} */
const units = [["cm", "cm"], ["deg", "degrees"], ["", "% of window"]];
const sides = /** @type {const} */ (["width", "height"]);

/**
 * @typedef {object} Property
 * @property {string} label
 * @property {HTMLInputElement | HTMLSelectElement} control
 * @property {(layout: Layout, index: number) => string} read
 * @property {(layout: Layout, index: number, value: string) => void} write
 */

/** @param {number} value */
function rounded(value, digits = 2) {
  return String(Number(value.toFixed(digits)));
}

/**
 * @param {string} label
 * @param {string} name of the attribute
 * @param {Property["control"]} control
 * @returns {Property}
 */
function plain(label, name, control, fallback = "") {
  control.id = `target-${name}`;
  return {
    label, control,
    read: (layout, index) => layout.targets[index].getAttribute(name) ?? fallback,
    write: (layout, index, value) => (value
      ? layout.targets[index].setAttribute(name, value)
      : layout.targets[index].removeAttribute(name)),
  };
}

/**
 * @param {string} label
 * @param {string} name of an attribute that holds a fraction
 * @param {number} min
 * @returns {Property}
 */
function percentage(label, name, min) {
  const control = html("input", { type: "number", min, max: 100, step: "any", required: true });
  const { read, write } = plain(label, name, control, "1");
  return {
    label, control,
    read: (layout, index) => rounded(100 * Number(read(layout, index))),
    write: (layout, index, value) => write(layout, index, rounded(Number(value) / 100, 4)),
  };
}

/**
 * @param {Layout} layout
 * @param {number} index
 * @param {"width" | "height"} side
 * @param {Unit} unit
 * @param {Editor} editor
 * @returns {number} the side's length in this unit, with a fraction in per cent
 */
function measure(layout, index, side, unit, { draft }) {
  const size = layout.size(index, side);
  const windowCm = draft.preview?.[`${side}Cm`] ?? NaN;
  const twice = 2 * draft.setup.distanceCm;
  if (size.unit === unit) return unit ? size.value : 100 * size.value;
  const cm = {
    "cm": size.value, "deg": twice * Math.tan(size.value * Math.PI / 360), "": size.value * windowCm,
  }[size.unit];
  return { "cm": cm, "deg": Math.atan(cm / twice) * 360 / Math.PI, "": 100 * cm / windowCm }[unit];
}

/**
 * @param {Editor} editor
 * @returns {Property[]} the width, the height and their unit. Changing that keeps the size.
 */
function sizeProperties(editor) {
  const list = html("select", { id: "target-unit" }, ...options(units));
  const unit = () => /** @type {Unit} */ (list.value);
  /** @type {(layout: Layout, index: number, side: string, value: number) => void} */
  const resize = (layout, index, side, value) => {
    if (!Number.isFinite(value)) return;
    const text = unit() ? rounded(value) + unit() : rounded(value / 100, 4);
    layout.targets[index].setAttribute(side, text);
  };
  return [
    ...sides.map((side) => /** @satisfies {Property} */ ({
      label: side === "width" ? "Width" : "Height",
      control: html("input", {
        id: `target-${side}`, type: "number", min: 0.1, step: "any", required: true,
      }),
      read: (layout, index) =>
        rounded(measure(layout, index, side, layout.size(index, "width").unit, editor)),
      write: (layout, index, value) => resize(layout, index, side, Number(value)),
    })),
    {
      label: "Size in", control: list,
      read: (layout, index) => layout.size(index, "width").unit,
      write: (layout, index) => sides.forEach((side) =>
        resize(layout, index, side, measure(layout, index, side, unit(), editor))),
    },
  ];
}

/** @param {Editor} editor */
export function targetFields(editor) {
  const forAll = html("input", { id: "for-all", type: "checkbox", checked: true });
  const hertz = html("input", { type: "number", min: 1, max: 250, step: "any", required: true });
  const opens = html("select");
  const own = [
    plain("Label", "label", html("input", { maxlength: 200, autocomplete: "off" })),
    plain("Icon", "icon", html("select", {}, ...options(icons))),
    plain("Robot's action", "action", html("select", {}, ...options(actions))),
    plain("Name in outputs", "id", html("input", { maxlength: 200, required: true })),
    percentage("From left (%)", "x", 0),
    percentage("From top (%)", "y", 0),
    plain("Frequency (Hz)", "frequency", hertz),
    plain("Says", "phrase", html("input", { maxlength: 200, autocomplete: "off" })),
    plain("Does", "does", html("select", {}, ...options(functions))),
    plain("Opens the page", "opens", opens),
  ];
  const looks = [
    ...sizeProperties(editor),
    plain("Light colour", "light", html("input", { type: "color" }), "#ffffff"),
    plain("Dark colour", "dark", html("input", { type: "color" }), "#000000"),
    percentage("Opacity (%)", "opacity", 1),
  ];

  for (const property of [...own, ...looks]) {
    const { control, write } = property;
    control.addEventListener("input", () => {
      if (!control.validity.valid) return;
      const isForAll = forAll.checked && looks.includes(property);
      editor.edit((layout) => {
        const indices = isForAll ? [...layout.targets.keys()] : [editor.selected];
        for (const index of indices) write(layout, index, control.value);
      });
    });
    control.addEventListener("blur", () => show());
  }

  function show() {
    const { pageNames } = editor.layout;
    fill(opens, pageNames, () =>
      options([["", "None"], ...pageNames.map((name) => /** @type {Choice} */ ([name, name]))]));
    opens.closest("label")?.toggleAttribute("hidden", pageNames.length < 2);
    hertz.disabled = editor.layout.paradigm !== "ssvep";
    hertz.closest("label")?.toggleAttribute("hidden", hertz.disabled);
    for (const { control, read } of [...own, ...looks]) {
      if (control !== document.activeElement) control.value = read(editor.layout, editor.selected);
    }
  }
  /** @param {Property[]} properties */
  const group = (properties) =>
    html("div", { class: "triple" }, ...properties.map(({ label, control }) => field(label, control)));
  const element = html("div", { class: "stack" },
    group(own), tick(forAll, "Change the size, colours and opacity of all these targets at once"),
    group(looks));
  return { element, show };
}

// Builds elements. Text only ever goes in as text nodes and attributes, so it stays text.

/** @typedef {Node | string | null | undefined | false} Child */
/** @typedef {Record<string, string | number | boolean | undefined>} Attributes */

/**
 * @template {Element} E
 * @param {E} element
 * @param {Attributes} attributes
 * @param {Child[]} children
 * @returns {E}
 */
function furnish(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== false && value !== undefined) {
      element.setAttribute(name, value === true ? "" : String(value));
    }
  }
  element.append(...present(children));
  return element;
}

/** @param {Child[]} children */
function present(children) {
  return children.flatMap((child) => (child ? [child] : []));
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} attributes
 * @param {Child[]} children
 */
export function html(tag, attributes = {}, ...children) {
  return furnish(document.createElement(tag), attributes, children);
}

/**
 * @template {keyof SVGElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} attributes
 * @param {Child[]} children
 */
export function svg(tag, attributes = {}, ...children) {
  return furnish(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/** @param {string} id of an element in index.html */
export function byId(id) {
  const element = document.getElementById(id);
  if (!element) throw new Error(`the page has no element #${id}`);
  return element;
}

/**
 * Leaves equal text alone, so that a live region does not say it again.
 * @param {Element} element
 * @param {string} text
 */
export function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

/** @type {WeakMap<Element, string>} */
const filledFrom = new WeakMap();

/**
 * Builds an element's children again, but only if what they are made from has changed. The focus
 * stays with the child of the same id.
 * @param {HTMLElement} element
 * @param {unknown} from
 * @param {() => Child[]} build
 */
export function fill(element, from, build) {
  const key = JSON.stringify([from]);
  if (filledFrom.get(element) === key) return;
  filledFrom.set(element, key);
  const focused = element.contains(document.activeElement) ? document.activeElement : null;
  element.replaceChildren(...present(build()));
  if (focused && focused !== element) {
    element.tabIndex = -1;
    (document.getElementById(focused.id) ?? element).focus({ preventScroll: true });
  }
}

/**
 * A double click counts once: its second half might land on a button that starts the flicker.
 * @param {Attributes} attributes
 * @param {string} label
 * @param {() => unknown} act
 */
export function button(attributes, label, act) {
  const element = html("button", { type: "button", ...attributes }, label);
  element.addEventListener("click", (event) => {
    if (event.detail < 2) act();
  });
  return element;
}

/**
 * @param {string} title
 * @param {Child[]} children
 */
export function card(title, ...children) {
  return html("section", { class: "card" }, html("h2", {}, title), ...children);
}

/**
 * @param {string} label
 * @param {Node} control
 * @param {string} [hint]
 */
export function field(label, control, hint) {
  const title = html("span", {}, label);
  return html("label", { class: "field" }, title, control, hint && html("small", {}, hint));
}

/**
 * @param {HTMLInputElement} box a checkbox or a radio button
 * @param {Child[]} label
 */
export function tick(box, ...label) {
  return html("label", { class: "tick" }, box, html("span", {}, ...label));
}

/** @typedef {[value: string, label: string]} Choice */

/** @param {Choice[]} choices */
export function options(choices) {
  return choices.map(([value, label]) => html("option", { value }, label));
}

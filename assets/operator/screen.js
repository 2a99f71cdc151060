// The participant's window in small, with every target held steady.

import { fill, html } from "./dom.js";
import { icon } from "./icons.js";

/**
 * @param {HTMLElement} element
 * @param {Box} box
 */
export function place(element, box) {
  for (const side of /** @type {const} */ (["left", "top", "width", "height"])) {
    element.style[side] = `${100 * box[side]}%`;
  }
}

/**
 * @param {Preview} preview
 * @param {number} index which may be that of another layout's page, just after a change
 */
export function pageAt({ pages }, index) {
  return pages[index] ?? pages[0];
}

export class Screen {
  element = html("div", { class: "screen" });
  /** @type {HTMLElement[]} in the order of the layout */
  targets = [];
  #patch = html("div", { class: "patch", title: "The photodiode's patch", hidden: true });
  #fillers = html("div", { class: "fillers" });
  #makeTarget;

  /** @param {(index: number) => HTMLElement} makeTarget */
  constructor(makeTarget = () => html("div")) {
    this.#makeTarget = makeTarget;
    this.element.append(this.#fillers, this.#patch);
  }

  /**
   * Keeps the targets' elements, so that one that is being dragged stays in the hand.
   * @param {Preview} preview
   * @param {Page} page
   */
  draw(preview, page) {
    const placed = page.targets;
    this.element.style.background = page.background;
    if (preview.heightCm > 0) {
      this.element.style.setProperty("--aspect", String(preview.widthCm / preview.heightCm));
    }
    for (const spare of this.targets.splice(placed.length)) spare.remove();
    placed.forEach((target, index) => {
      const element = this.targets[index] ??= this.element.appendChild(this.#makeTarget(index));
      element.classList.add("target");
      place(element, target);
      element.style.setProperty("--light", target.light);
      element.style.setProperty("--dark", target.dark);
      element.style.setProperty("--outline", target.outline);
      element.classList.toggle("outlined", Boolean(target.outline));
      element.classList.toggle("wordy", target.label.length > 7);
      const letters = Math.max(8, ...target.label.split(" ").map((word) => word.length));
      element.style.setProperty("--letters", String(Math.min(14, letters)));
      element.style.setProperty("--opacity", String(target.opacity));
      const picture = preview.pictures?.[(target.picture ?? 0) - 1];
      fill(element, [target.icon, target.label, picture], () => [
        html("span", { class: "legend" },
          picture ? html("img", { src: picture, alt: "", draggable: "false" })
            : target.icon && icon(target.icon),
          target.label && html("span", {}, target.label)),
      ]);
    });
    fill(this.#fillers, page.fillers, () => (page.fillers ?? []).map((box) => {
      const filler = html("div");
      place(filler, box);
      return filler;
    }));
    this.#patch.hidden = !preview.patch;
    if (preview.patch) place(this.#patch, preview.patch);
  }
}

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
   */
  draw(preview) {
    const placed = preview.targets ?? [];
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
      element.style.setProperty("--opacity", String(target.opacity));
      fill(element, [target.icon, target.label], () => [
        html("span", { class: "legend" },
          target.icon && icon(target.icon), target.label && html("span", {}, target.label)),
      ]);
    });
    fill(this.#fillers, preview.fillers, () => (preview.fillers ?? []).map((box) => {
      const filler = html("div");
      place(filler, box);
      return filler;
    }));
    this.#patch.hidden = !preview.patch;
    if (preview.patch) place(this.#patch, preview.patch);
  }
}

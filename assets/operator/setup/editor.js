// The layout's preview, in which targets are selected, dragged and nudged.

import { html } from "../dom.js";
import { Screen } from "../screen.js";
import { nameOf } from "../words.js";
import { Layout } from "./layout.js";

/** @import { Draft } from "./draft.js" */

/** @type {Record<string, [number, number] | undefined>} */
const nudges = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const dragStartsPx = 4; // so that a tap selects a target without moving it

export class Editor {
  screen = new Screen((index) => this.#handle(index));
  selected = 0;
  /** Called when the operator picks a target. */
  onSelect = () => {};
  #parsed = "";

  /** @param {Draft} draft */
  constructor(draft) {
    this.draft = draft;
    this.layout = new Layout(draft.setup.layout);
    this.screen.element.id = "preview";
    draft.watch(() => this.#draw());
  }

  /** @param {(layout: Layout) => void} change */
  edit(change) {
    change(this.layout);
    this.layout.dropDescription();
    this.draft.change({ layout: this.layout.xml });
  }

  /** The chosen page in the last preview. */
  get shown() {
    const name = this.layout.pageNames[this.layout.page]; // another keyboard changes the order
    return this.draft.preview?.pages.find((page) => page.name === name);
  }

  /** @param {number} page */
  turnTo(page) {
    [this.layout.page, this.selected] = [page, 0];
    this.#draw();
  }

  /** @param {number} index */
  select(index) {
    this.selected = index;
    this.#draw();
    this.onSelect();
  }

  #draw() {
    const { setup, preview } = this.draft;
    if (setup.layout !== this.#parsed) {
      const name = this.layout.pageNames[this.layout.page];
      this.layout = new Layout(setup.layout);
      this.layout.page = Math.max(0, this.layout.pageNames.indexOf(name));
    }
    this.#parsed = setup.layout;
    const count = this.layout.targets.length;
    this.selected = Math.max(0, Math.min(this.selected, count - 1));
    const page = this.shown;
    if (!preview || !page) return;
    // Places are taken from the layout, which is ahead of the preview during a drag.
    const targets = page.targets.slice(0, count).map((target, index) => {
      const { x, y } = this.layout.centre(index);
      return { ...target, left: x - target.width / 2, top: y - target.height / 2 };
    });
    this.screen.draw(preview, { ...page, targets });
    this.screen.targets.forEach((handle, index) => {
      handle.ariaLabel = `Target ${nameOf(targets[index])}: the arrow keys move it`;
      handle.ariaPressed = String(index === this.selected);
    });
  }

  /** @param {number} index */
  #handle(index) {
    const handle = html("button", { type: "button" });
    handle.addEventListener("click", () => this.select(index));
    handle.addEventListener("pointerdown", (event) => this.#drag(handle, index, event));
    handle.addEventListener("keydown", (event) => {
      const nudge = nudges[event.key];
      if (!nudge) return;
      event.preventDefault();
      const { x, y } = this.layout.centre(index);
      const step = event.shiftKey ? 0.05 : 0.01;
      this.select(index);
      this.edit((layout) => layout.move(index, x + step * nudge[0], y + step * nudge[1]));
    });
    return handle;
  }

  /**
   * @param {HTMLElement} handle
   * @param {number} index
   * @param {PointerEvent} start
   */
  #drag(handle, index, start) {
    const { x, y } = this.layout.centre(index);
    const { width, height } = this.screen.element.getBoundingClientRect();
    let hasStarted = false;
    handle.setPointerCapture(start.pointerId);
    handle.onpointermove = ({ clientX, clientY }) => {
      const [across, down] = [clientX - start.clientX, clientY - start.clientY];
      hasStarted ||= Math.hypot(across, down) > dragStartsPx;
      if (!hasStarted) return;
      this.selected = index;
      this.edit((layout) => layout.move(index, x + across / width, y + down / height));
    };
    handle.onlostpointercapture = () => {
      handle.onpointermove = null;
    };
  }
}

// Edits a layout's XML. Whatever is not edited stays as it is, and the server judges the result.

const closestShift = 2; // bits; responses to codes that lie closer are hard to tell apart
const frequencyStep = 0.7; // Hz; steps of a whole or a half would soon meet another's harmonic
const goldLengths = [63, 127];
const burst = { bits: 126, flashes: 18, mostTargets: 64 };
export const mostTargets = 129; // of the longest Gold family

/** Where new targets go: the edges, the corners, then the middle. */
const spots = [
  [0.5, 0.12], [0.9, 0.5], [0.5, 0.88], [0.1, 0.5], [0.1, 0.12], [0.9, 0.12], [0.9, 0.88], [0.1, 0.88],
  [0.5, 0.5],
];

/** @typedef {"" | "cm" | "deg"} Unit of a size; the empty one is a fraction of the window */

/** @param {number} value */
function short(value) {
  return String(Number(value.toFixed(3)));
}

export class Layout {
  #root;
  /** The index of the page whose targets are read and edited. */
  page = 0;

  /** @param {string} xml as the server writes it, in which no page depends on another's code */
  constructor(xml) {
    this.#root = new DOMParser().parseFromString(xml, "application/xml").documentElement;
  }

  get #pages() {
    return [this.#root, ...this.#root.querySelectorAll(":scope > page")];
  }

  get #page() {
    return this.#pages[this.page];
  }

  get pageNames() {
    return this.#pages.map((page) => page.getAttribute("name") ?? "home");
  }

  get xml() {
    return new XMLSerializer().serializeToString(this.#root);
  }

  get paradigm() {
    return this.#root.getAttribute("paradigm") ?? "cvep";
  }

  /** The most targets on a page for which its boards were split, or "" if it has none. */
  get splitFor() {
    return this.#root.getAttribute("split-for") ?? "";
  }

  get description() {
    return this.#root.getAttribute("description") ?? "";
  }

  /** An edited layout may no longer be what its description says. */
  dropDescription() {
    this.#root.removeAttribute("description");
  }

  get targets() {
    return [...this.#page.querySelectorAll(":scope > target")];
  }

  /** @param {number} index */
  centre(index) {
    const target = this.targets[index];
    return { x: Number(target.getAttribute("x")), y: Number(target.getAttribute("y")) };
  }

  /**
   * @param {number} index
   * @param {number} x
   * @param {number} y
   */
  move(index, x, y) {
    this.targets[index].setAttribute("x", short(Math.max(0, Math.min(1, x))));
    this.targets[index].setAttribute("y", short(Math.max(0, Math.min(1, y))));
  }

  /**
   * @param {number} index
   * @param {"width" | "height"} side
   * @returns {{value: number, unit: Unit}}
   */
  size(index, side) {
    const text = this.targets[index].getAttribute(side) ?? "";
    const unit = /** @type {const} */ (["cm", "deg"]).find((suffix) => text.endsWith(suffix)) ?? "";
    return { value: parseFloat(text), unit };
  }

  /**
   * Adds targets like the last one, or takes the last ones away, and gives each its flicker again.
   * @param {number} count
   * @param {Page} preview of the page as it is
   */
  setCount(count, preview) {
    const free = spots.filter(([x, y]) => !preview.targets.some((box) =>
      Math.abs(box.left + box.width / 2 - x) < box.width &&
      Math.abs(box.top + box.height / 2 - y) < box.height));
    const needsGrid = count - this.targets.length > free.length || this.paradigm === "p300";
    this.#dropRing();
    for (const spare of this.targets.slice(count)) spare.remove();
    for (let index = this.targets.length; index < count; index++) {
      this.#addTarget();
      const [x, y] = free.shift() ?? [0, 0];
      this.move(index, x, y);
    }
    if (needsGrid) this.arrange(preview);
    if (this.paradigm === "ssvep") this.#giveOutFrequencies();
    if (this.paradigm === "cvep") this.#giveOutCodes();
  }

  /**
   * Puts the targets in rows and columns, and shrinks those that would touch.
   * @param {Page} preview
   */
  arrange(preview) {
    const count = this.targets.length;
    const rows = Math.max(1, Math.floor(Math.sqrt(count * 0.75)));
    const columns = Math.ceil(count / rows);
    const room = { width: 0.8 / columns, height: 0.8 / rows };
    const boxes = preview.targets;
    this.#dropRing();
    this.targets.forEach((target, index) => {
      const [row, column] = [Math.floor(index / columns), index % columns];
      this.move(index, (column + 0.5) / columns, (row + 0.5) / rows);
      if (this.paradigm === "p300") {
        target.setAttribute("row", String(row + 1));
        target.setAttribute("column", String(column + 1));
      }
      const box = boxes[Math.min(index, boxes.length - 1)];
      for (const side of /** @type {const} */ (["width", "height"])) {
        const { value, unit } = this.size(index, side);
        const shrinking = room[side] / box[side];
        if (shrinking < 1) target.setAttribute(side, short(value * shrinking) + unit);
      }
    });
  }

  #addTarget() {
    const targets = this.targets;
    const ids = new Set(targets.map((target) => target.getAttribute("id")));
    let number = targets.length + 1;
    while (ids.has(`target-${number}`)) number++;
    const added = /** @type {Element} */ (targets[targets.length - 1].cloneNode());
    added.setAttribute("id", `target-${number}`);
    added.setAttribute("label", String(number));
    const own = [
      "icon", "action", "key", "phrase", "opens", "does", "frequency", "phase",
      "press", "hold", "switch", "type", "cell", "pointer", "picture", "place",
    ];
    for (const name of own) added.removeAttribute(name);
    targets[targets.length - 1].after(added);
  }

  /** Fillers and the reference suit only the grid that they were made for. */
  #dropRing() {
    for (const filler of this.#page.querySelectorAll(":scope > filler")) filler.remove();
    this.#page.removeAttribute("reference");
  }

  #giveOutFrequencies() {
    let highest = Math.max(...this.targets.map((target) => Number(target.getAttribute("frequency"))));
    for (const target of this.targets.filter((each) => !each.hasAttribute("frequency"))) {
      highest += frequencyStep;
      target.setAttribute("frequency", short(highest));
    }
  }

  #giveOutCodes() {
    const targets = this.targets;
    const shared = this.#page.querySelector(":scope > code");
    const length = shared?.textContent?.trim().length ?? 0;
    // A page of one target has a shared code only by the way that it is written.
    const isAlone = this.#pages.length > 1 &&
      targets.every((target) => !Number(target.getAttribute("shift")));
    const canShare = !isAlone && !targets.some((target) => target.hasAttribute("code")) &&
      length >= closestShift * targets.length;
    const isBurst = targets.length <= burst.mostTargets && targets.every((target) => {
      const code = target.getAttribute("code") ?? "";
      return code.length === burst.bits && code.replaceAll("0", "").length === burst.flashes;
    });
    targets.forEach((target, index) => {
      target.removeAttribute("code");
      target.setAttribute("shift", String(canShare ? Math.floor(index * length / targets.length) : 0));
    });
    if (canShare) return;
    const family = this.#root.ownerDocument.createElement("code");
    const goldLength = goldLengths.find((bits) => bits + 2 >= targets.length);
    family.setAttribute("family", isBurst ? "burst" : "gold");
    if (!isBurst) family.setAttribute("length", String(goldLength));
    shared?.remove();
    this.#page.prepend(family);
  }
}

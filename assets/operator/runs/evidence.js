// The evidence for each target over the last seconds, in a lane of its own.

import { card, fill, html, setText, svg } from "../dom.js";
import { nameOf } from "../words.js";

const shownSeconds = 20;

/** @typedef {Pick<Live, "seconds" | "command" | "evidence">} Moment */

/** @param {Placed} target */
function makeLane(target) {
  const [area, commanded] = [svg("path", { class: "area" }), svg("path", { class: "commanded" })];
  const box = { viewBox: `${-shownSeconds} -1 ${shownSeconds} 1`, preserveAspectRatio: "none" };
  const name = html("span");
  const element = html("div", { class: "lane" }, name,
    svg("svg", { ...box, "aria-hidden": "true" }, area, commanded));
  return { id: target.id, element, name, area, commanded };
}

export class Evidence {
  #grid = html("div", { id: "evidence" });
  element = card("Evidence for each target", this.#grid,
    html("small", {}, `The last ${shownSeconds} s, newest at the right. Evidence that reaches ` +
      "the top gives a command, which is drawn dark."));
  /** @type {ReturnType<typeof makeLane>[]} */
  #lanes = [];
  /** @type {Moment[]} */
  #history = [];

  /**
   * Begins afresh with each page.
   * @param {Page} page with the labels that it shows at present
   * @param {Live["still"]} still
   */
  show({ name: pageName, targets }, still) {
    fill(this.#grid, [pageName, targets.map(({ id }) => id)], () => {
      this.#history = [];
      this.#lanes = targets.map(makeLane);
      this.#grid.className = targets.length > 20 ? "many" : targets.length > 6 ? "several" : "";
      return this.#lanes.map(({ element }) => element);
    });
    this.#lanes.forEach(({ element, name }, index) => {
      // A key with no word on it, such as an empty suggestion, is still.
      name.title = still?.[index] ? targets[index].label : nameOf(targets[index]);
      setText(name, name.title);
      element.classList.toggle("still", Boolean(still?.[index]));
    });
  }

  /** @param {Moment} now */
  add(now) {
    this.#history = this.#history.filter(({ seconds }) =>
      seconds < now.seconds && seconds > now.seconds - shownSeconds - 1);
    this.#history.push(now);
    if (!this.element.offsetParent) return;
    this.#lanes.forEach(({ id, element, area, commanded }, index) => {
      area.setAttribute("d", this.#outline(index, now.seconds, () => true));
      commanded.setAttribute("d", this.#outline(index, now.seconds, ({ command }) => command === id));
      element.classList.toggle("chosen", now.command === id);
    });
  }

  /**
   * @param {number} index of the target
   * @param {number} now
   * @param {(moment: Moment) => boolean} counts
   * @returns {string} the shape under the evidence, wherever it counts
   */
  #outline(index, now, counts) {
    const longestGap = 1; // seconds; what the page missed stays blank
    let [path, last] = ["", -Infinity];
    for (const moment of this.#history) {
      if (!counts(moment)) {
        last = -Infinity;
        continue;
      }
      const x = (moment.seconds - now).toFixed(2);
      if (moment.seconds - last > longestGap) path += `${path && "V0Z"}M${x} 0`;
      path += `L${x} ${(-(moment.evidence?.[index] ?? 0)).toFixed(2)}`;
      last = moment.seconds;
    }
    return path && `${path}V0Z`;
  }
}

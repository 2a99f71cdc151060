// What every step has: a heading, a body that scrolls, and a bar with what can be done next.

import { button, fill, html } from "../dom.js";
import { callout } from "../icons.js";
import { sentence } from "../words.js";

/** @type {Record<StepName, string>} */
export const titles = {
  setup: "Set up", signal: "Signal", calibrate: "Calibrate", evaluate: "Evaluate", use: "Use",
  report: "Report",
};

/** @typedef {{id: string, label: string, act: () => unknown}} Action */

export class Step {
  body = html("div", { class: "body" });
  #failure = html("div", { class: "failure", role: "alert" });
  #simulated = html("span", { class: "badge", hidden: true }, "Simulated participant");
  #hint = html("p", { role: "status" });
  #buttons = html("div", { class: "buttons" });

  /**
   * Called with each state, and whenever the step is shown or hidden.
   * @type {(state: State) => void}
   */
  update = () => {};

  /**
   * @param {StepName} name
   * @param {string} purpose
   */
  constructor(name, purpose) {
    this.name = name;
    this.heading = html("h1", { tabindex: -1 }, titles[name]);
    this.element = html("section", { id: `step-${name}`, class: "step", hidden: true },
      html("div", { class: "page" },
        html("header", {}, this.heading, html("p", {}, purpose), this.#simulated),
        this.#failure, this.body),
      html("div", { class: "actions" }, this.#hint, this.#buttons));
  }

  get isShown() {
    return !this.element.hidden;
  }

  /**
   * @param {State} state
   * @param {boolean} hasFailed whether the state's failure is this step's
   */
  show(state, hasFailed) {
    this.#simulated.hidden = !state.connection?.simulated || this.name === "report";
    const isInBanner = state.alarms?.some(({ text }) => text === state.failure);
    const failure = hasFailed && !isInBanner ? state.failure : "";
    const headline = this.name === "setup" ? "Not connected" : "The run did not succeed";
    fill(this.#failure, failure, () => {
      if (failure) this.element.querySelector(".page")?.scrollTo(0, 0);
      return [failure && callout("poor", headline, html("p", {}, sentence(failure)))];
    });
    this.update(state);
  }

  /**
   * @param {string} hint
   * @param {Action | null} primary
   * @param {Action[]} others
   */
  offer(hint, primary, ...others) {
    fill(this.#hint, hint, () => [hint]);
    fill(this.#buttons, [primary, others], () => [
      ...others.map(({ id, label, act }) => button({ id }, label, act)),
      primary && button({ id: primary.id, class: "primary" }, primary.label, primary.act),
    ]);
  }
}

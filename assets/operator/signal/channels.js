// The list of channels. Each row gives its quality, lies under its trace, and leaves it out on a click.

import { fill, html } from "../dom.js";
import { order } from "../frame/banners.js";
import { icon } from "../icons.js";
import { Traces } from "./traces.js";

/** @import { Lane } from "./traces.js" */

/** @type {Record<string, number | undefined>} */
const moves = { ArrowUp: -1, ArrowDown: 1, PageUp: -10, PageDown: 10, Home: -Infinity, End: Infinity };

export class ChannelList {
  traces = new Traces();
  #list = html("div", { "id": "rows", "role": "group", "aria-label": "Channels in use" });
  element = html("div", { class: "scope" }, this.#list, this.traces.canvas);
  /** @type {HTMLElement[]} */
  #rows = [];
  /** @type {Lane["style"][]} */
  #styles = [];

  /**
   * @param {string[]} names
   * @param {string[]} leftOut
   * @param {Quality | undefined} quality
   */
  show(names, leftOut, quality) {
    fill(this.#list, names, () => {
      this.#rows = names.map((name, index) => this.#row(name, index));
      return this.#rows;
    });
    const judged = new Map(quality?.channels?.map((channel) => [channel.name, channel]));
    this.#styles = names.map((name, index) => {
      const [row, channel, isOut] = [this.#rows[index], judged.get(name), leftOut.includes(name)];
      const style = isOut ? "out" : channel?.problem ? "bad" : "good";
      const verdict = channel ? channel.problem || "good" : "not judged";
      const size = channel ? `${channel.size.toFixed(0)} µV` : "";
      row.ariaChecked = String(!isOut);
      row.className = style;
      fill(row, [isOut, verdict, size], () => [
        html("span", { class: "box" }, !isOut && icon("done")),
        html("strong", { title: name }, name), " ",
        html("span", { class: "verdict" },
          style === "bad" && icon("fair"), html("span", {}, isOut ? "left out" : verdict)), " ",
        html("small", {}, size),
      ]);
      return style;
    });
  }

  /** @param {number} nowMs */
  draw(nowMs) {
    const height = this.#rows[0]?.getBoundingClientRect().height ?? 0;
    const { scrollTop } = this.#list;
    this.traces.draw(nowMs, (channel) =>
      ({ top: channel * height - scrollTop, height, style: this.#styles[channel] }));
  }

  /**
   * The list is one stop for the Tab key, however long it is.
   * @param {string} name
   * @param {number} index
   */
  #row(name, index) {
    const row = html("button", { type: "button", role: "checkbox", tabindex: index === 0 ? 0 : -1 });
    row.addEventListener("click", () => {
      order({ do: "leaveOut", text: name, on: row.ariaChecked === "true" });
    });
    row.addEventListener("focus", () => {
      for (const other of this.#rows) other.tabIndex = other === row ? 0 : -1;
    });
    row.addEventListener("keydown", (event) => {
      const move = moves[event.key];
      if (!move) return;
      event.preventDefault();
      this.#rows[Math.max(0, Math.min(this.#rows.length - 1, index + move))].focus();
    });
    return row;
  }
}

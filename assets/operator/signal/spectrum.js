// The spectrum of the typical channel, and of one that the operator chooses.

import { card, fill, html, options } from "../dom.js";
import { plot } from "../plot.js";

const spanDb = 60;

export class Spectrum {
  choice = html("select", { "id": "compare", "aria-label": "Channel to compare with the median" });
  #figure = html("div", { id: "spectrum" });
  #mains = html("small");
  element = card("Spectrum", this.#figure,
    html("div", { class: "key" },
      html("span", { class: "main" }, "Median"), html("span", { class: "second" }, this.choice)),
    this.#mains);
  #topDb = 20;

  /** @param {Quality | undefined} quality */
  show(quality) {
    const names = quality?.channels?.map(({ name }) => name) ?? [];
    fill(this.choice, names, () => {
      const channels = names.map((value) =>
        html("option", { selected: value === this.choice.value }, value));
      return [...options([["", "Compare…"]]), ...channels];
    });
    const median = quality?.spectrum.median ?? [];
    const chosen = quality?.spectrum.chosen ?? [];
    const step = quality?.spectrum.stepHz ?? 1;

    // The axis moves only when it must, so that the plot stands still.
    const peak = Math.max(...median, ...chosen);
    if (median.length > 0 && (peak > this.#topDb || peak < this.#topDb - 30)) {
      this.#topDb = 20 * Math.ceil(peak / 20);
    }
    this.#figure.replaceChildren(plot("Power against frequency",
      { title: "Frequency (Hz)", from: 0, to: 100, every: 20 },
      { title: "dB re 1 µV²/Hz", from: this.#topDb - spanDb, to: this.#topDb, every: 20 },
      [{ values: chosen, step, style: "second" }, { values: median, step, style: "main" }], 320));
    this.#mains.textContent = quality?.mainsHz
      ? `Mains hum at ${quality.mainsHz}\u00a0Hz`
      : "No mains hum";
  }
}

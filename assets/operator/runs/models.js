// Offers a returning participant's earlier calibrations.

import { button, fill, html, options } from "../dom.js";
import { order } from "../frame/banners.js";
import { callout } from "../icons.js";
import { dayAndTime } from "../words.js";

/** @import { Path } from "../frame/path.js" */

/**
 * @param {Path} path
 * @param {StepName} stepName where the offer is made
 */
export function earlierModels(path, stepName) {
  const element = html("div", { class: "earlier" });

  /** @param {NonNullable<State["earlierModels"]>} models */
  function offer(models) {
    const select = html("select", { "aria-label": "Earlier calibration" },
      ...options(models.map(({ name, made }) => [name, dayAndTime(made)])));
    const box = callout("info", "This participant has been calibrated before",
      html("p", {}, "If the electrodes lie as they did then, use that calibration and evaluate it."));
    box.append(select, button({ id: `reuse-at-${stepName}` }, "Use it", async () => {
      if (await order({ do: "loadModel", text: select.value })) path.go("calibrate");
    }));
    return box;
  }

  /** @param {State} state */
  function show(state) {
    const models = state.activity === "ready" && !state.calibration ? state.earlierModels ?? [] : [];
    fill(element, models, () => [models.length > 0 && offer(models)]);
  }
  return { element, show };
}

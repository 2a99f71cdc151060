// Offers a returning participant's earlier models, and says which one was taken up.

import { button, fill, html, options } from "../dom.js";
import { order } from "../frame/banners.js";
import { callout } from "../icons.js";
import { dayAndTime } from "../words.js";

/** @import { Path } from "../frame/path.js" */

/** @param {string} name of a model's file */
const origin = (name) => (/_(free|track)/.test(name) ? "from use" : "calibrated");

/**
 * @param {Path} path
 * @param {StepName} stepName where the offer is made
 */
export function earlierModels(path, stepName) {
  const element = html("div", { class: "earlier" });

  /**
   * @param {NonNullable<State["earlierModels"]>} models
   * @param {string} resumed the name of the one in use, or empty
   */
  function offer(models, resumed) {
    const select = html("select", { "aria-label": "Earlier calibration" },
      ...options(models.map(({ name, made }) => [name, `${dayAndTime(made)}, ${origin(name)}`])));
    const box = resumed
      ? callout("info", "Starting from this participant's last model",
        html("p", {}, "If the electrodes lie as they did then, evaluate it. If not, start afresh."))
      : callout("info", "This participant has been calibrated before",
        html("p", {}, "If the electrodes lie as they did then, use that calibration and evaluate it."));
    if (resumed) select.value = resumed;
    box.append(select, button({ id: `reuse-at-${stepName}` }, "Use it", async () => {
      if (await order({ do: "loadModel", text: select.value })) path.go("calibrate");
    }));
    if (resumed) {
      const startAfresh = () => order({ do: "startAfresh" });
      box.append(button({ id: `afresh-at-${stepName}` }, "Start afresh", startAfresh));
    }
    return box;
  }

  /** @param {State} state */
  function show(state) {
    const resumed = state.calibration?.resumed && !state.evaluation ? state.calibration.name : "";
    const isOffered = state.activity === "ready" && (resumed || !state.calibration);
    const models = isOffered ? state.earlierModels ?? [] : [];
    fill(element, [models, resumed], () => [models.length > 0 && offer(models, resumed)]);
  }
  return { element, show };
}

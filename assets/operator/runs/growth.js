// The accuracy of a calibration that ends itself, as it grows.

import { fill, html } from "../dom.js";
import { callout } from "../icons.js";
import { plot } from "../plot.js";
import { percent } from "../words.js";

/** @import { Point } from "../plot.js" */

/** @param {Look[]} looks */
function describe(looks) {
  const { seconds, accuracy } = looks[looks.length - 1];
  const after = `after ${seconds.toFixed(0)}\u00a0s of flicker`;
  if (accuracy === null) {
    return [callout("fair", `No response yet, ${after}`,
      html("p", {}, "If it stays so, check that the participant looks at the target and sees it " +
        "sharply, and that the electrodes over the back of the head make contact."))];
  }
  const reach = 30 * Math.ceil((seconds + 1) / 30);
  /** @type {Point[]} */
  const points = looks.flatMap((l) => (l.accuracy === null ? [] : [[l.seconds, 100 * l.accuracy]]));
  return [
    html("p", {}, html("strong", { class: "reading" }, percent(accuracy)),
      ` or better, ${after}`),
    plot("The expected accuracy against time",
      { title: "Flicker so far (s)", from: 0, to: reach, every: reach / 6 },
      { title: "Accuracy (%)", from: 0, to: 100, every: 25 }, [points], 600),
  ];
}

export function accuracyGrowth() {
  const element = html("div", { class: "growth", hidden: true });
  /** @param {Look[]} looks */
  function show(looks) {
    element.hidden = looks.length === 0;
    fill(element, looks, () => (looks.length > 0 ? describe(looks) : []));
  }
  return { element, show };
}

// Calibrate: learns the participant's response, and shows it with the channels that carry it.

import { order } from "../frame/banners.js";
import { percent } from "../words.js";
import { calibrationBriefing } from "./briefings.js";
import { earlierModels } from "./models.js";
import { responseCards } from "./response.js";
import { spellerCard } from "./speller.js";
import { timedStep } from "./timed.js";
import { verdictCard } from "./verdict.js";

/** @import { Path } from "../frame/path.js" */
/** @import { Link } from "../link.js" */

const tune = { id: "tune", label: "Find the best rate (90 s)", act: () => order({ do: "tune" }) };

/** @param {NonNullable<State["calibration"]>["figures"]} figures */
function accuracyOf({ accuracy, accuracy_low: low, accuracy_high: high, self_taught: isSelfTaught }) {
  if (!low || !high || isSelfTaught) return percent(accuracy);
  return `${Math.min(99, Math.round(100 * low))}–${percent(high)}`;
}

/** @param {State} state */
function result(state) {
  const { calibration, connection } = state;
  if (!calibration) return [];
  const { figures, commandSeconds } = calibration;
  const task = `among ${figures.targets} targets after ${figures.window_seconds.toFixed(1)}\u00a0s`;
  const meaning = figures.self_taught ? "agreement with its own guesses" : "expected accuracy";
  /** @type {[string, string][]} */
  const headlines = [[accuracyOf(figures), `${meaning}, ${task}`]];
  if (commandSeconds > 0 && !figures.self_taught) {
    headlines.push([`${commandSeconds.toFixed(1)} s`, "expected for a command on this layout"]);
  }
  headlines.push([`${figures.seconds.toFixed(0)} s`, "of flicker went into it"]);
  return [
    verdictCard(calibration, headlines, Boolean(connection?.simulated)),
    spellerCard(state),
    responseCards(calibration),
  ];
}

/**
 * @param {Path} path
 * @param {Link} link
 */
export function calibrateStep(path, link) {
  const step = timedStep(path, link, {
    name: "calibrate", noun: "calibration", then: "evaluate", result,
    purpose: "Learn how this participant's brain answers the flicker.",
    briefing: calibrationBriefing,
    otherStarts: ({ connection }) => (connection?.paradigm === "cvep" ? [tune] : []),
  });
  const models = earlierModels(path, "calibrate");
  step.body.before(models.element);
  link.on("state", models.show);
  return step;
}

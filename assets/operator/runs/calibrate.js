// Calibrate: learns the participant's response, and shows it with the channels that carry it.

import { order } from "../frame/banners.js";
import { percent } from "../words.js";
import { calibrationBriefing } from "./briefings.js";
import { earlierModels } from "./models.js";
import { responseCards } from "./response.js";
import { timedStep } from "./timed.js";
import { verdictCard } from "./verdict.js";

/** @import { Path } from "../frame/path.js" */
/** @import { Link } from "../link.js" */

const tune = { id: "tune", label: "Find the best rate (1 minute)", act: () => order({ do: "tune" }) };

/** @param {State} state */
function result({ calibration, connection }) {
  if (!calibration) return [];
  const { accuracy, targets, window_seconds: window, seconds } = calibration.figures;
  const task = `among ${targets} targets after ${window.toFixed(1)}\u00a0s`;
  const meaning = calibration.figures.self_taught
    ? "agreement with its own guesses"
    : "expected accuracy";
  return [
    verdictCard(calibration, [
      [percent(accuracy), `${meaning}, ${task}`],
      [`${seconds.toFixed(0)} s`, "of flicker went into it"],
    ], Boolean(connection?.simulated)),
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

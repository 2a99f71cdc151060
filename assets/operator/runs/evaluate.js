// Evaluate: tests the calibration on cued trials.

import { html } from "../dom.js";
import { callout } from "../icons.js";
import { counted, percent } from "../words.js";
import { evaluationBriefing } from "./briefings.js";
import { responseCards } from "./response.js";
import { timedStep } from "./timed.js";
import { verdictCard } from "./verdict.js";

/** @import { Path } from "../frame/path.js" */
/** @import { Link } from "../link.js" */

/**
 * @param {Evaluation["figures"]} figures
 * @returns {[string, string][]}
 */
function headlines({ accuracy, commands, selections }) {
  if (selections) {
    return [
      [percent(selections.accuracy), `right, among ${selections.targets} targets`],
      [`${selections.seconds.toFixed(1)} s`, "a choice, with the move of the gaze"],
      [selections.bits_a_minute.toFixed(0), "bits a minute"],
    ];
  }
  const delay = commands.median_seconds;
  return [
    [percent(accuracy), "of best guesses right, in the trials' last 2\u00a0s"],
    [`${commands.reached} of ${commands.trials}`, "trials were sure enough for the cued command"],
    [delay === null ? "None" : `${delay.toFixed(1)} s`, "usual time to a command"],
    [String(commands.wrong), commands.wrong === 1 ? "wrong command" : "wrong commands"],
  ];
}

/** @param {State} state */
function result({ evaluation, calibration, connection }) {
  if (!evaluation) return [];
  const { interrupted } = evaluation.figures;
  return [
    verdictCard(evaluation, headlines(evaluation.figures), Boolean(connection?.simulated)),
    interrupted > 0 && callout("fair", `${counted(interrupted, "trial")} not scored`,
      html("p", {}, "A pause or a stalled display broke the flicker up.")),
    calibration && html("h2", {}, "From the calibration"),
    calibration && responseCards(calibration),
  ];
}

/**
 * @param {Path} path
 * @param {Link} link
 */
export function evaluateStep(path, link) {
  return timedStep(path, link, {
    name: "evaluate", noun: "evaluation", then: "use", result,
    purpose: "Test how well the participant can choose a target.",
    briefing: evaluationBriefing,
  });
}

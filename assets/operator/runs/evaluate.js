// Evaluate: tests the calibration on cued trials.

import { html } from "../dom.js";
import { callout } from "../icons.js";
import { counted, percent } from "../words.js";
import { responseCards } from "./response.js";
import { timedStep } from "./timed.js";
import { verdictCard } from "./verdict.js";

/** @import { Path } from "../frame/path.js" */
/** @import { Link } from "../link.js" */

/** @param {State} state */
function result({ evaluation, calibration, connection }) {
  if (!evaluation) return [];
  const { accuracy, commands, interrupted } = evaluation.figures;
  const delay = commands.median_seconds;
  return [
    verdictCard(evaluation, [
      [percent(accuracy), "right in the trials' last 2\u00a0s"],
      [`${commands.reached} of ${commands.trials}`, "trials gave the cued command"],
      [delay === null ? "None" : `${delay.toFixed(1)} s`, "usual time to a command"],
      [String(commands.wrong), commands.wrong === 1 ? "wrong command" : "wrong commands"],
    ], Boolean(connection?.simulated)),
    interrupted > 0 && callout("fair", `${counted(interrupted, "trial")} not scored`,
      html("p", {}, "A pause or a stalled display broke the flicker up.")),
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
    happens: "All targets flicker for a few seconds at a time, with rests between. Each time, one of " +
      "them has a green border. No command is sent.",
    say: "Each time, look at the target with the green border until the flicker stops.",
    lengths: { quick: "12 trials, a little over 1 minute", paper: "20 trials, about 3½ minutes" },
  });
}

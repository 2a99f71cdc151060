// What a calibration and an evaluation are like, for each kind of layout.

/**
 * @typedef {object} Briefing
 * @property {string} happens
 * @property {string} say to the participant
 * @property {string} [auto] for a run that can end itself
 * @property {string} quick
 * @property {string} paper
 * @property {boolean} [canRest] whether it can end with a rest
 */

const mostFewTargets = 8;
const lookAtEach = "Each time, look at the target with the green border until the flicker stops.";
const countFlashes = "Each time, look at the letter with the green border, and count its flashes.";

/**
 * @param {Connection | null} connection
 * @returns {Briefing}
 */
export function calibrationBriefing(connection) {
  if (connection?.paradigm === "p300") {
    return {
      happens: "Rows and columns flash, with rests between. Each time, one letter has a green border.",
      auto: "4 to 16 letters",
      say: countFlashes, quick: "8 letters, about 2 minutes", paper: "13 letters, about 3 minutes",
    };
  }
  if (connection?.paradigm === "ssvep") {
    return {
      happens: "All targets flicker, with rests between. Each time, one of them has a green border.",
      say: lookAtEach,
      auto: "2 to 8 trials of each target",
      quick: "4 trials of each target, 22 s a target",
      paper: "20 trials of each target, over 3 minutes a target",
    };
  }
  return {
    happens: "One target has a green border, and then flickers without a break.",
    say: "Keep looking at the target with the green border. Relax your jaw, and blink as usual.",
    auto: "12 s to 2 minutes",
    quick: "about 1 minute", paper: "up to 4 minutes",
  };
}

/**
 * @param {Connection | null} connection
 * @returns {Briefing}
 */
export function evaluationBriefing(connection) {
  const happens = "All targets flicker for a few seconds at a time, with rests between. Each time, " +
    "one of them has a green border. No command is sent.";
  if (connection?.paradigm === "p300") {
    return {
      happens, say: countFlashes,
      quick: "6 letters, about 1 minute", paper: "a sentence of 43 letters, about 10 minutes",
    };
  }
  const isMany = (connection?.screen.targets?.length ?? 0) > mostFewTargets;
  return {
    happens, say: lookAtEach, canRest: !isMany, quick: "12 trials, about 1 minute",
    paper: isMany ? "20 to 64 trials, a few minutes" : "20 trials, about 3½ minutes",
  };
}

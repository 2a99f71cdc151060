// The evoked response of the model in use, and the channels that carry it.

import { card, html } from "../dom.js";
import { plot } from "../plot.js";
import { counted, percent } from "../words.js";

const mostCarriers = 8;
const leastShare = 0.005;

/** @param {Calibration} calibration */
function responseCard({ response, stepMs }) {
  if (!response?.length) return null;
  const reach = 1.1 * Math.max(...response.map(Math.abs)) || 1;
  const lengthMs = (response.length - 1) * stepMs;
  return card("Response to one flash", plot("The evoked response against time",
    { title: "Time after the flash (ms)", from: 0, to: lengthMs, every: lengthMs > 400 ? 200 : 50 },
    { title: "Relative size", from: -reach, to: reach },
    [{ values: response, step: stepMs, style: "main" }]));
}

/** @param {Calibration} calibration */
function carriersCard({ carriers, leftOut }) {
  if (!carriers?.length) return null;
  const named = carriers.slice(0, mostCarriers).filter(({ share }) => share >= leastShare);
  const rest = carriers.slice(named.length);
  const restShare = percent(rest.reduce((sum, { share }) => sum + share, 0));
  const reasons = leftOut?.map(({ name, reason }) => `${name} (${reason})`).join(", ");
  return card("Channels that carry it",
    html("div", { class: "carriers" }, ...named.flatMap(({ name, share }) => [
      html("strong", {}, name),
      html("progress", { "value": share, "max": carriers[0].share, "aria-hidden": "true" }),
      html("span", {}, percent(share)),
    ])),
    rest.length > 0 && html("small", {}, `${counted(rest.length, "other channel")}: ${restShare}.`),
    reasons && html("small", {}, `Left out: ${reasons}.`));
}

/** @param {Calibration} calibration */
export function responseCards(calibration) {
  return html("div", { class: "halves" }, responseCard(calibration), carriersCard(calibration));
}

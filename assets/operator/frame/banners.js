// What the operator must not miss: alarms, a lost connection or vsync, and an order that was refused.

import { sendOrder } from "../api.js";
import { button, byId, fill, html } from "../dom.js";
import { icon } from "../icons.js";
import { sentence, timeOfDay } from "../words.js";

/** @import { Child } from "../dom.js" */
/** @import { Link } from "../link.js" */

/**
 * @param {"grave" | "mild"} tone
 * @param {Child[]} words
 * @param {Child[]} buttons
 */
export function banner(tone, words, ...buttons) {
  return html("div", { class: `banner ${tone}` }, icon("fair"), html("div", {}, ...words), ...buttons);
}

/** @param {string} text which is empty to take the last complaint away */
export function complain(text) {
  const dismiss = button({}, "Dismiss", () => complain(""));
  fill(byId("refusal"), text, () => [text && banner("mild", [html("strong", {}, text)], dismiss)]);
}

/**
 * Sends an order, and tells the operator if it is refused.
 * @param {Order} what
 * @returns {Promise<boolean>} whether it was taken
 */
export async function order(what) {
  try {
    await sendOrder(what);
    complain("");
    return true;
  } catch (error) {
    complain(sentence(error));
    return false;
  }
}

/** @param {Entry[]} alarms */
function alarmBanner(alarms) {
  const lines = alarms.map(({ at, text }) =>
    html("p", {}, html("strong", {}, `Alarm at ${timeOfDay(at)}. `), sentence(text)));
  const acknowledge = () => order({ do: "acknowledge" });
  return banner("grave", lines.reverse(), button({ id: "acknowledge" }, "Acknowledge", acknowledge));
}

function lostBanner() {
  return banner("grave", [
    html("strong", {}, "No connection to Fovea. Trying again…"),
    html("p", {}, "A run may still be going on. To be sure that it stops, press Esc in the " +
      "participant's window. If Fovea was started again, open the new address that it gives."),
  ]);
}

/** @param {string} problem */
function vsyncBanner(problem) {
  return banner("mild", [
    html("strong", {}, "This display will not do for a real participant: a timer paces its frames."),
    html("p", {}, sentence(problem)),
  ]);
}

/** @param {string} failure */
function recoveryBanner(failure) {
  return banner("mild", [
    html("strong", {}, "Fovea is trying to go on by itself, until you press STOP. "), failure,
  ]);
}

/** @param {Link} link */
export function showAlarms(link) {
  link.on("state", ({ alarms, recovering }) => {
    const why = alarms?.some(({ text }) => text.startsWith(recovering)) ? "" : recovering; // not twice
    fill(byId("recovering"), [recovering, why], () => [recovering && recoveryBanner(why)]);
    fill(byId("alarms"), alarms, () => (alarms?.length ? [alarmBanner(alarms)] : []));
  });
  link.on("live", ({ noVsync }) => {
    fill(byId("vsync"), noVsync, () => [noVsync && vsyncBanner(noVsync)]);
  });
  link.on("reachable", (isReachable) => {
    fill(byId("lost"), isReachable, () => [!isReachable && lostBanner()]);
    document.body.classList.toggle("lost", !isReachable);
    byId("steps").inert = !isReachable;
  });
}

// The card in which the alarm of the participant's call is tried.

import { tryAlarm } from "../api.js";
import { button, card, html, setText } from "../dom.js";
import { sentence } from "../words.js";

/** @import { Siren } from "../frame/siren.js" */

export const ifUnheard = "If you did not hear it, check the loudspeaker and its volume.";

/**
 * @param {Element} outcome
 * @param {string} id
 * @param {string} label
 * @param {() => Promise<string>} attempt
 */
export function tester(outcome, id, label, attempt) {
  const test = button({ id }, label, async () => {
    test.disabled = true;
    setText(outcome, await attempt());
    test.disabled = false;
  });
  return test;
}

/** @param {Siren} siren */
export function soundCard(siren) {
  const outcome = html("small", { id: "alarm-outcome", role: "status" },
    "A call sounds on Fovea's computer, and on every open page.");
  // One after the other, so that each can be told from the other.
  const alarm = tester(outcome, "test-alarm", "Test the alarm", async () => {
    setText(outcome, "Sounding on this page…");
    const here = await siren.test() ? "was played on this page" : "could not be played on this page";
    setText(outcome, "Sounding on Fovea's computer…");
    return tryAlarm().then(
      () => `The alarm ${here}. Then it was played on Fovea's computer. ${ifUnheard}`,
      (error) => `The alarm ${here}. On Fovea's computer it failed. ${sentence(error)}`);
  });
  return card("Alarm", html("div", { class: "row" }, alarm), outcome);
}

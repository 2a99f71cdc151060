// The card in which the participant's voice and the alarm of their call are tried.

import { tryAlarm, tryVoice } from "../api.js";
import { button, card, html, setText } from "../dom.js";
import { sentence } from "../words.js";

/** @import { Siren } from "../frame/siren.js" */

const ifUnheard = "If you did not hear it, check the loudspeaker and its volume.";

/** @param {Siren} siren */
export function soundCard(siren) {
  const outcome = html("small", { id: "voice", role: "status" },
    "Speech comes from Fovea's computer. A call sounds there, and on every open page.");
  /**
   * @param {string} id
   * @param {string} label
   * @param {() => Promise<string>} attempt
   */
  const tester = (id, label, attempt) => {
    const test = button({ id }, label, async () => {
      test.disabled = true;
      setText(outcome, await attempt());
      test.disabled = false;
    });
    return test;
  };
  const voice = tester("test-voice", "Test the voice", () => {
    setText(outcome, "Speaking…");
    return tryVoice().then(
      () => `A sentence was played. ${ifUnheard}`, (error) => `The voice failed. ${sentence(error)}`);
  });
  // One after the other, so that each can be told from the other.
  const alarm = tester("test-alarm", "Test the alarm", async () => {
    setText(outcome, "Sounding on this page…");
    const here = await siren.test() ? "was played on this page" : "could not be played on this page";
    setText(outcome, "Sounding on Fovea's computer…");
    return tryAlarm().then(
      () => `The alarm ${here}. Then it was played on Fovea's computer. ${ifUnheard}`,
      (error) => `The alarm ${here}. On Fovea's computer it failed. ${sentence(error)}`);
  });
  return card("Sound", html("div", { class: "row" }, voice, alarm), outcome);
}

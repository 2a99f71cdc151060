// The card in which the speller's voice is tried.

import { tryVoice } from "../api.js";
import { button, card, html, setText } from "../dom.js";
import { sentence } from "../words.js";

export function voiceCard() {
  const outcome = html("small", { id: "voice", role: "status" }, "A speller speaks on this computer.");
  const test = button({ id: "test-voice" }, "Test the voice", async () => {
    test.disabled = true;
    setText(outcome, "Speaking…");
    setText(outcome, await tryVoice().then(
      () => "A sentence was played. If you did not hear it, check the loudspeaker and its volume.",
      (error) => `The voice failed. ${sentence(error)}`));
    test.disabled = false;
  });
  return card("Voice", html("div", { class: "row" }, test), outcome);
}

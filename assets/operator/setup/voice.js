// The choice of the participant's voice, and the buttons for hearing it.

import { fetchVoiceSample, tryVoice } from "../api.js";
import { field, fill, html, options, setText } from "../dom.js";
import { sentence } from "../words.js";
import { ifUnheard, tester } from "./sound.js";

/** @import { Choice } from "../dom.js" */
/** @import { Draft } from "./draft.js" */

/** @param {Setup} setup */
async function playHere(setup) {
  const context = new AudioContext(); // made while the click still allows sound
  try {
    const buffer = await context.decodeAudioData(await fetchVoiceSample(setup));
    const source = new AudioBufferSourceNode(context, { buffer });
    source.connect(context.destination);
    source.start();
    await new Promise((resolve) => {
      setTimeout(resolve, 1000 * buffer.duration + 300);
    });
  } finally {
    await context.close();
  }
}

/** @param {Draft} draft */
export function voiceFields(draft) {
  const select = html("select", { id: "voice-choice" });
  select.addEventListener("change", () => draft.change({ voice: select.value }));
  const outcome = html("small", { id: "voice", role: "status" },
    "The participant is heard from Fovea's computer.");
  /**
   * @param {(setup: Setup) => Promise<void>} play
   * @param {string} where
   */
  const attempt = (play, where) => () => {
    setText(outcome, "Speaking…");
    return play(draft.setup).then(() => `A sentence was played ${where}. ${ifUnheard}`,
      (error) => `The voice failed. ${sentence(error)}`);
  };
  const buttons = html("div", { class: "even" },
    tester(outcome, "hear-voice", "Hear it here", attempt(playHere, "on this page")),
    tester(outcome, "test-voice", "On Fovea's computer", attempt(tryVoice, "on Fovea's computer")));

  /** @param {Pick<Words, "voices" | "automatic">} words */
  function offer({ voices, automatic }) {
    const chosen = draft.setup.voice ?? "";
    /** @type {Choice[]} */
    const named = (voices ?? []).map(({ id, name }) => [id, name]);
    if (chosen && !named.some(([id]) => id === chosen)) named.push([chosen, `${chosen} (not found)`]);
    named.unshift(["", automatic ? `Automatic (${automatic})` : "Automatic"]);
    fill(select, named, () => options(named));
    select.value = chosen;
  }
  offer({ voices: null, automatic: "" });
  return { elements: [field("Voice", select), buttons, outcome], offer };
}

// The set-up that is being written, and the server's preview of it. Incoming state never changes it.

import { fetchPreview } from "../api.js";
import { sentence } from "../words.js";

/**
 * What the flash rating or the person at risk depends on. A change voids the confirmation.
 * @type {(keyof Setup)[]}
 */
const rated = [
  "participant", "source", "layout", "headless", "monitor", "fullscreen", "distanceCm", "screenWidthCm",
  "photodiode", "brightnessCdM2", "faint", "texture", "language", "catalogue", "speller", "phrases",
  "mostTargets",
];

const settleMs = 120;

/** @param {Setup} setup */
function essence(setup) {
  // The server leaves these out when they are empty.
  const words = { language: "", catalogue: "", speller: "", voice: "", wordLists: [] };
  const omitted = { renames: [], stream: "", faint: false, texture: "", mostTargets: 0, ...words };
  const phrases = setup.phrases ?? "the layout's";
  const limits = Object.entries(setup.limits ?? {}).filter(([, value]) => value).sort();
  const ignored = { acceptFlicker: false, layoutName: "" };
  const entries = Object.entries({ ...omitted, ...setup, limits, phrases, ...ignored });
  return JSON.stringify(entries.map(([name, value]) => [name, value ?? []]).sort());
}

export class Draft {
  /** @type {Preview | undefined} the last one that could be made */
  preview;
  /** Why the present set-up has no preview. */
  error = "";
  /** Whether the preview or the error is that of the present set-up. */
  isRated = false;
  /** @type {(() => void)[]} */
  #listeners = [];
  #edition = 0;
  #rating = Promise.resolve();

  /** @param {Setup} setup */
  constructor(setup) {
    this.setup = { ...setup, acceptFlicker: false };
    this.rate();
  }

  /** @param {() => void} listener is called now, and after each change */
  watch(listener) {
    this.#listeners.push(listener);
    listener();
  }

  /** @param {Partial<Setup>} changes */
  change(changes) {
    const before = this.setup;
    this.setup = { ...before, ...changes };
    if (rated.some((name) => this.setup[name] !== before[name])) {
      this.setup.acceptFlicker = false;
      this.rate();
    }
    this.#tell();
  }

  /** @param {Setup} other */
  equals(other) {
    return essence(this.setup) === essence(other);
  }

  /** Asks for a new preview, once the typing or dragging has paused. */
  rate() {
    this.isRated = false;
    this.#rating = this.#fetchRating(++this.#edition);
  }

  async settled() {
    while (!this.isRated) await this.#rating;
  }

  /** @param {number} edition */
  async #fetchRating(edition) {
    await new Promise((resolve) => {
      setTimeout(resolve, settleMs);
    });
    if (edition !== this.#edition) return;
    const answer = await fetchPreview(this.setup).catch(sentence);
    if (edition !== this.#edition) return;
    this.error = typeof answer === "string" ? answer : "";
    if (typeof answer !== "string") this.preview = answer;
    this.isRated = true;
    this.#tell();
  }

  #tell() {
    for (const listener of this.#listeners) listener();
  }
}

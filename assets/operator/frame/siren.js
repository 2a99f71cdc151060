// The sound of a call on this device. It loops with no timer, which a hidden tab would slow.

import { fetchAlarm } from "../api.js";

export class Siren {
  /** Called when `hindrance` may have changed. */
  onChange = () => {};
  #context = new AudioContext();
  /** @type {AudioBuffer | undefined} fetched ahead, so that it is there when the link is not */
  #round;
  /** @type {AudioBufferSourceNode | undefined} */
  #source;
  #isWanted = false;
  #hasFailed = false;

  constructor() {
    this.#context.addEventListener("statechange", () => this.onChange());
    // Not on a press: the warning would go, and move the page from under the finger.
    for (const gesture of ["click", "keyup"]) {
      addEventListener(gesture, () => this.#resume(), { capture: true });
    }
  }

  /** Why a call would not be heard now. */
  get hindrance() {
    if (this.#hasFailed) return "failed";
    return this.#context.state === "running" ? "" : "blocked";
  }

  async load() {
    if (this.#round) return;
    const round = await fetchAlarm().then((file) => this.#context.decodeAudioData(file))
      .catch(() => undefined);
    this.#round ??= round;
    this.#hasFailed = !this.#round;
    this.sound(this.#isWanted);
    this.onChange();
  }

  /** @param {boolean} isWanted */
  sound(isWanted) {
    this.#isWanted = isWanted;
    if (isWanted) {
      this.#source ??= this.#start(true);
    } else {
      this.#source?.stop();
      this.#source = undefined;
    }
  }

  /** @returns {Promise<boolean>} after one round, whether it was played */
  async test() {
    const source = this.#start(false);
    if (!source) return false;
    await new Promise((resolve) => {
      setTimeout(resolve, 1000 * (source.buffer?.duration ?? 0));
    });
    return !this.hindrance;
  }

  /** @param {boolean} loop */
  #start(loop) {
    if (!this.#round) return undefined;
    const source = new AudioBufferSourceNode(this.#context, { buffer: this.#round, loop });
    source.connect(this.#context.destination);
    source.start();
    this.#resume();
    return source;
  }

  #resume() {
    if (this.#context.state !== "running") this.#context.resume().catch(() => this.onChange());
  }
}

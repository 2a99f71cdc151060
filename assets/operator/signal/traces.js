// Keeps the last seconds of the signal, and draws them scrolling at an even pace.

import { html } from "../dom.js";

export const shownSeconds = 5;
const keptSeconds = 8;
// Samples come ten times a second. Drawing this far behind them hides their steps.
const lagSeconds = 0.25;

/** @typedef {{top: number, height: number, style: "good" | "bad" | "out"}} Lane in CSS pixels */

const inks = { good: "#0b5c7a", bad: "#9a4a00", out: "#a9b4bc", rule: "#e3e8ec" };

export class Traces {
  canvas = html("canvas", { "aria-hidden": "true" });
  /** How many microvolts the height of a lane stands for. */
  scale = 100;
  #ring = new Float32Array();
  #rateHz = 0;
  #channels = 0;
  #received = 0;
  #drawnTo = 0; // the sample at the right edge
  #drawnAtMs = 0;

  clear() {
    this.#rateHz = this.#received = this.#drawnTo = 0;
  }

  /** @param {Float32Array} message */
  add(message) {
    const [rateHz, channels] = message;
    if (!(channels > 0)) return;
    if (rateHz !== this.#rateHz || channels !== this.#channels) {
      this.clear();
      [this.#rateHz, this.#channels] = [rateHz, channels];
      this.#ring = new Float32Array(Math.ceil(keptSeconds * rateHz) * channels);
    }
    for (let at = 2; at + channels <= message.length; at += channels) {
      const place = this.#received++ * channels % this.#ring.length;
      this.#ring.set(message.subarray(at, at + channels), place);
    }
  }

  /**
   * @param {number} nowMs
   * @param {(channel: number) => Lane} laneOf
   */
  draw(nowMs, laneOf) {
    const { clientWidth: width, clientHeight: height } = this.canvas;
    const pen = this.canvas.getContext("2d");
    if (!pen) return;
    const pixels = [Math.round(width * devicePixelRatio), Math.round(height * devicePixelRatio)];
    if (this.canvas.width !== pixels[0] || this.canvas.height !== pixels[1]) {
      [this.canvas.width, this.canvas.height] = pixels;
    }
    pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    pen.clearRect(0, 0, width, height);
    pen.fillStyle = inks.rule;
    for (let second = 0; second < shownSeconds; second++) {
      pen.fillRect(Math.round(second * width / shownSeconds), 0, 1, height);
    }
    if (this.#received === 0) return;
    this.#advance(nowMs);
    for (let channel = 0; channel < this.#channels; channel++) {
      const lane = laneOf(channel);
      if (lane.top + lane.height > 0 && lane.top < height) this.#trace(pen, channel, lane, width);
    }
  }

  /** @param {number} nowMs */
  #advance(nowMs) {
    const seconds = (nowMs - this.#drawnAtMs) / 1000;
    const behind = this.#received - lagSeconds * this.#rateHz - this.#drawnTo;
    const isAdrift = seconds > 1 || behind > this.#rateHz;
    this.#drawnTo += isAdrift ? behind : seconds * (this.#rateHz + behind);
    this.#drawnTo = Math.min(this.#drawnTo, this.#received - 1);
    this.#drawnAtMs = nowMs;
  }

  /**
   * @param {CanvasRenderingContext2D} pen
   * @param {number} channel
   * @param {Lane} lane
   * @param {number} width
   */
  #trace(pen, channel, { top, height, style }, width) {
    const span = shownSeconds * this.#rateHz;
    const start = this.#drawnTo - span;
    pen.beginPath();
    for (let sample = Math.max(0, Math.floor(start)); sample <= this.#drawnTo; sample++) {
      const value = this.#ring[sample * this.#channels % this.#ring.length + channel] / this.scale;
      // A wild channel is cut off at its lane, so that it hides no neighbour.
      const y = top + height * (0.5 - Math.max(-0.5, Math.min(0.5, value)));
      pen.lineTo((sample - start) * width / span, y);
    }
    pen.strokeStyle = inks[style];
    pen.lineWidth = 1;
    pen.stroke();
  }
}

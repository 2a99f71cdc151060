// What the participant sees, as a still picture that does not itself flicker.

import { fetchPicture } from "../api.js";
import { card, html, setText } from "../dom.js";
import { Screen } from "../screen.js";
import { relabelled } from "../words.js";

/** @import { Link } from "../link.js" */

// Under three changes a second, so that not even a flashing video flashes here.
const pictureEveryMs = 500;

export class Mirror {
  #screen = new Screen();
  #video = html("canvas");
  #instruction = html("p", { class: "instruction" });
  element = card("What the participant sees", this.#screen.element,
    html("small", {}, "Held steady. A green border with corners is the cue, a heavy one the command."));
  /** @type {Preview | undefined} */
  #preview;
  #nextPictureAtMs = 0;

  /** @param {Link} link */
  constructor(link) {
    this.element.classList.add("mirror");
    this.#screen.element.prepend(this.#video);
    this.#screen.element.append(this.#instruction);
    link.on("live", (live) => {
      if (this.element.offsetParent && !document.hidden) this.#follow(live);
    });
  }

  /** @param {Connection | null} connection */
  show(connection) {
    this.element.hidden = !connection;
    this.#preview = connection?.screen;
    if (connection) this.#screen.draw(connection.screen);
  }

  /** @param {Live} live */
  #follow(live) {
    if (!this.#preview) return;
    const targets = relabelled(this.#preview.targets ?? [], live.labels);
    this.#screen.draw({ ...this.#preview, targets });
    targets.forEach(({ id }, index) => {
      const element = this.#screen.targets[index];
      element.hidden = live.alone !== "" && live.alone !== id;
      element.classList.toggle("cue", id === live.cue);
      element.classList.toggle("command", id === live.command);
    });
    setText(this.#instruction, live.text);
    if (performance.now() >= this.#nextPictureAtMs) this.#fetchPicture();
  }

  async #fetchPicture() {
    this.#nextPictureAtMs = Infinity;
    // No picture is better than a stale one. A lost connection has its own banner.
    const picture = await fetchPicture().catch(() => null);
    [this.#video.width, this.#video.height] = [picture?.width ?? 1, picture?.height ?? 1];
    if (picture) this.#video.getContext("2d")?.drawImage(picture, 0, 0);
    picture?.close();
    this.#nextPictureAtMs = performance.now() + pictureEveryMs;
  }
}

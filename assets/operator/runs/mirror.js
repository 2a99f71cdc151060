// What the participant sees, as a still picture that does not itself flicker.

import { fetchPicture } from "../api.js";
import { card, html, setText } from "../dom.js";
import { pageAt, Screen } from "../screen.js";
import { relabelled } from "../words.js";

/** @import { Link } from "../link.js" */

// Under three changes a second, so that not even a flashing video flashes here.
const pictureEveryMs = 500;
const headingLetters = 50;

export class Mirror {
  #screen = new Screen();
  #video = html("canvas");
  #instruction = html("p", { class: "instruction" });
  #heading = html("p", { class: "heading" });
  #desktop = html("small", {},
    "The other programs are not shown here. After STOP the targets leave the desktop.");
  element = card("What the participant sees", this.#screen.element,
    html("small", {}, "Held steady. Green corners mark the cue, a heavy border the command. " +
      "Dim targets cannot be chosen."), this.#desktop);
  /** @type {Preview | undefined} */
  #preview;
  /** @type {Live | undefined} */
  #live;
  #nextPictureAtMs = 0;

  /** @param {Link} link */
  constructor(link) {
    this.element.classList.add("mirror");
    this.#screen.element.prepend(this.#video);
    this.#screen.element.append(this.#heading, this.#instruction);
    link.on("live", (live) => {
      this.#live = live;
      if (!this.element.offsetParent || document.hidden) return;
      this.#draw();
      if (this.#preview && performance.now() >= this.#nextPictureAtMs) this.#fetchPicture();
    });
  }

  /** @param {Connection | null} connection */
  show(connection) {
    this.element.hidden = !connection;
    this.#desktop.hidden = !connection?.isDesktop;
    this.#preview = connection?.screen;
    this.#draw();
  }

  #draw() {
    if (!this.#preview) return;
    const live = this.#live;
    const page = pageAt(this.#preview, live?.page ?? 0);
    const targets = relabelled(page.targets, live?.labels);
    this.#screen.draw(this.#preview, { ...page, targets });
    this.#video.hidden = page.background !== "";
    if (!live) return;
    targets.forEach(({ id }, index) => {
      const element = this.#screen.targets[index];
      element.hidden = live.alone !== "" && live.alone !== id;
      element.classList.toggle("still", Boolean(live.still?.[index]));
      element.classList.toggle("cue", id === live.cue);
      element.classList.toggle("command", id === live.command);
    });
    setText(this.#instruction, live.text);
    const own = page.writes ? live.written.slice(-headingLetters) : page.title;
    setText(this.#heading, live.alone ? "" : live.status || own);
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

// The readings that are always in view.

import { byId, fill, html } from "../dom.js";
import { icon } from "../icons.js";

/** @import { Link } from "../link.js" */
/** @typedef {[text: string, tone?: "active" | "warning"]} Reading */

const tolerableLoss = 0.02;
// Longer than the pause between the bursts of a slow amplifier, so that the reading does not blink.
const silentSeconds = 1;

/**
 * @param {number} lost
 * @param {number} all
 * @returns {Reading}
 */
function loss(lost, all) {
  const share = lost / Math.max(1, all, lost);
  const text = share < 0.01 ? String(lost) : `${lost} (${Math.round(100 * share)}%)`;
  return [text, share > tolerableLoss ? "warning" : undefined];
}

/** @type {Record<string, (state: State, live: Live) => Reading>} */
const readings = {
  "Participant": (state) => [state.connection ? state.setup.participant || "No code" : "None"],
  "Recording": (_, live) => (live.recording ? ["On", "active"] : ["Off"]),
  "Flicker": (_, live) => (live.flickering ? ["On", "active"] : [live.paused ? "Paused" : "Off"]),
  "Outputs": (_, live) => (live.armed ? ["Armed", "warning"] : ["Not armed"]),
  "Late frames": (_, live) => loss(live.lateFrames, live.frames),
  "Lost samples": (state, live) => (state.connection && live.signalAge > silentSeconds
    ? ["No signal", "warning"]
    : loss(live.lostSamples, live.samples + live.lostSamples)),
};

/** @param {Link} link */
export function showVitals(link) {
  const cells = Object.entries(readings).map(([name, read]) => {
    const value = html("dd", { id: `vital-${name.toLowerCase().replace(" ", "-")}` });
    byId("vitals").append(html("div", {}, html("dt", {}, name), value));
    return { read, value };
  });
  /**
   * @param {HTMLElement} value
   * @param {Reading} reading
   */
  const show = (value, [text, tone]) => fill(value, [text, tone], () => {
    value.className = tone ?? "";
    return [tone === "warning" && icon("fair"), html("span", { title: text }, text)];
  });

  /** @type {State | undefined} */
  let state;
  link.on("state", (latest) => {
    state = latest;
  });
  link.on("live", (live) => {
    for (const { read, value } of cells) if (state) show(value, read(state, live));
  });
  link.on("reachable", (isReachable) => {
    if (!isReachable) for (const { value } of cells) show(value, ["Unknown"]);
  });
}

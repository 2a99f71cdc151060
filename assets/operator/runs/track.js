// The track study: the participant drives the arena's robot, by the decoder or by the keyboard.

import { button, card, fill, html } from "../dom.js";
import { order } from "../frame/banners.js";
import { icon } from "../icons.js";

const keys = [
  { key: "ArrowLeft", action: "left", symbol: "arrow-left", label: "Turn left" },
  { key: "ArrowUp", action: "forward", symbol: "arrow-up", label: "Forward" },
  { key: "ArrowDown", action: "backward", symbol: "arrow-down", label: "Back" },
  { key: "ArrowRight", action: "right", symbol: "arrow-right", label: "Turn right" },
];
// The program lets go of a key that is not repeated, so that a lost page stops the robot.
const repeatMs = 100;

/** Four buttons, which the arrow keys press too while they are shown. */
function keypad() {
  let [held, timer] = ["", 0];
  const send = () => order({ do: "steer", text: held });
  /** @param {string} action which is empty to let go */
  function hold(action) {
    if (action === held) return;
    held = action;
    clearInterval(timer);
    if (held) timer = setInterval(() => (pad.offsetParent ? send() : hold("")), repeatMs);
    send();
  }
  const pad = html("div", { class: "keypad" }, ...keys.map(({ action, symbol, label }) => {
    const element = html("button", { id: `steer-${action}`, type: "button" }, icon(symbol), label);
    element.addEventListener("pointerdown", () => hold(action));
    element.addEventListener("pointerleave", () => held === action && hold(""));
    return element;
  }));
  addEventListener("keydown", (event) => {
    const pressed = keys.find(({ key }) => key === event.key);
    if (!pressed || !pad.offsetParent || event.target instanceof HTMLInputElement) return;
    event.preventDefault();
    hold(pressed.action);
  });
  addEventListener("keyup", (event) => {
    if (keys.some(({ key, action }) => key === event.key && action === held)) hold("");
  });
  for (const end of ["pointerup", "pointercancel", "blur"]) addEventListener(end, () => hold(""));
  return pad;
}

/** @param {Drive[]} drives */
function table(drives) {
  const heads = ["Driven by", "Way", "Time", "Deviation", "Path"];
  const rows = drives.map((drive) => [
    drive.keyboard ? "Keyboard" : "Decoder",
    drive.finished ? "Finished" : `${drive.progress_cm.toFixed(0)} of ${drive.track_cm.toFixed(0)} cm`,
    `${drive.seconds.toFixed(0)} s`, `${drive.deviation_cm.toFixed(1)} cm`,
    html("a", { href: drive.report, target: "_blank", rel: "noopener" }, "Open report"),
  ]);
  return html("table", {},
    html("thead", {}, html("tr", {}, ...heads.map((head) => html("th", { scope: "col" }, head)))),
    html("tbody", {}, ...rows.map((row) =>
      html("tr", {}, ...row.map((cell) => html("td", {}, cell))))));
}

export function trackCard() {
  const [results, pad] = [html("div", { id: "drives" }), keypad()];
  const byDecoder = button({ id: "track-decoder" }, "Drive by decoder",
    () => order({ do: "track", on: false }));
  const starts = html("div", { class: "row" },
    html("p", {}, "A timed drive along the built-in robot's track. The keyboard gives the baseline."),
    byDecoder,
    button({ id: "track-keyboard" }, "Drive by keyboard", () => order({ do: "track", on: true })));
  const advice = html("p", {}, "Hold an arrow key, here or in the participant's window, or a button.");
  const element = card("Track study", starts, results, advice, pad);
  element.classList.add("track");

  /** @param {State} state */
  function show({ connection, activity, onTrack, drives, calibration }) {
    byDecoder.disabled = !calibration;
    advice.hidden = pad.hidden = onTrack !== "keyboard";
    starts.hidden = activity !== "ready";
    element.hidden = !connection?.hasArena || starts.hidden && pad.hidden;
    results.hidden = starts.hidden || !drives?.length;
    fill(results, drives, () => [table(drives ?? [])]);
  }
  return { element, show };
}

// The cards for the participant, the amplifier and the screen.

import { fetchAmplifiers } from "../api.js";
import { button, card, field, html, options, setText, tick } from "../dom.js";
import { sentence } from "../words.js";
import { boardChoices, boardParameters } from "./brainflow.js";
import { checkbox, listInput, numberInput, openChoice, textInput } from "./controls.js";
import { streamChoice } from "./streams.js";

/** @import { Choice } from "../dom.js" */
/** @import { Draft } from "./draft.js" */

/** @type {Choice} */
const unchosen = ["", "Choose…"];

/** @type {Choice[]} */
const virtualSources = [
  ["sim", "Virtual participant, 8 channels"], ["sim:ecog", "Virtual participant, 98 channels"],
];

/** @type {Choice[]} */
const videos = [
  ["", "Automatic"], ["arena", "Built-in robot, from above"],
  ["arena:camera", "Built-in robot's camera"], ["camera", "Camera"],
  ["desktop", "Other programs (desktop)"], ["none", "No video"],
];

/**
 * A serial port does not say what is on it, so it is offered as each board.
 * @param {Amplifier} amplifier
 * @param {Choices} choices
 * @returns {Choice[]}
 */
function sourcesOf({ kind, name, description }, choices) {
  const about = description ? ` (${description})` : "";
  if (kind !== "serial") return [[name, name + about]];
  return choices.sources.filter(({ board }) => board)
    .map((source) => [`${source.name}:${name}`, `${source.board} on ${name}${about}`]);
}

/**
 * @param {Draft} draft
 * @param {Choices} choices
 */
export function participantCard(draft, choices) {
  const code = textInput(draft, "participant", { list: "participants", maxlength: 100 });
  const earlier = (choices.participants ?? []).map((value) => html("option", { value }));
  const source = openChoice(draft, "source", {
    label: "Amplifier", other: "Another source",
    hint: `Such as ${choices.sources.map(({ usage }) => usage).join(", ")} or replay:FILE.`,
  }, [unchosen, ...virtualSources, ...boardChoices(choices)]);
  const parameters = boardParameters(draft, choices, source.select);
  const found = html("small", { id: "found", role: "status" });

  async function search() {
    setText(found, "Looking for amplifiers…");
    try {
      const amplifiers = await fetchAmplifiers(draft.setup);
      const sources = amplifiers.flatMap((amplifier) => sourcesOf(amplifier, choices));
      source.offer([unchosen, ...sources, ...virtualSources, ...boardChoices(choices)]);
      parameters.show();
      setText(found, amplifiers.length > 0
        ? `Devices and ports found for the list: ${amplifiers.length}`
        : "None found. Is it plugged in and switched on?");
    } catch (error) {
      setText(found, sentence(error));
    }
  }
  search();

  return card("Participant and amplifier",
    field("Participant code (never a name)", code),
    html("datalist", { id: "participants" }, ...earlier),
    html("div", { class: "row" }, source.list, button({}, "Search", search)), source.typed,
    parameters.element, streamChoice(draft), found);
}

/**
 * @param {Draft} draft
 * @param {Monitor[]} monitors
 */
function monitorList(draft, monitors) {
  /** @type {Choice[]} */
  const named = monitors.map(({ name, widthPx, heightPx }, index) =>
    [String(index + 1), `${index + 1}: ${name}, ${widthPx} × ${heightPx}`]);
  if (monitors.length > 0) named.unshift(["0", "The main monitor"]);
  const select = html("select", { id: "monitor" }, ...options([...named, ["none", "No window"]]));
  const write = () => draft.change({
    headless: select.value === "none", monitor: Number(select.value) || 0,
  });
  select.value = draft.setup.headless ? "none" : String(draft.setup.monitor);
  if (select.selectedIndex < 0) { // the remembered monitor has been unplugged
    select.selectedIndex = 0;
    if (monitors.length > 0) select.options[0].text += ` (monitor ${draft.setup.monitor} is gone)`;
    write();
  }
  select.addEventListener("change", write);
  return select;
}

/**
 * @param {Draft} draft
 * @param {Choices} choices
 */
export function screenCard(draft, choices) {
  const distance = numberInput(draft, "distanceCm", { min: 10, max: 2000, required: true });
  const video = openChoice(draft, "video", {
    label: "Video behind the targets", other: "A file or stream",
    hint: "A file's path, camera:N, or an rtsp:// or http:// address.",
  }, videos);
  return card("Participant's screen",
    html("div", { class: "pair" },
      field("Monitor", monitorList(draft, choices.monitors ?? [])),
      tick(checkbox(draft, "fullscreen"), "Full screen"),
      video.list, field("Distance (cm)", distance)),
    video.typed);
}

/** @param {Draft} draft */
export function rareCard(draft) {
  const width = numberInput(draft, "screenWidthCm", { min: 5, max: 2000 });
  const brightness = numberInput(draft, "brightnessCdM2", { min: 120, max: 5000, placeholder: "350" });
  return html("details", { id: "rare", class: "card" }, html("summary", {}, "Rarely needed"),
    html("div", { class: "stack" },
      field("Channel names", listInput(draft, "channels"), "In order, with commas: PO7, O1, Oz"),
      field("Rename channels", listInput(draft, "renames"), "With commas: Ch1=Oz, Ch2=POz"),
      field("Photodiode's channel", textInput(draft, "photodiode")),
      field("Trigger's channel", textInput(draft, "triggerChannel")),
      field("Send triggers to", listInput(draft, "triggers"),
        "With commas: udp:HOST:PORT, serial:PORT or lsl"),
      field("Other computers with LSL", listInput(draft, "lslPeers"), "Their addresses, with commas"),
      tick(checkbox(draft, "lslDiscover"),
        "Use LSL with the whole local network, where anyone can read it"),
      field("Screen brightness (cd/m²)", brightness, "Its brightest white, for the flash rating"),
      field("Screen width (cm)", width, "Only if the monitor reports it wrongly, as projectors do")));
}

// The controls of free use: speed against false commands, adaptation, and arming the outputs.

import { button, card, fill, html, setText, tick } from "../dom.js";
import { order } from "../frame/banners.js";
import { icon } from "../icons.js";
import { counted, pagesWithOutputs, reachesOutputs } from "../words.js";

/** False commands an hour, at each notch of the slider. */
const rates = [0.01, 0.1, 0.3, 1, 3, 10, 30, 100, 600];

/** @param {number} rate */
function aim(rate) {
  if (rate < 1) return `Aims at one false command in ${Math.round(1 / rate)} hours`;
  return `Aims at ${rate} false command${rate === 1 ? "" : "s"} an hour`;
}

export function paceCard() {
  const slider = html("input", {
    "id": "pace", "type": "range", "max": rates.length - 1,
    "aria-label": "Speed against false commands",
  });
  const words = html("strong", { id: "aim" });
  let inForce = 1;
  let isHeld = false;

  /** @param {number} rate */
  function describe(rate) {
    setText(words, aim(rate));
    slider.ariaValueText = aim(rate);
  }
  /** @param {number} rate */
  function show(rate) {
    inForce = rate;
    if (isHeld) return;
    const distances = rates.map((notch) => Math.abs(Math.log(notch / rate)));
    slider.value = String(distances.indexOf(Math.min(...distances)));
    describe(rate);
  }
  slider.addEventListener("input", () => {
    isHeld = true;
    describe(rates[slider.valueAsNumber]);
  });
  slider.addEventListener("change", async () => {
    const rate = rates[slider.valueAsNumber];
    const isTaken = await order({ do: "falseCommands", rate });
    if (rate !== rates[slider.valueAsNumber]) return; // it has been moved again
    isHeld = false;
    show(isTaken ? rate : inForce);
  });

  const ends = html("small", { class: "ends" }, html("span", {}, "Surer"), html("span", {}, "Faster"));
  return { element: card("Speed", words, html("div", {}, slider, ends)), show };
}

export function adaptationSwitch() {
  const box = html("input", { id: "adapt", type: "checkbox" });
  const words = html("small", { id: "adaptation" });
  let isSending = false;
  box.addEventListener("change", async () => {
    isSending = true;
    await order({ do: "adapt", on: box.checked });
    isSending = false;
  });

  /** @type {boolean | undefined} */
  let inForce;
  /**
   * @param {State} state
   * @param {Live} [live]
   */
  function show({ adapts, activity }, live) {
    if (!isSending && adapts !== inForce) box.checked = inForce = adapts;
    const fallbacks = live?.fallbacks ? `, ${counted(live.fallbacks, "fallback")}` : "";
    const isDue = adapts && activity === "use" && live?.flickering && !live.learning;
    const note = isDue ? "not for this model" : "";
    setText(words, live?.adapting ? counted(live.updates, "update") + fallbacks : note);
  }
  return { element: tick(box, "Adapt while in use ", words), show };
}

export function armingCard() {
  const body = html("div", { class: "arming" });

  /**
   * @param {State} state
   * @param {boolean} isArmed
   * @param {Page} [page] the one that is up
   */
  function show(state, isArmed, page) {
    const outputs = state.connection?.outputs?.join(", ") ?? "";
    const isRunning = state.activity === "use";
    const pages = state.connection?.screen.pages ?? [];
    const own = pages.length > 1 ? pagesWithOutputs(pages, state.setup.outputs) : null;
    const isLive = page && reachesOutputs(page, state.setup.outputs);
    fill(body, [outputs, isRunning, isArmed, own, isLive], () => {
      if (!outputs) return [html("p", {}, "None is chosen in Set up, so no command leaves Fovea.")];
      if (own === "") return [html("p", {}, `No page of this layout sends commands to ${outputs}.`)];
      const toggle = button({ id: "arm", disabled: !isRunning }, isArmed ? "Disarm" : "Arm the outputs",
        () => order({ do: "arm", on: !isArmed }));
      if (!isRunning) return [html("strong", {}, "Not armed: start the run first"), toggle];
      const note = own && html("small", {}, `Arming lets the participant use it, on ${own} only.`);
      if (!isArmed) return [html("strong", {}, `Not armed: ${outputs} gets only idle`), note, toggle];
      const warning = isLive
        ? `Armed: commands go to ${outputs}`
        : `Armed: ${outputs} is idle until the participant opens ${own}`;
      return [html("strong", { class: "armed" }, icon("fair"), warning), toggle];
    });
  }
  return { element: card("Outputs", body), show };
}

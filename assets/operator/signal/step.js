// Signal: the traces, their spectrum and their quality.

import { fill, html, options } from "../dom.js";
import { Step } from "../frame/step.js";
import { callout } from "../icons.js";
import { earlierModels } from "../runs/models.js";
import { counted } from "../words.js";
import { ChannelList } from "./channels.js";
import { Spectrum } from "./spectrum.js";
import { shownSeconds } from "./traces.js";

/** @import { Path } from "../frame/path.js" */
/** @import { Link } from "../link.js" */

const scales = [20, 50, 100, 200, 500, 1000, 2000, 5000];
const mostNamed = 8;

/**
 * @param {ChannelQuality[]} used
 * @returns {{problem: string, remedy: string, names: string[]}[]}
 */
function problemsOf(used) {
  const faulty = used.filter(({ problem }) => problem);
  const remedies = new Map(faulty.map(({ problem, remedy }) => [problem, remedy]));
  return [...remedies].map(([problem, remedy]) => ({
    problem, remedy,
    names: faulty.filter((channel) => channel.problem === problem).map(({ name }) => name),
  }));
}

/**
 * @param {number} count of channels in use
 * @param {ReturnType<typeof problemsOf>} problems
 * @param {string[]} leftOut
 */
function summary(count, problems, leftOut) {
  /** @param {string[]} names */
  const list = (names) => names.slice(0, mostNamed).join(", ") +
    (names.length > mostNamed ? ` and ${names.length - mostNamed} more` : "");
  const bad = problems.reduce((sum, { names }) => sum + names.length, 0);
  const lines = problems.map(({ problem, remedy, names }) =>
    html("p", {}, html("b", {}, `${list(names)}: ${problem}. `), remedy));
  if (bad > 0) lines.push(html("p", {}, "Calibration leaves out what stays bad."));
  if (leftOut.length > 0) lines.push(html("p", {}, `Left out: ${list(leftOut)}.`));
  if (bad === count) return callout("poor", "No channel in use is good", ...lines);
  const headline = `${count - bad} of ${counted(count, "channel")} good`;
  return callout(bad > 0 ? "fair" : "good", headline, ...lines);
}

/**
 * @param {Path} path
 * @param {Link} link
 */
export function signalStep(path, link) {
  const step = new Step("signal", "Check the electrodes. Click a channel to leave it out.");
  const [list, spectrum, models] = [new ChannelList(), new Spectrum(), earlierModels(path, "signal")];
  const verdict = html("div", { id: "quality" });
  const scale = html("select", { id: "scale" },
    ...options(scales.map((size) => [String(size), `${size} µV a row`])));
  const extent = html("small");
  step.body.before(models.element);
  step.body.append(
    html("section", { class: "card traces" },
      html("header", {}, html("h2", {}, "Traces"), extent, html("label", {}, "Scale", scale)),
      list.element),
    html("div", { class: "side" }, verdict, spectrum.element));

  /** @type {State} */
  let state;
  /** @type {Quality | undefined} */
  let quality;
  let isWatching = false;
  let isScaleSet = false;
  let frame = 0;

  /** @param {number} nowMs */
  function animate(nowMs) {
    list.draw(nowMs);
    frame = requestAnimationFrame(animate);
  }

  /** @param {number} size */
  function setScale(size) {
    list.traces.scale = size;
    scale.value = String(size);
    isScaleSet = true;
  }

  function showQuality() {
    const [names, leftOut] = [state.connection?.channels ?? [], state.leftOut ?? []];
    const used = quality?.channels?.filter(({ name }) => !leftOut.includes(name)) ?? [];
    const problems = problemsOf(used);
    const isReplay = state.setup.source.startsWith("replay:");
    list.show(names, leftOut, quality);
    spectrum.show(quality);
    extent.textContent = `${counted(names.length, "channel")}, ${shownSeconds} s, 1 to 40 Hz`;
    fill(verdict, [!quality, isReplay, used.length, problems, leftOut], () => [quality
      ? summary(used.length, problems, leftOut)
      : callout("info", isReplay ? "A replay has no live signal" : "Waiting for the signal…")]);
  }

  // Nothing is asked for or drawn while nobody is looking.
  function watch() {
    const shouldWatch = step.isShown && Boolean(state.connection) && !document.hidden;
    link.want(shouldWatch, spectrum.choice.value);
    if (shouldWatch === isWatching) return;
    isWatching = shouldWatch;
    list.traces.clear();
    cancelAnimationFrame(frame);
    if (isWatching) frame = requestAnimationFrame(animate);
  }

  step.update = (latest) => {
    state = latest;
    step.body.hidden = !state.connection;
    if (!state.connection) [quality, isScaleSet] = [undefined, false];
    watch();
    showQuality();
    models.show(state);
    if (path.detour(step, state)) return;
    step.offer(state.calibration
      ? "Leaving a channel out takes effect at the next calibration."
      : "The back of the head matters most.", path.leadTo("calibrate"));
  };
  link.on("samples", (message) => list.traces.add(message));
  link.on("reachable", () => list.traces.clear());
  link.on("quality", (latest) => {
    if (!state.connection || !latest.channels?.length) return;
    quality = latest;
    const sizes = latest.channels.map(({ size }) => size).sort((a, b) => a - b);
    const peakToPeak = 6 * sizes[sizes.length >> 1];
    if (!isScaleSet) setScale(scales.find((size) => size >= peakToPeak) ?? Math.max(...scales));
    showQuality();
  });
  scale.value = String(list.traces.scale);
  scale.addEventListener("change", () => setScale(Number(scale.value)));
  spectrum.choice.addEventListener("change", watch);
  document.addEventListener("visibilitychange", () => state && watch());
  return step;
}

// What Calibrate and Evaluate share: a briefing, the run's progress, and then its result.

import { card, fill, html, setText, tick } from "../dom.js";
import { order } from "../frame/banners.js";
import { Step } from "../frame/step.js";
import { percent } from "../words.js";
import { accuracyGrowth } from "./growth.js";
import { Mirror } from "./mirror.js";

/** @import { Child } from "../dom.js" */
/** @import { Path } from "../frame/path.js" */
/** @import { Action } from "../frame/step.js" */
/** @import { Link } from "../link.js" */
/** @import { Briefing } from "./briefings.js" */

/**
 * @typedef {object} Plan
 * @property {"calibrate" | "evaluate"} name
 * @property {"calibration" | "evaluation"} noun which is also the result's name in the state
 * @property {string} purpose
 * @property {(connection: Connection | null) => Briefing} briefing
 * @property {(state: State) => Action[]} [otherStarts]
 * @property {StepName} then
 * @property {(state: State) => Child[]} result
 */

/**
 * @param {StepName} stepName
 * @param {boolean} isPaused
 * @returns {Action}
 */
export function pauseAction(stepName, isPaused) {
  const label = isPaused ? "Resume" : "Pause";
  return { id: `pause-${stepName}`, label, act: () => order({ do: "pause", on: !isPaused }) };
}

/** @param {Plan} plan */
function briefingCard({ name }) {
  const canEndItself = name === "calibrate";
  const auto = html("input", { type: "radio", name, checked: canEndItself });
  const quick = html("input", { type: "radio", name, checked: !canEndItself });
  const paper = html("input", { type: "radio", name });
  const words = {
    happens: html("p"), say: html("q"), auto: html("span"), quick: html("span"), paper: html("span"),
  };
  const rest = html("input", { id: `rest-${name}`, type: "checkbox" });
  const resting = tick(rest, "End with a minute of rest, in which the report counts false commands");
  const element = card("What will happen", words.happens,
    html("blockquote", {}, html("small", {}, "Tell the participant"), words.say),
    html("fieldset", {}, html("legend", {}, "Length"),
      canEndItself && tick(auto, html("strong", {}, "Until it is ready: "), words.auto),
      tick(quick, html("strong", {}, canEndItself ? "Fixed: " : "Quick: "), words.quick),
      tick(paper, html("strong", {}, "As in the paper: "), words.paper)),
    resting);
  return {
    element,
    preset: () => (auto.checked ? "auto" : quick.checked ? "quick" : "paper"),
    rests: () => rest.checked,
    /** @param {Briefing} briefing */
    show(briefing) {
      resting.hidden = !briefing.canRest;
      for (const part of /** @type {const} */ (["happens", "say", "auto", "quick", "paper"])) {
        setText(words[part], briefing[part] ?? "");
      }
    },
  };
}

/** @param {Plan} plan */
function progressCard({ name }) {
  const bar = html("progress", { "id": `${name}-progress`, "max": 1, "aria-label": "Progress" });
  const share = html("strong", { class: "reading" });
  const [doing, reminder] = [html("p"), html("q")];
  const growth = accuracyGrowth();
  return {
    reminder,
    element: card("Progress", share, bar, growth.element, doing,
      html("blockquote", {}, html("small", {}, "Remind the participant"), reminder)),
    /** @param {Live | null} live which is null once the run is over */
    show(live) {
      bar.value = live?.progress ?? 1;
      setText(share, percent(bar.value));
      share.hidden = bar.hidden = Boolean(live?.looks?.length);
      growth.show(live?.looks ?? []);
      const words = live?.paused ? "Paused. The targets are still." : "Running. Keep the room quiet.";
      setText(doing, live ? words : "The flicker has ended. Working out the result…");
    },
  };
}

/**
 * @param {Path} path
 * @param {Link} link
 * @param {Plan} plan
 */
export function timedStep(path, link, plan) {
  const step = new Step(plan.name, plan.purpose);
  const [brief, progress, mirror] = [briefingCard(plan), progressCard(plan), new Mirror(link)];
  const run = html("div", { class: "halves" }, brief.element, progress.element, mirror.element);
  const result = html("div", { id: `${plan.name}-result`, class: "stack" });
  step.body.append(result, run);

  /** @type {State} */
  let state;
  let isPaused = false;
  let isRepeating = false;

  /** @type {(on: boolean) => Action} */
  const repeat = (on) => ({
    id: on ? `repeat-${plan.name}` : "", label: on ? "Repeat" : "Keep the last result",
    act() {
      isRepeating = on;
      step.update(state);
    },
  });

  function offer() {
    const verdict = state[plan.noun];
    const start = {
      id: `start-${plan.name}`, label: `Start the ${plan.noun}`,
      act: () => order({ do: plan.name, preset: brief.preset(), on: brief.rests() }),
    };
    if (state.activity === plan.name) {
      step.offer("Aborting keeps the recording.", pauseAction(plan.name, isPaused),
        { id: `abort-${plan.name}`, label: "Abort", act: () => order({ do: "stop" }) });
    } else if (path.detour(step, state)) {
      // The way on has been offered.
    } else if (state.activity === "working") {
      step.offer("Working out the result…", null);
    } else if (!verdict || isRepeating) {
      const others = [...verdict ? [repeat(false)] : [], ...plan.otherStarts?.(state) ?? []];
      step.offer("The flicker begins a few seconds after the start.", start, ...others);
    } else if (verdict.grade === "poor") {
      step.offer("", repeat(true), path.leadTo(plan.then, "Go on anyway"));
    } else {
      step.offer("", path.leadTo(plan.then), repeat(true));
    }
  }

  step.update = (latest) => {
    const wasBusy = !progress.element.hidden;
    state = latest;
    const isBusy = state.activity === plan.name || state.activity === "working" && wasBusy;
    // After a failed run, an earlier result must not pass for the new one.
    if (wasBusy && !isBusy) isRepeating = state.failure !== "";
    result.hidden = isBusy || isRepeating || !state[plan.noun];
    run.hidden = !result.hidden;
    const briefing = plan.briefing(state.connection);
    brief.show(briefing);
    setText(progress.reminder, briefing.say);
    brief.element.hidden = isBusy;
    progress.element.hidden = !isBusy;
    if (state.activity === "working") progress.show(null);
    mirror.show(state.connection);
    const from = [state[plan.noun], state.setup, state.connection?.screen.speller];
    fill(result, from, () => plan.result(state));
    offer();
  };
  progress.element.hidden = true;
  link.on("live", (live) => {
    isPaused = live.paused;
    if (state?.activity !== plan.name) return;
    progress.show(live);
    offer();
  });
  return step;
}

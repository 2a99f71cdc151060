// The path from Set up to Report: which step is shown, which comes next, and why one is not ready.

import { byId, fill, html } from "../dom.js";
import { callout, icon } from "../icons.js";
import { titles } from "./step.js";
import { setTitle } from "./title.js";

/** @import { Link } from "../link.js" */
/** @import { Action, Step } from "./step.js" */

/**
 * @param {State} state
 * @returns {StepName | undefined} the step whose run is going on
 */
function runningStep({ activity }) {
  return /** @type {const} */ (["calibrate", "evaluate", "use"]).find((name) => name === activity);
}

/**
 * @param {StepName} name
 * @param {State} state
 * @param {StepName} next
 * @returns {"Running" | "Next" | "Done" | "Not ready" | "Ready"}
 */
function standing(name, state, next) {
  /** @type {Partial<Record<StepName, unknown>>} */
  const results = {
    setup: state.connection, signal: state.connection && next !== "signal",
    calibrate: state.calibration, evaluate: state.evaluation, use: next === "report",
  };
  if (name === runningStep(state) || name === "use" && state.recovering) return "Running";
  if (name === next && !state.blocked?.[name] && !state.recovering) return "Next";
  if (results[name]) return "Done";
  return state.blocked?.[name] ? "Not ready" : "Ready";
}

/**
 * Connecting again can be so quick that no state without a connection is ever sent.
 * @param {State} before
 * @param {State} state
 */
function hasConnected(before, state) {
  const isNew = !before.connection || before.activity === "connecting" ||
    JSON.stringify(before.setup) !== JSON.stringify(state.setup);
  return isNew && Boolean(state.connection) && state.activity !== "connecting";
}

export class Path {
  /** @type {{step: Step, tab: HTMLElement, obstacle: HTMLElement}[]} */
  #stops = [];
  /** @type {State | undefined} */
  #state;
  /** @type {StepName} */
  #shown = "setup";
  /** @type {StepName} the step that the last connection or run belongs to */
  #lastActive = "setup";

  /** @param {Link} link */
  constructor(link) {
    link.on("state", (state) => this.#follow(state));
  }

  /** @param {Step} step */
  add(step) {
    const tab = html("button", { id: `go-${step.name}`, type: "button" });
    const obstacle = html("div", { class: "obstacle" });
    tab.addEventListener("click", () => this.go(step.name));
    this.#stops.push({ step, tab, obstacle });
    step.body.before(obstacle);
    byId("path").append(tab);
    byId("steps").append(step.element);
  }

  /** @param {StepName} name */
  go(name) {
    this.#shown = name;
    this.#draw();
    this.#stops.find(({ step }) => step.name === name)?.step.heading.focus();
  }

  /**
   * @param {StepName} name
   * @returns {Action}
   */
  leadTo(name, label = `Next: ${titles[name]}`) {
    return { id: "", label, act: () => this.go(name) };
  }

  /**
   * Offers the way on from a step that is not ready.
   * @param {Step} step
   * @param {State} state
   * @returns {boolean} false if it is ready
   */
  detour(step, state) {
    if (!this.#obstacleTo(step.name, state)) return false;
    const to = runningStep(state) ?? state.next;
    step.offer("", to === step.name ? null : this.leadTo(to, `Go to ${titles[to]}`));
    return true;
  }

  /**
   * @param {StepName} name
   * @param {State} state
   */
  #obstacleTo(name, state) {
    const isBusyHere = name === this.#lastActive && !["ready", "disconnected"].includes(state.activity);
    return isBusyHere ? "" : state.blocked?.[name] ?? "";
  }

  /** @param {State} state */
  #follow(state) {
    const before = this.#state;
    const running = runningStep(state);
    this.#state = state;
    if (!before) {
      const asked = this.#stops.find(({ step }) => `#${step.name}` === location.hash)?.step.name;
      const isOpen = asked && (!state.blocked?.[asked] || state.activity === "working");
      this.#shown = this.#lastActive = running ?? (isOpen ? asked : state.next);
    }
    this.#lastActive = running ?? (state.connection ? this.#lastActive : "setup");
    if (before && running && before.activity !== running) {
      this.go(running);
    } else if (before && hasConnected(before, state) && this.#shown === "setup") {
      this.go(state.next);
    } else {
      this.#draw();
    }
  }

  #draw() {
    const state = this.#state;
    if (!state) return;
    if (location.hash !== `#${this.#shown}`) history.replaceState(null, "", `#${this.#shown}`);
    setTitle({ step: titles[this.#shown] });
    // The program cannot know that the operator has finished looking at the signal.
    const next = state.next === "signal" && this.#shown === "calibrate" ? "calibrate" : state.next;
    const given = new Set([""]);
    this.#stops.forEach(({ step, tab, obstacle }, index) => {
      const word = standing(step.name, state, next);
      const reason = this.#obstacleTo(step.name, state);
      const isNewReason = word === "Not ready" && !given.has(reason);
      if (isNewReason) given.add(reason);
      tab.title = reason;
      step.element.hidden = step.name !== this.#shown;
      tab.ariaCurrent = step.isShown ? "step" : null;
      tab.dataset.standing = word;
      fill(tab, [word, reason, isNewReason], () => [
        html("span", { class: "number" }, word === "Done" ? icon("done") : String(index + 1)),
        html("strong", {}, titles[step.name]), " ",
        html("small", {}, html("span", {}, word), isNewReason && html("span", {}, reason)),
      ]);
      fill(obstacle, reason, () => [reason && callout("info", "Not ready", html("p", {}, reason))]);
      step.show(state, step.name === this.#lastActive);
    });
  }
}

// Use: the participant gives commands freely, until the operator stops the run.

import { card, fill, html, setText } from "../dom.js";
import { order } from "../frame/banners.js";
import { Step } from "../frame/step.js";
import { callout, icon } from "../icons.js";
import { pageAt } from "../screen.js";
import { nameOf, pageName, relabelled } from "../words.js";
import { adaptationSwitch, armingCard, paceCard } from "./controls.js";
import { Evidence } from "./evidence.js";
import { Mirror } from "./mirror.js";
import { pauseAction } from "./timed.js";
import { trackCard } from "./track.js";

/** @import { Path } from "../frame/path.js" */
/** @import { Link } from "../link.js" */

/** @param {boolean} isRunning */
function learningCallout(isRunning) {
  const title = isRunning ? "Still learning, so there are no commands yet" : "There is no calibration";
  const intro = isRunning ? "" : "Fovea learns in use, and gives no command until it is sure. ";
  const advice = "Ask the participant to look at one target after another, a few seconds each.";
  return callout("info", title, html("p", {}, intro + advice));
}

/**
 * @param {Path} path
 * @param {Link} link
 */
export function useStep(path, link) {
  const step = new Step("use", "The participant looks at a target to choose it, and away to rest.");
  const [evidence, mirror, pace, arming] = [new Evidence(), new Mirror(link), paceCard(), armingCard()];
  const command = html("p", { id: "command", class: "reading" });
  const track = trackCard();
  const adaptation = adaptationSwitch();
  const learning = html("div", { id: "learning" });
  const decoding = html("div", { class: "thirds" },
    card("Command", command, adaptation.element), pace.element, arming.element);
  const written = html("p", { id: "written" });
  const writing = html("div", { class: "line" }, html("h2", {}, "Text"), written);
  const place = html("strong", { id: "page" });
  const status = html("span", { id: "status", role: "status" });
  const where = html("div", { class: "line" }, html("h2", {}, "Page"), html("p", {}, place, status));
  const summary = html("section", { class: "card summary" }, where, writing);
  const views = html("div", { class: "halves" }, evidence.element, mirror.element);
  step.body.append(learning, track.element, summary, views, decoding);

  /** @type {State} */
  let state;
  /** @type {Live | undefined} */
  let live;

  function show() {
    const isRunning = state.activity === "use";
    const screen = state.connection?.screen;
    const page = screen && pageAt(screen, live?.page ?? 0);
    const targets = relabelled(page?.targets ?? [], live?.labels);
    const target = targets.find(({ id }) => isRunning && id === live?.command);
    const hasPages = (screen?.pages.length ?? 0) > 1;
    if (page) evidence.show({ ...page, targets }, isRunning ? live?.still ?? null : null);
    const willLearn = state.activity === "ready" && !state.calibration;
    const isLearning = isRunning ? Boolean(live?.learning) : willLearn;
    const waiting = isLearning ? "Learning…" : "Idle";
    const rest = !isRunning ? "Not running" : live?.paused ? "Paused" : waiting;
    learning.hidden = !isLearning;
    fill(learning, isRunning, () => [learningCallout(isRunning)]);
    adaptation.show(state, live);
    command.classList.toggle("resting", !target);
    fill(command, target ?? rest, () => (target
      ? [target.icon && icon(target.icon), html("span", {}, nameOf(target))]
      : [rest]));
    writing.hidden = !state.connection?.writes;
    if (written.textContent !== (live?.written ?? "")) {
      setText(written, live?.written ?? "");
      written.scrollTop = written.scrollHeight;
    }
    where.hidden = !hasPages && !screen?.canCall;
    summary.hidden = where.hidden && writing.hidden;
    setText(place, page && hasPages ? pageName(page) : "");
    setText(status, live?.status ? `“${live.status}”` : "");
    arming.show(state, Boolean(live?.armed), page);
    // A participant with pages is left alone, so what they see matters more than the controls.
    step.body.classList.toggle("controls-first", summary.hidden);

    const start = { id: "start-use", label: "Start free use", act: () => order({ do: "use" }) };
    if (isRunning) {
      step.offer(state.onTrack ? "The run ends at the finish." : "The run goes on until you finish it.",
        { id: "finish", label: "Finish", act: () => order({ do: "finish" }) },
        pauseAction("use", Boolean(live?.paused)));
    } else if (state.recovering) {
      step.offer("The run goes on by itself once the cause is gone.",
        { id: "finish", label: "Finish", act: () => order({ do: "finish" }) });
    } else if (path.detour(step, state)) {
      // The way on has been offered.
    } else if (state.activity === "working") {
      step.offer("Writing the report…", null);
    } else if (state.next === "report") {
      step.offer("The run has ended, and is saved.", path.leadTo("report"),
        { ...start, label: "Start again" });
    } else {
      step.offer(`${hasPages ? "The" : "All"} targets will flicker until you finish the run.`, start);
    }
  }

  step.update = (latest) => {
    state = latest;
    step.body.hidden = !state.calibration && state.activity !== "use" && Boolean(state.blocked?.use);
    decoding.hidden = evidence.element.hidden = state.onTrack === "keyboard";
    track.show(state);
    mirror.show(state.connection);
    pace.show(state.falseCommands);
    show();
  };
  link.on("live", (latest) => {
    live = latest;
    if (state) show();
    if (state?.activity === "use") evidence.add(live);
  });
  return step;
}

// Set up: everything that a session is connected with.

import { fetchChoices } from "../api.js";
import { html } from "../dom.js";
import { complain, order } from "../frame/banners.js";
import { Step } from "../frame/step.js";
import { callout } from "../icons.js";
import { counted, sentence } from "../words.js";
import { dayCard } from "./day.js";
import { Draft } from "./draft.js";
import { participantCard, rareCard, screenCard } from "./equipment.js";
import { fontWarning } from "./fonts.js";
import { layoutCard } from "./layouts.js";
import { limitsCard } from "./limits.js";
import { outputsCard } from "./outputs.js";
import { safetyCard } from "./safety.js";
import { soundCard } from "./sound.js";
import { wordsCard } from "./words.js";

/** @import { Path } from "../frame/path.js" */
/** @import { Siren } from "../frame/siren.js" */
/** @import { Link } from "../link.js" */

/**
 * @param {Setup} setup
 * @param {Choices} choices
 * @param {Siren} siren
 */
function buildForm(setup, choices, siren) {
  const draft = new Draft(setup);
  const safety = safetyCard(draft);
  const equipment = html("div", { class: "stack" },
    participantCard(draft, choices), screenCard(draft, choices), outputsCard(draft, choices),
    limitsCard(draft, choices), rareCard(draft));
  const stimulus = html("div", { class: "stack" },
    fontWarning(draft), layoutCard(draft, choices), safety.element, wordsCard(draft, choices),
    soundCard(siren));

  async function connect() {
    const wrong = [...equipment.querySelectorAll("input")].find((input) => !input.checkValidity());
    if (wrong) {
      wrong.closest("details")?.setAttribute("open", "");
      wrong.reportValidity();
      return;
    }
    await draft.settled();
    if (!safety.object()) await order({ do: "connect", setup: draft.setup });
  }
  return { draft, connect, first: draft.setup, columns: [equipment, stimulus] };
}

/** @param {Draft} draft */
function hindrance({ error, preview, setup }) {
  if (!setup.source) return "First choose an amplifier.";
  if (error || preview?.problem) return "First mend what is named under Flash safety.";
  const isUnconfirmed = preview?.needsConfirming && !setup.acceptFlicker;
  return isUnconfirmed ? "First confirm the risk under Flash safety." : "";
}

/** @param {Connection} connection */
function describe({ device, channels, rateHz, refreshHz }) {
  return `Connected to ${device}: ${counted(channels?.length ?? 0, "channel")} at ` +
    `${Math.round(rateHz)} Hz. The screen runs at ${refreshHz.toFixed(1)} Hz.`;
}

/**
 * @param {Path} path
 * @param {Link} link
 * @param {Siren} siren
 */
export function setupStep(path, link, siren) {
  const step = new Step("setup", "Say who is taking part, and what they will see.");
  /** @type {ReturnType<typeof buildForm> | undefined} */
  let form;
  /** @type {State} */
  let state;
  let isLoading = false;
  let builtFrom = "";
  /** @type {string | undefined} whose day was started here, until the form shows their set-up */
  let startedFor;
  const day = dayCard((participant) => {
    startedFor = participant;
  });
  step.body.append(day.element);

  function offer() {
    if (!form || path.detour(step, state)) return;
    const { draft, connect: act } = form;
    const disconnect = {
      id: "disconnect", label: "Disconnect", act: () => order({ do: "disconnect" }),
    };
    if (state.activity === "connecting") {
      step.offer("Connecting, and measuring the screen…", null);
    } else if (!state.connection) {
      step.offer(hindrance(draft) || "Nothing flickers until you start a run.",
        { id: "connect", label: "Connect", act });
    } else if (draft.equals(state.setup)) {
      step.offer(describe(state.connection), path.leadTo("signal"), disconnect);
    } else {
      step.offer(hindrance(draft) || "Your changes apply once you connect again.",
        { id: "connect", label: "Connect again", act }, disconnect);
    }
  }

  async function load() {
    isLoading = true;
    try {
      const choices = await fetchChoices();
      for (const column of form?.columns ?? []) column.remove();
      form = buildForm(state.setup, choices, siren);
      builtFrom = JSON.stringify(state.setup);
      step.body.append(...form.columns);
      form.draft.watch(offer);
    } catch (error) {
      complain(sentence(error));
    }
    isLoading = false;
  }

  step.update = (latest) => {
    state = latest;
    day.show(state);
    if (form?.draft.equals(state.setup)) form.first = form.draft.setup; // no work is left to lose
    // A day's start brings its own set-up. Work on another is lost only by starting one on this page.
    const isOutdated = form && builtFrom !== JSON.stringify(state.setup) &&
      !form.draft.equals(state.setup) &&
      (startedFor === state.setup.participant || form.draft.equals(form.first));
    if ((!form || isOutdated) && !isLoading) load();
    if (isOutdated || state.connection) startedFor = undefined;
    offer();
  };
  // The server refuses a stray order, but would not see a stray tick in this form.
  const locked = callout("info", "The set-up is locked while the participant can send keys and clicks.",
    html("p", {}, "Disarm the outputs, under Use, to change it."));
  locked.hidden = true;
  step.body.before(locked);
  link.on("live", ({ keysArmed }) => {
    step.body.inert = keysArmed;
    locked.hidden = !keysArmed;
  });
  link.on("reachable", (isReachable) => {
    if (isReachable && form?.draft.error) form.draft.rate();
  });
  return step;
}

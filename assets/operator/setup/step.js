// Set up: everything that a session is connected with.

import { fetchChoices } from "../api.js";
import { html } from "../dom.js";
import { complain, order } from "../frame/banners.js";
import { Step } from "../frame/step.js";
import { counted, sentence } from "../words.js";
import { Draft } from "./draft.js";
import { participantCard, rareCard, screenCard } from "./equipment.js";
import { layoutCard } from "./layouts.js";
import { outputsCard } from "./outputs.js";
import { safetyCard } from "./safety.js";
import { voiceCard } from "./voice.js";

/** @import { Path } from "../frame/path.js" */
/** @import { Link } from "../link.js" */

/**
 * @param {Setup} setup
 * @param {Choices} choices
 */
function buildForm(setup, choices) {
  const draft = new Draft(setup);
  const safety = safetyCard(draft);
  const equipment = html("div", { class: "stack" },
    participantCard(draft, choices), screenCard(draft, choices), outputsCard(draft, choices),
    rareCard(draft));
  const stimulus = html("div", { class: "stack" },
    layoutCard(draft, choices), safety.element, voiceCard());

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
  return { draft, connect, columns: [equipment, stimulus] };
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
 */
export function setupStep(path, link) {
  const step = new Step("setup", "Say who is taking part, and what they will see.");
  /** @type {ReturnType<typeof buildForm> | undefined} */
  let form;
  /** @type {State} */
  let state;
  let isLoading = false;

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
      form = buildForm(state.setup, await fetchChoices());
      step.body.append(...form.columns);
      form.draft.watch(offer);
    } catch (error) {
      complain(sentence(error));
    }
    isLoading = false;
  }

  step.update = (latest) => {
    state = latest;
    if (!form && !isLoading) load();
    offer();
  };
  link.on("reachable", (isReachable) => {
    if (isReachable && form?.draft.error) form.draft.rate();
  });
  return step;
}

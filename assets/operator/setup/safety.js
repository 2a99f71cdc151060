// The flash rating, and the operator's confirmation of the risk of a seizure.

import { card, fill, html, tick } from "../dom.js";
import { callout } from "../icons.js";
import { sentence } from "../words.js";
import { checkbox } from "./controls.js";
import { lookFields } from "./look.js";

/** @import { Draft } from "./draft.js" */

/** @param {Draft} draft */
function rating({ preview, error }) {
  const problem = error || preview?.problem;
  if (problem) return callout("poor", "This cannot be shown", html("p", {}, sentence(problem)));
  if (!preview) return null;
  const words = [html("p", {}, preview.rating), html("small", {}, preview.figures)];
  return preview.exceeds
    ? callout("fair", "Above the flash limits", ...words)
    : callout("good", "Under the flash limits", ...words);
}

/** @param {Draft} draft */
export function safetyCard(draft) {
  const verdict = html("div", { id: "rating", role: "status" });
  const box = checkbox(draft, "acceptFlicker");
  const confirmation = tick(box, html("strong", {}, "Flicker can cause a seizure. "),
    "I have weighed that risk for everyone who can see the screen, ",
    "and I will stay within reach of STOP.");
  confirmation.classList.add("confirmation");
  box.addEventListener("input", () => confirmation.classList.remove("missed"));

  draft.watch(() => {
    const { preview, error } = draft;
    fill(verdict, [error, preview?.problem, preview?.rating, preview?.figures], () => [rating(draft)]);
    confirmation.hidden = !preview?.needsConfirming;
  });
  return {
    element: card("Flash safety", verdict, lookFields(draft), confirmation),
    /** Points to what stands in the way of connecting, if anything does. */
    object() {
      if (draft.error || draft.preview?.problem) {
        verdict.scrollIntoView({ block: "center" });
        return true;
      }
      if (!draft.preview?.needsConfirming || draft.setup.acceptFlicker) return false;
      confirmation.classList.add("missed");
      confirmation.scrollIntoView({ block: "center" });
      box.focus();
      return true;
    },
  };
}

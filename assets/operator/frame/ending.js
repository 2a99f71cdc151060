// Ends the session. The question is no modal dialogue, because one would put STOP out of reach.

import { button, byId, html } from "../dom.js";
import { callout } from "../icons.js";
import { banner, order } from "./banners.js";

/** @import { Link } from "../link.js" */

/**
 * @param {Link} link
 * @param {() => void} onEnded
 */
async function end(link, onEnded) {
  link.close();
  if (!await order({ do: "quit" })) {
    link.open();
    return;
  }
  onEnded();
  const farewell = callout("good", "The session has ended",
    html("p", {}, "Its recordings are in the data folder. You can close this page."));
  document.body.append(html("div", { id: "ended", role: "alert" }, farewell));
  document.body.className = "ended";
}

/**
 * @param {Link} link
 * @param {() => void} onEnded
 */
export function offerEnding(link, onEnded) {
  byId("end").addEventListener("click", () => {
    const stay = button({}, "Keep working", () => {
      byId("question").replaceChildren();
      byId("end").focus();
    });
    byId("question").replaceChildren(banner("mild", [
      html("strong", {}, "End the session?"),
      html("p", {}, "Any run stops, its recording is kept, and Fovea closes."),
    ], stay, button({ id: "really-end", class: "primary" }, "End session", () => end(link, onEnded))));
    stay.focus();
  });
}

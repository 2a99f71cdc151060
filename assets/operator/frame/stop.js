// STOP is a plain request, so that it works while the socket is down.

import { sendOrder } from "../api.js";
import { byId, setText } from "../dom.js";
import { sentence } from "../words.js";
import { complain } from "./banners.js";

/** @import { Link } from "../link.js" */

// It outlasts the socket, since it is needed most when the page cannot get through.
let stopKey = "";

async function stop() {
  try {
    await sendOrder({ do: "stop" });
    complain("");
  } catch (error) {
    const key = stopKey ? `${stopKey} on Fovea's computer` : "Esc in the participant's window";
    complain(`STOP did not get through. ${sentence(error)} Press ${key}, or turn the screen away.`);
  }
}

export function offerStop() {
  // A finger that slides off the button makes no click, so the press itself counts too.
  byId("stop").addEventListener("pointerdown", stop);
  byId("stop").addEventListener("click", stop);
  addEventListener("keydown", (event) => {
    if (event.key === "Escape" && !event.repeat) stop();
  }, { capture: true });
}

/** @param {Link} link */
export function showStopKey(link) {
  link.on("state", ({ connection }) => {
    stopKey = connection?.stopKey ?? "";
    setText(byId("stop-keys"), `or press ${stopKey || "Esc"}`);
  });
}

// STOP is a plain request, so that it works while the socket is down.

import { sendOrder } from "../api.js";
import { byId } from "../dom.js";
import { sentence } from "../words.js";
import { complain } from "./banners.js";

async function stop() {
  try {
    await sendOrder({ do: "stop" });
    complain("");
  } catch (error) {
    complain(`STOP did not get through. ${sentence(error)} Press Esc in the participant's window, ` +
      "or turn the screen away.");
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

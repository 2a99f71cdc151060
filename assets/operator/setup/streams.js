// The choice of a signal, for a replay of a file that holds several.

import { fetchStreams } from "../api.js";
import { field, html, options } from "../dom.js";

/** @import { Draft } from "./draft.js" */

/** @param {Draft} draft */
export function streamChoice(draft) {
  const select = html("select", { id: "stream" });
  const whole = field("Signal to replay", select, "The file holds several.");
  /** @type {string | undefined} */
  let source;
  select.addEventListener("change", () => draft.change({ stream: select.value }));

  async function offer() {
    const asked = draft.setup.source;
    const names = asked.startsWith("replay:") ? await fetchStreams(draft.setup).catch(() => []) : [];
    if (asked !== source) return;
    select.replaceChildren(...options(names.map((name) => [name, name])));
    select.selectedIndex = Math.max(0, names.indexOf(draft.setup.stream ?? ""));
    whole.hidden = names.length < 2;
  }
  draft.watch(() => {
    if (draft.setup.source === source) return;
    const isAnotherFile = source !== undefined;
    source = draft.setup.source;
    whole.hidden = true;
    if (isAnotherFile && draft.setup.stream) draft.change({ stream: "" });
    offer();
  });
  return whole;
}

// The field for timed notes, and the log that they go into.

import { byId, fill, html } from "../dom.js";
import { timeOfDay } from "../words.js";
import { order } from "./banners.js";

/** @import { Link } from "../link.js" */

const kinds = { notice: "", alarm: "Alarm: ", note: "Note: " };

/** @param {Entry} entry */
function line({ at, kind, text }) {
  return [
    html("time", { datetime: at }, timeOfDay(at)), " ",
    html("span", {}, html("strong", {}, kinds[kind]), text),
  ];
}

/** @param {Link} link */
export function offerNotes(link) {
  const note = /** @type {HTMLInputElement} */ (byId("note"));
  const log = byId("log");

  byId("note-form").addEventListener("submit", async (event) => {
    event.preventDefault();
    const text = note.value.trim();
    note.value = "";
    if (text && !await order({ do: "note", text })) note.value = text + note.value;
  });
  byId("show-log").addEventListener("click", () => {
    log.hidden = !log.hidden;
    byId("show-log").ariaExpanded = String(!log.hidden);
  });

  link.on("state", (state) => {
    const entries = [...state.log ?? []].reverse();
    fill(byId("latest"), entries[0], () => (entries[0] ? line(entries[0]) : []));
    fill(log, entries, () => (entries.length === 0
      ? [html("li", {}, "Nothing has happened yet.")]
      : entries.map((entry) => html("li", {}, ...line(entry)))));
  });
}

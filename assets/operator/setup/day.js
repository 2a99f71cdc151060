// The card with which a carer starts a known participant's day.

import { fetchDays } from "../api.js";
import { button, fill, html } from "../dom.js";
import { order } from "../frame/banners.js";
import { icon } from "../icons.js";
import { sentence } from "../words.js";

/**
 * @param {Day} day
 * @param {(participant: string) => void} onStart
 */
function dayRow({ participant, source, layoutName, exceeds }, onStart) {
  const start = () => {
    onStart(participant);
    return order({ do: "startDay", text: participant });
  };
  const rating = exceeds
    ? html("span", { class: "exceeds" }, icon("fair"), "Above the flash limits")
    : html("span", {}, "Under the flash limits");
  return html("li", {},
    html("p", {}, html("strong", {}, participant),
      html("small", {}, [layoutName, source].filter(Boolean).join(" · "))),
    rating,
    button({ class: "start" }, `Accept the flicker and start ${participant}’s day`, start));
}

/** @param {(participant: string) => void} onStart */
export function dayCard(onStart) {
  const list = html("ul");
  const problems = html("div");
  const element = html("section", { id: "days", class: "card", hidden: true },
    html("h2", {}, "Start a participant’s day"),
    html("p", {}, "Fovea connects as it did last time, calibrates if it must, and hands over to the " +
      "participant. ", html("strong", {}, "Flicker can cause a seizure. "),
    "The button confirms that this risk has been weighed for everyone who can see the screen."),
    list, problems);
  /** @type {State["activity"] | undefined} */
  let activity;

  async function load() {
    const days = await fetchDays().catch((error) => ({ known: null, problems: [sentence(error)] }));
    fill(list, days.known, () => (days.known ?? []).map((day) => dayRow(day, onStart)));
    fill(problems, days.problems, () => (days.problems ?? []).map((text) => html("p", {}, text)));
    element.hidden = activity !== "disconnected" || !days.known && !days.problems;
  }

  /** @param {State} state */
  function show(state) {
    const isNew = state.activity !== activity;
    activity = state.activity;
    if (activity !== "disconnected") element.hidden = true;
    else if (isNew) load();
  }
  return { element, show };
}

// Report: the earlier runs, each with its report.

import { fetchChoices, fetchRuns } from "../api.js";
import { byId, fill, html, options, setText } from "../dom.js";
import { complain } from "../frame/banners.js";
import { Step } from "../frame/step.js";
import { dayAndTime, sentence } from "../words.js";

/** @import { Choice } from "../dom.js" */

/** @type {Record<string, string | undefined>} */
const kinds = {
  calibrate: "Calibration", evaluate: "Evaluation", free: "Free use", track: "Track",
  verify: "Check of the model",
};

/** @param {Run} run */
function row(run) {
  const kind = kinds[run.kind] ?? "Recording";
  const link = html("a", {
    "class": "button", "href": run.report, "target": "_blank", "rel": "noopener",
    "aria-label": `Open the report: ${kind}, ${dayAndTime(run.made)}`,
  }, "Open report");
  const size = `${(run.bytes / 1e6).toFixed(1)} MB`;
  return html("tr", {},
    html("td", {}, html("strong", {}, kind), html("small", {}, run.name)),
    ...[run.participant, dayAndTime(run.made), size, link].map((cell) => html("td", {}, cell)));
}

/** @param {Run[]} runs */
function table(runs) {
  if (runs.length === 0) return html("p", {}, "Nothing has been recorded yet.");
  const heads = ["Run", "Participant", "Started", "Size", "Report"];
  return html("table", {},
    html("thead", {}, html("tr", {}, ...heads.map((head) => html("th", { scope: "col" }, head)))),
    html("tbody", {}, ...runs.map(row)));
}

export function reportStep() {
  const step = new Step("report", "Every run is recorded, and has a report that can be printed.");
  const whose = html("select", { "id": "whose", "aria-label": "Whose runs to list" });
  const list = html("div", { id: "runs" });
  const folder = html("small");
  step.body.append(html("section", { class: "card" },
    html("header", {}, html("h2", {}, "Runs, newest first"), whose), list, folder));

  /** @type {Run[]} */
  let runs = [];
  let listedFor = "";
  const chosen = () => runs.filter(({ participant }) => !whose.value || participant === whose.value);

  function show() {
    const shown = chosen();
    const end = { id: "", label: "End session", act: () => byId("end").click() };
    const newest = {
      id: "newest", label: "Open the newest report",
      act: () => open(chosen()[0].report, "_blank", "noopener"),
    };
    fill(list, shown, () => [table(shown)]);
    step.offer("A report opens in a new tab.", shown.length > 0 ? newest : null, end);
  }

  /** @param {string} present the connected participant, whose runs are listed first of all */
  async function load(present) {
    const [all, { dataDir }] = await Promise.all([fetchRuns(), fetchChoices()]);
    runs = all;
    const codes = [...new Set(runs.map(({ participant }) => participant))].sort();
    const choices = codes.map((code) => /** @type {Choice} */ ([code, code]));
    whose.replaceChildren(...options([["", "All participants"], ...choices]));
    whose.value = codes.includes(present) ? present : "";
    setText(folder, `The files are in ${dataDir}`);
    show();
  }

  whose.addEventListener("change", show);
  step.update = (state) => {
    const occasion = step.isShown ? `${state.recordings} ${state.activity}` : "";
    if (occasion && occasion !== listedFor) {
      load(state.connection ? state.setup.participant : "").catch((error) => complain(sentence(error)));
    }
    listedFor = occasion;
  };
  return step;
}

// A result in plain words, and its main figures.

import { html } from "../dom.js";
import { callout } from "../icons.js";

/** @typedef {[value: string, meaning: string]} Figure */

const grades = { good: "Good", fair: "Fair", poor: "Poor" };

/**
 * @param {Verdict} verdict
 * @param {Figure[]} figures
 * @param {boolean} isSimulated
 */
export function verdictCard({ grade, headline, advice, report }, figures, isSimulated) {
  const words = callout(grade, headline, html("p", {}, advice));
  words.append(html("span", { class: "grade" }, grades[grade], isSimulated && " (simulated)"));
  const link = { class: "button", href: report, target: "_blank", rel: "noopener" };
  return html("section", { class: "card verdict-card" }, words,
    html("div", { class: "figures" },
      ...figures.map(([value, meaning]) => html("p", {}, html("strong", {}, value), " ", meaning)),
      report && html("a", link, "Open the report")));
}

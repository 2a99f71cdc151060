// Symbols, so that no meaning rests on colour alone.

import { html, svg } from "./dom.js";

const circle = "M12 2.5a9.5 9.5 0 1 0 0 19a9.5 9.5 0 1 0 0-19";

/** @type {Record<string, string>} */
const outlines = {
  "good": `${circle}M7.5 12.5l3 3l6-6.5`,
  "fair": "M12 3L2 20.5h20zM12 10v4.5M12 17.5v.1",
  "poor": `${circle}M8.5 8.5l7 7M15.5 8.5l-7 7`,
  "info": `${circle}M12 11v6M12 7.5v.1`,
  "done": "M5 12.5l5 5l9-10",
  "arrow-up": "M12 21V4M5 11l7-7l7 7",
  "arrow-down": "M12 3v17M5 13l7 7l7-7",
  "arrow-left": "M21 12H4M11 5l-7 7l7 7",
  "arrow-right": "M3 12h17M13 5l7 7l-7 7",
  "stop": "M8.5 3h7L21 8.5v7L15.5 21h-7L3 15.5v-7z",
};

/** @param {string} name a grade, a target's icon, "info" or "done" */
export function icon(name) {
  const attributes = { "class": "icon", "viewBox": "0 0 24 24", "aria-hidden": "true" };
  return svg("svg", attributes, svg("path", { d: outlines[name] }));
}

/**
 * A message in a box, with the symbol of its tone.
 * @param {Verdict["grade"] | "info"} tone
 * @param {string} headline
 * @param {import("./dom.js").Child[]} more
 */
export function callout(tone, headline, ...more) {
  const words = html("div", {}, html("strong", {}, headline), ...more);
  return html("div", { class: `callout ${tone}` }, icon(tone), words);
}

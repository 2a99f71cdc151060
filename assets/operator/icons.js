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
  "house": "M3 12l9-8l9 8M6 10v10h12V10",
  "pencil": "M4 20l1-5L16 4l4 4L9 19zM14 6l4 4",
  "bubble": "M4 5h16v11h-9l-5 4v-4H4z",
  "wheel": `${circle}M3 11h18M12 11v10`,
  "bell": "M4 18h16l-2-3v-5a6 6 0 0 0-12 0v5zM10.5 21h3",
  "moon": "M10 3.5a8.8 8.8 0 1 0 10.5 10.5A8 8 0 0 1 10 3.5z",
  "sun": "M12 8a4 4 0 1 0 0 8a4 4 0 1 0 0-8M12 2v2M12 20v2M2 12h2M20 12h2M5 5l1.3 1.3M19 5l-1.3 1.3" +
    "M5 19l1.3-1.3M19 19l-1.3-1.3",
  "sliders": "M4 6h16M4 12h16M4 18h16M9 4v4M16 10v4M11 16v4",
  "plus": "M4 12h16M12 4v16",
  "minus": "M4 12h16",
  "monitor": "M3 4h18v12H3zM12 16v4M8 20h8",
  "keyboard": "M2 6h20v12H2zM6 10h.1M10 10h.1M14 10h.1M18 10h.1M8 14h8",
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

// A small line plot with labelled axes.

import { svg } from "./dom.js";

/**
 * @typedef {object} Axis
 * @property {string} title
 * @property {number} from
 * @property {number} to
 * @property {number} [every] the distance between numbered ticks; without it only 0 is marked
 */

/** @typedef {{values: number[], step: number, style: "main" | "second"}} Line */
/** @typedef {[across: number, up: number]} Point */

const height = 220;
const margin = { left: 54, right: 16, top: 10, bottom: 46 };

/** @param {Axis} axis */
function ticks({ from, to, every }) {
  if (!every) return [0];
  const first = Math.ceil(from / every);
  return Array.from({ length: Math.floor(to / every) - first + 1 }, (_, i) => (first + i) * every);
}

/**
 * @param {string} description for those who cannot see it
 * @param {Axis} across
 * @param {Axis} up
 * @param {(Line | Point[])[]} lines each starting at 0, or else through marked points
 */
export function plot(description, across, up, lines, width = 480) {
  const [left, right] = [margin.left, width - margin.right];
  const [top, bottom] = [margin.top, height - margin.bottom];
  /** @type {(value: number, axis: Axis) => number} */
  const share = (value, { from, to }) => Math.max(0, Math.min(1, (value - from) / (to - from)));
  /** @param {number} value */
  const x = (value) => left + (right - left) * share(value, across);
  /** @param {number} value */
  const y = (value) => bottom - (bottom - top) * share(value, up);
  /** @type {(points: Point[], style: string) => SVGElement} */
  const through = (points, style) =>
    svg("polyline", { class: style, points: points.map(([a, b]) => `${x(a)},${y(b)}`).join(" ") });

  const frame = { "class": "plot", "viewBox": `0 0 ${width} ${height}`, "role": "img" };
  return svg("svg", { ...frame, "aria-label": description },
    ...ticks(across).flatMap((value) => [
      svg("path", { class: "rule", d: `M${x(value)} ${top}V${bottom}` }),
      svg("text", { x: x(value), y: bottom + 19 }, String(value)),
    ]),
    ...ticks(up).flatMap((value) => [
      svg("path", { class: "rule", d: `M${left} ${y(value)}H${right}` }),
      svg("text", { class: "up", x: left - 7, y: y(value) + 5 }, String(value).replace("-", "−")),
    ]),
    svg("text", { x: (left + right) / 2, y: height - 6 }, across.title),
    svg("text", { transform: `translate(15 ${(top + bottom) / 2}) rotate(-90)` }, up.title),
    ...lines.flatMap((line) => (Array.isArray(line)
      ? [through(line, "main"), ...line.map(([a, b]) => svg("circle", { cx: x(a), cy: y(b), r: 4 }))]
      : [through(line.values.map((value, i) => [i * line.step, value]), line.style)])));
}

// The card that lists where commands go.

import { button, card, field, html, options } from "../dom.js";

/** @import { Choice } from "../dom.js" */
/** @import { Draft } from "./draft.js" */

/** @type {Record<string, {name: string, example?: string} | undefined>} */
const kinds = {
  lsl: { name: "Lab Streaming Layer" },
  udp: { name: "A program, by UDP", example: "127.0.0.1:5005" },
  tcp: { name: "A program, by TCP", example: "127.0.0.1:5005" },
  epuck: { name: "An e-puck robot", example: "/dev/rfcomm0" },
  ros: { name: "A ROS robot", example: "ws://127.0.0.1:9090" },
};

/** @param {Draft} draft */
export function outputsCard(draft) {
  const list = html("div", { id: "outputs", class: "stack" });
  /** @type {Set<() => string>} each gives one output, as the flag --output takes it */
  const readers = new Set();
  const write = () => draft.change({ outputs: [...new Set([...readers].map((read) => read()))] });

  /** @param {string} output */
  function add(output) {
    const [kind, ...rest] = output.split(":");
    const { name, example } = kinds[kind] ?? { name: kind, example: rest.join(":") };
    const place = html("input", {
      value: rest.join(":"), placeholder: `Such as ${example}`, required: true, spellcheck: "false",
    });
    const read = () => (example ? `${kind}:${place.value.trim()}` : kind);
    const row = html("div", { class: "row" },
      example ? field(name, place) : html("p", {}, name),
      button({ "aria-label": `Remove: ${name}` }, "Remove", () => {
        readers.delete(read);
        row.remove();
        write();
        choice.focus();
      }));
    readers.add(read);
    list.append(row);
    return place;
  }

  /** @type {Choice[]} */
  const names = Object.keys(kinds).map((kind) => [kind, kinds[kind]?.name ?? kind]);
  const choice = html("select", { "id": "output-kind", "aria-label": "Output to add" },
    ...options([["", "Choose one to add…"], ...names]));
  const addChosen = button({ id: "add-output" }, "Add", () => {
    if (!choice.value) {
      choice.focus();
      return;
    }
    add(choice.value).focus();
    choice.value = "";
    write();
  });
  draft.setup.outputs?.forEach(add);
  list.addEventListener("input", write);
  return card("Outputs", list, html("div", { class: "row" }, choice, addChosen),
    html("small", {}, "An added output is idle until you arm it, under Use."));
}

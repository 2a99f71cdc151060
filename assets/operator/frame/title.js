// The tab's title. What is urgent comes first, since a narrow tab shows no more.
// By its last words the output keys knows the page, and keeps off it.

const parts = { urgent: "", step: "" };

/** @param {Partial<typeof parts>} changes */
export function setTitle(changes) {
  Object.assign(parts, changes);
  document.title = [parts.urgent, parts.step, "Fovea operator"].filter(Boolean).join(" · ");
}

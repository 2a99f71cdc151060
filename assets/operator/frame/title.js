// The tab's title. What is urgent comes first, since a narrow tab shows no more.

const parts = { urgent: "", step: "" };

/** @param {Partial<typeof parts>} changes */
export function setTitle(changes) {
  Object.assign(parts, changes);
  document.title = [parts.urgent, parts.step, "Fovea"].filter(Boolean).join(" · ");
}

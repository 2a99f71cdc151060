// Numbers, times and errors as the operator reads them.

/** @param {number} share from 0 to 1 */
export function percent(share) {
  return `${Math.round(100 * share)}\u00a0%`;
}

/**
 * @param {number} count
 * @param {string} noun
 */
export function counted(count, noun) {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** @param {string} moment in RFC 3339 */
export function timeOfDay(moment) {
  return new Date(moment).toLocaleTimeString("en-GB");
}

/** @param {string} moment in RFC 3339 */
export function dayAndTime(moment) {
  return new Date(moment).toLocaleString("en-GB", { dateStyle: "medium", timeStyle: "short" });
}

/** @param {unknown} trouble an error or a text, which may start in lower case and lack its stop */
export function sentence(trouble) {
  const text = trouble instanceof Error ? trouble.message : String(trouble);
  const capitalised = text.replace(/^[a-z](?=[a-z]*[ ,])/, (first) => first.toUpperCase());
  return /[.!?]$/.test(text) ? capitalised : `${capitalised}.`;
}

/**
 * @param {Placed[]} targets
 * @param {string[] | null | undefined} labels that a speller shows at present
 */
export function relabelled(targets, labels) {
  return targets.map((target, index) => ({ ...target, label: labels?.[index] ?? target.label }));
}

/** @param {Page} page */
export function pageName({ name }) {
  return name.replace(/^[a-z]/, (first) => first.toUpperCase());
}

/**
 * @param {Page} page
 * @param {string[] | null | undefined} outputs as the set-up names them
 */
export function reachesOutputs(page, outputs) {
  return page.hasOutputs || page.sendsKeys && Boolean(outputs?.includes("keys"));
}

/**
 * @param {Page[]} pages
 * @param {string[] | null | undefined} outputs
 */
export function pagesWithOutputs(pages, outputs) {
  const mostNames = 3;
  const names = pages.filter((page) => reachesOutputs(page, outputs)).map(pageName);
  if (names.length <= mostNames) return names.join(" or ");
  const first = names.slice(0, mostNames - 1);
  return `${first.join(", ")} or one of ${names.length - first.length} more pages`;
}

/** @param {Placed} target */
export function nameOf(target) {
  return target.label || target.id;
}

// Requests to the server. Addresses are relative, because the page's own holds the secret.

/** An answer other than success. Its message is meant for the operator. */
export class Refusal extends Error {
  /**
   * @param {string} message
   * @param {number} status 0 when there was no answer
   */
  constructor(message, status) {
    super(message);
    this.status = status;
  }
}

/**
 * @param {string} route
 * @param {unknown} [body] makes it a POST
 * @param {number} patienceMs which is longer where a program may be stuck
 */
async function request(route, body, patienceMs = /^(alarm|voice|words)/.test(route) ? 25000 : 15000) {
  const post = body instanceof Blob
    ? { method: "POST", body }
    : { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) };
  const response = await fetch(`api/${route}`, {
    ...(body === undefined ? {} : post), cache: "no-store", signal: AbortSignal.timeout(patienceMs),
  }).catch(() => {
    throw new Refusal("Fovea does not answer.", 0);
  });
  if (response.ok) return response;
  const answer = await response.json().catch(() => ({}));
  throw new Refusal(answer.error ?? `Fovea refused, with status ${response.status}.`, response.status);
}

/** @param {Order} order */
export async function sendOrder(order) {
  await request("order", order);
}

/** @returns {Promise<Choices>} */
export async function fetchChoices() {
  return (await request("choices")).json();
}

/**
 * @param {Setup} setup says how far to look for streams
 * @returns {Promise<Amplifier[]>}
 */
export async function fetchAmplifiers(setup) {
  const query = new URLSearchParams((setup.lslPeers ?? []).map((peer) => ["peer", peer]));
  if (setup.lslDiscover) query.set("discover", "1");
  return await (await request(`amplifiers?${query}`)).json() ?? [];
}

/**
 * @param {Setup} setup
 * @returns {Promise<string[]>} the signals in a replay's file, the likeliest first
 */
export async function fetchStreams(setup) {
  return await (await request("streams", setup)).json() ?? [];
}

/**
 * @param {Setup} setup
 * @returns {Promise<Preview>}
 */
export async function fetchPreview(setup) {
  return (await request("preview", setup)).json();
}

/**
 * @param {string} name
 * @param {string} xml
 * @param {boolean} replace
 */
export async function saveLayout(name, xml, replace) {
  await request("layouts", { name, xml, replace });
}

/**
 * @param {File} file in the Open Board Format
 * @param {Setup} setup says whom it is to suit
 * @returns {Promise<{xml: string, notices: string[] | null}>}
 */
export async function openBoard(file, setup) {
  const patienceMs = 180000; // thousands of pictures may have to be drawn
  const largestMiB = 256; // a browser does not read a refusal that comes while it is still sending
  if (file.size > largestMiB * 2 ** 20) {
    throw new Refusal(`It is larger than the limit of ${largestMiB} MiB: export fewer boards.`, 413);
  }
  const query = new URLSearchParams(Object.entries(setup)
    .filter(([name]) => ["speller", "language", "mostTargets"].includes(name)));
  return (await request(`board?${query}`, file, patienceMs)).json();
}

/**
 * Ends when a sentence has been spoken on Fovea's computer.
 * @param {Setup} setup
 */
export async function tryVoice(setup) {
  await request("voice", setup);
}

/**
 * @param {Setup} setup
 * @returns {Promise<ArrayBuffer>} that sentence, as a file
 */
export async function fetchVoiceSample(setup) {
  return (await request("voice-sample", setup)).arrayBuffer();
}

/**
 * @param {Setup} setup
 * @returns {Promise<Words>}
 */
export async function fetchWords(setup) {
  return (await request("words", setup)).json();
}

/**
 * @param {File} file
 * @returns {Promise<{path: string, warning: string}>}
 */
export async function saveWordList(file) {
  // The server would hang up in the middle of a larger one, and its reason would be lost.
  if (file.size > 8 << 20) throw new Refusal(`${file.name} is over the limit of 8 MiB: split it.`, 413);
  return (await request(`word-lists?${new URLSearchParams({ name: file.name })}`, file)).json();
}

/** Ends when one round of a call's alarm has been played on Fovea's computer. */
export async function tryAlarm() {
  await request("alarm", {});
}

/** @returns {Promise<ArrayBuffer>} that round, as a file */
export async function fetchAlarm() {
  return (await request("alarm")).arrayBuffer();
}

/** @returns {Promise<Days>} */
export async function fetchDays() {
  return (await request("days")).json();
}

/** @returns {Promise<Run[]>} */
export async function fetchRuns() {
  return await (await request("runs")).json() ?? [];
}

/** @returns {Promise<ImageBitmap | null>} the video behind the targets, if there is one */
export async function fetchPicture() {
  const response = await request("picture");
  return response.status === 204 ? null : createImageBitmap(await response.blob());
}

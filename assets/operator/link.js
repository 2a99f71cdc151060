// The socket on which the server tells what is happening. It is opened again whenever it is lost.

/**
 * @typedef {object} News
 * @property {State} state
 * @property {Live} live
 * @property {Quality} quality
 * @property {Float32Array} samples the rate, the number of channels, then sample after sample
 * @property {boolean} reachable
 */

const retryMs = 1000;
// The server speaks ten times a second, but a pulled cable closes no socket.
const silenceMs = 3000;

export class Link {
  /** @type {{[Kind in keyof News]: ((news: News[Kind]) => void)[]}} */
  #listeners = { state: [], live: [], quality: [], samples: [], reachable: [] };
  /** @type {WebSocket | undefined} */
  #socket;
  #wish = { signal: false, channel: "" };
  #timer = 0;

  /**
   * @template {keyof News} Kind
   * @param {Kind} kind
   * @param {(news: News[Kind]) => void} listener
   */
  on(kind, listener) {
    this.#listeners[kind].push(listener);
  }

  open() {
    const address = new URL("api/live", location.href);
    address.protocol = address.protocol.replace("http", "ws");
    const socket = new WebSocket(address);
    this.#socket = socket;
    socket.binaryType = "arraybuffer";
    socket.onopen = () => {
      this.#sendWish();
      this.#tell("reachable", true);
    };
    socket.onmessage = (event) => this.#receive(event.data);
    socket.onclose = () => this.#lose();
    this.#expectNews();
  }

  close() {
    clearTimeout(this.#timer);
    if (!this.#socket) return;
    this.#socket.onopen = this.#socket.onmessage = this.#socket.onclose = null;
    this.#socket.close();
  }

  /**
   * @param {boolean} signal whether to send traces and their quality
   * @param {string} channel whose spectrum to send beside the median
   */
  want(signal, channel) {
    if (signal === this.#wish.signal && channel === this.#wish.channel) return;
    this.#wish = { signal, channel };
    this.#sendWish();
  }

  #sendWish() {
    if (this.#socket?.readyState === WebSocket.OPEN) this.#socket.send(JSON.stringify(this.#wish));
  }

  #expectNews() {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#lose(), silenceMs);
  }

  #lose() {
    this.close();
    this.#timer = setTimeout(() => this.open(), retryMs);
    this.#tell("reachable", false);
  }

  /** @param {string | ArrayBuffer} data */
  #receive(data) {
    this.#expectNews();
    if (typeof data !== "string") {
      this.#tell("samples", new Float32Array(data));
      return;
    }
    /** @type {Partial<News>} */
    const { state, live, quality } = JSON.parse(data);
    if (state) this.#tell("state", state);
    if (live) this.#tell("live", live);
    if (quality) this.#tell("quality", quality);
  }

  /**
   * @template {keyof News} Kind
   * @param {Kind} kind
   * @param {News[Kind]} news
   */
  #tell(kind, news) {
    for (const listener of this.#listeners[kind]) listener(news);
  }
}

// Hands a page the server's messages in bursts, so that it is drawn once for each burst.
//
// Streamlit sends every element as a message of its own. Left alone, Chromium passes on about five,
// lets the whole page be drawn again, and only then passes on the next five.

window.WebSocket = class WebSocketInBursts extends WebSocket {
  static #PAUSE_MS = 1; // A burst ends at the first pause. Waiting for a longer one gained nothing.
  #held = [];
  #timer;

  constructor(...options) {
    super(...options);
    // These listeners are added first, so they run before any of the page's.
    this.addEventListener("message", (event) => this.#hold(event));
    this.addEventListener("error", () => this.#release());
    this.addEventListener("close", () => this.#release());
  }

  #hold(event) {
    if (!event.isTrusted) return; // It is one that #release is handing over.
    event.stopImmediatePropagation();
    this.#held.push(event.data);
    clearTimeout(this.#timer);
    if (document.hidden) this.#release(); // A hidden tab's timers are slowed to a second or more.
    else this.#timer = setTimeout(() => this.#release(), WebSocketInBursts.#PAUSE_MS);
  }

  #release() {
    for (const data of this.#held.splice(0)) this.dispatchEvent(new MessageEvent("message", { data }));
  }
};

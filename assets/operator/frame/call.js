// The participant's call: a banner, a sound and the tab's title, until someone acknowledges it.

import { button, byId, fill, html } from "../dom.js";
import { icon } from "../icons.js";
import { timeOfDay } from "../words.js";
import { banner, order } from "./banners.js";
import { setTitle } from "./title.js";

/** @import { Link } from "../link.js" */
/** @import { Siren } from "./siren.js" */

// A participant who may be calling has gone unheard for long enough. A brief loss fetches nobody.
const deafMs = 10000;

const blockedWords = "The browser allows sound only after a click or a tap.";
const failedWords = "Its sound could not be loaded: reload the page.";

/**
 * @param {import("../dom.js").Child[]} words
 * @param {HTMLElement | false} action
 */
function callBanner(words, action) {
  return html("div", { class: "banner call" }, icon("bell"), html("div", {}, ...words), action);
}

/** @param {Call} call */
function callLine({ at, text, fault }) {
  const end = fault && text.indexOf(". ") + 1 || text.length; // a fault's cause may be long
  return html("p", {}, html("strong", {}, text.slice(0, end)), " ",
    html("time", {}, `Since ${timeOfDay(at)}.`), text.slice(end));
}

/**
 * @param {Link} link
 * @param {Siren} siren
 * @returns {() => void} what ends it all, with the session
 */
export function showCalls(link, siren) {
  /** @type {State | undefined} */
  let state;
  let [isLost, isDeaf, isSilenced, hasEnded] = [false, false, false, false];
  let timer = 0;

  const answer = () => order({ do: "answer" });
  const silence = () => {
    isSilenced = true;
    show();
  };

  /** @param {Call[]} calls */
  function urgentBanner(calls) {
    const lostWords = calls.length > 0
      ? "With no connection, this cannot be acknowledged here. Go to the participant."
      : html("strong", {}, "A call cannot reach this page. Go to the participant.");
    const action = isLost
      ? !isSilenced && button({ id: "silence" }, "Silence this page", silence)
      : button({ id: "answer" }, "Acknowledge the call", answer);
    return callBanner([...calls.map(callLine).reverse(), isLost && html("p", {}, lostWords)], action);
  }

  function show() {
    const calls = state?.calls ?? [];
    const isUrgent = !hasEnded && (calls.length > 0 || isDeaf);
    siren.sound(isUrgent && !isSilenced);
    setTitle({ urgent: !isUrgent ? "" : calls.length > 0 ? "CALL FOR HELP" : "NO CONNECTION" });
    fill(byId("call"), [calls, isUrgent, isLost, isSilenced], () => [isUrgent && urgentBanner(calls)]);

    const canCall = isUrgent || Boolean(state?.connection?.screen.canCall);
    const hindrance = canCall ? siren.hindrance : "";
    fill(byId("muted"), hindrance, () => [hindrance && banner("mild", [
      html("strong", {}, "This page cannot sound a call yet. "),
      hindrance === "blocked" ? blockedWords : failedWords,
    ], hindrance === "blocked" && button({ id: "allow-sound" }, "Allow sound", show))]);

    const noSound = canCall ? state?.noSound : "";
    fill(byId("no-sound"), noSound, () => [noSound && banner("mild", [
      html("strong", {}, "Fovea's computer cannot sound a call, so keep this page open. "), noSound,
    ])]);
  }

  siren.onChange = show;
  link.on("state", (latest) => {
    state = latest;
    show();
  });
  link.on("reachable", (isReachable) => {
    const isInUse = state?.activity === "use" && state.connection?.screen.canCall || state?.recovering;
    if (isReachable) {
      clearTimeout(timer);
      isDeaf = isSilenced = false;
      siren.load();
    } else if (!isLost && isInUse) {
      timer = setTimeout(() => {
        isDeaf = true;
        show();
      }, deafMs);
    }
    isLost = !isReachable;
    show();
  });
  return () => {
    hasEnded = true;
    show();
  };
}

// The calibration's advice on the speller, and the button that takes it.

import { fetchPreview } from "../api.js";
import { button, html, setText } from "../dom.js";
import { complain, order } from "../frame/banners.js";
import { sentence } from "../words.js";

const names = { full: "the full speller", few: "the speller with few targets" };

/**
 * The targets change size, so the operator confirms again if that takes them over the flash limits.
 * @param {Setup} setup
 * @param {"full" | "few"} speller
 * @param {boolean} isConfirmed
 */
function taker(setup, speller, isConfirmed) {
  const changed = { ...setup, speller };
  const take = button({ id: "take-speller" }, `Use ${names[speller]}`, async () => {
    try {
      if (!isConfirmed && (await fetchPreview(changed)).exceeds) {
        isConfirmed = changed.acceptFlicker = true;
        setText(take, "It is above the flash limits: accept the risk, and use it");
      } else {
        await order({ do: "connect", setup: changed });
      }
    } catch (error) {
      complain(sentence(error));
    }
  });
  return take;
}

/** @param {State} state */
export function spellerCard({ calibration, connection, setup }) {
  const advice = calibration?.speller;
  if (!advice || !connection) return null;
  const { kind } = advice;
  const { speller: inUse, exceeds } = connection.screen;
  const isTaken = kind === "yes-no" || kind === inUse;
  const heading = kind === "yes-no"
    ? "Begin with Yes or No, which is on the home page"
    : `${isTaken ? "In use" : "Advised"}: ${names[kind]}`;
  return html("section", { id: "speller-advice", class: "card" },
    html("header", {},
      html("div", {}, html("h2", {}, heading),
        !isTaken && html("p", {}, "Changing connects again, and keeps the calibration.")),
      !isTaken && taker(setup, kind, exceeds)));
}

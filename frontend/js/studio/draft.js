/** Keeps unsaved notation in this browser, so that it survives a reload. */

import { find } from "../lib/dom.js";
import { recall, remember } from "../lib/storage.js";

/** @import { Piece } from "./piece.js" */

/** @param {string} key @returns {string | null} */
export function recallDraft(key) {
  return recall(`draft:${key}`)?.notation ?? null;
}

/** @param {Piece} piece @param {string} key @param {string} original */
export function keepDraft(piece, key, original) {
  const notice = find(document, "#draft", HTMLElement);
  let kept = true;
  const store = () => {
    const changed = piece.notation !== original;
    notice.hidden = !changed;
    kept = remember(`draft:${key}`, changed ? { notation: piece.notation } : null) || !changed;
  };
  piece.addEventListener("notation", store);
  notice.hidden = piece.notation === original;
  addEventListener("beforeunload", (event) => kept || event.preventDefault());
  find(notice, "button", HTMLButtonElement).addEventListener("click", () => {
    if (confirm("Discard your changes?")) piece.edit(original);
  });
}

/** The song page: connects the piece to the editor, the sheet, the note's panel and the player. Pages that build on it import its parts. */

import { find, pageData } from "../lib/dom.js";
import { recall, remember } from "../lib/storage.js";
import { SheetView } from "../notation/sheet.js";
import { Player } from "../player/player.js";
import { connectControls } from "./controls.js";
import { keepDraft, recallDraft } from "./draft.js";
import { Editor } from "./editor.js";
import { NotePanel } from "./note-panel.js";
import { Piece } from "./piece.js";
import { Transport } from "./transport.js";

const page = pageData("page");
export const piece = new Piece(recallDraft(page.key) ?? page.notation, page.settings);
export const sheet = find(document, "kuzhal-sheet", SheetView);
export const player = new Player();
export const transport = new Transport(piece, player, sheet);
const panel = new NotePanel(piece);
const editor = find(document, "#editor", HTMLElement);
const failure = find(document, "#failure", HTMLElement);

new Editor(editor, piece);
connectControls(piece, player);
keepDraft(piece, page.key, page.notation);

piece.addEventListener("sheet", () => {
  if (!piece.sheet) return;
  const { title, composer, raga, tala, notes, problems } = piece.sheet;
  find(document, "h1", HTMLElement).textContent = title || "Untitled";
  find(document, "#about", HTMLElement).textContent = [raga, tala, composer].filter(Boolean).join(" · ");
  find(document, "#no-notes", HTMLElement).hidden = notes.length > 0;
  sheet.show(piece.sheet);
  sheet.flag("selected", panel.index === null ? [] : [panel.index]);
  const lines = new Set(problems.map((problem) => problem.line));
  sheet.flag(
    "doubtful",
    notes.flatMap((note, index) => (lines.has(note.line) ? [index] : [])),
  );
});
piece.addEventListener("performance", () => sheet.mark(piece.performance?.notes ?? []));
piece.addEventListener("failure", (event) => failure.replaceChildren(/** @type {CustomEvent} */ (event).detail));
for (const name of ["notation", "settings", "audio"]) piece.addEventListener(name, () => failure.replaceChildren());

sheet.addEventListener("pick", (event) => {
  const index = /** @type {CustomEvent} */ (event).detail;
  transport.seekNote(index);
  sheet.flag("selected", [index]);
  if (!player.playing || panel.index !== null) panel.open(index);
  requestAnimationFrame(() => sheet.reveal(index));
});
panel.addEventListener("close", (event) => {
  sheet.flag("selected", []);
  if (!editor.contains(document.activeElement)) sheet.focusNote(/** @type {CustomEvent} */ (event).detail);
});
panel.addEventListener("changed", () => panel.index !== null && transport.seekNote(panel.index));
editor.addEventListener("input", () => panel.close());

const editToggle = find(document, "#edit", HTMLButtonElement);
/** @param {boolean} shown */
function showEditor(shown) {
  editor.hidden = !shown;
  editToggle.ariaExpanded = String(shown);
  editToggle.textContent = shown ? "Hide editor" : "Edit";
}
showEditor(page.writing || (recall("editor") ?? matchMedia("(min-width: 60rem)").matches));
editor.addEventListener("wanted", () => showEditor(true));
editToggle.addEventListener("click", () => {
  showEditor(!!editor.hidden);
  remember("editor", !editor.hidden);
});

for (const button of document.querySelectorAll("[data-opens]")) {
  const dialog = find(document, `#${button.getAttribute("data-opens")}`, HTMLDialogElement);
  button.addEventListener("click", () => dialog.showModal());
}
const dock = find(document, ".dock", HTMLElement);
new ResizeObserver(() => document.body.style.setProperty("--dock-height", `${dock.offsetHeight}px`)).observe(dock);

document.addEventListener("keydown", (event) => {
  const typing =
    event.target instanceof Element && event.target.closest("input, select, textarea, summary, button:not(.note)");
  if ((event.key === " " && !typing) || (event.key === "Enter" && (event.ctrlKey || event.metaKey))) {
    event.preventDefault();
    transport.toggle();
  }
});

void piece.refresh();

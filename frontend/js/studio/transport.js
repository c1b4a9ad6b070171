/** Play, pause and seek, and everything that follows the sound: the lit note, the curve and the clock. */

import { clock, find } from "../lib/dom.js";
import { PitchCurve, pitchRange } from "../player/curve.js";

/** @import { SheetView } from "../notation/sheet.js" */
/** @import { PlayedNote } from "../notation/types.js" */
/** @import { Player } from "../player/player.js" */
/** @import { Piece } from "./piece.js" */

const CURVE_PX_PER_S = 90;
// Audio elements round a seek, and landing early would light the note before.
const SEEK_NUDGE_S = 0.002;

/** The last note that has begun. @param {PlayedNote[]} notes @param {number} time_s */
function noteAt(notes, time_s) {
  return notes.findLast((note) => note.onset_s <= time_s);
}

export class Transport {
  #piece;
  #player;
  #sheet;
  #button = find(document, "#play", HTMLButtonElement);
  #position = find(document, "#position", HTMLInputElement);
  #clock = find(document, "#clock", HTMLElement);
  #progress = find(document, "#progress", HTMLProgressElement);
  #curve = find(document, "#curve", PitchCurve);
  #range = { low: 0, high: 1200 };
  /** The place in the piece is kept as a note, which stays the same when the tempo does not. */
  #index = 0;
  #time_s = 0;
  #waiting = false;
  #turn = 0;
  #frame = 0;

  /** @param {Piece} piece @param {Player} player @param {SheetView} sheet */
  constructor(piece, player, sheet) {
    this.#piece = piece;
    this.#player = player;
    this.#sheet = sheet;
    this.#button.addEventListener("click", () => this.toggle());
    this.#position.addEventListener("input", () => this.seek(this.#position.valueAsNumber));
    this.#curve.addEventListener("seek", (event) => this.seek(/** @type {CustomEvent} */ (event).detail));
    player.addEventListener("change", () => this.#follow());
    piece.addEventListener("notation", () => this.pause());
    piece.addEventListener("settings", () => this.#active && this.play());
    piece.addEventListener("audio", () => piece.audioUrl && player.load(piece.audioUrl));
    piece.addEventListener("performance", () => this.#receive());
    piece.addEventListener("progress", (event) => {
      const { progress } = /** @type {CustomEvent} */ (event).detail;
      if (progress) this.#progress.value = progress;
    });
  }

  get #active() {
    return this.#waiting || this.#player.playing;
  }

  toggle() {
    if (this.#active) this.pause();
    else void this.play();
  }

  async play() {
    const turn = ++this.#turn;
    this.#player.unlock();
    this.#player.pause();
    this.#wait(true);
    try {
      await this.#piece.render();
      if (turn !== this.#turn) return;
      if (this.#time_s >= (this.#piece.performance?.duration_s ?? 0)) this.#time_s = 0;
      this.#player.time_s = this.#time_s;
      await this.#player.play();
    } catch (error) {
      if (turn !== this.#turn) return;
      this.#piece.discardRender();
      const lost = error instanceof DOMException && error.name === "NotSupportedError";
      this.#piece.report(lost ? "The sound could not be loaded. Press Play to try again." : error);
    } finally {
      if (turn === this.#turn) this.#wait(false);
    }
  }

  pause() {
    this.#turn++;
    this.#player.pause();
    this.#wait(false);
  }

  /** @param {number} index */
  seekNote(index) {
    this.#index = index;
    const note = this.#piece.performance?.notes.find((played) => played.index >= index);
    this.seek(note ? note.onset_s + SEEK_NUDGE_S : 0);
  }

  /** @param {number} time_s */
  seek(time_s) {
    this.#time_s = Math.max(time_s, 0);
    if (this.#player.playing) this.#player.time_s = this.#time_s;
    this.#draw();
  }

  #receive() {
    const { performance } = this.#piece;
    if (!performance) return;
    this.#range = pitchRange(performance, 0, performance.duration_s);
    this.#position.max = String(performance.duration_s);
    this.#player.tuneDrone(performance.tonic_hz, performance.drone).catch((error) => this.#piece.report(error));
    if (this.#index) this.seekNote(this.#index);
    else this.seek(0);
  }

  /** @param {boolean} waiting */
  #wait(waiting) {
    this.#waiting = waiting;
    this.#progress.hidden = !waiting;
    this.#progress.removeAttribute("value");
    this.#follow();
  }

  #follow() {
    cancelAnimationFrame(this.#frame);
    const label = this.#active ? "Pause" : "Play";
    if (this.#button.textContent !== label) this.#button.textContent = label;
    const { performance } = this.#piece;
    if (!this.#waiting && performance) {
      if (this.#player.playing) {
        this.#time_s = this.#player.time_s;
        this.#frame = requestAnimationFrame(() => this.#follow());
      } else if (this.#player.ended) {
        this.#time_s = this.#player.time_s = 0;
      }
    }
    this.#draw();
  }

  #draw() {
    const { performance } = this.#piece;
    const note = performance ? noteAt(performance.notes, this.#time_s) : undefined;
    const sounding = this.#player.playing && note && this.#time_s < note.end_s;
    this.#sheet.flag("sounding", sounding ? [note.index] : []);
    if (!performance) return;
    if (sounding && note.index !== this.#index) this.#sheet.reveal(note.index);
    this.#index = note?.index ?? 0;
    this.#position.value = String(this.#time_s);
    this.#clock.textContent = `${clock(this.#time_s)} / ${clock(performance.duration_s)}`;
    this.#position.ariaValueText = clock(this.#time_s);
    const span_s = Math.max(this.#curve.clientWidth / CURVE_PX_PER_S, 4);
    const from_s = Math.max(this.#time_s - span_s / 3, 0);
    this.#curve.draw(performance, {
      from_s,
      to_s: from_s + span_s,
      ...this.#range,
      cursor_s: this.#time_s,
      shaded: note,
    });
  }
}

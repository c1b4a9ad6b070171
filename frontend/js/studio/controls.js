/** Tempo, tonic, style, levels and downloads. */

import { explain, runJob } from "../lib/api.js";
import { download, find } from "../lib/dom.js";

/** @import { Player } from "../player/player.js" */
/** @import { Piece } from "./piece.js" */

/** @param {string} id */
const input = (id) => find(document, id, HTMLInputElement);
/** @param {string} id */
const select = (id) => find(document, id, HTMLSelectElement);

/** @param {Piece} piece @param {Player} player */
export function connectControls(piece, player) {
  const tempo = input("#tempo");
  const tonic = select("#tonic");
  const ornamented = input("#ornamented");
  const intensity = input("#intensity");
  const [style, tuning, voice] = [select("#style"), select("#tuning"), select("#voice")];

  const show = () => {
    const { settings, sheet } = piece;
    tempo.value = String(settings.tempo_bpm ?? sheet?.tempo_bpm ?? "");
    tonic.value = String(settings.tonic_hz);
    ornamented.checked = settings.style !== "plain";
    if (ornamented.checked) style.value = settings.style;
    intensity.value = String(settings.intensity);
    tuning.value = settings.tuning ?? sheet?.tuning ?? "just";
    voice.value = settings.voice;
  };
  piece.addEventListener("sheet", show);
  piece.addEventListener("settings", show);

  tempo.addEventListener("change", () => {
    if (!tempo.reportValidity()) return;
    const asWritten = !tempo.value || tempo.valueAsNumber === piece.sheet?.tempo_bpm;
    piece.adjust({ tempo_bpm: asWritten ? null : tempo.valueAsNumber });
  });
  tonic.addEventListener("change", () => piece.adjust({ tonic_hz: Number(tonic.value) }));
  ornamented.addEventListener("change", () => piece.adjust({ style: ornamented.checked ? style.value : "plain" }));
  style.addEventListener("change", () => piece.adjust({ style: style.value }));
  intensity.addEventListener("change", () => piece.adjust({ intensity: intensity.valueAsNumber }));
  tuning.addEventListener("change", () => piece.adjust({ tuning: tuning.value }));
  voice.addEventListener("change", () => piece.adjust({ voice: voice.value }));

  for (const part of /** @type {const} */ (["flute", "tambura", "tala"])) {
    const level = input(`#${part}-level`);
    level.addEventListener("input", () => player.setLevel(part, level.valueAsNumber));
    player.setLevel(part, level.valueAsNumber);
  }
  for (const button of document.querySelectorAll("button[data-format]")) {
    button.addEventListener("click", () => save(piece, button.getAttribute("data-format") ?? ""));
  }
}

/** @param {Piece} piece @param {string} format */
async function save(piece, format) {
  const status = find(document, "#download-status", HTMLElement);
  try {
    const job = await runJob(
      "/api/renders/",
      { ...piece.request, format },
      { onProgress: ({ progress }) => status.replaceChildren(`Making the file… ${Math.round(progress * 100)}%`) },
    );
    const [name, url] = Object.entries(job.files)[0];
    download(url, `${piece.sheet?.title || "Kuzhal"}${name.slice(name.lastIndexOf("."))}`);
    status.replaceChildren();
  } catch (error) {
    status.replaceChildren(explain(error));
  }
}

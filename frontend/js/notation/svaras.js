/** Svaras in words and in print. */

/** @type {Record<string, string>} */
const SYLLABLES = { S: "Sa", R: "Ri", G: "Ga", M: "Ma", P: "Pa", D: "Dha", N: "Ni" };

/** "upper Sa", as a student would say it. @param {{svara: string | null, octave: number}} note */
export function spokenName({ svara, octave }) {
  if (svara === null) return "rest";
  return `${octave > 0 ? "upper " : octave < 0 ? "lower " : ""}${SYLLABLES[svara[0]]}`;
}

/** "G3" with its octave dots, for a plot's axis. @param {{svara: string, octave: number}} note */
export function dottedName({ svara, octave }) {
  return svara[0] + (octave > 0 ? "\u0307" : "\u0323").repeat(Math.abs(octave)) + svara.slice(1);
}

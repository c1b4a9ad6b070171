/** Plays a render. Its left channel is the flute and its right the tala; the tambura is a loop of its own. */

import { runJob } from "../lib/api.js";

/** @typedef {"flute" | "tala" | "tambura"} Part */

const FADE_S = 0.03;

export class Player extends EventTarget {
  #audio = new Audio();
  #context = new AudioContext();
  /** @type {Record<Part, GainNode>} */
  #levels = { flute: this.#gain(), tala: this.#gain(), tambura: this.#gain() };
  #droneFade = new GainNode(this.#context, { gain: 0 });
  /** @type {{key: string, source: AudioBufferSourceNode} | null} */
  #drone = null;

  constructor() {
    super();
    const channels = new ChannelSplitterNode(this.#context, { numberOfOutputs: 2 });
    this.#context.createMediaElementSource(this.#audio).connect(channels);
    channels.connect(this.#levels.flute, 0);
    channels.connect(this.#levels.tala, 1);
    this.#droneFade.connect(this.#levels.tambura);
    this.#audio.preload = "auto";
    for (const name of ["playing", "pause"]) {
      this.#audio.addEventListener(name, () => {
        this.#droneFade.gain.setTargetAtTime(this.playing ? 1 : 0, this.#context.currentTime, FADE_S);
        this.dispatchEvent(new Event("change"));
      });
    }
  }

  get playing() {
    return !this.#audio.paused;
  }

  get ended() {
    return this.#audio.ended;
  }

  get time_s() {
    return this.#audio.currentTime;
  }

  set time_s(time_s) {
    this.#audio.currentTime = time_s;
  }

  /** Browsers allow sound only from within a click, so call this before waiting for a render. */
  unlock() {
    void this.#context.resume();
  }

  /** @param {string} url */
  load(url) {
    if (this.#audio.getAttribute("src") !== url || this.#audio.error) this.#audio.src = url;
  }

  play() {
    return this.#audio.play();
  }

  pause() {
    this.#audio.pause();
  }

  /** @param {Part} part @param {number} level From 0 to 1. */
  setLevel(part, level) {
    this.#levels[part].gain.setTargetAtTime(level, this.#context.currentTime, FADE_S);
  }

  /** @param {number} tonic_hz @param {number} string The first string, in semitones above Sa. */
  async tuneDrone(tonic_hz, string) {
    const key = `${tonic_hz} ${string}`;
    if (this.#drone?.key === key) return;
    this.#drone?.source.disconnect();
    const source = new AudioBufferSourceNode(this.#context, { loop: true });
    this.#drone = { key, source };
    try {
      const job = await runJob("/api/drones/", { tonic_hz, string });
      source.buffer = await this.#context.decodeAudioData(await (await fetch(job.files["tambura.flac"])).arrayBuffer());
    } catch (error) {
      if (this.#drone?.source === source) this.#drone = null;
      throw error;
    }
    if (this.#drone?.source !== source) return;
    source.connect(this.#droneFade);
    source.start();
  }

  #gain() {
    const gain = new GainNode(this.#context);
    gain.connect(this.#context.destination);
    return gain;
  }
}

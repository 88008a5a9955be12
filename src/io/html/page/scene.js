// What is shown: the moment of the run, the layers, the selection and the part of the floorplan.

import { bundles } from "./connections.js";
import { boxAround, centerOf, placementsIn } from "./design.js";
import { routingLoad } from "./load.js";
import { Nets } from "./nets.js";
import { Units } from "./numbers.js";

/** How far the picture can be zoomed out and in, from where it fits. */
const ZOOMS = [0.25, 1e6];

/** It sends "select", "step" and "pan", and "change" whenever the picture is out of date in any other way. */
export class Scene extends EventTarget {
  /** @type {number | undefined} */
  module;
  /** @type {number | undefined} */
  net;
  /** @type {number | undefined} */
  channel;
  /** Of the selected module. @type {import("./connections.js").Bundle[]} */
  connections = [];
  /** The modules that the search matches, or that a link has marked. @type {number[]} */
  found = [];
  /** The design's point in the middle of the canvas. @type {Point} */
  center;
  /** @type {Set<string>} */
  layers = new Set();
  /** @type {ReturnType<typeof routingLoad> | undefined} */
  #load;

  /**
   * @param {Data} data
   * @param {HTMLCanvasElement} canvas
   */
  constructor(data, canvas) {
    super();
    this.data = data;
    this.canvas = canvas;
    this.nets = new Nets(data);
    this.units = new Units(data);
    const { wirelength, outline, modules } = data;
    /** @type {Moment} */
    this.result = { title: "Result", wirelength, outline, placements: modules.map(({ at }) => at), step: 0 };
    this.moment = this.result;
    /** One of the stills, or past them for the result and the candidates. */
    this.step = data.stills.length;
    this.center = centerOf(data.view);
    this.zoom = 1;
  }

  get isResult() {
    return this.moment === this.result;
  }

  get placements() {
    return this.moment.placements;
  }

  get load() {
    this.#load ??= routingLoad(this.nets, this.result.placements);
    return this.#load;
  }

  /** The pixels per unit of length at which a rectangle fills the canvas. @param {Rect} rect */
  #filling([, , width, height]) {
    return Math.min(this.canvas.clientWidth / width, this.canvas.clientHeight / height);
  }

  /** Pixels per unit of length. */
  get scale() {
    return 0.94 * this.zoom * this.#filling(this.data.view);
  }

  /** @param {string[]} kinds */
  changed(...kinds) {
    for (const kind of [...kinds, "change"]) this.dispatchEvent(new Event(kind));
  }

  /** The design's point under a pixel of the canvas. @param {Point} pixel @returns {Point} */
  pointAt([x, y]) {
    const { canvas, center, scale } = this;
    return [
      center[0] + (x - canvas.clientWidth / 2) / scale,
      center[1] - (y - canvas.clientHeight / 2) / scale,
    ];
  }

  /** Moves the picture. @param {Point} pixels */
  pan([dx, dy]) {
    this.center = [this.center[0] - dx / this.scale, this.center[1] + dy / this.scale];
    this.dispatchEvent(new Event("pan"));
  }

  /** @param {number} factor @param {Point} pivot The point that stays in place. */
  zoomBy(factor, pivot = this.center) {
    const zoom = Math.min(Math.max(this.zoom * factor, ZOOMS[0]), ZOOMS[1]);
    const [x, y] = [0, 1].map((k) => pivot[k] + ((this.center[k] - pivot[k]) * this.zoom) / zoom);
    this.center = [x, y];
    this.zoom = zoom;
    this.changed();
  }

  fit() {
    [this.center, this.zoom] = [centerOf(this.data.view), 1];
    this.changed();
  }

  /** Brings a rectangle into view, and zooms only if it is too small or too large. @param {Rect} rect */
  reveal(rect) {
    const size = this.scale / this.#filling(rect);
    const [left, top] = this.pointAt([0, 0]);
    const [right, bottom] = this.pointAt([this.canvas.clientWidth, this.canvas.clientHeight]);
    const isInside =
      left <= rect[0] && rect[0] + rect[2] <= right && bottom <= rect[1] && rect[1] + rect[3] <= top;
    const factor = size > 0 ? Math.min(Math.max(size, 0.06), 0.9) / size : 1;
    if (!isInside || factor > 1) {
      this.center = centerOf(rect);
      this.zoomBy(factor);
    }
  }

  /** With none, nothing is selected. @param {{module?: number, net?: number, channel?: number}} choice */
  select({ module, net, channel }) {
    [this.module, this.net, this.channel] = [module, net, channel];
    this.connections = module === undefined ? [] : bundles(this.nets, module);
    this.changed("select");
  }

  /** Frames some modules, and brings them into view. @param {number[]} modules */
  mark(modules) {
    this.found = modules;
    const rects = modules.flatMap((id) => (this.placements[id]?.rect ? [this.placements[id].rect] : []));
    /** @type {Point[]} */
    const corners = rects.flatMap(([x, y, width, height]) => [
      [x, y],
      [x + width, y + height],
    ]);
    if (corners.length) this.reveal(boxAround(corners));
    this.changed();
  }

  /** @param {number} module */
  showModule(module) {
    this.select({ module });
    const at = this.placements[module];
    if (at) this.reveal(at.rect);
  }

  /** @param {number} net */
  showNet(net) {
    this.select({ net });
    const pins = this.nets.pins(net, this.placements);
    if (pins.length) this.reveal(boxAround(pins));
  }

  /** @param {number} channel */
  showChannel(channel) {
    this.goTo(this.data.stills.length);
    this.select({ channel });
    this.reveal(this.data.buses.channels[channel].rect);
  }

  /** @param {string} title @param {number} wirelength @param {Frame} frame @returns {Moment} */
  #momentOf(title, wirelength, frame) {
    return { title, wirelength, outline: frame.outline, placements: placementsIn(frame), step: frame.step };
  }

  /** @param {number} step */
  goTo(step) {
    const still = this.data.stills[step];
    if (!still && this.isResult) return;
    this.step = step;
    this.moment = still ? this.#momentOf(still.title, still.wirelength, still.frame) : this.result;
    this.changed("step");
  }

  /** @param {number} number */
  showCandidate(number) {
    const { statistics, frame } = this.data.candidates[number];
    this.step = this.data.stills.length;
    this.moment = this.#momentOf(`Candidate ${number}`, statistics.wirelength, frame);
    this.changed("step");
  }

  /** Whether its layer is on. @param {number} id */
  isShown(id) {
    const { kind } = this.data.modules[id];
    return kind === "pad" ? this.layers.has("ports") : kind !== "cluster" || this.layers.has("clusters");
  }
}

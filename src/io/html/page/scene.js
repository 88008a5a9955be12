// What is shown: the moment of the run, the layers, the selection and the part of the floorplan.

import { boxAround, centerOf, placementsIn } from "./design.js";
import { routingLoad } from "./load.js";
import { Nets } from "./nets.js";

/** The connections of the selected module that are drawn and listed. */
export const FLY_LINES = 12;
/** How far the picture can be zoomed out and in, from where it fits. */
const ZOOMS = [0.25, 1e6];

/** It sends "select", "step" and "pan", and "change" whenever the picture is out of date in any other way. */
export class Scene extends EventTarget {
  /** @type {number | undefined} */
  module;
  /** @type {number | undefined} */
  net;
  /** Of the selected module. @type {[other: number, weight: number][]} */
  connections = [];
  /** The modules that the search matches. @type {number[]} */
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
    /** @type {Placements} */
    this.result = data.modules.map((module) => module.at);
    this.placements = this.result;
    /** One of the stills, or past them for the result. */
    this.step = data.stills.length;
    this.center = centerOf(data.view);
    this.zoom = 1;
  }

  get isResult() {
    return this.placements === this.result;
  }

  get load() {
    this.#load ??= routingLoad(this.nets, this.result);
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

  /** With neither, nothing is selected. @param {{module?: number, net?: number}} choice */
  select({ module, net }) {
    [this.module, this.net] = [module, net];
    this.connections = module === undefined ? [] : this.nets.connections(module);
    this.changed("select");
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

  /** @param {number} step */
  goTo(step) {
    const still = this.data.stills[step];
    [this.step, this.placements] = [step, still ? placementsIn(this.data, still) : this.result];
    this.changed("step");
  }

  /** Whether its layer is on. @param {number} id */
  isShown(id) {
    const { kind } = this.data.modules[id];
    return kind === "pad" ? this.layers.has("ports") : kind !== "cluster" || this.layers.has("clusters");
  }
}

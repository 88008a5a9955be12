// Draws the scene.

import { boxAround, centerOf, hasMoved, isHairline, overlapOf } from "./design.js";
import { FLY_LINES } from "./scene.js";

/** In pixels. */
export const PAD_SIDE = 6;
const FONT_SIZE = 12;
/** The font shrinks to this share for a name that would not fit otherwise. */
const SMALL_FONT = 0.75;

export class Painter {
  /**
   * @param {import("./scene.js").Scene} scene
   * @param {CanvasRenderingContext2D} pen
   * @param {number} margin The pixels that are drawn beyond each edge of the view.
   */
  constructor(scene, pen, margin) {
    this.scene = scene;
    this.pen = pen;
    this.style = getComputedStyle(scene.canvas);
    this.scale = scene.scale;
    this.corner = scene.pointAt([-margin, -margin]);
    this.size = [scene.canvas.clientWidth + 2 * margin, scene.canvas.clientHeight + 2 * margin];
  }

  /** @param {string} name */
  color(name) {
    return this.style.getPropertyValue(`--${name}`);
  }

  /** @param {Point} point @returns {Point} */
  pixel([x, y]) {
    return [(x - this.corner[0]) * this.scale, (this.corner[1] - y) * this.scale];
  }

  /** In pixels from the upper left, if it is in view. A point gets a pad's size. @param {Rect | undefined} rect */
  box(rect) {
    if (!rect) return undefined;
    const grown = rect[2] === 0 && rect[3] === 0 ? PAD_SIDE : 0;
    const x = (rect[0] - this.corner[0]) * this.scale - grown / 2;
    const y = (this.corner[1] - rect[1] - rect[3]) * this.scale - grown / 2;
    const [width, height] = [rect[2] * this.scale + grown, rect[3] * this.scale + grown];
    const isInView = x < this.size[0] && y < this.size[1] && x + width > 0 && y + height > 0;
    return isInView ? /** @type {Rect} */ ([x, y, width, height]) : undefined;
  }

  /** @param {(Rect | undefined)[]} rects */
  boxes(rects) {
    return rects.map((rect) => this.box(rect)).filter((box) => box !== undefined);
  }

  /** @param {(Rect | undefined)[]} rects @param {string | CanvasPattern} paint */
  fill(rects, paint) {
    this.pen.fillStyle = paint;
    for (const box of this.boxes(rects)) this.pen.fillRect(...box);
  }

  /** @param {string} color @param {number} width @param {number[]} dashes */
  choosePen(color, width, dashes = []) {
    this.pen.strokeStyle = this.color(color);
    this.pen.lineWidth = width;
    this.pen.setLineDash(dashes);
  }

  /** @param {(Rect | undefined)[]} rects @param {Parameters<Painter["choosePen"]>} pen */
  frame(rects, ...pen) {
    this.choosePen(...pen);
    for (const box of this.boxes(rects)) this.pen.strokeRect(...box);
  }

  /** @param {Point[][]} lines @param {Parameters<Painter["choosePen"]>} pen */
  lines(lines, ...pen) {
    this.choosePen(...pen);
    for (const [from, to] of lines) {
      this.pen.beginPath();
      this.pen.moveTo(...this.pixel(from));
      this.pen.lineTo(...this.pixel(to));
      this.pen.stroke();
    }
  }

  /** @param {Point[]} points @param {string} color @param {number} radius */
  dots(points, color, radius) {
    this.pen.fillStyle = this.color(color);
    for (const point of points) {
      this.pen.beginPath();
      this.pen.arc(...this.pixel(point), radius, 0, 2 * Math.PI);
      this.pen.fill();
    }
  }

  /** @param {string} color */
  hatching(color) {
    const tile = new OffscreenCanvas(8, 8);
    const pen = tile.getContext("2d");
    if (pen) pen.fillStyle = this.color(color);
    for (let at = 0; at < 8; at++) pen?.fillRect(at, 7 - at, 1.5, 1);
    return this.pen.createPattern(tile, "repeat") ?? this.color(color);
  }

  /** @param {number} id */
  rectOf(id) {
    return this.scene.placements[id]?.rect;
  }

  /** @param {Module["kind"]} kind */
  modules(kind) {
    const rects = this.scene.data.modules.map((module, id) =>
      module.kind === kind ? this.rectOf(id) : undefined,
    );
    const boxes = this.boxes(rects);
    const { pen } = this;
    // Rectangles at whole pixels are filled many times faster than others are stroked.
    const pass = (/** @type {string} */ color, /** @type {number} */ inset) => {
      pen.fillStyle = this.color(color);
      for (const [x, y, width, height] of boxes) {
        const [left, top] = [Math.round(x), Math.round(y)];
        const [across, down] = [Math.round(x + width) - left, Math.round(y + height) - top];
        if (inset === 0) pen.fillRect(left, top, across + 1, down + 1);
        else if (across > 1 && down > 1) pen.fillRect(left + 1, top + 1, across - 1, down - 1);
      }
    };
    // Where modules may overlap, the edges of each must show through the others.
    if (
      kind !== "pad" &&
      kind !== "cluster" &&
      !(this.scene.isResult && !this.scene.data.violations.length)
    ) {
      pen.globalAlpha = 0.6;
      this.fill(rects, this.color(kind));
      pen.globalAlpha = 1;
      this.frame(rects, "edge", boxes.length > 1000 ? 0.5 : 1);
      return;
    }
    pass(kind === "pad" || kind === "cluster" ? kind : "edge", 0);
    pass(kind, 1);
  }

  /** Each module's name in the longest form that fits, and on hard ones the corner that was the lower left. */
  names() {
    const { pen, scene } = this;
    Object.assign(pen, {
      font: `${FONT_SIZE}px system-ui, sans-serif`,
      textAlign: "center",
      textBaseline: "middle",
      lineJoin: "round",
    });
    pen.fillStyle = this.color("ink");
    scene.data.modules.forEach(({ labels, kind, aspects, at }, id) => {
      const box = labels && this.box(this.rectOf(id));
      if (!labels || !box || !at || Math.min(box[2], box[3]) < FONT_SIZE) return;
      const [[x, y], [, , width, height]] = [centerOf(box), box];
      if (!aspects) {
        const [across, upward] = scene.data.turns[at.orientation];
        const [dx, dy] = [-across[0] - upward[0], across[1] + upward[1]];
        const [u, v, notch] = [
          x + (dx * width) / 2,
          y + (dy * height) / 2,
          Math.min(width / 4, height / 4, 9),
        ];
        pen.fill(new Path2D(`M${u} ${v}h${-dx * notch}l${dx * notch} ${-dy * notch}z`));
      }
      const room = Math.max(width, height) - 4;
      const text = labels.find((label) => SMALL_FONT * pen.measureText(label).width < room);
      if (!text) return;
      const length = pen.measureText(text).width;
      const size = Math.min(room / length, 1);
      pen.save();
      pen.translate(x, y);
      pen.rotate(width >= height || length < width - 4 ? 0 : -Math.PI / 2);
      pen.scale(size, size);
      this.choosePen(kind, 3);
      pen.strokeText(text, 0, 0);
      pen.fillText(text, 0, 0);
      pen.restore();
    });
  }

  load() {
    const { columns, rows, loads, peak } = this.scene.load;
    const image = new OffscreenCanvas(columns, rows);
    const pen = image.getContext("2d");
    const box = this.box(this.scene.data.outline);
    if (!pen || !box || !(peak > 0)) return;
    pen.fillStyle = this.color("load");
    loads.forEach((load, bin) => {
      pen.globalAlpha = 0.85 * (load / peak) ** 1.5;
      pen.fillRect(bin % columns, rows - 1 - Math.floor(bin / columns), 1, 1);
    });
    this.pen.drawImage(image, ...box);
  }

  /** A line leads from where each module was to a dot where it is. */
  moves() {
    const { data } = this.scene;
    const ways = data.modules.flatMap(({ at, kind }, id) => {
      const before = data.baseline?.[id];
      return at && before && kind !== "cluster" && hasMoved(data, id) ? [[before.rect, at.rect]] : [];
    });
    const isFew = ways.length <= 200;
    if (isFew)
      this.frame(
        ways.map(([before]) => before),
        "ink",
        1,
        [2, 3],
      );
    this.lines(
      ways.map((rects) => rects.map(centerOf)),
      "ink",
      isFew ? 1.5 : 0.5,
    );
    if (isFew)
      this.dots(
        ways.map(([, now]) => centerOf(now)),
        "ink",
        3,
      );
  }

  /** Modules that only touch too closely get a thin frame, so that the real trouble stands out. */
  faults() {
    const { data } = this.scene;
    const rectsOf = (/** @type {Violation[]} */ violations) =>
      [...new Set(violations.flatMap((violation) => violation.modules))].map((id) => this.rectOf(id));
    const serious = data.violations.filter((violation) => !isHairline(data, violation));
    const faulty = rectsOf(serious.length ? serious : data.violations);
    this.frame(rectsOf(data.violations), "fault", 1);
    this.fill(faulty, this.hatching("fault"));
    this.frame(faulty, "fault", 2);
    this.fill(
      serious.map((violation) => overlapOf(data, violation)),
      this.color("fault"),
    );
  }

  selection() {
    const { module: id, net, nets, placements, connections, data } = this.scene;
    if (net !== undefined) {
      const pins = nets.pins(net, placements);
      const box = boxAround(pins);
      this.frame(
        nets.modules(net).map((member) => this.rectOf(member)),
        "accent",
        2,
      );
      this.frame([box], "ink", 1, [4, 3]);
      this.lines(
        pins.map((pin) => [centerOf(box), pin]),
        "ink",
        1.5,
      );
      this.dots(pins, "ink", 3.5);
    }
    const rect = id === undefined ? undefined : this.rectOf(id);
    if (id === undefined || !rect) return;
    this.frame([data.modules[id].fence, data.modules[id].guide], "fence", 3, [6, 4]);
    this.frame([rect], "accent", 4);
    for (const [other, weight] of connections.slice(0, FLY_LINES)) {
      const end = this.rectOf(other);
      if (!end) continue;
      this.lines([[centerOf(rect), centerOf(end)]], "ink", 0.75 + 4 * (weight / connections[0][1] || 0));
      this.dots([centerOf(end)], "ink", 3);
    }
    const pins = nets.ofModule[id].flatMap((own) => nets.pins(own, placements, (other) => other === id));
    this.dots(pins, "accent", 3);
  }

  all() {
    const { data, layers, isResult, step, found } = this.scene;
    const outline = data.stills[step]?.outline ?? data.outline;
    // These are known for the result alone.
    const shows = (/** @type {string} */ layer) => isResult && layers.has(layer);
    this.fill([outline], this.color("floor"));
    if (layers.has("clusters")) this.modules("cluster");
    if (layers.has("blockages") && data.blockages.length) {
      this.fill(data.blockages, this.hatching("faint"));
      this.frame(data.blockages, "faint", 1);
    }
    if (shows("halos"))
      this.fill(
        data.modules.map((module) => module.halo),
        this.color("halo"),
      );
    for (const kind of /** @type {const} */ (["fixed", "soft", "hard"])) this.modules(kind);
    if (shows("load")) this.load();
    if (shows("violations") && data.violations.length) this.faults();
    if (layers.has("fences"))
      this.frame(
        data.modules.map((module) => module.fence),
        "fence",
        1.5,
        [6, 4],
      );
    this.frame([outline], "ink", 1.5);
    if (layers.has("ports")) this.modules("pad");
    for (const { lines, width, holds } of shows("constraints") ? data.constraints : []) {
      this.lines(lines, holds ? "constraint" : "fault", width, holds ? [] : [5, 3]);
    }
    if (shows("moves")) this.moves();
    this.frame(
      found.map((id) => this.rectOf(id)),
      "accent",
      2,
    );
    this.selection();
    if (layers.has("names")) this.names();
  }
}

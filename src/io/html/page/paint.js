// Draws the scene.

import { FLY_LINES, meanOver } from "./connections.js";
import { boxAround, centerOf, cornersOf, hasMoved, pointOn } from "./design.js";
import { Pen } from "./pen.js";

/** In pixels. */
const FONT_SIZE = 12;
/** The font shrinks to this share for a name that would not fit otherwise. */
const SMALL_FONT = 0.75;

export class Painter extends Pen {
  /** @param {number} id */
  rectOf(id) {
    return this.scene.placements[id]?.rect;
  }

  /** The outlines of those that are in view. @param {number[]} ids */
  outlines(ids) {
    const { data, placements } = this.scene;
    return ids.flatMap((id) => {
      const [at, box] = [placements[id], this.box(this.rectOf(id))];
      if (!at || !box) return [];
      const path = data.modules[id].polygon ? this.path(cornersOf(data, id, at)) : new Path2D();
      if (!data.modules[id].polygon) path.rect(...box);
      return [path];
    });
  }

  /** @param {number[]} ids @param {string | CanvasPattern} paint */
  shade(ids, paint) {
    this.pen.fillStyle = paint;
    for (const path of this.outlines(ids)) this.pen.fill(path);
  }

  /** @param {number[]} ids @param {Parameters<Pen["choosePen"]>} pen */
  trace(ids, ...pen) {
    this.choosePen(...pen);
    for (const path of this.outlines(ids)) this.pen.stroke(path);
  }

  /** @param {Module["kind"]} kind */
  modules(kind) {
    const rects = this.scene.data.modules.map((module, id) =>
      module.kind === kind && !module.polygon ? this.rectOf(id) : undefined,
    );
    const boxes = this.boxes(rects);
    const { pen } = this;
    const polygons = [...this.scene.data.modules.entries()]
      .filter(([, each]) => each.kind === kind && each.polygon)
      .map(([id]) => id);
    const mayOverlap =
      kind !== "pad" && kind !== "cluster" && !(this.scene.isResult && !this.scene.data.violations.length);
    pen.globalAlpha = mayOverlap ? 0.6 : 1;
    this.shade(polygons, this.color(kind));
    pen.globalAlpha = 1;
    this.trace(polygons, "edge", 1);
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
    if (mayOverlap) {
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
    scene.data.modules.forEach(({ labels, kind, aspects, polygon }, id) => {
      const at = scene.placements[id];
      const largest = at && polygon?.largest.map((corner) => pointOn(scene.data, at, corner));
      const box = labels && this.box(largest ? boxAround(largest) : at?.rect);
      if (!labels || !box || !at || Math.min(box[2], box[3]) < FONT_SIZE) return;
      const [[x, y], [, , width, height]] = [centerOf(box), box];
      if (!aspects && !polygon) {
        const [across, upward] = scene.data.orientations[at.orientation].axes;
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
      const before = data.baseline?.former[id];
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

  /** Modules that are only off their grid get a thin frame, so that the real trouble stands out. */
  faults() {
    const { violations } = this.scene.data;
    const offenders = (/** @type {Violation[]} */ some) => [
      ...new Set(some.flatMap(({ modules }) => modules)),
    ];
    const serious = violations.filter(({ kind }) => kind !== "off_grid");
    const faulty = offenders(serious.length ? serious : violations);
    this.trace(offenders(violations), "fault", 1);
    this.shade(faulty, this.hatching("fault"));
    this.trace(faulty, "fault", 2);
    this.fill(
      violations.map(({ common }) => common ?? undefined),
      this.color("fault"),
    );
  }

  /** The fuller a channel is, the stronger its shade. One that is too full is hatched. */
  channels() {
    for (const { rect, room, load } of this.scene.data.buses.channels) {
      const isTooFull = load > room * (1 + 1e-6);
      this.pen.globalAlpha = isTooFull ? 1 : 0.1 + 0.6 * (load / room || 0);
      this.fill([rect], isTooFull ? this.hatching("fault") : this.color("load"));
      if (isTooFull) this.frame([rect], "fault", 2);
    }
    this.pen.globalAlpha = 1;
  }

  /** A thin route is drawn a pixel wide. @param {Route[]} routes @param {string} color */
  routes(routes, color) {
    this.pen.globalAlpha = 0.45;
    this.pen.fillStyle = this.color(color);
    for (const [x, y, width, height] of this.boxes(routes.flatMap(({ bands }) => bands))) {
      this.pen.fillRect(x, y, Math.max(width, 1), Math.max(height, 1));
    }
    this.pen.globalAlpha = 1;
  }

  /** @param {number[]} numbers */
  highlight(numbers) {
    const { routes, pins } = this.scene.data.buses;
    if (!this.scene.isResult) return;
    this.routes(
      numbers.map((number) => routes[number]),
      "accent",
    );
    this.lines(
      pins.filter(({ route }) => numbers.includes(route)).map(({ ends }) => ends),
      "accent",
      6,
    );
  }

  /** @param {number} net */
  selectedNet(net) {
    const { nets, placements, isResult } = this.scene;
    this.trace(nets.modules(net), "accent", 2);
    if (isResult && nets.routes[net].length) return this.highlight(nets.routes[net]);
    const pins = nets.pins(net, placements);
    const box = boxAround(pins);
    this.frame([box], "ink", 1, [4, 3]);
    this.lines(
      pins.map((pin) => [centerOf(box), pin]),
      "ink",
      1.5,
    );
    this.dots(pins, "ink", 3.5);
  }

  /** A line leads to the middle of each bundle. @param {number} id */
  selectedModule(id) {
    const { nets, placements, connections, data } = this.scene;
    const rect = this.rectOf(id);
    if (!rect) return;
    this.frame([data.modules[id].fence, data.modules[id].guide], "fence", 3, [6, 4]);
    this.trace([id], "accent", 4);
    for (const bundle of connections.slice(0, FLY_LINES)) {
      const [x, y] = [0, 1].map((k) => meanOver(bundle, placements, (other) => centerOf(other)[k]));
      if (Number.isNaN(x)) continue;
      this.lines([[centerOf(rect), [x, y]]], "ink", 0.75 + 4 * (bundle.weight / connections[0].weight || 0));
      this.dots([[x, y]], "ink", 3);
    }
    const pins = nets.ofModule[id].flatMap((own) => nets.pins(own, placements, (other) => other === id));
    this.dots(pins, "accent", 3);
  }

  selection() {
    const { module, net, channel, data, isResult } = this.scene;
    if (net !== undefined) this.selectedNet(net);
    if (module !== undefined) this.selectedModule(module);
    if (channel !== undefined && isResult) {
      this.highlight(data.buses.channels[channel].routes);
      this.frame([data.buses.channels[channel].rect], "accent", 3);
    }
  }

  all() {
    const { data, layers, isResult, moment, found } = this.scene;
    // These are known for the result alone.
    const shows = (/** @type {string} */ layer) => isResult && layers.has(layer);
    this.fill([moment.outline], this.color("floor"));
    if (layers.has("clusters")) this.modules("cluster");
    if (layers.has("blockages") && data.blockages.length) {
      this.fill(data.blockages, this.hatching("faint"));
      this.frame(data.blockages, "faint", 1);
    }
    if (shows("halos"))
      this.fill(
        data.modules.flatMap(({ halo }) => halo ?? []),
        this.color("halo"),
      );
    for (const kind of /** @type {const} */ (["fixed", "soft", "hard"])) this.modules(kind);
    if (shows("load")) this.load();
    if (shows("channels")) this.channels();
    if (shows("buses")) this.routes(data.buses.routes, "bus");
    if (shows("pins"))
      this.lines(
        data.buses.pins.map(({ ends }) => ends),
        "bus",
        4,
      );
    if (shows("violations") && data.violations.length) this.faults();
    if (layers.has("fences"))
      this.frame(
        data.modules.map(({ fence }) => fence),
        "fence",
        1.5,
        [6, 4],
      );
    this.frame([moment.outline], "ink", 1.5);
    if (layers.has("ports")) this.modules("pad");
    for (const { lines, width, holds } of shows("constraints") ? data.constraints : []) {
      this.lines(lines, holds ? "constraint" : "fault", width, holds ? [] : [5, 3]);
    }
    if (shows("moves")) this.moves();
    this.trace(found, "accent", 2);
    this.selection();
    if (layers.has("names")) this.names();
  }
}

// Draws shapes that are given in the design's coordinates.

/** In pixels. */
export const PAD_SIDE = 6;

export class Pen {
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

  /** @param {(Rect | undefined)[]} rects @param {Parameters<Pen["choosePen"]>} pen */
  frame(rects, ...pen) {
    this.choosePen(...pen);
    for (const box of this.boxes(rects)) this.pen.strokeRect(...box);
  }

  /** @param {Point[][]} lines @param {Parameters<Pen["choosePen"]>} pen */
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

  /** @param {Point[]} corners */
  path(corners) {
    return new Path2D(`M${corners.map((corner) => this.pixel(corner).join(" ")).join("L")}z`);
  }
}

// Pins, lengths and connections.

import { boxAround, pointOn } from "./design.js";

export class Nets {
  /** @param {Data} data */
  constructor(data) {
    this.data = data;
    this.weights = data.nets.weights;
    /** Net `k` has the pins from `starts[k]` up to `starts[k + 1]`. */
    this.starts = [0];
    /** @type {number[][]} */
    this.ofModule = data.modules.map(() => []);
    /** The numbers of each net's routes. @type {number[][]} */
    this.routes = this.weights.map(() => []);
    for (const [number, { net }] of data.buses.routes.entries()) this.routes[net].push(number);
    data.nets.degrees.forEach((degree, net) => {
      this.starts.push(this.starts[net] + degree);
      for (const id of this.modules(net)) {
        if (this.ofModule[id].at(-1) !== net) this.ofModule[id].push(net);
      }
    });
  }

  /** @param {number} net */
  name(net) {
    return this.data.nets.names[net] || `net ${net}`;
  }

  /** The module of each pin. @param {number} net */
  modules(net) {
    return this.data.nets.modules.slice(this.starts[net], this.starts[net + 1]);
  }

  /**
   * The pins on placed modules that are `wanted`.
   * @param {number} net
   * @param {Placements} placements
   * @param {(id: number) => boolean} wanted
   */
  pins(net, placements, wanted = () => true) {
    const { modules, offsets } = this.data.nets;
    /** @type {Point[]} */
    const points = [];
    for (let pin = this.starts[net]; pin < this.starts[net + 1]; pin++) {
      const at = placements[modules[pin]];
      if (at && wanted(modules[pin]))
        points.push(pointOn(this.data, at, [offsets[2 * pin], offsets[2 * pin + 1]]));
    }
    return points;
  }

  /** Half the perimeter of a net's box, without its weight; NaN if a pin has no position. @param {number} net @param {Placements} placements */
  length(net, placements) {
    const pins = this.pins(net, placements);
    const box = boxAround(pins);
    return pins.length < this.data.nets.degrees[net] ? Number.NaN : box[2] + box[3];
  }

  /**
   * The modules that share nets with one, the strongest first. A net's weight is shared among its others.
   * @param {number} id
   * @returns {[other: number, weight: number][]}
   */
  connections(id) {
    /** @type {Map<number, number>} */
    const weights = new Map();
    for (const net of this.ofModule[id]) {
      const others = new Set(this.modules(net).filter((other) => other !== id));
      for (const other of others) {
        weights.set(other, (weights.get(other) ?? 0) + this.weights[net] / others.size);
      }
    }
    return [...weights].sort((a, b) => b[1] - a[1]);
  }

  /**
   * The least shift of a module that makes its wires shortest while all others stay: to the weighted median of
   * its nets' ends.
   * @param {number} id
   * @param {Placements} placements
   * @returns {Point}
   */
  bestShift(id, placements) {
    const shift = (/** @type {number} */ k) => {
      const ends = this.ofModule[id].flatMap((net) => {
        const others = this.pins(net, placements, (other) => other !== id);
        const own = boxAround(this.pins(net, placements, (other) => other === id));
        const rest = boxAround(others);
        const shifts = [rest[k] - own[k], rest[k] + rest[k + 2] - own[k] - own[k + 2]];
        return others.length ? shifts.map((by) => ({ by, weight: this.weights[net] })) : [];
      });
      ends.sort((a, b) => a.by - b.by);
      const half = (ends.reduce((sum, end) => sum + end.weight, 0) / 2) * (1 - 1e-9);
      const [low, high] = [ends, [...ends].reverse()].map((order) => {
        let passed = 0;
        for (const { by, weight } of half > 0 ? order : []) {
          passed += weight;
          if (passed >= half) return by;
        }
        return 0;
      });
      return Math.min(Math.max(low, 0), high);
    };
    return [shift(0), shift(1)];
  }
}

// Where a scene's nodes fall in one view, and how they can be drawn at this zoom.

import { clamp } from "./dom.js";

const MOST_DISCS = 1100;
const LEAST_DISC_SPACING = 7;
const THINNED_RING_SPACING = 24;

export class Projection {
  constructor(camera, width, height) {
    const { scene } = camera;
    Object.assign(this, { width, height, scale: camera.scale(width, height), centre: [camera.x, camera.y] });
    this.x = scene.x.map((x) => this.toX(x));
    this.y = scene.y.map((y) => this.toY(y));
    this.spacing = clamp(scene.spacing * this.scale, 1, 56);
    this.reach = scene.reach * this.scale;
    this.visible = [];
    for (let node = 0; node < this.x.length; node++) {
      const [x, y] = [this.x[node], this.y[node]];
      if (x > -30 && x < width + 30 && y > -30 && y < height + 30) this.visible.push(node);
    }
    // A crowd is painted as a field of pixels, with rings on a sample of the nodes.
    this.crowded = this.visible.length > MOST_DISCS;
    const roomy = !this.crowded && this.spacing >= LEAST_DISC_SPACING;
    this.radius = this.crowded ? 0 : clamp(0.3 * this.spacing, 2.2, 13);
    this.ringed = roomy ? this.visible : this.spreadOut(THINNED_RING_SPACING);
    this.ringRadius = roomy ? Math.max(0.62 * this.spacing, this.radius + 4) : THINNED_RING_SPACING / 2;
  }

  toX = (x) => this.width / 2 + (x - this.centre[0]) * this.scale;
  toY = (y) => this.height / 2 - (y - this.centre[1]) * this.scale;

  toLayout(x, y) {
    return [this.centre[0] + (x - this.width / 2) / this.scale, this.centre[1] - (y - this.height / 2) / this.scale];
  }

  /** The node nearest the middle of each square of a grid. */
  spreadOut(side) {
    const best = new Map();
    for (const node of this.visible) {
      const [across, down] = [this.x[node] / side, this.y[node] / side];
      const square = Math.floor(across) + 4096 * Math.floor(down);
      const off = Math.hypot(across - Math.floor(across) - 0.5, down - Math.floor(down) - 0.5);
      if (off < (best.get(square)?.off ?? 0.45)) best.set(square, { node, off });
    }
    return Array.from(best.values(), ({ node }) => node);
  }

  /** For each pixel the nearest node within reach, or −1. Colouring is then one look-up a pixel. */
  get owners() {
    if (this.ownerMap) return this.ownerMap;
    const { width, height } = this;
    const owners = new Int32Array(width * height).fill(-1);
    const reach = clamp(this.reach, 1.6, 12);
    const nearest = new Float32Array(width * height).fill(reach * reach);
    for (const node of this.visible) {
      const [x, y] = [this.x[node] - 0.5, this.y[node] - 0.5];
      for (let row = Math.max(0, Math.ceil(y - reach)); row <= Math.min(height - 1, y + reach); row++) {
        for (let column = Math.max(0, Math.ceil(x - reach)); column <= Math.min(width - 1, x + reach); column++) {
          const [pixel, distance] = [row * width + column, (column - x) ** 2 + (row - y) ** 2];
          if (distance < nearest[pixel]) {
            nearest[pixel] = distance;
            owners[pixel] = node;
          }
        }
      }
    }
    return (this.ownerMap = owners);
  }

  /** The node nearest a point, or −1. With a direction, the next node that way. */
  nearest(x, y, reach, direction) {
    let found = -1;
    for (const node of this.visible) {
      const [dx, dy] = [this.x[node] - x, this.y[node] - y];
      let distance = Math.hypot(dx, dy);
      if (direction) {
        const along = dx * direction[0] + dy * direction[1];
        distance = along > 0.3 * distance ? 3 * distance - 2 * along : Infinity;
      }
      if (distance < reach) [found, reach] = [node, distance];
    }
    return found;
  }
}

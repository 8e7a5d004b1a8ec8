// The nodes in a row, worst to best: each estimate with its confidence interval, against the truth.

import { clamp, html, onResize, sizedContext } from "./dom.js";
import { tickLabel } from "./format.js";

const [LEFT, TOP, BOTTOM] = [34, 16, 3];

export class Lineup {
  constructor(theme) {
    this.theme = theme;
    this.canvas = html("canvas", { role: "img", "aria-label": "Estimates and widths against the true rewards" });
    this.element = html("div", { class: "sb-lineup" }, this.canvas);
    onResize(this.element, (width, height) => {
      Object.assign(this, { width, height, context: sizedContext(this.canvas, width, height) });
      this.draw();
    });
  }

  draw(content = this.content) {
    this.content = content;
    if (!content || !this.context) return;
    const { context, width, height, theme } = this;
    const { order, truth, range, mean, widths, confidence, hidden, pick, colour, title } = content;
    const pad = 0.45 * (range[2] - range[0]) || 1;
    const [low, high] = [range[0] - pad, range[2] + pad];
    const toY = (value) => clamp(TOP + ((high - value) / (high - low)) * (height - TOP - BOTTOM), TOP, height - BOTTOM);
    const gap = (width - LEFT - 6) / order.length;
    const toX = (place) => LEFT + (place + 0.5) * gap;
    const stride = Math.ceil(2.5 / gap);
    const [thickness, dot] = [clamp(0.6 * gap * stride, 1.5, 7), clamp(0.8 * gap, 2.4, 6)];
    const bar = (place, across, opacity) => {
      const node = order[place];
      const [top, bottom] = [1, -1].map((sign) => toY(mean[node] + sign * confidence * widths[node]));
      context.globalAlpha = opacity;
      context.fillRect(toX(place) - across / 2, top, across, bottom - top);
      context.globalAlpha = 1;
      context.fillRect(toX(place) - dot / 2, toY(mean[node]) - dot / 2, dot, dot);
    };
    context.clearRect(0, 0, width, height);
    context.fillStyle = colour;
    for (let place = order.length - 1; place >= 0; place -= stride) {
      if (!hidden?.(order[place])) bar(place, thickness, 0.25);
    }
    Object.assign(context, { strokeStyle: theme.ink, fillStyle: theme.ink, lineWidth: 1.5 });
    context.beginPath();
    for (let place = order.length - 1; place >= 0; place -= stride) context.lineTo(toX(place), toY(truth[order[place]]));
    context.stroke();
    if (pick != null) bar(order.indexOf(pick), 2, 1);
    Object.assign(context, { font: `12px ${theme.font}`, fillStyle: theme.faint(0.8), textAlign: "right" });
    for (const tick of [range[0], range[2]]) context.fillText(tickLabel(Number(tick.toPrecision(2))), LEFT - 4, toY(tick) + 4);
    context.textAlign = "left";
    context.fillText(title, 0, 11, width);
  }
}

// What every chart shares: the look of its axes, its size, and its life across updates and themes.

import { bytes } from "./format.js";
import { colour } from "./theme.js";

export const FONT = getComputedStyle(document.body).fontFamily;

export function axis(options) {
  return {
    font: `12px ${FONT}`,
    stroke: () => colour("--muted"),
    grid: { stroke: () => colour("--line", 0.7), width: 1 },
    ticks: { show: false },
    ...options,
  };
}

/** Ticks at multiples of a power of two, which read as round sizes. */
export function byteAxis(options) {
  return axis({
    incrs: Array.from({ length: 63 }, (_, power) => 2 ** power),
    values: (_, splits) => splits.map((size) => (size ? bytes(size) : "0")),
    ...options,
  });
}

/** A uPlot chart that fills its host, which holds it as `plot`. */
export class Plot {
  #host;
  #shape;
  #observer = new ResizeObserver(() => this.#host.plot?.setSize(this.#size()));
  #repaint = () => this.#host.plot?.redraw(false, true);

  constructor(host) {
    this.#host = host;
    this.#observer.observe(host);
    addEventListener("themechange", this.#repaint);
  }

  /** Shows the data. The chart is made anew, from options(), only when `shape` has changed. */
  show(shape, options, data) {
    if (this.#host.plot && shape === this.#shape) {
      this.#host.plot.setData(data);
      return;
    }
    this.#shape = shape;
    this.#host.plot?.destroy();
    this.#host.plot = new uPlot({ ...this.#size(), legend: { show: false }, ...options() }, data, this.#host);
  }

  redraw() {
    this.#host.plot?.redraw(false);
  }

  close() {
    this.#observer.disconnect();
    removeEventListener("themechange", this.#repaint);
    this.#host.plot?.destroy();
  }

  #size() {
    return { width: Math.max(200, this.#host.clientWidth), height: Math.max(120, this.#host.clientHeight) };
  }
}

// A chart of miss ratio against cache size.

import { drawGround, drawPins } from "./marks.js";
import { Plot, axis, byteAxis } from "./plot.js";
import { colour } from "./theme.js";

/** Between points a curve is straight in size, so a log axis needs extra samples to bend it. */
const LOG_SAMPLES = 160;

/**
 * A curve's ratio and margin at any size, as the advice reads them: from all misses at size 0,
 * linear between points, and level after the last.
 */
export function valueAt(points, size) {
  let last = { size: 0, ratio: 1, margin: 0 };
  for (const point of points) {
    if (point.size === size) return point;
    if (point.size > size) {
      const between = (key) => last[key] + ((size - last.size) / (point.size - last.size)) * (point[key] - last[key]);
      return { size, ratio: between("ratio"), margin: between("margin") };
    }
    last = point;
  }
  return last;
}

/** The smallest and largest size to show, which are never equal. */
export function extent(curves, ...also) {
  const sizes = [...curves.flatMap((curve) => curve.points.map((point) => point.size)), ...also].filter((size) => size > 0);
  const [low, high] = [Math.min(...sizes), Math.max(...sizes)];
  return low < high ? [low, high] : [low / 2, high * 2];
}

function sampleSizes({ curves, log, range: [low, high] }) {
  const own = curves.flatMap((curve) => curve.points.map((point) => point.size)).filter((size) => size >= low);
  const extra = log ? Array.from({ length: LOG_SAMPLES }, (_, i) => low * (high / low) ** (i / LOG_SAMPLES)) : [0];
  return [...new Set([...own, ...extra, high])].sort((a, b) => a - b);
}

/** Three columns a curve: the top of its margin, the bottom, and the curve. */
function columns(curve, sizes, { log, ceiling = 1 }) {
  const from = log && !curve.hull ? curve.points[0].size : 0;
  const last = curve.points.at(-1).size;
  return [1, -1, 0].map((side) => sizes.map((size) => {
    if (size < from || (size > last && (side !== 0 || !curve.complete))) return null;
    const { ratio, margin } = valueAt(curve.points, size);
    return Math.min(ceiling, Math.max(0, ratio + side * margin));
  }));
}

function logSplits(plot, _, min, max) {
  const powers = Math.log2(max / min);
  const step = Math.max(1, Math.ceil(powers / (plot.width / 80)));
  const first = Math.ceil(Math.log2(min) / step) * step;
  const splits = Array.from({ length: 64 }, (_, i) => 2 ** (first + i * step)).filter((size) => size <= max);
  return splits.length > 1 ? splits : [min, max];
}

export class CurvePlot extends Plot {
  #view;
  #marks = {};
  #onPoint;

  /** onPoint(size, clicked) follows the pointer; the size is null when it leaves. */
  constructor(host, onPoint) {
    super(host);
    this.#onPoint = onPoint;
  }

  /**
   * view: { curves, log, range, ceiling }, where no ratio is drawn above the ceiling, by default 1.
   * A curve is { name, colour, dash, width, hull, complete, points },
   * where a complete one runs level past its last point, and a point is { size, ratio, margin }.
   */
  draw(view) {
    this.#view = view;
    const sizes = sampleSizes(view);
    const shape = JSON.stringify([view.log, view.curves.map((curve) => ({ ...curve, points: null }))]);
    this.show(shape, () => this.#options(), [sizes, ...view.curves.flatMap((curve) => columns(curve, sizes, view))]);
  }

  mark(marks) {
    this.#marks = marks;
    this.redraw();
  }

  #options() {
    const { curves, log, ceiling = 1 } = this.#view;
    const points = { show: false };
    const edge = { stroke: "transparent", points };
    return {
      padding: [22, 26, 0, 0],
      pxAlign: 0,
      cursor: { x: false, y: false, points, drag: { x: false, y: false } },
      scales: {
        x: { time: false, distr: log ? 3 : 1, range: () => [log ? this.#view.range[0] : 0, this.#view.range[1]] },
        y: { range: (_, __, max) => [0, Math.min(ceiling, (max || 1) * 1.08)] },
      },
      axes: [
        byteAxis(log ? { size: 30, splits: logSplits, filter: (_, splits) => splits } : { size: 30, space: 70 }),
        axis({ size: 48, space: 40,
          values: (_, splits) => splits.map((ratio) => `${Number((ratio * 100).toFixed(3))}%`) }),
      ],
      series: [{}, ...curves.flatMap((curve) => [
        { ...edge, label: `${curve.name} high` },
        { ...edge, label: `${curve.name} low` },
        { label: curve.name, stroke: () => colour(curve.colour), width: curve.width ?? 1.75, points,
          dash: curve.dash?.map((length) => length * devicePixelRatio) },
      ])],
      bands: curves.map((curve, i) => ({ series: [3 * i + 1, 3 * i + 2], fill: () => colour(curve.colour, curves.length > 7 ? 0.07 : 0.13) })),
      hooks: {
        drawAxes: [(plot) => drawGround(plot, this.#marks)],
        draw: [(plot) => drawPins(plot, this.#marks)],
        init: [(plot) => this.#listen(plot)],
      },
    };
  }

  #listen(plot) {
    const sizeAt = (event) => Math.max(1, plot.posToVal(event.clientX - plot.over.getBoundingClientRect().left, "x"));
    plot.over.addEventListener("pointermove", (event) => this.#onPoint(sizeAt(event), false));
    plot.over.addEventListener("pointerleave", () => this.#onPoint(null, false));
    plot.over.addEventListener("click", (event) => this.#onPoint(sizeAt(event), true));
  }
}

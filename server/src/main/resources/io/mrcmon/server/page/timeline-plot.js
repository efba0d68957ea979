// A chart of the working set in each interval, on which a range can be dragged out.

import { onCanvas } from "./marks.js";
import { Plot, axis, byteAxis } from "./plot.js";
import { rulerOf } from "./ruler.js";
import { colour } from "./theme.js";

export class TimelinePlot extends Plot {
  #ruler;
  #chosen;
  #onChoose;

  /** onChoose(from, to) gets a dragged range, or a click as an empty one, in the history's unit. */
  constructor(host, onChoose) {
    super(host);
    this.#onChoose = onChoose;
  }

  /** `chosen` is a { from, to } to mark, or null. */
  draw(history, chosen) {
    this.#ruler = rulerOf(history);
    this.#chosen = chosen;
    const { intervals } = history;
    const edges = [...intervals.map((interval) => interval.from), intervals.at(-1).to];
    const sizes = [...intervals, intervals.at(-1)].map((interval) => interval.working_set_bytes);
    this.show(this.#ruler, () => this.#options(), [edges.map((edge) => edge / this.#ruler.scale), sizes]);
  }

  #options() {
    return {
      padding: [22, 24, 0, 0],
      cursor: { y: false, points: { show: false }, drag: { x: true, y: false, setScale: false }, bind: { dblclick: () => null } },
      scales: { x: { time: this.#ruler.dated }, y: { range: (_, __, max) => [0, (max || 1024) * 1.08] } },
      axes: [
        axis({ size: 30, space: 70, ...this.#ruler.axis }),
        byteAxis({ size: 66, space: 36 }),
      ],
      series: [{}, {
        label: "working set",
        paths: uPlot.paths.stepped({ align: 1 }),
        stroke: () => colour("--series-0"),
        fill: () => colour("--series-0", 0.14),
        width: 1.5,
        points: { show: false },
      }],
      hooks: {
        drawAxes: [(plot) => this.#drawChosen(plot)],
        setSelect: [(plot) => this.#dragged(plot)],
        init: [(plot) => plot.over.addEventListener("click", (event) => this.#clicked(plot, event))],
      },
    };
  }

  #at(plot, pixel) {
    return plot.posToVal(pixel, "x") * this.#ruler.scale;
  }

  #dragged(plot) {
    const { left, width } = plot.select;
    plot.setSelect({ width: 0, height: 0 }, false);
    if (width > 0) this.#onChoose(this.#at(plot, left), this.#at(plot, left + width));
  }

  /** uPlot swallows the click that ends a drag. */
  #clicked(plot, event) {
    const at = this.#at(plot, event.clientX - plot.over.getBoundingClientRect().left);
    this.#onChoose(at, at);
  }

  #drawChosen(plot) {
    if (!this.#chosen) return;
    onCanvas(plot, ({ ctx, x, height }) => {
      const [left, right] = [this.#chosen.from, this.#chosen.to].map((edge) => x(edge / this.#ruler.scale));
      ctx.fillStyle = colour("--series-1", 0.16);
      ctx.fillRect(left, 0, right - left, height);
      ctx.fillStyle = colour("--series-1");
      ctx.fillRect(left, -3, right - left, 3);
    });
  }
}

// The slow device's load against the cache's size: of each real cache, or of each kind at its best settings.

import { CurvePlot, extent } from "./curve-plot.js";
import { h, patch } from "./dom.js";
import { ABSENT, bytes, percent } from "./format.js";
import { card, seriesColour, swatch, switcher, table } from "./parts.js";
import { commandStep } from "./real-steps.js";

/** A column is left out when no row has its figure. */
const COLUMNS = [
  ["#Read misses", (row) => row.misses, percent],
  ["#Slow load", (row) => row.cost.slow_load, percent],
  ["#Slow reads", (row) => row.slow_read_bytes, bytes],
  ["#Slow writes", (row) => row.slow_write_bytes, bytes],
  ["#Fast writes", (row) => row.fast_write_bytes, bytes],
  ["#Slow busy", (row) => row.cost.slow_utilization, percent],
  ["#Read latency", (row) => row.cost.read_latency_us, (micros) => `${(micros / 1000).toFixed(2)} ms`],
  ["#Drive writes a day", (row) => row.cost.drive_writes_per_day, (writes) => writes.toFixed(writes < 10 ? 2 : 0)],
  ["#Price", (row) => row.cost.price, (price) => price.toFixed(2)],
];

/** The caches to draw, each with rows that all have the same fields. */
function cachesOf({ comparison, curves }) {
  if (comparison) {
    return comparison.caches.map(({ cache, points }) => ({ name: cache, rows: points.map((point) => ({ ...point, misses: point.miss_ratio })) }));
  }
  return curves.filter((curve) => curve.no_cache).map(({ policy, points }) => ({
    name: policy,
    rows: points.map((point) => ({ ...point, policy, misses: point.lifetime_miss_ratio })),
  }));
}

function nearest(sizes, size) {
  const distance = (other) => Math.abs(Math.log(other / size));
  return sizes.reduce((best, other) => (distance(other) < distance(best) ? other : best));
}

export function devicesCard() {
  const state = { misses: false, picked: null, hovered: null };
  let tuning;
  let caches = [];

  const host = h("div.chart.tall", {
    id: "devices", role: "img", "aria-label": "The slow device's load against cache size. The table below has the figures.",
  });
  const plot = new CurvePlot(host, (size, clicked) => {
    state.hovered = size;
    if (clicked) state.picked = size;
    showPick();
  });
  const sizes = h("select", { "aria-label": "Cache size", onchange: chosen });
  const best = h("div");
  const key = h("ul.key");
  const readout = h("div.scrolls", { id: "device-figures" });
  const figure = (row) => (state.misses ? row.misses : row.cost.slow_load);

  function chosen() {
    Object.assign(state, { picked: Number(sizes.value), hovered: null });
    showPick();
  }

  function showPick() {
    const all = [...new Set(caches.flatMap((cache) => cache.rows.map((row) => row.size_bytes)))].sort((a, b) => a - b);
    const size = nearest(all, state.hovered ?? state.picked ?? tuning.settings.size_bytes ?? tuning.comparison?.best?.size_bytes ?? all[all.length >> 1]);
    patch(sizes, all.map((each) => h("option", { value: each }, bytes(each))));
    sizes.value = size;
    const found = caches.flatMap(({ colour, rows }) => rows.filter((row) => row.size_bytes === size).map((row) => ({ ...row, colour })));
    const alone = tuning.comparison?.no_cache ?? tuning.curves.find((curve) => curve.no_cache).no_cache;
    const rows = [{ ...alone, misses: 1, policy: "No cache", colour: "--muted" }, ...found];
    const columns = COLUMNS.filter(([, value]) => rows.some((row) => value(row) != null));
    patch(readout, table(["Cache", ...columns.map(([heading]) => heading)], rows.map((row) => [
      [swatch(row.colour), row.policy],
      ...columns.map(([, value, format]) => (value(row) == null ? ABSENT : format(value(row))))])));
    plot.mark({ realBytes: tuning.settings.size_bytes, pickedBytes: size, dots: found.map((row) => ({ ratio: figure(row), colour: row.colour })) });
  }

  function draw() {
    // A cache has the colour of its curve in the other chart, if it has one there.
    const names = [...new Set([...tuning.curves.filter((curve) => curve.points.length).map((curve) => curve.policy), ...cachesOf(tuning).map((cache) => cache.name)])];
    caches = cachesOf(tuning).map((cache) => ({ ...cache, colour: seriesColour(names.indexOf(cache.name)) })).filter((cache) => cache.rows.length > 0);
    element.hidden = caches.length === 0;
    if (element.hidden) return;
    const curves = caches.map(({ name, colour, rows }) => ({
      name, colour, width: 2.25, points: rows.map((row) => ({ size: row.size_bytes, ratio: figure(row), margin: state.misses ? row.margin : 0 })),
    }));
    const range = extent(curves, tuning.settings.size_bytes);
    const alone = { name: "no cache", colour: "--muted", dash: [6, 4], width: 1.5, points: range.map((size) => ({ size, ratio: 1, margin: 0 })) };
    plot.draw({ curves: [alone, ...curves], log: true, range, ceiling: Infinity });
    patch(key, h("li", {}, h("span.key-hull"), "No cache"),
      caches.map(({ name, colour }) => h("li", {}, swatch(colour), tuning.comparison ? `${name}, at its best settings` : name)));
    const { comparison } = tuning;
    patch(best, comparison && (comparison.best ? h("ul.steps", {}, commandStep(comparison.best)) : h("p", {}, comparison.summary)));
    showPick();
  }

  const element = card("What the devices do",
    "Over the volume's whole life. Above the dashed line, the cache adds to the slow device's work. Queueing is not modelled.",
    h("div.controls", {}, sizes, switcher("Figure", { load: "Slow load", misses: "Read misses" }, (value) => {
      state.misses = value === "misses";
      draw();
    })),
    h("div.card-body", {}, h("div", {}, host, key), readout, best));

  return {
    element,
    close: () => plot.close(),
    show(volume) {
      tuning = volume.tuning;
      draw();
    },
  };
}

// A volume's curve as a thumbnail, on a log axis, with a dot at the real cache.

import { svg } from "./dom.js";
import { bytes, percent } from "./format.js";

const WIDTH = 132;
const HEIGHT = 44;
const INSET = 4;

export function sparkline(row) {
  const missRatio = row.window_miss_ratio ?? row.miss_ratio;
  const points = row.curve.size_bytes.map((size, i) => [size, row.curve.miss_ratio[i]]).filter(([size]) => size > 0);
  if (points.length < 2) return null;
  const [first, last] = [points[0], points.at(-1)];
  const end = last[0] >= row.footprint_bytes ? 1.4 * Math.max(last[0], row.cache_bytes ?? 0) : last[0];
  const along = (size) => Math.log(size / first[0]) / Math.log(end / first[0]);
  const x = (size) => (INSET + (WIDTH - 2 * INSET) * Math.min(1, Math.max(0, along(size)))).toFixed(1);
  const y = (ratio) => (INSET + (HEIGHT - 2 * INSET) * (1 - ratio)).toFixed(1);
  const line = `M${points.map(([size, ratio]) => `${x(size)} ${y(ratio)}`).join("L")}H${x(end)}`;
  const label = `From ${percent(first[1])} at ${bytes(first[0])} to ${percent(last[1])} at ${bytes(last[0])}`;
  return svg("svg", { class: "spark", viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: "img", "aria-label": label },
    svg("path", { class: "area", d: `${line}V${y(0)}H${INSET}Z` }),
    svg("path", { class: "line", d: line }),
    row.cache_bytes != null && missRatio != null
      && svg("circle", { cx: x(row.cache_bytes), cy: y(missRatio), r: 3.5 }));
}

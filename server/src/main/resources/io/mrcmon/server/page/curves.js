// Every policy's curve, and each one's miss ratio at a size that the reader picks.

import { CurvePlot, extent, valueAt } from "./curve-plot.js";
import { h, patch } from "./dom.js";
import { ABSENT, bytes, parseBytes, percent, windowName } from "./format.js";
import { card, seriesColour, swatch, switcher, table } from "./parts.js";

const SLIDER_STEPS = 200;

/** Each period's ratio and margin. An older job's messages have no window, and one margin for all. */
const PERIODS = {
  window: (point) => ({ ratio: point.window_miss_ratio ?? point.miss_ratio, margin: point.window_margin ?? point.margin }),
  recent: (point) => ({ ratio: point.miss_ratio, margin: point.recent_margin ?? point.margin }),
  lifetime: (point) => ({ ratio: point.lifetime_miss_ratio, margin: point.margin }),
};

function hasRealCache(tuning, ownPolicy) {
  return tuning.curves.some((curve) => curve.policy === ownPolicy && curve.no_cache);
}

function toCurves(tuning, ownPolicy, period) {
  // A real cache cannot run another's policy, and counts other references, so it has no rivals.
  const rivals = !hasRealCache(tuning, ownPolicy);
  return tuning.curves.filter((curve) => curve.points.length).map((curve, i) => ({
    name: curve.policy,
    colour: seriesColour(i),
    bound: curve.bound,
    runnable: rivals && !curve.no_cache && !curve.bound && curve.policy !== "counter-stack",
    dash: curve.bound ? [2, 3] : undefined,
    width: curve.policy === ownPolicy ? 2.75 : undefined,
    real: Boolean(curve.no_cache),
    complete: curve.points.at(-1).size_bytes >= tuning.footprint_bytes,
    points: curve.points.map((point) => ({ size: point.size_bytes, ...PERIODS[period](point) })),
  }));
}

function hullOf(curve) {
  const points = [{ size: 0, ratio: 1, margin: 0 }];
  const bendsUp = (a, b, c) => (b.ratio - a.ratio) * (c.size - a.size) < (c.ratio - a.ratio) * (b.size - a.size);
  for (const point of curve.points) {
    while (points.length > 1 && !bendsUp(points.at(-2), points.at(-1), point)) points.pop();
    points.push({ ...point, margin: 0 });
  }
  return { name: "hull", hull: true, colour: "--muted", dash: [6, 4], width: 1.5, points };
}

/** Nothing is known past a curve's last point, unless that already holds the whole footprint. */
function reading({ points, complete }, size) {
  return size >= points[0].size && (complete || size <= points.at(-1).size) ? valueAt(points, size) : {};
}

/** The one value that lies below all others by more than the margins; else undefined. */
function clearlyLowest(values) {
  const [first, second] = [...values].sort((a, b) => a.ratio - b.ratio);
  const clear = second && percent(first.ratio) !== percent(second.ratio) && second.ratio - first.ratio > Math.max(first.margin, second.margin);
  return clear ? first : undefined;
}

function readoutRow(curve, value, badge, shown) {
  return [
    h("label.policy", {},
      h("input", { type: "checkbox", "data-key": curve.name, checked: shown, style: { "accent-color": `var(${curve.colour})` } }),
      h("span", {}, curve.name),
      curve.bound && h("span.badge.plain", { title: "Needs the future, so no cache can run it" }, "Bound"),
      badge && h("span.badge.good", {}, badge)),
    h("strong", {}, percent(value.ratio)),
    h("span.note", {}, value.margin == null ? ABSENT : value.margin ? `±${(value.margin * 100).toFixed(1)}` : "exact"),
  ];
}

function keyItems(hullName, advice, period) {
  const item = (mark, text) => h("li", {}, mark, text);
  return [
    item(h("span.key-band"), "Margin of error"),
    hullName && item(h("span.key-hull"), `Hull of ${hullName}`),
    period === "window" && advice.cliffs.length > 0 && item(swatch("--warn-mark"), "Cliff"),
    period === "window" && advice.knees.length > 0 && item(h("span.key-knee"), "Knee"),
  ];
}

export function curvesCard() {
  const state = { log: true, period: "window", picked: null, hovered: null, hidden: new Set() };
  let tuning;
  let ownPolicy;
  let curves = [];
  let range;

  const host = h("div.chart", {
    id: "curves", role: "img", "aria-label": "Miss ratio against cache size. The table beside it has the figures.",
  });
  const plot = new CurvePlot(host, (size, clicked) => {
    // What the reader sees, in three digits, is the size that is used.
    state.hovered = size && parseBytes(bytes(size));
    if (clicked) state.picked = state.hovered;
    showPick();
  });
  const field = h("input", { id: "size", type: "text", autocomplete: "off", spellcheck: "false", onchange: typed });
  const slider = h("input", { type: "range", min: 0, max: SLIDER_STEPS, "aria-label": "Cache size", oninput: slid });
  const mistake = h("p.mistake", { role: "alert" });
  const readout = h("div", { id: "readout", onchange: toggled });
  const key = h("ul.key");
  const period = switcher("Period", { window: "Window", recent: "Recent", lifetime: "Lifetime" },
    (value) => choose({ period: value }));
  const periodName = h("p.note");

  function pick(size) {
    Object.assign(state, { picked: size, hovered: null });
    showPick();
  }

  function typed() {
    const size = parseBytes(field.value);
    patch(mistake, !size && "Type a size such as 512MiB or 1.5GiB.");
    if (size) pick(size);
  }

  function slid() {
    pick(parseBytes(bytes(range[0] * (range[1] / range[0]) ** (slider.value / SLIDER_STEPS))));
  }

  function toggled({ target }) {
    state.hidden[target.checked ? "delete" : "add"](target.dataset.key);
    draw();
  }

  function showPick() {
    const { settings, advice } = tuning;
    const middle = curves[0].points[curves[0].points.length >> 1].size;
    // Past the footprint every policy is the same, so a knee there makes a dull start.
    const knee = advice.knees.find(({ size_bytes }) => size_bytes < tuning.footprint_bytes);
    const size = state.hovered ?? state.picked ?? settings.size_bytes ?? knee?.size_bytes ?? middle;
    if (document.activeElement !== field) {
      field.value = bytes(size);
      patch(mistake);
    }
    if (document.activeElement !== slider) {
      slider.value = (SLIDER_STEPS * Math.log(size / range[0])) / Math.log(range[1] / range[0]);
    }
    slider.setAttribute("aria-valuetext", bytes(size));
    const values = curves.map((curve) => ({ ...reading(curve, size), colour: curve.colour }));
    const runnable = values.filter((value, i) => curves[i].runnable && value.ratio != null);
    // The trials race the policies on one sample at the real size, so there they know better than the curves.
    const advised = size === settings.size_bytes && advice.policy?.change ? advice.policy.policy.split(":")[0] : null;
    const lowest = advised ? undefined : clearlyLowest(runnable);
    const badge = (i) => (values[i] === lowest && "Lowest") || (curves[i].runnable && curves[i].name === advised && "Advised");
    const shown = (i) => !state.hidden.has(curves[i].name);
    patch(readout, table(["Policy", "#Miss ratio", "#Margin"],
      curves.map((curve, i) => readoutRow(curve, values[i], badge(i), shown(i)))));
    plot.mark({
      ...(state.period === "window" ? advice : {}),
      target: settings.target_miss_ratio,
      realBytes: settings.size_bytes,
      pickedBytes: size,
      dots: values.filter((value, i) => value.ratio != null && shown(i)),
    });
  }

  function draw() {
    curves = toCurves(tuning, ownPolicy, state.period);
    element.hidden = curves.length === 0;
    if (element.hidden) return;
    const visible = curves.filter((curve) => !state.hidden.has(curve.name));
    range = extent(visible.length > 0 ? visible : curves, tuning.settings.size_bytes);
    // Some level ground shows the foot of a cliff that ends at the footprint.
    if (curves.some((curve) => curve.complete)) range[1] *= state.log ? 1.4 : 1.1;
    const own = curves.find((curve) => curve.name === ownPolicy) ?? curves[0];
    // The real cache's curve is drawn last, over those that coincide with it.
    const shown = [...curves.filter((curve) => curve !== own), own].filter((curve) => !state.hidden.has(curve.name));
    const hull = !own.real && shown.includes(own) && own.points.length > 1 ? [hullOf(own)] : [];
    plot.draw({ curves: [...hull, ...shown], log: state.log, range });
    patch(key, keyItems(hull.length > 0 && own.name, tuning.advice, state.period));
    const window = windowName(tuning.curves.find((curve) => curve.policy === own.name).window);
    patch(periodName, { window: `Planning window: ${window}`, recent: "The last few epochs", lifetime: "The whole life" }[state.period]);
    showPick();
  }

  function choose(changes) {
    Object.assign(state, changes);
    draw();
  }

  const element = card("Miss ratio curves", "The share of references that each policy would miss at each cache size.",
    h("div.controls", {},
      period,
      switcher("Axis", { log: "Log", linear: "Linear" }, (value) => choose({ log: value === "log" }))),
    h("div.card-body.curves", {},
      h("div.plotted", {}, host, key),
      h("div.picker", {}, h("div.size", {}, h("label", { for: "size" }, "With a cache of"), field), mistake, slider, periodName, readout)));

  return {
    element,
    close: () => plot.close(),
    show(volume) {
      tuning = volume.tuning;
      period.hidden = tuning.epoch === 1 && state.period === "window";
      if (ownPolicy !== volume.summary.curve.policy) {
        ownPolicy = volume.summary.curve.policy;
        const others = hasRealCache(tuning, ownPolicy) ? tuning.curves.filter((curve) => !curve.no_cache) : [];
        state.hidden = new Set(others.map((curve) => curve.policy));
      }
      draw();
    },
  };
}

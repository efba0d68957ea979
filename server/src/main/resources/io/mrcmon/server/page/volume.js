// A volume's page: its figures, advice, curves, history and patterns.

import { adviceSteps, departures, landmarks } from "./advice.js";
import { curvesCard } from "./curves.js";
import { h, patch } from "./dom.js";
import { bytes, compact, count, duration, isDate, matters, moment, percent } from "./format.js";
import { historyCard } from "./history.js";
import { card, gainBadge, notice, tile, warnings } from "./parts.js";
import { leasesCard, patternsCard } from "./patterns.js";

function outcomeTiles({ settings, advice }) {
  const now = advice.current_miss_ratio;
  const gains = matters(advice.gain);
  const target = settings.target_miss_ratio;
  return [
    tile("Miss ratio", percent(now), target == null ? "no target set" : `target ${percent(target)}`,
      advice.size?.met_today === false ? "bad" : "plain"),
    tile("With the advice", percent(now - (advice.gain ?? 0)),
      gains ? [gainBadge(advice.gain), " at the same size"] : "no gain at this size", gains ? "good" : "plain"),
  ];
}

/** What the curves alone tell, while the real cache's miss ratio is unknown. */
function shapeTiles({ advice, footprint_bytes, block_size, references }) {
  const [knee] = advice.knees;
  return [
    tile("Cold misses", percent(references && block_size ? Math.min(1, footprint_bytes / block_size / references) : null),
      "which no cache avoids"),
    tile("First knee", bytes(knee?.size_bytes), knee ? `misses ${percent(knee.miss_ratio)}` : "none found"),
  ];
}

function volumeTiles(tuning, live) {
  const { settings } = tuning;
  const howToSet = h("code", {}, live ? "mrcmon volumes" : "--cache-size");
  return [
    tile("Real cache", bytes(settings.size_bytes), settings.size_bytes == null
      ? ["set it with ", howToSet]
      : [settings.policy, settings.pool != null && [" · pool ", h("bdi", {}, settings.pool)]]),
    tuning.references_per_second == null
      ? tile("References", compact(tuning.references), "in all")
      : tile("Traffic", `${compact(tuning.references_per_second)}/s`, `${compact(tuning.references)} references in all`),
    tile("Footprint", bytes(tuning.footprint_bytes), `in blocks of ${bytes(tuning.block_size)}`),
    tuning.advice.current_miss_ratio == null ? shapeTiles(tuning) : outcomeTiles(tuning),
  ];
}

function dateline({ summary, tuning }, live) {
  return [
    live && `Epoch ${count(tuning.epoch)}${tuning.provisional ? ", still open" : ""}`,
    tuning.time && isDate(Date.parse(tuning.time)) && `Last event ${moment(tuning.time)}`,
    live && `Updated ${duration(summary.age_seconds)} ago`,
  ].filter(Boolean).join(" · ");
}

function notesOf(tuning) {
  return [...tuning.notes, ...tuning.curves.flatMap((curve) => curve.notes.map((note) => `${curve.policy}: ${note}`))];
}

function missing(status) {
  return status.ready
    ? notice("No such volume", "It has sent no I/O yet, or it was silent for so long that it was forgotten.")
    : notice("Getting ready", "The volume appears as soon as the tuning topic has been read.");
}

export function volumePage(source, name) {
  const badges = h("span.badges");
  const line = h("p.note");
  const absent = h("div");
  const headline = h("div.headline");
  const tiles = h("dl.tiles");
  const advice = h("div", { id: "advice" });
  const details = h("div.details");
  const curves = curvesCard();
  const history = historyCard(source, name);
  const body = h("div.page", { hidden: true }, headline, tiles, curves.element, advice, history.element, details);
  const live = Boolean(source.refreshMillis);
  let shown;

  function showTuning(volume) {
    const { tuning } = volume;
    const steps = adviceSteps(tuning);
    const notes = notesOf(tuning);
    patch(tiles, volumeTiles(tuning, live));
    curves.show(volume);
    patch(headline, tuning.advice.summary && h("p", {}, tuning.advice.summary), departures(tuning.changes));
    patch(advice, steps.length > 0 && card("Advice", "Each step is predicted alone, so the gains do not add up.", null,
      h("div.card-body", {}, h("ul.steps", {}, steps), landmarks(tuning.advice))));
    patch(details, patternsCard(tuning.patterns), leasesCard(tuning.leases), notes.length > 0
      && card("Notes", "", null, h("ul.card-body.notes", {}, notes.map((note) => h("li", {}, note)))));
  }

  return {
    title: name,
    element: h("div.page", {},
      h("div", {}, h("a.back", { href: "#/" }, "← Fleet"),
        h("div.title", {}, h("h1", { tabindex: -1 }, h("bdi", {}, name)), badges), line),
      absent, body),
    load: () => Promise.all([source.volume(name), source.history(name)]),
    show([volume, timeline], status) {
      body.hidden = !volume;
      patch(absent, !volume && h("div.card", {}, missing(status)));
      patch(badges, volume && warnings(volume.summary));
      patch(line, volume && dateline(volume, live));
      if (!volume) return;
      const text = JSON.stringify(volume.tuning);
      if (text !== shown) showTuning(volume);
      shown = text;
      history.show(timeline, volume.tuning);
    },
    close() {
      curves.close();
      history.close();
    },
  };
}

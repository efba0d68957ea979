// How each pool's cache is best divided.

import { h } from "./dom.js";
import { bytes, count, percent, plural } from "./format.js";
import { card, gainBadge, seriesColour, stackedBar, swatch, table, volumeLink } from "./parts.js";

export const MOST_POOLS = 24;

function poolCard(pool) {
  const parts = pool.largest.map((share, i) => ({
    share: share.size_bytes / pool.budget_bytes,
    colour: seriesColour(i),
    title: `${share.volume}: ${bytes(share.size_bytes)}`,
  }));
  const others = pool.volume_count - pool.largest.length;
  const rest = pool.largest.reduce((left, share) => left - share.size_bytes, pool.budget_bytes);
  const restName = others > 0 ? `${count(others)} more, and what is left over` : "Left over";
  if (rest > 0) parts.push({ share: rest / pool.budget_bytes, colour: "--line", title: `${restName}: ${bytes(rest)}` });
  const rows = pool.largest.map((share, i) => [
    [swatch(seriesColour(i)), volumeLink(share.volume, `pool ${pool.pool}`),
      share.needs_slide && h("span.badge.warn", { title: "This size lies on a cliff" }, "Needs SLIDE")],
    bytes(share.cache_bytes),
    h("strong", {}, bytes(share.size_bytes)),
    percent(share.miss_ratio),
    percent(share.today_miss_ratio),
    percent(share.equal_split_miss_ratio),
  ]);
  if (others > 0 || rest > pool.budget_bytes / 100) rows.push([[swatch("--line"), restName], "", bytes(rest), "", "", ""]);
  return card(
    ["Pool ", h("bdi", {}, pool.pool)],
    `${bytes(pool.budget_bytes)} among ${plural(pool.volume_count, "volume")}`,
    h("div.outcome", {}, h("strong", {}, percent(pool.miss_ratio)), h("span.note", {}, "misses"), gainBadge(pool.saving_over_today ?? pool.saving),
      h("span.note", {}, pool.saving_over_today == null ? "on an equal split" : "on today")),
    h("div.card-body", {}, stackedBar(parts), h("p.hint", {}, pool.reason),
      h("div.scrolls", {}, table(["Volume", "#Has", "#Should get", "#Miss ratio", "#Today", "#If split equally"], rows))));
}

export function poolCards({ pools, total }) {
  const more = (total ?? pools.length) - MOST_POOLS;
  return [pools.slice(0, MOST_POOLS).map(poolCard), more > 0 && h("p.hint", {}, `${plural(more, "more pool")} not shown.`,
    total != null && " Search for a pool's name to see it here.")];
}

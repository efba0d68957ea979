// How places in a history are written: as dates, on the trace's own clock, or as reference numbers.
// `scale` turns a place into the chart's unit, which for times is seconds.

import { compact, duration, elapsed, isDate, moment, period } from "./format.js";

/** For each spacing of ticks, in seconds: the label, and what it becomes at a new year, month and day. */
const DATED = "{HH}:{mm}\n{D} {MMM}";
const TIME_LABELS = [
  [86400, "{D} {MMM}", "{D} {MMM}\n{YYYY}", null, null, null, null, null, 0],
  [60, "{HH}:{mm}", DATED, DATED, DATED, null, null, null, 0],
  [1, "{HH}:{mm}:{ss}", null, null, null, null, null, null, 0],
  [0.001, "{mm}:{ss}.{fff}", null, null, null, null, null, null, 0],
];

const REFERENCES = {
  dated: false,
  scale: 1,
  axis: { values: (_, splits) => splits.map(compact) },
  length: (references) => `${compact(references)} references`,
  place: (at) => `reference ${compact(at)}`,
  span: (from, to) => `References ${compact(from)} to ${compact(to)}`,
};

const OWN_CLOCK = {
  dated: false,
  scale: 1e6,
  axis: {
    space: 100,
    incrs: [1, 2, 5, 15, 30, 60, 120, 300, 900, 1800, 3600, 7200, 21600, ...[0.5, 1, 2, 7, 30, 365].map((days) => days * 86400)],
    values: (_, splits) => splits.map(elapsed),
  },
  length: (micros) => duration(micros / 1e6),
  place: (at) => elapsed(at / 1e6),
  span: (from, to) => `${elapsed(from / 1e6)} to ${elapsed(to / 1e6)}`,
};

const DATES = {
  ...OWN_CLOCK,
  dated: true,
  axis: { size: 44, values: TIME_LABELS },
  place: (at) => moment(at / 1000),
  span: (from, to) => period(from / 1000, to / 1000),
};

export function rulerOf({ timed, intervals }) {
  if (!timed) return REFERENCES;
  return isDate(intervals.at(-1).to / 1000) ? DATES : OWN_CLOCK;
}

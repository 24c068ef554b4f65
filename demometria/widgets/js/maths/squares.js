// Pressat's split of one square, as in demometria.lexis.squares.

import { sum } from "./sums.js";

export function seasonalShare(months) {
  return sum(months.map((weight, at) => weight * (at + 0.5))) / (12 * sum(months));
}

/** The age curve at x + 1/3 and x + 2/3, from the rates at ages x − 1, x and x + 1. */
export function triangleRates([before, rate, after]) {
  const reading = (neighbour) => Math.min(rate + (neighbour - rate) / 6, 2 * rate);
  return [reading(before), reading(after)];
}

/** The events of the lower and the upper triangle. */
export function splitSquare(events, cohorts, rates, months) {
  const [t, s] = [triangleRates(rates), seasonalShare(months)];
  const first = [cohorts[0] * t[0] * s, cohorts[1] * t[1] * (1 - s)];
  return first.map((part) => (events * part) / sum(first));
}

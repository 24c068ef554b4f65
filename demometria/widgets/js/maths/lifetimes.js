// Survival curves and laws of mortality, as in demometria.mortality.laws.

import { range, sum } from "./sums.js";

/** The area beyond whole age x under a curve that has one point a year, joined by straight lines. */
export function areaBeyond(survival, x) {
  return sum(range(x, survival.length - 2).map((age) => (survival[age] + survival[age + 1]) / 2));
}

const integralOfExp = (rate, x) => (rate === 0 ? x : Math.expm1(rate * x) / rate);

const HAZARDS = {
  gompertz: ({ B, c }, x) => B * c ** x,
  makeham: ({ A, B, c }, x) => A + B * c ** x,
  weibull: ({ k, m }, x) => k * x ** m,
  kannisto: ({ a, b }, x) => 1 / (1 + Math.exp(-b * x) / a),
  siler: ({ a1, b1, a2, a3, b3 }, x) => a1 * Math.exp(-b1 * x) + a2 + a3 * Math.exp(b3 * x),
};

const CUMULATIVE = {
  gompertz: ({ B, c }, x) => B * integralOfExp(Math.log(c), x),
  makeham: ({ A, B, c }, x) => A * x + B * integralOfExp(Math.log(c), x),
  weibull: ({ k, m }, x) => (k * x ** (m + 1)) / (m + 1),
  kannisto: ({ a, b }, x) => Math.log1p((a / (1 + a)) * Math.expm1(b * x)) / b,
  siler: ({ a1, b1, a2, a3, b3 }, x) =>
    a1 * integralOfExp(-b1, x) + a2 * x + a3 * integralOfExp(b3, x),
};

export const hazard = (law, parameters, x) => HAZARDS[law](parameters, x);

// Three Gauss points in each twelfth of (0, 1), squared to crowd them near 0: [place, weight].
const GAUSS = [
  [-Math.sqrt(0.6), 5 / 18],
  [0, 8 / 18],
  [Math.sqrt(0.6), 5 / 18],
];
const POINTS = range(0, 11).flatMap((part) =>
  GAUSS.map(([node, weight]) => {
    const u = (part + (1 + node) / 2) / 12;
    return [u * u, (2 * u * weight) / 12];
  }),
);

/** Deaths over person-years in the year of age that starts at each of `ages`. */
export function deathRates(law, parameters, ages) {
  const summed = (x) => CUMULATIVE[law](parameters, x);
  return ages.map((x) => {
    const before = summed(x);
    const lived = sum(POINTS.map(([y, weight]) => weight * Math.exp(before - summed(x + y))));
    return -Math.expm1(before - summed(x + 1)) / lived;
  });
}

export function poissonDeviance(deaths, expected) {
  const part = (D, at) => (D > 0 ? D * Math.log(D / expected[at]) : 0) - (D - expected[at]);
  return 2 * sum(deaths.map(part));
}

/** The part of a law that grows with age: all of it, less any constant and childhood terms. */
export function ageing(law, parameters, x) {
  return hazard(law, { ...parameters, A: 0, a1: 0, a2: 0 }, x);
}

/** The parameters that take the ageing part through two points [age, hazard]. */
export function throughPoints(law, [x0, mu0], [x1, mu1]) {
  const along = law === "weibull" ? Math.log : (x) => x;
  const up = law === "kannisto" ? (mu) => Math.log(mu / (1 - mu)) : Math.log;
  const slope = Math.max(0, (up(mu1) - up(mu0)) / (along(x1) - along(x0)));
  const level = Math.exp(up(mu0) - slope * along(x0));
  if (law === "weibull") return { k: level, m: slope };
  if (law === "kannisto") return { a: level, b: Math.max(slope, 1e-9) };
  if (law === "siler") return { a3: level, b3: slope };
  return { B: level, c: Math.exp(slope) };
}

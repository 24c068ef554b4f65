import { format } from "./kit/format.js";
import { corners } from "./kit/plot.js";
import { replaced, widget } from "./kit/widget.js";
import { seasonalShare, splitSquare, triangleRates } from "./maths/squares.js";
import { range, sum } from "./maths/sums.js";

const MONTHS =
  "January February March April May June July August September October November December".split(
    " ",
  );
const SIDES = ["A", "B"];

export default widget(({ state, set, ui }) => {
  const x = state.age;
  const topRate = 1.5 * Math.max(...state.rates);
  const panel = (options) => ui.plot({ half: true, left: 48, height: 185, ...options });
  const cohorts = panel({
    label: "The sizes of the two cohorts",
    x: {
      domain: [-0.6, 1.6],
      ticks: [0, 1],
      format: (at) => `${SIDES[at]}: aged ${x - 1 + at}`,
      label: "1. Cohorts on 1 January",
    },
    y: { domain: [0, 600], ticks: [0, 200, 400, 600], label: "Thousands" },
  });
  const curve = panel({
    label: "The age curve, read at the two centroids",
    x: { domain: [x - 1, x + 2], ticks: range(x - 1, x + 2), label: "2. Age curve, by exact age" },
    y: { domain: [0, topRate], label: "Per 1,000" },
  });
  const square = panel({
    label: "The square, coloured more strongly where events are denser",
    height: 250,
    x: {
      domain: [0, 12],
      ticks: [0, 6, 12],
      format: (at) => ({ 0: "Jan", 6: "Jul", 12: "Jan" })[at],
      label: "Stronger colour, more events",
    },
    y: { domain: [x, x + 1], ticks: [x, x + 1], label: "Exact age" },
  });
  const months = panel({
    label: "The weight of each month",
    height: 250,
    x: {
      domain: [0.4, 12.6],
      ticks: range(1, 12),
      format: (at) => MONTHS[at - 1][0],
      label: "3. Months",
    },
    y: { domain: [0, 300], ticks: [0, 100, 200, 300], label: "Weight" },
  });
  const showLower = ui.output("lower", "Lower triangle, A", { digits: 0 });
  const showUpper = ui.output("upper", "Upper triangle, B", { digits: 0 });
  const showSeason = ui.output("season", "Seasonal share, s", { digits: 3 });
  const [showA, showB, showScale] = [ui.formula(), ui.formula(), ui.formula()];
  const level = (trait) => () =>
    set({ [trait]: state[trait].map(() => sum(state[trait]) / state[trait].length) });
  ui.button("Equal cohorts", level("cohorts"));
  ui.button("Flat curve", level("rates"));
  ui.button("Even months", level("months"));

  function bar(plot, trait, at, centre, spec) {
    const [height, half] = [state[trait][at], 0.36];
    const body = corners(centre - half, 0, centre + half, height);
    plot.area(body, { series: spec.series, opacity: 0.35 });
    const onMove = ({ y }) => set({ [trait]: replaced(state[trait], at, y) });
    plot.handle(`${at}`, { x: centre, y: height, body, onMove, ...spec });
  }

  function drawCurve(t) {
    curve.rect(x, 0, x + 1, topRate, { series: "muted", opacity: 0.12 });
    const points = state.rates.map((rate, at) => [x - 0.5 + at, rate]);
    curve.line(points, { series: "ink" });
    for (const [at, [age, rate]] of points.entries()) {
      curve.handle(`${at}`, {
        x: age,
        y: rate,
        yRange: [topRate / 100, topRate],
        series: "ink",
        label: `Rate at age ${x - 1 + at}`,
        onMove: ({ y }) => set({ rates: replaced(state.rates, at, y) }),
      });
    }
    for (const [at, side] of SIDES.entries()) {
      const age = x + (at + 1) / 3;
      curve.line(
        [
          [age, 0],
          [age, t[at]],
        ],
        { series: at + 1 },
      );
      curve.text(age, 0, `t_${side}`, { series: at + 1, dx: at ? 11 : -11, dy: -12 });
    }
  }

  function drawSquare(t, split) {
    const weights = state.cohorts.map((size, at) => size * t[at]);
    const densest = Math.max(...weights) * Math.max(...state.months);
    for (const [month, weight] of state.months.entries()) {
      const diagonal = [month, month + 1].map((at) => [at, x + at / 12]);
      for (const side of [0, 1]) {
        const opacity = (0.7 * weight * weights[side]) / densest;
        square.area([...diagonal, [month + 1, x + side], [month, x + side]], {
          series: side + 1,
          opacity,
        });
      }
    }
    square.line(
      [
        [0, x],
        [12, x + 1],
      ],
      { series: "ink" },
    );
    for (const [at, side] of SIDES.entries()) {
      const centre = at ? [3.6, x + 0.72] : [8.4, x + 0.28];
      square.text(...centre, `${side}: ${format(split[at], 0)}`, { bold: true, dy: -8 });
      square.text(...centre, `${format((100 * split[at]) / state.events, 1)}%`, { dy: 8 });
    }
  }

  return () => {
    const [t, s] = [triangleRates(state.rates), seasonalShare(state.months)];
    const split = splitSquare(state.events, state.cohorts, state.rates, state.months);
    for (const [at, side] of SIDES.entries()) {
      const label = `Size of cohort ${side}, in thousands`;
      bar(cohorts, "cohorts", at, at, { series: at + 1, yRange: [10, 600], snap: 5, label });
    }
    drawCurve(t);
    drawSquare(t, split);
    for (const [at, month] of MONTHS.entries()) {
      const label = `Weight of ${month}`;
      bar(months, "months", at, at + 1, { series: 3, yRange: [5, 300], snap: 5, label });
    }

    showLower(split[0]);
    showUpper(split[1]);
    showSeason(s);
    const factors = [s, 1 - s].map((season, at) => [state.cohorts[at], t[at], season]);
    const first = factors.map(([size, rate, season]) => size * rate * season);
    const product = (at) =>
      `${factors[at].map((factor, place) => format(factor, place + 1)).join(" × ")} = ${format(first[at], 0)}`;
    showA(`A: E_{${x - 1}} t_A s = ${product(0)}`);
    showB(`B: E_{${x}} t_B (1 − s) = ${product(1)}`);
    showScale(
      `Both × ${format(state.events / sum(first), 3)}, to add up to the ${format(state.events, 0)} registered.`,
    );
  };
});

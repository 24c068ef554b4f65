import { brief, format } from "./kit/format.js";
import { widget } from "./kit/widget.js";
import { deathRates } from "./maths/lee_carter.js";
import { lifeTable } from "./maths/life_table.js";
import { range } from "./maths/sums.js";

export default widget(({ state, set, ui }) => {
  const { ages, ax, bx, years, kt } = state;
  const [lowest, highest] = [Math.min(...kt), Math.max(...kt)];
  const span = highest - lowest || 1;
  const reach = [Math.floor(lowest - 1.5 * span), Math.ceil(highest + span / 4)];
  const extremes = reach.flatMap((k) => deathRates(ax, bx, k)).map((m) => 1000 * m);
  const ageTicks = range(10 * Math.ceil(ages[0] / 10), ages.at(-1), 20);
  const index = ui.plot({
    label: "The fitted index k by year, and the chosen value of k",
    half: true,
    height: 240,
    x: { domain: [years[0], years.at(-1)], label: "Year", format: String },
    y: { domain: reach, label: "Index k" },
  });
  const schedule = ui.plot({
    label: "Death rates by age at the chosen k",
    half: true,
    height: 240,
    x: { domain: [ages[0], ages.at(-1)], ticks: ageTicks, label: "Age" },
    y: {
      domain: [Math.min(...extremes), Math.max(...extremes) * 1.5],
      log: true,
      label: "Deaths per 1,000",
    },
  });
  ui.legend([
    { label: "Chosen k", series: 1 },
    { label: "Fitted k_t", series: 2, mark: "dot" },
    { label: "Rates at k = 0", series: "muted", dash: "4 3" },
  ]);
  const showIndex = ui.output("k", "Index k", { digits: 1 });
  const showLife = ui.output("life_expectancy", `Life expectancy e_{${brief(ages[0])}}`);
  const showRate = ui.output("rate", "Marked rate, per 1,000", { digits: 3 });
  const showFormula = ui.formula();
  const perThousand = (rates) => rates.map((m, x) => [ages[x], 1000 * m]);

  return () => {
    const { k, age, sex } = state;
    const mx = deathRates(ax, bx, k);
    const at = ages.indexOf(age);
    for (const [t, year] of years.entries()) index.dot(year, kt[t], { series: 2, radius: 2.5 });
    index.line([years[0], years.at(-1)].map((year) => [year, k]));
    index.handle("k", {
      x: years[0] + 0.2 * (years.at(-1) - years[0]),
      y: k,
      snap: span > 20 ? 1 : 0.1,
      label: "Index k",
      onMove: ({ y }) => set({ k: y }),
    });

    schedule.line(perThousand(deathRates(ax, bx, 0)), { series: "muted", dash: "4 3", width: 1.5 });
    schedule.line(perThousand(mx));
    schedule.handle("age", {
      x: age,
      y: 1000 * mx[at],
      axis: "x",
      step: Math.max(1, ...ages.slice(at, at + 2).map((next) => next - age)),
      series: "ink",
      shape: "diamond",
      label: "Marked age",
      onMove: ({ x }) => {
        const nearer = (a, b) => (Math.abs(b - x) < Math.abs(a - x) ? b : a);
        set({ age: ages.reduce(nearer) });
      },
    });

    showIndex(k);
    showLife(lifeTable(ages, mx, { sex }).ex[0]);
    showRate(1000 * mx[at]);
    showFormula(
      `ln m_{${brief(age)}} = a + b × k = ${format(ax[at], 3)} + ${format(bx[at], 4)} × ` +
        `(${format(k, 1)}) = ${format(Math.log(mx[at]), 3)}`,
    );
  };
});

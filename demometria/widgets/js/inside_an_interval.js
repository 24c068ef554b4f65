import { brief, format } from "./kit/format.js";
import { widget } from "./kit/widget.js";
import { constantHazard, insideInterval, interpolate } from "./maths/life_table.js";
import { range } from "./maths/sums.js";

const START = 1000;

export default widget(({ state, set, ui }) => {
  const plot = ui.plot({
    label: "Survivors inside one age group, and the person-years that they live",
    height: 310,
    x: { domain: [0, state.n], label: "Years since age x" },
    y: { domain: [0, START], label: "Survivors" },
  });
  ui.legend([
    { label: "Linear", series: "ink" },
    { label: "Exponential", series: 3 },
  ]);
  const showYours = ui.output("years", "K with your a", { digits: 0 });
  const showLinear = ui.output("years_linear", "K, linear", { digits: 0 });
  const showExponential = ui.output("years_exponential", "K, exponential", { digits: 0 });
  const showAx = ui.output("ax_exponential", "a, exponential", { unit: "years" });
  const [showYears, showRate] = [ui.formula(), ui.formula()];

  return () => {
    const { n, survivors, ax } = state;
    const deaths = START - survivors;
    plot.rescale({ x: { domain: [0, n] } });
    plot.rect(0, 0, n, survivors, { series: 1 });
    plot.rect(0, survivors, ax, START, { series: 2 });
    const edge = [
      [ax, START],
      [ax, survivors],
    ];
    plot.line(edge, { series: 2, dash: false });
    const curve = (model) =>
      range(0, n, n / 40).map((y) => [y, interpolate(START, survivors, n, y, model)]);
    plot.line(curve("linear"), { series: "ink" });
    plot.line(curve("exponential"), { series: 3, width: 2.5 });
    const inside = { anchor: "start", dx: 6, bold: true };
    if (survivors >= 80) plot.text(0, survivors / 2, "n × l_{x+n}", { ...inside, series: 1 });
    if (deaths >= 150 && ax >= n / 5) {
      plot.text(0, survivors, "a × d", { ...inside, series: 2, dy: -12 });
    }
    plot.handle("ax", {
      x: ax,
      y: START - deaths / 5,
      axis: "x",
      snap: n / 200,
      step: n / 100,
      series: 2,
      shape: "diamond",
      label: "Years lived in the group by those who die in it",
      onMove: ({ x }) => set({ ax: x }),
    });
    plot.handle("survivors", {
      x: n,
      y: survivors,
      snap: 10,
      yRange: [10, START - 10],
      label: "Survivors at the end of the group",
      onMove: ({ y }) => set({ survivors: y }),
    });

    const exponentialAx = constantHazard(Math.log(START / survivors) / n, n);
    const [yours, linear, exponential] = [ax, n / 2, exponentialAx].map((a) =>
      insideInterval(START, survivors, n, a),
    );
    showYours(yours.years);
    showLinear(linear.years);
    showExponential(exponential.years);
    showAx(exponentialAx);
    const years = brief(yours.years);
    showYears(
      `K = n × l_{x+n} + a × d = ${brief(n)} × ${brief(survivors)} + ${brief(ax)} × ${brief(deaths)} = ${years}`,
    );
    showRate(
      `m = ${brief(deaths)} / ${years} = ${format(yours.rate, 4)}, while q = ${format(deaths / START)} whatever a is.`,
    );
  };
});

import { format } from "./kit/format.js";
import { corners } from "./kit/plot.js";
import { replaced, widget } from "./kit/widget.js";
import { reproduction, scaledSurvival } from "./maths/reproduction.js";
import { range, sum } from "./maths/sums.js";

const WIDTH = 5;
const FIRST_AGE = 15;
const HANDLE_AGE = 30;

export default widget(({ state, set, ui }) => {
  const ages = range(FIRST_AGE, 45, WIDTH);
  const highest = Math.max(0.3, ...state.asfr);
  const bars = ui.plot({
    label: "Fertility rates by age, and the part of each that mortality leaves",
    half: true,
    x: { domain: [15, 50], ticks: range(15, 50, WIDTH), label: "Age of mother" },
    y: { domain: [0, highest], label: "Births per woman-year" },
  });
  const curve = ui.plot({
    label: "The share of girls who live to each age",
    half: true,
    x: { domain: [0, 50], ticks: range(0, 50, 10), label: "Age" },
    y: { domain: [0, 1], ticks: range(0, 1, 0.2), label: "Share of girls still alive" },
  });
  ui.legend([
    { label: "Outline: the rate", series: "ink" },
    { label: "Filled: the rate × survival", series: 1, mark: "area" },
  ]);
  const show = {
    tfr: ui.output("tfr", "TFR", { digits: 3 }),
    grr: ui.output("grr", "GRR", { digits: 3 }),
    nrr: ui.output("nrr", "NRR", { digits: 3 }),
    replacement: ui.output("replacement", "Replacement TFR"),
    meanAge: ui.output("mean_age", "Mean age", { digits: 1 }),
  };
  const [showGross, showNet] = [ui.formula(), ui.formula()];

  return () => {
    const { asfr, female_share: c, survival_to_30: level } = state;
    const survival = scaledSurvival(state.survival, HANDLE_AGE / WIDTH, level);
    const found = reproduction(ages, WIDTH, asfr, survival.slice(FIRST_AGE / WIDTH), c);
    for (const [i, age] of ages.entries()) {
      const outline = corners(age + 0.25, 0, age + WIDTH - 0.25, asfr[i]);
      bars.rect(age + 0.25, 0, age + WIDTH - 0.25, found.net[i], { opacity: 0.4 });
      bars.line([...outline, outline[0]], { series: "ink", width: 1.2 });
      bars.handle(age, {
        x: age + WIDTH / 2,
        y: asfr[i],
        snap: 0.001,
        body: outline,
        label: `Fertility rate at ages ${age} to ${age + WIDTH - 1}`,
        onMove: ({ y }) => set({ asfr: replaced(state.asfr, i, y) }),
      });
      bars.text(age + WIDTH / 2, asfr[i], format(asfr[i], 3).slice(1), {
        dy: asfr[i] > 0.9 * highest ? 17 : -16,
      });
    }

    const points = survival.map((share, i) => [i * WIDTH, share]);
    const childbearing = [[FIRST_AGE, 0], ...points.slice(FIRST_AGE / WIDTH), [50, 0]];
    curve.area(childbearing, { series: 2, opacity: 0.15 });
    curve.line(points, { series: 2, dash: false });
    curve.text(32.5, 0, "ages of childbearing", { dy: -10 });
    curve.text(HANDLE_AGE, level, format(level, 3), { dy: 23 });
    curve.handle("survival", {
      x: HANDLE_AGE,
      y: level,
      series: 2,
      shape: "diamond",
      snap: 0.01,
      yRange: [0.3, 1],
      label: "Share of girls who live to 30",
      onMove: ({ y }) => set({ survival_to_30: y }),
    });

    for (const [name, showValue] of Object.entries(show)) showValue(found[name]);
    showGross(`GRR = c × 5 × Σ f = ${c} × 5 × ${format(sum(asfr), 4)} = ${format(found.grr, 3)}`);
    showNet(
      `NRR = c × 5 × Σ f p = ${c} × 5 × ${format(sum(found.net), 4)} = ${format(found.nrr, 3)}`,
    );
  };
});

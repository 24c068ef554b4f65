import { format } from "./kit/format.js";
import { corners } from "./kit/plot.js";
import { widget } from "./kit/widget.js";
import { discounted } from "./maths/reproduction.js";
import { range, sum } from "./maths/sums.js";

const FASTEST = 0.04;
const SNAP = 0.0001;

function verdict(total, meanAge) {
  // The root lies about ln(total) / meanAge away, and the handle moves in steps of SNAP.
  if (Math.abs(Math.log(total)) / meanAge <= SNAP / 2) return "Balanced: this is Lotka's rate.";
  return total > 1
    ? "Too many: births would grow faster than this. Raise ρ."
    : "Too few: births could not keep this up. Lower ρ.";
}

export default widget(({ state, set, ui }) => {
  const names = Object.keys(state.schedules);
  ui.choice("population", "Women of", Object.fromEntries(names.map((name) => [name, name])));
  const curve = ui.plot({
    label: "The sum in the characteristic equation, against the trial growth rate",
    half: true,
    x: { domain: [-FASTEST, FASTEST], ticks: range(-FASTEST, FASTEST, 0.02), label: "Trial ρ" },
    y: { domain: [0, 3], label: "Sum of the filled bars" },
  });
  const bars = ui.plot({
    label: "Daughters by the mother's age, before and after allowing for growth",
    half: true,
    x: { domain: [15, 50], label: "Age of mother" },
    y: { domain: [0, 1], label: "Daughters" },
  });
  ui.legend([
    { label: "Outline: Φ, per newborn girl", series: "ink" },
    { label: "Filled: Φ exp(−ρx)", series: 1, mark: "area" },
  ]);
  const showRate = ui.output("r", "Trial ρ", { digits: 4 });
  const showTotal = ui.output("total", "Sum", { digits: 3 });
  const showNrr = ui.output("nrr", "NRR", { digits: 3 });
  const showAge = ui.output("mothers_age", "Mean age of mothers", { digits: 1 });
  const [showSum, showVerdict] = [ui.formula(), ui.formula()];

  return () => {
    const { r } = state;
    const { edges, daughters } = state.schedules[state.population];
    const middles = daughters.map((_, i) => (edges[i] + edges[i + 1]) / 2);
    const { terms, total, meanAge } = discounted(middles, daughters, r);

    curve.rescale({ y: { domain: [0, Math.max(3, 1.05 * total)] } });
    const trials = range(-FASTEST, FASTEST, 0.002);
    curve.line(
      trials.map((trial) => [trial, 1]),
      { series: 2 },
    );
    curve.line(trials.map((trial) => [trial, discounted(middles, daughters, trial).total]));
    curve.line(
      [0, total].map((y) => [r, y]),
      { series: "muted", width: 1 },
    );
    curve.text(-FASTEST, 1, "must be 1", { series: 2, anchor: "start", dx: 5, dy: 11 });
    curve.handle("r", {
      x: r,
      y: total,
      axis: "x",
      snap: SNAP,
      label: "Trial growth rate",
      onMove: ({ x }) => set({ r: x }),
    });

    bars.rescale({
      x: { domain: [edges[0], edges.at(-1)] },
      y: { domain: [0, 1.05 * Math.max(1.6 * Math.max(...daughters), ...terms)] },
    });
    for (const [i, born] of daughters.entries()) {
      const outline = corners(edges[i], 0, edges[i + 1], born);
      bars.rect(edges[i], 0, edges[i + 1], terms[i], { opacity: 0.4 });
      bars.line([...outline, outline[0]], { series: "ink", width: 1.2 });
    }

    showRate(r);
    showTotal(total);
    showNrr(sum(daughters));
    showAge(meanAge);
    const written = terms.filter((term) => term >= 0.0005).map((term) => format(term, 3));
    const shown = written.length > 9 ? [...written.slice(0, 3), "…", written.at(-1)] : written;
    showSum(`Σ Φ exp(−ρx) = ${shown.join(" + ") || "…"} = ${format(total, 3)}`);
    showVerdict(verdict(total, meanAge));
  };
});

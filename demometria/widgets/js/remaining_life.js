import { format } from "./kit/format.js";
import { widget } from "./kit/widget.js";
import { areaBeyond } from "./maths/lifetimes.js";

export default widget(({ state, set, ui }) => {
  const labels = Object.keys(state.curves);
  ui.choice("curve", "Curve", Object.fromEntries(labels.map((label) => [label, label])));
  const oldest = Math.max(...labels.map((label) => state.curves[label].length));
  const plot = ui.plot({
    label: "Survival curve, with the area beyond the chosen age shaded",
    height: 300,
    left: 46,
    x: { domain: [0, oldest], label: "Age" },
    y: { domain: [0, 1.1], ticks: [0, 0.2, 0.4, 0.6, 0.8, 1], label: "S(x)" },
  });
  ui.legend([
    { label: "Years still to be lived", series: 1, mark: "area" },
    { label: "A rectangle of the same area", series: 2 },
  ]);
  const showSurvival = ui.output("survival", "Reach x, S(x)", { digits: 3 });
  const showArea = ui.output("area", "Shaded area");
  const showExpectancy = ui.output("expectancy", "Expectancy, e_x", { unit: "years" });
  const showOnward = ui.output("onward", "Go on to x + y, _yp_x", { digits: 3 });
  const [showWidth, showRatio] = [ui.formula(), ui.formula()];

  return () => {
    const S = state.curves[state.curve];
    const end = S.length - 1;
    const x = Math.min(state.age, end - 1);
    const later = Math.min(x + state.years, end);
    const area = areaBeyond(S, x);
    const e = area / S[x];
    const points = S.map((share, age) => [age, share]);
    plot.area([[x, 0], ...points.slice(x)]);
    plot.line(points);
    const rectangle = [
      [x, 0],
      [x, S[x]],
      [x + e, S[x]],
      [x + e, 0],
    ];
    plot.line(rectangle, { series: 2 });
    plot.line([[later, 0], points[later]], { series: 3 });
    plot.text(x, S[x], "x", { dy: -16, bold: true });
    plot.text(later, S[later], "x + y", { dy: S[later] < 0.1 ? -30 : 18, series: 3 });
    plot.handle("age", {
      x,
      y: S[x],
      axis: "x",
      snap: 1,
      xRange: [0, end - 1],
      label: "Age x",
      onMove: ({ x: age }) => set({ age }),
    });
    plot.handle("later", {
      x: later,
      y: S[later],
      axis: "x",
      snap: 1,
      xRange: [x + 1, end],
      series: 3,
      shape: "diamond",
      label: "Later age, x + y",
      onMove: ({ x: age }) => set({ years: age - x }),
    });

    showSurvival(S[x]);
    showArea(area);
    showExpectancy(e);
    showOnward(S[later] / S[x]);
    const small = (value) =>
      value > 0 && value < 1e-4 ? value.toExponential(2) : value.toPrecision(4);
    showWidth(
      `e_{${x}} = area ÷ height = ${small(area)} ÷ ${small(S[x])} = ${format(e)}, ` +
        `so the mean age at death is ${format(x + e)}.`,
    );
    showRatio(
      `_{${later - x}}p_{${x}} = S(${later}) ÷ S(${x}) = ${small(S[later])} ÷ ${small(S[x])} = ` +
        format(S[later] / S[x], 3),
    );
  };
});

import { brief, format } from "./kit/format.js";
import { replaced, widget } from "./kit/widget.js";
import { countShape, crossings, passage } from "./maths/rates.js";
import { range, sum } from "./maths/sums.js";

const WIDTH = 10;
const YEARS = [1980, 2020];
const AGES = [50, 90];
// Corners in grid steps, and the two edges on which survivors are counted, as pairs of corners.
const SHAPES = {
  cohort: { across: [0, 1, 2, 1], up: [0, 0, 1, 1], edges: [0, 1, 2, 3], counts: "U" },
  "period-cohort": { across: [0, 1, 1, 0], up: [-1, 0, 1, 0], edges: [0, 3, 1, 2], counts: "L" },
  square: { across: [0, 1, 1, 0], up: [0, 0, 1, 1], edges: [0, 3, 1, 2], counts: "L" },
};

const clamp = (value, [low, high]) => Math.min(high, Math.max(low, value));
const point = (birth, date) => [date, date - birth];

export default widget(({ state, set, ui }) => {
  ui.choice("shape", "Rate", {
    cohort: "cohort (kind I)",
    "period-cohort": "period-cohort (kind II)",
    square: "period (kind III)",
  });
  const plot = ui.plot({
    label: "Lexis diagram of life lines, with a shape in which deaths and years are counted",
    square: true,
    left: 40,
    x: { domain: YEARS, ticks: range(...YEARS, WIDTH), label: "Calendar time (1 January)" },
    y: { domain: AGES, ticks: range(...AGES, WIDTH), label: "Exact age" },
  });
  ui.legend([
    { label: "years lived in the shape", series: 1 },
    { label: "counted at an edge", series: 3, mark: "dot" },
  ]);
  const showDeaths = ui.output("deaths", "Deaths in the shape (◇)", { digits: 0 });
  const showExact = ui.output("exact_rate", "Exact rate per 1,000", { digits: 1 });
  const showRough = ui.output("approximate_rate", "Approximate rate per 1,000", { digits: 1 });
  const [showYears, showMean] = [ui.formula(), ui.formula()];

  function drawPerson(person, index, place) {
    const { birth, death } = person;
    plot.line([point(birth, birth), point(birth, death)], { series: "muted", width: 1 });
    plot.dot(...point(birth, death), { series: "muted", radius: 2 });
    const [from, to] = passage(birth, place) ?? [Infinity, Infinity];
    if (death >= from)
      plot.line([point(birth, from), point(birth, Math.min(death, to))], { width: 3 });
    for (const date of crossings(person, place)) {
      if (date !== null) plot.dot(...point(birth, date), { series: 3, radius: 4.5 });
    }
    if (death < from || death >= to) return;
    plot.handle(`death-${index}`, {
      x: death,
      y: death - birth,
      axis: "x",
      snap: 0.1,
      step: 0.5,
      xRange: [from + 0.1, to - 0.1],
      series: 2,
      shape: "diamond",
      label: `Date of death of the person born in ${birth}`,
      onMove: ({ x }) => set({ people: replaced(state.people, index, { birth, death: x }) }),
    });
  }

  return () => {
    const { shape, people } = state;
    const { across, up, edges, counts } = SHAPES[shape];
    const xRange = [YEARS[0], YEARS[1] - WIDTH * Math.max(...across)];
    const yRange = [AGES[0] - WIDTH * Math.min(...up), AGES[1] - WIDTH];
    const [year, age] = [clamp(state.year, xRange), clamp(state.age, yRange)];
    // A change of shape may push it over the border; the state follows once this drawing is done.
    if (year !== state.year || age !== state.age) queueMicrotask(() => set({ year, age }));
    const place = { shape, year, age, width: WIDTH };

    const body = across.map((step, at) => [year + WIDTH * step, age + WIDTH * up[at]]);
    plot.area(body, { series: 1, opacity: 0.15 });
    for (const pair of [edges.slice(0, 2), edges.slice(2)]) {
      const ends = pair.map((corner) => body[corner]);
      plot.line(ends, { series: 3, dash: false });
    }
    plot.handle("shape", {
      x: year,
      y: age,
      axis: "xy",
      snap: WIDTH,
      xRange,
      yRange,
      body,
      shape: "square",
      label: "Year and age of the shape",
      onMove: ({ x, y }) => set({ year: x, age: y }),
    });
    for (const [index, person] of people.entries()) drawPerson(person, index, place);

    const { deaths, years, start, end, approximate } = countShape(people, place);
    const exact = sum(years);
    showDeaths(deaths);
    showExact((1000 * deaths) / exact);
    showRough((1000 * deaths) / approximate);
    const terms = years.map(brief).join(" + ");
    showYears(`Exact: K = ${years.length > 1 ? `${terms} = ` : ""}${format(exact, 1)}`);
    const [first, second] =
      counts === "U" ? [`U_{${age}}`, `U_{${age + WIDTH}}`] : [`L(${year})`, `L(${year + WIDTH})`];
    showMean(
      `Approximate: K ≈ ${WIDTH} × (${first} + ${second}) / 2 = ` +
        `${WIDTH} × (${start} + ${end}) / 2 = ${approximate}`,
    );
  };
});

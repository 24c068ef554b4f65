import { brief } from "./kit/format.js";
import { replaced, widget } from "./kit/widget.js";
import { aliveAt, lifespan, reachesAge, splitLines } from "./maths/lexis.js";
import { range, sum } from "./maths/sums.js";

const [FIRST_YEAR, LAST_YEAR, OLDEST, WIDTH] = [1940, 2020, 70, 10];
const FERTILE = [15, 49];
const MOST_PEOPLE = 8;
const YEARS = range(FIRST_YEAR, LAST_YEAR, WIDTH);
const AGES = range(0, OLDEST, WIDTH);

/** The person moved to a new birth and lifespan, less any children she no longer lives to have. */
function reshaped(person, birth, years) {
  const death = Math.min(birth + years, LAST_YEAR);
  return { birth, death, children: person.children.filter((age) => birth + age <= death) };
}

function drawCounts(plot, people, shown) {
  const count = (test) => people.filter(test).length;
  const write = (x, y, value, series) =>
    value && plot.text(x, y, brief(value), { series, bold: true });
  if (shown === "kind-1" || shown === "kind-2") {
    for (const year of YEARS) {
      for (const age of AGES) {
        const within = (value, start) => start <= value && value < start + WIDTH;
        if (shown === "kind-1") {
          const crossing = (p) => reachesAge(p, age) && within(p.birth + age, year);
          write(year + WIDTH / 2, age + (age ? 0 : 3), count(crossing), 3);
        } else {
          write(
            year,
            age + WIDTH / 2,
            count((p) => aliveAt(p, year) && within(year - p.birth, age)),
            4,
          );
        }
      }
    }
    return;
  }
  for (const cell of splitLines(people, WIDTH)) {
    const across = cell.triangle === "lower" ? 0.72 : 0.28;
    write(cell.year + across * WIDTH, cell.age + (1 - across) * WIDTH, cell[shown], "ink");
  }
}

function drawPerson(plot, person, who, change) {
  const { birth, death, children } = person;
  const years = lifespan(person);
  const alongLine = { axis: "x", snap: 1 };
  plot.line([
    [birth, 0],
    [death, years],
  ]);
  plot.handle(`birth ${who}`, {
    ...alongLine,
    x: birth,
    y: 0,
    xRange: [FIRST_YEAR, LAST_YEAR - 1],
    label: `Birth of person ${who}`,
    onMove: ({ x }) => change(reshaped(person, x, years)),
  });
  plot.handle(`death ${who}`, {
    x: death,
    y: years,
    snap: 1,
    yRange: [1, Math.min(OLDEST - 1, LAST_YEAR - birth)],
    series: "ink",
    shape: "square",
    label: `Age at death of person ${who}`,
    onMove: ({ y }) => change(reshaped(person, birth, y)),
  });
  for (const [order, age] of children.entries()) {
    plot.handle(`child ${who} ${order}`, {
      x: birth + age,
      y: age,
      snap: 1,
      yRange: [FERTILE[0], Math.min(FERTILE[1], years)],
      series: 2,
      shape: "diamond",
      label: `Age of person ${who} at childbirth ${order + 1}`,
      onMove: ({ y }) => change({ ...person, children: replaced(children, order, y) }),
    });
  }
}

export default widget(({ state, set, ui }) => {
  ui.choice("shown", "Write on the grid", {
    none: "nothing",
    years: "person-years",
    deaths: "deaths",
    births: "childbirths",
    "kind-1": "survivors of kind I",
    "kind-2": "survivors of kind II",
  });
  const plot = ui.plot({
    label: "Lexis diagram of a few invented lives",
    square: true,
    left: 40,
    x: { domain: [FIRST_YEAR, LAST_YEAR], ticks: YEARS, label: "Calendar time" },
    y: { domain: [0, OLDEST], ticks: AGES, label: "Exact age" },
  });
  ui.formula()("Drag a birth (○), a childbirth (◇), a death (□), or the end of a broken line.");
  const showSum = ui.formula();
  const show = {
    years: ui.output("person_years", "Person-years", { digits: 0 }),
    births: ui.output("childbirths", "Childbirths", { digits: 0 }),
    reaching: ui.output("reaching_age", "Reach the marked age", { digits: 0 }),
    alive: ui.output("alive_at_date", "Alive at the marked date", { digits: 0 }),
    dead: ui.output("deaths_before_date", "Deaths before that date", { digits: 0 }),
  };
  const add = ui.button("Add a woman", () => {
    const birth = FIRST_YEAR + 1 + ((state.people.length * 7) % 30);
    set({ people: [...state.people, { birth, death: birth + 47, children: [26] }] });
  });
  const remove = ui.button("Remove the last person", () =>
    set({ people: state.people.slice(0, -1) }),
  );

  return () => {
    const { people, age, date } = state;
    for (const year of range(FIRST_YEAR - OLDEST, LAST_YEAR, WIDTH)) {
      plot.line(
        [
          [year, 0],
          [year + OLDEST, OLDEST],
        ],
        { series: "muted", width: 1, opacity: 0.3 },
      );
    }
    plot.line(
      [
        [FIRST_YEAR, age],
        [LAST_YEAR, age],
      ],
      { series: 3 },
    );
    plot.line(
      [
        [date, 0],
        [date, OLDEST],
      ],
      { series: 4 },
    );
    for (const [index, person] of people.entries()) {
      drawPerson(plot, person, index + 1, (now) => set({ people: replaced(people, index, now) }));
    }
    plot.handle("age", {
      x: LAST_YEAR,
      y: age,
      snap: 1,
      series: 3,
      label: "Marked age",
      onMove: ({ y }) => set({ age: y }),
    });
    plot.handle("date", {
      x: date,
      y: OLDEST,
      axis: "x",
      snap: 1,
      series: 4,
      label: "Marked date",
      onMove: ({ x }) => set({ date: x }),
    });
    plot.text(FIRST_YEAR, age, `age ${age}`, { series: 3, anchor: "start", dx: 4, dy: -9 });
    plot.text(date, OLDEST, `${date}`, { series: 4, anchor: "end", dx: -9, dy: 10 });
    if (state.shown !== "none") drawCounts(plot, people, state.shown);

    const cells = splitLines(people, WIDTH);
    const years = sum(cells.map((cell) => cell.years));
    show.years(years);
    show.births(sum(cells.map((cell) => cell.births)));
    show.reaching(people.filter((person) => reachesAge(person, age)).length);
    show.alive(people.filter((person) => aliveAt(person, date)).length);
    show.dead(people.filter((person) => person.death < date).length);
    showSum(
      `K = ${people.map((p) => brief(lifespan(p))).join(" + ")} = ${brief(years)} person-years`,
    );
    add.disabled = people.length >= MOST_PEOPLE;
    remove.disabled = people.length <= 1;
  };
});

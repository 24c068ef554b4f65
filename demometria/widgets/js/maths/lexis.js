// Life lines, as in demometria.lexis. A person is { birth, death, children: [ages of the mother] }.

const ROUNDING = 1e-9;

const steps = (value, width) => Math.floor(value / width + ROUNDING);

export const lifespan = (person) => person.death - person.birth;

export const reachesAge = (person, age) => age <= lifespan(person) + ROUNDING;

export const aliveAt = (person, date) => person.birth <= date && date <= person.death;

/** The triangle in which someone born at `birth` is at a given age. */
export function triangleAt(birth, age, width) {
  const [cohort, completed] = [steps(birth, width), steps(age, width)];
  const year = steps(birth + age, width);
  const triangle = year - completed === cohort ? "lower" : "upper";
  return { year: year * width, age: completed * width, triangle };
}

/** Deaths, childbirths and person-years in each triangle that the lines touch. */
export function splitLines(people, width) {
  const cells = new Map();
  function add(birth, age, what, amount) {
    const place = triangleAt(birth, age, width);
    const key = Object.values(place).join();
    if (!cells.has(key)) cells.set(key, { ...place, deaths: 0, births: 0, years: 0 });
    cells.get(key)[what] += amount;
  }
  for (const person of people) {
    const end = lifespan(person);
    const untilNewYear = (steps(person.birth, width) + 1) * width - person.birth;
    for (let age = 0; age < end; age += width) {
      const edges = [age, age + untilNewYear, age + width].map((edge) => Math.min(edge, end));
      for (const side of [0, 1]) {
        const stay = edges[side + 1] - edges[side];
        if (stay > ROUNDING) add(person.birth, edges[side] + stay / 2, "years", stay);
      }
    }
    add(person.birth, end, "deaths", 1);
    for (const age of person.children) add(person.birth, age, "births", 1);
  }
  return [...cells.values()];
}

"""Chapter 3: reading and building life tables, and the stationary population."""

from demometria.course import ExerciseSet
from demometria.course.sets.ch03 import building, our_own, reading, stationary

SET = ExerciseSet(
    "ch03",
    [
        reading.exercise,
        building.from_survivors,
        building.from_deaths,
        stationary.exercise,
        our_own.gap,
        our_own.own_function,
    ],
)

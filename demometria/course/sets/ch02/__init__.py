"""Chapter 2: rates and probabilities from a grid, standardisation and decomposition."""

from demometria.course import ExerciseSet
from demometria.course.sets.ch02 import by_sex, extras, fertility, grids

SET = ExerciseSet(
    "ch02",
    [
        grids.survivors,
        grids.mothers,
        fertility.exercise,
        by_sex.exercise,
        extras.old_age,
        extras.town,
        extras.own_function,
    ],
)

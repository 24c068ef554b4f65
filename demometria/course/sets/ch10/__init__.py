"""Chapter 10: Lee-Carter models of mortality and fertility."""

from demometria.course import ExerciseSet
from demometria.course.sets.ch10.fertility import factors, mothers, patch
from demometria.course.sets.ch10.mortality import by_hand, own_function, walk

SET = ExerciseSet("ch10", [by_hand, walk, factors, patch, mothers, own_function])

"""Chapter 9: period and cohort fertility, translation, and the adjustments for tempo."""

from demometria.course import ExerciseSet
from demometria.course.sets.ch09.adjustment import orders, own_function, parities, report, spread
from demometria.course.sets.ch09.cohorts import surface, trends

SET = ExerciseSet("ch09", [surface, trends, orders, spread, parities, own_function, report])

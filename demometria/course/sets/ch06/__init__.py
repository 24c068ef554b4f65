"""Chapter 6: growth rates, Lotka's rate and projection."""

from demometria.course import ExerciseSet
from demometria.course.sets.ch06.by_age import lotka, one_step, own_function
from demometria.course.sets.ch06.totals import balance, decline, doubling, three_counts

SET = ExerciseSet("ch06", [doubling, three_counts, decline, lotka, balance, one_step, own_function])

import pytest

from demometria.course.catalogue import load_set


def test_answers_worked_from_the_printed_figures():
    keys = {n: k.right for e in load_set("ch07").exercises for n, k in e.variant().keys.items()}
    cells = 30 + 105 + 125 + 315 + 360 + 770 + 845 + 1275 + 1275 + 1140 + 630 + 920
    assert keys["lower_share"] == pytest.approx([cells / 14_400])
    assert keys["by_size_alone"] == pytest.approx([18_173, 16_315], abs=0.6)
    assert keys["centroid_rates"] == pytest.approx([133.7 - 22.6 / 6, 133.7 + 2.6 / 6])
    assert keys["first_estimate"] == pytest.approx([18_623, 15_000], abs=0.6)
    assert keys["final_estimate"] == pytest.approx([19_102, 15_386], abs=0.6)
    # The true counts of Pressat's table 3.
    assert keys["cohort_totals"] == [30_566, 23_271]
    assert keys["misplaced_by_halving"] == pytest.approx([100 * (1963 + 2171.5 + 1774) / 80_895])


def test_the_example_in_the_wording():
    question = next(q for _, q in load_set("ch07") if q.name == "split_square")
    assert question.answer(100, [300, 300], [0.04, 0.10, 0.16], 0.5) == pytest.approx((45, 55))

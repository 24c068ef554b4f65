import pytest

from demometria.course import open_set
from demometria.course.catalogue import load_set


def test_answers_worked_by_hand():
    keys = {n: k.right for e in load_set("ch09").exercises for n, k in e.variant().keys.items()}
    by_hand = {
        "period_and_cohort": [1.35, 1.84],
        "cohort_mean_age": [22.5 + (5 * 104 + 10 * 92 + 15 * 48) / 368],
        "cohort_variance": [(25 * 104 + 100 * 92 + 225 * 48) / 368 - (2160 / 368) ** 2],
        "ryder_tfr": [1.785],
        "tfr_born_1985": [1.84],
        "rise_by_order": [0.3, 0.18, 0.06],
        "adjusted_total": [0.66 / 0.7 + 0.48 / 0.82 + 0.19 / 0.94],
        "observed_mean": [27.1],
        "adjustment_error": [-0.0628 * 0.68 / 0.64],
        "childless_shares": [0.22313, 0.13534],
        "table_tfr": [0.86466 * 1.91],
    }
    for name, expected in by_hand.items():
        assert keys[name] == pytest.approx(expected, abs=2e-5), name


def test_the_function_may_take_ages_at_their_start_or_their_middle(capsys):
    def adjusted(ages, before, now, after):
        return sum(now) / (1 - (ages @ after / sum(after) - ages @ before / sum(before)) / 2)

    open_set("ch09").check("adjusted_tfr", adjusted)
    assert "Right" in capsys.readouterr().out

import numpy as np
import pytest

from demometria import InputError, datasets
from demometria.rates.probabilities import cohort_exposure, m_from_q, probability, q_from_m


def test_rate_and_probability_agree_on_any_closed_cohort():
    random = np.random.default_rng(3)
    for _ in range(50):
        n = random.choice([0.25, 1, 5])
        lives = np.append(random.exponential(n * random.uniform(0.3, 5), 30), n / 3)
        dead = lives[lives < n]
        exposure, a = np.minimum(lives, n).sum(), dead.mean()
        q, m = len(dead) / len(lives), len(dead) / exposure
        assert cohort_exposure(len(lives), len(dead), n=n, a=a) == pytest.approx(exposure)
        assert q_from_m(m, n=n, a=a) == pytest.approx(q)
        assert m_from_q(q, n=n, a=a) == pytest.approx(m)


def test_against_the_printed_polish_table():
    table = datasets.poland_life_table_2017("male").loc[1:50]
    assert q_from_m(table.dx / table.Lx).tolist() == pytest.approx(table.qx.tolist(), abs=1.1e-5)


def test_each_group_may_have_its_own_width():
    q = q_from_m({1: 0.5, 5: 0.1}, n={5: 5, 1: 4})
    assert q.to_dict() == {1: 1, 5: 0.4}


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: probability({3: 3}, {3: 2}), "events exceeds survivors at age 3"),
        (lambda: probability(0, 0), "survivors is zero"),
        (lambda: cohort_exposure(2, 3), "deaths exceeds survivors"),
        (lambda: q_from_m({85: 0.6}, n=5), "m gives a probability above 1 at age 85"),
        (lambda: q_from_m(10.5), "divide by 1,000"),
        (lambda: q_from_m(0.1, a=2.5), "a exceeds the width"),
        (lambda: q_from_m(0.1, n=0), "n is zero"),
        (lambda: m_from_q(1.2), "q is above 1"),
        (lambda: m_from_q(1, a=0), "a is 0 while everyone dies"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(InputError, match=message):
        call()

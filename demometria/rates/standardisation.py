"""Comparing crude rates fairly: standardisation and decomposition (Rossa, section 2.10).

Groups may be ages or any other categories, such as sex, and are matched by label. Results are in
the units of the rates given.
"""

from dataclasses import dataclass, field
from typing import Any, overload

import pandas as pd

from demometria import checks
from demometria.rates._amounts import amounts, by_group, refuse_where, total


def _shares(exposure: pd.Series, name: str) -> pd.Series:
    """k_x = K_x / ΣK_x (2.59)."""
    refuse_where(exposure.sum() == 0, name, "is zero in every group", "Give counts or shares.")
    return exposure / float(exposure.sum())


@overload
def standardise(rates: pd.DataFrame, standard: Any) -> pd.Series: ...
@overload
def standardise(rates: pd.Series | dict[Any, Any] | list[Any], standard: Any) -> float: ...
def standardise(rates: Any, standard: Any) -> float | pd.Series:
    """The directly standardised rate, Σ W_x k_x(hip) (2.61).

    It is the crude rate that ``rates`` would give in a population with the structure of
    ``standard``, which holds counts or shares. A table of rates gives one value for each column.

    >>> standardise({"young": 2, "old": 50}, {"young": 3000, "old": 1000})
    14.0
    """
    if isinstance(rates, pd.DataFrame):
        (rates,) = amounts(rates=rates)
        return pd.Series(
            [standardise(column, standard) for _, column in rates.items()], rates.columns
        )
    rates, standard = by_group(rates=rates, standard=standard)
    return float((rates * _shares(standard, "standard")).sum())


def standardise_indirectly(exposure: Any, standard_rates: Any) -> float:
    """Rossa's indirectly standardised rate, Σ W_x(hip) k_x (2.62).

    It is the crude rate that a population of this structure would have at the standard rates, so
    it measures the structure alone. Other books give the name to a rate built on :func:`smr`.

    >>> standardise_indirectly({"young": 500, "old": 500}, {"young": 2, "old": 50})
    26.0
    """
    exposure, standard_rates = by_group(exposure=exposure, standard_rates=standard_rates)
    return float((standard_rates * _shares(exposure, "exposure")).sum())


def smr(deaths: Any, exposure: Any, standard_rates: Any, *, per: float = 1) -> float:
    """The standardised mortality ratio, D / Σ m_x(hip) K_x: deaths observed over deaths expected.

    ``deaths`` is a total, or a Series that is added up. ``exposure`` is in person-years, not in
    shares. Give ``per=1000`` if ``standard_rates`` are per 1,000.

    >>> smr(39, {"young": 500, "old": 500}, {"young": 2, "old": 50}, per=1000)
    1.5
    """
    observed = checks.as_number(total(*amounts(deaths=deaths)), "the total of deaths")
    exposure, standard_rates = by_group(exposure=exposure, standard_rates=standard_rates)
    expected = float((standard_rates * exposure).sum()) / checks.as_number(per, "per", above=0)
    remedy = "Choose a standard with deaths in the groups that have exposure."
    refuse_where(expected == 0, "standard_rates", "gives no expected deaths", remedy)
    # More than a death for each person-year, over all the groups, means a slip in the units.
    years = float(exposure.sum())
    remedy = "If they are per 1,000, give per=1000."
    refuse_where(expected > years, "standard_rates", "gives over a death a person-year", remedy)
    remedy = "Give it in person-years, not in shares or thousands."
    refuse_where(observed > years, "exposure", "is less than the number of deaths", remedy)
    return observed / expected


@dataclass(frozen=True)
class Decomposition:
    """The gap between two crude rates, a - b, as the sum of two effects.

    ``by_group`` has each group's part of the ``rate_effect`` and of the ``structure_effect``.
    """

    difference: float
    rate_effect: float
    structure_effect: float
    by_group: pd.DataFrame = field(repr=False, compare=False)


def kitagawa(rates_a: Any, exposure_a: Any, rates_b: Any, exposure_b: Any) -> Decomposition:
    """Split the difference of two crude rates, a - b, as Kitagawa (1955) does (2.63).

    The rate effect is Σ (W_a - W_b) (k_a + k_b) / 2, and the structure effect is
    Σ (k_a - k_b) (W_a + W_b) / 2. Exposure may be counts or shares.

    >>> kitagawa([4, 60], [750, 250], [2, 50], [500, 500])
    Decomposition(difference=-8.0, rate_effect=5.0, structure_effect=-13.0)
    """
    w_a, exposure_a, w_b, exposure_b = by_group(
        rates_a=rates_a, exposure_a=exposure_a, rates_b=rates_b, exposure_b=exposure_b
    )
    k_a, k_b = _shares(exposure_a, "exposure_a"), _shares(exposure_b, "exposure_b")
    of_rates = (w_a - w_b) * (k_a + k_b) / 2
    of_structure = (k_a - k_b) * (w_a + w_b) / 2
    return Decomposition(
        difference=float((w_a * k_a).sum() - (w_b * k_b).sum()),
        rate_effect=float(of_rates.sum()),
        structure_effect=float(of_structure.sum()),
        by_group=pd.DataFrame({"rate_effect": of_rates, "structure_effect": of_structure}),
    )

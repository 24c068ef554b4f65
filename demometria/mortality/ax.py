"""Rules for a_x, the years lived in an age group by those who die in it (Rossa, section 3.5).

The functions take plain arrays. Where ages are involved they run along the last axis, so one call
serves many schedules.
"""

from typing import Literal, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from demometria import checks
from demometria.checks import Array, InputError

Sex: TypeAlias = Literal["female", "male"] | None
RULES = ("auto", "linear", "exponential", "coale-demeny")
SEXES = ("female", "male", None)

# Each rule is piecewise linear in m_0: (holds below this m_0, intercept, slope).
_Pieces: TypeAlias = dict[str, list[tuple[float, float, float]]]
_ANDREEV_KINGKADE: _Pieces = {
    "male": [(0.02300, 0.14929, -1.99545), (0.08307, 0.02832, 3.26021), (np.inf, 0.29915, 0)],
    "female": [(0.01724, 0.14903, -2.05527), (0.06891, 0.04667, 3.88089), (np.inf, 0.31411, 0)],
}
_COALE_DEMENY_INFANT: _Pieces = {
    "male": [(0.107, 0.045, 2.684), (np.inf, 0.330, 0)],
    "female": [(0.107, 0.053, 2.800), (np.inf, 0.350, 0)],
}
_COALE_DEMENY_CHILD: _Pieces = {
    "male": [(0.107, 1.651, -2.816), (np.inf, 1.352, 0)],
    "female": [(0.107, 1.522, -1.518), (np.inf, 1.361, 0)],
}


def _piecewise(rule: _Pieces, m0: ArrayLike, sex: Sex) -> Array:
    if sex is None:
        return (_piecewise(rule, m0, "female") + _piecewise(rule, m0, "male")) / 2
    rate = np.asarray(m0, dtype=float)
    limits, intercepts, slopes = np.array(rule[sex]).T
    piece = np.searchsorted(limits[:-1], rate, side="right")
    return np.asarray(intercepts[piece] + slopes[piece] * rate)


def _checked_piecewise(rule: _Pieces, m0: ArrayLike, sex: Sex) -> Array:
    checks.check_option(sex, "sex", SEXES)
    checks.as_numbers(pd.Series(np.ravel(m0)).rename_axis("position"), "m0")
    return _piecewise(rule, m0, sex)


def andreev_kingkade(m0: ArrayLike, sex: Sex = None) -> Array:
    """a_0 from m_0 by Andreev and Kingkade (2015); without ``sex``, the mean of the two sexes.

    >>> float(andreev_kingkade(0.01, "male").round(4))
    0.1293
    """
    return _checked_piecewise(_ANDREEV_KINGKADE, m0, sex)


def coale_demeny(m0: ArrayLike, sex: Sex = None) -> Array:
    """a_0 from m_0 by Coale and Demeny; for boys, 0.045 + 2.684 m_0, and 0.33 from m_0 = 0.107.

    >>> float(coale_demeny(0.2, "female"))
    0.35
    """
    return _checked_piecewise(_COALE_DEMENY_INFANT, m0, sex)


def constant_hazard(mx: ArrayLike, n: ArrayLike) -> Array:
    """a = 1/m - n / (exp(n m) - 1), which is Rossa's (3.65) written in terms of m.

    >>> constant_hazard([0.0, 0.6], 5).round(3)
    array([2.5  , 1.405])
    """
    hazard = np.asarray(mx, dtype=float) * np.asarray(n, dtype=float)
    # Near zero the two terms cancel, so their series takes over.
    small = hazard < 1e-3
    safe = np.where(small, 1.0, hazard)
    share = np.where(
        small, 1 / 2 - hazard / 12 + hazard**3 / 720, 1 / safe + np.exp(-safe) / np.expm1(-safe)
    )
    return np.asarray(share * np.asarray(n))


def _half_widths(rule: str, ages: Array, n: Array, m0: Array, sex: Sex) -> Array:
    """n/2, but for the youngest groups where the rule has something better."""
    ax = np.empty((*m0.shape, n.size), order="F")
    ax[...] = n / 2
    has_infants = ages[0] == 0 and n[0] == 1
    if has_infants and rule == "auto":
        ax[..., 0] = _piecewise(_ANDREEV_KINGKADE, m0, sex)
    if has_infants and rule == "coale-demeny":
        ax[..., 0] = _piecewise(_COALE_DEMENY_INFANT, m0, sex)
        if n.size > 1 and n[1] == 4:
            ax[..., 1] = _piecewise(_COALE_DEMENY_CHILD, m0, sex)
    return ax


def from_rates(rule: str, ages: Array, n: Array, mx: Array, sex: Sex) -> Array:
    """a_x of the closed groups, given their rates.

    Where a m reaches 1, (3.18) would give q >= 1, so constant hazard takes over.
    """
    if rule == "exponential" or n.size == 0:
        return constant_hazard(mx, n)
    ax = _half_widths(rule, ages, n, mx[..., 0], sex)
    too_high = ax * mx >= 1
    if too_high.any():
        ax[too_high] = constant_hazard(mx[too_high], np.broadcast_to(n, mx.shape)[too_high])
    return ax


def from_probabilities(rule: str, ages: Array, n: Array, qx: Array, sex: Sex) -> Array:
    """a_x of the closed groups of one schedule, given their probabilities of dying."""
    if n.size == 0:
        return n
    if rule == "exponential":
        if (qx == 1).any():
            raise InputError(
                f"Everyone dies at age {ages[np.argmax(qx == 1)]:g}, which no constant hazard "
                "can do. End the table there, or use ax='linear'."
            )
        return constant_hazard(-np.log1p(-qx) / n, n)
    # The infant rules want m_0, which itself depends on a_0: iterate from m_0 = q_0.
    m0 = np.asarray(qx[0])
    for _ in range(30):
        ax = _half_widths(rule, ages, n, m0, sex)
        m0, before = np.asarray(qx[0] / (n[0] - (n[0] - ax[0]) * qx[0])), m0
        if m0 == before:
            break
    return ax

"""The laws by name."""

from dataclasses import fields
from typing import Any

from demometria import checks
from demometria.checks import InputError
from demometria.mortality.laws import formulas
from demometria.mortality.laws.base import Law

_BY_NAME: dict[str, Any] = {
    kind.name: kind
    for kind in (
        formulas.Constant,
        formulas.PiecewiseConstant,
        formulas.DeMoivre,
        formulas.Lambert,
        formulas.Gompertz,
        formulas.Makeham,
        formulas.Weibull,
        formulas.Kannisto,
        formulas.Siler,
    )
}
LAWS = tuple(_BY_NAME)


def law(name: str, /, **parameters: Any) -> Law:
    """A law of mortality, given its name and its parameters.

    ======================== ===================
    ``"constant"``           mu
    ``"piecewise-constant"`` rates, a schedule
    ``"de-moivre"``          X
    ``"lambert"``            a, b, c, d
    ``"gompertz"``           B, c
    ``"makeham"``            A, B, c
    ``"weibull"``            k, m
    ``"kannisto"``           a, b
    ``"siler"``              a1, b1, a2, a3, b3
    ======================== ===================

    >>> round(law("de-moivre", X=100).survival(25), 6)
    0.75
    """
    checks.check_option(name, "name", LAWS)
    needed = [field.name for field in fields(_BY_NAME[name])]
    if set(parameters) != set(needed):
        raise InputError(
            f"The {name} law takes {', '.join(needed)}; got {', '.join(parameters) or 'none'}."
        )
    made: Law = _BY_NAME[name](**parameters)
    return made

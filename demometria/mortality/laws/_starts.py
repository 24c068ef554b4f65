"""Rough parameters from which the search for the best fit sets out."""

import numpy as np

from demometria.checks import Array
from demometria.mortality.laws.base import Law
from demometria.mortality.laws.catalogue import law


def starting_laws(name: str, x: Array, n: Array, D: Array, K: Array) -> list[Law]:
    """Guesses from the groups' first ages, widths, deaths and exposure."""
    middle = x + np.where(np.isfinite(n), n / 2, 2)
    crude, lowest, end = D.sum() / K.sum(), (D / K)[D > 0].min(), middle[-1] + 1

    def line(along: Array, least: float, most: float) -> tuple[float, float]:
        """Level and slope of the log rate, with the level set to give the observed deaths."""
        some = D > 0
        slope = 0.0
        if some.sum() > 1:
            slope = np.polyfit(along[some], np.log(D[some] / K[some]), 1, w=np.sqrt(D[some]))[0]
        slope = float(np.clip(slope, least, most))
        return D.sum() / (K @ np.exp(slope * along)), slope

    B, b = line(middle, 0.1 / end, 30 / end)
    k, m = line(np.log(middle), -0.9, 20)
    guesses: dict[str, list[dict[str, float]]] = {
        "constant": [{"mu": crude}],
        "de-moivre": [{"X": end + 1 / crude}, {"X": end}],
        "lambert": [
            {"a": 1.1 * end, "b": 0.3, "c": end / 8, "d": end / 40},
            {"a": 3 * end, "b": 0.01, "c": end / 2, "d": end / 10},
            {"a": 3 * end, "b": 0.9, "c": 2 * end, "d": end / 20},
        ],
        "gompertz": [{"B": B, "c": np.exp(b)}],
        "makeham": [{"A": lowest / 2, "B": B, "c": np.exp(b)}],
        "weibull": [{"k": k, "m": m}],
        "kannisto": [{"a": B, "b": b}],
        "siler": [
            {"a1": D[0] / K[0] + lowest, "b1": b1, "a2": lowest / 2, "a3": a3, "b3": b3}
            for b1, a3, b3 in [(1, B, b), (3, 3e-5, 9 / end)]
        ],
    }
    return [law(name, **guess) for guess in guesses[name]]

"""Poisson Lee-Carter beside pystmomo, on Danish deaths at 100 ages in 39 years."""

import numpy as np
import pystmomo

import demometria as dm
from benchmarks.measure import Row, best_seconds


def run() -> list[Row]:
    deaths, exposure = dm.datasets.denmark_deaths("male"), dm.datasets.denmark_exposure("male")
    arrays = [np.asarray(a) for a in (deaths, exposure, deaths.index, deaths.columns)]

    def ours() -> float:
        return dm.lee_carter(deaths=deaths, exposure=exposure).deviance or 0.0

    def theirs() -> float:
        # By default it gives the corner cohorts no weight.
        return float(pystmomo.lc().fit(*arrays, wxt=np.ones(deaths.shape)).deviance)

    deviance, their_deviance = ours(), theirs()
    seconds, their_seconds = best_seconds(ours, 7), best_seconds(theirs, 7)
    return [
        Row(
            "Poisson Lee-Carter, 100 ages by 39 years",
            f"{1000 * seconds:.1f} ms; pystmomo {1000 * their_seconds:.1f} ms",
            "no slower than pystmomo",
            seconds <= their_seconds,
        ),
        Row(
            "Its deviance, with all weights 1",
            f"{deviance:.3f}; pystmomo {their_deviance:.3f}",
            "the same, to 1 part in 100,000",
            abs(deviance / their_deviance - 1) < 1e-5,
        ),
    ]

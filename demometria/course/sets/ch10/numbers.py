"""How the numbers of this set are judged and written."""

from typing import Any

from demometria.course import Tolerance

TWO_DECIMALS, ONE_DECIMAL = Tolerance(absolute=0.006), Tolerance(absolute=0.06)


def listed(values: Any, digits: int = 2) -> str:
    return "$" + r",\ ".join(f"{value:z.{digits}f}" for value in values) + "$"

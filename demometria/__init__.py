"""Mathematical demography, written to be read.

A *schedule* is a Series indexed by the first age of each group. A *surface* is a DataFrame with
ages down and years across. Names load on first use, from the list in ``__init__.pyi``.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)

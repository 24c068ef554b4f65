"""Laws of mortality, chosen by name and fitted to deaths and exposure (Rossa, section 4.5)."""

from demometria.mortality.laws.base import Law
from demometria.mortality.laws.catalogue import LAWS, law
from demometria.mortality.laws.fitting import LawFit, fit_law, poisson_deviance

__all__ = ["LAWS", "Law", "LawFit", "fit_law", "law", "poisson_deviance"]

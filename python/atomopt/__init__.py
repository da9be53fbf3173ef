"""Proven global minima of functions of one variable.

>>> import atomopt, numpy as np
>>> r = atomopt.minimize(lambda x: np.sin(x) + np.sin(10 * x / 3), bounds=(2.7, 7.5))
>>> r.status, round(r.x, 6)
('optimal', 5.145735)
>>> atomopt.check(r.problem, r.proof).accepted
True
"""
from . import _native
from ._approximation import Approximation, approximate
from ._designs import Atom, Design, design
from ._errors import InputError
from ._expression import Expression, Relation, pi, x
from ._fir import Filter, fir
from ._lists import extrema, feasible, roots
from ._many import ManySolutions, maximize_many, minimize_many
from ._margins import Margin, Margins, margins
from ._optimize import maximize, minimize, scipy_method
from ._results import (
    Bound,
    Certification,
    CheckResult,
    Extent,
    Extrema,
    Extremum,
    FeasibleSet,
    Interval,
    PeakGain,
    Root,
    Roots,
    Solution,
    Step,
)
from ._systems import peak_gain, stable_gains
from ._text_calls import bound, certify, check, solve

__version__ = _native.version()
__all__ = [
    "Approximation",
    "Atom",
    "Bound",
    "Certification",
    "CheckResult",
    "Design",
    "Expression",
    "Extent",
    "Extrema",
    "Extremum",
    "FeasibleSet",
    "Filter",
    "InputError",
    "Interval",
    "ManySolutions",
    "Margin",
    "Margins",
    "PeakGain",
    "Relation",
    "Root",
    "Roots",
    "Solution",
    "Step",
    "approximate",
    "bound",
    "certify",
    "check",
    "design",
    "extrema",
    "feasible",
    "fir",
    "margins",
    "maximize",
    "maximize_many",
    "minimize",
    "minimize_many",
    "peak_gain",
    "pi",
    "roots",
    "scipy_method",
    "solve",
    "stable_gains",
    "x",
]

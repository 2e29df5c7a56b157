"""Exact two-sample and k-sample Kolmogorov-Smirnov distributions.

>>> import exactks
>>> exactks.pvalue(6, 4, "1/3")  # P(D >= 1/3)
Fraction(97, 105)
"""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING as _TYPE_CHECKING

from ._errors import ExactKSError, InvalidInput, NotApplicable, TooLarge
from ._work import limit, progress

__version__ = "1.0.0"

# Everything else loads on first use: gmpy2 alone would take most of the time allowed for importing exactks.
_HOMES = {
    "KSResult": "_samples",
    "KSample": "_ksample",
    "Smirnov": "_smirnov",
    "applicable_methods": "_tail",
    "check": "oracle",
    "conover_probability": "methods.conover",
    "kolmogorov_pvalue": "_kolmogorov",
    "ks_2samp": "_samples",
    "ks_ksamp": "_samples",
    "log": "_rounding",
    "pvalue": "_tail",
    "pvalue_bounds": "_tail",
    "to_decimal": "_rounding",
    "to_float": "_rounding",
    "to_text": "_exact",
}
_MODULES = ("approx", "methods", "oracle", "plots", "symbolic", "tables", "testing", "verification")

__all__ = [
    "ExactKSError", "InvalidInput", "KSResult", "KSample", "NotApplicable", "Smirnov", "TooLarge",
    "applicable_methods", "check", "conover_probability", "kolmogorov_pvalue", "ks_2samp", "ks_ksamp", "limit",
    "log", "progress", "pvalue", "pvalue_bounds", "to_decimal", "to_float", "to_text",
]  # fmt: skip

if _TYPE_CHECKING:
    from ._exact import to_text
    from ._kolmogorov import kolmogorov_pvalue
    from ._ksample import KSample
    from ._rounding import log, to_decimal, to_float
    from ._samples import KSResult, ks_2samp, ks_ksamp
    from ._smirnov import Smirnov
    from ._tail import applicable_methods, pvalue, pvalue_bounds
    from .methods.conover import conover_probability
    from .oracle import check
else:

    def __getattr__(name: str) -> object:
        if name in _MODULES:
            return _import_module(f".{name}", __name__)
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return globals().setdefault(name, getattr(_import_module(f".{_HOMES[name]}", __name__), name))

    def __dir__() -> list[str]:
        return sorted({*globals(), *_HOMES, *_MODULES})

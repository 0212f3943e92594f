"""Finds who should work with whom, and how to share the gain. Start with `ddpstar.solve`."""

from ._errors import CommandNotFoundError, DdpstarError, InfeasibleError, InputError, SolveError
from ._options import Options
from ._result import Coalition, RankedStructure, Result, SidePayment, TemptedCoalition, Vote
from ._solve import solve

__all__ = [
    "Coalition",
    "CommandNotFoundError",
    "DdpstarError",
    "InfeasibleError",
    "InputError",
    "Options",
    "RankedStructure",
    "Result",
    "SidePayment",
    "SolveError",
    "TemptedCoalition",
    "Vote",
    "solve",
]

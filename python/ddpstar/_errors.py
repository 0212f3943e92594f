class DdpstarError(Exception):
    """Every error of this package. An exception of your own value function is passed on as it is."""

    __module__ = "ddpstar"


class InputError(DdpstarError, ValueError):
    """The game or an option is wrong, or the game is too large."""

    __module__ = "ddpstar"


class InfeasibleError(DdpstarError):
    """No structure holds each agent exactly once. The message says why."""

    __module__ = "ddpstar"


class CommandNotFoundError(DdpstarError):
    """There is no ddpstar command on the PATH."""

    __module__ = "ddpstar"


class SolveError(DdpstarError):
    """The run failed or was cancelled, or the server could not be used."""

    __module__ = "ddpstar"

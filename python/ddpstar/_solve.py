from __future__ import annotations

import inspect
import os
import sys
from collections.abc import Mapping
from typing import TYPE_CHECKING

from ._arrays import from_array
from ._command import Command
from ._errors import InputError
from ._function import from_function
from ._names import Names
from ._options import KINDS, Options, checked, is_of_pairs, path_of, with_texts
from ._read_result import read_result
from ._result import Result
from ._server import Server
from ._tables import from_frame, from_items, from_series
from ._uploads import Upload
from ._wording import in_python_words

if TYPE_CHECKING:
    from typing_extensions import Unpack


def solve(
    game: object = None, *, url: str | None = None, token: str | None = None, **options: Unpack[Options]
) -> Result:
    """Finds the best coalition structure of a game, and payoffs.

    `game` is one of these:

    - The path of any file that `ddpstar solve` reads.
    - A dict of values by coalition: `{"A": 1, "B": 2, ("A", "B"): 4}`. None forbids a coalition. One that is left out
      is an error, unless you give `missing="forbidden"` or `missing="zero"`. With `pairs=True` it has a weight for
      each pair, or a list of wishes for each agent. With `quota` it has a weight for each voter.
    - A pandas series, read like a dict, or a frame, read like a sheet. NaN is a missing value.
    - A NumPy array or a list: 2^n values in binary order, a square matrix with `pairs=True`, or weights with `quota`.
      The agents are 0, 1, 2 and so on, unless `agents` names them.
    - A function that takes a tuple of names in the order of `agents=[...]`, and gives a value or None. It is called
      here, once for each coalition that the rules permit, before the search and its `time_limit` start. Above 30
      agents give `max_size`, or promise with `forbids_supersets=True` that whatever holds a forbidden coalition is
      forbidden too.

    The options are the flags of `ddpstar solve --help` in snake case, such as `cost=True`, `payoff="shapley"`,
    `max_size=4`, `apart=[("A", "B")]`, `side_payments=False` or `report="report.html"`. `params` is the data itself.

    It runs the `ddpstar` command on the PATH. With `url`, and `token` if needed, a `ddpstar serve` solves instead.

    Raises InputError, InfeasibleError, CommandNotFoundError or SolveError, and whatever your function raises.
    """
    given = checked(options)
    if (game is None) != ("function" in given):
        raise InputError("give one game, or else function=, the name of a function that a cluster has installed")
    if "forbids_supersets" in given and not callable(game):
        raise InputError("forbids_supersets applies only to a Python function")
    if url is None and token is not None:
        raise InputError("token needs url=, the address of the server that it is for")
    _check_outputs(game, given)
    solver = Command() if url is None else Server(url, token, given)
    if isinstance(solver, Server) and callable(game):
        solver.check()

    names = Names(among_pairs=is_of_pairs(given))
    for agent in given.get("agents", []):
        names.add(agent)
    source = _source_of(game, names, given)
    sent = with_texts(given, names)
    sent.pop("forbids_supersets", None)
    if isinstance(source, Upload):
        # A long list would not fit a command line, so all but votes have it in their content.
        if "quota" not in given:
            sent.pop("agents", None)
        sent.update(source.options)
    json, read_as = solver.solve(source, sent)
    if read_as and isinstance(source, Upload):
        read_as = None if callable(game) else source.reading(read_as)
    return read_result(json, names, read_as and in_python_words(read_as))


def _source_of(game: object, names: Names, options: Options) -> Upload | str | None:
    # Whoever has a frame or an array has imported these.
    pandas, numpy = sys.modules.get("pandas"), sys.modules.get("numpy")
    if game is None:
        return None
    if isinstance(game, (str, os.PathLike)):
        return path_of(game)
    if isinstance(game, Mapping):
        return from_items("the dict", list(game.items()), names, options)
    if pandas and isinstance(game, pandas.DataFrame):
        return from_frame(game, names, options)
    if pandas and isinstance(game, pandas.Series):
        return from_series(game, names, options)
    if numpy and isinstance(game, numpy.ndarray):
        return from_array("the array", game, names, options)
    if isinstance(game, (list, tuple)):
        return from_array("the list", game, names, options)
    if callable(game):
        return from_function(game, names, options)
    raise InputError(f"a game is a path, a dict, a frame, a series, an array or a function, not {type(game).__name__}")


def _check_outputs(game: object, options: Mapping[str, object]) -> None:
    """Before a long run, and for a server too."""
    taken = {os.path.realpath(path_of(game))} if isinstance(game, (str, os.PathLike)) else set()
    for path in (str(options[name]) for name in ("report", "csv", "cover") if name in options):
        place = os.path.realpath(path)
        if place in taken:
            raise InputError(f"{path} is named twice, and would be overwritten: choose another file")
        if not os.path.isdir(os.path.dirname(place)):
            raise InputError(f"cannot write {path}: its folder does not exist")
        taken.add(place)


# With the options spelled out, help() lists them and notebooks complete them.
vars(solve)["__signature__"] = inspect.Signature(
    [inspect.Parameter("game", inspect.Parameter.POSITIONAL_OR_KEYWORD, default=None)]
    + [inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=None) for name in ("url", "token", *KINDS)]
)

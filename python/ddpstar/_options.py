"""The one definition of the options. Their checks, the signature of `solve` and the flags follow from it."""

from __future__ import annotations

import difflib
import json
import math
import os
import reprlib
from collections.abc import Hashable, Iterable, Mapping
from fractions import Fraction
from numbers import Integral, Real
from typing import Literal, TypedDict, Union, cast, get_args, get_origin, get_type_hints

from ._errors import InputError
from ._names import Names

Path = Union[str, os.PathLike[str]]
Agents = Iterable[Hashable]
Sets = Iterable[Iterable[Hashable]]
Conditions = Union[str, Iterable[str], Mapping[str, object]]
Quota = Union[float, Fraction, str]


class Options(TypedDict, total=False):
    """The flags of `ddpstar solve --help` in snake case, and `forbids_supersets`."""

    payoff: Literal[
        "weak-least-core",
        "least-core",
        "nucleolus",
        "prenucleolus",
        "per-capita-nucleolus",
        "shapley",
        "banzhaf",
        "none",
    ]
    quota: Quota
    grand_coalition: bool
    side_payments: bool
    best: int
    time_limit: float
    threads: int
    algorithm: Literal["pruned", "ddp-star", "ddp"]
    exhaustive: bool
    audit: bool

    groups: int
    min_groups: int
    max_groups: int
    min_size: int
    max_size: int
    together: Sets
    apart: Sets
    rules: Path

    forbids_supersets: bool
    params: object
    function: str
    value_timeout: float
    keep_values: Path

    cover: Path
    report: Path
    csv: Path

    nats: str
    nats_creds: Path
    nats_nkey: Path
    nats_user: str
    nats_password: str
    nats_token: str
    nats_tls_ca: Path
    nats_tls_cert: Path
    nats_tls_key: Path

    cost: bool
    profit: bool
    pairs: bool
    modularity: bool
    order: Literal["binary", "lexicographic"]
    missing: Literal["forbidden", "zero"]
    duplicates: Literal["best"]
    baseline: Literal["subtract"]
    sum_subsets: bool
    where: Conditions
    agents: Agents
    coalition_column: str
    mask_column: str
    bits: Literal["left", "right"]
    agent_columns: Agents
    value_column: str
    member_separator: str
    sheet: str
    encoding: str
    decimal: Literal["point", "comma"]


KINDS: dict[str, object] = get_type_hints(Options)


def checked(given: Mapping[str, object]) -> Options:
    """The options as plain data, without those that say nothing. A value function may run long, so this comes first."""
    options: dict[str, object] = {}
    for name, value in given.items():
        if name not in KINDS:
            nearest = difflib.get_close_matches(name.lower(), KINDS, n=1)
            advice = f"Did you mean {nearest[0]}?" if nearest else "help(ddpstar.solve) lists them."
            raise InputError(f"there is no option named {name!r}. {advice}")
        if value is None:
            continue
        plain = _plain(name, value)
        if KINDS[name] is bool and plain == (name == "side_payments"):
            continue
        if plain != [] or name not in ("together", "apart", "where"):
            options[name] = plain
    return cast("Options", options)


def with_texts(options: Options, names: Names) -> dict[str, object]:
    """The options with each name as the solver has it."""
    plain: dict[str, object] = dict(options)
    for name, value in plain.items():
        if KINDS[name] == Agents:
            plain[name] = [names.text(agent) for agent in cast("Agents", value)]
        elif KINDS[name] == Sets:
            plain[name] = [[names.text(agent) for agent in agents] for agents in cast("Sets", value)]
    return plain


def is_of_pairs(options: Options) -> bool:
    return "pairs" in options or "modularity" in options


def camel_case(name: str) -> str:
    first, *rest = name.split("_")
    return first + "".join(word.title() for word in rest)


def _plain(name: str, value: object) -> object:
    kind = KINDS[name]

    def refusal(expected: str) -> InputError:
        # A secret must not reach a traceback.
        shown = "" if name.startswith("nats") else f", not {reprlib.repr(value)}"
        return InputError(f"{name} must be {expected}{shown}")

    if kind is bool:
        # NumPy's booleans are no `bool`.
        if isinstance(value, bool) or type(value).__name__ in ("bool", "bool_"):
            return bool(value)
        raise refusal("True or False")
    if kind is int:
        if isinstance(value, Integral) and not isinstance(value, bool) and int(value) >= 1:
            return int(value)
        raise refusal("a whole number, 1 or more")
    if kind is float:
        if isinstance(value, Real) and not isinstance(value, bool) and 0 < float(value) < math.inf:
            return float(value)
        raise refusal("a number of seconds above 0")
    if kind is str:
        if isinstance(value, str):
            return value
        raise refusal("text")
    if get_origin(kind) is Literal:
        if isinstance(value, str) and value in get_args(kind):
            return value
        raise refusal(f"one of {', '.join(map(repr, get_args(kind)))}")
    if kind == Path:
        if isinstance(value, (str, os.PathLike)):
            return path_of(value)
        raise refusal("a path")
    if kind == Quota:
        if isinstance(value, (str, Fraction)):
            return str(value)
        if isinstance(value, Real) and not isinstance(value, bool) and math.isfinite(value):
            return int(value) if isinstance(value, Integral) else float(value)
        raise refusal("a number, or text such as '2/3' or 'majority'")
    if kind == Conditions:
        if isinstance(value, Mapping):
            return [f"{column}={text}" for column, text in value.items()]
        conditions = [value] if isinstance(value, str) else _listed(value)
        if conditions is not None and all(isinstance(each, str) and "=" in each[1:] for each in conditions):
            return conditions
        raise refusal("a dict such as {'dataset': 'forests'}")
    if kind == Agents:
        agents = _listed(value)
        if agents and _are_different(agents):
            return agents
        raise refusal("a list of different names")
    if kind == Sets:
        sets = _listed(value)
        lists = [_listed(agents) for agents in sets or []]
        if sets is not None and all(agents and len(agents) > 1 and _are_different(agents) for agents in lists):
            return lists
        raise refusal("a list of lists of two or more different names, such as [('Ash', 'Bay')]")
    try:
        return json.loads(json.dumps(value, allow_nan=False))
    except (TypeError, ValueError):
        raise refusal("data that JSON can hold") from None


def path_of(path: Path) -> str:
    text = os.path.expanduser(os.fsdecode(path))
    # To the command, a dash is standard input or output.
    return os.path.join(os.curdir, text) if text == "-" else text


def _listed(value: object) -> list[object] | None:
    if isinstance(value, (str, bytes)) or not isinstance(value, Iterable):
        return None
    # The order of a set differs from run to run, and would decide ties.
    if isinstance(value, (set, frozenset)):
        return sorted(value, key=str)
    # NumPy and pandas then give Python's own numbers and text.
    return list(value.tolist() if hasattr(value, "tolist") else value)


def _are_different(names: list[object]) -> bool:
    try:
        return len(set(names)) == len(names)
    except TypeError:
        return False

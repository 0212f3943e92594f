"""Asks a Python function for its values, in the caller's own process and thread, before the solver starts."""

from __future__ import annotations

import math
import reprlib
from array import array
from collections.abc import Callable, Hashable, Iterable, Iterator
from itertools import chain, combinations, groupby, islice
from typing import SupportsFloat

from ._errors import InfeasibleError, InputError
from ._names import Names
from ._options import Options
from ._uploads import Upload, json_upload, npy_upload

ValueFunction = Callable[[tuple[Hashable, ...]], object]
#: Ascending positions.
Members = tuple[int, ...]

_LABEL = "the function"
# The solver's limits.
_MOST_TABLE_AGENTS = 30
_MOST_LISTED = 20_000_000
# A listed coalition takes about as many bytes as this many entries of a table.
_ENTRIES_PER_LISTED = 16
_FOR_FILES = (
    *("quota", "pairs", "modularity", "rules", "params", "value_timeout", "keep_values", "order", "missing"),
    *("duplicates", "baseline", "sum_subsets", "where", "coalition_column", "mask_column", "bits", "agent_columns"),
    *("value_column", "member_separator", "sheet", "encoding", "decimal"),
)


def from_function(function: ValueFunction, names: Names, options: Options) -> Upload:
    if "agents" not in options:
        raise InputError("a function needs agents=[...], the names that it is asked about")
    for name in _FOR_FILES:
        if name in options:
            raise InputError(f"{name} does not apply to a Python function")
    agents = list(options["agents"])
    texts = [names.add(agent) for agent in agents]
    forbidden = math.inf if "cost" in options else -math.inf
    coalitions = _Coalitions(agents, options)

    def ask(members: Members) -> float | None:
        coalition = tuple([agents[member] for member in members])
        try:
            answer = function(coalition)
        except Exception as error:
            if hasattr(error, "add_note"):
                error.add_note(f"ddpstar asked for the coalition {coalition!r}")
            raise
        if answer is None:
            return None
        value = _number(answer)
        if abs(value) <= 1e300:
            return value
        if value == forbidden:
            return None
        raise InputError(
            f"{_LABEL} gave {reprlib.repr(answer)} for {coalition!r}: "
            "a value is a number within ±1e300, or None to forbid the coalition"
        )

    if coalitions.fill_a_table():
        table = array("d", [forbidden]) * 2 ** len(agents)
        table[0] = 0
        bits = [1 << agent for agent in range(len(agents))]
        for members, value in coalitions.permitted(ask):
            table[sum([bits[member] for member in members])] = value
        return npy_upload(_LABEL, table, (len(table),), texts)
    rows = ({"members": [texts[at] for at in members], "value": value} for members, value in coalitions.permitted(ask))
    first = next(rows, None)
    if first is None:
        raise InfeasibleError(f"{_LABEL} and the rules together permit no coalition")
    return json_upload(_LABEL, "coalitions", chain([first], rows), agents=texts, missing="forbidden")


def _number(answer: object) -> float:
    try:
        return float(answer) if isinstance(answer, SupportsFloat) and not isinstance(answer, str) else math.nan
    except (TypeError, ValueError, OverflowError):
        return math.nan


class _Coalitions:
    """Those that keep the rules. They are made of parties: the classes of `together`, and each other agent."""

    def __init__(self, agents: list[Hashable], options: Options) -> None:
        places = {agent: place for place, agent in enumerate(agents)}

        def placed(option: str, sets: Iterable[Iterable[Hashable]]) -> list[frozenset[int]]:
            try:
                return [frozenset(places[agent] for agent in each) for each in sets]
            except KeyError as error:
                raise InputError(f"{option} names {error.args[0]!r}, who is not among the agents") from None

        party_of = [frozenset([place]) for place in places.values()]
        for together in placed("together", options.get("together", [])):
            party = together.union(*(party_of[place] for place in together))
            for place in party:
                party_of[place] = party
        self._parties = [tuple(sorted(party)) for party in dict.fromkeys(party_of)]
        self._apart = placed("apart", options.get("apart", []))
        self._agent_count = len(agents)
        self._min_size = options.get("min_size", 1)
        self._max_size = options.get("max_size", len(agents))
        self._forbids_supersets = "forbids_supersets" in options
        # How many parties a coalition may have.
        fewest = math.ceil(self._min_size / max(map(len, self._parties)))
        self._counts = range(fewest, min(self._max_size, len(self._parties)) + 1)

    def fill_a_table(self) -> bool:
        if self._forbids_supersets or self._agent_count > _MOST_TABLE_AGENTS:
            return False
        most = sum(math.comb(len(self._parties), count) for count in self._counts)
        return most > _MOST_LISTED or most * _ENTRIES_PER_LISTED >= 1 << self._agent_count

    def permitted(self, ask: Callable[[Members], float | None]) -> Iterator[tuple[Members, float]]:
        """Asks for each coalition once, and for its parts first."""
        if not self.fill_a_table():
            self._check_certain_calls()
        are_agents = len(self._parties) == self._agent_count
        growing: list[Members] = []
        room = _MOST_LISTED
        for count in self._counts:
            level: Iterable[Members] = combinations(range(len(self._parties)), count)
            if self._forbids_supersets:
                level = list(islice(level if count == self._counts.start else _grown(growing), room + 1))
                room -= len(level)
                if room < 0:
                    raise self._past_limit(count)
                if not level:
                    return
                growing = []
            for parties in level:
                members = parties if are_agents else tuple(sorted(chain(*(self._parties[at] for at in parties))))
                if len(members) > self._max_size or (self._apart and self._are_apart(members)):
                    continue
                if len(members) >= self._min_size:
                    value = ask(members)
                    if value is None:
                        continue
                    yield members, value
                if self._forbids_supersets:
                    growing.append(parties)

    def _are_apart(self, members: Members) -> bool:
        return any(len(apart.intersection(members)) > 1 for apart in self._apart)

    def _check_certain_calls(self) -> None:
        calls = 0
        for count in self._counts[:1] if self._forbids_supersets else self._counts:
            calls += math.comb(len(self._parties), count)
            if calls > _MOST_LISTED:
                raise self._past_limit(count)

    def _past_limit(self, count: int) -> InputError:
        ways = "Use fewer agents, or lower min_size"
        if count > self._counts.start:
            ways = f"Give max_size={count - 1}"
            if not self._forbids_supersets:
                ways += ", or forbids_supersets=True if no permitted coalition holds a forbidden one"
        return InputError(
            f"{_LABEL}: coalitions of up to {count} of {self._agent_count} agents "
            f"are more than the limit of {_MOST_LISTED:,}. {ways}"
        )


def _grown(sets: list[Members]) -> Iterator[Members]:
    """The sets with one more element that are among `sets` without any one. Both are in lexicographic order."""
    known = set(sets)
    for start, alike in groupby(sets, key=lambda each: each[:-1]):
        for ends in combinations([each[-1] for each in alike], 2):
            if all(start[:at] + start[at + 1 :] + ends in known for at in range(len(start))):
                yield start + ends

"""From the solver's JSON to a Result."""

from __future__ import annotations

import re
from collections.abc import Callable, Hashable, Mapping
from dataclasses import fields
from types import SimpleNamespace
from typing import cast

from ._errors import SolveError
from ._names import Names
from ._result import Coalition, RankedStructure, Result, SidePayment, TemptedCoalition, Vote

# The fields, at any depth, whose text is agents' names.
_NAMING = {"agents", "members", "together", "apart", "f1", "dummies", "vetoPlayers"}


def read_result(json: object, names: Names, read_as: str | None) -> Result:
    if not isinstance(json, dict) or json.get("formatVersion") != 1:
        raise SolveError("the solver's result is not of format 1: install the Python package of the same version")
    found = cast("SimpleNamespace", _attributes(json, names.originals(json["agents"])))
    plain = {field.name: getattr(found, field.name, None) for field in fields(Result)}
    structure = _coalitions(found.structure)
    vote = plain["vote"]
    typed = {
        "json": json,
        "read_as": read_as,
        "status": "optimal" if found.optimal else "provisional",
        "structure": structure,
        "ranked": [RankedStructure(each.value, _coalitions(each.structure)) for each in plain["ranked"] or []],
        "payoffs": dict(zip(found.agents, plain["payoffs"] or [])),
        "stand_alone": dict(zip(found.agents, found.stand_alone)),
        "epsilon_bounds": plain["epsilon_bounds"] and tuple(found.epsilon_bounds),
        "side_payments": [
            SidePayment(structure[each["from"]], structure[each["to"]], each["amount"])
            for each in json.get("sidePayments", [])
        ],
        "tempted": [
            TemptedCoalition(tuple(each.members), each.value, each.payoff, each.gain) for each in plain["tempted"] or []
        ],
        "coalitions": _coalitions(plain["coalitions"] or []),
        "vote": vote
        and Vote(dict(zip(found.agents, vote.weights)), vote.total_weight, vote.quota, vote.dummies, vote.veto_players),
    }
    return cast("Callable[..., Result]", Result)(**{**plain, **typed})


def _coalitions(found: list[SimpleNamespace]) -> list[Coalition]:
    return [Coalition(tuple(each.members), each.value) for each in found]


def _attributes(json: object, names: Mapping[str, Hashable], field: str = "") -> object:
    if isinstance(json, dict):
        return SimpleNamespace(**{_snake_case(key): _attributes(value, names, key) for key, value in json.items()})
    if isinstance(json, list):
        return [_attributes(item, names, field) for item in json]
    return names.get(json, json) if isinstance(json, str) and field in _NAMING else json


def _snake_case(name: str) -> str:
    return re.sub("(?=[A-Z])", "_", name).lower()

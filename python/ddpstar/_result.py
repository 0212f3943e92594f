from __future__ import annotations

from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from types import SimpleNamespace
from typing import TYPE_CHECKING, Literal, NamedTuple

from ._display import as_html, as_text

if TYPE_CHECKING:
    import pandas as pd


class Coalition(NamedTuple):
    members: tuple[Hashable, ...]
    value: float


class RankedStructure(NamedTuple):
    value: float
    structure: list[Coalition]


class TemptedCoalition(NamedTuple):
    members: tuple[Hashable, ...]
    value: float
    #: What the members get together, or pay together in a cost game.
    payoff: float
    #: What they would gain by leaving. Negative if they would lose.
    gain: float


class SidePayment(NamedTuple):
    payer: Coalition
    payee: Coalition
    amount: float


class Vote(NamedTuple):
    weights: dict[Hashable, float]
    total_weight: float
    #: A group wins with this weight or more.
    quota: float
    #: The voters that never change the outcome.
    dummies: list[Hashable]
    #: The voters without whom no group wins.
    veto_players: list[Hashable]


@dataclass(frozen=True, repr=False)
class Result:
    """The fields of `ddpstar solve --json` in snake case, with the names as you gave them.

    In a cost game every amount is a cost. A field that a run does not have is None, or empty if it is a collection.
    """

    agents: list[Hashable]
    sense: Literal["profit", "cost"]
    #: The sum of the values in `structure`.
    value: float
    #: The coalitions that form.
    structure: list[Coalition]
    #: With `best`: that many structures, best first.
    ranked: list[RankedStructure]
    status: Literal["optimal", "provisional"]
    #: False if `time_limit` ended the search. No structure then does better than `bound`, which is `gap` away.
    optimal: bool
    bound: float | None
    gap: float | None
    payoff_rule: str
    #: What each agent gets, or pays. In a vote, its power.
    payoffs: dict[Hashable, float]
    #: None for an agent that cannot stand alone.
    stand_alone: dict[Hashable, float | None]
    #: The least that any payoffs can leave the most tempted group to gain.
    epsilon: float | None
    epsilon_bounds: tuple[float, float] | None
    #: Whether some payoffs leave no group a reason to leave.
    core_non_empty: bool | None
    #: The least subsidy with which there are such payoffs.
    cost_of_stability: float | None
    side_payments: list[SidePayment]
    without_side_payments: SimpleNamespace | None
    #: The coalitions with the most reason to leave.
    tempted: list[TemptedCoalition]
    #: Only for three agents: every permitted coalition but the grand one.
    coalitions: list[Coalition]
    vote: Vote | None
    tolerance: float | None
    options: SimpleNamespace | None
    certificate: SimpleNamespace | None
    grand: SimpleNamespace | None
    stats: SimpleNamespace | None
    format_version: int
    #: How the game was understood, with any doubt about it. It is no field of the JSON, and None for a Python function.
    read_as: str | None
    #: The result as the command prints it, for `ddpstar verify` and `ddpstar explain`.
    json: Mapping[str, object]

    def to_frame(self) -> pd.DataFrame:
        """A row for each agent. `coalition` is an index into `structure`, and a gain above 0 is good in any game."""
        import pandas as pd

        index = pd.Index(self.agents, name="agent", tupleize_cols=False)
        if self.vote:
            vetoes, dummies = set(self.vote.veto_players), set(self.vote.dummies)
            voters = [(self.vote.weights[a], self.payoffs[a], a in vetoes, a in dummies) for a in self.agents]
            return pd.DataFrame(voters, index, ["weight", "power", "veto", "dummy"])
        places = {agent: place for place, (members, _) in enumerate(self.structure) for agent in members}
        rows = [
            (places[agent], self.structure[places[agent]].value, self.payoffs.get(agent), self.stand_alone[agent])
            for agent in self.agents
        ]
        frame = pd.DataFrame(rows, index, ["coalition", "coalition_value", "payoff", "stand_alone"], float)
        paid, alone = frame["payoff"], frame["stand_alone"]
        return frame.astype({"coalition": int}).assign(gain=alone - paid if self.sense == "cost" else paid - alone)

    def __repr__(self) -> str:
        return as_text(self)

    def _repr_html_(self) -> str:
        return as_html(self)

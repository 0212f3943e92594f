"""A result at a prompt and in a notebook. Both stay short however many agents there are."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from html import escape
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ._result import Result

_MOST_ROWS = 20
_MOST_MEMBERS = 8
_MOST_CHARACTERS = 40
_CELL_STYLE = "text-align: left; padding-right: 1.5em"


def as_text(result: Result) -> str:
    rows, rest = _table(result)
    widths = [max(map(len, column)) for column in zip(*rows)]
    lines = ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
    return "\n".join([_headline(result), *lines, *rest, *_stability(result)])


def as_html(result: Result) -> str:
    (headings, *rows), rest = _table(result)

    def row(tag: str, cells: Sequence[str]) -> str:
        return "<tr>" + "".join(f'<{tag} style="{_CELL_STYLE}">{escape(cell)}</{tag}>' for cell in cells) + "</tr>"

    body = "".join(row("td", cells) for cells in rows)
    table = f"<table><thead>{row('th', headings)}</thead><tbody>{body}</tbody></table>"
    reading = [f"Read as {result.read_as}."] if result.read_as else []
    notes = "".join(f"<p>{escape(note)}</p>" for note in [*rest, *_stability(result), *reading])
    # The classes keep a notebook from reading dollar signs in names as mathematics.
    return f'<div class="tex2jax_ignore mathjax_ignore"><p>{escape(_headline(result))}</p>{table}{notes}</div>'


def _headline(result: Result) -> str:
    if result.vote:
        weights = f"{_amount(result.vote.quota)} of {_amount(result.vote.total_weight)}"
        return f"A vote of {_count(len(result.agents), 'voter')}, in which a weight of {weights} wins."
    groups = f"{_count(len(result.agents), 'agent')} in {_count(len(result.structure), 'coalition')}"
    total = f"a total {'cost' if result.sense == 'cost' else 'value'} of {_amount(result.value)}"
    if result.optimal:
        return f"The best structure has {groups}, and {total}."
    bound = "" if result.bound is None else f" None can do better than {_amount(result.bound)}."
    return f"Not proven best: the best structure so far has {groups}, and {total}.{bound}"


def _table(result: Result) -> tuple[list[list[str]], list[str]]:
    """The headings and the first rows, and a line on the rest."""
    if result.vote:
        weights = result.vote.weights
        marks = dict.fromkeys(result.vote.dummies, " (dummy)") | dict.fromkeys(result.vote.veto_players, " (veto)")
        voters = sorted(result.agents, key=lambda voter: -weights[voter])[:_MOST_ROWS]
        rows = [[_name(a), _amount(weights[a]), f"{result.payoffs[a]:.2%}{marks.get(a, '')}"] for a in voters]
        return [["Voter", "Weight", "Power"], *rows], _rest(len(result.agents), "voter")
    earns, gets = ("Costs", "pays") if result.sense == "cost" else ("Earns", "gets")
    rows = [[earns, f"Members, and what each {gets}" if result.payoffs else "Members"]]
    for members, value in result.structure[:_MOST_ROWS]:
        shown = [
            _name(a) + (f": {_amount(result.payoffs[a])}" if result.payoffs else "") for a in members[:_MOST_MEMBERS]
        ]
        more = f" and {len(members) - _MOST_MEMBERS:,} more" if len(members) > _MOST_MEMBERS else ""
        rows.append([_amount(value), ", ".join(shown) + more])
    return rows, _rest(len(result.structure), "coalition")


def _rest(count: int, noun: str) -> list[str]:
    return [f"And {_count(count - _MOST_ROWS, f'more {noun}')}. to_frame() has all."] if count > _MOST_ROWS else []


def _stability(result: Result) -> list[str]:
    if result.core_non_empty is False:
        return [
            "However the total is shared, some group would do better on its own: see .tempted.",
            f"A subsidy of {_amount(result.cost_of_stability or 0)} would make stable shares possible.",
        ]
    if any(group.gain > (result.tolerance or 0) for group in result.tempted):
        return ["With these payoffs, some group would do better on its own: see .tempted."]
    return ["No group would do better on its own."] if result.core_non_empty else []


def _name(agent: Hashable) -> str:
    text = str(agent)
    text = text if len(text) <= _MOST_CHARACTERS else f"{text[: _MOST_CHARACTERS - 3]}..."
    return text if text.isprintable() and "," not in text else repr(text)


def _amount(number: float) -> str:
    return f"{number:.0f}" if 1e5 <= abs(number) < 1e15 else f"{number + 0.0:.6g}"


def _count(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"

"""Dicts, pandas series and frames as tables. The solver's readers then tell their layout."""

from __future__ import annotations

import math
import sys
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from numbers import Integral, Real
from typing import TYPE_CHECKING, cast

from ._arrays import from_array
from ._errors import InputError
from ._names import Names
from ._options import Options, is_of_pairs
from ._uploads import Upload, json_upload, number_cell

if TYPE_CHECKING:
    import pandas as pd

Items = Sequence[tuple[object, object]]


def from_items(label: str, items: Items, names: Names, options: Options, title: object = None) -> Upload:
    """Values by coalition, weights by voter or by pair, or wishes by agent. `title` may say that values are costs."""
    if not items:
        raise InputError(f"{label} is empty")
    rows: list[dict[str, object]]
    if "quota" in options:
        rows = [{"name": names.add(voter), "weight": _value(weight)} for voter, weight in items]
        return json_upload(label, "data", rows)
    if is_of_pairs(options) and all(_listed(wishes) is not None for _, wishes in items):
        rows = [
            {"agent": names.add(agent), "wishes": [names.guess(wish) for wish in _listed(wishes) or []]}
            for agent, wishes in items
        ]
        return json_upload(label, "pairs", rows, agents=_stated(names, options))

    heading = " ".join(["value:", *title.split()]) if isinstance(title, str) else "value"
    if is_of_pairs(options):
        rows = _pair_rows(label, items, names, heading)
        upload = json_upload(label, "pairs", rows, agents=_agents(names, options))
    elif all(isinstance(key, str) for key, _ in items):
        # Nothing but single agents would be no game, so these spell coalitions as a file does: "A,B".
        rows = [{"coalition": key, heading: _value(value)} for key, value in items]
        upload = json_upload(label, "values", rows, agents=_stated(names, options))
    else:
        rows = [{"coalition": _members(key, names), heading: _value(value)} for key, value in items]
        upload = json_upload(label, "values", rows, agents=_agents(names, options))
    return replace(upload, options={"value_column": heading})


def from_series(series: pd.Series[float], names: Names, options: Options) -> Upload:
    keys: list[object] = list(series.index.tolist())
    if keys == list(range(len(keys))) and not is_of_pairs(options):
        return from_array("the series", series.tolist(), names, options)
    if isinstance(series.index, sys.modules["pandas"].MultiIndex):
        if not series.index.is_unique and "duplicates" not in options:
            raise InputError(
                f"the series has {series.index[series.index.duplicated()][0]!r} twice. "
                "If it was made from a dict, pandas may have cut the longer tuples short: give the dict itself"
            )
        # pandas fills up tuples of different lengths with NaN, which turns whole numbers into floats.
        keys = [tuple(_whole(name) for name in _listed(key) or [] if not _is_blank(name)) for key in keys]
    return from_items("the series", list(zip(keys, series.tolist())), names, options, series.name)


def from_frame(frame: pd.DataFrame, names: Names, options: Options) -> Upload:
    label = "the frame"
    if frame.empty:
        raise InputError(f"{label} is empty")
    if not frame.columns.is_unique:
        raise InputError(f"{label} has two columns named {frame.columns[frame.columns.duplicated()][0]!r}")
    labels = _matrix_labels(frame) if is_of_pairs(options) and "value_column" not in options else None
    if labels:
        return _from_matrix(frame, labels, names, options)

    columns: dict[Hashable, list[object]] = {}
    # Unnamed whole numbers only count the rows.
    if any(frame.index.names) or frame.index.dtype.kind not in "iu":
        for level, name in enumerate(frame.index.names):
            if name not in frame.columns:
                columns[" " * level if name is None else name] = frame.index.get_level_values(level).tolist()
    columns.update((heading, column.tolist()) for heading, column in frame.items())

    listing = [heading for heading, cells in columns.items() if any(_listed(cell) is not None for cell in cells)]
    texts = [heading for heading, cells in columns.items() if any(isinstance(cell, str) for cell in cells)]
    table: dict[str, list[object]] = {}
    for at, (heading, cells) in enumerate(columns.items()):
        # Some readers take a column for what its heading says, and others for an agent.
        key = names.guess(heading) or " " * at
        if key in table:
            raise InputError(f"{label} has two columns named {key!r}")
        table[key] = [_members(cell, names) if heading in listing else _cell(cell, names) for cell in cells]
    rows = (dict(zip(table, row)) for row in zip(*table.values()))
    if "quota" in options:
        return json_upload(label, "data", rows)
    # With its agents stated, a list's names are never doubted. Other columns could add agents, or leave some out.
    has_all = len(listing) == 1 and set(texts) <= set(listing) and "where" not in options and not is_of_pairs(options)
    agents = _agents(names, options) if has_all else _stated(names, options)
    return json_upload(label, "pairs" if is_of_pairs(options) else "values", rows, agents=agents)


def _matrix_labels(frame: pd.DataFrame) -> list[Hashable] | None:
    """The agents of a square of numbers, unless its headings may be those of a list of pairs."""
    rows: list[Hashable] = list(frame.index.tolist())
    columns: list[Hashable] = list(frame.columns.tolist())
    if len(rows) != len(columns) or not frame.index.is_unique or any(kind.kind not in "biuf" for kind in frame.dtypes):
        return None
    counted = list(range(len(rows)))
    if set(rows) == set(columns) or (columns == counted and frame.index.dtype.kind not in "iu"):
        return rows
    return columns if rows == counted and frame.columns.dtype.kind in "iu" else None


def _from_matrix(frame: pd.DataFrame, labels: list[Hashable], names: Names, options: Options) -> Upload:
    if set(frame.index) != set(frame.columns):
        frame = frame.set_axis(labels, axis="index").set_axis(labels, axis="columns")
    agents = list(options.get("agents", labels))
    if set(agents) >= set(labels):
        frame = frame.reindex(index=agents, columns=agents)
    elif labels != list(range(len(labels))):
        raise InputError(f"agents lacks {next(name for name in labels if name not in agents)!r} of the frame")
    return from_array("the frame", frame.to_numpy(float, na_value=math.nan), names, {**options, "agents": agents})


def _pair_rows(label: str, items: Items, names: Names, heading: str) -> list[dict[str, object]]:
    rows: list[dict[str, object]] = []
    for key, value in items:
        is_nested = isinstance(value, Mapping)
        pairs = (
            [((key, other), each) for other, each in value.items()] if isinstance(value, Mapping) else [(key, value)]
        )
        if not pairs:
            rows.append({"source": names.add(key), "target": "", heading: ""})
        for pair, weight in pairs:
            ends = _members(pair, names)
            if len(ends) != 2:
                raise InputError(f"{label}: the key {key!r} is no pair of agents, and its value is no list of wishes")
            # As in the adjacency of a NetworkX graph.
            number = weight.get("weight", 1) if is_nested and isinstance(weight, Mapping) else weight
            rows.append({"source": ends[0], "target": ends[1], heading: _value(number)})
    return rows


def _stated(names: Names, options: Options) -> list[str] | None:
    return [names.add(agent) for agent in options["agents"]] if "agents" in options else None


def _agents(names: Names, options: Options) -> list[str]:
    return _stated(names, options) or names.in_order()


def _listed(cell: object) -> list[object] | None:
    """The members, if the cell is a collection."""
    if isinstance(cell, (tuple, list, range)):
        return list(cell)
    if isinstance(cell, (set, frozenset)):
        return sorted(cell, key=str)
    numpy = sys.modules.get("numpy")
    return list(cell.tolist()) if numpy and isinstance(cell, numpy.ndarray) else None


def _members(cell: object, names: Names) -> list[str]:
    members = _listed(cell)
    if members is None:
        members = [] if _is_blank(cell) else [cell]
    return [names.add(member) for member in members]


def _is_blank(cell: object) -> bool:
    pandas = sys.modules.get("pandas")
    return cell is None or (isinstance(cell, float) and cell != cell) or bool(pandas and cell is pandas.NA)


def _whole(name: object) -> object:
    return int(name) if isinstance(name, float) and name.is_integer() else name


def _value(cell: object) -> object:
    """None forbids a coalition, and NaN is a missing value. The reader refuses text that is no number."""
    if cell is None:
        return None
    if _is_blank(cell):
        return ""
    if isinstance(cell, (Real, Decimal)) or type(cell).__name__ in ("bool", "bool_"):
        return number_cell(float(cast("float", cell)))
    return cell if isinstance(cell, str) else repr(cell)


def _cell(cell: object, names: Names) -> object:
    """A name or a value."""
    if isinstance(cell, bool):
        return cell
    if _is_blank(cell):
        return _value(cell)
    if not isinstance(cell, Hashable):
        return repr(cell)
    cell = _whole(cell)
    text = names.guess(cell)
    return int(cell) if isinstance(cell, Integral) else _value(cell) if isinstance(cell, (Real, Decimal)) else text

"""NumPy arrays and plain lists: values in order, a matrix of pairs, or voters' weights."""

from __future__ import annotations

import json
import math
import os
from array import array
from collections.abc import Sequence
from typing import TYPE_CHECKING, cast

from ._errors import InputError
from ._names import Names
from ._options import Options, is_of_pairs
from ._uploads import Upload, json_upload, npy_upload, number_cell

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

# One argument of a command may have 128 KiB on Linux, and all together 32,767 characters on Windows.
_MOST_NAME_BYTES = 30_000 if os.name == "nt" else 120_000


def from_array(label: str, game: NDArray[np.generic] | Sequence[object], names: Names, options: Options) -> Upload:
    """Unless `agents` names them, the agents are their positions, from 0."""
    of_pairs = is_of_pairs(options)
    # What None stands for.
    nothing = math.nan if of_pairs or "quota" in options else math.inf if "cost" in options else -math.inf
    numbers, shape = _doubles(label, game, nothing)
    if of_pairs and len(shape) == 2 and shape[0] != shape[1] and shape[1] in (2, 3):
        # Its rows are pairs of numbered agents.
        ends = sorted({int(end) for at, end in enumerate(numbers) if at % shape[1] < 2 and end.is_integer()})
        return npy_upload(label, numbers, shape, [names.add(agent) for agent in options.get("agents", ends)])
    if shape != (shape[:1] * 2 if of_pairs else shape[:1]) or not numbers:
        expected = "a square matrix" if of_pairs else "a row of numbers, or a square matrix with pairs=True"
        raise InputError(f"{label} has the shape {shape}, and must be {expected}")

    count = shape[0] if of_pairs or "quota" in options else (shape[0] + 1).bit_length() - 1
    agents = [names.add(agent) for agent in options.get("agents", range(max(count, 1)))]
    if not of_pairs or len(json.dumps(agents, ensure_ascii=False).encode()) <= _MOST_NAME_BYTES:
        return npy_upload(label, numbers, shape, agents)
    rows = (list(map(number_cell, numbers[at : at + count])) for at in range(0, len(numbers), count))
    return json_upload(label, "pairs", rows, agents=agents)


def _doubles(
    label: str, game: NDArray[np.generic] | Sequence[object], nothing: float
) -> tuple[array[float], tuple[int, ...]]:
    if not isinstance(game, Sequence):
        if game.dtype.kind in "biuf":
            import numpy

            # A masked entry is like None.
            return array("d", numpy.ma.filled(game.astype(float, copy=False), nothing).tobytes()), game.shape
        game = game.tolist()
    # Three edges as tuples must not pass for a matrix.
    rows = [row for row in game if isinstance(row, list)]
    is_matrix = len(rows) == len(game) and len({len(row) for row in rows}) == 1
    cells = [cell for row in rows for cell in row] if is_matrix else game
    try:
        numbers = array("d", [nothing if cell is None else cast("float", cell) for cell in cells])
    except (TypeError, OverflowError):
        raise InputError(
            f"{label} must hold numbers, or lists of as many numbers each. Give coalitions or pairs as a dict"
        ) from None
    return numbers, (len(rows), len(rows[0])) if is_matrix else (len(numbers),)

"""A game in memory becomes a file's content, so that the command and the server read it as they read any file."""

from __future__ import annotations

import json
import math
import re
import struct
import sys
from array import array
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Upload:
    #: What messages call the game.
    label: str
    ending: str
    content: bytes
    #: What the reader needs to know, and the format cannot say.
    options: Mapping[str, object] = field(default_factory=dict)

    def reading(self, read_as: str) -> str:
        """How the game was read, less what only its file has: the format, lines, and headings that we made up."""
        layout, mark, remarks = read_as.replace("; gzipped", "").partition("; ")
        layout = layout.partition(", ")[2].replace(" without names", "")
        if self.label != "the frame":
            layout = re.sub(r' in (column )?("[^"]*"|\d+)', "", layout)
        return layout + mark + re.sub(r" in line \d+", "", remarks)

    def located(self, message: str, file_name: str) -> str:
        """The message with the game's label for its file. Each row is on a line of its own, after the first line."""
        message = message.replace(file_name, self.label)
        message = re.sub(r"\nThe table ends at line \d+; check that it is not cut off\.", "", message)
        if self.ending != "json":
            return message
        quote_or_line = r'"(?:[^"\\\n]|\\.)*"|(, )?\bline (\d+)'

        def row(found: re.Match[str]) -> str:
            if not found[2]:
                return found[0]
            return "" if found[1] and found[2] == "1" else f"{found[1] or ''}row {int(found[2]) - 1}"

        return re.sub(quote_or_line, row, message)


def json_upload(label: str, key: str, rows: Iterable[object], **fields: object) -> Upload:
    """An object with the rows under `key`, after those of the fields that are not None."""
    encode = json.JSONEncoder(separators=(",", ":"), allow_nan=False).encode
    head = encode({**{name: value for name, value in fields.items() if value is not None}, key: []})
    return Upload(label, "json", "{}\n{}]}}".format(head[:-2], ",\n".join(map(encode, rows))).encode())


def npy_upload(label: str, numbers: array[float], shape: tuple[int, ...], agents: Sequence[str]) -> Upload:
    """`numbers` are doubles in this machine's byte order, row by row."""
    header = repr({"descr": "<f8" if sys.byteorder == "little" else ">f8", "fortran_order": False, "shape": shape})
    start = b"\x93NUMPY\x01\x00" + struct.pack("<H", 118) + f"{header:117}\n".encode()
    return Upload(label, "npy", start + numbers, {"agents": agents})


def number_cell(number: float) -> float | str:
    """JSON has no infinity, and the readers take it as text. NaN is a blank."""
    return number if math.isfinite(number) else "" if math.isnan(number) else str(number)

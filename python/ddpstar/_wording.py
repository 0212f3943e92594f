"""The solver's messages name flags, or the options of its JavaScript library. Here they get Python's spelling."""

from __future__ import annotations

import re
from typing import Literal, get_args, get_origin

from ._names import GUARD
from ._options import KINDS, Quota, camel_case

_BY_CAMEL_CASE = {camel_case(name): name for name in KINDS}
_MENTION = re.compile(
    r"""
    "(?:[^"\\\n]|\\.)*"  # the user's own text
    | (?<![^\s(]) --(?P<flag>[a-z]+(?:-[a-z]+)*) (?!\.?[\w/]) (?:[ ](?P<word>\w+(?:[-./]\w+)*%?))?
    | `(?P<option>[a-zA-Z]+) (?::[ ](?P<value>[^`]+))? `
    | (?<!\S) (?P<bare>[a-z]+(?:[A-Z][a-z]+)+) \b (?!\.\w)
    | (?<![\w-]) (?P<rule>(?:min|max)-(?:size|groups)) [ ] (?P<limit>\d+)
    """,
    re.VERBOSE,
)


def in_python_words(message: str) -> str:
    """`--missing zero` becomes `missing='zero'`."""
    return _MENTION.sub(_reworded, message).replace(GUARD, "")


def _reworded(mention: re.Match[str]) -> str:
    if mention["bare"]:
        return _BY_CAMEL_CASE.get(mention["bare"], mention[0])
    if mention["rule"]:
        return f"{mention['rule'].replace('-', '_')}={mention['limit']}"
    if mention["flag"] == "no-side-payments":
        return mention[0].replace("--no-side-payments", "side_payments=False")
    name = (mention["flag"] or "").replace("-", "_") or _BY_CAMEL_CASE.get(mention["option"] or "", "")
    if name not in KINDS:
        return mention[0]
    if mention["value"]:
        return f"{name}={ {'true': 'True', 'false': 'False'}.get(mention['value'], mention['value']) }"
    word = mention["word"] or ""
    value = _value_in(word, KINDS[name])
    if value:
        return f"{name}={value}"
    return f"{name}={'True' if KINDS[name] is bool else '...'} {word}".rstrip()


def _value_in(word: str, kind: object) -> str | None:
    """The word as code, if it is the option's value and not the rest of the sentence."""
    if kind is bool:
        return None
    if word in ("URL", "NAME", "FILE", "DIR", "K", "SECONDS"):
        return "..."
    if get_origin(kind) is Literal:
        return repr(word) if word in get_args(kind) else None
    if re.fullmatch(r"\d+(\.\d+)?", word):
        return repr(word) if kind is str else word
    return repr(word) if kind == Quota and re.match(r"\d|majority$", word) else None

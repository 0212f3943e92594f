"""The solver knows agents by text. Python knows them by any hashable object, and gets the same objects back."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Hashable, Iterable

from ._errors import InputError

# It cannot be seen, and keeps a reader from taking a name for something else.
GUARD = "\u2060"
_BLANK_AMONG_PAIRS = re.compile(r"NA|#?N/A|n/a|NaN|nan|null|[Nn]one|[-\u2013\u2014]")
_ESCAPED_FORMULA = re.compile(r"'+[-=+@]")


def text_of(name: object) -> str:
    return str(int(name) if isinstance(name, float) and name.is_integer() else name)


class Names:
    """The names in one game, by the text that the solver has for them."""

    def __init__(self, *, among_pairs: bool = False) -> None:
        self._among_pairs = among_pairs
        self._by_text: dict[str, Hashable] = {}
        self._texts: dict[Hashable, str] = {}
        self._guesses: dict[str, Hashable] = {}

    def add(self, name: Hashable) -> str:
        """Takes note of an agent, and gives its text."""
        try:
            return self._texts[name]
        except KeyError:
            text = self._tidy(name)
        except TypeError:
            raise InputError(f"{name!r} cannot name an agent, since it is not hashable") from None
        if text in self._by_text:
            raise InputError(f"the names {self._by_text[text]!r} and {name!r} read the same: rename one")
        self._by_text[text] = name
        self._texts[name] = text
        return text

    def guess(self, cell: Hashable) -> str:
        """The same for a cell that only the solver's reading will show to be a name or not."""
        text = self._tidy(cell)
        if isinstance(cell, str) or text not in self._guesses:
            self._guesses[text] = cell
        return text

    def text(self, name: Hashable) -> str:
        """For a name in an option, which the game may lack."""
        text = self._tidy(name)
        return text if text in self._by_text or text in self._guesses else text_of(name)

    def in_order(self) -> list[str]:
        """As the agents of a file: alphabetical, with 2 before 10. The order of a set would differ from run to run."""

        def key(text: str) -> tuple[list[object], str]:
            parts = re.split(r"([0-9]+)", text.lstrip(GUARD).casefold())
            return [int(part) if at % 2 else part for at, part in enumerate(parts)], text

        return sorted(self._by_text, key=key)

    def originals(self, agents: Iterable[str]) -> dict[str, Hashable]:
        known = {**self._guesses, **self._by_text}
        texts = list(agents)
        if not all(text in known for text in texts):
            # They were read out of text such as "1,2", so a number in another cell was no name.
            known = {text: name for text, name in known.items() if isinstance(name, str) or text in self._by_text}
        return {text: known.get(text, text) for text in texts}

    def _tidy(self, name: Hashable) -> str:
        """Text that the readers leave as it is."""
        text = unicodedata.normalize("NFC", " ".join(re.sub("[\u200b\ufeff]", "", text_of(name)).split()))
        if _ESCAPED_FORMULA.match(text) or (self._among_pairs and _BLANK_AMONG_PAIRS.fullmatch(text)):
            return GUARD + text
        return re.sub(r"^([0-9]+)\.0+$", r"\1", text) if self._among_pairs else text

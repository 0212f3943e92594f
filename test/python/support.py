import contextlib
import pathlib
import re
import subprocess
import tempfile
import time
import unittest

import ddpstar

ROOT = pathlib.Path(__file__).resolve().parents[2]
# The best is A with B, and C alone: 120.
GAME = {"A": 10, "B": 20, "C": 30, ("A", "B"): 90, frozenset("AC"): 45, ("C", "B"): 55, ("A", "B", "C"): 100}
AWKWARD_NAMES = [
    *("Acme, Inc", '"quoted', "two  spaces", "-d", "--json", "Zoë", "e\u0301", 7, 2.5, " padded ", "N", "none"),
    *("NA", "1.0", "'=x", "<b>", "two\nlines", "#c", "A+B", "[z]", "東京", "back\\", "$5", "08"),
]


def groups(result):
    return {frozenset(members) for members, _ in result.structure}


def until(check):
    """The limit only ends a hang."""
    end = time.monotonic() + 60
    while not (found := check()):
        if time.monotonic() > end:
            raise TimeoutError
        time.sleep(0.02)
    return found


@contextlib.contextmanager
def serving(*flags):
    """A real server, and its address."""
    with subprocess.Popen(["ddpstar", "serve", "--port", "0", *flags], stdout=subprocess.PIPE, text=True) as server:
        try:
            yield next(found[0] for line in server.stdout if (found := re.search(r"http://127[\d.]+:\d+", line)))
        finally:
            server.terminate()


class Case(unittest.TestCase):
    def folder(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        return pathlib.Path(folder.name)

    def refusal(self, game, kind=ddpstar.InputError, **options):
        with self.assertRaises(kind) as caught:
            ddpstar.solve(game, **options)
        return str(caught.exception)

    def assert_names_survive(self, game, **options):
        """The game has AWKWARD_NAMES, and nothing in it says who should be together."""
        pairs = list(zip(AWKWARD_NAMES[::2], AWKWARD_NAMES[1::2]))
        apart = [AWKWARD_NAMES[::2]]
        result = ddpstar.solve(game, together=pairs, apart=apart, payoff="none", **options)
        self.assertCountEqual(map(repr, result.agents), map(repr, AWKWARD_NAMES))
        self.assertEqual(groups(result), set(map(frozenset, pairs)))
        self.assertEqual(set(result.options.apart[0]), set(apart[0]))

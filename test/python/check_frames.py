import contextlib
import functools
import itertools
from fractions import Fraction
from unittest import mock

import numpy as np
import pandas as pd

import ddpstar
from support import AWKWARD_NAMES, GAME, Case, serving

NAN = float("nan")
# The best is the first two together: 5.
MATRIX = np.array([[0, 5, -9], [5, 0, 1], [-9, 1, 0]])
EDGES = [(5, 6, 4), (6, 7, -3), (7, 8, 1), (5, 8, -1)]
LISTED = pd.DataFrame({"crew": list(GAME), "worth": list(GAME.values())})
BEST = [(("A", "B"), 90), (("C",), 30)]


class Frames(Case):
    def check(self, cases, **options):
        for name, (game, structure) in cases.items():
            with self.subTest(name):
                found = ddpstar.solve(game, **options).structure
                self.assertEqual(found, structure)
                self.assertEqual(repr([each[0] for each in found]), repr([each[0] for each in structure]))

    def test_coalitions(self):
        both = [((1, 2), 5)]
        padded = pd.Series([1, 2, 5], pd.MultiIndex.from_arrays([[1, 2, 1], [NAN, NAN, 2]]))
        self.check(
            {
                "a column": (LISTED, BEST),
                "shuffled": (LISTED.sample(frac=1, random_state=1), BEST),
                "an index": (LISTED.set_index("crew"), BEST),
                "no headings": (pd.DataFrame(list(GAME.items())), BEST),
                "arrays": (pd.DataFrame({"c": [np.array([1]), [2], {1, 2}], "v": [1, 2, 5]}), both),
                "text": (pd.DataFrame({"coalition": ["1", "2", "1,2"], "value": [1, 2, 5]}), [(("1", "2"), 5)]),
                "0 and 1": (pd.DataFrame({1: [1, 0, 1], 2: [False, True, True], "value": [1, 2, 5]}), both),
                "a series": (pd.Series(GAME), BEST),
                "a padded index": (padded.rename("id"), both),
                "costs": (padded.rename("Total cost"), [((1,), 1), ((2,), 2)]),
                "a bare series": (pd.Series([0, 1, 2, 5]), [((0, 1), 5)]),
                "an array": (np.array([0, 1, 2, 5], np.int8), [((0, 1), 5)]),
                "a masked array": (np.ma.array([0, 1, 2, 5], mask=[0, 0, 0, 1]), [((0,), 1), ((1,), 2)]),
            }
        )

    def test_pairs(self):
        numbered, named = [((0, 1), 5), ((2,), 0)], [(("x", "y"), 5), (("z",), 0)]
        labelled = pd.DataFrame(MATRIX, list("xyz"), list("xyz"))
        linked = [((5, 6), 4), ((7, 8), 1)]
        wishes = pd.DataFrame({"pupil": [1, 2, 3, 4], "wish 1": [2, 1, 4, 3], "wish 2": [3, None, None, 1]})
        self.check(
            {
                "an array": (MATRIX, numbered),
                "a triangle": (np.where(np.tri(3), NAN, MATRIX), numbered),
                "a bare frame": (pd.DataFrame(MATRIX), numbered),
                "columns in another order": (labelled[list("zxy")], named),
                "names above": (labelled.reset_index(drop=True), named),
                "names at the left": (pd.DataFrame(MATRIX, list("xyz")), named),
                "numbers above": (pd.DataFrame(MATRIX, columns=[7, 8, 9]), [((7, 8), 5), ((9,), 0)]),
                "edges": (pd.DataFrame(EDGES, columns=["u", "v", "count"]), linked),
                "edges without headings": (pd.DataFrame(EDGES), linked),
                "edges in an array": (np.array(EDGES), linked),
                "edges in a series": (pd.DataFrame(EDGES).set_index([0, 1])[2].rename("friends"), linked),
                "wishes": (wishes, [((1, 2), 2), ((3, 4), 2)]),
            },
            pairs=True,
            max_size=np.int64(2),
        )

    def test_a_matrix_with_names_too_long_for_a_command_line(self):
        names = [f"{number}{'東' * 190}" for number in range(300)]
        weights = -np.ones((300, 300))
        weights[0, 299] = weights[299, 0] = 3
        result = ddpstar.solve(weights, pairs=True, agents=np.array(names), payoff="none")
        self.assertEqual(result.structure[0], ((names[0], names[299]), 3))

    def test_voters(self):
        for game, first in [
            (pd.DataFrame({"party": [7, 8, 9], "seats": [2, 1, 1]}), 7),
            (pd.Series({"a": 2, "b": 1, "c": 1}), "a"),
            (np.array([2, 1, 1]), 0),
        ]:
            frame = ddpstar.solve(game, quota=Fraction(2, 3), payoff="banzhaf").to_frame()
            self.assertEqual(frame.loc[first].to_dict(), {"weight": 2, "power": 0.6, "veto": True, "dummy": False})

    def test_nan_is_missing(self):
        game = pd.DataFrame({"c": [(1,), (2,), (1, 2)], "v": pd.array([1, 2, None], "Int64")})
        self.assertRegex(self.refusal(game), r"(?s)^the frame: 1 of 3 coalitions is missing.*row 3")
        self.assertEqual(ddpstar.solve(game, missing="forbidden").value, 3)
        self.assertIn("value 4", self.refusal(np.array([0, 1, 2, NAN])))

    def test_wrong_shapes(self):
        self.assertIn("pairs=True", self.refusal(MATRIX))
        self.assertIn(
            "cut the longer tuples", self.refusal(pd.Series([1, 2, 5], pd.MultiIndex.from_arrays([[1, 2, 1]])))
        )
        self.assertIn("is empty", self.refusal(LISTED[:0]))
        self.assertIn("two columns named 'crew'", self.refusal(LISTED[["crew", "crew"]]))

    def test_names(self):
        pairs = list(itertools.combinations(AWKWARD_NAMES, 2))
        self.assert_names_survive(pd.DataFrame({"members": pairs, "value": 1}), missing="forbidden")
        self.assert_names_survive(pd.DataFrame(pairs, columns=["source", "target"]), pairs=True)
        self.assert_names_survive(pd.DataFrame(1, AWKWARD_NAMES, AWKWARD_NAMES), pairs=True)
        wishes = pd.DataFrame({"pupil": AWKWARD_NAMES, "wish": AWKWARD_NAMES[::-1]})
        self.assert_names_survive(wishes, pairs=True)
        columns = pd.DataFrame([[int(name in pair) for name in AWKWARD_NAMES] for pair in pairs], columns=AWKWARD_NAMES)
        self.assert_names_survive(columns.assign(value=2), missing="forbidden", agent_columns=AWKWARD_NAMES)

    def test_how_they_were_read(self):
        prices = ddpstar.solve(LISTED.rename(columns={"worth": "price"})).read_as
        self.assertRegex(prices, r'^coalitions in column "crew" and values in "price"; .* like a cost.* cost=True$')
        seats = pd.DataFrame({"party": ["A", "B", "Total"], "seats": [1, 2, 3]})
        self.assertRegex(ddpstar.solve(seats, quota=2).read_as, "; without the total$")
        self.assertEqual(ddpstar.solve(MATRIX, pairs=True).read_as, "a matrix of pairs")

    def test_to_frame(self):
        result = ddpstar.solve({"A": 4, "B": 4, ("A", "B"): 6, ("C", "D"): 2}, missing="forbidden", cost=True)
        expected = {
            "coalition": [0, 0, 1, 1],
            "coalition_value": [6.0, 6, 2, 2],
            "payoff": [3.0, 3, 1, 1],
            "stand_alone": [4, 4, NAN, NAN],
            "gain": [1, 1, NAN, NAN],
        }
        pd.testing.assert_frame_equal(result.to_frame(), pd.DataFrame(expected, pd.Index(list("ABCD"), name="agent")))
        self.assertTrue(ddpstar.solve(GAME, payoff="none").to_frame()["payoff"].isna().all())


class FramesOnAServer(Frames):
    @classmethod
    def setUpClass(cls):
        stack = contextlib.ExitStack()
        cls.addClassCleanup(stack.close)
        url = stack.enter_context(serving("--log-level", "warn"))
        stack.enter_context(mock.patch("ddpstar.solve", functools.partial(ddpstar.solve, url=url)))

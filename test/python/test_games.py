import itertools
import json
import subprocess

import ddpstar
from ddpstar import Coalition
from support import AWKWARD_NAMES, GAME, Case, groups


class Games(Case):
    def test_a_dict_gives_what_the_command_gives_for_its_file(self):
        folder = self.folder()
        result = ddpstar.solve(GAME, best=2, csv=folder / "plan.csv", side_payments=False, max_size=None)
        self.assertEqual(result.structure, [Coalition(("A", "B"), 90), Coalition(("C",), 30)])
        self.assertEqual((result.value, result.payoffs), (120, {"A": 40, "B": 50, "C": 30}))
        self.assertEqual([each.value for each in result.ranked], [120, 100])
        self.assertIn("A,1,90,40,", (folder / "plan.csv").read_text())

        path = folder / "-game.csv"
        path.write_text("coalition,value\nA,10\nB,20\nC,30\nA+B,90\nA+C,45\nB+C,55\nA+B+C,100\n")
        printed = subprocess.check_output(["ddpstar", "solve", path, "--json", "--best=2", "--no-side-payments"])
        self.assertEqual({**result.json, "stats": 0}, {**json.loads(printed), "stats": 0})
        for field in result.json:
            snake_case = "".join(f"_{letter.lower()}" if letter.isupper() else letter for letter in field)
            self.assertIsNotNone(getattr(result, snake_case), field)

    def test_a_path(self):
        path = self.folder() / "game.csv"
        path.write_text("set,coalition,cost\nx,1,4\nx,2,4\nx,1+2,5\ny,1,0\n")
        self.assertEqual(ddpstar.solve(path, agents=[2, 1], where={"set": "x"}).payoffs, {2: 2.5, 1: 2.5})

    def test_a_missing_coalition_must_be_given_a_meaning(self):
        game = {(1,): 1, 2: 1, (1, 2): None, (2, 3): 5}
        self.assertRegex(self.refusal(game), r"(?s)^the dict: 3 of 7 .*missing='forbidden' or missing='zero'")
        result = ddpstar.solve(game, missing="forbidden")
        self.assertEqual((result.value, result.stand_alone), (6, {1: 1, 2: 1, 3: None}))

    def test_side_payments_name_their_coalitions(self):
        result = ddpstar.solve({"A": 0, "B": 0, "C": 0, "A,B": 12, "A,C": 9, "B,C": 9, "A,B,C": 0})
        self.assertEqual(result.side_payments, [(Coalition(("A", "B"), 12), Coalition(("C",), 0), 2)])
        self.assertIs(result.core_non_empty, False)
        self.assertIn("some group would do better", repr(result))

    def test_wishes(self):
        result = ddpstar.solve({1: [2, 3], 2: {1}, 3: (4,), 4: []}, pairs=True, max_size=2)
        self.assertEqual(result.structure, [((1, 2), 2), ((3, 4), 1)])

    def test_weights_by_neighbour(self):
        result = ddpstar.solve({"a": {"b": 2}, "b": {"c": {"weight": -1}}, "z": {}}, pairs=True, max_size=2)
        self.assertEqual((result.value, result.agents), (2, ["a", "b", "c", "z"]))

    def test_a_vote(self):
        result = ddpstar.solve({"A, B": 4, 2: 2, "C": 2, "D": 1}, quota=6, payoff="banzhaf")
        self.assertEqual(result.payoffs, {"A, B": 0.6, 2: 0.2, "C": 0.2, "D": 0})
        self.assertEqual(result.vote, ({"A, B": 4, 2: 2, "C": 2, "D": 1}, 9, 6, ["D"], ["A, B"]))
        self.assertIn("60.00% (veto)", result._repr_html_())

    def test_a_list_counts_its_agents_from_0(self):
        self.assertEqual(groups(ddpstar.solve([0, 2, 2, None], cost=True)), {frozenset([0]), frozenset([1])})
        self.assertIn("as a dict", self.refusal([(0, 1, 5), (1, 2, 3), (0, 2, 1)], pairs=True))

    def test_names_among_coalitions(self):
        self.assert_names_survive(dict.fromkeys(itertools.combinations(AWKWARD_NAMES, 2), 1), missing="forbidden")

    def test_names_among_pairs(self):
        self.assert_names_survive(dict.fromkeys(itertools.combinations(AWKWARD_NAMES, 2), 1), pairs=True)

    def test_names_of_a_matrix(self):
        self.assert_names_survive([[1] * 24] * 24, pairs=True, agents=AWKWARD_NAMES)

    def test_names_that_read_the_same_are_refused(self):
        self.assertIn("1 and '1' read the same", self.refusal({(1, "1"): 1}))

    def test_a_large_result_is_shown_short_and_escaped(self):
        names = [f"<script>{number}{'x' * 100}" for number in range(3000)]
        game = {tuple(names[:1000]): 1, **dict.fromkeys(names[1000:], 1)}
        result = ddpstar.solve(game, missing="forbidden", payoff="none")
        self.assertEqual((len(result.structure), result.payoffs, result.epsilon), (2001, {}, None))
        for view in (repr(result), result._repr_html_()):
            self.assertLess(len(view), 6000)
            self.assertRegex(view, r"(?s)and 992 more.*1,981 more coalitions")
        self.assertNotIn("<script", result._repr_html_())
        self.assertIn("&lt;script&gt;0", result._repr_html_())

import itertools
import math
import random
import traceback
from unittest import mock

import ddpstar
from ddpstar._function import _Coalitions
from support import Case


def plainly_asked(agents, permits, min_size=1, max_size=99, together=(), apart=(), forbids_supersets=False):
    def keeps_rules(members):
        return (
            min_size <= len(members) <= max_size
            and all(len(members & set(each)) in (0, len(each)) for each in together)
            and all(len(members & set(each)) < 2 for each in apart)
        )

    every = (frozenset(each) for size in agents for each in itertools.combinations(agents, size + 1))
    kept = [each for each in every if keeps_rules(each)]
    refused = [each for each in kept if forbids_supersets and not permits(each)]
    return [tuple(sorted(each)) for each in kept if not any(part < each for part in refused)]


class Functions(Case):
    def test_it_is_asked_once_for_just_what_the_rules_permit(self):
        for seed in range(300):
            with self.subTest(seed=seed):
                self.check_calls(random.Random(seed))

    def check_calls(self, chance):
        agents = list(range(chance.randint(3, 8)))
        rules = {
            "min_size": chance.randint(1, 4),
            "max_size": chance.randint(1, 8),
            "together": [chance.sample(agents, 2) for _ in range(chance.randint(1, 3))],
            "apart": [chance.sample(agents, chance.randint(2, 3)) for _ in range(2)],
            "forbids_supersets": True,
        }
        rules = {name: rule for name, rule in rules.items() if chance.random() < 0.5}
        loads = [chance.random() for _ in agents]
        asked = []

        def permits(members):
            return sum(loads[member] for member in members) < 1.7

        def ask(members):
            asked.append(members)
            return 1 if permits(members) else None

        permitted = [members for members, _ in _Coalitions(agents, rules).permitted(ask)]
        self.assertCountEqual(asked, plainly_asked(agents, permits, **rules))
        self.assertEqual(permitted, list(filter(permits, asked)))

    def test_a_closure_fills_a_table(self):
        demand = {"b, c": 9, 1: 16, "-a": 200}
        result = ddpstar.solve(
            lambda shops: None if len(shops) == 3 else math.sqrt(sum(demand[shop] for shop in shops)),
            agents=demand,
            apart=[("b, c", "-a"), (1, "-a")],
            cost=True,
        )
        self.assertEqual(result.structure, [(("b, c", 1), 5), (("-a",), math.sqrt(200))])
        self.assertEqual(result.sense, "cost")

    def test_above_30_agents(self):
        def truck(parcels):
            return 1 if parcels[-1] - parcels[0] < 3 else None

        result = ddpstar.solve(truck, agents=range(60), forbids_supersets=True, cost=True)
        self.assertEqual(result.structure, [((first, first + 1, first + 2), 1) for first in range(0, 60, 3)])
        self.assertEqual(ddpstar.solve(truck, agents=range(40), max_size=2, cost=True).value, 20)

    def test_too_many_calls_are_refused(self):
        self.assertIn("Give max_size=6, or forbids_supersets=True", self.refusal(self.fail, agents=range(40)))
        with mock.patch("ddpstar._function._MOST_LISTED", 1000):
            self.assertIn("Give max_size=2", self.refusal(len, agents=range(40), forbids_supersets=True))

    def test_its_exception_comes_back(self):
        def broken(members):
            return {}[members]

        try:
            ddpstar.solve(broken, agents=["A", "B"])
        except KeyError:
            self.assertIn("in broken\n    return {}[members]", traceback.format_exc())
        else:
            self.fail("it raised nothing")

    def test_what_is_no_value_is_refused(self):
        for answer in (math.nan, math.inf, "3", [1], 10**400):
            self.assertRegex(self.refusal(lambda _, answer=answer: answer, agents=["A"]), r"gave .* for \('A',\)")

    def test_mistakes_are_found_before_the_first_call(self):
        self.assertIn("agents=[...]", self.refusal(self.fail))
        for options, message in [
            ({"apart": [(1, 3)]}, "apart names 3"),
            ({"payoff": "fair"}, "payoff must be one of"),
            ({"missing": "zero"}, "missing does not apply"),
            ({"report": self.folder() / "none" / "report.html"}, "folder does not exist"),
        ]:
            self.assertIn(message, self.refusal(self.fail, agents=[1, 2], **options))

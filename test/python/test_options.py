import inspect
import json
import re
import subprocess
import typing

import ddpstar
from ddpstar._wording import in_python_words
from support import GAME, ROOT, Case


class Options(Case):
    def test_they_are_those_of_the_command(self):
        text = subprocess.check_output(["ddpstar", "solve", "--help"], text=True)
        flags = {}
        for entry in re.split(r"\n  (?=-)", text)[1:]:
            name, argument = re.match(r"(?:-h, )?--(?:no-)?([a-z-]+)( <)?", entry).groups()
            choices = re.search(r"\(choices:([^)]*)\)", entry)
            flags[name.replace("-", "_")] = (not argument, re.findall(r'"(.*?)"', choices[1]) if choices else [])
        for name in ("help", "json", "detach", "show_reading"):
            del flags[name]
        options = {
            name: (kind is bool, list(typing.get_args(kind)) if typing.get_origin(kind) is typing.Literal else [])
            for name, kind in typing.get_type_hints(ddpstar.Options).items()
        }
        self.assertEqual(options, {**flags, "forbids_supersets": (True, [])})
        self.assertEqual(list(inspect.signature(ddpstar.solve).parameters), ["game", "url", "token", *options])

    def test_the_version_and_the_licence_are_those_of_the_command(self):
        version = json.loads((ROOT / "package.json").read_text())["version"]
        self.assertIn(f"\nVersion: {version}\n", (ROOT / "python/METADATA").read_text())
        self.assertEqual((ROOT / "python/LICENSE").read_text(), (ROOT / "LICENSE").read_text())

    def test_wrong_ones_are_refused(self):
        for options, message in [
            ({"maxSize": 2}, "no option named 'maxSize'. Did you mean max_size?"),
            ({"max_size": 2.5}, "max_size must be a whole number"),
            ({"groups": True}, "groups must be a whole number"),
            ({"cost": "no"}, "cost must be True or False"),
            ({"time_limit": 0}, "time_limit must be a number of seconds"),
            ({"together": ["AB", "BC"]}, "together must be a list of lists"),
            ({"agents": "ABC"}, "agents must be a list"),
            ({"forbids_supersets": True}, "only to a Python function"),
            ({"token": "secret"}, "token needs url="),
            ({"function": "carriers"}, "give one game"),
        ]:
            self.assertIn(message, self.refusal(GAME, **options))
        self.assertIn("not int", self.refusal(3))

    def test_messages_spell_them_as_python_does(self):
        for message, expected in [
            ("add --missing zero, or --max-size 3.", "add missing='zero', or max_size=3."),
            ("drop --cost and --no-side-payments here", "drop cost=True and side_payments=False here"),
            ("--quota 2/3 or --value-column 2 (--nats URL)", "quota='2/3' or value_column='2' (nats=...)"),
            ("`sidePayments: false`, `maxSize: 3` or `timeLimit`", "side_payments=False, max_size=3 or time_limit=..."),
            ("a timeLimit of 9 in maxSize.csv", "a time_limit of 9 in maxSize.csv"),
            ('"--cost" in a--cost, --cost.csv and --functions DIR', None),
        ]:
            self.assertEqual(in_python_words(message), expected or message)

    def test_the_solvers_errors(self):
        self.assertEqual(self.refusal({("A",): 1, "B": "x"}), 'the dict, row 2: the value "x" is not a number')
        self.assertIn("min_size=2; max_size=2", self.refusal(GAME, ddpstar.InfeasibleError, min_size=2, max_size=2))

import contextlib
import io
import os
import signal
import subprocess
import sys
from unittest import mock

import ddpstar
from support import Case, until

STUCK = """
import json, os, pathlib, sys, time
path = pathlib.Path(json.loads(sys.stdin.readline())["params"]["path"])
print(json.dumps({"protocol": 1, "agents": ["A", "B"]}), flush=True)
sys.stdin.readline()
path.write_text(f"{os.getppid()} {os.getpid()}")
time.sleep(600)
"""


def is_running(pid):
    state = subprocess.run(["ps", "-o", "stat=", "-p", pid], capture_output=True, text=True).stdout.strip()
    return state != "" and not state.startswith("Z")


class Command(Case):
    def test_without_it_the_error_says_how_to_install_it(self):
        with mock.patch.dict(os.environ, PATH=str(self.folder())):
            self.assertIn("npm link", self.refusal(self.fail, ddpstar.CommandNotFoundError, agents=["A"]))

    def test_the_result_says_how_the_game_was_read(self):
        path = self.folder() / "game.csv"
        path.write_text("<b>,price\nA,1\nB,3\nA+B,6\n")
        with contextlib.redirect_stderr(io.StringIO()) as printed:
            result = ddpstar.solve(path)
        self.assertEqual(printed.getvalue(), "")
        self.assertRegex(result.read_as, r'^CSV, .*"price" looks like a cost.* cost=True$')
        self.assertIn("Read as CSV, coalitions in column &quot;&lt;b&gt;&quot;", result._repr_html_())
        partial = ddpstar.solve({"A": 1, ("A", "B"): 2}, missing="zero")
        self.assertRegex(partial.read_as, "^coalitions and values; 1 missing taken as")
        self.assertIsNone(ddpstar.solve(len, agents=["A"]).read_as)

    def test_shares_that_are_not_stable_come_with_a_remedy(self):
        # The three pairs claim 18 between them, and one pair earns 12.
        rivals = ddpstar.solve({("A", "B"): 12, ("A", "C"): 12, ("B", "C"): 12}, missing="zero")
        self.assertIn("A subsidy of 6 would make stable shares possible.", repr(rivals))

    def test_a_crash_is_a_failure_and_secrets_are_no_arguments(self):
        command = self.folder() / "ddpstar"
        command.write_text('#!/bin/sh\necho "$DDPSTAR_NATS_PASSWORD: $*" >&2\nexit 9\n')
        command.chmod(0o755)
        with mock.patch.dict(os.environ, PATH=str(command.parent)):
            message = self.refusal("-g.csv", ddpstar.SolveError, nats_password="secret")
        self.assertEqual(message, f"{command} ended with code 9: secret: solve --json -- -g.csv")

    def test_ctrl_c_leaves_nothing_behind(self):
        folder, temporary = self.folder(), self.folder()
        pids = folder / "pids"
        (folder / "stuck.py").write_text(STUCK)
        code = (
            "import ddpstar, signal; signal.signal(signal.SIGINT, signal.default_int_handler);"
            f"ddpstar.solve('stuck.py', params={{'path': {str(pids)!r}}}, threads=1)"
        )
        environment = {**os.environ, "TMPDIR": str(temporary)}
        with subprocess.Popen(
            [sys.executable, "-c", code], cwd=folder, env=environment, stderr=subprocess.PIPE
        ) as user:
            try:
                command, function = until(lambda: pids.exists() and pids.read_text().split())
                self.assertTrue(is_running(command) and any(temporary.iterdir()))
            finally:
                user.send_signal(signal.SIGINT)
            self.assertIn(b"KeyboardInterrupt", user.stderr.read())
        self.assertFalse(is_running(command))
        self.assertEqual(list(temporary.iterdir()), [])
        until(lambda: not is_running(function))

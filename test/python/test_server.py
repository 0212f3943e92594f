import contextlib
import http.server
import json
import pathlib
import signal
import socket
import subprocess
import sys
import tempfile
import threading
import urllib.request

import ddpstar
from support import AWKWARD_NAMES, GAME, Case, serving, until

TOKEN = "a-token-for-tests-0123456789"
ENDLESS = """
import ddpstar, random, signal, sys
signal.signal(signal.SIGINT, signal.default_int_handler)
chance = random.Random(1)
weights = [[chance.uniform(-1, 1) for _ in range(200)] for _ in range(200)]
ddpstar.solve(weights, pairs=True, threads=1, url=sys.argv[1], token=sys.argv[2])
"""


@contextlib.contextmanager
def answering(*answers):
    """A mock that gives these answers in turn. It notes each request's method and token."""
    requests = []

    class Handler(http.server.BaseHTTPRequestHandler):
        def answer(self):
            self.rfile.read(int(self.headers.get("Content-Length", 0)))
            requests.append((self.command, self.headers["Authorization"]))
            status, headers, body = answers[len(requests) - 1]
            self.send_response(status)
            for name, value in headers.items():
                self.send_header(name, value)
            self.end_headers()
            self.wfile.write(body.encode())

        do_GET = do_POST = do_DELETE = answer

        def log_message(self, *_):
            pass

    with http.server.HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}", requests
        finally:
            server.shutdown()


class RealServer(Case):
    @classmethod
    def setUpClass(cls):
        stack = contextlib.ExitStack()
        cls.addClassCleanup(stack.close)
        tokens = pathlib.Path(stack.enter_context(tempfile.TemporaryDirectory()), "tokens.csv")
        tokens.write_text(f"analyst,{TOKEN}\n")
        cls.url = stack.enter_context(serving("--tokens", tokens, "--log-level", "warn", "--max-upload", "1MiB"))
        cls.server = {"url": cls.url, "token": TOKEN}

    def test_a_path_with_a_report(self):
        folder = self.folder()
        path = folder / 'Zoë "1".csv'
        path.write_text("coalition,value\nA,1\nB,3\nA+B,6\n")
        result = ddpstar.solve(path, report=folder / "r.html", csv=folder / "r.csv", side_payments=False, **self.server)
        self.assertEqual((result.payoffs, result.options.side_payments), ({"A": 2, "B": 4}, False))
        self.assertIn("<html", (folder / "r.html").read_text(encoding="utf-8"))
        self.assertIn("A,1,6,2,", (folder / "r.csv").read_text(encoding="utf-8"))

    def test_a_function_is_called_here(self):
        self.assert_names_survive(len, agents=AWKWARD_NAMES, max_size=2, **self.server)
        self.assertEqual(ddpstar.solve(lambda c: len(c) ** 2, agents=[1, "a, b"], **self.server).payoffs[1], 2)

    def test_a_game_larger_than_the_upload_limit_is_packed(self):
        # Its 2^18 values take 2 MiB.
        result = ddpstar.solve([bin(mask).count("1") ** 2 for mask in range(2**18)], payoff="none", **self.server)
        self.assertEqual(result.value, 18**2)
        self.assertRegex(result.read_as, "^262144 values in binary order[^;]*$")

    def test_errors(self):
        message = self.refusal({("A",): 1, "B": 2}, **self.server)
        self.assertRegex(message, r"(?s)^the dict: 1 of 3 .*missing='forbidden' or missing='zero'")
        self.refusal(GAME, ddpstar.InfeasibleError, min_size=2, max_size=2, **self.server)
        self.assertIn("best", self.refusal(GAME, best=5000, **self.server))
        self.assertIn("cover does not apply with url=", self.refusal(GAME, cover="cover.csv", **self.server))
        self.assertIn("/x answered 404", self.refusal(GAME, ddpstar.SolveError, url=f"{self.url}/x", token=TOKEN))
        self.assertIn("needs token=", self.refusal(self.fail, agents=["A"], url=self.url))
        self.assertIn("does not know this token", self.refusal(GAME, url=self.url, token="another"))

    def test_ctrl_c_cancels_the_job(self):
        def jobs():
            request = urllib.request.Request(f"{self.url}/v1/jobs", headers={"Authorization": f"Bearer {TOKEN}"})
            with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request) as response:
                return json.load(response)

        with subprocess.Popen([sys.executable, "-c", ENDLESS, self.url, TOKEN], stderr=subprocess.PIPE) as user:
            try:
                until(lambda: any("progress" in job and job["state"] == "running" for job in jobs()))
            finally:
                user.send_signal(signal.SIGINT)
            self.assertIn(b"KeyboardInterrupt", user.stderr.read())
        self.assertEqual(jobs()[0]["errorKind"], "cancelled")


class OtherAnswers(Case):
    def test_a_redirect_gets_no_token(self):
        with answering((200, {}, "")) as (other, stolen), answering((302, {"Location": other}, "")) as (url, asked):
            self.assertIn(f"redirects to {other}", self.refusal(GAME, ddpstar.SolveError, url=url, token=TOKEN))
        self.assertEqual((asked, stolen), ([("POST", f"Bearer {TOKEN}")], []))

    def test_a_job_outlasts_a_gateway_that_restarts(self):
        failed = json.dumps({"id": "1", "state": "failed", "error": "a replica died", "errorKind": "failed"})
        answers = (202, {}, '{"id":"1"}'), (503, {}, ""), (200, {}, '{"id":"1","state":"running"}'), (200, {}, failed)
        with answering(*answers) as (url, _):
            self.assertEqual(self.refusal(GAME, ddpstar.SolveError, url=url), "a replica died")

    def test_what_is_no_server(self):
        with answering((200, {}, "<html>")) as (url, _):
            self.assertIn("does not answer as a ddpstar server", self.refusal(GAME, ddpstar.SolveError, url=url))
        with socket.socket() as deaf:
            deaf.bind(("127.0.0.1", 0))
            url = f"http://127.0.0.1:{deaf.getsockname()[1]}"
            self.assertIn("no answer from", self.refusal(GAME, ddpstar.SolveError, url=url))
        self.assertIn("url must be", self.refusal(GAME, url="localhost:8080"))

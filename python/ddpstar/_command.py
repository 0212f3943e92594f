"""Solves with the ddpstar command."""

from __future__ import annotations

import errno
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, suppress
from typing import cast

from ._errors import CommandNotFoundError, InfeasibleError, InputError, SolveError
from ._options import KINDS, Agents, Conditions, Sets
from ._uploads import Upload
from ._wording import in_python_words

_ERRORS = {2: InputError, 3: InfeasibleError}
# The command takes under two seconds to cancel its job and to remove half-written files.
_TIDY_SECONDS = 5


class Command:
    def __init__(self) -> None:
        path = shutil.which("ddpstar")
        if path is None:
            raise CommandNotFoundError(
                "there is no ddpstar command on the PATH. With Node 20.20 or later, run `npm install` and then "
                "`npm link` in a clone of ddpstar. Or give url=, the address of a `ddpstar serve`."
            )
        self._path = path

    def solve(self, game: Upload | str | None, options: Mapping[str, object]) -> tuple[object, str | None]:
        """Gives the result's JSON, and how the game was read. A game in memory is piped, and never on the disk."""
        # Other users can see a process's arguments, but not its variables.
        variables = {f"DDPSTAR_{name.upper()}": str(options[name]) for name in options if name.startswith("nats")}
        # An older command ignores a variable, but would refuse the flag.
        variables["DDPSTAR_SHOW_READING"] = "1"
        flags = {name: value for name, value in options.items() if not name.startswith("nats")}
        with ExitStack() as stack:
            if "params" in flags:
                flags["params"] = path = os.path.join(stack.enter_context(tempfile.TemporaryDirectory()), "params.json")
                with open(path, "w", encoding="utf-8") as file:
                    json.dump(options["params"], file)
            source = [] if game is None else ["--", "-" if isinstance(game, Upload) else game]
            arguments = [self._path, "solve", "--json", *_flags(flags), *source]
            code, output, notes = _run(arguments, variables, game.content if isinstance(game, Upload) else b"")

        if code == 0:
            reading = re.fullmatch(r"(?s)(.*)Read as ([^\n]*)\.\n(.*)", notes)
            sys.stderr.write(reading[1] + reading[3] if reading else notes)
            try:
                return json.loads(output), reading[2] if reading else None
            except ValueError:
                raise SolveError(f"{self._path} printed no result, but {output[:200]!r}") from None
        # What a value function in a file has printed comes before the message.
        before, mark, message = f"\n{notes}".rpartition("\nddpstar: ")
        sys.stderr.write(before[1:] + "\n" if before else "")
        if not mark:
            message = f"{self._path} ended with code {code}: {message.strip()}".rstrip(": ")
        if isinstance(game, Upload):
            message = game.located(message, "standard input")
        raise _ERRORS.get(code, SolveError)(in_python_words(message.strip()))


def _flags(options: Mapping[str, object]) -> Iterator[str]:
    """With `=`, a value may start with a dash."""
    for name, value in options.items():
        flag, kind = name.replace("_", "-"), KINDS[name]
        if kind is bool:
            yield f"--{flag}" if value else f"--no-{flag}"
        elif kind == Agents:
            yield f"--{flag}={_quoted(cast('list[str]', value))}"
        elif kind == Sets:
            yield from (f"--{flag}={_quoted(names)}" for names in cast("list[list[str]]", value))
        elif kind == Conditions:
            yield from (f"--{flag}={condition}" for condition in cast("list[str]", value))
        else:
            yield f"--{flag}={value}"


def _quoted(names: list[str]) -> str:
    return ",".join('"{}"'.format(name.replace('"', '""')) for name in names)


def _run(arguments: list[str], variables: Mapping[str, str], content: bytes) -> tuple[int, bytes, str]:
    pipe = subprocess.PIPE
    try:
        process = subprocess.Popen(arguments, stdin=pipe, stdout=pipe, stderr=pipe, env={**os.environ, **variables})
    except ValueError as error:
        raise InputError(f"an option cannot be given to the command: {error}") from None
    except OSError as error:
        if error.errno == errno.E2BIG:
            raise InputError("the options are too long for a command line: put the rules in a file, rules=") from None
        raise SolveError(f"{arguments[0]} could not start: {error.strerror}") from None
    with process:
        try:
            output, notes = process.communicate(content)
        except BaseException:
            _end(process)
            raise
    return process.returncode, output, notes.decode(errors="replace")


def _end(process: subprocess.Popen[bytes]) -> None:
    try:
        process.terminate()
        # It may be waiting to write a result that nobody will read.
        for pipe in filter(None, (process.stdout, process.stderr)):
            pipe.close()
        with suppress(subprocess.TimeoutExpired):
            process.wait(_TIDY_SECONDS)
    finally:
        process.kill()
        process.wait()

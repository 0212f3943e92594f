"""Solves with a `ddpstar serve`."""

from __future__ import annotations

import gzip
import http.client
import json
import os
import re
import secrets
import time
import urllib.error
import urllib.request
from collections.abc import Mapping
from contextlib import suppress
from typing import TypedDict, cast
from urllib.parse import quote

from ._errors import DdpstarError, InfeasibleError, InputError, SolveError
from ._options import camel_case
from ._uploads import Upload
from ._wording import in_python_words

_ERRORS = {"input": InputError, "infeasible": InfeasibleError}
_DOWNLOADS = {"report": "report.html", "csv": "result.csv"}
_LOCAL_OPTIONS = ("rules", "keep_values", "cover", "nats")
# How long the server holds a request for a job that has not ended. Proxies often give up after a minute.
_WAIT_SECONDS = 20
_TIMEOUT_SECONDS = 300
_CANCEL_SECONDS = 3
_MOST_UNPACKED_BYTES = 2**16
# A job outlives a dropped connection or a restart of its gateway.
_RETRY_PAUSES = (0.1, 0.5, 2, 5)


class _Job(TypedDict, total=False):
    id: str
    state: str
    result: object
    readAs: str
    error: str
    errorKind: str


class _UnreachableError(SolveError):
    pass


class _NoRedirects(urllib.request.HTTPRedirectHandler):
    """urllib would hand the token to whatever host a redirect names."""

    def redirect_request(self, *_: object, **__: object) -> None:
        return None


class Server:
    def __init__(self, url: str, token: str | None, options: Mapping[str, object]) -> None:
        if not isinstance(url, str) or not re.fullmatch(r"https?://[^/@?#\s]+(/[^?#\s]*)?", url):
            raise InputError("url must be an address such as 'http://127.0.0.1:8080', without a user or a query")
        if token is not None and not (isinstance(token, str) and re.fullmatch(r"[!-~]+", token.strip())):
            raise InputError("token must be text of printable ASCII, without spaces")
        for name in options:
            if name.startswith(_LOCAL_OPTIONS):
                raise InputError(f"{name} does not apply with url=: a server takes no paths and no other servers")
        self._url = url.rstrip("/")
        self._headers = {} if token is None else {"Authorization": f"Bearer {token.strip()}"}
        # A proxy that the environment names could not reach this machine's own server.
        is_local = re.match(r"https?://(localhost|127(\.\d+){3}|\[::1\])([:/]|$)", url)
        self._opener = urllib.request.build_opener(_NoRedirects, urllib.request.ProxyHandler({} if is_local else None))

    def check(self) -> None:
        """Fails now if the address or the token is wrong."""
        self._request("GET", "")

    def solve(self, game: Upload | str | None, options: Mapping[str, object]) -> tuple[object, str | None]:
        """Gives the result's JSON, and how the game was read. Saves the report and the CSV if they are asked for."""
        sent = {camel_case(name): value for name, value in options.items() if name not in ("function", *_DOWNLOADS)}
        file_name = f"game.{game.ending}" if isinstance(game, Upload) else os.path.basename(game or "")
        if game is None:
            body = json.dumps({"game": {"function": options["function"]}, "options": sent}).encode(), "application/json"
        else:
            body = _form(file_name, _packed(game.content) if isinstance(game, Upload) else _read(game), sent)
        try:
            path = "/" + quote(self._json("POST", "", body).get("id", ""), safe="")
            job = self._wait(path)
            if job.get("state") != "done":
                raise _error_of(job)
        except DdpstarError as error:
            message = game.located(str(error), file_name) if isinstance(game, Upload) else str(error)
            kind = SolveError if isinstance(error, SolveError) else type(error)
            raise kind(in_python_words(message)) from None
        for name, download in _DOWNLOADS.items():
            if name in options:
                _write(str(options[name]), self._request("GET", f"{path}/{download}"))
        return job.get("result"), job.get("readAs")

    def _wait(self, path: str) -> _Job:
        try:
            while True:
                job = self._poll(f"{path}?wait={_WAIT_SECONDS}")
                if job.get("state") not in ("waiting", "running"):
                    return job
                time.sleep(0.05)
        except BaseException:
            with suppress(DdpstarError):
                self._request("DELETE", path, timeout=_CANCEL_SECONDS)
            raise

    def _poll(self, path: str) -> _Job:
        for pause in _RETRY_PAUSES:
            with suppress(_UnreachableError):
                return self._json("GET", path)
            time.sleep(pause)
        return self._json("GET", path)

    def _json(self, method: str, path: str, body: tuple[bytes, str] | None = None) -> _Job:
        job = _parsed(self._request(method, path, body))
        if "id" not in job:
            raise SolveError(f"{self._url} does not answer as a ddpstar server does")
        return job

    def _request(
        self, method: str, path: str, body: tuple[bytes, str] | None = None, timeout: float = _TIMEOUT_SECONDS
    ) -> bytes:
        headers = {**self._headers, "Content-Type": body[1]} if body else self._headers
        request = urllib.request.Request(
            f"{self._url}/v1/jobs{path}", body[0] if body else None, headers, method=method
        )
        try:
            try:
                with self._opener.open(request, timeout=timeout) as response:
                    return cast("bytes", response.read())
            except urllib.error.HTTPError as refusal:
                with refusal:
                    raise self._error_of_refusal(refusal) from None
        except (OSError, http.client.HTTPException, UnicodeError) as error:
            raise _UnreachableError(f"no answer from {self._url}: {getattr(error, 'reason', error)}") from None

    def _error_of_refusal(self, refusal: urllib.error.HTTPError) -> DdpstarError:
        if 300 <= refusal.code < 400:
            target = refusal.headers.get("Location")
            return SolveError(f"{self._url} redirects to {target}. If you trust that server, give its address as url=")
        if refusal.code == 401:
            return InputError(f"{self._url} " + ("does not know this token" if self._headers else "needs token="))
        answer = _parsed(refusal.read())
        if "error" in answer and refusal.code not in (404, 502, 503, 504):
            return _error_of(answer)
        kind = _UnreachableError if refusal.code in (502, 503, 504) else SolveError
        return kind(f"{self._url} answered {refusal.code}: {answer.get('error', refusal.reason)}")


def _error_of(job: _Job) -> DdpstarError:
    return _ERRORS.get(job.get("errorKind", ""), SolveError)(job.get("error", "the job failed"))


def _parsed(content: bytes) -> _Job:
    with suppress(ValueError):
        answer = json.loads(content)
        if isinstance(answer, dict):
            return cast("_Job", answer)
    return {}


def _packed(content: bytes) -> bytes:
    """A server's limit is on the bytes that are sent."""
    return gzip.compress(content, compresslevel=1) if len(content) > _MOST_UNPACKED_BYTES else content


def _form(file_name: str, content: bytes, options: Mapping[str, object]) -> tuple[bytes, str]:
    boundary = secrets.token_hex(16)
    part = f"--{boundary}\r\nContent-Disposition: form-data; name="
    safe_name = re.sub(r'["\\\r\n]', "_", file_name)
    head = f'{part}"options"\r\n\r\n{json.dumps(options)}\r\n{part}"file"; filename="{safe_name}"\r\n'
    head += "Content-Type: application/octet-stream\r\n\r\n"
    body = b"".join([head.encode(errors="replace"), content, f"\r\n--{boundary}--\r\n".encode()])
    return body, f"multipart/form-data; boundary={boundary}"


def _read(path: str) -> bytes:
    try:
        with open(path, "rb") as file:
            return file.read()
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None


def _write(path: str, content: bytes) -> None:
    try:
        with open(path, "wb") as file:
            file.write(content)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None

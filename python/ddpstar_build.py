"""Builds the package for pip (PEP 517 and 660).

Any other back end has to be downloaded first, which fails offline. The setuptools of a fresh environment is no way
out: up to Python 3.11 it cannot build a wheel, and later there is none.
"""

from __future__ import annotations

import base64
import email
import hashlib
import tarfile
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent
STEM = "{Name}-{Version}".format_map(email.message_from_bytes((ROOT / "METADATA").read_bytes()))
SOURCES = [*sorted(f"ddpstar/{path.name}" for path in ROOT.glob("ddpstar/*.py")), "ddpstar/py.typed"]


def build_wheel(wheel_directory: str, config_settings: object = None, metadata_directory: object = None) -> str:
    return _write_wheel(wheel_directory, {name: (ROOT / name).read_bytes() for name in SOURCES})


def build_editable(wheel_directory: str, config_settings: object = None, metadata_directory: object = None) -> str:
    return _write_wheel(wheel_directory, {"ddpstar.pth": bytes(ROOT)})


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    with tarfile.open(Path(sdist_directory, f"{STEM}.tar.gz"), "w:gz") as archive:
        archive.add(ROOT / "METADATA", f"{STEM}/PKG-INFO")
        for name in [*SOURCES, "LICENSE", "METADATA", "ddpstar_build.py", "pyproject.toml"]:
            archive.add(ROOT / name, f"{STEM}/{name}")
    return f"{STEM}.tar.gz"


def _write_wheel(directory: str, files: dict[str, bytes]) -> str:
    info = f"{STEM}.dist-info"
    files |= {f"{info}/{name}": (ROOT / name).read_bytes() for name in ("METADATA", "LICENSE")}
    files[f"{info}/WHEEL"] = b"Wheel-Version: 1.0\nGenerator: ddpstar\nRoot-Is-Purelib: true\nTag: py3-none-any\n"
    record = "".join(f"{name},sha256={_digest(content)},{len(content)}\n" for name, content in files.items())
    files[f"{info}/RECORD"] = f"{record}{info}/RECORD,,\n".encode()
    wheel = f"{STEM}-py3-none-any.whl"
    with zipfile.ZipFile(Path(directory, wheel), "w") as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return wheel


def _digest(content: bytes) -> str:
    return base64.urlsafe_b64encode(hashlib.sha256(content).digest()).decode().rstrip("=")

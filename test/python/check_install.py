import os
import shutil
import subprocess
import sys

from support import ROOT, Case

USE = """
import ddpstar, pathlib
assert pathlib.Path(ddpstar.__file__).with_name("py.typed").exists()
print(ddpstar.solve({"A": 1, "B": 1, ("A", "B"): 3}).value)
"""


class Install(Case):
    def test_pip_installs_it_offline_in_a_fresh_environment(self):
        folder = self.folder()
        variables = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}

        def run(*command, cwd=folder):
            return subprocess.check_output(command, cwd=cwd, env=variables, text=True)

        clone = folder / "clone"
        shutil.copytree(ROOT / "python", clone / "python")
        run("git", "init", "--quiet", clone)
        run("git", "add", ".", cwd=clone)
        run("git", "-c", "user.name=test", "-c", "user.email=test@example.org", "commit", "-m", "test", cwd=clone)
        run(sys.executable, "-m", "venv", "venv")
        python = folder / "venv/bin/python"
        sdist = run(python, "-c", "import ddpstar_build as b; print(b.build_sdist('..'))", cwd=clone / "python")
        pip = (python, "-m", "pip", "--quiet", "--disable-pip-version-check", "--no-cache-dir")
        url = f"git+{clone.as_uri()}#subdirectory=python"
        for source in (
            ["./clone/python"],
            [url],
            ["--no-build-isolation", "./clone/python"],
            ["--no-build-isolation", url],
            ["--editable", "./clone/python"],
            [clone / sdist.strip()],
        ):
            with self.subTest(source):
                run(*pip, "install", "--no-index", *source)
                self.assertEqual(run(python, "-c", USE), "3\n")
                run(*pip, "uninstall", "--yes", "ddpstar")
                self.assertEqual(
                    run(python, "-c", "import importlib.util as u; print(u.find_spec('ddpstar'))"), "None\n"
                )

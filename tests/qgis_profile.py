"""A clean QGIS profile, for running the real programs as a user does."""

import json
import os
import shutil
import subprocess
from pathlib import Path

from qgis_app import PACKAGE, ROOT

# Debian 12's wrapper passes an option that the program rejects.
QGIS_PROCESS = shutil.which("qgis_process.bin") or "qgis_process"
PATIENCE_SECONDS = 400


class Profile:
    """A folder of profiles, of which only "default" is used."""

    def __init__(self, folder):
        self.folder = Path(folder).resolve()
        self.plugins = self.folder / "profiles" / "default" / "python" / "plugins"
        self.plugins.mkdir(parents=True, exist_ok=True)
        self.environment = {
            **{name: value for name, value in os.environ.items() if name != "PYTHONPATH"},
            # QGIS finds its Python library by the first python3 on the path.
            "PATH": os.defpath,
            "QGIS_CUSTOM_CONFIG_PATH": str(self.folder),
            "XDG_CONFIG_HOME": str(self.folder / "config"),
            "QT_QPA_PLATFORM": "offscreen",
        }

    def link_plugin(self):
        """Install and enable this checkout."""
        (self.plugins / PACKAGE).symlink_to(ROOT)
        return self.enable_plugin()

    def enable_plugin(self):
        self.qgis_process("plugins", "enable", PACKAGE)
        return self

    def qgis_process(self, *arguments, check=True):
        return self._call([QGIS_PROCESS, *arguments], self.environment, check)

    def run(self, algorithm, **parameters):
        """Run an algorithm or a model file through qgis_process, and give its results."""
        arguments = [f"--{name}={value}" for name, value in parameters.items()]
        printed = self.qgis_process("run", str(algorithm), "--json", *arguments).stdout
        answer = json.loads(printed[printed.index("{") :])
        if answer.get("log", {}).get("errors"):
            raise RuntimeError("\n".join(answer["log"]["errors"]))
        return answer["results"]

    def desktop(self, script, **values):
        """Run a script in the desktop, on a virtual screen. Gives what its ``main`` returned.

        ``main(iface, **values)`` is a generator that yields a condition or a delay whenever it must wait.
        """
        report = self.folder / "report.json"
        report.unlink(missing_ok=True)
        job = {"script": str(script), "values": values, "report": str(report), "helpers": str(ROOT / "tests")}
        environment = {
            **self.environment,
            "QT_QPA_PLATFORM": "xcb",
            "DESKTOP_JOB": json.dumps(job, default=str),
        }
        screen = ["xvfb-run", "--auto-servernum", "--server-args=-screen 0 1600x1000x24"]
        qgis = ["qgis", "--noversioncheck", "--nologo", "--profiles-path", str(self.folder), "--lang", "en"]
        done = self._call(
            [*screen, *qgis, "--code", str(ROOT / "tests" / "desktop_driver.py")], environment, False
        )
        answer = json.loads(report.read_text()) if report.exists() else {"error": done.stdout + done.stderr}
        if "error" in answer:
            raise RuntimeError(answer["error"])
        return answer["value"]

    def _call(self, command, environment, check):
        # The timeout program also ends what the command has started.
        limited = ["timeout", "--kill-after=5", str(PATIENCE_SECONDS), *command]
        done = subprocess.run(limited, env=environment, cwd=self.folder, capture_output=True, text=True)
        if check and done.returncode:
            raise RuntimeError(f"{' '.join(command)}\n{done.stdout}\n{done.stderr}")
        return done

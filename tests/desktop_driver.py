"""Runs inside the QGIS desktop: steps through a script's ``main`` in the event loop, reports and quits."""

import faulthandler
import json
import os
import runpy
import sys
import time
import traceback
import warnings

from qgis.PyQt.QtCore import QTimer
from qgis.utils import iface

PATIENCE_SECONDS = 60


class Driver:
    def __init__(self, job):
        self.job = job
        self.steps = self.start()
        self.ready, self.deadline = lambda: True, time.monotonic() + PATIENCE_SECONDS
        # An error in a slot or in the plugin's start would otherwise only open a message.
        sys.excepthook = lambda *error: self.quit(error="".join(traceback.format_exception(*error)))
        warnings.filterwarnings("error", category=DeprecationWarning, module="boundary_labeling")
        QTimer.singleShot(0, self.step)

    def start(self):
        sys.path.append(self.job["helpers"])
        return (yield from runpy.run_path(self.job["script"])["main"](iface, **self.job["values"]))

    def step(self):
        try:
            if self.ready():
                self.wait_for(next(self.steps))
            elif time.monotonic() > self.deadline:
                self.steps.throw(TimeoutError("the condition never came true"))
        except StopIteration as end:
            self.quit(value=end.value)
        QTimer.singleShot(50, self.step)

    def wait_for(self, condition):
        now = time.monotonic()
        self.ready = condition if callable(condition) else lambda: time.monotonic() > now + condition
        self.deadline = now + PATIENCE_SECONDS

    def quit(self, **report):
        with open(self.job["report"], "w") as file:
            json.dump(report, file)
        # A normal exit would ask whether to save the project.
        os._exit(0)


faulthandler.enable(sys.__stderr__)
driver = Driver(json.loads(os.environ["DESKTOP_JOB"]))

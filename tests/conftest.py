import os
import sys

import pytest
from hypothesis import HealthCheck, settings

os.environ["QT_QPA_PLATFORM"] = "offscreen"
if sys.platform == "win32":
    # The offscreen platform does not ask Windows for its fonts.
    os.environ.setdefault("QT_QPA_FONTDIR", os.path.join(os.environ["WINDIR"], "Fonts"))
# A talk in a test leaves the desktop's screen saver alone.
os.environ["WAKEPY_FAKE_SUCCESS"] = "1"
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, max_examples=30, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture
def eager_workers(monkeypatch):
    """A pool's workers start at once, and each sends a result before the pool's owner goes on. Lists the results."""
    from sspi_gui.analysis import pool

    results = []
    answered = set()
    replies = pool.Pool.replies

    def patient_replies(self, timeout):
        while True:
            for worker, content in replies(self, timeout if answered.issuperset(self.workers) else None):
                if content is not None:
                    answered.add(worker)
                    results.append(content)
                yield worker, content
            if answered.issuperset(self.workers):
                return

    monkeypatch.setattr(pool, "_SECONDS_ALONE", 0)
    monkeypatch.setattr(pool.Pool, "replies", patient_replies)
    return results


@pytest.fixture(scope="session")
def qapp_cls():
    from sspi_gui.ui.application import Application

    return Application

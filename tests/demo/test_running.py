import re
import signal
import socket
import subprocess
from contextlib import contextmanager
from pathlib import Path

import pytest
import requests

from tests.room import start_pitbook
from tests.server import PATIENCE_SECONDS, bearer


@pytest.fixture
def temporary(tmp_path):
    (tmp_path / "tmp").mkdir()
    return tmp_path / "tmp"


@contextmanager
def started(temporary, **env):
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    env |= {"TMPDIR": str(temporary), "PYTHONUNBUFFERED": ""}
    with start_pitbook("demo", "--port", 0, env=env, **pipes) as demo:
        try:
            yield demo
        finally:
            demo.kill()


def test_it_serves_and_deals_in_a_folder_of_its_own_and_leaves_nothing(tmp_path, temporary):
    real = {"PITBOOK_DB": str(tmp_path / "real.db"), "PITBOOK_KEYS": str(tmp_path / "real-keys")}
    with started(temporary, **real) as demo:
        said = ""
        while "Ctrl-C" not in said:
            said += demo.stdout.readline() or pytest.fail(demo.stderr.read())
        url = re.search(r"http://\S+", said)[0]
        passwords = dict(re.findall(r"^  (\w+) +(\w{4}-\w{4}-\w{4}) ", said, re.M))
        assert len(passwords) == 6
        for name, password in passwords.items():
            answer = requests.post(f"{url}/api/v1/session", json={"name": name, "password": password})
            assert answer.ok, answer.text
        for label in "Bank statement", "Count sheet":
            assert Path(re.search(rf"{label}: +(.+)", said)[1]).is_file()

        display, seals = bearer(re.search(r"pbk_\w+", said)[0]), set()
        stream = f"{url}/api/v1/meters/stream"
        with requests.get(stream, headers=display, stream=True, timeout=PATIENCE_SECONDS) as meters:
            for line in meters.iter_lines():
                seals.update(re.findall(rb'"seal": ?(\d+)', line))
                if len(seals) > 1:
                    break
        assert len(seals) > 1

        demo.terminate()
        assert demo.wait(PATIENCE_SECONDS) == 0
        assert demo.stderr.read().splitlines()[1:] == ["The demo has stopped, and its folder is removed."]
    assert list(tmp_path.iterdir()) == [temporary]
    assert list(temporary.iterdir()) == []


def test_ctrl_c_while_it_is_being_built_leaves_nothing(temporary):
    with started(temporary) as demo:
        assert "Playing out" in demo.stderr.readline()
        demo.send_signal(signal.SIGINT)
        assert demo.wait(PATIENCE_SECONDS) == 0
        assert demo.stdout.read() == ""
    assert list(temporary.iterdir()) == []


def test_a_port_that_is_taken_is_refused_before_anything_is_built(pitbook):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        ran = pitbook("demo", "--port", port)
    assert ran.status == 2
    assert ran.err.startswith(f"Error: Cannot serve the demo on port {port}: Address already in use.")

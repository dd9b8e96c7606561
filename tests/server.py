"""A real `pitbook serve` on loopback, and tokens with which to call it."""

import json
import subprocess
import threading

import requests

from tests.room import start_pitbook

PATIENCE_SECONDS = 120


def user_token(room, name, *roles):
    """Adds a person, by default in the role that is their name."""
    room.do("user add", by="administrator", name=name, role=roles or name)
    return room.do("token issue", by="administrator", name=name).result["token"]


def device_token(room, name, *tables):
    """Adds a device or, with no tables, a display."""
    return room.do("device add", by="administrator", name=name, table=tables, display=not tables).result[
        "token"
    ]


def bearer(token):
    return {"Authorization": f"Bearer {token}"} if token else {}


class Served:
    """It runs on the system's clock. Started again, it takes the same port."""

    def __init__(self, address, *options, port=0):
        self.address = address
        self.options = options
        self.port = port
        self.log = []  # every line, as text

    def start(self):
        arguments = "serve", "--db", self.address, "--port", self.port, *self.options
        self.process = start_pitbook(*arguments, stderr=subprocess.PIPE, text=True)
        for line in self.process.stderr:
            self.log.append(line)
            if '"serving"' in line:
                self.url = json.loads(line)["url"]
                self.port = int(self.url.rpartition(":")[2])
                self._reader = threading.Thread(
                    target=self.log.extend, args=[self.process.stderr], daemon=True
                )
                self._reader.start()
                return self
        raise AssertionError(f"the server exited with {self.process.wait()}: {''.join(self.log)}")

    def stop(self):
        """Cleanly. Gives its exit status."""
        self.process.terminate()
        return self.ended()

    def kill(self):
        """As abruptly as a power cut."""
        self.process.kill()
        self.ended()

    def request(self, method, path, token=None, headers=(), **options):
        with requests.Session() as session:
            session.trust_env = False  # no proxy
            headers = bearer(token) | dict(headers)
            return session.request(
                method, self.url + path, headers=headers, timeout=PATIENCE_SECONDS, **options
            )

    def get(self, path, token=None, **options):
        return self.request("GET", path, token, **options)

    def post(self, path, token=None, json=None, **options):
        return self.request("POST", path, token, json=json, **options)

    def __enter__(self):
        return self.start()

    def __exit__(self, *_):
        self.kill()

    def ended(self):
        status = self.process.wait(PATIENCE_SECONDS)
        self._reader.join()
        self.process.stderr.close()
        return status

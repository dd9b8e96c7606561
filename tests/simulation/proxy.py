"""A relay on loopback between one process and the simulation's PostgreSQL, which can swallow an answer."""

import socket
from contextlib import suppress
from select import select
from threading import Thread


class Proxy:
    def __init__(self, port):
        self._upstream = ("127.0.0.1", port)
        self._listener = socket.create_server(("127.0.0.1", 0))
        self.port = self._listener.getsockname()[1]
        self.doomed = None  # the local port of the connection that is to lose its next answer
        Thread(target=self._accept, daemon=True).start()

    def _accept(self):
        while True:
            client, (_, port) = self._listener.accept()
            Thread(target=self._relay, args=(client, port), daemon=True).start()

    def _relay(self, client, port):
        with suppress(OSError), client, socket.create_connection(self._upstream) as server:
            for end in (client, server):
                end.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            while True:
                source = select([client, server], [], [])[0][0]
                data = source.recv(65536)
                if not data:
                    return
                if source is server and port == self.doomed:
                    self.doomed = None
                    return
                (server if source is client else client).sendall(data)

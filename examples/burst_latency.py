"""One sample for `thresholding-bandits find`: the seconds that a small server takes to answer a burst of requests.

It starts its own server on the loopback address, and stops it again. The server takes one request at a time, and
waits a millisecond on each, as if for a database.
"""

import argparse
import socket
import socketserver
import threading
import time

MOST_CLIENTS = 500
WAIT = 0.001  # seconds


class Handler(socketserver.StreamRequestHandler):
    def handle(self) -> None:
        self.rfile.readline()
        time.sleep(WAIT)
        self.wfile.write(b"done\n")


class Server(socketserver.TCPServer):
    request_queue_size = MOST_CLIENTS


def slowest_reply(clients: int) -> float:
    with Server(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        start = time.perf_counter()
        connections = [socket.create_connection(server.socket.getsockname(), timeout=10) for _ in range(clients)]
        for connection in connections:
            connection.sendall(b"GET /\n")
        for connection in connections:
            with connection:
                while connection.recv(65536):
                    pass
        seconds = time.perf_counter() - start
        server.shutdown()
    return seconds


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--clients", type=int, required=True, help=f"from 1 to {MOST_CLIENTS}")
    if not 1 <= (clients := parser.parse_args().clients) <= MOST_CLIENTS:
        parser.error(f"--clients must be from 1 to {MOST_CLIENTS}")
    print(slowest_reply(clients))

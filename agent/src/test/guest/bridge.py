"""Carries TCP connections from the guest's loopback to one port on the host's, over a serial port.

A frame is a connection's number, a length, and that many bytes. An empty frame ends its connection.
In the guest, run it as: bridge.py SERIAL_PORT TCP_PORT
"""
import contextlib
import itertools
import os
import socket
import struct
import sys
import threading

HEADER = struct.Struct("<II")


def in_background(work, *arguments):
    threading.Thread(target=work, args=arguments, daemon=True).start()


class Bridge:
    def __init__(self, line, port):
        self.line, self.port = line, port
        self.connections = {}
        self.newest = 0
        self.writing = threading.Lock()
        self.cut = False

    def listen(self):
        """The guest's end."""
        in_background(self.receive)
        with socket.create_server(("127.0.0.1", self.port)) as server:
            for number in itertools.count(1):
                connection, _ = server.accept()
                self.newest = number
                self.attach(number, connection)

    def receive(self):
        """The host's end, which connects when it first hears of a connection."""
        reader = open(self.line, "rb", closefd=False)
        with contextlib.suppress(OSError):
            while header := reader.read(HEADER.size):
                number, length = HEADER.unpack(header)
                self.deliver(number, reader.read(length))

    def interrupt(self):
        """Ends every connection and refuses new ones, as a broker that has gone away does."""
        self.cut = True
        for number in list(self.connections):
            self.end(number)

    def deliver(self, number, data):
        if data and number not in self.connections:
            self.connect(number)
        try:
            if data:
                self.connections[number].sendall(data)
                return
        except (KeyError, OSError):
            self.send(number, b"")
        self.end(number)

    def connect(self, number):
        if not self.newest and not self.cut:
            with contextlib.suppress(OSError):
                self.attach(number, socket.create_connection(("127.0.0.1", self.port)))

    def attach(self, number, connection):
        connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self.connections[number] = connection
        in_background(self.forward, number, connection)

    def forward(self, number, connection):
        with connection, contextlib.suppress(OSError):
            try:
                while data := connection.recv(16384):
                    self.send(number, data)
            finally:
                self.connections.pop(number, None)
                self.send(number, b"")

    def end(self, number):
        with contextlib.suppress(KeyError, OSError):
            self.connections[number].shutdown(socket.SHUT_RDWR)

    def send(self, number, data):
        frame = HEADER.pack(number, len(data)) + data
        with self.writing:
            while frame:
                frame = frame[os.write(self.line, frame):]


if __name__ == "__main__":
    Bridge(os.open(sys.argv[1], os.O_RDWR), int(sys.argv[2])).listen()

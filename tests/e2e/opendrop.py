"""A stand-in for an OpenDrop V4 on a pseudo-terminal. It answers each 32 bytes with 24, as the firmware's source does."""
import os
import select
import threading
import time
import tty


class StandIn:
    """`frames` has the channels of each request. After `answers` of them it falls silent, or with `unplugs` goes away."""

    def __init__(self, id: int = 0x11, delay_s: float = 0, answers: int = 10**9, unplugs: bool = False) -> None:
        self.id, self.delay_s, self.answers, self.unplugs = id, delay_s, answers, unplugs
        self.frames: list[set[int]] = []
        self.controls: set[bytes] = set()
        self.unread, self.is_closed = b"", False
        self.own, self.other = os.openpty()
        tty.setraw(self.other)
        self.port = os.ttyname(self.other)
        os.write(self.own, b"%d\r\n" % id)
        self.thread = threading.Thread(target=self.serve)
        self.thread.start()

    def serve(self) -> None:
        # It is still starting when the first request comes.
        greeting = b"Welcome to OpenDrop\r\n"
        while not self.is_closed:
            if select.select([self.own], [], [], 0.05)[0]:
                self.unread += os.read(self.own, 32 - len(self.unread))
            if len(self.unread) < 32:
                continue
            request, self.unread = self.unread, b""
            self.frames.append({8 * x + y for x in range(16) for y in range(8) if request[x] >> y & 1})
            self.controls.add(request[16:])
            if len(self.frames) <= self.answers:
                for part in (greeting + bytes(10), bytes(13) + bytes([self.id])):
                    time.sleep(self.delay_s)
                    os.write(self.own, part)
                greeting = b""
            elif self.unplugs:
                break
        os.close(self.own)

    def close(self) -> None:
        self.is_closed = True
        self.thread.join()
        os.close(self.other)

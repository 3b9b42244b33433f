"""The Python end of `PythonProcess`: JSON lines on descriptor 3, which nothing that code prints can reach."""

import json
import os
from collections.abc import Callable
from typing import Any

DESCRIPTOR = 3

Message = dict[str, Any]


def serve(answer: Callable[[Message], Message]) -> None:
    """Says that the process is ready, then answers each request until the host hangs up."""
    os.set_inheritable(DESCRIPTOR, False)
    owner = os.getpid()
    with open(DESCRIPTOR, "rb", closefd=False) as requests, open(DESCRIPTOR, "wb", closefd=False) as replies:

        def send(message: Message) -> None:
            # Code that forks returns here twice.
            if os.getpid() != owner:
                os._exit(0)
            replies.write(json.dumps(message, allow_nan=False).encode() + b"\n")
            replies.flush()

        send({})
        for line in requests:
            send(answer(json.loads(line)))

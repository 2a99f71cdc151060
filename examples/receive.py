"""Print Fovea's command each time it changes.

python3 examples/receive.py 5005
fovea run --source sim --protocol calibrate,free --output udp:127.0.0.1:5005
"""

import json
import socket
import sys
from collections.abc import Iterator


def targets(receiver: socket.socket) -> Iterator[str]:
    """Yield each command's target. Fovea repeats itself, so silence means idle."""
    receiver.settimeout(0.3)
    while True:
        try:
            yield json.loads(receiver.recv(65536))["target"]
        except (TimeoutError, ValueError, KeyError, TypeError):
            yield "idle"


def main() -> None:
    port = int(sys.argv[1]) if len(sys.argv) > 1 else 5005
    with socket.socket(type=socket.SOCK_DGRAM) as receiver:
        receiver.bind(("127.0.0.1", port))
        print("listening on port", receiver.getsockname()[1], file=sys.stderr)
        previous = None
        for target in targets(receiver):
            if target != previous:
                print(target, flush=True)
            previous = target


if __name__ == "__main__":
    main()

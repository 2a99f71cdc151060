"""The real liblsl, as the other end of the interoperability tests.

peer.py send FORMAT       offers a signal until it is killed
peer.py receive NAME N    prints a stream's description, then N samples, as JSON lines
"""

import json
import socket
import sys
import time

RATE_HZ = 250
CHUNK = 5
# Samples are dated this far back, so that their arrival is no guide to their time.
AGE_SECONDS = 0.3
CHANNELS = [("Oz", "microvolts"), ("Oz", "mV"), ("Trigger", "µV")]


def say(value):
    print(json.dumps(value), flush=True)


def send(pylsl, channel_format):
    """Send index % 100, -3 and index // 100. Sample 0's time is printed."""
    info = pylsl.StreamInfo(
        channel_format, "EEG", len(CHANNELS), RATE_HZ, channel_format, "serial-1"
    )
    channels = info.desc().append_child("channels")
    for label, unit in CHANNELS:
        channel = channels.append_child("channel")
        channel.append_child_value("label", label)
        channel.append_child_value("unit", unit)
    outlet = pylsl.StreamOutlet(info)
    start = pylsl.local_clock() - AGE_SECONDS
    say(start)
    for first in range(0, 40 * RATE_HZ, CHUNK):
        end = start + (first + CHUNK - 1) / RATE_HZ
        time.sleep(max(end + AGE_SECONDS - pylsl.local_clock(), 0))
        chunk = [[i % 100, -3, i // 100] for i in range(first, first + CHUNK)]
        outlet.push_chunk(chunk, end)


def receive(pylsl, name, count):
    (found,) = pylsl.resolve_byprop("name", name, timeout=20)
    inlet = pylsl.StreamInlet(found, processing_flags=pylsl.proc_clocksync)
    info = inlet.info(timeout=20)
    inlet.time_correction(timeout=20)
    inlet.open_stream(timeout=20)
    say([info.type(), info.get_channel_labels(), info.get_channel_units()])
    for _ in range(int(count)):
        values, stamp = inlet.pull_sample(timeout=20)
        say({"Values": values, "Time": stamp})


def main():
    if [name for _, name in socket.if_nameindex()] != ["lo"]:
        sys.exit("liblsl listens on every interface: run this through make interop")
    import pylsl

    {"send": send, "receive": receive}[sys.argv[1]](pylsl, *sys.argv[2:])


if __name__ == "__main__":
    main()

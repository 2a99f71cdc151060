"""Check that pyxdf, MNE and MNE-BIDS read what was recorded, in folders made by TestInterop."""

import json
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import mne
import mne_bids
import numpy as np
import pyxdf
from numpy.testing import assert_allclose, assert_array_equal
from numpy.typing import NDArray

SKIP = "BAD_ACQ_SKIP"
# How the exports spell what their formats would give a meaning.
PICTURES = {code: 0x2400 + code for code in range(32)}


@dataclass
class Source:
    """A recording as pyxdf reads it."""

    given: dict[str, Any]
    samples: NDArray[np.float32]
    # Each sample's number if none had been lost.
    numbers: NDArray[np.int64]
    # Each event's text, and its place among those numbers.
    events: list[tuple[str, float]]


def read_source(folder: Path) -> Source:
    given = json.loads((folder / "given.json").read_text(encoding="utf-8"))
    streams, _ = pyxdf.load_xdf(folder / "run.xdf", dejitter_timestamps=False)
    signal, flicker, frames, notes, decisions = sorted(
        streams, key=lambda stream: stream["info"]["stream_id"]
    )[:5]

    samples, stamps = signal["time_series"], signal["time_stamps"]
    assert_array_equal(samples.ravel(), np.fromfile(folder / "given.float32", "<f4"))
    assert_allclose(stamps, np.array(given["nanoseconds"]) / 1e9, rtol=0, atol=1e-9)
    channels = signal["info"]["desc"][0]["channels"][0]["channel"]
    assert [channel["label"][0] for channel in channels] == given["names"]
    assert [text for _, text in notes["time_series"]] == given["notes"]
    assert len(frames["time_series"]) == given["frames"]
    assert len(flicker["time_series"]) == 8

    first, end = given["lost"]
    numbers = np.arange(len(samples))
    numbers[first:] += end - first
    events = [
        (prefix + values[column], float(np.interp(stamp, stamps, numbers)))
        for stream, prefix, column in [
            (flicker, "", 0),
            (notes, "note/", 1),
            (decisions, "decision/", 0),
        ]
        for values, stamp in zip(stream["time_series"], stream["time_stamps"])
    ]
    events += [(SKIP, first), ("simulated/no person is behind this signal", 0)]
    return Source(given, samples, numbers, events)


def check_signal(raw: Any, source: Source, microvolts: float) -> None:
    assert_allclose(raw.info["sfreq"], source.given["rate"], rtol=1e-8)
    got = raw.get_data().T[source.numbers] * [1e6, 1e6, 1e6, 1]
    want = source.samples
    if microvolts > 0:  # EDF has no NaN
        assert np.isfinite(got).all()
        want = np.where(np.isnan(want), got, want)
    assert_allclose(got, want, rtol=1e-12, atol=microvolts)


def check_events(
    got: list[tuple[str, float]], want: list[tuple[str, float]], samples: float
) -> None:
    got, want = sorted(got), sorted((t.translate(PICTURES), at) for t, at in want)
    assert [text for text, _ in got] == [text for text, _ in want], (got, want)
    assert_allclose([at for _, at in got], [at for _, at in want], rtol=0, atol=samples)


def check_gap(raw: Any, source: Source) -> None:
    """MNE must leave out just the samples that were never measured."""
    kept = raw.get_data(picks=[0], reject_by_annotation="NaN")[0]
    assert_array_equal(np.flatnonzero(~np.isnan(kept)), source.numbers)


def check_edf(folder: Path, source: Source) -> None:
    raw = mne.io.read_raw_edf(folder / "export-edf.edf")
    check_signal(raw, source, microvolts=0.002)
    check_gap(raw, source)
    assert raw.info["meas_date"].isoformat() == "2025-03-04T05:06:07+00:00"
    got = [(a["description"], a["onset"] * raw.info["sfreq"]) for a in raw.annotations]
    want = [(text.replace("@@", "@＠"), at) for text, at in source.events]
    nans = source.numbers[np.isnan(source.samples[:, 1])]
    want += [(SKIP, source.numbers[-1] + 1), ("not-a-number", nans[0])]
    check_events(got, want, samples=0.01)


def check_brainvision(folder: Path, source: Source) -> None:
    raw = mne.io.read_raw_brainvision(folder / "export-brainvision.vhdr")
    assert raw.ch_names == source.given["names"]
    assert raw.n_times == source.numbers[-1] + 1
    check_signal(raw, source, microvolts=0)
    check_gap(raw, source)
    got = [(a["description"], a["onset"] * raw.info["sfreq"]) for a in raw.annotations]
    want = [
        (
            ("Bad Interval/" if text == SKIP else "Comment/")
            + text.replace("\\1", "＼1"),
            at,
        )
        for text, at in source.events
    ]
    check_events(got, want, samples=0.51)


def check_bids(folder: Path, source: Source) -> None:
    kind = source.given["electrodes"]
    path = mne_bids.BIDSPath(
        root=folder / "export-bids",
        subject="P07",
        task="evaluate",
        run="01",
        datatype="eeg" if kind == "eeg" else "ieeg",
    )
    raw = mne_bids.read_raw_bids(path)
    assert raw.ch_names == source.given["names"]
    assert raw.get_channel_types() == [kind, kind, kind, "misc"]
    check_signal(raw, source, microvolts=0)
    check_gap(raw, source)
    got, rate = [], raw.info["sfreq"]
    for a in raw.annotations:
        kind, at, extras = a["description"], a["onset"] * rate, a["extras"]
        if kind == "flicker":
            # A cell that holds a quote is quoted, which MNE-BIDS leaves to its user.
            target = extras["target"].strip('"').replace('""', '"')
            target = "unknown" if target == "n/a" else target
            got.append((f"flicker/start/{target}", at))
            got.append(("flicker/stop", at + a["duration"] * rate))
        elif kind == SKIP:
            got.append((kind, at))
        else:
            got.append((kind + "/" + extras["text"].removeprefix("'"), at))
    # MNE-BIDS takes a comma between digits for a decimal mark, even within a text.
    want = [(text.replace("1,1", "1.1"), at) for text, at in source.events]
    check_events(got, want, samples=0.01)


def main() -> None:
    mne.set_log_level("WARNING")
    assert len(sys.argv) > 1
    for folder in map(Path, sys.argv[1:]):
        source = read_source(folder)
        check_edf(folder, source)
        check_brainvision(folder, source)
        check_bids(folder, source)


if __name__ == "__main__":
    main()

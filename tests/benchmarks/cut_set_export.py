"""Time and peak memory of exporting millions of cut sets as CSV. Target: 5 million in 500 MB.

Run: python tests/benchmarks/cut_set_export.py [MODEL] [--count N]
"""

import argparse
import csv
import sys
import tempfile
from pathlib import Path

import measure

MODEL = Path(__file__).resolve().parents[3] / "shared" / "data" / "aralia" / "edf9204.xml"
TARGET_MB = 500


def check(path, count):
    """The rows are all there, most probable first, and no two neighbours are the same set."""
    with path.open(encoding="utf-8-sig", newline="") as file:
        rows = csv.DictReader(file)
        written, last = 0, {"Probability": "1", "Events": None}
        for row in rows:
            if not row["Rank"].isdecimal():  # the remark that the list is cut short
                break
            assert float(row["Probability"]) <= float(last["Probability"]) * (1 + 1e-12), row
            assert row["Events"] != last["Events"], row
            written, last = written + 1, row
    assert written == count, f"{written:,} rows instead of {count:,}"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("model", nargs="?", default=MODEL)
    parser.add_argument("--count", type=int, default=5_000_000)
    options = parser.parse_args()
    print(f"{'cut sets':>10} {'seconds':>8} {'CPU':>6} {'peak MB':>8} {'file MB':>8}")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "cut-sets.csv")
        for count in (options.count // 100, options.count):
            command = [sys.executable, "-m", "ftedit", "export", options.model, "-o", path]
            run = measure.run([*command, "--table", "cut-sets", "--list", count])
            assert run.status == 0, run.errors
            check(path, count)
            peak, size = run.peak_bytes / 1e6, path.stat().st_size / 1e6
            print(f"{count:10,} {run.seconds:8.1f} {run.cpu_seconds:6.1f} {peak:8.0f} {size:8.0f}")
    print(f"Under {TARGET_MB} MB: {'yes' if peak < TARGET_MB else 'NO'}")


if __name__ == "__main__":
    main()

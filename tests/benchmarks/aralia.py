"""ftedit beside SCRAM on the Aralia fault trees: time, peak memory, and whether we are right.

    python tests/benchmarks/aralia.py [TREE...] [--scram-limit SECONDS] [--shuffle SEED]

"Warm" is a loaded engine with nothing kept from the model; "process" is `ftedit analyze` from
start to end. SCRAM is timed until it starts to print its cut sets.
"""

import argparse
import json
import math
import os
import random
import shutil
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

import measure
from lxml import etree

DATA = Path(__file__).resolve().parents[3] / "shared" / "data" / "aralia"
FTEDIT = [sys.executable, "-m", "ftedit", "analyze", "--json"]
JOBS = {"probability": "probability", "full": "probability,cut-sets,importance"}
SCRAM_ORDER_LIMIT = {"probability": 1, "full": 1000}
HEADER = (
    f"{'':16}{'probability (s)':^36}{'full job (s)':^36}{'peak MB':^14}\n"
    f"{'tree':10}{'right':6}{'     warm  process    SCRAM    ratio' * 2}"
    f"{'ours':>7}{'SCRAM':>7}"
)


@dataclass
class Tree:
    name: str
    right: bool
    warm: dict
    process: dict
    scram: dict
    """Only the jobs that SCRAM finished."""

    @property
    def peak_bytes(self):
        return max(run.peak_bytes for run in self.process.values())

    def line(self):
        text = f"{self.name:10}{'yes' if self.right else 'NO':6}"
        for job in JOBS:
            text += f"{self.warm[job]:9.3f}{self.process[job].seconds:9.2f}"
            peer = self.scram.get(job)
            text += (
                f"{peer.seconds:9.2f}{peer.seconds / self.warm[job]:9.1f}"
                if peer
                else f"{'-':>9}" * 2
            )
        peer_peak = max((run.peak_bytes for run in self.scram.values()), default=0)
        return text + f"{self.peak_bytes / 1e6:7.0f}{round(peer_peak / 1e6) or '-':>7}"


def shuffled(path, seed, folder):
    """The same tree with new names, and its definitions and inputs in a new order."""
    rng, document = random.Random(seed), etree.parse(path)
    named = document.xpath("//*[@name]")
    names = sorted({element.get("name") for element in named})
    new_names = dict(zip(names, rng.sample(range(len(names)), len(names)), strict=True))
    for element in named:
        element.set("name", f"n{new_names[element.get('name')]}")
    for parent in list(
        document.iter("define-fault-tree", "model-data", "and", "or", "atleast", "xor")
    ):
        parent[:] = rng.sample(list(parent), len(parent))
    document.write(folder / path.name)
    return folder / path.name


def checked(run):
    if run.status:
        sys.exit(f"ftedit failed:\n{run.errors}")
    return run


def is_right(value, by_order, expected):
    close = value is not None and math.isclose(value, expected["probability"], rel_tol=1e-9)
    return close and by_order == expected["by_order"]


def run_tree(path, expected, scram_limit):
    worker = Path(__file__).with_name("aralia_worker.py")
    warm = json.loads(checked(measure.run([sys.executable, worker, path])).output)
    process = {
        job: checked(measure.run([*FTEDIT, "--only", parts, path])) for job, parts in JOBS.items()
    }
    printed = json.loads(process["full"].output)
    right = is_right(warm["value"], warm["by_order"], expected)
    right &= is_right(printed["probability"], printed["cut_sets"]["by_order"], expected)
    scram = {}
    for job, order in SCRAM_ORDER_LIMIT.items() if scram_limit else ():
        command = ["scram", "--bdd", "--probability", "true", "-l", order, path]
        run = measure.run(command, scram_limit, until="<sum-of-products")
        if not run.status:
            scram[job] = run
    return Tree(path.stem, right, warm, process, scram)


def summarise(trees):
    for job in JOBS:
        both = [tree for tree in trees if job in tree.scram]
        if not both:
            continue
        ours = sum(tree.warm[job] for tree in both)
        peer = sum(tree.scram[job].seconds for tree in both)
        whole = sum(tree.process[job].seconds for tree in both)
        print(
            f"{job}, the {len(both)} trees SCRAM finished: {ours:.2f} s warm and {whole:.2f} s "
            f"as processes, against {peer:.2f} s: {peer / ours:.1f} times faster warm"
        )
        behind, name = max((tree.warm[job] - tree.scram[job].seconds, tree.name) for tree in both)
        print(f"  worst against SCRAM: {behind:+.3f} s on {name}")
    print(f"slowest full job: {max(tree.warm['full'] for tree in trees):.2f} s")
    print(f"peak memory: {max(tree.peak_bytes for tree in trees) / 1e6:.0f} MB")
    print(f"quickest whole process: {min(tree.process['full'].seconds for tree in trees):.2f} s")


def time_compiling(folder):
    command = [sys.executable, "-c", "import ftedit.analysis; ftedit.analysis.warm_up()"]
    run = checked(measure.run(command, env=os.environ | {"FTEDIT_CACHE_DIR": str(folder)}))
    print(f"one-time compile: {run.seconds:.1f} s")


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument(
        "trees", nargs="*", help="names such as baobab1; default: all with known answers"
    )
    parser.add_argument("--data", type=Path, default=DATA, help="the trees and their expected.json")
    parser.add_argument(
        "--scram-limit", type=float, default=240, help="seconds; 0 leaves SCRAM out"
    )
    parser.add_argument(
        "--shuffle", type=int, metavar="SEED", help="rename and reorder each file first"
    )
    parser.add_argument("--compile", action="store_true", help="also time the one-time compile")
    options = parser.parse_args()
    expected = json.loads((options.data / "expected.json").read_text())
    files = [f"{name}.xml" for name in options.trees] or [
        name for name in expected if "by_order" in expected[name]
    ]
    if unknown := [name for name in files if name not in expected]:
        parser.error(f"no expected answer for {', '.join(unknown)}")
    if options.scram_limit and not shutil.which("scram"):
        print("SCRAM is not installed, so it is left out.")
        options.scram_limit = 0
    trees = []
    print(HEADER)
    with tempfile.TemporaryDirectory() as folder:
        for name in files:
            path = options.data / name
            if options.shuffle is not None:
                path = shuffled(path, options.shuffle, Path(folder))
            trees.append(run_tree(path, expected[name], options.scram_limit))
            print(trees[-1].line(), flush=True)
        summarise(trees)
        if options.compile:
            time_compiling(folder)
    return 0 if all(tree.right for tree in trees) else 1


if __name__ == "__main__":
    sys.exit(main())

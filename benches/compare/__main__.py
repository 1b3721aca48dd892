"""Compares scheck with Z3's Spacer and with a C interpreter, and rewrites docs/benchmarks.md."""

import argparse
import csv
import os
import platform
import re
import subprocess
import sys
import venv
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import figures
import plot
from problems import ROOT, Problem, all_problems
from tools import Result, ask_scheck, ask_spacer

Z3_VERSION = "5.5.0.0"
JOBS = min(2, os.cpu_count() or 1)
TARGET = ROOT / os.environ.get("CARGO_TARGET_DIR", "target")
PAGE = ROOT / "docs/benchmarks.md"


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser("python3 benches/compare", description=__doc__)
    parser.add_argument(
        "only",
        nargs="*",
        metavar="TEXT",
        help="run only problems whose path contains this, skip stepping, and leave the page alone",
    )
    parser.add_argument(
        "--limit", type=seconds, default=2.0, help="seconds for each problem (2)"
    )
    parser.add_argument("--scheck", type=binary, help="use this, and do not build it")
    parser.add_argument("--stepping", type=binary, help="the same for benches/stepping")
    parser.add_argument("--z3", type=binary, help="use this, and do not install it")
    return parser.parse_args()


def seconds(text: str) -> float:
    if not 0.01 <= float(text) <= 3600:
        raise argparse.ArgumentTypeError("give between 0.01 and 3600 seconds")
    return float(text)


def binary(text: str) -> Path:
    if not (os.path.isfile(text) and os.access(text, os.X_OK)):
        raise argparse.ArgumentTypeError(f"{text} is not an executable file")
    return Path(text).resolve()


def output(*command: str | Path) -> str:
    return subprocess.check_output(command, cwd=ROOT, text=True).strip()


def say(message: str) -> None:
    print(message, file=sys.stderr)


def build_scheck() -> Path:
    output(ROOT / "scripts/install-packages")
    output("cargo", "build", "--locked", "--release")
    return TARGET / "release/scheck"


def install_z3() -> Path:
    folder = TARGET / f"venv-z3-{Z3_VERSION}"
    if not (folder / "bin/z3").exists():
        say(f"Installing Z3 {Z3_VERSION}")
        venv.create(folder, with_pip=True)
        install = ["install", "--quiet", "--only-binary", ":all:"]
        output(folder / "bin/pip", *install, f"z3-solver=={Z3_VERSION}")
    return folder / "bin/z3"


def measure(
    problems: Sequence[Problem], scheck: Path, z3: Path, limit: float
) -> list[Result]:
    pool = ThreadPoolExecutor(JOBS)
    try:
        say(f"Running scheck on {len(problems)} problems")
        ours = list(pool.map(lambda each: ask_scheck(scheck, each, limit), problems))
        say(f"Running Spacer, for at most {limit:g} s on each")
        theirs = pool.map(lambda each: ask_spacer(z3, scheck, each, limit), problems)
        return list(map(Result, problems, ours, theirs))
    finally:
        pool.shutdown(cancel_futures=True)


def save_rows(results: Sequence[Result], path: Path) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file)
        writer.writerow(["problem", "tool", "verdict", "seconds", "megabytes"])
        for result in results:
            for tool, answer in [("scheck", result.scheck), ("Spacer", result.spacer)]:
                if answer:
                    costs = [f"{answer.seconds:.4f}", f"{answer.megabytes:.0f}"]
                    writer.writerow([result.problem.name, tool, answer.verdict, *costs])
    say(f"Every measurement is in {path}")


def setting(z3: Path, limit: float, load: float) -> str:
    info = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", info.read_text() if info.exists() else "")
    memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 2**30
    peer = output(z3, "--version").split(" - ")[0]
    return (
        f"Measured on {os.cpu_count()} cores of {model[1] if model else platform.machine()} "
        f"with {memory:.0f} GiB, under {platform.system()}. The peer is {peer}.\n"
        f"The limit is {limit:g} s a problem, and {JOBS} problems run at a time. "
        f"The load average before the run was {load:.1f}."
    )


def rewrite_page(sections: dict[str, str]) -> None:
    page = PAGE.read_text("utf-8")
    for name, text in sections.items():
        start, end = f"<!-- {name} -->", f"<!-- /{name} -->"
        if start not in page or end not in page:
            sys.exit(f"{PAGE} needs the markers {start} and {end}")
        before, after = page[: page.index(start)], page[page.index(end) :]
        page = f"{before}{start}\n\n{text}\n\n{after}"
    replace(PAGE, page)


def redraw_plot(results: Sequence[Result], limit: float) -> None:
    pairs = figures.pairs(results)
    ours = [scheck.seconds for scheck, _ in pairs if scheck.solved]
    theirs = [spacer.seconds for _, spacer in pairs if spacer.solved]
    replace(PAGE.with_suffix(".svg"), plot.svg(ours, theirs, len(pairs), limit))


def replace(path: Path, text: str) -> None:
    draft = path.with_name(f"{path.name}.new")
    draft.write_text(text, "utf-8")
    draft.replace(path)


def main() -> None:
    args = arguments()
    problems = [
        problem
        for problem in all_problems()
        if any(text in problem.name for text in args.only or [""])
    ]
    if not problems:
        sys.exit("no problem's path contains that text")
    load = os.getloadavg()[0]
    scheck, z3 = args.scheck or build_scheck(), args.z3 or install_z3()

    sections = {"setting": setting(z3, args.limit, load)}
    if not args.only:
        say("Timing the interpreters")
        bench = ["cargo", "bench", "--locked", "--bench", "stepping"]
        sections["stepping"] = output(*([args.stepping] if args.stepping else bench))
    results = measure(problems, scheck, z3, args.limit)
    sections["comparison"] = figures.comparison(results)

    print("\n\n".join(sections.values()))
    save_rows(results, TARGET / "compare.csv")
    if not args.only:
        rewrite_page(sections)
        redraw_plot(results, args.limit)
    if any(result.disagree or result.unexpected for result in results):
        sys.exit("a verdict is in doubt: see the lists above")


if __name__ == "__main__":
    try:
        main()
    except (OSError, subprocess.CalledProcessError) as error:
        sys.exit(str(error))

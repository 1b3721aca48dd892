"""The results as Markdown."""

import math
import statistics
from collections.abc import Iterable, Sequence

from tools import Answer, Result


def table(head: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = ["| " + " | ".join(map(str, row)) + " |" for row in [head, *rows]]
    lines.insert(1, "|---" + "|--:" * (len(head) - 1) + "|")
    return "\n".join(lines)


def percentile(seconds: Iterable[float], share: float) -> str:
    """By nearest rank, in milliseconds."""
    ordered = sorted(seconds)
    if not ordered:
        return "-"
    value = ordered[math.ceil(share * len(ordered)) - 1]
    return "unsolved" if math.isinf(value) else f"{value * 1000:,.0f} ms"


def pairs(results: Iterable[Result]) -> list[tuple[Answer, Answer]]:
    """The answers of scheck and of Spacer, where the problem can be exported."""
    return [(result.scheck, result.spacer) for result in results if result.spacer]


def counts(name: str, results: Sequence[Result]) -> list[object]:
    both = pairs(results)
    ratios = [
        spacer.seconds / scheck.seconds
        for scheck, spacer in both
        if scheck.verdict == spacer.verdict == "proved"
    ]
    return [
        name,
        len(both),
        sum(scheck.solved for scheck, _ in both),
        sum(spacer.solved for _, spacer in both),
        len(ratios),
        f"{statistics.geometric_mean(ratios):.1f}" if ratios else "-",
    ]


def by_group(results: Sequence[Result]) -> str:
    groups = sorted({result.problem.group for result in results})
    rows = [
        counts(group, [result for result in results if result.problem.group == group])
        for group in groups
    ]
    head = ["problems", "scheck solves", "Spacer solves", "both prove", "speed ratio"]
    return table(["group", *head], [*rows, counts("**all**", results)])


def costs(name: str, answers: Sequence[Answer]) -> list[object]:
    solved = [answer.seconds for answer in answers if answer.solved]
    return [
        name,
        percentile((a.seconds if a.solved else math.inf for a in answers), 0.5),
        percentile(solved, 0.5),
        percentile(solved, 0.9),
        f"{max((answer.megabytes for answer in answers), default=0):,.0f} MB",
    ]


def by_tool(results: Sequence[Result]) -> str:
    head = ["median", "median of solved", "90th percentile of solved", "peak memory"]
    rows = [
        costs("scheck", [result.scheck for result in results]),
        costs("Spacer", [spacer for _, spacer in pairs(results)]),
    ]
    return table(["tool", *head], rows)


def exceptions(results: Sequence[Result]) -> str:
    compared = [(result, result.spacer) for result in results if result.spacer]
    lists = {
        "The tools disagree on": [r for r in results if r.disagree],
        "scheck fails, or contradicts the known answer, on": [
            r for r in results if r.unexpected
        ],
        "Only Spacer solves": [
            r for r, spacer in compared if spacer.solved and not r.scheck.solved
        ],
        "Neither solves": [
            r for r, spacer in compared if not (spacer.solved or r.scheck.solved)
        ],
        "Spacer crashes or reports an error on": [
            r for r, spacer in compared if spacer.verdict == "failed"
        ],
        "Not exportable, so not compared, and solved by scheck": [
            r for r in results if not r.spacer and r.scheck.solved
        ],
        "Not exportable, and not solved": [
            r for r in results if not (r.spacer or r.scheck.solved)
        ],
    }
    return "\n".join(f"- {title}: {names(found)}." for title, found in lists.items())


def names(results: Sequence[Result]) -> str:
    short = (r.problem.name.removeprefix("benches/problems/") for r in results)
    return ", ".join(f"`{name}`" for name in short) or "none"


def comparison(results: Sequence[Result]) -> str:
    return "\n\n".join([by_group(results), by_tool(results), exceptions(results)])

"""A small compiler from basic WHILE, on standard input, to RAM. It stands in for yours."""

import re
import sys
from collections import deque
from itertools import count

ZERO, SPARE = "R21", "R22"
LABELS = (f"L{number}" for number in count(1))


def up(register: str) -> str:
    return f"{register} <- {register} + 1"


def down(register: str) -> str:
    return f"{register} <- {register} - 1"


def loop(test: str, body: list[str]) -> list[str]:
    head, done = next(LABELS), next(LABELS)
    return [
        f"{head}: IF {test} = 0 THEN GOTO {done}",
        *body,
        f"IF {ZERO} = 0 THEN GOTO {head}",
        f"{done}:",
    ]


def pour(source: str, *targets: str) -> list[str]:
    return loop(source, [down(source), *map(up, targets)])


def copy(source: str, target: str) -> list[str]:
    return pour(target) + pour(source, target, SPARE) + pour(SPARE, source)


def command(tokens: deque[str]) -> list[str]:
    """Compiles one command, and takes its tokens."""
    first = tokens.popleft()
    if first == "begin":
        code = []
        while tokens[0] != "end":
            code += command(tokens)
        tokens.popleft()
        return code
    if first == "while":
        test = tokens.popleft()
        while tokens.popleft() != "do":
            pass
        return loop(test, command(tokens))
    source = tokens.popleft()
    if source == "0":
        return pour(first)
    step = up if tokens.popleft() == "+" else down
    tokens.popleft()
    return ([] if source == first else copy(source, first)) + [step(first)]


def main() -> None:
    text = re.sub(r"#.*", "", sys.stdin.read()).replace("x", "R")
    print(*command(deque(re.findall(r"\w+|[+-]", text))), sep="\n")


if __name__ == "__main__":
    main()

"""Timing, and the yardstick that makes times comparable between machines."""

import time
from collections.abc import Callable
from dataclasses import dataclass

REPEATS = 3


@dataclass(frozen=True)
class Result:
    measure: str
    seconds: float
    yardstick: str
    yardstick_seconds: float
    most: float | None = None  # times as long as the yardstick
    least: float | None = None  # times as quick

    def __str__(self) -> str:
        ratio, target = self.seconds / self.yardstick_seconds, ""
        comparison = (
            f"{1 / ratio:.3g} times as quick" if self.least else f"{ratio:.3g} times as long"
        )
        if self.least:
            target = f" At least {self.least:g}: {verdict(1 / ratio >= self.least)}."
        elif self.most:
            target = f" At most {self.most:g}: {verdict(ratio <= self.most)}."
        return (
            f"{self.measure}: {self.seconds:.3g} s, {comparison} as {self.yardstick} "
            f"({self.yardstick_seconds:.3g} s).{target}"
        )


def verdict(is_met: bool) -> str:
    return "met" if is_met else "MISSED"


def seconds_of(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def quickest(work: Callable[[], object]) -> float:
    """The least of a few times, since noise only ever adds."""
    return min(seconds_of(work) for _ in range(REPEATS))


def quickest_in_turn(*works: Callable[[], object]) -> list[float]:
    """Likewise for each. Taking turns, they share the machine's slow spells."""
    rounds = [[seconds_of(work) for work in works] for _ in range(REPEATS)]
    return [min(times) for times in zip(*rounds, strict=True)]

"""Plates of blends made from a seed, as rows like those of tests/data/screens.tsv.

The searches were tuned on seed 1, so any other seed gives jobs that they have not seen.
"""
import itertools
import math
import random
import sys
from fractions import Fraction

Shares = tuple[Fraction, ...]


def row(name: str, percent: int, targets: list[Shares], droplets: int = 1) -> dict[str, str]:
    """The buffer makes up each target, and is its last part."""
    words = []
    for shares in targets:
        whole = math.lcm(*(share.denominator for share in shares))
        parts = [int(share * whole) for share in shares]
        words.append(":".join(map(str, [*parts, whole - sum(parts)])) + (f"*{droplets}" if droplets > 1 else ""))
    return {"name": name, "tolerance": f"{percent}%", "targets": " ".join(words)}


class Draw(random.Random):
    def steps(self, count: int, top: int) -> list[Fraction]:
        step, first = Fraction(self.randint(6 * top, 10 * top), 1000 * (count + 2)), self.randint(1, 3)
        return [step * (first + i) for i in range(count)]

    def series(self, count: int, tops: tuple[int, int], factors: list[str]) -> list[Fraction]:
        top, factor = Fraction(1, self.randint(*tops)), Fraction(self.choice(factors))
        return [top / factor ** i for i in range(count)]


def grid(*axes: list[Fraction]) -> list[Shares]:
    return list(itertools.product(*axes))


def plates(seed: int) -> list[dict[str, str]]:
    """Of the kinds in screens.tsv."""
    draw = Draw(seed)
    steps, series = draw.steps, draw.series

    def backfilled(count: int) -> list[Shares]:
        doses = series(count, (80, 300), ["5/2", "3", "7/2"])
        return [(dose, doses[0] - dose) for dose in doses]

    def apart(compounds: int, doses: list[Fraction]) -> list[Shares]:
        return [tuple(dose * (i == own) for i in range(compounds)) for own in range(compounds) for dose in doses]

    levels = [Fraction(i + 1, draw.choice([140, 150, 170])) for i in range(28)]
    return [row("grid_30", 2, grid(steps(6, 60), steps(5, 15), [Fraction(1, draw.randint(7, 14))])),
            row("grid_96", 2, grid(steps(12, 60), steps(8, 20), [Fraction(1, draw.randint(7, 14))])),
            row("factorial_48", 2, grid(steps(4, 25), steps(4, 25), steps(3, 25))),
            row("hypercube_28", 5, list(zip(*(draw.sample(levels, len(levels)) for _ in range(4))))),
            row("checkerboard_48", 5, grid([Fraction(0), *series(7, (10, 50), ["2"])], [Fraction(0), *series(5, (10, 50), ["3"])])),
            row("backfill_twice", 2, backfilled(9), 2),
            row("backfill_thrice", 2, backfilled(8), 3),
            row("compounds_12", 2, apart(12, series(7, (5, 20), ["5/2", "3", "4"]))),
            row("matrix_384", 5, grid(series(16, (3, 6), ["7/5", "8/5"]), series(24, (3, 6), ["6/5", "13/10"])))]


def combinations(seed: int) -> list[dict[str, str]]:
    draw = Draw(seed)

    def pairs(compounds: int, doses: list[Fraction]) -> list[Shares]:
        return [tuple(dict(zip(pair, both)).get(i, Fraction(0)) for i in range(compounds))
                for pair in itertools.combinations(range(compounds), 2) for both in grid(doses, doses)]

    def design(wells: int, factors: int, levels: int) -> list[Shares]:
        axes = [draw.steps(levels, 3) for _ in range(factors)]
        return [tuple(map(draw.choice, axes)) for _ in range(wells)]

    return [row("duplicates_48", 2, grid(draw.series(8, (8, 20), ["5/2", "3"]), draw.series(6, (10, 30), ["2", "5/2"])), 2),
            row("pairs_of_7", 2, pairs(7, draw.series(2, (40, 200), ["5", "10"]))),
            row("pairs_of_24", 2, pairs(24, [Fraction(1, draw.randint(40, 200))])),
            row("design_9_factors", 2, design(36, 9, 3)),
            row("design_19_factors", 5, design(20, 19, 2))]


if __name__ == "__main__":
    for plate in plates(int(sys.argv[1])) + combinations(int(sys.argv[1])):
        print(*plate.values(), sep="\t")

"""The loop over seeds that the comparisons of models and of designs share."""
from collections import Counter
from typing import Callable, TypeVar

Case = TypeVar("Case")


def compare_seeds(
    seeds: range, make: Callable[[int], Case], judge: Callable[[Case], str], describe: Callable[[Case, str], str]
) -> int:
    """Prints each case whose verdict is not "agrees", and a tally. Returns the exit code."""
    tally: Counter[str] = Counter()
    for seed in seeds:
        case = make(seed)
        verdict = judge(case)
        tally[verdict.split(":")[0]] += 1
        if verdict != "agrees":
            print(f"seed {seed}, {describe(case, verdict)}", flush=True)
    print(dict(tally))
    return int(tally["agrees"] < len(seeds))

"""How many of the examples of `cuts` cannot be answered by cutting off single vertices?"""

from itertools import combinations

from hypothesis import reject

from dpgh_check import check_cuts, problems
from dpgh_check.graphs.case import Case
from dpgh_check.oracle.flow import Oracle
from proofs_tests.benchmarks.tables import header, row

CUT_PROBLEMS = ("st-cut", "isolating-cuts", "gomory-hu", "global-cut", "k-cut")


def tried(problem, seed=0, **options):
    """The inputs that a target gets."""
    cases = []

    def listen(n, edges, **keywords):
        cases.append(Case.from_request({"problem": problem, "n": n, "edges": edges, **keywords}))
        reject()

    check_cuts(listen, problem, seed=seed, **options)
    return cases


def _single_vertex_answers(case):
    everyone = range(case.n)
    if case.problem == "st-cut":
        source, sink = case.terminals
        return [(source,), tuple(v for v in everyone if v != sink)]
    if case.problem == "isolating-cuts":
        return [tuple((terminal,) for terminal in case.terminals)]
    if case.problem == "global-cut":
        return [(v,) for v in everyone]
    return [
        (*((v,) for v in alone), tuple(v for v in everyone if v not in alone))
        for alone in combinations(everyone, case.k - 1)
    ]


def is_hard(case):
    """An answer that would pass within the tolerance for floats makes its example easy."""
    judge = problems.named(case.problem).judge
    if case.problem != "gomory-hu":
        return all(judge(case, answer, 1).beyond(0) for answer in _single_vertex_answers(case))
    oracle = Oracle(case.n, case.edges)
    degree = [oracle.weight(oracle.mask([v])) for v in range(case.n)]
    hub = max(range(case.n), key=degree.__getitem__)
    star = [(v, hub, degree[v]) for v in range(case.n) if v != hub]
    return bool(judge(case, star, 1).beyond(0))


def hard_share(cases):
    return sum(map(is_hard, cases)) / len(cases)


if __name__ == "__main__":
    header("Options", *(f"`{problem}`" for problem in CUT_PROBLEMS))
    for assume in ((), ("connected", "positive"), ("unweighted",)):
        shares = (hard_share(tried(problem, assume=assume)) for problem in CUT_PROBLEMS)
        flags = " ".join(f"`--assume {each}`" for each in assume)
        row(flags or "none", *(f"{share:.0%}" for share in shares))

"""`privacy`: bet that outputs tell how fair coins changed a graph, better than a claim allows.

1. `privacy_job` checks the options, and makes an `Audit` of them.
2. Saved witnesses are played again, if there are any.
3. The search (`search.py`) plays boards of many coins, then the pairs at any cliffs (`cliffs.py`),
   then those of `examples.pairs`. From the calls so far `guessing.py` picks events to bet on.
4. The last calls, and all the α that is left, go to the best pair.
5. A bet that wins refutes the claim (`game.py`, `bets.py`). `verdict.py` puts it into words.
6. A cut may also be refuted for being too accurate (`too_accurate.py`).
"""

from dataclasses import dataclass, replace
from functools import partial
from itertools import chain

from dpgh.errors import InputError
from dpgh_check import examples, problems
from dpgh_check.graphs.boards import Board, many_coins
from dpgh_check.graphs.case import Case
from dpgh_check.graphs.neighbours import Pair
from dpgh_check.graphs.scope import Scope
from dpgh_check.memory import Memory
from dpgh_check.options import PRIVACY_SAMPLES, PrivacyOptions
from dpgh_check.privacy import too_accurate
from dpgh_check.privacy.claims import PrivacyClaim
from dpgh_check.privacy.cliffs import cliffs
from dpgh_check.privacy.events import Event
from dpgh_check.privacy.game import Game, StoppedEarly
from dpgh_check.privacy.guessing import Guess
from dpgh_check.privacy.power import Effort
from dpgh_check.privacy.search import Search
from dpgh_check.privacy.verdict import conclude
from dpgh_check.records import Witness
from dpgh_check.report import Check
from dpgh_check.running import Job, probability, too_slow
from dpgh_check.scopes import scope_and_pair
from dpgh_check.targets.pool import Pool, Seeds
from dpgh_check.targets.resolve import resolve
from dpgh_check.targets.worker import Breakdown

_THOROUGH_TIMES = 4
_FEW_SAMPLES = 1000
"""Up to so many, one process makes them all, so that none has to be made again."""
_FEW_FOR_CLIFFS = 500
_SIDE_SHARE = 0.05
"""The share of α for saved witnesses, and for the lower-bound test."""


@dataclass(frozen=True)
class Audit:
    scope: Scope
    samples: int
    alpha: float
    pair: Pair | None
    float_bits: bool
    stop_early: bool

    def name(self, check: str = "privacy") -> str:
        return f"{self.scope.blank.problem} {check}"


def calls_allowed(options: PrivacyOptions) -> int:
    return options.samples or PRIVACY_SAMPLES * (_THOROUGH_TIMES if options.thorough else 1)


def privacy_job(options: PrivacyOptions, problem: str) -> Job:
    (scope, pair), samples = scope_and_pair(options, problem), calls_allowed(options)
    alpha = probability(options.alpha, "alpha")
    audit = Audit(scope, samples, alpha, pair, options.float_bits, options.stop_early)
    names = [audit.name("float bits"), audit.name("lower bound")]
    target, is_spread = resolve(options.target, problem), options.jobs or options.scheduler
    one_copy = samples <= _FEW_SAMPLES and not is_spread
    return Job(audit.name(), target, partial(run_audit, audit), names, one_copy=one_copy)


def run_audit(audit: Audit, pool: Pool, seeds: Seeds, memory: Memory) -> list[Check]:
    scope, claim = audit.scope, PrivacyClaim.of(audit.scope.blank)
    side_alpha, side_calls = audit.alpha * _SIDE_SHARE, audit.samples // 20
    tests_accuracy = not audit.pair and too_accurate.applies(scope, side_calls, claim, side_alpha)
    game = Game(pool, seeds, claim, audit.samples, audit.alpha, audit.stop_early)
    if tests_accuracy:
        game.unstaked, game.calls_left = audit.alpha - side_alpha, audit.samples - side_calls
    effort, accuracy = None, None
    try:
        effort = _play(audit, game, memory)
        if tests_accuracy and not any(play.observer.skipped for play in game.plays.values()):
            accuracy = too_accurate.test(pool, scope.blank, side_calls, side_alpha, seeds)
    except StoppedEarly:
        pass
    except Breakdown as breakdown:
        timed_out = _unless_too_slow(audit.name(), breakdown)
        if not game.is_settled(in_float_bits=True):
            return [timed_out]

    checks = [main := conclude(audit.name(), game, effort)]
    if not game.won() and game.bets(in_float_bits=True):
        bits = conclude(audit.name("float bits"), game, effort, in_float_bits=True)
        if bits.verdict == "violation":
            checks.append(bits)
        elif main.verdict == "pass":
            checks.append(replace(bits, details=(), evidence=None, brief="float bits"))
    if accuracy and accuracy.verdict != "inconclusive":  # a value alone shows no side
        checks.append(accuracy)
    return checks


def _play(audit: Audit, game: Game, memory: Memory) -> Effort | None:
    scope = audit.scope
    pairs = map(Board, [audit.pair] if audit.pair else examples.pairs(scope, game.seeds))
    if not (simplest := next(pairs, None)):
        raise InputError("no two neighbours meet --assume and the limits on vertices and weights")
    game.probe(simplest)
    saved, search = _recall(audit, game, memory), Search(game, audit.float_bits)
    if audit.pair:
        return search.on_pairs([simplest], game.calls_left // 5)
    search.on_many_coins([*(board for board in saved if board.coins), *many_coins(scope)])
    first = [simplest, *(board for board in saved if not board.coins)]
    if not game.won() and game.calls_left >= _FEW_FOR_CLIFFS:
        first += cliffs(game, scope, max(game.calls_left // 25, min(400, game.calls_left // 6)))
    return search.on_pairs(chain(first, pairs), game.calls_left // 2)


def _recall(audit: Audit, game: Game, memory: Memory) -> list[Board]:
    """Play each saved event that was not yet mended. All the saved boards join the search."""
    scope, boards, unmended = audit.scope, [], []
    for check, witness in memory.recalled():
        if witness["kind"] == "breakdown" and "n" in witness:
            if scope.admits(case := Case.from_request(witness)) and game.calls_left:
                game.count(1)
                game.pool.sample(scope.blank.on(case).request(), [witness["seed"]])
        elif witness["kind"] == "privacy" and (saved := Board.from_witness(witness)).fits(scope):
            board, in_bits = saved.asked_as(scope.blank), check.name == audit.name("float bits")
            is_wanted = audit.float_bits or not in_bits
            if is_wanted and audit.pair in (None, board.pair, board.pair.swapped()):
                boards.append(board)
                if check not in memory.mended:
                    unmended.append((game.on(board), _guess(witness, in_bits), _twice(witness)))
    most = game.calls_left // 2 // max(1, len(unmended))
    for play, guess, calls in unmended:
        game.bet(play, guess, _SIDE_SHARE / len(unmended), min(most, calls)).is_saved = True
        game.play(play, min(most, calls))
    return boards


def recheck(name: str, witness: Witness, pool: Pool, seeds: Seeds) -> Check:
    calls, alpha = _twice(witness), witness["alpha"]
    try:
        if witness["kind"] == "lower-bound":
            blank = problems.blank(witness["problem"], witness["epsilon"])
            return too_accurate.test(
                pool, replace(blank, delta=witness["delta"]), calls, alpha, seeds
            )
        board = Board.from_witness(witness)
        game = Game(pool, seeds, PrivacyClaim.of(board.pair.first), 2 * calls, alpha, False)
        game.probe(board)
        game.bet(game.on(board), _guess(witness, False), 1, calls)
        game.play(game.on(board), calls)
    except Breakdown as breakdown:
        return _unless_too_slow(name, breakdown)
    coins = calls * board.size / 2
    return conclude(name, game, Effort(game.claim, alpha, coins, coins))


def _unless_too_slow(name: str, breakdown: Breakdown) -> Check:
    """Time is no part of a claim. Any other breakdown is a violation, as in every check."""
    if breakdown.kind != "timeout":
        raise breakdown
    return too_slow(name, breakdown)


def _guess(witness: Witness, in_float_bits: bool) -> Guess:
    return Guess(Event.from_saved(witness["conditions"]), False, in_float_bits=in_float_bits)


def _twice(witness: Witness) -> int:
    """Twice the calls that refuted the claim, so that a narrow refutation comes again."""
    calls = witness["calls"]
    coins = calls if isinstance(calls, int) else sum(calls)
    return max(2, 2 * coins // max(1, len(witness.get("coins", ()))))

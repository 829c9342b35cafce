"""The game: α is spread over bets, and each bet is settled by calls made after it was placed.

Whatever picks the boards, the events and the shares can cost power, but cannot cause a false alarm.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field

from dpgh.progress import track
from dpgh_check.graphs.boards import Board
from dpgh_check.privacy.bets import Bet
from dpgh_check.privacy.claims import PrivacyClaim
from dpgh_check.privacy.guessing import Guess
from dpgh_check.privacy.observer import Observer, Throws
from dpgh_check.targets.pool import PROBE_CALLS, Pool, Seeds

_FIRST_CALLS = 16
"""Of a target that skips graphs, they show whether it skips a board, before more are spent."""
_MOST_COINS_AT_ONCE = 20_000
_MOST_CALLS_AT_ONCE = 2500
_CALLS_IN_A_STEP = 100
_COINS_TO_DRAW = 5000


class StoppedEarly(Exception):
    """The claim is refuted, and the user wants no more calls."""


@dataclass(eq=False)
class Play:
    """All that has happened on one board."""

    observer: Observer
    bets: list[Bet] = field(default_factory=list)
    kept: list[Throws] = field(default_factory=list)
    """Its latest throws, to learn from and to draw."""

    @property
    def board(self) -> Board:
        return self.observer.board


class Game:
    def __init__(
        self,
        pool: Pool,
        seeds: Seeds,
        claim: PrivacyClaim,
        calls: int,
        alpha: float,
        stop_early: bool,
    ) -> None:
        self.pool, self.seeds, self.claim, self.alpha = pool, seeds, claim, alpha
        self.stop_early = stop_early
        self.calls, self.calls_left = 0, calls
        self.plays: dict[Board, Play] = {}
        self.unstaked = alpha
        self._steps = track(range(calls // _CALLS_IN_A_STEP), "hundreds of calls")

    def on(self, board: Board) -> Play:
        if board not in self.plays:
            self.plays[board] = Play(Observer(self.pool, self.seeds, board))
        return self.plays[board]

    def probe(self, board: Board) -> None:
        """Before any bet: the pool must know that calls will be counted as independent."""
        self.on(board)
        if self.calls_left >= 2:
            most = PROBE_CALLS // 4 if self.stop_early else PROBE_CALLS
            self.count(calls := min(most, 2 * max(1, self.calls_left // 100)))
            self.pool.probe(board.pair.first.request(), self.seeds.fresh(calls))

    def count(self, calls: int) -> None:
        for _ in range((self.calls % _CALLS_IN_A_STEP + calls) // _CALLS_IN_A_STEP):
            next(self._steps, None)
        self.calls, self.calls_left = self.calls + calls, self.calls_left - calls

    def bet(self, play: Play, guess: Guess, share: float, planned: int | None = None) -> Bet:
        """Stake this share of the α that is left."""
        play.bets.append(bet := Bet(guess, self.unstaked * share, planned))
        self.unstaked -= bet.alpha
        return bet

    def play(self, play: Play, calls: int, keep: int = _COINS_TO_DRAW) -> None:
        """Throw the coins, call the target, settle the open bets, and keep the last coins."""
        in_a_round = 1 if self.claim.is_pure else play.board.size
        for count in self._batches(play, min(calls, self.calls_left)):
            self.count(count)
            throws = play.observer.throw(count)
            play.kept.append(throws)
            while sum(len(each.first) for each in play.kept[1:]) >= keep:
                del play.kept[0]
            bets = [bet for bet in play.bets if bet.is_open]
            held = {event: event.holds(throws.table) for event in {x.guess.event for x in bets}}
            for bet in bets:
                bet.calls += count
                bet.counts.add(held[bet.guess.event], throws.first ^ bet.guess.swapped, in_a_round)
                bet.won = bet.won or bet.refutes(self.claim, self.claim.level)
                bet.is_open = bet.calls != bet.planned
            if self.stop_early and self.is_settled(in_float_bits=True):
                raise StoppedEarly

    def _batches(self, play: Play, calls: int) -> Iterator[int]:
        """Their sizes depend on no number of processes, so no figure does."""
        observer = play.observer
        while calls and not observer.skipped:
            most = min(_MOST_CALLS_AT_ONCE, max(1, _MOST_COINS_AT_ONCE // play.board.size))
            if not observer.calls and any(x.observer.skipped for x in self.plays.values()):
                most = min(most, _FIRST_CALLS)
            elif self.stop_early and play.bets:
                most = min(most, 1 + observer.calls // 4)
            yield min(calls, most)
            calls -= min(calls, most)

    def bets(self, in_float_bits: bool = False) -> list[tuple[Play, Bet]]:
        """A claim says nothing of a graph that the target skips, so bets on its board are void."""
        plays = [play for play in self.plays.values() if not play.observer.skipped]
        return [(p, x) for p in plays for x in p.bets if x.guess.in_float_bits == in_float_bits]

    def won(self, in_float_bits: bool = False) -> list[tuple[Play, Bet]]:
        return [(play, bet) for play, bet in self.bets(in_float_bits) if bet.won]

    def is_settled(self, in_float_bits: bool) -> bool:
        """A leak that needs no low bits to show settles the question of those too."""
        return bool(self.won() or self.won(in_float_bits))

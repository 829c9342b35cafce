"""Where to play, and on what to bet. Calls go to the boards whose guesses promise the most."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice, product
from math import ceil, isqrt

from dpgh_check.graphs.boards import Board
from dpgh_check.privacy.game import Game, Play
from dpgh_check.privacy.guessing import Guesser, Guesses, PlannedTest
from dpgh_check.privacy.observer import Throws
from dpgh_check.privacy.power import Effort, surprising_hits

_LEAST_CALLS, _CALLS_FOR_A_PASS = 30, 300
_COINS_FOR_A_GLANCE = 400
_COINS_KEPT, _CALLS_KEPT = 50_000, 200_000
"""What is learnt from, on a board of many coins and on a pair."""
_FIRST_SHARE = 0.3
_LUCK, _CALLS_WITH_LUCK = 2.5, 7000
"""Standard errors in favour of a board of many coins at first, and the calls until none are."""
_CLEAR_GAP = 2.8
_COST_OF_A_VERTEX = 0.003
"""Of two equally promising boards, the smaller is cheaper to run and easier to read."""


class Search:
    def __init__(self, game: Game, float_bits: bool) -> None:
        self._game, self._float_bits = game, float_bits
        self._guesses: dict[Play, Guesses] = defaultdict(Guesses)
        self._last_calls = half = game.calls_left // 2
        self._first_calls = int(half * _FIRST_SHARE)
        self._each = max(_LEAST_CALLS, isqrt(half), half // 300)
        """For a first look at the pairs: in all, and at each."""

    def on_many_coins(self, boards: Iterable[Board]) -> None:
        """Unless a bet is gaining, most calls are left for the pairs, if they could give a pass."""
        game, calls = self._game, self._game.calls_left
        for play, wanted in self._turns([game.on(board) for board in boards]):
            gains = (bet.counts.log_wealth(game.claim, game.claim.level) for bet in play.bets)
            spared = max(calls // 2, min(_CALLS_FOR_A_PASS, calls - calls // 4))
            if max(gains, default=0) > 2 or calls < 2 * _CALLS_FOR_A_PASS // 3:
                spared = calls // 10
            if game.won() or game.calls_left <= spared:
                return
            self._follow(play, wanted, spared)

    def _turns(self, plays: Sequence[Play]) -> Iterator[tuple[Play, int]]:
        """Two looks at each board. Then the best that could win plays, with ever less luck."""
        game, calls = self._game, self._game.calls_left
        for coins, play in product((_COINS_FOR_A_GLANCE, calls // 8), plays):
            wanted = min(ceil(coins / play.board.size), ceil(calls / 16), self._each)
            yield play, wanted - play.observer.calls
        while plays := [play for play in plays if play.observer.answered]:
            luck = _LUCK * max(0, 1 - (calls - game.calls_left) / min(calls / 2, _CALLS_WITH_LUCK))
            best = {play: self._guesses[play].best for play in plays}
            if any(x.error < 0.04 and -0.15 < x.hope(luck) <= 0 for x in best.values()):
                luck = min(luck, 1)  # one board has found just the claimed loss, as others will
            if not (hopeful := [play for play in plays if best[play].hope(luck) > 0]):
                return
            play = max(hopeful, key=lambda play: best[play].estimate)
            yield play, ceil(play.observer.calls * 0.6)

    def on_pairs(self, boards: Iterable[Board], calls: int) -> Effort | None:
        """These calls try many pairs, and narrow them down. The rest go to the best one."""
        game, each = self._game, self._each
        calls = min(calls, max(each, game.calls_left - _CALLS_FOR_A_PASS // 2))
        self._last_calls = max(0, game.calls_left - calls)
        plays, room = [], min(calls, self._first_calls)
        for board in islice(boards, 1 + 10 * room // each):  # one that is skipped takes few calls
            plays.append(play := game.on(board))
            self._follow(play, each, self._last_calls)
            room -= min(each, play.observer.calls)
            if room < each:
                break
        plays = list(dict.fromkeys(plays))
        for rounds, kept in ((3, max(3, len(plays) // 4)), (2, max(2, len(plays) // 15)), (1, 1)):
            plays = self._promising(plays, kept)
            share = (game.calls_left - self._last_calls) // rounds // max(1, len(plays))
            for play in plays:
                self._follow(play, share, self._last_calls, thorough=rounds == 1)
        plays = [play for play in plays if not play.observer.skipped]
        return self._finish(plays) if plays else None

    def _finish(self, plays: Sequence[Play]) -> Effort | None:
        """All the calls and all the α that are left go to one pair.

        Outputs that only one graph gave have little promise, since a few calls cannot show that the
        other never gives them. They get their turn when no common event promises a refutation.
        """
        game = self._game
        play, rare = max(plays, key=self._promise), max(plays, key=self._one_sided_hits)
        for winner, _ in game.won()[:1] if self._guesses[play].best.hope(-1) <= 0 else ():
            game.play(winner, 3 * winner.observer.calls)  # no pair will give a better bound
        calls = game.calls_left
        hits, searched, share = self._one_sided_hits(rare), rare.observer.calls / 2, 0.01
        if hits >= surprising_hits(game.claim) and self._guesses[play].best.promise <= 0:
            effort = Effort(game.claim, game.unstaked, searched, calls / 2)
            if effort.refutes(min(1, 2 * hits / searched), 0):
                play, share = rare, 0.07
        self._place_bets(play)
        best, *others = self._guesses[play].all()
        for guess in others:
            game.bet(play, guess, 0.03 if guess.in_float_bits else share, calls)
        effort = Effort(game.claim, game.unstaked, max(1, play.observer.calls) / 2, calls / 2)
        game.bet(play, best, 1, calls)
        game.play(play, calls)
        return effort if play.observer.answered else None

    def _follow(self, play: Play, calls: int, spared: int, thorough: bool = False) -> None:
        """One turn, and then as much again for as long as a refutation looks likely."""
        self._turn(play, min(calls, self._game.calls_left - spared), thorough)
        while 0 < 2 * play.observer.calls <= self._game.calls_left - spared and any(
            guess.promise > 0 and not self._game.is_settled(guess.in_float_bits)
            for guess in self._guesses[play].all()
        ):
            self._turn(play, play.observer.calls, thorough)

    def _turn(self, play: Play, calls: int, thorough: bool = False) -> None:
        game = self._game
        if calls > 0:
            self._place_bets(play)
            game.play(play, calls, _COINS_KEPT if play.board.coins else _CALLS_KEPT)
        if play.observer.skipped:
            self._guesses[play] = Guesses()
        elif play.kept and (calls > 0 or thorough):
            planned = PlannedTest.of(game.claim, self._last_calls, play.board.size, game.alpha)
            guesser = Guesser(*Throws.joined(play.kept), planned)
            self._guesses[play] = guesser.guesses(thorough, self._float_bits)

    def _place_bets(self, play: Play) -> None:
        """A bet that has fallen behind is given up. A new one gets more α if it looks likely."""
        game, guesses = self._game, self._guesses[play]
        wanted = {(x.event, x.swapped): x for x in guesses.all() if x.hope(1) > 0}
        for bet in [bet for bet in play.bets if bet.is_open and not bet.won]:
            is_wanted = wanted.pop((bet.guess.event, bet.guess.swapped), None) is not None
            bet.is_open = is_wanted or bet.is_ahead(game.claim)
        for guess in wanted.values():
            if not game.is_settled(guess.in_float_bits):
                is_likely = guess.promise > 0 or (guess is guesses.best and play.board.coins)
                game.bet(play, guess, 0.02 if is_likely else 0.001)

    def _promising(self, plays: Sequence[Play], count: int) -> list[Play]:
        """The best, and always the simplest: a small or rare leak shows only after many calls."""
        if not (plays := [play for play in plays if not play.observer.skipped]):
            return []
        kept = sorted(plays, key=self._promise, reverse=True)[:count]
        kept += [play for play in plays if play.observer.answered][:1]
        kept.append(max(plays, key=self._one_sided_hits))
        widest = max(plays, key=lambda play: self._guesses[play].width_gap)
        if self._guesses[widest].width_gap > _CLEAR_GAP:
            kept.append(widest)
        for play in {*plays} - {*kept}:
            del play.kept[: -1 if play.bets else None]  # the last is enough to draw a bet
        return [play for play in plays if play in kept]

    def _promise(self, play: Play) -> float:
        guesses = self._guesses[play]
        promise, bits = guesses.best.promise, guesses.in_float_bits
        if bits and promise <= 0 < bits.estimate and not self._game.is_settled(True):
            promise = max(promise, min(0, bits.promise))
        return promise - _COST_OF_A_VERTEX * min(40, play.board.pair.first.n)

    def _one_sided_hits(self, play: Play) -> int:
        return max((guess.hits for guess in self._guesses[play].one_sided), default=0)

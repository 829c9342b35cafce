"""What a game comes to: a witness, or what was tried and what would have shown."""

from dataclasses import replace

from dpgh_check.graphs.relations import GIVEN, relation_line
from dpgh_check.privacy import coverage
from dpgh_check.privacy.bets import Bet
from dpgh_check.privacy.claims import REFUTED
from dpgh_check.privacy.game import Game, Play
from dpgh_check.privacy.observer import Throws
from dpgh_check.privacy.power import Effort
from dpgh_check.records import Evidence, Figures, Witness
from dpgh_check.report import Check
from dpgh_check.words import counted, labelled


def conclude(name: str, game: Game, effort: Effort | None, in_float_bits: bool = False) -> Check:
    """`effort` is that of the last bet, if the game got so far."""
    claim, neighbours = game.claim, next(iter(game.plays)).pair.neighbours
    bound, best = _best(game, in_float_bits)
    figures = Figures(
        neighbours=neighbours, delta=claim.delta, alpha=game.alpha, samples=game.calls
    )
    figures |= claim.figure("", claim.level) | claim.figure("_lower_bound", bound)
    if effort:
        figures |= claim.figure("_reach", effort.reach())
    seen = [play.observer for play in game.plays.values() if play.observer.calls]
    pairs = [each for each in seen if not each.board.coins or len(game.plays) == 1]
    details = [relation_line(neighbours), *coverage.lines(pairs)]
    summary = f"these calls are too few to refute {claim}, even on a total leak; raise --samples"
    if not effort and game.calls_left:
        summary = "the audit ended before its last calls"
    gap = coverage.gap(pairs)
    check = Check(name, "inconclusive", gap or summary, details, figures)
    if best:
        check = _with_bet(check, game, *best, bound)
    if best and effort and not (check.witness or gap):
        check = _with_power(check, effort, best[1], bound)

    winners = [play.observer for play, _ in game.won(in_float_bits)]
    boards = [each.board for each in seen if each.answered or each in winners]
    figures = check.figures | {
        "pairs": sum(not board.coins for board in boards),
        "pairs_at_once": max((board.size for board in boards), default=0),
        "max_vertices": max((board.pair.first.n for board in boards), default=0),
    }
    where = [counted(figures["pairs"], "pair")] if figures["pairs"] or not boards else []
    if figures["pairs_at_once"] > 1:
        where.append(f"boards of up to {figures['pairs_at_once']:,} pairs")
    where[0] += f" of {neighbours} neighbours"
    summary = f"{check.summary} [{counted(game.calls, 'call')} on {', and on '.join(where)}]"
    return replace(check, summary=summary, figures=figures)


def _best(game: Game, in_float_bits: bool) -> tuple[float, tuple[Play, Bet] | None]:
    """The bet with the highest bound. Among winners, a saved one comes first, then one pair's."""
    won = game.won(in_float_bits)
    bets = [(play, bet) for play, bet in won if bet.is_saved]
    bets = bets or [(play, bet) for play, bet in won if not play.board.coins] or won
    bound, best = 0.0, None
    # A tie goes to the largest share of α, which is the last bet's.
    for play, bet in sorted(bets or game.bets(in_float_bits), key=lambda each: -each[1].alpha):
        if best is None or bet.refutes(game.claim, bound + 1e-3):
            bound, best = bet.bound(game.claim), (play, bet)
    return max(bound, game.claim.level) if won else bound, best


def _with_bet(check: Check, game: Game, play: Play, bet: Bet, bound: float) -> Check:
    claim, event, swapped = game.claim, bet.guess.event, bet.guess.swapped
    board, words = play.board.swapped() if swapped else play.board, str(event)
    if play.observer.unanswered:
        words += f"; {coverage.failures(play.observer, swapped)}"
    hits, coins = ([int(x) for x in each] for each in (bet.counts.hits, bet.counts.coins))
    fields = Witness(delta=claim.delta, alpha=game.alpha, event=words, conditions=event.saved())
    witness, evidence = board.witness() | fields | {"hits": hits, "calls": coins}, Evidence()
    if play.kept:
        table, first = Throws.joined(play.kept)
        evidence["distributions"] = event.distributions(table, first ^ swapped)
    if not bet.won:
        return replace(check, evidence=evidence | {"best": witness})

    one, two = (f"{hit:,} of {count:,}" for hit, count in zip(hits, coins, strict=True))
    counts = f"{one} calls on the graph, {two} on the neighbour"
    if board.coins:
        counts = f"{one} pairs as in the graph, {two} changed, in {counted(bet.calls, 'call')}"
    details = [*board.lines(), labelled("event", words), labelled("counts", counts)]
    if board.pair.neighbours == GIVEN:
        details.append("these are no edge neighbours, so a claim for those alone may still hold")
    if any(w % 1 for case in (board.pair.first, board.pair.second) for *_, w in case.edges):
        details.append("if the claim is for whole weights only, give --weights int")
    if bet.guess.in_float_bits:
        details.append(
            "this shows only in the low bits of floats; --no-float-bits turns the check off"
        )
    summary = f"{claim} is refuted: the loss is at least {claim.loss(bound)} (α = {game.alpha:.2g})"
    return Check(
        check.name, "violation", summary, details, check.figures, witness, evidence, failure=REFUTED
    )


def _with_power(check: Check, effort: Effort, bet: Bet, bound: float) -> Check:
    """A pass, unless not even a total leak would likely have been refuted."""
    claim, brief = effort.claim, f"{effort.claim.symbol} not refuted"
    leaks, figures = [], check.figures.copy()
    rate = round(min(0.25, max(0.02, bet.counts.hits[0] / max(1, bet.counts.coins[0]))), 2)
    if loss := effort.least_loss(rate):
        times = f"{loss / claim.level:.3g} times {claim.symbol}"
        leaks.append(f"a loss of {claim.loss(loss)} ({times}) on an event of probability {rate}")
        figures |= claim.figure("_refutable", loss)
        brief += f" ({loss / claim.level:.1f}{claim.symbol} would show)"
    if least := effort.least_one_sided():
        leaks.append(f"an output of probability {least:.2g} that only one graph gives")
        figures["one_sided_refutable"] = float(f"{least:.2g}")
    if not leaks:
        return check
    details = [
        *check.details,
        labelled("power", "would likely have refuted " + ",\nor ".join(leaks)),
    ]
    summary = f"{claim} is not refuted; the loss is at least {claim.loss(bound)}"
    return Check(check.name, "pass", summary, details, figures, None, check.evidence, brief=brief)

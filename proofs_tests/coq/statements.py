"""What the theorems say, as Coq prints it.

`python -m proofs_tests.coq.statements` writes statements.txt anew. Read the change, and name any
new hypothesis in docs/paper-map.md.
"""

import re
from hashlib import sha256
from pathlib import Path
from tempfile import TemporaryDirectory

from proofs_tests.coq.running import SOURCES, Coq, declared

PINNED = Path(__file__).with_name("statements.txt")
THEOREMS = declared("Theorem")
_NOTATIONS = """
From Coq Require Import Reals QArith.
Open Scope Z_scope.
Set Printing Width 100.
"""
_COUNT = """
Ltac premises claim :=
  let T := type of claim in
  try (assert T; [intros; match goal with H : ?P |- _ =>
    lazymatch type of P with Prop => idtac "premise" end; fail end|]).
"""


def _answers(coq, commands, definitions=""):
    script = "".join(f'\nidtac "=====". {command}' for command in commands)
    printed = coq.run(SOURCES, f"{definitions}\nGoal True.{script}\nAbort.")
    return [answer.strip() for answer in printed.split("=====")[1:]]


def hypotheses(coq, names, definitions=""):
    """How many each theorem has, those of its sections included."""
    answers = _answers(coq, [f"premises @{name}." for name in names], definitions + _COUNT)
    return {name: answer.count("premise") for name, answer in zip(names, answers, strict=True)}


def statements(coq):
    """Each theorem, and a digest of each definition that one mentions, however indirectly.

    A hypothesis could hide in any of those.
    """
    asking = {name: f"Check @{name}." for name in declared("Theorem|Lemma")}
    asking |= {name: f"Print {name}." for name in declared("Definition|Fixpoint|Record|Inductive")}
    printed = _answers(coq, asking.values(), _NOTATIONS)
    texts = (re.sub(r" +\n", "\n", text).split("\n\n")[0] for text in printed)
    meaning, reached = dict(zip(asking, texts, strict=True)), list(THEOREMS)
    for name in reached:
        words = set(re.findall(r"\w+", meaning[name]))
        reached += [new for new in meaning if new.split(".")[1] in words and new not in reached]
    digests = (
        f"{name} {sha256(meaning[name].encode()).hexdigest()[:8]}\n"
        for name in sorted(set(reached) - set(THEOREMS))
    )
    return "".join(f"{meaning[name]}\n\n" for name in THEOREMS) + "".join(digests)


if __name__ == "__main__":
    with TemporaryDirectory() as folder:
        PINNED.write_text(statements(Coq(Path(folder))), "utf-8")

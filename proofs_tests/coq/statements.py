"""What the theorems say, as Coq prints it.

`python -m proofs_tests.coq.statements` writes statements.txt anew. Read the change, and name any
new hypothesis in docs/paper-map.md.
"""

import re
from pathlib import Path
from tempfile import TemporaryDirectory

from proofs_tests.coq.running import SOURCES, Coq, theorems

PINNED = Path(__file__).with_name("statements.txt")
THEOREMS = [f"{module}.{name}" for module in SOURCES for name in theorems(module)]
_DEFINITIONS = [
    f"{module}.{name}"
    for module, path in SOURCES.items()
    for name in re.findall(
        r"(?m)^ *(?:Definition|Fixpoint|Record|Inductive) (\w+)", path.read_text("utf-8")
    )
]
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
    """Each theorem, and then each condition or record that one mentions, however indirectly.

    A hypothesis could hide in any of those.
    """
    commands = [f"Check @{name}." for name in THEOREMS] + [f"Print {d}." for d in _DEFINITIONS]
    printed = _answers(coq, commands, _NOTATIONS)
    answers = [re.sub(r" +\n", "\n", text).split("\n\n")[0] for text in printed]
    claims, meanings = answers[: len(THEOREMS)], answers[len(THEOREMS) :]
    unread, reached = dict(zip(_DEFINITIONS, meanings, strict=True)), list(claims)
    for text in reached:
        words = set(re.findall(r"\w+", text))
        reached += [unread.pop(name) for name in [*unread] if name.split(".")[1] in words]
    conditions = [
        text
        for name, text in zip(_DEFINITIONS, meanings, strict=True)
        if name not in unread and re.search(r"^Record|\bProp\b", text)
    ]
    return "\n\n".join([*claims, *conditions]) + "\n"


if __name__ == "__main__":
    with TemporaryDirectory() as folder:
        PINNED.write_text(statements(Coq(Path(folder))), "utf-8")

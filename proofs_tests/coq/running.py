"""Compile the proofs outside the checkout, and ask Coq questions about them."""

import ast
import re
import shutil
import subprocess
from fractions import Fraction
from pathlib import Path

SOURCES = {path.stem: path for path in sorted(Path(__file__).parent.glob("*.v"))}


def declared(keywords):
    """The full names that follow these keywords, such as "Theorem|Lemma"."""
    return [
        f"{module}.{name}"
        for module, path in SOURCES.items()
        for name in re.findall(rf"(?m)^ *(?:{keywords}) (\w+)", path.read_text("utf-8"))
    ]


class Coq:
    def __init__(self, folder):
        self._folder = folder

    def run(self, modules, script):
        """What a script prints, after it imports these modules."""
        for module in modules:
            self._compile(module)
        header = f"From Dpgh Require Import {' '.join(modules)}.\nSet Printing Depth 1000000.\n"
        (self._folder / "Question.v").write_text(header + script, "utf-8")
        return self._coqc("Question.v")

    def evaluate(self, modules, terms, definitions=""):
        """The value of each term, which is made of numbers, booleans, tuples and lists."""
        script = definitions + "".join(f"\nEval vm_compute in ({term})." for term in terms)
        printed = re.findall(r"(?ms)^ +=(.*?)^ +:", self.run(modules, script))
        assert len(printed) == len(terms)
        return [_value(text) for text in printed]

    def axioms(self, modules, names, definitions=""):
        """All that the named theorems assume. An admitted proof shows as an axiom."""
        together = ", ".join(f"@{name}" for name in names)
        script = f"{definitions}\nDefinition claims := ({together}).\nPrint Assumptions claims."
        printed = self.run(modules, script)
        if printed.strip() == "Closed under the global context":
            return set()
        return set(re.findall(r"(?m)^\S+", printed.split("Axioms:")[1]))

    def _compile(self, module):
        if not (self._folder / f"{module}.vo").exists():
            text = SOURCES[module].read_text("utf-8")
            for line in re.findall(r"(?m)^From Dpgh Require \w+ (.*)\.$", text):
                for needed in line.split():
                    self._compile(needed)
            shutil.copy(SOURCES[module], self._folder)
            self._coqc(f"{module}.v")

    def _coqc(self, file):
        command = ["coqc", "-q", "-noglob", "-Q", ".", "Dpgh", file]
        result = subprocess.run(command, cwd=self._folder, capture_output=True, text=True)
        assert result.returncode == 0, result.stderr
        return result.stdout


def _value(text):
    words = re.sub(r"%\w+", "", " ".join(text.split())).replace(";", ",")
    return ast.literal_eval(words.replace("true", "True").replace("false", "False"))


def nat(value):
    """A vertex, or tuples and lists of them, in Coq's notation."""
    if isinstance(value, tuple):
        return f"({', '.join(map(nat, value))})"
    return f"{value}%nat" if isinstance(value, int) else listed(map(nat, value))


def integer(value):
    return f"({value})%Z"


def listed(terms):
    return f"[{'; '.join(terms)}]"


def rational(value):
    return "(Qmake ({}) {})".format(*Fraction(value).as_integer_ratio())


def graph(edges):
    return listed(f"({nat(u)}, {nat(v)}, {integer(w)})" for u, v, w in edges)


def labelling(labels):
    return f"(fun v => nth v {nat(labels)} O)"

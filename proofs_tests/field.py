"""Building the C++ and Java adapters, and running a report's snippet without dpgh."""

import shlex
import shutil
import subprocess
import sys
from pathlib import Path

EXAMPLES = Path(__file__).resolve().parents[1] / "docs/examples"
HEADERS = {"boost": "boost/graph/adjacency_list.hpp", "lemon": "lemon/core.h"}
JARS = ("/usr/share/java/jgrapht-core.jar", "/usr/share/java/gson.jar")
QUICK_START = ("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC")
"""For a JVM that will not run long enough to repay its optimising compiler."""
_WITHOUT_US = (
    "import sys; sys.modules.update(dpgh=None, dpgh_check=None); exec(sys.stdin.read(), {})"
)


def can_build(library: str) -> bool:
    if library == "jgrapht":
        return all(map(shutil.which, ("java", "javac"))) and all(Path(j).exists() for j in JARS)
    headers = HEADERS[library], "nlohmann/json.hpp"
    return bool(shutil.which("g++")) and all(Path("/usr/include", h).exists() for h in headers)


def build(library: str, folder: Path, optimise: str = "-O1") -> Path:
    program = folder / f"{library}_cuts"
    if library == "jgrapht":
        return _build_java(program, QUICK_START if optimise == "-O0" else ())
    command = ["g++", optimise, "-std=c++17", EXAMPLES / f"{program.name}.cpp", "-o", program]
    subprocess.run([*command, *["-llemon"] * (library == "lemon")], check=True)
    return program


def _build_java(launcher: Path, flags: tuple[str, ...]) -> Path:
    folder = launcher.parent.resolve()
    classes = ":".join([str(folder), *JARS])
    command = ["javac", "-cp", classes, "-d", folder, EXAMPLES / "JGraphTCuts.java"]
    subprocess.run([*command, *(f"-J{flag}" for flag in flags)], check=True)
    java = shlex.join(["java", *flags, "-cp", classes])
    launcher.write_text(f'#!/bin/sh\nexec {java} JGraphTCuts "$@"\n')
    launcher.chmod(0o755)
    return launcher


def run_alone(snippet: str) -> subprocess.CompletedProcess[str]:
    command = [sys.executable, "-I", "-X", "utf8", "-c", _WITHOUT_US]
    return subprocess.run(command, input=snippet, capture_output=True, encoding="utf-8")

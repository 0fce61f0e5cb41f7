"""Compiled code follows its sources and the processor, and needs no folder."""

import os
import shutil
import subprocess
import sys

import pytest

from surrobench.system.sources import SOURCES

pytestmark = pytest.mark.slow

CALLEE = "from surrobench.system.jit import jit\n@jit\ndef factor():\n    return {}\n"
CALLER = """
from surrobench.callee import factor
from surrobench.system.jit import jit
@jit
def scaled(x):
    return factor() * x
"""
POWERS = """
from surrobench.system.jit import jit
@jit
def plain(x):
    return x**2
@jit(fastmath={"contract"})
def fused(x):
    return x**2
@jit(fastmath={"contract"})
def scaled(x):
    return x**2 - (plain(1.0) + 2.0**-29)
FIRST(1.0)
"""
CALL = "from surrobench.caller import scaled; print([*map(scaled, {})], len(scaled.stats.cache_hits))"


@pytest.fixture
def package(tmp_path):
    """As much of surrobench as compiles, with one kernel that calls another."""
    package = tmp_path / "surrobench"
    for name in ("core", "system"):
        shutil.copytree(SOURCES / "surrobench" / name, package / name)
    (package / "__init__.py").touch()
    (package / "callee.py").write_text(CALLEE.format(2))
    (package / "caller.py").write_text(CALLER)
    return package


def start(package, arguments="[5]", **variables):
    variables = {"PYTHONPATH": str(package.parent), "XDG_CACHE_HOME": str(package.parent / "cache"), **variables}
    environment = {name: value for name, value in os.environ.items() if name != "NUMBA_CACHE_DIR"} | variables
    command = [sys.executable, "-B", "-c", CALL.format(arguments)]
    return subprocess.Popen(command, env=environment, text=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)


def call(*arguments, **variables):
    return start(*arguments, **variables).communicate()[0].strip()


def test_a_kernel_is_loaded_until_a_file_that_it_calls_into_or_the_processor_changes(package):
    assert call(package) == "[10] 0"
    assert call(package) == "[10] 1"
    assert call(package, NUMBA_CPU_NAME="generic") == "[10] 0"
    (package / "callee.py").write_text(CALLEE.format(3))
    assert call(package) == "[15] 0"


def test_processes_that_compile_at_once_keep_their_own_kernels_and_a_damaged_one_is_made_again(package):
    processes = [start(package, arguments) for arguments in ("[5]", "[0.25]")]
    assert [process.communicate()[0].strip() for process in processes] == ["[10] 0", "[0.5] 0"]
    files = list(package.parent.glob("cache/surrobench/kernels/caller.scaled/*"))
    assert len(files) == 2
    files[0].write_bytes(files[0].read_bytes()[:200])
    assert call(package, "[5, 0.25]") == "[10, 0.5] 1"


def test_no_folder_need_be_writable(package):
    # A file in a folder's place stops root too.
    (package.parent / "cache").touch()
    (package / "__pycache__").touch()
    assert call(package) == "[10] 0"


def test_a_kernel_rounds_the_same_whichever_kernel_compiled_it(package):
    (package / "callee.py").write_text(CALLEE.replace("factor()", "factor(x)").format("(x + 1e16) - 1e16"))
    (package / "caller.py").write_text(
        CALLER.replace("@jit", "@jit(fastmath=True)").replace("factor() * x", "factor(x)")
    )
    assert call(package, "[0.5]") == "[0.0] 0"  # reordered, the sum would be 0.5


def test_a_power_rounds_the_same_whichever_kernel_was_compiled_first(package):
    x = 1 + 2**-30  # its square's last term, 2⁻⁶⁰, survives only if the subtraction is fused with it
    found = set()
    for first in ("plain", "fused"):
        (package / "caller.py").write_text(POWERS.replace("FIRST", first))
        found.add(call(package, f"[{x}]"))
    assert found in ({f"[{2**-60}] 0"}, {"[0.0] 0"})  # the second on a processor that cannot fuse

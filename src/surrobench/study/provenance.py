"""What produced a result."""

import json
import platform
import subprocess
from importlib import metadata

from surrobench.study.bundled import ROOT

_PACKAGES = ("surrobench", "snakemake", "numpy", "scipy", "pandas", "matplotlib")


def provenance() -> dict[str, str]:
    """The commit, the platform and the versions of this installation."""
    return {
        "commit": _commit(),
        "platform": f"{platform.system()} {platform.machine()}",
        "python": platform.python_version(),
        **{name: metadata.version(name) for name in _PACKAGES},
    }


def _commit() -> str:
    if (ROOT / ".git").exists():
        try:
            command = ["git", "-C", str(ROOT), "describe", "--always", "--abbrev=12", "--dirty", "--exclude=*"]
            return subprocess.run(command, capture_output=True, text=True, check=True).stdout.strip()
        except (OSError, subprocess.CalledProcessError):
            return "unknown"
    origin = json.loads(metadata.distribution("surrobench").read_text("direct_url.json") or "{}")
    return origin.get("vcs_info", {}).get("commit_id", "unknown: not installed from a repository")

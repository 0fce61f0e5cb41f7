"""A robot arm's short path past some targets, after Kůdela, Juříček and Parák.

The objective γ·C + L follows the authors' program, https://github.com/JakubKudela89/Robotics-Benchmarking; eq. (12)
prints γ·L + C. The official instance repeats the program's draws of the 40 sets of targets; the paper prints none to
check them against.
"""

import math
from pathlib import Path
from typing import Annotated, TypeAlias

import numpy as np
from annotated_types import Ge, Le, Len

from surrobench.core.arrays import Array
from surrobench.core.problem import Problem
from surrobench.core.run import stream
from surrobench.suites.data_files import find, numbers, opened
from surrobench.suites.family import Arrays, Family, Instance
from surrobench.system.errors import InputError

UR3 = (  # Table 1: α in radians, a and d in metres
    (math.pi / 2, 0.0, 0.1519),
    (0.0, -0.24365, 0.0),
    (0.0, -0.21325, 0.0),
    (math.pi / 2, 0.0, 0.11235),
    (-math.pi / 2, 0.0, 0.08535),
    (0.0, 0.0, 0.0819),
)
MAX_JOINTS = 50
MAX_POINTS = 100
MAX_FILE_BYTES = 10_000_000  # four times the official file
_DEFAULT_POINTS = 4
_SETS = 10
_OFFICIAL_POSITIONS = 100_000
_FILE = "Pos_pnts.mat"
_ADVICE = "the official file is at https://github.com/JakubKudela89/Robotics-Benchmarking"

Number: TypeAlias = Annotated[float, Ge(-1e9), Le(1e9)]
Targets: TypeAlias = Annotated[list[Annotated[list[Number], Len(3, 3)]], Len(1, 10_000)]
Table: TypeAlias = Annotated[list[Annotated[list[Number], Len(3, 4)]], Len(1, MAX_JOINTS)]


def _arrays(dim: int, instance: Instance, data_dir: Path | None) -> Arrays:
    """The official `sets` of targets, or the `number` from which they are drawn once the arm is known."""
    if instance == "official":
        assert data_dir is not None  # `Case` sees to that
        return {"sets": _official_sets(data_dir)}
    return {"number": np.array([instance], dtype=float)}


def _official_sets(data_dir: Path) -> Array:
    """The authors' program picks set i from a list of positions with MATLAB's `rng(i, 'twister')` and `randi`."""
    from scipy.io import loadmat

    path = find(data_dir, [_FILE, f"*/{_FILE}", f"*/EvoApps2023/{_FILE}"], _ADVICE)
    with opened(path, MAX_FILE_BYTES, _ADVICE) as file:
        content = loadmat(file, variable_names=[path.stem])
        positions = numbers(path.stem, content.get(path.stem), (_OFFICIAL_POSITIONS, 3))
    draws = np.array([np.random.RandomState(i + 1).random_sample(MAX_POINTS) for i in range(_SETS)])
    return positions[(draws * _OFFICIAL_POSITIONS).astype(int)]


def _tool_positions(links: Array, poses: Array) -> Array:
    """FK(θ) of eq. (2) for each row of joint angles."""
    xy, z = np.zeros(len(poses), complex), np.zeros(len(poses))
    for (cos, sin, a, d, offset), theta in zip(links[::-1], poses.T[::-1], strict=True):
        turned = (xy.real + a + 1j * (cos * xy.imag - sin * z)) * np.exp(1j * (theta + offset))
        xy, z = turned, sin * xy.imag + cos * z + d
    return np.column_stack([xy.real, xy.imag, z])


def _build(
    dim: int,
    data: Arrays,
    *,
    targets: Targets | None = None,
    points: Annotated[int, Ge(1), Le(MAX_POINTS)] | None = None,
    target_set: Annotated[int, Ge(1), Le(_SETS)] = 1,
    gamma: Annotated[float, Ge(0), Le(1e9)] = 100.0,
    dh: Table | None = None,
) -> Problem:
    from surrobench.suites.compiled_robot import path_cost

    links = np.array([[math.cos(alpha), math.sin(alpha), *[*rest, 0.0][:3]] for alpha, *rest in dh or UR3])
    joints, count = len(links), points or _DEFAULT_POINTS
    if dim % joints:
        raise InputError(f"dim of robot_path must be a multiple of the arm's {joints} joints, not {dim}")
    if targets and (points or target_set != 1):
        raise InputError("robot_path: 'points' and 'target_set' choose an instance's targets; omit them with 'targets'")
    if targets:
        positions = np.array(targets, dtype=float)
    elif "number" in data:
        rng = stream("robot_path", int(data["number"][0]), target_set)
        positions = _tool_positions(links, rng.uniform(-math.pi, math.pi, (count, joints)))
    elif dh:
        raise InputError("robot_path: the official targets are the UR3's; with 'dh' use a numbered instance")
    else:
        positions = data["sets"][target_set - 1, :count]
    bounds = [(-2 * math.pi, 2 * math.pi)] * dim
    return Problem(lambda x: path_cost(x, links, positions, gamma), bounds, vectorized=True)


PATH = Family(_arrays, _build, official=True, needs_data=True, default_dim=len(UR3))

"""Generalized Benders decomposition of two-stage stochastic programmes (Kůdela and Popela, 2017).

Our departures from the paper:

- We start from the expected-value solution, since every feasible `x` solves the first master.
- We drop the expected-value cut once a decision costs no more than that value. The paper's test for a restart is always
  met.
- A growing box replaces the lower bound on θ, since a guess can give a wrong optimum. Beyond 10⁶ the problem is solved
  whole.
- Each infeasible subproblem gives a cut, which saves master problems.
- Slacks are added to cones, which covers every convex constraint.
- With whole numbers, cuts are first gathered on the relaxation, which needs no branching.
"""

from surrobench.structured.benders.decomposition import Solution, solve, solve_whole
from surrobench.structured.benders.linear import recourse
from surrobench.structured.benders.problems import Convex, Linear

__all__ = ["Convex", "Linear", "Solution", "recourse", "solve", "solve_whole"]

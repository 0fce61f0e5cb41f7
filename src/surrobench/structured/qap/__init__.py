"""The quadratic assignment problem: the permutation p with the least Σᵢⱼ A[i, j]·B[p[i], p[j]].

Where the papers of Matousek, Dobrovsky and Kudela (2019, 2022) are silent or we depart from them:

- HC12 reads indices modulo n, and draws a new list of swaps for each descent.
- The relaxed matrix of `hadley-rendl-wolkowicz` is our own.
- The choice among optimal duals in `anstreicher-brixius` is fitted to the paper's numbers.
- For `semidefinite` the paper splits B. We also split A, and keep the better bound.
"""

from surrobench.structured.qap.bounds import lower_bound
from surrobench.structured.qap.problem import Bound, cost, project
from surrobench.structured.qap.qaplib import Instance, read_qaplib
from surrobench.structured.qap.search import Solution, hc12

__all__ = ["Bound", "Instance", "Solution", "cost", "hc12", "lower_bound", "project", "read_qaplib"]

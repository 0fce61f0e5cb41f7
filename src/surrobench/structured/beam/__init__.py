"""The lightest beam that is fixed at both ends and bears a random load, after Kůdela and Popela (2018).

Where the paper is silent, we take the lowest of equally cheap E, which has the least stress, draw a trapezoid's corners
uniformly, and give a load that falls between two nodes to the nearer.
"""

from surrobench.structured.beam.elements import demands
from surrobench.structured.beam.loads import random_loads, worst_demands
from surrobench.structured.beam.sections import Design, Limits, analytic_design, design, failure_probability, trade_off

__all__ = [
    "Design",
    "Limits",
    "analytic_design",
    "demands",
    "design",
    "failure_probability",
    "random_loads",
    "trade_off",
    "worst_demands",
]

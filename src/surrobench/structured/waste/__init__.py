"""Where to build waste transfer stations, for cost and for distance driven (Kůdela et al., 2019).

Our departures from the paper:

- HiGHS solves the master anew, where the paper uses CPLEX's lazy cuts and a gap of 1.5%.
- An arc's cost is linear in its length.
- At weight 0 stations are free, so each gets the cheapest sufficient size.
- The warm-start cut is dropped after one iteration: with only prices random, it is no lower bound.
"""

from surrobench.structured.waste.network import Network, Vehicle
from surrobench.structured.waste.planning import Operation, Plan, operate, plan_stations
from surrobench.structured.waste.tables import read_network

__all__ = ["Network", "Operation", "Plan", "Vehicle", "operate", "plan_stations", "read_network"]

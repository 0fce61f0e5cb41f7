"""p-dispersion: choose p points, of a set or in a polygon, so that the closest two are as far apart as can be.

Our departures from Kůdela's paper (2020):

- Eq. (1) has unit weights, so no tolerance can hide a step. It has variables only for distances between the known
  bounds.
- Algorithm 1 follows the text, since its printed branches are swapped.
- Local search improves each choice, for tighter bounds and an answer at a time limit.
- The first clusters surround the best choice, which saves a k-means.
- Choices that tie after rounding are ranked by their true distance, which costs nothing. The paper's r = 1 and 2 are a
  `rounding` of 1 and 10.
- Algorithm 6 ends after `refinements`, and also cuts triangles of exactly the mean area, or a uniform mesh would never
  change.
- The paper does not describe its first mesh, so ours is Shapely's Delaunay triangulation.
- HiGHS replaces Gurobi, which needs a licence.
"""

from surrobench.structured.dispersion.mesh import Mesh
from surrobench.structured.dispersion.points import Placement, disperse
from surrobench.structured.dispersion.polygons import Layout, Stage, disperse_in_polygon

__all__ = ["Layout", "Mesh", "Placement", "Stage", "disperse", "disperse_in_polygon"]

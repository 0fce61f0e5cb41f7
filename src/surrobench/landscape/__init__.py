"""Exploratory landscape analysis: numbers that describe a function, from a sample of its values.

The features are those of pflacco 1.2.2, with these differences:

- Undefined features are NaN, as are regressions with over 2,000 terms.
- `number_of_peaks` counts every mode, without a threshold. It is not comparable with R's flacco, which the papers used,
  and which has another bandwidth.
- The walk of `ic` starts at the first point, and in `nbc` an equal value is never better.
- Repeated points are merged, and constant variables dropped.
"""

from surrobench.landscape.sampling import features, sample

__all__ = ["features", "sample"]

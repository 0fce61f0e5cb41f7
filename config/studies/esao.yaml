title: ESAO against its published tables
description: >
  ESAO on six functions (Table 2), with the evaluations and improvements of its two searches (Table 4). ESAO-N keeps the
  local search's points out of the population (Table 3), and ESAO-K has Kriging as its local model (Table 5).
  ESAO-4 is our own trial: it has the kernel √(r² + 4), the default of the toolbox that the paper names, for √(r² + 1).
paper: >
  X. Wang, G. G. Wang, B. Song, P. Wang and Y. Wang, A novel evolutionary sampling assisted optimization method for
  high-dimensional expensive problems, IEEE Transactions on Evolutionary Computation 23 (2019) 815–827.
published: ../published/esao.csv
budget: 1000
runs: 30
more_runs:
  - {runs: 300, algorithms: ESAO, problems: ellipsoid, dim: 20}
problems:
  - {name: [ellipsoid, rosenbrock, ackley, griewank], dim: [20, 30, 50, 100, 200], instance: 0, suite: textbook}
  - {name: [cec2005_f10, cec2005_f19], dim: [30, 50, 100, 200], instance: official}
algorithms:
  ESAO: {method: esao}
  ESAO-N: {method: esao, options: {grow: false}}
  ESAO-K: {method: esao, options: {local_model: kriging}}
  ESAO-4: {method: esao, options: {shape: 4}}
comparisons:
  alone:
    title: ESAO alone (Tables 2, 4 and 7)
    algorithms: [ESAO]
  growth:
    title: A growing population (Table 3)
    dim: [20, 30, 50, 100]
    algorithms: [ESAO, ESAO-N]
  local-model:
    title: The local model (Table 5)
    dim: [20, 30, 50, 100]
    algorithms: [ESAO, ESAO-K]
  # Fixed before the runs: √(r² + 4) explains the gap to Table 2 if its means are nearer to the table on all four
  # functions at D = 100, and no farther on most of the eight at D = 30 and 50.
  shape:
    title: The multiquadric's shape (not in the paper)
    dim: [30, 50, 100]
    suites: textbook
    algorithms: [ESAO, ESAO-4]
scales:
  smoke: {runs: 2, budget: 60, only: {dim: 20, problems: [ellipsoid, ackley], comparisons: [growth, local-model]}}
  quick: {runs: 5, only: {dim: 20, problems: [ellipsoid, ackley], comparisons: alone}}

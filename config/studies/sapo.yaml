title: SAPO against its published tables
description: >
  SAPO on the nine feasible problems of the CEC 2017 suite that have only inequalities (Table 1), against GLoSADE
  (Tables 1 and 2), and against its own variants (Tables 3 and 4). FMSADE, MPMLS and SA-TSDE stay as published: no usable
  description or program was found. Our own method, auto, runs alongside; it was tuned on other instances of C01, C05,
  C13 and C21. The paper's instances need a data folder; without one, generated instances stand in.
paper: >
  K. Nishihara and M. Nakata, A surrogate-assisted partial optimization for expensive constrained optimization
  problems, Parallel Problem Solving from Nature (PPSN 2024) 391–407.
published: ../published/sapo.csv
fitted:
  - setting: that GLoSADE's regression network predicts 0 far from all points
    algorithms: GLoSADE
    problems: [cec2017_c01, cec2017_c02, cec2017_c12]
    dim: 30
budget: 3000
runs: 31
more_runs:
  - {runs: 310, algorithms: SAPO, problems: cec2017_c13, dim: 30}
problems:
  - name: [cec2017_c01, cec2017_c02, cec2017_c04, cec2017_c05, cec2017_c12,
           cec2017_c13, cec2017_c20, cec2017_c21, cec2017_c22]
    dim: [30, 50, 100]
    instance: official
    without_data: 1
algorithms:
  SAPO: {method: sapo}
  VUA: {method: sapo, options: {variant: vua}}
  VTO: {method: sapo, options: {variant: vto}}
  VTC: {method: sapo, options: {variant: vtc}}
  rand/1: {method: sapo, options: {mutation: rand}}
  best/1: {method: sapo, options: {mutation: best}}
  GLoSADE: glosade
  auto: auto
comparisons:
  alone:
    title: SAPO (Table 1)
    algorithms: [SAPO]
  rivals:
    title: Against GLoSADE (Tables 1 and 2)
    algorithms: [SAPO, GLoSADE, auto]
    at: [300, 500, 1000, 2000, 3000]
  targets:
    title: Partial optimization (Table 3)
    algorithms: [SAPO, VUA, VTO, VTC]
    at: [300, 500, 1000, 2000, 3000]
  mutation:
    title: Mutation strategies (Table 4)
    algorithms: [SAPO, rand/1, best/1]
    at: [300, 500, 1000, 2000, 3000]
claims:
  - &beats
    says: At D = 30 SAPO beats GLoSADE on most problems.
    source: Tables 1 and 2
    main: true
    where: {dim: 30, algorithm: [SAPO, GLoSADE]}
    order: [SAPO, GLoSADE]
  - {<<: *beats, says: At D = 50 SAPO beats GLoSADE on most problems., where: {dim: 50, algorithm: [SAPO, GLoSADE]}}
  - {<<: *beats, says: At D = 100 SAPO beats GLoSADE on most problems., where: {dim: 100, algorithm: [SAPO, GLoSADE]}}
  - says: At D = 30 more of SAPO's runs than of GLoSADE's find a feasible point.
    source: Table 1
    where: {dim: 30, algorithm: [SAPO, GLoSADE]}
    measure: feasible
    order: [SAPO, GLoSADE]
  - says: At D = 30 partial optimization ends ahead of summing the violations (VUA).
    source: Table 3
    main: true
    where: {dim: 30, algorithm: [SAPO, VUA]}
    order: [SAPO, VUA]
  - says: At D = 30 targeting all functions ends ahead of targeting only the objective or only the constraints.
    source: Table 3
    where: {dim: 30, algorithm: [SAPO, VTO, VTC]}
    order: [SAPO, [VTO, VTC]]
  - says: At D = 30 both mutations together end ahead of either alone.
    source: Table 4
    where: {dim: 30, algorithm: [SAPO, rand/1, best/1]}
    order: [SAPO, [rand/1, best/1]]
scales:
  smoke: {runs: 2, budget: 300, only: {dim: 30, problems: [cec2017_c01, cec2017_c04], comparisons: [mutation]}}
  quick: {runs: 5, only: {dim: 30, problems: [cec2017_c01, cec2017_c13], comparisons: [alone]}}

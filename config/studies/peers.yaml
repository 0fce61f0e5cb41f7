title: auto against Optuna, PyBADS and NGOpt, on held-out problems
description: >
  Problems of BOCoDe and of COCO's bbob-mixint. Their families were set aside before auto was tuned on those of the
  study peers-tuning. Optuna's Gaussian process stops at 50 evaluations, for its cost. On a noisy problem, a run's
  result is the true value of the design that its evaluations show to be best.
runs: 10
problems:
  - &continuous
    name: [bocode_borehole, bocode_dixon_price, bocode_egg_holder, bocode_hartmann, bocode_levy, bocode_mini_wing]
    label: "{name} at 20"
    suite: continuous-20
    budget: 20
  - &constrained
    name: [bocode_car, bocode_hartmann_constrained, bocode_heat_exchanger, bocode_himmelblau, bocode_speed_reducer, bocode_welded_beam]
    label: "{name} at 20"
    suite: constrained-20
    budget: 20
  - &mixed1
    name: [bocode_cocabo, bocode_concrete_beam, bocode_gear_train, bocode_hartmann_choices, bocode_pressure_vessel]
    label: "{name} at 20"
    suite: mixed-20
    budget: 20
  - &mixed2
    name: [mixint_f14, mixint_f22]
    dim: 10
    label: "{name} at 20"
    suite: mixed-20
    budget: 20
  - &noisy1
    name: [bocode_borehole, bocode_cocabo, bocode_hartmann, bocode_levy]
    params: {noise: 0.1}
    label: "{name}, noisy at 20"
    suite: noisy-20
    budget: 20
  - &noisy2
    name: [mixint_f14]
    dim: 5
    params: {noise: 0.1}
    label: "{name}, noisy at 20"
    suite: noisy-20
    budget: 20
  - {<<: *continuous, label: "{name} at 50", suite: continuous-50, budget: 50}
  - {<<: *constrained, label: "{name} at 50", suite: constrained-50, budget: 50}
  - {<<: *mixed1, label: "{name} at 50", suite: mixed-50, budget: 50}
  - {<<: *mixed2, label: "{name} at 50", suite: mixed-50, budget: 50}
  - {<<: *noisy1, label: "{name}, noisy at 50", suite: noisy-50, budget: 50}
  - {<<: *noisy2, label: "{name}, noisy at 50", suite: noisy-50, budget: 50}
  - {<<: *continuous, label: "{name} at 200", suite: continuous-200, budget: 200}
  - {<<: *constrained, label: "{name} at 200", suite: constrained-200, budget: 200}
  - {<<: *mixed1, label: "{name} at 200", suite: mixed-200, budget: 200}
  - {<<: *mixed2, label: "{name} at 200", suite: mixed-200, budget: 200}
  - {<<: *noisy1, label: "{name}, noisy at 200", suite: noisy-200, budget: 200}
  - {<<: *noisy2, label: "{name}, noisy at 200", suite: noisy-200, budget: 200}
algorithms:
  auto: auto
  Optuna GP: optuna-gp
  Optuna TPE: optuna-tpe
  PyBADS: pybads
  NGOpt: ngopt
comparisons:
  at-20:
    title: 20 evaluations
    algorithms: &five [auto, Optuna GP, Optuna TPE, PyBADS, NGOpt]
    suites: &at20 [continuous-20, constrained-20, mixed-20, noisy-20]
  at-50:
    title: 50 evaluations
    algorithms: *five
    suites: &at50 [continuous-50, constrained-50, mixed-50, noisy-50]
  at-200:
    title: 200 evaluations
    algorithms: &four [auto, Optuna TPE, PyBADS, NGOpt]
    suites: &at200 [continuous-200, constrained-200, mixed-200, noisy-200]
claims:
  - says: auto is first by mean rank at 20 evaluations.
    where: {suite: *at20}
    order: &first [auto, [Optuna GP, Optuna TPE, PyBADS, NGOpt]]
  - says: auto is first by mean rank at 50 evaluations.
    where: {suite: *at50}
    order: *first
  - says: auto is first by mean rank at 200 evaluations.
    where: {suite: *at200}
    order: &without [auto, [Optuna TPE, PyBADS, NGOpt]]
  - {says: auto is first on continuous problems at 20 and 50 evaluations., where: {suite: [continuous-20, continuous-50]}, order: *first}
  - {says: auto is first on continuous problems at 200 evaluations., where: {suite: continuous-200}, order: *without}
  - {says: auto is first on constrained problems at 20 and 50 evaluations., where: {suite: [constrained-20, constrained-50]}, order: *first}
  - {says: auto is first on constrained problems at 200 evaluations., where: {suite: constrained-200}, order: *without}
  - {says: auto is first on mixed problems at 20 and 50 evaluations., where: {suite: [mixed-20, mixed-50]}, order: *first}
  - {says: auto is first on mixed problems at 200 evaluations., where: {suite: mixed-200}, order: *without}
  - {says: auto is first on noisy problems at 20 and 50 evaluations., where: {suite: [noisy-20, noisy-50]}, order: *first}
  - {says: auto is first on noisy problems at 200 evaluations., where: {suite: noisy-200}, order: *without}
scales:
  smoke: {runs: 2, only: {problems: "mixint_f14 at 20", algorithms: [auto, Optuna TPE]}}
  quick: {runs: 3, only: {comparisons: at-20}}

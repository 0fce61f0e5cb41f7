title: The outside problems on which auto was developed
description: >
  The families of BOCoDe and of bbob-mixint that were used to design and tune auto. The study peers has the others.
runs: 5
problems:
  - &continuous
    name: [bocode_ackley, bocode_allison, bocode_beam_bending, bocode_branin, bocode_holder_table, bocode_rosenbrock, bocode_styblinski, bocode_wing]
    label: "{name} at 20"
    suite: continuous-20
    budget: 20
  - &constrained
    name: [bocode_cantilever, bocode_compressor, bocode_gardner, bocode_gramacy, bocode_keane, bocode_spring, bocode_thrust_bearing, bocode_truss]
    label: "{name} at 20"
    suite: constrained-20
    budget: 20
  - &mixed1
    name: [bocode_beam_profiles, bocode_branin_choices, bocode_cantilever_stepped, bocode_rosenbrock_choices, bocode_spring_helical, bocode_styblinski_choices]
    label: "{name} at 20"
    suite: mixed-20
    budget: 20
  - &mixed2
    name: [mixint_f07, mixint_f15, mixint_f21]
    dim: 10
    label: "{name} at 20"
    suite: mixed-20
    budget: 20
  - &noisy1
    name: [bocode_branin, bocode_rosenbrock_choices, bocode_styblinski, bocode_wing]
    params: {noise: 0.1}
    label: "{name}, noisy at 20"
    suite: noisy-20
    budget: 20
  - &noisy2
    name: [mixint_f01]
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
scales:
  smoke: {runs: 2, only: {problems: "mixint_f15 at 20", algorithms: [auto, Optuna TPE]}}
  quick: {runs: 3, only: {comparisons: at-20}}

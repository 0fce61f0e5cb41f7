"""The problems of BOCoDe that we name. None of them downloads data."""

from typing import NamedTuple

from surrobench.system.extras import Extra

TORCH, COCO = Extra("peers-torch", ("bocode", "torch")), Extra("peers", ("cocoex",))


class Source(NamedTuple):
    """A problem as BOCoDe has it."""

    name: str
    dim: int
    choices: bool = False  # whether its listed values are unordered; BOCoDe says that only in its text


BOCODE = {
    "bocode_ackley": Source("AckleyShifted", 10),
    "bocode_allison": Source("Allison", 3),
    "bocode_beam_bending": Source("EulerBernoulliBeamBending", 3),
    "bocode_beam_profiles": Source("EulerBeamMixed", 3, choices=True),
    "bocode_borehole": Source("Borehole", 8),
    "bocode_branin": Source("BraninShifted", 2),
    "bocode_branin_choices": Source("BraninCategorical", 3, choices=True),
    "bocode_cantilever": Source("CantileverBeam", 10),
    "bocode_cantilever_stepped": Source("SteppedCantileverBeam", 10),
    "bocode_car": Source("CarContinuous", 11),
    "bocode_cocabo": Source("CoCaBOFunc3C", 5, choices=True),
    "bocode_compressor": Source("CEC2020_p29", 4),
    "bocode_concrete_beam": Source("ReinforcedConcreteBeam", 3),
    "bocode_dixon_price": Source("DixonPriceShifted", 10),
    "bocode_egg_holder": Source("EggHolder", 2),
    "bocode_gardner": Source("GKXWC2", 2),
    "bocode_gear_train": Source("GearTrain", 4),
    "bocode_gramacy": Source("ConstrainedGramacy", 2),
    "bocode_hartmann": Source("HartmannShifted", 6),
    "bocode_hartmann_choices": Source("HartmannCat", 6, choices=True),
    "bocode_hartmann_constrained": Source("ConstrainedHartmann", 6),
    "bocode_heat_exchanger": Source("HeatExchanger", 8),
    "bocode_himmelblau": Source("CEC2020_p32", 5),
    "bocode_holder_table": Source("HolderTable", 2),
    "bocode_keane": Source("KeaneBumpFunction", 10),
    "bocode_levy": Source("LevyShifted", 10),
    "bocode_mini_wing": Source("MiniAeroWing", 3),
    "bocode_pressure_vessel": Source("PressureVessel", 4),
    "bocode_rosenbrock": Source("RosenbrockShifted", 10),
    "bocode_rosenbrock_choices": Source("Rosenbrock5Mixed", 5, choices=True),
    "bocode_speed_reducer": Source("SpeedReducerContinuous", 7),
    "bocode_spring": Source("CompressionSpring", 3),
    "bocode_spring_helical": Source("HelicalSpring", 3),
    "bocode_styblinski": Source("StyblinskiTangShifted", 10),
    "bocode_styblinski_choices": Source("StyblinskiTangCat", 10, choices=True),
    "bocode_thrust_bearing": Source("CEC2020_p25", 4),
    "bocode_truss": Source("ThreeTruss", 2),
    "bocode_welded_beam": Source("WeldedBeamSO", 4),
    "bocode_wing": Source("Wing", 10),
}

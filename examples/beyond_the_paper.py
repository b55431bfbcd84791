"""Strong coupling, spins above 1/2, a pulse sequence, and a long chain."""

import sympy

import oracle

t = sympy.Symbol("t")


def evolution(spins, state, *steps):
    system = oracle.SpinSystem(*spins)
    timed = [(oracle.wigner(system.operator(text)), duration) for text, duration in steps]
    return oracle.evolve_sequence(timed, oracle.wigner(system.operator(state)))


ab = evolution(["1/2"] * 2, "I1x + I2x", ("w1 I1z + w2 I2z + 2 pi J I1.I2", t))
for omega, intensity in ab.spectrum(ab.system.operator("I1+ + I2+")):
    print(f"AB line at {omega}: {intensity}")

quadrupolar = evolution([1], "Ix", ("q Iz^2", t))
print("spin 1:", quadrupolar)

mixed = evolution(["1/2", 1], "I1z", ("J I1.I2", t))
print("1/2 with 1, <I1z>:", mixed.expectation(mixed.system.operator("I1z")))

delay = ("w1 I1z + w2 I2z + 2 pi J I1z I2z", 1 / (4 * sympy.Symbol("J")))
inept = evolution(
    ["1/2"] * 2, "I1z", ("I1x", "pi/2"), delay, ("I1x + I2x", "pi"), delay, ("I1y + I2x", "pi/2")
)
print("INEPT:", inept)

shifts = [f"w{k} I{k}z" for k in range(1, 31)]
couplings = [f"2 pi J{k} I{k}z I{k + 1}z" for k in range(1, 30)]
chain = evolution(["1/2"] * 30, "I15x", (" + ".join(shifts + couplings), t))
print("30 spins:", chain)

"""The worked examples of Koczor, Zeier and Glaser, derived from Hamiltonian and state alone."""

import sympy

import oracle

t = sympy.Symbol("t")
CNOT = "omega (I1beta I2x + I1z/2)"


def evolution(name, spins, hamiltonian, state):
    system = oracle.SpinSystem(*["1/2"] * spins)
    W_H, W_rho = (oracle.wigner(system.operator(text)) for text in (hamiltonian, state))
    result = oracle.evolve(W_H, W_rho, t)
    print(f"{name}: {result}")
    return result


precession = evolution("precession", 1, "omega Iz", "Ix")
coherence = evolution("coherence", 1, "omega Iz", "I-")

doublet = evolution("scalar coupling", 2, "pi nu 2 I1z I2z", "I1x")
print("doublet:", doublet.spectrum(doublet.system.operator("I1+")))

flipped = evolution("CNOT on |beta alpha>", 2, CNOT, "|ba>")
unchanged = evolution("CNOT on |alpha alpha>", 2, CNOT, "|aa>")

bell = evolution("Bell state", 2, CNOT, "(|aa> + |ba>)/sqrt(2)")
for time in (0, sympy.pi / 2, sympy.pi):
    print(f"entropy at omega t = {time}:", float(bell.subs({"omega": 1, t: time}).entropy(1)))

triplet = evolution("three spins", 3, "pi nu (2 I1z I2z + 2 I2z I3z)", "I2x")
print("triplet:", triplet.spectrum(triplet.system.operator("I2+")))

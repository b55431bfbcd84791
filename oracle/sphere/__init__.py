"""The calculus witness: polynomials on spheres, their derivatives and integrals."""

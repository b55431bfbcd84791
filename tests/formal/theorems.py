"""How the report words each theorem of proofs/Statements.v: (name, title, formula) by scope."""

THEOREMS = {
    ("Spins 1/2", "Every number N of spins 1/2."): (
        ("result_3", "The differential star product", r"W_A \star W_B = W_{AB}"),
        ("associativity", "Associativity", r"(f \star g) \star h = f \star (g \star h)"),
        (
            "trace_of_star",
            "The trace of a product",
            r"W_1 \int W_A \star W_B = \operatorname{tr}(AB)",
        ),
        ("closedness", "The integral of a star product", r"W_1 \int f \star g = \int f g"),
        ("cyclicity", "The integral is cyclic", r"\int f \star g = \int g \star f"),
        ("result_4", "The Moyal equation is a sum over odd subsets of the spins", None),
        ("natural_hamiltonians", "Terms on one or two spins need single brackets only", None),
    ),
    ("The postulates", "Every number N of spins, each of any J."): (
        ("linearity", "Linearity", r"W_{cA + B} = c\,W_A + W_B"),
        ("tensors_to_harmonics", "Products of tensor operators become those of harmonics", None),
        ("inverse", "An integral recovers each matrix entry, so W is one-to-one", None),
        ("reality", "Reality", r"W_{A^\dagger} = W_A^*"),
        ("normalisation", "Normalisation", r"\int W_1 W_A = \operatorname{tr} A"),
        ("trace_as_integral", "The trace is an integral", r"W_1 \int W_A = \operatorname{tr} A"),
        ("traciality", "Traciality", r"\int W_A^* W_B = \operatorname{tr}(A^\dagger B)"),
        ("covariance", "Covariance on the generators", r"W_{[I_{k\alpha}, A]} = L_{k\alpha} W_A"),
    ),
    ("The engine's tables", "Every number N of spins, each with J up to 3."): (
        ("tables", "The engine's tensor operators and harmonics are those defined", None),
        ("table_star_product", "The star product from its tables", r"W_A \star W_B = W_{AB}"),
    ),
    ("Coupling coefficients", "Every j and m, with the ends of each range."): (
        ("cg_sum_ladders", "The ladder recurrences of the integer Clebsch-Gordan sum", None),
        ("cg_ladders", "The ladder recurrences and the sign of the coefficient", None),
        ("cg_orthogonality", "Coupled states are orthonormal", None),
        ("cg_completeness", "Coupled states are complete", None),
        ("racah_sum_recurrence", "The three-term recurrence of Racah's sum", None),
        ("six_j_recurrence", "The three-term recurrence of the 6j symbol", None),
    ),
}

"""What the paper says that no finite computation here decides: place, subject and reason."""

UNCHECKED = (
    (
        "Secs. 1.2 to 1.4, Table 1; Sec. 3.3; Appendices C and D",
        "What other publications contain, and how their methods compare",
        "It is about texts that were not read.",
    ),
    (
        "Sec. 1.1",
        "The flat Wigner function, its bound and its marginals, for every state",
        "The space has infinite dimension. A few states are in the ledger.",
    ),
    (
        "Secs. 1.5, 1.6 and 6, Table 2",
        "Novelty, usefulness, the cost of simulation, and negativity as a sign of quantumness",
        "These are judgements, conjectures or pointers to later sections.",
    ),
    (
        "Sec. 2.1.1",
        "That the deviation matrix is most useful at high temperature",
        "It is a remark on practice.",
    ),
    (
        "Secs. 3.1 to 3.5",
        "Statements for every J or every N, beyond the ranges given",
        "They need an argument, not a computation.",
    ),
    (
        "Sec. 3.4, after Result 4",
        "That terms with more brackets shrink exponentially",
        "No measure of their size is named.",
    ),
    (
        "Secs. 5.2.2 and 5.2.3",
        "The limit of large J: a matrix for φ, the flat kernel, delta functions, shrinking "
        "negative regions",
        "These are limits, with no sense of convergence named.",
    ),
    ("Appendix B", "The authors' Mathematica package", "It was not run."),
    (
        "All figures",
        "Shapes, colours, sizes and the curves of Fig. Figure7",
        "The text that was read has the captions but no images.",
    ),
)

import numpy.lib.format

from tests.files.capped import refusals_under_cap

TEXTS = {
    "deep.json": ('{"a":' * 100_000, "limit nesting"),
    "deep.txt": ("[" * 100_000, "too deep"),
    "wide.csv": ("0," * 200_000, "limit dimension"),
    "tall.csv": ("0,1\n" * 20_000, "limit dimension"),
    "wide.m": ("[" + "1," * 200_000 + "(1)]", "limit dimension"),
    "brackets.csv": ("0,1\n1," + "(" * 50_000, "not a number"),
    "comments.m": ("(*" * 20_000, "no rows"),
    "hexadecimal.csv": ("0,1\n1,0x" + "1" * 90_000, "not a number"),
    "exponent.csv": ("0,1\n1,1e999999999999", "limit exponent"),
    "roots.csv": (
        "0,1\n1,1/(" + "+".join(f"√{n}" for n in range(2, 40)) + ")",
        "not a number",
    ),
}


def test_oversized_files_are_refused_under_a_cap(tmp_path):
    for name, (text, _) in TEXTS.items():
        (tmp_path / name).write_text(text, "utf-8")
    with (tmp_path / "sparse").open("wb") as file:
        file.truncate(2**31)
    with (tmp_path / "forty_spins.npy").open("wb") as file:
        header = {"descr": "<c16", "fortran_order": False, "shape": (2**40, 2**40)}
        numpy.lib.format.write_array_header_1_0(file, header)
    causes = {name: cause for name, (_, cause) in TEXTS.items()}
    causes |= {"sparse": "limit file_bytes", "forty_spins.npy": "limit dimension"}

    script = "from oracle.files.matrices import read_matrix\n"
    script += "".join(f"attempt(read_matrix, {name!r})\n" for name in causes)
    for line, cause in zip(refusals_under_cap(script, tmp_path), causes.values(), strict=True):
        assert cause in line

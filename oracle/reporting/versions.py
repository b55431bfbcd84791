"""The versions that a report names."""

from importlib import metadata

from oracle.version import __version__


def versions(*distributions: str) -> dict[str, str]:
    """The version of spin-oracle, then that of each distribution named."""
    return {"spin-oracle": __version__} | {name: _installed(name) for name in distributions}


def _installed(distribution: str) -> str:
    try:
        return metadata.version(distribution)
    except metadata.PackageNotFoundError:
        return "unknown"

"""Testing laws on cases that Hypothesis draws and shrinks. The same seed draws the same cases."""

import zlib
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from tempfile import TemporaryDirectory
from unittest import mock

from hypothesis import HealthCheck, Phase, Verbosity, configuration, given, seed, settings
from hypothesis.internal.conjecture import providers

from oracle.errors import LimitError
from oracle.laws.law import Law, Refuted
from oracle.laws.operands import DEFAULT_SYSTEMS, Drawn, cases, is_dense
from oracle.laws.registry import all_laws
from oracle.laws.tally import Counterexample, Tally, counterexample, spins_text
from oracle.laws.thinning import thinned
from oracle.operators.internal import sum_terms
from oracle.operators.operator import Operator
from oracle.operators.system import SpinSystem
from oracle.phase_space.transform import WignerFunction
from oracle.workers import Advance, Tell, run_all, silently

# A law on plain numbers is cheap, and is not repeated for each system.
_EXAMPLES_PER_NUMERIC_EXAMPLE = 10


@dataclass(frozen=True)
class Sample:
    law: str
    system: SpinSystem | None
    seed: int
    examples: int
    shrink: bool


@contextmanager
def _isolated_hypothesis() -> Iterator[None]:
    """Hypothesis mixes constants from whatever source is loaded into its draws, and keeps files."""
    with ExitStack() as stack:
        configuration.set_hypothesis_home_dir(stack.enter_context(TemporaryDirectory()))
        stack.callback(configuration.set_hypothesis_home_dir, None)
        if hasattr(providers, "_get_local_constants"):
            empty = type(providers._local_constants)
            stack.enter_context(mock.patch.object(providers, "_get_local_constants", empty))
            providers.CONSTANTS_CACHE.cache.clear()
        yield


def _kinds(case: Drawn) -> set[tuple[str, str]]:
    system = case.system
    if system is None:
        return set()
    kinds = {
        ("system", spins_text(system)),
        ("Spins", f"N = {len(system)}, {'dense' if is_dense(system) else 'sparse'}"),
        ("Largest J", str(max(system.spins))),
        ("Mix of J", "mixed" if len(set(system.spins)) > 1 else "all equal"),
    }
    for argument in case.arguments:
        if isinstance(argument, Operator | WignerFunction):
            mirrored = (
                argument.adjoint() if isinstance(argument, Operator) else argument.conjugate()
            )
            kinds.add(("An operand is", "Hermitian" if mirrored == argument else "not Hermitian"))
            bodies = max(map(len, sum_terms(argument)), default=0)
            kinds.add(("An operand has terms on up to", f"{bodies} spins"))
    return kinds


def run_sample(sample: Sample, tell: Tell) -> Tally:
    tell(sample.law)
    law, outcome = all_laws()[sample.law], Tally()
    failures: list[tuple[Drawn, Refuted]] = []

    @seed(zlib.crc32(f"{sample.seed} {sample.law} {sample.system}".encode()))
    @settings(
        max_examples=sample.examples + 1,  # the first is the simplest, so its operands are alike
        phases=[Phase.generate, Phase.shrink] if sample.shrink else [Phase.generate],
        database=None,
        deadline=None,
        derandomize=False,
        report_multiple_bugs=False,
        suppress_health_check=list(HealthCheck),
        verbosity=Verbosity.quiet,
    )
    @given(cases(law, sample.system))
    def test(case: Drawn) -> None:
        if not failures:
            outcome.cases += 1
            outcome.drawn.update(_kinds(case))
        try:
            outcome.telling += law.check(*case.arguments)
        except Refuted as refutation:  # Hypothesis runs the smallest case last
            failures[:] = [(case, refutation)]
            raise Refuted from None

    with _isolated_hypothesis():
        try:
            test()
        except Exception as error:
            if isinstance(error, (LimitError, MemoryError)):
                raise
            # Making the operands runs the engine too, so a fault can show before the law does.
            message = f"drawing a case raised {type(error).__name__}: {error}"
            outcome.failure = Counterexample(message, sample.system, ())
    for case, refutation in failures:
        found = (case.arguments, refutation)
        outcome.failure = counterexample(
            law, case.system, *(thinned(law, *found) if sample.shrink else found)
        )
    return outcome


def sample_laws(
    laws: Sequence[Law],
    systems: Sequence[SpinSystem | None] = DEFAULT_SYSTEMS,
    *,
    seed: int = 0,
    examples: int = 2,
    shrink: bool = True,
    jobs: int | None = 1,
    advance: Advance = silently,
) -> dict[str, Tally]:
    """Test each law on `examples` cases for each system to which it applies."""
    samples = []
    for law in laws:
        if law.given is not None:
            samples.append(
                Sample(law.id, None, seed, examples * _EXAMPLES_PER_NUMERIC_EXAMPLE, shrink)
            )
        else:
            covered = [system for system in systems if system is None or law.applies(system)]
            samples += [Sample(law.id, system, seed, examples, shrink) for system in covered]
    outcomes = {law.id: Tally() for law in laws}
    for sample, outcome in zip(samples, run_all(run_sample, samples, jobs, advance), strict=True):
        outcomes[sample.law] += outcome
    return outcomes

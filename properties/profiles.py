"""How deep the properties go. Choose with `pytest properties --hypothesis-profile thorough`."""

from hypothesis import HealthCheck, settings

_COMMON = {"database": None, "deadline": None, "suppress_health_check": list(HealthCheck)}
PROFILES = {
    "quick": {"max_examples": 10, "derandomize": True},
    "thorough": {"max_examples": 100, "derandomize": False, "print_blob": True},
}


def register():
    for name, options in PROFILES.items():
        settings.register_profile(name, **_COMMON, **options)


def profile(times=1):
    """The settings that were chosen, or else "quick", with `times` as many examples.

    No profile is loaded here, since that would change the tests in other folders too.
    """
    is_chosen = any(settings.default is settings.get_profile(name) for name in PROFILES)
    chosen = settings.default if is_chosen else settings.get_profile("quick")
    return settings(chosen, max_examples=times * chosen.max_examples)

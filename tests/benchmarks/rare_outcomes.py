"""How often the 95% interval covers the exact ratio where rare large values decide it."""

from tests.rare_cases import SETTINGS, coverage, with_jackpots


def covering():
    cases = [(probability, count, 10_000) for probability in (1e-2, 1e-4, 1e-6) for count in (1, 10)]
    # One element at p = 0.01 keeps its plain draws, and needs more of them.
    for probability, count, trials in [(1e-2, 1, 100_000), *cases]:
        results = [coverage(with_jackpots(setting, probability, count), 200, trials) for setting in SETTINGS]
        covered = ", ".join(str(each.covered) for each in results)
        widths = ", ".join(f"{each.width:.1%}" for each in results)
        yield (
            f"Coverage with {count} rare at p = {probability:g}, {trials:,} draws: {', '.join(SETTINGS)}",
            f"{covered} of 200; widest {widths}",
            "180; 10%",
            all(each.covered >= 180 and each.width < 0.1 for each in results),
        )

"""How often the 95% interval covers the exact ratio where rare large values decide it."""

from tests.rare_cases import SETTINGS, coverage, with_jackpots


def covering():
    for probability in (1e-2, 1e-4, 1e-6):
        for count in (1, 10):
            results = [coverage(with_jackpots(setting, probability, count), 200) for setting in SETTINGS]
            covered = ", ".join(str(each.covered) for each in results)
            widths = ", ".join(f"{each.width:.1%}" for each in results)
            yield (
                f"Intervals that cover the ratio, {count} rare at p = {probability:g}: {', '.join(SETTINGS)}",
                f"{covered} of 200; widest {widths}",
                "180; 10%",
                all(each.covered >= 180 and each.width < 0.1 for each in results),
            )

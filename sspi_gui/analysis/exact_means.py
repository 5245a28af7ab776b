"""Two exact means, as fractions or as formulas, and how they are written."""

from typing import NamedTuple

from sspi_gui.model.formula import VARIABLE, Exact, divided, limit_at_zero
from sspi_gui.model.formula_text import EPSILON, expression_text, fraction_text, tex_text


class ExactMeans(NamedTuple):
    """The means of the policy and of the prophet. With a ``parameter`` they are formulas for small values of it."""

    algorithm: Exact
    optimum: Exact
    parameter: str | None = None

    @property
    def ratio(self) -> Exact | None:
        """E[prophet] / E[policy], or None if the policy collects nothing."""
        return divided(self.optimum, self.algorithm) if self.algorithm else None

    @property
    def limit(self) -> str | None:
        """The ratio's limit as the parameter goes to 0: a fraction, or ``inf``. None if both means are 0."""
        if self.ratio is None:
            return "inf" if self.optimum else None
        limit = limit_at_zero(self.ratio)
        return "inf" if limit is None else fraction_text(limit)

    def as_json(self) -> dict[str, str | None]:
        """The two means and their ratio, as expressions."""
        numbers = {"algorithm": self.algorithm, "optimum": self.optimum, "ratio": self.ratio}
        name = self.parameter or EPSILON
        return {key: None if number is None else expression_text(number, name) for key, number in numbers.items()}

    def as_tex(self) -> str:
        """A displayed formula that needs no package.

        >>> print(ExactMeans(2, 3).as_tex())
        \\[
          \\mathrm{E}[\\mathrm{OPT}] = 3, \\qquad
          \\mathrm{E}[\\mathrm{ALG}] = 2, \\qquad
          \\frac{\\mathrm{E}[\\mathrm{OPT}]}{\\mathrm{E}[\\mathrm{ALG}]} = \\frac{3}{2}
        \\]
        """
        name = self.parameter or EPSILON
        optimum = r"\mathrm{E}[\mathrm{OPT}]"
        algorithm = r"\mathrm{E}[\mathrm{ALG}]"
        lines = [f"{optimum} = {tex_text(self.optimum, name)}", f"{algorithm} = {tex_text(self.algorithm, name)}"]
        if self.ratio is not None:
            ratio = limit_at_zero(self.ratio)
            prefix = rf"\lim_{{{tex_text(VARIABLE, name)} \to 0^+}} " if self.parameter else ""
            value = r"\infty" if ratio is None else tex_text(ratio)
            lines.append(rf"{prefix}\frac{{{optimum}}}{{{algorithm}}} = {value}")
        return "\\[\n  " + ", \\qquad\n  ".join(lines) + "\n\\]"

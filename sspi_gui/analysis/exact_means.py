"""Two exact means, as fractions or as formulas, and how they are written."""

from typing import NamedTuple

from sspi_gui.model.formula import VARIABLE, Exact, divided, limit_at_zero
from sspi_gui.model.formula_text import EPSILON, expression_text, fraction_text, tex_lines, tex_text

_NEW_ROW = " \\\\[2ex]\n    "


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
        r"""A displayed formula that needs no package. Each equation has a line, so that it fits a narrow column.

        >>> print(ExactMeans(2, 3).as_tex())
        \[
          \begin{array}{r@{\;}l}
            \displaystyle \mathrm{E}[\mathrm{OPT}] & \displaystyle = 3, \\[2ex]
            \displaystyle \mathrm{E}[\mathrm{ALG}] & \displaystyle = 2, \\[2ex]
            \displaystyle \frac{\mathrm{E}[\mathrm{OPT}]}{\mathrm{E}[\mathrm{ALG}]} & \displaystyle = \frac{3}{2}
          \end{array}
        \]
        """
        name = self.parameter or EPSILON
        optimum = r"\mathrm{E}[\mathrm{OPT}]"
        algorithm = r"\mathrm{E}[\mathrm{ALG}]"
        equations = [(optimum, tex_lines(self.optimum, name)), (algorithm, tex_lines(self.algorithm, name))]
        if self.ratio is not None:
            ratio = limit_at_zero(self.ratio)
            prefix = rf"\lim_{{{tex_text(VARIABLE, name)} \to 0^+}} " if self.parameter else ""
            value = r"\infty" if ratio is None else tex_text(ratio)
            equations.append((rf"{prefix}\frac{{{optimum}}}{{{algorithm}}}", [value]))
        continued = _NEW_ROW + r"& \displaystyle \quad {} "
        rows = (rf"\displaystyle {left} & \displaystyle = {continued.join(lines)}" for left, lines in equations)
        body = f",{_NEW_ROW}".join(rows)
        return "\n".join([r"\[", r"  \begin{array}{r@{\;}l}", f"    {body}", r"  \end{array}", r"\]"])

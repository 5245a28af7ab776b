"""A user's own policy as a value that can be sent to a worker. Only ``load`` and ``classes`` run its code."""

import inspect
import pickle
import re
import sys
from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from functools import lru_cache
from hashlib import blake2b
from numbers import Real
from pathlib import Path
from types import ModuleType

from sspi_gui.algorithms.policy import Policy
from sspi_gui.algorithms.watchdog import Watchdog
from sspi_gui.model.errors import InputError, PolicyError, quoted, unknown

_FILE_POLICY = re.compile(r"(.+\.py)(?::(\w*))?", re.IGNORECASE | re.DOTALL)
# Importing a large library for the first time can take long.
_IMPORT_SECONDS = 20


def split_policy_name(name: str) -> tuple[str, str] | None:
    """The file and the class that a policy's name holds, or None for a built-in one.

    >>> split_policy_name("rules/mine.py:OwnSample"), split_policy_name("mine.py"), split_policy_name("truthful")
    (('rules/mine.py', 'OwnSample'), ('mine.py', ''), None)
    """
    found = _FILE_POLICY.fullmatch(name)
    return (found[1], found[2] or "") if found else None


@dataclass(frozen=True)
class PolicyCode(ABC):
    """A policy that is not built in. An empty ``class_name`` means the file's only policy."""

    path: str
    class_name: str

    @property
    def name(self) -> str:
        """What a scenario calls it."""
        return f"{self.path}:{self.class_name}" if self.class_name else self.path

    @property
    def file_name(self) -> str:
        """The file without its folder."""
        return Path(self.path).name

    @property
    def title(self) -> str:
        """What people call it."""
        return self.class_name or self.file_name

    @abstractmethod
    def classes(self) -> dict[str, type[Policy]]:
        """The policies that the code defines, by name."""

    def load(self) -> type[Policy]:
        """The policy's class. Raises InputError if there is none, or if it cannot be one."""
        classes = self.classes()
        if self.class_name and self.class_name not in classes:
            raise PolicyError(f"{self.file_name}: {unknown('policy', self.class_name, classes)}")
        leaves = [each for each in classes.values() if not any(each in other.__mro__[1:] for other in classes.values())]
        if not self.class_name and len(leaves) > 1:
            names = ", ".join(classes)
            example = f"{self.file_name}:{leaves[0].__name__}"
            raise PolicyError(f"{self.file_name} has the policies {names}. Name one, as in {example}.")
        return _checked(classes[self.class_name] if self.class_name else leaves[0], self.file_name)

    def portable(self) -> "PolicyCode":
        """The same policy in a form that another process can load."""
        return self


@dataclass(frozen=True)
class PolicySource(PolicyCode):
    """A Python file's text, which the user has agreed to run. A saved change makes another value."""

    text: str

    def classes(self) -> dict[str, type[Policy]]:
        module = _run_module(self.path, self.text)
        members = {name: each for name, each in vars(module).items() if isinstance(each, type)}
        policies = {name: each for name, each in members.items() if issubclass(each, Policy) and each is not Policy}
        own = {name: each for name, each in policies.items() if each.__module__ == module.__name__}
        if not own:
            raise PolicyError(f"{self.file_name} defines no policy: no class in it derives from sspi_gui.Policy.")
        return own


@dataclass(frozen=True)
class PolicyClass(PolicyCode):
    """A class that a script or a notebook has defined."""

    definition: type[Policy]

    @classmethod
    def of(cls, definition: type[Policy]) -> "PolicyClass":
        """Names it by its file. A notebook's class has none, and gets the name ``notebook.py``."""
        file = getattr(sys.modules.get(definition.__module__), "__file__", None) or ""
        return cls(
            str(Path(file if file.endswith(".py") else "notebook.py").resolve()), definition.__name__, definition
        )

    def classes(self) -> dict[str, type[Policy]]:
        return {self.class_name: self.definition}

    def portable(self) -> PolicyCode:
        # Imported late: few runs need it.
        import cloudpickle

        try:
            return PickledPolicy(self.path, self.class_name, cloudpickle.dumps(self.definition))
        except (pickle.PickleError, TypeError) as error:
            raise InputError(f"{self.title} cannot be sent to another process ({error}). Put it in a file.") from error


@dataclass(frozen=True)
class PickledPolicy(PolicyCode):
    """A script's or a notebook's class on its way to another process."""

    data: bytes

    def classes(self) -> dict[str, type[Policy]]:
        with Watchdog(self.title, _IMPORT_SECONDS):
            return {self.class_name: pickle.loads(self.data)}


@dataclass(frozen=True)
class UnapprovedPolicy(PolicyCode):
    """A Python file that a scenario names, and that nobody has agreed to run."""

    def classes(self) -> dict[str, type[Policy]]:
        raise InputError(
            f"The policy is the Python file {quoted(self.file_name)}, and opening a scenario never runs code. "
            "If you trust the file, name it: with --policy, with policy= in Python, or by Policy ▸ Open in the window."
        )


@dataclass(frozen=True)
class PolicyLibrary:
    """The policies that the user has named, and so agreed to run. A scenario can only refer to these."""

    codes: tuple[PolicyCode, ...] = ()

    def find(self, name: str) -> PolicyCode | None:
        """The code behind a policy's name, or None for a built-in one."""
        parts = split_policy_name(name)
        if parts is None:
            return None
        for code in self.codes:
            if code.name == name:
                return code
        for code in self.codes:
            if isinstance(code, PolicySource) and code.path == parts[0]:
                return replace(code, class_name=parts[1])
        return UnapprovedPolicy(*parts)

    def offered(self, current: PolicyCode | None) -> tuple[PolicyCode, ...]:
        """The policies to choose from or to compare, with the open one under the name that its scenario uses."""
        if current is None or current in self.codes:
            return self.codes
        others = (code for code in self.codes if code.path != current.path or (code.class_name and current.class_name))
        return (*others, current)

    def with_file(self, path: str, codes: tuple[PolicyCode, ...]) -> "PolicyLibrary":
        """With these in the place of all policies from that file."""
        return PolicyLibrary((*(code for code in self.codes if code.path != path), *codes))


NO_POLICIES = PolicyLibrary()


@lru_cache(maxsize=16)
def _run_module(path: str, text: str) -> ModuleType:
    module = ModuleType(f"sspi_policy_{blake2b(f'{path} {text}'.encode(errors='replace'), digest_size=6).hexdigest()}")
    module.__file__ = path
    # Dataclasses look their module up, and the file may import others that lie beside it.
    sys.modules[module.__name__] = module
    if (folder := str(Path(path).parent)) not in sys.path:
        sys.path.append(folder)
    with Watchdog(Path(path).name, _IMPORT_SECONDS):
        exec(compile(text, path, "exec", dont_inherit=True), vars(module))
    return module


def _checked(definition: type[Policy], file_name: str) -> type[Policy]:
    if definition.choose is Policy.choose:
        raise PolicyError(
            f"{file_name}: {definition.__name__} needs a method choose(self, rewards, accepted, arrived)."
        )
    for name in ("setup", "prepare", "choose"):
        method = getattr(definition, name)
        expected = list(inspect.signature(getattr(Policy, name)).parameters)
        try:
            inspect.signature(method).bind(*expected)
        except TypeError:
            line = f", line {method.__code__.co_firstlineno}" if hasattr(method, "__code__") else ""
            raise PolicyError(f"{file_name}{line}: it must be {name}({', '.join(expected)}).") from None
    if not (
        definition.time_limit is None or (isinstance(definition.time_limit, Real) and 0 < definition.time_limit < 1e9)
    ):
        raise PolicyError(f"{file_name}: time_limit must be a number of seconds above 0, or None.")
    return definition

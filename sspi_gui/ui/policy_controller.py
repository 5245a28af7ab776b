"""The user's own policies in the window: starting one, opening one, asking before one runs, and reloading it."""

import os
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QFileSystemWatcher, QObject, QTimer, Signal
from PySide6.QtWidgets import QFileDialog, QWidget

from sspi_gui.algorithms.options import Option
from sspi_gui.algorithms.user_policy import PolicyLibrary, PolicySource, UnapprovedPolicy
from sspi_gui.analysis.jobs import PolicyInfo, describe_policies
from sspi_gui.files.disk import write_text
from sspi_gui.files.policy_file import policy_template, read_policy
from sspi_gui.model.edits import set_options, set_policy
from sspi_gui.model.errors import InputError, quoted
from sspi_gui.model.numbers import exact_text
from sspi_gui.model.scenario import Scenario
from sspi_gui.ui.desktop import start_folder
from sspi_gui.ui.messages import choose_target, confirm, show_message
from sspi_gui.ui.state.document import Document
from sspi_gui.ui.state.query import Query
from sspi_gui.ui.state.worker_link import Priority, WorkerLink

_FILTER = "Python files (*.py)"
# An editor may write a file in several steps.
_SETTLE_MS = 150


class PolicyController(QObject):
    """Keeps the document's library of policies. It only reads their files: the worker runs them.

    ``described`` tells that ``info`` has changed.
    """

    described = Signal()

    def __init__(self, document: Document, worker: WorkerLink, window: QWidget) -> None:
        super().__init__(window)
        self._document = document
        self._window = window
        self._infos: dict[str, list[PolicyInfo]] = {}
        self._asking: set[str] = set()
        # Files that were saved since they were last described.
        self._reloaded: set[str] = set()
        self._describing: Query[list[PolicyInfo]] = Query(worker, "describe", Priority.RUN, describe_policies)
        self._describing.answered.connect(self._on_described)
        self._watcher = QFileSystemWatcher(self)
        self._settle = QTimer(self, singleShot=True, interval=_SETTLE_MS)
        self._settle.timeout.connect(self._reload)
        self._watcher.fileChanged.connect(self._on_file_changed)
        self._watcher.directoryChanged.connect(self._on_file_changed)
        document.changed.connect(self._on_document_changed)
        document.opened.connect(self._on_opened)
        self._watch()
        self._on_document_changed()

    @property
    def options(self) -> tuple[Option, ...]:
        """The options of the open policy. Those of a user's are known once the worker has described it."""
        if built_in := self._document.problem.built_in:
            return built_in.shown_options(bool(self._document.scenario.options))
        return self.info.options if self.info else ()

    @property
    def info(self) -> PolicyInfo | None:
        """What the worker has told of the open policy, if that is the user's own."""
        code = self._document.problem.policy.code
        infos = self._infos.get(code.path, []) if code else []
        return next((info for info in infos if code and code.class_name in ("", info.class_name)), None)

    @property
    def can_hide_options(self) -> bool:
        """Whether the open policy's options have sliders only while the scenario sets one."""
        built_in = self._document.problem.built_in
        return bool(built_in and built_in.hides_options)

    @property
    def shows_price_options(self) -> bool:
        """Whether the sliders that change the paper's prices are up."""
        return self.can_hide_options and bool(self.options)

    def toggle_price_options(self) -> None:
        """Brings up the sliders that change the paper's prices, or puts them away with their changes."""
        if self.shows_price_options:
            self._document.edit("Hide options", lambda scenario: replace(scenario, options=()))
        else:
            self._document.edit("Show options", partial(replace, options=self.options_at_rest))

    @property
    def options_at_rest(self) -> tuple[tuple[str, str], ...]:
        """The scenario's options when every slider is up and at its default."""
        built_in = self._document.problem.built_in
        options = built_in.shown_options(True) if built_in and built_in.hides_options else ()
        return tuple((option.name, exact_text(option.default)) for option in options)

    def new_from_template(self) -> None:
        """Writes the template where the user says, and opens it."""
        path = choose_target(self._window, "New policy", self._folder / "my_policy.py", _FILTER, ".py")
        if path is None:
            return
        try:
            if path.suffix.lower() != ".py":
                raise InputError(f"{quoted(path.name)} must end in .py.")
            write_text(path, policy_template())
        except InputError as error:
            show_message(self._window, "Not saved", str(error))
        else:
            self.open(path)

    def choose_and_open(self) -> None:
        """Asks for a Python file, and opens it."""
        if name := QFileDialog.getOpenFileName(self._window, "Open and run a policy", str(self._folder), _FILTER)[0]:
            self.open(Path(name))

    def open(self, path: Path) -> None:
        """Makes a file's policy the scenario's. The user has chosen to run it."""
        if code := self._approve(str(path)):
            current = self._document.problem.policy.code
            if current is None or current.path != code.path:
                self._document.edit("Change policy", partial(set_policy, policy=code.name))

    def ask_and_open(self, path: Path) -> None:
        """For a Python file that was dropped on the window, or opened as if it were a scenario."""
        self._ask(str(path), f"{path} is a Python program.", partial(self.open, path))

    def ask_about(self, scenarios: Iterable[Scenario]) -> None:
        """Asks whether to run each Python file that these scenarios name."""
        codes = (self._document.policies.find(scenario.policy) for scenario in scenarios)
        for path in dict.fromkeys(code.path for code in codes if isinstance(code, UnapprovedPolicy)):
            self._ask(
                path, f"What you opened names the Python program {path} as its policy.", partial(self._approve, path)
            )

    def ask_about_open_policy(self) -> None:
        """Asks whether to run the file that the open scenario names."""
        self.ask_about([self._document.scenario])

    @property
    def _folder(self) -> Path:
        """Where a file dialog starts."""
        codes = self._document.policies.codes
        latest = Path(codes[-1].path) if codes else self._document.path
        return latest.parent if latest else start_folder()

    def _ask(self, path: str, fact: str, run: Callable[[], object]) -> None:
        if path not in self._asking:
            self._asking.add(path)
            warning = "It can do all that you can on this computer, so run it only if you trust it."
            box = confirm(self._window, "Run this policy?", f"{fact}\n\n{warning}", "Run it", run)
            box.finished.connect(lambda: self._asking.discard(path))

    def _approve(self, path: str) -> PolicySource | None:
        try:
            code = read_policy(path)
        except InputError as error:
            show_message(self._window, "Cannot open", str(error))
            return None
        if any(each.path == code.path for each in self._document.policies.codes):
            self._reload()
        else:
            self._document.set_policies(self._document.policies.with_file(code.path, (code,)))
            self._watch()
        return code

    def _watch(self) -> None:
        """The folder too: many editors save by replacing the file, which ends the watch on it."""
        files = {code.path for code in self._document.policies.codes if isinstance(code, PolicySource)}
        wanted = {*files, *map(os.path.dirname, files)}.difference(self._watcher.files(), self._watcher.directories())
        if present := list(filter(os.path.exists, wanted)):
            self._watcher.addPaths(present)

    def _on_file_changed(self) -> None:
        self._settle.start()

    def _reload(self) -> None:
        self._watch()
        codes = []
        for code in self._document.policies.codes:
            # A file that is gone, or is just being written, keeps its last text.
            with suppress(InputError):
                if isinstance(code, PolicySource) and (text := read_policy(code.path).text) != code.text:
                    code = replace(code, text=text)
                    self._reloaded.add(code.path)
            codes.append(code)
        self._document.set_policies(PolicyLibrary(tuple(codes)))

    def _on_opened(self) -> None:
        # Later, so that the question stands over the scenario that it is about.
        QTimer.singleShot(0, self, self.ask_about_open_policy)

    def _on_document_changed(self) -> None:
        code = self._document.problem.policy.code
        if code is None or isinstance(code, UnapprovedPolicy):
            self._describing.drop()
        else:
            self._describing.ask(code)

    def _on_described(self) -> None:
        code = self._document.problem.policy.code
        infos = self._describing.current
        if code is None or infos is None:
            return
        self._infos[code.path] = infos
        if isinstance(code, PolicySource):
            self._list_classes(code, [info.class_name for info in infos])
        self.described.emit()

    def _list_classes(self, code: PolicySource, classes: list[str]) -> None:
        """Offers each policy of a file. The scenario follows a class or an option that the user has just removed."""
        names = classes if len(classes) > 1 else [""]
        codes = tuple(replace(code, class_name=name) for name in names)
        was_saved = code.path in self._reloaded
        self._reloaded.discard(code.path)
        self._document.set_policies(self._document.policies.with_file(code.path, codes))
        is_ambiguous = not code.class_name and len(classes) > 1
        if is_ambiguous or (was_saved and code.class_name not in ("", *classes)):
            self._document.edit("Change policy", lambda scenario: replace(scenario, policy=codes[-1].name))
        if was_saved and (info := self.info):
            gone = dict(self._document.scenario.options).keys() - {option.name for option in info.options}
            self._document.edit("Drop options", partial(set_options, options=dict.fromkeys(gone)))

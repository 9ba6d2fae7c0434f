"""What the writers of FRCS and FRED share: one number for each parameter, and an account."""

from collections.abc import Callable

from frcs.diagnostics import Diagnostic, Rule, Source, errors
from frcs.formats import codes
from frcs.formats.bounds import bounded
from frcs.model import Header, Layout, Parameter
from frcs.model.origin import ItemPath
from frcs.semantics.folding import IDLE_FIELDS, Unfoldable, fold, without_overlap
from frcs.semantics.quantities import NONE, of_parameter
from frcs.semantics.timing import Timing
from frcs.wording import counted, listed


class Losses:
    """The account of writing one layout in one format."""

    def __init__(self, layout: Layout, target: str) -> None:
        self.layout, self.target = layout, target
        self.diagnostics: list[Diagnostic] = []

    def dropped(self, owner: Layout | Parameter, path: ItemPath, what: str) -> None:
        self._add(codes.detail_lost, owner, path, f"{self.target} has no place for {what}.")

    def changed(self, owner: Layout | Parameter, path: ItemPath, how: str) -> None:
        self._add(codes.detail_changed, owner, path, f"{how}.")

    def comments(self, what: str = "", sources: list[Source] | None = None) -> None:
        """Report the comments of the YAML files that the layout was read from."""
        for source in self.layout.reading.yaml if sources is None else sources:
            from frcs.formats.yaml.comments import comments_in

            found = [
                (at, text) for at, text in comments_in(source) if "yaml-language-server" not in text
            ]
            for at, text in found[:1]:
                lost = counted(len(found), "YAML comment")
                message = f"{what or self.target} has no place for {lost} of this file."
                hint = "Text under the key comments is kept in every format."
                self.diagnostics.append(
                    codes.detail_lost.at(source.place(at, at + len(text)), message, hint)
                )

    def header(self) -> Header:
        """The layout's, with a list of what is left out, so that the file itself says so."""
        header, lost = self.layout.header, [found.parameter for found in errors(self.diagnostics)]
        note = f"Left out, since {self.target} cannot hold them: {listed(lost, most=len(lost))}."
        return header.replace(comments=f"{note}\n{header.comments}".strip()) if lost else header

    def _add(
        self, rule: Rule, owner: Layout | Parameter, path: ItemPath, message: str, hint: str = ""
    ) -> None:
        name = owner.name if isinstance(owner, Parameter) else None
        self.diagnostics.append(rule.at(owner.place(*path), message, hint, parameter=name))

    def single_numbers(
        self,
        obstacle: Callable[[Parameter], str | None],
        holds_text: Callable[[Parameter], bool] = lambda _: False,
        holds_overlap: bool = False,
    ) -> list[Parameter]:
        """The parameters that the format can hold, each with its parts folded into one number.

        `obstacle` says why a folded parameter would decode differently, if it would. Text that
        the format holds comes back as its characters' bits, with `text` still set.
        """
        layout, timing = self.layout, Timing(self.layout)
        if any(parameter.parts or parameter.text for parameter in layout.parameters):
            bounded(layout)  # folding expands
        self._drop_frame_details()
        kept = []
        for parameter in layout.parameters:
            try:
                whole = fold(parameter, timing)
                if not holds_overlap and not whole.change:
                    whole = without_overlap(whole.parameter)
                folded = whole.parameter
                if parameter.text and holds_text(parameter):
                    folded = folded.replace(text=True, conversions=[])
                if reason := obstacle(folded):
                    raise Unfoldable(reason)
            except Unfoldable as error:
                self.leave_out(parameter, str(error))
            else:
                kept.append((parameter, folded, whole.change))
        gone = {p.name for p in layout.parameters} - {p.name for p, _, _ in kept}
        result = []
        for parameter, folded, change in kept:
            if folded.superframe and folded.superframe.counter in gone:
                self.leave_out(parameter, "its cycle counter is left out")
            else:
                result.append(self._drop_details(parameter, folded, change))
        return result

    def _drop_frame_details(self) -> None:
        self.comments()
        if self.layout.packing:
            what = "the packing (word_size), which frcs can detect"
            self.dropped(self.layout, ("packing",), what)
        if self.layout.frame_counter:
            what = "the frame counter's bits above those that give the superframe cycle"
            self.dropped(self.layout, ("frame_counter",), what)

    def _drop_details(self, parameter: Parameter, folded: Parameter, change: str) -> Parameter:
        if change:
            self.changed(parameter, ("parts",), change)
        if parameter.text and not folded.text:
            what = "a text value, so it is written as a described conversion"
            self.dropped(parameter, ("text",), what)
        for hint in ("sync", "unwrap"):
            if getattr(parameter, hint) or getattr(folded, hint):
                what = f"the repair hint {hint}, so its values will lack that repair"
                self.dropped(parameter, (hint,), what)
        if parameter.quantity:
            folded = folded.replace(quantity="")
            inferred = of_parameter(folded)
            if (inferred.quantity.name if inferred else NONE) != parameter.quantity:
                self.dropped(parameter, ("quantity",), "its quantity")
        return folded

    def leave_out(self, parameter: Parameter, reason: str) -> None:
        message = f"it would decode to other numbers in {self.target}: {reason}."
        holders = "JSON holds" if reason == IDLE_FIELDS else "YAML and JSON hold"
        split = "--split writes it as its parts. " * (reason != IDLE_FIELDS)
        hint = f"{split}{holders} it whole. --allow-loss leaves it out."
        self._add(codes.values_lost, parameter, (), message, hint)

"""Places in an FRCS file, worked out only when a finding needs one."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

from frcs.diagnostics import Place, Source
from frcs.formats.frcs.parser import STARTS, Section, parse
from frcs.formats.frcs.tree import Items, Token, leaves
from frcs.formats.regulation_fields import ITEM_FIELD
from frcs.model.origin import ItemPath, Origin


class TreeOrigin(Origin):
    def __init__(
        self, source: Source, keyword: Token, items: Items | None = None, fields: Sequence[str] = ()
    ) -> None:
        """`fields` are the names of a parameter's user-defined fields in the file."""
        self.source, self.keyword, self._items, self.fields = source, keyword, items, fields

    @cached_property
    def items(self) -> Items:
        """A parameter's block is parsed again: to keep all tokens costs more than that."""
        if self._items is not None:
            return self._items
        block = next(parse(self.source.ended, self.keyword.start, STARTS[1]))
        assert isinstance(block, Section) and block.items is not None
        if ITEM_FIELD in self.fields:
            index = self.fields.index(ITEM_FIELD)
            block.items["item"] = next(iter(block.items["user_fields"][index:]), None)
        return block.items

    def place(self, path: ItemPath) -> Place:
        node: Any = self.items
        for key in path:
            try:
                child = None if isinstance(node, str) else node[key]
            except (LookupError, TypeError):
                child = None
            if not child:
                break
            node = child
        tokens = [] if node is self.items else [token for _, token in leaves(node)]
        tokens = tokens or [self.items.get("name", self.keyword)]
        end = max(token.start + len(token) for token in tokens)
        return self.source.place(min(token.start for token in tokens), end)

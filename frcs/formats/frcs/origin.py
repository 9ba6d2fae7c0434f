"""Places in an FRCS file, worked out only when a finding needs one."""

from functools import cached_property
from typing import Any

from frcs.diagnostics import Place, Source
from frcs.formats.frcs.parser import STARTS, Section, parse
from frcs.formats.frcs.tree import Items, Token, leaves
from frcs.model.origin import ItemPath, Origin


class TreeOrigin(Origin):
    def __init__(self, source: Source, items: Items | None, keyword: Token) -> None:
        """A plain parameter has no items until they are asked for."""
        self.source, self._items, self.keyword = source, items, keyword

    @cached_property
    def items(self) -> Items:
        return self._items or self._read(itemised=False)

    @cached_property
    def itemised(self) -> Items:
        """A parameter's items with a token for each field of each sample."""
        return self._read(itemised=True) or self.items

    def _read(self, itemised: bool) -> Items:
        block = next(parse(self.source.ended, self.keyword.start, STARTS[1], itemised))
        return (block.items if isinstance(block, Section) else None) or {}

    def place(self, path: ItemPath) -> Place:
        root = self.itemised if path[:1] == ("samples",) else self.items
        node: Any = root
        for key in path:
            try:
                child = None if isinstance(node, str) else node[key]
            except (LookupError, TypeError):
                child = None
            if not child:
                break
            node = child
        tokens = [] if node is root else [token for _, token in leaves(node)]
        tokens = tokens or [root.get("name", self.keyword)]
        end = max(token.start + len(token) for token in tokens)
        return self.source.place(min(token.start for token in tokens), end)

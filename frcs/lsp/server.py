"""The protocol: requests in, answers out. What is known of a document is in `Document`."""

import asyncio
from collections.abc import Callable, Iterator

from lsprotocol import types
from pygls.lsp.server import LanguageServer

from frcs import __version__
from frcs.diagnostics import CATALOGUE, Diagnostic, Place, Severity
from frcs.errors import UsageError
from frcs.lint.settings import forget_settings
from frcs.lsp import hover
from frcs.lsp.document import Document

_PAUSE = 0.15
"""Seconds without a keystroke before a document is checked."""

_SEVERITIES = {
    Severity.ERROR: types.DiagnosticSeverity.Error,
    Severity.WARNING: types.DiagnosticSeverity.Warning,
    Severity.INFO: types.DiagnosticSeverity.Information,
}
_REPLACEMENTS: dict[str, tuple[str, Callable[[str], str]]] = {
    "S101": ('Write "1.0"', lambda _: '"1.0"'),
    "S301": ("Remove the white space", lambda text: f'"{text[1:-1].strip()}"'),
}

# Whole texts are sent, because FRCS may have line ends and characters that upset line counting.
server = LanguageServer(
    "frcs", __version__, text_document_sync_kind=types.TextDocumentSyncKind.Full
)
_documents: dict[str, Document] = {}


def _document(uri: str) -> Document:
    opened = server.workspace.get_text_document(uri)
    if uri not in _documents or _documents[uri].text != opened.source:
        _documents[uri] = Document(opened.source, opened.path, opened.language_id)
    return _documents[uri]


def _position(document: Document, line: int, column: int) -> types.Position:
    lines = document.source.lines
    before = lines[line - 1][: column - 1] if line <= len(lines) else ""
    return types.Position(line - 1, server.workspace.position_codec.client_num_units(before))


def _range(document: Document, place: Place) -> types.Range:
    return types.Range(_position(document, *place[1:3]), _position(document, *place[3:]))


def _cursor(document: Document, position: types.Position) -> tuple[int, int]:
    text = "".join(document.source.lines[position.line : position.line + 1])
    units = column = 0
    while column < len(text) and units < position.character:
        units += server.workspace.position_codec.client_num_units(text[column])
        column += 1
    return position.line + 1, column + 1


def _diagnostic(uri: str, document: Document, found: Diagnostic) -> types.Diagnostic:
    others = [found.related] if found.related else []
    return types.Diagnostic(
        range=_range(document, found.place),
        message=f"{found.message}\n{found.hint}".strip(),
        severity=_SEVERITIES[found.severity],
        code=found.code,
        source="frcs",
        related_information=[
            types.DiagnosticRelatedInformation(
                types.Location(uri, _range(document, o.place)), o.message
            )
            for o in others
        ],
    )


def _findings(document: Document) -> list[Diagnostic]:
    try:
        return document.diagnostics
    except UsageError as error:  # faulty settings must not pass for a clean file
        return [Diagnostic("R004", Severity.ERROR, str(error), document.source.place())]


def _publish(uri: str) -> None:
    forget_settings()
    document = _document(uri)
    found = [_diagnostic(uri, document, each) for each in _findings(document)]
    version = server.workspace.get_text_document(uri).version
    server.text_document_publish_diagnostics(types.PublishDiagnosticsParams(uri, found, version))


@server.feature(types.TEXT_DOCUMENT_DID_OPEN)
def opened(params: types.DidOpenTextDocumentParams) -> None:
    _publish(params.text_document.uri)


@server.feature(types.TEXT_DOCUMENT_DID_SAVE)
def saved(params: types.DidSaveTextDocumentParams) -> None:
    _documents.pop(params.text_document.uri, None)  # the settings may have changed
    _publish(params.text_document.uri)


@server.feature(types.TEXT_DOCUMENT_DID_CHANGE)
async def changed(params: types.DidChangeTextDocumentParams) -> None:
    await asyncio.sleep(_PAUSE)
    uri = params.text_document.uri
    if server.workspace.get_text_document(uri).version == params.text_document.version:
        _publish(uri)


@server.feature(types.TEXT_DOCUMENT_DID_CLOSE)
def closed(params: types.DidCloseTextDocumentParams) -> None:
    _documents.pop(params.text_document.uri, None)
    server.text_document_publish_diagnostics(
        types.PublishDiagnosticsParams(params.text_document.uri, [])
    )


@server.feature(types.TEXT_DOCUMENT_HOVER)
def hovered(params: types.HoverParams) -> types.Hover | None:
    document = _document(params.text_document.uri)
    if (found := document.token_at(*_cursor(document, params.position))) is None:
        return None
    content = types.MarkupContent(types.MarkupKind.Markdown, hover.explain(document, *found))
    return types.Hover(content, _range(document, document.place(found[1])))


@server.feature(types.TEXT_DOCUMENT_DOCUMENT_SYMBOL)
def outline(params: types.DocumentSymbolParams) -> list[types.DocumentSymbol]:
    document = _document(params.text_document.uri)
    return [
        types.DocumentSymbol(
            name=tokens[2][1:-1].strip() or "(no name)",
            detail="".join(token[1:-1] for token in tokens[3:4]),
            kind=types.SymbolKind.Field,
            range=_range(document, document.place(tokens[0], tokens[-1])),
            selection_range=_range(document, document.place(tokens[2])),
        )
        for (tokens,) in document.blocks
        if tokens[0].type == "PARAMETER" and len(tokens) > 2
    ]


@server.feature(types.TEXT_DOCUMENT_DEFINITION)
def definition(params: types.DefinitionParams) -> types.Location | None:
    document = _document(params.text_document.uri)
    found = document.token_at(*_cursor(document, params.position))
    if (
        found
        and found[1].type == "CYCLE_COUNTER_NAME"
        and (counter := document.parameter(found[1][1:-1]))
    ):
        return types.Location(params.text_document.uri, _range(document, counter.place("name")))
    return None


def _reformatted(document: Document) -> list[types.TextEdit]:
    if document.canonical in (None, document.text):
        return []
    end = types.Position(len(document.source.lines), 0)
    return [types.TextEdit(types.Range(types.Position(0, 0), end), document.canonical or "")]


@server.feature(types.TEXT_DOCUMENT_FORMATTING)
def formatting(params: types.DocumentFormattingParams) -> list[types.TextEdit]:
    return _reformatted(_document(params.text_document.uri))


@server.feature(
    types.TEXT_DOCUMENT_CODE_ACTION,
    types.CodeActionOptions(code_action_kinds=[types.CodeActionKind.QuickFix]),
)
def quick_fixes(params: types.CodeActionParams) -> list[types.CodeAction]:
    uri = params.text_document.uri
    document = _document(uri)
    lines = range(params.range.start.line + 1, params.range.end.line + 2)
    actions: dict[str, types.CodeAction] = {}
    for found in _findings(document) if document.format == "frcs" else []:
        for title, edits in _fixes(document, found) if found.line in lines else ():
            action = types.CodeAction(
                title, types.CodeActionKind.QuickFix, [], edit=types.WorkspaceEdit({uri: edits})
            )
            action = actions.setdefault(title, action)
            action.diagnostics = [*(action.diagnostics or []), _diagnostic(uri, document, found)]
    return list(actions.values())


def _fixes(document: Document, found: Diagnostic) -> Iterator[tuple[str, list[types.TextEdit]]]:
    if CATALOGUE[found.code].fixable and (edits := _reformatted(document)):
        yield "Rewrite the file in canonical form", edits
    if found.code in _REPLACEMENTS and (at := document.token_at(found.line, found.column)):
        title, mend = _REPLACEMENTS[found.code]
        is_counter = at[1].type == "PARAMETER_NAME" and any(
            token.type == "CYCLE_COUNTER_NAME" and token == at[1]
            for block in document.blocks
            for token in block.tokens
        )
        if (text := mend(at[1])) != '""' and not is_counter:  # others refer to it as it is
            yield title, [types.TextEdit(_range(document, found.place), text)]

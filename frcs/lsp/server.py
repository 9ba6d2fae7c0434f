"""The protocol: requests in, answers out. What is known of a document is in `Document`."""

import asyncio
import re
from collections.abc import Callable, Iterator
from pathlib import Path

from lsprotocol import types
from pygls.lsp.server import LanguageServer
from pygls.uris import to_fs_path

from frcs import __version__
from frcs.diagnostics import CATALOGUE, Diagnostic, Place, Severity, Source
from frcs.errors import UsageError
from frcs.formats.autofix import FORMATTED
from frcs.formats.frcs.fields import FIELDS
from frcs.formats.library import Files, Library
from frcs.lint import display
from frcs.lint.settings import forget_settings
from frcs.lsp import hover, keys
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
_formatted: set[str] = set()
"""The documents for which formatting has been offered one by one."""


def _document(uri: str) -> Document:
    opened = server.workspace.get_text_document(uri)
    if uri not in _documents or _documents[uri].text != opened.source:
        unsaved = {d.path.resolve(): d.text.encode(errors="replace") for d in _documents.values()}
        library = Library(Files(unsaved))
        _documents[uri] = Document(opened.source, opened.path, opened.language_id, library)
    return _documents[uri]


def _position(source: Source, line: int, column: int) -> types.Position:
    before = source.lines[line - 1][: column - 1] if line <= len(source.lines) else ""
    return types.Position(line - 1, server.workspace.position_codec.client_num_units(before))


def _range(place: Place) -> types.Range:
    return types.Range(_position(place.source, *place[1:3]), _position(place.source, *place[3:]))


def _location(uri: str, document: Document, place: Place) -> types.Location:
    if place.source.path != document.source.path:
        uri = Path(place.source.archive or place.source.path).absolute().as_uri()
    return types.Location(uri, _range(place))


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
        range=_range(found.place),
        message="\n".join([found.message, *display.details(found, document.path.name)]),
        severity=_SEVERITIES[found.severity],
        code=found.code,
        source="frcs",
        related_information=[
            types.DiagnosticRelatedInformation(_location(uri, document, o.place), o.message)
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
    if server.workspace.get_text_document(uri).language_id != "frcs":
        _offer_formatting(uri, document.format in FORMATTED)
    found = [_diagnostic(uri, document, each) for each in _findings(document)]
    version = server.workspace.get_text_document(uri).version
    server.text_document_publish_diagnostics(types.PublishDiagnosticsParams(uri, found, version))


def _refresh(changed: Path | None = None) -> None:
    """Check again the open documents that depend on a file; or every one."""
    for uri, document in list(_documents.items()):
        if changed is None or (changed != document.path and document.depends_on(changed)):
            del _documents[uri]
            _publish(uri)


@server.feature(types.INITIALIZE)
def initialize(_: types.InitializeParams) -> None:
    if not _registers_formatting():  # then it is offered for every document
        server.feature(types.TEXT_DOCUMENT_FORMATTING)(formatting)


def _registers_formatting() -> bool:
    """Whether the editor lets formatting be offered for some documents only."""
    own = server.client_capabilities.text_document
    return bool(own and own.formatting and own.formatting.dynamic_registration)


def _register_formatting(id: str, documents: dict[str, str]) -> None:
    offer = types.Registration(
        id, types.TEXT_DOCUMENT_FORMATTING, {"documentSelector": [documents]}
    )
    server.client_register_capability(types.RegistrationParams([offer]))


def _offer_formatting(uri: str, is_layout: bool) -> None:
    """Only for layouts. VS Code stops formatting on save wherever two formatters are on offer."""
    if is_layout == (uri in _formatted) or not _registers_formatting():
        return
    _formatted.symmetric_difference_update({uri})
    if is_layout:
        pattern = re.sub(r"[][{}*?]", r"[\g<0>]", Path(to_fs_path(uri) or "").as_posix())
        _register_formatting(uri, {"scheme": "file", "pattern": pattern})
    else:
        withdrawal = types.Unregistration(uri, types.TEXT_DOCUMENT_FORMATTING)
        server.client_unregister_capability(types.UnregistrationParams([withdrawal]))


@server.feature(types.INITIALIZED)
def initialized(_: types.InitializedParams) -> None:
    if _registers_formatting():  # the capabilities have been sent, and stay without it
        server.feature(types.TEXT_DOCUMENT_FORMATTING)(formatting)
        _register_formatting("frcs", {"scheme": "file", "language": "frcs"})
    workspace = server.client_capabilities.workspace
    watching = workspace and workspace.did_change_watched_files
    if watching and watching.dynamic_registration:
        # A base, a baseline or a table of required parameters may have any name.
        files = types.DidChangeWatchedFilesRegistrationOptions([types.FileSystemWatcher("**/*")])
        wish = types.Registration("files", types.WORKSPACE_DID_CHANGE_WATCHED_FILES, files)
        server.client_register_capability(types.RegistrationParams([wish]))


@server.feature(types.WORKSPACE_DID_CHANGE_WATCHED_FILES)
def changed_outside(params: types.DidChangeWatchedFilesParams) -> None:
    for path in {Path(to_fs_path(change.uri) or "") for change in params.changes}:
        _refresh(None if path.suffix == ".toml" else path)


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
        _refresh(_document(uri).path)


@server.feature(types.TEXT_DOCUMENT_DID_CLOSE)
def closed(params: types.DidCloseTextDocumentParams) -> None:
    if document := _documents.pop(params.text_document.uri, None):
        _refresh(document.path)  # its unsaved text counts no longer
    _offer_formatting(params.text_document.uri, False)
    server.text_document_publish_diagnostics(
        types.PublishDiagnosticsParams(params.text_document.uri, [])
    )


@server.feature(types.TEXT_DOCUMENT_HOVER)
def hovered(params: types.HoverParams) -> types.Hover | None:
    document = _document(params.text_document.uri)
    cursor = _cursor(document, params.position)
    if found := document.token_at(*cursor):
        text, where = hover.explain(document, *found), _range(document.place(found[1]))
        return types.Hover(types.MarkupContent(types.MarkupKind.Markdown, text), where)
    if document.format == "yaml" and (said := hover.explain_yaml(document, *cursor)):
        return types.Hover(types.MarkupContent(types.MarkupKind.Markdown, said))
    return None


@server.feature(types.TEXT_DOCUMENT_INLAY_HINT)
def field_names(params: types.InlayHintParams) -> list[types.InlayHint]:
    """FRCS's fields have only their order to tell them apart."""
    document = _document(params.text_document.uri)
    starts = [*document.source.line_starts, len(document.source.text)]
    lines = (params.range.start.line, params.range.end.line + 1)
    start, stop = (starts[min(line, len(starts) - 1)] for line in lines)
    return [
        types.InlayHint(
            _range(document.place(token)).start,
            hover.label(token),
            types.InlayHintKind.Parameter,
            padding_right=True,
        )
        for (tokens,) in document.blocks
        if tokens[-1].start >= start and tokens[0].start < stop
        for token in tokens
        if token.type in FIELDS and token != '""' and start <= token.start < stop
    ]


@server.feature(types.TEXT_DOCUMENT_COMPLETION)
def complete(params: types.CompletionParams) -> list[types.CompletionItem]:
    document = _document(params.text_document.uri)
    if document.format != "yaml":
        return []
    offset = document.source.offset(*_cursor(document, params.position))
    return [
        types.CompletionItem(text.removesuffix(": "), detail=meaning, insert_text=text)
        for text, meaning in keys.completions(document.source.text, offset, document.layout).items()
    ]


@server.feature(types.TEXT_DOCUMENT_DOCUMENT_SYMBOL)
def outline(params: types.DocumentSymbolParams) -> list[types.DocumentSymbol]:
    document = _document(params.text_document.uri)
    return [
        types.DocumentSymbol(
            name.strip() or "(no name)", types.SymbolKind.Field, _range(whole), _range(own), detail
        )
        for name, detail, whole, own in document.outline()
    ]


@server.feature(types.TEXT_DOCUMENT_DEFINITION)
def definition(params: types.DefinitionParams) -> types.Location | None:
    uri = params.text_document.uri
    document = _document(uri)
    place = document.definition(*_cursor(document, params.position))
    return _location(uri, document, place) if place else None


def _reformatted(document: Document) -> list[types.TextEdit]:
    if document.canonical in (None, document.text):
        return []
    end = types.Position(len(document.source.lines), 0)
    return [types.TextEdit(types.Range(types.Position(0, 0), end), document.canonical or "")]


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
    for found in _findings(document):
        for title, edits in _fixes(document, found) if found.line in lines else ():
            action = types.CodeAction(
                title, types.CodeActionKind.QuickFix, [], edit=types.WorkspaceEdit({uri: edits})
            )
            action = actions.setdefault(title, action)
            action.diagnostics = [*(action.diagnostics or []), _diagnostic(uri, document, found)]
    return list(actions.values())


def _fixes(document: Document, found: Diagnostic) -> Iterator[tuple[str, list[types.TextEdit]]]:
    for fix in found.fixes:
        where = _range(document.source.place(fix.start, fix.stop))
        yield fix.title, [types.TextEdit(where, fix.text)]
    mendable = document.format == "frcs" and CATALOGUE[found.code].fixable
    if mendable and (edits := _reformatted(document)):
        yield "Rewrite the file in canonical form", edits
    if found.code in _REPLACEMENTS and (at := document.token_at(found.line, found.column)):
        title, mend = _REPLACEMENTS[found.code]
        is_counter = at[1].type == "PARAMETER_NAME" and any(
            token.type == "CYCLE_COUNTER_NAME" and token == at[1]
            for block in document.blocks
            for token in block.tokens
        )
        if (text := mend(at[1])) != '""' and not is_counter:  # others refer to it as it is
            yield title, [types.TextEdit(_range(found.place), text)]

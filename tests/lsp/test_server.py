"""The server, driven by pygls's client over stdio."""

import asyncio

from lsprotocol import types
from pygls.lsp.client import LanguageClient

from tests.support import FRCS, frcs_text, parameter, steps, yaml_text

TEXT = frcs_text(
    parameter("Counter", "1,9,1 4\nWORD_OFFSET"),
    parameter(
        names='"Speed \U0001f6eb","","",False,,"",""',
        cycles='"Counter",3',
        conversion=steps("POLYNOMIAL:0 0.25"),
    ),
)


def position(text, needle):
    before = text[: text.index(needle)].split("\n")
    return types.Position(len(before) - 1, len(before[-1].encode("utf-16-le")) // 2)


async def variants(client, folder, opened, published):
    base = yaml_text("- {name: P, unit: kt, part: {word: 2, gain: 2}}")
    (folder / "base.yaml").write_text(base)
    text = "extends: base.yaml\nparameters:\n  - name: P\n    part: {bias: 7, sign: no}\n"
    document, found = await opened("variant.yaml", text)
    assert not found

    async def ask(what, params, needle):
        request = getattr(client, f"text_document_{what}_async")
        return await request(params(document, position(text, needle)))

    assert "after the gain" in (await ask("hover", types.HoverParams, "ias")).contents.value
    assert "2 x + 7" in (await ask("hover", types.HoverParams, "P\n")).contents.value
    for needle, line in (("base.yaml", 0), ("P\n", position(base, "P,").line)):
        target = await ask("definition", types.DefinitionParams, needle)
        assert (target.uri, target.range.start.line) == ((folder / "base.yaml").as_uri(), line)
    for needle, offered, absent in (
        ("ign", "lsb", "unit"),
        ("no}", "yes", "lsb"),
        ("art", "unit", "yes"),
    ):
        labels = [item.label for item in await ask("completion", types.CompletionParams, needle)]
        assert offered in labels
        assert absent not in labels
    (symbol,) = await client.text_document_document_symbol_async(
        types.DocumentSymbolParams(document)
    )
    assert symbol.name == "P"

    (folder / "base.yaml").write_text(base.replace("word: 2", "word: 99"))
    event = types.FileEvent((folder / "base.yaml").as_uri(), types.FileChangeType.Changed)
    client.workspace_did_change_watched_files(types.DidChangeWatchedFilesParams([event]))
    (found,) = await published.get()
    assert (found.code, found.range.start) == ("S402", position(text, "P\n"))
    assert found.related_information[0].location.uri == event.uri


async def session(folder):
    client, published = LanguageClient("test", "1"), asyncio.Queue()

    @client.feature(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)
    def take(params):
        published.put_nowait(params.diagnostics)

    async def opened(name, text):
        uri = (folder / name).as_uri()
        client.text_document_did_open(
            types.DidOpenTextDocumentParams(types.TextDocumentItem(uri, "", 1, text))
        )
        return types.TextDocumentIdentifier(uri), await published.get()

    await client.start_io(*FRCS, "lsp")
    await client.initialize_async(types.InitializeParams(types.ClientCapabilities()))
    client.initialized(types.InitializedParams())

    document, (wide, case) = await opened("a.frcs", TEXT)
    assert (wide.code, case.code, case.range.start) == ("R009", "R007", position(TEXT, "False"))

    hover = await client.text_document_hover_async(
        types.HoverParams(document, position(TEXT, "0.25"))
    )
    assert hover.contents.value.startswith("**Coefficient** A1: multiplies x")
    hover = await client.text_document_hover_async(
        types.HoverParams(document, position(TEXT, "9,1 4"))
    )
    assert hover.contents.value.startswith("**Word Number** of sample 1")

    symbols = await client.text_document_document_symbol_async(types.DocumentSymbolParams(document))
    assert [symbol.name for symbol in symbols[3:5]] == ["Sync 4", "Counter"]

    target = await client.text_document_definition_async(
        types.DefinitionParams(document, position(TEXT, 'ounter",3'))
    )
    assert target.range.start == position(TEXT, '"Counter"')

    formatting = types.DocumentFormattingParams(document, types.FormattingOptions(4, True))
    (edit,) = await client.text_document_formatting_async(formatting)
    assert edit.new_text == TEXT.replace("False", "FALSE")
    (action,) = await client.text_document_code_action_async(
        types.CodeActionParams(document, case.range, types.CodeActionContext([case]))
    )
    assert list(action.edit.changes[document.uri]) == [edit]

    typed = types.TextDocumentContentChangeWholeDocument(TEXT.replace("1,9,1 4", "1,9,"))
    client.text_document_did_change(
        types.DidChangeTextDocumentParams(
            types.VersionedTextDocumentIdentifier(2, document.uri), [typed]
        )
    )
    assert [found.code for found in await published.get()] == ["R001", "R007"]
    assert not await client.text_document_formatting_async(formatting)

    (folder / "frcs.toml").write_text('ignore = ["S513"]')
    _, (found,) = await opened(
        "b.yaml", text := yaml_text("- {name: P, part: {word: 99, sign: yes}}")
    )
    assert (found.code, found.range.start) == ("S402", position(text, "99"))
    assert not (await opened("ci.yaml", "jobs: {}"))[1]

    for name, fixes in (('"Speed', 1), ('"Counter', 0)):  # the counter is referred to by name
        spaced, found = await opened(f"{fixes}.frcs", TEXT.replace(name, f'" {name[1:]}'))
        (space,) = (each for each in found if each.code == "S301")
        actions = await client.text_document_code_action_async(
            types.CodeActionParams(spaced, space.range, types.CodeActionContext([space]))
        )
        assert sum("white space" in action.title for action in actions) == fixes

    whole = types.Range(types.Position(0, 0), types.Position(999, 0))
    hints = await client.text_document_inlay_hint_async(types.InlayHintParams(spaced, whole))
    at = position(TEXT.replace('"Counter', '" Counter'), "9,1 4")
    assert [hint.label for hint in hints if hint.position == at] == ["word:"]

    await variants(client, folder, opened, published)
    await client.shutdown_async(None)
    client.exit(None)
    assert await client._server.wait() == 0
    await client.stop()


def test_an_editing_session(tmp_path):
    asyncio.run(asyncio.wait_for(session(tmp_path), 60))

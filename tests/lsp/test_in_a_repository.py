"""The server with a baseline, and beside another formatter of YAML."""

import asyncio
import subprocess

from lsprotocol import types
from pygls.lsp.client import LanguageClient

import frcs
from frcs.lsp.keys import completions
from tests.support import FRCS, yaml_text

OLD = yaml_text("- {name: Roll,   part: {word: 3, sign: yes}}")
CAPABILITIES = types.ClientCapabilities(
    text_document=types.TextDocumentClientCapabilities(
        formatting=types.DocumentFormattingClientCapabilities(dynamic_registration=True)
    )
)


async def session(folder):
    client, published, offered = LanguageClient("test", "1"), asyncio.Queue(), {}

    @client.feature(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)
    def take(params):
        published.put_nowait([(found.code, found.range.start.line) for found in params.diagnostics])

    @client.feature(types.CLIENT_REGISTER_CAPABILITY)
    def register(params):
        offered.update({each.id: each.register_options for each in params.registrations})

    @client.feature(types.CLIENT_UNREGISTER_CAPABILITY)
    def unregister(params):
        del offered[params.unregisterations[0].id]

    async def opened(name, text):
        document = types.TextDocumentItem((folder / name).as_uri(), "yaml", 1, text)
        client.text_document_did_open(types.DidOpenTextDocumentParams(document))
        return await published.get()

    await client.start_io(*FRCS, "lsp")
    answer = await client.initialize_async(types.InitializeParams(CAPABILITIES))
    client.initialized(types.InitializedParams())
    assert not answer.capabilities.document_formatting_provider
    assert await opened("ci.yaml", "jobs: {}") == []
    assert offered.pop("frcs") == {"documentSelector": [{"scheme": "file", "language": "frcs"}]}
    assert offered == {}

    assert await opened("a[1].yaml", OLD + "- {name: Yaw, part: {word: 99}}") == [("S402", 5)]
    ((selector,),) = (options["documentSelector"] for options in offered.values())
    assert selector["pattern"] == f"{folder.as_posix()}/a[[]1[]].yaml"
    document = types.TextDocumentIdentifier((folder / "a[1].yaml").as_uri())
    formatting = types.DocumentFormattingParams(document, types.FormattingOptions(2, True))
    (edit,) = await client.text_document_formatting_async(formatting)
    assert "Roll, part" in edit.new_text

    (folder / "accepted").write_text("")
    event = types.FileEvent((folder / "accepted").as_uri(), types.FileChangeType.Changed)
    client.workspace_did_change_watched_files(types.DidChangeWatchedFilesParams([event]))
    assert await published.get() == [("S513", 4), ("S402", 5)]

    client.text_document_did_close(types.DidCloseTextDocumentParams(document))
    assert (await published.get(), offered) == ([], {})
    await client.shutdown_async(None)
    client.exit(None)
    await client.stop()


def test_only_new_findings_are_shown_and_only_layouts_are_formatted(tmp_path):
    (tmp_path / "a[1].yaml").write_text(OLD)
    (tmp_path / "frcs.toml").write_text('baseline = "accepted"')
    record = [*FRCS, "validate", ".", "--write-baseline", "accepted"]
    subprocess.run(record, cwd=tmp_path, check=True, capture_output=True)
    asyncio.run(asyncio.wait_for(session(tmp_path), 60))


def test_the_regulation_and_its_items_are_completed(tmp_path):
    def offers(text, layout=None):
        return completions(text, len(text), layout)

    assert "regulation: " in offers("aircraft: A\nreg")
    assert "fly_by_wire: " in offers("regulation:\n  built: 2005-06-01\n  ")
    assert list(offers("regulation:\n  name: ")) == ["14cfr121"]
    assert "item: " in offers("parameters:\n  - name: A\n    ")
    for text in ("parameters:\n  - item: ", "regulation:\n  not_installed: [59, "):
        assert offers(text)["2"].lower() == "pressure altitude"
    (tmp_path / "own.toml").write_text('title = "Ours"\n[items.A1]\ntitle = "Speed"\n')
    (tmp_path / "a.yaml").write_text(yaml_text("regulation: {name: own.toml}"))
    assert offers("parameters:\n  - item: ", frcs.load(tmp_path / "a.yaml")) == {"A1": "Speed"}

// Starts `frcs lsp`, or says how to install it.
const { execFile } = require("node:child_process");
const os = require("node:os");
const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

const INSTALL =
  'Install it with: pip install "frcs[lsp] @ git+URL", where URL is that of its repository. ' +
  "If it is not on the PATH, set frcs.path.";

// Windows looks for a program in the working folder first, which must not be the workspace.
const options = { cwd: os.homedir() };

let client;
let fault; // why the server cannot run, until that has been said

/** Run the server with no input. It then ends at once, and well if all that it needs is there. */
function tryOut(command) {
  return new Promise((resolve) => {
    const child = execFile(command, ["lsp"], options, (error, _, said) => {
      if (error?.code === "ENOENT") resolve(`The program ${command} was not found. ${INSTALL}`);
      else resolve(error ? `${command} lsp does not start. ${said.trim() || INSTALL}` : undefined);
    });
    child.stdin.on("error", () => {}).end();
  });
}

/** Most YAML files are no layouts, and whoever opens one should not be troubled. */
function complain(document) {
  const isYaml = document.languageId === "yaml";
  const isLayout = isYaml
    ? /^(words_per_second|aircraft):/m.test(document.getText())
    : document.languageId === "frcs";
  if (fault && isLayout) {
    vscode.window.showErrorMessage(fault, "Open settings").then((chosen) => {
      if (chosen) vscode.commands.executeCommand("workbench.action.openSettings", "frcs.path");
    });
    fault = undefined;
  }
}

async function start() {
  await deactivate();
  const command = vscode.workspace.getConfiguration("frcs").get("path") || "frcs";
  fault = await tryOut(command);
  if (fault) return vscode.workspace.textDocuments.forEach(complain);
  const documentSelector = ["frcs", "yaml"].map((language) => ({ scheme: "file", language }));
  client = new LanguageClient("frcs", "FRCS", { command, args: ["lsp"], options }, { documentSelector });
  await client.start();
}

async function activate(context) {
  context.subscriptions.push(
    vscode.commands.registerCommand("frcs.restart", start),
    vscode.workspace.onDidOpenTextDocument(complain),
    vscode.workspace.onDidChangeConfiguration((event) => event.affectsConfiguration("frcs") && start()),
  );
  await start();
}

async function deactivate() {
  if (client?.isRunning()) await client.stop();
  client = undefined;
}

module.exports = { activate, deactivate };

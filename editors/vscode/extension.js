// Starts `apertium-build lsp` once an Apertium file is open, and tells it which folders are trusted.
"use strict";

const os = require("os");
const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

const FILES = [
  "**/*.{dix,metadix,lsx,lrx,metalrx,arx,crx,t1x,t2x,t3x,t4x,lexc,lexd,twol,twoc,rlx,cg3,rtx}",
  "**/apertium-*.{lex,tsx,mtx}",
  "**/modes.xml",
  "**/apertium-*/test/*.tsv",
].map((pattern) => ({ scheme: "file", pattern }));

let client;
// Starts and stops happen one after another.
let lastChange = Promise.resolve();

function trustedFolders(settings) {
  const open = vscode.workspace.isTrusted ? vscode.workspace.workspaceFolders ?? [] : [];
  return [...open.map((folder) => folder.uri.fsPath), ...settings.get("trustedFolders")];
}

async function startIfNeeded() {
  const isNeeded = vscode.workspace.textDocuments.some((each) => vscode.languages.match(FILES, each));
  if (client || !isNeeded) return;
  const settings = vscode.workspace.getConfiguration("apertium");
  const command = settings.get("command");
  const args = ["lsp", ...trustedFolders(settings).map((folder) => `--trust=${folder}`)];
  // Not the workspace's folder, where a relative name could find a program of its own.
  const server = { command, args, options: { cwd: os.homedir() } };
  client = new LanguageClient("apertium", "Apertium", server, { documentSelector: FILES });
  try {
    await client.start();
  } catch {
    vscode.window.showErrorMessage(
      `"${command} lsp" did not start. Run it in a terminal to see why. ` +
        "If it starts there, give its whole path in the setting apertium.command.",
    );
  }
}

async function stop() {
  if (client?.isRunning()) await client.stop();
  client = undefined;
}

function inTurn(...steps) {
  for (const step of steps) lastChange = lastChange.then(step, step);
  return lastChange;
}

exports.activate = (context) => {
  const restart = () => inTurn(stop, startIfNeeded);
  context.subscriptions.push(
    vscode.workspace.onDidOpenTextDocument(() => inTurn(startIfNeeded)),
    vscode.workspace.onDidGrantWorkspaceTrust(restart),
    vscode.workspace.onDidChangeWorkspaceFolders(restart),
    vscode.workspace.onDidChangeConfiguration((event) => {
      if (event.affectsConfiguration("apertium")) restart();
    }),
  );
  return inTurn(startIfNeeded);
};

exports.deactivate = () => inTurn(stop);

// Why a word came out as it did, and the lines that it comes from.

import * as add from "./add.js";
import { ask, find, make, rows, stream } from "./common.js";

const COLOURS = { translated: "good", unknown: "lost" };
const ADDABLE = ["unknown", "trimmed", "untranslated"];

// {word, position, output, edit}: the position counts code points of the text, or of the output.
let chosen = null;
let opener = null;

export const isAbout = (position) => chosen?.position === position && !chosen.output;

export function open(word, button) {
  [chosen, opener] = [word, button];
  add.close();
  find("#answer").replaceChildren(make("h3", make("bdi", word.word)), make("p.quiet", "Looking it up…"));
  showChoice();
  refresh();
}

export function close() {
  chosen = null;
  add.close();
  showChoice();
}

// A word of the translation may be gone once a stage is edited, or after a build.
export const closeIfAboutOutput = () => chosen?.output && close();

export async function refresh() {
  if (!chosen) return;
  const asked = (chosen = { ...chosen });
  const answer = await ask("/why", { ...asked, mode: find("#mode").value, text: find("#text").value });
  if (asked !== chosen) return;
  find("#answer").replaceChildren(...(answer.error ? [make("pre.bad", answer.error)] : answer.words.map(article)));
  const lacking = answer.words?.find((each) => ADDABLE.includes(each.status));
  if (lacking) add.open(lacking.word);
  else add.closeUnlessUsed();
  if (chosen.output && !chosen.edit) followSource(answer.words ?? []);
}

// A build moves the words of the translation, but not those of the text.
function followSource(words) {
  const same = [...find("#words").children].filter((button) => button.textContent === words[0]?.word);
  if (words.length !== 1 || same.length !== 1) return;
  chosen = { word: words[0].word, position: Number(same[0].dataset.position), output: false };
  showChoice();
}

function showChoice() {
  find("#why").hidden = !chosen;
  for (const button of find("#words").children) button.setAttribute("aria-pressed", isAbout(Number(button.dataset.position)));
}

function article(word) {
  const code = (text) => make("code", { dir: "ltr" }, stream(text));
  const toCopy = (text) => make("code.to-copy", { dir: "ltr" }, source(text));
  return make(
    "article",
    make("h3", make("bdi", word.word), " ", make(`span.badge.${COLOURS[word.status] ?? "bad"}`, word.heading)),
    rows([
      word.analyses.length && [word.analyses.length > 1 ? "readings" : "reading", word.analyses.map(code)],
      word.translation && ["translation", code(word.translation)],
      word.other_translations?.length && ["other translations", word.other_translations.map(code)],
      ...word.findings.map((finding) => [
        finding.dictionary === "bidix" && word.translation ? "a reading is lost" : "to fix",
        make("span", code(finding.unit), ": ", finding.message),
        finding.entry_to_add && finding.cause !== "out-of-date" && toCopy(finding.entry_to_add),
      ]),
      ...word.entries.map((entry) => [
        entry.role,
        make("code.place.quiet", entry.place),
        make("code", { dir: "ltr" }, source(entry.text)),
      ]),
    ]),
    word.messages.map((text) => make("pre.lost", text)),
  );
}

// A line of a dictionary, with its words isolated from the markup around them.
const source = (line) => line.split(/([\p{L}\p{M}\u200c]+)/u).map((part, at) => (at % 2 ? make("bdi", part) : part));

function dismiss() {
  const hadFocus = find("#why").contains(document.activeElement);
  close();
  if (hadFocus) (opener?.isConnected ? opener : find("#text")).focus();
}

find("#close-why").addEventListener("click", dismiss);
document.addEventListener("keydown", (event) => event.key === "Escape" && dismiss());

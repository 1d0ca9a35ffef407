// The text, its translation, and the stages between them.

import { ask, find, make, markOf, notify, refill, roam, stream } from "./common.js";
import * as why from "./why.js";

// A question that has taken this long is not waited for, since a stage may have hung.
const PATIENCE = 2000;

const [text, mode, output, addTest] = ["#text", "#mode", "#output", "#add-test"].map(find);
let whole = { stages: [], output: "" };
// The stages whose output the user has replaced, in their order: [{stage, output}].
let edits = [];
let [latest, isBusy, isWanted, isWholeStale, timer] = [0, false, false, true, undefined];

// Translates anew, as after a build. One question is out at a time, however fast the typing.
export function refresh() {
  isWholeStale = true;
  request();
}

export function tryText(given, name) {
  // A corpus of apertium-regtest is named after its mode, as eng-cat-pending is.
  const fitting = [...mode.options].map((option) => option.value).filter((each) => `${name}-`.startsWith(`${each}-`));
  if (fitting.length) mode.value = fitting.sort().at(-1);
  text.value = given;
  text.focus();
  changed();
}

function changed() {
  edits = [];
  why.close();
  sessionStorage.setItem("text", text.value);
  if (mode.value) sessionStorage.setItem("mode", mode.value);
  refresh();
}

function request() {
  isWanted = true;
  if (!isBusy) send();
}

async function send() {
  const number = ++latest;
  const release = () => {
    clearTimeout(timer);
    isBusy = false;
    if (isWanted) send();
  };
  [isBusy, isWanted, timer] = [true, false, setTimeout(release, PATIENCE)];
  const [wasStale, asked] = [isWholeStale, edits.at(-1)];
  isWholeStale = false;
  let first = whole;
  if (!text.value.trim() || !mode.value) first = { stages: [], output: "" };
  else if (wasStale) first = await ask("/translate", { mode: mode.value, text: text.value });
  let last = { stages: [], ...first };
  for (const edit of [...edits]) {
    const rest = await ask("/resume", { mode: mode.value, ...edit });
    last = { ...rest, stages: [...last.stages.slice(0, edit.stage + 1), ...(rest.stages ?? [])] };
  }
  if (number !== latest) return;
  whole = { stages: [], ...first };
  if (asked?.stage === edits.at(-1)?.stage) show(last);
  if (isBusy) release();
}

function show(last) {
  find("#error").textContent = last.error ?? "";
  find("#error").hidden = !last.error;
  find("#output-label").textContent = edits.length ? "Translation, from your edit" : "Translation";
  addTest.disabled = Boolean(edits.length || last.error || !last.output);
  showOutput(last.output ?? "", last.is_stream);
  showWords(whole.stages.find((each) => each.stage === "analyser")?.output ?? "");
  showStages(last.stages);
}

const codePoints = (string) => [...string].length;

function showOutput(translation, isStream) {
  output.dir = isStream ? "ltr" : "auto";
  if (isStream) return refill(output, make("code", stream(translation)));
  const parts = translation.split(/([*@#]?[\p{L}\p{N}][\p{L}\p{N}\p{M}\u200c\u200d]*(?:['’·-][\p{L}\p{N}\p{M}]+)*)/u);
  let end = 0;
  refill(output, parts.map((part, at) => {
    // The word's last letter, since its first may be a mark.
    const position = (end += codePoints(part)) - 1;
    if (at % 2 === 0) return part;
    const onclick = (event) => why.open({ word: part, position, output: true, edit: edits.at(-1) }, event.target);
    return make(`span.${markOf(part)}`, { role: "button", tabindex: at === 1 ? 0 : -1, onclick }, part);
  }));
}

function showWords(analysed) {
  const units = [...analysed.matchAll(/\\[^]|\^((?:\\[^]|[^\\/$])*)\/(\*?)/g)];
  const words = units.filter((unit) => /[\p{L}\p{N}]/u.test(unit[1] ?? ""));
  const typed = text.value.trim();
  let end = 0;
  find("#words-row").hidden = !words.length;
  refill(find("#words"), words.map(([, escaped, star], at) => {
    const word = escaped.replace(/\\([^])/g, "$1");
    // The analyser may have changed the spaces in a multiword.
    let start = -1;
    for (const piece of word.split(" ")) {
      const found = typed.indexOf(piece, end);
      if (found >= 0) [start, end] = [start < 0 ? found : start, found + piece.length];
    }
    const position = codePoints(typed.slice(0, start < 0 ? end + 1 : start));
    const chosen = { word, position, output: false };
    const attributes = { tabindex: at ? -1 : 0, "data-position": position, "aria-pressed": why.isAbout(position) };
    return make(star ? "button.lost" : "button", { ...attributes, onclick: (event) => why.open(chosen, event.target) }, word);
  }));
}

function showStages(stages) {
  const list = find("#stages");
  find("#no-stages").hidden = stages.length > 0;
  // A row that is being edited stays in place, and with it the cursor.
  stages.forEach((stage, position) => {
    const old = list.children[position];
    if (edits.some((edit) => edit.stage === position) && old?.matches(".edited")) return;
    const [row, hadFocus] = [stageRow(stage, position), old?.contains(document.activeElement)];
    if (old) old.replaceWith(row);
    else list.append(row);
    if (hadFocus) row.querySelector("button").focus({ preventScroll: true });
  });
  while (list.children.length > Math.max(stages.length, (edits.at(-1)?.stage ?? -1) + 1)) list.lastChild.remove();
}

function stageRow(stage, position) {
  const onclick = (event) => startEditing(event.target.parentElement, stage, position);
  return make(
    stage.mark ? "li.marked" : "li",
    make("span.stage-name", { title: stage.command }, stage.stage),
    make("div.stream", { dir: "ltr" }, stream(stage.output)),
    make("button", { "aria-label": `Edit the output of ${stage.stage}`, onclick }, "Edit"),
    stage.mark && make("p.small.bad", `The first ${stage.mark} comes from here: ${stage.command}`),
    stage.messages && make("pre.messages.lost", stage.messages),
  );
}

function startEditing(row, stage, position) {
  // Edits above this stage stay. Those below it were of text that it no longer gives.
  const replace = (...edit) => {
    edits = [...edits.filter((each) => each.stage < position), ...edit];
    why.closeIfAboutOutput();
    request();
  };
  const undo = () => replace();
  const box = make("textarea", {
    dir: "ltr",
    spellcheck: false,
    "aria-label": `The output of ${stage.stage}`,
    oninput: () => replace({ stage: position, output: box.value }),
    onkeydown: (event) => event.key === "Escape" && undo(),
  });
  box.value = stage.output;
  row.className = "edited";
  row.replaceChildren(row.firstChild, box, make("button", { title: "Escape", onclick: undo }, "Undo"));
  box.focus();
  replace({ stage: position, output: stage.output });
}

text.value ||= sessionStorage.getItem("text") ?? "";
text.addEventListener("input", changed);
mode.addEventListener("change", changed);
addTest.addEventListener("click", async () => notify(await ask("/add-test", { mode: mode.value, text: text.value })));
[output, find("#words")].forEach(roam);

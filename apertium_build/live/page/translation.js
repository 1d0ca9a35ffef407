// The text, its translation, and the stages between them.

import { ask, find, make, markOf, notify, refill, roam, stream } from "./common.js";
import * as why from "./why.js";

// A question that has taken this long is not waited for, since a stage may have hung.
const PATIENCE = 2000;

const [text, mode, output, addTest] = ["#text", "#mode", "#output", "#add-test"].map(find);
let whole = { stages: [], output: "" };
// The stage whose output the user has replaced: {position, output}.
let edit = null;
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
  edit = null;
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
  const [wasStale, asked] = [isWholeStale, edit];
  isWholeStale = false;
  let first = whole;
  if (!text.value.trim() || !mode.value) first = { stages: [], output: "" };
  else if (wasStale) first = await ask("/translate", { mode: mode.value, text: text.value });
  const rest = asked && (await ask("/resume", { mode: mode.value, stage: asked.position, output: asked.output }));
  if (number !== latest) return;
  whole = { stages: [], ...first };
  if (asked?.position === edit?.position) show(rest);
  if (isBusy) release();
}

function show(rest) {
  const last = rest ?? whole;
  const stages = rest ? [...whole.stages.slice(0, edit.position + 1), ...(rest.stages ?? [])] : whole.stages;
  find("#error").textContent = last.error ?? "";
  find("#error").hidden = !last.error;
  find("#output-label").textContent = rest ? "Translation, from your edit" : "Translation";
  addTest.disabled = Boolean(rest || last.error || !last.output);
  showOutput(last.output ?? "");
  showWords(whole.stages.find((each) => each.stage === "analyser")?.output ?? "");
  showStages(stages);
}

function showOutput(translation) {
  const isStream = /\^.*\$/.test(translation);
  output.dir = isStream ? "ltr" : "auto";
  if (isStream) return refill(output, make("code", stream(translation)));
  const parts = translation.split(/([*@#]?[\p{L}\p{N}][\p{L}\p{N}\p{M}\u200c\u200d]*(?:['’·-][\p{L}\p{N}\p{M}]+)*)/u);
  refill(output, parts.map((part, at) => {
    if (at % 2 === 0) return part;
    const onclick = (event) => why.open({ word: part, output: true }, event.target);
    return make(`span.${markOf(part)}`, { role: "button", tabindex: at === 1 ? 0 : -1, onclick }, part);
  }));
}

function showWords(analysed) {
  const units = [...analysed.matchAll(/\\[^]|\^((?:\\[^]|[^\\/$])*)\/(\*?)/g)];
  const words = units.filter((unit) => /[\p{L}\p{N}]/u.test(unit[1] ?? ""));
  find("#words-row").hidden = !words.length;
  refill(find("#words"), words.map(([, escaped, star], at) => {
    const word = escaped.replace(/\\([^])/g, "$1");
    const onclick = (event) => why.open({ word, output: false }, event.target);
    const attributes = { tabindex: at ? -1 : 0, "aria-pressed": why.isAbout(word), onclick };
    return make(star ? "button.lost" : "button", attributes, word);
  }));
}

function showStages(stages) {
  const list = find("#stages");
  find("#no-stages").hidden = stages.length > 0;
  // The row that is being edited stays in place, and with it the cursor.
  stages.forEach((stage, position) => {
    const old = list.children[position];
    if (edit?.position === position && old?.matches(".edited")) return;
    const [row, hadFocus] = [stageRow(stage, position), old?.contains(document.activeElement)];
    if (old) old.replaceWith(row);
    else list.append(row);
    if (hadFocus) row.querySelector("button").focus({ preventScroll: true });
  });
  while (list.children.length > Math.max(stages.length, edit ? edit.position + 1 : 0)) list.lastChild.remove();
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
  const hadEdit = edit !== null;
  const undo = () => {
    edit = null;
    show(null);
  };
  const box = make("textarea", {
    dir: "ltr",
    spellcheck: false,
    "aria-label": `The output of ${stage.stage}`,
    oninput: () => {
      edit = { position, output: box.value };
      request();
    },
    onkeydown: (event) => event.key === "Escape" && undo(),
  });
  box.value = stage.output;
  edit = { position, output: stage.output };
  row.className = "edited";
  row.replaceChildren(row.firstChild, box, make("button", { title: "Escape", onclick: undo }, "Undo"));
  box.focus();
  if (hadEdit) request();
}

text.value ||= sessionStorage.getItem("text") ?? "";
text.addEventListener("input", changed);
mode.addEventListener("change", changed);
addTest.addEventListener("click", async () => notify(await ask("/add-test", { mode: mode.value, text: text.value })));
[output, find("#words")].forEach(roam);

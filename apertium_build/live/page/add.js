// The form that adds an unknown or trimmed word to the dictionaries that lack it.

import { ask, counted, find, make, notify, refill, rows } from "./common.js";

// How long after the last key a typed word is looked up.
const PAUSE = 250;

const [form, typed, translation, button] = ["#add", "#add-word", "#add-translation", "#add-button"].map(find);
let word = null;
// The candidates that are chosen, and the question whose answer is shown.
let [source, targetKey, proposed] = [null, "", null];
let [latest, timer, isPair, isUsed] = [0, undefined, false, false];

export function open(unknown) {
  if (word === unknown) return;
  close();
  [word, form.hidden] = [unknown, false];
  askCandidates();
}

export function close() {
  [word, source, targetKey, proposed, form.hidden] = [null, null, "", null, true];
  isUsed = false;
  latest++;
  form.reset();
  for (const part of form.querySelectorAll(".candidates, #add-result")) part.replaceChildren();
}

// What came of adding the word stays in sight.
export const closeUnlessUsed = () => isUsed || close();

// The answer, unless something else has been asked meanwhile.
async function newest(path, question) {
  const number = ++latest;
  [proposed, button.disabled] = [null, true];
  const answer = await ask(path, { mode: find("#mode").value, ...question });
  return number === latest ? answer : null;
}

async function askCandidates() {
  const answer = await newest("/candidates", { text: find("#text").value, word, typed: typed.value });
  if (!answer) return;
  [source, targetKey] = [answer.candidates?.[0], ""];
  if (answer.languages) {
    isPair = answer.languages.length > 1;
    find("#add-target").hidden = !isPair;
    answer.languages.forEach((code, at) => (form.querySelectorAll(".language")[at].textContent = code));
  }
  showCandidates("#add-source", answer.candidates ?? [], source, (chosen) => {
    [source, targetKey] = [chosen, ""];
    askProposal();
  });
  if (source) return askProposal();
  showResult(answer.error ? problem(answer.error) : make("p.quiet", "No paradigm fits. Type the word's dictionary form."));
}

async function askProposal() {
  if (!source) return;
  typed.placeholder = source.lemma;
  if (isPair && !translation.value.trim()) {
    [proposed, button.disabled] = [null, true];
    latest++;
    refill(find("#add-target .candidates"));
    return showResult();
  }
  const question = { lemma: source.lemma, key: source.key, translation: translation.value, translation_key: targetKey };
  const answer = await newest("/propose", question);
  if (!answer) return;
  if (!targetKey) {
    const best = answer.candidates?.find((each) => answer.keys.includes(each.key));
    showCandidates("#add-target", answer.candidates ?? [], best, (chosen) => {
      targetKey = chosen.key;
      askProposal();
    });
  }
  if (answer.error || answer.refusal) return showResult(problem(answer.error ?? answer.refusal));
  showResult(rows(answer.dictionaries.map((part) => [
    `${part.dictionary} ${part.gets.length ? "gets" : "has it"}`,
    part.gets.map((line) => make("code.to-copy", { dir: "ltr" }, line)),
    part.has.map((place) => make("code.quiet", { dir: "ltr" }, place.text)),
    part.note && make("span.small", part.note),
  ])));
  proposed = { ...question, keys: answer.keys };
  button.disabled = !answer.dictionaries.some((part) => part.gets.length);
}

async function add(event) {
  event.preventDefault();
  if (!proposed) return;
  isUsed = true;
  showResult(make("p.quiet", "Adding it, and building…"));
  const answer = await newest("/add-word", proposed);
  if (!answer) return;
  notify(answer);
  showResult(answer.error ? problem(answer.error) : [make("p.small", answer.done), answer.checks.map(checked)]);
}

function checked({ mode, outcomes, reasons }) {
  const failed = outcomes.filter((each) => each.mark);
  const verdict = failed.length ? `${failed.length} of ${counted(outcomes.length, "form")} fail` : `${counted(outcomes.length, "form")}, none fails`;
  const listed = [...failed, ...outcomes.filter((each) => !each.mark)].slice(0, 12);
  return [
    make(failed.length ? "p.bad" : "p.good", `${mode}: ${verdict}`),
    table(listed.map((each) => [each.form, each.output])),
    reasons.map(problem),
  ];
}

function showCandidates(selector, candidates, chosen, choose) {
  refill(find(`${selector} .candidates`), candidates.map((each) => {
    const radio = make("input", { type: "radio", name: selector, onchange: () => choose(each) });
    radio.checked = each === chosen;
    const rest = each.count - each.forms.length;
    return make(
      "label.candidate",
      make("span", radio, " ", make("b", make("bdi", each.lemma)), ` ${each.sort}`),
      make("span.quiet.small", each.is_new ? each.like && ["like ", make("bdi", each.like)] : "in the dictionary already"),
      make("div.forms", table(each.forms.map(({ form, tags }) => [form, tags.join(" ")])), rest > 0 && make("span.quiet.small", `and ${rest} more`)),
    );
  }));
}

const table = (pairs) => make("table", pairs.map(([first, second]) => make("tr", make("td", make("bdi", first)), make("td.quiet", make("bdi", second)))));
const problem = (text) => make("pre.bad", text);
const showResult = (...parts) => refill(find("#add-result"), parts);

function afterTyping(work) {
  return () => {
    [proposed, targetKey, button.disabled] = [null, "", true];
    latest++;
    clearTimeout(timer);
    timer = setTimeout(work, PAUSE);
  };
}

typed.addEventListener("input", () => (source = null));
typed.addEventListener("input", afterTyping(askCandidates));
translation.addEventListener("input", afterTyping(() => (source ? askProposal() : askCandidates())));
form.addEventListener("submit", add);

// What the last save led to: the tests, the verdict on the pairs, the changes on the corpus, and the findings.

import { ask, counted, find, make, notify, refill, rows } from "./common.js";
import { tryText } from "./translation.js";

const drawn = {};
const opened = new Set();

export function showChecks(status) {
  const { tests, pairs, changes, findings, phase } = status;
  const isTesting = status.failure || phase === "building" || phase === "testing";
  const waiting = (what) => make("p.quiet", status.failure ? "Waiting for a build that works." : what);
  draw("#tests", tests ?? status.failure, isTesting, () => (tests ? ofTests(tests) : [null, waiting("Running…")]));
  find("#pairs").hidden = !pairs;
  if (pairs) draw("#pairs", pairs, isTesting || phase !== "idle", () => ofPairs(pairs));
  draw("#changes", changes ?? status.failure, status.has_corpus && (isTesting || phase !== "idle"), () => {
    if (status.has_corpus) return changes ? ofChanges(changes) : [null, waiting("Comparing…")];
    const option = make("code", "--corpus=FILE");
    return [null, make("p.quiet", "Start with ", option, " to see what each save does to a text of yours.")];
  });
  draw("#findings", status.builds && findings, false, () => (status.builds ? ofFindings(findings) : [null, waiting("Building…")]));
}

// Draws a card anew only if its data has changed. `contents` gives its badge and its children.
function draw(selector, data, isStale, contents) {
  const card = find(selector);
  card.classList.toggle("stale", Boolean(isStale));
  if (drawn[selector] === (drawn[selector] = JSON.stringify(data))) return;
  const [badge, ...children] = contents();
  const hadFocus = card.contains(document.activeElement);
  Object.assign(card.querySelector(".badge"), { hidden: !badge, textContent: badge?.[0], className: `badge ${badge?.[1]}` });
  refill(card.querySelector(".list"), children);
  if (hadFocus && !card.contains(document.activeElement)) card.querySelector("h2").focus();
}

// The attributes of a <details> that stays open when its card is drawn anew.
const remembered = (key) => ({ ...(opened.has(key) && { open: "" }), ontoggle: (event) => opened[event.target.open ? "add" : "delete"](key) });
const problem = (text) => make("pre.item.bad", text);
const line = (...parts) => make("div", { dir: "auto" }, parts);
const tryButton = (text, mode) => make("button", { title: "Put it in the text box", onclick: () => tryText(text, mode) }, "Try");

function ofTests(tests) {
  if (!tests.count && !tests.problems.length) {
    return [null, make("p.quiet", "There are none yet. Type a sentence, and add it as a test.")];
  }
  const rest = tests.unsettled - tests.listed.length;
  const badge = tests.failing ? [`${tests.failing} failing`, "bad"] : ["pass", "good"];
  return [
    tests.problems.length ? ["cannot run", "bad"] : badge,
    tests.count > 0 && make("p.quiet.small", tests.tally),
    tests.problems.map(problem),
    tests.listed.map(testItem),
    rest > 0 && make("p.quiet", `And ${rest} more, which scons test lists.`),
  ];
}

function testItem(test) {
  const accept = async ({ target }) => {
    if (target.matches("[aria-disabled]")) return;
    target.setAttribute("aria-disabled", true);
    const answer = await ask("/accept", { test: test.name });
    notify(answer);
    if (answer.error) target.removeAttribute("aria-disabled");
    else target.textContent = "Accepted";
  };
  const isGoal = ["goal", "reached"].includes(test.status);
  const canAccept = !test.error && !test.refusal && test.status !== "goal";
  const [expected, actual] = differing(test.expected, test.actual);
  return make(
    "div.item",
    make(
      "div.heading",
      make("span", make("code.quiet", test.place), " ", test.status === "reached" && make("span.badge.good", "goal reached")),
      make("span.actions", tryButton(test.input, test.mode), canAccept && make("button.accept", { onclick: accept }, "Accept")),
    ),
    rows([
      ["input", line(test.input)],
      !test.error && test.status !== "new" && [isGoal ? "goal" : "expected", line(expected)],
      !test.error && ["now", line(test.status === "new" ? test.actual : actual)],
      test.stage && !isGoal && ["began in", test.stage],
    ]),
    test.status === "failed" && [test.note, test.refusal].map((text) => text && make("p.quiet.small", text)),
    test.error && make("pre.bad", test.error),
  );
}

// Both texts, with the words between their common start and their common end picked out.
function differing(...texts) {
  const [old, now] = texts.map((text) => text.split(/(\s+)/));
  const shorter = Math.min(old.length, now.length);
  let [start, end] = [0, 0];
  while (start < shorter && old[start] === now[start]) start++;
  while (start + end < shorter && old.at(-1 - end) === now.at(-1 - end)) end++;
  return [pickedOut(old, [start, old.length - end], "del"), pickedOut(now, [start, now.length - end], "ins")];
}

const pickedOut = (parts, [start, end], name) => [
  parts.slice(0, start).join(""),
  start < end && make(name, parts.slice(start, end).join("")),
  parts.slice(end).join(""),
];

function ofPairs({ headline, pairs = [], causes = [], problems = [] }) {
  const broken = pairs.filter((pair) => pair.status === "broken").length;
  const isChecked = pairs.length && pairs.every((pair) => pair.status !== "unchecked");
  const colours = { fine: "good", broken: "bad", unchecked: "lost" };
  return [
    broken ? [`${broken} broken`, "bad"] : isChecked ? ["fine", "good"] : ["not checked", "lost"],
    headline && make("p.quiet.small", headline),
    problems.map(problem),
    causes.map((cause) => make("div.item", make("div.bad", cause.summary), make("pre.small", cause.details))),
    pairs.map((pair) => make("p.small", `${pair.name}: `, make(`span.${colours[pair.status]}`, pair.status), ` (${pair.summary})`)),
  ];
}

function ofChanges({ modes, problems }) {
  const changed = modes.reduce((sum, each) => sum + each.changed_lines, 0);
  const unseen = [...new Set(modes.flatMap((each) => each.not_in_git))];
  const hasLostWords = modes.some((each) => each.lost_targets.length || each.lemmas.removed.length);
  let badge = ["none", "good"];
  if (changed) badge = [counted(changed, "line"), "lost"];
  else if (unseen.length || problems.length) badge = ["not all compared", "lost"];
  else if (hasLostWords) badge = ["words lost", "lost"];
  const advice = (name) => make("p.small.lost", `Edits to ${name} do not show: it is not in git. Run git init there, and commit.`);
  const ofMode = (found) => [
    make("p.quiet.small", { title: Object.entries(found.against).map((each) => each.join(" ")).join("\n") }, found.headline),
    found.counts.map((text) => make("p.small", text)),
    found.changes.map((change) => changeItem(change, found.mode)),
    found.different > found.changes.length && make("p.quiet", "apertium-build diff --all shows the rarer changes."),
  ];
  return [modes.length ? badge : null, problems.map(problem), unseen.map(advice), modes.map(ofMode)];
}

function changeItem(change, mode) {
  const key = JSON.stringify([mode, change.old, change.new]);
  const side = (name, words) => (words ? make(name, make("bdi", words)) : make("span.quiet", "(nothing)"));
  return make(
    "details.item",
    remembered(key),
    make(
      "summary",
      [side("del", change.old), " → ", side("ins", change.new), " "],
      make("span.quiet.small", `${counted(change.times, "time")}, from ${change.stage}`),
    ),
    change.examples.map((example) =>
      rows([
        [`line ${example.line}`, make("div.heading", line(example.source), make("span.actions", tryButton(example.source, mode)))],
        ["was", line(pickedOut([...example.old], example.old_span, "del"))],
        ["now", line(pickedOut([...example.new], example.new_span, "ins"))],
      ]),
    ),
  );
}

function ofFindings({ findings, count, errors, warnings, new_warnings, summary }) {
  if (!count) return [["none", "good"], make("p.quiet.small", "No mistake was found in the sources.")];
  const item = (finding) =>
    make(
      "div.item",
      finding.file && make("code.quiet", finding.file + (finding.line ? `:${finding.line}` : "")),
      make(finding.severity === "error" ? "div.bad" : "div", finding.message),
      make("pre.quiet", finding.hint),
    );
  const old = findings.filter((each) => !each.new);
  let badge = ["none new", warnings ? "quiet" : "good"];
  if (errors) badge = [counted(errors, "error"), "bad"];
  else if (new_warnings) badge = [`${new_warnings} new`, "lost"];
  return [
    badge,
    findings.filter((each) => each.new).map(item),
    make(
      "details.item",
      remembered("findings"),
      make("summary.quiet.small", summary),
      old.map(item),
      count > findings.length && make("p.quiet", `And ${count - findings.length} more, which scons lint --all lists.`),
    ),
  ];
}

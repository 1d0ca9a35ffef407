// Follows the server's status, and tells the parts of the page when it changes.

import { showChecks } from "./checks.js";
import { ask, counted, find, make } from "./common.js";
import * as translation from "./translation.js";
import * as why from "./why.js";

function say(text, colour) {
  Object.assign(find("#status"), { textContent: text, className: colour });
}

function showBuild({ title, phase, failure, saved, seconds, findings }) {
  find("#title").textContent = title;
  document.title = failure ? `Build failed: ${title}` : title;
  find("#failure").hidden = !failure;
  if (find("#failure pre").textContent !== failure) find("#failure pre").textContent = failure;
  if (phase === "building") say(saved.length === 1 ? `Building ${saved[0]}…` : "Building…", "lost");
  else if (failure) say("The build failed", "bad");
  else if (findings.new_warnings) say(`Built, with ${counted(findings.new_warnings, "new warning")}`, "lost");
  else say(saved.length ? `Up to date, built in ${seconds.toFixed(1)} s` : "Up to date", "good");
}

function showModes({ modes, first_mode }) {
  const select = find("#mode");
  if ([...select.options].map((option) => option.value).join() === modes.join()) return;
  const wanted = [select.value, sessionStorage.getItem("mode"), first_mode, modes[0]];
  select.replaceChildren(...modes.map((name) => make("option", name)));
  select.value = wanted.find((name) => modes.includes(name));
}

let last = { version: -1 };
for (;;) {
  const status = await ask("/status", { after: last.version });
  if (status.error) {
    say("The server has stopped", "bad");
    last = { version: -1 };
    await new Promise((resume) => setTimeout(resume, 1500));
    continue;
  }
  showModes(status);
  if (status.translator !== last.translator) {
    translation.refresh();
    why.closeIfAboutOutput();
    why.refresh();
  }
  showBuild(status);
  showChecks(status);
  last = status;
}

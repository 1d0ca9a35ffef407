"use strict";

// Only this many lemmas become elements at a time, which keeps a long list quick.
const PAGE = 200;

const folded = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

function listItem([lemma, tag]) {
  const [item, word, part] = ["li", "bdi", "code"].map((name) => document.createElement(name));
  word.textContent = lemma;
  part.textContent = tag;
  item.append(word, " ", part);
  return item;
}

for (const section of document.querySelectorAll(".direction")) {
  const [data, search, count, list, more] = ["script", "input", ".count", ".lemmas", ".more"].map(
    (selector) => section.querySelector(selector),
  );
  const bars = section.querySelectorAll("button.bar");
  const lemmas = JSON.parse(data.textContent);
  const keys = lemmas.map(([lemma]) => folded(lemma));
  let chosenTag = null;
  let matches = [];

  const showMore = () => {
    const shown = list.childElementCount;
    list.append(...matches.slice(shown, shown + PAGE).map(listItem));
    more.hidden = list.childElementCount >= matches.length;
  };

  // Lemmas that start with the query come before those that only contain it.
  const filter = () => {
    const query = folded(search.value.trim());
    const starting = [];
    const containing = [];
    lemmas.forEach((entry, index) => {
      const at = chosenTag === null || entry[1] === chosenTag ? keys[index].indexOf(query) : -1;
      if (at >= 0) (at === 0 ? starting : containing).push(entry);
    });
    matches = starting.concat(containing);
    const [found, all] = [matches, lemmas].map((each) => each.length.toLocaleString("en"));
    const tagged = chosenTag === null ? "" : `, tagged <${chosenTag}>`;
    count.textContent = lemmas.length ? `${found} of ${all}${tagged}` : "Nothing was trimmed.";
    list.replaceChildren();
    list.parentElement.scrollTop = 0;
    showMore();
  };

  for (const bar of bars) {
    bar.addEventListener("click", () => {
      chosenTag = chosenTag === bar.dataset.tag ? null : bar.dataset.tag;
      for (const each of bars) each.setAttribute("aria-pressed", each.dataset.tag === chosenTag);
      filter();
    });
  }
  search.addEventListener("input", filter);
  more.addEventListener("click", showMore);
  filter();
}

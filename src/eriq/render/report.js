"use strict";
const list = document.getElementById("findings");
const search = document.getElementById("search");
const filters = [...document.querySelectorAll("select[name]")];

function unfold(finding, open) {
  const source = finding.querySelector("script");
  if (source) {
    const details = document.createElement("div");
    details.innerHTML = source.textContent;
    source.replaceWith(details);
  }
  finding.querySelector(".unfold").setAttribute("aria-expanded", open);
  finding.lastElementChild.hidden = !open;
}

function filter() {
  const findings = [...list.children];
  const words = search.value.toLowerCase().split(/\s+/);
  const chosen = filters.filter(select => select.value);
  for (const finding of findings) {
    finding.hidden = words.some(word => !finding.dataset.text.includes(word))
      || chosen.some(select => !finding.dataset[select.name].split("|").includes(select.value));
  }
  document.getElementById("status").textContent = `${findings.filter(finding => !finding.hidden).length} of ${findings.length} shown`;
}

function sort(key) {
  list.append(...[...list.children].sort((a, b) => a.dataset[key] - b.dataset[key] || a.dataset.rank - b.dataset.rank));
}

function followLink() {
  const linked = [...list.children].find(finding => `#${finding.id}` === location.hash);
  if (linked) {
    linked.hidden = false;
    unfold(linked, true);
    linked.scrollIntoView();
  }
}

async function copy(button) {
  const text = button.nextElementSibling.content.textContent;
  try {
    await navigator.clipboard.writeText(text);
  } catch {
    // A page served over plain HTTP has no clipboard object.
    const field = document.body.appendChild(document.createElement("textarea"));
    field.value = text;
    field.select();
    document.execCommand("copy");
    field.remove();
    button.focus();
  }
  const title = (button.dataset.title ??= button.textContent);
  button.textContent = "Copied";
  setTimeout(() => (button.textContent = title), 1500);
}

if (list) {
  filters.forEach(select => select.addEventListener("change", filter));
  search.addEventListener("input", filter);
  document.getElementById("order").addEventListener("change", event => sort(event.target.value));
  list.addEventListener("click", event => {
    const button = event.target.closest("button");
    if (button?.matches(".unfold")) {
      unfold(button.closest("article"), button.getAttribute("aria-expanded") !== "true");
    } else if (button?.matches(".copy")) {
      copy(button);
    }
  });
  addEventListener("hashchange", followLink);
  filter();
  followLink();
}

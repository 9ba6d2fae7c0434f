// A parameter is shown if its section holds every word that is searched for.
const search = document.getElementById("search");
const rows = document.querySelectorAll("#list tbody tr");
const sections = document.querySelectorAll("section");
const words = document.querySelectorAll("#frame tbody tr");
const texts = Array.from(sections, (section) =>
  Array.from(section.querySelectorAll("h3, dd, li, .state"), (node) => node.textContent).join(" ").toLowerCase());

function filter() {
  const terms = search.value.toLowerCase().split(/\s+/).filter(Boolean);
  const shown = texts.map((text) => terms.every((term) => text.includes(term)));
  shown.forEach((show, i) => {
    sections[i].hidden = !show;
    if (rows[i]) rows[i].hidden = !show;
  });
  for (const word of words) {
    let wanted = terms.length === 0;
    for (const bits of word.querySelectorAll("[data-p]")) {
      const found = bits.dataset.p.split(" ").some((i) => shown[i]);
      bits.classList.toggle("faded", !found);
      wanted ||= found;
    }
    word.hidden = !wanted;
  }
  const count = shown.filter(Boolean).length;
  document.getElementById("count").value = terms.length ? `${count} of ${shown.length}` : "";
}

search.addEventListener("input", filter);
document.addEventListener("click", (event) => {
  const link = event.target.closest("a[href^='#']");
  if (link && document.querySelector(link.getAttribute("href"))?.hidden) {
    search.value = "";
    filter();
  }
});
if (search.value) filter();

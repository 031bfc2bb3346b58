// A plain script in the page's head, so that the chosen colours are there before anything is drawn.

/** A browser may deny a page its storage. The theme then lasts as long as the page. @param {() => void} use */
function withStorage(use) {
  try {
    use();
  } catch {
    // There is nothing else to try.
  }
}

const { dataset } = document.documentElement;
withStorage(() => {
  const chosen = localStorage.getItem("theme");
  if (chosen) dataset.theme = chosen;
});

document.addEventListener("click", ({ target }) => {
  if (!(target instanceof Element) || target.id !== "theme") return;
  const shown = dataset.theme ?? (matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light");
  const next = (dataset.theme = shown === "dark" ? "light" : "dark");
  withStorage(() => localStorage.setItem("theme", next));
});

// The explorers only choose among results that ells computed when the book was built.

/** Show the parts whose data-when, such as "step=3", agrees with the controls. */
function showFrames(explorer) {
  const chosen = new Set(Array.from(new FormData(explorer), (pair) => pair.join("=")));
  for (const part of explorer.querySelectorAll("[data-when]")) {
    part.hidden = !part.dataset.when.split(" ").every((setting) => chosen.has(setting));
  }
}

/** Fill in the row of the table that the sliders for α and β point at. */
function showLemma(explorer, table, moved) {
  const { alpha, beta } = explorer.elements;
  // Shares that add up to too much have no row, so the other slider gives way.
  const other = moved === beta ? alpha : beta;
  while (!table[alpha.value][beta.value]) other.stepDown();
  const row = table[alpha.value][beta.value];
  for (const part of explorer.querySelectorAll("[data-text]")) {
    part.textContent = row[part.dataset.text].toFixed(4).replace("-", "−");
  }
  for (const part of explorer.querySelectorAll("[data-value]")) {
    part.style.setProperty("--value", row[part.dataset.value]);
  }
}

function start(explorer) {
  const data = explorer.querySelector("script");
  const table = data && JSON.parse(data.textContent);
  const update = (moved) => {
    if (table) showLemma(explorer, table, moved);
    else showFrames(explorer);
    for (const slider of explorer.querySelectorAll("[type=range]")) {
      const text = JSON.parse(slider.dataset.labels)[slider.value];
      slider.setAttribute("aria-valuetext", text);
      slider.nextElementSibling.textContent = text;
    }
  };
  explorer.addEventListener("input", (event) => update(event.target));
  explorer.addEventListener("submit", (event) => event.preventDefault());
  for (const button of explorer.querySelectorAll("button")) {
    button.addEventListener("click", () => {
      if (button.type === "reset") explorer.reset();
      else explorer.querySelector("[type=range]").stepUp(Number(button.value));
      update();
    });
  }
  update();
  explorer.hidden = false;
}

document.addEventListener("DOMContentLoaded", () => {
  document.querySelectorAll(".explorer").forEach(start);
});

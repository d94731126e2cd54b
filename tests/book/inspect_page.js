// Return what a reader would find wrong with the page, once its folds are open.
async () => {
  await window.MathJax?.startup?.promise;
  for (const fold of document.querySelectorAll("article details")) fold.open = true;
  await document.fonts.ready;
  const all = (selector) => [...document.querySelectorAll(selector)];
  const faults = all("mjx-merror").map((node) => `MathJax: ${node.textContent}`);

  for (const maths of all("article .math")) {
    if (!maths.querySelector("mjx-container")) faults.push(`not typeset: ${maths.textContent}`);
  }
  const prose = document.querySelector("article").cloneNode(true);
  for (const node of prose.querySelectorAll("pre, code, script, .sig, mjx-container")) node.remove();
  for (const [tex] of prose.textContent.matchAll(/.{0,30}(\\[a-zA-Z([]|\$[^\d]).{0,30}/g)) {
    faults.push(`raw TeX: ${tex}`);
  }

  for (const image of document.images) {
    await image.decode().catch(() => faults.push(`broken image: ${image.src.slice(0, 200)}`));
  }

  // The theme cuts off what overflows the article, so the page's own width does not tell all.
  for (const box of all("html, .bd-article-container, article")) {
    if (box.scrollWidth > box.clientWidth + 1) faults.push(`too wide: ${box.scrollWidth} px`);
  }
  return faults;
}

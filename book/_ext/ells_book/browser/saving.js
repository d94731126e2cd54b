// Save every change within a second. JupyterLite alone would wait two minutes.

const DELAY = 1000;
const UNSAVED = "ells unsaved ";

export async function keepSaved(context) {
  await context.ready;
  let changes = 0;
  let saved = 0;
  let isSaving = false;

  context.model.contentChanged.connect(async () => {
    changes += 1;
    if (isSaving) {
      return;
    }
    isSaving = true;
    while (saved < changes && !context.isDisposed) {
      await new Promise((resolve) => setTimeout(resolve, DELAY));
      const included = changes;
      if (!context.isDisposed) {
        await context.save().catch(console.warn); // JupyterLite has told the reader why.
      }
      saved = included;
      sessionStorage.removeItem(UNSAVED + context.path); // The page may have gone and come back.
    }
    isSaving = false;
  });

  // A page that is going cannot wait for the files' storage. The tab's own storage takes no time.
  window.addEventListener("pagehide", () => {
    if (saved < changes && !context.isDisposed) {
      const { type, last_modified } = context.contentsModel;
      const format = type === "notebook" ? "json" : "text";
      const content = type === "notebook" ? context.model.toJSON() : context.model.toString();
      const file = { path: context.path, type, format, content, last_modified };
      sessionStorage.setItem(UNSAVED + context.path, JSON.stringify(file));
    }
  });
}

/** Save what was changed in the last second before a reload. */
export async function restoreUnsaved(contents, copies) {
  for (const key of Object.keys(sessionStorage).filter((key) => key.startsWith(UNSAVED))) {
    const file = JSON.parse(sessionStorage.getItem(key));
    const stored = (await copies.stored()).find(({ path }) => path === file.path);
    if (stored && stored.last_modified !== file.last_modified) {
      await copies.keep(stored); // Another tab saved it meanwhile.
    }
    await contents.save(file.path, file);
    sessionStorage.removeItem(key);
  }
}

// What the book adds to JupyterLite's page, so that a reader loses no work.
import { Copies } from "./copies.js";
import { fetchEdition, fetchFile } from "./published.js";
import { keepSaved, restoreUnsaved } from "./saving.js";

const config = JSON.parse(document.getElementById("jupyter-config-data").textContent);

async function notify(app, message, action) {
  await app.restored;
  const options = { autoClose: false, actions: [action] };
  await app.commands.execute("apputils:notify", { message, type: "info", options });
}

/** JupyterLite takes the notebook out of the address. Put it back, for a reload to find. */
function keepInAddress(app, panel) {
  const update = () => {
    if (app.shell.currentWidget === panel) {
      const address = new URL(location.href);
      address.searchParams.set("path", panel.context.path);
      history.replaceState(history.state, "", address);
    }
  };
  panel.context.ready.then(update);
  panel.context.pathChanged.connect(update, panel);
  app.shell.currentChanged.connect(update, panel);
}

/** A kernel gets the newest ells, so the notebook beside it may be out of date. */
function watchForNewEdition(app, panel) {
  let known = config.ellsEdition;
  panel.sessionContext.statusChanged.connect(async (_, status) => {
    if (status !== "restarting") {
      return;
    }
    const { name } = await fetchEdition();
    if (name !== known) {
      known = name;
      const message = "The book has a new edition. Reload to get it: your work is kept.";
      await notify(app, message, { label: "Reload", commandId: "ells:reload" });
    }
  });
}

/** Bring the reader's files in order, before JupyterLite opens the one in the address. */
async function prepareFiles(app) {
  const wanted = new URL(location.href).searchParams.get("path");
  const copies = new Copies(app.serviceManager.contents, config.contentsStorageName);
  await restoreUnsaved(app.serviceManager.contents, copies);
  await copies.fetchFromEarlierStorages();
  await copies.makeWayForNewNotebooks();
  if (wanted) {
    await fetchFile(wanted); // Or JupyterLite might open a cached one.
  }

  if (copies.made.has(wanted)) {
    const path = copies.made.get(wanted);
    const message = `This notebook has changed. What you had is kept as ${path}.`;
    notify(app, message, { label: "Open your copy", commandId: "docmanager:open", args: { path } });
  } else if (copies.made.size > 0) {
    const [path] = copies.made.values();
    const message = "The book has a new edition. What you had is in the list, marked “your copy”.";
    notify(app, message, { label: "Show", commandId: "filebrowser:go-to-path", args: { path } });
  }
}

export const plugin = {
  id: "ells:plugin",
  autoStart: true,
  async activate(app) {
    app.commands.addCommand("ells:reload", { execute: () => location.reload() });
    app.docRegistry.addWidgetExtension("Notebook", {
      createNew(panel) {
        keepSaved(panel.context);
        keepInAddress(app, panel);
        watchForNewEdition(app, panel);
      },
    });
    app.docRegistry.addWidgetExtension("Editor", { createNew: (_, context) => keepSaved(context) });
    await prepareFiles(app);
  },
};

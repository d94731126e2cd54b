// The kernel takes this module for Pyodide. It starts the real one, with the packages of the
// edition that is published at that moment: a tab may stay open for longer than an edition lasts.
import { SITE, fetchEdition, fetchFresh } from "./published.js";

const BYTECODE = "/ells-bytecode";

/** Mount a folder that the browser keeps. If it refuses, the folder lasts as long as the kernel. */
function mountLasting({ FS }, folder) {
  FS.mkdir(folder);
  FS.mount(FS.filesystems.IDBFS, { autoPersist: true }, folder);
  return new Promise((resolve) => FS.syncfs(true, resolve));
}

export async function loadPyodide(options) {
  const [edition, setup] = await Promise.all([
    fetchEdition(),
    fetchFresh(new URL("kernel.py", import.meta.url)),
  ]);
  const wheels = {};
  for (const [name, path] of Object.entries(edition.wheels)) {
    wheels[name] = new URL(path, SITE).href;
  }
  const address = new URL(edition.pyodide, SITE);
  const real = await import(address);
  const pyodide = await real.loadPyodide({
    ...options,
    indexURL: new URL(".", address).href,
    packages: edition.atStart.map((name) => wheels[name] ?? name),
  });
  await mountLasting(pyodide, BYTECODE);

  const globals = pyodide.toPy({});
  pyodide.runPython(setup, { globals, filename: "kernel.py" });
  globals.get("prepare")(pyodide.toPy(edition.onImport), pyodide.toPy(wheels), BYTECODE);
  return pyodide;
}

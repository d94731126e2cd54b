// JupyterLite asks an extension for its plugins through this table. Ours needs no bundler.
window._JUPYTERLAB ??= {};
window._JUPYTERLAB.ells = {
  init() {},
  async get() {
    const { plugin } = await import("./plugin.js");
    return () => plugin;
  },
};

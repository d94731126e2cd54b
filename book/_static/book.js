// A search result's excerpt is fetched from its page, which a browser forbids in a local folder.
if (location.protocol === "file:") DOCUMENTATION_OPTIONS.SHOW_SEARCH_SUMMARY = false;

// JupyterLite cannot start from a local folder, so there its link leads to what to do instead.
document.addEventListener("DOMContentLoaded", () => {
  const line = document.querySelector(".run-in-browser");
  if (line && location.protocol === "file:") {
    const [run, help] = line.querySelectorAll("a");
    run.href = `${help.href}#from-a-local-build`;
  }
});

"""Work a notebook that is open in JupyterLite, as a reader would."""

import time

PANEL = "window.jupyterapp?.shell.currentWidget"
KERNEL = f"{PANEL}?.sessionContext?.session?.kernel"
CELLS = f"{PANEL}.content.model.toJSON().cells"
RUNS = f"Math.max(...{PANEL}.content.widgets.map(cell => cell.model.executionCount ?? 0))"
PATIENCE = 600_000
"""Milliseconds after which a kernel counts as stuck."""


class Notebook:
    def __init__(self, tab):
        """Wait until the kernel of the notebook in this tab has started."""
        self.tab = tab
        start = time.monotonic()
        tab.wait_for_function(f"Boolean({KERNEL})", timeout=PATIENCE)
        self._wait_for_the_kernel()
        self.seconds_to_start = time.monotonic() - start

    def _wait_for_the_kernel(self):
        """The kernel takes requests in turn, so its answer to one follows all earlier work."""
        self.tab.evaluate(
            f"""() => {{
                window.answered = false;
                const request = {KERNEL}.requestExecute({{code: "", silent: true}}, false);
                request.done.finally(() => window.answered = true);
            }}"""
        )
        self.tab.wait_for_function("window.answered", timeout=PATIENCE, polling=200)

    def _wait_for_the_cells(self, runs_before):
        idle = f"{PANEL}.content.widgets.every(cell => cell.model.executionState !== 'running')"
        done = f"{RUNS} > {runs_before} && {idle}"
        self.tab.wait_for_function(done, timeout=PATIENCE, polling=200)

    def code_cells(self):
        return [cell for cell in self.tab.evaluate(CELLS) if cell["cell_type"] == "code"]

    def run_all(self):
        """Run every cell from the menu, and return the seconds that it took."""
        self.tab.get_by_role("menuitem", name="Run", exact=True).click()
        before = self.tab.evaluate(RUNS)
        start = time.monotonic()
        self.tab.locator(".lm-Menu [data-command='runmenu:run-all']").click()
        self._wait_for_the_cells(before)
        return time.monotonic() - start

    def edit(self, old, new):
        """Type over the first visible cell that holds `old`, with `new` in its place."""
        source = next(cell["source"] for cell in self.code_cells() if old in cell["source"])
        editor = self.tab.locator(".jp-CodeCell .cm-content", has_text=old).first
        editor.click()
        self.tab.keyboard.press("ControlOrMeta+a")
        self.tab.keyboard.insert_text(source.replace(old, new, 1))

    def run_the_edited_cell(self):
        before = self.tab.evaluate(RUNS)
        self.tab.keyboard.press("Shift+Enter")
        self._wait_for_the_cells(before)

    def drop(self, path):
        """Drop a file on the list of files."""
        listing = self.tab.locator(".jp-DirListing-content")
        box = listing.bounding_box()
        empty_spot = {"x": box["x"] + box["width"] / 2, "y": box["y"] + box["height"] - 10}
        data = {"items": [], "files": [str(path)], "dragOperationsMask": 1}
        devtools = self.tab.context.new_cdp_session(self.tab)
        for step in ("dragEnter", "dragOver", "drop"):
            devtools.send("Input.dispatchDragEvent", {"type": step, "data": data, **empty_spot})
        listing.get_by_text(path.name).wait_for()

    def download(self, folder):
        """Click the link in a cell's output, and return the file that it gives."""
        with self.tab.expect_download() as offer:
            self.tab.locator(".jp-OutputArea a[download]").click()
        path = folder / offer.value.suggested_filename
        offer.value.save_as(path)
        return path

    def faults(self):
        """Return each error and warning, and the first cell that has not run."""
        found = []
        for number, cell in enumerate(self.code_cells(), 1):
            if cell["execution_count"] is None:
                return [*found, f"code cell {number} has not run"]
            for output in cell["outputs"]:
                if output["output_type"] == "error":
                    found.append(f"code cell {number}: " + "\n".join(output["traceback"]))
                elif output.get("name") == "stderr":
                    found.append(f"code cell {number}: {output['text']}")
        return found

    def photograph(self, path):
        """Save a picture of the whole notebook."""
        size = self.tab.viewport_size
        height = self.tab.locator(".jp-WindowedPanel-outer").evaluate("box => box.scrollHeight")
        self.tab.set_viewport_size({**size, "height": min(height + 150, 16_000)})
        self.tab.locator(".jp-WindowedPanel-outer").evaluate("box => box.scrollTo(0, 0)")
        self.tab.screenshot(path=path)
        self.tab.set_viewport_size(size)


def texts(cell):
    """Return what a cell shows, apart from its figures."""
    shown = []
    for output in cell["outputs"]:
        data = output.get("data", {})
        if "image/png" not in data:
            shown += output.get("text") or data.get("text/markdown") or data.get("text/plain", "")
    return "".join(shown)

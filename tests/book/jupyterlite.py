"""Work a notebook that is open in JupyterLite, as a reader would."""

import time

PANEL = "window.jupyterapp?.shell.currentWidget"
KERNEL = f"{PANEL}?.sessionContext?.session?.kernel"
CELLS = f"{PANEL}.content.model.toJSON().cells"
CONTENTS = "window.jupyterapp.serviceManager.contents"
PATIENCE = 600_000
"""Milliseconds after which a page or a kernel counts as stuck."""


def open_notebook(context, site, path):
    tab = context.new_page()
    tab.goto(f"{site}/lite/lab/index.html?path={path}")
    return Notebook(tab)


class Notebook:
    def __init__(self, tab):
        """Wait until this tab shows a notebook."""
        self.tab = tab
        self.wait_until_open()

    def _wait_until(self, condition, argument=None):
        self.tab.wait_for_function(condition, arg=argument, timeout=PATIENCE, polling=200)

    def wait_until_open(self, name=".ipynb"):
        is_open = f"{PANEL}?.isRevealed && {PANEL}.context?.path.endsWith(name)"
        self._wait_until(f"name => {is_open} && {PANEL}.context.isReady", name)

    def open(self, name):
        """Open another notebook from the list of files."""
        self.tab.locator(".jp-DirListing-content").get_by_text(name, exact=True).dblclick()
        self.wait_until_open(name)

    def reload(self):
        self.tab.reload()
        self.wait_until_open()

    def path(self):
        return self.tab.evaluate(f"{PANEL}.context.path")

    def names(self, folder):
        listing = self.tab.evaluate(f"path => {CONTENTS}.get(path, {{content: true}})", folder)
        return {file["name"] for file in listing["content"]}

    def read(self, path):
        """Return the text of a file, as the browser has stored it."""
        get = f"path => {CONTENTS}.get(path, {{content: true, format: 'text'}})"
        return self.tab.evaluate(get, path)["content"]

    def poll(self, condition):
        deadline = time.monotonic() + PATIENCE / 1000
        while not condition():
            assert time.monotonic() < deadline
            self.tab.wait_for_timeout(200)

    def wait_until_saved(self, text):
        self.poll(lambda: text in self.read(self.path()))

    def wait_for_the_kernel(self):
        """The kernel takes requests in turn, so its answer to one follows all earlier work."""
        self._wait_until(f"Boolean({KERNEL})")
        self.tab.evaluate(
            f"""() => {{
                window.answered = false;
                const request = {KERNEL}.requestExecute({{code: "", silent: true}}, false);
                request.done.finally(() => window.answered = true);
            }}"""
        )
        self._wait_until("window.answered")

    def restart_the_kernel(self):
        self.tab.get_by_role("menuitem", name="Kernel", exact=True).click()
        self.tab.locator(".lm-Menu [data-command='kernelmenu:restart']").click()
        self.tab.evaluate(
            f"""() => {{
                window.restarted = false;
                {KERNEL}.statusChanged.connect((_, status) => {{
                    window.restarted ||= status === "idle";
                }});
            }}"""
        )
        self.tab.locator(".jp-Dialog .jp-mod-accept").click()
        self._wait_until("window.restarted")

    def _run(self, start):
        """Call `start`, and wait until a cell has been sent to the kernel and none is running."""
        self.wait_for_the_kernel()
        self.tab.evaluate(
            f"""() => {{
                window.sent = false;
                {KERNEL}.anyMessage.connect((_, {{msg}}) => {{
                    window.sent ||= Boolean(msg.metadata.cellId);
                }});
            }}"""
        )
        start()
        idle = f"{PANEL}.content.widgets.every(cell => cell.model.executionState !== 'running')"
        self._wait_until(f"window.sent && {idle}")

    def sources(self):
        return [cell["source"] for cell in self.code_cells()]

    def code_cells(self):
        return [cell for cell in self.tab.evaluate(CELLS) if cell["cell_type"] == "code"]

    def run_all(self):
        self.tab.get_by_role("menuitem", name="Run", exact=True).click()
        self._run(self.tab.locator(".lm-Menu [data-command='runmenu:run-all']").click)

    def edit(self, old, new):
        """Type over the first visible cell that holds `old`, with `new` in its place."""
        source = next(source for source in self.sources() if old in source)
        editor = self.tab.locator(".jp-CodeCell .cm-content:visible", has_text=old).first
        editor.click()
        self.tab.keyboard.press("ControlOrMeta+a")
        self.tab.keyboard.insert_text(source.replace(old, new, 1))
        self._wait_until(f"new_ => {CELLS}.some(cell => cell.source.includes(new_))", new)

    def run_the_edited_cell(self):
        self._run(lambda: self.tab.keyboard.press("Shift+Enter"))

    def drop(self, path):
        """Drop a file on the list of files."""
        listing = self.tab.locator(".jp-DirListing-content")
        listing.get_by_text(self.path().split("/")[-1], exact=True).wait_for()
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
